//! What the script in an HTML page needs to work a nomogram.
//!
//! The script knows no formula. It gets each scale as a run of points, and the exact answer as a
//! Chebyshev series in the two given values, good to a millionth of the answer's range.

use std::f64::consts::PI;

use nalgebra::DMatrix;
use serde_json::{Value, json};

use super::Relation;
use super::ladder::Ladder;
use super::sheet::Sheet;
use crate::document::Words;
use crate::error::Result;
use crate::numeric::between;

const ORDER: usize = 36;

/// To so many significant figures, which keeps the page short and the same on every machine.
fn figures(value: f64, count: usize) -> f64 {
    format!("{value:.*e}", count - 1).parse().unwrap_or(value)
}

/// Each term as the degrees of its two polynomials, and its coefficient.
fn chebyshev(relation: &Relation) -> Vec<(usize, usize, f64)> {
    let angle = |node: usize| PI * (node as f64 + 0.5) / ORDER as f64;
    let [first, second] = relation.given().map(|index| relation.scales[index].range);
    let value = |range, node| between(range, angle(node).cos().midpoint(1.0));
    let samples =
        DMatrix::from_fn(ORDER, ORDER, |i, j| (relation.exact)(value(first, i), value(second, j)));
    let transform = DMatrix::from_fn(ORDER, ORDER, |degree, node| {
        (degree as f64 * angle(node)).cos() * if degree == 0 { 1.0 } else { 2.0 } / ORDER as f64
    });
    let coefficients = &transform * samples * transform.transpose();
    let (least, most) = relation.scales[relation.answer].range;
    let terms = (0..ORDER)
        .flat_map(|i| (0..ORDER).map(move |j| (i, j)))
        .map(|(i, j)| (i, j, figures(coefficients[(i, j)], 9)));
    terms.filter(|term| term.2.abs() > 1e-8 * (most - least)).collect()
}

pub(super) fn describe(sheet: &Sheet, words: &Words) -> Result<Value> {
    let relation = &sheet.layout.relation;
    let plain = |section: &str| words.text(section).map(|text| text.to_string());
    let scale = |index: usize| {
        let key = relation.scales[index].key;
        let track = sheet
            .layout
            .track(index)
            .into_iter()
            .map(|(value, at)| [figures(value, 9), figures(at.x, 6), figures(at.y, 6)]);
        Ok(json!({
            "name": plain(&format!("{key}.name"))?,
            "unit": plain(&format!("{key}.unit"))?,
            "angle": relation.scales[index].ladder == Ladder::Sexagesimal,
            "track": track.collect::<Vec<_>>(),
        }))
    };
    Ok(json!({
        "scales": (0..3).map(scale).collect::<Result<Vec<_>>>()?,
        "answer": relation.answer,
        "example": sheet.example.map(|value| figures(value, 9)),
        "exact": chebyshev(relation),
        "words": { "exact": plain("live.exact")?, "off": plain("live.off")? },
    }))
}
