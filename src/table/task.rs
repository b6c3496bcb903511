//! The tasks that a book is for, as recipes that tables provide.

use std::sync::Arc;

use super::pencil::{Pencil, rounded, rounded_angle};
use crate::error::Result;
use crate::geodesy::{EastNorth, Position};
use crate::grid::{Grid, GridPoint, Line};
use crate::numeric::Real;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Task {
    ToGrid,
    Back,
    Scale,
    /// The elevation factor, which with the scale makes the combined factor.
    Elevation,
    Convergence,
    Direction,
}

impl Task {
    pub const ALL: [Self; 6] = [
        Self::ToGrid,
        Self::Back,
        Self::Scale,
        Self::Elevation,
        Self::Convergence,
        Self::Direction,
    ];

    /// Its name in templates and in JSON.
    pub fn key(self) -> &'static str {
        ["to_grid", "back", "scale", "elevation", "convergence", "direction"][self as usize]
    }
}

/// A latitude, and a longitude from the central meridian, in degrees.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub latitude: f64,
    pub offset: f64,
}

/// Coordinates as the grid writes them: a westing and a southing, if it is south-oriented.
#[derive(Debug, Clone, Copy)]
pub(super) struct Coordinates {
    pub easting: f64,
    pub northing: f64,
}

/// A point that is known both ways. A recipe takes only what its directions say it needs.
#[derive(Debug, Clone, Copy)]
pub(super) struct Station {
    pub place: Place,
    pub coordinates: Coordinates,
    pub exact: GridPoint,
}

/// A line by its ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sight {
    pub from: Coordinates,
    pub to: Coordinates,
    /// The latitude of its far end.
    pub latitude: f64,
}

pub(super) type Steps<'a, Given, Found> =
    Arc<dyn Fn(&mut Pencil, &Given) -> Result<Found> + Send + Sync + 'a>;

/// How a table does a task. Each gives its result as its last line rounds it.
#[derive(Clone)]
pub(super) enum Recipe<'a> {
    ToGrid(Steps<'a, Place, Coordinates>),
    Back(Steps<'a, Coordinates, Place>),
    Scale(Steps<'a, Station, f64>),
    /// In degrees.
    Convergence(Steps<'a, Station, f64>),
    /// From a height.
    Elevation(Steps<'a, f64, f64>),
    /// t − T at the start, in seconds.
    Direction(Steps<'a, Sight, f64>),
}

impl Recipe<'_> {
    pub fn task(&self) -> Task {
        match self {
            Self::ToGrid(_) => Task::ToGrid,
            Self::Back(_) => Task::Back,
            Self::Scale(_) => Task::Scale,
            Self::Convergence(_) => Task::Convergence,
            Self::Elevation(_) => Task::Elevation,
            Self::Direction(_) => Task::Direction,
        }
    }
}

impl Place {
    pub fn of(grid: &Grid, position: Position) -> Self {
        Self {
            latitude: position.latitude,
            offset: (position.longitude - grid.meridian()).wrapped(),
        }
    }

    pub fn with(grid: &Grid, coordinates: Coordinates) -> Result<Self> {
        let EastNorth { east, north } = coordinates.east_north(grid);
        Ok(Self::of(grid, grid.inverse(east, north)?))
    }

    pub fn position(self, grid: &Grid) -> Position {
        Position::new(self.latitude, (grid.meridian() + self.offset).wrapped())
    }

    /// With its latitude and longitude to so many places of a second.
    pub fn rounded(self, grid: &Grid, places: u8) -> Self {
        let longitude = rounded_angle(grid.meridian() + self.offset, places);
        Self { latitude: rounded_angle(self.latitude, places), offset: longitude - grid.meridian() }
    }
}

impl Coordinates {
    /// Those of an easting and a northing.
    pub fn written(grid: &Grid, point: EastNorth) -> Self {
        let sense = grid.axes().sense;
        Self { easting: point.east * sense, northing: point.north * sense }
    }

    pub fn at(grid: &Grid, place: Place) -> Result<Self> {
        Ok(Self::written(grid, grid.point(place.latitude, place.offset)?))
    }

    pub fn false_origin(grid: &Grid) -> Self {
        Self::written(grid, grid.false_origin())
    }

    /// The easting and northing that these stand for.
    pub fn east_north(self, grid: &Grid) -> EastNorth {
        let sense = grid.axes().sense;
        EastNorth { east: self.easting * sense, north: self.northing * sense }
    }

    pub fn rounded(self, places: u8) -> Self {
        Self { easting: rounded(self.easting, places), northing: rounded(self.northing, places) }
    }

    /// How far these are from `origin` along each axis.
    pub fn less(self, origin: Self) -> EastNorth {
        EastNorth { east: self.easting - origin.easting, north: self.northing - origin.northing }
    }
}

impl Station {
    pub fn at(grid: &Grid, place: Place) -> Result<Self> {
        let exact = grid.with_false_origin(grid.offsets(place.latitude, place.offset)?);
        Ok(Self { place, coordinates: Coordinates::written(grid, exact.east_north()), exact })
    }

    pub fn with(grid: &Grid, coordinates: Coordinates) -> Result<Self> {
        let EastNorth { east: easting, north: northing } = coordinates.east_north(grid);
        let (position, exact) = grid.locate(easting, northing)?;
        Ok(Self { place: Place::of(grid, position), coordinates, exact })
    }
}

impl Sight {
    pub fn along(grid: &Grid, line: &Line) -> Self {
        let written = |point: GridPoint| Coordinates::written(grid, point.east_north());
        Self { from: written(line.from), to: written(line.to), latitude: line.geodesic.to.latitude }
    }
}
