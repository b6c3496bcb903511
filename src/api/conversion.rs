//! The conversion of a file of points, as the library offers it.

use std::io::{BufWriter, Write};

use super::options::{ReadOptions, read};
use super::print::{PrintOptions, Printed};
use crate::convert::{self, Converter, Frames, Schedule, Tally};
use crate::error::{Error, refuse};
use crate::grid::{Spheroid, Unit};
use crate::input::number;
use crate::input::rows::{Reading, Rows};
use crate::input::source::{Files, Input};
use crate::note::{Note, Severity};
use crate::numeric::Real;
use crate::render::Format;

/// Warnings on rows after these are counted and not told. Every fault is told.
const MOST_WARNINGS: usize = 10;
const MOST_SECOND_PLACES: u8 = 8;
/// Bytes. A file system takes large pieces in half the time.
const WRITTEN_AT_ONCE: usize = 1 << 18;

/// How points are read and written.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ConversionOptions {
    /// The columns of a file without a head: letters such as `pnezd`, or names such as `name,lat,lon,h`.
    pub columns: Option<String>,
    /// To write angles as degrees, minutes and seconds: the places of the seconds.
    pub dms: Option<u8>,
    /// Whether angles are read as DDD.MMSS.
    pub packed: bool,
    /// Whether longitudes are read as positive to the west.
    pub west_positive: bool,
    /// The height of every point, for a file without heights.
    pub height: Option<String>,
    /// The geoid's height above the ellipsoid, if the heights are above the sea.
    pub geoid_height: Option<String>,
    /// `m`, `ft` or `us-ft`: the unit of heights.
    pub height_unit: Option<String>,
    /// The ellipsoid where no grid fixes it, such as `clrk66`. The default is GRS 80.
    pub ellipsoid: Option<String>,
    /// The ellipsoid's centre in geocentric coordinates, as `X,Y,Z` in metres.
    pub translation: Option<String>,
    /// Whether points far outside their grid are converted with no warning.
    pub allow_outside: bool,
    /// What the file may leave open.
    pub read: ReadOptions,
}

/// A conversion between two systems of coordinates on one datum.
pub struct Conversion {
    frames: Frames,
    options: convert::Options,
    reading: Reading,
}

/// How many rows a conversion met.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Converted {
    /// The rows that were meant as points.
    pub rows: usize,
    /// Those of them that have no result.
    pub faults: usize,
}

impl Conversion {
    /// Each end is `geo`, `xyz`, a grid, or a family such as `mtm` in which each point has its zone.
    /// A file of a grid's definition is opened by `files`.
    ///
    /// # Errors
    ///
    /// If a grid is unknown, the two are on different datums, or an option is unreadable.
    pub fn new(
        from: &str,
        to: &str,
        options: &ConversionOptions,
        files: &dyn Files,
    ) -> Result<Self, Error> {
        let ellipsoid = read("ellipsoid", &options.ellipsoid, Spheroid::named)?;
        let length =
            |option, value| Ok::<_, Error>(read(option, value, number::exact)?.map(Real::to_f64));
        if options.dms.is_some_and(|places| places > MOST_SECOND_PLACES) {
            refuse!("seconds can have {MOST_SECOND_PLACES} places at most");
        }
        Ok(Self {
            frames: Frames::new([from, to], ellipsoid, options.translation.as_deref(), files)?,
            options: convert::Options {
                columns: options.columns.clone(),
                packed: options.packed,
                west_positive: options.west_positive,
                dms: options.dms,
                height: length("height", &options.height)?,
                geoid_height: length("geoid_height", &options.geoid_height)?,
                height_unit: read("height_unit", &options.height_unit, Unit::named)?,
                allow_outside: options.allow_outside,
            },
            reading: options.read.reading()?,
        })
    }

    /// Converts a file in memory. A row that has no result gets a note whose severity is
    /// [`Fault`](Severity::Fault).
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or its columns cannot be found.
    pub fn print(
        &self,
        input: Input,
        format: Format,
        print: &PrintOptions,
    ) -> Result<Printed, Error> {
        let mut printed = Printed { bytes: Vec::new(), notes: Vec::new() };
        self.write(input, format, print, &mut printed.bytes, &mut |note| printed.notes.push(note))?;
        Ok(printed)
    }

    /// The same, but the result goes to `output` and each note to `tell` as they come. CSV then takes
    /// no more memory for a long file than for a short one.
    ///
    /// # Errors
    ///
    /// As [`print`](Self::print), or if `output` fails.
    pub fn write(
        &self,
        input: Input,
        format: Format,
        print: &PrintOptions,
        output: &mut (dyn Write + Send),
        tell: &mut (dyn FnMut(Note) + Send),
    ) -> Result<Converted, Error> {
        let templates = print.templates(None)?;
        let file = input.short_name();
        let Input { name, bytes } = input;
        let mut rows = Rows::new(bytes, &self.reading).map_err(|error| error.at(&name))?;
        let converter = Converter::new(&self.frames, &self.options, &mut rows)
            .map_err(|error| error.at(&name))?;
        converter
            .notes()
            .iter()
            .map(|note| note.on(&name))
            .chain(self.notes())
            .for_each(&mut *tell);
        let mut output = BufWriter::with_capacity(WRITTEN_AT_ONCE, output);
        let unwritten = |cause| Error::writing("the output", &cause);
        let mut write = |bytes: &[u8]| output.write_all(bytes).map_err(unwritten);
        let mut report = Report {
            name: &name,
            tell,
            converted: Converted::default(),
            warnings: 0,
            taken_as_northern: 0,
        };
        if format == Format::Csv {
            converter.to_csv(rows, write, |tally| report.take(tally))?;
        } else {
            let schedule = Schedule {
                templates: &templates,
                paper: print.paper.unwrap_or_default(),
                file: &file,
            };
            let document = schedule.document(converter, rows, |tally| report.take(tally))?;
            let printed = Printed::of(&document, format, &templates)?;
            printed.notes.into_iter().for_each(&mut *report.tell);
            write(&printed.bytes)?;
        }
        output.flush().map_err(unwritten)?;
        Ok(report.close())
    }

    fn notes(&self) -> Vec<Note> {
        let mut notes: Vec<Note> = self.frames.grids().flat_map(|grid| grid.notes()).collect();
        notes.extend(self.frames.uncompared_datums.as_ref().map(|[first, second]| {
            Note::plain(format!(
                "the datums could not be compared, and are taken as one: {first}, and {second}"
            ))
        }));
        let assumed = "the ellipsoid is taken as GRS 80; the option `ellipsoid` names another";
        notes.extend(self.frames.ellipsoid_assumed.then(|| Note::plain(assumed)));
        notes
    }
}

impl std::fmt::Debug for Conversion {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Conversion").field("options", &self.options).finish_non_exhaustive()
    }
}

/// Tells what there is to tell of the rows, as they come.
struct Report<'a> {
    name: &'a str,
    tell: &'a mut (dyn FnMut(Note) + Send),
    converted: Converted,
    warnings: usize,
    taken_as_northern: usize,
}

impl Report<'_> {
    fn take(&mut self, tally: Tally) {
        let of_row = |severity| move |message: &String| (severity, message.clone());
        let warnings = tally.warnings.iter().take(MOST_WARNINGS.saturating_sub(self.warnings));
        for (severity, message) in tally
            .faults
            .iter()
            .map(of_row(Severity::Fault))
            .chain(warnings.map(of_row(Severity::Warning)))
        {
            (self.tell)(Note::new(severity, format!("{}, {message}", self.name)));
        }
        tally.notes.iter().for_each(|note| (self.tell)(note.on(self.name)));
        self.converted.rows += tally.rows;
        self.converted.faults += tally.faults.len();
        self.warnings += tally.warnings.len();
        self.taken_as_northern += tally.taken_as_northern;
    }

    fn close(self) -> Converted {
        let Self { name, tell, converted, warnings, taken_as_northern } = self;
        if taken_as_northern > 0 {
            tell(Note::plain(format!(
                "{name}: a zone without a hemisphere is taken as north, in {taken_as_northern} of {} rows; \
                 the option `from = utm:north` or utm:south says which",
                converted.rows
            )));
        }
        if warnings > MOST_WARNINGS {
            tell(Note::warning(format!(
                "{warnings} points in all were converted with such a warning"
            )));
        }
        converted
    }
}
