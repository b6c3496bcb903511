//! How a formula's table is entered, with one variable or two. The working is in double-doubles,
//! since its cells may have more figures than a double.

use serde_json::{Value, json};

use super::pencil::Pencil;
use super::usage::{Gauge, Quantity, Use};
use super::worst_case::Shares;
use super::{Argument, Column, Measure, Notation, Printed};
use crate::document::digits;
use crate::error::{Result, refusal};
use crate::formula::Formula;
use crate::limits::FORMULA_RESULTS;
use crate::numeric::{Bounded, Fixed, Real, Wide};

/// The template variables of the errors of the results.
const KEYS: [&str; FORMULA_RESULTS] =
    ["error_1", "error_2", "error_3", "error_4", "error_5", "error_6", "error_7", "error_8"];
/// The fraction of a step is taken in millionths. These are the example's, down and across.
const WHOLE: i128 = 1_000_000;
const EXAMPLE: [i128; 2] = [400_000, 700_000];

struct Reader<'a> {
    formula: &'a Formula,
    table: &'a Printed<'a>,
    /// The rows for each value of the first variable.
    across: usize,
    /// The rows that open a step, or a mesh of a double entry, that has no dash.
    starts: Vec<usize>,
    /// Each result's column and the range of its cells.
    results: Vec<(usize, f64)>,
}

fn shown(column: &Column, value: Wide, more: u8) -> String {
    let places = column.places + more;
    if column.notation == Notation::Sexagesimal {
        digits::angle(value / 3600.0, places)
    } else {
        digits::number(value, places)
    }
}

impl<'a> Reader<'a> {
    fn new(formula: &'a Formula, table: &'a Printed<'a>) -> Self {
        let arguments = &table.plan.arguments;
        let columns = &table.plan.columns;
        let across = arguments.iter().take_while(|row| row[0] == arguments[0][0]).count();
        let range = |column: usize| {
            let cells = || table.cells.iter().filter_map(|row| row[column]).map(Fixed::to_f64);
            cells().fold(f64::MIN, f64::max) - cells().fold(f64::MAX, f64::min)
        };
        let values = (0..columns.len()).filter(|&index| !columns[index].is_difference());
        let results: Vec<_> = values.map(|column| (column, range(column))).collect();
        let sideways = usize::from(across > 1);
        let is_start = |&row: &usize| {
            let has_values = |row: usize| results.iter().all(|it| table.cells[row][it.0].is_some());
            row % across + sideways < across
                && table.cells[row].iter().all(Option::is_some)
                && [sideways, across, across + sideways].iter().all(|step| has_values(row + step))
        };
        let starts = (0..arguments.len() - across).filter(is_start).collect();
        Self { formula, table, across, starts, results }
    }

    fn cell(&self, row: usize, column: usize) -> Result<Wide> {
        self.table.cells[row][column].map(Fixed::to_wide).ok_or_else(super::lookup::not_in_table)
    }

    /// The arguments so many millionths of a step past a row.
    fn arguments(&self, row: usize, shares: [i128; 2]) -> Vec<Bounded> {
        let arguments = &self.table.plan.arguments;
        let far = &arguments[row + self.across + usize::from(self.across > 1)];
        let along = |axis: usize| {
            let start = arguments[row][axis].exact();
            let end = far[axis].exact();
            start + (end - start) * Bounded::fraction(shares[axis], WHOLE)
        };
        (0..far.len()).map(along).collect()
    }

    /// One result by the directions, and if it is for the example, the lines of its working.
    fn interpolated(
        &self,
        row: usize,
        index: usize,
        shares: [i128; 2],
        writes: bool,
    ) -> Result<(Wide, Value)> {
        let columns = &self.table.plan.columns;
        let column = &columns[index];
        let [u, v] = shares.map(|share| Wide::from_integer(share) / WHOLE as f64);
        let part = |change: Wide| Fixed::round(change, column.places).to_wide();
        let down = |row: usize| -> Result<[Wide; 2]> {
            let start = self.cell(row, index)?;
            Ok([start, part((self.cell(row + self.across, index)? - start) * u)])
        };
        let [start, first] = down(row)?;
        let has_bend = columns.get(index + 1).is_some_and(Column::is_difference);
        let bend = has_bend
            .then(|| self.cell(row, index + 1))
            .transpose()?
            .map(|it| part(u * (u - 1.0) / 2.0 * it));
        let beside = (self.across > 1)
            .then(|| down(row + 1))
            .transpose()?
            .map(|[start, first]| start + first);
        let sideways = beside.map(|beside| part((beside - start - first) * v));
        let found = start + first + bend.or(sideways).unwrap_or(Wide::ZERO);
        let signed = |change: Wide| digits::signed(change, column.places);
        let lines = writes.then(|| {
            json!({
                "row": shown(column, start, 0),
                "first": signed(first),
                "second": bend.map(signed),
                "down": shown(column, start + first, 0),
                "beside": beside.map(|it| shown(column, it, 0)),
                "sideways": sideways.map(signed),
                "found": shown(column, found, 0),
            })
        });
        Ok((found, lines.unwrap_or_default()))
    }

    fn work(&self, pencil: &mut Pencil, case: Option<Shares>, errors: &mut [f64]) -> Result<()> {
        let [place, u, v, _] = case.unwrap_or([0.55, 0.0, 0.0, 0.0]);
        let start =
            self.starts.get((place * self.starts.len() as f64) as usize).or(self.starts.last());
        let row = *start.ok_or_else(super::lookup::not_in_table)?;
        let shares = case.map_or(EXAMPLE, |_| [u, v].map(|share| (share * WHOLE as f64) as i128));
        let arguments = self.arguments(row, shares);
        let exact = self
            .formula
            .exactly(self.table.grid(), &arguments)
            .map_err(|error| error.beyond_reach())?;
        let mut worked = Vec::new();
        for (index, &(column, range)) in self.results.iter().enumerate() {
            let (found, mut lines) = self.interpolated(row, column, shares, pencil.writes())?;
            let column = &self.table.plan.columns[column];
            let unit = 10_f64.powi(-i32::from(column.places));
            errors[index] = (Bounded::near(found, 0.0) - exact[index]).to_f64().abs();
            // Nothing between two rows can be so far from both, unless it is a pole or a gap.
            if errors[index].is_nan() || errors[index] > 4.0 * (range + unit) {
                return Err(
                    refusal!("the formula has a pole or a gap between two rows").beyond_reach()
                );
            }
            if pencil.writes() {
                let more = u8::from(exact[index].rounded(column.places + 1).is_some());
                let written = exact[index].rounded(column.places + more).map(Fixed::to_wide);
                errors[index] =
                    written.map_or(0.0, |it| (found - it).to_f64().abs()).max(errors[index]);
                lines["exact"] = json!(written.map(|it| shown(column, it, more)));
                lines["of"] = self.formula.results[index].fields();
                worked.push(lines);
            }
        }
        pencil.note("worked", || worked);
        pencil.note("entered", || self.entered(row, &arguments, shares));
        Ok(())
    }

    /// For each variable of the example: its value, the row or column before, and the fraction.
    fn entered(&self, row: usize, arguments: &[Bounded], shares: [i128; 2]) -> Vec<Value> {
        let entered = |(axis, value): (usize, &Bounded)| {
            let is_angle = self.table.plan.axes[axis].measure == Measure::Angle;
            let text = |value: Wide| {
                if is_angle { digits::brief_angle(value) } else { digits::brief(value, 12) }
            };
            json!({
                "of": self.formula.variables[axis].fields(),
                "value": text(value.value),
                "before": text(Argument::to_wide(self.table.plan.arguments[row][axis])),
                "share": digits::brief(shares[axis] as f64 / WHOLE as f64, 6),
            })
        };
        arguments.iter().enumerate().map(entered).collect()
    }
}

pub(super) fn interpolation<'a>(formula: &'a Formula, table: &'a Printed<'a>) -> Use<'a> {
    let reader = Reader::new(formula, table);
    let has_dashes =
        table.cells.iter().any(|row| reader.results.iter().any(|it| row[it.0].is_none()));
    let gauge = |(result, key): (&crate::formula::Quantity, &'static str)| {
        let unit =
            if result.is_in_seconds() { Some("″".to_owned()) } else { result.unit.clone() };
        Gauge { key, quantity: Quantity::Own(unit.unwrap_or_default()), task: None }
    };
    let working = Use {
        section: "",
        constants: Vec::new(),
        gauges: formula.results.iter().zip(KEYS).map(gauge).collect(),
        recipes: Vec::new(),
        work: Box::new(move |pencil, case, errors| reader.work(pencil, case, errors)),
    };
    working.with("has_dashes", has_dashes)
}
