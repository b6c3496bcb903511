//! The rules of a nomogram's look, checked on the drawn shapes for seeded grids, ranges and papers.

use proptest::prelude::*;

use super::ladder::Ladder;
use super::relation::Relation;
use super::sheet::{Sheet, usual_size};
use super::{combined_factor, convergence, direction, parallel_direction, slope};
use crate::chart::geometry::Rect;
use crate::chart::kind::Kind;
use crate::document::font::{CAP_HEIGHT, MM_PER_POINT};
use crate::document::{Label, Paint, Paper, Shape, Templates};
use crate::grid::{Grid, GridOptions, Window};
use crate::numeric::{Interval, Vector, bisect};
use crate::setting::Setting;

fn box_of(label: &Label) -> Rect {
    let width = label.text.width(label.size);
    let height = label.size * MM_PER_POINT * CAP_HEIGHT;
    Rect::at(label.at.x - label.anchor * width, label.at.y - height, width, height)
}

fn strokes(sheet: &Sheet) -> Vec<Vec<Vector>> {
    let stroke = |shape: &Shape| match shape {
        Shape::Path(points, Paint::Stroke { .. }) => Some(points.clone()),
        _ => None,
    };
    sheet.drawing.shapes.iter().filter_map(stroke).collect()
}

/// A scale's ticks in order: each one's value, foot and tip.
fn ticks(sheet: &Sheet, scale: usize) -> Vec<(f64, Vector, Vector)> {
    let layout = &sheet.layout;
    let range = sheet.layout.relation.scales[scale].range;
    let run = layout.at(scale, range.to) - layout.at(scale, range.from);
    let tick = |stroke: Vec<Vector>| {
        let [foot, tip] = stroke[..] else { return None };
        let is_tick =
            [1.3, 2.1, 3.0].iter().any(|length| ((tip - foot).norm() - length).abs() < 0.003);
        let value =
            is_tick.then(|| bisect(range, |value| (layout.at(scale, value) - foot).dot(&run)))?;
        let is_square =
            layout.ruler(scale).tangent(value).dot(&(tip - foot).normalize()).abs() < 0.02;
        (is_square && (layout.at(scale, value) - foot).norm() < 0.002).then_some((value, foot, tip))
    };
    let mut ticks: Vec<_> = strokes(sheet).into_iter().filter_map(tick).collect();
    ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
    ticks
}

fn is_round_step(step: f64, ladder: Ladder) -> bool {
    let near = |round: f64| (step / round - 1.0).abs() < 0.01;
    if ladder == Ladder::Sexagesimal {
        return [1.0, 60.0, 3600.0]
            .iter()
            .any(|unit| [1.0, 2.0, 5.0, 10.0, 20.0, 30.0].iter().any(|count| near(count / unit)));
    }
    (-8..8).any(|power| [1.0, 2.0, 5.0].iter().any(|digit| near(digit * 10_f64.powi(power))))
}

fn check_scale(sheet: &Sheet, scale: usize) {
    let ticks = ticks(sheet, scale);
    let key = &sheet.layout.relation.scales[scale].key;
    let ladder = sheet.layout.relation.scales[scale].ladder;
    let range = sheet.layout.relation.scales[scale].range;
    let is_labelled = |tick: &(f64, Vector, Vector)| (tick.2 - tick.1).norm() > 2.9;
    assert!(ticks.len() >= 8, "{key} has only {} ticks", ticks.len());
    for (tick, end) in [(ticks[0], range.from), (ticks[ticks.len() - 1], range.to)] {
        assert!(
            is_labelled(&tick) && (tick.1 - sheet.layout.at(scale, end)).norm() < 0.002,
            "the end {end} of {key} has no label"
        );
    }
    for pair in ticks.windows(2) {
        assert!((pair[1].1 - pair[0].1).norm() >= 0.7, "ticks of {key} crowd at {}", pair[0].0);
        // Where a quadratic scale begins, a micrometre is a large change of value.
        let step = pair[1].0 - if pair[0] == ticks[0] { range.from } else { pair[0].0 };
        assert!(is_round_step(step, ladder), "{key} steps by {step} at {}", pair[0].0);
    }
    for three in ticks.windows(3).skip(1).filter(|three| !is_labelled(&three[1])) {
        let ratio = (three[2].0 - three[1].0) / (three[1].0 - three[0].0);
        assert!(
            (ratio - 1.0).abs() < 0.05,
            "the step of {key} changes at the bare tick {}",
            three[1].0
        );
    }
    for tick in ticks.iter().filter(|tick| is_labelled(tick)) {
        let is_here = |step: i64| {
            let value =
                ladder.value((ladder.count(tick.0) as f64 / step as f64).round() as i64 * step);
            ((sheet.layout.at(scale, value) - tick.1).norm() < 0.002).then_some(value)
        };
        let text = ladder.label(ladder.steps().find_map(is_here).unwrap()).replace('\u{a0}', " ");
        let is_its_label = |label: &Label| {
            label.text.to_string() == text
                && box_of(label).grown(6.0).clip(tick.2, tick.2).is_some()
        };
        assert!(sheet.drawing.labels().any(is_its_label), "{key} has no label {text} by its tick");
    }
}

fn check(setting: Setting, kind: &Kind, relation: Relation) {
    let sheet = Sheet::new(usual_size(setting), relation, &setting.words(&kind.template_file()))
        .unwrap_or_else(|error| panic!("{}: {error}", kind.name));
    (0..3).for_each(|scale| check_scale(&sheet, scale));
    let labels: Vec<&Label> = sheet.drawing.labels().collect();
    let strokes = strokes(&sheet);
    let page = Rect::at(0.0, 0.0, sheet.drawing.width, sheet.drawing.height);
    for (index, label) in labels.iter().enumerate() {
        let room = box_of(label).grown(0.25);
        assert!(
            label.size >= 6.5 && page.holds(&room),
            "{}: {} is small or off the page",
            kind.name,
            label.text
        );
        assert!(
            labels[..index].iter().all(|other| !box_of(other).overlaps(&room)),
            "{}: {} touches a label",
            kind.name,
            label.text
        );
        assert!(
            strokes.iter().all(|stroke| room.clip_line(stroke).is_empty()),
            "{}: {} touches a line",
            kind.name,
            label.text
        );
    }
    let ends = [0, 2].map(|scale| sheet.layout.at(scale, sheet.example[scale]));
    let miss =
        (ends[1] - ends[0]).normalize().perp(&(sheet.layout.at(1, sheet.example[1]) - ends[0]));
    assert!(miss.abs() < 0.05, "{}: the worked line misses by {miss} mm", kind.name);
    let [least, most] = sheet.layout.relation.scales[sheet.layout.relation.answer].range.ends();
    assert!(
        sheet.layout.reading_error()[0] < (most - least) / 25.0,
        "{}: it reads to {}",
        kind.name,
        sheet.layout.reading_error()[0]
    );
}

fn grids() -> impl Strategy<Value = (String, Option<f64>, Option<Interval>)> {
    let unit = || prop::sample::select(&["m", "us-ft"][..]);
    let transverse = (0.9990..1.0002, unit(), 1..=24_u8, -89..88_i8, 1..60_u8).prop_map(
        |(scale, unit, halves, south, span)| {
            let latitudes =
                Interval::new(f64::from(south), (f64::from(south) + f64::from(span)).min(90.0));
            (
                format!("+proj=tmerc +k={scale:.5} +units={unit}"),
                Some(f64::from(halves) / 2.0),
                Some(latitudes),
            )
        },
    );
    let others = (
        prop::sample::select(&["sterea +lat_0", "lcc +lat_1"][..]),
        0.9990..1.0002,
        unit(),
        -75..75_i8,
    )
        .prop_map(|(projection, scale, unit, origin)| {
            (format!("+proj={projection}={origin}.5 +k={scale:.5} +units={unit}"), None, None)
        });
    let named = prop::sample::select(
        &[
            "canada-3tm",
            "mtm:8",
            "utm:55south",
            "utm:20",
            "nb",
            "pei",
            "ups:north",
            "EPSG:3739",
            "EPSG:2263",
        ][..],
    );
    prop_oneof![3 => transverse, 2 => others, 1 => named.prop_map(|name| (name.to_owned(), None, None))]
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..crate::fuzz::seeded(96) })]

    #[test]
    fn the_rules_hold((name, width, latitudes) in grids(), a4: bool, in_book: bool) {
        let options = GridOptions { zone_width: width.map(Into::into), ellipsoid: None };
        let grid = Grid::look_up(&name, &options).unwrap().over(Window { latitudes, ..Window::default() }).unwrap();
        let templates = Templates::new(None, &[]).unwrap();
        let setting = Setting { in_book, ..Setting::new(&grid, &templates, if a4 { Paper::A4 } else { Paper::Letter }) };
        check(setting, &slope::CHART, slope::relation());
        check(setting, &combined_factor::CHART, combined_factor::relation(&grid).unwrap());
        if direction::CHART.scope.includes(&grid) {
            check(setting, &direction::CHART, direction::relation(&grid));
        }
        if parallel_direction::CHART.scope.includes(&grid) {
            check(setting, &parallel_direction::CHART, parallel_direction::relation(&grid));
        }
        if convergence::CHART.scope.includes(&grid) {
            check(setting, &convergence::CHART, convergence::relation(&grid));
        }
    }
}
