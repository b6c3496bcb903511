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
        let Position { latitude, longitude } = position;
        let mapped =
            self.offset_of(position).and_then(|offset| self.projection.forward(latitude, offset));
        let mapped = mapped.ok_or_else(|| self.no_image(latitude, longitude))?;
        let EastNorth { east, north } = self.false_origin();
        Ok(GridPoint {
            easting: east + mapped.east,
            northing: north + mapped.north,
            scale: mapped.scale,
            convergence: mapped.convergence,
        })
    }

    /// The position of a point on the grid.
    ///
    /// # Errors
    ///
    /// If no position maps to that point.
    pub fn inverse(&self, easting: f64, northing: f64) -> Result<Position, Error> {
        let (position, is_on_seam) = self.unchecked_inverse(easting, northing);
        let image =
            self.offset_of(position).and_then(|offset| self.point(position.latitude, offset).ok());
        let back = image.filter(|&image| is_on_seam || is_near(image, easting, northing));
        back.map(|_| position).ok_or_else(|| self.no_position(easting, northing))
    }

    /// The position of a point on the grid, with the scale and convergence there.
    pub(crate) fn locate(&self, easting: f64, northing: f64) -> Result<(Position, GridPoint)> {
        let (position, is_on_seam) = self.unchecked_inverse(easting, northing);
        let returns = |image: &GridPoint| {
            is_on_seam
                || is_near(
                    EastNorth { east: image.easting, north: image.northing },
                    easting,
                    northing,
                )
        };
        let image = self.forward(position).ok().filter(returns);
        let image = image.ok_or_else(|| self.no_position(easting, northing))?;
        Ok((position, GridPoint { easting, northing, ..image }))
    }

    /// A position that is right if it projects back to the point, or else if it is on the map's seam.
    /// A point there that was rounded outwards comes back on the seam's other side.
    fn unchecked_inverse(&self, easting: f64, northing: f64) -> (Position, bool) {
        let EastNorth { east, north } = self.false_origin();
        let (latitude, offset) = self.projection.inverse(easting - east, northing - north);
        let position = Position::new(latitude, (self.meridian() + offset).wrapped());
        (position, (offset.abs() - 180.0).abs() < 1e-7)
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

    /// The same without the scale and the convergence.
    pub(crate) fn exact_image(&self, latitude: Wide, offset: Wide) -> Result<EastNorth<Wide>> {
        let image = self.exact_projection().image(latitude, offset);
        image.ok_or_else(|| self.no_image(latitude.to_f64(), self.meridian() + offset.to_f64()))
    }

    pub(crate) fn exact_ellipsoid(&self) -> &Ellipsoid<Wide> {
        &self.exact_ellipsoid
    }

    fn exact_projection(&self) -> &dyn Projection<Wide> {
        let make = || (self.method().in_wides)(&self.exact_ellipsoid, &self.definition.parameters);
        &**self.exact_projection.get_or_init(make)
    }

    fn no_image(&self, latitude: f64, longitude: f64) -> Error {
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

/// Whether an image has come back to the point that it was found from.
fn is_near(image: EastNorth, easting: f64, northing: f64) -> bool {
    (image.east - easting).abs() + (image.north - northing).abs() < 1e-3
}

impl GridPoint {
    /// The exact Jacobian: the change in easting and northing for a unit of length on the
    /// ellipsoid towards true east and true north. A conformal map only scales and turns.
    pub(crate) fn jacobian(&self) -> Matrix2<f64> {
        let (sin, cos) = self.convergence.sin_cos_degrees();
        Matrix2::new(cos, -sin, sin, cos) * self.scale
    }
}
