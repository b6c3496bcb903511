//! Least-squares adjustment on the plane, of observations reduced to it.
//!
//! The unknowns are the coordinates of stations that are not fixed and the zero of each set of
//! directions. The reductions depend on the coordinates, so they are made anew at each iteration.
//! Points on the plane are complex numbers, northing + i·easting, whose argument is the azimuth.

mod approximate;
mod control;
mod normal;
mod reduced;
pub(crate) mod reference;
pub(crate) mod traverse;

use std::collections::BTreeMap;

use nalgebra::Matrix2;
use num_complex::Complex64;

use super::Earth;
use super::corrections::Deflection;
use super::observation::{Observation, Quantity};
use super::sight::COINCIDENT;
use super::uncertain::{Sources, Uncertain};
use crate::error::{Result, quoted, refusal, refuse};
use crate::numeric::Real;
use normal::{Equation, Normal};
pub(crate) use reduced::Reduced;

const MOST_ITERATIONS: usize = 30;
/// The adjustment has converged when no coordinate moves by more.
const SETTLED: f64 = 1e-5;

/// A station as the adjustment sees it.
#[derive(Debug, Clone)]
pub(crate) struct Mark {
    pub name: String,
    /// The easting and northing, if they are known or guessed. Their errors weight a control point.
    pub coordinates: Option<[Uncertain; 2]>,
    pub is_control: bool,
    /// Whether it is a reference mark, which gives a direction and whose place is never found.
    pub is_reference: bool,
    pub height: Option<Uncertain>,
    pub deflection: Deflection,
}

pub(crate) struct Adjustment {
    pub points: Vec<Complex64>,
    /// Of each station's easting and northing, for a variance factor of 1. None for a fixed one.
    pub covariances: Vec<Option<Matrix2<f64>>>,
    pub observations: Vec<Reduced>,
    /// For each of those, adjusted less reduced, and that over its own standard deviation.
    pub residuals: Vec<(f64, Option<f64>)>,
    pub equations: usize,
    pub unknowns: usize,
    /// None without redundancy.
    pub variance_factor: Option<f64>,
    pub iterations: usize,
    normal: Normal,
    /// The index of each station's easting among the unknowns.
    first_unknown: Vec<Option<usize>>,
}

impl Mark {
    fn point(&self) -> Option<Complex64> {
        self.coordinates.as_ref().map(|[east, north]| Complex64::new(north.value, east.value))
    }

    fn is_fixed(&self) -> bool {
        self.is_control
            && self.coordinates.iter().flatten().all(|coordinate| coordinate.deviation() == 0.0)
    }
}

/// Refuses a network that its control leaves free to slide, turn or grow.
fn check_datum(marks: &[Mark], observations: &[Observation]) -> Result<()> {
    let has = |quantity| observations.iter().any(|observation| observation.get(quantity).is_some());
    match marks.iter().filter(|mark| mark.is_control).collect::<Vec<_>>()[..] {
        [] => refuse!(
            "the network is not fixed: no station, such as {}, has known coordinates; give one its coordinates",
            quoted(&marks[0].name)
        ),
        [only] if !has(Quantity::Azimuth) => refuse!(
            "the network is not fixed: it can turn about station {}; add an azimuth or a second known station",
            quoted(&only.name)
        ),
        [only] if !has(Quantity::Distance) => refuse!(
            "the network is not fixed: it can grow from station {}; add a distance or a second known station",
            quoted(&only.name)
        ),
        _ => Ok(()),
    }
}

fn check_apart(marks: &[Mark], observations: &[Observation]) -> Result<()> {
    for observation in observations {
        let from = &marks[observation.from];
        let coincides = |&to: &usize| {
            from.point().zip(marks[to].point()).is_some_and(|(a, b)| (a - b).norm() < COINCIDENT)
        };
        if let Some(to) = observation.targets().find(coincides) {
            refuse!(
                "{}: stations {} and {} coincide, so the line has no direction",
                observation.place,
                quoted(&from.name),
                quoted(&marks[to].name)
            );
        }
    }
    Ok(())
}

/// The unknowns, and their present values.
struct State {
    points: Vec<Complex64>,
    first_unknown: Vec<Option<usize>>,
    /// Each set's unknown and its zero in degrees, once that is estimated.
    sets: BTreeMap<(usize, String), (usize, Option<f64>)>,
    /// The station to which each unknown belongs.
    owners: Vec<usize>,
}

impl State {
    fn new(marks: &[Mark], observations: &[Observation], points: Vec<Complex64>) -> Self {
        let mut owners = Vec::new();
        let mut take = |station: usize, count: usize| {
            owners.extend(std::iter::repeat_n(station, count));
            owners.len() - count
        };
        let first_unknown = marks
            .iter()
            .enumerate()
            .map(|(station, mark)| (!mark.is_fixed()).then(|| take(station, 2)))
            .collect();
        let mut sets = BTreeMap::new();
        for observation in
            observations.iter().filter(|observation| observation.get(Quantity::Direction).is_some())
        {
            sets.entry((observation.from, observation.set.clone()))
                .or_insert_with(|| (take(observation.from, 1), None));
        }
        Self { points, first_unknown, sets, owners }
    }

    /// The linearized equation of a reduced observation, divided by its standard deviation.
    fn equation(&mut self, reduced: &Reduced, observation: &Observation) -> Equation {
        let mut terms = Vec::new();
        let from = observation.from;
        // A line's length or azimuth, whose derivatives go into `terms` with this sign.
        let mut line = |to: usize, sign: f64| {
            let run = self.points[to] - self.points[from];
            let (value, slope) = match reduced.measured.quantity {
                Quantity::Distance => (run.norm(), run / run.norm()),
                _ => (run.arg().degrees(), Complex64::i() * run * 1.0.degrees() / run.norm_sqr()),
            };
            for (station, sign) in [(to, sign), (from, -sign)] {
                terms.extend(
                    self.first_unknown[station]
                        .into_iter()
                        .flat_map(|first| [(first, sign * slope.im), (first + 1, sign * slope.re)]),
                );
            }
            sign * value
        };
        let mut computed = line(observation.to, 1.0);
        match (reduced.measured.quantity, observation.backsight) {
            (Quantity::Angle, Some(backsight)) => computed += line(backsight, -1.0),
            (Quantity::Direction, _) => {
                if let Some((unknown, zero)) = self.sets.get_mut(&(from, observation.set.clone())) {
                    computed -= *zero.get_or_insert(computed - reduced.value);
                    terms.push((*unknown, -1.0));
                }
            }
            _ => {}
        }
        let misclosure = if reduced.measured.quantity == Quantity::Distance {
            reduced.value - computed
        } else {
            (reduced.value - computed).wrapped()
        };
        let weight = 1.0 / reduced.measured.deviation;
        Equation {
            terms: terms.into_iter().map(|(unknown, slope)| (unknown, slope * weight)).collect(),
            misclosure: misclosure * weight,
        }
    }

    /// Applies corrections, and gives the largest move with its station.
    fn correct(&mut self, corrections: &[f64]) -> (f64, usize) {
        let mut largest = (0.0, 0);
        for (station, first) in self
            .first_unknown
            .iter()
            .enumerate()
            .filter_map(|(station, first)| Some((station, (*first)?)))
        {
            let step = Complex64::new(corrections[first + 1], corrections[first]);
            self.points[station] += step;
            if step.is_nan() || step.norm() > largest.0 {
                largest = (step.norm(), station);
            }
        }
        self.sets
            .values_mut()
            .for_each(|(unknown, zero)| *zero = zero.map(|zero| zero + corrections[*unknown]));
        largest
    }
}

/// Every one of `marks` must be named by some observation.
pub(crate) fn adjust(
    earth: &Earth,
    marks: &[Mark],
    observations: &[Observation],
) -> Result<Adjustment> {
    check_datum(marks, observations)?;
    check_apart(marks, observations)?;
    let heights = reduced::heights(marks, observations, earth.plane()?.metres_per_unit())?;
    let mut state = State::new(
        marks,
        observations,
        approximate::points(earth.plane()?, marks, &heights, observations)?,
    );
    let control = control::Weights::of(marks)?;
    let loose = |station: usize| {
        refusal!(
            "the observations do not fix station {}; add one that does, or check for a weak figure",
            quoted(&marks[station].name)
        )
    };
    let astray = |station: usize| {
        refusal!(
            "the adjustment does not converge, and station {} moves most; check its observations and approximate coordinates",
            quoted(&marks[station].name)
        )
    };
    let mut largest = (f64::INFINITY, 0);
    for iterations in 0..=MOST_ITERATIONS {
        // What fails only after a step is the fault of a step that went wild.
        let reduced =
            reduced::all(earth, marks, &heights, &state.points, observations).map_err(|error| {
                if iterations == 0 || largest.0 < 1e3 { error } else { astray(largest.1) }
            })?;
        let mut equations: Vec<Equation> = reduced
            .iter()
            .map(|reduced| state.equation(reduced, &observations[reduced.observation]))
            .collect();
        equations.extend(control.equations(&state.points, &state.first_unknown));
        let normal = Normal::of(&equations, state.owners.len()).map_err(|unknown| {
            if iterations == 0 { loose(state.owners[unknown]) } else { astray(largest.1) }
        })?;
        if largest.0 >= SETTLED || largest.0.is_nan() {
            largest = state.correct(&normal.solve(&equations));
            continue;
        }
        let inverse = normal.inverse();
        let covariance = |first: usize| Matrix2::from_fn(|a, b| inverse.get(first + a, first + b));
        let covariances: Vec<_> =
            state.first_unknown.iter().map(|first| first.map(covariance)).collect();
        if let Some(station) = covariances.iter().position(|covariance| {
            covariance.is_some_and(|covariance| !(0.0..1e9).contains(&covariance.trace()))
        }) {
            return Err(loose(station));
        }
        let residual = |(equation, reduced): (&Equation, &Reduced)| {
            let redundancy = 1.0 - inverse.variance_of(equation);
            (
                -equation.misclosure * reduced.measured.deviation,
                (redundancy > 1e-4).then(|| -equation.misclosure / redundancy.sqrt()),
            )
        };
        let (squares, freedom) = (
            equations.iter().map(|equation| equation.misclosure.squared()).sum::<f64>(),
            equations.len().saturating_sub(state.owners.len()),
        );
        return Ok(Adjustment {
            residuals: equations.iter().zip(&reduced).map(residual).collect(),
            variance_factor: (freedom > 0).then(|| squares / freedom as f64),
            equations: equations.len(),
            unknowns: state.owners.len(),
            points: state.points,
            first_unknown: state.first_unknown,
            observations: reduced,
            covariances,
            iterations,
            normal,
        });
    }
    Err(astray(largest.1))
}

impl Adjustment {
    /// The easting and northing of each of `stations`, with errors that keep all their covariances.
    pub fn coordinates(&self, stations: &[usize], sources: &mut Sources) -> Vec<[Uncertain; 2]> {
        let first_source = sources.take(self.unknowns);
        let of = |&station: &usize| {
            let errors = |axis: usize| {
                self.first_unknown[station]
                    .map_or(Vec::new(), |first| self.normal.errors_of(first + axis))
            };
            let values = [self.points[station].im, self.points[station].re];
            [0, 1].map(|axis| Uncertain {
                value: values[axis],
                errors: errors(axis)
                    .into_iter()
                    .map(|(source, error)| (first_source + source, error))
                    .collect(),
            })
        };
        stations.iter().map(of).collect()
    }
}
