//! First coordinates for new stations, from which the adjustment can start.
//!
//! Azimuths are carried through the angles as far as they go, and stations are then placed by
//! polar, intersection, arcs or resection. A part that no known line orients is built in a frame
//! of its own and then turned onto the known stations.

use std::collections::BTreeMap;

use nalgebra::{Matrix4, Vector4};
use num_complex::Complex64;

use super::Mark;
use crate::error::{Result, quoted, refusal};
use crate::grid::Grid;
use crate::numeric::Real;
use crate::survey::observation::{Level, Observation, Quantity};

/// Lines of position that cross at a smaller sine than this fix nothing.
const FLATTEST: f64 = 1e-3;

/// Readings from one station that share a zero: each target with a unit vector.
struct Bundle {
    station: usize,
    readings: Vec<(usize, Complex64)>,
}

/// The observations, roughly on the grid.
struct Ties {
    bundles: Vec<Bundle>,
    /// By station: the bundles that are read there, and the distances to others.
    read_at: Vec<Vec<usize>>,
    distances: Vec<BTreeMap<usize, f64>>,
}

/// What is known so far, in one frame.
struct Frame<'a> {
    ties: &'a Ties,
    points: Vec<Option<Complex64>>,
    /// By station: the unit vector to each other one whose azimuth is known.
    azimuths: Vec<BTreeMap<usize, Complex64>>,
    oriented: Vec<bool>,
    /// False in a frame whose scale is arbitrary.
    uses_distances: bool,
}

fn unit(degrees: f64) -> Complex64 {
    Complex64::cis(degrees.radians())
}

fn cross(a: Complex64, b: Complex64) -> f64 {
    (a.conj() * b).im
}

impl Ties {
    fn of(count: usize, heights: &[Option<f64>], observations: &[Observation], scale: f64) -> Self {
        let mut ties = Self {
            bundles: Vec::new(),
            read_at: vec![Vec::new(); count],
            distances: vec![BTreeMap::new(); count],
        };
        let mut sets: BTreeMap<(usize, &str), Vec<_>> = BTreeMap::new();
        for observation in observations {
            let (from, to) = (observation.from, observation.to);
            if let Some(direction) = observation.get(Quantity::Direction) {
                sets.entry((from, &observation.set)).or_default().push((to, unit(direction.value)));
            }
            if let Some((angle, backsight)) =
                observation.get(Quantity::Angle).zip(observation.backsight)
            {
                ties.bundles.push(Bundle {
                    station: from,
                    readings: vec![(backsight, unit(0.0)), (to, unit(angle.value))],
                });
            }
            if let Some(distance) = observation.get(Quantity::Distance) {
                let rise = heights[from]
                    .zip(heights[to])
                    .filter(|_| distance.level == Level::Terrain)
                    .map_or(0.0, |(from, to)| to - from);
                let length = (distance.value.squared() - rise * rise).max(1e-2).sqrt()
                    * if distance.level == Level::Grid { 1.0 } else { scale };
                ties.distances[from].insert(to, length);
                ties.distances[to].insert(from, length);
            }
        }
        ties.bundles
            .extend(sets.into_iter().map(|((station, _), readings)| Bundle { station, readings }));
        ties.bundles
            .iter()
            .enumerate()
            .for_each(|(index, bundle)| ties.read_at[bundle.station].push(index));
        ties
    }
}

impl<'a> Frame<'a> {
    fn new(ties: &'a Ties, points: Vec<Option<Complex64>>) -> Self {
        Self {
            ties,
            azimuths: vec![BTreeMap::new(); points.len()],
            oriented: vec![false; ties.bundles.len()],
            points,
            uses_distances: true,
        }
    }

    /// Takes one line's azimuth as known, and carries it through every angle that it reaches.
    fn orient(&mut self, from: usize, to: usize, azimuth: Complex64) {
        let mut pending =
            std::collections::VecDeque::from([(from, to, azimuth), (to, from, -azimuth)]);
        while let Some((from, to, azimuth)) = pending.pop_front() {
            let azimuth = *self.azimuths[from].entry(to).or_insert(azimuth);
            for &index in &self.ties.read_at[from] {
                let readings = &self.ties.bundles[index].readings;
                if !self.oriented[index]
                    && let Some(&(_, reading)) = readings.iter().find(|reading| reading.0 == to)
                {
                    self.oriented[index] = true;
                    let turned =
                        readings.iter().map(|&(target, other)| (target, azimuth * other / reading));
                    pending.extend(turned.flat_map(|(target, azimuth)| {
                        [(from, target, azimuth), (target, from, -azimuth)]
                    }));
                }
            }
        }
    }

    /// Places all stations that can be.
    fn grow(&mut self) {
        loop {
            for (index, bundle) in self.ties.bundles.iter().enumerate() {
                let Some(here) = self.points[bundle.station].filter(|_| !self.oriented[index])
                else {
                    continue;
                };
                let known = bundle
                    .readings
                    .iter()
                    .filter_map(|&(target, _)| Some((target, self.points[target]? - here)));
                if let Some((target, run)) = known
                    .max_by(|a, b| a.1.norm().total_cmp(&b.1.norm()))
                    .filter(|line| line.1.norm() > 0.0)
                {
                    self.orient(bundle.station, target, run / run.norm());
                }
            }
            let mut grew = false;
            for station in 0..self.points.len() {
                if self.points[station].is_none() {
                    self.points[station] = self.place(station).filter(|point| point.is_finite());
                    grew |= self.points[station].is_some();
                }
            }
            if !grew {
                return;
            }
        }
    }

    fn place(&self, station: usize) -> Option<Complex64> {
        // Each ray runs from a known point towards the station, and each circle is about one.
        let rays: Vec<_> = self.azimuths[station]
            .iter()
            .filter_map(|(&other, &azimuth)| Some((other, self.points[other]?, -azimuth)))
            .take(12)
            .collect();
        let distances = self.ties.distances[station].iter().filter(|_| self.uses_distances);
        let circles: Vec<_> = distances
            .filter_map(|(&other, &radius)| Some((other, self.points[other]?, radius)))
            .take(12)
            .collect();
        if let Some(polar) = rays.iter().find_map(|ray| {
            circles.iter().find(|circle| circle.0 == ray.0).map(|circle| ray.1 + ray.2 * circle.2)
        }) {
            return Some(polar);
        }
        let crossings = rays.iter().flat_map(|a| rays.iter().map(move |b| (cross(a.2, b.2), a, b)));
        if let Some((sine, a, b)) =
            crossings.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|crossing| crossing.0 > FLATTEST)
        {
            return Some(a.1 + a.2 * cross(b.1 - a.1, b.2) / sine);
        }
        // How far a trial point is from all its lines of position.
        let miss = |point: Complex64| {
            let off_rays =
                rays.iter().map(|ray| (ray.1 + ray.2 * (point - ray.1).norm() - point).norm());
            let off_angles = self.sighted(station).flat_map(|seen| {
                let zero = (seen[0].0 - point) / seen[0].1;
                seen.into_iter().map(move |(target, reading)| {
                    ((target - point) / reading / zero).arg().abs() * (target - point).norm()
                })
            });
            circles
                .iter()
                .map(|circle| ((point - circle.1).norm() - circle.2).abs())
                .chain(off_rays)
                .chain(off_angles)
                .sum::<f64>()
        };
        let arcs = circles.iter().enumerate().flat_map(|(index, a)| {
            circles[..index].iter().map(move |b| {
                let base = b.1 - a.1;
                let along = (a.2 * a.2 - b.2 * b.2 + base.norm_sqr()) / (2.0 * base.norm());
                let across = (a.2 * a.2 - along * along).max(0.0).sqrt();
                [across, -across]
                    .map(|across| a.1 + base / base.norm() * Complex64::new(along, across))
            })
        });
        // Two arcs cross twice, and something else must tell the two places apart.
        let told_apart = arcs.filter_map(|[a, b]| {
            let (better, worse) = if miss(a) < miss(b) { (a, b) } else { (b, a) };
            (miss(worse) > 5.0 * miss(better) + 0.01 * (a - b).norm()).then_some(better)
        });
        told_apart
            .min_by(|a, b| miss(*a).total_cmp(&miss(*b)))
            .or_else(|| self.sighted(station).find_map(|seen| resection(&seen)))
    }

    /// For each bundle at `station` with two known targets or more: those, with their readings.
    fn sighted(&self, station: usize) -> impl Iterator<Item = Vec<(Complex64, Complex64)>> {
        // Angles that share a target make one bundle.
        let mut merged: Vec<BTreeMap<usize, Complex64>> = Vec::new();
        for readings in
            self.ties.read_at[station].iter().map(|&index| &self.ties.bundles[index].readings)
        {
            let shared = merged.iter_mut().find_map(|bundle| {
                Some((
                    readings
                        .iter()
                        .find_map(|(target, reading)| Some(bundle.get(target)? / reading))?,
                    bundle,
                ))
            });
            match shared {
                Some((turn, bundle)) => bundle
                    .extend(readings.iter().map(|&(target, reading)| (target, reading * turn))),
                None => merged.push(readings.iter().copied().collect()),
            }
        }
        let known = |bundle: BTreeMap<usize, Complex64>| {
            bundle
                .into_iter()
                .filter_map(|(target, reading)| Some((self.points[target]?, reading)))
                .collect::<Vec<_>>()
        };
        merged.into_iter().map(known).filter(|seen| seen.len() > 1)
    }

    /// Builds the part about one line in a frame of its own, and sets it down on the known points.
    fn float(&mut self, from: usize, to: usize) -> Vec<usize> {
        let length = self.ties.distances[from].get(&to);
        let mut own = Frame {
            uses_distances: length.is_some(),
            ..Frame::new(self.ties, vec![None; self.points.len()])
        };
        (own.points[from], own.points[to]) =
            (Some(0.0.into()), Some(length.copied().unwrap_or(1e3).into()));
        own.orient(from, to, 1.0.into());
        own.grow();
        let pairs: Vec<_> = own
            .points
            .iter()
            .zip(&self.points)
            .filter_map(|(own, known)| own.zip(*known))
            .collect();
        let centres = pairs.iter().fold((Complex64::ZERO, Complex64::ZERO), |sum, pair| {
            (sum.0 + pair.0 / pairs.len() as f64, sum.1 + pair.1 / pairs.len() as f64)
        });
        let spread: f64 = pairs.iter().map(|pair| (pair.0 - centres.0).norm_sqr()).sum();
        if spread > 0.0 {
            let turn = pairs
                .iter()
                .map(|pair| (pair.1 - centres.1) * (pair.0 - centres.0).conj())
                .sum::<Complex64>()
                / spread;
            self.points.iter_mut().zip(&own.points).for_each(|(known, own)| {
                *known = known.or(own.map(|own| centres.1 + (own - centres.0) * turn))
            });
            self.grow();
        }
        (0..own.points.len()).filter(|&station| own.points[station].is_some()).collect()
    }
}

/// The point from which known targets are seen at these readings.
///
/// With u the turn of the circle's zero and p the point, each (target − p)·u/reading is real. That
/// is linear in u and pu, which are found as the null vector of the equations.
fn resection(seen: &[(Complex64, Complex64)]) -> Option<Complex64> {
    let (origin, size) = (seen[0].0, (seen[1].0 - seen[0].0).norm());
    let row = |&(target, reading): &(Complex64, Complex64)| {
        let (a, b) = ((target - origin) / size / reading, -reading.inv());
        Vector4::new(a.im, a.re, b.im, b.re)
    };
    let eigen = seen
        .iter()
        .map(row)
        .map(|row| row * row.transpose())
        .sum::<Matrix4<f64>>()
        .try_symmetric_eigen(1e-15, 200)?;
    let null = eigen.eigenvectors.column(eigen.eigenvalues.imin());
    let is_fixed = eigen.eigenvalues.iter().filter(|&&value| value > 1e-9).count() >= 3;
    is_fixed.then(|| {
        origin + Complex64::new(null[2], null[3]) / Complex64::new(null[0], null[1]) * size
    })
}

pub(super) fn points(
    grid: &Grid,
    marks: &[Mark],
    heights: &[Option<f64>],
    observations: &[Observation],
) -> Result<Vec<Complex64>> {
    let given: Vec<Option<Complex64>> = marks.iter().map(Mark::point).collect();
    let anchor = given.iter().flatten().next().copied().unwrap_or_default();
    let local = |point: Complex64| grid.locate(point.im, point.re).map(|(_, image)| image);
    let ties = Ties::of(marks.len(), heights, observations, local(anchor)?.scale);
    let mut frame = Frame::new(&ties, given.clone());
    for (observation, azimuth) in observations
        .iter()
        .filter_map(|observation| Some((observation, observation.get(Quantity::Azimuth)?)))
    {
        let near = given[observation.from].or(given[observation.to]).unwrap_or(anchor);
        frame.orient(
            observation.from,
            observation.to,
            unit(
                azimuth.value
                    - if azimuth.level == Level::Grid { 0.0 } else { local(near)?.convergence },
            ),
        );
    }
    frame.grow();
    // Lines with a distance are tried first, since they give the frame its scale.
    let mut seeds: Vec<_> = ties
        .bundles
        .iter()
        .flat_map(|bundle| bundle.readings.iter().map(|reading| (bundle.station, reading.0)))
        .collect();
    seeds.sort_by_key(|(from, to)| !ties.distances[*from].contains_key(to));
    let mut tried = vec![false; marks.len()];
    for (from, to) in seeds {
        if [from, to].iter().any(|&station| frame.points[station].is_none() && !tried[station]) {
            frame.float(from, to).into_iter().for_each(|station| tried[station] = true);
        }
    }
    let unplaced = |mark: &Mark| {
        refusal!(
            "the observations do not fix station {}, or allow it two places; add one, or give it coordinates with `approximate = true`",
            quoted(&mark.name)
        )
    };
    frame
        .points
        .into_iter()
        .zip(marks)
        .map(|(point, mark)| point.ok_or_else(|| unplaced(mark)))
        .collect()
}
