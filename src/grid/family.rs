//! The named grids. Areas are EPSG's, widened to whole degrees.

use super::datum::Datum;
use super::{Area, Definition, Spheroid, Unit, Zones};
use crate::geodesy::Position;
use crate::geodesy::projection::{Method, Parameters};
use crate::numeric::{Fixed, Real, Wide};

/// A set of zones that share a name. A provincial stereographic is a family of one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Canada3tm,
    Mtm,
    Alberta3tm,
    Utm,
    Ups,
    Nb,
    Pei,
    Ns,
    Nb1977,
    Pei1977,
    Ns1977,
}

/// One named grid.
#[derive(Debug, Clone)]
pub(crate) struct Member {
    /// What follows the colon in its name. Empty in a family of one.
    pub zone: String,
    pub definition: Definition,
    pub area: Area,
    pub zones: Option<Zones>,
}

/// The central meridian west of Greenwich, and the latitudes, of MTM zones 1 to 17.
const MTM: [(f64, f64, f64); 17] = [
    (53.0, 46.0, 50.0),
    (56.0, 46.0, 55.0),
    (58.5, 47.0, 56.0),
    (61.5, 47.0, 59.0),
    (64.5, 47.0, 61.0),
    (67.5, 47.0, 59.0),
    (70.5, 45.0, 62.0),
    (73.5, 44.0, 63.0),
    (76.5, 43.0, 63.0),
    (79.5, 42.0, 63.0),
    (82.5, 41.0, 46.0),
    (81.0, 46.0, 56.0),
    (84.0, 46.0, 56.0),
    (87.0, 47.0, 57.0),
    (90.0, 47.0, 57.0),
    (93.0, 48.0, 56.0),
    (96.0, 48.0, 54.0),
];

impl Family {
    pub const ALL: [Self; 11] = [
        Self::Canada3tm,
        Self::Mtm,
        Self::Alberta3tm,
        Self::Utm,
        Self::Ups,
        Self::Nb,
        Self::Pei,
        Self::Ns,
        Self::Nb1977,
        Self::Pei1977,
        Self::Ns1977,
    ];

    pub fn name(self) -> &'static str {
        self.names().0
    }

    pub fn title(self) -> &'static str {
        self.names().1
    }

    /// The name by which a user asks for one of its members.
    pub fn full_name(self, member: &Member) -> String {
        if member.zone.is_empty() {
            self.name().to_owned()
        } else {
            format!("{}:{}", self.name(), member.zone)
        }
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Canada3tm => ("canada-3tm", "Canadian grid in 3° transverse Mercator zones"),
            Self::Mtm => ("mtm", "Modified Transverse Mercator"),
            Self::Alberta3tm => ("3tm", "Alberta 3TM"),
            Self::Utm => ("utm", "Universal Transverse Mercator"),
            Self::Ups => ("ups", "Universal Polar Stereographic"),
            Self::Nb => ("nb", "New Brunswick stereographic"),
            Self::Pei => ("pei", "Prince Edward Island stereographic"),
            Self::Ns => ("ns", "Nova Scotia MTM 2010"),
            Self::Nb1977 => ("nb-1977", "New Brunswick stereographic of 1977"),
            Self::Pei1977 => ("pei-1977", "Prince Edward Island stereographic of 1977"),
            Self::Ns1977 => ("ns-1977", "Nova Scotia 3° transverse Mercator of 1977"),
        }
    }

    /// The index of the member that stands for the family where no point picks one.
    pub(super) fn typical(self) -> usize {
        match self {
            Self::Canada3tm | Self::Mtm => 7,
            Self::Utm => 17,
            Self::Alberta3tm => 1,
            _ => 0,
        }
    }

    /// The index of the member in which a position lies, or else of the nearest.
    pub fn pick(self, position: Position) -> usize {
        let (latitude, west) = (position.latitude, -position.longitude.wrapped());
        let strip = |east_edge: f64, last: usize| {
            (((west - east_edge) / 3.0).ceil() as usize).clamp(1, last + 1) - 1
        };
        match self {
            Self::Canada3tm => strip(52.5, 29),
            Self::Alberta3tm => strip(109.5, 3),
            Self::Ns | Self::Ns1977 => strip(60.0, 1),
            Self::Utm => ((180.0 - west) / 6.0) as usize % 60 + if latitude < 0.0 { 60 } else { 0 },
            Self::Ups => usize::from(latitude < 0.0),
            Self::Nb | Self::Pei | Self::Nb1977 | Self::Pei1977 => 0,
            Self::Mtm => {
                // In Ontario the border of zone 10 steps east at 46°N and again at 47°N.
                let border = if latitude < 46.0 {
                    81.0
                } else if latitude < 47.0 {
                    80.25
                } else {
                    79.5
                };
                match west {
                    ..=57.5 => strip(51.5, 1),
                    _ if west <= border => 2 + strip(57.0, 7),
                    ..=84.0 if latitude < 46.0 => 10,
                    _ => 11 + strip(79.5, 5),
                }
            }
        }
    }

    pub fn members(self) -> Vec<Member> {
        let (clarke, grs) = (Spheroid::clarke_1866(), Spheroid::grs_80());
        let transverse =
            |zone: String, spheroid: &Spheroid, meridian, scale, false_origin, latitudes| {
                let parameters = parameters(Method::TransverseMercator, 0.0, scale);
                let zones = Zones {
                    width: if self == Self::Utm { 6.0 } else { 3.0 }.into(),
                    assumed: false,
                };
                let area =
                    Area { latitudes, offsets: (-zones.reach(), zones.reach()), assumed: false };
                Member {
                    zones: Some(zones),
                    ..self.member(zone, spheroid, parameters, meridian, false_origin, area)
                }
            };
        let stereographic = |spheroid, (latitude, meridian), false_origin, latitudes, offsets| {
            let parameters = parameters(Method::DoubleStereographic, latitude, 999_912);
            let area = Area { latitudes, offsets, assumed: false };
            vec![self.member(String::new(), spheroid, parameters, meridian, false_origin, area)]
        };
        let new_brunswick = |on, false_origin| {
            stereographic(on, (46.5, -66.5), false_origin, (44.0, 49.0), (-3.0, 3.0))
        };
        let island = |on, false_origin| {
            stereographic(on, (47.25, -63.0), false_origin, (45.0, 48.0), (-2.0, 2.0))
        };
        let nova_scotia = |on, millions: f64| {
            let zone = |(zone, meridian, latitudes): (u8, f64, _)| {
                let false_easting = (millions + f64::from(zone) + 0.5) * 1e6;
                transverse(zone.to_string(), on, meridian, 999_900, (false_easting, 0.0), latitudes)
            };
            [(4, -61.5, (44.0, 48.0)), (5, -64.5, (43.0, 47.0))].map(zone).into()
        };
        match self {
            Self::Canada3tm => (54..=141_u8)
                .step_by(3)
                .map(|west| {
                    transverse(
                        west.to_string(),
                        &clarke,
                        -f64::from(west),
                        1_000_000,
                        (5e5, 0.0),
                        (40.0, 80.0),
                    )
                })
                .collect(),
            Self::Mtm => (1_u8..)
                .zip(MTM)
                .map(|(zone, (west, south, north))| {
                    transverse(
                        zone.to_string(),
                        &grs,
                        -west,
                        999_900,
                        (304_800.0, 0.0),
                        (south, north),
                    )
                })
                .collect(),
            Self::Alberta3tm => (111..=120_u8)
                .step_by(3)
                .map(|west| {
                    transverse(
                        west.to_string(),
                        &grs,
                        -f64::from(west),
                        999_900,
                        (0.0, 0.0),
                        (49.0, 60.0),
                    )
                })
                .collect(),
            Self::Utm => [("", 0.0, (0.0, 84.0)), ("south", 1e7, (-80.0, 0.0))]
                .into_iter()
                .flat_map(|side| (1..=60_u8).map(move |zone| (side, zone)))
                .map(|((side, false_northing, latitudes), zone)| {
                    let meridian = f64::from(zone) * 6.0 - 183.0;
                    transverse(
                        format!("{zone}{side}"),
                        &grs,
                        meridian,
                        999_600,
                        (5e5, false_northing),
                        latitudes,
                    )
                })
                .collect(),
            Self::Ups => [("north", 90.0, (83.0, 90.0)), ("south", -90.0, (-90.0, -79.0))]
                .map(|(side, pole, latitudes)| {
                    let parameters = parameters(Method::PolarStereographic, pole, 994_000);
                    let area = Area { latitudes, offsets: (-180.0, 180.0), assumed: false };
                    self.member(side.into(), &Spheroid::wgs_84(), parameters, 0.0, (2e6, 2e6), area)
                })
                .into(),
            Self::Nb => new_brunswick(&grs, (2.5e6, 7.5e6)),
            Self::Nb1977 => new_brunswick(&clarke, (3e5, 8e5)),
            Self::Pei => island(&grs, (4e5, 8e5)),
            Self::Pei1977 => island(&clarke, (7e5, 4e5)),
            Self::Ns => nova_scotia(&grs, 20.0),
            Self::Ns1977 => nova_scotia(&clarke, 0.0),
        }
    }

    fn member(
        self,
        zone: String,
        spheroid: &Spheroid,
        parameters: Parameters,
        meridian: f64,
        false_origin: (f64, f64),
        area: Area,
    ) -> Member {
        let suffix = match self {
            _ if zone.is_empty() => String::new(),
            Self::Canada3tm | Self::Alberta3tm => format!(", meridian {zone}°W"),
            Self::Ups => format!(", {zone}"),
            _ => format!(", zone {}", zone.replace("south", " south")),
        };
        let datum = match self {
            Self::Nb | Self::Pei => Some("NAD83(CSRS)"),
            Self::Ns => Some("NAD83(CSRS) version 6"),
            _ => None,
        };
        let definition = Definition {
            title: format!("{}{suffix}", self.title()),
            spheroid: spheroid.clone(),
            datum: datum.map(Datum::named),
            parameters,
            meridian: meridian.into(),
            prime_meridian: 0.0.into(),
            false_easting: false_origin.0.into(),
            false_northing: false_origin.1.into(),
            unit: Unit::metre(),
        };
        Member { zone, definition, area, zones: None }
    }
}

fn parameters(method: Method, origin_latitude: f64, scale_in_millionths: i128) -> Parameters {
    let scale = Fixed { units: scale_in_millionths, places: 6 }.to_wide();
    Parameters { method, origin_latitude: Wide::from(origin_latitude), scale, parallels: None }
}
