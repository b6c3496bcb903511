//! Decimal numbers as people write them, kept exact and with their count of places.

use crate::error::{Result, quoted, refusal, refuse, unknown};
use crate::numeric::{Fixed, POWERS_OF_TEN, Real, Wide};

/// What a comma or a point means where a number alone cannot tell, as in `391,750`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum DecimalMark {
    /// A point is decimal, and a lone comma before three digits is refused as ambiguous.
    #[default]
    Unknown,
    /// A point is decimal, and commas group digits.
    Point,
    /// A comma is decimal, and a lone point before three digits is refused as ambiguous.
    Comma,
}

impl DecimalMark {
    pub fn named(name: &str) -> Result<Self> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(unknown("decimal mark", name, ["point", "comma"])),
        }
    }

    /// What a file's numbers show of their mark. Semicolons between cells, where the numbers
    /// have no points, are the mark of a spreadsheet that writes decimal commas.
    pub fn shown_by<'a>(numbers: impl Iterator<Item = &'a str>, semicolons: bool) -> Self {
        let mut points = false;
        let mut commas = false;
        let mut any_point = false;
        for number in numbers.map(|number| split_sign(number.trim()).1) {
            any_point |= number.contains('.');
            if let Ok((whole, fraction)) = split_at_mark(number, Self::Unknown)
                && !fraction.is_empty()
            {
                *(if number[whole.len()..].starts_with('.') { &mut points } else { &mut commas }) =
                    true;
            }
        }
        match (points, commas) {
            (true, false) => Self::Point,
            (false, true) => Self::Comma,
            (false, false) if semicolons && !any_point => Self::Comma,
            _ => Self::Unknown,
        }
    }
}

/// ±`digits` × 10<sup>`exponent`</sup>. The sign is apart so that −0°12′ keeps it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Decimal {
    pub negative: bool,
    pub digits: u128,
    pub exponent: i32,
}

/// More digits than these are beyond every precision that we compute in, and are dropped.
const MOST_DIGITS: u128 = 10_u128.pow(30);

/// Splits a plus, a hyphen, a true minus or a dash from the front.
pub(crate) fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–', '‐', '‑']) {
        Some(rest) => (true, rest.trim_start()),
        None => (false, text.strip_prefix('+').map_or(text, str::trim_start)),
    }
}

/// A number such as `-73.5` of at most 15 digits, correctly rounded. None for any other text.
pub(crate) fn short_decimal(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let plain = Decimal::plain(Some(unsigned).filter(|unsigned| unsigned.len() <= 16)?)?;
    (plain.exponent < 0 || unsigned.ends_with('.'))
        .then(|| Decimal { negative: unsigned.len() < text.len(), ..plain }.to_f64())
}

impl Decimal {
    /// Reads `12.5`, `.09669`, `−1.2e-3`, `4430 396.857`, `0.0336 5449`, `45,5` or `5,050,000.1`.
    pub fn parse(text: &str, mark: DecimalMark) -> Result<Self> {
        let (negative, unsigned) = split_sign(text.trim());
        if mark != DecimalMark::Comma
            && let Some(plain) = Self::plain(unsigned)
        {
            return Ok(Self { negative, ..plain });
        }
        let bad = || refusal!("{} is not a number", quoted(text));
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, power)) => {
                (mantissa, power.replace('−', "-").parse::<i16>().map_err(|_| bad())?)
            }
            None => (unsigned, 0),
        };
        let (whole, fraction) = split_at_mark(mantissa, mark)?;
        let whole = ungrouped(whole, true).ok_or_else(bad)?;
        let fraction = ungrouped(fraction, false).ok_or_else(bad)?;
        let number = Self::plain(&format!("{whole}.{fraction}")).ok_or_else(bad)?;
        let exponent = number.exponent + i32::from(exponent);
        if !(-60..=30).contains(&exponent) {
            refuse!("{} is too large or too small a number", quoted(text));
        }
        Ok(Self { negative, exponent, ..number })
    }

    /// Digits with at most one point, and nothing else.
    #[inline]
    pub(super) fn plain(text: &str) -> Option<Self> {
        // Up to 19 digits fit in a machine word, which is several times as quick.
        if (2..=19).contains(&text.len()) {
            let mut digits = 0_u64;
            let mut point = None;
            for (place, byte) in text.bytes().enumerate() {
                match byte.wrapping_sub(b'0') {
                    digit @ 0..=9 => digits = digits.wrapping_mul(10).wrapping_add(digit.into()),
                    _ if byte == b'.' && point.is_none() => point = Some(place),
                    _ => return None,
                }
            }
            let exponent = point.map_or(0, |place| place as i32 + 1 - text.len() as i32);
            return Some(Self { negative: false, digits: digits.into(), exponent });
        }
        Self::of_any_length(text)
    }

    fn of_any_length(text: &str) -> Option<Self> {
        let mut digits = 0_u128;
        let mut exponent = 0;
        let mut pointed = false;
        for byte in text.bytes() {
            match byte {
                b'0'..=b'9' if digits < MOST_DIGITS => {
                    digits = digits * 10 + u128::from(byte - b'0');
                    exponent -= i32::from(pointed);
                }
                b'0'..=b'9' if pointed => {}
                b'.' if !pointed => pointed = true,
                _ => return None,
            }
        }
        let has_digits = text.len() > usize::from(pointed);
        (has_digits && exponent >= -60).then_some(Self { negative: false, digits, exponent })
    }

    pub fn to_wide(self) -> Wide {
        let size = Wide::from_integer(self.digits as i128).shifted(self.exponent);
        if self.negative { -size } else { size }
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(self) -> f64 {
        // One division of two exact doubles is correctly rounded.
        if self.digits < 1 << 53 && (-22..=0).contains(&self.exponent) {
            let size =
                self.digits as i64 as f64 / POWERS_OF_TEN[self.exponent.unsigned_abs() as usize];
            return if self.negative { -size } else { size };
        }
        self.to_wide().to_f64()
    }

    /// The number with the places that it was written to.
    pub fn to_fixed(self) -> Fixed {
        Fixed::round(self.to_wide(), (-self.exponent).clamp(0, 30) as u8)
    }
}

/// An exact number from a flag, a PROJ string or another place where the point is the only mark.
pub(crate) fn exact(text: &str) -> Result<Wide> {
    Decimal::parse(text, DecimalMark::Unknown).map(Decimal::to_wide)
}

/// The parts before and after the decimal mark.
fn split_at_mark(text: &str, mark: DecimalMark) -> Result<(&str, &str)> {
    let Some(last) = text.rfind(['.', ',']) else { return Ok((text, "")) };
    let before = &text[..last];
    let sign = char::from(text.as_bytes()[last]);
    let after = &text[last + 1..];
    if before.contains(sign) {
        return Ok((text, ""));
    }
    let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let could_group = after.len() == 3
        && all_digits(after)
        && all_digits(before)
        && (1..=4).contains(&before.len())
        && !before.starts_with('0');
    match (sign, mark) {
        (',', DecimalMark::Point) if could_group => Ok((text, "")),
        (',', DecimalMark::Unknown) | ('.', DecimalMark::Comma) if could_group => refuse!(
            "in {} the `{sign}` may be a decimal mark or may group thousands; \
             write it another way, or for a file give the option `decimal = point` or the option `decimal = comma`",
            quoted(text)
        ),
        _ => Ok((before, after)),
    }
}

/// The digits of one side of a number, if any gaps fall where a printer would put them.
///
/// `45 30` is thus no number, and cannot be taken for 4530.
fn ungrouped(text: &str, whole: bool) -> Option<String> {
    let is_gap = |c: char| c.is_whitespace() || (whole && matches!(c, ',' | '.' | '\'' | '’'));
    let groups: Vec<&str> = text.split(is_gap).collect();
    let fitting = match &groups[..] {
        [] | [_] => true,
        [first, rest @ ..] if whole => {
            (1..=4).contains(&first.len()) && rest.iter().all(|g| g.len() == 3)
        }
        [full @ .., last] => {
            full.iter().all(|g| (3..=5).contains(&g.len())) && (1..=5).contains(&last.len())
        }
    };
    fitting.then(|| groups.concat())
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point, Unknown};
    use super::*;

    fn read(text: &str, mark: DecimalMark) -> Option<String> {
        Decimal::parse(text, mark).ok().map(|number| number.to_fixed().to_string())
    }

    #[test]
    fn printed_habits_keep_their_places() {
        for (text, mark, plain) in [
            ("4430 396.857", Unknown, "4430396.857"),
            ("0.0336 5449", Unknown, "0.03365449"),
            (".09669", Unknown, "0.09669"),
            ("− 1.50e2", Unknown, "-150"),
            ("45,5", Point, "45.5"),
            ("5018,505.68", Unknown, "5018505.68"),
            ("5.050.000,10", Unknown, "5050000.10"),
            ("391,750", Point, "391750"),
            ("391,750", Comma, "391.750"),
        ] {
            assert_eq!(read(text, mark).as_deref(), Some(plain), "{text}");
        }
    }

    /// Expected: the standard library's parser.
    #[test]
    fn a_short_decimal_is_correctly_rounded() {
        for text in ["45.5", "-73.123456789012", ".1", "7.", "179.999999999999", "0.00000000000001"]
        {
            assert_eq!(short_decimal(text), text.parse().ok(), "{text}");
        }
        for text in
            ["", ".", "-.", "45", "4.5.5", "4,5", "--4.5", " 4.5", "1.5e1", "9.999999999999999"]
        {
            assert_eq!(short_decimal(text), None, "{text}");
        }
    }

    #[test]
    fn doubtful_text_is_refused() {
        for text in ["", ".", "-", "45 30", "391,750", "1.2.3", "NaN", "inf", "1e999", "1e", "--1"]
        {
            assert_eq!(read(text, Unknown), None, "{text}");
        }
        assert_eq!(read("391.750", Comma), None);
    }
}
