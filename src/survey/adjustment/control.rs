//! Control points that have errors enter the adjustment as observations of their coordinates.

use std::collections::BTreeMap;

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::Mark;
use super::normal::Equation;
use crate::error::{Result, quoted, refusal};
use crate::survey::uncertain::Uncertain;

/// Stations whose errors are tied together, their given coordinates, and the matrix that makes
/// those independent and of unit weight.
struct Group {
    stations: Vec<usize>,
    given: Vec<f64>,
    whitening: DMatrix<f64>,
}

pub(super) struct Weights(Vec<Group>);

impl Weights {
    pub fn of(marks: &[Mark]) -> Result<Self> {
        // Stations that share a source of error are joined, each pointing to an earlier one.
        let (mut parents, mut first_with): (Vec<usize>, BTreeMap<usize, usize>) =
            ((0..marks.len()).collect(), BTreeMap::new());
        let root = |parents: &[usize], station: usize| {
            std::iter::successors(Some(station), |&at| (parents[at] != at).then(|| parents[at]))
                .last()
                .unwrap_or(station)
        };
        let weighted = || {
            (0..marks.len())
                .filter(|&station| marks[station].is_control && !marks[station].is_fixed())
        };
        for station in weighted() {
            for &source in marks[station]
                .coordinates
                .iter()
                .flatten()
                .flat_map(|coordinate| coordinate.errors.keys())
            {
                let (mine, theirs) = (
                    root(&parents, station),
                    root(&parents, *first_with.entry(source).or_insert(station)),
                );
                parents[mine.max(theirs)] = mine.min(theirs);
            }
        }
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        weighted()
            .for_each(|station| groups.entry(root(&parents, station)).or_default().push(station));
        let group = |stations: Vec<usize>| {
            let given: Vec<&Uncertain> = stations
                .iter()
                .flat_map(|&station| marks[station].coordinates.iter().flatten())
                .collect();
            let size = given.len();
            let factor =
                DMatrix::from_fn(size, size, |a, b| given[a].covariance(given[b])).cholesky();
            let whitening = factor.and_then(|factor| factor.l().solve_lower_triangular(&DMatrix::identity(size, size))).ok_or_else(|| {
                refusal!("the covariance of station {} is not positive definite and cannot weight it; give `fixed = true`", quoted(&marks[stations[0]].name))
            })?;
            Ok(Group {
                given: given.iter().map(|coordinate| coordinate.value).collect(),
                stations,
                whitening,
            })
        };
        groups.into_values().map(group).collect::<Result<_>>().map(Self)
    }

    pub fn equations(
        &self,
        points: &[Complex64],
        first_unknown: &[Option<usize>],
    ) -> Vec<Equation> {
        let of = |group: &Group| {
            let present =
                group.stations.iter().flat_map(|&station| [points[station].im, points[station].re]);
            let misclosures: Vec<f64> =
                group.given.iter().zip(present).map(|(given, present)| given - present).collect();
            let unknowns: Vec<usize> = group
                .stations
                .iter()
                .filter_map(|&station| first_unknown[station])
                .flat_map(|first| [first, first + 1])
                .collect();
            let equation = |row: usize| {
                let weights = group.whitening.row(row);
                // Each station's two unknowns are kept together, so that their covariance is found.
                let terms = unknowns
                    .iter()
                    .copied()
                    .zip(weights.iter().copied())
                    .take(row + 2 - row % 2)
                    .collect();
                Equation {
                    terms,
                    misclosure: weights
                        .iter()
                        .zip(&misclosures)
                        .map(|(weight, misclosure)| weight * misclosure)
                        .sum(),
                }
            };
            (0..unknowns.len()).map(equation).collect::<Vec<_>>()
        };
        self.0.iter().flat_map(of).collect()
    }
}
