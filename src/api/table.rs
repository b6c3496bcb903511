//! Tables as the library offers them.

use super::formula::Formula;
use super::options::{read, ticker};
use super::print::{PrintOptions, Printed};
use super::remarks;
use crate::document::Field;
use crate::error::Error;
use crate::grid::Grid;
use crate::input::source::NoFiles;
use crate::note::Note;
use crate::render::Format;
use crate::setting::Setting;
use crate::table::{self, Aim, Plan, Subject, TableOptions};

/// A computed table, each cell the correctly rounded exact value.
pub struct Table<'a> {
    table: table::Printed<'a>,
    /// Whether its rows were chosen, so that the grid's latitudes did not matter.
    has_own_rows: bool,
}

impl<'a> Table<'a> {
    /// Computes the table of this name, as [`List::Tables`](crate::List::Tables) gives them.
    ///
    /// # Errors
    ///
    /// If the grid has no such table, the options are unreadable or past a limit, or the accuracy
    /// cannot be met.
    pub fn compute(name: &str, grid: &'a Grid, options: &TableOptions) -> Result<Self, Error> {
        let subject = Subject::find(name, grid, options, &NoFiles)?;
        if subject.formula().is_none() {
            read("accuracy", &options.accuracy, Aim::checked_length)?;
        }
        Self::of(subject, grid, options)
    }

    /// Computes the table of a formula. The grid matters only if the formula uses its constants.
    ///
    /// # Errors
    ///
    /// If the formula has a mistake, or a digit of a cell cannot be made sure of.
    pub fn of_formula(
        formula: &Formula,
        grid: &'a Grid,
        options: &TableOptions,
    ) -> Result<Self, Error> {
        Self::of(Subject::of_formula(formula.description.clone(), grid, options)?, grid, options)
    }

    fn of(subject: Subject, grid: &'a Grid, options: &TableOptions) -> Result<Self, Error> {
        let plan = Plan::new(subject, grid, options)?;
        let tick = ticker(options.progress, plan.arguments.len());
        let table = plan.compute(options, &tick)?.if_close_enough()?;
        Ok(Self { table, has_own_rows: options.from.is_some() && options.to.is_some() })
    }

    /// The names of the columns, as in CSV.
    pub fn columns(&self) -> Vec<String> {
        self.table.keys().map(String::from).collect()
    }

    /// The cells as plain digits, as in CSV. A cell without a value is empty.
    pub fn rows(&self) -> Vec<Vec<String>> {
        self.cells(|field| {
            if let Field::Number(number) = field { number.to_string() } else { String::new() }
        })
    }

    /// The cells as the doubles nearest to those digits.
    pub fn values(&self) -> Vec<Vec<Option<f64>>> {
        self.cells(|field| field.number())
    }

    fn cells<T>(&self, of_field: impl Fn(Field) -> T) -> Vec<Vec<T>> {
        self.table
            .records()
            .rows
            .into_iter()
            .map(|row| row.into_iter().map(&of_field).collect())
            .collect()
    }

    /// Whether any of it depends on the grid.
    pub fn uses_grid(&self) -> bool {
        self.table.plan.subject.uses_grid()
    }

    /// What was assumed in making it.
    pub fn notes(&self) -> Vec<Note> {
        let Plan { grid, subject, .. } = &self.table.plan;
        let mut notes = grid.notes();
        match subject.formula() {
            Some(formula) => notes.extend(remarks::on_formula(formula, self.table.remarks())),
            None => notes.extend(remarks::on_area(grid, self.has_own_rows)),
        }
        notes.extend(subject.supposes_zones_of(grid).then(|| remarks::on_supposed_zones(grid)));
        notes
    }

    /// The table as a file in English on Letter paper, with its directions where the format has
    /// room for words.
    ///
    /// # Errors
    ///
    /// If a PDF would pass the limit of pages.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        self.print(format, &PrintOptions::default()).map(|printed| printed.bytes)
    }

    /// The same, on any paper, in any language, and with any templates.
    ///
    /// # Errors
    ///
    /// If a PDF would pass the limit of pages, or a template is at fault.
    pub fn print(&self, format: Format, print: &PrintOptions) -> Result<Printed, Error> {
        let plan = &self.table.plan;
        let templates =
            print.templates(plan.subject.formula().and_then(|formula| formula.language()))?;
        let setting = Setting::new(plan.grid, &templates, print.paper.unwrap_or_default());
        Printed::of(&self.table.document(setting, format)?, format, &templates)
    }
}

impl std::fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Table")
            .field("name", &self.table.plan.subject.name())
            .field("rows", &self.table.cells.len())
            .finish_non_exhaustive()
    }
}
