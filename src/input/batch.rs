//! Rows that were read together, to be shared among the cores.

use std::ops::Range;

use rayon::prelude::*;

use crate::error::Result;

#[derive(Default)]
pub(crate) struct Batch {
    text: String,
    /// Each row's line number, and its place in the text.
    rows: Vec<(usize, Range<usize>)>,
}

impl Batch {
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The rows with their numbers, in runs of `length`.
    pub fn runs(
        &self,
        length: usize,
    ) -> impl IndexedParallelIterator<Item = impl Iterator<Item = (usize, &str)> + Send> {
        let row = |(number, place): &(usize, Range<usize>)| (*number, &self.text[place.clone()]);
        self.rows.par_chunks(length).map(move |run| run.iter().map(row))
    }

    /// The bytes that it takes, counting those of an empty line's place.
    pub(super) fn size(&self) -> usize {
        self.text.len() + size_of_val(&self.rows[..])
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.rows.clear();
    }

    /// Takes lines that end in LF or in CR LF, and are numbered from `first`.
    pub(super) fn append_lines(&mut self, first: usize, lines: &str) {
        let before = self.text.len();
        self.text.push_str(lines);
        let mut start = 0;
        for (number, feed) in (first..).zip(memchr::memchr_iter(b'\n', lines.as_bytes())) {
            let end = feed - usize::from(lines.as_bytes()[start..feed].ends_with(b"\r"));
            self.rows.push((number, before + start..before + end));
            start = feed + 1;
        }
    }

    /// Takes the row that `append` adds to the text, which gives its number. False if it has none.
    pub(super) fn append_with(
        &mut self,
        append: impl FnOnce(&mut String) -> Result<Option<usize>>,
    ) -> Result<bool> {
        let start = self.text.len();
        let number = append(&mut self.text)?;
        self.rows.extend(number.map(|number| (number, start..self.text.len())));
        Ok(number.is_some())
    }
}
