//! Audits as the library offers them.

use std::sync::Arc;

use super::formula::Formula;
use super::options::ReadOptions;
use super::print::{PrintOptions, Printed};
use crate::diff::{self, Arrangement, Finding, HAND_ROUNDING, Report};
use crate::document::{Field, Paper, Templates};
use crate::error::{Error, refuse};
use crate::grid::Grid;
use crate::input::rows::{Reading, Rows};
use crate::input::source::{Input, NoFiles};
use crate::note::Note;
use crate::render::Format;
use crate::setting::Setting;
use crate::table::{Subject, TableOptions};

/// How a printed table is read and judged.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AuditOptions {
    /// The file's columns in order, with `-` for one to leave, where its heads do not name them.
    pub columns: Vec<String>,
    /// In a table of double entry, the argument whose values head the columns.
    pub across: Option<String>,
    /// The units of the last place by which a cell may differ. The default is 2.
    pub tolerance: u32,
    /// What the file may leave open.
    pub read: ReadOptions,
    /// How the report is printed. The heads of its templates are also looked for in the file.
    pub print: PrintOptions,
}

impl Default for AuditOptions {
    fn default() -> Self {
        Self {
            columns: Vec::new(),
            across: None,
            tolerance: HAND_ROUNDING,
            read: ReadOptions::default(),
            print: PrintOptions::default(),
        }
    }
}

/// One printed cell, compared. The figures are text, with all their digits.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct AuditedCell {
    /// The name of its table.
    pub table: String,
    /// The argument of its row.
    pub argument: String,
    /// The name of its column.
    pub column: String,
    /// What is printed.
    pub published: String,
    /// The exact value, to the same places. Empty if the row could not be placed.
    pub computed: String,
    /// What the difference is taken for.
    pub finding: Finding,
}

/// A printed table with every cell compared to its exact value.
pub struct Audit<'a> {
    grid: &'a Grid,
    audits: Vec<diff::Audit<'a>>,
    /// The file's name without its folders. None for the 1964 tables.
    file: Option<String>,
    tolerance: u32,
    templates: Arc<Templates>,
    paper: Paper,
    notes: Vec<Note>,
}

impl<'a> Audit<'a> {
    /// Audits a print of the table that has this name.
    ///
    /// # Errors
    ///
    /// If the grid has no such table, or no cell of it can be found in the file.
    pub fn of_table(
        input: Input,
        name: &str,
        grid: &'a Grid,
        options: &AuditOptions,
    ) -> Result<Self, Error> {
        match Formula::find(name, &Default::default(), &NoFiles)? {
            Some(formula) => Self::of_formula(input, &formula, grid, options),
            None => Self::of(
                input,
                Subject::find(name, grid, &TableOptions::default(), &NoFiles)?,
                grid,
                options,
            ),
        }
    }

    /// Audits a print of a formula's table. Its variables need no ranges.
    ///
    /// # Errors
    ///
    /// If the formula has a mistake, or no cell of it can be found in the file.
    pub fn of_formula(
        input: Input,
        formula: &Formula,
        grid: &'a Grid,
        options: &AuditOptions,
    ) -> Result<Self, Error> {
        let supplied =
            options.columns.iter().chain(&options.across).map(|name| name.trim().to_owned());
        let description = formula.description.clone().supplied_with(supplied.collect());
        let note = description.encoding_note.clone();
        let mut audit = Self::of(
            input,
            Subject::of_formula(description, grid, &TableOptions::default())?,
            grid,
            options,
        )?;
        let unused =
            "the option `places` was not used; each cell is judged to the places that it shows";
        audit
            .notes
            .splice(..0, note.into_iter().chain(formula.has_places.then(|| Note::plain(unused))));
        Ok(audit)
    }

    fn of(
        input: Input,
        subject: Subject,
        grid: &'a Grid,
        options: &AuditOptions,
    ) -> Result<Self, Error> {
        let mut audit =
            Self::empty(grid, options, subject.formula().and_then(|formula| formula.language()))?;
        audit.file = Some(input.short_name());
        let Input { name, bytes } = input;
        let columns = options.columns.iter().map(|name| name.trim().to_owned()).collect();
        let arrangement = Arrangement { columns, across: options.across.clone() };
        let reading = Reading { as_shown: true, ..options.read.reading()? };
        let rows = Rows::new(bytes, &reading).map_err(|error| error.at(&name))?;
        let foreign = rows.as_foreign();
        let read = diff::Audit::of(grid, &audit.templates, subject, rows, &arrangement);
        let read = read.map_err(|error| foreign.unwrap_or(error).at(&name))?;
        audit.notes.extend(read.remarks.iter().map(|remark| Note::plain(remark).on(&name)));
        audit.audits.push(read);
        Ok(audit)
    }

    /// Audits Saastamoinen's tables as they were printed in 1964, or the one that is named.
    ///
    /// # Errors
    ///
    /// If the grid is not `canada-3tm`, or the paper has no such table.
    pub fn of_1964(
        table: Option<&str>,
        grid: &'a Grid,
        options: &AuditOptions,
    ) -> Result<Self, Error> {
        if !grid.name.starts_with(crate::grid::USUAL) {
            refuse!(
                ErrorKind::Inapplicable;
                "the 1964 tables are those of canada-3tm; to audit a table of {}, name its file and give the option `table`",
                grid.name
            );
        }
        let mut audit = Self::empty(grid, options, None)?;
        audit.audits = diff::Audit::of_1964(grid, &audit.templates, table)?;
        Ok(audit)
    }

    fn empty(
        grid: &'a Grid,
        options: &AuditOptions,
        language: Option<&str>,
    ) -> Result<Self, Error> {
        Ok(Self {
            grid,
            audits: Vec::new(),
            file: None,
            tolerance: options.tolerance,
            templates: options.print.templates(language)?,
            paper: options.print.paper.unwrap_or_default(),
            notes: Vec::new(),
        })
    }

    fn report(&self) -> Report<'_> {
        let setting = Setting::new(self.grid, &self.templates, self.paper);
        Report { setting, audits: &self.audits, file: self.file.clone(), tolerance: self.tolerance }
    }

    /// Every cell that was compared.
    pub fn cells(&self) -> Vec<AuditedCell> {
        let text = |field: Field| match field {
            Field::Number(number) => number.to_string(),
            Field::Text(text) => text,
            Field::Empty => String::new(),
        };
        let cell = |entry: diff::Entry| AuditedCell {
            table: entry.table.to_owned(),
            argument: text(entry.argument),
            column: entry.column.to_owned(),
            published: text(entry.published),
            computed: text(entry.computed),
            finding: entry.finding,
        };
        self.audits.iter().flat_map(diff::Audit::entries).map(cell).collect()
    }

    /// How many cells are beyond the tolerance, or cannot be read.
    pub fn faults(&self) -> usize {
        self.report().faults()
    }

    /// How many lines and columns have figures that were not compared.
    pub fn not_compared(&self) -> usize {
        self.report().left_over()
    }

    /// What was assumed of the file, or left out.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The report.
    ///
    /// # Errors
    ///
    /// If the format is for charts only, or a template is at fault.
    pub fn print(&self, format: Format) -> Result<Printed, Error> {
        Printed::of(&self.report().document(format)?, format, &self.templates)
    }
}

impl std::fmt::Debug for Audit<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Audit")
            .field("file", &self.file)
            .field("faults", &self.faults())
            .finish_non_exhaustive()
    }
}
