//! The Lambert conformal conic, with one standard parallel or two (Notes 37, chapter 7).
//!
//! The formulas are closed. In doubles rounding leaves 10⁻¹⁵ of the radius, which is under 1 µm
//! while the cone's constant exceeds 0.01. The poles have no finite scale and are refused.

use super::{Mapped, Parameters, Projection};
use crate::geodesy::Ellipsoid;
use crate::numeric::{Real, Wide};

#[derive(Debug, Clone)]
pub(crate) struct Lambert<T> {
    ellipsoid: Ellipsoid<T>,
    /// n: the mapping angle is nλ. It is negative, as the radii are, for a southern cone.
    pub cone: T,
    equator_radius: T,
    pub origin_radius: T,
}

impl<T: Real> Lambert<T> {
    pub fn new(ellipsoid: &Ellipsoid<T>, parameters: &Parameters) -> Self {
        // n is a quotient of small differences when the parallels are close, so it is found wide.
        let wide = ellipsoid.widened();
        let (first, second) = parameters.true_parallels::<Wide>();
        let (r1, q1) = (wide.parallel_radius(first), wide.isometric_latitude(first));
        let cone = if (first - second).to_f64().abs() < 1e-9 {
            first.sin_cos_degrees().0
        } else {
            (r1 / wide.parallel_radius(second)).ln() / (wide.isometric_latitude(second) - q1)
        };
        let equator_radius = parameters.scale * r1 / cone * (cone * q1).exp();
        let origin = parameters.origin_latitude;
        let origin_radius = if origin.to_f64().abs() == 90.0 {
            0.0.into()
        } else {
            equator_radius * (-cone * wide.isometric_latitude(origin)).exp()
        };
        Self {
            ellipsoid: ellipsoid.clone(),
            cone: cone.narrow(),
            equator_radius: equator_radius.narrow(),
            origin_radius: origin_radius.narrow(),
        }
    }

    /// The radius of a parallel's image.
    pub fn radius(&self, latitude: T) -> T {
        self.equator_radius * (-self.cone * self.ellipsoid.isometric_latitude(latitude)).exp()
    }
}

impl<T: Real> Projection<T> for Lambert<T> {
    fn forward(&self, latitude: T, longitude: T) -> Option<Mapped<T>> {
        (latitude.abs() < T::from(90.0)).then(|| {
            let (radius, angle) = (self.radius(latitude), self.cone * longitude);
            let (sin, cos) = angle.sin_cos_degrees();
            Mapped {
                east: radius * sin,
                north: self.origin_radius - radius * cos,
                scale: self.cone * radius / self.ellipsoid.parallel_radius(latitude),
                convergence: angle,
            }
        })
    }

    fn inverse(&self, east: T, north: T) -> (T, T) {
        let (x, y) =
            (east / self.equator_radius, (self.origin_radius - north) / self.equator_radius);
        let q = -x.norm_with(y).ln() / self.cone;
        (self.ellipsoid.latitude_of_isometric(q), x.atan2(y).degrees() / self.cone)
    }
}
