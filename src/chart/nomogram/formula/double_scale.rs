//! A formula of one variable as two graduations of one line.

use std::sync::Arc;

use nalgebra::Matrix3;
use serde_json::json;

use super::super::instrument;
use super::super::reading::SLIP;
use super::super::relation::{Row, Scale};
use super::super::ruler::{Ruler, check_bar, frame_of};
use super::problem::Problem;
use crate::chart::canvas::{Canvas, Pen};
use crate::chart::geometry::Rect;
use crate::document::{Drawing, Measured, Template};
use crate::error::Result;
use crate::numeric::{Interval, Vector, bisect, xy};

pub(super) fn draw(problem: &Problem, size: Vector, words: &mut Template) -> Result<Drawing> {
    let given = &problem.given[0];
    let mut answer = problem.answer.clone();
    let range = given.range;
    let rows = rows(problem, frame_of(size));
    answer.range = writable_range(&answer, &rows[1]);
    let scales = [given.with_row(&rows[0]), answer.with_row(&rows[1])];
    let rulers =
        scales.each_ref().map(|scale| Ruler { scale, transformation: Matrix3::identity() });

    let mut canvas = Canvas::new(size.x, size.y);
    check_bar(&mut canvas, words)?;
    canvas.line(&[rulers[0].at(range.from), rulers[0].at(range.to)], Pen::PLAIN);
    let mut graduations = Vec::new();
    for (ruler, side) in rulers.iter().zip([-1.0, 1.0]) {
        graduations.push(ruler.graduate(&mut canvas, &[side * ruler.rightward()])?);
        ruler.name(&mut canvas, words, &[(rulers[0].top(), xy(side, -1.0), 7.0)])?;
    }

    let misread = |value: f64| misreading(problem, rulers[0], value);
    let error =
        Interval::UNIT.steps(200).map(|share| misread(range.along(share))).fold(0.0, f64::max);
    let labelled: Vec<f64> = graduations[0]
        .ticks(given)
        .into_iter()
        .filter(|tick| tick.1 == 2)
        .map(|tick| tick.0)
        .collect();
    let example = labelled[labelled.len() * 3 / 5];
    let example = [example, problem.exact(&[example])];
    let reading = answer.ladder.reading(example[1], answer.ladder.places(misread(example[0])));
    words.prefer("double");
    words
        .set("scales", [problem.fields(given, given.ladder.label(example[0]))])
        .set("read", problem.fields(&answer, reading));
    words.set("error", answer.ladder.error(error));

    let mut instrument = instrument::describe(&rulers, 1, &example, problem.portable(&[0]), words)?;
    instrument["steps"] = json!([[0, 0, 1]]);
    let measured = Measured {
        scales: rulers
            .iter()
            .zip(&graduations)
            .map(|(ruler, ticks)| ruler.measured(ticks))
            .collect(),
        turning_lines: Vec::new(),
        facts: json!({ "kind": "double scale", "alignment_error": 0, "reading_error": instrument::rounded_up(error * answer.factor), "answer": answer.key }),
    };
    Ok(Drawing { instrument: Some(instrument), measured: Some(measured), ..canvas.finish() })
}

/// The rows of the given scale and of the answer's, on one upright line.
fn rows<'a>(problem: &'a Problem, frame: Rect) -> [Row<'a>; 2] {
    // Each graduation would like to be even, and the line gives half to each.
    let range = problem.given[0].range;
    let ends = problem.answer.range;
    let rises = problem.exact(&[range.to]) > problem.exact(&[range.from]);
    let of_given = move |value: f64| {
        let by_answer = ends.share_along(problem.exact(&[value]));
        let up = range.share_along(value).midpoint(if rises { by_answer } else { 1.0 - by_answer });
        [frame.centre().x, Interval::new(frame.max.y, frame.min.y).at(up), 1.0]
    };
    [
        Arc::new(of_given),
        Arc::new(move |value| of_given(bisect(range, |at| problem.exact(&[at]) - value))),
    ]
}

/// The answer's range, with its ends brought in to figures that can be written.
fn writable_range(answer: &Scale, row: &Row) -> Interval {
    /// Millimetres, too few to be seen.
    const UNSEEN: f64 = 0.3;
    let inward = |end: f64, other: f64| {
        let counts = answer.ladder.steps().map(|step| {
            let count = answer.ladder.count(end);
            if end < other {
                count + (-count).rem_euclid(step)
            } else {
                count - count.rem_euclid(step)
            }
        });
        let values = counts.map(|count| answer.ladder.value(count));
        values
            .into_iter()
            .find(|&value| (row(value)[1] - row(end)[1]).abs() < UNSEEN)
            .unwrap_or(end)
    };
    let ends = answer.range;
    Interval::new(inward(ends.from, ends.to), inward(ends.to, ends.from))
}

/// The most that the answer for `value` is out when both graduations are read [`SLIP`] off.
fn misreading(problem: &Problem, given: Ruler, value: f64) -> f64 {
    let at = |slip: f64| {
        problem.exact(&[bisect(given.scale.range, |other| {
            given.at(other).y - given.at(value).y - slip
        })])
    };
    [-2.0 * SLIP, 2.0 * SLIP]
        .map(|slip| (at(slip) - problem.exact(&[value])).abs())
        .into_iter()
        .fold(0.0, f64::max)
}
