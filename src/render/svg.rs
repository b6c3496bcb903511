//! Drawings as SVG, one unit to the millimetre.

use std::fmt::Write;

use super::subset::Repertoire;
use crate::document::font::MM_PER_POINT;
use crate::document::{Document, Drawing, Face, Growth, Label, Paint, Placement, Shape};
use crate::error::Result;
use crate::numeric::Fixed;

/// `text` with the characters that HTML and XML reserve replaced.
pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A file of its own, which carries its fonts.
pub(super) fn file(drawing: &Drawing, document: &Document) -> Result<String> {
    let mut repertoire = Repertoire::default();
    drawing.labels().for_each(|label| repertoire.add(&label.text));
    let preface = format!(
        "<style>\n{}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        repertoire.css()?
    );
    let attributes = format!(
        "xmlns=\"http://www.w3.org/2000/svg\" xml:lang=\"{0}\" lang=\"{0}\" aria-label=\"{1}\"",
        document.language.tag,
        escaped(&document.title.to_string())
    );
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}",
        element(drawing, &attributes, &preface)
    ))
}

/// An `svg` element with these further attributes, whose content begins with `preface`.
pub(super) fn element(drawing: &Drawing, attributes: &str, preface: &str) -> String {
    let width = short(drawing.width);
    let height = short(drawing.height);
    let mut svg = format!(
        "<svg {attributes} width=\"{width}mm\" height=\"{height}mm\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'Libertinus Serif','Linux Libertine','Times New Roman',serif\" \
         stroke-linejoin=\"round\" text-rendering=\"geometricPrecision\">\n{preface}"
    );
    let same_stroke = |a: &Shape, b: &Shape| matches!((a, b), (Shape::Path(_, a @ Paint::Stroke { .. }), Shape::Path(_, b)) if a == b);
    for run in drawing.shapes.chunk_by(same_stroke) {
        match &run[0] {
            Shape::Label(content) => label(&mut svg, content),
            Shape::Path(_, paint) => path(&mut svg, run, *paint),
        }
    }
    svg + "</svg>\n"
}

/// To a hundredth, with no trailing zeros.
fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// The same as text, quickly enough for a coast.
fn push_short(text: &mut Vec<u8>, value: f64) {
    match value.is_finite() {
        true => Fixed::of_double(value, 2).trimmed().push_to(text),
        false => text.extend(value.to_string().bytes()),
    }
}

fn path(svg: &mut String, run: &[Shape], paint: Paint) {
    let mut moves = Vec::new();
    for shape in run {
        let Shape::Path(points, _) = shape else { continue };
        for (index, at) in points.iter().enumerate() {
            moves.push(if index == 0 { b'M' } else { b'L' });
            push_short(&mut moves, at.x);
            moves.push(b' ');
            push_short(&mut moves, at.y);
        }
    }
    svg.extend(["<path d=\"", &String::from_utf8_lossy(&moves)]);
    let colour = |grey: u8| format!("#{grey:02x}{grey:02x}{grey:02x}");
    _ = match paint {
        Paint::Stroke { width, grey } => writeln!(
            svg,
            "\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\"/>",
            colour(grey),
            short(width)
        ),
        Paint::Fill { grey } => writeln!(svg, "Z\" fill=\"{}\"/>", colour(grey)),
    };
}

fn label(svg: &mut String, label: &Label) {
    let x = short(label.at.x);
    let y = short(label.at.y);
    let size = label.size * MM_PER_POINT;
    _ = write!(svg, "<text x=\"{x}\" y=\"{y}\" font-size=\"{size:.3}\"");
    if label.anchor > 0.0 {
        _ = write!(svg, " text-anchor=\"{}\"", if label.anchor < 1.0 { "middle" } else { "end" });
    }
    if let Some(Growth { factor, fixed }) = label.growth {
        _ = write!(
            svg,
            " class=\"grows\" style=\"--by:{factor};--from:{:.0}% {:.0}%\"",
            fixed.x * 100.0,
            fixed.y * 100.0
        );
    }
    if label.turned {
        _ = write!(svg, " transform=\"rotate(-90 {x} {y})\"");
    }
    svg.push('>');
    let mut risen = 0.0;
    for span in &label.text.spans {
        let Placement { size: shrink, rise } = span.style.script.placement();
        let mut attributes = String::from(match span.style.face {
            Face::Regular => "",
            Face::Italic => " font-style=\"italic\"",
            Face::Bold => " font-weight=\"bold\"",
        });
        if shrink != 1.0 {
            _ = write!(attributes, " font-size=\"{:.3}\"", size * shrink);
        }
        // Not every viewer knows `baseline-shift`.
        if rise != risen {
            _ = write!(attributes, " dy=\"{}\"", short((risen - rise) * size));
            risen = rise;
        }
        let text = escaped(&span.text);
        _ = if attributes.is_empty() {
            write!(svg, "{text}")
        } else {
            write!(svg, "<tspan{attributes}>{text}</tspan>")
        };
    }
    svg.push_str("</text>\n");
}
