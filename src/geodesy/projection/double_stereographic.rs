//! The double stereographic of Report 46: the ellipsoid onto Gauss's conformal sphere, and that
//! onto the plane. It is EPSG's "oblique stereographic" and PROJ's `sterea`.
//!
//! The formulas are closed, so only rounding limits them: 20 nm in doubles within 60° of the
//! origin. The poles, where the first step is singular, and the origin's antipode have no image.
//! Here χ and Λ are latitude and longitude on Gauss's sphere.

use super::{Mapped, Parameters, Projection};
use crate::geodesy::Ellipsoid;
use crate::numeric::Real;

#[derive(Debug, Clone)]
pub(crate) struct DoubleStereographic<T> {
    ellipsoid: Ellipsoid<T>,
    /// Λ = c₁λ: Report 46 (13).
    pub c1: T,
    /// tan(45° + χ/2) = c₂ exp(c₁q): Report 46 (12).
    pub c2: T,
    /// The sphere's radius, √(MN) at the origin.
    pub radius: T,
    /// 2k₀R.
    pub diameter: T,
    /// The sine and cosine of χ₀.
    pub origin: (T, T),
}

impl<T: Real> DoubleStereographic<T> {
    pub fn new(ellipsoid: &Ellipsoid<T>, parameters: &Parameters) -> Self {
        let latitude: T = parameters.origin_latitude.narrow();
        let (sin, cos) = latitude.sin_cos_degrees();
        let c1 = (ellipsoid.e2 * cos.squared().squared() / (T::one() - ellipsoid.e2) + 1.0).sqrt();
        let sin_chi = sin / c1; // Report 46 (23).
        let cos_chi = (T::one() - sin_chi.squared()).sqrt();
        let radius = ellipsoid.mean_radius(latitude);
        Self {
            c1,
            c2: (sin_chi + 1.0) / cos_chi / (c1 * ellipsoid.isometric_latitude(latitude)).exp(),
            radius,
            diameter: radius * parameters.scale.narrow::<T>() * 2.0,
            origin: (sin_chi, cos_chi),
            ellipsoid: ellipsoid.clone(),
        }
    }

    /// The sine and cosine of χ at a geodetic latitude.
    pub fn sphere_latitude(&self, latitude: T) -> (T, T) {
        let tangent = self.c2 * (self.c1 * self.ellipsoid.isometric_latitude(latitude)).exp();
        let norm = tangent.squared() + 1.0;
        ((tangent.squared() - 1.0) / norm, tangent * 2.0 / norm)
    }
}

impl<T: Real> Projection<T> for DoubleStereographic<T> {
    fn forward(&self, latitude: T, longitude: T) -> Option<Mapped<T>> {
        // With c₁ > 1 the sphere is wrapped more than once, and the overlap has two meanings.
        if latitude.abs() >= T::from(90.0) || (longitude * self.c1).abs() > T::from(180.0) {
            return None;
        }
        let ((sin, cos), (sin0, cos0)) = (self.sphere_latitude(latitude), self.origin);
        let (sin_lon, cos_lon) = (longitude * self.c1).sin_cos_degrees();
        let nearness = sin * sin0 + cos * cos0 * cos_lon + 1.0;
        let factor = self.diameter / nearness;
        // Manual 2 (4-7).
        let turn = (sin_lon * (sin + sin0)).atan2(cos * cos0 + (sin * sin0 + 1.0) * cos_lon);
        (nearness.to_f64() > 1e-3).then(|| Mapped {
            east: factor * cos * sin_lon,
            north: factor * (sin * cos0 - cos * sin0 * cos_lon),
            scale: factor * self.c1 * cos / self.ellipsoid.parallel_radius(latitude),
            convergence: turn.degrees(),
        })
    }

    fn inverse(&self, east: T, north: T) -> (T, T) {
        let (x, y, (sin0, cos0)) = (east / self.diameter, north / self.diameter, self.origin);
        // The point on the sphere, as a vector of length 1 + x² + y².
        let square = x * x + y * y;
        let (up, eastward, northward) = (T::one() - square, x * 2.0, y * 2.0);
        let (polar, equatorial) = (up * sin0 + northward * cos0, up * cos0 - northward * sin0);
        let tangent = (square + polar + 1.0) / eastward.norm_with(equatorial);
        let latitude = self.ellipsoid.latitude_of_isometric((tangent / self.c2).ln() / self.c1);
        (latitude, eastward.atan2(equatorial).degrees() / self.c1)
    }
}
