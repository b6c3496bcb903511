//! Finds whether a table was computed with another flattening, axis or central scale, and fits it.

use nalgebra::{DMatrix, DVector};

use super::Comparison;
use crate::grid::{Definition, Grid};
use crate::numeric::{Fixed, Real, Wide};
use crate::table::Plan;

/// The most cells from which constants are fitted; a longer table is sampled evenly.
const SAMPLE: usize = 400;
/// Units of the last place within which a cell agrees with the fitted constants.
const AGREEMENT: f64 = 2.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Constant {
    Flattening,
    Axis,
    CentralScale,
}

/// One fitted constant: 1/f, a or k₀.
pub(super) struct Estimate {
    pub constant: Constant,
    pub ours: Wide,
    pub value: Wide,
    pub deviation: f64,
}

pub(super) struct Fitted {
    pub estimates: Vec<Estimate>,
    /// Another constant that would explain the table as well, since it only scales lengths too.
    pub rival: Option<Estimate>,
    /// The table's exact values with the fitted constants.
    values: Vec<Vec<Option<Wide>>>,
}

impl Constant {
    fn of(self, definition: &mut Definition) -> &mut Wide {
        match self {
            Self::Flattening => &mut definition.spheroid.flattening,
            Self::Axis => &mut definition.spheroid.a,
            Self::CentralScale => &mut definition.parameters.scale,
        }
    }

    /// The share by which it may differ from ours and still be a constant that someone used.
    fn reach(self) -> f64 {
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

impl Estimate {
    /// The number with the fewest places that the fit allows.
    pub fn roundest(&self) -> Fixed {
        let rounded = (0..=14).map(|places| Fixed::round(self.value, places));
        rounded
            .into_iter()
            .find(|round| (round.to_wide() - self.value).to_f64().abs() <= 3.5 * self.deviation)
            .unwrap_or(Fixed::round(self.value, 14))
    }
}

impl Fitted {
    /// What the fitted constants add to a cell, in units of its last place.
    pub fn shift(&self, cell: &Comparison, exact: &[Vec<Option<Wide>>]) -> f64 {
        let change = self.values[cell.row][cell.column]
            .zip(exact[cell.row][cell.column])
            .map(|(fitted, exact)| fitted - exact);
        change
            .zip(cell.published)
            .map_or(0.0, |(change, published)| change.shifted(published.places.into()).to_f64())
    }
}

fn altered(grid: &Grid, constants: &[Constant], shares: &DVector<f64>) -> Grid {
    grid.altered(|definition| {
        for (constant, &share) in constants.iter().zip(shares) {
            let value = constant.of(definition);
            *value = *value + *value * share;
        }
    })
}

/// Least squares of the rows with these weights, and the inverse of the normal matrix.
fn weighted(
    slopes: &DMatrix<f64>,
    residuals: &DVector<f64>,
    weights: &DVector<f64>,
) -> Option<(DVector<f64>, DMatrix<f64>)> {
    let left = DMatrix::from_fn(slopes.ncols(), slopes.nrows(), |constant, cell| {
        slopes[(cell, constant)] * weights[cell]
    });
    let inverse = (&left * slopes).cholesky()?.inverse();
    Some((&inverse * (left * residuals), inverse))
}

/// Fits `constants` to `cells` by Gauss and Newton's method. Each step first minimizes absolute
/// residuals, which sets misprints aside, and then squares over the rest.
fn attempt(
    plan: &Plan,
    cells: &[&Comparison],
    constants: &[Constant],
) -> Option<(Vec<Estimate>, DVector<f64>)> {
    let residuals = |shares: &DVector<f64>| {
        let grid = altered(plan.grid, constants, shares);
        let values = plan
            .like(&grid, cells.iter().map(|cell| plan.arguments[cell.row].clone()).collect())
            .exact(&|| {})
            .ok()?;
        let residual = |(cell, row): (&&Comparison, Vec<Option<Wide>>)| {
            Some(
                (cell.published?.to_wide() - row[cell.column]?)
                    .shifted(cell.published?.places.into()),
            )
        };
        cells.iter().zip(values).map(residual).collect::<Option<Vec<Wide>>>()
    };
    let (mut shares, mut spread) = (DVector::zeros(constants.len()), None);
    for _ in 0..5 {
        const NUDGE: f64 = 1e-9;
        let now = residuals(&shares)?;
        let nudged = (0..constants.len()).map(|index| {
            residuals(&DVector::from_fn(constants.len(), |row, _| {
                shares[row] + if row == index { NUDGE } else { 0.0 }
            }))
        });
        let nudged = nudged.collect::<Option<Vec<_>>>()?;
        let slopes = DMatrix::from_fn(cells.len(), constants.len(), |cell, constant| {
            (now[cell] - nudged[constant][cell]).to_f64() / NUDGE
        });
        let now = DVector::from_iterator(cells.len(), now.into_iter().map(Real::to_f64));
        let mut step = DVector::zeros(constants.len());
        for _ in 0..150 {
            step = weighted(
                &slopes,
                &now,
                &(&now - &slopes * &step).map(|left| 1.0 / left.abs().max(0.3)),
            )?
            .0;
        }
        let kept = (&now - &slopes * &step).map(|left| f64::from(left.abs() <= AGREEMENT));
        (step, spread) = weighted(&slopes, &now, &kept)
            .map_or((step, None), |(step, inverse)| (step, Some(inverse)));
        shares += &step;
        if constants
            .iter()
            .zip(&shares)
            .any(|(constant, share)| share.is_nan() || share.abs() > constant.reach())
        {
            return None;
        }
        if (&slopes * step).amax() < 0.01 {
            break;
        }
    }
    // The fit is believed if it moves cells by more than rounding does, and nearly all to rest.
    let pairs: Vec<(f64, f64)> = cells
        .iter()
        .zip(residuals(&shares)?)
        .map(|(cell, after)| (cell.residual, after.to_f64()))
        .collect();
    let moved: Vec<_> =
        pairs.iter().filter(|(before, after)| (before - after).abs() > 0.5).collect();
    let agreeing: Vec<_> = moved.iter().filter(|(_, after)| after.abs() <= AGREEMENT).collect();
    let rms = |pick: fn(&(f64, f64)) -> f64| {
        (agreeing.iter().map(|pair| pick(pair).powi(2)).sum::<f64>() / agreeing.len() as f64).sqrt()
    };
    let (before, after) = (rms(|pair| pair.0), rms(|pair| pair.1));
    let still_out = pairs.iter().filter(|(_, after)| after.abs() > AGREEMENT).count();
    if agreeing.len() < constants.len() + 2
        || 4 * agreeing.len() < 3 * moved.len()
        || still_out > agreeing.len()
        || after > 0.8
        || before < 3.0 * after
    {
        return None;
    }
    let (spread, mut ours) = (spread?, plan.grid.definition.clone());
    let estimate = |(index, &constant): (usize, &Constant)| {
        let (ours, one) = (*constant.of(&mut ours), Wide::from(1.0));
        let (ours, value) = if constant == Constant::Flattening {
            (one / ours, one / ours / (one + shares[index]))
        } else {
            (ours, ours * (one + shares[index]))
        };
        Estimate {
            constant,
            ours,
            value,
            deviation: value.to_f64() * after.max(0.29) * spread[(index, index)].sqrt(),
        }
    };
    Some((constants.iter().enumerate().map(estimate).collect(), shares))
}

/// The simplest change of constants that explains the cells' residuals, if one does.
pub(super) fn fit(plan: &Plan, cells: &[&Comparison]) -> Option<Fitted> {
    use Constant::{Axis, CentralScale, Flattening};
    if cells.iter().filter(|cell| cell.residual.abs() > 1.0).count() < 3 {
        return None;
    }
    let sample: Vec<&Comparison> =
        cells.iter().copied().step_by(cells.len().div_ceil(SAMPLE)).collect();
    let tried = |constants: &'static [Constant]| {
        attempt(plan, &sample, constants).map(|(estimates, shares)| (constants, estimates, shares))
    };
    let mut singles: Vec<_> =
        [&[Flattening][..], &[CentralScale], &[Axis]].into_iter().filter_map(tried).collect();
    // Of two that fit, the one that comes out as the rounder number is likelier to have been used.
    singles.sort_by_key(|(_, estimates, _)| {
        let (estimate, round) = (&estimates[0], estimates[0].roundest());
        ((estimate.deviation * 10_f64.powi(round.places.into())).log10() * 2.0).round() as i64
    });
    let mut singles = singles.into_iter();
    let (constants, estimates, shares) = singles.next().or_else(|| tried(&[Axis, Flattening]))?;
    let values = plan
        .like(&altered(plan.grid, constants, &shares), plan.arguments.clone())
        .exact(&|| {})
        .ok()?;
    Some(Fitted { estimates, rival: singles.next().and_then(|mut rival| rival.1.pop()), values })
}
