//! Sparse normal equations: their Cholesky factor, their solution and the part of their inverse
//! that error ellipses need.

use std::collections::BTreeSet;

use nalgebra::DVector;
use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::{CooMatrix, CscMatrix};

/// With the diagonal scaled to 1, a squared pivot below this is rounding and no information.
const SINGULAR: f64 = 1e-12;

/// Σ slope × correction = misclosure, with unit weight.
pub(super) struct Equation {
    pub terms: Vec<(usize, f64)>,
    pub misclosure: f64,
}

pub(super) struct Normal {
    factor: CscCholesky<f64>,
    /// Each unknown's place in the order of elimination, and the scale that makes its diagonal 1.
    places: Vec<usize>,
    scales: Vec<f64>,
}

/// The inverse's elements wherever the factor has one.
pub(super) struct Inverse<'a> {
    normal: &'a Normal,
    values: Vec<f64>,
}

/// Each unknown's place when the one with the fewest neighbours is always eliminated next, which
/// keeps the factor sparse.
fn minimum_degree(equations: &[Equation], count: usize) -> Vec<usize> {
    let mut neighbours = vec![BTreeSet::new(); count];
    for equation in equations {
        for &(unknown, _) in &equation.terms {
            neighbours[unknown]
                .extend(equation.terms.iter().map(|term| term.0).filter(|&other| other != unknown));
        }
    }
    let mut queue: BTreeSet<(usize, usize)> =
        neighbours.iter().map(BTreeSet::len).zip(0..).collect();
    let mut places = vec![0; count];
    while let Some((degree, unknown)) = queue.pop_first() {
        places[unknown] = count - queue.len() - 1;
        // Once all that is left is joined together, the order no longer matters.
        let clique = if degree >= queue.len() {
            BTreeSet::new()
        } else {
            std::mem::take(&mut neighbours[unknown])
        };
        for &other in &clique {
            queue.remove(&(neighbours[other].len(), other));
            neighbours[other].extend(clique.iter().filter(|&&member| member != other));
            neighbours[other].remove(&unknown);
            queue.insert((neighbours[other].len(), other));
        }
    }
    places
}

impl Normal {
    /// Fails with an unknown that the equations leave free.
    pub fn of(equations: &[Equation], count: usize) -> Result<Self, usize> {
        let mut diagonal = vec![0.0; count];
        equations
            .iter()
            .flat_map(|equation| &equation.terms)
            .for_each(|&(unknown, slope)| diagonal[unknown] += slope * slope);
        if let Some(free) = diagonal.iter().position(|sum: &f64| !sum.is_normal()) {
            return Err(free);
        }
        let (places, scales): (_, Vec<f64>) = (
            minimum_degree(equations, count),
            diagonal.iter().map(|sum| 1.0 / sum.sqrt()).collect(),
        );
        let mut matrix = CooMatrix::new(count, count);
        for terms in equations.iter().map(|equation| &equation.terms) {
            for (&(a, slope_a), &(b, slope_b)) in
                terms.iter().flat_map(|a| terms.iter().map(move |b| (a, b)))
            {
                matrix.push(places[a], places[b], slope_a * scales[a] * slope_b * scales[b]);
            }
        }
        let weakest = |factor: &CscCholesky<f64>| {
            let pivot = |unknown: usize| {
                factor.l().values()[factor.l().col_offsets()[places[unknown]]].powi(2)
            };
            (0..count)
                .map(|unknown| (pivot(unknown), unknown))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or((1.0, 0))
        };
        match CscCholesky::factor(&CscMatrix::from(&matrix)) {
            Ok(factor) if weakest(&factor).0 > SINGULAR => Ok(Self { factor, places, scales }),
            // The crate does not say where it failed; a slightly stiffened matrix shows it.
            _ => {
                (0..count).for_each(|place| matrix.push(place, place, 1e-9));
                Err(CscCholesky::factor(&CscMatrix::from(&matrix))
                    .map_or(0, |factor| weakest(&factor).1))
            }
        }
    }

    /// The corrections to the unknowns.
    pub fn solve(&self, equations: &[Equation]) -> Vec<f64> {
        let mut right = DVector::zeros(self.places.len());
        for equation in equations {
            equation.terms.iter().for_each(|&(unknown, slope)| {
                right[self.places[unknown]] += slope * self.scales[unknown] * equation.misclosure
            });
        }
        let solution = self.factor.solve(&right);
        self.places
            .iter()
            .zip(&self.scales)
            .map(|(&place, scale)| solution[place] * scale)
            .collect()
    }

    /// A column of the factor: its pivot, and the rows and values below that.
    fn column(&self, place: usize) -> (f64, &[usize], &[f64]) {
        let (factor, offsets) = (self.factor.l(), self.factor.l().col_offsets());
        let below = offsets[place] + 1..offsets[place + 1];
        (
            factor.values()[offsets[place]],
            &factor.row_indices()[below.clone()],
            &factor.values()[below],
        )
    }

    /// An unknown's error as a sum of independent unit errors: a column of the factor's inverse.
    pub fn errors_of(&self, unknown: usize) -> Vec<(usize, f64)> {
        let mut errors = vec![0.0; self.places.len()];
        errors[self.places[unknown]] = self.scales[unknown];
        for place in self.places[unknown]..errors.len() {
            let (pivot, rows, values) = self.column(place);
            errors[place] /= pivot;
            if errors[place] != 0.0 {
                rows.iter()
                    .zip(values)
                    .for_each(|(&row, value)| errors[row] -= value * errors[place]);
            }
        }
        errors.into_iter().enumerate().filter(|&(_, error)| error != 0.0).collect()
    }

    /// By Takahashi's recurrence, from the last column to the first.
    pub fn inverse(&self) -> Inverse<'_> {
        let mut inverse = Inverse { normal: self, values: vec![0.0; self.factor.l().nnz()] };
        for place in (0..self.places.len()).rev() {
            let ((pivot, rows, values), start) =
                (self.column(place), self.factor.l().col_offsets()[place]);
            let mut diagonal = 1.0 / pivot;
            for (index, (&row, value)) in (start + 1..).zip(rows.iter().zip(values)) {
                inverse.values[index] = -rows
                    .iter()
                    .zip(values)
                    .map(|(&other, value)| value * inverse.at(row, other))
                    .sum::<f64>()
                    / pivot;
                diagonal -= value * inverse.values[index];
            }
            inverse.values[start] = diagonal / pivot;
        }
        inverse
    }
}

impl Inverse<'_> {
    fn at(&self, a: usize, b: usize) -> f64 {
        let (factor, column) = (self.normal.factor.l(), a.min(b));
        let start = factor.col_offsets()[column];
        factor.row_indices()[start..factor.col_offsets()[column + 1]]
            .binary_search(&a.max(b))
            .map_or(0.0, |index| self.values[start + index])
    }

    /// The covariance of two unknowns that share an equation.
    pub fn get(&self, a: usize, b: usize) -> f64 {
        let Normal { places, scales, .. } = self.normal;
        self.at(places[a], places[b]) * scales[a] * scales[b]
    }

    /// The variance of an equation's adjusted value.
    pub fn variance_of(&self, equation: &Equation) -> f64 {
        let terms = &equation.terms;
        terms.iter().flat_map(|a| terms.iter().map(move |b| a.1 * b.1 * self.get(a.0, b.0))).sum()
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;

    /// Expected: nalgebra's dense inverse.
    #[test]
    fn the_sparse_inverse_is_the_dense_one() {
        let count = 30;
        let equation = |row: usize| Equation {
            terms: [row % count, (row * 7 + 3) % count, (row * row + 1) % count]
                .into_iter()
                .zip([1.0 + row as f64 / 9.0, -0.7, 0.3])
                .collect(),
            misclosure: 0.0,
        };
        let equations: Vec<Equation> = (0..70).map(equation).collect();
        let mut design = DMatrix::<f64>::zeros(equations.len(), count);
        for (row, equation) in equations.iter().enumerate() {
            equation.terms.iter().for_each(|&(unknown, slope)| design[(row, unknown)] += slope);
        }
        let dense: DMatrix<f64> = (design.transpose() * design).try_inverse().unwrap();
        let normal = Normal::of(&equations, count).unwrap();
        let inverse = normal.inverse();
        for (a, b) in equations.iter().map(|equation| (equation.terms[0].0, equation.terms[1].0)) {
            assert!((inverse.get(a, b) - dense[(a, b)]).abs() < 1e-12);
            assert!(
                (normal.errors_of(a).iter().map(|error| error.1.powi(2)).sum::<f64>()
                    - dense[(a, a)])
                    .abs()
                    < 1e-12
            );
        }
    }
}
