//! The runs of lines that several problems share.

use nalgebra::Vector3;

use super::form::Form;
use super::stations::Station;
use super::working::{Data, Working};
use crate::error::{Result, quoted};
use crate::numeric::Real;
use crate::survey::observation::{Level, Quantity};
use crate::survey::sight::Sight;
use crate::survey::{Earth, Site, handbook};

/// The levels that a reduction passes through: the one that it starts at and the one it ends at.
pub(super) type Span = (Level, Level);

/// Whether `span` crosses from the terrain to the ellipsoid, and from there to the grid.
fn crossings((start, end): Span) -> (bool, bool) {
    (start.min(end) < Level::Ellipsoid, start.max(end) == Level::Grid)
}

impl Working {
    /// A station's coordinates as `setting` uses them, after its latitude and longitude.
    pub fn station(
        &mut self,
        earth: &Earth,
        place: usize,
        site: &Site,
        has_height: bool,
        setting: Level,
    ) -> Result<()> {
        self.group(Some(place)).put("latitude", Form::Latitude, site.position.latitude).put(
            "longitude",
            Form::Longitude,
            site.position.longitude,
        );
        if has_height {
            self.put("height", Form::Length, site.height);
        }
        if site.deflection != Default::default() {
            self.put("xi", Form::Seconds, site.deflection.xi).put(
                "eta",
                Form::Seconds,
                site.deflection.eta,
            );
        }
        if setting == Level::Terrain {
            let point = site.cartesian(earth.ellipsoid);
            self.put("X", Form::Length, point.x).put("Y", Form::Length, point.y).put(
                "Z",
                Form::Length,
                point.z,
            );
        } else if setting == Level::Grid {
            let point = earth.plane()?.forward(site.position)?;
            self.put("easting", Form::Length, point.easting).put(
                "northing",
                Form::Length,
                point.northing,
            );
        }
        Ok(())
    }

    /// Notes known stations, and gives the sight from the first to the second and to a backsight.
    /// A station without a height is taken as level with the other end.
    pub fn sights(
        &mut self,
        earth: &Earth,
        data: &Data,
        stations: &[&Station],
        setting: Level,
    ) -> Result<(Sight, Option<Sight>)> {
        for (place, (site, station)) in data.sites.iter().zip(stations).enumerate() {
            self.station(earth, place, site, station.height.is_some(), setting)?;
        }
        let site = |place: usize, other: usize| Site {
            height: data.sites[if stations[place].height.is_some() { place } else { other }].height,
            ..data.sites[place]
        };
        let sight = |place: usize, target_height: f64| {
            let ends = format_args!(
                "stations {} and {}",
                quoted(&stations[0].name),
                quoted(&stations[place].name)
            );
            Sight::between(
                earth,
                site(0, place).raised(data.observation.instrument_height),
                site(place, 0).raised(target_height),
            )
            .map_err(|error| error.at(ends))
        };
        Ok((
            sight(1, data.observation.target_height)?,
            (stations.len() > 2).then(|| sight(2, 0.0)).transpose()?,
        ))
    }

    pub fn vector(&mut self, run: Vector3<f64>) {
        self.group(None)
            .put("delta_X", Form::Change, run.x)
            .put("delta_Y", Form::Change, run.y)
            .put("delta_Z", Form::Change, run.z);
    }

    /// Writes lines that were noted from the terrain downwards, in the order that `span` has.
    fn in_order(
        &mut self,
        (start, end): Span,
        note: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut lines = Self::default();
        note(&mut lines)?;
        if start > end {
            lines.steps.reverse();
        }
        self.group(None);
        lines.steps.into_iter().for_each(|step| {
            _ = self.put(step.key, step.form, step.value.value).beside(step.handbook)
        });
        Ok(())
    }

    /// An azimuth or a direction of `sight` that is `value` at the start of `span`, at each level
    /// and with the corrections between.
    pub fn bearing(
        &mut self,
        earth: &Earth,
        sight: &Sight,
        quantity: Quantity,
        value: f64,
        span: Span,
    ) -> Result<()> {
        let is_azimuth = quantity == Quantity::Azimuth;
        let at = |level| {
            value
                + if is_azimuth {
                    sight.azimuth(level) - sight.azimuth(span.0)
                } else {
                    sight.direction_correction(span.0, level)
                }
        };
        let (from_terrain, to_grid) = crossings(span);
        self.in_order(span, |lines| {
            if from_terrain {
                lines.put(quantity.key(Level::Terrain), Form::Azimuth, at(Level::Terrain));
                if is_azimuth {
                    lines.put("laplace", Form::Seconds, sight.laplace);
                }
                let by_formula = sight
                    .from
                    .deflection
                    .of_direction(sight.geodesic.azimuth, sight.geodetic_zenith);
                lines.put("deflection", Form::Seconds, sight.deflection).beside(Some(by_formula));
                lines.put("skew_normal", Form::Seconds, sight.skew_normal).put(
                    "normal_section",
                    Form::Seconds,
                    sight.normal_section,
                );
            }
            lines.put(quantity.key(Level::Ellipsoid), Form::Azimuth, at(Level::Ellipsoid));
            if let Some(line) = sight.line.filter(|_| to_grid) {
                if is_azimuth {
                    lines.put("convergence", Form::Angle, line.from.convergence);
                    lines.put(
                        "projected_azimuth",
                        Form::Azimuth,
                        at(Level::Ellipsoid) - line.from.convergence,
                    );
                }
                let (by_formula, _) = handbook::arc_to_chord_and_scale(
                    earth.plane()?,
                    &line,
                    sight.from.position.latitude,
                )?;
                lines
                    .put("arc_to_chord", Form::Seconds, -line.direction_correction())
                    .beside(Some(by_formula));
                lines.put(quantity.key(Level::Grid), Form::Azimuth, at(Level::Grid));
            }
            Ok(())
        })
    }

    /// An angle from `back` to `fore` that is `value` at the start of `span`, likewise.
    pub fn angle(&mut self, back: &Sight, fore: &Sight, value: f64, span: Span) -> Result<()> {
        let at = |level| {
            value + fore.direction_correction(span.0, level)
                - back.direction_correction(span.0, level)
        };
        let change = |correction: fn(&Sight) -> f64| correction(fore) - correction(back);
        let (from_terrain, to_grid) = crossings(span);
        self.in_order(span, |lines| {
            if from_terrain {
                lines.put("angle", Form::Azimuth, at(Level::Terrain)).put(
                    "angle_deflection",
                    Form::Seconds,
                    change(|sight| sight.deflection),
                );
                lines.put("angle_skew_normal", Form::Seconds, change(|sight| sight.skew_normal));
                lines.put(
                    "angle_normal_section",
                    Form::Seconds,
                    change(|sight| sight.normal_section),
                );
            }
            lines.put("ellipsoid_angle", Form::Azimuth, at(Level::Ellipsoid));
            if to_grid {
                lines.put(
                    "angle_arc_to_chord",
                    Form::Seconds,
                    (at(Level::Ellipsoid) - at(Level::Grid)).wrapped() * 3600.0,
                );
                lines.put("grid_angle", Form::Azimuth, at(Level::Grid));
            }
            Ok(())
        })
    }

    /// A zenith angle by the plumb line, and by the normal: (3-14) stands beside the exact change.
    pub fn zenith(&mut self, sight: &Sight, value: f64, span: Span) -> Result<()> {
        let ((sin, cos), deflection) =
            (sight.geodesic.azimuth.sin_cos_degrees(), sight.from.deflection);
        let change = sight.geodetic_zenith - sight.terrain.zenith;
        self.in_order(span, |lines| {
            lines.put("zenith", Form::Azimuth, value).put(
                "zenith_correction",
                Form::Seconds,
                change * 3600.0,
            );
            lines.beside(Some(deflection.xi * cos + deflection.eta * sin)).put(
                "geodetic_zenith",
                Form::Azimuth,
                value + change,
            );
            Ok(())
        })
    }

    /// A distance along `sight` that is `length` on the ellipsoid, at each level of `span`.
    pub fn distance(
        &mut self,
        earth: &Earth,
        sight: &Sight,
        length: f64,
        span: Span,
    ) -> Result<()> {
        let chord = 2.0 * sight.radius * (length / (2.0 * sight.radius)).sin();
        let (rise, level) = (sight.to.height - sight.from.height, chord * sight.height_factor());
        let (from_terrain, to_grid) = crossings(span);
        self.in_order(span, |lines| {
            if span.0.min(span.1) == Level::Terrain {
                lines.put("slope_distance", Form::Length, level.hypot(rise)).put(
                    "height_difference",
                    Form::Change,
                    rise,
                );
                lines.put("slope_correction", Form::Change, level - level.hypot(rise));
            }
            if from_terrain {
                lines.put("horizontal_distance", Form::Length, level).put(
                    "radius",
                    Form::Length,
                    sight.radius,
                );
                lines.put("height_correction", Form::Change, chord - level).put(
                    "arc_correction",
                    Form::Change,
                    length - chord,
                );
            }
            lines.put("ellipsoid_distance", Form::Length, length);
            if let Some(line) = sight.line.filter(|_| to_grid) {
                let (_, by_formula) = handbook::arc_to_chord_and_scale(
                    earth.plane()?,
                    &line,
                    sight.from.position.latitude,
                )?;
                lines.put("line_scale", Form::Factor, line.scale()).beside(Some(by_formula)).put(
                    "grid_distance",
                    Form::Length,
                    length * line.scale(),
                );
            }
            Ok(())
        })
    }
}
