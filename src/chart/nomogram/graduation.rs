//! Chooses a scale's labels and ticks.
//!
//! The scale is cut at round values as long as their labels have room. Each piece then gets the
//! finest step that divides both its ends and keeps its ticks apart, so that a step changes only
//! at a label. A cut that would leave a piece with no such step is taken back.

use std::cell::RefCell;

use fnv::FnvHashMap;

use super::ladder::{Count, Ladder};
use crate::chart::canvas::CLEARANCE;
use crate::chart::geometry::Rect;
use crate::numeric::Vector;

/// Millimetres between ticks, and between labels, at least.
const TICK_SPACING: f64 = 0.75;
const LABEL_SPACING: f64 = 5.5;
/// Millimetres between ticks beyond which it is hard to read between them.
const WIDEST_GAP: f64 = 6.0;
/// More ticks than these between two labels are too many to count.
const MOST_TICKS: Count = 25;
/// Millimetres by which a later way of cutting must narrow the widest gap to be taken.
const CLEARLY_NARROWER: f64 = 0.5;
/// What a lone label costs, in shares of its piece off the middle, if it is only even, and if it is
/// odd.
const EVEN_CUT: f64 = 0.15;
const ODD_CUT: f64 = 0.3;
/// The places that are tried for it.
const MOST_SINGLES: usize = 9;
/// Millimetres below which a piece may be left with no ticks.
const SHORT_PIECE: f64 = 2.5 * WIDEST_GAP;

/// From one label to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Piece {
    pub from: Count,
    pub to: Count,
    pub step: Count,
}

pub(super) struct Graduator<'a> {
    pub ladder: Ladder,
    pub at: &'a dyn Fn(Count) -> Vector,
    /// Where a value's label would stand at its largest, if there is room for it.
    pub label: &'a dyn Fn(Count) -> Option<Rect>,
    /// Ends of the scale that a step need not divide. The last space before one is then longer.
    pub odd_ends: &'a [Count],
}

/// The pieces found for each stretch that has been tried.
type Known = FnvHashMap<(Count, Count), Option<Vec<Piece>>>;

/// `function` with a memory, since a search asks of the same ticks again and again.
pub(super) fn remembered<T: Copy>(function: impl Fn(Count) -> T) -> impl Fn(Count) -> T {
    let known = RefCell::new(FnvHashMap::default());
    move |count| {
        let before = known.borrow().get(&count).copied();
        before.unwrap_or_else(|| *known.borrow_mut().entry(count).or_insert(function(count)))
    }
}

/// The multiples of `step` strictly between two values.
fn inside(from: Count, to: Count, step: Count) -> impl Iterator<Item = Count> + Clone {
    (from.div_euclid(step) + 1..=(to - 1).div_euclid(step)).map(move |index| index * step)
}

/// Those of them that are a whole step or more from both.
fn within(from: Count, to: Count, step: Count) -> impl Iterator<Item = Count> + Clone {
    inside(from + step - 1, to - step + 1, step)
}

impl Graduator<'_> {
    pub fn pieces(&self, from: Count, to: Count) -> Option<Vec<Piece>> {
        self.cut(from, to, &mut Known::default())
    }

    fn distance(&self, a: Count, b: Count) -> f64 {
        ((self.at)(a) - (self.at)(b)).norm()
    }

    fn labels_are_apart(&self, a: Count, b: Count) -> bool {
        let boxes = || (self.label)(a).zip((self.label)(b));
        self.distance(a, b) >= LABEL_SPACING
            && boxes().is_some_and(|(a, b)| !a.grown(CLEARANCE).overlaps(&b))
    }

    fn cut(&self, from: Count, to: Count, known: &mut Known) -> Option<Vec<Piece>> {
        if let Some(pieces) = known.get(&(from, to)) {
            return pieces.clone();
        }
        let by_cuts = |cuts: Vec<Count>| {
            let ends = [&[from], &cuts[..], &[to]].concat();
            ends.windows(2).all(|pair| self.labels_are_apart(pair[0], pair[1])).then_some(())?;
            let parts = ends.windows(2).map(|pair| self.cut(pair[0], pair[1], known));
            Some(parts.collect::<Option<Vec<_>>>()?.concat())
        };
        let whole = self.step(from, to).map(|step| vec![Piece { from, to, step }]);
        // The first way is taken that leaves no long stretch bare, or else the one that leaves least.
        let mut pieces = None;
        let mut barest = f64::INFINITY;
        for way in self.cuts(from, to).into_iter().filter_map(by_cuts).chain(whole) {
            let gaps = way.iter().flat_map(|piece| {
                [piece.from, piece.to - piece.step]
                    .map(|tick| self.distance(tick, tick + piece.step))
            });
            let gap = gaps.fold(0.0, f64::max);
            if gap < barest - CLEARLY_NARROWER {
                (pieces, barest) = (Some(way), gap);
            }
            if barest <= WIDEST_GAP {
                break;
            }
        }
        known.insert((from, to), pieces.clone());
        pieces
    }

    /// The sets of values at which to cut, the best first.
    fn cuts(&self, from: Count, to: Count) -> Vec<Vec<Count>> {
        let length = self.distance(from, to);
        // Scales that cross do so at zero, which lies on every rung but then has no room for a label.
        let has_zero = from < 0 && to > 0 && (self.label)(0).is_some();
        let inside =
            |from, to, step| inside(from, to, step).filter(move |&cut| cut != 0 || has_zero);
        let rungs =
            self.ladder.rungs().iter().filter(|rung| inside(from, to, rung[0]).next().is_some());
        let mut sets = Vec::new();
        for (depth, &[unit, double, half]) in
            rungs.take(2).enumerate().filter(|_| length >= 2.0 * LABEL_SPACING)
        {
            let is_even = from % double == 0 && to % double == 0;
            let steps = [Some(unit), is_even.then_some(double), Some(half)].into_iter().flatten();
            sets.extend(
                steps.filter(|_| depth == 0).map(|step| inside(from, to, step).collect::<Vec<_>>()),
            );
            // An uneven scale may have room for only one label, the roundest near its middle.
            let cost = |cut: Count| {
                let oddness = if cut % half == 0 {
                    0.0
                } else if cut % double == 0 {
                    EVEN_CUT
                } else {
                    ODD_CUT
                };
                (self.distance(from, cut) / length - 0.5).abs() + oddness
            };
            let singles = inside(from, to, unit).filter(|_| length >= 3.0 * LABEL_SPACING);
            let mut singles: Vec<_> = singles.map(|cut| (cost(cut), cut)).collect();
            singles.sort_by(|a, b| a.0.total_cmp(&b.0));
            sets.extend(singles.into_iter().take(MOST_SINGLES).map(|(_, cut)| vec![cut]));
        }
        sets.retain(|cuts| !cuts.is_empty());
        sets
    }

    /// The finest step that serves from one label to the next.
    fn step(&self, from: Count, to: Count) -> Option<Count> {
        let serves = |&step: &Count| {
            let ticks = || [from].into_iter().chain(within(from, to, step)).chain([to]);
            [from, to].iter().all(|end| end % step == 0 || self.odd_ends.contains(end))
                && (1..=MOST_TICKS).contains(&((to - from) / step))
                && ticks()
                    .zip(ticks().skip(1))
                    .all(|(tick, next)| self.distance(tick, next) >= TICK_SPACING)
        };
        // Where the values run away, a short piece is better bare than the whole scale is.
        let is_short = !self.odd_ends.is_empty() && self.distance(from, to) < SHORT_PIECE;
        self.ladder.steps().rev().find(serves).or(is_short.then_some(to - from))
    }
}

impl Piece {
    /// The ticks between its labels, each with whether it is a longer one that helps in counting.
    pub fn ticks(self, ladder: Ladder) -> impl Iterator<Item = (Count, bool)> {
        let groups = |&step: &Count| {
            step % self.step == 0
                && step / self.step >= 3
                && ladder.rungs().iter().any(|rung| rung[0] == step || rung[2] == step)
        };
        let longer = ladder.steps().rev().find(groups).filter(|&step| step < self.to - self.from);
        // With four ticks or so to a piece, the one at its half is the longer.
        let longer = longer
            .or(Some(2 * self.step)
                .filter(|step| ladder.rungs().iter().any(|rung| rung[0] == *step)));
        within(self.from, self.to, self.step)
            .map(move |tick| (tick, longer.is_some_and(|step| tick % step == 0)))
    }
}
