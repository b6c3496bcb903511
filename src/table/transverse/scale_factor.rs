//! Table II of 1964: m = k₀(1 + Ay²), with A = 1/(2k₀²MN) at the footpoint latitude of x.

use super::{curvature_term, equator_northing, footpoint};
use crate::error::Result;
use crate::grid::{Grid, Scope};
use crate::numeric::{Interval, Real, Wide};
use crate::table::task::{Coordinates, Place, Station};
use crate::table::trial_point::{Given, Ground, Job, example_place};
use crate::table::usage::Use;
use crate::table::{Axis, Column, Kind, Printed};

pub(in crate::table) const TABLE: Kind = Kind {
    name: "scale-factor",
    template: "scale-factor",
    scope: Scope::TRANSVERSE,
    axes,
    columns: |grid| vec![Column::new("A", 1).times_ten_to(17).per_length(grid, 2)],
    row,
    uses,
    can_be_fitted: true,
};

/// The paper's example.
const PAPER: Coordinates = Coordinates { easting: 391_750.0, northing: 5_050_000.0 };

fn axes(grid: &Grid) -> Vec<Axis> {
    let equator = equator_northing(grid).to_f64();
    let sense = grid.axes().sense;
    let thousands = |latitudes: Interval| {
        let [from, to] = latitudes.ends().map(|latitude| {
            (equator + grid.central_scale() * grid.ellipsoid.meridian_arc(latitude)) * sense / 1e3
        });
        Interval::new(from.min(to), from.max(to))
    };
    let step = grid.definition.unit.choose([100.0, 100.0, 5.0]);
    vec![Axis::lengths(
        grid.axes().keys[1],
        thousands(footpoint::latitudes(grid)),
        step,
        thousands(Interval::symmetric(90.0)),
    )]
}

fn row(grid: &Grid, at: &[Wide]) -> Result<Vec<Wide>> {
    let arc = (at[0] * 1e3 * grid.axes().sense - equator_northing(grid))
        / grid.definition.parameters.scale;
    Ok(vec![curvature_term(grid, grid.exact_ellipsoid().footpoint_latitude(arc))])
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    // The point at a northing of so many thousands, about so many degrees from the meridian.
    let place = move |thousands: f64, offset: f64| {
        footpoint::place(
            grid,
            footpoint::latitude(grid, thousands * 1e3 * grid.axes().sense),
            offset,
        )
    };
    let from_paper = grid.is_1964_system() && table.covers(PAPER.northing / 1e3);
    let in_area = Station::at(grid, example_place(grid))?;
    let example = match from_paper {
        true => Place::with(grid, PAPER),
        false if table.covers(in_area.coordinates.northing / 1e3) => Ok(in_area.place),
        false => place(table.example_argument(), in_area.place.offset),
    };
    let ground = Ground::new(grid, example, move |north, east| {
        place(table.argument_at(north), grid.area.offsets.at(east))
    });
    // The paper's working has a place less than the table can bear.
    let unit = &grid.definition.unit;
    let more = u8::from(!grid.is_1964_system());
    let scale = Job::scale(move |pencil, station| {
        let Coordinates { easting, northing } = station.coordinates;
        let a = table.interpolate(pencil, "A", northing / 1e3)?;
        let y =
            pencil.signed("y", easting - Coordinates::false_origin(grid).easting, unit.places(0));
        let y = pencil.signed("y_small", y / 1e5, unit.places(4 + more));
        let square = pencil.number("y_squared", y * y, unit.places(unit.places(4 + more)));
        let excess = pencil.number("excess", a * square * 1e-7, 7 + more);
        Ok(pencil.number("scale", grid.central_scale() * (1.0 + excess), 7 + more))
    });
    Ok(vec![
        ground
            .working(Given::Coordinates(0), [scale.stating("error")])
            .with("from_paper", from_paper),
    ])
}
