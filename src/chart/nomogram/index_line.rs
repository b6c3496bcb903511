//! The worked line of a nomogram of three scales.

use super::layout::Layout;
use super::ruler::Graduation;
use crate::chart::canvas::{Canvas, Pen};
use crate::error::{Result, refusal};
use crate::numeric::{Interval, Vector};

/// The sine of the least angle at which a worked line should cross a scale.
const LEAST_CROSSING: f64 = 0.3;
/// The share of the way along a scale at which a worked line had best begin, a little past its
/// middle.
const EXAMPLE_AT: f64 = 0.62;
/// What a tick costs, against shares of the scale: for each share of the range from a typical
/// value, and for each rank that it is below a labelled tick.
const UNTYPICAL: f64 = 8.0;
const UNLABELLED: f64 = 0.3;
/// The clear lines among which one that crosses well is looked for.
const MOST_LINES: usize = 2000;

/// A tick that the line may pass through.
struct Choice {
    value: f64,
    cost: f64,
}

/// Every pair of values, in the order of their cost. Most lines are found among the few cheap pairs,
/// so the many others are sorted only if they are reached.
fn cheapest_first([firsts, seconds]: &[Vec<Choice>; 2]) -> impl Iterator<Item = [f64; 2]> {
    let least = |choices: &[Choice]| choices.iter().map(|it| it.cost).fold(f64::INFINITY, f64::min);
    let cheap = least(firsts) + least(seconds) + UNLABELLED;
    [true, false].into_iter().flat_map(move |is_cheap| {
        let mut pairs = Vec::new();
        for first in firsts {
            let row = seconds.iter().map(|it| ([first.value, it.value], first.cost + it.cost));
            pairs.extend(row.filter(|(_, cost)| (*cost < cheap) == is_cheap));
        }
        pairs.sort_by(|a, b| a.1.total_cmp(&b.1));
        pairs.into_iter().map(|(values, _)| values)
    })
}

/// Draws an index line through ticks of the given scales that strikes no label, and gives its values.
pub(super) fn draw(
    canvas: &mut Canvas,
    layout: &Layout,
    graduations: &[Graduation; 3],
) -> Result<[f64; 3]> {
    let relation = &layout.relation;
    // Each tick with its cost: labelled ones a little past the scale's middle are the best.
    let choices = relation.given().map(|index| {
        let scale = &relation.scales[index];
        let Interval { from, to } = relation.scales[index].range;
        let start = layout.at(index, from);
        let end = layout.at(index, to);
        let cost = |value: f64| match scale.typical {
            Some(typical) => UNTYPICAL * (value - typical).abs() / (to - from),
            None => {
                ((layout.at(index, value) - start).norm() / (end - start).norm() - EXAMPLE_AT).abs()
            }
        };
        let ticks = graduations[index].ticks(scale).into_iter();
        ticks
            .map(|(value, prominence)| Choice {
                value,
                cost: UNLABELLED * (2 - prominence) as f64 + cost(value),
            })
            .collect::<Vec<_>>()
    });
    let ends = |values: &[f64; 3]| {
        let points = [0, 1, 2].map(|scale| layout.at(scale, values[scale]));
        let pairs = [[0, 2], [0, 1], [1, 2]].map(|pair| pair.map(|scale| points[scale]));
        let length = |pair: &[Vector; 2]| (pair[1] - pair[0]).norm();
        pairs
            .into_iter()
            .reduce(|a, b| if length(&b) > length(&a) + 1e-3 { b } else { a })
            .unwrap_or_default()
    };
    let crosses_well = |values: &[f64; 3]| {
        let along = (ends(values)[1] - ends(values)[0]).normalize();
        (0..3).all(|scale| {
            layout.ruler(scale).tangent(values[scale]).perp(&along).abs() > LEAST_CROSSING
        })
    };
    let mut clear = cheapest_first(&choices)
        .map(|[u, v]| relation.values(u, v))
        .filter(|it| canvas.misses_labels(ends(it)[0], ends(it)[1]));
    let first = clear
        .next()
        .ok_or_else(|| refusal!("no index line passes clear of the nomogram's labels"))?;
    let values =
        [first].into_iter().chain(clear.take(MOST_LINES)).find(crosses_well).unwrap_or(first);
    canvas.line(&ends(&values), Pen::FINE.dashed());
    Ok(values)
}
