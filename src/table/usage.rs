//! A way in which a table is entered: its example, and the errors that it states.

use serde::Serialize;
use serde_json::Value;

use super::pencil::Pencil;
use super::task::{Recipe, Task};
use super::worst_case::{self, Effort, Shares};
use crate::document::digits;
use crate::error::{Result, refusal};
use crate::geodesy::SECONDS_PER_RADIAN;
use crate::grid::Grid;
use crate::numeric::Fixed;

/// The worst case that is found falls a little short of the worst there is.
const MARGIN: f64 = 1.05;
/// Metres: the line on which an error of scale or of direction is set against one of position.
const STANDARD_LINE: f64 = 1000.0;

/// Works the case at some shares, or the example if there are none, and puts down an error for each
/// gauge.
type Work<'a> = Box<dyn Fn(&mut Pencil, Option<Shares>, &mut [f64]) -> Result<()> + Sync + 'a>;

pub(super) struct Use<'a> {
    /// What its sections in the template begin with. The first use's have no prefix.
    pub section: &'static str,
    /// Template variables that its words need, whether or not it can be worked.
    pub constants: Vec<(&'static str, Value)>,
    pub gauges: Vec<Gauge>,
    pub work: Work<'a>,
    /// The tasks that it does, for a computation that takes several tables.
    pub recipes: Vec<Recipe<'a>>,
}

/// One error that a use states.
#[derive(Debug, Clone)]
pub(super) struct Gauge {
    /// Its variable in the template. Two that share one state the greater.
    pub key: &'static str,
    pub quantity: Quantity,
    pub task: Option<Task>,
}

/// What an error is an error of.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Quantity {
    /// In the grid's unit.
    Length,
    /// In thousands of it.
    Thousands,
    /// A scale or other factor, stated in parts per million.
    Factor,
    /// Seconds of a direction.
    Direction,
    /// Seconds of an angle at the end of an arm of so many metres.
    Arc(f64),
    /// A result of a formula, in this unit.
    Own(String),
}

/// An error as it is stated.
#[derive(Debug, Clone)]
pub(crate) struct Stated {
    pub(super) key: &'static str,
    pub task: Option<Task>,
    /// As its variable has it, which for a length is with the unit.
    pub(super) figure: String,
    /// Rounded up to two figures, in `unit`.
    pub size: Fixed,
    pub unit: String,
    /// How far it can move a point, or the end of a line of a kilometre.
    pub metres: f64,
    pub is_of_position: bool,
}

impl<'a> Use<'a> {
    /// A use that is none of the usual tasks. `work` gives an error for each of `gauges`.
    pub fn new<const N: usize>(
        gauges: [(&'static str, Quantity); N],
        work: impl Fn(&mut Pencil, Option<Shares>) -> Result<[f64; N]> + Sync + 'a,
    ) -> Self {
        Self {
            section: "",
            constants: Vec::new(),
            gauges: gauges.map(|(key, quantity)| Gauge { key, quantity, task: None }).into(),
            work: Box::new(move |pencil, shares, errors| {
                work(pencil, shares).map(|found| errors.copy_from_slice(&found))
            }),
            recipes: Vec::new(),
        }
    }

    pub fn in_section(self, section: &'static str) -> Self {
        Self { section, ..self }
    }

    pub fn with(mut self, name: &'static str, value: impl Serialize) -> Self {
        self.constants.push((name, serde_json::to_value(value).unwrap_or_default()));
        self
    }

    fn sizes(&self, pencil: &mut Pencil, shares: Option<Shares>, errors: &mut [f64]) -> Result<()> {
        (self.work)(pencil, shares, errors)?;
        if !errors.iter().all(|error| error.is_finite()) {
            return Err(refusal!(
                "the trial of a table gave no number at {shares:?}, which is a fault in gridbook"
            ));
        }
        errors.iter_mut().for_each(|error| *error = error.abs());
        Ok(())
    }

    /// Works the example with `pencil`, and gives the errors that hold for it and for every case.
    pub fn measured(
        &self,
        grid: &Grid,
        pencil: &mut Pencil,
        guard: i8,
        effort: Effort,
    ) -> Result<Vec<Stated>> {
        let mut example = vec![0.0; self.gauges.len()];
        self.sizes(pencil, None, &mut example)?;
        let case = |shares, sizes: &mut [f64]| {
            self.sizes(&mut Pencil::new(None, guard), Some(shares), sizes)
        };
        let worst = worst_case::search(&case, self.gauges.len(), effort)?;
        let of_key = |key: &str| {
            let sharing = (0..self.gauges.len()).filter(|&index| self.gauges[index].key == key);
            sharing.map(|index| example[index].max(worst[index] * MARGIN)).fold(0.0, f64::max)
        };
        Ok(self.gauges.iter().map(|gauge| gauge.stated(grid, of_key(gauge.key))).collect())
    }
}

impl Gauge {
    fn stated(&self, grid: &Grid, size: f64) -> Stated {
        /// Errors below this are a double's noise about a result that is exact.
        const NOISE: f64 = 1e-9;
        let unit = &grid.definition.unit;
        let metres = grid.metres_per_unit();
        // Each with the count of its printed unit in the error's, and the metres in that unit.
        let (symbol, count, metres) = match &self.quantity {
            Quantity::Length if unit.is_metre() && size < 1.0 => ("mm".to_owned(), 1e3, 1e-3),
            Quantity::Length => (unit.symbol().to_owned(), 1.0, metres),
            Quantity::Thousands => (format!("1000 {}", unit.symbol()), 1.0, metres * 1e3),
            Quantity::Factor => ("ppm".to_owned(), 1e6, STANDARD_LINE / 1e6),
            Quantity::Direction => ("″".to_owned(), 1.0, STANDARD_LINE / SECONDS_PER_RADIAN),
            Quantity::Arc(arm) => ("″".to_owned(), 1.0, arm / SECONDS_PER_RADIAN),
            Quantity::Own(unit) => (unit.clone(), 1.0, 0.0),
        };
        let noise = if matches!(self.quantity, Quantity::Own(_)) { 0.0 } else { NOISE };
        let size = Fixed::bound(Some(size * count).filter(|&size| size > noise).unwrap_or(0.0));
        let figure = digits::grouped_like(size, 0);
        let is_length = self.quantity == Quantity::Length;
        Stated {
            key: self.key,
            task: self.task,
            figure: if is_length { format!("{figure}{}{symbol}", digits::GAP) } else { figure },
            size,
            unit: symbol,
            metres: size.to_f64() * metres,
            is_of_position: matches!(self.task, Some(Task::ToGrid | Task::Back)),
        }
    }
}

impl Stated {
    /// The size with its unit.
    pub fn text(&self) -> String {
        let gap = if ["°", "′", "″", ""].contains(&self.unit.as_str()) {
            None
        } else {
            Some(digits::GAP)
        };
        digits::grouped_like(self.size, 0).chars().chain(gap).chain(self.unit.chars()).collect()
    }
}
