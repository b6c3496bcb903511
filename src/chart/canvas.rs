//! Drawing in millimetres through plotters, with a memory of where the ink is, so that labels can
//! be put where they touch nothing.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::LazyLock;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::backend::{Recorder, millimetres, pixels};
use super::geometry::{Rect, length, normal, simplified, stretch};
use crate::document::{Drawing, Growth, Shape};
use crate::numeric::{Vector, xy};

/// Points: the size of the figures on axes, and of titles and names.
pub(super) const SMALL: f64 = 8.0;
pub(super) const LARGE: f64 = 9.5;
/// Millimetres that a label keeps clear about itself.
pub(super) const CLEARANCE: f64 = 0.45;

/// Millimetres by which a drawn line may leave its points.
const DETAIL: f64 = 0.005;
/// The distance between the baselines of a label, in heights of a capital.
const LINE_PITCH: f64 = 1.8;
/// Millimetres: an arrowhead's length, and half its width.
const ARROW_LENGTH: f64 = 2.2;
const ARROW_HALF_WIDTH: f64 = 0.7;
/// A label that finds its place taken tries so many rings, so many millimetres apart, and turns by
/// so many degrees at a time.
const RINGS: i32 = 40;
const RING_GAP: f64 = 0.75;
const TURN: i32 = 15;
/// A label on a curve moves by this share of it at a time, and keeps within these shares.
const SLIDE: f64 = 0.025;
const ON_CURVE: Range<f64> = 0.02..0.98;
/// A curve must be so many times as long as its label, or little of it would be left to see.
const SHORTEST_CURVE: f64 = 1.5;

#[derive(Debug, Clone, Copy)]
pub(super) struct Pen {
    width: f64,
    grey: u8,
    /// The length of a dash; the gaps are two thirds of it.
    dash: Option<f64>,
}

impl Pen {
    /// Grey lines are a background, which labels may cover.
    pub const MESH: Self = Self { width: 0.1, grey: 170, dash: None };
    pub const RULING: Self = Self { width: 0.15, grey: 110, dash: None };
    pub const COAST: Self = Self { width: 0.16, grey: 95, dash: None };
    pub const BORDER: Self = Self { width: 0.35, grey: 150, dash: None };
    pub const PROVINCE: Self = Self { width: 0.22, grey: 150, dash: None };
    pub const FINE: Self = Self { width: 0.13, grey: 0, dash: None };
    pub const PLAIN: Self = Self { width: 0.25, grey: 0, dash: None };
    pub const HEAVY: Self = Self { width: 0.45, grey: 0, dash: None };

    pub const fn dashed(self) -> Self {
        Self { dash: Some(1.8), ..self }
    }

    /// The pen as plotters has it, without any dashes.
    pub fn style(self) -> ShapeStyle {
        grey(self.grey).stroke_width(pixels(self.width).unsigned_abs())
    }
}

/// Where the segments of one stroke are in the canvas's memory.
pub(super) type Stroke = Range<usize>;

pub(super) struct Canvas {
    area: DrawingArea<Recorder, Shift>,
    shapes: Rc<RefCell<Vec<Shape>>>,
    bounds: Rect,
    segments: Vec<(Vector, Vector)>,
    labels: Vec<Rect>,
}

/// How a label leaves the place that it should have.
#[derive(Clone, Copy, Default)]
struct Detour {
    /// Millimetres.
    farther: f64,
    /// Degrees.
    turn: f64,
}

/// All that are tried, the least first.
static DETOURS: LazyLock<Vec<Detour>> = LazyLock::new(|| {
    let turns = (0..360 / TURN)
        .map(|turn| f64::from((turn + 1) / 2 * if turn % 2 == 0 { TURN } else { -TURN }));
    let ring =
        |ring| turns.clone().map(move |turn| Detour { farther: RING_GAP * f64::from(ring), turn });
    let mut all: Vec<Detour> = (0..RINGS).flat_map(ring).collect();
    all.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    all
});

impl Detour {
    /// The turn that is as bad as a millimetre.
    const DEGREES_PER_MM: f64 = 30.0;

    fn cost(self) -> f64 {
        self.farther + self.turn.abs() / Self::DEGREES_PER_MM
    }
}

fn pixel(at: &Vector) -> (i32, i32) {
    (pixels(at.x), pixels(at.y))
}

fn grey(level: u8) -> RGBColor {
    RGBColor(level, level, level)
}

pub(super) fn text_style(size: f64) -> TextStyle<'static> {
    TextStyle::from(("serif", size).into_font()).pos(Pos::new(HPos::Center, VPos::Bottom))
}

// The recorder cannot fail, so plotters' results are dropped.
impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        let shapes = Rc::default();
        let size = [width, height].map(|mm| pixels(mm).unsigned_abs()).into();
        let area = Recorder { size, shapes: Rc::clone(&shapes) }.into_drawing_area();
        Self {
            area,
            shapes,
            bounds: Rect::at(0.0, 0.0, width, height),
            segments: Vec::new(),
            labels: Vec::new(),
        }
    }

    pub fn finish(self) -> Drawing {
        Drawing {
            width: self.bounds.max.x,
            height: self.bounds.max.y,
            shapes: self.shapes.take(),
            ..Drawing::default()
        }
    }

    pub fn size(&self) -> Vector {
        self.bounds.max
    }

    pub fn line(&mut self, points: &[Vector], pen: Pen) -> Stroke {
        let points = simplified(points, DETAIL);
        let style = pen.style();
        let draw = |run: &[Vector]| {
            _ = self.area.draw(&PathElement::new(run.iter().map(pixel).collect::<Vec<_>>(), style))
        };
        match pen.dash {
            None => draw(&points),
            Some(dash) => {
                // Whole dashes at both ends.
                let total = length(&points);
                let gaps = ((total - dash) / (dash * 5.0 / 3.0)).round().max(0.0);
                let dash = total / (1.0 + gaps * 5.0 / 3.0);
                let starts = (0..=gaps as usize).map(|index| index as f64 * dash * 5.0 / 3.0);
                starts
                    .map(|start| stretch(&points, start, start + dash))
                    .filter(|run| !run.is_empty())
                    .for_each(|run| draw(&run));
            }
        }
        self.remember(if pen.grey == 0 { &points } else { &[] })
    }

    /// Notes where a black line has been drawn, so that labels keep clear of it.
    pub fn remember(&mut self, line: &[Vector]) -> Stroke {
        let first = self.segments.len();
        self.segments.extend(line.windows(2).map(|pair| (pair[0], pair[1])));
        first..self.segments.len()
    }

    /// Keeps other labels out of `rect`.
    pub fn reserve(&mut self, rect: Rect) {
        self.labels.push(rect);
    }

    /// Where plotters' own charts are drawn.
    pub fn area(&self) -> &DrawingArea<Recorder, Shift> {
        &self.area
    }

    pub fn fill(&mut self, corners: &[Vector], level: u8) {
        _ = self.area.draw(&Polygon::new(
            corners.iter().map(pixel).collect::<Vec<_>>(),
            grey(level).filled(),
        ));
    }

    pub fn dot(&mut self, centre: Vector, radius: f64) {
        _ = self.area.draw(&Circle::new(pixel(&centre), pixels(radius), BLACK.filled()));
        self.labels.push(Rect::about(centre, Vector::repeat(2.0 * radius)));
    }

    /// An arrowhead with its point at `tip`.
    pub fn arrowhead(&mut self, tip: Vector, direction: Vector) {
        let along = direction.normalize();
        let base = tip - along * ARROW_LENGTH;
        self.fill(
            &[
                tip,
                base + normal(along) * ARROW_HALF_WIDTH,
                base - normal(along) * ARROW_HALF_WIDTH,
            ],
            0,
        );
    }

    /// The width and height of a label, which may have several lines parted by `<br>`.
    pub fn measure(&self, markup: &str, size: f64) -> Vector {
        let line = |line| {
            self.area
                .estimate_text_size(line, &text_style(size))
                .map_or(Vector::zeros(), |(w, h)| millimetres((w as i32, h as i32)))
        };
        let sizes: Vec<_> = markup.split("<br>").map(line).collect();
        xy(
            sizes.iter().map(|size| size.x).fold(0.0, f64::max),
            sizes[0].y * (1.0 + LINE_PITCH * (sizes.len() - 1) as f64),
        )
    }

    /// Writes a label about `centre`.
    pub fn label(&mut self, markup: &str, size: f64, centre: Vector) {
        let rect = Rect::about(centre, self.measure(markup, size));
        let cap = self.measure("", size).y;
        for (index, line) in markup.split("<br>").enumerate() {
            let baseline = xy(centre.x, rect.min.y + cap * (1.0 + LINE_PITCH * index as f64));
            _ = self.area.draw_text(line, &text_style(size), pixel(&baseline));
        }
        self.labels.push(rect);
    }

    /// Writes a label about `centre` that is enlarged on a narrow screen.
    pub fn growing_label(&mut self, markup: &str, size: f64, centre: Vector, growth: Growth) {
        let first = self.shapes.borrow().len();
        self.label(markup, size, centre);
        for shape in &mut self.shapes.borrow_mut()[first..] {
            if let Shape::Label(label) = shape {
                label.growth = Some(growth);
            }
        }
    }

    /// Writes a label of one line that reads upwards.
    pub fn turned_label(&mut self, markup: &str, size: f64, centre: Vector) {
        let extent = self.measure(markup, size);
        let baseline = centre + xy(extent.y / 2.0, 0.0);
        _ = self.area.draw_text(
            markup,
            &text_style(size).transform(FontTransform::Rotate270),
            pixel(&baseline),
        );
        self.labels.push(Rect::about(centre, extent.yx()));
    }

    /// The box of a label that stands `gap` from `point` in `direction`, clear of the line
    /// through `point` that is square to it.
    pub fn beside(
        &self,
        markup: &str,
        size: f64,
        point: Vector,
        direction: Vector,
        gap: f64,
    ) -> Rect {
        let extent = self.measure(markup, size);
        let direction = direction.normalize();
        Rect::about(point + direction * (gap + direction.abs().dot(&extent) / 2.0), extent)
    }

    /// Whether a label in `rect` would be on the canvas and touch no label and no black line.
    pub fn is_free(&self, rect: &Rect) -> bool {
        self.is_free_but_for(rect, &(0..0))
    }

    fn is_free_but_for(&self, rect: &Rect, own: &Stroke) -> bool {
        let room = rect.grown(CLEARANCE);
        let struck = |(index, (from, to)): (usize, &(Vector, Vector))| {
            !own.contains(&index) && room.clip(*from, *to).is_some()
        };
        self.bounds.holds(&room)
            && !self.labels.iter().any(|label| label.grown(CLEARANCE).overlaps(&room))
            && !self.segments.iter().enumerate().any(struck)
    }

    /// Whether a line would pass clear of every label.
    pub fn misses_labels(&self, from: Vector, to: Vector) -> bool {
        self.labels.iter().all(|label| label.grown(CLEARANCE + 0.5).clip(from, to).is_none())
    }

    /// Writes a label beside a point if there is room for it.
    pub fn label_if_free(
        &mut self,
        markup: &str,
        size: f64,
        point: Vector,
        direction: Vector,
        gap: f64,
    ) {
        let rect = self.beside(markup, size, point, direction, gap);
        if self.is_free(&rect) {
            self.label(markup, size, rect.centre());
        }
    }

    /// The free box nearest to `point`, by preference in `direction`.
    pub fn free_place(
        &self,
        markup: &str,
        size: f64,
        point: Vector,
        direction: Vector,
        gap: f64,
    ) -> Rect {
        let place = |Detour { farther, turn }| {
            self.beside(
                markup,
                size,
                point,
                nalgebra::Rotation2::new(turn.to_radians()) * direction,
                gap + farther,
            )
        };
        DETOURS
            .iter()
            .copied()
            .map(place)
            .find(|rect| self.is_free(rect))
            .unwrap_or_else(|| place(Detour::default()))
    }

    /// Writes a label on white at the [`free_place`](Self::free_place).
    pub fn label_near(
        &mut self,
        markup: &str,
        size: f64,
        point: Vector,
        direction: Vector,
        gap: f64,
    ) {
        self.label_on_white(markup, size, self.free_place(markup, size, point, direction, gap));
    }

    fn label_on_white(&mut self, markup: &str, size: f64, rect: Rect) {
        self.fill(&rect.grown(CLEARANCE - 0.1).outline()[..4], 255);
        self.label(markup, size, rect.centre());
    }

    /// Writes a label that must not be left out, over whatever lines are there. If it is longer
    /// than `room`, it reads upwards.
    pub fn label_over(&mut self, markup: &str, centre: Vector, room: f64) {
        let extent = self.measure(markup, SMALL).add_scalar(0.6);
        if extent.x <= room {
            return self.label_on_white(markup, SMALL, Rect::about(centre, extent));
        }
        self.fill(&Rect::about(centre, extent.yx()).grown(0.2).outline()[..4], 255);
        self.turned_label(markup, SMALL, centre);
    }

    /// Writes a label in a gap of its own curve, as near to `share` of the way as there is room.
    /// Says whether there was any.
    pub fn label_on(
        &mut self,
        markup: &str,
        (curve, stroke): (&[Vector], &Stroke),
        share: f64,
    ) -> bool {
        let total = length(curve);
        let extent = self.measure(markup, SMALL) + xy(0.6, 0.0);
        let shares = (0..80).map(|step| {
            share + f64::from((step + 1) / 2) * if step % 2 == 0 { SLIDE } else { -SLIDE }
        });
        let places = shares
            .filter(|share| ON_CURVE.contains(share))
            .filter_map(|share| stretch(curve, share * total, share * total).pop());
        let mut rects = places.map(|centre| Rect::about(centre, extent));
        let rect = rects
            .find(|rect| total > SHORTEST_CURVE * extent.x && self.is_free_but_for(rect, stroke));
        rect.inspect(|&rect| self.label_on_white(markup, SMALL, rect)).is_some()
    }
}
