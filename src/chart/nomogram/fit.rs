//! Fits a relation to the page by the projective transformation under which it reads best.
//!
//! Four points fix such a transformation, and the ends of the outer scales are taken. Each trial
//! puts them on a trapezoid: the scales may lean together at either end, and one may be shorter.
//! That spans the choices that matter, and keeps the chart upright.

use std::sync::LazyLock;

use nalgebra::{Matrix3, Vector3};

use super::layout::Layout;
use super::reading::Trials;
use super::relation::{Form, Relation};
use super::ruler::{Ruler, on_paper};
use crate::chart::geometry::Rect;
use crate::error::{Result, refusal};
use crate::numeric::{Interval, Vector, xy};

/// Millimetres that the middle scale keeps from an outer one: if it can, and at least. It needs room
/// for its labels on one side only.
const ELBOW_ROOM: f64 = 24.0;
const LEAST_ROOM: f64 = 7.0;
/// The shares of the frame's height to which one outer scale may be shortened, beyond the usual ones.
const VERY_SHORT: [f64; 4] = [0.16, 0.13, 0.11, 0.09];

/// The shares of the frame's width by which the outer scales may lean in. A user's may all but meet.
const LEANS: [f64; 4] = [0.12, 0.18, 0.24, 0.3];
const FANS: [f64; 2] = [0.38, 0.45];
/// Millimetres by which a diagonal may seem to pass the scale that it ends on.
const TOUCHING: f64 = 0.05;
/// The parts into which each scale is cut to judge a layout.
const PARTS: usize = 8;
/// The trials along each given scale: in a quick search, and in a full one.
const QUICK_TRIALS: usize = 4;
const FULL_TRIALS: usize = 6;
/// A quick search takes one trapezoid in so many. Each lean has 115, so it takes the plain one of
/// each.
const QUICK_STRIDE: usize = 5;

/// The usual shares of the frame's height to which one outer scale may be shortened, in so many
/// steps.
const SHORTENED: Interval = Interval::new(0.9, 0.2);
const SHORTENINGS: usize = 14;
/// How much better than a plain rectangle a layout must read if its scales lean, and what each
/// share of the width that they lean adds to that. Readers expect upright scales.
const LEANING: f64 = 1.15;
const PER_LEAN: f64 = 0.5;
/// The same if a scale is shortened, and for each share of the height that it loses.
const SHORTENING: f64 = 1.1;
const PER_SHORTENING: f64 = 0.5;
/// The powers of the worst error and of the usual one in a layout's cost. The usual one counts too,
/// or one corner would get all the paper.
const WORST_WEIGHT: f64 = 0.6;
const USUAL_WEIGHT: f64 = 0.4;
/// The powers by which the cost grows within [`ELBOW_ROOM`] and within [`LEAST_ROOM`]: the first is
/// a wish, and the second all but a rule.
const ELBOW_POWER: f64 = 0.35;
const LEAST_POWER: i32 = 8;
/// The share of the best cost that a later layout must be under, so that rounding does not decide
/// between equals.
const CLEARLY_BETTER: f64 = 0.999;
/// When the answer's scale of a built-in nomogram has been carried on, only the layouts that cost
/// up to so many times the best are tried again. Their relations are smooth, so costs change little.
const RIVAL: f64 = 1.5;

/// The answer's scale may be carried on by one of so many parts of its length. A longer scale may
/// run into another, and then the next is tried.
const CARRIED_PARTS: [f64; 3] = [16.0, 100.0, 4000.0];
/// The share of its range by which a user's scale may be carried on. It may be at the end of what
/// its formula can give, where values crowd.
const MOST_CARRIED: f64 = 0.2;

/// The transformation that takes (1,0,0), (0,1,0), (0,0,1) and (1,1,1) to these four points.
pub(super) fn from_basis([a, b, c, d]: [Vector3<f64>; 4]) -> Option<Matrix3<f64>> {
    let columns = Matrix3::from_columns(&[a, b, c]);
    Some(columns * Matrix3::from_diagonal(&columns.lu().solve(&d)?))
}

/// A place in the unit square for the outer scales.
struct Trapezoid {
    /// From the basis to its corners. The left scale rises; the right one rises in the first of these
    /// and falls in the second.
    from_basis: [Option<Matrix3<f64>>; 2],
    /// What it must gain to be worth its oddness.
    oddness: f64,
}

/// Those for a built-in nomogram, and those for a user's.
static PLAIN: LazyLock<Vec<Trapezoid>> = LazyLock::new(|| trapezoids(&LEANS));
static FANNED: LazyLock<Vec<Trapezoid>> =
    LazyLock::new(|| trapezoids(&[&LEANS[..], &FANS].concat()));

impl Trapezoid {
    /// The corners are the left scale's bottom and top, then the right one's.
    fn new(corners: [Vector; 4], oddness: f64) -> Self {
        let [a, b, c, d] = corners.map(|corner| corner.push(1.0));
        Self { from_basis: [[a, b, c, d], [a, b, d, c]].map(from_basis), oddness }
    }
}

fn trapezoids(leans: &[f64]) -> Vec<Trapezoid> {
    let mut all = Vec::new();
    for lean in [0.0].into_iter().chain(leans.iter().flat_map(|&lean| [lean, -lean])) {
        let left = |y: f64| xy(if lean > 0.0 { lean * y } else { lean * (y - 1.0) }, y);
        let right = |y: f64| xy(1.0 - left(y).x, y);
        let oddness = if lean == 0.0 { 1.0 } else { LEANING + PER_LEAN * lean.abs() };
        all.push(Trapezoid::new([left(1.0), left(0.0), right(1.0), right(0.0)], oddness));
        for length in SHORTENED.steps(SHORTENINGS).chain(VERY_SHORT) {
            for top in [0.5, 0.0, 1.0].map(|share| share * (1.0 - length)) {
                let oddness = oddness * (SHORTENING + PER_SHORTENING * (1.0 - length));
                all.push(Trapezoid::new(
                    [left(top + length), left(top), right(1.0), right(0.0)],
                    oddness,
                ));
                all.push(Trapezoid::new(
                    [left(1.0), left(0.0), right(top + length), right(top)],
                    oddness,
                ));
            }
        }
    }
    all
}

/// The millimetres by which a point lies to the right of a scale, which goes straight on past its ends.
fn rightward(outline: &[Vector; PARTS + 1], point: Vector) -> f64 {
    let level = outline.windows(2).find(|pair| (pair[0].y - point.y) * (pair[1].y - point.y) < 0.0);
    let [a, b] = level.map_or([outline[0], outline[PARTS]], |pair| [pair[0], pair[1]]);
    point.x - (a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y))
}

/// One figure for the errors of a layout: the worst of them, with their geometric mean.
fn blended(errors: impl ExactSizeIterator<Item = f64>) -> f64 {
    /// Logarithms are slow, so errors are multiplied while their product is far from overflow.
    const SAFE: std::ops::Range<f64> = 1e-100..1e100;
    let count = errors.len() as f64;
    let mut worst: f64 = 0.0;
    let mut logs = 0.0;
    let mut product = 1.0;
    // A line along a scale, as at a zero of a product, gives no number and is no guide.
    for error in errors.filter(|error| error.is_normal()) {
        worst = worst.max(error);
        if SAFE.contains(&(product * error)) {
            product *= error;
        } else {
            logs += error.ln();
        }
    }
    worst.powf(WORST_WEIGHT) * (USUAL_WEIGHT * (logs + product.ln()) / count).exp()
}

struct Search {
    frame: Rect,
    /// Points along each scale.
    outlines: [Vec<Vector3<f64>>; 3],
    trials: Trials,
    form: Form,
}

impl Search {
    /// Scales `rough` so that the chart fills the frame, unless a scale would pass through infinity.
    fn filling(&self, rough: Matrix3<f64>) -> Option<Matrix3<f64>> {
        let all = || self.outlines.iter().flatten();
        let depth = |point: &Vector3<f64>| rough.row(2).dot(&point.transpose());
        if !self
            .outlines
            .iter()
            .all(|outline| outline.iter().all(|point| depth(point) * depth(&outline[0]) > 0.0))
        {
            return None;
        }
        let extent = Rect::around(all().map(|point| on_paper(&rough, point)));
        let stretch = self.frame.size().component_div(&extent.size());
        let shift = self.frame.min - extent.min.component_mul(&stretch);
        Some(Matrix3::new(stretch.x, 0.0, shift.x, 0.0, stretch.y, shift.y, 0.0, 0.0, 1.0) * rough)
    }

    /// `rough` as it fills the frame, with its cost. There is none if the middle scale would not be
    /// in the middle.
    fn judge(&self, rough: Matrix3<f64>) -> Option<(Matrix3<f64>, f64)> {
        let transformation = self.filling(rough)?;
        let [left, middle, right] = self
            .outlines
            .each_ref()
            .map(|outline| std::array::from_fn(|at| on_paper(&transformation, &outline[at])));
        let rooms = middle.map(|point| rightward(&left, point).min(-rightward(&right, point)));
        let least = rooms.into_iter().fold(f64::INFINITY, f64::min);
        let room = match self.form {
            Form::Crossed if least > -TOUCHING => {
                rightward(&left, middle[0].lerp(&middle[PARTS], 0.5))
                    .min(-rightward(&right, middle[0].lerp(&middle[PARTS], 0.5)))
            }
            Form::Passing => {
                let clear_of = |outer, side: f64| {
                    middle
                        .iter()
                        .map(|&at| side * rightward(outer, at))
                        .fold(f64::INFINITY, f64::min)
                };
                rooms
                    .into_iter()
                    .fold(f64::MIN, f64::max)
                    .min(clear_of(&left, 1.0).max(clear_of(&right, -1.0)))
            }
            _ => least,
        };
        if room <= 0.0 || room.is_nan() {
            return None;
        }
        let error = blended(self.trials.rough_errors(&transformation));
        let cramped = (ELBOW_ROOM / room).max(1.0).powf(ELBOW_POWER)
            * (LEAST_ROOM / room).max(1.0).powi(LEAST_POWER);
        (error > 0.0).then_some((transformation, error * cramped))
    }
}

/// A relation as it lies on one trapezoid.
#[derive(Clone, Copy)]
struct Placing {
    trapezoid: &'static Trapezoid,
    transformation: Matrix3<f64>,
    cost: f64,
}

fn is_users(relation: &Relation) -> bool {
    relation.scales[0].title.is_some()
}

fn trapezoids_for(relation: &Relation) -> impl Iterator<Item = &'static Trapezoid> + use<> {
    if is_users(relation) { FANNED.iter() } else { PLAIN.iter() }
}

/// Each way in which `relation` can lie on one of `trapezoids`, judged by so many `trials` a side.
fn placings(
    relation: &Relation,
    frame: Rect,
    trapezoids: impl Iterator<Item = &'static Trapezoid>,
    trials: usize,
) -> Vec<Placing> {
    let outlines = relation
        .scales
        .each_ref()
        .map(|scale| scale.spaced(PARTS).map(|value| scale.point(value)).collect::<Vec<_>>());
    let ends = [outlines[0][0], outlines[0][PARTS], outlines[2][0], outlines[2][PARTS]];
    let search =
        Search { frame, outlines, trials: Trials::new(relation, trials), form: relation.form };
    if relation.form == Form::Cornered {
        let as_it_is = |transformation| Placing { trapezoid: &PLAIN[0], transformation, cost: 1.0 };
        return Vec::from_iter(search.filling(Matrix3::identity()).map(as_it_is));
    }
    let Some(to_basis) = from_basis(ends).and_then(|it| it.try_inverse()) else {
        return Vec::new();
    };
    let tries = trapezoids.flat_map(|trapezoid| {
        trapezoid.from_basis.iter().flatten().map(move |from_basis| (trapezoid, from_basis))
    });
    let judged = tries.filter_map(|(trapezoid, from_basis)| {
        let (transformation, cost) = search.judge(from_basis * to_basis)?;
        Some(Placing { trapezoid, transformation, cost: cost * trapezoid.oddness })
    });
    judged.collect()
}

fn best(placings: &[Placing]) -> Option<Placing> {
    let better = |best: Placing, next: Placing| {
        if next.cost < best.cost * CLEARLY_BETTER { next } else { best }
    };
    placings.iter().copied().reduce(better)
}

/// How badly `relation` would read in `frame`, by a quick search. Its answer must have its range.
pub(super) fn cost(relation: &Relation, frame: Rect) -> Option<f64> {
    let trapezoids = trapezoids_for(relation).step_by(QUICK_STRIDE);
    best(&placings(relation, frame, trapezoids, QUICK_TRIALS)).map(|best| best.cost)
}

/// A scale's range, carried on to the roundest numbers within one of so many `parts` of its length.
pub(super) fn rounded_outward(ruler: Ruler, parts: f64) -> Interval {
    let ladder = ruler.scale.ladder;
    let [least, most] = ruler.scale.range.ends();
    let reach = (ruler.at(most) - ruler.at(least)).norm() / parts;
    let rounded = |end: f64, outward: i64| {
        let count = ladder.count(end) * outward;
        let mut candidates =
            ladder.steps().map(|step| ladder.value((count + (-count).rem_euclid(step)) * outward));
        let is_near = |round: f64| {
            ruler.scale.title.is_none() || (round - end).abs() < MOST_CARRIED * (most - least)
        };
        candidates
            .find(|&round| is_near(round) && (ruler.at(round) - ruler.at(end)).norm() <= reach)
            .unwrap_or(end)
    };
    Interval::new(rounded(least, -1), rounded(most, 1))
}

/// Lays `relation` out in `frame`, with its answer's scale carried on to round numbers.
pub(super) fn fitted(mut relation: Relation, frame: Rect) -> Result<Layout> {
    let unfit = || {
        refusal!("the nomogram's ranges are too narrow to draw; give a wider range of latitudes")
    };
    let [first, second] = relation.given().map(|index| relation.scales[index].range);
    let answers = first
        .steps(4)
        .flat_map(|u| second.steps(4).map(move |v| (u, v)))
        .map(|(u, v)| (relation.exact)(u, v));
    let answer = relation.answer;
    relation.scales[answer].range = Interval::around(answers);
    let tried = placings(&relation, frame, trapezoids_for(&relation), FULL_TRIALS);
    let Placing { transformation, cost, .. } = best(&tried).ok_or_else(unfit)?;
    let rivals: Vec<&Trapezoid> = match is_users(&relation) {
        true => trapezoids_for(&relation).collect(),
        false => tried.iter().filter(|it| it.cost <= RIVAL * cost).map(|it| it.trapezoid).collect(),
    };
    let layout = Layout { transformation, relation };
    let carried_on = |parts: f64| {
        let mut relation = layout.relation.clone();
        relation.scales[answer].range = rounded_outward(layout.ruler(answer), parts);
        let tried = placings(&relation, frame, rivals.iter().copied(), FULL_TRIALS);
        Some(Layout { transformation: best(&tried)?.transformation, relation })
    };
    CARRIED_PARTS.into_iter().find_map(carried_on).ok_or_else(unfit)
}
