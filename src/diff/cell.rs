//! One cell as it was typed, and the places to which it is meant.

use crate::input::angle::Angle;
use crate::input::number::{Decimal, DecimalMark};
use crate::numeric::{Fixed, Wide};
use crate::table::Look;

#[derive(Debug, Clone, Default)]
pub(super) struct Typed {
    pub text: String,
    /// With the places that it shows. None if it is blank or unreadable.
    pub value: Option<Fixed>,
    /// Whether a letter had to be read as the digit that it looks like.
    pub has_lookalike: bool,
}

impl Typed {
    pub fn read(text: &str, look: Look, mark: DecimalMark) -> Self {
        let text = text.trim();
        let plain = number(text, look, mark);
        let value = plain.or_else(|| number(&with_digits(text), look, mark));
        Self { text: text.to_owned(), value, has_lookalike: plain.is_none() && value.is_some() }
    }

    pub fn is_blank(&self) -> bool {
        self.text.chars().all(|c| "-–—−.·… ".contains(c))
    }
}

/// The text with each letter that looks like a digit made that digit.
pub(super) fn with_digits(text: &str) -> String {
    text.replace(['O', 'o'], "0").replace(['l', 'I', '|'], "1")
}

fn number(text: &str, look: Look, mark: DecimalMark) -> Option<Fixed> {
    if look == Look::Sexagesimal && text.contains('°') {
        let angle = Angle::parse(text).ok()?;
        return Some(Fixed::round(
            angle.to_wide() * 3600.0,
            angle.parts[2].map_or(0, |seconds| seconds.to_fixed().places),
        ));
    }
    let bare = text
        .trim_end_matches("km")
        .trim_end_matches("ft")
        .trim_end_matches('m')
        .replace(['″', '"', '”', '°'], "")
        .replace("''", "");
    let bare = match bare.split_once([':', '/']) {
        Some((one, ratio)) if look == Look::Ratio && one.trim() == "1" => {
            ratio.replace([',', '.'], "")
        }
        _ => bare,
    };
    let fixed = Decimal::parse(&bare, mark).ok()?.to_fixed();
    (fixed.units.abs() < 10_i128.pow(26) && fixed.places <= 18).then_some(fixed)
}

/// For each cell of a column, its value at the places to which it is judged, and those places.
///
/// A cell shorter than the column's usual has lost its zeros to a spreadsheet, unless it is right
/// as it stands and the column shows that it keeps zeros or changes its places.
pub(super) fn settle_places(
    cells: &[&Typed],
    exact: &[Option<Wide>],
    table_places: u8,
) -> Vec<(Option<Fixed>, u8)> {
    let values = || cells.iter().filter_map(|cell| cell.value);
    let mut counts = [0; 19];
    values().for_each(|value| counts[usize::from(value.places).min(18)] += 1);
    let most = counts.into_iter().max().unwrap_or(0);
    let usual = counts
        .iter()
        .rposition(|&count| count > 0 && count * 2 >= most)
        .map_or(table_places, |places| places as u8);
    let keeps_zeros = values().any(|value| value.places > 0 && value.units % 10 == 0);
    let is_right = |row: usize, places: u8| {
        let pair = cells[row].value.zip(exact[row]).filter(|(value, _)| value.places == places);
        pair.is_some_and(|(value, exact)| {
            (value.units - Fixed::round(exact, places).units).abs() <= 1
        })
    };
    let in_a_run = |row: usize, places| {
        (row.saturating_sub(2)..=row).any(|start| {
            start + 3 <= cells.len() && (start..start + 3).all(|row| is_right(row, places))
        })
    };
    let settle = |(row, cell): (usize, &&Typed)| match cell.value {
        Some(value)
            if value.places >= usual
                || is_right(row, value.places) && (keeps_zeros || in_a_run(row, value.places)) =>
        {
            (Some(value), value.places)
        }
        Some(value) => (Some(Fixed::round(value.to_wide(), usual)), usual),
        None => (cell.is_blank().then_some(Fixed { units: 0, places: usual }), usual),
    };
    cells.iter().enumerate().map(settle).collect()
}
