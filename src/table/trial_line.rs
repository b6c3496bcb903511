//! The lines on which a table of direction corrections is tried.

use std::sync::Arc;

use super::pencil::Pencil;
use super::task::{Coordinates, Place, Recipe, Sight, Station, Task};
use super::trial_point;
use super::usage::{Gauge, Quantity, Use};
use super::worst_case::Shares;
use crate::document::digits;
use crate::error::Result;
use crate::geodesy::EastNorth;
use crate::grid::{Grid, Line};
use crate::numeric::{Interval, Real};

/// Metres: the longest line in the search for the worst error, and the longest in an example.
const LONGEST: f64 = 50_000.0;
const EXAMPLE: f64 = 18_000.0;
/// Metres: a line is at least so long, or its direction would be lost in rounding.
const SHORTEST: f64 = 100.0;

/// The metres across the narrower way of the grid's area of use, at `latitude`.
pub(super) fn room(grid: &Grid, latitude: f64) -> f64 {
    let used = grid.area.used;
    let tall = used.latitudes.length().radians() * grid.ellipsoid.radii(latitude).0;
    let wide = used.offsets.length().radians() * grid.ellipsoid.parallel_radius(latitude);
    tall.min(wide) * grid.metres_per_unit()
}

/// A line for the example, with its ends on round figures. It runs from `start` north by west, or
/// the other way if only that keeps it within `latitudes`.
pub(super) fn example(grid: &Grid, start: Place, latitudes: Interval) -> Result<Line> {
    let unit = &grid.definition.unit;
    let length =
        (room(grid, start.latitude) / 6.0).clamp(SHORTEST, EXAMPLE) / grid.metres_per_unit();
    let tens = unit.choose([10.0, 10.0, 1.0]);
    let round = |value: f64| (value / tens).round() * tens;
    let start = Station::at(grid, start)?.exact;
    let east = round(start.easting);
    let north = round(start.northing);
    let line = |side: f64| {
        Line::on_grid(
            grid,
            EastNorth { east, north },
            EastNorth {
                east: east - side * round(0.47 * length),
                north: north + side * round(0.88 * length),
            },
        )
    };
    let northward = line(1.0)?;
    if latitudes.contains(northward.geodesic.to.latitude) { Ok(northward) } else { line(-1.0) }
}

/// The line of a case, which lies within `latitudes` and the grid's longitudes. One that would
/// leave them is aimed at another point within.
fn case(grid: &Grid, latitudes: Interval, [north, east, turn, length]: Shares) -> Result<Line> {
    let offsets = trial_point::offsets(grid);
    let place = |north, east| Place { latitude: latitudes.at(north), offset: offsets.at(east) };
    let start = place(north, east);
    let from = start.position(grid);
    let metres = grid.metres_per_unit();
    let wanted = Interval::new(0.2, 1.0).at(length) * LONGEST / metres;
    let geodesic = grid.geodesics().direct(from, 360.0 * turn, wanted);
    let offset = start.offset + (geodesic.to.longitude - from.longitude).wrapped();
    if latitudes.contains(geodesic.to.latitude) && offsets.contains(offset) {
        return Line::along(grid, from, geodesic);
    }
    let aimed = |aim_north: f64, aim_east: f64| {
        let towards = |share: f64| {
            let end = place(
                Interval::new(north, aim_north).at(share),
                Interval::new(east, aim_east).at(share),
            );
            grid.geodesics().inverse(from, end.position(grid))
        };
        // It starts within a quarter turn, or the shortest way might lead over the edge of the map.
        let quarter_turn = 90.0 / ((aim_east - east).abs() * offsets.length());
        let mut share = quarter_turn.min(1.0);
        let mut line = towards(share);
        // The way there is curved, so the share of it that has the right length is found in steps.
        for _ in 0..4 {
            let shorter = share * wanted / line.length.max(1e-9);
            if shorter >= share {
                break;
            }
            share = shorter;
            line = towards(share);
        }
        line
    };
    let geodesic = Some(aimed(turn, length)).filter(|line| line.length * metres > SHORTEST);
    let farther = |share: f64| if share < 0.5 { 1.0 } else { 0.0 };
    Line::along(grid, from, geodesic.unwrap_or_else(|| aimed(farther(north), farther(east))))
}

/// The use that finds t − T by `steps`, with its example on `line` and its trial on lines within
/// `latitudes`.
pub(super) fn working<'a>(
    grid: &'a Grid,
    line: Result<Line>,
    latitudes: Interval,
    steps: impl Fn(&mut Pencil, &Sight) -> Result<f64> + Send + Sync + 'a,
) -> Use<'a> {
    let steps = Arc::new(steps);
    let recipe = Recipe::Direction(steps.clone());
    let work = move |pencil: &mut Pencil, shares: Option<Shares>| {
        let line = shares.map_or(line.clone(), |shares| case(grid, latitudes, shares))?;
        let sight = Sight::along(grid, &line);
        let mut exact = line.direction_correction();
        if pencil.writes() {
            for (end, Coordinates { easting, northing }) in [("1", sight.from), ("2", sight.to)] {
                pencil.copied(&format!("easting{end}"), easting, 0);
                pencil.copied(&format!("northing{end}"), northing, 0);
            }
            pencil.signed("exact_back", line.back_direction_correction(), 3);
            exact = pencil.signed("exact_forward", exact, 3);
        }
        Ok([steps(pencil, &sight)? - exact])
    };
    // Rounded down, so that what is said of the lines was tried.
    let thousands = LONGEST / grid.metres_per_unit() / 1e3;
    Use {
        gauges: vec![Gauge {
            key: "error",
            quantity: Quantity::Direction,
            task: Some(Task::Direction),
        }],
        recipes: vec![recipe],
        ..Use::new([("error", Quantity::Direction)], work)
            .with("longest", digits::number(thousands.floor(), 0))
    }
}
