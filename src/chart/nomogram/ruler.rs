//! One scale on paper: where its values lie, and its ticks, labels and name.

use nalgebra::{Matrix3, Vector3};

use super::graduation::{Graduator, Piece, remembered};
use super::ladder::Count;
use super::relation::Scale;
use crate::chart::canvas::{Canvas, LARGE, Pen, SMALL};
use crate::chart::geometry::{Rect, normal};
use crate::document::{Growth, MeasuredScale, Template, Tick};
use crate::error::{Result, refusal};
use crate::numeric::{Interval, Vector, xy};

/// Millimetres: the lengths of plain, longer and labelled ticks.
const TICKS: [f64; 3] = [1.3, 2.1, 3.0];
const LABEL_GAP: f64 = TICKS[2] + 0.9;
/// Millimetres without a tick at which a user's scale is given up for another layout.
const BARE: f64 = 25.0;
/// How much larger a scale's figures and its name are on a phone, where the chart is 90 mm wide.
const FIGURES_GROW: f64 = 1.65;
const NAMES_GROW: f64 = 1.35;
/// Millimetres by which a scale may leave the straight and even line between two points of its
/// track.
const TRACK_ERROR: f64 = 0.003;
/// The most halvings that wait at once, which ends the search at a break in a scale.
const DEEPEST: usize = 40;
/// Round ends are kept while they give so many tenths of the ticks that odd ones would.
const ENOUGH_TENTHS: usize = 7;
/// Millimetres that a leader keeps from its scale and from its name.
const LEADER_GAP: f64 = 1.2;

#[derive(Clone, Copy)]
pub(super) struct Ruler<'a> {
    pub scale: &'a Scale<'a>,
    pub transformation: Matrix3<f64>,
}

/// A scale's ticks and labels.
pub(super) struct Graduation {
    pieces: Vec<Piece>,
    /// 1 or −1: the side of the scale that has the ticks.
    pub side: f64,
    ends: [Rect; 2],
}

pub(super) fn on_paper(transformation: &Matrix3<f64>, point: &Vector3<f64>) -> Vector {
    let image = transformation * point;
    image.xy() / image.z
}

/// The point of a label's box that is nearest its tick, which points `outward`.
fn foot_of_label(outward: Vector) -> Vector {
    (outward / outward.amax()).map(|part| 0.5 - part / 2.0)
}

impl Ruler<'_> {
    pub fn at(&self, value: f64) -> Vector {
        on_paper(&self.transformation, &self.scale.point(value))
    }

    /// The unit vector along it, towards greater values.
    pub fn tangent(&self, value: f64) -> Vector {
        let Interval { from, to } = self.scale.range;
        let along = |share: f64| {
            let step = (to - from) * share;
            (self.at((value + step).min(to)) - self.at((value - step).max(from)))
                .try_normalize(1e-9)
        };
        // Where its values crowd, a short step may not move at all.
        [1e-4, 1e-2, 1.0].into_iter().find_map(along).unwrap_or(Vector::y())
    }

    /// Its values, so close that between them it is straight and even to 3 µm.
    pub fn track(&self) -> Vec<(f64, Vector)> {
        let Interval { from, to } = self.scale.range;
        let mut track = vec![(from, self.at(from))];
        let mut ahead: Vec<f64> = Interval::new(to, from).steps(8).take(8).collect();
        while let Some(&next) = ahead.last() {
            let (last, start) = track[track.len() - 1];
            let middle = last.midpoint(next);
            let end = self.at(next);
            if (self.at(middle) - (start + end) / 2.0).norm() > TRACK_ERROR && ahead.len() < DEEPEST
            {
                ahead.push(middle);
            } else {
                track.push((next, end));
                ahead.pop();
            }
        }
        track
    }

    pub fn outline(&self) -> Vec<Vector> {
        self.track().into_iter().map(|point| point.1).collect()
    }

    /// The side that faces right, or for a level scale, down.
    pub fn rightward(&self) -> f64 {
        let across = normal(self.tangent(self.scale.range.middle()));
        (across.x + 1e-6 * across.y).signum()
    }

    /// A tick's foot and its direction.
    fn tick(&self, side: f64, count: Count) -> (Vector, Vector) {
        let value = self.scale.ladder.value(count);
        (self.at(value), normal(self.tangent(value)) * side)
    }

    /// The same with its label.
    fn mark(&self, side: f64, count: Count) -> (Vector, Vector, String) {
        let (foot, outward) = self.tick(side, count);
        (foot, outward, self.scale.ladder.label(self.scale.ladder.value(count)))
    }

    fn graduation(&self, canvas: &Canvas, side: f64) -> Option<Graduation> {
        let ladder = self.scale.ladder;
        let range = self.scale.range;
        let limits = [ladder.count(range.from), ladder.count(range.to)];
        // An end must have its label, even where another scale leaves no room in the usual place.
        let ends = limits.map(|count| {
            let (foot, outward, text) = self.mark(side, count);
            canvas.free_place(&text, SMALL, foot, outward, LABEL_GAP)
        });
        let label = remembered(|count| {
            let (foot, outward, text) = self.mark(side, count);
            let usual = || {
                Some(canvas.beside(&text, SMALL, foot, outward, LABEL_GAP))
                    .filter(|rect| canvas.is_free(rect))
            };
            let rect = limits
                .iter()
                .position(|&limit| limit == count)
                .map_or_else(usual, |end| Some(ends[end]));
            rect.map(|rect| rect.enlarged(FIGURES_GROW, foot_of_label(outward)))
        });
        let at = remembered(|count| self.at(ladder.value(count)));
        let graduated = |odd_ends| {
            let pieces = Graduator { ladder, at: &at, label: &label, odd_ends }
                .pieces(limits[0], limits[1])?;
            Some(Graduation { pieces, side, ends })
        };
        let strict = graduated(&[]);
        if self.scale.title.is_none() && strict.is_some() {
            return strict;
        }
        // A user's range may end on a value that no useful step reaches.
        let count =
            |it: &Option<Graduation>| it.as_ref().map_or(0, |it| it.ticks(self.scale).len());
        let loose = graduated(&limits);
        if 10 * count(&strict) >= ENOUGH_TENTHS * count(&loose) { strict } else { loose }
    }

    fn widest_gap(&self, graduation: &Graduation) -> f64 {
        let ticks = graduation.ticks(self.scale);
        ticks
            .windows(2)
            .map(|pair| (self.at(pair[1].0) - self.at(pair[0].0)).norm())
            .fold(0.0, f64::max)
    }

    /// Graduates it on the one of `sides` that has room for most labels.
    pub fn graduate(&self, canvas: &mut Canvas, sides: &[f64]) -> Result<Graduation> {
        let tried = sides.iter().filter_map(|&side| self.graduation(canvas, side));
        let tried = tried.filter(|it| self.scale.title.is_none() || self.widest_gap(it) < BARE);
        let graduation = tried.max_by_key(|graduation| graduation.pieces.len());
        let graduation = graduation
            .ok_or_else(|| refusal!("the scale of {} is too short to graduate", self.scale.key))?;
        for (count, length) in graduation.lengths(self.scale) {
            let (foot, outward) = self.tick(graduation.side, count);
            canvas.line(&[foot, foot + outward * length], Pen::FINE);
        }
        for (index, count) in graduation.labelled().enumerate() {
            let (foot, outward, text) = self.mark(graduation.side, count);
            let rect = match index {
                0 => graduation.ends[0],
                _ if index == graduation.pieces.len() => graduation.ends[1],
                _ => canvas.beside(&text, SMALL, foot, outward, LABEL_GAP),
            };
            let fixed = foot_of_label(outward);
            canvas.growing_label(
                &text,
                SMALL,
                rect.centre(),
                Growth { factor: FIGURES_GROW, fixed },
            );
        }
        Ok(graduation)
    }

    /// Its end that is higher on the page.
    pub fn top(&self) -> Vector {
        let first = self.at(self.scale.range.from);
        let last = self.at(self.scale.range.to);
        if first.y < last.y { first } else { last }
    }

    /// Writes its name at the first of `places` that is free, or else as near to the first as it can.
    /// Each is a point of the scale, a direction and a gap. A name that is far off gets a leader.
    pub fn name(
        &self,
        canvas: &mut Canvas,
        words: &Template,
        places: &[(Vector, Vector, f64)],
    ) -> Result<()> {
        /// Millimetres by which a name may miss its place and still be seen to belong to its scale.
        const NEAR: f64 = 6.0;
        let lines: Vec<String> =
            self.scale.title(words)?.into_iter().filter(|line| !line.is_empty()).collect();
        let name = lines.join("<br>");
        let size = LARGE * NAMES_GROW;
        let usual = |&(point, direction, gap): &(Vector, Vector, f64)| {
            canvas.beside(&name, size, point, direction, gap)
        };
        let (point, direction, gap) = places[0];
        let free = places.iter().map(usual).find(|rect| canvas.is_free(rect));
        let place = free.unwrap_or_else(|| canvas.free_place(&name, size, point, direction, gap));
        let shown = Rect::about(place.centre(), canvas.measure(&name, LARGE)).grown(LEADER_GAP);
        let nearest = point.sup(&shown.min).inf(&shown.max);
        let start = point + (nearest - point).normalize() * LEADER_GAP;
        if free.is_none()
            && (place.centre().x - point.x).abs() > NEAR
            && canvas.misses_labels(start, nearest)
        {
            canvas.line(&[start, nearest], Pen::RULING);
        }
        canvas.growing_label(
            &name,
            LARGE,
            place.centre(),
            Growth { factor: NAMES_GROW, fixed: xy(0.5, 0.5) },
        );
        canvas.reserve(place);
        Ok(())
    }

    /// The place of a name above its top.
    pub fn above(&self) -> (Vector, Vector, f64) {
        (self.top(), xy(0.0, -1.0), 3.0)
    }

    pub fn measured(&self, graduation: &Graduation) -> MeasuredScale {
        let tick = |(value, prominence): (f64, usize)| {
            let at = self.at(value);
            Tick { value: value * self.scale.factor, at, is_labelled: prominence == 2 }
        };
        MeasuredScale {
            variable: self.scale.key.clone(),
            ticks: graduation.ticks(self.scale).into_iter().map(tick).collect(),
        }
    }
}

impl Graduation {
    fn labelled(&self) -> impl Iterator<Item = Count> {
        self.pieces.iter().map(|piece| piece.from).chain(self.pieces.last().map(|piece| piece.to))
    }

    /// Each tick's count and length, the labelled ones first.
    fn lengths(&self, scale: &Scale) -> impl Iterator<Item = (Count, f64)> {
        let plain = self.pieces.iter().flat_map(|piece| piece.ticks(scale.ladder));
        let plain = plain.map(|(count, longer)| (count, TICKS[usize::from(longer)]));
        self.labelled().map(|count| (count, TICKS[2])).chain(plain)
    }

    /// Each tick's value, ascending, with 0 for a plain one, 1 for a longer and 2 for a labelled.
    pub fn ticks(&self, scale: &Scale) -> Vec<(f64, usize)> {
        let tick =
            |(count, length)| (scale.ladder.value(count), TICKS.partition_point(|&it| it < length));
        let mut ticks: Vec<_> = self.lengths(scale).map(tick).collect();
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        ticks
    }
}

/// A bar of 100 mm at the foot of the canvas, by which to check the printer.
pub(super) fn check_bar(canvas: &mut Canvas, words: &Template) -> Result<()> {
    let size = canvas.size();
    let start = xy(size.x / 2.0 - 50.0, size.y - 5.5);
    canvas.line(&[start, start + xy(100.0, 0.0)], Pen::PLAIN);
    for tens in 0..=10 {
        let foot = start + xy(10.0 * f64::from(tens), 0.0);
        canvas.line(&[foot, foot - xy(0.0, if tens % 5 == 0 { 2.0 } else { 1.2 })], Pen::FINE);
    }
    let growth = Growth { factor: FIGURES_GROW, fixed: xy(0.5, 0.3) };
    canvas.growing_label(&words.markup("bar")?, SMALL, start + xy(50.0, 2.6), growth);
    Ok(())
}

/// The part of a canvas of this size that scales may take.
pub(super) fn frame_of(size: Vector) -> Rect {
    Rect::at(22.0, 15.0, size.x - 44.0, size.y - 32.0)
}
