//! Reads a written PDF back: its words with their places, and its lines.

use std::collections::BTreeMap;

use hayro_syntax::Pdf;
use hayro_syntax::object::{Array, Dict, Object, Stream};

/// Millimetres from the bottom left corner.
pub type Point = nalgebra::Vector2<f64>;

const MM: f64 = 25.4 / 72.0;

/// An upright box.
#[derive(Clone, Copy)]
pub struct Frame {
    pub low: Point,
    pub high: Point,
}

pub struct Word {
    pub text: String,
    pub middle: Point,
    /// From the baseline to the height of the capitals. A word of spaces has none.
    pub ink: Option<Frame>,
    /// Its place among all that is drawn on the page.
    pub order: usize,
}

pub struct Stroke {
    pub width: f64,
    pub points: Vec<Point>,
    pub order: usize,
}

#[derive(Default)]
pub struct Page {
    pub words: Vec<Word>,
    pub strokes: Vec<Stroke>,
    /// The patches of white, each with its place in the order.
    pub masks: Vec<(usize, Frame)>,
}

/// Where text goes next, and the direction in which it runs.
struct Pen {
    at: Point,
    along: Point,
}

impl Frame {
    fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let frames = points.into_iter().map(|point| Self { low: point, high: point });
        frames.reduce(|a, b| Self { low: a.low.inf(&b.low), high: a.high.sup(&b.high) }).unwrap()
    }

    pub fn shrunk(&self, by: f64) -> Self {
        Self { low: self.low.add_scalar(by), high: self.high.add_scalar(-by) }
    }

    pub fn holds(&self, other: &Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.low < other.high && other.low < self.high
    }

    pub fn is_cut_by(&self, from: Point, to: Point) -> bool {
        let run = to - from;
        let half = (self.high - self.low) / 2.0;
        let reach = run.x.abs() * half.y + run.y.abs() * half.x;
        self.overlaps(&Self::around([from, to]))
            && run.perp(&(self.low + half - from)).abs() < reach
    }
}

/// Each code's character and width.
type Font = BTreeMap<u16, (char, f64)>;

fn real(object: &Object) -> f64 {
    object.clone().into_number().unwrap().as_f64()
}

fn font(font: &Dict) -> Font {
    let map = font.get::<Stream>("ToUnicode").unwrap().decoded().unwrap();
    let hex = |word: &str| u32::from_str_radix(word.strip_prefix('<')?.strip_suffix('>')?, 16).ok();
    let pair = |line: &str| {
        line.split_once(' ')
            .and_then(|(code, c)| Some((hex(code)? as u16, (char::from_u32(hex(c.trim())?)?, 0.0))))
    };
    let mut glyphs: Font = str::from_utf8(&map).unwrap().lines().filter_map(pair).collect();
    let descendant: Dict = font.get::<Array>("DescendantFonts").unwrap().iter().next().unwrap();
    let runs: Vec<Object> = descendant.get::<Array>("W").unwrap().iter().collect();
    for run in runs.chunks(2) {
        let widths = run[1].clone().into_array().unwrap();
        for (code, width) in (real(&run[0]) as u16..).zip(widths.iter::<f64>()) {
            glyphs.entry(code).and_modify(|glyph| glyph.1 = width);
        }
    }
    glyphs
}

impl Page {
    /// A gap of more than a third of the size parts two words.
    fn show(&mut self, items: &[Object], (font, em): (&Font, f64), pen: &mut Pen, order: usize) {
        let mut start = None;
        let up = Point::new(-pen.along.y, pen.along.x) * em;
        for item in items {
            let Object::String(codes) = item else {
                pen.at -= pen.along * real(item) / 1000.0 * em;
                start = start.filter(|_| real(item).abs() < 330.0);
                continue;
            };
            for (c, width) in
                codes.chunks(2).map(|code| font[&u16::from_be_bytes([code[0], code[1]])])
            {
                if start.is_none() {
                    self.words.push(Word { text: String::new(), middle: pen.at, ink: None, order });
                }
                let first = *start.get_or_insert(pen.at);
                let word = self.words.last_mut().unwrap();
                let foot = pen.at;
                pen.at += pen.along * width / 1000.0 * em;
                word.text.push(c);
                word.middle = (first + pen.at) / 2.0 + up / 3.0;
                if !c.is_whitespace() {
                    let earlier = word.ink.into_iter().flat_map(|ink| [ink.low, ink.high]);
                    word.ink = Some(Frame::around(earlier.chain([foot, pen.at + up * 0.65])));
                }
            }
        }
    }
}

fn page(source: &hayro_syntax::page::Page) -> Page {
    let named = &source.resources().fonts;
    let fonts: BTreeMap<_, _> =
        named.keys().map(|name| (name.to_vec(), font(&named.get(name).unwrap()))).collect();
    let mut page = Page::default();
    let mut path = Vec::new();
    let mut face = None;
    let mut width = 0.0;
    let mut is_white = false;
    let mut pen = Pen { at: Point::zeros(), along: Point::x() };
    let mut operations = source.operations();
    let mut order = 0;
    while let Some(operation) = operations.next() {
        order += 1;
        let operands: Vec<Object> = operation.operands().cloned().collect();
        let point =
            |first: usize| Point::new(real(&operands[first]), real(&operands[first + 1])) * MM;
        match (&operation.operator[..], &operands[..], face) {
            (b"w", [size], _) => width = real(size) * MM,
            (b"m", ..) => path = vec![point(0)],
            (b"l", ..) => path.push(point(0)),
            (b"S", ..) => page.strokes.push(Stroke { width, points: path.clone(), order }),
            (b"g", [grey], _) => is_white = real(grey) == 1.0,
            (b"f", ..) if is_white => page.masks.push((order, Frame::around(path.clone()))),
            (b"Tf", [Object::Name(name), size], _) => {
                face = Some((&fonts[&name[..]], real(size) * MM))
            }
            (b"Tm", ..) => pen = Pen { at: point(4), along: point(0).normalize() },
            (b"Tj", _, Some(face)) => page.show(&operands, face, &mut pen, order),
            (b"TJ", [Object::Array(items)], Some(face)) => {
                page.show(&Vec::from_iter(items.iter()), face, &mut pen, order)
            }
            _ => {}
        }
    }
    page
}

pub fn pages(bytes: &[u8]) -> Vec<Page> {
    Pdf::new(bytes.to_vec()).unwrap().pages().iter().map(page).collect()
}

/// All the words, with one space between each two.
pub fn text(bytes: &[u8]) -> String {
    let words: Vec<String> =
        pages(bytes).into_iter().flat_map(|page| page.words).map(|word| word.text).collect();
    words.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}
