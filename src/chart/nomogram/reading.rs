//! How well a nomogram can be read.

use nalgebra::{Matrix3, Vector3};

use super::layout::Layout;
use super::relation::{Relation, Scale};
use super::ruler::on_paper;
use crate::numeric::{Interval, Vector, smooth_zero};

/// Millimetres by which a careful reader misses on each scale.
pub(super) const SLIP: f64 = 0.2;
/// The parts into which each given scale is cut for the error that a caption states.
const PARTS: usize = 30;
/// The step by which a scale's slope is found, as a share of its range. Any less is lost in
/// rounding where a quadratic scale begins.
const NUDGE: f64 = 1e-4;
/// And at most this share of the value, since any more is too coarse where a logarithmic one does.
const RELATIVE_NUDGE: f64 = 1e-3;
/// A drawn answer that misses by this part of its range is not believed. The straightedge then lies
/// along the answer's scale, and the determinant says nothing.
const ASTRAY: f64 = 50.0;

/// The points of a value on a scale, and of one a little along from it.
type Nudged = [Vector3<f64>; 2];

/// Uses of the chart, apart from how the chart lies on the page.
pub(super) struct Trials {
    /// The values that are taken on each given scale.
    given: [Vec<Nudged>; 2],
    /// One for each value on the first with each on the second.
    all: Vec<Trial>,
}

struct Trial {
    answer: Nudged,
    /// The answer that the chart gives, and the true one.
    drawn: f64,
    exact: f64,
    /// The change in the answer between its two points.
    nudge: f64,
    /// What an error counts for here.
    weight: f64,
}

/// Where the straightedge meets a scale on paper.
#[derive(Clone, Copy)]
struct Crossing {
    at: Vector,
    /// The nudge on paper, which lies along the scale.
    nudged: Vector,
}

/// How far three slips can move a reading.
struct Shift {
    /// Along the answer's scale.
    millimetres: f64,
    /// The change in the answer for a millimetre there.
    rate: f64,
}

fn nudge(scale: &Scale, value: f64) -> f64 {
    let usual = scale.range.length() * NUDGE;
    if scale.range.keeps_sign() { usual.min(value.abs() * RELATIVE_NUDGE) } else { usual }
}

fn nudged(scale: &Scale, value: f64) -> Nudged {
    [scale.point(value), scale.point(value + nudge(scale, value))]
}

impl Crossing {
    fn new(transformation: &Matrix3<f64>, [point, next]: &Nudged) -> Self {
        let at = on_paper(transformation, point);
        Self { at, nudged: on_paper(transformation, next) - at }
    }

    /// The same with a nudge of a millimetre.
    fn unit(self) -> Self {
        Self { nudged: self.nudged.normalize(), ..self }
    }
}

impl Trial {
    /// The trial of two values, each with its points.
    fn new(relation: &Relation, (u, first): (f64, &Nudged), (v, second): (f64, &Nudged)) -> Self {
        let answer = &relation.scales[relation.answer];
        let line = first[0].cross(&second[0]);
        let drawn = smooth_zero(answer.range, |w| line.dot(&answer.point(w)));
        let exact = (relation.exact)(u, v);
        let drawn =
            if (drawn - exact).abs() < answer.range.length() / ASTRAY { drawn } else { exact };
        let weight = if relation.is_relative { 1.0 / exact.abs() } else { 1.0 };
        Self { answer: nudged(answer, drawn), drawn, exact, nudge: nudge(answer, drawn), weight }
    }

    /// A slip along a given scale moves the straightedge sideways by the sine of the angle between
    /// them, and at the answer by a share of that. The given crossings are [units](Crossing::unit).
    fn shift(&self, first: &Crossing, second: &Crossing, transformation: &Matrix3<f64>) -> Shift {
        let answer = Crossing::new(transformation, &self.answer);
        let nudged = answer.nudged.norm();
        let run = second.at - first.at;
        // The length of the run cancels from the sines, and its square from the shares.
        let sine = |crossing: &Crossing| crossing.nudged.perp(&run).abs();
        let whole = run.norm_squared();
        let part = (answer.at - first.at).dot(&run);
        let sideways = (whole - part).abs() * sine(first) + part.abs() * sine(second);
        Shift {
            millimetres: SLIP * (sideways * nudged / (whole * sine(&answer)) + 1.0),
            rate: self.nudge / nudged,
        }
    }
}

impl Trials {
    /// Trials over the whole chart, with each given range cut into so many `parts`.
    pub fn new(relation: &Relation, parts: usize) -> Self {
        let scales = relation.given().map(|index| &relation.scales[index]);
        let given: [Vec<Nudged>; 2] =
            scales.map(|scale| scale.spaced(parts).map(|value| nudged(scale, value)).collect());
        let values = |scale: usize| scales[scale].spaced(parts).zip(&given[scale]);
        let pairs = values(0).flat_map(|first| values(1).map(move |second| (first, second)));
        let all = pairs.map(|(first, second)| Trial::new(relation, first, second)).collect();
        Self { given, all }
    }

    fn shifts(&self, transformation: &Matrix3<f64>) -> Vec<Shift> {
        let crossing = |points| Crossing::new(transformation, points).unit();
        let seconds: Vec<Crossing> = self.given[1].iter().map(crossing).collect();
        let mut shifts = Vec::with_capacity(self.all.len());
        for (first, trials) in
            self.given[0].iter().map(crossing).zip(self.all.chunks(seconds.len()))
        {
            let row = trials.iter().zip(&seconds);
            shifts.extend(row.map(|(trial, second)| trial.shift(&first, second, transformation)));
        }
        shifts
    }

    /// Each one's error to first order, which is enough to compare layouts.
    pub fn rough_errors(
        &self,
        transformation: &Matrix3<f64>,
    ) -> impl ExactSizeIterator<Item = f64> {
        let shifts = self.shifts(transformation).into_iter().zip(&self.all);
        shifts.map(|(shift, trial)| shift.millimetres * shift.rate * trial.weight)
    }
}

impl Layout<'_> {
    /// The worst error of the answer when each of the three scales is read [`SLIP`] off, and the
    /// worst share of the answer that such an error is.
    pub(super) fn reading_error(&self) -> [f64; 2] {
        let mut worst = [0.0_f64; 2];
        let trials = Trials::new(&self.relation, PARTS);
        for (trial, shift) in trials.all.iter().zip(trials.shifts(&self.transformation)) {
            let harmless = worst[0].min(worst[1] * trial.exact.abs());
            let Some(error) = self.error_beyond(trial, shift.millimetres, harmless) else {
                continue;
            };
            worst = [worst[0].max(error), worst[1].max(error / trial.exact.abs())];
        }
        worst
    }

    /// The error of a trial that is read `shift` millimetres off. None if it is plainly no more than
    /// `harmless`, as most are.
    fn error_beyond(&self, trial: &Trial, shift: f64, harmless: f64) -> Option<f64> {
        let answer = self.ruler(self.relation.answer);
        let point = answer.at(trial.drawn);
        let is_out_of_reach = |value: f64| {
            (answer.scale.range.from..=answer.scale.range.to).contains(&value)
                && (answer.at(value) - point).norm() > shift
        };
        if (trial.drawn - trial.exact).abs() < harmless
            && is_out_of_reach(trial.exact - harmless)
            && is_out_of_reach(trial.exact + harmless)
        {
            return None;
        }
        // The scale is uneven, so the value that lies so far off is looked for.
        let misread = |end: f64| {
            smooth_zero(Interval::new(trial.drawn, end), |value| {
                (answer.at(value) - point).norm() - shift
            })
        };
        let errors = answer.scale.range.ends().map(|end| (misread(end) - trial.exact).abs());
        shift.is_finite().then(|| errors[0].max(errors[1]))
    }
}
