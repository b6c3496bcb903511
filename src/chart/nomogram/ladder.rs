//! The steps in which a scale may be graduated, and how its values are written.

use std::sync::LazyLock;

use crate::document::digits;
use crate::numeric::Interval;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ladder {
    /// 1, 2 or 5 times a power of ten.
    Decimal,
    /// The same, with a plus before positive values.
    Signed,
    /// Degrees, in steps of 1, 2, 5, 10, 20 or 30 seconds, minutes or degrees.
    Sexagesimal,
}

/// A value in whole counts of the finest step, so that "is a multiple of" is exact.
pub(super) type Count = i64;

impl Ladder {
    fn counts_per_unit(self) -> f64 {
        if self == Self::Sexagesimal { 3600.0 } else { 1e8 }
    }

    pub fn count(self, value: f64) -> Count {
        (value * self.counts_per_unit()).round() as Count
    }

    pub fn value(self, count: Count) -> f64 {
        count as f64 / self.counts_per_unit()
    }

    /// From coarse to fine: each main step, with the two steps that lie between it and the one above.
    pub fn rungs(self) -> &'static [[Count; 3]] {
        static DECIMAL: LazyLock<Vec<[Count; 3]>> = LazyLock::new(|| {
            (0..16).rev().map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power))).collect()
        });
        static SEXAGESIMAL: LazyLock<Vec<[Count; 3]>> = LazyLock::new(|| {
            let rungs =
                |unit: Count| [[10 * unit, 20 * unit, 30 * unit], [unit, 2 * unit, 5 * unit]];
            [3600, 60, 1].into_iter().flat_map(rungs).collect()
        });
        if self == Self::Sexagesimal { &SEXAGESIMAL } else { &DECIMAL }
    }

    /// Every step, from coarse to fine.
    pub fn steps(self) -> impl DoubleEndedIterator<Item = Count> {
        self.rungs().iter().flat_map(|rung| rung.iter().rev().copied())
    }

    /// A value at a tick.
    pub fn label(self, value: f64) -> String {
        match self {
            Self::Sexagesimal => digits::brief_angle(value),
            Self::Signed if value > 0.0 => format!("+{}", digits::brief(value, 8)),
            Self::Decimal | Self::Signed => digits::brief(value, 8),
        }
    }

    /// The places of a reading that is good to `error`; for an angle, of its seconds.
    pub fn places(self, error: f64) -> u8 {
        if self == Self::Sexagesimal {
            0
        } else {
            (1.0 - error.log10().floor()).clamp(0.0, 8.0) as u8
        }
    }

    pub fn reading(self, value: f64, places: u8) -> String {
        match self {
            Self::Sexagesimal => digits::angle(value, places),
            Self::Signed => digits::signed(value, places),
            Self::Decimal => digits::number(value, places),
        }
    }

    /// The size of an error; for an angle, in seconds.
    pub fn error(self, size: f64) -> String {
        digits::bound(if self == Self::Sexagesimal { size * 3600.0 } else { size })
    }
}

/// `range` of degrees, widened to round ends.
pub(super) fn round_degrees(Interval { from, to }: Interval) -> Interval {
    let minutes = [1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0];
    let step = minutes
        .into_iter()
        .map(|minutes| minutes / 60.0)
        .find(|step| step * 12.0 >= to - from)
        .unwrap_or(10.0);
    Interval::new((from / step + 1e-9).floor() * step, (to / step - 1e-9).ceil() * step)
}
