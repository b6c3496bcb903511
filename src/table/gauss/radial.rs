//! The scale and the direction correction of a double stereographic, by d, the distance on the
//! grid from the origin.

use super::contact::{distances, scaled_radius};
use super::stereographic::STEREOGRAPHIC;
use crate::error::Result;
use crate::geodesy::EastNorth;
use crate::grid::Grid;
use crate::numeric::{Real, Wide};
use crate::table::task::{Coordinates, Place};
use crate::table::trial_point::{Given, Ground, Job, example_place};
use crate::table::usage::Use;
use crate::table::{Column, Kind, Printed, trial_line};

/// m = k₀ + d²/(4k₀R²): Manual 2 (4-14), exact for the step from the sphere to the plane.
pub(in crate::table) const SCALE_FACTOR: Kind = Kind {
    name: "scale-factor",
    template: "stereographic-scale-factor",
    scope: STEREOGRAPHIC,
    axes: |grid| distances(grid.farthest_from_origin(), 45.0),
    columns: |_| vec![Column::new("scale", 8)],
    row: |grid, at| {
        Ok(vec![
            grid.definition.parameters.scale * (share_of_diameter(grid, at[0]).squared() + 1.0),
        ])
    },
    uses: scale,
    can_be_fitted: true,
};

/// (t − T)″ = k(X₂Y₁ − X₁Y₂), with k = 10¹⁰ρ″/((2k₀R)² + d²). It is Report 46 (117) for a small
/// angle, with the d of the line's middle in place of √(X₁X₂ + Y₁Y₂).
pub(in crate::table) const DIRECTION_CORRECTION: Kind = Kind {
    name: "direction-correction",
    template: "stereographic-direction-correction",
    scope: STEREOGRAPHIC,
    axes: |grid| distances(grid.farthest_from_origin(), 5.0),
    columns: |grid| vec![Column::new("k", 3).times_ten_to(10).per_length(grid, 2)],
    row: |grid, at| {
        let square = (scaled_radius(grid) * 2.0).squared() + (at[0] * 1e3).squared();
        Ok(vec![(Wide::from(1.0) / square).seconds()])
    },
    uses: direction,
    can_be_fitted: true,
};

fn share_of_diameter(grid: &Grid, thousands: Wide) -> Wide {
    thousands * 1e3 / (scaled_radius(grid) * 2.0)
}

fn scale<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let origin = Coordinates::false_origin(grid);
    let place = move |thousands: f64, azimuth: f64| {
        let (sin, cos) = azimuth.sin_cos_degrees();
        let point = Coordinates {
            easting: origin.easting + thousands * 1e3 * sin,
            northing: origin.northing + thousands * 1e3 * cos,
        };
        Place::with(grid, point)
    };
    let EastNorth { east: x, north: y } = Coordinates::at(grid, example_place(grid))?.less(origin);
    let example = if table.covers(x.hypot(y) / 1e3) {
        Ok(example_place(grid))
    } else {
        place(table.example_argument(), 52.0)
    };
    let ground =
        Ground::new(grid, example, move |out, turn| place(table.argument_at(out), 360.0 * turn));
    let unit = &grid.definition.unit;
    let scale = Job::scale(move |pencil, station| {
        let EastNorth { east: x, north: y } = station.coordinates.less(origin);
        let x = pencil.signed("X", x, unit.places(0));
        let y = pencil.signed("Y", y, unit.places(0));
        let distance = pencil.number("distance", x.hypot(y) / 1e3, unit.places(3));
        table.interpolate(pencil, "scale", distance)
    });
    Ok(vec![ground.working(Given::Coordinates(0), [scale.stating("error")])])
}

fn direction<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let origin = Coordinates::false_origin(grid);
    let unit = &grid.definition.unit;
    let line = trial_line::example(grid, example_place(grid), grid.area.used.latitudes);
    Ok(vec![trial_line::working(grid, line, grid.area.latitudes, move |pencil, sight| {
        let EastNorth { east: x1, north: y1 } = sight.from.less(origin);
        let EastNorth { east: x2, north: y2 } = sight.to.less(origin);
        let distance = pencil.number("distance", (x1 + x2).hypot(y1 + y2) / 2e3, unit.places(1));
        let k = table.interpolate(pencil, "k", distance)?;
        let [x1, y1, x2, y2] = [("X1", x1), ("Y1", y1), ("X2", x2), ("Y2", y2)]
            .map(|(key, value)| pencil.signed(key, value / 1e5, unit.places(5)));
        let area = pencil.signed("area", x2 * y1 - x1 * y2, unit.places(unit.places(4)));
        Ok(pencil.signed("forward", k * area, 2))
    })])
}
