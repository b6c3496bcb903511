//! Works the nomograms from the written PDF alone, with a straightedge.
//!
//! Expected: the relations' closed formulas, and the projections, which are tested against PROJ.

use gridbook::{Grid, Position};

use crate::harness::Folder;
use crate::pdf::{self, Page, Point};

/// A scale's ticks in order along it, each with its value and whether it has a label.
struct Scale(Vec<(f64, Point, bool)>);

fn value_of(label: &str) -> Option<f64> {
    let label = label.replace('−', "-").replace([' ', '+'], "");
    let parts =
        label.split(['°', '′', '″']).filter(|part| !part.is_empty()).zip([1.0, 60.0, 3600.0]);
    parts
        .map(|(part, unit)| Some(part.parse::<f64>().ok()? / unit))
        .sum::<Option<f64>>()
        .filter(|_| !label.is_empty())
}

impl Scale {
    fn along(line: &[Point], page: &Page) -> Self {
        let is_square_to_line = |tick: &[Point]| {
            line.windows(2).any(|piece| {
                let along = (piece[1] - piece[0]).normalize();
                let off = along.perp(&(tick[0] - piece[0]));
                let past = along.dot(&(tick[0] - piece[0]));
                off.abs() < 0.02
                    && (-0.02..(piece[1] - piece[0]).norm() + 0.02).contains(&past)
                    && along.dot(&(tick[1] - tick[0]).normalize()).abs() < 0.03
            })
        };
        let is_tick = |points: &&Vec<Point>| {
            points.len() == 2
                && [1.3, 2.1, 3.0]
                    .iter()
                    .any(|length| ((points[1] - points[0]).norm() - length).abs() < 0.01)
        };
        let mut ticks: Vec<_> = page
            .strokes
            .iter()
            .map(|stroke| &stroke.points)
            .filter(is_tick)
            .filter(|tick| is_square_to_line(tick))
            .collect();
        ticks.sort_by(|a, b| (a[0] - line[0]).norm().total_cmp(&(b[0] - line[0]).norm()));
        let label = |tick: &[Point]| {
            let beyond = tick[1] + (tick[1] - tick[0]) * 0.8;
            let labels = page
                .words
                .iter()
                .filter_map(|word| Some(((word.middle - beyond).norm(), value_of(&word.text)?)));
            labels.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
        };
        let labelled: Vec<(usize, f64)> = (0..ticks.len())
            .filter(|&index| (ticks[index][1] - ticks[index][0]).norm() > 2.9)
            .map(|index| (index, label(ticks[index])))
            .collect();
        // Between two labels the ticks are counted off in equal steps.
        let valued = |index: usize| {
            let pair = labelled.windows(2).find(|pair| index <= pair[1].0).unwrap();
            let share = (index - pair[0].0) as f64 / (pair[1].0 - pair[0].0) as f64;
            (pair[0].1 + share * (pair[1].1 - pair[0].1), ticks[index][0], share.fract() == 0.0)
        };
        Self((0..ticks.len()).map(valued).collect())
    }

    /// Where a value lies and which way the scale runs there, by a cubic through four ticks. None
    /// where they are too far apart for that to be good to a hundredth of a millimetre.
    fn place(&self, value: f64) -> Option<(Point, Point)> {
        let near =
            self.0.windows(4).find(|near| (near[1].0 - value) * (near[2].0 - value) <= 0.0)?;
        let weight = |index: usize| {
            (0..4)
                .filter(|&other| other != index)
                .map(|other| (value - near[other].0) / (near[index].0 - near[other].0))
                .product::<f64>()
        };
        let run = near[2].1 - near[1].1;
        ((near[3].1 - near[0].1).norm() < 7.0).then(|| {
            ((0..4).map(|index| near[index].1 * weight(index)).sum(), run / (near[2].0 - near[1].0))
        })
    }
}

/// Lays a line through each two labelled ticks of the given scales. Checks that it crosses the
/// third at the exact answer, and that the stated reading error is the worst, or nearly.
fn work(arguments: &str, answer: usize, error_unit: f64, exact: impl Fn(f64, f64) -> f64) {
    let folder = Folder::new();
    folder.run(&format!("chart {arguments} -o n.pdf")).exits(0);
    let page = pdf::pages(&folder.bytes("n.pdf")).remove(0);
    let lines: Vec<_> = page
        .strokes
        .iter()
        .filter(|stroke| (stroke.width - 0.25).abs() < 0.01)
        .map(|stroke| &stroke.points)
        .collect();
    assert!(
        lines.len() == 4 && ((lines[0][1] - lines[0][0]).norm() - 100.0).abs() < 0.01,
        "a bar of 100 mm, and three scales"
    );
    let mut scales: Vec<Scale> = lines[1..].iter().map(|line| Scale::along(line, &page)).collect();
    let read = scales.remove(answer);
    let mut worked = 0;
    let mut worst = 0.0_f64;
    for u in (0..scales[0].0.len()).filter(|&u| scales[0].0[u].2) {
        for v in (0..scales[1].0.len()).filter(|&v| scales[1].0[v].2) {
            let first = scales[0].0[u];
            let second = scales[1].0[v];
            let Some((place, per_unit)) = read.place(exact(first.0, second.0)) else { continue };
            let miss = |from: Point, to: Point| {
                (to - from).perp(&(from - place)) / (to - from).perp(&per_unit.normalize())
            };
            assert!(
                miss(first.1, second.1).abs() < 0.05,
                "{arguments}: {} mm at {}, {}",
                miss(first.1, second.1),
                first.0,
                second.0
            );
            let slip = |scale: &Scale, at: usize| {
                (scale.0[at.max(1)].1 - scale.0[at.max(1) - 1].1).normalize() * 0.2
            };
            for (a, b) in [(1.0, 1.0), (1.0, -1.0)] {
                worst = worst.max(
                    (miss(first.1 + slip(&scales[0], u) * a, second.1 + slip(&scales[1], v) * b)
                        .abs()
                        + 0.2)
                        / per_unit.norm(),
                );
            }
            worked += 1;
        }
    }
    let caption = pdf::text(&folder.bytes("n.pdf"));
    let stated = caption
        .split("more than ")
        .nth(1)
        .unwrap()
        .split([' ', '″'])
        .next()
        .unwrap()
        .parse::<f64>()
        .unwrap()
        * error_unit;
    assert!(worked >= 40, "{arguments}: only {worked} lines");
    assert!(
        worst <= stated * 1.03 && stated < worst * 2.5,
        "{arguments}: {stated} stated, {worst} found"
    );
}

/// √(MN).
fn mean_radius(a: f64, b: f64, latitude: f64) -> f64 {
    b / (1.0 - (1.0 - (b / a).powi(2)) * latitude.to_radians().sin().powi(2))
}

const GRS_80: (f64, f64) = (6_378_137.0, 6_356_752.314_14);

#[test]
fn the_direction_nomograms_give_t_minus_t() {
    let seconds = 206_264.806e6;
    work("direction-nomogram", 1, 1.0, |y, x| {
        seconds * y * x / (2.0 * mean_radius(6_378_206.4, 6_356_583.8, 60.0).powi(2))
    });
    work("direction-nomogram --grid nb --paper a4", 1, 1.0, |p, l| {
        seconds * p * l / (2.0 * 0.999_912 * mean_radius(GRS_80.0, GRS_80.1, 46.5)).powi(2)
    });
}

#[test]
fn the_lamberts_direction_nomogram_gives_t_minus_t() {
    let grid = Grid::named("EPSG:2154").unwrap();
    work("direction-nomogram --grid EPSG:2154", 2, 1.0, |latitude, extent| {
        let point = grid.forward(Position::new(latitude, 4.0)).unwrap();
        let (sin, cos) = latitude.to_radians().sin_cos();
        let n = GRS_80.0 / (1.0 - 0.006_694_380_022_9 * sin * sin).sqrt();
        extent * 500.0 * 206_264.806 * (sin - point.convergence) / (point.scale * n * cos)
    });
}

/// The island's highest point is 142 m, and McMurdo lies 1330 km from the pole.
#[test]
fn nomograms_are_fitted_to_the_place() {
    let labels = |arguments: &str| {
        let folder = Folder::new();
        folder.run(&format!("chart {arguments} -o n.pdf")).exits(0);
        let words = pdf::pages(&folder.bytes("n.pdf")).remove(0).words.into_iter();
        words.filter_map(|word| Some((value_of(&word.text)?, word.middle))).collect::<Vec<_>>()
    };
    let greatest = |arguments: &str, columns: std::ops::Range<f64>| {
        let within = labels(arguments).into_iter().filter(|label| columns.contains(&label.1.x));
        within.map(|label| label.0).fold(0.0, f64::max)
    };
    assert!(greatest("combined-factor-nomogram --grid pei", 170.0..200.0) <= 500.0);
    assert_eq!(
        greatest("combined-factor-nomogram --grid pei --heights 0:150", 170.0..200.0),
        150.0
    );
    assert!(greatest("combined-factor-nomogram --grid EPSG:3031", 0.0..42.0) > 1330.0);
    let island = labels("convergence-nomogram --grid pei");
    let place = |degrees: f64| island.iter().find(|label| label.0 == degrees).unwrap().1;
    assert!((place(47.5) - place(45.5)).norm() > 30.0);
}

#[test]
fn the_combined_factor_nomogram_gives_parts_per_million() {
    let radius = mean_radius(GRS_80.0, GRS_80.1, 46.0);
    work("combined-factor-nomogram --grid mtm:8 --lat 45:47", 1, 1.0, |y, height| {
        (0.9999 * (y * 1e3 / (0.9999 * radius)).cosh() * radius / (radius + height) - 1.0) * 1e6
    });
}

#[test]
fn the_convergence_nomogram_gives_the_convergence() {
    for (name, meridian, answer) in [("utm:20", -63.0, 2), ("nb", -66.5, 1), ("mtm:8", -73.5, 1)] {
        let grid = Grid::named(name).unwrap();
        let exact = |offset, latitude| {
            grid.forward(Position::new(latitude, meridian + offset)).unwrap().convergence
        };
        work(&format!("convergence-nomogram --grid {name}"), answer, 1.0 / 3600.0, exact);
    }
}

#[test]
fn the_slope_nomogram_gives_the_correction() {
    work("slope-nomogram", 1, 1.0, |distance, height| {
        distance - (distance * distance - height * height).sqrt()
    });
}
