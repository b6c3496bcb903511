//! Exact geodesics, by Karney's method: good to 15 nm for any length.

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};

use super::{Ellipsoid, Position};

/// A geodesic between two points.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Geodesic {
    pub to: Position,
    pub length: f64,
    /// The azimuth at the start.
    pub azimuth: f64,
    /// The azimuth at the end, looking back to the start.
    pub back_azimuth: f64,
}

/// The solver of geodesics on one ellipsoid.
#[derive(Debug, Clone)]
pub(crate) struct Geodesics(geographiclib_rs::Geodesic);

impl Geodesics {
    pub fn on(ellipsoid: &Ellipsoid) -> Self {
        Self(geographiclib_rs::Geodesic::new(ellipsoid.a, ellipsoid.flattening))
    }

    pub fn direct(&self, from: Position, azimuth: f64, length: f64) -> Geodesic {
        let (latitude, longitude, onward) =
            self.0.direct(from.latitude, from.longitude, azimuth, length);
        Geodesic::new(Position::new(latitude, longitude), length, azimuth, onward)
    }

    pub fn inverse(&self, from: Position, to: Position) -> Geodesic {
        let (length, azimuth, onward, _arc) =
            self.0.inverse(from.latitude, from.longitude, to.latitude, to.longitude);
        Geodesic::new(to, length, azimuth, onward)
    }
}

impl Geodesic {
    fn new(to: Position, length: f64, azimuth: f64, onward: f64) -> Self {
        let back_azimuth = (onward + 180.0).rem_euclid(360.0);
        Self { to, length, azimuth: azimuth.rem_euclid(360.0), back_azimuth }
    }
}
