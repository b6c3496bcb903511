//! What geodesy asks of a number, so that one formula serves at two precisions.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The powers of ten that a double holds exactly.
pub(crate) const POWERS_OF_TEN: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10.0;
        exponent += 1;
    }
    powers
};

/// `f64` for points and charts, [`Wide`](super::Wide) for the cells of tables.
pub(crate) trait Real:
    Copy
    + Debug
    + PartialOrd
    + Send
    + Sync
    + From<f64>
    + num_traits::Num
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// The terms of a series in the third flattening that this precision can hold.
    const HARMONICS: usize;
    const PI: Self;

    /// The sum of two doubles, as nearly as this type holds it.
    fn from_parts(high: f64, low: f64) -> Self;
    fn to_f64(self) -> f64;
    fn sqrt(self) -> Self;
    fn exp(self) -> Self;
    fn ln(self) -> Self;
    fn sin_cos(self) -> (Self, Self);
    fn atan2(self, x: Self) -> Self;

    fn abs(self) -> Self {
        if self < Self::zero() { -self } else { self }
    }

    fn squared(self) -> Self {
        self * self
    }

    /// √(self² + other²), for values that are far from overflow.
    fn norm_with(self, other: Self) -> Self {
        (self.squared() + other.squared()).sqrt()
    }

    /// The hyperbolic sine and cosine. The first is good to the last place of 1, not of itself.
    fn sinh_cosh(self) -> (Self, Self) {
        let growth = self.exp();
        let decay = Self::one() / growth;
        ((growth - decay) * 0.5, (growth + decay) * 0.5)
    }

    fn radians(self) -> Self {
        self * (Self::PI / 180.0)
    }

    fn degrees(self) -> Self {
        self * (Self::from(180.0) / Self::PI)
    }

    /// Radians as seconds of arc.
    fn seconds(self) -> Self {
        self.degrees() * 3600.0
    }

    /// Sine and cosine of an angle in degrees; exact at the multiples of 90°.
    fn sin_cos_degrees(self) -> (Self, Self) {
        let quarters = nearest_whole(self.to_f64() / 90.0);
        turned((self - quarters as f64 * 90.0).radians().sin_cos(), quarters)
    }

    /// Degrees brought into −180° … 180°.
    fn wrapped(self) -> Self {
        let degrees = self.to_f64();
        if degrees.abs() <= 180.0 { self } else { self - 360.0 * (degrees / 360.0).round() }
    }
}

/// A cast, which unlike `f64::round` needs no library call on the oldest x86-64.
pub(super) fn nearest_whole(value: f64) -> i64 {
    (value + 0.5_f64.copysign(value)) as i64
}

/// Just what `f64::round` gives, but by a cast too.
pub(crate) fn nearest(value: f64) -> f64 {
    /// From here on every double is whole.
    const ALL_WHOLE: f64 = (1_u64 << 52) as f64;
    /// A full half would carry the double that is next below a half up to 1.
    const NEARLY_HALF: f64 = 0.5_f64.next_down();
    let size = value.abs();
    if size < ALL_WHOLE { ((size + NEARLY_HALF) as i64 as f64).copysign(value) } else { value }
}

/// The sine and cosine of an angle that is larger by so many right angles.
pub(super) fn turned<T: Real>((sin, cos): (T, T), quarters: i64) -> (T, T) {
    match quarters.rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

impl Real for f64 {
    const HARMONICS: usize = 6;
    const PI: Self = std::f64::consts::PI;

    fn from_parts(high: f64, low: f64) -> Self {
        high + low
    }
    fn to_f64(self) -> f64 {
        self
    }
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
    fn exp(self) -> Self {
        f64::exp(self)
    }
    fn ln(self) -> Self {
        f64::ln(self)
    }
    fn sin_cos(self) -> (Self, Self) {
        f64::sin_cos(self)
    }
    fn atan2(self, x: Self) -> Self {
        f64::atan2(self, x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_rounding_is_the_standard_one() {
        let wholes = (0..54).map(|power| (1_u64 << power) as f64).chain([0.0, 7.0, f64::INFINITY]);
        let marks = wholes.flat_map(|whole| [whole - 0.5, whole, whole + 0.5]);
        let sizes = marks.flat_map(|mark| [mark.next_down(), mark, mark.next_up()]);
        for value in sizes.flat_map(|size| [size, -size]) {
            assert_eq!(nearest(value).to_bits(), value.round().to_bits(), "{value}");
        }
        assert!(nearest(f64::NAN).is_nan());
    }
}
