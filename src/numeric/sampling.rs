//! Repeatable ways to search a range.

use super::Interval;

/// A function's value at one place.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample {
    pub at: f64,
    pub value: f64,
}

impl Sample {
    pub fn of(function: impl Fn(f64) -> f64, at: f64) -> Self {
        Self { at, value: function(at) }
    }
}

/// Point `index` of an evenly spread sequence in the unit cube of four dimensions.
///
/// It is Kronecker's sequence with the powers of the root of x⁵ = x + 1, stretched so that a
/// sixth of each coordinate's values lie on the faces, where worst errors usually are.
pub(crate) fn quasi_random(index: usize) -> [f64; 4] {
    const ROOT: f64 = 1.167_303_978_261_418_7;
    let mut stride = 1.0;
    [(); 4].map(|()| {
        stride /= ROOT;
        ((0.5 + stride * index as f64).fract() * 1.2 - 0.1).clamp(0.0, 1.0)
    })
}

/// Where the monotonic `function` is zero within `range`, or else the end at which it is nearest.
pub(crate) fn bisect(range: Interval, function: impl Fn(f64) -> f64) -> f64 {
    let [mut low, mut high] = range.ends();
    let rising = function(high) > function(low);
    for _ in 0..52 {
        let middle = low.midpoint(high);
        if (function(middle) < 0.0) == rising { low = middle } else { high = middle }
    }
    low.midpoint(high)
}

/// What [`bisect`] finds, to 10⁻¹⁴ of the range, in a fifth of the calls if `function` is smooth.
///
/// It is Chandrupatla's method (1997): a parabola through the last three samples where that is
/// monotonic, and else a halving.
pub(crate) fn smooth_zero(range: Interval, function: impl Fn(f64) -> f64) -> f64 {
    const TOLERANCE: f64 = 1e-14;
    /// Halvings alone would need 47.
    const MOST_ROUNDS: usize = 100;
    let nearer = |a: Sample, b: Sample| if b.value.abs() < a.value.abs() { b.at } else { a.at };
    let [mut newest, mut opposite] = range.ends().map(|end| Sample::of(&function, end));
    if newest.value.is_nan() || opposite.value.is_nan() {
        return bisect(range, function);
    }
    let mut share = 0.5;
    for _ in 0..MOST_ROUNDS {
        let least = TOLERANCE * (range.length() / (opposite.at - newest.at)).abs();
        let is_bracket = newest.value.signum() != opposite.value.signum();
        if !is_bracket || newest.value == 0.0 || !(..0.5).contains(&least) {
            break;
        }
        let bracket = Interval::new(newest.at, opposite.at);
        let next = Sample::of(&function, bracket.at(f64::clamp(share, least, 1.0 - least)));
        let dropped = match next.value.signum() == newest.value.signum() {
            true => newest,
            false => std::mem::replace(&mut opposite, newest),
        };
        newest = next;
        share = share_by_parabola(newest, opposite, dropped).unwrap_or(0.5);
    }
    nearer(newest, opposite)
}

/// The share of the way from `a` to `b` at which the inverse parabola through all three is zero.
fn share_by_parabola(a: Sample, b: Sample, c: Sample) -> Option<f64> {
    let run = (a.at - b.at) / (c.at - b.at);
    let rise = (a.value - b.value) / (c.value - b.value);
    let weight = |own: Sample, other: Sample| {
        a.value / (own.value - a.value) * other.value / (own.value - other.value)
    };
    let is_monotonic = rise * rise < run && (1.0 - rise) * (1.0 - rise) < 1.0 - run;
    is_monotonic.then(|| weight(b, c) + (c.at - a.at) / (b.at - a.at) * weight(c, b))
}

/// Where `function` is least within `range`: the best of so many `parts`, and then the golden
/// section about it. An end of the range is given exactly.
pub(crate) fn least(range: Interval, parts: usize, function: impl Fn(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let sample = |at: f64| Sample::of(&function, at);
    let lower = |best: Sample, next: Sample| if next.value < best.value { next } else { best };
    let none = Sample { at: range.from, value: f64::INFINITY };
    let best = range.steps(parts).map(sample).fold(none, lower);
    let step = range.length() / parts as f64;
    let mut bracket =
        Interval::new((best.at - step).max(range.from), (best.at + step).min(range.to));
    let [mut left, mut right] = [1.0 - GOLDEN, GOLDEN].map(|share| sample(bracket.at(share)));
    for _ in 0..24 {
        if left.value < right.value {
            bracket.to = right.at;
            right = left;
            left = sample(bracket.at(1.0 - GOLDEN));
        } else {
            bracket.from = left.at;
            left = right;
            right = sample(bracket.at(GOLDEN));
        }
    }
    [left, right].into_iter().fold(best, lower).at
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn a_smooth_zero_is_found_in_few_calls() {
        let calls = Cell::new(0);
        let zero = smooth_zero(Interval::new(0.0, 3.0), |x| {
            calls.set(calls.get() + 1);
            x.cos()
        });
        assert!((zero - std::f64::consts::FRAC_PI_2).abs() < 3e-14, "{zero}");
        assert!(calls.get() < 12, "{calls:?}");
    }

    #[test]
    fn a_rough_function_has_its_zero_or_its_nearest_end_all_the_same() {
        type Function = fn(f64) -> f64;
        let cases: [(Function, f64); 7] = [
            (|x| (x - 0.3).signum(), 0.3),
            (|x| (x - 0.3).powi(9), 0.3),
            (|x| x.ln() + 1.0, (-1.0_f64).exp()),
            (|x| if x > 0.6 { f64::INFINITY } else { x - 0.3 }, 0.3),
            (|x| x + 1.0, 0.0),
            (|x| 2.0 - x, 1.0),
            (|x| x, 0.0),
        ];
        for (function, expected) in cases {
            for range in [Interval::UNIT, Interval::new(1.0, 0.0)] {
                let zero = smooth_zero(range, function);
                assert!((zero - expected).abs() < 3e-14, "{zero} for {expected}");
            }
        }
    }
}
