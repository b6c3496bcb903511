//! The meridian arc from the equator, and the radii of curvature.
//!
//! These belong to the ellipsoid and are in metres on every grid. A grid in another unit gets the
//! same four again in that unit.

use super::pencil::rounded_angle;
use super::usage::{Quantity, Use};
use super::{Axis, Column, Kind, Printed};
use crate::document::digits;
use crate::error::Result;
use crate::grid::{Grid, Scope};
use crate::numeric::{Real, Wide};

pub(super) const TABLE: Kind = Kind {
    name: "meridian-arc",
    template: "meridian-arc",
    scope: Scope::ALL,
    axes: |grid| vec![Axis::many_latitudes(grid)],
    columns,
    row,
    uses,
    can_be_fitted: true,
};

fn columns(grid: &Grid) -> Vec<Column> {
    let radii = |suffix: &str| {
        ["M", "N", "R"].map(|key| Column::new(&format!("{key}{suffix}"), 3)).to_vec()
    };
    if grid.definition.unit.is_metre() {
        return [Column::new("arc", 3).with_two_differences(4), radii("")].concat();
    }
    [
        vec![Column::new("arc", 3)],
        radii(""),
        Column::length("arc_in_unit", grid).with_two_differences(4),
        radii("_in_unit"),
    ]
    .concat()
}

fn row(grid: &Grid, at: &[Wide]) -> Result<Vec<Wide>> {
    let ellipsoid = grid.exact_ellipsoid();
    let unit = &grid.definition.unit;
    let (m, n) = ellipsoid.radii(at[0]);
    let in_unit = [ellipsoid.meridian_arc(at[0]), m, n, (m * n).sqrt()];
    Ok(if unit.is_metre() {
        in_unit.into()
    } else {
        [in_unit.map(|length| length * unit.metres), in_unit].concat()
    })
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let unit = &grid.definition.unit;
    let key = if unit.is_metre() { "arc" } else { "arc_in_unit" };
    Ok(vec![Use::new([("error", Quantity::Length)], move |pencil, shares| {
        let latitude =
            shares.map_or_else(|| table.example_latitude(), |[north, ..]| table.argument_at(north));
        let latitude = rounded_angle(latitude, 3);
        pencil.note("latitude", || digits::latitude(latitude));
        let exact =
            pencil.exact("exact_arc", grid.ellipsoid.meridian_arc(latitude), unit.places(4));
        Ok([table.interpolate(pencil, key, latitude)? - exact])
    })])
}
