//! What a neglected geoid height does to a reduced distance: Manual 2, Table 3-1.
//!
//! A distance S that is reduced only to the geoid, at N above the ellipsoid, is too long by
//! SN/(R + N).

use super::elevation_factor::middle_latitude;
use super::usage::{Quantity, Use};
use super::{Axis, Column, Kind, Printed};
use crate::document::digits;
use crate::error::Result;
use crate::grid::{Grid, Scope};
use crate::numeric::{Interval, Wide};

pub(super) const TABLE: Kind = Kind {
    name: "geoid-effect",
    template: "geoid-effect",
    scope: Scope::ALL,
    axes: |grid| {
        let step = grid.definition.unit.choose([8.0, 8.0, 0.5]);
        vec![Axis::lengths(
            "distance",
            Interval::new(step, 12.0 * step),
            step,
            Interval::new(0.0, 5_000.0),
        )]
    },
    columns: |_| HEIGHTS.iter().map(|height| Column::new(&format!("N{height}"), 3)).collect(),
    row,
    uses,
    can_be_fitted: false,
};

/// The manual's table is for 6 m.
const HEIGHTS: [u8; 7] = [1, 2, 6, 10, 20, 50, 100];

fn row(grid: &Grid, at: &[Wide]) -> Result<Vec<Wide>> {
    let factor = |height: u8| {
        grid.exact_ellipsoid().elevation_factor(middle_latitude(grid), f64::from(height).into())
    };
    Ok(HEIGHTS.map(|height| at[0] * 1e3 * (-factor(height) + 1.0)).into())
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let middle = grid.area.middle_latitude();
    let excess = Use::new([("error", Quantity::Length)], move |pencil, shares| {
        let (distance, latitude) = shares.map_or_else(
            || (table.example_argument(), middle),
            |[out, north, ..]| (table.argument_at(out), grid.area.latitudes.at(north)),
        );
        pencil.note("distance", || digits::brief(distance, 3));
        let exact = distance * 1e3 * (1.0 - grid.ellipsoid.elevation_factor(latitude, 20.0));
        Ok([table.interpolate(pencil, "N20", distance)? - pencil.exact("exact", exact, 4)])
    });
    Ok(vec![excess.with("middle", digits::latitude(middle))])
}
