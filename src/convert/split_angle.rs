//! An angle whose minutes, seconds or hemisphere have columns of their own.

use crate::error::{Result, quoted, refuse};
use crate::input::heads::Head;
use crate::input::number::{Decimal, DecimalMark, split_sign};

const MINUTES: &[&str] = &["min", "mins", "minute", "minutes", "mm"];
const SECONDS: &[&str] = &["sec", "secs", "second", "seconds", "secondes", "ss"];
/// Heads that may be other things: one of `′` or `″` has no name, as a merged one has none.
const DOUBTFUL: &[&str] = &["", "m", "s"];

/// For a latitude and a longitude: the heads that only its hemisphere has, and the hemispheres.
const HEADS: [&[&str]; 2] = [&["ns"], &["ew", "eo"]];
const SIDES: [&[&str]; 2] = [
    &["n", "s", "north", "south", "nord", "sud"],
    &["e", "w", "o", "east", "west", "est", "ouest"],
];
/// How the head of either may end, as `LatDir` does.
const ENDINGS: &[&str] = &["hem", "hemi", "hemisphere", "dir", "ref"];

/// Whether a head such as `Lat_min` is that of a later part, and not of the angle's degrees.
pub(super) fn is_later_part(head: &Head) -> bool {
    matches!(head.unit.as_str(), "min" | "sec" | "seconds")
}

/// The letter of the hemisphere that a cell names.
pub(super) fn letter(cell: &str) -> Option<char> {
    let cell = cell.trim().to_lowercase();
    cell.chars().next().filter(|_| SIDES.iter().any(|sides| sides.contains(&cell.as_str())))
}

/// The column of hemispheres for the latitude (`axis` 0) or the longitude: one that is named for it,
/// or is `next`, and holds nothing else in the `rows`.
pub(super) fn hemisphere(
    names: &[String],
    rows: &[Vec<&str>],
    axis: usize,
    next: Option<usize>,
) -> Option<usize> {
    let holds_sides = |column: usize| {
        let cells = rows.iter().filter_map(|cells| cells.get(column)).map(|cell| cell.trim());
        let mut cells =
            cells.filter(|&cell| !cell.is_empty() && cell != names[column].trim()).peekable();
        cells.peek().is_some()
            && cells.all(|cell| SIDES[axis].contains(&cell.to_lowercase().as_str()))
    };
    (0..names.len()).find(|&column| {
        let head = Head::of(&names[column]);
        let may_be =
            Some(column) == next || ENDINGS.iter().any(|ending| head.name.ends_with(ending));
        head.is(HEADS[axis]) || may_be && holds_sides(column)
    })
}

/// For a latitude and a longitude whose degrees are in `firsts`, the columns that complete each, in
/// the order of reading.
pub(super) fn later_columns(
    names: &[String],
    rows: &[Vec<&str>],
    firsts: [usize; 2],
) -> [Vec<usize>; 2] {
    let number = |cells: &[&str], column: usize| {
        Decimal::parse(cells.get(column)?, DecimalMark::Unknown).ok()
    };
    let mut columns = firsts.map(|first| {
        let has_whole_degrees = rows
            .iter()
            .filter_map(|cells| number(cells, first))
            .all(|degrees| degrees.exponent == 0);
        let is_part = |&(column, part): &(usize, &[&str])| {
            let Some(head) = names.get(column).map(|name| Head::of(name)) else { return false };
            let looks_so =
                |cells: &Vec<&str>| number(cells, first).and(number(cells, column)).is_some();
            head.is(part)
                || head.name == Head::of(&names[first]).name && part.contains(&head.unit.as_str())
                || head.is(DOUBTFUL) && has_whole_degrees && rows.iter().any(looks_so)
        };
        (first + 1..)
            .zip([MINUTES, SECONDS])
            .take_while(is_part)
            .map(|part| part.0)
            .collect::<Vec<_>>()
    });
    let find = |axis: usize, next: bool| {
        hemisphere(names, rows, axis, next.then_some(firsts[axis] + 1 + columns[axis].len()))
    };
    // A lone column of W may be a code for wells. Without a head that tells, both angles must have one.
    let both = find(0, true).and(find(1, true)).is_some();
    let hemispheres = [0, 1].map(|axis| find(axis, both));
    columns
        .iter_mut()
        .zip(hemispheres)
        .for_each(|(columns, hemisphere)| columns.extend(hemisphere));
    columns
}

/// Adds the next part to an angle's text. A spreadsheet keeps no −0, so the sign may come late.
pub(super) fn append(angle: &mut String, part: &str) -> Result<()> {
    let (is_negative, unsigned) = split_sign(part);
    if is_negative && !split_sign(angle).0 {
        if angle.contains(|c| matches!(c, '1'..='9')) {
            refuse!(
                "{} has a sign that its degrees lack; put the sign on the degrees",
                quoted(part)
            );
        }
        angle.insert(0, '-');
    }
    angle.push(' ');
    match letter(part) {
        Some(letter) => angle.push(letter.to_ascii_uppercase()),
        None => angle.push_str(unsigned),
    }
    Ok(())
}
