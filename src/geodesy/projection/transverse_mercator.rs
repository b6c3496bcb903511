//! The transverse Mercator by Krüger's series, as arranged by Karney (2011).
//!
//! In doubles it is good to 20 nm within 30° of the central meridian and to 10 µm within 55°.
//! Farther out the series soon diverges, and points are refused.
//!
//! Legend: ζ′ = ξ′ + iη′ is the transverse Mercator of the conformal sphere, ζ that of the
//! ellipsoid, both in radians with north real and east imaginary; w = q + iλ.

use num_complex::Complex;

use super::constants::Constant;
use super::method::{Feature, LikelyArea, Mapped, Method, Parameters, Projection, Variant};
use crate::geodesy::ellipsoid::Conformal;
use crate::geodesy::{EastNorth, Ellipsoid};
use crate::numeric::{Interval, Real};

pub(super) static METHOD: Method = Method {
    name: "transverse Mercator",
    book: "transverse-mercator.toml",
    features: &[Feature::CentreLine, Feature::Transverse],
    variants: &[Variant {
        codes: &[9807],
        names: &[
            "+proj=tmerc",
            "+proj=etmerc",
            "Transverse Mercator",
            "Transverse_Mercator_Complex",
            "Gauss_Kruger",
        ],
        read: Parameters::of_origin,
    }],
    proj_keys: &[
        ("lat_0", Constant::Latitude),
        ("lon_0", Constant::Meridian),
        ("k_0", Constant::Scale),
    ],
    check: |_| Ok(()),
    likely_area,
    widest: 40.0,
    in_doubles: |ellipsoid, parameters| Box::new(TransverseMercator::new(ellipsoid, parameters)),
    in_wides: |ellipsoid, parameters| Box::new(TransverseMercator::new(ellipsoid, parameters)),
};

/// As wide as a 3° zone with its overlaps. An origin on the equator or a pole says only which
/// hemisphere is meant.
fn likely_area(parameters: &Parameters, has_southern_northings: bool) -> LikelyArea {
    let origin = parameters.origin_latitude.to_f64();
    let latitudes = if origin != 0.0 && origin.abs() != 90.0 {
        LikelyArea::about(Interval::new(origin, origin), 5.0, 1.0).latitudes
    } else if origin < 0.0 || has_southern_northings {
        Interval::new(-80.0, 0.0)
    } else {
        Interval::new(0.0, 80.0)
    };
    LikelyArea { latitudes, reach: 2.0 }
}

/// sin 55°: tanh η′ is the sine of the distance from the central meridian.
const REACH: f64 = 0.8192;

#[derive(Debug, Clone)]
pub(crate) struct TransverseMercator<T> {
    ellipsoid: Ellipsoid<T>,
    /// k₀ times the rectifying radius.
    radius: T,
    /// The distance on the grid from the equator to the origin.
    origin_north: T,
}

/// A point on the conformal sphere.
struct OnSphere<T> {
    chi: Conformal<T>,
    sin_lon: T,
    cos_lon: T,
    /// sin ζ′, cos ζ′ and cosh η′ (Karney's equation 10).
    sin: Complex<T>,
    cos: Complex<T>,
    cosh_eta: T,
}

impl<T: Real> OnSphere<T> {
    #[inline(always)]
    fn new(ellipsoid: &Ellipsoid<T>, latitude: T, longitude: T) -> Self {
        let chi = ellipsoid.conformal(latitude);
        let (sin_lon, cos_lon) = longitude.sin_cos_degrees();
        let cosh_eta = T::one() / chi.sin.norm_with(chi.cos * cos_lon);
        let sin_xi = chi.sin * cosh_eta;
        let cos_xi = chi.cos * cos_lon * cosh_eta;
        let sinh_eta = chi.cos * sin_lon * cosh_eta;
        let sin = Complex::new(sin_xi * cosh_eta, cos_xi * sinh_eta);
        let cos = Complex::new(cos_xi * cosh_eta, -sin_xi * sinh_eta);
        Self { chi, sin_lon, cos_lon, sin, cos, cosh_eta }
    }

    fn tanh_eta(&self) -> T {
        self.chi.cos * self.sin_lon
    }

    /// This point, if the series reaches it.
    fn if_reached(self) -> Option<Self> {
        let is_beyond = self.tanh_eta().to_f64().abs() > REACH || self.cos_lon < T::zero();
        (!is_beyond).then_some(self)
    }

    /// ζ′.
    #[inline(always)]
    fn zeta(&self) -> Complex<T> {
        let Self { chi, cos_lon, cosh_eta, .. } = *self;
        Complex::new(chi.sin.atan2(chi.cos * cos_lon), ((self.tanh_eta() + 1.0) * cosh_eta).ln())
    }
}

impl<T: Real> TransverseMercator<T> {
    pub fn new(ellipsoid: &Ellipsoid<T>, parameters: &Parameters) -> Self {
        let scale: T = parameters.scale.narrow();
        Self {
            radius: scale * ellipsoid.rectifying_radius,
            origin_north: scale * ellipsoid.meridian_arc(parameters.origin_latitude.narrow()),
            ellipsoid: ellipsoid.clone(),
        }
    }

    /// Karney's equation 11.
    #[inline(always)]
    fn image_of(&self, point: &OnSphere<T>) -> EastNorth<T> {
        let alpha = &self.ellipsoid.rectifying_from_conformal;
        let zeta = point.zeta() + alpha.periodic_part(0, point.sin, point.cos);
        EastNorth { east: self.radius * zeta.im, north: self.radius * zeta.re - self.origin_north }
    }

    /// dζ/dζ′ (his equation 23), and the scale that follows from it.
    #[inline(always)]
    fn slope_and_scale(&self, point: &OnSphere<T>) -> (Complex<T>, T) {
        let alpha = &self.ellipsoid.rectifying_from_conformal;
        let slope = alpha.periodic_part(1, point.sin, point.cos) + T::one();
        (slope, self.radius * point.chi.angle_per_length * point.cosh_eta * slope.norm_sqr().sqrt())
    }

    /// A point's image, and the first three Taylor coefficients there of north + i·east as a
    /// function of w.
    pub fn expansion(&self, latitude: T, longitude: T) -> Option<(EastNorth<T>, [Complex<T>; 3])> {
        let point = OnSphere::new(&self.ellipsoid, latitude, longitude).if_reached()?;
        let OnSphere { sin, cos, .. } = point;
        let derivative =
            |order| self.ellipsoid.rectifying_from_conformal.periodic_part(order, sin, cos);
        let g1 = derivative(1) + T::one();
        let g2 = derivative(2);
        let g3 = derivative(3);
        // The chain rule, with dζ′/dw = cos ζ′.
        let second = g2 * cos - g1 * sin;
        let third = (g3 - g1) * cos * cos - g2 * cos * sin * T::from(3.0) + g1 * sin * sin;
        let terms = [g1, second * T::from(0.5), third * (T::one() / 6.0)];
        Some((self.image_of(&point), terms.map(|term| term * cos * self.radius)))
    }
}

impl<T: Real> Projection<T> for TransverseMercator<T> {
    fn forward(&self, latitude: T, longitude: T) -> Option<Mapped<T>> {
        let point = OnSphere::new(&self.ellipsoid, latitude, longitude).if_reached()?;
        let EastNorth { east, north } = self.image_of(&point);
        let (slope, scale) = self.slope_and_scale(&point);
        // Equation 24.
        let turn = Complex::new(point.cos_lon, point.chi.sin * point.sin_lon) * slope.conj();
        Some(Mapped { east, north, scale, convergence: turn.im.atan2(turn.re).degrees() })
    }

    fn image(&self, latitude: T, longitude: T) -> Option<EastNorth<T>> {
        Some(self.image_of(&OnSphere::new(&self.ellipsoid, latitude, longitude).if_reached()?))
    }

    fn scale(&self, latitude: T, longitude: T) -> Option<T> {
        let point = OnSphere::new(&self.ellipsoid, latitude, longitude).if_reached()?;
        Some(self.slope_and_scale(&point).1)
    }

    fn inverse(&self, east: T, north: T) -> (T, T) {
        let zeta = Complex::new(north + self.origin_north, east) / self.radius;
        let (sin, cos) = zeta.re.sin_cos();
        let (sinh, cosh) = zeta.im.sinh_cosh();
        let sin_zeta = Complex::new(sin * cosh, cos * sinh);
        let cos_zeta = Complex::new(cos * cosh, -sin * sinh);
        let beta = &self.ellipsoid.conformal_from_rectifying;
        let sphere = zeta + beta.periodic_part(0, sin_zeta, cos_zeta);
        let (sin, cos) = sphere.re.sin_cos();
        let (sinh, _) = sphere.im.sinh_cosh();
        // At the pole itself, rounding may leave the cosine a hair below zero.
        let cos = if cos.to_f64().abs() < 1e-14 { cos.abs() } else { cos };
        (self.ellipsoid.latitude_of_conformal(sin, sinh.norm_with(cos)), sinh.atan2(cos).degrees())
    }

    fn is_surely_image(&self, east: f64, north: f64) -> bool {
        /// Radians of ζ: within 28° of the central meridian, and 5 km short of the poles.
        const WELL_WITHIN: Complex<f64> = Complex::new(1.57, 0.5);
        let zeta = Complex::new(north + self.origin_north.to_f64(), east) / self.radius.to_f64();
        zeta.re.abs() < WELL_WITHIN.re && zeta.im.abs() < WELL_WITHIN.im
    }
}
