//! Puissant's and Gauss's mid-latitude formulas, as Manual 2 §3.4 and §3.5 give them.
//!
//! Both rest on a sphere. The manual gives 1 ppm at 100 km for the first, and 2 ppm at 40 km for
//! the second, below 80°. Inside the functions angles are in radians.

use crate::error::{Result, refuse, unknown};
use crate::geodesy::geodesic::Geodesic;
use crate::geodesy::{Ellipsoid, Position};
use crate::numeric::Real;

/// More than enough within the formulas' range.
const ITERATIONS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Formula {
    Puissant,
    Gauss,
}

impl Formula {
    /// None is the exact geodesic.
    pub fn named(name: &str) -> Result<Option<Self>> {
        match name.to_lowercase().as_str() {
            "geodesic" => Ok(None),
            "puissant" => Ok(Some(Self::Puissant)),
            "gauss" => Ok(Some(Self::Gauss)),
            _ => Err(unknown("method", name, ["geodesic", "puissant", "gauss"])),
        }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Puissant { "puissant" } else { "gauss" }
    }

    /// The longest line that it is meant for, in kilometres.
    pub fn range(self) -> f64 {
        if self == Self::Puissant { 100.0 } else { 40.0 }
    }

    pub fn serves(self, from: Position, to: Position, metres: f64) -> bool {
        metres <= self.range() * 1e3 && from.latitude.abs().max(to.latitude.abs()) < 80.0
    }

    pub fn direct(
        self,
        ellipsoid: &Ellipsoid,
        from: Position,
        azimuth: f64,
        length: f64,
    ) -> Result<Geodesic> {
        let (start, alpha) = (from.latitude.radians(), azimuth.radians());
        let (mut north, mut east) = (0.0, 0.0);
        for _ in 0..ITERATIONS {
            (north, east) = match self {
                Self::Puissant => {
                    let terms = Puissant::new(ellipsoid, start, north);
                    let (north_terms, east_terms) = terms.higher(alpha, length);
                    (
                        (length * alpha.cos() - north_terms) / terms.north_radius,
                        (length * alpha.sin() - east_terms) / terms.east_radius,
                    )
                }
                // (3-50) and (3-51).
                Self::Gauss => {
                    let (middle, (north_radius, east_radius)) = (
                        alpha + self.turn(start, north, east) / 2.0,
                        mid_radii(ellipsoid, start, north),
                    );
                    (length * middle.cos() / north_radius, length * middle.sin() / east_radius)
                }
            };
        }
        let to =
            Position::new((start + north).degrees(), (from.longitude + east.degrees()).wrapped());
        self.finished(to, length, alpha, self.turn(start, north, east))
    }

    pub fn inverse(self, ellipsoid: &Ellipsoid, from: Position, to: Position) -> Result<Geodesic> {
        let (start, north, east) = (
            from.latitude.radians(),
            (to.latitude - from.latitude).radians(),
            (to.longitude - from.longitude).wrapped().radians(),
        );
        let turn = self.turn(start, north, east);
        let polar = |north: f64, east: f64| (east.atan2(north), north.hypot(east));
        let (alpha, length) = match self {
            // (3-40) to (3-44).
            Self::Puissant => {
                let terms = Puissant::new(ellipsoid, start, north);
                (0..ITERATIONS).fold((0.0, 0.0), |(alpha, length), _| {
                    let (north_terms, east_terms) = terms.higher(alpha, length);
                    polar(
                        north * terms.north_radius + north_terms,
                        east * terms.east_radius + east_terms,
                    )
                })
            }
            // (3-59) to (3-63).
            Self::Gauss => {
                let (north_radius, east_radius) = mid_radii(ellipsoid, start, north);
                let (middle, length) = polar(north * north_radius, east * east_radius);
                (middle - turn / 2.0, length)
            }
        };
        self.finished(to, length, alpha, turn)
    }

    /// The change of azimuth along the line: (3-35) and (3-58).
    fn turn(self, start: f64, north: f64, east: f64) -> f64 {
        let sine = (start + north / 2.0).sin();
        if self == Self::Gauss {
            return east * sine;
        }
        let ratio = sine / (north / 2.0).cos();
        east * ratio + east.powi(3) / 12.0 * (ratio - ratio.powi(3))
    }

    fn finished(self, to: Position, length: f64, alpha: f64, turn: f64) -> Result<Geodesic> {
        if !(to.latitude.abs() <= 90.0
            && to.longitude.abs() <= 180.0
            && length < 1e9
            && turn.abs() < 7.0)
        {
            refuse!("the formula fails on so long a line or so near the pole; leave out `method`");
        }
        let [azimuth, back_azimuth] = [alpha.degrees(), (alpha + turn).degrees() + 180.0]
            .map(|angle| angle.rem_euclid(360.0));
        Ok(Geodesic { to, length, azimuth, back_azimuth })
    }
}

/// M and N cos φ at the middle of a line.
fn mid_radii(ellipsoid: &Ellipsoid, start: f64, north: f64) -> (f64, f64) {
    let middle = (start + north / 2.0).degrees();
    (ellipsoid.radii(middle).0, ellipsoid.parallel_radius(middle))
}

/// Puissant's (3-31) and (3-33), arranged as Δφ·`north_radius` = S cos α less higher terms, and
/// Δλ·`east_radius` = S sin α less higher terms.
struct Puissant {
    north_radius: f64,
    east_radius: f64,
    tan_start: f64,
    cos_end: f64,
    /// N at the start and at the end.
    normals: (f64, f64),
}

impl Puissant {
    fn new(ellipsoid: &Ellipsoid, start: f64, north: f64) -> Self {
        let ((sin, cos), (m, n), end) =
            (start.sin_cos(), ellipsoid.radii(start.degrees()), start + north);
        let growth = 1.5 * ellipsoid.e2 * sin * cos / (1.0 - ellipsoid.e2 * sin * sin);
        let normals = (n, ellipsoid.radii(end.degrees()).1);
        Self {
            north_radius: m / (1.0 - growth * north),
            east_radius: normals.1 * end.cos(),
            tan_start: sin / cos,
            cos_end: end.cos(),
            normals,
        }
    }

    fn higher(&self, alpha: f64, length: f64) -> (f64, f64) {
        let ((sin, cos), (start, end)) = (alpha.sin_cos(), self.normals);
        let across = (length * sin).squared();
        let north = across * self.tan_start / (2.0 * start)
            + across * length * cos * (1.0 + 3.0 * self.tan_start.squared())
                / (6.0 * start * start);
        (north, length.powi(3) * sin * (1.0 - (sin / self.cos_end).squared()) / (6.0 * end * end))
    }
}
