//! A file of rows, whatever its encoding and delimiter, read as it streams in.

use std::collections::VecDeque;
use std::io::{Cursor, Read};

use encoding_rs::Encoding;

use super::angle::Angle;
use super::batch::Batch;
use super::decode::{self, TextLines};
use super::line::{Line, is_comment, is_figure};
use super::number::{Decimal, DecimalMark};
use super::split::{Delimiter, JOINER, Splitter, Unquoter};
use super::{foreign, workbook};
use crate::error::{Error, Result, quoted, refusal, refuse};
use crate::limits::LINE_BYTES;

/// The lines from which a file's habits are judged.
const SAMPLE: usize = 300;
/// A quotation that runs over more lines than these was never closed.
const LONGEST_QUOTATION: usize = 50;

/// What a user settles about a file.
#[derive(Debug, Clone, Default)]
pub(crate) struct Reading {
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<DecimalMark>,
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<String>,
    /// Whether a workbook's numbers are wanted to the places that their formats show.
    pub as_shown: bool,
}

impl Reading {
    pub fn encoding_named(name: &str) -> Result<&'static Encoding> {
        let found = Encoding::for_label_no_replacement(name.as_bytes());
        found.ok_or_else(|| {
            refusal!(ErrorKind::UnknownName; "unknown encoding {}; give one such as utf-8, utf-16le, windows-1252 or macintosh",
                quoted(name)
            )
        })
    }
}

pub(crate) struct Rows {
    pub splitter: Splitter,
    reading: Reading,
    /// None for a workbook, which is all in `ahead`.
    text: Option<TextLines>,
    /// Lines that have been read and not yet given out, with their numbers.
    ahead: VecDeque<(usize, String)>,
    unquoter: Option<Unquoter>,
    workbook_remarks: Vec<String>,
    /// The numbers of lines above the head that look like rows.
    pub rows_above_head: Vec<usize>,
}

impl Rows {
    pub fn new(mut source: Box<dyn Read + Send>, reading: &Reading) -> Result<Self> {
        let mut magic = Vec::new();
        source
            .by_ref()
            .take(foreign::SIGNATURE_BYTES)
            .read_to_end(&mut magic)
            .map_err(|cause| refusal!(ErrorKind::Io; "cannot read it: {cause}"))?;
        let whole = Box::new(Cursor::new(magic.clone()).chain(source));
        let mut rows = Self {
            splitter: Splitter::new(Delimiter::Spaces, 0),
            reading: reading.clone(),
            text: None,
            ahead: VecDeque::new(),
            unquoter: None,
            workbook_remarks: Vec::new(),
            rows_above_head: Vec::new(),
        };
        if workbook::may_begin_with(&magic) {
            let sheet = workbook::read(whole, reading.sheet.as_deref(), reading.as_shown)?;
            rows.workbook_remarks = sheet.remarks();
            rows.ahead = sheet.into_lines().collect();
        } else if let Some(kind) = foreign::of_bytes(&magic) {
            return Err(foreign::refusal_of(kind));
        } else if reading.sheet.is_some() {
            refuse!("this is no workbook and has no sheets; leave out the option `sheet`")
        } else {
            rows.text = Some(TextLines::new(whole, reading.encoding));
        }
        rows.read_ahead(SAMPLE)?;
        if rows.ahead.is_empty() {
            refuse!("it is empty");
        }
        if rows.sample().any(|line| line.contains('\0')) {
            refuse!("this is not a text file or a workbook; save it as CSV");
        }
        Ok(rows)
    }

    /// The refusal of this file as one of another kind, if it looks so. Ask before any row is
    /// taken, and use it if no table is then found.
    pub fn as_foreign(&self) -> Option<Error> {
        foreign::of_text(self.sample()).map(foreign::refusal_of)
    }

    /// What a user should know of how the file has been read so far.
    pub fn remarks(&self) -> Vec<String> {
        let encoding = self.text.as_ref().and_then(TextLines::encoding);
        let is_guessed =
            self.reading.encoding.is_none() && encoding == Some(encoding_rs::WINDOWS_1252);
        let guess = is_guessed.then(|| decode::remark_on_guess(self.sample()));
        self.workbook_remarks.iter().cloned().chain(guess).collect()
    }

    fn read_ahead(&mut self, count: usize) -> Result<()> {
        while self.ahead.len() < count
            && let Some(text) = &mut self.text
            && let Some(line) = text.next_line()?
        {
            let line = line.to_owned();
            // Blank lines at the top must not use up the sample.
            if !self.ahead.is_empty() || !line.trim().is_empty() {
                self.ahead.push_back((text.number, line));
            }
        }
        Ok(())
    }

    fn sample(&self) -> impl Iterator<Item = &str> {
        self.ahead.iter().take(SAMPLE).map(|(_, line)| line.as_str())
    }

    fn sample_as(&self, delimiter: Delimiter) -> Vec<String> {
        let mut unquoter = unquoter(delimiter);
        let unquoted = |line: &str| {
            unquoter
                .as_mut()
                .filter(|_| is_quoted(line))
                .and_then(|unquoter| unquoter.joined(line))
                .unwrap_or_else(|| line.to_owned())
        };
        self.sample().map(unquoted).collect()
    }

    /// The first lines that are still to come, ready for the splitter.
    pub fn first_lines(&self) -> Vec<String> {
        self.sample_as(self.splitter.delimiter)
    }

    fn delimiters(&self) -> Vec<Delimiter> {
        match self.reading.delimiter {
            None => Delimiter::ALL.into(),
            Some(Delimiter::Spaces) => vec![Delimiter::Gaps, Delimiter::Spaces],
            Some(given) => vec![given],
        }
    }

    fn settle(&mut self, splitter: Splitter) {
        let rows = self.sample().filter(|line| !is_comment(line) && !is_quoted(line));
        let mut later_cells =
            rows.flat_map(|line| splitter.cells(line).into_iter().skip(1)).peekable();
        let padded = later_cells.peek().is_some() && later_cells.all(|cell| cell.starts_with(' '));
        drop(later_cells);
        self.unquoter = unquoter(splitter.delimiter);
        self.splitter = splitter;
        self.splitter.padded = padded;
    }

    /// Finds the delimiter under which some line `is_head` and most lines after it have its count
    /// of cells. Gives that line's cells, and goes on after it.
    pub fn find_head(&mut self, is_head: impl Fn(&[&str]) -> bool) -> Option<Vec<String>> {
        let attempt = |delimiter: Delimiter| {
            let lines = self.sample_as(delimiter);
            let plain = Splitter::new(delimiter, 0);
            // A head may be written as a comment, but a plain one comes first.
            let bare = |line: &str| {
                let of_rtklib = || line.strip_prefix("% ").filter(|_| delimiter == Delimiter::Gaps);
                line.strip_prefix("# ").or_else(of_rtklib).map(|rest| {
                    if delimiter == Delimiter::Gaps { format!("  {rest}") } else { rest.to_owned() }
                })
            };
            let heads = lines.iter().enumerate().map(|(index, line)| {
                (index, bare(line).unwrap_or_else(|| line.clone()), is_comment(line))
            });
            let heads = heads.filter(|(_, line, _)| is_head(&plain.cells(line)));
            let fitting = |(index, head, commented): (usize, String, bool)| {
                let splitter = Splitter::under(delimiter, &head);
                let fit = lines[index + 1..]
                    .iter()
                    .filter(|line| {
                        !is_comment(line) && splitter.cells(line).len() == splitter.width
                    })
                    .count();
                (
                    (fit, !commented),
                    index,
                    plain.cells(&head).into_iter().map(String::from).collect::<Vec<_>>(),
                    splitter,
                )
            };
            heads.take(4).map(fitting).collect::<Vec<_>>()
        };
        let tries: Vec<_> = self.delimiters().into_iter().flat_map(attempt).collect();
        let (_, index, cells, splitter) =
            tries.into_iter().reduce(|best, next| if next.0 > best.0 { next } else { best })?;
        let is_row = |line: &str| {
            !is_comment(line)
                && splitter.cells(line).into_iter().filter(|cell| is_figure(cell)).count() > 1
        };
        let above = self.ahead.drain(..=index).take(index);
        self.rows_above_head = above.filter(|(_, line)| is_row(line)).map(|line| line.0).collect();
        self.settle(splitter);
        Some(cells)
    }

    /// For a file with no head: finds the delimiter under which `merit` is greatest over the lines.
    pub fn find_rows(&mut self, width: usize, merit: impl Fn(&[&str]) -> usize) {
        self.settle_best(width, |_, cells| merit(cells));
    }

    /// The same, for a file that may have prose among its rows. Prose favours spaces, so tabs are
    /// taken if they do nearly as well.
    pub fn find_rows_among_prose(&mut self, merit: impl Fn(&[&str]) -> usize) {
        let weight = |delimiter| if delimiter == Delimiter::Character(b'\t') { 3 } else { 2 };
        self.settle_best(0, |delimiter, cells| weight(delimiter) * merit(cells));
    }

    fn settle_best(&mut self, width: usize, merit: impl Fn(Delimiter, &[&str]) -> usize) {
        let total = |delimiter: &Delimiter| {
            let splitter = Splitter::new(*delimiter, width);
            let lines = self.sample_as(*delimiter);
            lines.iter().map(|line| merit(*delimiter, &splitter.cells(line))).sum::<usize>()
        };
        let best =
            self.delimiters().into_iter().rev().max_by_key(total).unwrap_or(Delimiter::Spaces);
        self.settle(Splitter::new(best, width));
    }

    /// The file's decimal mark, as the user gives it or as the first numbers in `columns` show it.
    pub fn decimal_mark(&self, columns: &[usize]) -> DecimalMark {
        let lines = self.first_lines();
        let rows: Vec<Vec<&str>> = lines
            .iter()
            .filter(|line| !is_comment(line))
            .map(|line| self.splitter.cells(line))
            .collect();
        let numbers = rows
            .iter()
            .flat_map(|cells| columns.iter().filter_map(|&column| cells.get(column).copied()));
        self.decimal_mark_of(numbers)
    }

    /// The same, as these cells show it.
    pub fn decimal_mark_of<'a>(&self, cells: impl Iterator<Item = &'a str>) -> DecimalMark {
        let numbers =
            cells.filter(|cell| !cell.contains(char::is_alphabetic) && !cell.contains([':', '°']));
        let semicolons =
            self.text.is_some() && self.splitter.delimiter == Delimiter::Character(b';');
        self.reading.decimal.unwrap_or_else(|| DecimalMark::shown_by(numbers, semicolons))
    }

    /// The next line, in its cells if the file's delimiter parts it.
    pub fn next_line(&mut self) -> Result<Option<Line>> {
        let mut text = String::new();
        let Some(number) = self.append_next(&mut text)? else { return Ok(None) };
        let is_parted = text.ends_with(JOINER)
            || matches!(self.splitter.delimiter, Delimiter::Character(mark) if text.contains(char::from(mark)));
        let cells =
            is_parted.then(|| self.splitter.cells(&text).into_iter().map(String::from).collect());
        Ok(Some(Line { number, text: text.replace([JOINER, workbook::STORED], "  "), cells }))
    }

    /// Empties `batch`, and gives it the next rows until it takes `size` bytes or the file ends.
    pub fn refill(&mut self, batch: &mut Batch, size: usize) -> Result<()> {
        batch.clear();
        while batch.size() < size {
            if let Some(text) = self.text.as_mut().filter(|_| self.ahead.is_empty()) {
                let first = text.number + 1;
                batch.append_lines(first, text.plain_lines(b'"'));
            }
            if !batch.append_with(|buffer| self.append_next(buffer))? {
                break;
            }
        }
        Ok(())
    }

    /// Appends the next row to `buffer`, ready for the splitter, and gives its line's number.
    pub fn append_next(&mut self, buffer: &mut String) -> Result<Option<usize>> {
        let start = buffer.len();
        let number = if let Some((number, line)) = self.ahead.pop_front() {
            buffer.push_str(&line);
            number
        } else {
            let Some(text) = &mut self.text else { return Ok(None) };
            let Some(line) = text.next_line()? else { return Ok(None) };
            buffer.push_str(line);
            text.number
        };
        if is_quoted(&buffer[start..])
            && !is_comment(&buffer[start..])
            && let Some(joined) = self.unquoted(&buffer[start..])?
        {
            buffer.replace_range(start.., &joined);
        }
        Ok(Some(number))
    }

    /// The cells of the record that begins with `line`. If its quotation is never closed, the
    /// mark is taken as a plain character and the lines after it are left alone.
    fn unquoted(&mut self, line: &str) -> Result<Option<String>> {
        let mut record = line.to_owned();
        for more in 0..LONGEST_QUOTATION {
            let Some(unquoter) = &mut self.unquoter else { break };
            if let Some(joined) = unquoter.joined(&record) {
                self.ahead.drain(..more);
                return Ok(Some(joined));
            }
            self.read_ahead(more + 1)?;
            // A quotation closes at the end of a cell; a mark that opens one means another row.
            // So do two numbers before any mark, as between one ditto mark and the next.
            let reopens = |next: &str| {
                let (before, after) = next.split_once('"').unwrap_or((next, ""));
                let cells = self.splitter.cells(before);
                let is_number = |cell: &&&str| {
                    Decimal::parse(cell, DecimalMark::Point).is_ok() || Angle::parse(cell).is_ok()
                };
                after.starts_with(char::is_alphanumeric)
                    || cells.iter().filter(is_number).count() > 1
            };
            match self.ahead.get(more) {
                Some((_, next)) if record.len() + next.len() < LINE_BYTES && !reopens(next) => {
                    record.extend(["\n", next])
                }
                _ => break,
            }
        }
        Ok(None)
    }
}

fn is_quoted(line: &str) -> bool {
    memchr::memchr(b'"', line.as_bytes()).is_some() && !line.ends_with(JOINER)
}

fn unquoter(delimiter: Delimiter) -> Option<Unquoter> {
    if let Delimiter::Character(character) = delimiter {
        Some(Unquoter::new(character))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rayon::iter::ParallelIterator;

    use super::*;

    const AWKWARD: &[&str] =
        &["45.5", ",", "é", "\n", "\n", "\r\n", "\r", "\"", "\u{1a}", "\u{feff}", "# "];

    proptest! {
        #![proptest_config(crate::fuzz::seeded(500))]

        #[test]
        fn a_batch_has_the_rows_that_come_one_by_one(
            pieces in prop::collection::vec(prop::sample::select(AWKWARD), 0..60),
            size in 1_usize..200,
        ) {
            // The lines from which a file is judged come first, and are never taken in bulk.
            let text = format!("a,b\n{}{}", "1,2\n".repeat(310), pieces.concat());
            let open = || {
                let mut rows = Rows::new(Box::new(Cursor::new(text.clone())), &Reading::default()).unwrap();
                rows.settle(Splitter::new(Delimiter::Character(b','), 2));
                rows
            };
            let mut rows = open();
            let one = || {
                let mut row = String::new();
                rows.append_next(&mut row).unwrap().map(|number| (number, row))
            };
            let expected: Vec<_> = std::iter::from_fn(one).collect();
            let mut rows = open();
            let mut batch = Batch::default();
            let mut found = Vec::new();
            while rows.refill(&mut batch, size).is_ok() && !batch.is_empty() {
                let runs: Vec<_> = batch.runs(usize::MAX / 2).collect();
                found.extend(runs.into_iter().flatten().map(|(number, row)| (number, row.to_owned())));
            }
            prop_assert_eq!(found, expected);
        }
    }
}
