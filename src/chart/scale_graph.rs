//! Figure 3 of 1964: the scale factor against the distance from the central meridian.

use super::canvas::{Canvas, Pen};
use super::graph::Graph;
use super::kind::{ChartOptions, Kind};
use super::plot::{Axis, round_up};
use crate::document::{Drawing, Template, digits};
use crate::error::Result;
use crate::geodesy::EastNorth;
use crate::grid::Grid;
use crate::grid::Scope;
use crate::numeric::{Interval, xy};
use crate::setting::Setting;

pub(super) const CHART: Kind =
    Kind { name: "scale-graph", template: "scale-graph", scope: Scope::TRANSVERSE, draw };

/// The scale at `distance` east of the central meridian, from where `latitude` crosses that.
pub(super) fn scale_across(grid: &Grid, latitude: f64, distance: f64) -> Result<f64> {
    let EastNorth { north, .. } = grid.point(latitude, 0.0)?;
    Ok(grid.locate(grid.false_origin().east + distance, north)?.1.scale)
}

fn draw(setting: Setting, _: &ChartOptions, words: &mut Template) -> Result<Drawing> {
    let grid = setting.grid;
    let width = setting.paper.text_area().width;
    let middle = grid.area.middle_latitude();
    let [south, north] = grid.area.latitudes.ends();
    let x = Axis::from_zero(
        (grid.farthest_from_line() / 1e3).max(grid.definition.unit.choose([10.0, 10.0, 0.5])),
        10.0,
        words.markup("x")?,
    );
    let curve = x
        .range
        .steps(100)
        .map(|y| Ok(xy(y, scale_across(grid, middle, y * 1e3)?)))
        .collect::<Result<Vec<_>>>()?;
    let least = grid.central_scale();
    let most = curve[curve.len() - 1].y;
    let step = round_up((most - least) / 9.0);
    let range = Interval::new((least / step + 1e-6).floor() * step, (most / step).ceil() * step);
    let places = (-step.log10() - 1e-9).ceil() as u8;
    let y = Axis::stepped(range, step, words.markup("y")?, |scale| digits::number(scale, places));

    let mut canvas = Canvas::new(width, 104.0);
    let fine = |step: f64| round_up(step / 6.0).min(step / 4.0);
    let graph = Graph { fine_steps: Some(xy(fine(x.marks[1].0), fine(step))), x, y };
    graph.draw(&mut canvas, &[curve], Pen::HEAVY)?;

    let at_end =
        |latitude: f64| scale_across(grid, latitude.clamp(-89.0, 89.0), graph.x.range.to * 1e3);
    let nearest_equator = 0.0_f64.clamp(south, north);
    let variation = [at_end(south)?, at_end(north)?, at_end(nearest_equator)?]
        .map(|scale| (scale - most).abs())
        .into_iter()
        .fold(0.0, f64::max);
    words.set("middle", digits::latitude(middle)).set("variation", digits::bound(variation * 1e6));
    Ok(canvas.finish())
}
