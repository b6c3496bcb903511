//! Writes the lines of a computation as a person does, each rounded before the next uses it.
//!
//! One recipe serves twice. With a pencil that writes, it is the worked example. With one that
//! does not, it rounds just the same and is run over the whole table to find the worst error.

use serde::Serialize;

use crate::document::{Template, digits};
use crate::numeric::{POWERS_OF_TEN, nearest};

pub(super) struct Pencil<'a, 'w> {
    words: Option<&'a mut Template<'w>>,
    /// Places added to every result that is worked out, for a table that has more or fewer.
    guard: i8,
}

/// `value` as it stands when it is written to `places`.
pub(super) fn rounded(value: f64, places: u8) -> f64 {
    let power = POWERS_OF_TEN[usize::from(places)];
    nearest(value * power) / power
}

/// `degrees` as it stands when its seconds are written to `places`.
pub(super) fn rounded_angle(degrees: f64, places: u8) -> f64 {
    rounded(degrees * 3600.0, places) / 3600.0
}

impl<'a, 'w> Pencil<'a, 'w> {
    pub fn new(words: Option<&'a mut Template<'w>>, guard: i8) -> Self {
        Self { words, guard }
    }

    pub fn writes(&self) -> bool {
        self.words.is_some()
    }

    /// Sets a template variable.
    pub fn note<T: Serialize>(&mut self, key: &str, text: impl FnOnce() -> T) {
        if let Some(words) = &mut self.words {
            words.set(key, text());
        }
    }

    /// The places of a result that has `usual` ones in a table as it comes.
    pub fn places(&self, usual: u8) -> u8 {
        usual.saturating_add_signed(self.guard)
    }

    /// Writes a number that is given or copied, and so has just these places.
    pub fn copied(&mut self, key: &str, value: f64, places: u8) -> f64 {
        let value = rounded(value, places);
        self.note(key, || digits::number(value, places));
        value
    }

    /// Writes a result, and gives what the next line starts from.
    pub fn number(&mut self, key: &str, value: f64, places: u8) -> f64 {
        self.copied(key, value, self.places(places))
    }

    pub fn signed(&mut self, key: &str, value: f64, places: u8) -> f64 {
        let places = self.places(places);
        let value = rounded(value, places);
        self.note(key, || digits::signed(value, places));
        value
    }

    /// Writes `degrees` with so many places of a second.
    pub fn angle(&mut self, key: &str, degrees: f64, places: u8) -> f64 {
        let places = self.places(places);
        let degrees = rounded_angle(degrees, places);
        self.note(key, || digits::angle(degrees, places));
        degrees
    }

    /// Writes the exact value that a result is compared with. A reader of the example has only
    /// its printed places to go by, so there it is given back rounded.
    pub fn exact(&mut self, key: &str, value: f64, places: u8) -> f64 {
        if self.writes() { self.number(key, value, places) } else { value }
    }

    /// As [`exact`](Self::exact), for an angle.
    pub fn exact_angle(&mut self, key: &str, degrees: f64, places: u8) -> f64 {
        if self.writes() { self.angle(key, degrees, places) } else { degrees }
    }
}
