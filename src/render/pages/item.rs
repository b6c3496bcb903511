//! What pages are filled with, and between which they may break.

use crate::document::{Drawing, Shape, Text};

/// The cost of a break that is taken only when nothing else fits.
pub(super) const NEVER: f64 = 1e4;

/// What lies between two items.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    /// Millimetres.
    pub space: f64,
    pub break_cost: f64,
}

impl Joint {
    pub const fn new(space: f64, break_cost: f64) -> Self {
        Self { space, break_cost }
    }
}

pub(super) struct Item<'a> {
    pub content: Content<'a>,
    pub height: f64,
    /// The space above it when another item is.
    pub space: f64,
    /// The space above it when it opens a page: room for a table's repeated head.
    pub space_at_top: f64,
    /// The cost of breaking the page before it.
    pub break_cost: f64,
    /// The heading that it begins.
    pub heading: Option<&'a Text>,
}

pub(super) enum Content<'a> {
    /// Placed from the item's top left corner.
    Shapes(Vec<Shape>),
    Figure {
        drawing: &'a Drawing,
        /// Millimetres from the left of the text.
        indent: f64,
    },
    Slot {
        table: usize,
        slot: usize,
    },
    /// A line whose page number is not known until the pages are.
    ContentsLine {
        heading: usize,
        line: Text,
    },
}

impl Item<'_> {
    pub fn lead(&self, opens_page: bool) -> f64 {
        if opens_page { self.space_at_top } else { self.space }
    }

    pub fn table(&self) -> Option<usize> {
        match self.content {
            Content::Slot { table, .. } => Some(table),
            _ => None,
        }
    }
}
