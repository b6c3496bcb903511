//! The ellipsoid of revolution: its radii, its meridian arc and its auxiliary latitudes.

use super::fourier::{SineSeries, mean, nodes};
use crate::numeric::{Real, Wide};

/// Good to the precision of `T` for flattenings from 0 to 1/150.
#[derive(Debug, Clone)]
pub(crate) struct Ellipsoid<T = f64> {
    /// The semi-major axis.
    pub a: T,
    pub flattening: T,
    /// The axis and flattening as they were given.
    given: (Wide, Wide),
    /// The first eccentricity, and its square.
    pub e: T,
    pub e2: T,
    /// The radius of the circle that is as long as a meridian.
    pub rectifying_radius: T,
    rectifying_from_geodetic: SineSeries<T>,
    geodetic_from_rectifying: SineSeries<T>,
    geodetic_from_conformal: SineSeries<T>,
    /// Krüger's α and β.
    pub(super) rectifying_from_conformal: SineSeries<T>,
    pub(super) conformal_from_rectifying: SineSeries<T>,
}

/// A parallel as it lies on the conformal sphere.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Conformal<T> {
    pub sin: T,
    pub cos: T,
    /// cos χ / (N cos φ): the angle on the sphere for a unit of length. Finite at the poles.
    pub angle_per_length: T,
}

/// tan χ = sinh q, with q = artanh sin φ − e artanh(e sin φ) (Karney 2011, equations 7 to 9),
/// multiplied through by cos φ so that it holds at the poles.
fn conformal<T: Real>(a: T, e: T, (sin, cos): (T, T)) -> Conformal<T> {
    let above = T::one() + e * sin;
    let below = T::one() - e * sin;
    let growth = ((above / below).ln() * e * 0.5).exp();
    let decay = T::one() / growth;
    let sinh = (growth - decay) * 0.5;
    let cosh = (growth + decay) * 0.5;
    let ratio = T::one() / (cosh - sin * sinh);
    Conformal {
        sin: (sin * cosh - sinh) * ratio,
        cos: cos.abs() * ratio,
        angle_per_length: (above * below).sqrt() * ratio / a,
    }
}

impl Ellipsoid<Wide> {
    pub fn exact(a: Wide, flattening: Wide) -> Self {
        let one = Wide::from(1.0);
        let e2 = flattening * (-flattening + 2.0);
        let phi = nodes();
        let trig = phi.map(Real::sin_cos);
        let meridian = trig.map(|(sin, _)| {
            let w2 = one - e2 * sin * sin;
            a * (one - e2) / (w2 * w2.sqrt())
        });
        let radius = mean(meridian);
        let mu_slope = meridian.map(|m| m / radius);
        let rectifying = SineSeries::fit(phi, mu_slope);
        let mu = std::array::from_fn(|i| rectifying.at(phi[i], trig[i]));
        let on_sphere = trig.map(|trig| conformal(a, e2.sqrt(), trig));
        let chi = on_sphere.map(|c| c.sin.atan2(c.cos));
        let chi_slope = std::array::from_fn(|i| on_sphere[i].angle_per_length * meridian[i]);
        Self {
            a,
            flattening,
            given: (a, flattening),
            e: e2.sqrt(),
            e2,
            rectifying_radius: radius,
            rectifying_from_geodetic: rectifying,
            geodetic_from_rectifying: SineSeries::fit(mu, phi.map(|_| one)),
            geodetic_from_conformal: SineSeries::fit(chi, phi.map(|_| one)),
            rectifying_from_conformal: SineSeries::fit(chi, mu_slope),
            conformal_from_rectifying: SineSeries::fit(mu, chi_slope),
        }
    }

    /// The same at another precision.
    pub fn narrow<T: Real>(&self) -> Ellipsoid<T> {
        Ellipsoid {
            a: self.a.narrow(),
            flattening: self.flattening.narrow(),
            given: self.given,
            e: self.e.narrow(),
            e2: self.e2.narrow(),
            rectifying_radius: self.rectifying_radius.narrow(),
            rectifying_from_geodetic: self.rectifying_from_geodetic.narrow(),
            geodetic_from_rectifying: self.geodetic_from_rectifying.narrow(),
            geodetic_from_conformal: self.geodetic_from_conformal.narrow(),
            rectifying_from_conformal: self.rectifying_from_conformal.narrow(),
            conformal_from_rectifying: self.conformal_from_rectifying.narrow(),
        }
    }
}

impl<T: Real> Ellipsoid<T> {
    pub fn new(a: Wide, flattening: Wide) -> Self {
        Ellipsoid::exact(a, flattening).narrow()
    }

    pub(super) fn widened(&self) -> Ellipsoid<Wide> {
        Ellipsoid::exact(self.given.0, self.given.1)
    }

    /// Krüger's α, which lead from the conformal sphere to the transverse Mercator.
    pub fn kruger_forward(&self) -> &[T] {
        self.rectifying_from_conformal.coefficients()
    }

    /// Those that lead back, which are his β with their signs changed.
    pub fn kruger_back(&self) -> &[T] {
        self.conformal_from_rectifying.coefficients()
    }

    /// M and N: the radii of curvature in the meridian and in the prime vertical.
    pub fn radii(&self, latitude: T) -> (T, T) {
        let w2 = T::one() - self.e2 * latitude.sin_cos_degrees().0.squared();
        let n = self.a / w2.sqrt();
        (n * (T::one() - self.e2) / w2, n)
    }

    /// Gauss's mean radius, R = √(MN).
    pub fn mean_radius(&self, latitude: T) -> T {
        let (m, n) = self.radii(latitude);
        (m * n).sqrt()
    }

    /// N cos φ, the radius of a parallel.
    pub fn parallel_radius(&self, latitude: T) -> T {
        self.radii(latitude).1 * latitude.sin_cos_degrees().1
    }

    /// R/(R + h), which brings a length at `height` down to the ellipsoid.
    pub fn elevation_factor(&self, latitude: T, height: T) -> T {
        let radius = self.mean_radius(latitude);
        radius / (radius + height)
    }

    /// The length of the meridian from the equator; negative in the south.
    pub fn meridian_arc(&self, latitude: T) -> T {
        // Most grids have their origin there, and ask for each row of a table.
        if latitude.is_zero() {
            return latitude;
        }
        let mu = self.rectifying_from_geodetic.at(latitude.radians(), latitude.sin_cos_degrees());
        self.rectifying_radius * mu
    }

    /// The latitude at which the meridian arc is `arc`.
    pub fn footpoint_latitude(&self, arc: T) -> T {
        let mu = arc / self.rectifying_radius;
        self.geodetic_from_rectifying.at(mu, mu.sin_cos()).degrees()
    }

    pub fn conformal(&self, latitude: T) -> Conformal<T> {
        conformal(self.a, self.e, latitude.sin_cos_degrees())
    }

    /// The latitude whose conformal latitude has a sine and cosine in this proportion.
    pub fn latitude_of_conformal(&self, sin: T, cos: T) -> T {
        let norm = sin.norm_with(cos);
        self.geodetic_from_conformal.at(sin.atan2(cos), (sin / norm, cos / norm)).degrees()
    }

    /// The latitude on the sphere of equal area, in degrees (Snyder 1987, 3-11 and 3-12).
    pub fn authalic_latitude(&self, latitude: T) -> T {
        let zone = |sin: T| {
            let above = T::one() + self.e * sin;
            let below = T::one() - self.e * sin;
            let artanh = if self.e > T::zero() { (above / below).ln() / self.e * 0.5 } else { sin };
            sin / (above * below) + artanh
        };
        let sin = zone(latitude.sin_cos_degrees().0.abs()) / zone(T::one());
        let size = sin.atan2(((T::one() - sin) * (T::one() + sin)).abs().sqrt()).degrees();
        if latitude < T::zero() { -size } else { size }
    }

    /// q, in radians. Not finite at the poles.
    pub fn isometric_latitude(&self, latitude: T) -> T {
        self.conformal(latitude).isometric()
    }

    /// The latitude whose isometric latitude is `q` radians.
    pub fn latitude_of_isometric(&self, q: T) -> T {
        let growth = q.exp();
        self.latitude_of_conformal((growth - T::one() / growth) * 0.5, T::one())
    }
}

impl<T: Real> Conformal<T> {
    /// The parallel's isometric latitude, in the form that has no cancellation near either pole.
    pub fn isometric(&self) -> T {
        let size = ((T::one() + self.sin.abs()) / self.cos).ln();
        if self.sin < T::zero() { -size } else { size }
    }
}
