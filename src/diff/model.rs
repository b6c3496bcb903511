//! A print's residuals as they depend on the constants of a grid.

use std::cell::RefCell;
use std::collections::BTreeSet;

use nalgebra::{DMatrix, DVector};

use super::comparison::Comparison;
use crate::grid::{Definition, Grid};
use crate::numeric::{Real, Wide};
use crate::table::Plan;

/// The share by which a constant is changed to find its slopes.
const NUDGE: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Constant {
    Flattening,
    Axis,
    CentralScale,
}

/// The share of itself that is added to each constant, in the order of [`Constant::ALL`].
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) struct Changes([f64; 3]);

pub(super) struct Model<'a> {
    pub plan: &'a Plan<'a>,
    pub cells: &'a [&'a Comparison],
    start: &'a Grid,
    /// The rows that the cells are in, ascending.
    rows: Vec<usize>,
    /// The residuals that have been computed. Every set of constants begins with the same ones.
    known: RefCell<Vec<(Changes, Vec<Wide>)>>,
}

/// The residuals at some changes, and what a further share of each constant takes from them.
pub(super) struct Linear {
    pub residuals: DVector<f64>,
    pub slopes: DMatrix<f64>,
}

impl Constant {
    const ALL: [Self; 3] = [Self::Flattening, Self::Axis, Self::CentralScale];

    pub fn of(self, definition: &mut Definition) -> &mut Wide {
        match self {
            Self::Flattening => &mut definition.spheroid.flattening,
            Self::Axis => &mut definition.spheroid.a,
            Self::CentralScale => &mut definition.parameters.scale,
        }
    }

    /// The share by which it may differ from ours and still be a constant that someone used.
    pub fn reach(self) -> f64 {
        if self == Self::Flattening { 0.2 } else { 0.02 }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Flattening => "flattening",
            Self::Axis => "axis",
            Self::CentralScale => "scale",
        }
    }
}

impl Changes {
    pub fn and(mut self, constants: &[Constant], shares: &[f64]) -> Self {
        for (&constant, share) in constants.iter().zip(shares) {
            self.0[constant as usize] += share;
        }
        self
    }

    pub fn are_within_reach(self) -> bool {
        Constant::ALL.iter().zip(self.0).all(|(constant, share)| share.abs() <= constant.reach())
    }
}

impl<'a> Model<'a> {
    pub fn new(plan: &'a Plan<'a>, start: &'a Grid, cells: &'a [&'a Comparison]) -> Self {
        let rows = cells.iter().map(|cell| cell.row).collect::<BTreeSet<_>>().into_iter().collect();
        Self { plan, cells, start, rows, known: RefCell::default() }
    }

    pub fn grid(&self, changes: Changes) -> Grid {
        self.start.altered(|definition| {
            for (constant, share) in Constant::ALL.into_iter().zip(changes.0) {
                let value = constant.of(definition);
                *value = *value + *value * share;
            }
        })
    }

    /// Each cell's, in units of its last place. None if some cell then has no value.
    pub fn residuals(&self, changes: Changes) -> Option<Vec<Wide>> {
        if let Some((_, residuals)) = self.known.borrow().iter().find(|known| known.0 == changes) {
            return Some(residuals.clone());
        }
        let grid = self.grid(changes);
        let arguments = self.rows.iter().map(|&row| self.plan.arguments[row].clone()).collect();
        let values = self.plan.like(&grid, arguments).exact(&|| {}).ok()?;
        let residual = |cell: &&Comparison| {
            let published = cell.published?;
            let value = values[self.rows.binary_search(&cell.row).ok()?][cell.column]?;
            let residual = published.to_wide() - cell.typed.in_its_unit(value);
            Some(residual.shifted(published.places.into()))
        };
        let residuals: Vec<Wide> = self.cells.iter().map(residual).collect::<Option<_>>()?;
        self.known.borrow_mut().push((changes, residuals.clone()));
        Some(residuals)
    }

    pub fn linear(&self, changes: Changes, constants: &[Constant]) -> Option<Linear> {
        let now = self.residuals(changes)?;
        let nudged = constants.iter().map(|&it| self.residuals(changes.and(&[it], &[NUDGE])));
        let nudged = nudged.collect::<Option<Vec<_>>>()?;
        let slopes = DMatrix::from_fn(now.len(), constants.len(), |cell, constant| {
            (now[cell] - nudged[constant][cell]).to_f64() / NUDGE
        });
        let residuals = DVector::from_iterator(now.len(), now.into_iter().map(Real::to_f64));
        Some(Linear { residuals, slopes })
    }
}

impl Linear {
    /// The residuals after a step, if they went on straight.
    pub fn after(&self, step: &DVector<f64>) -> DVector<f64> {
        &self.residuals - &self.slopes * step
    }

    /// How far each may bend away from that, in units of the last place.
    pub fn doubts(&self, step: &DVector<f64>) -> DVector<f64> {
        /// A cell goes as some power p of a constant. The term that is neglected is (p − 1)/2 times the
        /// one that is kept, times the share; and no table has a power as high as 20.
        const CURVATURE: f64 = 10.0;
        self.slopes.abs() * step.abs() * (step.amax() * CURVATURE)
    }
}
