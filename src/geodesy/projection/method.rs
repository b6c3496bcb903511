//! What a projection declares of itself, so that nothing else needs to know which one it is.

use std::fmt;

use super::constants::{Constant, Constants};
use crate::error::{Result, refuse};
use crate::geodesy::{EastNorth, Ellipsoid};
use crate::numeric::{Interval, Real, Wide};

/// The image of a point.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mapped<T> {
    pub east: T,
    pub north: T,
    pub scale: T,
    /// Degrees; positive where grid north lies east of true north.
    pub convergence: T,
}

pub(crate) trait Projection<T>: fmt::Debug + Send + Sync {
    /// The image of a point, or `None` where it has none or the method is not accurate.
    fn forward(&self, latitude: T, longitude: T) -> Option<Mapped<T>>;

    /// The same without the scale and the convergence, which a method may spare itself.
    fn image(&self, latitude: T, longitude: T) -> Option<EastNorth<T>> {
        let Mapped { east, north, .. } = self.forward(latitude, longitude)?;
        Some(EastNorth { east, north })
    }

    /// The scale alone.
    fn scale(&self, latitude: T, longitude: T) -> Option<T> {
        self.forward(latitude, longitude).map(|mapped| mapped.scale)
    }

    /// The latitude and longitude of an image. For a point that is no image they mean nothing,
    /// which the caller finds out by projecting them again.
    fn inverse(&self, east: T, north: T) -> (T, T);

    /// Whether a point is so plainly an image that the caller need not find out.
    fn is_surely_image(&self, _east: f64, _north: f64) -> bool {
        false
    }

    /// How far an image lies along the centre line, and to the right of it.
    fn along_and_across(&self, east: T, north: T) -> (T, T) {
        (north, east)
    }
}

/// A fact of a projection's geometry, on which tables, charts and formulas rest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Feature {
    /// The scale grows with the distance from a straight line.
    CentreLine,
    /// That line is the central meridian, so zones can stand side by side.
    Transverse,
    /// The scale grows with the distance from the origin.
    Centre,
    /// The scale depends on the latitude alone.
    ScaleByLatitude,
    /// The parallels are circles about one point, where the meridians meet.
    Apex,
    /// The map is cut open opposite its central meridian.
    Cut,
    /// The ellipsoid is first mapped on Gauss's sphere at the origin's latitude.
    GaussSphere,
    /// Coordinates are written as a westing and a southing.
    SouthOriented,
}

pub(crate) struct Method {
    /// As messages and the template variable `grid.projection` have it.
    pub name: &'static str,
    /// Its file in `data/books`.
    pub book: &'static str,
    pub features: &'static [Feature],
    /// The ways in which definitions name it and give its constants.
    pub variants: &'static [Variant],
    /// The parameters of its PROJ strings, but for the false origin. One that only some of its
    /// variants have comes after that one's name and a colon.
    pub proj_keys: &'static [(&'static str, Constant)],
    /// Refuses constants that define no usable grid.
    pub check: fn(&Parameters) -> Result<()>,
    /// Where a grid with these constants is likely to be used, for want of a known area. The flag
    /// says whether its false northing is one for the southern hemisphere.
    pub likely_area: fn(&Parameters, bool) -> LikelyArea,
    /// Degrees from the central meridian past which no table or chart goes.
    pub widest: f64,
    pub in_doubles: fn(&Ellipsoid, &Parameters) -> Box<dyn Projection<f64>>,
    pub in_wides: fn(&Ellipsoid<Wide>, &Parameters) -> Box<dyn Projection<Wide>>,
}

/// One way to define a method.
pub(crate) struct Variant {
    /// EPSG's codes for it.
    pub codes: &'static [u16],
    /// Its names in WKT, in which only letters and digits count, or in PROJ, as `+proj=tmerc`.
    pub names: &'static [&'static str],
    /// Takes the constants that it uses, but for the meridian and the false origin.
    pub read: fn(&mut Constants) -> Result<Parameters>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct LikelyArea {
    pub latitudes: Interval,
    /// Degrees to each side of the central meridian.
    pub reach: f64,
}

/// What fixes a projection on an ellipsoid, apart from its central meridian.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Parameters {
    /// The latitude of the origin: 0 on a Mercator, ±90° on a polar grid.
    pub origin_latitude: Wide,
    /// k₀: the scale on the standard parallels if there are any, else at the origin.
    pub scale: Wide,
    /// The standard parallels; one is given twice. A Lambert always has them.
    pub parallels: Option<(Wide, Wide)>,
    pub skew: Option<Skew>,
}

/// How an oblique centre line lies.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Skew {
    /// Its azimuth at the centre, and its azimuth on the grid, in degrees.
    pub azimuth: Wide,
    pub grid_angle: Wide,
    /// Whether coordinates count from where it meets the equator, and not from the centre.
    pub from_equator: bool,
}

impl Method {
    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl Parameters {
    /// Takes the latitude of the origin and the scale there, which is all that some methods have.
    pub(super) fn of_origin(constants: &mut Constants) -> Result<Self> {
        Ok(Self {
            origin_latitude: constants.take_or(Constant::Latitude, 0.0),
            scale: constants.take_or(Constant::Scale, 1.0),
            parallels: None,
            skew: None,
        })
    }

    /// Refuses a scale that is given both by a standard parallel and by a factor.
    pub(super) fn check_one_scale(&self) -> Result<()> {
        let has_parallel = self.parallels.is_some_and(|(parallel, _)| parallel.to_f64() != 0.0);
        if has_parallel && self.scale.to_f64() != 1.0 {
            refuse!("both a standard parallel and a scale factor are given; keep one");
        }
        Ok(())
    }

    /// The standard parallels, or else the origin's parallel twice.
    pub(super) fn true_parallels<T: Real>(&self) -> (T, T) {
        let (first, second) =
            self.parallels.unwrap_or((self.origin_latitude, self.origin_latitude));
        (first.narrow(), second.narrow())
    }

    /// From the first of those to the second.
    pub(super) fn true_latitudes(&self) -> Interval {
        let (first, second) = self.true_parallels();
        Interval::new(first, second)
    }
}

/// Whether a latitude is so near a pole that a formula which is singular there loses its digits.
pub(super) fn is_polar(latitude: f64) -> bool {
    latitude.abs() > 89.99
}

impl LikelyArea {
    /// Whole degrees about some latitudes, and `aspect` times as wide on the ground as tall.
    pub(super) fn about(latitudes: Interval, margin: f64, aspect: f64) -> Self {
        let south = (latitudes.from - margin).floor().clamp(-84.0, 80.0);
        let north = (latitudes.to + margin).ceil().clamp(-80.0, 84.0);
        let square = (north - south) / 2.0 / south.midpoint(north).to_radians().cos();
        Self { latitudes: Interval::new(south, north), reach: (square * aspect).ceil().min(45.0) }
    }
}
