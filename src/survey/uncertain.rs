//! Values with errors, and the covariance law.
//!
//! Each value keeps its error as a sum of independent unit errors. The covariance of any two
//! values is then a dot product, however many steps lie between them, so nothing is lost between
//! stations or from one problem to the next.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, Matrix2};

use crate::error::{Result, refusal, refuse};
use crate::numeric::Real;

#[derive(Debug, Clone, Default)]
pub(crate) struct Uncertain {
    pub value: f64,
    /// What each independent source of error contributes.
    pub errors: BTreeMap<usize, f64>,
}

/// Hands out independent sources of error.
#[derive(Debug, Default)]
pub(crate) struct Sources(usize);

/// A standard error ellipse.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Ellipse {
    pub major: f64,
    pub minor: f64,
    /// Of the major axis, from 0° to 180°.
    pub azimuth: f64,
}

impl From<f64> for Uncertain {
    fn from(value: f64) -> Self {
        Self { value, errors: BTreeMap::new() }
    }
}

impl Uncertain {
    pub fn covariance(&self, other: &Self) -> f64 {
        self.errors.iter().filter_map(|(source, mine)| Some(mine * other.errors.get(source)?)).sum()
    }

    pub fn deviation(&self) -> f64 {
        self.covariance(self).sqrt()
    }

    /// The same quantity in a unit that is `factor` times smaller.
    pub fn times(&self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            errors: self.errors.iter().map(|(&source, error)| (source, error * factor)).collect(),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        let mut difference = Self { value: self.value - other.value, errors: self.errors.clone() };
        other
            .errors
            .iter()
            .for_each(|(&source, error)| *difference.errors.entry(source).or_default() -= error);
        difference
    }
}

impl Sources {
    /// The first of `count` new sources.
    pub fn take(&mut self, count: usize) -> usize {
        self.0 += count;
        self.0 - count
    }

    pub fn independent(&mut self, value: f64, deviation: f64) -> Uncertain {
        Uncertain {
            value,
            errors: (deviation != 0.0).then(|| (self.take(1), deviation)).into_iter().collect(),
        }
    }

    /// Errors for values with this covariance matrix, from its Cholesky factor. A value whose row
    /// is all zeros is errorless.
    pub fn correlated(&mut self, covariance: &DMatrix<f64>) -> Result<Vec<BTreeMap<usize, f64>>> {
        let size = covariance.nrows();
        let scale = |a: usize, b: usize| (covariance[(a, a)] * covariance[(b, b)]).abs().sqrt();
        if let Some((a, b)) = (0..size)
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .find(|&(a, b)| (covariance[(a, b)] - covariance[(b, a)]).abs() > 1e-9 * scale(a, b))
        {
            refuse!(
                "the covariance matrix is not symmetric: row {}, column {} differs from its mirror",
                a + 1,
                b + 1
            );
        }
        let live: Vec<usize> = (0..size)
            .filter(|&row| covariance.row(row).iter().any(|&element| element != 0.0))
            .collect();
        let factor = covariance.select_rows(&live).select_columns(&live).cholesky().ok_or_else(|| {
            refusal!("the covariance matrix is not positive definite; variances must be positive, and no covariance as large as they allow")
        })?.unpack();
        let (first, mut errors) = (self.take(live.len()), vec![BTreeMap::new(); size]);
        for (place, &row) in live.iter().enumerate() {
            errors[row] = (first..)
                .zip(factor.row(place).iter().copied())
                .filter(|&(_, error)| error != 0.0)
                .collect();
        }
        Ok(errors)
    }
}

/// The step by which a derivative is taken, for degrees of position, for other angles and for
/// lengths. Each is about a centimetre on the ground, which leaves six good figures.
pub(crate) const POSITION_STEP: f64 = 1e-7;
pub(crate) const ANGLE_STEP: f64 = 1e-4;
pub(crate) const LENGTH_STEP: f64 = 1e-2;

/// `function` of `inputs`, with errors by the covariance law. Each input comes with its step.
pub(crate) fn propagate(
    inputs: &[(&Uncertain, f64)],
    function: impl Fn(&[f64]) -> Result<Vec<f64>>,
) -> Result<Vec<Uncertain>> {
    let values: Vec<f64> = inputs.iter().map(|(input, _)| input.value).collect();
    let mut results: Vec<Uncertain> = function(&values)?.into_iter().map(Uncertain::from).collect();
    for (index, (input, step)) in
        inputs.iter().enumerate().filter(|(_, (input, _))| !input.errors.is_empty())
    {
        let nudged = |by: f64| {
            function(
                &values
                    .iter()
                    .enumerate()
                    .map(|(other, value)| if other == index { value + by } else { *value })
                    .collect::<Vec<_>>(),
            )
        };
        for ((result, above), below) in results.iter_mut().zip(nudged(*step)?).zip(nudged(-step)?) {
            // An azimuth may pass through north; nothing else changes by as much as 180.
            let slope = (above - below).wrapped() / (2.0 * step);
            input.errors.iter().for_each(|(&source, error)| {
                *result.errors.entry(source).or_default() += slope * error
            });
        }
    }
    Ok(results)
}

impl Ellipse {
    /// From the covariance matrix of east and north.
    pub fn of(covariance: Matrix2<f64>) -> Self {
        let (mean, excess) = (covariance.trace() / 2.0, (covariance.m22 - covariance.m11) / 2.0);
        let swing = excess.hypot(covariance.m12);
        // A circle has no direction but that of the rounding in it.
        let azimuth = if swing < 1e-6 * mean {
            0.0
        } else {
            (covariance.m12.atan2(excess).degrees() / 2.0).rem_euclid(180.0)
        };
        Self { major: (mean + swing).sqrt(), minor: (mean - swing).max(0.0).sqrt(), azimuth }
    }

    pub fn between(east: &Uncertain, north: &Uncertain) -> Self {
        let across = east.covariance(north);
        Self::of(Matrix2::new(east.covariance(east), across, across, north.covariance(north)))
    }
}
