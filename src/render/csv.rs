//! CSV as RFC 4180 has it, with line feeds.

use crate::document::{Field, Records};

pub(crate) fn write(records: &Records) -> Vec<u8> {
    let mut csv = Vec::new();
    let heads: Vec<Field> = records.columns.iter().map(|column| column.as_str().into()).collect();
    for row in std::iter::once(&heads).chain(&records.rows) {
        for (index, field) in row.iter().enumerate() {
            csv.extend((index > 0).then_some(b','));
            match field {
                Field::Empty => {}
                Field::Number(number) => number.push_to(&mut csv),
                Field::Text(text) => push_text(&mut csv, text),
            }
        }
        csv.push(b'\n');
    }
    csv
}

/// Appends a field. Text that a spreadsheet would run as a formula gets an apostrophe before it.
pub(crate) fn push_text(csv: &mut Vec<u8>, text: &str) {
    let is_figure = |c: char| c.is_ascii_digit() || ".,  °′″".contains(c);
    let is_formula = match text.trim_start().split_at_checked(1) {
        Some(("=" | "@", _)) => true,
        Some(("+" | "-", rest)) => !rest.chars().all(is_figure) && rest.parse::<f64>().is_err(),
        _ => false,
    };
    let apostrophe = if is_formula { "'" } else { "" };
    if text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t')) {
        csv.extend(format!("\"{apostrophe}{}\"", text.replace('"', "\"\"")).bytes());
    } else {
        csv.extend_from_slice(apostrophe.as_bytes());
        csv.extend_from_slice(text.as_bytes());
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_are_disarmed_and_numbers_left_alone() {
        for (typed, written) in [
            ("=SUM(A1)", "'=SUM(A1)"),
            ("@x", "'@x"),
            ("-2+3", "'-2+3"),
            (" =1,2", "\"' =1,2\""),
            ("-12.5", "-12.5"),
            ("-1e-3", "-1e-3"),
            ("-", "-"),
            ("6\" nail", "\"6\"\" nail\""),
            ("é", "é"),
        ] {
            let mut csv = Vec::new();
            super::push_text(&mut csv, typed);
            assert_eq!(csv, written.as_bytes());
        }
    }
}
