//! From positions to points on a grid, and back.

use nalgebra::Matrix2;

use super::Grid;
use crate::error::{Error, Result, refusal};
use crate::geodesy::projection::{Mapped, Projection};
use crate::geodesy::{EastNorth, Ellipsoid, Position};
use crate::numeric::{Real, Wide};

/// A point on a grid, and what the grid does to lengths and directions there.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct GridPoint {
    /// In the grid's unit, with the false easting. On a south-oriented grid it is minus the westing.
    pub easting: f64,
    /// In the grid's unit, with the false northing. On a south-oriented grid it is minus the southing.
    pub northing: f64,
    /// The point scale factor.
    pub scale: f64,
    /// In degrees; positive where grid north lies east of true north.
    pub convergence: f64,
}

impl Grid {
    /// Projects a position, to better than 1 µm over the grid's area.
    ///
    /// # Errors
    ///
    /// If the position is past a pole or has no image, as a pole on a Mercator has none.
    pub fn forward(&self, position: Position) -> Result<GridPoint, Error> {
        let offset = self.offset_of(position);
        let mapped = offset.and_then(|offset| self.projection.forward(position.latitude, offset));
        let mapped = mapped.ok_or_else(|| self.no_image(position.latitude, position.longitude))?;
        Ok(self.with_false_origin(mapped))
    }

    /// An image of the projection as a point of the grid.
    pub(crate) fn with_false_origin(&self, mapped: Mapped<f64>) -> GridPoint {
        let EastNorth { east, north } = self.false_origin();
        GridPoint {
            easting: east + mapped.east,
            northing: north + mapped.north,
            scale: mapped.scale,
            convergence: mapped.convergence,
        }
    }

    /// The position of a point on the grid.
    ///
    /// # Errors
    ///
    /// If no position maps to that point.
    pub fn inverse(&self, easting: f64, northing: f64) -> Result<Position, Error> {
        let unchecked = self.unchecked_inverse(EastNorth { east: easting, north: northing });
        let position = unchecked.position;
        let EastNorth { east, north } = self.less_false_origin(unchecked.point);
        let image = || self.point(position.latitude, self.offset_of(position)?).ok();
        let is_right = self.projection.is_surely_image(east, north)
            || image().is_some_and(|it| unchecked.is_borne_out_by(it));
        is_right.then_some(position).ok_or_else(|| self.no_position(easting, northing))
    }

    /// The position of a point on the grid, with the scale and convergence there.
    pub(crate) fn locate(&self, easting: f64, northing: f64) -> Result<(Position, GridPoint)> {
        let unchecked = self.unchecked_inverse(EastNorth { east: easting, north: northing });
        let image = self.forward(unchecked.position).ok();
        let image = image.filter(|image| unchecked.is_borne_out_by(image.east_north()));
        let image = image.ok_or_else(|| self.no_position(easting, northing))?;
        Ok((unchecked.position, GridPoint { easting, northing, ..image }))
    }

    fn less_false_origin(&self, point: EastNorth) -> EastNorth {
        let origin = self.false_origin();
        EastNorth { east: point.east - origin.east, north: point.north - origin.north }
    }

    fn unchecked_inverse(&self, point: EastNorth) -> Unchecked {
        /// Degrees from the meridian opposite the central one.
        const ON_SEAM: f64 = 1e-7;
        let EastNorth { east, north } = self.less_false_origin(point);
        let (latitude, offset) = self.projection.inverse(east, north);
        Unchecked {
            point,
            position: Position::new(latitude, (self.meridian() + offset).wrapped()),
            is_on_seam: (offset.abs() - 180.0).abs() < ON_SEAM,
        }
    }

    /// The degrees from the central meridian, unless the position is none on the Earth.
    fn offset_of(&self, Position { latitude, longitude }: Position) -> Option<f64> {
        let offset = (longitude - self.meridian()).wrapped();
        (latitude.abs() <= 90.0 && offset.abs() <= 180.0).then_some(offset)
    }

    /// The easting and northing of a point `offset` degrees east of the central meridian.
    pub(crate) fn point(&self, latitude: f64, offset: f64) -> Result<EastNorth> {
        let image = self.projection.image(latitude, offset);
        let image = image.ok_or_else(|| self.no_image(latitude, self.meridian() + offset))?;
        let EastNorth { east, north } = self.false_origin();
        Ok(EastNorth { east: east + image.east, north: north + image.north })
    }

    /// The image of a point `offset` degrees east of the central meridian, without false origin.
    pub(crate) fn offsets(&self, latitude: f64, offset: f64) -> Result<Mapped<f64>> {
        self.projection
            .forward(latitude, offset)
            .ok_or_else(|| self.no_image(latitude, self.meridian() + offset))
    }

    /// The scale there.
    pub(crate) fn scale(&self, latitude: f64, offset: f64) -> Result<f64> {
        let scale = self.projection.scale(latitude, offset);
        scale.ok_or_else(|| self.no_image(latitude, self.meridian() + offset))
    }

    /// As [`offsets`](Self::offsets), to 25 digits or more.
    pub(crate) fn exact_offsets(&self, latitude: Wide, offset: Wide) -> Result<Mapped<Wide>> {
        let mapped = self.exact_projection().forward(latitude, offset);
        mapped.ok_or_else(|| self.no_image(latitude.to_f64(), self.meridian() + offset.to_f64()))
    }

    pub(crate) fn exact_ellipsoid(&self) -> &Ellipsoid<Wide> {
        &self.exact_ellipsoid
    }

    fn exact_projection(&self) -> &dyn Projection<Wide> {
        let make = || (self.method().in_wides)(&self.exact_ellipsoid, &self.definition.parameters);
        &**self.exact_projection.get_or_init(make)
    }

    pub(crate) fn no_image(&self, latitude: f64, longitude: f64) -> Error {
        refusal!(
            "latitude {latitude:.4}, longitude {longitude:.4} is beyond the reach of the {} projection of {}",
            self.method().name,
            self.name
        ).beyond_reach()
    }

    fn no_position(&self, easting: f64, northing: f64) -> Error {
        refusal!(
            "E {easting:.3}, N {northing:.3} is beyond the reach of the projection of {}",
            self.name
        )
        .beyond_reach()
    }
}

/// The position that a projection gives for a point, which means nothing if that is no image.
struct Unchecked {
    point: EastNorth,
    position: Position,
    /// A point on the map's seam that was rounded outwards comes back on the seam's other side.
    is_on_seam: bool,
}

impl Unchecked {
    /// Whether the position's `image` has come back to the point.
    fn is_borne_out_by(&self, image: EastNorth) -> bool {
        /// In the grid's unit.
        const BACK: f64 = 1e-3;
        let miss = (image.east - self.point.east).abs() + (image.north - self.point.north).abs();
        self.is_on_seam || miss < BACK
    }
}

impl GridPoint {
    pub(crate) fn east_north(&self) -> EastNorth {
        EastNorth { east: self.easting, north: self.northing }
    }

    /// The exact Jacobian: the change in easting and northing for a unit of length on the
    /// ellipsoid towards true east and true north. A conformal map only scales and turns.
    pub(crate) fn jacobian(&self) -> Matrix2<f64> {
        let (sin, cos) = self.convergence.sin_cos_degrees();
        Matrix2::new(cos, -sin, sin, cos) * self.scale
    }
}
