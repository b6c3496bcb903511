//! The runs of lines that several problems share.

use nalgebra::Vector3;

use super::working::{Data, Line, Placed, Working};
use crate::error::{Error, Result, quoted};
use crate::geodesy::EastNorth;
use crate::numeric::Real;
use crate::sheet::job::Station;
use crate::sheet::key::Key;
use crate::survey::earth::Earth;
use crate::survey::handbook::{self, ByHandbook};
use crate::survey::observation::{Level, Quantity};
use crate::survey::sight::Sight;
use crate::survey::space::Polar;

/// The levels at which a reduction starts and ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub start: Level,
    pub end: Level,
}

/// The lines of one station.
#[derive(Clone, Copy)]
pub(super) struct StationLines {
    pub place: EastNorth<Line>,
    /// None if it has no height of its own.
    pub height: Option<Line>,
    /// On a plane.
    pub point: Option<EastNorth<Line>>,
    /// In space.
    pub geocentric: Option<[Line; 3]>,
}

/// The lines of known stations, and the sights from the first to the second and to a backsight.
pub(super) struct Sights {
    pub stations: Vec<StationLines>,
    pub fore: Sight,
    pub back: Option<Sight>,
}

impl Span {
    fn top(self) -> Level {
        self.start.min(self.end)
    }

    fn leaves_terrain(self) -> bool {
        self.top() < Level::Ellipsoid
    }

    fn reaches_grid(self) -> bool {
        self.start.max(self.end) == Level::Grid
    }

    /// The handbook's reductions to the grid, if this goes there.
    fn by_handbook(self, earth: &Earth, sight: &Sight) -> Result<Option<ByHandbook>> {
        let Some(line) = sight.line.filter(|_| self.reaches_grid()) else { return Ok(None) };
        handbook::of_line(earth.plane()?, &line, sight.from.position.latitude).map(Some)
    }

    /// Lines are noted from the terrain downwards, and turned round if the reduction goes up.
    fn is_upward(self) -> bool {
        self.start > self.end
    }
}

/// The highest level that the heights of a line's `ends` let it be carried to. The job's one height
/// says nothing of a slope.
pub(super) fn highest_level(ends: &[Station]) -> Level {
    let level = |station: &Station| match (&station.height, station.assumed_height) {
        (Some(_), _) => Level::Terrain,
        (None, Some(_)) => Level::Horizontal,
        (None, None) => Level::Ellipsoid,
    };
    ends.iter().take(2).map(level).max().unwrap_or(Level::Ellipsoid)
}

pub(super) fn at_ends(error: Error, from: &Station, to: &Station) -> Error {
    error.at(format_args!("stations {} and {}", quoted(&from.name), quoted(&to.name)))
}

impl Working {
    /// A station's height, with the geoid's and that above the geoid. Gives the line of its own.
    pub fn heights(&mut self, station: &Placed) -> Option<Line> {
        let height = station.height?;
        if station.is_height_assumed {
            self.put(Key::AssumedHeight, height);
            return None;
        }
        let line = self.put(Key::Height, height);
        if let Some(geoid) = station.geoid_height {
            self.put(Key::GeoidHeight, geoid);
            self.put(Key::OrthometricHeight, height - geoid); // Manual 2 (3-11).
        }
        Some(line)
    }

    pub fn point(&mut self, point: EastNorth) -> EastNorth<Line> {
        EastNorth {
            east: self.put(Key::Easting, point.east),
            north: self.put(Key::Northing, point.north),
        }
    }

    pub fn differences(&mut self, run: EastNorth) {
        self.group(None);
        self.put(Key::DeltaEasting, run.east);
        self.put(Key::DeltaNorthing, run.north);
    }

    /// A station's coordinates as `level` uses them, after its latitude and longitude.
    pub fn station(
        &mut self,
        earth: &Earth,
        index: usize,
        station: &Placed,
        level: Level,
    ) -> Result<StationLines> {
        let site = station.site(None);
        self.group(Some(index));
        let north = self.put(Key::Latitude, site.position.latitude);
        let east = self.put(Key::Longitude, site.position.longitude);
        let height = self.heights(station);
        let mut lines = StationLines {
            place: EastNorth { east, north },
            height,
            point: None,
            geocentric: None,
        };
        if site.deflection != Default::default() {
            self.put(Key::Xi, site.deflection.xi);
            self.put(Key::Eta, site.deflection.eta);
        }
        if level == Level::Terrain {
            let point = site.cartesian(earth.ellipsoid);
            lines.geocentric = Some([
                self.put(Key::X, point.x),
                self.put(Key::Y, point.y),
                self.put(Key::Z, point.z),
            ]);
        } else if level == Level::Grid {
            let point = earth.plane()?.forward(site.position)?;
            lines.point = Some(self.point(point.east_north()));
        }
        Ok(lines)
    }

    /// Notes known stations. One without a height is taken as level with the other end.
    pub fn sights(
        &mut self,
        earth: &Earth,
        data: &Data,
        named: &[Station],
        level: Level,
    ) -> Result<Sights> {
        let all = data.stations.iter().enumerate();
        let stations = all.map(|(index, station)| self.station(earth, index, station, level));
        let stations = stations.collect::<Result<Vec<_>>>()?;
        let site =
            |index: usize, other: usize| data.stations[index].site(data.stations[other].height);
        let sight = |to: usize, target_height: f64| {
            let instrument = site(0, to).raised(data.observation.instrument_height);
            Sight::between(earth, instrument, site(to, 0).raised(target_height))
                .map_err(|error| at_ends(error, &named[0], &named[to]))
        };
        Ok(Sights {
            fore: sight(1, data.observation.target_height)?,
            back: (stations.len() > 2).then(|| sight(2, 0.0)).transpose()?,
            stations,
        })
    }

    /// What an instrument measures. Gives the lines of the azimuth, the distance and the zenith angle.
    pub fn polar(&mut self, polar: Polar) -> [Line; 3] {
        self.group(None);
        let azimuth = self.put(Key::AstronomicAzimuth, polar.azimuth);
        let zenith = self.put(Key::Zenith, polar.zenith);
        [azimuth, self.put(Key::SlopeDistance, polar.distance), zenith]
    }

    pub fn vector(&mut self, run: Vector3<f64>) {
        self.group(None);
        self.put(Key::DeltaX, run.x);
        self.put(Key::DeltaY, run.y);
        self.put(Key::DeltaZ, run.z);
    }

    /// An azimuth or a direction of `sight` that is `value` at the start of `span`, at each level
    /// and with the corrections between. Gives its line at the start.
    pub fn bearing(
        &mut self,
        earth: &Earth,
        sight: &Sight,
        quantity: Quantity,
        value: f64,
        span: Span,
    ) -> Result<Line> {
        let is_azimuth = quantity == Quantity::Azimuth;
        let at = |level| match quantity {
            Quantity::Azimuth => value + (sight.azimuth(level) - sight.azimuth(span.start)),
            _ => value + sight.direction_correction(span.start, level),
        };
        let on_grid = span.by_handbook(earth, sight)?;
        Ok(self.run(span.is_upward(), |lines| {
            if span.leaves_terrain() {
                lines.put(Key::of(quantity, Level::Terrain), at(Level::Terrain));
                if is_azimuth {
                    lines.put(Key::Laplace, sight.laplace);
                }
                let deflection = sight.from.deflection;
                let by_formula =
                    deflection.of_direction(sight.geodesic.azimuth, sight.geodetic_zenith);
                lines.put_beside(Key::Deflection, sight.deflection, by_formula);
                lines.put(Key::SkewNormal, sight.skew_normal);
                lines.put(Key::NormalSection, sight.normal_section);
            }
            lines.put(Key::of(quantity, Level::Ellipsoid), at(Level::Ellipsoid));
            if let Some((line, by_formula)) = sight.line.zip(on_grid) {
                if is_azimuth {
                    lines.put(Key::Convergence, line.from.convergence);
                    lines.put(Key::ProjectedAzimuth, at(Level::Ellipsoid) - line.from.convergence);
                }
                lines.put_beside(
                    Key::ArcToChord,
                    -line.direction_correction(),
                    by_formula.arc_to_chord,
                );
                lines.put(Key::of(quantity, Level::Grid), at(Level::Grid));
            }
        }))
    }

    /// An angle from `back` to `fore` that is `value` at the start of `span`, likewise.
    pub fn angle(&mut self, back: &Sight, fore: &Sight, value: f64, span: Span) {
        let at = |level| {
            value + fore.direction_correction(span.start, level)
                - back.direction_correction(span.start, level)
        };
        self.run(span.is_upward(), |lines| {
            if span.leaves_terrain() {
                lines.put(Key::Angle, at(Level::Terrain));
                lines.put(Key::AngleDeflection, fore.deflection - back.deflection);
                lines.put(Key::AngleSkewNormal, fore.skew_normal - back.skew_normal);
                lines.put(Key::AngleNormalSection, fore.normal_section - back.normal_section);
            }
            lines.put(Key::EllipsoidAngle, at(Level::Ellipsoid));
            if span.reaches_grid() {
                lines.put(
                    Key::AngleArcToChord,
                    (at(Level::Ellipsoid) - at(Level::Grid)).wrapped() * 3600.0,
                );
                lines.put(Key::GridAngle, at(Level::Grid));
            }
        });
    }

    /// A zenith angle by the plumb line, and by the normal: (3-14) stands beside the exact change.
    pub fn zenith(&mut self, sight: &Sight, value: f64, span: Span) {
        let (sin, cos) = sight.geodesic.azimuth.sin_cos_degrees();
        let by_formula = sight.from.deflection.xi * cos + sight.from.deflection.eta * sin;
        let change = sight.geodetic_zenith - sight.terrain.zenith;
        self.run(span.is_upward(), |lines| {
            lines.put(Key::Zenith, value);
            lines.put_beside(Key::ZenithCorrection, change * 3600.0, by_formula);
            lines.put(Key::GeodeticZenith, value + change);
        });
    }

    /// A distance along `sight` that is `length` on the ellipsoid, at each level of `span`. Gives
    /// its line at the start.
    pub fn distance(
        &mut self,
        earth: &Earth,
        sight: &Sight,
        length: f64,
        span: Span,
    ) -> Result<Line> {
        let chord = sight.chord(length);
        let rise = sight.to.height - sight.from.height;
        let level = chord * sight.height_factor();
        let on_grid = span.by_handbook(earth, sight)?;
        Ok(self.run(span.is_upward(), |lines| {
            if span.top() == Level::Terrain {
                lines.put(Key::SlopeDistance, level.hypot(rise));
                lines.put(Key::HeightDifference, rise);
                lines.put(Key::SlopeCorrection, level - level.hypot(rise));
            }
            if span.leaves_terrain() {
                lines.put(Key::HorizontalDistance, level);
                lines.put(Key::Radius, sight.radius);
                lines.put(Key::HeightCorrection, chord - level);
                lines.put(Key::ArcCorrection, length - chord);
            }
            lines.put(Key::EllipsoidDistance, length);
            if let Some((line, by_formula)) = sight.line.zip(on_grid) {
                lines.put_beside(Key::LineScale, line.scale(), by_formula.scale);
                lines.put(Key::GridDistance, length * line.scale());
            }
        }))
    }
}
