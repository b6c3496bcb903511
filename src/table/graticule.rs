//! Where round parallels and meridians cross, for plotting a sheet.

use super::axis::step_for;
use super::lookup::not_in_table;
use super::task::{Coordinates, Place};
use super::trial_point::{example_place, found_coordinates, miss, note_place};
use super::usage::{Quantity, Use};
use super::{Argument, Axis, Column, Kind, Printed};
use crate::document::digits;
use crate::error::Result;
use crate::grid::{Grid, Scope};
use crate::numeric::{Interval, Real, Wide};

pub(super) const TABLE: Kind = Kind {
    name: "graticule",
    template: "graticule",
    scope: Scope::ALL,
    axes,
    columns,
    row,
    uses,
    can_be_fitted: false,
};

/// Steps in degrees. Those under half a degree are for an area of less than a degree.
fn steps(coarse: &[f64], Interval { from, to }: Interval) -> Vec<f64> {
    let fine: &[f64] = if to - from < 1.0 { &[1.0 / 6.0, 1.0 / 12.0] } else { &[] };
    [coarse, &[10.0, 5.0, 2.0, 1.0, 0.5], fine].concat()
}

fn axes(grid: &Grid) -> Vec<Axis> {
    let step = step_for(grid.area.latitudes, 4.0, &steps(&[20.0], grid.area.latitudes));
    let longitudes = Axis::longitudes(grid, 4.0, &steps(&[30.0], grid.area.offsets));
    vec![Axis::latitudes(grid, step).short_of_the_poles(), longitudes]
}

fn columns(grid: &Grid) -> Vec<Column> {
    let [easting, northing] = grid.axes().keys.map(|key| Column::length(key, grid));
    vec![easting, northing, Column::new("scale", 8), Column::sexagesimal("convergence_seconds", 2)]
}

fn row(grid: &Grid, at: &[Wide]) -> Result<Vec<Wide>> {
    let definition = &grid.definition;
    let point = grid.exact_offsets(at[0], (at[1] - definition.meridian).wrapped())?;
    Ok(vec![
        (definition.false_easting + point.east) * grid.axes().sense,
        (definition.false_northing + point.north) * grid.axes().sense,
        point.scale,
        point.convergence * 3600.0,
    ])
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let arguments = &table.plan.arguments;
    let across = arguments.iter().take_while(|row| row[0] == arguments[0][0]).count();
    let place = |row: &Vec<Argument>| Place {
        latitude: row[0].to_f64(),
        offset: row[1].to_f64() - grid.meridian(),
    };
    let places: Vec<Place> = arguments.iter().map(place).collect();
    // Each mesh by the row of its south-western corner. One that the edge of the map cuts is none.
    let is_mesh = |&corner: &usize| {
        corner % across + 1 < across
            && !grid
                .is_cut_between(arguments[corner][1].to_f64(), arguments[corner + 1][1].to_f64())
    };
    let meshes: Vec<usize> = (0..arguments.len() - across).filter(is_mesh).collect();
    let wanted = example_place(grid);
    let remoteness = |&corner: &usize| {
        let near = places[corner];
        let far = places[corner + across + 1];
        (near.latitude.midpoint(far.latitude) - wanted.latitude)
            .hypot(near.offset.midpoint(far.offset) - wanted.offset)
    };
    let example = meshes.iter().copied().min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));

    // A point is plotted in proportion between the four corners of its mesh.
    Ok(vec![Use::new([("error", Quantity::Length)], move |pencil, shares| {
        let picked = |share: f64| {
            meshes.get((share * meshes.len() as f64) as usize).or(meshes.last()).copied()
        };
        let (corner, north, east) = shares
            .map_or((example, 0.5, 0.5), |[north, east, mesh, _]| (picked(mesh), north, east));
        let corner = corner.ok_or_else(not_in_table)?;
        let blend = |value: &dyn Fn(usize) -> Result<f64>| -> Result<f64> {
            let side = |row: usize| -> Result<f64> {
                Ok(Interval::new(value(row)?, value(row + 1)?).at(east))
            };
            Ok(Interval::new(side(corner)?, side(corner + across)?).at(north))
        };
        let at = Place {
            latitude: blend(&|row| Ok(places[row].latitude))?,
            offset: blend(&|row| Ok(places[row].offset))?.wrapped(),
        };
        note_place(grid, pencil, "", at, 0);
        pencil.note("latitude", || digits::latitude(at.latitude));
        pencil.note("longitude", || digits::longitude(grid.meridian() + at.offset));
        let [easting, northing] = grid.axes().keys.map(|key| blend(&|row| table.value(row, key)));
        let found = found_coordinates(grid, pencil, easting?, northing?);
        Ok([miss(grid, pencil, found, Coordinates::at(grid, at)?)])
    })])
}
