//! Repeatable ways to search a range.

/// The value that lies `share` of the way through `range`.
pub(crate) fn between((from, to): (f64, f64), share: f64) -> f64 {
    from + (to - from) * share
}

/// The ends of `range` and the points that cut it into `parts` equal parts.
pub(crate) fn steps(range: (f64, f64), parts: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=parts).map(move |i| between(range, i as f64 / parts as f64))
}

/// Point `index` of an evenly spread sequence in the unit cube of four dimensions.
///
/// It is Kronecker's sequence with the powers of the root of x⁵ = x + 1, stretched so that a
/// sixth of each coordinate's values lie on the faces, where worst errors usually are.
pub(crate) fn spread(index: usize) -> [f64; 4] {
    const ROOT: f64 = 1.167_303_978_261_418_7;
    let mut stride = 1.0;
    [(); 4].map(|()| {
        stride /= ROOT;
        ((0.5 + stride * index as f64).fract() * 1.2 - 0.1).clamp(0.0, 1.0)
    })
}

/// Where the monotonic `function` is zero within `range`, or else the end at which it is nearest.
pub(crate) fn bisect((mut low, mut high): (f64, f64), function: impl Fn(f64) -> f64) -> f64 {
    let rising = function(high) > function(low);
    for _ in 0..52 {
        let middle = low.midpoint(high);
        if (function(middle) < 0.0) == rising { low = middle } else { high = middle }
    }
    low.midpoint(high)
}
