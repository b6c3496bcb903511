//! Where the cells of converted rows go.

use crate::marks;
use crate::numeric::Fixed;
use crate::render::csv;

/// Takes the cells of converted rows.
pub(super) trait Receiver {
    fn text(&mut self, text: &str);
    fn number(&mut self, number: Fixed);
    /// An angle as [`digits`](crate::document::digits) writes it.
    fn angle(&mut self, angle: String) {
        self.text(&angle);
    }
    fn end_row(&mut self);
}

/// Rows as CSV. Each cell is followed by a comma, of which the last gives way to the line's end.
#[derive(Default)]
pub(super) struct Csv(Vec<u8>);

impl Csv {
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl Receiver for Csv {
    fn text(&mut self, text: &str) {
        csv::push_text(&mut self.0, text);
        self.0.push(b',');
    }

    #[inline]
    fn number(&mut self, number: Fixed) {
        number.push_to(&mut self.0);
        self.0.push(b',');
    }

    fn angle(&mut self, angle: String) {
        self.text(&marks::in_english(angle));
    }

    fn end_row(&mut self) {
        self.0.pop();
        self.0.push(b'\n');
    }
}
