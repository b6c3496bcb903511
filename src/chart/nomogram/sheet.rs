//! Draws a nomogram of three scales, with a worked index line.

use serde_json::{Value, json};

use super::fit::fitted;
use super::layout::Layout;
use super::relation::{Form, Relation};
use super::ruler::{Graduation, check_bar, frame_of};
use super::{index_line, instrument};
use crate::chart::canvas::{Canvas, Pen};
use crate::chart::geometry::normal;
use crate::document::{Drawing, Measured, Size, Template, digits};
use crate::error::Result;
use crate::numeric::{Vector, bisect, xy};
use crate::setting::Setting;

/// Millimetres of the page that are left to the heading and the words.
const WORDS_HEIGHT: f64 = 49.0;
/// And to the line that names the grid, outside a book.
const SUBJECT_HEIGHT: f64 = 15.0;
/// Millimetres from the middle scale to its name: on its bare side, and beyond its ticks and
/// labels.
const NAME_GAP: f64 = 2.5;
const NAME_PAST_LABELS: f64 = 16.0;

/// A drawn nomogram, with what is known of it.
pub(super) struct Sheet<'a> {
    pub layout: Layout<'a>,
    /// The values on the index line, by scale.
    pub example: [f64; 3],
    pub drawing: Drawing,
    graduations: [Graduation; 3],
}

/// The size of a built-in nomogram.
pub(super) fn usual_size(setting: Setting) -> Vector {
    let Size { width, height } = setting.paper.text_area();
    xy(width, height - WORDS_HEIGHT - if setting.in_book { 0.0 } else { SUBJECT_HEIGHT })
}

/// Draws a built-in nomogram, and sets the variables for its caption.
pub(super) fn draw(setting: Setting, relation: Relation, words: &mut Template) -> Result<Drawing> {
    let sheet = Sheet::new(usual_size(setting), relation, words)?;
    let exact = instrument::as_series(&sheet.layout.relation);
    sheet.finish(exact, words)
}

impl<'a> Sheet<'a> {
    pub fn new(size: Vector, relation: Relation<'a>, words: &Template) -> Result<Self> {
        let mut canvas = Canvas::new(size.x, size.y);
        let layout = fitted(relation, frame_of(size))?;
        check_bar(&mut canvas, words)?;
        let rulers = [0, 1, 2].map(|scale| layout.ruler(scale));
        rulers.iter().for_each(|ruler| _ = canvas.line(&ruler.outline(), Pen::PLAIN));

        // The outer scales look outwards, and go first. The middle one takes the roomier side.
        let [left, middle, right] = rulers;
        let first = left.graduate(&mut canvas, &[-left.rightward()])?;
        let last = right.graduate(&mut canvas, &[right.rightward()])?;
        let between = middle.graduate(&mut canvas, &[-middle.rightward(), middle.rightward()])?;

        let ends = |scale: usize| {
            <[f64; 2]>::from(rulers[scale].scale.range).map(|end| rulers[scale].at(end))
        };
        let [start, end] = ends(1);
        let halfway = bisect(middle.scale.range, |value| {
            (middle.at(value) - start.lerp(&end, 0.5)).dot(&(end - start))
        });
        let centre = middle.at(halfway);
        let ticks = normal(middle.tangent(halfway)) * between.side;
        let is_steep = (end - start).y.abs() > 2.0 * (end - start).x.abs();
        let (of_middle, of_right) = match layout.relation.form {
            Form::Upright => (vec![middle.above()], right.above()),
            // The name stands opposite the ticks, unless another scale is too near on that side.
            Form::Crossed | Form::Passing if is_steep && middle.scale.title.is_some() => (
                vec![middle.above(), (centre, -ticks, NAME_GAP), (centre, ticks, NAME_PAST_LABELS)],
                right.above(),
            ),
            Form::Crossed | Form::Passing => {
                (vec![(centre, -ticks, NAME_GAP), (centre, ticks, NAME_PAST_LABELS)], right.above())
            }
            Form::Cornered => {
                (vec![(end, xy(1.0, 0.0), NAME_PAST_LABELS)], (ends(2)[1], xy(0.0, -1.0), 6.0))
            }
        };
        left.name(&mut canvas, words, &[left.above()])?;
        right.name(&mut canvas, words, &[of_right])?;
        middle.name(&mut canvas, words, &of_middle)?;

        let graduations = [first, between, last];
        let example = index_line::draw(&mut canvas, &layout, &graduations)?;
        Ok(Self { layout, example, graduations, drawing: canvas.finish() })
    }

    /// The worst distance by which three related points miss a line, over the drawn ticks of the
    /// given scales. It is taken at the middle scale and at the answer's, whichever is the more.
    pub fn alignment_error(&self) -> f64 {
        /// Ticks that are taken from each scale, and the millimetres within which two points give no line.
        const MOST_TICKS: usize = 48;
        const APART: f64 = 5.0;
        let layout = &self.layout;
        let relation = &self.layout.relation;
        let given = relation.given();
        let [firsts, seconds] = given.map(|scale| {
            let ticks = self.graduations[scale].ticks(&relation.scales[scale]);
            let spaced = ticks.iter().step_by(ticks.len().div_ceil(MOST_TICKS)).chain(ticks.last());
            spaced.map(|tick| tick.0).collect::<Vec<_>>()
        });
        let miss = |point: Vector, from: Vector, to: Vector| {
            (to - from).try_normalize(APART).map_or(0.0, |along| along.perp(&(point - from)).abs())
        };
        let error = |values: [f64; 3]| {
            // As they are drawn, in whole micrometres.
            let at = [0, 1, 2]
                .map(|scale| layout.at(scale, values[scale]).map(|mm| (mm * 1e3).round() / 1e3));
            let error = miss(at[1], at[0], at[2]).max(miss(
                at[relation.answer],
                at[given[0]],
                at[given[1]],
            ));
            if at[relation.answer].x.is_nan() { f64::INFINITY } else { error }
        };
        let pairs = firsts.iter().flat_map(|&u| seconds.iter().map(move |&v| (u, v)));
        pairs.map(|(u, v)| error(relation.values(u, v))).fold(0.0, f64::max)
    }

    /// Sets the variables for the caption. `exact` is how the script finds the exact answer.
    pub fn finish(self, exact: Value, words: &mut Template) -> Result<Drawing> {
        let layout = &self.layout;
        let relation = &self.layout.relation;
        let answer = &relation.scales[relation.answer];
        let [error, share] = layout.reading_error();
        let alignment = self.alignment_error();
        let share = answer.telling_share(share);
        // On a logarithmic scale the example is read far more closely than the worst case is.
        let example_error =
            share.map_or(error, |share| error.min(share * self.example[relation.answer].abs()));
        let value = |index: usize| match index == relation.answer {
            true => answer.ladder.reading(self.example[index], answer.ladder.places(example_error)),
            false => relation.scales[index].ladder.label(self.example[index]),
        };
        let example: serde_json::Map<_, _> =
            (0..3).map(|index| (relation.scales[index].key.clone(), value(index).into())).collect();
        words.set("percent_error", share.map(|share| digits::bound(share * 100.0)));
        words.set("error", answer.ladder.error(error)).set("example", example);
        words.set("alignment_error", digits::bound(alignment.max(1e-3)));

        let rulers = [0, 1, 2].map(|scale| layout.ruler(scale));
        let instrument =
            instrument::describe(&rulers, relation.answer, &self.example, exact, words)?;
        let measured = Measured {
            scales: rulers
                .iter()
                .zip(&self.graduations)
                .map(|(ruler, ticks)| ruler.measured(ticks))
                .collect(),
            turning_lines: Vec::new(),
            facts: json!({
                "kind": "alignment",
                "alignment_error": instrument::rounded_up(alignment),
                "reading_error": instrument::rounded_up(error * answer.factor),
                "answer": answer.key,
            }),
        };
        Ok(Drawing { instrument: Some(instrument), measured: Some(measured), ..self.drawing })
    }
}
