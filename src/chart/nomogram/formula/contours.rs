//! A chart of labelled contours, for a relation that has no alignment chart. A third variable gets
//! a panel for each of a few values.

use std::convert::Infallible;
use std::sync::Arc;

use nalgebra::Matrix3;
use serde_json::json;

use super::super::instrument;
use super::super::reading::SLIP;
use super::super::relation::{Row, Scale};
use super::super::ruler::{Ruler, check_bar};
use super::problem::Problem;
use crate::chart::canvas::{Canvas, LARGE, Pen, SMALL};
use crate::chart::contour::Field;
use crate::chart::geometry::{Rect, length};
use crate::chart::plot::{multiples, round_up};
use crate::document::{Drawing, Measured, MeasuredScale, Template};
use crate::error::Result;
use crate::numeric::{Interval, Vector, xy};

/// Millimetres: a line that is shorter has no room for its label, and is left out.
const SHORTEST: f64 = 14.0;
/// The counts of contours to try, the most first, in a panel whose shorter side has so many
/// millimetres.
const COUNTS: [f64; 4] = [22.0, 14.0, 9.0, 6.0];
const FULL_SIDE: f64 = 130.0;

/// Round values within `range`, about so many of them.
fn round_values(scale: &Scale, range: Interval, count: f64) -> Vec<f64> {
    if scale.range.is_wide() {
        let least = range.from.abs().min(range.to.abs());
        let most = range.reach();
        let ladders: [&[f64]; 4] =
            [&[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0], &[1.0, 2.0, 5.0], &[1.0, 3.0], &[1.0]];
        let digits = ladders
            .into_iter()
            .find(|it| it.len() as f64 * (most / least).log10() <= count * 1.3)
            .unwrap_or(&[1.0]);
        let powers = least.log10().floor() as i32..=most.log10() as i32;
        let values =
            powers.flat_map(|power| digits.iter().map(move |digit| digit * 10_f64.powi(power)));
        return values
            .filter(|value| (least..=most).contains(value))
            .map(|value| value.copysign(range.from))
            .collect();
    }
    let mut steps = scale.ladder.steps().rev().map(|step| scale.ladder.value(step));
    let step = steps
        .find(|&step| step * count >= range.length())
        .unwrap_or(round_up(range.length() / count));
    multiples(range, step).collect()
}

/// The scale along one side of a frame.
fn side<'a>(scale: &Scale<'a>, from: Vector, to: Vector) -> Scale<'a> {
    let range = scale.range;
    let row: Row = Arc::new(move |value| from.lerp(&to, range.share_along(value)).push(1.0).into());
    scale.with_row(&row)
}

struct Panel<'a> {
    problem: &'a Problem<'a>,
    frame: Rect,
    /// The value of the third variable, if there is one.
    third: Option<f64>,
    sides: [Scale<'a>; 2],
}

impl<'a> Panel<'a> {
    fn new(problem: &'a Problem<'a>, frame: Rect, third: Option<f64>) -> Self {
        let origin = xy(frame.min.x, frame.max.y);
        Self {
            problem,
            frame,
            third,
            sides: [
                side(&problem.given[0], origin, frame.max),
                side(&problem.given[1], origin, frame.min),
            ],
        }
    }

    fn rulers(&self) -> [Ruler<'_>; 2] {
        self.sides.each_ref().map(|scale| Ruler { scale, transformation: Matrix3::identity() })
    }

    fn value(&self, across: f64, up: f64) -> f64 {
        let at = [
            self.sides[0].range.along(across),
            self.sides[1].range.along(up),
            self.third.unwrap_or(0.0),
        ];
        self.problem.exact(&at[..self.problem.given.len()])
    }

    fn place(&self, across: f64, up: f64) -> Vector {
        xy(
            Interval::new(self.frame.min.x, self.frame.max.x).at(across),
            Interval::new(self.frame.max.y, self.frame.min.y).at(up),
        )
    }

    /// The most that the answer changes when both sides and the line are read [`SLIP`] off.
    fn reading_error(&self) -> f64 {
        let slips = self.frame.size().map(|side| 2.0 * SLIP / side);
        let error = |u: f64, v: f64| {
            let moved = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(|(x, y)| {
                self.value((u + x * slips.x).clamp(0.0, 1.0), (v + y * slips.y).clamp(0.0, 1.0))
            });
            moved.into_iter().map(|moved| (moved - self.value(u, v)).abs()).fold(0.0, f64::max)
        };
        Interval::UNIT
            .steps(30)
            .flat_map(|u| Interval::UNIT.steps(30).map(move |v| (u, v)))
            .map(|(u, v)| error(u, v))
            .fold(0.0, f64::max)
    }

    /// About so many contours, each with its value.
    fn contours(&self, field: &Field, count: f64) -> Vec<(f64, Vec<Vector>)> {
        let on_paper = |line: Vec<Vector>| {
            line.into_iter().map(|at| self.place(at.x, at.y)).collect::<Vec<_>>()
        };
        let at = |level: f64| {
            field.lines(level).into_iter().map(on_paper).map(move |line| (level, line))
        };
        let all = round_values(&self.problem.answer, field.range(), count).into_iter().flat_map(at);
        all.filter(|(_, line)| length(line) > SHORTEST).collect()
    }

    /// Draws `contours`, and gives those that found room for their labels.
    fn labelled(
        &self,
        canvas: &mut Canvas,
        contours: Vec<(f64, Vec<Vector>)>,
    ) -> Vec<(f64, Vec<Vector>)> {
        let strokes: Vec<_> =
            contours.iter().map(|(_, line)| canvas.line(line, Pen::PLAIN)).collect();
        let ladder = self.problem.answer.ladder;
        let drawn = contours.into_iter().zip(strokes);
        drawn
            .filter(|((level, line), stroke)| {
                canvas.label_on(&ladder.label(*level), (line, stroke), 0.5)
            })
            .map(|it| it.0)
            .collect()
    }

    /// Draws it, and gives its two scales.
    fn draw(&self, canvas: &mut Canvas, words: &Template) -> Result<Vec<MeasuredScale>> {
        let frame = self.frame;
        let rulers = self.rulers();
        canvas.line(&frame.outline(), Pen::PLAIN);
        let mut measured = Vec::new();
        for (ruler, (side, across)) in
            rulers.iter().zip([(1.0, xy(0.0, -frame.size().y)), (-1.0, xy(frame.size().x, 0.0))])
        {
            let graduation = ruler.graduate(canvas, &[side * ruler.rightward()])?;
            let ruled = graduation
                .ticks(ruler.scale)
                .into_iter()
                .filter(|tick| tick.1 > usize::from(self.third.is_some()));
            ruled.for_each(|(value, _)| {
                _ = canvas.line(&[ruler.at(value), ruler.at(value) + across], Pen::MESH)
            });
            measured.push(ruler.measured(&graduation));
        }
        canvas.line(&frame.outline(), Pen::PLAIN);
        let title = |scale: &Scale| {
            scale.title(words).map(|lines| {
                lines.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ")
            })
        };
        canvas.label(&title(&self.sides[0])?, LARGE, xy(frame.centre().x, frame.max.y + 10.5));
        let widest = measured[1].ticks.iter().filter(|tick| tick.is_labelled).map(|tick| {
            canvas.measure(&self.sides[1].ladder.label(tick.value / self.sides[1].factor), SMALL).x
        });
        canvas.turned_label(
            &title(&self.sides[1])?,
            LARGE,
            xy((frame.min.x - 7.5 - widest.fold(0.0, f64::max)).max(2.0), frame.centre().y),
        );
        let Ok(field) = Field::sample(|u, v| Ok::<_, Infallible>(self.value(u, v)));
        let counts = COUNTS.map(|count| count * (frame.size().min() / FULL_SIDE).sqrt());
        // A contour with no room for its label is left out, and if that is many, all are taken farther apart.
        let mut kept = Vec::new();
        for count in counts {
            let mut trial = Canvas::new(canvas.size().x, canvas.size().y);
            let contours = self.contours(&field, count);
            trial.line(&frame.outline(), Pen::PLAIN);
            let wanted = contours.len();
            kept = self.labelled(&mut trial, contours);
            if 4 * kept.len() >= 3 * wanted {
                break;
            }
        }
        self.labelled(canvas, kept);
        Ok(measured)
    }
}

fn panels<'a>(problem: &'a Problem<'a>, size: Vector) -> Vec<Panel<'a>> {
    /// Millimetres about a frame for its figures and names: on the left, above, on the right and below.
    const AROUND: [f64; 4] = [23.0, 7.0, 5.0, 14.0];
    let framed = |cell: Rect| Rect {
        min: cell.min + xy(AROUND[0], AROUND[1]),
        max: cell.max - xy(AROUND[2], AROUND[3]),
    };
    let whole = Rect::at(0.0, 0.0, size.x, size.y - 9.0);
    let Some(third) = problem.given.get(2) else {
        return vec![Panel::new(problem, framed(whole), None)];
    };
    // Both ends, and the roundest values near the thirds between them.
    let inner = [1.0 / 3.0, 2.0 / 3.0].map(|share| {
        let near = round_values(third, third.range, 12.0).into_iter();
        near.min_by(|a, b| {
            (a - third.range.along(share)).abs().total_cmp(&(b - third.range.along(share)).abs())
        })
        .unwrap_or(third.range.along(share))
    });
    let values = [third.range.from, inner[0], inner[1], third.range.to];
    let cell = whole.size() / 2.0;
    let panel = |index: usize| {
        Panel::new(
            problem,
            framed(Rect::at(
                (index % 2) as f64 * cell.x,
                (index / 2) as f64 * cell.y,
                cell.x,
                cell.y,
            )),
            Some(values[index]),
        )
    };
    (0..4).map(panel).collect()
}

pub(super) fn draw(problem: &Problem, size: Vector, words: &mut Template) -> Result<Drawing> {
    let mut canvas = Canvas::new(size.x, size.y);
    check_bar(&mut canvas, words)?;
    words.prefer("contours");
    let panels = panels(problem, size);
    let answer = &problem.answer;
    let mut scales = Vec::new();
    for panel in panels.iter().rev() {
        scales = panel.draw(&mut canvas, words)?;
        if let Some((value, scale)) = panel.third.zip(problem.given.get(2)) {
            let name = words
                .with("it", problem.fields(scale, scale.ladder.label(value)))
                .markup("panel")?;
            canvas.label(&name, LARGE, xy(panel.frame.centre().x, panel.frame.min.y - 3.5));
        }
    }

    let first = &panels[0];
    let rulers = first.rulers();
    let worked = worked_lines(&mut canvas, first, &scales);
    let mut example: Vec<f64> = worked.into_iter().chain(first.third).collect();
    let exact = problem.exact(&example);
    let error = panels.iter().map(Panel::reading_error).fold(0.0, f64::max);
    let given = problem
        .given
        .iter()
        .zip(&example)
        .map(|(scale, &value)| problem.fields(scale, scale.ladder.label(value)));
    words.set("scales", given.collect::<Vec<_>>()).set("error", answer.ladder.error(error));
    words.set(
        "read",
        problem.fields(answer, answer.ladder.reading(exact, answer.ladder.places(error * 10.0))),
    );

    // The answer has no line of its own, and the script gives only its exact value.
    let unplaced = side(answer, Vector::zeros(), Vector::zeros());
    let all = [rulers[0], rulers[1], Ruler { scale: &unplaced, ..rulers[0] }];
    example.push(exact);
    let mut instrument = None;
    if first.third.is_none() {
        instrument.insert(instrument::describe(
            &all,
            2,
            &example,
            problem.portable(&[0, 1]),
            words,
        )?)["steps"] = json!([]);
    }
    let facts = json!({ "kind": "contours", "alignment_error": null, "reading_error": instrument::rounded_up(error * answer.factor), "answer": answer.key });
    Ok(Drawing {
        instrument,
        measured: Some(Measured { scales, turning_lines: Vec::new(), facts }),
        ..canvas.finish()
    })
}

/// Draws the example's lines, from labelled ticks and clear of all labels, and gives its values.
fn worked_lines(canvas: &mut Canvas, panel: &Panel, scales: &[MeasuredScale]) -> [f64; 2] {
    let rulers = panel.rulers();
    let [across, up] = [0, 1].map(|side| {
        let inner = scales[side]
            .ticks
            .iter()
            .filter(|tick| tick.is_labelled)
            .skip(1)
            .map(|tick| tick.value / panel.sides[side].factor);
        inner
            .take(scales[side].ticks.iter().filter(|tick| tick.is_labelled).count().max(3) - 2)
            .collect::<Vec<_>>()
    });
    let lines = |[u, v]: [f64; 2]| {
        [rulers[0].at(u), xy(rulers[0].at(u).x, rulers[1].at(v).y), rulers[1].at(v)]
    };
    let mut pairs: Vec<[f64; 2]> =
        across.iter().flat_map(|&u| up.iter().map(move |&v| [u, v])).collect();
    pairs.sort_by_key(|&pair| (lines(pair)[1] - panel.place(0.6, 0.4)).norm() as u32);
    let clear = pairs
        .iter()
        .copied()
        .find(|&pair| lines(pair).windows(2).all(|ends| canvas.misses_labels(ends[0], ends[1])));
    clear.iter().for_each(|&pair| _ = canvas.line(&lines(pair), Pen::FINE.dashed()));
    clear.unwrap_or(pairs[0])
}
