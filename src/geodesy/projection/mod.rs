//! The five conformal projections, one in each file and all of one shape.
//!
//! Each maps a latitude and a longitude from the central meridian to offsets east and north of
//! its origin. Scale and convergence are analytic, and since the maps are conformal those two are
//! the whole Jacobian.

mod double_stereographic;
mod lambert;
mod mercator;
mod polar_stereographic;
mod transverse_mercator;

pub(crate) use double_stereographic::DoubleStereographic;
pub(crate) use lambert::Lambert;
pub(crate) use mercator::Mercator;
pub(crate) use polar_stereographic::PolarStereographic;
pub(crate) use transverse_mercator::TransverseMercator;

use super::Ellipsoid;
use crate::numeric::{Real, Wide};

/// The image of a point.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mapped<T> {
    pub east: T,
    pub north: T,
    pub scale: T,
    /// Degrees; positive where grid north lies east of true north.
    pub convergence: T,
}

pub(crate) trait Projection<T>: std::fmt::Debug + Send + Sync {
    /// The image of a point, or `None` where it has none or the method is not accurate.
    fn forward(&self, latitude: T, longitude: T) -> Option<Mapped<T>>;

    /// The latitude and longitude of an image. For a point that is no image they mean nothing,
    /// which the caller finds out by projecting them again.
    fn inverse(&self, east: T, north: T) -> (T, T);
}

/// Which projection a grid uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    TransverseMercator,
    DoubleStereographic,
    Lambert,
    Mercator,
    PolarStereographic,
}

/// What fixes a projection on an ellipsoid, apart from its central meridian.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Parameters {
    pub method: Method,
    /// The latitude of the origin: 0 on a Mercator, ±90° on a polar grid.
    pub origin_latitude: Wide,
    /// k₀: the scale on the standard parallels if there are any, else at the origin.
    pub scale: Wide,
    /// The standard parallels; one is given twice. A Lambert always has them.
    pub parallels: Option<(Wide, Wide)>,
}

impl Parameters {
    pub fn projection<T: Real + 'static>(
        &self,
        ellipsoid: &Ellipsoid<T>,
    ) -> Box<dyn Projection<T>> {
        match self.method {
            Method::TransverseMercator => Box::new(TransverseMercator::new(ellipsoid, self)),
            Method::DoubleStereographic => Box::new(DoubleStereographic::new(ellipsoid, self)),
            Method::Lambert => Box::new(Lambert::new(ellipsoid, self)),
            Method::Mercator => Box::new(Mercator::new(ellipsoid, self)),
            Method::PolarStereographic => Box::new(PolarStereographic::new(ellipsoid, self)),
        }
    }

    /// The standard parallels, or else the origin's parallel twice.
    fn true_parallels<T: Real>(&self) -> (T, T) {
        let (first, second) =
            self.parallels.unwrap_or((self.origin_latitude, self.origin_latitude));
        (first.narrow(), second.narrow())
    }
}

impl Method {
    /// The name that messages and templates know it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::TransverseMercator => "transverse Mercator",
            Self::DoubleStereographic => "double stereographic",
            Self::Lambert => "Lambert conformal conic",
            Self::Mercator => "Mercator",
            Self::PolarStereographic => "polar stereographic",
        }
    }
}
