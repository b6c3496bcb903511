//! The published table with its differing digits marked.

use super::{Audit, Comparison};
use crate::document::{Cell, Style, Table, Text, Words, digits};
use crate::error::Result;

impl Audit<'_> {
    /// The table as published, with the digits that differ from the computed ones marked.
    pub(super) fn marked(&self, words: &Words) -> Result<Table> {
        let column = |&column: &usize| {
            let cells: Vec<&Comparison> =
                self.cells.iter().filter(|cell| cell.column == column).collect();
            let both: Vec<_> =
                cells.iter().flat_map(|cell| [cell.published, cell.computed]).collect();
            let mut printed = vec![Cell::default(); self.plan.arguments.len()];
            for (cell, shown) in cells.iter().zip(self.plan.columns[column].shown(&both).chunks(2))
            {
                printed[cell.row] = match cell.units() {
                    Some(0) if cell.typed.is_blank() => Text::default(),
                    Some(_) if !cell.typed.has_lookalike => differences(&shown[0], &shown[1]),
                    _ => differences(&cell.typed.text, ""),
                }
                .into();
            }
            printed
        };
        let mut plan = self.plan.like(self.plan.grid, self.plan.arguments.clone());
        plan.columns =
            self.columns.iter().map(|&column| self.plan.columns[column].clone()).collect();
        plan.arranged(words, self.columns.iter().map(column).collect())
    }
}

/// `published`, with each character marked that is not the one in its place in `computed`.
fn differences(published: &str, computed: &str) -> Text {
    let (mut text, length) = (Text::default(), published.chars().count());
    for (index, c) in published.chars().enumerate() {
        let marked = computed.chars().nth_back(length - 1 - index) != Some(c) && c != digits::GAP;
        text.push(&c.to_string(), Style { marked, ..Style::default() });
    }
    text
}
