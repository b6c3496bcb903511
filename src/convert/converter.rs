//! Runs a conversion over a file. Rows are read in batches, and each batch is converted on all cores
//! while the next is read, so memory does not grow with the file.

use rayon::prelude::*;

use super::frame::{Frame, Frames};
use super::layout::Layout;
use super::options::Options;
use super::reading::Reader;
use super::receiver::{Csv, Receiver};
use super::row::{Tally, Writer};
use crate::error::{Error, Result, refuse};
use crate::input::batch::Batch;
use crate::input::rows::Rows;
use crate::note::Note;

/// The bytes of a batch for each core, which stay in its cache; and the most in all.
const BATCH_FOR_EACH: usize = 1 << 17;
const LARGEST_BATCH: usize = 1 << 21;
/// The lines that one core takes at a time.
const SHARE: usize = 512;

pub(crate) struct Converter<'a> {
    pub(super) writer: Writer<'a>,
    /// How many remarks there were on the file before its points were read.
    early_remarks: usize,
}

impl<'a> Converter<'a> {
    /// Finds the file's columns, and leaves `rows` at its first point.
    pub fn new(frames: &'a Frames, options: &'a Options, rows: &mut Rows) -> Result<Self> {
        let foreign = rows.as_foreign();
        let remarks = rows.remarks();
        let mut layout =
            Layout::find(frames, options, rows).map_err(|error| foreign.unwrap_or(error))?;
        if (options.packed || options.west_positive) && !matches!(frames.from, Frame::Geographic) {
            refuse!(
                "the option `packed` and the option `west_positive` are for reading latitudes and longitudes; leave them out"
            );
        }
        if options.dms.is_some()
            && !matches!(frames.to, Frame::Geographic)
            && frames.described_grid().is_none()
        {
            refuse!(
                "the option `dms` is for writing angles, and geocentric coordinates have none; leave it out"
            );
        }
        let early_remarks = remarks.len();
        layout.notes.extend(remarks.into_iter().map(Note::plain));
        Ok(Self { writer: Writer::new(Reader { frames, options, layout }), early_remarks })
    }

    /// What was assumed of the file, or not honoured, which its user should know.
    pub fn notes(&self) -> &[Note] {
        &self.writer.reader.layout.notes
    }

    /// Converts every row. `deliver` gets each run of results in order, with its tally.
    pub(super) fn run<R: Receiver + Default + Send>(
        &self,
        mut rows: Rows,
        mut deliver: impl FnMut(R, Tally) -> Result<()> + Send,
    ) -> Result<()> {
        let size = (BATCH_FOR_EACH * rayon::current_num_threads()).min(LARGEST_BATCH);
        let splitter = rows.splitter.clone();
        let mut current = Batch::default();
        let mut next = Batch::default();
        let mut finished: Vec<(R, Tally)> = Vec::new();
        rows.refill(&mut current, size)?;
        // Within the pool, no thread has to be woken for each batch.
        rayon::scope(|_| {
            while !current.is_empty() || !finished.is_empty() {
                let exchange = || {
                    finished
                        .drain(..)
                        .try_for_each(|(receiver, tally)| deliver(receiver, tally))?;
                    rows.refill(&mut next, size)
                };
                let convert = || {
                    current.runs(SHARE).map(|lines| self.writer.convert(&splitter, lines)).collect()
                };
                let (exchanged, converted) = rayon::join(exchange, convert);
                exchanged?;
                finished = converted;
                std::mem::swap(&mut current, &mut next);
            }
            Ok::<_, Error>(())
        })?;
        // An accent that settles the encoding may come late.
        let late = rows.remarks().into_iter().skip(self.early_remarks).map(Note::plain).collect();
        deliver(R::default(), Tally { notes: late, ..Tally::default() })
    }

    /// Streams the results as CSV to `write`, and each run's tally to `tell`.
    pub fn to_csv(
        &self,
        rows: Rows,
        mut write: impl FnMut(&[u8]) -> Result<()> + Send,
        mut tell: impl FnMut(Tally) + Send,
    ) -> Result<()> {
        let mut head = Csv::default();
        self.writer.heads().iter().for_each(|name| head.text(name));
        head.end_row();
        write(head.as_bytes())?;
        self.run(rows, |csv: Csv, tally| {
            tell(tally);
            write(csv.as_bytes())
        })
    }
}
