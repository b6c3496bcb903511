//! The combined factor, from ground to grid: in logarithms, the sum of the scale factor and the
//! elevation factor.
//!
//! The scale factor is entered by the distance from the meridian or the origin. On a Lambert no
//! distance fixes it, and it is entered itself.

use super::ladder::Ladder;
use super::{Relation, Scale, sheet};
use crate::chart::plot::round_up;
use crate::chart::scale_graph::scale_across;
use crate::chart::{ChartOptions, Kind};
use crate::document::{Drawing, Words, digits};
use crate::error::{Result, refusal};
use crate::geodesy::projection::Method;
use crate::grid::Grid;
use crate::numeric::steps;
use crate::setting::Setting;

pub(in crate::chart) const CHART: Kind = Kind {
    name: "combined-factor-nomogram",
    methods: &[
        Method::TransverseMercator,
        Method::DoubleStereographic,
        Method::Lambert,
        Method::PolarStereographic,
    ],
    draw,
};

/// Parts per million of scale beside which the heights' few hundred still show.
const WIDEST: f64 = 8000.0;
/// Kilometres from a meridian, and from an origin, at which the scale has grown by about that.
const FARTHEST: (f64, f64) = (800.0, 1100.0);

/// The point scale at a value of the first scale, for work at `latitude`.
fn point_scale(grid: &Grid, latitude: f64, value: f64) -> f64 {
    let scale = match grid.method() {
        Method::Lambert => return 1.0 + value / 1e6,
        Method::TransverseMercator => scale_across(grid, latitude.clamp(-89.0, 89.0), value * 1e3),
        _ => scale_across(grid, grid.origin_latitude(), value * 1e3),
    };
    // The distances are well within every projection's reach.
    scale.unwrap_or(grid.central_scale())
}

fn parts_per_million(grid: &Grid, latitude: f64, value: f64, height: f64) -> f64 {
    (point_scale(grid, latitude, value) * grid.ellipsoid.elevation_factor(latitude, height) - 1.0)
        * 1e6
}

fn first_range(grid: &Grid) -> Result<(f64, f64)> {
    let (across, out) = grid.farthest_offset();
    let thousands = |length: f64, farthest: f64| {
        (length / 1e3).clamp(50.0 / grid.metres_per_unit(), farthest / grid.metres_per_unit())
    };
    let (least, most) = match grid.method() {
        Method::TransverseMercator => (0.0, thousands(across, FARTHEST.0)),
        Method::Lambert => {
            let scales = steps(grid.area.latitudes, 60).map(|latitude| {
                grid.offsets(latitude, 0.0).map_or(f64::INFINITY, |point| (point.scale - 1.0) * 1e6)
            });
            let (least, most) = scales.fold((f64::MAX, f64::MIN), |(least, most), scale| {
                (least.min(scale), most.max(scale))
            });
            if most - least > WIDEST {
                let error = refusal!(
                    "over these latitudes the scale varies by more than {WIDEST} ppm, beside which no height would show; narrow them with --lat"
                );
                return Err(error.inapplicable());
            }
            (least, most.max(least + 50.0))
        }
        _ => (0.0, thousands(out, FARTHEST.1)),
    };
    let step = round_up((most - least) / 12.0);
    Ok(((least / step).floor() * step, (most / step).ceil() * step))
}

pub(super) fn relation(grid: &Grid) -> Result<Relation<'_>> {
    let middle = grid.area.middle_latitude();
    let highest = if grid.metres_per_unit() > 0.5 { 3000.0 } else { 10_000.0 };
    let ladder = if grid.method() == Method::Lambert { Ladder::Signed } else { Ladder::Decimal };
    // Thousandths keep the rows' three columns alike in size.
    let log = |factor: f64| factor.ln() * 1e3;
    Ok(Relation {
        scales: [
            Scale::new("place", first_range(grid)?, ladder, move |value| {
                [0.0, log(point_scale(grid, middle, value)), 1.0]
            }),
            Scale::new("factor", (0.0, 0.0), Ladder::Signed, move |ppm| {
                [1.0, log(1.0 + ppm / 1e6), 2.0]
            }),
            Scale::new("height", (0.0, highest), Ladder::Decimal, move |height| {
                [1.0, log(grid.ellipsoid.elevation_factor(middle, height)), 1.0]
            }),
        ],
        answer: 1,
        crossed: false,
        exact: Box::new(move |value, height| parts_per_million(grid, middle, value, height)),
    })
}

fn draw(setting: Setting, _: &ChartOptions, words: &mut Words) -> Result<Drawing> {
    let (grid, relation) = (setting.grid, relation(setting.grid)?);
    let (values, heights) = (relation.scales[0].range, relation.scales[2].range);
    let corners = [(values.1, heights.0), (values.0, heights.1), (values.1, heights.1)];
    let changes = steps(grid.area.latitudes, 8).flat_map(|latitude| {
        corners.map(|(value, height)| {
            parts_per_million(grid, latitude, value, height) - (relation.exact)(value, height)
        })
    });
    words.set("variation", digits::bound(changes.map(f64::abs).fold(0.0, f64::max)));
    words.set("middle", digits::latitude(grid.area.middle_latitude()));
    sheet::draw(setting, relation, words)
}
