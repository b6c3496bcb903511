//! Figure 2 of 1964: where in a zone the scale correction is negligible, for two central scales.

use super::canvas::{Canvas, LARGE};
use super::geometry::Rect;
use super::kind::{ChartOptions, Kind};
use super::plot::{Axis, Plot};
use crate::document::{Drawing, Template, digits};
use crate::error::Result;
use crate::grid::Grid;
use crate::grid::Scope;
use crate::numeric::{Interval, smooth_zero, xy};
use crate::setting::Setting;

pub(super) const CHART: Kind =
    Kind { name: "scale-bands", template: "scale-bands", scope: Scope::TRANSVERSE, draw };

/// The paper names no threshold; this one gives its "about one-third" of the area.
const NEGLIGIBLE: f64 = 1e-5;

/// Where on one parallel the error is negligible.
struct Crossing {
    latitude: f64,
    /// Degrees from the meridian.
    offsets: Interval,
}

/// The band of negligible error, at each of a run of latitudes.
fn band(grid: &Grid, central_scale: f64, edge: f64) -> Vec<Crossing> {
    let offset = |latitude: f64, error: f64| {
        let scale = |offset| {
            grid.scale(latitude, offset).unwrap_or(f64::INFINITY) * central_scale
                / grid.central_scale()
        };
        smooth_zero(Interval::new(0.0, edge), |offset| scale(offset) - 1.0 - error + offset * 1e-13)
    };
    grid.area
        .latitudes
        .steps(160)
        .map(|latitude| Crossing {
            latitude,
            offsets: Interval::symmetric(NEGLIGIBLE).map(|error| offset(latitude, error)),
        })
        .collect()
}

/// The share of the area between two edges that a band covers.
fn share(grid: &Grid, band: &[Crossing], edges: Interval) -> f64 {
    // The area of a strip of latitude is in proportion to MN cos φ.
    let weight =
        |latitude: f64| grid.ellipsoid.radii(latitude).0 * grid.ellipsoid.parallel_radius(latitude);
    let sum = |width: &dyn Fn(Interval) -> f64| {
        band.windows(2).flatten().map(|it| weight(it.latitude) * width(it.offsets)).sum::<f64>()
    };
    let within = |from: f64, to: f64| edges.clamp(to) - edges.clamp(from);
    let share = sum(&|Interval { from, to }| within(from, to) + within(-to, -from))
        / sum(&|_| edges.length());
    if share < 1e-6 { 0.0 } else { share }
}

fn draw(setting: Setting, _: &ChartOptions, words: &mut Template) -> Result<Drawing> {
    let grid = setting.grid;
    let width = setting.paper.text_area().width;
    let edges =
        grid.zones.map_or(grid.area.used.offsets, |zones| Interval::symmetric(zones.half_width()));
    let edge = edges.reach();
    let other = if grid.central_scale() == 1.0 { 0.9999 } else { grid.central_scale() };
    let mut canvas = Canvas::new(width, 74.0);
    let bands = [1.0, other].map(|central_scale| (central_scale, band(grid, central_scale, edge)));
    let shares = bands.each_ref().map(|(_, band)| share(grid, band, edges));
    // A panel with no band would be empty. Where both are, the grid's own says so.
    let is_drawn = |index: usize| shares[index] > 0.0 || shares == [0.0; 2] && index == 1;
    let drawn: Vec<_> =
        (0..2).filter(|&index| is_drawn(index)).map(|index| &bands[index]).collect();
    let panel = (width - 44.0) / 2.0;
    let left = if drawn.len() == 2 { 20.0 } else { (width - panel) / 2.0 };
    for (index, (central_scale, band)) in drawn.into_iter().enumerate() {
        let x = Axis::of_angles(edges, 6.0, words.markup("x")?, digits::brief_angle);
        let title = if index == 0 { words.markup("y")? } else { String::new() };
        let y = Axis::of_angles(grid.area.latitudes, 6.0, title, digits::latitude);
        let plot =
            Plot::new(Rect::at(left + (panel + 18.0) * index as f64, 7.0, panel, 56.0), x, y);
        // Two bands that meet on the meridian overlap by a hair, so that no seam shows.
        let inner = |inner: f64| if inner < 1e-9 { -edge / 500.0 } else { inner };
        for side in [-1.0, 1.0] {
            for run in band.split(|it| it.offsets.length() < 1e-9).filter(|run| run.len() > 1) {
                let outline = run
                    .iter()
                    .map(|it| plot.at(edges.clamp(side * inner(it.offsets.from)), it.latitude))
                    .chain(
                        run.iter()
                            .rev()
                            .map(|it| plot.at(edges.clamp(side * it.offsets.to), it.latitude)),
                    );
                canvas.fill(&outline.collect::<Vec<_>>(), 40);
            }
        }
        plot.axes(&mut canvas);
        let title = words.with("k0", digits::brief(*central_scale, 12)).markup("panel")?;
        canvas.label(&title, LARGE, xy(plot.frame.centre().x, 3.0));
        if shares == [0.0; 2] {
            canvas.label(&words.markup("nowhere")?, LARGE, plot.frame.centre());
        }
    }
    words
        .set("shares", shares.map(|share| digits::number(100.0 * share, 0)))
        .set("other_k0", digits::brief(other, 12));
    Ok(canvas.finish())
}
