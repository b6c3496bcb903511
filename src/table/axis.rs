//! A table's arguments: exact values, their default ranges, and how they are printed.

use crate::document::Cell;
use crate::document::digits::{self, AnglePart};
use crate::error::{Result, quoted, refuse};
use crate::grid::Grid;
use crate::input::{angle, number};
use crate::marks::{EAST_WEST, NORTH_SOUTH};
use crate::numeric::{Bounded, Fixed, Interval, Real, Wide};

/// The count of an [`Argument`] in a degree or other unit. Both decimal and sexagesimal steps
/// are whole numbers of it: it holds 10⁻¹¹ degree and 10⁻⁹ second.
const TICKS: i128 = 3_600_000_000_000;

/// An exact argument, so that no row is reached by adding up rounded steps.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Argument(pub(crate) i128);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Latitude,
    Longitude,
    /// Any other angle that is written in degrees, minutes and seconds.
    Angle,
    /// In the grid's unit, or thousands of it; or any number that a formula takes.
    Length,
}

#[derive(Debug, Clone)]
pub(crate) struct Axis {
    /// The CSV column.
    pub key: String,
    pub measure: Measure,
    /// What the rows cover unless a user chooses; it is widened to whole steps.
    pub range: Interval,
    pub step: f64,
    /// The least and the greatest argument that has a row.
    pub limits: Interval,
    /// The first row, the last and the step, where they are fixed exactly: for a formula, and for
    /// the one row of a table of constants.
    pub given: Option<[Argument; 3]>,
}

impl Argument {
    pub fn nearest(value: impl Into<Wide>) -> Self {
        Self(Fixed::round(value.into() * TICKS as f64, 0).units)
    }

    pub fn to_wide(self) -> Wide {
        Wide::from_integer(self.0) / TICKS as f64
    }

    pub fn exact(self) -> Bounded {
        Bounded::fraction(self.0, TICKS)
    }

    pub fn to_f64(self) -> f64 {
        self.0 as f64 / TICKS as f64
    }
}

/// The first of `steps`, which descend, that cuts `range` into `parts` or more; else the last.
pub(super) fn step_for(Interval { from, to }: Interval, parts: f64, steps: &[f64]) -> f64 {
    steps
        .iter()
        .copied()
        .find(|step| (to - from) / step >= parts - 1e-9)
        .unwrap_or(steps[steps.len() - 1])
}

/// The letter of an angle's hemisphere. Zero has one too, which keeps a column in line.
fn hemisphere(degrees: f64, [positive, negative]: [char; 2]) -> String {
    (if degrees < 0.0 { negative } else { positive }).into()
}

impl Axis {
    /// The grid's latitudes.
    pub(super) fn latitudes(grid: &Grid, step: f64) -> Self {
        Self {
            key: "latitude".into(),
            measure: Measure::Latitude,
            range: grid.area.latitudes,
            step,
            limits: Interval::symmetric(90.0),
            given: None,
        }
    }

    /// The grid's latitudes in a handful of rows.
    pub(super) fn few_latitudes(grid: &Grid) -> Self {
        let [south, north] = grid.area.latitudes.ends();
        let south = south.floor();
        let north = north.ceil();
        let round =
            [10.0, 5.0, 2.0].into_iter().filter(|step| south % step == 0.0 && north % step == 0.0);
        let steps: Vec<f64> = round.chain([if north - south > 24.0 { 2.0 } else { 1.0 }]).collect();
        Self::latitudes(grid, step_for(Interval::new(south, north), 4.0, &steps))
    }

    /// The grid's latitudes in a page or two of rows.
    pub(super) fn many_latitudes(grid: &Grid) -> Self {
        Self::latitudes(grid, step_for(grid.area.latitudes, 40.0, &[1.0, 0.5, 1.0 / 6.0]).min(0.5))
    }

    /// The grid's longitudes, running on past 180° where the grid does.
    pub(super) fn longitudes(grid: &Grid, parts: f64, steps: &[f64]) -> Self {
        let [west, east] = grid.area.offsets.ends();
        let range = Interval::new(grid.meridian() + west, grid.meridian() + east);
        let limits = if east - west < 360.0 {
            Interval::symmetric(360.0)
        } else {
            Interval::new(range.from.min(-180.0), range.to.max(180.0))
        };
        Self {
            key: "longitude".into(),
            measure: Measure::Longitude,
            range,
            step: step_for(range, parts, steps),
            limits,
            given: None,
        }
    }

    pub(super) fn lengths(key: &'static str, range: Interval, step: f64, limits: Interval) -> Self {
        Self { key: key.into(), measure: Measure::Length, range, step, limits, given: None }
    }

    /// For a function that is infinite at the poles.
    pub(super) fn short_of_the_poles(self) -> Self {
        const LIMIT: f64 = 89.9999;
        let range =
            Interval::new(self.range.from.clamp(-89.0, 88.0), self.range.to.clamp(-88.0, 89.0));
        Self { range, limits: Interval::symmetric(LIMIT), ..self }
    }

    /// Short of the poles, unless the grid's projection reaches one.
    pub(super) fn within_reach_of(self, grid: &Grid) -> Self {
        if grid.offsets(90.0, 0.0).or(grid.offsets(-90.0, 0.0)).is_ok() {
            self
        } else {
            self.short_of_the_poles()
        }
    }

    pub(super) fn usual_step(&self) -> Argument {
        self.given.map_or_else(|| Argument::nearest(self.step), |[.., step]| step)
    }

    /// The first and the last row when a user chooses neither.
    pub(super) fn default_ends(&self) -> (Argument, Argument) {
        let step = self.usual_step().0;
        let below = |value: f64| (value / self.step + 1e-7).floor() as i128 * step;
        let above = |value: f64| (value / self.step - 1e-7).ceil() as i128 * step;
        let within = |ticks: i128| {
            let value = Argument(ticks).to_f64();
            Argument(if value < self.limits.from {
                ticks + step
            } else if value > self.limits.to {
                ticks - step
            } else {
                ticks
            })
        };
        let own = (within(below(self.range.from)), within(above(self.range.to)));
        self.given.map_or(own, |[first, last, _]| (first, last))
    }

    /// A step, or any other amount of this measure.
    pub(super) fn amount(&self, text: &str) -> Result<Wide> {
        match self.measure {
            Measure::Latitude | Measure::Longitude | Measure::Angle => {
                angle::Angle::parse(text).map(angle::Angle::to_wide)
            }
            Measure::Length => number::exact(text),
        }
    }

    /// The argument that a user typed.
    pub(super) fn parse(&self, text: &str) -> Result<Argument> {
        let value = match self.measure {
            Measure::Latitude => angle::latitude(text)?,
            Measure::Longitude => angle::longitude(text)?,
            Measure::Angle | Measure::Length => self.amount(text)?,
        };
        self.argument(value, text)
    }

    /// `value`, which was written as `text`, if the table can have a row there.
    pub fn argument(&self, value: Wide, text: &str) -> Result<Argument> {
        let [least, greatest] = self.limits.ends();
        if !(least..=greatest).contains(&value.to_f64()) {
            let least = Fixed::round(least, 4).trimmed();
            let greatest = Fixed::round(greatest, 4).trimmed();
            refuse!(
                "the table has no {} {}; give one from {least} to {greatest}",
                self.key,
                quoted(text)
            );
        }
        Ok(Argument::nearest(value))
    }

    /// As CSV has it: to ten places at most, without trailing zeros.
    pub fn plain(&self, argument: Argument) -> Fixed {
        Fixed::round(self.shown_value(argument), 10).trimmed()
    }

    fn shown_value(&self, argument: Argument) -> Wide {
        if self.measure == Measure::Longitude {
            argument.to_wide().wrapped()
        } else {
            argument.to_wide()
        }
    }

    /// A column of arguments as printed: all to the same part, degrees only where they change.
    pub fn cells(&self, arguments: &[Argument]) -> Vec<Cell> {
        let values: Vec<Wide> =
            arguments.iter().map(|&argument| self.shown_value(argument)).collect();
        if self.measure == Measure::Length {
            let places = values
                .iter()
                .map(|&value| Fixed::round(value, 10).trimmed().places)
                .max()
                .unwrap_or(0);
            let longest = values
                .iter()
                .map(|&value| Fixed::round(value, places).digits().0.len())
                .max()
                .unwrap_or(0);
            return values
                .into_iter()
                .map(|value| digits::grouped_like(Fixed::round(value, places), longest).into())
                .collect();
        }
        let last = values
            .iter()
            .map(|&value| AnglePart::needed_for(value, 9))
            .max()
            .unwrap_or(AnglePart::Degrees);
        // Northern latitudes alone need no letter.
        let letters = match self.measure {
            Measure::Longitude => Some(EAST_WEST),
            Measure::Angle => None,
            _ => values.iter().any(|value| value.to_f64() < 0.0).then_some(NORTH_SOUTH),
        };
        let mut above = (String::new(), String::new());
        let cell = |value: Wide| {
            let parts = digits::angle_parts(value, last);
            let (degrees, rest) = &parts;
            let letter =
                letters.map_or(String::new(), |letters| hemisphere(value.to_f64(), letters));
            let gap = if rest.is_empty() { None } else { Some(digits::GAP) };
            let size = if letters.is_some() { degrees.trim_start_matches('−') } else { degrees };
            let whole: String =
                size.chars().chain(gap).chain(rest.chars()).chain(letter.chars()).collect();
            let continued = if parts == above {
                Some("".into())
            } else {
                (*degrees == above.0).then(|| format!("{rest}{letter}").into())
            };
            above = parts;
            Cell { text: whole.into(), continued }
        };
        values.into_iter().map(cell).collect()
    }

    /// The rows in a block: such that blocks begin on round arguments.
    pub fn block_size(&self, step: Argument) -> usize {
        let minutes = step.to_f64() * 60.0;
        match self.measure {
            Measure::Length => 5,
            _ if minutes == 1.0 || minutes == 30.0 => 10,
            _ if [2.5, 5.0, 10.0, 20.0].contains(&minutes) => 6,
            _ if minutes == 15.0 => 4,
            _ => 5,
        }
    }
}
