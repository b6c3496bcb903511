//! Jobs as the library offers them.

use super::options::read;
use super::print::{PrintOptions, Printed};
use crate::document::{Field, Templates};
use crate::error::Error;
use crate::input::rows::Reading;
use crate::input::source::{Files, Input};
use crate::input::whole_file::WholeFile;
use crate::note::Note;
use crate::render::Format;
use crate::sheet::{self, Attachments, Printing};

/// The options of a point file that, for a field book, are keys of its problem.
const KEYS_OF_FIELD_BOOKS: [&str; 3] = ["sheet", "decimal", "delimiter"];

fn in_keys(message: &str) -> String {
    let as_key = |message: String, key: &&str| {
        message.replace(&format!("the option `{key}"), &format!("the key `{key}"))
    };
    let message = KEYS_OF_FIELD_BOOKS.iter().fold(message.to_owned(), as_key);
    message.replace("= point`", "= \"point\"`").replace("= comma`", "= \"comma\"`")
}

/// A job's stations, observations and problems.
pub struct Job {
    job: sheet::Job,
    notes: Vec<Note>,
}

/// A job with its problems worked.
pub struct Solution<'a> {
    job: &'a sheet::Job,
    solution: sheet::Solution,
}

/// One value that a job was given or has found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct JobValue {
    /// The number of its problem, from 1.
    pub problem: usize,
    /// The station or the line that it belongs to, if any.
    pub station: String,
    /// A fixed key, such as `easting` or `grid_azimuth`.
    pub quantity: String,
    /// In `unit`, to the places that CSV has.
    pub value: f64,
    /// Such as `m`.
    pub unit: String,
    /// Its standard deviation. An adjustment gives those as values of their own, such as `sd_easting`.
    pub deviation: Option<f64>,
}

/// Warnings have our own words, whatever templates the sheet is printed with.
fn warnings(job: &sheet::Job, solution: Option<&sheet::Solution>) -> Result<Vec<Note>, Error> {
    Ok(sheet::warnings_in_words(job, solution, &*Templates::new(None, &[])?)?
        .into_iter()
        .map(Note::warning)
        .collect())
}

impl Job {
    /// Reads a job file, whose field books and grid definition are opened by `files`. Without an
    /// `encoding`, each file's is found from the file.
    ///
    /// # Errors
    ///
    /// If a file is unreadable, or says something that no job can.
    pub fn read(input: Input, files: &dyn Files, encoding: Option<&str>) -> Result<Self, Error> {
        let encoding = read("encoding", &encoding.map(String::from), Reading::encoding_named)?;
        let file = WholeFile::read(input, encoding)?;
        let job = sheet::read(&file.name, &file.text, &Attachments { files, encoding });
        let job = job.map_err(|error| error.reworded(in_keys))?;
        let notes = file
            .note
            .into_iter()
            .chain(job.notes.iter().map(|note| Note::plain(in_keys(note))))
            .collect();
        Ok(Self { job, notes })
    }

    /// What was assumed of its files.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What was doubtful in its reading, which may be why it cannot be solved. A solution has these
    /// among its own warnings.
    ///
    /// # Errors
    ///
    /// Only by a fault in gridbook.
    pub fn warnings(&self) -> Result<Vec<Note>, Error> {
        warnings(&self.job, None)
    }

    /// Works its problems in order.
    ///
    /// # Errors
    ///
    /// If a problem lacks what it needs, or has no one solution.
    pub fn solve(&self) -> Result<Solution<'_>, Error> {
        Ok(Solution { job: &self.job, solution: sheet::solve(&self.job)? })
    }
}

impl Solution<'_> {
    /// What should be checked, such as an observation with a large residual.
    ///
    /// # Errors
    ///
    /// Only by a fault in gridbook.
    pub fn warnings(&self) -> Result<Vec<Note>, Error> {
        warnings(self.job, Some(&self.solution))
    }

    /// Every value of every problem, as CSV has them.
    ///
    /// # Errors
    ///
    /// Only by a fault in gridbook.
    pub fn values(&self) -> Result<Vec<JobValue>, Error> {
        let printing =
            Printing { templates: &*Templates::new(None, &[])?, paper: None, format: Format::Csv };
        let records = sheet::print(self.job, &self.solution, printing)?.records;
        let text = |field: &Field| {
            if let Field::Text(text) = field { text.clone() } else { String::new() }
        };
        let value = |row: &Vec<Field>| {
            let [problem, _kind, station, quantity, _name, _symbol, value, unit, deviation, ..] =
                &row[..]
            else {
                return None;
            };
            Some(JobValue {
                problem: problem.number()? as usize,
                station: text(station),
                quantity: text(quantity),
                value: value.number()?,
                unit: text(unit),
                deviation: deviation.number(),
            })
        };
        Ok(records.rows.iter().filter_map(value).collect())
    }

    /// The computation sheet.
    ///
    /// # Errors
    ///
    /// If a PDF would pass the limit of pages, or a template is at fault.
    pub fn print(&self, format: Format, print: &PrintOptions) -> Result<Printed, Error> {
        let templates = print.templates(self.job.language.as_deref())?;
        let printing = Printing { templates: &templates, paper: print.paper, format };
        Printed::of(&sheet::print(self.job, &self.solution, printing)?, format, &templates)
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Job").field("notes", &self.notes).finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solution").finish_non_exhaustive()
    }
}
