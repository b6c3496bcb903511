//! The points at which the recipes for a position, a scale or a convergence are tried.

use std::sync::Arc;

use super::Printed;
use super::pencil::Pencil;
use super::task::{Coordinates, Place, Recipe, Station};
use super::usage::{Gauge, Quantity, Use};
use super::worst_case::Shares;
use crate::document::digits;
use crate::error::{Result, refuse};
use crate::grid::Grid;
use crate::numeric::{Interval, Real};

/// The places of the seconds of a given position, and of a position that is found.
const GIVEN_SECONDS: u8 = 3;
pub(super) const FOUND_SECONDS: u8 = 5;
/// Degrees that a point keeps from the edge of a map, where it would have two images.
const FROM_EDGE: f64 = 1e-3;
/// Degrees from the central meridian within which an example stays, if the area lets it.
const NEAR_MERIDIAN: f64 = 40.0;

/// What a use starts from.
#[derive(Debug, Clone, Copy)]
pub(super) enum Given {
    Position,
    /// With so many places, if they are in metres.
    Coordinates(u8),
}

/// Where a use is tried.
#[derive(Clone)]
pub(super) struct Ground<'a> {
    grid: &'a Grid,
    places: Arc<dyn Fn(f64, f64) -> Result<Place> + Send + Sync + 'a>,
    example: Result<Place>,
}

/// A recipe with the template's variables for its result and its error.
pub(super) struct Job<'a> {
    recipe: Recipe<'a>,
    result: &'static str,
    error: &'static str,
}

/// The longitudes of the grid's area, short of the edge of its map.
pub(super) fn offsets(grid: &Grid) -> Interval {
    let [west, east] = grid.area.offsets.ends();
    let edge = if grid.is_cut_between(grid.meridian() - 179.0, grid.meridian() + 179.0) {
        180.0 - FROM_EDGE
    } else {
        360.0
    };
    Interval::new(west.max(-edge), east.min(edge))
}

/// A round longitude for an example, from the central meridian: in the area, and well off its middle.
pub(super) fn example_offset(grid: &Grid) -> f64 {
    let used = grid.area.used.offsets;
    let near = used.overlap(Interval::symmetric(NEAR_MERIDIAN)).unwrap_or(used);
    // In an area that lies mostly to the west, four fifths of the way across may be the meridian.
    let [eastern, western] = [0.8085, 0.1915].map(|share| near.at(share));
    let offset = if western.abs() > 2.0 * eastern.abs() { western } else { eastern };
    Place { latitude: 0.0, offset }.rounded(grid, 0).offset
}

/// A round place in the grid's area of use, for an example.
pub(super) fn example_place(grid: &Grid) -> Place {
    let latitude = grid.area.used.latitudes.at(0.6171);
    Place { latitude, offset: example_offset(grid) }.rounded(grid, 0)
}

impl<'a> Ground<'a> {
    /// `places` gives one for any two shares.
    pub fn new(
        grid: &'a Grid,
        example: Result<Place>,
        places: impl Fn(f64, f64) -> Result<Place> + Send + Sync + 'a,
    ) -> Self {
        Self { grid, places: Arc::new(places), example }
    }

    fn between(grid: &'a Grid, latitudes: Interval, example: Place) -> Self {
        let offsets = offsets(grid);
        Self::new(grid, Ok(example), move |north, east| {
            Ok(Place { latitude: latitudes.at(north), offset: offsets.at(east) })
        })
    }

    /// The latitudes of a table, across the grid's area.
    pub fn of_rows(table: &Printed<'a>) -> Self {
        let example =
            Place { latitude: table.example_latitude(), offset: example_offset(table.grid()) };
        Self::between(table.grid(), table.range(), example)
    }

    pub fn of_area(grid: &'a Grid) -> Self {
        Self::between(grid, grid.area.latitudes, example_place(grid))
    }

    /// The use that does `jobs` at each point.
    pub fn working(&self, given: Given, jobs: impl Into<Vec<Job<'a>>>) -> Use<'a> {
        let ground = self.clone();
        let jobs = jobs.into();
        let gauge = |job: &Job| {
            let quantity = match job.recipe {
                Recipe::ToGrid(_) | Recipe::Back(_) => Quantity::Length,
                Recipe::Scale(_) | Recipe::Elevation(_) => Quantity::Factor,
                Recipe::Convergence(_) | Recipe::Direction(_) => Quantity::Direction,
            };
            Gauge { key: job.error, quantity, task: Some(job.recipe.task()) }
        };
        Use {
            section: "",
            constants: Vec::new(),
            gauges: jobs.iter().map(gauge).collect(),
            recipes: jobs.iter().map(|job| job.recipe.clone()).collect(),
            work: Box::new(move |pencil, shares, errors| {
                let station = ground.station(pencil, given, shares)?;
                for (error, job) in errors.iter_mut().zip(&jobs) {
                    *error = job.error_at(ground.grid, pencil, &station)?;
                }
                Ok(())
            }),
        }
    }

    /// Writes what is given of a case, and gives the station that has just those digits.
    fn station(
        &self,
        pencil: &mut Pencil,
        given: Given,
        shares: Option<Shares>,
    ) -> Result<Station> {
        let grid = self.grid;
        let place =
            shares.map_or(self.example.clone(), |[north, east, ..]| (self.places)(north, east))?;
        let Given::Coordinates(places) = given else {
            let place = place.rounded(grid, GIVEN_SECONDS);
            note_place(grid, pencil, "", place, GIVEN_SECONDS);
            return Station::at(grid, place);
        };
        let places = grid.definition.unit.places(places);
        let coordinates = Coordinates::at(grid, place)?.rounded(places);
        pencil.copied("easting", coordinates.easting, places);
        pencil.copied("northing", coordinates.northing, places);
        Station::with(grid, coordinates)
    }
}

/// Writes a place as `latitude`, `longitude` and `offset`, each after `prefix`.
pub(super) fn note_place(grid: &Grid, pencil: &mut Pencil, prefix: &str, place: Place, places: u8) {
    if pencil.writes() {
        let position = place.position(grid);
        pencil
            .note(&format!("{prefix}latitude"), || digits::latitude_to(position.latitude, places));
        pencil.note(&format!("{prefix}longitude"), || {
            digits::longitude_to(position.longitude, places)
        });
        pencil.note(&format!("{prefix}offset"), || digits::angle(place.offset, places));
    }
}

/// The length on the ellipsoid between two places that are close together.
pub(super) fn distance(grid: &Grid, from: Place, to: Place) -> f64 {
    let north = (to.latitude - from.latitude).radians() * grid.ellipsoid.radii(to.latitude).0;
    let east =
        (to.offset - from.offset).wrapped().radians() * grid.ellipsoid.parallel_radius(to.latitude);
    north.hypot(east)
}

/// Writes a found place, and gives it as it is written.
pub(super) fn found_place(
    grid: &Grid,
    pencil: &mut Pencil,
    prefix: &str,
    place: Place,
    places: u8,
) -> Place {
    let places = pencil.places(places);
    let place = place.rounded(grid, places);
    note_place(grid, pencil, prefix, place, places);
    place
}

/// Writes found coordinates, and gives them as they are written.
pub(super) fn found_coordinates(
    grid: &Grid,
    pencil: &mut Pencil,
    easting: f64,
    northing: f64,
) -> Coordinates {
    let places = grid.definition.unit.places(3);
    Coordinates {
        easting: pencil.number("easting", easting, places),
        northing: pencil.number("northing", northing, places),
    }
}

/// Writes the exact coordinates, and gives the distance by which `found` misses them.
pub(super) fn miss(
    grid: &Grid,
    pencil: &mut Pencil,
    found: Coordinates,
    exact: Coordinates,
) -> f64 {
    let places = grid.definition.unit.places(4);
    let easting = pencil.exact("exact_easting", exact.easting, places);
    let northing = pencil.exact("exact_northing", exact.northing, places);
    (found.easting - easting).hypot(found.northing - northing)
}

impl<'a> Job<'a> {
    pub fn to_grid(
        steps: impl Fn(&mut Pencil, &Place) -> Result<Coordinates> + Send + Sync + 'a,
    ) -> Self {
        Self { recipe: Recipe::ToGrid(Arc::new(steps)), result: "", error: "error" }
    }

    pub fn back(
        steps: impl Fn(&mut Pencil, &Coordinates) -> Result<Place> + Send + Sync + 'a,
    ) -> Self {
        Self { recipe: Recipe::Back(Arc::new(steps)), result: "", error: "error" }
    }

    pub fn scale(steps: impl Fn(&mut Pencil, &Station) -> Result<f64> + Send + Sync + 'a) -> Self {
        Self { recipe: Recipe::Scale(Arc::new(steps)), result: "exact_scale", error: "scale_error" }
    }

    pub fn convergence(
        steps: impl Fn(&mut Pencil, &Station) -> Result<f64> + Send + Sync + 'a,
    ) -> Self {
        Self {
            recipe: Recipe::Convergence(Arc::new(steps)),
            result: "exact_convergence",
            error: "convergence_error",
        }
    }

    /// With another variable for its error.
    pub fn stating(self, error: &'static str) -> Self {
        Self { error, ..self }
    }

    /// With another variable for the exact value.
    pub fn beside(self, result: &'static str) -> Self {
        Self { result, ..self }
    }

    fn error_at(&self, grid: &Grid, pencil: &mut Pencil, station: &Station) -> Result<f64> {
        Ok(match &self.recipe {
            Recipe::ToGrid(steps) => {
                let found = steps(pencil, &station.place)?;
                miss(grid, pencil, found, station.coordinates)
            }
            Recipe::Back(steps) => {
                let found = steps(pencil, &station.coordinates)?;
                let exact = match pencil.writes() {
                    true => found_place(grid, pencil, "exact_", station.place, FOUND_SECONDS + 1),
                    false => station.place,
                };
                distance(grid, found, exact)
            }
            // In proportion, which matters on a Mercator far from the equator.
            Recipe::Scale(steps) => {
                steps(pencil, station)? / pencil.exact(self.result, station.exact.scale, 9) - 1.0
            }
            Recipe::Convergence(steps) => {
                let exact = pencil.exact_angle(self.result, station.exact.convergence, 4);
                (steps(pencil, station)? - exact).wrapped() * 3600.0
            }
            Recipe::Elevation(_) | Recipe::Direction(_) => {
                refuse!("a height or a line is no job for a point")
            }
        })
    }
}
