//! R/(R + h), with R = √(MN) at the middle of the grid's latitudes.

use std::sync::Arc;

use super::axis::step_for;
use super::pencil::Pencil;
use super::task::{Place, Recipe, Task};
use super::trial_point::{example_place, note_place};
use super::usage::{Quantity, Use};
use super::{Argument, Axis, Column, Kind, Printed};
use crate::document::digits;
use crate::error::Result;
use crate::grid::{Grid, Scope};
use crate::numeric::{Interval, Wide};

pub(super) const TABLE: Kind = Kind {
    name: "elevation-factor",
    template: "elevation-factor",
    scope: Scope::ALL,
    axes,
    columns: |_| vec![Column::new("factor", 8)],
    row: |grid, at| {
        let height = at[0] * grid.definition.units_per_height();
        Ok(vec![grid.exact_ellipsoid().elevation_factor(middle_latitude(grid), height)])
    },
    uses,
    can_be_fitted: true,
};

/// The lowest and the highest row that the table can have.
const LIMITS: Interval = Interval::new(-50_000.0, 500_000.0);

fn axes(grid: &Grid) -> Vec<Axis> {
    let (top, step) =
        grid.definition.height_unit().choose([(10_000.0, 250.0), (4000.0, 100.0), (200.0, 5.0)]);
    let Some(range) = grid.area.heights else {
        return vec![Axis::lengths(
            "height",
            Interval::new(0.0, grid.heights().to.max(top)),
            step,
            LIMITS,
        )];
    };
    let steps = [step, 50.0, 20.0, 10.0, 5.0, 1.0].into_iter().filter(|&finer| finer <= step);
    vec![Axis::lengths("height", range, step_for(range, 10.0, &steps.collect::<Vec<_>>()), LIMITS)]
}

pub(super) fn middle_latitude(grid: &Grid) -> Wide {
    Argument::nearest(grid.area.middle_latitude()).to_wide()
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let middle = grid.area.middle_latitude();
    let factor =
        move |pencil: &mut Pencil, height: &f64| table.interpolate(pencil, "factor", *height);
    let example = example_place(grid);
    let example_height = table.example_within(grid.heights());
    let alone = Use::new([("error", Quantity::Factor)], move |pencil, shares| {
        let (height, latitude) = shares.map_or((example_height, middle), |[up, north, ..]| {
            (table.argument_at(up), grid.area.latitudes.at(north))
        });
        let height = pencil.copied("height", height, 0).clamp(table.range().from, table.range().to);
        let exact = pencil.exact("exact_factor", grid.elevation_factor(latitude, height), 9);
        Ok([factor(pencil, &height)? - exact])
    });
    let mut combined = Use::new([("error", Quantity::Factor)], move |pencil, shares| {
        let (height, place) = shares.map_or((example_height, example), |[up, north, east, _]| {
            let latitude = grid.area.latitudes.at(north).clamp(-89.0, 89.0);
            (table.argument_at(up), Place { latitude, offset: grid.area.offsets.at(east) })
        });
        note_place(grid, pencil, "", place, 0);
        let height = pencil.copied("height", height, 0).clamp(table.range().from, table.range().to);
        let scale = pencil.number("scale", grid.scale(place.latitude, place.offset)?, 8);
        let exact = pencil.exact(
            "exact_combined",
            scale * grid.elevation_factor(place.latitude, height),
            9,
        );
        let product = scale * factor(pencil, &height)?;
        Ok([pencil.number("combined", product, 8) / exact - 1.0])
    });
    combined.gauges[0].task = Some(Task::Elevation);
    combined.recipes.push(Recipe::Elevation(Arc::new(factor)));
    let radius = grid.ellipsoid.mean_radius(middle) / grid.units_per_height;
    // A line's own radius lies between M and N, which differ most near the equator.
    let (meridian, vertical) = grid.ellipsoid.radii(grid.area.unsigned_latitudes().from);
    let thousand = 1e3 * grid.units_per_height;
    let by_azimuth = 1e6 * thousand * (1.0 / meridian - 1.0 / (meridian * vertical).sqrt());
    Ok(vec![
        alone
            .with("by_azimuth", digits::bound(by_azimuth))
            .with("middle", digits::latitude(middle))
            .with("R", digits::number(radius, 0)),
        combined.in_section("combined"),
    ])
}
