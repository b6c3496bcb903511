//! The search for the worst errors of a use, over many cases.

use std::sync::LazyLock;

use rayon::prelude::*;

use crate::error::Result;
use crate::numeric::quasi_random;

/// The cases that are spread evenly, in a quick search and in a full one.
const QUICK_CASES: usize = 1500;
const FULL_CASES: usize = 12_000;
/// A full search then has so many rounds, each of which tries more cases about the worst so far.
const ROUNDS: i32 = 4;
const SEEDS: usize = 8;
const ABOUT_EACH: usize = 200;
/// The share of a round's width that the next one has.
const NARROWING: f64 = 0.2;

static EVENLY_SPREAD: LazyLock<Vec<Shares>> =
    LazyLock::new(|| (0..FULL_CASES).map(quasi_random).collect());

/// Where a case lies in each of the ranges that a use is tried over, from 0 to 1.
pub(super) type Shares = [f64; 4];
/// Puts down the size of each error of the case that lies there.
type Work<'a> = &'a (dyn Fn(Shares, &mut [f64]) -> Result<()> + Sync);

/// How hard the worst case is looked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// Enough to choose between tables.
    Quick,
    /// Enough to print.
    Full,
}

/// The cases that have been tried, numbered in that order.
struct Cases<'a> {
    work: Work<'a>,
    gauges: usize,
    /// For each case in turn, the size of each gauge's error.
    sizes: Vec<f64>,
    /// Where those lie that came after the evenly spread ones.
    gathered: Vec<Shares>,
    /// The number of each, with its size on the gauge that was last asked for. The worst are first.
    ranked: Vec<(usize, f64)>,
}

impl Cases<'_> {
    fn add(&mut self, cases: &[Shares]) -> Result<()> {
        let Self { work, gauges, .. } = *self;
        let before = self.ranked.len();
        self.ranked.extend((before..before + cases.len()).map(|case| (case, 0.0)));
        self.sizes.resize(self.ranked.len() * gauges, 0.0);
        let places = self.sizes[before * gauges..].par_chunks_mut(gauges);
        places.zip(cases).try_for_each(|(sizes, &shares)| work(shares, sizes))
    }

    /// Some of the worst cases of each gauge.
    fn seeds(&mut self) -> Vec<Shares> {
        let mut seeds = Vec::new();
        for gauge in 0..self.gauges {
            for (case, size) in &mut self.ranked {
                *size = self.sizes[*case * self.gauges + gauge];
            }
            self.ranked.select_nth_unstable_by(SEEDS, |a, b| b.1.total_cmp(&a.1));
            let place = |&(case, _): &(usize, f64)| match case.checked_sub(FULL_CASES) {
                Some(later) => self.gathered[later],
                None => EVENLY_SPREAD[case],
            };
            seeds.extend(self.ranked[..SEEDS.div_ceil(self.gauges)].iter().map(place));
        }
        seeds
    }

    fn gather(&mut self, width: f64) -> Result<()> {
        let seeds = self.seeds();
        let near = |(seed, offset): (&Shares, &Shares)| {
            std::array::from_fn(|axis| (seed[axis] + (offset[axis] - 0.5) * width).clamp(0.0, 1.0))
        };
        let offsets = &EVENLY_SPREAD[..seeds.len() * ABOUT_EACH];
        let cases: Vec<Shares> = seeds.iter().cycle().zip(offsets).map(near).collect();
        self.gathered.extend(&cases);
        self.add(&cases)
    }

    fn worst(&self, gauge: usize) -> f64 {
        self.sizes.iter().skip(gauge).step_by(self.gauges).copied().fold(0.0, f64::max)
    }
}

/// The greatest of each of the sizes that `work` gives, which are so many as `gauges`, and at least
/// one. Every case counts, and one that fails ends the search.
pub(super) fn search(work: Work, gauges: usize, effort: Effort) -> Result<Vec<f64>> {
    // Room that is never touched costs nothing, while growing copies all.
    let gathered = ROUNDS as usize * SEEDS.next_multiple_of(gauges) * ABOUT_EACH;
    let mut cases = Cases {
        work,
        gauges,
        sizes: Vec::with_capacity((FULL_CASES + gathered) * gauges),
        gathered: Vec::with_capacity(gathered),
        ranked: Vec::with_capacity(FULL_CASES + gathered),
    };
    match effort {
        Effort::Quick => cases.add(&EVENLY_SPREAD[..QUICK_CASES])?,
        Effort::Full => {
            cases.add(&EVENLY_SPREAD)?;
            (1..=ROUNDS).try_for_each(|round| cases.gather(NARROWING.powi(round)))?;
        }
    }
    Ok((0..gauges).map(|gauge| cases.worst(gauge)).collect())
}
