//! Tables as the library offers them.

use super::{Kind, Plan, Printed};
use crate::document::{Field, Paper, Templates};
use crate::error::Error;
use crate::grid::Grid;
use crate::render::Format;
use crate::setting::Setting;

/// The rows and places of a table. What is not set is as the table has it.
///
/// Arguments are given as text, in any form that the command takes (`45.5`, `45°30′`, `1'`), so
/// that they are exact.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// The first row's argument.
    pub from: Option<String>,
    /// The argument past which there is no row.
    pub to: Option<String>,
    /// The step between rows.
    pub step: Option<String>,
    /// Places added to each value, up to three.
    pub extra_digits: u8,
}

/// A computed table, each cell the correctly rounded exact value.
pub struct Table<'a>(Printed<'a>);

impl<'a> Table<'a> {
    /// Computes the table of this name, as `gridbook list tables` gives them.
    ///
    /// # Errors
    ///
    /// If the grid has no such table, or the options are unreadable or past a limit.
    pub fn compute(name: &str, grid: &'a Grid, options: &TableOptions) -> Result<Self, Error> {
        Plan::new(Kind::find(name, grid)?, grid, options)?.compute(&|| {}).map(Self)
    }

    /// The names of the columns, as in CSV.
    pub fn columns(&self) -> Vec<String> {
        self.0.records().columns
    }

    /// The cells as plain digits, as in CSV. A cell without a value is empty.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let plain = |field| {
            if let Field::Number(number) = field { number.to_string() } else { String::new() }
        };
        self.0.records().rows.into_iter().map(|row| row.into_iter().map(plain).collect()).collect()
    }

    /// The table as a file, with its directions where the format has room for words.
    ///
    /// # Errors
    ///
    /// If a PDF would pass the limit of pages.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        let templates = Templates::load(None)?;
        let setting = Setting::new(self.0.plan.grid, &templates, Paper::default());
        Ok(format.render(&self.0.document(setting, format)?)?.bytes)
    }
}

impl std::fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Table")
            .field("name", &self.0.plan.kind.name)
            .field("rows", &self.0.cells.len())
            .finish_non_exhaustive()
    }
}
