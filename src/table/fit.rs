//! Chooses a table's step, places and differences so that it is the shortest that is close enough.
//!
//! Every choice is judged by the trial that gives the table its error in use, and the last one is
//! proved by that trial in full.

use rayon::prelude::*;

use super::column::Source;
use super::worst_case::Effort;
use super::{Argument, Column, Measure, Plan, Printed, TableOptions};
use crate::error::{Result, quoted, refuse};
use crate::input::number;
use crate::limits::EXTRA_DIGITS;
use crate::numeric::{Fixed, Real, Wide};

/// Steps of an angle, in seconds.
const ANGLE_STEPS: [u32; 15] =
    [36_000, 18_000, 7200, 3600, 1800, 1200, 900, 600, 300, 120, 60, 30, 20, 10, 5];
/// Fewer rows than these would save no page, and are not chosen unless the shortest is asked for.
const FEW_ROWS: usize = 10;
/// The most places that are taken from a column.
const MOST_DROPPED: i8 = 6;
/// The share of the worst error that a quick trial is sure to find.
const QUICK_SHARE: f64 = 0.85;
/// A step that leaves more than this share of the error of the one before last is no gain.
const NO_GAIN: f64 = 0.8;

/// How close a table is to be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Aim {
    pub metres: f64,
    /// Whether places and differences are chosen too, and every error counts. Otherwise only the
    /// step is, for the errors of position.
    pub is_whole: bool,
}

impl Aim {
    /// `text`, if it is a length that a table can be asked to come within.
    pub fn checked_length(text: &str) -> Result<String> {
        Self::parse_length(text).map(|_| text.to_owned())
    }

    /// The metres in a length such as `1mm` or `0.01 ft`.
    pub fn parse_length(text: &str) -> Result<f64> {
        const UNITS: [(&str, f64); 4] = [("mm", 1e-3), ("cm", 1e-2), ("m", 1.0), ("ft", 0.3048)];
        let lower = text.trim().to_lowercase();
        let Some((figure, metres)) =
            UNITS.iter().find_map(|(unit, metres)| Some((lower.strip_suffix(unit)?, metres)))
        else {
            refuse!("{} is not a length; give one in mm, cm, m or ft, such as 1mm", quoted(text));
        };
        let metres =
            number::exact(figure).map_err(|error| error.at(quoted(text)))?.to_f64() * metres;
        if !(1e-9..=1e4).contains(&metres) {
            refuse!(
                "{} is no accuracy for a table; give a length above zero and up to 10 km",
                quoted(text)
            );
        }
        Ok(metres)
    }
}

/// What may be chosen besides the step.
#[derive(Debug, Clone)]
struct Choice {
    /// The places added to the working of the example.
    guard: i8,
    /// For each column of values: the places added, and whether it has a second difference.
    columns: Vec<(i8, bool)>,
}

/// A table at one step, with every difference that it could have, before rounding.
struct Draft<'a> {
    plan: Plan<'a>,
    exact: Vec<Vec<Option<Wide>>>,
}

impl<'a> Draft<'a> {
    fn new(mut plan: Plan<'a>) -> Result<Self> {
        let has_angles = plan.axes[0].measure != Measure::Length;
        let with_all = |(index, column): (usize, &Column)| {
            let next = plan.columns.get(index + 1).map(|next| next.source);
            let ends_function =
                !matches!(next, Some(Source::FirstDifference | Source::SecondDifference));
            let lacks_second =
                has_angles && ends_function && !matches!(column.source, Source::SecondDifference);
            let values = plan.columns[..=index].iter().rfind(|column| !column.is_difference());
            [
                Some(column.clone()),
                values.filter(|_| lacks_second).map(|it| it.second_difference().added()),
            ]
        };
        plan.columns = plan.columns.iter().enumerate().flat_map(with_all).flatten().collect();
        Ok(Self { exact: plan.exact(&|| {})?, plan })
    }

    fn finest(&self) -> Choice {
        let count = self.plan.columns.iter().filter(|column| !column.is_difference()).count();
        Choice { guard: EXTRA_DIGITS as i8, columns: vec![(EXTRA_DIGITS as i8, true); count] }
    }

    fn printed(&self, choice: &Choice) -> Printed<'a> {
        // A difference for 1″ is multiplied by up to a step's seconds.
        let for_step = (self.plan.step.to_f64() * 3600.0).log10().ceil().max(0.0) as u8;
        let mut kept = Vec::new();
        let mut functions = 0;
        let mut places = 0;
        for (index, column) in self.plan.columns.iter().enumerate() {
            functions += usize::from(!column.is_difference());
            let (added, has_second) = choice.columns[functions - 1];
            let own = match column.source {
                Source::SecondDifference if !has_second => continue,
                Source::SecondDifference => places,
                Source::FirstDifference => places + for_step,
                Source::Formula | Source::OfPrinted(_) => {
                    places = column.places.saturating_add_signed(added);
                    places
                }
            };
            kept.push((index, Column { places: own, ..column.clone() }));
        }
        let round = |row: &Vec<Option<Wide>>| {
            kept.iter()
                .map(|(index, column)| Some(Fixed::round(row[*index]?, column.places)))
                .collect()
        };
        let cells = self.exact.par_iter().map(round).collect();
        let columns = kept.into_iter().map(|(_, column)| column).collect();
        Printed::new(Plan { columns, guard: choice.guard, ..self.plan.clone() }, cells)
    }

    /// The table with the fewest digits that still comes within `aim`, which the finest does.
    fn leanest(&self, aim: Aim) -> Result<Printed<'a>> {
        let mut passed = vec![self.finest()];
        let mut attempt = |change: &dyn Fn(&mut Choice)| -> Result<bool> {
            let mut choice = passed[passed.len() - 1].clone();
            change(&mut choice);
            let is_sound = choice.guard >= -MOST_DROPPED
                && choice.columns.iter().all(|it| it.0 >= -MOST_DROPPED);
            let passes = is_sound
                && error(&self.printed(&choice), aim, Effort::Quick)? <= aim.metres * QUICK_SHARE;
            passed.extend(passes.then_some(choice));
            Ok(passes)
        };
        while attempt(&|choice| {
            choice.guard -= 1;
            choice.columns.iter_mut().for_each(|column| column.0 -= 1);
        })? {}
        let count = self.finest().columns.len();
        for column in (0..count).rev() {
            attempt(&|choice| choice.columns[column].1 = false)?;
        }
        for column in (0..count).rev() {
            while attempt(&|choice| choice.columns[column].0 -= 1)? {}
        }
        for choice in passed.iter().skip(1).rev() {
            let table = self.printed(choice);
            if error(&table, aim, Effort::Full)? <= aim.metres {
                return Ok(table);
            }
        }
        Ok(self.printed(&self.finest()))
    }
}

/// The worst of the errors that count for `aim`, in metres.
fn error(table: &Printed, aim: Aim, effort: Effort) -> Result<f64> {
    let errors =
        table.errors(effort)?.into_iter().filter(|error| aim.is_whole || error.is_of_position);
    // A stated error is a short decimal, which may be the very one that was asked for.
    Ok(errors.map(|error| error.metres * (1.0 - 1e-9)).fold(0.0, f64::max))
}

/// The steps that a table might have, from coarse to fine.
fn steps(plan: &Plan, options: &TableOptions) -> Vec<Argument> {
    let axis = &plan.axes[0];
    if options.step.is_some() || axis.given.is_some() && plan.arguments.len() == 1 {
        return vec![plan.step];
    }
    match axis.measure {
        Measure::Latitude | Measure::Longitude | Measure::Angle => ANGLE_STEPS
            .map(|seconds| Argument::nearest(Wide::from(f64::from(seconds)) / 3600.0))
            .into(),
        Measure::Length => (-2..=4)
            .rev()
            .flat_map(|power| {
                [5.0, 2.0, 1.0].map(|digit| Argument::nearest(Wide::from(digit).shifted(power)))
            })
            .collect(),
    }
}

/// The table of `plan` that meets `aim`. If none does, it is the one that comes nearest, and its
/// `shortfall` says how near.
pub(super) fn fitted<'a>(plan: &Plan<'a>, options: &TableOptions, aim: Aim) -> Result<Printed<'a>> {
    let mut tried: Vec<(f64, Printed<'a>, Option<Draft<'a>>)> = Vec::new();
    let steps = steps(plan, options);
    for (index, &step) in steps.iter().enumerate() {
        let is_last = index + 1 == steps.len();
        let Some(plan) = plan.at_step(options, step, is_last)? else { continue };
        if !aim.is_whole && !is_last && (plan.arguments.len() < FEW_ROWS || step.to_f64() > 1.0) {
            continue;
        }
        let draft = aim.is_whole.then(|| Draft::new(plan.clone())).transpose()?;
        let table = draft
            .as_ref()
            .map_or_else(|| plan.computed(&|| {}), |draft| Ok(draft.printed(&draft.finest())))?;
        let found = match error(&table, aim, Effort::Quick) {
            Ok(quick) if quick <= aim.metres => error(&table, aim, Effort::Full),
            other => other,
        };
        let found = match found {
            // A coarse step carries the rows far past the area, perhaps to where the map ends.
            Err(error) if error.is_beyond_reach() && !is_last => continue,
            other => other?,
        };
        if found <= aim.metres {
            return draft.map_or(Ok(table), |draft| draft.leanest(aim));
        }
        let has_stalled =
            tried.len().checked_sub(3).is_some_and(|before| found > tried[before].0 * NO_GAIN);
        tried.push((found, table, draft));
        if has_stalled {
            break;
        }
    }
    let least = tried.iter().map(|(found, ..)| *found).fold(f64::INFINITY, f64::min);
    let Some((_, table, draft)) = tried.into_iter().find(|(found, ..)| *found * NO_GAIN <= least)
    else {
        refuse!(
            "no step gives the table rows that can be tried; give a range within the grid's area"
        );
    };
    let reached = Aim { metres: error(&table, aim, Effort::Full)? / (1.0 - 2e-9), ..aim };
    let mut table = draft.map_or(Ok(table), |draft| draft.leanest(reached))?;
    table.shortfall = Some(reached.metres);
    Ok(table)
}
