//! Table IV of 1964: Hirvonen's transformation between neighbouring zones.
//!
//! About the point (x₀, y₀) on the meridian between two zones, with Z = (x₁ − x₀) + i(y₁ − y₀),
//! the exact map to the eastern zone has the Taylor series
//!
//! (x₂ − x₀) + i(y₂ + y₀) = (1 − B + iA)Z + (−D + iC)Z² + (F − iE)Z³ + …

use num_complex::Complex;

use super::half_width;
use crate::document::digits;
use crate::error::Result;
use crate::geodesy::EastNorth;
use crate::geodesy::projection::TransverseMercator;
use crate::grid::{Grid, Scope, Zone, Zones};
use crate::numeric::{Interval, Real, Wide};
use crate::table::pencil::{Pencil, rounded};
use crate::table::task::{Coordinates, Place};
use crate::table::trial_point::{found_coordinates, miss};
use crate::table::usage::{Quantity, Use};
use crate::table::{Axis, Column, Kind, Printed};

pub(in crate::table) const TABLE: Kind = Kind {
    name: "zonal-transformation",
    template: "zonal-transformation",
    scope: Scope::NEIGHBOURS,
    axes: |grid| vec![Axis::latitudes(grid, 0.5).short_of_the_poles()],
    columns,
    row,
    uses,
    can_be_fitted: true,
};

/// The paper's example: x₁ and y₁ in the zone of 78°W, at 45.3°.
const PAPER: EastNorth = EastNorth { east: 159_359.03, north: 5_018_505.68 };

fn columns(grid: &Grid) -> Vec<Column> {
    let second = |key| Column::new(key, 2).times_ten_to(10).per_length(grid, 2);
    let third = |key| Column::new(key, 2).times_ten_to(15).per_length(grid, 3);
    let linear = [
        Column::length("x0", grid),
        Column::length("y0", grid),
        Column::new("A", 8),
        Column::new("B", 8),
    ];
    linear.into_iter().chain([second("C"), second("D"), third("E"), third("F")]).collect()
}

fn row(grid: &Grid, at: &[Wide]) -> Result<Vec<Wide>> {
    let edge = half_width(grid);
    let projection = TransverseMercator::new(grid.exact_ellipsoid(), &grid.definition.parameters);
    let beyond = || grid.no_image(at[0].to_f64(), grid.meridian() + edge.to_f64());
    let (point, [a1, a2, a3]) = projection.expansion(at[0], edge).ok_or_else(beyond)?;
    // The eastern zone sees the point in a mirror, so its coefficients are the conjugates.
    // Matching powers in h(f(w)) = f̄(w) gives those of the map h from zone to zone.
    let over = a1.inv();
    let h1 = a1.conj() * over;
    let h2 = (a2.conj() - h1 * a2) * over * over;
    let h3 = (a3.conj() - h1 * a3 - h2 * a1 * a2 * Wide::from(2.0)) * over * over * over;
    let sense = grid.axes().sense;
    let h2 = h2 * Wide::from(grid.axes().sense);
    Ok(vec![
        (grid.definition.false_northing + point.north) * sense,
        point.east * sense,
        h1.im,
        -h1.re + 1.0,
        h2.im,
        -h2.re,
        -h3.im,
        h3.re,
    ])
}

/// The false easting of the zone that lies a zone's width to the east (1) or west (−1), if the
/// grid's family has one there.
fn neighbours_false_easting(grid: &Grid, side: f64) -> Option<f64> {
    let zones = grid.zones_or_supposed();
    let is_next = |zone: &Zone| (zone.offset - side * zones.width.to_f64()).abs() < 1e-9;
    zones.all(&grid.definition).into_iter().find(is_next).map(|zone| zone.false_easting)
}

fn uses<'a>(table: &'a Printed) -> Result<Vec<Use<'a>>> {
    let grid = table.grid();
    let [west, east] = [-1.0, 1.0].map(|side| neighbours_false_easting(grid, side));
    let is_in_series = !grid.zones_or_supposed().all(&grid.definition).is_empty();
    let next = east.unwrap_or(grid.false_origin().east) * grid.axes().sense;
    let own = Coordinates::false_origin(grid).easting;
    let edge = half_width(grid).to_f64();
    let from_paper = grid.is_1964_system() && table.covers(45.5);
    let places = grid.definition.unit.places(2);
    let working = Use::new([("error", Quantity::Length)], move |pencil, shares| {
        let place = shares.map_or_else(
            || Place { latitude: table.example_latitude(), offset: edge + 0.27 },
            |[north, east, ..]| Place {
                latitude: table.argument_at(north),
                offset: edge + Interval::new(-Zones::OVERLAP, Zones::OVERLAP).at(east),
            },
        );
        let point = Coordinates::at(grid, place)?;
        let given = if from_paper && shares.is_none() {
            PAPER
        } else {
            EastNorth { east: point.easting - own, north: point.northing }
        };
        let given =
            EastNorth { east: rounded(given.east, places), north: rounded(given.north, places) };
        work(table, pencil, given, next)
    });
    Ok(vec![
        working
            .with("lacks_west", is_in_series && west.is_none())
            .with("lacks_east", is_in_series && east.is_none())
            .with("next_false_easting", digits::brief(next, 4))
            .with("next_is_known", east.is_some())
            .with("from_paper", from_paper),
    ])
}

/// `next` is the eastern zone's false easting.
fn work(table: &Printed, pencil: &mut Pencil, given: EastNorth, next: f64) -> Result<[f64; 1]> {
    let EastNorth { east: y1, north: x1 } = given;
    let grid = table.grid();
    let unit = &grid.definition.unit;
    let own = Coordinates::false_origin(grid).easting;
    let length = unit.places(3);
    let guarded = unit.places(4);
    let before = table.row_with("x0", x1)?;
    let after = (before + 1).min(table.cells.len() - 1);
    let is_after_nearer =
        (table.value(after, "x0")? - x1).abs() < (table.value(before, "x0")? - x1).abs();
    let row = if is_after_nearer { after } else { before };
    pencil.note("row", || digits::latitude(table.argument(row)));
    pencil.copied("easting1", own + y1, length);
    let [x0, y0, a, b, c, d, e, f] = table.copy_row(pencil, row)?;
    let x1 = pencil.copied("x1", x1, length);
    let y1 = pencil.copied("y1", y1, length);
    let z = Complex::new(pencil.signed("X", x1 - x0, length), pencil.signed("Y", y1 - y0, length));
    let power = unit.places(unit.places(6));
    let square = z * z / 1e10;
    let cube = z * z * z / 1e15;
    let square =
        Complex::new(pencil.signed("X2", square.re, power), pencil.signed("Y2", square.im, power));
    let cube =
        Complex::new(pencil.signed("X3", cube.re, power), pencil.signed("Y3", cube.im, power));

    // The products carry a guard digit, so that the example adds no error of its own.
    let mut sum = |terms: [(&str, f64); 6]| {
        terms.iter().map(|&(key, term)| pencil.signed(key, term, guarded)).sum::<f64>()
    };
    let north = sum([
        ("AY", -a * z.im),
        ("BX", -b * z.re),
        ("CY", -c * square.im),
        ("DX", -d * square.re),
        ("EY", e * cube.im),
        ("FX", f * cube.re),
    ]);
    let east = sum([
        ("AX", a * z.re),
        ("BY", -b * z.im),
        ("CX", c * square.re),
        ("DY", -d * square.im),
        ("EX", -e * cube.re),
        ("FY", f * cube.im),
    ]);
    let start = pencil.signed("start", z.im - y0, length);
    let y2 = pencil.signed("y2", start + east, length);

    let place = Place::with(grid, Coordinates { easting: own + y1, northing: x1 })?;
    let exact = Coordinates::at(
        grid,
        Place { offset: place.offset - 2.0 * half_width(grid).to_f64(), ..place },
    )?;
    let found = found_coordinates(grid, pencil, next + y2, x1 + north);
    Ok([miss(grid, pencil, found, Coordinates { easting: exact.easting - own + next, ..exact })])
}
