//! The column of arguments: as a print shortens it, and as a copyist gets it wrong.

use super::HAND_ROUNDING;
use super::cell::{Typed, with_digits};
use crate::input::angle::{Angle, Coordinate};
use crate::input::number::{Decimal, DecimalMark};
use crate::numeric::{Fixed, Real, Wide};
use crate::table::{Argument, Axis, Measure, Plan};

/// The most rows that are tried under another argument; a table with more has no regular step.
const MOST_TRIED: usize = 500;

/// A row of the file.
pub(super) struct Row {
    pub line: usize,
    pub panel: usize,
    /// The first argument as it was typed.
    pub text: String,
    pub arguments: Vec<Wide>,
    /// Whether `arguments` are what `text` should have been.
    pub is_mended: bool,
    pub cells: Vec<Typed>,
}

/// Whether a row has readable cells, and all of them are right at `argument`.
fn is_right_at(plan: &Plan, columns: &[usize], cells: &[Typed], argument: Wide) -> bool {
    let Ok(argument) = plan.axes[0].argument(argument, "") else { return false };
    let Ok(exact) = plan.like(plan.grid, vec![vec![argument]]).exact(&|| {}) else { return false };
    let miss = |(cell, &column): (&Typed, &usize)| {
        let (value, exact) = (cell.value?, exact[0][column]?);
        Some((value.units - Fixed::round(exact, value.places).units).abs())
    };
    cells
        .iter()
        .zip(columns)
        .filter_map(miss)
        .max()
        .is_some_and(|worst| worst <= HAND_ROUNDING.into())
}

/// Finds rows whose argument breaks the table's step and whose cells are right for the argument that
/// keeps it, and gives them that one. The rows are in the file's order.
pub(super) fn mend(plan: &mut Plan, columns: &[usize], rows: &mut [Row]) {
    if plan.axes.len() > 1 {
        return;
    }
    rows.sort_by_key(|row| row.panel);
    let at = |row: &Row| Argument::nearest(row.arguments[0].to_f64());
    let mut ascending: Vec<Vec<Argument>> = rows.iter().map(|row| vec![at(row)]).collect();
    ascending.sort();
    plan.set_rows(ascending);
    let (plan, step) = (&*plan, plan.step.to_wide());
    let is_near = |a: Wide, b: Wide| (a - b).to_f64().abs() < 1e-3 * step.to_f64();
    let mut tried = 0;
    for index in 0..rows.len() {
        let own = rows[index].arguments[0];
        let implied = match (index.checked_sub(1), rows.get(1)) {
            (Some(above), _) => rows[above].arguments[0] + step,
            (None, Some(below)) => below.arguments[0] - step,
            (None, None) => return,
        };
        if is_near(implied, own) || tried == MOST_TRIED {
            continue;
        }
        tried += 1;
        // An argument that stands twice, before a gap, is wrong however slowly the cells change.
        let is_doubled = is_near(own + step, implied)
            && rows.get(index + 1).is_some_and(|below| is_near(below.arguments[0], implied + step));
        let row = &mut rows[index];
        if !is_doubled && is_right_at(plan, columns, &row.cells, own) {
            continue;
        }
        // Bare minutes take their degree from a row above, which may be wrong or missing.
        let is_bare = row
            .text
            .trim_end_matches(['′', '\''])
            .parse::<f64>()
            .is_ok_and(|typed| !is_near(typed.into(), own));
        let mut candidates = [implied].into_iter().chain(is_bare.then(|| own + 1.0));
        if let Some(right) =
            candidates.find(|&candidate| is_right_at(plan, columns, &row.cells, candidate))
        {
            let has_its_minutes = is_bare && is_near(right, own + (right - own).to_f64().round());
            (row.arguments[0], row.is_mended) = (right, !has_its_minutes);
        }
    }
}

/// 60 or 3600 if all these degrees are whole minutes or seconds that a decimal has cut short, as
/// 45.0166666667 is; else 0.
pub(super) fn sexagesimal_unit(axis: &Axis, degrees: impl Iterator<Item = Wide> + Clone) -> f64 {
    let places =
        degrees.clone().map(|value| Fixed::round(value, 16).trimmed().places).max().unwrap_or(0);
    let slack = 0.51 * 10_f64.powi(-i32::from(places.min(13)));
    let is_whole = |unit: f64| {
        degrees.clone().all(|value| {
            (Fixed::round(value * unit, 0).to_wide() / unit - value).to_f64().abs() <= slack
        })
    };
    let units = [(60.0, 4), (3600.0, 6), (3_600_000.0, 10)]
        .into_iter()
        .filter(|_| axis.measure != Measure::Length);
    units
        .into_iter()
        .find(|&(unit, least)| places >= least && is_whole(unit))
        .map_or(0.0, |found| found.0)
}

/// Reads a column of arguments in which a print leaves out what does not change.
#[derive(Clone)]
pub(super) struct ArgumentReader {
    measure: Measure,
    is_longitude: bool,
    mark: DecimalMark,
    /// The last argument as it was written out, and the step that led to it.
    above: Option<(Angle, Option<f64>)>,
}

impl ArgumentReader {
    pub fn new(axis: &Axis, mark: DecimalMark) -> Self {
        Self { measure: axis.measure, is_longitude: axis.key == "longitude", mark, above: None }
    }

    /// An argument, and whether a letter in it had to be read as the digit that it looks like.
    pub fn read(&mut self, text: &str) -> Option<(Wide, bool)> {
        // The O of `5O` is no ouest, in a column of latitudes.
        let is_lettered =
            Angle::parse(text).is_ok_and(|angle| angle.lettered == Some(Coordinate::Longitude));
        if (!is_lettered || self.is_longitude)
            && let Some(value) = self.read_plain(text)
        {
            return Some((value, false));
        }
        let has_digit = text.contains(|c: char| c.is_ascii_digit());
        let digits = Some(with_digits(text)).filter(|digits| has_digit && digits != text)?;
        Some((self.read_plain(&digits)?, true))
    }

    /// Passes a row whose argument is lost, so that the bare minutes under it keep their degree.
    pub fn pass(&mut self) {
        if let Some((above, Some(step))) = self.above {
            let next = ((above.to_f64() + step) * 3600.0).round();
            let (sign, seconds) = (if next < 0.0 { "-" } else { "" }, next.abs() as u64);
            let text = format!("{sign}{} {} {}", seconds / 3600, seconds / 60 % 60, seconds % 60);
            self.above = Angle::parse(&text)
                .ok()
                .filter(|_| above.parts[1].is_some())
                .map(|next| (next, Some(step)));
        }
    }

    fn read_plain(&mut self, text: &str) -> Option<Wide> {
        if self.measure == Measure::Length {
            return Decimal::parse(text.trim_end_matches("km"), self.mark)
                .ok()
                .map(Decimal::to_wide);
        }
        let mut angle = Angle::parse(text).ok()?;
        if let Some((above, step)) = self.above.filter(|(above, _)| above.parts[1].is_some()) {
            let is_bare = text.bytes().all(|byte| byte.is_ascii_digit()) && angle.to_f64() < 60.0;
            let is_next_degree =
                step.is_some_and(|step| (above.to_f64() + step - angle.to_f64()).abs() < 1e-9);
            if angle.parts[0].is_none() {
                angle = Angle {
                    parts: [above.parts[0], angle.parts[1].or(above.parts[1]), angle.parts[2]],
                    ..above
                };
            } else if is_bare && !is_next_degree {
                angle = Angle { parts: [above.parts[0], angle.parts[0], None], ..above };
            }
        }
        self.above = Some((angle, self.above.map(|(above, _)| angle.to_f64() - above.to_f64())));
        Some(angle.to_wide())
    }
}
