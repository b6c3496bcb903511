//! Numbers as they are printed: a whole count of the last place.

use std::fmt;

use super::numeral::Numeral;
use super::real::{POWERS_OF_TEN, nearest_whole};
use super::{Real, Wide};

/// `units` × 10<sup>−`places`</sup>, exactly.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Fixed {
    pub units: i128,
    pub places: u8,
}

impl Fixed {
    /// Rounds to the nearest, and a tie to the even digit.
    pub fn round(value: impl Into<Wide>, places: u8) -> Self {
        let scaled = value.into().shifted(places.into());
        let below = scaled.floor();
        let past_half = (scaled - Wide::from_integer(below) - 0.5).to_f64();
        // A decimal such as k₀ = 0.9999375 is not exact in binary, so a true tie comes with noise.
        let tie = past_half.abs() <= 1e-27 * scaled.to_f64().abs().max(1.0);
        let up = if tie { below % 2 != 0 } else { past_half > 0.0 };
        Self { units: below.saturating_add(up.into()), places }
    }

    /// Rounds a double whose own error is larger than any in this rounding. It is the quick way,
    /// for millions of points.
    pub fn of_double(value: f64, places: u8) -> Self {
        let scaled = value * POWERS_OF_TEN[usize::from(places)];
        if scaled.abs() < 1e15 {
            Self { units: nearest_whole(scaled).into(), places }
        } else {
            Self::round(value, places)
        }
    }

    /// Rounds to so many significant figures, without trailing zeros.
    pub fn to_figures(value: f64, figures: u8) -> Self {
        let places = f64::from(figures) - 1.0 - value.abs().log10().floor();
        Self::round(value, places.clamp(0.0, 24.0) as u8).trimmed()
    }

    /// Rounds a size up to two figures, so that a stated error is never less than the true one.
    pub fn bound(size: f64) -> Self {
        let places = if size > 0.0 { (1.0 - size.log10().floor()).clamp(0.0, 34.0) } else { 0.0 };
        let units = (size * 10_f64.powf(places) - 1e-9).ceil() as i128;
        // 9.96 goes up to 10, and not to 10.0.
        let is_carried = units == 100 && places > 0.0;
        Self {
            units: if is_carried { 10 } else { units },
            places: places as u8 - u8::from(is_carried),
        }
    }

    /// The same value without trailing zeros.
    pub fn trimmed(mut self) -> Self {
        while self.places > 0 && self.units % 10 == 0 {
            self = Self { units: self.units / 10, places: self.places - 1 };
        }
        self
    }

    pub fn to_wide(self) -> Wide {
        Wide::from_integer(self.units).shifted(-i32::from(self.places))
    }

    pub fn to_f64(self) -> f64 {
        match POWERS_OF_TEN.get(usize::from(self.places)) {
            // Both are exact, so one division rounds correctly.
            Some(power) if self.units.unsigned_abs() < 1 << 53 => self.units as i64 as f64 / power,
            _ => self.to_wide().to_f64(),
        }
    }

    /// Appends the number as [`Display`](fmt::Display) has it, but several times as fast.
    #[inline]
    pub fn push_to(self, bytes: &mut Vec<u8>) {
        match i64::try_from(self.units).ok().and_then(|units| Numeral::new(units, self.places)) {
            Some(numeral) => numeral.push_to(bytes),
            None => self.push_slowly(bytes),
        }
    }

    #[cold]
    fn push_slowly(self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(self.to_string().as_bytes());
    }

    /// The digits before the point, at least one, and those after it.
    pub fn digits(self) -> (String, String) {
        let places = usize::from(self.places);
        let mut whole = format!("{:0width$}", self.units.unsigned_abs(), width = places + 1);
        let fraction = whole.split_off(whole.len() - places);
        (whole, fraction)
    }
}

impl From<usize> for Fixed {
    fn from(count: usize) -> Self {
        Self { units: count as i128, places: 0 }
    }
}

/// Plain digits, as in CSV. Zero has no sign.
impl fmt::Display for Fixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = self.digits();
        let sign = if self.units < 0 { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        write!(f, "{sign}{whole}{point}{fraction}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_go_to_even_and_zero_has_no_sign() {
        let rounded =
            |units, to| Fixed::round(Fixed { units, places: 7 }.to_wide(), to).to_string();
        assert_eq!(rounded(9_999_375, 6), "0.999938");
        assert_eq!(rounded(9_999_365, 6), "0.999936");
        assert_eq!(rounded(-9_999_375, 6), "-0.999938");
        assert_eq!(rounded(-4, 6), "0.000000");
        assert_eq!(rounded(-6, 6), "-0.000001");
    }

    #[test]
    fn the_quick_writer_agrees_with_the_plain_one() {
        // Every group of four digits, in each of its four places.
        let groups = (0..10_000).map(|group| (group * 1_0001_0001_0001, 8 + (group % 9) as u8));
        let edges = [
            (0, 0),
            (0, 4),
            (-5, 10),
            (123, 3),
            (-1234, 3),
            (10, 0),
            (-999_999_999, 1),
            (100_000_000, 0),
            (i64::MIN.into(), 16),
            (-9_999_999_999_999_999, 15),
            (1_234_567_890_123_456, 0),
            (7, 16),
            (u64::MAX.into(), 19),
            (i128::MAX, 2),
        ];
        for (units, places) in groups.chain(edges) {
            let number = Fixed { units, places };
            let mut bytes = Vec::new();
            number.push_to(&mut bytes);
            assert_eq!(bytes, number.to_string().as_bytes());
        }
    }

    #[test]
    fn a_bound_is_never_understated() {
        assert_eq!(Fixed::bound(2.31).to_string(), "2.4");
        assert_eq!(Fixed::bound(0.0120).to_string(), "0.012");
        assert_eq!(Fixed::bound(123.2).to_string(), "124");
    }
}
