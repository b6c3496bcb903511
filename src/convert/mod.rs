//! Converts a list of points between geographic, geocentric and grid coordinates.
//!
//! Rows are read in batches, and each batch is converted on all cores while the next is read, so
//! memory does not grow with the file.

mod columns;
mod covariance;
mod frame;
mod outside;
mod point;
mod row;
mod schedule;
mod split_angle;
mod units;

use rayon::prelude::*;

pub(crate) use frame::{Frame, Frames};
pub(crate) use schedule::Schedule;

use crate::error::{Result, refuse};
use crate::grid::Unit;
use crate::input::number::DecimalMark;
use crate::input::rows::Rows;
use columns::Layout;
use row::{Output, Receiver};

/// Bytes of text in a batch, and lines in the share of it that one core takes at a time.
const BATCH: usize = 1 << 19;
const SHARE: usize = 512;

#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    /// The columns of a file that has no head, as `--columns` gives them.
    pub columns: Option<String>,
    /// Whether angles come as DDD.MMSS.
    pub packed: bool,
    pub west_positive: bool,
    /// If angles go out as degrees, minutes and seconds, the places of the seconds.
    pub dms: Option<u8>,
    /// The height of every point, in a file that has none.
    pub height: Option<f64>,
    pub height_unit: Option<Unit>,
    pub allow_outside: bool,
}

pub(crate) struct Converter<'a> {
    frames: &'a Frames,
    options: &'a Options,
    layout: Layout,
    mark: DecimalMark,
    outputs: Vec<(Output, String)>,
}

/// What a run of rows has to tell.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub rows: usize,
    /// A message for each row that could not be converted.
    pub faults: Vec<String>,
    /// A message for each that was converted though it lies far outside its grid.
    pub warnings: Vec<String>,
}

/// Lines that were read together: their text, and each one's number and end.
#[derive(Default)]
struct Batch {
    text: String,
    lines: Vec<(usize, std::ops::Range<usize>)>,
}

impl Batch {
    fn refill(&mut self, rows: &mut Rows) -> Result<()> {
        self.text.clear();
        self.lines.clear();
        while self.text.len() + self.lines.len() * 32 < BATCH {
            let start = self.text.len();
            let Some(number) = rows.append_next(&mut self.text)? else { break };
            self.lines.push((number, start..self.text.len()));
        }
        Ok(())
    }
}

impl<'a> Converter<'a> {
    /// Finds the file's columns, and leaves `rows` at its first point.
    pub fn new(frames: &'a Frames, options: &'a Options, rows: &mut Rows) -> Result<Self> {
        let layout = Layout::find(frames, options, rows)?;
        if (options.packed || options.west_positive) && !matches!(frames.from, Frame::Geographic) {
            refuse!(
                "--packed and --west-positive are for reading latitudes and longitudes; leave them out"
            );
        }
        if options.dms.is_some()
            && !matches!(frames.to, Frame::Geographic)
            && frames.described_grid().is_none()
        {
            refuse!(
                "--dms is for writing angles, and geocentric coordinates have none; leave it out"
            );
        }
        let mark = rows.decimal_mark(&layout.numeric_columns());
        Ok(Self { frames, options, outputs: row::outputs(frames, options, &layout), layout, mark })
    }

    /// What was assumed of the file, which its user should know.
    pub fn remarks(&self) -> &[String] {
        &self.layout.remarks
    }

    /// Converts every row. `deliver` gets each run of results in order, with its tally.
    fn run<R: Receiver + Default + Send>(
        &self,
        mut rows: Rows,
        mut deliver: impl FnMut(R, Tally) -> Result<()> + Send,
    ) -> Result<()> {
        let (mut current, mut next) = (Batch::default(), Batch::default());
        let splitter = rows.splitter.clone();
        current.refill(&mut rows)?;
        let mut finished: Vec<(R, Tally)> = Vec::new();
        while !current.lines.is_empty() || !finished.is_empty() {
            let share = |lines: &[(usize, std::ops::Range<usize>)]| {
                let (mut receiver, mut tally, mut cells) =
                    (R::default(), Tally::default(), Vec::new());
                for (number, place) in lines {
                    self.row(
                        &splitter,
                        *number,
                        &current.text[place.clone()],
                        &mut cells,
                        &mut receiver,
                        &mut tally,
                    );
                }
                (receiver, tally)
            };
            let (moved, converted) = rayon::join(
                || {
                    finished
                        .drain(..)
                        .try_for_each(|(receiver, tally)| deliver(receiver, tally))
                        .and_then(|()| next.refill(&mut rows))
                },
                || current.lines.par_chunks(SHARE).map(share).collect(),
            );
            moved?;
            finished = converted;
            std::mem::swap(&mut current, &mut next);
        }
        Ok(())
    }

    /// Streams the results as CSV to `write`, and each run's tally to `tell`.
    pub fn to_csv(
        &self,
        rows: Rows,
        mut write: impl FnMut(&[u8]) -> Result<()> + Send,
        mut tell: impl FnMut(Tally) + Send,
    ) -> Result<()> {
        let mut head = row::Csv::default();
        self.heads().iter().for_each(|name| head.text(name));
        head.end_row();
        write(head.as_bytes())?;
        self.run(rows, |csv: row::Csv, tally| {
            tell(tally);
            write(csv.as_bytes())
        })
    }
}
