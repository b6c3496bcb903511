//! The lines on which a table of direction corrections is tried.

use super::Printed;
use super::pencil::{Pencil, worst};
use crate::document::{Words, digits};
use crate::error::{Result, refuse};
use crate::geodesy::Position;
use crate::grid::{Grid, Line};
use crate::numeric::{Real, between};

/// Metres: the longest line in the search for the worst error, and the line of the example.
const LONGEST: f64 = 50_000.0;
const EXAMPLE: f64 = 18_000.0;

/// A line's ends as offsets east and north of the false origin.
pub(super) type Ends = [(f64, f64); 2];

/// A line for the example, with its ends on whole tens, from `start` towards the meridian.
pub(super) fn example(grid: &Grid, (latitude, offset): (f64, f64)) -> Result<Line> {
    let start = grid.forward(Position::new(latitude, grid.meridian() + offset))?;
    let length = EXAMPLE / grid.metres_per_unit();
    let round = |value: f64| (value / 10.0).round() * 10.0;
    let (east, north) = (round(start.easting), round(start.northing));
    Line::on_grid(grid, (east, north), (east - round(0.47 * length), north + round(0.88 * length)))
}

/// Works the example on `line`, and finds the worst error on lines that lie within `latitudes`
/// and the grid's longitudes. `recipe` gives t − T at the start, in seconds.
pub(super) fn usage(
    table: &Printed,
    words: &mut Words,
    line: Line,
    latitudes: (f64, f64),
    recipe: impl Fn(&mut Pencil, &Line, Ends) -> Result<f64> + Sync,
) -> Result<()> {
    let grid = table.grid();
    let (east, north) = grid.false_origin();
    let work = |pencil: &mut Pencil, line: &Line| {
        for (end, point) in [("1", line.from), ("2", line.to)] {
            pencil.note(&format!("easting{end}"), || digits::number(point.easting, 0));
            pencil.note(&format!("northing{end}"), || digits::number(point.northing, 0));
        }
        pencil.signed("exact_forward", line.direction_correction(), 3);
        pencil.signed("exact_back", line.back_direction_correction(), 3);
        let ends = [line.from, line.to].map(|point| (point.easting - east, point.northing - north));
        Ok([recipe(pencil, line, ends)? - line.direction_correction()])
    };
    work(&mut Pencil::on(words), &line)?;
    let [error] = worst(|pencil, [north, east, turn, length]| {
        let from = Position::new(
            between(latitudes, north),
            grid.meridian() + between(grid.area.offsets, east),
        );
        let length = between((0.2, 1.0), length) * LONGEST / grid.metres_per_unit();
        let geodesic = grid.geodesics().direct(from, 360.0 * turn, length);
        let to = geodesic.to;
        let within = (to.longitude - grid.meridian()).wrapped().abs() <= grid.area.reach() + 1e-9;
        // A table of one row serves lines that begin on its latitude.
        if !within
            || latitudes.0 < latitudes.1 && !(latitudes.0..=latitudes.1).contains(&to.latitude)
        {
            refuse!("the line leaves the area");
        }
        work(pencil, &Line::along(grid, from, geodesic)?)
    })?;
    words
        .set("error", digits::bound(error))
        .set("longest", digits::number(LONGEST / grid.metres_per_unit() / 1e3, 0));
    Ok(())
}
