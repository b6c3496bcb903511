//! The scale and the direction correction of an oblique Mercator, by v, the distance on the grid
//! from the centre line.

use super::contact::{distances, scaled_radius};
use super::oblique::{CentreLine, LineOffsets, OBLIQUE};
use crate::error::Result;
use crate::grid::Grid;
use crate::numeric::{Real, Wide};
use crate::table::task::{Coordinates, Place};
use crate::table::trial_point::{Given, Ground, Job, example_place};
use crate::table::usage::Use;
use crate::table::{Column, Kind, Printed, trial_line};

/// m = k₀ cosh(v/k₀R), which is exact for the step from the sphere to the plane.
pub(in crate::table) const SCALE_FACTOR: Kind = Kind {
    name: "scale-factor",
    template: "oblique-scale-factor",
    scope: OBLIQUE,
    axes: |grid| distances(grid.farthest_from_line(), 45.0),
    columns: |_| vec![Column::new("scale", 8)],
    row: |grid, at| {
        Ok(vec![
            grid.definition.parameters.scale * (at[0] * 1e3 / scaled_radius(grid)).sinh_cosh().1,
        ])
    },
    uses: scale,
    can_be_fitted: true,
};

/// (t − T)″ = k · (2v₁ + v₂)/3 · (u₁ − u₂). A geodesic's image bends by the gradient of ln m, which
/// is tanh(v/k₀R)/k₀R; k is half of that over v, taken a third of the way along the line.
pub(in crate::table) const DIRECTION_CORRECTION: Kind = Kind {
    name: "direction-correction",
    template: "oblique-direction-correction",
    scope: OBLIQUE,
    axes: |grid| distances(grid.farthest_from_line(), 5.0),
    columns: |grid| vec![Column::new("k", 3).times_ten_to(10).per_length(grid, 2)],
    row: coefficient,
    uses: direction,
    can_be_fitted: true,
};

fn coefficient(grid: &Grid, at: &[Wide]) -> Result<Vec<Wide>> {
    let radius = scaled_radius(grid);
    let across = at[0] * 1e3 / radius;
    let (sinh, cosh) = across.sinh_cosh();
    let share = if across.to_f64() == 0.0 { 1.0.into() } else { sinh / cosh / across };
    Ok(vec![(share / (radius.squared() * 2.0)).seconds()])
}

fn scale<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let line = CentreLine::of(table)?;
    // A point of the area, brought square to the line within the table's distances if it is not.
    let within = move |place: Place| {
        let LineOffsets { along: u, across: v } =
            line.along_and_across(Coordinates::at(grid, place)?);
        let [nearest, farthest] = table.range().ends();
        let v = (v.abs() / 1e3).clamp(nearest, farthest).copysign(v) * 1e3;
        Place::with(grid, line.point(u, v))
    };
    let ground = Ground::new(grid, within(example_place(grid)), move |north, east| {
        within(Place {
            latitude: grid.area.latitudes.at(north),
            offset: grid.area.offsets.at(east),
        })
    });
    let places = grid.definition.unit.places(3);
    let scale = Job::scale(move |pencil, station| {
        let distance =
            pencil.signed("v", line.along_and_across(station.coordinates).across / 1e3, places);
        table.interpolate(pencil, "scale", distance.abs())
    });
    Ok(vec![line.named_in(ground.working(Given::Coordinates(0), [scale.stating("error")]))])
}

fn direction<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let line = CentreLine::of(table)?;
    let unit = &grid.definition.unit;
    let example = trial_line::example(grid, example_place(grid), grid.area.used.latitudes);
    let working = trial_line::working(grid, example, grid.area.latitudes, move |pencil, sight| {
        let LineOffsets { along: u1, across: v1 } = line.along_and_across(sight.from);
        let LineOffsets { along: u2, across: v2 } = line.along_and_across(sight.to);
        let [u1, v1, u2, v2] = [("u1", u1), ("v1", v1), ("u2", u2), ("v2", v2)]
            .map(|(key, value)| pencil.signed(key, value / 1e5, unit.places(5)));
        let across = pencil.signed("across", (2.0 * v1 + v2) / 3.0, unit.places(5));
        let along = pencil.signed("along", u1 - u2, unit.places(5));
        let k = table.interpolate(pencil, "k", across.abs() * 100.0)?;
        Ok(pencil.signed("forward", k * across * along, 2))
    });
    Ok(vec![line.named_in(working)])
}
