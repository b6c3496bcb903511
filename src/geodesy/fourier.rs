//! The sine series that lead from one auxiliary latitude to another.
//!
//! Krüger's coefficients are usually given as polynomials in the third flattening n, to n⁶. That
//! is too short for cells of 16 digits, so the same coefficients are found here as Fourier
//! integrals. The integrands are periodic and analytic, and the midpoint rule on 16 nodes gives
//! them to the precision of [`Wide`].

use num_complex::Complex;

use crate::numeric::{Real, Wide};

const NODES: usize = 16;

/// The geodetic latitudes, in radians, at which [`SineSeries::fit`] wants its samples.
pub(super) fn nodes() -> [Wide; NODES] {
    std::array::from_fn(|i| Wide::PI * (i as f64 + 0.5) / (2 * NODES) as f64)
}

/// The mean over a quadrant of a function sampled at the [`nodes`].
pub(super) fn mean(samples: [Wide; NODES]) -> Wide {
    samples.into_iter().fold(Wide::from(0.0), |sum, sample| sum + sample) / NODES as f64
}

/// y = x + Σ cⱼ sin 2jx, in radians.
#[derive(Debug, Clone)]
pub(super) struct SineSeries<T>([T; <Wide as Real>::HARMONICS]);

impl SineSeries<Wide> {
    /// From x and dy/dφ at the [`nodes`]: 2j·cⱼ is twice the mean of (dy/dφ) cos 2jx.
    pub fn fit(x: [Wide; NODES], slope: [Wide; NODES]) -> Self {
        let turn = x.map(|x| (x * 2.0).sin_cos()).map(|(sin, cos)| Complex::new(cos, sin));
        let mut wave = slope.map(Complex::from);
        Self(std::array::from_fn(|j| {
            wave = std::array::from_fn(|i| wave[i] * turn[i]);
            mean(wave.map(|w| w.re)) / (j + 1) as f64
        }))
    }

    pub fn narrow<T: Real>(&self) -> SineSeries<T> {
        SineSeries(self.0.map(Wide::narrow))
    }
}

impl<T: Real> SineSeries<T> {
    /// c₁, c₂ and so on.
    pub fn coefficients(&self) -> &[T] {
        &self.0[..T::HARMONICS]
    }

    /// y at `x`, whose sine and cosine are given. Clenshaw's summation.
    pub fn at(&self, x: T, (sin, cos): (T, T)) -> T {
        let twice_cos_2x = (cos - sin) * (cos + sin) * 2.0;
        let step = |(b1, b2): (T, T), &c: &T| (twice_cos_2x * b1 - b2 + c, b1);
        let (sum, _) = self.0[..T::HARMONICS].iter().rev().fold((T::zero(), T::zero()), step);
        x + sum * sin * cos * 2.0
    }

    /// Derivative number `order` (0 to 3) of y − x at a complex x with this sine and cosine.
    #[inline(always)] // `order` is then a constant, and two sums can run side by side.
    pub fn periodic_part(&self, order: u8, sin: Complex<T>, cos: Complex<T>) -> Complex<T> {
        let two = T::from(2.0);
        let sin_2x = sin * cos * two;
        let cos_2x = (cos - sin) * (cos + sin);
        let twice_cos_2x = cos_2x * two;
        let factor = |j: usize| (2 * j).pow(order.into()) as f64;
        // The highest terms are so small that doubles hold all that counts of them.
        let precise = T::HARMONICS - <f64 as Real>::HARMONICS;
        let rough = |j: usize| self.0[j - 1].to_f64() * factor(j);
        let roughly = Complex::new(twice_cos_2x.re.to_f64(), twice_cos_2x.im.to_f64());
        // The first two steps would only multiply by zeros.
        let mut b1 = roughly * rough(T::HARMONICS) + rough(T::HARMONICS - 1);
        let mut b2 = Complex::from(rough(T::HARMONICS));
        for j in (precise + 1..T::HARMONICS - 1).rev() {
            (b1, b2) = (roughly * b1 - b2 + rough(j), b1);
        }
        let [mut b1, mut b2] = [b1, b2].map(|b| Complex::new(T::from(b.re), T::from(b.im)));
        for j in (1..=precise).rev() {
            (b1, b2) = (twice_cos_2x * b1 - b2 + self.0[j - 1] * factor(j), b1);
        }
        let sum = if order.is_multiple_of(2) { b1 * sin_2x } else { b1 * cos_2x - b2 };
        if order < 2 { sum } else { -sum }
    }
}
