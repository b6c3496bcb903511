//! Power series cut off after the sixth power, which give Taylor coefficients with no algebra.

use std::array::from_fn;
use std::ops::{Add, Index, Mul};

use super::{Real, Wide};

const TERMS: usize = 7;

/// c₀ + c₁x + … + c₆x⁶.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Series([Wide; TERMS]);

impl Series {
    pub fn constant(value: Wide) -> Self {
        Self(from_fn(|n| if n == 0 { value } else { 0.0.into() }))
    }

    /// The solution of y′ = `slope`(y), y(0) = `start`. Each of Picard's iterations fixes a term.
    pub fn solve(start: Wide, slope: impl Fn(Self) -> Self) -> Self {
        (1..TERMS).fold(Self::constant(start), |y, _| slope(y).integral() + start)
    }

    /// The integral from 0.
    pub fn integral(self) -> Self {
        Self(from_fn(|n| if n == 0 { 0.0.into() } else { self[n - 1] / n as f64 }))
    }

    /// This function of `inner`, which has no constant term.
    pub fn of(self, inner: Self) -> Self {
        self.0.iter().rev().fold(Self::constant(0.0.into()), |sum, &term| sum * inner + term)
    }

    /// The inverse function of a series with no constant term.
    pub fn reverted(self) -> Self {
        // Σ bₖ·selfᵏ = x is triangular in the bₖ.
        let mut rest = Self(from_fn(|n| f64::from(n == 1).into()));
        let mut inverse = Self::constant(0.0.into());
        let mut power = self;
        for k in 1..TERMS {
            inverse.0[k] = rest[k] / power[k];
            rest = rest + power * -inverse[k];
            power = power * self;
        }
        inverse
    }

    /// The exponential of a series with no constant term.
    pub fn exp(self) -> Self {
        let mut result = Self::constant(1.0.into());
        for n in 1..TERMS {
            let sum =
                (1..=n).fold(Wide::from(0.0), |sum, k| sum + self[k] * result[n - k] * k as f64);
            result.0[n] = sum / n as f64;
        }
        result
    }

    /// The real and the imaginary part of this function at ix, each as a series in x.
    pub fn on_imaginary_axis(self) -> (Self, Self) {
        let part = |signs: [f64; 4]| Self(from_fn(|n| self[n] * signs[n % 4]));
        (part([1.0, 0.0, -1.0, 0.0]), part([0.0, 1.0, 0.0, -1.0]))
    }

    /// The same function of a variable that counts in units of `unit`.
    pub fn per(mut self, unit: Wide) -> Self {
        let mut power = unit;
        for term in &mut self.0[1..] {
            *term = *term * power;
            power = power * unit;
        }
        self
    }
}

impl Index<usize> for Series {
    type Output = Wide;
    fn index(&self, power: usize) -> &Wide {
        &self.0[power]
    }
}

impl Add for Series {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|n| self[n] + other[n]))
    }
}

impl Add<Wide> for Series {
    type Output = Self;
    fn add(mut self, constant: Wide) -> Self {
        self.0[0] = self[0] + constant;
        self
    }
}

impl Mul for Series {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let present = |term: Wide| term.to_f64() != 0.0;
        Self(from_fn(|n| {
            let pairs = (0..=n).filter(|&k| present(self[k]) && present(other[n - k]));
            pairs.fold(0.0.into(), |sum: Wide, k| sum + self[k] * other[n - k])
        }))
    }
}

impl Mul<Wide> for Series {
    type Output = Self;
    fn mul(self, factor: Wide) -> Self {
        Self(self.0.map(|term| term * factor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tangent_reverts_to_gregorys_series() {
        let tangent = Series::solve(0.0.into(), |y| y * y + Wide::from(1.0));
        assert!((tangent[5] * 15.0 - 2.0).to_f64().abs() < 1e-30);
        let arctangent = tangent.reverted();
        assert!((arctangent[3] * 3.0 + 1.0).to_f64().abs() < 1e-30);
        assert!((arctangent[5] * 5.0 - 1.0).to_f64().abs() < 1e-30);
    }
}
