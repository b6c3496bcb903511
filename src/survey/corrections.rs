//! The small corrections that bring an observed direction down to the ellipsoid (Manual 2 §3.2).
//!
//! Each is in seconds, and is added to the observed value.

use crate::geodesy::{Ellipsoid, SECONDS_PER_RADIAN};
use crate::numeric::Real;

/// The deflection of the vertical, in seconds: astronomic less geodetic.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Deflection {
    /// ξ, in the meridian.
    pub xi: f64,
    /// η, in the prime vertical.
    pub eta: f64,
}

impl Deflection {
    /// For a sight that is not level, (3-21). First order in the deflection.
    pub fn of_direction(self, azimuth: f64, zenith: f64) -> f64 {
        let (sin, cos) = azimuth.sin_cos_degrees();
        (self.eta * cos - self.xi * sin) / zenith.to_radians().tan()
    }
}

/// For a target `height` above the ellipsoid at `latitude`, whose normal is skew to ours, (3-22).
/// Good to 1% of itself.
pub(crate) fn skew_normal(ellipsoid: &Ellipsoid, latitude: f64, azimuth: f64, height: f64) -> f64 {
    let (sin, cos) = azimuth.sin_cos_degrees();
    let meridian = ellipsoid.radii(latitude).0;
    SECONDS_PER_RADIAN * height / meridian
        * ellipsoid.e2
        * sin
        * cos
        * latitude.sin_cos_degrees().1.squared()
}

/// From the normal section to the geodesic of this `length` and mean `latitude`, (3-23). Good to
/// 1% of itself up to 100 km.
pub(crate) fn normal_section(
    ellipsoid: &Ellipsoid,
    latitude: f64,
    azimuth: f64,
    length: f64,
) -> f64 {
    let across = length * latitude.sin_cos_degrees().1 / ellipsoid.radii(latitude).1;
    -SECONDS_PER_RADIAN * ellipsoid.e2 * across.squared() * (2.0 * azimuth).sin_cos_degrees().0
        / 12.0
}
