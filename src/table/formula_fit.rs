//! Chooses the step and the places of a formula's table, so that it is the shortest that is close enough.

use std::sync::Arc;

use super::of_formula::{Tabulation, round_steps};
use super::worst_case::Effort;
use super::{Aim, Argument, Axis, Plan, Printed, Subject, TableOptions};
use crate::error::{Result, quoted, refuse};
use crate::formula::Quantity;
use crate::grid::Grid;
use crate::input::number;
use crate::limits::{FORMULA_PLACES, TABLE_ROWS};
use crate::numeric::{Fixed, Real};

/// The accuracy in the results' unit. It may name that unit, or another length if that is one.
fn size_of(text: &str, table: &Tabulation) -> Result<f64> {
    let unit_of = |result: &Quantity| {
        if result.is_in_seconds() { Some("″".to_owned()) } else { result.unit.clone() }
    };
    let units: Vec<_> = table.formula.results.iter().map(unit_of).collect();
    let unit = units[0].as_deref().filter(|_| units.iter().all(|unit| *unit == units[0]));
    let figure =
        unit.and_then(|unit| text.trim().strip_suffix(unit)).and_then(|it| number::exact(it).ok());
    let as_length =
        || Some(Aim::parse_length(text).ok()? / Aim::parse_length(&format!("1{}", unit?)).ok()?);
    let size = number::exact(text).ok().or(figure).map(Real::to_f64).or_else(as_length);
    match size.filter(|&size| size > 0.0) {
        Some(size) => Ok(size),
        None => refuse!(
            "{} is no accuracy for this formula; give a number above zero, in the unit of its result",
            quoted(text)
        ),
    }
}

/// The table at these steps and places, with its worst error. That is infinite across a pole.
fn tried<'a>(
    base: &Tabulation,
    grid: &'a Grid,
    steps: &[Argument],
    places: &[u8],
    aim: f64,
) -> Result<(Printed<'a>, f64)> {
    let mut table = Tabulation { accuracy: Some(aim), ..base.clone() };
    for (axis, &step) in table.axes.iter_mut().zip(steps) {
        // The rows run on to the first that is not short of the range's end.
        axis.given = axis
            .given
            .map(|[from, to, _]| [from, Argument(to.0 + (from.0 - to.0).rem_euclid(step.0)), step]);
    }
    table.set_columns(grid, places)?;
    let table = Plan::new(Subject::Formula(Arc::new(table)), grid, &TableOptions::default())?
        .computed(&|| {})?;
    let worst = |effort| match table.errors(effort) {
        Err(error) if error.is_beyond_reach() => Ok(f64::INFINITY),
        other => {
            Ok(other?.iter().map(|error| error.size.to_f64() * (1.0 - 1e-9)).fold(0.0, f64::max))
        }
    };
    let quick = worst(Effort::Quick)?;
    let error = if quick <= aim { worst(Effort::Full)? } else { quick };
    Ok((table, error))
}

/// The steps that a variable may have, from coarse to fine, each with its count of values.
fn choices((axis, variable): (&Axis, &Quantity)) -> Vec<(Argument, i128)> {
    let [from, to, own] = axis.given.unwrap_or([Argument(1); 3]);
    let span = to.0 - from.0;
    // A step that does not divide the range would carry the rows past it, perhaps to a pole.
    let round = round_steps(axis.measure)
        .into_iter()
        .filter(|step| span % step.0 == 0 || span > 50 * step.0);
    let steps: Vec<_> =
        round.filter(|step| 2 * step.0 <= span && variable.step.is_none()).collect();
    if steps.is_empty() {
        vec![(own, span / own.0 + 1)]
    } else {
        steps.into_iter().map(|step| (step, span / step.0 + 1)).collect()
    }
}

pub(super) fn fitted<'a>(base: &Tabulation, grid: &'a Grid, accuracy: &str) -> Result<Printed<'a>> {
    let aim = size_of(accuracy, base)?;
    let choices: Vec<_> = base.axes.iter().zip(&base.formula.variables).map(choices).collect();
    let fewest = (-aim.log10()).ceil().clamp(0.0, f64::from(FORMULA_PLACES - 2)) as u8;
    let with = |chosen: &[usize], places: u8| {
        let steps: Vec<_> =
            chosen.iter().zip(&choices).map(|(&index, steps)| steps[index].0).collect();
        let places: Vec<u8> =
            base.formula.results.iter().map(|it| it.places.unwrap_or(places)).collect();
        tried(base, grid, &steps, &places, aim)
    };
    let cells = |chosen: &[usize]| -> Option<i128> {
        chosen
            .iter()
            .zip(&choices)
            .try_fold(1_i128, |cells, (&index, steps)| cells.checked_mul(steps.get(index)?.1))
    };
    // Each round makes finer the variable that gains most by it.
    let mut chosen = vec![0; choices.len()];
    let (mut table, mut error) = with(&chosen, fewest + 2)?;
    let mut best = error;
    let mut idle_rounds = 0;
    while error > aim {
        let finer = (0..chosen.len()).map(|axis| {
            (0..chosen.len()).map(|it| chosen[it] + usize::from(it == axis)).collect::<Vec<_>>()
        });
        let finer = finer.filter(|it| cells(it).is_some_and(|cells| cells <= TABLE_ROWS as i128));
        let tries = finer.map(|it| Ok((with(&it, fewest + 2)?, it))).collect::<Result<Vec<_>>>()?;
        let next =
            tries.into_iter().min_by(|a, b| a.0.1.total_cmp(&b.0.1)).filter(|_| idle_rounds < 5);
        let Some(next) = next else {
            if best.is_infinite() {
                refuse!(
                    "no accuracy can be met, since the formula has a pole or a gap within its ranges"
                );
            }
            refuse!(ErrorKind::AccuracyNotMet; "the table cannot come within {accuracy}; the best that it can do is {}; ask for no closer than that",
                Fixed::bound(best)
            );
        };
        ((table, error), chosen) = next;
        idle_rounds = if error < 0.9 * best { 0 } else { idle_rounds + 1 };
        best = best.min(error);
    }
    for places in [fewest, fewest + 1] {
        let (shorter, error) = with(&chosen, places)?;
        if error <= aim {
            return Ok(shorter);
        }
    }
    Ok(table)
}
