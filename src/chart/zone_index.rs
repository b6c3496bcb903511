//! A map of the zones of a grid's series and their overlaps.

use super::canvas::{Canvas, Pen, SMALL};
use super::geometry::Rect;
use super::kind::{ChartOptions, Kind};
use super::outlines::View;
use super::plot::{Axis, Plot};
use crate::document::{Drawing, Template, digits};
use crate::error::Result;
use crate::grid::{Extent, Grid, Scope, Zone, Zones};
use crate::numeric::{Interval, Vector, xy};
use crate::setting::Setting;

pub(super) const CHART: Kind =
    Kind { name: "zone-index", template: "zone-index", scope: Scope::NEIGHBOURS, draw };

const MOST_IN_A_STRIP: usize = 30;
/// A zone is shown with all its series if that has no more than these, and else with so many on each side.
const SHORT_SERIES: usize = 20;
const NEIGHBOURS: usize = 4;
/// Millimetres: the tallest that all strips together are, the least that one is, and the room under it.
const TALLEST: f64 = 135.0;
const LOWEST: f64 = 50.0;
const UNDER: f64 = 9.0;
/// How many times as tall as its zones a map is.
const HEADROOM: f64 = 1.08;
/// Millimetres: a zone that is taller has its name at this share of its height, and else in the
/// middle.
const TALL_ZONE: f64 = 40.0;
const NAMED_AT: f64 = 0.8;
/// Degrees by which a zone may fall short of an edge and still have an overlap there.
const EDGE_SLACK: f64 = 0.05;

/// The zones to draw, from west to east, with their longitudes running on past 180°.
fn zones(grid: &Grid) -> Vec<Zone> {
    let series = grid.zones_or_supposed();
    let mut zones = series.all(&grid.definition);
    if zones.is_empty() {
        let [south, north] = grid.area.latitudes.ends();
        let half = series.half_width();
        zones.extend([-2.0 * half, 0.0, 2.0 * half].map(|offset| {
            let meridian = grid.meridian() + offset;
            let extent = Extent { south, north, west: meridian - half, east: meridian + half };
            Zone { name: digits::longitude(meridian), offset, false_easting: 0.0, extent }
        }));
    }
    for zone in &mut zones {
        let meridian = grid.meridian() + zone.offset;
        let [west, east] = zone.extent.offsets_from(meridian).ends();
        (zone.extent.west, zone.extent.east) = (meridian + west, meridian + east);
    }
    let own = zones.iter().position(|zone| zone.offset == 0.0).unwrap_or(0);
    if grid.family.is_none() && zones.len() > SHORT_SERIES {
        zones = zones
            .into_iter()
            .take(own + NEIGHBOURS + 1)
            .skip(own.saturating_sub(NEIGHBOURS))
            .collect();
    }
    zones
}

/// A frame of this width whose map shows all of `zones`, true in shape at its middle latitude.
fn plot(zones: &[Zone], corner: Vector, width: f64, tallest: f64, titles: [String; 2]) -> Plot {
    let latitudes =
        Interval::around(zones.iter().flat_map(|zone| [zone.extent.south, zone.extent.north]));
    let longitudes =
        Interval::around(zones.iter().flat_map(|zone| [zone.extent.west, zone.extent.east]));
    let shortening = latitudes.middle().to_radians().cos();
    let across = (longitudes.length() + 4.0 * Zones::OVERLAP) * shortening;
    let up = latitudes.length() * HEADROOM;
    let per_degree = (width / across).min(tallest / up);
    let height = (up * per_degree).max(LOWEST);
    let about = |range: Interval, degrees: f64| {
        Interval::new(range.middle() - degrees / 2.0, range.middle() + degrees / 2.0)
    };
    let [south, north] = about(latitudes, height / per_degree).ends();
    let [x_title, y_title] = titles;
    let x = Axis::of_angles(
        about(longitudes, width / per_degree / shortening),
        10.0,
        x_title,
        digits::longitude,
    );
    let y = Axis::of_angles(
        Interval::new(south.max(-90.0), north.min(90.0)),
        height / 9.0,
        y_title,
        digits::latitude,
    );
    Plot::new(Rect::at(corner.x, corner.y, width, height), x, y)
}

fn draw_strip(canvas: &mut Canvas, grid: &Grid, plot: &Plot, zones: &[Zone]) {
    let half = grid.zones_or_supposed().half_width();
    let outline = |longitudes: Interval, zone: &Zone| {
        Rect::around([
            plot.at(longitudes.from, zone.extent.south),
            plot.at(longitudes.to, zone.extent.north),
        ])
        .outline()
    };
    for zone in zones {
        let edges = [-half, half].map(|side| grid.meridian() + zone.offset + side);
        let reached = edges.into_iter().filter(|edge| {
            (zone.extent.west - EDGE_SLACK..zone.extent.east + EDGE_SLACK).contains(edge)
        });
        reached.for_each(|edge| {
            canvas.fill(
                &outline(Interval::new(edge - Zones::OVERLAP, edge + Zones::OVERLAP), zone)[..4],
                222,
            )
        });
    }
    let place = |latitude, longitude| Some(plot.at(longitude, latitude));
    let middle = plot.x.range.middle();
    View {
        frame: plot.frame,
        latitudes: plot.y.range,
        offsets: plot.x.range.map(|longitude| longitude - middle),
        meridian: middle,
        place: &|latitude, offset| place(latitude, middle + offset),
        longest_degree: plot
            .frame
            .size()
            .component_div(&xy(plot.x.range.length(), plot.y.range.length())),
    }
    .draw_outlines(canvas);
    for zone in zones {
        let is_own = grid.family.is_none() && zone.offset == 0.0;
        canvas.line(
            &outline(Interval::new(zone.extent.west, zone.extent.east), zone),
            if is_own { Pen::HEAVY } else { Pen::FINE },
        );
    }
    // The names go on last, and high in their zones, where fewer people live.
    for zone in zones {
        let Extent { south, north, west, east } = zone.extent;
        let [low, high] = [plot.at(west, south), plot.at(east, north)];
        let mut centre = plot.at(
            west.midpoint(east),
            Interval::new(south, north).at(if low.y - high.y > TALL_ZONE { NAMED_AT } else { 0.5 }),
        );
        // A name may read upwards, and be longer than its zone is tall.
        let reach = canvas.measure(&zone.name, SMALL).x / 2.0 + 1.5;
        centre.y = centre.y.min(plot.frame.max.y - reach).max(plot.frame.min.y + reach);
        canvas.label_over(&zone.name, centre, high.x - low.x - 0.6);
    }
    plot.axes(canvas);
}

fn draw(setting: Setting, _: &ChartOptions, words: &mut Template) -> Result<Drawing> {
    let grid = setting.grid;
    let width = setting.paper.text_area().width;
    let zones = zones(grid);
    let count = zones.len().div_ceil(MOST_IN_A_STRIP);
    let mut strips = Vec::new();
    let mut top = 2.0;
    for (index, strip) in zones.chunks(zones.len().div_ceil(count)).enumerate() {
        let titles = [
            if index + 1 == count { words.markup("x")? } else { String::new() },
            words.markup("y")?,
        ];
        let plot = plot(strip, xy(21.0, top), width - 27.0, TALLEST / count as f64, titles);
        top = plot.frame.max.y + UNDER;
        strips.push((plot, strip));
    }
    let mut canvas = Canvas::new(width, top + 2.0);
    strips.iter().for_each(|(plot, strip)| draw_strip(&mut canvas, grid, plot, strip));
    Ok(canvas.finish())
}
