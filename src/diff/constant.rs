//! Finds whether a table was computed with another flattening, axis or central scale, and fits it.

use std::collections::BTreeSet;

use nalgebra::{DMatrix, DVector};

use super::comparison::Comparison;
use super::model::{Changes, Constant, Linear, Model};
use crate::grid::{Grid, Spheroid};
use crate::numeric::{Fixed, Real, Wide};
use crate::table::Plan;

/// The most cells from which constants are fitted; a longer table is sampled evenly.
const SAMPLE: usize = 400;
/// The same for a part of its columns, of which there may be many to try; and the fewest cells for
/// each constant, since a smooth bias in one column is easily fitted by chance.
const PART_SAMPLE: usize = 60;
const CELLS_FOR_EACH: usize = 8;
const MOST_PARTS: usize = 8;
/// Standard errors within which a fitted constant is a known one.
const SAME: f64 = 4.0;
/// Units of the last place within which a cell agrees with the fitted constants.
const AGREEMENT: f64 = 2.0;
/// Units by which a fit must move a cell, since rounding moves it as far.
const MOVED: f64 = 0.5;
/// The share of the cells that it moves which may still disagree.
const MOST_ASTRAY: f64 = 0.25;

/// A cell's residual with our constants, and with the fitted ones.
struct Residuals {
    before: f64,
    after: f64,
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
    /// The ellipsoid that fits, if it is not the grid's and has a name.
    pub ellipsoid: Option<String>,
    pub is_sphere: bool,
    /// The columns that it explains.
    pub columns: BTreeSet<usize>,
    /// The table's exact values with the fitted constants.
    values: Vec<Vec<Option<Wide>>>,
}

/// Fitted constants, and the grid that has them.
struct Fit {
    estimates: Vec<Estimate>,
    grid: Grid,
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
            .map(|(fitted, exact)| cell.typed.in_its_unit(fitted - exact));
        change
            .zip(cell.published)
            .map_or(0.0, |(change, published)| change.shifted(published.places.into()).to_f64())
    }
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

/// Fits `constants` to `cells` by Gauss and Newton's method.
fn attempt(model: &Model, constants: &[Constant]) -> Option<Fit> {
    const MOST_ROUNDS: usize = 5;
    /// Units of the last place by which the last step may move a cell.
    const AT_REST: f64 = 0.01;
    /// Units within which a step's residuals must be foreseen, if they are not to be computed.
    const FORESEEN: f64 = 1e-3;
    let mut changes = Changes::default();
    let mut cofactors = None;
    let mut foreseen = None;
    for round in 0..MOST_ROUNDS {
        let linear = model.linear(changes, constants)?;
        let step;
        (step, cofactors) = robust_step(&linear)?;
        changes =
            Some(changes.and(constants, step.as_slice())).filter(|it| it.are_within_reach())?;
        let left = linear.after(&step);
        let doubts = linear.doubts(&step);
        if doubts.max() < FORESEEN || (&linear.slopes * &step).amax() < AT_REST {
            foreseen = Some(left.as_slice().to_vec());
            break;
        }
        let near = left.iter().filter(|left| left.abs() <= AGREEMENT).count();
        if round > 0 && 2 * near < left.len() || is_hopeless(model.cells, &left, &doubts) {
            return None;
        }
    }
    let computed = || Some(model.residuals(changes)?.into_iter().map(Real::to_f64).collect());
    let scatter = believed_scatter(model.cells, foreseen.or_else(computed)?, constants.len())?;
    Some(fit_with(model.plan, model.grid(changes), constants, scatter, &cofactors?))
}

/// Whether a step moves so many cells, and leaves them so far out, that no later step can make
/// [`believed_scatter`] believe the fit.
fn is_hopeless(cells: &[&Comparison], left: &DVector<f64>, doubts: &DVector<f64>) -> bool {
    let is_astray = |&index: &usize| {
        (cells[index].residual - left[index]).abs() > MOVED + doubts[index]
            && left[index].abs() > AGREEMENT + doubts[index]
    };
    (0..cells.len()).filter(is_astray).count() as f64 > MOST_ASTRAY * cells.len() as f64
}

/// The estimates of `constants` as `grid` has them, with their deviations.
fn fit_with(
    plan: &Plan,
    grid: Grid,
    constants: &[Constant],
    scatter: f64,
    cofactors: &DMatrix<f64>,
) -> Fit {
    /// The deviation of rounding alone, 1/√12 of the last place.
    const ROUNDING: f64 = 0.29;
    let mut ours = plan.grid.definition.clone();
    let mut fitted = grid.definition.clone();
    let estimate = |(index, &constant): (usize, &Constant)| {
        let [ours, value] = [&mut ours, &mut fitted].map(|definition| match constant {
            Constant::Flattening => Wide::from(1.0) / *constant.of(definition),
            _ => *constant.of(definition),
        });
        Estimate {
            constant,
            ours,
            value,
            deviation: value.to_f64() * scatter.max(ROUNDING) * cofactors[(index, index)].sqrt(),
        }
    };
    Fit { estimates: constants.iter().enumerate().map(estimate).collect(), grid }
}

/// One step, with the inverse of its normal matrix if enough cells agree to give one. It first
/// minimizes absolute residuals, which sets misprints aside, and then squares over the rest.
fn robust_step(linear: &Linear) -> Option<(DVector<f64>, Option<DMatrix<f64>>)> {
    const MOST_ROUNDS: usize = 150;
    /// Units of the last place by which a round may still move a cell when the rounds end.
    const AT_REST: f64 = 1e-5;
    let Linear { residuals: now, slopes } = linear;
    let mut step = DVector::zeros(slopes.ncols());
    for _ in 0..MOST_ROUNDS {
        let weights = linear.after(&step).map(|left| 1.0 / left.abs().max(0.3));
        let (next, _) = weighted(slopes, now, &weights)?;
        let moved = (slopes * (&next - &step)).amax();
        step = next;
        if moved < AT_REST {
            break;
        }
    }
    let kept = linear.after(&step).map(|left| f64::from(left.abs() <= AGREEMENT));
    Some(weighted(slopes, now, &kept).map_or((step, None), |(step, inverse)| (step, Some(inverse))))
}

/// The scatter of the cells that a fit of so many `constants` brings to rest. It is believed only
/// if it moves cells by more than rounding does, and nearly all to rest.
fn believed_scatter(cells: &[&Comparison], left: Vec<f64>, constants: usize) -> Option<f64> {
    let pairs: Vec<Residuals> = cells
        .iter()
        .zip(left)
        .map(|(cell, after)| Residuals { before: cell.residual, after })
        .collect();
    let moved: Vec<_> = pairs.iter().filter(|it| (it.before - it.after).abs() > MOVED).collect();
    let agreeing: Vec<_> = moved.iter().filter(|it| it.after.abs() <= AGREEMENT).collect();
    let rms = |pick: fn(&Residuals) -> f64| {
        (agreeing.iter().map(|pair| pick(pair).powi(2)).sum::<f64>() / agreeing.len() as f64).sqrt()
    };
    let before = rms(|it| it.before);
    let after = rms(|it| it.after);
    let still_out = pairs.iter().filter(|it| it.after.abs() > AGREEMENT).count();
    if agreeing.len() < constants + 2
        || (moved.len() - agreeing.len()) as f64 > MOST_ASTRAY * moved.len() as f64
        || still_out > agreeing.len()
        || after > 0.8
        || before < 3.0 * after
    {
        return None;
    }
    Some(after)
}

pub(super) fn is_worth_trying(plan: &Plan, cells: &[&Comparison]) -> bool {
    plan.subject.uses_grid() && cells.iter().filter(|cell| cell.residual.abs() > 1.0).count() >= 3
}

/// The fit of the fewest constants, at most `most`, and any other that is as good.
fn simplest(plan: &Plan, cells: &[&Comparison], most: usize) -> Option<(Fit, Option<Estimate>)> {
    use Constant::{Axis, CentralScale, Flattening};
    let tried = |model: &Model, constants: &[Constant]| {
        (constants.len() <= most).then(|| attempt(model, constants)).flatten()
    };
    let own = Model::new(plan, plan.grid, cells);
    let mut singles: Vec<_> =
        [Flattening, CentralScale, Axis].into_iter().filter_map(|it| tried(&own, &[it])).collect();
    // Of two that fit, the one that comes out as the rounder number is likelier to have been used.
    singles.sort_by_key(|fit| {
        let estimate = &fit.estimates[0];
        let round = fit.estimates[0].roundest();
        ((estimate.deviation * 10_f64.powi(round.places.into())).log10() * 2.0).round() as i64
    });
    let mut singles = singles.into_iter();
    if let Some(fit) = singles.next() {
        return Some((fit, singles.next().and_then(|mut rival| rival.estimates.pop())));
    }
    let sphere = plan.grid.altered(|definition| definition.spheroid.flattening = 0.0.into());
    let sphere = Model::new(plan, &sphere, cells);
    let others: [(&Model, &[Constant]); 5] = [
        (&own, &[Axis, Flattening]),
        (&sphere, &[Axis]),
        (&own, &[Flattening, CentralScale]),
        (&sphere, &[Axis, CentralScale]),
        (&own, &[Axis, Flattening, CentralScale]),
    ];
    Some((others.into_iter().find_map(|(model, constants)| tried(model, constants))?, None))
}

impl Fit {
    /// How many standard errors a constant is from `known`. One that was not fitted must be the same.
    fn apart(&self, constant: Constant, known: &Spheroid) -> f64 {
        let of = |spheroid: &Spheroid| match constant {
            Constant::Flattening => 1.0 / spheroid.flattening.to_f64(),
            _ => spheroid.a.to_f64(),
        };
        let estimate = self.estimates.iter().find(|estimate| estimate.constant == constant);
        (of(&self.grid.definition.spheroid) - of(known)).abs()
            / estimate.map_or(1e-7, |it| it.deviation)
    }

    /// The same with the name of its ellipsoid. An axis that is no ellipsoid's may be a known one's
    /// times another central scale.
    fn named(self, plan: &Plan, cells: &[&Comparison]) -> (Self, Option<String>) {
        let ours = &plan.grid.definition.spheroid;
        let mut alike: Vec<&Spheroid> = Spheroid::known()
            .filter(|known| !known.same_as(ours) && self.apart(Constant::Flattening, known) <= SAME)
            .collect();
        alike.sort_by(|a, b| {
            self.apart(Constant::Axis, a).total_cmp(&self.apart(Constant::Axis, b))
        });
        let fitting = alike.iter().filter(|known| self.apart(Constant::Axis, known) <= SAME);
        let names: Vec<&str> = fitting.map(|known| known.name.as_str()).collect();
        if !names.is_empty() || self.estimates.len() < 2 {
            return (self, Some(names.join(" / ")).filter(|names| !names.is_empty()));
        }
        let scaled = |known: &&Spheroid| {
            let start = plan.grid.altered(|definition| definition.spheroid = (*known).clone());
            let fit = attempt(&Model::new(plan, &start, cells), &[Constant::CentralScale])?;
            // Any axis fits with some scale, so only a round one is evidence.
            (fit.estimates[0].roundest().places <= 4 && fit.estimates[0].deviation < 1e-6)
                .then(|| (fit, Some(known.name.clone())))
        };
        alike.iter().find_map(scaled).unwrap_or((self, None))
    }
}

/// The simplest change of constants that explains the cells' residuals, if one does: of all the
/// columns, or else of all but one, or of one alone.
pub(super) fn fit(plan: &Plan, cells: &[&Comparison]) -> Option<Fitted> {
    let all: BTreeSet<usize> = cells.iter().map(|cell| cell.column).collect();
    let of = |columns: &BTreeSet<usize>| {
        cells.iter().copied().filter(|cell| columns.contains(&cell.column)).collect::<Vec<_>>()
    };
    let is_far = |column: &usize| {
        let cells = of(&[*column].into());
        2 * cells.iter().filter(|cell| cell.residual.abs() > AGREEMENT).count() > cells.len()
    };
    let far: Vec<usize> =
        all.iter().copied().filter(is_far).filter(|_| all.len() > 1).take(MOST_PARTS).collect();
    let but_one = far.iter().filter(|_| all.len() > 2).map(|&column| &all - &[column].into());
    let parts = but_one.chain(far.iter().map(|&column| [column].into()));
    [all.clone()].into_iter().chain(parts).find_map(|columns| {
        let cells = of(&columns);
        let is_whole = columns == all;
        let most = if is_whole { usize::MAX } else { cells.len() / CELLS_FOR_EACH };
        let step = cells.len().div_ceil(if is_whole { SAMPLE } else { PART_SAMPLE });
        let sample: Vec<&Comparison> = cells.into_iter().step_by(step).collect();
        let (fit, rival) =
            is_worth_trying(plan, &sample).then(|| simplest(plan, &sample, most))??;
        let (Fit { estimates, grid }, ellipsoid) = fit.named(plan, &sample);
        let values = plan.like(&grid, plan.arguments.clone()).exact(&|| {}).ok()?;
        let is_round = |grid: &Grid| grid.definition.spheroid.flattening.to_f64() == 0.0;
        let is_sphere = is_round(&grid) && !is_round(plan.grid);
        Some(Fitted { estimates, rival, ellipsoid, is_sphere, columns, values })
    })
}
