//! The footpoint of a point, which is where the central meridian has its northing.

use super::equator_northing;
use crate::error::Result;
use crate::geodesy::EastNorth;
use crate::grid::Grid;
use crate::numeric::{Interval, Real};
use crate::table::task::{Coordinates, Place, Station};
use crate::table::trial_point::{Ground, example_offset};
use crate::table::{Axis, Printed, sphere};

/// The latitude at which the central meridian has this true northing.
pub(super) fn latitude(grid: &Grid, northing: f64) -> f64 {
    let equator = grid.false_origin().north
        - grid.central_scale() * grid.ellipsoid.meridian_arc(grid.origin_latitude());
    grid.ellipsoid.footpoint_latitude((northing - equator) / grid.central_scale())
}

/// The latitudes of the grid's area and of its footpoints, which lie nearer the pole.
pub(super) fn latitudes(grid: &Grid) -> Interval {
    let [south, north] = grid.area.latitudes.ends();
    let farthest = |edge: f64| {
        let image = grid.image_near(edge, grid.area.reach());
        image.map_or(edge, |image| latitude(grid, grid.false_origin().north + image.north))
    };
    Interval::new(south.min(farthest(south)), north.max(farthest(north)))
}

/// A row at every minute of those.
pub(super) fn by_minutes(grid: &Grid) -> Vec<Axis> {
    let range = latitudes(grid);
    sphere::by_minutes(grid)
        .into_iter()
        .map(|axis| Axis { range, ..axis }.short_of_the_poles())
        .collect()
}

/// The place that has this `footpoint`, and on the sphere would lie `offset` from the meridian.
pub(super) fn place(grid: &Grid, footpoint: f64, offset: f64) -> Result<Place> {
    let k0 = grid.central_scale();
    let radius = k0 * grid.ellipsoid.radii(footpoint).1;
    let east = radius * (footpoint.sin_cos_degrees().1 * offset.radians().tan()).asinh();
    let northing = equator_northing(grid).to_f64() + k0 * grid.ellipsoid.meridian_arc(footpoint);
    let point = Coordinates::written(
        grid,
        EastNorth { east: grid.false_origin().east + east, north: northing },
    );
    Place::with(grid, point)
}

/// The points across the grid's area whose footpoints are in a table of latitudes. If `with_own`,
/// their own latitudes are in it too.
pub(super) fn ground<'a>(table: &'a Printed, with_own: bool) -> Ground<'a> {
    let grid = table.grid();
    let [first, last] = table.range().ends();
    let is_in_table = move |place: Place| {
        let foot = Station::at(grid, place).map(|station| latitude(grid, station.exact.northing));
        foot.is_ok_and(|foot| table.covers(foot)) && (!with_own || table.covers(place.latitude))
    };
    // In a short table a point must stay near the meridian, or it and its footpoint would not both fit.
    let near_enough = move |place: &dyn Fn(f64) -> Result<Place>, offset: f64| {
        let mut tries = (0..12).map(|halvings| place(offset / 2_f64.powi(halvings)));
        tries
            .find(|place| place.as_ref().is_ok_and(|&place| is_in_table(place)))
            .unwrap_or_else(|| place(0.0))
    };
    let example = near_enough(
        &|offset| Ok(Place { latitude: table.example_latitude(), offset }.rounded(grid, 0)),
        example_offset(grid),
    );
    Ground::new(grid, example, move |north, east| {
        let foot = Interval::new(first, last).at(north);
        let offset = grid.area.offsets.at(east);
        if !with_own {
            return place(grid, foot, offset);
        }
        // Near the equatorward end it is the point itself that is put at the row.
        let own = Place { latitude: foot, offset };
        if is_in_table(own) {
            Ok(own)
        } else {
            near_enough(&|offset| place(grid, foot, offset), offset)
        }
    })
}
