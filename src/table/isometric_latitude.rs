//! q, in degrees, as in Table 1 of Notes 37.

use super::pencil::{Pencil, rounded, rounded_angle};
use super::usage::{Quantity, Use};
use super::{Axis, Column, Kind, Printed};
use crate::document::digits;
use crate::error::Result;
use crate::grid::{Grid, Scope};
use crate::numeric::{Interval, Real};

pub(super) const TABLE: Kind = Kind {
    name: "isometric-latitude",
    template: "isometric-latitude",
    scope: Scope::ALL,
    axes,
    columns: |_| Column::new("q", 10).with_two_differences(3),
    row: |grid, at| Ok(vec![grid.exact_ellipsoid().isometric_latitude(at[0]).degrees()]),
    uses,
    can_be_fitted: true,
};

/// Degrees from the equator at which the rows end unless more are asked for. Nearer the pole q
/// grows too fast for any interpolation.
const HIGHEST: f64 = 85.0;

fn axes(grid: &Grid) -> Vec<Axis> {
    let axis = Axis::many_latitudes(grid).short_of_the_poles();
    vec![Axis {
        range: axis.range.overlap(Interval::symmetric(HIGHEST)).unwrap_or(axis.range),
        ..axis
    }]
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let ellipsoid = &table.grid().ellipsoid;
    // A second of q is as long on the ground as a second of longitude.
    let nearest_equator = 0.0_f64.clamp(table.range().from, table.range().to);
    let arm = ellipsoid.parallel_radius(nearest_equator) * table.grid().metres_per_unit();
    Ok(vec![Use::new([("error", Quantity::Arc(arm))], move |pencil, shares| {
        let latitude =
            shares.map_or_else(|| table.example_latitude(), |[north, ..]| table.argument_at(north));
        let latitude = rounded_angle(latitude, 3);
        pencil.note("latitude", || digits::latitude(latitude));
        let q = table.interpolate(pencil, "q", latitude)?;
        if pencil.writes() {
            note_steps(table, pencil, latitude, q)?;
        }
        let exact = pencil.exact("exact_q", ellipsoid.isometric_latitude(latitude).degrees(), 10);
        Ok([(q - exact) * 3600.0])
    })])
}

/// Writes the `result`, the second difference as `bend`, its `correction`, and as `q` the value
/// before that correction.
fn note_steps(table: &Printed, pencil: &mut Pencil, latitude: f64, result: f64) -> Result<()> {
    let (row, share) = table.row_before(latitude)?;
    let places = table.plan.columns[0].places;
    let has_bend = table.plan.columns.iter().any(|column| column.key == "q_d2");
    let bend = if has_bend { table.value(row, "q_d2")? } else { 0.0 };
    let correction = rounded(-share * (1.0 - share) / 2.0 * bend, places);
    pencil.note("bend", || digits::signed(bend, places));
    pencil.note("correction", || digits::signed(correction, places));
    pencil.copied("q", result - correction, places);
    pencil.copied("result", result, places);
    Ok(())
}
