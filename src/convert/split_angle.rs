//! An angle whose minutes, seconds or hemisphere have columns of their own.

use crate::input::heads::Head;

const MINUTES: &[&str] = &["min", "mins", "minute", "minutes", "m", "mm"];
const SECONDS: &[&str] = &["sec", "secs", "second", "seconds", "secondes", "s", "ss"];
const HEMISPHERE: &[&str] = &["ns", "ew", "eo", "hem", "hemi", "hemisphere"];

/// The letters of a latitude's hemispheres and of a longitude's.
pub(super) const LETTERS: [&[&str]; 2] = [&["N", "S"], &["E", "W", "O"]];

/// Whether a head such as `Lat_min` is that of a later part, and not of the angle's degrees.
pub(super) fn is_later_part(head: &Head) -> bool {
    matches!(head.unit.as_str(), "min" | "sec" | "seconds")
}

/// The column that holds nothing but these `letters` in the `rows`, and is `next` or is named for it.
pub(super) fn hemisphere(
    names: &[String],
    rows: &[Vec<&str>],
    letters: &[&str],
    next: Option<usize>,
) -> Option<usize> {
    let holds_letters = |&column: &usize| {
        let cells = rows.iter().filter_map(|cells| cells.get(column)).map(|cell| cell.trim());
        let cells: Vec<&str> =
            cells.filter(|&cell| !cell.is_empty() && cell != names[column].trim()).collect();
        !cells.is_empty()
            && cells.iter().all(|cell| letters.contains(&cell.to_uppercase().as_str()))
    };
    let is_named = |column: usize| Head::of(&names[column]).is(HEMISPHERE);
    (0..names.len()).filter(|&column| Some(column) == next || is_named(column)).find(holds_letters)
}

/// For a latitude and a longitude whose degrees are in `firsts`, the columns that complete each, in
/// the order of reading.
pub(super) fn later_columns(
    names: &[String],
    rows: &[Vec<&str>],
    firsts: [usize; 2],
) -> [Vec<usize>; 2] {
    let mut columns = firsts.map(|first| {
        let is_part = |&(column, part): &(usize, &[&str])| {
            names.get(column).map(|name| Head::of(name)).is_some_and(|head| {
                head.is(part)
                    || head.name == Head::of(&names[first]).name
                        && part.contains(&head.unit.as_str())
            })
        };
        (first + 1..)
            .zip([MINUTES, SECONDS])
            .take_while(is_part)
            .map(|part| part.0)
            .collect::<Vec<_>>()
    });
    let find = |axis: usize, next: bool| {
        hemisphere(
            names,
            rows,
            LETTERS[axis],
            next.then_some(firsts[axis] + 1 + columns[axis].len()),
        )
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
