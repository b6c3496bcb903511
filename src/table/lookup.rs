//! Takes values from a table as a person does: from its printed digits, by its directions.

use super::pencil::{Pencil, rounded};
use super::{Column, Measure, Notation, Printed};
use crate::document::digits;
use crate::error::{Error, Result, refusal};
use crate::grid::Grid;
use crate::numeric::Interval;

/// The share of a step by which an argument may lie before the first row or after the last. A
/// rounded result may, and so may the middle of a line whose ends do not.
const OVERHANG: f64 = 0.25;
/// The places to which the fraction of a step is written.
const SHARE_PLACES: u8 = 5;

/// A column, with its differences if it has them.
#[derive(Clone, Copy)]
struct Function {
    values: usize,
    first: Option<usize>,
    second: Option<usize>,
}

pub(super) fn not_in_table() -> Error {
    refusal!("the table has no row for it").beyond_reach()
}

impl<'a> Printed<'a> {
    pub(super) fn grid(&self) -> &'a Grid {
        self.plan.grid
    }

    pub(super) fn argument(&self, row: usize) -> f64 {
        self.doubles.arguments[row]
    }

    /// The first and the last argument.
    pub(super) fn range(&self) -> Interval {
        Interval::new(self.argument(0), self.argument(self.cells.len() - 1))
    }

    /// The argument that lies `share` of the way through the table.
    pub(super) fn argument_at(&self, share: f64) -> f64 {
        self.range().at(share)
    }

    pub(super) fn covers(&self, argument: f64) -> bool {
        (self.range().from..=self.range().to).contains(&argument)
    }

    fn column(&self, key: &str) -> Result<usize> {
        // Keys are short, and a call to compare them costs more than this does.
        let is_named = |column: &Column| {
            column.key.len() == key.len()
                && column.key.bytes().zip(key.bytes()).all(|(a, b)| a == b)
        };
        let found = self.plan.columns.iter().position(is_named);
        found.ok_or_else(|| refusal!("the table {} has no column {key}", self.plan.subject.name()))
    }

    fn function(&self, key: &str) -> Result<Function> {
        let values = self.column(key)?;
        let [first, second] = self.doubles.differences[values];
        Ok(Function { values, first, second })
    }

    fn cell(&self, row: usize, column: usize) -> Result<f64> {
        let cell = self.doubles.cells.get(row * self.plan.columns.len() + column).copied();
        cell.filter(|cell| !cell.is_nan()).ok_or_else(not_in_table)
    }

    /// The number that is printed in a column.
    pub(super) fn value(&self, row: usize, key: &str) -> Result<f64> {
        self.cell(row, self.column(key)?)
    }

    /// Writes `value` under `name` as `column` prints its own, and gives it back.
    fn write_like(&self, pencil: &mut Pencil, column: usize, name: &str, value: f64) -> f64 {
        Self::write_as(pencil, &self.plan.columns[column], 0, name, value)
    }

    /// The same, with so many `more` places.
    #[inline]
    fn write_as(pencil: &mut Pencil, column: &Column, more: u8, name: &str, value: f64) -> f64 {
        let places = column.places + more;
        let value = rounded(value, places);
        pencil.note(name, || match column.notation {
            Notation::Sexagesimal => digits::angle(value / 3600.0, places),
            Notation::Plain | Notation::Ratio => digits::number(value, places),
        });
        value
    }

    /// Copies the first `N` values of a row into the example, each under its column's key.
    pub(super) fn copy_row<const N: usize>(
        &self,
        pencil: &mut Pencil,
        row: usize,
    ) -> Result<[f64; N]> {
        let mut columns = self.plan.columns.iter().enumerate().filter(|it| !it.1.is_difference());
        let mut cells = [0.0; N];
        for cell in &mut cells {
            let (index, column) = columns.next().ok_or_else(not_in_table)?;
            *cell = self.cell(row, index)?;
            if pencil.writes() {
                Self::write_as(pencil, column, 0, &column.key, *cell);
            }
        }
        Ok(cells)
    }

    /// The last row that an interpolation can start from.
    fn last_start(&self) -> usize {
        self.cells.len().saturating_sub(2)
    }

    /// The row from which `argument` is reached, and the fraction of the step beyond it.
    pub(super) fn row_before(&self, argument: f64) -> Result<(usize, f64)> {
        let steps = (argument - self.argument(0)) / self.doubles.step;
        let overhang = if self.cells.len() > 1 { OVERHANG } else { 1e-9 };
        if !(-overhang..=(self.cells.len() - 1) as f64 + overhang).contains(&steps) {
            return Err(not_in_table());
        }
        let row = ((steps + 1e-9) as usize).min(self.last_start());
        Ok((row, steps - row as f64))
    }

    /// The last row at which the column `key`, which only rises or only falls, has not passed
    /// `value`; or else the first.
    pub(super) fn row_with(&self, key: &str, value: f64) -> Result<usize> {
        let column = self.column(key)?;
        let rises = self.cell(self.cells.len() - 1, column)? >= self.cell(0, column)?;
        let cells = &self.doubles.cells[column..];
        let width = self.plan.columns.len();
        let is_not_past = |cell: f64| if rises { cell <= value } else { cell >= value };
        let mut rows = 0..self.cells.len();
        while rows.len() > 1 {
            let middle = rows.start.midpoint(rows.end);
            rows = if is_not_past(cells[middle * width]) {
                middle..rows.end
            } else {
                rows.start..middle
            };
        }
        Ok(rows.start)
    }

    fn note_row(&self, pencil: &mut Pencil, row: usize) {
        let argument = self.argument(row);
        pencil.note("row", || match self.plan.axes[0].measure {
            Measure::Latitude => digits::latitude(argument),
            Measure::Longitude => digits::longitude(argument),
            Measure::Angle => digits::brief_angle(argument),
            Measure::Length => digits::brief(argument, 10),
        });
    }

    /// ½u(1 − u)Δ², or nothing if the column has no second difference. Writes u as `share`.
    fn bend(
        &self,
        pencil: &mut Pencil,
        function: Function,
        row: usize,
        share: f64,
    ) -> Result<Option<f64>> {
        if function.second.is_none() && !pencil.writes() {
            return Ok(None);
        }
        let places = pencil.places(SHARE_PLACES).max(SHARE_PLACES);
        let share = pencil.copied("share", share, places);
        let second = function.second.map(|column| self.cell(row, column)).transpose()?;
        Ok(second.map(|second| share * (1.0 - share) / 2.0 * second))
    }

    /// The change of a column for a second of the argument, or for a unit of a length.
    fn rate(&self, function: Function, row: usize) -> Result<f64> {
        if let Some(column) = function.first {
            return self.cell(row, column);
        }
        let change = self.cell(row + 1, function.values)? - self.cell(row, function.values)?;
        Ok(change / self.step_in_units())
    }

    fn step_in_units(&self) -> f64 {
        self.doubles.step * if self.plan.axes[0].measure == Measure::Length { 1.0 } else { 3600.0 }
    }

    /// A column's value at `argument`: by its differences if it has them, and else in proportion.
    ///
    /// Writes `KEY`, its parts `KEY_row`, `KEY_first` and `KEY_second`, and `row`, `past` and
    /// `share`. The second part is empty if the column has no second difference.
    pub(super) fn interpolate(&self, pencil: &mut Pencil, key: &str, argument: f64) -> Result<f64> {
        self.interpolate_to(pencil, key, argument, 0)
    }

    /// The same, worked to so many `more` places than the column has.
    fn interpolate_to(
        &self,
        pencil: &mut Pencil,
        key: &str,
        argument: f64,
        more: u8,
    ) -> Result<f64> {
        let function = self.function(key)?;
        let (row, share) = self.row_before(argument)?;
        let past = share * self.step_in_units();
        let column = &self.plan.columns[function.values];
        let places = column.places + more;
        let start = self.cell(row, function.values)?;
        let first = if share.abs() < 1e-9 {
            0.0
        } else {
            rounded(self.rate(function, row)? * past, places)
        };
        let second = self.bend(pencil, function, row, share)?.map(|bend| rounded(-bend, places));
        if pencil.writes() {
            self.note_row(pencil, row);
            pencil.note("past", || digits::brief(past, 8));
            self.write_like(pencil, function.values, &format!("{key}_row"), start);
            pencil.note(&format!("{key}_first"), || digits::signed(first, places));
            pencil.note(&format!("{key}_second"), || {
                second.map_or(String::new(), |it| digits::signed(it, places))
            });
        }
        Ok(Self::write_as(pencil, column, more, key, start + first + second.unwrap_or(0.0)))
    }

    /// The argument, in degrees, at which the column `key` has `value`. Its seconds past the row
    /// are written to `places`.
    ///
    /// Writes `row`, `KEY_row`, `KEY_d1`, `rest`, and the seconds `past`. If the column has a second
    /// difference, `rough` is the first try at them, `share` its fraction of the step, and `bend`
    /// what that adds to the rest; else `bend` is empty.
    pub(super) fn enter(
        &self,
        pencil: &mut Pencil,
        key: &str,
        value: f64,
        places: u8,
    ) -> Result<f64> {
        let function = self.function(key)?;
        let row = self.row_with(key, value)?.min(self.last_start());
        let column_places = self.plan.columns[function.values].places;
        let start = self.cell(row, function.values)?;
        let rate = self.rate(function, row)?;
        if pencil.writes() {
            self.note_row(pencil, row);
            self.write_like(pencil, function.values, &format!("{key}_row"), start);
            let places =
                function.first.map_or(column_places + 3, |column| self.plan.columns[column].places);
            pencil.note(&format!("{key}_d1"), || digits::number(rate, places));
        }
        // What is entered may have more places than the column has.
        let rest = value - start;
        pencil.note("rest", || digits::brief(rest, column_places.max(places) + 3));
        let rough = pencil.number("rough", rest / rate, 2);
        let bend = self.bend(pencil, function, row, rough / self.step_in_units())?;
        let bend = bend.map(|bend| rounded(bend, column_places));
        pencil.note("bend", || {
            bend.map_or(String::new(), |bend| digits::signed(bend, column_places))
        });
        let past = pencil.number("past", (rest + bend.unwrap_or(0.0)) / rate, places);
        let argument = self.argument(row) + past / 3600.0;
        self.row_before(argument).map(|_| argument)
    }

    /// Σ column × `variable`^power, with the columns taken at `argument`; a negative power marks a
    /// term that is subtracted. Writes each as `KEY_term`, to so many `places`. The functions carry
    /// a place more than the table, or their rounding would double the error.
    pub(super) fn sum_of_terms(
        &self,
        pencil: &mut Pencil,
        argument: f64,
        variable: f64,
        places: u8,
        terms: &[(&str, i32)],
    ) -> Result<f64> {
        let term = |&(key, power): &(&str, i32)| {
            let size = self.interpolate_to(pencil, key, argument, 1)? * variable.powi(power.abs());
            let name = if pencil.writes() { format!("{key}_term") } else { String::new() };
            Ok(pencil.signed(&name, if power < 0 { -size } else { size }, places))
        };
        terms.iter().map(term).sum()
    }

    /// A round argument for the example: between two rows, and if it can be, well within `wanted`.
    pub(super) fn example_within(&self, wanted: Interval) -> f64 {
        let per_unit = if self.plan.axes[0].measure == Measure::Length { 1.0 } else { 3600.0 };
        let row = (self.cells.len() - 1) * 11 / 20;
        let past = if row + 1 < self.cells.len() { 0.38 * self.doubles.step } else { 0.0 };
        let usual = self.argument(row) + (past * per_unit).round() / per_unit;
        match self.range().overlap(wanted) {
            Some(part) if !(part.at(0.2)..part.at(0.8)).contains(&usual) => {
                (part.at(0.5713) * per_unit).round() / per_unit
            }
            _ => usual,
        }
    }

    pub(super) fn example_argument(&self) -> f64 {
        self.example_within(self.range())
    }

    /// The example's argument in a table of latitudes.
    pub(super) fn example_latitude(&self) -> f64 {
        self.example_within(self.grid().area.used.latitudes)
    }
}
