//! The Mercator (Notes 37, chapter 5): longitude and isometric latitude, to scale.
//!
//! Closed formulas, good to 50 nm in doubles up to 85°. The poles have no image.

use super::{Mapped, Parameters, Projection};
use crate::geodesy::Ellipsoid;
use crate::numeric::Real;

#[derive(Debug, Clone)]
pub(crate) struct Mercator<T> {
    ellipsoid: Ellipsoid<T>,
    /// The length on the grid of a radian of longitude.
    pub radius: T,
}

impl<T: Real> Mercator<T> {
    pub fn new(ellipsoid: &Ellipsoid<T>, parameters: &Parameters) -> Self {
        let true_radius = ellipsoid.parallel_radius(parameters.true_parallels().0);
        Self { radius: true_radius * parameters.scale.narrow::<T>(), ellipsoid: ellipsoid.clone() }
    }
}

impl<T: Real> Projection<T> for Mercator<T> {
    fn forward(&self, latitude: T, longitude: T) -> Option<Mapped<T>> {
        (latitude.abs() < T::from(90.0)).then(|| Mapped {
            east: self.radius * longitude.radians(),
            north: self.radius * self.ellipsoid.isometric_latitude(latitude),
            scale: self.radius / self.ellipsoid.parallel_radius(latitude),
            convergence: T::zero(),
        })
    }

    fn inverse(&self, east: T, north: T) -> (T, T) {
        (self.ellipsoid.latitude_of_isometric(north / self.radius), (east / self.radius).degrees())
    }
}
