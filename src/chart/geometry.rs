//! Points, boxes and lines on paper, in millimetres.

use crate::numeric::{Vector, xy};

/// `direction` turned a quarter, clockwise as seen on the page.
pub(super) fn normal(direction: Vector) -> Vector {
    xy(-direction.y, direction.x)
}

/// A box with level sides.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rect {
    pub min: Vector,
    pub max: Vector,
}

impl Rect {
    pub fn at(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { min: xy(left, top), max: xy(left + width, top + height) }
    }

    pub fn about(centre: Vector, size: Vector) -> Self {
        Self { min: centre - size / 2.0, max: centre + size / 2.0 }
    }

    pub fn around(points: impl IntoIterator<Item = Vector>) -> Self {
        let none =
            Self { min: Vector::repeat(f64::INFINITY), max: Vector::repeat(f64::NEG_INFINITY) };
        points
            .into_iter()
            .fold(none, |rect, point| Self { min: rect.min.inf(&point), max: rect.max.sup(&point) })
    }

    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    pub fn centre(&self) -> Vector {
        (self.min + self.max) / 2.0
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min.add_scalar(-margin), max: self.max.add_scalar(margin) }
    }

    /// The box `factor` times as large, grown away from the point that is at `share` of its sides.
    pub fn enlarged(&self, factor: f64, share: Vector) -> Self {
        let fixed = self.min + self.size().component_mul(&share);
        Self { min: fixed.lerp(&self.min, factor), max: fixed.lerp(&self.max, factor) }
    }

    /// The corners, and the first again.
    pub fn outline(&self) -> [Vector; 5] {
        [self.min, xy(self.max.x, self.min.y), self.max, xy(self.min.x, self.max.y), self.min]
    }

    pub fn holds(&self, other: &Self) -> bool {
        self.min <= other.min && other.max <= self.max
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.min < other.max && other.min < self.max
    }

    /// How far a point is beyond the side that it is farthest beyond. It is negative within.
    pub fn distance_outside(&self, point: Vector) -> f64 {
        (self.min - point).sup(&(point - self.max)).max()
    }

    /// The part of a segment that is inside, by Liang and Barsky's method.
    pub fn clip(&self, from: Vector, to: Vector) -> Option<(Vector, Vector)> {
        // Most segments of a coast lie wholly on one side.
        let span = Self { min: from.inf(&to), max: from.sup(&to) };
        if self.holds(&span) {
            return Some((from, to));
        } else if (0..2)
            .any(|axis| span.max[axis] < self.min[axis] || span.min[axis] > self.max[axis])
        {
            return None;
        }
        let mut enter = 0.0_f64;
        let mut leave = 1.0_f64;
        for axis in 0..2 {
            let start = from[axis];
            let run = to[axis] - from[axis];
            if run != 0.0 {
                let a = (self.min[axis] - start) / run;
                let b = (self.max[axis] - start) / run;
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        (enter <= leave).then(|| (from.lerp(&to, enter), from.lerp(&to, leave)))
    }

    /// The runs of a line that are inside.
    pub fn clip_line(&self, line: &[Vector]) -> Vec<Vec<Vector>> {
        let mut runs: Vec<Vec<Vector>> = Vec::new();
        for (from, to) in line.windows(2).filter_map(|pair| self.clip(pair[0], pair[1])) {
            match runs.last_mut() {
                Some(run) if (run[run.len() - 1] - from).norm_squared() < 1e-12 => run.push(to),
                _ => runs.push(vec![from, to]),
            }
        }
        runs
    }
}

pub(super) fn length(line: &[Vector]) -> f64 {
    line.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

/// The part of `line` between two distances along it.
pub(super) fn stretch(line: &[Vector], from: f64, to: f64) -> Vec<Vector> {
    let mut part = Vec::new();
    let mut passed = 0.0;
    for pair in line.windows(2) {
        let step = (pair[1] - pair[0]).norm();
        if step > 0.0 && passed + step >= from && passed <= to {
            let at = |distance: f64| {
                pair[0].lerp(&pair[1], ((distance - passed) / step).clamp(0.0, 1.0))
            };
            if part.is_empty() {
                part.push(at(from));
            }
            part.push(at(to));
        }
        passed += step;
    }
    part
}

/// `line` without the points that lie within `detail` of the rest, by Douglas and Peucker's method.
pub(super) fn simplified(line: &[Vector], detail: f64) -> Vec<Vector> {
    let mut kept = Vec::from_iter(line.first().copied());
    keep_after_first(line, detail, &mut kept);
    kept
}

fn keep_after_first(line: &[Vector], detail: f64, kept: &mut Vec<Vector>) {
    let [first, inner @ .., last] = line else { return };
    let along = (last - first).try_normalize(1e-9);
    let off = |point: &Vector| match along {
        Some(along) => along.perp(&(point - first)).abs(),
        None => (point - first).norm(),
    };
    let mut farthest = 0;
    let mut distance = 0.0;
    for (index, off) in (1..).zip(inner.iter().map(off)) {
        if off >= distance {
            (farthest, distance) = (index, off);
        }
    }
    if distance > detail {
        keep_after_first(&line[..=farthest], detail, kept);
        keep_after_first(&line[farthest..], detail, kept);
    } else {
        kept.push(*last);
    }
}
