//! Reads a written PDF back: its words with their places, and its lines.

use std::collections::BTreeMap;

use lopdf::{Dictionary, Document, Object};

/// Millimetres from the bottom left corner.
pub type Point = nalgebra::Vector2<f64>;

const MM: f64 = 25.4 / 72.0;

pub struct Word {
    pub text: String,
    pub middle: Point,
}

#[derive(Default)]
pub struct Page {
    pub words: Vec<Word>,
    /// Each stroke's width and points.
    pub strokes: Vec<(f64, Vec<Point>)>,
}

/// Each code's character and width.
type Font = BTreeMap<u16, (char, f64)>;

fn real(object: &Object) -> f64 {
    object.as_float().unwrap().into()
}

fn font(file: &Document, font: &Dictionary) -> Font {
    let get =
        |dictionary: &Dictionary, key: &[u8]| dictionary.get_deref(key, file).unwrap().clone();
    let map = get(font, b"ToUnicode").as_stream().unwrap().get_plain_content().unwrap();
    let hex = |word: &str| u32::from_str_radix(word.strip_prefix('<')?.strip_suffix('>')?, 16).ok();
    let pair = |line: &str| {
        line.split_once(' ')
            .and_then(|(code, c)| Some((hex(code)? as u16, (char::from_u32(hex(c.trim())?)?, 0.0))))
    };
    let mut glyphs: Font = String::from_utf8(map).unwrap().lines().filter_map(pair).collect();
    let descendants = get(font, b"DescendantFonts");
    let descendant =
        file.dereference(&descendants.as_array().unwrap()[0]).unwrap().1.as_dict().unwrap();
    for run in get(descendant, b"W").as_array().unwrap().chunks(2) {
        for (code, width) in (real(&run[0]) as u16..).zip(run[1].as_array().unwrap()) {
            glyphs.entry(code).and_modify(|glyph| glyph.1 = real(width));
        }
    }
    glyphs
}

impl Page {
    /// A gap of more than a third of the size parts two words.
    fn show(&mut self, items: &[Object], font: &Font, em: f64, pen: &mut Point) {
        let mut start = None;
        for item in items {
            let Ok(codes) = item.as_str() else {
                pen.x -= real(item) / 1000.0 * em;
                start = start.filter(|_| real(item).abs() < 330.0);
                continue;
            };
            for (c, width) in
                codes.chunks(2).map(|code| font[&u16::from_be_bytes([code[0], code[1]])])
            {
                if start.is_none() {
                    self.words.push(Word { text: String::new(), middle: *pen });
                }
                let (left, word) = (*start.get_or_insert(pen.x), self.words.last_mut().unwrap());
                pen.x += width / 1000.0 * em;
                word.text.push(c);
                word.middle = Point::new(left.midpoint(pen.x), pen.y + em / 3.0);
            }
        }
    }
}

pub fn pages(bytes: &[u8]) -> Vec<Page> {
    let file = Document::load_mem(bytes).unwrap();
    let read = |id| {
        let fonts: BTreeMap<_, _> = file
            .get_page_fonts(id)
            .unwrap()
            .into_iter()
            .map(|(name, entry)| (name, font(&file, entry)))
            .collect();
        let (mut page, mut pen, mut width, mut face) = (Page::default(), Point::zeros(), 0.0, None);
        let mut path = Vec::new();
        for operation in file.get_and_decode_page_content(id).unwrap().operations {
            let operands = &operation.operands;
            let point =
                |first: usize| Point::new(real(&operands[first]), real(&operands[first + 1])) * MM;
            match (operation.operator.as_str(), face) {
                ("w", _) => width = real(&operands[0]) * MM,
                ("m", _) => path = vec![point(0)],
                ("l", _) => path.push(point(0)),
                ("S", _) => page.strokes.push((width, path.clone())),
                ("Tf", _) => {
                    face = Some((&fonts[operands[0].as_name().unwrap()], real(&operands[1]) * MM))
                }
                ("Tm", _) => pen = point(4),
                ("Tj", Some((font, em))) => page.show(operands, font, em, &mut pen),
                ("TJ", Some((font, em))) => {
                    page.show(operands[0].as_array().unwrap(), font, em, &mut pen)
                }
                _ => {}
            }
        }
        page
    };
    file.get_pages().into_values().map(read).collect()
}

/// All the words, with one space between each two.
pub fn text(bytes: &[u8]) -> String {
    let words: Vec<String> =
        pages(bytes).into_iter().flat_map(|page| page.words).map(|word| word.text).collect();
    words.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}
