//! What a job is computed on, and places there.

use num_complex::Complex64;

use super::earth::Earth;
use super::uncertain::{LENGTH_STEP, POSITION_STEP, Uncertain, propagate};
use crate::error::Result;
use crate::geodesy::geodesic::Geodesics;
use crate::geodesy::{EastNorth, Ellipsoid, Position};
use crate::grid::{Axes, Grid, Spheroid, Unit};
use crate::numeric::Real;

/// The Earth's radius in metres, near enough for the fall of the horizon over one sight.
const RADIUS: f64 = 6.38e6;

pub(crate) enum Surface {
    Grid(Box<Grid>),
    Ellipsoid(Box<Unmapped>),
    /// A flat plane that is tied to no ellipsoid, on which nothing is reduced.
    Local(Unit),
}

/// An ellipsoid with no grid, in metres.
pub(crate) struct Unmapped {
    spheroid: Spheroid,
    ellipsoid: Ellipsoid,
    geodesics: Geodesics,
}

impl EastNorth {
    /// This place's latitude and longitude.
    pub fn position(self) -> Position {
        Position::new(self.north, self.east)
    }

    /// This point as northing + i·easting, whose argument is an azimuth.
    pub fn complex(self) -> Complex64 {
        Complex64::new(self.north, self.east)
    }
}

impl From<Complex64> for EastNorth {
    fn from(point: Complex64) -> Self {
        Self { east: point.im, north: point.re }
    }
}

impl From<Position> for EastNorth {
    fn from(position: Position) -> Self {
        Self { east: position.longitude, north: position.latitude }
    }
}

impl EastNorth<Uncertain> {
    pub fn values(&self) -> EastNorth {
        self.map(|coordinate| coordinate.value)
    }

    pub fn is_exact(&self) -> bool {
        self.east.is_exact() && self.north.is_exact()
    }

    /// These coordinates through `convert`, whose derivatives are taken with `step`.
    fn converted(
        &self,
        step: f64,
        convert: impl Fn(EastNorth) -> Result<EastNorth>,
    ) -> Result<Self> {
        let found = propagate(&[(&self.east, step), (&self.north, step)], |at| {
            convert(EastNorth { east: at[0], north: at[1] }).map(|to| vec![to.east, to.north])
        })?;
        Ok(Self { east: found[0].clone(), north: found[1].clone() })
    }
}

impl Surface {
    pub fn unmapped(spheroid: Spheroid) -> Self {
        let ellipsoid = spheroid.in_metres();
        let geodesics = Geodesics::on(&ellipsoid);
        Self::Ellipsoid(Box::new(Unmapped { spheroid, ellipsoid, geodesics }))
    }

    /// None for the local plane.
    pub fn earth(&self) -> Option<Earth<'_>> {
        let (ellipsoid, geodesics) = match self {
            Self::Grid(grid) => (&grid.ellipsoid, grid.geodesics()),
            Self::Ellipsoid(unmapped) => (&unmapped.ellipsoid, &unmapped.geodesics),
            Self::Local(_) => return None,
        };
        Some(Earth { ellipsoid, geodesics, grid: self.grid() })
    }

    pub fn grid(&self) -> Option<&Grid> {
        if let Self::Grid(grid) = self { Some(grid) } else { None }
    }

    pub fn spheroid(&self) -> Option<&Spheroid> {
        match self {
            Self::Grid(grid) => Some(&grid.definition.spheroid),
            Self::Ellipsoid(unmapped) => Some(&unmapped.spheroid),
            Self::Local(_) => None,
        }
    }

    pub fn is_local(&self) -> bool {
        matches!(self, Self::Local(_))
    }

    /// Refuses a surface that has no eastings and northings.
    pub fn check_plane(&self) -> Result<()> {
        self.earth().map_or(Ok(()), |earth| earth.plane().map(drop))
    }

    /// How eastings and northings are written.
    pub fn axes(&self) -> Axes {
        self.grid().map_or(Axes::EAST_NORTH, Grid::axes)
    }

    pub fn unit(&self) -> Unit {
        match self {
            Self::Grid(grid) => grid.definition.unit.clone(),
            Self::Ellipsoid(_) => Unit::metre(),
            Self::Local(unit) => unit.clone(),
        }
    }

    pub fn metres_per_unit(&self) -> f64 {
        self.unit().metres.to_f64()
    }

    /// Roughly, the radians by which the plumb line turns in a unit of length.
    pub fn curvature(&self) -> f64 {
        if self.is_local() { 0.0 } else { self.metres_per_unit() / RADIUS }
    }

    /// The units of length in the unit that stations' heights are written in.
    pub fn units_per_height(&self) -> f64 {
        self.grid().map_or(1.0, |grid| grid.units_per_height)
    }

    /// The step by which a derivative along a place's coordinates is taken.
    pub fn place_step(&self) -> f64 {
        if self.is_local() { LENGTH_STEP } else { POSITION_STEP }
    }

    /// The distance between two places.
    pub fn distance(&self, from: EastNorth, to: EastNorth) -> f64 {
        match self.earth() {
            Some(earth) => earth.geodesics.inverse(from.position(), to.position()).length,
            None => (to.complex() - from.complex()).norm(),
        }
    }

    pub fn place_of(&self, point: &EastNorth<Uncertain>) -> Result<EastNorth<Uncertain>> {
        let Some(earth) = self.earth() else { return Ok(point.clone()) };
        let grid = earth.plane()?;
        point.converted(LENGTH_STEP, |point| Ok(grid.inverse(point.east, point.north)?.into()))
    }

    pub fn point_of(&self, place: &EastNorth<Uncertain>) -> Result<EastNorth<Uncertain>> {
        let Some(earth) = self.earth() else { return Ok(place.clone()) };
        let grid = earth.plane()?;
        place.converted(POSITION_STEP, |place| {
            let point = grid.forward(place.position())?;
            Ok(point.east_north())
        })
    }
}
