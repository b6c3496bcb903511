//! A map of a grid's area, with its lines of equal scale.

use super::canvas::{Canvas, LARGE, Pen, SMALL};
use super::contour::Field;
use super::geometry::{Rect, length};
use super::kind::{ChartOptions, Kind};
use super::outlines::View;
use super::plot::{multiples, round_angle_up};
use crate::document::{Drawing, Template, digits};
use crate::error::{Result, refusal};
use crate::geodesy::projection::Feature;
use crate::grid::{Bounds, Grid, Scope};
use crate::numeric::{Interval, Vector, xy};
use crate::setting::Setting;

pub(super) const CHART: Kind =
    Kind { name: "isoscale", template: "isoscale", scope: Scope::ALL, draw };

/// Millimetres: the tallest that the area is drawn, and the least that its narrower way may be.
const TALLEST: f64 = 140.0;
const NARROWEST: f64 = 48.0;
/// Millimetres of map about the area, and of paper beside the frame for its labels.
const SURROUND: f64 = 6.0;
const SIDE: f64 = 14.0;
/// Millimetres of paper for each line of equal scale, at least.
const PER_LINE: f64 = 6.5;
/// The fewest and the most steps between levels, whatever the room.
const LEVELS: Interval = Interval::new(4.0, 9.0);
/// The most parts into which the graticule cuts the map each way.
const RULED_PARTS: f64 = 10.0;
/// The share of the way along a parallel at which it is named if it meets no side, clear of the
/// levels' labels.
const NAMED_AT: f64 = 0.88;

/// The grid's plane on paper.
struct Map<'a> {
    grid: &'a Grid,
    frame: Rect,
    /// The point of the grid that is in the middle of the frame, with north counted downward.
    middle: Vector,
    /// Millimetres for a unit of easting and of northing.
    scale: Vector,
    /// The millimetres that the area takes, across and up.
    size: Vector,
}

fn image(grid: &Grid, latitude: f64, offset: f64) -> Option<Vector> {
    grid.point_near(latitude, offset).map(|point| xy(point.east, -point.north))
}

impl<'a> Map<'a> {
    fn fitted(grid: &'a Grid, width: f64) -> Self {
        let lattice = grid.area.latitudes.steps(24).flat_map(|latitude| {
            grid.area.offsets.steps(24).filter_map(move |offset| image(grid, latitude, offset))
        });
        let extent = Rect::around(lattice);
        let room = xy(width - 2.0 * (SIDE + SURROUND), TALLEST);
        let even = room.component_div(&extent.size()).min();
        // A long thin area is widened by a whole factor, or its lines could not be told apart.
        let scale = extent.size().map(|side| even * (NARROWEST / (side * even)).ceil());
        let size = extent.size().component_mul(&scale);
        let frame = Rect::at(SIDE, 4.0, width - 2.0 * SIDE, size.y + 2.0 * SURROUND);
        Self { grid, frame, middle: extent.centre(), scale, size }
    }

    fn at(&self, latitude: f64, offset: f64) -> Option<Vector> {
        Some(
            self.frame.centre()
                + (image(self.grid, latitude, offset)? - self.middle).component_mul(&self.scale),
        )
    }

    /// Millimetres that no degree within `seen` exceeds, either way.
    fn longest_degree(&self, seen: Bounds) -> Vector {
        /// For a scale that is greater between the points at which it was found.
        const MARGIN: f64 = 1.25;
        let on_grid = self.grid.ellipsoid.a.to_radians() * self.grid.rough_greatest_scale(seen);
        Vector::repeat(on_grid * self.scale.max() * MARGIN)
    }

    /// The latitudes and longitudes that the frame takes in, as far as the projection reaches.
    fn seen(&self) -> Bounds {
        let Self { grid, frame, .. } = self;
        let points =
            Interval::UNIT.steps(16).flat_map(|u| Interval::UNIT.steps(16).map(move |v| xy(u, v)));
        let places = points.map(|share| {
            let point = self.middle
                + (share.add_scalar(-0.5)).component_mul(&frame.size()).component_div(&self.scale);
            let (latitude, offset) = grid.projection().inverse(point.x, -point.y);
            xy(offset, latitude)
        });
        let area = [
            xy(grid.area.offsets.from, grid.area.latitudes.from),
            xy(grid.area.offsets.to, grid.area.latitudes.to),
        ];
        let all = Rect::around(
            places.filter(|place| place.iter().all(|degrees| degrees.is_finite())).chain(area),
        );
        let widest = grid.method().widest.min(180.0);
        let margin = all.size() * 0.05;
        let holds = |pole: f64| {
            grid.method().has(Feature::Apex)
                && self
                    .at(pole, 0.0)
                    .is_some_and(|at| frame.holds(&Rect::about(at, Vector::zeros())))
        };
        let reach = |pole: f64, seen: f64| if holds(pole) { pole } else { seen.clamp(-89.0, 89.0) };
        Bounds {
            latitudes: Interval::new(
                reach(-90.0, all.min.y - margin.y),
                reach(90.0, all.max.y + margin.y),
            ),
            offsets: Interval::new(
                (all.min.x - margin.x).max(-widest),
                (all.max.x + margin.x).min(widest),
            ),
        }
    }
}

fn parallel(latitude: f64, offsets: Interval) -> impl Iterator<Item = Vector> {
    offsets.steps(240).map(move |offset| xy(offset, latitude))
}

fn meridian(offset: f64, latitudes: Interval) -> impl Iterator<Item = Vector> {
    latitudes.steps(120).map(move |latitude| xy(offset, latitude))
}

/// A parallel or a meridian, as its runs within the frame.
struct Ruling {
    label: String,
    runs: Vec<Vec<Vector>>,
    is_parallel: bool,
}

fn graticule(view: &View) -> Vec<Ruling> {
    let step = |range: Interval| round_angle_up(range.length() / RULED_PARTS);
    let longitudes = view.offsets.map(|offset| view.meridian + offset);
    let parallels = multiples(view.latitudes, step(view.latitudes))
        .filter(|latitude| latitude.abs() < 90.0)
        .map(|latitude| Ruling {
            label: digits::latitude(latitude),
            runs: view.runs(parallel(latitude, view.offsets)),
            is_parallel: true,
        });
    let meridians = multiples(longitudes, step(longitudes)).map(|longitude| Ruling {
        label: digits::longitude(longitude),
        runs: view.runs(meridian(longitude - view.meridian, view.latitudes)),
        is_parallel: false,
    });
    meridians.chain(parallels).collect()
}

impl Ruling {
    /// Labels a parallel where it meets the left or the right of the frame, and a meridian at the
    /// bottom or the top; one that does not, on itself. About a pole, meridians take every side.
    fn name(&self, canvas: &mut Canvas, frame: &Rect, is_ring: bool) {
        let sides = [xy(-1.0, 0.0), xy(1.0, 0.0), xy(0.0, 1.0), xy(0.0, -1.0)];
        let sides = match (self.is_parallel, is_ring) {
            (true, true) => &sides[..0],
            (true, false) => &sides[..2],
            (false, true) => &sides[..],
            (false, false) => &sides[2..],
        };
        let ends: Vec<Vector> =
            self.runs.iter().flat_map(|run| [run[0], run[run.len() - 1]]).collect();
        let is_on = |end: Vector, side: Vector| {
            ((end - frame.centre()).dot(&side) - frame.size().dot(&side).abs() / 2.0).abs() < 0.01
        };
        let met = sides
            .iter()
            .find_map(|&side| Some((*ends.iter().find(|&&end| is_on(end, side))?, side)));
        let longest = self.runs.iter().max_by(|a, b| length(a).total_cmp(&length(b)));
        match (met, longest) {
            (Some((end, side)), _) => canvas.label_if_free(&self.label, SMALL, end, side, 1.2),
            (None, Some(run)) if self.is_parallel => {
                _ = canvas.label_on(&self.label, (run, &(0..0)), NAMED_AT)
            }
            _ => {}
        }
    }
}

fn draw(setting: Setting, _: &ChartOptions, words: &mut Template) -> Result<Drawing> {
    let grid = setting.grid;
    let width = setting.paper.text_area().width;
    let map = Map::fitted(grid, width);
    let mut canvas = Canvas::new(width, map.frame.max.y + 11.0);
    let seen = map.seen();
    let view = View {
        frame: map.frame,
        latitudes: seen.latitudes,
        offsets: seen.offsets,
        meridian: grid.meridian(),
        place: &|latitude, offset| map.at(latitude, offset),
        longest_degree: map.longest_degree(seen),
    };
    let graticule = graticule(&view);
    graticule
        .iter()
        .flat_map(|ruling| &ruling.runs)
        .for_each(|run| _ = canvas.line(run, Pen::MESH));
    view.draw_outlines(&mut canvas);
    canvas.line(&map.frame.outline(), Pen::PLAIN);

    let Bounds { latitudes, offsets } = grid.area.bounds();
    let is_ring = grid.method().has(Feature::Centre) && grid.area.is_all_round();
    let edges = latitudes.ends().into_iter().filter(|latitude| latitude.abs() < 90.0 || !is_ring);
    let sides = offsets.ends().into_iter().filter(|_| !is_ring);
    let outline = edges.flat_map(|latitude| view.runs(parallel(latitude, offsets)));
    for run in outline.chain(sides.flat_map(|offset| view.runs(meridian(offset, latitudes)))) {
        canvas.line(&run, Pen::FINE);
    }
    let field = Field::sample(|u, v| {
        let scale = grid.scale_near(latitudes.at(v), offsets.at(u));
        scale.map(|scale| (scale - 1.0) * 1e6).ok_or_else(|| {
            refusal!("the projection of {} does not reach all of these latitudes", grid.name)
        })
    })?;
    // Each level has a line on both sides of the middle.
    let across =
        if grid.method().has(Feature::ScaleByLatitude) { map.size.y } else { map.size.min() };
    field.draw(&mut canvas, &field.levels(LEVELS.clamp(across / PER_LINE / 2.0)), |u, v| {
        map.at(latitudes.at(v), offsets.at(u)).unwrap_or(map.frame.centre())
    });
    graticule.iter().for_each(|ruling| ruling.name(&mut canvas, &map.frame, is_ring));
    canvas.label(&words.markup("legend")?, LARGE, xy(width / 2.0, map.frame.max.y + 8.0));
    words
        .set("wider", (map.scale.x / map.scale.y).round() as u32)
        .set("taller", (map.scale.y / map.scale.x).round() as u32);
    Ok(canvas.finish())
}
