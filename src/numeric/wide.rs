//! Numbers of about 31 digits, for rounding table cells correctly.
//!
//! A double cannot do it: a meridian arc to a micrometre has 14 digits, so about one cell in 300
//! would fall on the wrong side of a tie. The `qd` crate gives the arithmetic, `exp` and `ln`;
//! the circular functions are added here.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use qd::Quad;

use super::real::{POWERS_OF_TEN, Real, nearest_whole, turned};

/// The unevaluated sum of two doubles. Its functions are good to 10⁻²⁹ for values near 1.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Wide(Quad);

/// 1/1!, 1/3!, 1/5! and so on. At 45° the first neglected term of the sine is 10⁻³⁴.
const SINE_SERIES: [Quad; 14] = {
    let mut terms = [Quad::ONE; 14];
    let mut k = 1;
    while k < terms.len() {
        terms[k] = terms[k - 1].const_div(Quad((2 * k * (2 * k + 1)) as f64, 0.0));
        k += 1;
    }
    terms
};
/// After so many, a term is under 10⁻¹⁸ of the sine.
const WIDE_TERMS: usize = 9;

impl Wide {
    pub const ZERO: Self = Self(Quad::ZERO);

    /// Exact up to 2¹⁰⁶.
    pub fn from_integer(value: i128) -> Self {
        // A cast of 128 bits is a slow call.
        if value.unsigned_abs() < 1 << 62 {
            let high = value as i64 as f64;
            return Self(Quad(high, (value as i64 - high as i64) as f64));
        }
        Self::from_long_integer(value)
    }

    #[cold]
    fn from_long_integer(value: i128) -> Self {
        let high = value as f64;
        Self::from_parts(high, value.saturating_sub(high as i128) as f64)
    }

    /// This number times 10 to the `exponent`.
    pub fn shifted(self, exponent: i32) -> Self {
        let now = exponent.clamp(-22, 22);
        let power = POWERS_OF_TEN[now.unsigned_abs() as usize];
        let shifted = if now < 0 { self / power } else { self * power };
        if now == exponent { shifted } else { shifted.shifted(exponent - now) }
    }

    /// This number at another precision.
    pub fn narrow<T: Real>(self) -> T {
        T::from_parts(self.0.0, self.0.1)
    }

    /// The largest whole number that is not greater; it saturates beyond 10³⁸.
    pub fn floor(self) -> i128 {
        let Quad(high, low) = self.0;
        let carry = if high.floor() == high { low.floor() as i128 } else { 0 };
        (high.floor() as i128).saturating_add(carry)
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self(Quad(value, 0.0))
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $by:expr) => {
        impl $trait for Wide {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self($by(self.0, other.0))
            }
        }
    };
    ($trait:ident, $method:ident) => {
        impl $trait<f64> for Wide {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.$method(Self::from(other))
            }
        }
    };
}

// `qd`'s own `+` and `-` are the quick forms, which lose digits in cancellation.
operator!(Add, add, Quad::add_accurate);
operator!(Sub, sub, Quad::sub_accurate);
operator!(Mul, mul, Quad::mul);
operator!(Div, div, Quad::div);
operator!(Rem, rem, |a: Quad, b: Quad| a.sub_accurate((a / b).trunc() * b));
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Rem, rem);

/// Algorithm 15 of Joldes, Muller and Popescu (2017), good to 3 × 2⁻¹⁰⁶ of the quotient. It takes a
/// fraction of the time of a division by two doubles.
impl Div<f64> for Wide {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        let Quad(high, low) = self.0;
        let quotient = high / divisor;
        let remainder = (-quotient).mul_add(divisor, high) + low;
        let correction = remainder / divisor;
        let sum = quotient + correction;
        Self(Quad(sum, correction - (sum - quotient)))
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.neg())
    }
}

impl num_traits::Zero for Wide {
    fn zero() -> Self {
        Self(Quad::ZERO)
    }
    fn is_zero(&self) -> bool {
        self.0.0 == 0.0
    }
}

impl num_traits::One for Wide {
    fn one() -> Self {
        Self(Quad::ONE)
    }
}

// `Complex<Wide>` needs this trait, and with it `%` and a parser of whole numbers.
impl num_traits::Num for Wide {
    type FromStrRadixErr = std::num::ParseIntError;
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        i128::from_str_radix(text, radix).map(Self::from_integer)
    }
}

impl Real for Wide {
    const HARMONICS: usize = 12;
    const PI: Self = Self(Quad::PI);

    fn from_parts(high: f64, low: f64) -> Self {
        Self::from(high) + low
    }
    fn to_f64(self) -> f64 {
        self.0.0
    }
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    fn exp(self) -> Self {
        Self(self.0.exp())
    }
    fn ln(self) -> Self {
        Self(self.0.ln())
    }

    fn sin_cos(self) -> (Self, Self) {
        let quarters = nearest_whole(self.to_f64() / std::f64::consts::FRAC_PI_2);
        let x = self - Self::PI * (quarters as f64 / 2.0);
        // Taylor's series by Horner's rule. The last terms are so small that doubles serve for them.
        let square = -(x * x);
        let (first, last) = SINE_SERIES.split_at(WIDE_TERMS);
        let tail = last.iter().rev().fold(0.0, |inner, term| inner * square.to_f64() + term.0);
        let sin = x * first
            .iter()
            .rev()
            .fold(Self::from(tail), |inner, &term| inner * square + Self(term));
        turned((sin, (-(sin * sin) + 1.0).sqrt()), quarters)
    }

    fn atan2(self, x: Self) -> Self {
        if self.to_f64() == 0.0 && x.to_f64() >= 0.0 {
            return Self::from(0.0);
        }
        // Turning back by the double's answer leaves an angle so small that it equals its tangent.
        let rough = Self::from(self.to_f64().atan2(x.to_f64()));
        let (sin, cos) = rough.sin_cos();
        rough + (self * cos - x * sin) / (x * cos + self * sin)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Expected: mpmath with `mp.dps = 50`, as `nint(f(x) * 10**30)`.
    #[test]
    fn functions_are_good_to_29_places() {
        let x = |tenths: f64| Wide::from(tenths) / 10.0;
        let cases = [
            (x(7.0).sin_cos().0, 644_217_687_237_691_053_672_614_351_399),
            (x(41.0).sin_cos().1, -574_823_946_533_268_911_535_028_679_660),
            (x(-3.0).atan2(x(-11.0)), -2_875_340_604_438_867_880_618_436_917_013),
            (x(3.0).exp(), 1_349_858_807_576_003_103_983_744_313_328),
            (x(-27.0).exp(), 67_205_512_739_749_765_126_551_700_856),
            (x(1234.0).ln(), 4_815_431_111_471_287_439_396_812_345_384),
            (x(7.0).sqrt(), 836_660_026_534_075_547_978_172_025_785),
        ];
        for (value, expected) in cases {
            let error = value - Wide::from_integer(expected).shifted(-30);
            assert!(error.to_f64().abs() < 1e-29, "{value:?} is off by {error:?}");
        }
    }
}
