//! Books as the library offers them.

use std::collections::HashSet;

use super::grid::GridOptions;
use super::options::{read, ticker};
use super::print::{File, PrintOptions, on_missing};
use super::remarks;
use crate::book::{self, Edition, Outline};
use crate::error::Error;
use crate::grid::{self, Grid};
use crate::input::source::{Files, Input, NoFiles};
use crate::input::whole_file::WholeFile;
use crate::note::Note;
use crate::render::{Format, csv};
use crate::setting::Setting;
use crate::table::Aim;

/// What is asked of a book besides its grid.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct BookOptions {
    /// Whether to add the long conversion tables, at every minute of latitude.
    pub full: bool,
    /// How close its tables must come in use, such as `1mm`.
    pub accuracy: Option<String>,
    /// Called from any thread with the rows that are done, and the rows in all.
    pub progress: Option<fn(usize, usize)>,
}

/// A book file: the title, the grid and the parts of a book.
#[derive(Debug)]
pub struct BookFile {
    file: book::BookFile,
    note: Option<Note>,
}

impl BookFile {
    /// Reads a book file.
    ///
    /// # Errors
    ///
    /// If it is unreadable, or has a key that no book file has.
    pub fn read(input: Input) -> Result<Self, Error> {
        let whole = WholeFile::read(input, None)?;
        Ok(Self { file: book::BookFile::parse(&whole.name, &whole.text)?, note: whole.note })
    }

    /// The built-in book of this name, such as `field-handbook`.
    pub fn built_in(name: &str) -> Option<Self> {
        Some(Self { file: book::BookFile::built_in(name)?, note: None })
    }

    /// The grid that it names, or `canada-3tm`. What `options` set overrides the file.
    ///
    /// # Errors
    ///
    /// If the grid is unknown, or an option does not apply to it.
    pub fn grid(&self, options: &GridOptions, files: &dyn Files) -> Result<Grid, Error> {
        match &self.file.grid {
            Some((name, place)) => self.look_up(name, options, files, Some(place)),
            None => self.grid_named(grid::USUAL, options, files),
        }
    }

    /// Another grid than its own, with the area and the ellipsoid that it gives.
    ///
    /// # Errors
    ///
    /// As [`grid`](Self::grid).
    pub fn grid_named(
        &self,
        name: &str,
        options: &GridOptions,
        files: &dyn Files,
    ) -> Result<Grid, Error> {
        self.look_up(name, options, files, None)
    }

    fn look_up(
        &self,
        name: &str,
        options: &GridOptions,
        files: &dyn Files,
        place: Option<&str>,
    ) -> Result<Grid, Error> {
        let grid =
            Grid::look_up_in(name, &options.alterations(self.file.grid_options.clone())?, files);
        let grid = grid.map_err(|error| place.into_iter().fold(error, Error::at))?;
        grid.over(options.window()?.or(self.file.window))
    }
}

/// A finished book.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Book {
    /// The whole book.
    pub pdf: Vec<u8>,
    /// The same as one page that needs no network, with live nomograms.
    pub html: Vec<u8>,
    /// Each table as CSV, under a name such as `scale-factor.csv`.
    pub tables: Vec<File>,
    /// What was assumed in making it.
    pub notes: Vec<Note>,
}

impl Book {
    /// The built-in book of a grid.
    ///
    /// # Errors
    ///
    /// If the accuracy cannot be met, the book would pass a limit, or a template is at fault.
    pub fn of_grid(
        grid: &Grid,
        options: &BookOptions,
        print: &PrintOptions,
    ) -> Result<Self, Error> {
        let file = BookFile { file: book::BookFile::default(), note: None };
        Self::of_file(file, &NoFiles, grid, options, print)
    }

    /// The book that a file describes, whose formulas are opened by `files`.
    ///
    /// # Errors
    ///
    /// As [`of_grid`](Self::of_grid), or if a part does not apply to the grid.
    pub fn of_file(
        BookFile { file, note }: BookFile,
        files: &dyn Files,
        grid: &Grid,
        options: &BookOptions,
        print: &PrintOptions,
    ) -> Result<Self, Error> {
        let accuracy =
            read("accuracy", &options.accuracy, Aim::checked_length)?.or(file.accuracy.clone());
        let file = file.with_parts_for(grid);
        let templates = print.templates(file.language.as_deref())?;
        let setting =
            Setting::new(grid, &templates, print.paper.or(file.paper).unwrap_or_default());
        let outline =
            Outline::new(&file, setting, &Edition { is_full: options.full, accuracy }, files)?;
        let tick = ticker(options.progress, outline.rows());
        let book = outline.build(&tick)?;
        let (pdf, html) = rayon::join(
            || Format::Pdf.render(&book.document),
            || Format::Html.render(&book.document),
        );
        let pdf = pdf?;

        let mut notes: Vec<Note> = note.into_iter().chain(templates.notes.clone()).collect();
        notes.extend(
            on_missing(&pdf.missing)
                .into_iter()
                .chain(grid.notes())
                .chain(remarks::on_area(grid, false)),
        );
        let mut said = HashSet::new();
        notes.extend(book.remarks.iter().filter(|remark| said.insert(*remark)).map(Note::plain));
        notes.extend(book.supposes_zones.then(|| remarks::on_supposed_zones(grid)));
        let tables = book
            .tables
            .iter()
            .map(|(name, records)| File::new(format!("{name}.csv"), csv::write(records)));
        Ok(Self { pdf: pdf.bytes, html: html?.bytes, tables: tables.collect(), notes })
    }
}
