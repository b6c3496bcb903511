//! Audits a printed table: compares each cell with the exact value, and tells rounding from bias
//! from misprint.

mod account;
mod arguments;
mod arrangement;
mod cell;
mod comparison;
mod constant;
mod cut;
mod head;
mod identity;
mod marked;
mod model;
mod names;
mod page_reader;
mod pages;
mod records;
mod report;
mod shifted;
mod slip;
mod transcript;
mod trend;
mod unit;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

pub(crate) use arrangement::Arrangement;
pub(crate) use comparison::HAND_ROUNDING;
pub(crate) use records::Entry;
pub use records::Finding;
pub(crate) use report::Report;

use crate::document::Templates;
use crate::error::{Result, quoted, refuse};
use crate::grid::Grid;
use crate::input::rows::{Reading, Rows};
use crate::numeric::{Fixed, Real, Wide};
use crate::table::{Kind, Notation, Plan, Subject};
use account::{Leftover, Reason};
use cell::Typed;
use comparison::{Comparison, Verdict};
use constant::Fitted;
use identity::Restated;
use shifted::Shift;
use slip::Slip;
use transcript::Transcript;
use trend::Trend;

/// Saastamoinen's tables, as printed. They are read for comparing and for nothing else.
const PUBLISHED: [(&str, &str); 4] = [
    ("zones", include_str!("../../data/published/1964-zones.csv")),
    ("scale-factor", include_str!("../../data/published/1964-scale-factor.csv")),
    ("direction-correction", include_str!("../../data/published/1964-direction-correction.csv")),
    ("zonal-transformation", include_str!("../../data/published/1964-zonal-transformation.csv")),
];

/// A cell's residual if it is no misprint, in units of the last place.
#[derive(Clone, Copy, Default)]
struct Expected {
    bias: f64,
    scatter: f64,
}

/// A table with every cell compared.
pub(crate) struct Audit<'a> {
    /// The rows and columns that the print has, in their proper order.
    plan: Plan<'a>,
    /// The indices of the plan's columns that are in print.
    columns: Vec<usize>,
    cells: Vec<Comparison>,
    /// Rows whose argument cannot be read: the line, the argument, and the cells by column.
    stray_rows: Vec<transcript::Stray>,
    wrong_arguments: Vec<transcript::WrongArgument>,
    trends: Vec<(usize, Trend)>,
    fitted: Option<Fitted>,
    /// Cells that the print leaves blank though they are not zero.
    blanks: usize,
    /// Whether other constants were tried on it.
    has_tried_constants: bool,
    restated: Vec<Restated>,
    /// The figures in the file that were not compared, in the order of their lines.
    leftovers: Vec<Leftover>,
    /// What the reader of the file should be told.
    pub remarks: Vec<String>,
}

impl<'a> Audit<'a> {
    /// The audits of the 1964 tables, or of the one that is named.
    pub fn of_1964(grid: &'a Grid, templates: &Templates, only: Option<&str>) -> Result<Vec<Self>> {
        let only = only.map(|name| Kind::find(name, grid)).transpose()?;
        let chosen =
            PUBLISHED.iter().filter(|(name, _)| only.is_none_or(|kind| kind.name == *name));
        let audits = chosen.map(|(name, csv)| {
            Self::of(
                grid,
                templates,
                Subject::BuiltIn(Kind::find(name, grid)?),
                Rows::new(Box::new(Cursor::new(*csv)), &Reading::default())?,
                &Arrangement::default(),
            )
        });
        let audits = audits.collect::<Result<Vec<_>>>()?;
        if audits.is_empty() {
            refuse!("the 1964 paper has no such table; name the file that holds it");
        }
        Ok(audits)
    }

    pub fn of(
        grid: &'a Grid,
        templates: &Templates,
        subject: Subject,
        mut rows: Rows,
        arrangement: &Arrangement,
    ) -> Result<Self> {
        let mut transcript = Transcript::read(grid, templates, subject, &mut rows, arrangement)?;
        let restated = transcript.restate();
        let Transcript {
            plan, cells: typed, exact, stray_rows, wrong_arguments, leftovers, ..
        } = transcript;
        let mut by_column: BTreeMap<usize, Vec<(usize, Typed)>> = BTreeMap::new();
        for (row, cells) in typed.into_iter().enumerate() {
            for (column, cell) in cells {
                by_column.entry(column).or_default().push((row, cell));
            }
        }
        let mut audit = Self {
            plan,
            columns: by_column.keys().copied().collect(),
            cells: Vec::new(),
            stray_rows,
            wrong_arguments,
            trends: Vec::new(),
            fitted: None,
            blanks: 0,
            has_tried_constants: false,
            restated,
            leftovers,
            remarks: rows.remarks(),
        };
        let errors = audit.plan.errors()?;
        for (column, cells) in by_column {
            audit.compare(column, cells, &exact, errors.as_deref());
        }
        audit.leftovers.sort_by_key(|leftover| leftover.line);
        if audit.cells.is_empty() {
            let first = audit.leftovers.first().map(|it| {
                format!(" (the first that was left is in line {}: {})", it.line, quoted(&it.text))
            });
            refuse!(
                "no cell of the table could be read under its head{}; check the option `table`, the option `columns` and the option `delimiter`",
                first.unwrap_or_default()
            );
        }
        audit.judge(&exact);
        audit.cells.sort_by_key(|cell| (cell.row, cell.column));
        audit.remark_on_leftovers();
        Ok(audit)
    }

    /// Sets the cells of one column, each with its row, against the exact values.
    fn compare(
        &mut self,
        column: usize,
        cells: Vec<(usize, Typed)>,
        exact: &[Vec<Option<Wide>>],
        errors: Option<&[Vec<f64>]>,
    ) {
        /// The share of the last place to which an exact value must be known.
        const CERTAIN: f64 = 1e-3;
        let values: Vec<_> = cells
            .iter()
            .map(|(row, cell)| exact[*row][column].map(|value| cell.in_its_unit(value)))
            .collect();
        let texts: Vec<&Typed> = cells.iter().map(|cell| &cell.1).collect();
        let settled = cell::settle_places(&texts, &values, self.plan.columns[column].places);
        for (((row, typed), value), (published, places)) in
            cells.into_iter().zip(values).zip(settled)
        {
            let error =
                errors.map_or(0.0, |errors| typed.in_its_unit(errors[row][column].into()).to_f64());
            let is_certain = error <= CERTAIN * 10_f64.powi(-i32::from(places));
            let computed = value.filter(|_| is_certain).map(|value| Fixed::round(value, places));
            // A blank is the printer's zero, unless the value is plainly not zero.
            if typed.is_blank() && computed.is_none_or(|computed| computed.units.abs() > 1) {
                self.blanks += usize::from(value.is_some());
            } else if computed.is_none() {
                let reason = if value.is_some() { Reason::Uncertain } else { Reason::NoValue };
                self.leftovers.push(Leftover::new(typed.line, &typed.text, reason));
            } else {
                let residual = published.zip(value).map_or(0.0, |(published, exact)| {
                    (published.to_wide() - exact).shifted(places.into()).to_f64()
                });
                self.cells.push(Comparison {
                    row,
                    column,
                    typed,
                    published,
                    computed,
                    residual,
                    verdict: Verdict::Unreadable,
                });
            }
        }
    }

    /// CSV has no place for what was not compared, so that is said aloud.
    fn remark_on_leftovers(&mut self) {
        let (columns, lines): (Vec<_>, Vec<_>) =
            self.leftovers.iter().partition(|it| it.reason.is_of_column());
        let unknown = columns.iter().filter(|it| it.reason != Reason::LeftColumn);
        for name in unknown.map(|it| &it.text).collect::<BTreeSet<_>>() {
            self.remarks.push(format!(
                "the column {} is not one of the table's, or is there twice, and was not compared",
                quoted(name)
            ));
        }
        if let Some(first) = lines.first() {
            let more = if lines.len() > 1 {
                format!(" and elsewhere, {} in all, which the report lists,", lines.len())
            } else {
                String::new()
            };
            self.remarks.push(format!("figures in line {}{more} were not compared", first.line));
        }
        for it in &self.restated {
            let key = quoted(&self.plan.columns[it.column].key);
            self.remarks.push(format!(
                "the column {} does not hold what its head says, and was compared as {key}{}",
                quoted(&it.head),
                it.scaling.remark()
            ));
        }
    }

    /// Gives each cell its verdict. The cells are in order of column, then row.
    fn judge(&mut self, exact: &[Vec<Option<Wide>>]) {
        // Rows that slipped are set aside first, since a long run of them would pass for a bias.
        let shifted = shifted::shifted_rows(&self.cells, exact);
        let expected = self.expectations(exact, &shifted);
        let usual: BTreeMap<usize, u8> = self
            .cells
            .chunk_by(|a, b| a.column == b.column)
            .map(|cells| {
                let places = cell::usual_places(cells.iter().filter_map(|cell| cell.typed.value));
                (cells[0].column, places.unwrap_or(0))
            })
            .collect();
        for ((cell, Expected { bias, scatter }), shift) in
            self.cells.iter_mut().zip(expected).zip(shifted)
        {
            let (Some(published), Some(units)) = (cell.published, cell.units()) else { continue };
            let off = cell.residual - bias;
            let follows = off.abs() <= (f64::from(HAND_ROUNDING) + 0.5).max(5.0 * scatter);
            cell.verdict = if cell.typed.has_lookalike {
                Verdict::Misprint(Slip::Lookalike)
            } else if units == 0 {
                Verdict::Identical
            } else if shift.is_some_and(|shift| shift.in_company) && !follows {
                Verdict::Misprint(Slip::ShiftedRow)
            } else if follows {
                if bias * cell.residual > 0.0 || units.abs() > HAND_ROUNDING.into() {
                    Verdict::Bias
                } else {
                    Verdict::Rounding
                }
            } else {
                let slack = (1.0 + 2.0 * scatter).min(5.0) as i128;
                let meant =
                    published.to_wide() - Wide::from(off).shifted(-i32::from(published.places));
                // A digit that is added or dropped after the point changes the cell's places.
                let slip = [usual[&cell.column], published.places]
                    .into_iter()
                    .find_map(|places| {
                        Slip::in_text(&cell.typed, Fixed::round(meant, places), slack)
                    })
                    .or_else(|| {
                        Slip::between(published.units, published.units - off.round() as i128, slack)
                    });
                slip.or(shift.map(|_| Slip::ShiftedRow))
                    .map_or(Verdict::Different, Verdict::Misprint)
            };
        }
    }

    /// Fits other constants or a trend, and gives what is then expected of each cell.
    fn expectations(
        &mut self,
        exact: &[Vec<Option<Wide>>],
        shifted: &[Option<Shift>],
    ) -> Vec<Expected> {
        let is_evidence = |index: &usize| {
            let cell = &self.cells[*index];
            cell.units().is_some()
                && !shifted[*index].is_some_and(|shift| shift.in_company)
                && self.plan.columns[cell.column].notation != Notation::Ratio
        };
        let evidence: Vec<usize> = (0..self.cells.len()).filter(is_evidence).collect();
        let mut expected = vec![Expected::default(); self.cells.len()];
        let tried: Vec<&Comparison> = evidence.iter().map(|&index| &self.cells[index]).collect();
        self.has_tried_constants = constant::is_worth_trying(&self.plan, &tried);
        self.fitted = self.has_tried_constants.then(|| constant::fit(&self.plan, &tried)).flatten();
        let fitted_for =
            |cell: &Comparison| self.fitted.as_ref().filter(|it| it.columns.contains(&cell.column));
        for (cell, expected) in self.cells.iter().zip(&mut expected) {
            expected.bias = fitted_for(cell).map_or(0.0, |fitted| fitted.shift(cell, exact));
        }
        for column in evidence.chunk_by(|a, b| self.cells[*a].column == self.cells[*b].column) {
            let cells: Vec<&Comparison> = column.iter().map(|&index| &self.cells[index]).collect();
            if fitted_for(cells[0]).is_none()
                && let Some(trend) = Trend::of(&cells, &self.plan)
            {
                for (&index, &value) in column.iter().zip(&trend.values) {
                    expected[index] = Expected { bias: value, scatter: trend.scatter };
                }
                self.trends.push((cells[0].column, trend));
            }
        }
        expected
    }

    /// The cells that are beyond `tolerance`, or cannot be read as they stand.
    fn faults(&self, tolerance: u32) -> usize {
        let fails = |cell: &&Comparison| {
            cell.typed.has_lookalike
                || cell.units().is_none_or(|units| units.abs() > tolerance.into())
        };
        self.cells.iter().filter(fails).count()
            + self.wrong_arguments.len()
            + self.restated.iter().filter(|it| it.is_fault).count()
            + self.leftovers.iter().filter(|it| it.reason == Reason::NoValue).count()
            + self.stray_rows.iter().map(|stray| stray.cells.len()).sum::<usize>()
    }
}
