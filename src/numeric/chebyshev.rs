//! A smooth function of two variables as a series, for a program that cannot compute it.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::Interval;

const ORDER: usize = 36;
/// The share of the function's range below which a term is left out.
const NEGLIGIBLE: f64 = 1e-8;

/// To so many significant figures, which keeps a page short and the same on every machine.
pub(crate) fn figures(value: f64, count: usize) -> f64 {
    format!("{value:.*e}", count - 1).parse().unwrap_or(value)
}

/// Each term of Chebyshev's series as the degrees of its two polynomials, and its coefficient.
pub(crate) fn terms(
    ranges: [Interval; 2],
    function: impl Fn(f64, f64) -> f64,
) -> Vec<(usize, usize, f64)> {
    let angle = |node: usize| PI * (node as f64 + 0.5) / ORDER as f64;
    let [firsts, seconds] = ranges.map(|range| -> [f64; ORDER] {
        std::array::from_fn(|node| range.at(angle(node).cos().midpoint(1.0)))
    });
    let samples = DMatrix::from_fn(ORDER, ORDER, |i, j| function(firsts[i], seconds[j]));
    let transform = DMatrix::from_fn(ORDER, ORDER, |degree, node| {
        (degree as f64 * angle(node)).cos() * if degree == 0 { 1.0 } else { 2.0 } / ORDER as f64
    });
    let least = NEGLIGIBLE * (samples.max() - samples.min()).max(1e-4 * samples.amax());
    let coefficients = &transform * samples * transform.transpose();
    let degrees = (0..ORDER).flat_map(|i| (0..ORDER).map(move |j| (i, j)));
    let kept = degrees.filter(|&at| coefficients[at].abs() > least);
    kept.map(|(i, j)| (i, j, figures(coefficients[(i, j)], if i + j == 0 { 13 } else { 9 })))
        .collect()
}
