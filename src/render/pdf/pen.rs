//! A drawing as the operations of a PDF page.

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Settings, Str};

use super::font::{self, Fonts};
use crate::document::font::{CAP_HEIGHT, MM_PER_POINT};
use crate::document::{Drawing, Face, Label, Paint, Placement, Shape, Span};
use crate::numeric::{Vector, nearest, xy};

/// The ems by which the grey behind a marked figure reaches above capitals, and below the baseline.
const MARK_ABOVE: f64 = 0.14;
const MARK_BELOW: f64 = 0.17;
/// Light enough for black figures to be read on it.
const MARK_GREY: u8 = 212;

/// Millimetres as points, to a hundredth of one.
pub(super) fn points(mm: f64) -> f32 {
    nearest(mm / MM_PER_POINT * 100.0) as f32 / 100.0
}

pub(super) fn operations(drawing: &Drawing, fonts: &Fonts) -> Vec<u8> {
    let mut pen = Pen {
        fonts,
        height: drawing.height,
        content: Content::with_settings(Settings { pretty: false }),
        stroke: None,
        fill: 0,
        font: None,
        cursor: None,
        codes: Vec::new(),
        offsets: Vec::new(),
    };
    pen.content.set_line_join(LineJoinStyle::RoundJoin);
    for shape in &drawing.shapes {
        match shape {
            Shape::Path(corners, paint) => pen.path(corners, *paint),
            Shape::Label(label) => pen.label(label),
        }
    }
    pen.end_text();
    pen.content.finish().into_vec()
}

/// Writes a page's operations, and leaves out those that would change nothing.
struct Pen<'a> {
    fonts: &'a Fonts,
    height: f64,
    content: Content,
    stroke: Option<Paint>,
    fill: u8,
    /// The face and size of the open text section.
    font: Option<(Face, f64)>,
    /// Where the last level text ended; more on that baseline joins the same operation.
    cursor: Option<Vector>,
    /// The text of that operation, which is not yet written, in two bytes for each glyph.
    codes: Vec<u8>,
    offsets: Vec<Offset>,
}

/// A move within a text operation.
struct Offset {
    /// The bytes of text before it.
    after: usize,
    /// In thousandths of the size.
    leftwards: f32,
}

fn lightness(grey: u8) -> f32 {
    f32::from(grey) / 255.0
}

impl Pen<'_> {
    fn on_page(&self, at: Vector) -> [f32; 2] {
        [points(at.x), points(self.height - at.y)]
    }

    /// Writes the text that has gathered.
    fn show(&mut self) {
        self.cursor = None;
        if !self.codes.is_empty() {
            let mut operation = self.content.show_positioned();
            let mut items = operation.items();
            let mut start = 0;
            for offset in &self.offsets {
                if offset.after > start {
                    items.show(Str(&self.codes[start..offset.after]));
                }
                items.adjust(offset.leftwards);
                start = offset.after;
            }
            items.show(Str(&self.codes[start..]));
        }
        self.codes.clear();
        self.offsets.clear();
    }

    fn end_text(&mut self) {
        self.show();
        if self.font.take().is_some() {
            self.content.end_text();
        }
    }

    fn advance(&mut self, thousandths: f64) {
        if thousandths != 0.0 {
            self.offsets.push(Offset { after: self.codes.len(), leftwards: -thousandths as f32 });
        }
    }

    fn fill_with(&mut self, grey: u8) {
        if std::mem::replace(&mut self.fill, grey) != grey {
            self.content.set_fill_gray(lightness(grey));
        }
    }

    fn path(&mut self, corners: &[Vector], paint: Paint) {
        if corners.is_empty() {
            return;
        }
        self.end_text();
        match paint {
            Paint::Stroke { width, grey } => {
                if self.stroke.replace(paint) != Some(paint) {
                    self.content.set_stroke_gray(lightness(grey));
                    self.content.set_line_width((width / MM_PER_POINT) as f32);
                }
                self.trace(corners);
                self.content.stroke();
            }
            Paint::Fill { grey } => {
                self.fill_with(grey);
                self.trace(corners);
                self.content.fill_nonzero();
            }
        }
    }

    fn trace(&mut self, corners: &[Vector]) {
        for (index, &corner) in corners.iter().enumerate() {
            let [x, y] = self.on_page(corner);
            match index {
                0 => self.content.move_to(x, y),
                _ => self.content.line_to(x, y),
            };
        }
    }

    fn label(&mut self, label: &Label) {
        let em = label.size * MM_PER_POINT;
        let x = label.at.x;
        let y = label.at.y;
        let mut along =
            if label.anchor == 0.0 { 0.0 } else { -label.anchor * label.text.width(label.size) };
        for span in label.text.spans.iter().map(Span::as_set) {
            let width = span.width(label.size);
            let Placement { size: shrink, rise } = span.style.script.placement();
            if span.style.marked {
                // Grey behind and a rule below, one of which survives any printer.
                let left = x + along;
                let right = x + along + width;
                let top = y - (CAP_HEIGHT + MARK_ABOVE) * em;
                let bottom = y + MARK_BELOW * em;
                self.path(
                    &[xy(left, top), xy(right, top), xy(right, bottom), xy(left, bottom)],
                    Paint::Fill { grey: MARK_GREY },
                );
                self.path(
                    &[xy(left, bottom), xy(right, bottom)],
                    Paint::Stroke { width: 0.25, grey: 0 },
                );
            }
            let at = if label.turned {
                xy(x - rise * em, y - along)
            } else {
                xy(x + along, y - rise * em)
            };
            self.span(&span, at, label.size * shrink, label.turned);
            along += width;
        }
    }

    fn span(&mut self, span: &Span, at: Vector, size: f64, turned: bool) {
        let face = span.style.face;
        let font = face.font();
        self.fill_with(0);
        if self.font != Some((face, size)) {
            self.show();
            if self.font.replace((face, size)).is_none() {
                self.content.begin_text();
            }
            self.content.set_font(font::resource(face), size as f32);
        }
        let thousandth = size * MM_PER_POINT / 1000.0;
        let mut x = at.x;
        match self.cursor.filter(|cursor| cursor.y == at.y && !turned) {
            Some(cursor) => {
                let gap = ((at.x - cursor.x) / thousandth).round();
                self.advance(gap);
                x = cursor.x + gap * thousandth;
            }
            None => {
                self.show();
                let [left, up] = self.on_page(at);
                let [cos, sin] = if turned { [0.0, 1.0] } else { [1.0, 0.0] };
                self.content.set_text_matrix([cos, sin, -sin, cos, left, up]);
            }
        }
        let mut before = ' ';
        for c in span.text.chars() {
            let kerning = f64::from(font.kerning(before, c));
            self.advance(kerning);
            self.codes.extend(self.fonts.code(face, c).to_be_bytes());
            x += (f64::from(font.advance(c)) + kerning) * thousandth;
            before = c;
        }
        self.cursor = (!turned).then_some(xy(x, at.y));
    }
}
