//! Works a table as a person does, from its printed digits.
//!
//! One recipe serves twice. With a pencil that writes, it is the worked example: each line is
//! rounded as it is printed, and the next line uses that. With one that does not, it carries all
//! digits and is run over the whole table to find the worst error.

use rayon::prelude::*;

use super::{Look, Measure, Printed};
use crate::document::{Words, digits};
use crate::error::{Result, refusal};
use crate::geodesy::Position;
use crate::grid::{Grid, GridPoint};
use crate::numeric::{Fixed, Real, between, spread};

/// The cases in a search for the worst error.
const CASES: usize = 20_000;

pub(super) struct Pencil<'a, 'w>(Option<&'a mut Words<'w>>);

impl<'a, 'w> Pencil<'a, 'w> {
    pub fn on(words: &'a mut Words<'w>) -> Self {
        Self(Some(words))
    }

    /// Sets a template variable to some text.
    pub fn note(&mut self, key: &str, text: impl FnOnce() -> String) {
        if let Some(words) = &mut self.0 {
            words.set(key, text());
        }
    }

    fn carry(&self, value: f64, places: u8) -> f64 {
        if self.0.is_some() { Fixed::round(value, places).to_f64() } else { value }
    }

    /// Writes a number, and gives what the next line starts from.
    pub fn number(&mut self, key: &str, value: f64, places: u8) -> f64 {
        self.note(key, || digits::number(value, places));
        self.carry(value, places)
    }

    pub fn signed(&mut self, key: &str, value: f64, places: u8) -> f64 {
        self.note(key, || digits::signed(value, places));
        self.carry(value, places)
    }

    /// Writes `degrees` with so many places of a second.
    pub fn angle(&mut self, key: &str, degrees: f64, places: u8) -> f64 {
        self.note(key, || digits::angle(degrees, places));
        self.carry(degrees * 3600.0, places) / 3600.0
    }

    /// Writes a position as `latitude`, `longitude` and `offset`, and gives its exact image.
    pub fn position(&mut self, grid: &Grid, (latitude, offset): (f64, f64)) -> Result<GridPoint> {
        self.angle("latitude", latitude, 3);
        self.angle("longitude", (grid.meridian() + offset).wrapped(), 3);
        self.angle("offset", offset, 3);
        grid.forward(Position::new(latitude, grid.meridian() + offset))
    }

    /// Writes coordinates beside the exact ones, and gives the distance between the two points.
    pub fn coordinates(&mut self, easting: f64, northing: f64, exact: &GridPoint) -> f64 {
        self.number("exact_easting", exact.easting, 4);
        self.number("exact_northing", exact.northing, 4);
        (self.number("easting", easting, 3) - exact.easting)
            .hypot(self.number("northing", northing, 3) - exact.northing)
    }
}

/// The greatest size of each error that `recipe` gives, over cases spread through the unit cube.
/// A case that it refuses, as one outside the zone, does not count.
pub(super) fn worst<const N: usize>(
    recipe: impl Fn(&mut Pencil, [f64; 4]) -> Result<[f64; N]> + Sync,
) -> Result<[f64; N]> {
    let sizes =
        (0..CASES).into_par_iter().filter_map(|case| recipe(&mut Pencil(None), spread(case)).ok());
    let sizes = sizes
        .filter(|errors| errors.iter().all(|error| error.is_finite()))
        .map(|errors| errors.map(f64::abs));
    sizes
        .reduce_with(|a, b| std::array::from_fn(|i| a[i].max(b[i])))
        .ok_or_else(|| refusal!("no case lies within the table"))
}

impl Printed<'_> {
    pub(super) fn grid(&self) -> &Grid {
        self.plan.grid
    }

    pub(super) fn argument(&self, row: usize) -> f64 {
        self.plan.arguments[row][0].to_f64()
    }

    /// The argument that lies `share` of the way through the table.
    pub(super) fn argument_at(&self, share: f64) -> f64 {
        between((self.argument(0), self.argument(self.cells.len() - 1)), share)
    }

    pub(super) fn covers(&self, argument: f64) -> bool {
        (self.argument_at(0.0)..=self.argument_at(1.0)).contains(&argument)
    }

    /// A latitude of the table and a longitude from the central meridian, by their shares.
    pub(super) fn place_at(&self, north: f64, east: f64) -> (f64, f64) {
        (self.argument_at(north), between(self.grid().area.offsets, east))
    }

    /// An argument for the example: between two rows near the middle, and not too round.
    pub(super) fn example_argument(&self) -> f64 {
        let row = (self.cells.len() - 1) * 11 / 20;
        let past = if row + 1 < self.cells.len() { 0.38 * self.plan.step.to_f64() } else { 0.0 };
        let per_unit = if self.plan.axes[0].measure == Measure::Length { 1.0 } else { 3600.0 };
        self.argument(row) + (past * per_unit).round() / per_unit
    }

    pub(super) fn example_place(&self) -> (f64, f64) {
        let offset = self.grid().area.offsets.1.min(40.0) * 0.6171;
        (self.example_argument(), (offset * 3600.0).round() / 3600.0)
    }

    fn index(&self, key: &str, suffix: &str) -> Option<usize> {
        self.plan.columns.iter().position(|column| column.key.strip_prefix(key) == Some(suffix))
    }

    fn cell(&self, row: usize, key: &str, suffix: &str) -> Option<f64> {
        let cell = self.cells.get(row)?[self.index(key, suffix)?]?;
        Some(cell.units as f64 / 10_f64.powi(cell.places.into()))
    }

    /// The number that is printed in a column; zero if none is.
    pub(super) fn value(&self, row: usize, key: &str) -> f64 {
        self.cell(row, key, "").unwrap_or(0.0)
    }

    /// Writes `value` under `name` as the column `key` prints its own, and gives it back.
    fn write_like(&self, pencil: &mut Pencil, key: &str, name: &str, value: f64) -> f64 {
        let Some(column) = self.index(key, "").map(|index| &self.plan.columns[index]) else {
            return value;
        };
        if column.look == Look::Sexagesimal {
            return pencil.angle(name, value / 3600.0, column.places) * 3600.0;
        }
        pencil.number(name, value, column.places)
    }

    /// Copies a cell into the example under its column's key.
    pub(super) fn copy(&self, pencil: &mut Pencil, row: usize, key: &str) -> f64 {
        self.write_like(pencil, key, key, self.value(row, key))
    }

    /// The last row whose argument is not past `argument`, or else the first.
    pub(super) fn row_before(&self, argument: f64) -> usize {
        (((argument - self.argument(0)) / self.plan.step.to_f64() + 1e-9) as usize)
            .min(self.cells.len() - 1)
    }

    /// The last row in which the rising column `key` is not past `value`, or else the first.
    pub(super) fn row_with(&self, key: &str, value: f64) -> usize {
        let Some(column) = self.index(key, "") else { return 0 };
        let not_past = |row: &Vec<Option<Fixed>>| {
            row[column]
                .is_some_and(|cell| cell.units as f64 <= value * 10_f64.powi(cell.places.into()))
        };
        self.cells.partition_point(not_past).saturating_sub(1)
    }

    /// A column's value at `argument`: by its differences if it has them, and else in proportion.
    ///
    /// Writes `KEY`, its parts `KEY_row`, `KEY_first` and `KEY_second`, and `row`, `past` and `share`.
    pub(super) fn interpolate(&self, pencil: &mut Pencil, key: &str, argument: f64) -> f64 {
        let row = self.row_before(argument);
        let (past, start) = (argument - self.argument(row), self.value(row, key));
        let share = past / self.plan.step.to_f64();
        let first = match self.cell(row, key, "_d1") {
            Some(per_second) => per_second * past * 3600.0,
            None => share * (self.cell(row + 1, key, "").unwrap_or(start) - start),
        };
        let second = -share * (1.0 - share) / 2.0 * self.cell(row, key, "_d2").unwrap_or(0.0);
        if pencil.0.is_none() {
            return start + first + second;
        }
        let is_angle = self.plan.axes[0].measure != Measure::Length;
        pencil.note("row", || {
            if is_angle {
                digits::brief_angle(self.argument(row))
            } else {
                digits::brief(self.argument(row), 10)
            }
        });
        pencil.note("past", || digits::brief(past * 3600.0, 5));
        pencil.note("share", || digits::number(share, 3));
        let places = self.index(key, "").map_or(0, |index| self.plan.columns[index].places);
        let sum = self.write_like(pencil, key, &format!("{key}_row"), start)
            + pencil.signed(&format!("{key}_first"), first, places)
            + pencil.signed(&format!("{key}_second"), second, places);
        self.write_like(pencil, key, key, sum)
    }

    /// Σ column × `variable`^power, with the columns taken at `argument`; a negative power marks a
    /// term that is subtracted. Writes each as `KEY_term`, to so many `places`.
    pub(super) fn sum_of_terms(
        &self,
        pencil: &mut Pencil,
        argument: f64,
        variable: f64,
        places: u8,
        terms: &[(&str, i32)],
    ) -> f64 {
        let term = |&(key, power): &(&str, i32)| {
            let size = self.interpolate(pencil, key, argument) * variable.powi(power.abs());
            let term = if power < 0 { -size } else { size };
            if pencil.0.is_none() {
                term
            } else {
                pencil.signed(&format!("{key}_term"), term, places)
            }
        };
        terms.iter().map(term).sum()
    }
}
