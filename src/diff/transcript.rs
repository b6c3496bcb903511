//! The second step in reading a print: gives each cell of its rows an argument and a column.

use super::account::{Leftover, Reason};
use super::arguments::{self, Row, sexagesimal_unit};
use super::arrangement::{Arrangement, finder, given_slots, lines_of};
use super::cell::Typed;
use super::names::{Names, difference};
use super::page_reader::{PageReader, take_angles_as_such};
use super::pages::{Page, Pages};
use super::unit::Unit;
use crate::document::{Paper, Templates};
use crate::error::{Result, refuse};
use crate::grid::Grid;
use crate::input::line::has_digit;
use crate::input::number::{Decimal, DecimalMark};
use crate::input::rows::Rows;
use crate::limits::TABLE_ROWS;
use crate::numeric::{Fixed, Real, Wide};
use crate::setting::Setting;
use crate::table::{Argument, Plan, Subject, TableOptions};

pub(super) struct Transcript<'a> {
    /// With the file's rows, in ascending order.
    pub plan: Plan<'a>,
    /// For each of those rows, its cells, each with its index among the plan's columns.
    pub cells: Vec<Vec<(usize, Typed)>>,
    /// The plan's values in those rows.
    pub exact: Vec<Vec<Option<Wide>>>,
    /// Our unit for each of the plan's columns.
    pub units: Vec<Option<Unit>>,
    /// The heads of the print, each with its index among the plan's columns.
    pub heads: Vec<(usize, String)>,
    pub stray_rows: Vec<Stray>,
    pub wrong_arguments: Vec<WrongArgument>,
    pub leftovers: Vec<Leftover>,
}

/// A misprinted argument. Its row is audited under the right one.
pub(super) struct WrongArgument {
    pub typed: String,
    pub right: Argument,
}

/// A row whose argument cannot be read, or is none that the table has.
pub(super) struct Stray {
    pub line: usize,
    pub argument: String,
    pub is_legible: bool,
    pub cells: Vec<(usize, Typed)>,
}

impl<'a> Transcript<'a> {
    pub fn read(
        grid: &'a Grid,
        templates: &Templates,
        subject: Subject,
        rows: &mut Rows,
        arrangement: &Arrangement,
    ) -> Result<Self> {
        let mut plan = Plan::without_rows(subject, grid, &TableOptions::default())?;
        let setting = Setting::new(grid, templates, Paper::default());
        let mut names = Names::of(&plan, setting)?;
        let lines = lines_of(rows, &finder(&names, &plan, arrangement)?, arrangement)?;
        let is_difference = |word: &str| {
            difference(word).is_some() || word.ends_with("_d1") || word.ends_with("_d2")
        };
        let worded = lines
            .iter()
            .map(|line| &line.text)
            .chain(&arrangement.columns)
            .filter(|text| text.contains(char::is_alphabetic));
        if worded.flat_map(|text| text.split([' ', ',', ';', '\t', '|'])).any(is_difference) {
            plan.add_all_differences();
            names = Names::of(&plan, setting)?;
        }
        let finder = finder(&names, &plan, arrangement)?;
        let Pages { pages, leftovers, .. } =
            Pages::read(&lines, &finder, given_slots(&names, &plan, arrangement)?);
        if pages.is_empty() {
            refuse!(
                "no line names the columns of `{}`; give the option `columns`, or begin the file with some of: {}",
                plan.subject.name(),
                names.keys().collect::<Vec<_>>().join(",")
            );
        }
        let values = pages.iter().flat_map(|page| {
            let cells = page.rows.iter().flat_map(|row| row.1.iter().zip(&page.slots));
            cells.filter(|(_, slot)| slot.column().is_some()).map(|(cell, _)| cell.as_str())
        });
        let is_ambiguous = |cell: &str| {
            Decimal::parse(cell, DecimalMark::Unknown).is_err()
                && Decimal::parse(cell, DecimalMark::Comma).is_ok()
        };
        let mark = rows.decimal_mark_of(values.clone());
        let is_open = mark == DecimalMark::Unknown && values.into_iter().any(is_ambiguous);
        let across = finder.across.map_or(1, |(axis, _)| axis);
        take_angles_as_such(&mut plan, &pages, across);
        let read = |mark| Self::of_pages(plan.clone(), &names, &pages, mark, across);
        let mut transcript = read(mark)?;
        // Whether 12,674 is twelve or twelve thousand, the table itself tells.
        for mark in [DecimalMark::Comma, DecimalMark::Point].into_iter().filter(|_| is_open) {
            let other = read(mark)?;
            if other.count_of_right_size() > transcript.count_of_right_size() {
                transcript = other;
            }
        }
        transcript.leftovers.splice(..0, leftovers);
        Ok(transcript)
    }

    fn of_pages(
        plan: Plan<'a>,
        names: &Names,
        pages: &[Page],
        mark: DecimalMark,
        across: usize,
    ) -> Result<Self> {
        let mut found = Vec::new();
        let mut readers = Vec::new();
        for page in pages {
            PageReader { plan: &plan, names, mark, across, page }.read(&mut readers, &mut found);
        }
        if found.len() > TABLE_ROWS {
            refuse!(ErrorKind::Limit; "it has more than the limit of {TABLE_ROWS} rows in a table");
        }
        let slots = pages.iter().flat_map(|page| &page.slots);
        let mut transcript = Self {
            plan,
            cells: Vec::new(),
            exact: Vec::new(),
            units: names.of_columns.clone(),
            heads: slots.filter_map(|slot| Some((slot.column()?, slot.head.clone()))).collect(),
            stray_rows: Vec::new(),
            wrong_arguments: Vec::new(),
            leftovers: Vec::new(),
        };
        transcript.place(found)?;
        Ok(transcript)
    }

    /// How many cells are within a tenth of their exact values.
    fn count_of_right_size(&self) -> usize {
        let is_near = |(column, cell): &(usize, Typed), exact: &[Option<Wide>]| {
            let both = cell.value.zip(exact[*column]);
            both.is_some_and(|(typed, exact)| {
                (typed.to_f64() / cell.in_its_unit(exact).to_f64() - 1.0).abs() < 0.1
            })
        };
        self.cells
            .iter()
            .zip(&self.exact)
            .map(|(cells, exact)| cells.iter().filter(|cell| is_near(cell, exact)).count())
            .sum()
    }

    /// Puts the rows in order, and sets aside those that the table cannot have.
    fn place(&mut self, mut found: Vec<Row>) -> Result<()> {
        for (index, axis) in self.plan.axes.iter().enumerate() {
            let unit = sexagesimal_unit(axis, found.iter().filter_map(|row| row.arguments[index]));
            for value in found
                .iter_mut()
                .filter_map(|row| row.arguments[index].as_mut())
                .filter(|_| unit > 0.0)
            {
                *value = Fixed::round(*value * unit, 0).to_wide() / unit;
            }
        }
        arguments::mend(&mut self.plan, &mut found);
        let mut placed = Vec::new();
        for row in found {
            let exact = self
                .plan
                .axes
                .iter()
                .zip(&row.arguments)
                .map(|(axis, value)| axis.argument((*value)?, "").ok());
            match exact.collect::<Option<Vec<_>>>() {
                Some(arguments) => placed.push((arguments, row)),
                None => self.set_aside(row),
            }
        }
        placed.sort_by(|a, b| a.0.cmp(&b.0));
        if self.compute(&placed).is_err() {
            let has_values = |row: &(Vec<Argument>, Row)| {
                self.plan.like(self.plan.grid, vec![row.0.clone()]).exact(&|| {}).is_ok()
            };
            let without: Vec<_>;
            (placed, without) = placed.into_iter().partition(has_values);
            without.into_iter().for_each(|(_, row)| self.set_aside(row));
            self.compute(&placed)?;
        }
        for (arguments, row) in placed {
            self.wrong_arguments.extend(
                row.is_mended.then(|| WrongArgument { typed: row.text, right: arguments[0] }),
            );
            self.cells.push(row.cells);
        }
        Ok(())
    }

    fn compute(&mut self, rows: &[(Vec<Argument>, Row)]) -> Result<()> {
        self.plan.set_rows(rows.iter().map(|row| row.0.clone()).collect());
        self.exact = self.plan.exact(&|| {})?;
        Ok(())
    }

    fn set_aside(&mut self, Row { line, text, arguments, mut cells, .. }: Row) {
        cells.retain(|cell| !cell.1.is_blank());
        if cells.is_empty() {
            self.leftovers
                .extend(has_digit(&text).then(|| Leftover::new(line, &text, Reason::NoRow)));
        } else {
            let is_legible = arguments.iter().all(Option::is_some);
            self.stray_rows.push(Stray { line, argument: text, is_legible, cells });
        }
    }
}
