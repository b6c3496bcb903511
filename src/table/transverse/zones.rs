//! Table I of 1964: the width of a zone, and the scale at its edge.

use super::half_width;
use crate::document::digits;
use crate::error::Result;
use crate::grid::{Grid, Scope};
use crate::numeric::{Fixed, Real, Wide};
use crate::table::column::Source;
use crate::table::usage::{Quantity, Use};
use crate::table::{Axis, Column, Kind, Notation, Printed, extent};

pub(in crate::table) const TABLE: Kind = Kind {
    name: "zones",
    template: "zones",
    scope: Scope::TRANSVERSE.zoned(true),
    axes: |grid| vec![Axis::few_latitudes(grid)],
    columns,
    row,
    uses,
    can_be_fitted: false,
};

fn columns(_: &Grid) -> Vec<Column> {
    let ratio = Column {
        notation: Notation::Ratio,
        source: Source::OfPrinted(error_ratio),
        ..Column::new("max_error", 0)
    };
    vec![Column::new("width", 1).times_ten_to(-3), Column::new("max_scale", 5), ratio]
}

fn row(grid: &Grid, at: &[Wide]) -> Result<Vec<Wide>> {
    let edge = grid.exact_offsets(at[0], half_width(grid))?;
    Ok(vec![edge.east * 2.0, edge.scale])
}

/// As in the paper, from the scale as printed and to the nearest hundred. Where k₀ < 1 the worst
/// error may be that on the central meridian.
fn error_ratio(grid: &Grid, printed: &[Fixed]) -> Option<Wide> {
    extent::error_ratio([printed[1].to_wide(), grid.definition.parameters.scale].into_iter())
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let edge = half_width(table.grid()).to_f64();
    let gauges = [("width_error", Quantity::Thousands), ("scale_error", Quantity::Factor)];
    let working = Use::new(gauges, move |pencil, shares| {
        let latitude =
            shares.map_or_else(|| table.example_latitude(), |[north, ..]| table.argument_at(north));
        pencil.note("latitude", || digits::latitude(latitude));
        let exact = grid.offsets(latitude, edge)?;
        Ok([
            table.interpolate(pencil, "width", latitude)?
                - pencil.exact("exact_width", exact.east / 500.0, 2),
            table.interpolate(pencil, "max_scale", latitude)?
                - pencil.exact("exact_scale", exact.scale, 6),
        ])
    });
    // The last zone of a country is often carried well past its edge.
    let [west, east] = grid.area.used.offsets.ends();
    let farthest = east.max(-west);
    let is_wider = farthest > edge + 0.1;
    let greatest = is_wider.then(|| digits::number(grid.scale_range(grid.area.used).to, 5));
    Ok(vec![
        working
            .with("farthest", digits::brief_angle((farthest * 60.0).round() / 60.0))
            .with("greatest_scale", greatest),
    ])
}
