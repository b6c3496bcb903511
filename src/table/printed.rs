//! From a request to a table's cells, each the correctly rounded exact value.

use rayon::prelude::*;

use super::column::Source;
use super::{Aim, Argument, Axis, Column, Measure, Notation, Subject, TableOptions};
use crate::error::{Result, quoted, refuse};
use crate::grid::Grid;
use crate::limits::{EXTRA_DIGITS, TABLE_ROWS};
use crate::numeric::{Bounded, Fixed, Real, Wide};

/// A table whose rows and columns are settled and within the limits, but not yet computed.
#[derive(Clone)]
pub(crate) struct Plan<'a> {
    pub subject: Subject,
    pub grid: &'a Grid,
    pub axes: Vec<Axis>,
    pub columns: Vec<Column>,
    /// Each row's arguments.
    pub arguments: Vec<Vec<Argument>>,
    pub step: Argument,
    /// The places added to the working of its examples.
    pub(super) guard: i8,
    /// How close it is to be, if its step is still to be chosen for that.
    pub(super) aim: Option<Aim>,
}

/// A computed table.
pub(crate) struct Printed<'a> {
    pub plan: Plan<'a>,
    /// By row, then column. A difference towards a row that cannot exist is empty.
    pub cells: Vec<Vec<Option<Fixed>>>,
    /// The metres within which it comes, if that is farther than its aim.
    pub shortfall: Option<f64>,
    pub(super) doubles: Doubles,
}

/// A table's figures as a trial wants them, a million times over.
pub(super) struct Doubles {
    /// Each row's first argument.
    pub arguments: Vec<f64>,
    pub step: f64,
    /// Row after row. An empty cell is NaN.
    pub cells: Vec<f64>,
    /// For each column, those of its first and its second difference.
    pub differences: Vec<[Option<usize>; 2]>,
}

impl<'a> Printed<'a> {
    pub(super) fn new(plan: Plan<'a>, cells: Vec<Vec<Option<Fixed>>>) -> Self {
        let differences = |column: &Column| {
            let has_suffix =
                |suffix| move |other: &Column| other.key.strip_prefix(&column.key) == Some(suffix);
            ["_d1", "_d2"].map(|suffix| plan.columns.iter().position(has_suffix(suffix)))
        };
        let doubles = Doubles {
            arguments: plan.arguments.iter().map(|row| row[0].to_f64()).collect(),
            step: plan.step.to_f64(),
            cells: cells
                .iter()
                .flatten()
                .map(|cell| cell.map_or(f64::NAN, Fixed::to_f64))
                .collect(),
            differences: plan.columns.iter().map(differences).collect(),
        };
        Self { plan, cells, shortfall: None, doubles }
    }
}

impl<'a> Plan<'a> {
    pub fn new(subject: Subject, grid: &'a Grid, options: &TableOptions) -> Result<Self> {
        let mut plan = Self::without_rows(subject, grid, options)?;
        if plan.subject.formula().is_some() {
            // It has heeded the options already.
            plan.fill(&TableOptions::default())?;
            return Ok(plan);
        }
        let axis = &mut plan.axes[0];
        // Rows begin on a multiple of a step that is asked for, unless the area does on a whole degree.
        if let Some(step) = options.step.as_deref().filter(|_| axis.measure != Measure::Length)
            && [axis.range.from, axis.range.to].iter().any(|end| end.fract() != 0.0)
        {
            axis.step = Some(axis.amount(step)?.to_f64())
                .filter(|step| (1e-6..=1.0).contains(step))
                .unwrap_or(1.0);
        }
        plan.fill(options)?;
        Ok(plan)
    }

    fn fill(&mut self, options: &TableOptions) -> Result<()> {
        let inner: Vec<Vec<Argument>> = match self.axes.get(1) {
            Some(axis) => rows(axis, &TableOptions::default(), 1)?
                .0
                .into_iter()
                .map(|argument| vec![argument])
                .collect(),
            None => vec![Vec::new()],
        };
        let (outer, step) = rows(&self.axes[0], options, inner.len())?;
        self.arguments = outer
            .iter()
            .flat_map(|first| inner.iter().map(move |rest| [&[*first], &rest[..]].concat()))
            .collect();
        self.step = step;
        Ok(())
    }

    /// The same table at another step, if its rows then cover its range within the limits. They
    /// must end where they were asked to, unless they may `run_over`.
    pub(super) fn at_step(
        &self,
        options: &TableOptions,
        step: Argument,
        run_over: bool,
    ) -> Result<Option<Self>> {
        if options.step.is_some() || self.arguments.len() == 1 {
            return Ok(Some(self.clone()));
        }
        let mut plan = self.clone();
        let axis = &mut plan.axes[0];
        axis.step = step.to_f64();
        let (first, last) = ends(axis, options)?;
        let steps = (last.0 - first.0 + step.0 - 1) / step.0;
        let end = Argument(first.0 + steps * step.0);
        let covers = (options.from.is_some() || first.to_f64() <= axis.range.from + 1e-9)
            && (options.to.is_some() || end.to_f64() >= axis.range.to - 1e-9);
        // A step longer than the range would only add ground that nobody asked for.
        let is_apt = step.to_f64()
            <= axis.range.length().max(Argument(last.0 - first.0).to_f64() / 2.0)
            && (end == last || options.to.is_none());
        if !covers
            || !(is_apt || run_over)
            || end.to_f64() > axis.limits.to
            || !(1..TABLE_ROWS as i128).contains(&steps)
        {
            return Ok(None);
        }
        plan.arguments =
            (0..=steps).map(|index| vec![Argument(first.0 + index * step.0)]).collect();
        plan.step = step;
        Ok(Some(plan))
    }

    /// Whether some column of values has no difference for 1″.
    pub(super) fn has_proportional_columns(&self) -> bool {
        let has_first =
            |key: &str| self.columns.iter().any(|other| other.key.strip_suffix("_d1") == Some(key));
        self.columns.iter().any(|column| !column.is_difference() && !has_first(&column.key))
    }

    /// A plan whose rows will come from [`set_rows`](Self::set_rows).
    pub fn without_rows(subject: Subject, grid: &'a Grid, options: &TableOptions) -> Result<Self> {
        if options.extra_digits > EXTRA_DIGITS {
            refuse!(ErrorKind::Limit; "{} extra digits are more than the limit of {EXTRA_DIGITS}",
                options.extra_digits
            );
        }
        let (axes, mut columns) = subject.shape(grid);
        let extra = if subject.formula().is_some() { 0 } else { options.extra_digits };
        for column in columns.iter_mut().filter(|column| column.notation != Notation::Ratio) {
            column.places += extra;
        }
        Ok(Self {
            grid,
            step: axes[0].usual_step(),
            axes,
            columns,
            arguments: Vec::new(),
            guard: options.extra_digits as i8,
            aim: options.aim(&subject)?,
            subject,
        })
    }

    /// Takes these ascending rows. The step becomes the commonest between them.
    pub fn set_rows(&mut self, arguments: Vec<Vec<Argument>>) {
        let mut steps: Vec<i128> = arguments
            .windows(2)
            .map(|pair| pair[1][0].0 - pair[0][0].0)
            .filter(|&step| step > 0)
            .collect();
        steps.sort_unstable();
        let commonest = steps.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len());
        self.step = commonest
            .filter(|run| run.len() * 2 > steps.len())
            .map_or(self.step, |run| Argument(run[0]));
        self.arguments = arguments;
    }

    /// Gives every value both its differences, since a print may have some that we leave out.
    pub fn add_all_differences(&mut self) {
        let is_of_printed = |column: &Column| matches!(column.source, Source::OfPrinted(_));
        if self.axes.len() > 1 || self.columns.iter().any(is_of_printed) {
            return;
        }
        let has_seconds =
            self.axes[0].measure != Measure::Length || self.subject.formula().is_some();
        let own = |new: Column| {
            self.columns.iter().find(|own| own.key == new.key).cloned().unwrap_or(new)
        };
        let values = self.columns.iter().filter(|column| !column.is_difference());
        let all = values.flat_map(|column| column.clone().with_two_differences(2));
        self.columns = all
            .filter(|it| has_seconds || !matches!(it.source, Source::FirstDifference))
            .map(own)
            .collect();
    }

    /// How far each of the [`exact`](Self::exact) cells may be out. Only a formula's can be.
    pub fn errors(&self) -> Result<Option<Vec<Vec<f64>>>> {
        self.subject.formula().map(|_| self.cells(&|| {}, |cell, _, _| Ok(cell.error))).transpose()
    }

    /// The same columns and step for another grid and other rows.
    pub fn like<'b>(&self, grid: &'b Grid, arguments: Vec<Vec<Argument>>) -> Plan<'b> {
        Plan {
            subject: self.subject.clone(),
            grid,
            axes: self.axes.clone(),
            columns: self.columns.clone(),
            arguments,
            step: self.step,
            guard: self.guard,
            aim: None,
        }
    }

    /// Every cell before rounding, with its power of ten applied. `tick` is called for each row.
    pub fn exact(&self, tick: &(dyn Fn() + Sync)) -> Result<Vec<Vec<Option<Wide>>>> {
        self.cells(tick, |cell, _, _| Ok(cell.known()))
    }

    /// What `finish` makes of each cell, given its column and its row's arguments.
    fn cells<T: Send>(
        &self,
        tick: &(dyn Fn() + Sync),
        finish: impl Fn(Bounded, &Column, &[Argument]) -> Result<T> + Sync,
    ) -> Result<Vec<Vec<T>>> {
        let value_at =
            |arguments: &[Argument]| self.subject.row(self.grid, &self.axes[0], arguments);
        let computed: Vec<_> = self
            .arguments
            .par_iter()
            .map(|arguments| value_at(arguments))
            .inspect(|_| tick())
            .collect();
        let values = computed.into_iter().collect::<Result<Vec<_>>>()?;
        let has_differences = self.columns.iter().any(Column::is_difference);
        let neighbour = |row: usize, side: isize| {
            let at = Argument(self.arguments[row][0].0 + side as i128 * self.step.0);
            let [least, greatest] = self.axes[0].limits.ends();
            match row
                .checked_add_signed(side)
                .filter(|&other| self.arguments.get(other).is_some_and(|a| a[0] == at))
            {
                _ if !has_differences => None,
                Some(other) => Some(values[other].clone()),
                None => (least..=greatest).contains(&at.to_f64()).then(|| value_at(&[at]).ok())?,
            }
        };
        let row = |index: usize| {
            let cells = self.derive(&values[index], [-1, 1, 2].map(|side| neighbour(index, side)));
            let cells = cells.into_iter().zip(&self.columns);
            cells.map(|(cell, column)| finish(cell, column, &self.arguments[index])).collect()
        };
        // The first fault is the one to report, whichever thread meets it.
        (0..values.len()).into_par_iter().map(row).collect::<Vec<_>>().into_iter().collect()
    }

    fn derive(
        &self,
        values: &[Bounded],
        [before, after, further]: [Option<Vec<Bounded>>; 3],
    ) -> Vec<Bounded> {
        let mut cells: Vec<Bounded> = Vec::with_capacity(self.columns.len());
        let mut taken = 0;
        let two = Bounded::whole(2);
        let seconds = Bounded::near(self.step.to_wide() * 3600.0, 0.0);
        for column in &self.columns {
            taken += usize::from(matches!(column.source, Source::Formula));
            let value = values[taken - 1];
            let change = |other: &Option<Vec<Bounded>>| {
                other.as_ref().map(|other| other[taken - 1] - value).filter(|it| it.has_value())
            };
            let cell = match column.source {
                Source::Formula => Some(value),
                Source::FirstDifference => change(&after).map(|change| change / seconds),
                Source::SecondDifference => change(&after).and_then(|up| {
                    let here = change(&before).map(|down| up + down);
                    let next = change(&further).map(|further| further - up * two);
                    here.zip(next).map(|(here, next)| (here + next) / two).or(here).or(next)
                }),
                Source::OfPrinted(function) => {
                    let printed = cells.iter().zip(&self.columns);
                    let printed = printed
                        .map(|(cell, column)| Some(Fixed::round(cell.known()?, column.places)));
                    let value = printed
                        .collect::<Option<Vec<_>>>()
                        .and_then(|printed| function(self.grid, &printed));
                    value.map(|value| Bounded::near(value, 0.0))
                }
            };
            cells.push(match (cell, column.power) {
                (None, _) => Bounded::NONE,
                (Some(cell), 0) => cell,
                (Some(cell), power) => {
                    Bounded::near(cell.value.shifted(power), cell.error * 10_f64.powi(power))
                }
            });
        }
        cells
    }

    /// The table with these rows and places.
    pub(super) fn computed(self, tick: &(dyn Fn() + Sync)) -> Result<Printed<'a>> {
        let cells = self
            .cells(tick, |cell, column, arguments| self.subject.rounded(cell, column, arguments))?;
        Ok(Printed::new(self, cells))
    }
}

/// The first and the last argument that are asked for, or else the axis's own.
fn ends(axis: &Axis, options: &TableOptions) -> Result<(Argument, Argument)> {
    let end = |text: &Option<String>, default| {
        text.as_deref().map_or(Ok(default), |text| axis.parse(text))
    };
    let (first, last) = axis.default_ends();
    Ok((end(&options.from, first)?, end(&options.to, last)?))
}

/// The arguments along one axis, and their step. Each will make `rows_each` rows.
fn rows(
    axis: &Axis,
    options: &TableOptions,
    rows_each: usize,
) -> Result<(Vec<Argument>, Argument)> {
    let (from, to) = ends(axis, options)?;
    if from > to {
        let [from, to] = [from, to].map(|end| Fixed::round(end.to_wide(), 10).trimmed());
        let fix = if options.from.is_some() && options.to.is_some() {
            "put the smaller first"
        } else {
            "give both ends"
        };
        refuse!("the range of {} from {from} to {to} is reversed; {fix}", axis.key);
    }
    let typed = options.step.as_deref();
    let step = typed.map_or(Ok(axis.usual_step().to_wide()), |text| axis.amount(text))?;
    let typed = quoted(typed.unwrap_or_default());
    if step.to_f64() <= 0.0 {
        refuse!("the step {typed} does not advance; give a step greater than zero");
    }
    let count =
        ((Argument(to.0 - from.0).to_wide() / step).to_f64().floor() + 1.0) * rows_each as f64;
    if count > TABLE_ROWS as f64 {
        refuse!(ErrorKind::Limit; "{count:.0} rows are more than the limit of {TABLE_ROWS} in a table; take a larger step or a shorter range"
        );
    }
    if options.step.is_some() && !(1e-10..=1e9).contains(&step.to_f64()) {
        refuse!("the step {typed} is beyond the limits; give one from 1e-10 to 1e9");
    }
    let step = Argument::nearest(step);
    Ok((
        (0..=(to.0 - from.0) / step.0).map(|index| Argument(from.0 + index * step.0)).collect(),
        step,
    ))
}
