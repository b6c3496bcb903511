//! The polar stereographic, with its scale given at the pole or on a standard parallel.
//!
//! Closed formulas, good to 20 nm in doubles over the pole's own hemisphere. The opposite pole
//! has no image.

use super::{Mapped, Parameters, Projection};
use crate::geodesy::Ellipsoid;
use crate::numeric::Real;

#[derive(Debug, Clone)]
pub(crate) struct PolarStereographic<T> {
    ellipsoid: Ellipsoid<T>,
    /// 1 about the north pole, −1 about the south.
    side: f64,
    /// The radius of a parallel is this times tan(45° − χ/2).
    equator_radius: T,
}

impl<T: Real> PolarStereographic<T> {
    pub fn new(ellipsoid: &Ellipsoid<T>, parameters: &Parameters) -> Self {
        let side = parameters.origin_latitude.to_f64().signum();
        let chi = ellipsoid.conformal(parameters.true_parallels::<T>().0 * side);
        let equator_radius =
            (chi.sin + 1.0) / chi.angle_per_length * parameters.scale.narrow::<T>();
        Self { ellipsoid: ellipsoid.clone(), side, equator_radius }
    }
}

impl<T: Real> Projection<T> for PolarStereographic<T> {
    fn forward(&self, latitude: T, longitude: T) -> Option<Mapped<T>> {
        let chi = self.ellipsoid.conformal(latitude * self.side);
        let (sin, cos) = longitude.sin_cos_degrees();
        let factor = self.equator_radius / (chi.sin + 1.0);
        (chi.sin.to_f64() > -0.999).then(|| Mapped {
            east: factor * chi.cos * sin,
            north: -factor * chi.cos * cos * self.side,
            scale: factor * chi.angle_per_length,
            convergence: longitude * self.side,
        })
    }

    fn inverse(&self, east: T, north: T) -> (T, T) {
        let tangent = east.norm_with(north) / self.equator_radius;
        let latitude =
            self.ellipsoid.latitude_of_conformal(T::one() - tangent.squared(), tangent * 2.0);
        // Adding zero turns −0 into 0, so that the pole gets the central meridian.
        (latitude * self.side, east.atan2(-north * self.side + 0.0).degrees())
    }
}
