//! Charts of users' formulas, worked with a straightedge on the ticks that their JSON gives.
//!
//! Expected: the formulas themselves, written again here in Rust.

use proptest::prelude::*;
use serde_json::Value;

use crate::harness::{Folder, gridbook, seeded, text_of};
use crate::layout::faults;
use crate::pdf::{self, Point};

fn drawn(arguments: &str) -> Value {
    let folder = Folder::new();
    folder.run(&format!("chart {arguments} -o c.json")).exits(0);
    serde_json::from_str(&folder.text("c.json")).unwrap()
}

fn point(at: &Value, keys: [impl serde_json::value::Index; 2]) -> Point {
    Point::from(keys.map(|key| at[key].as_f64().unwrap()))
}

fn ticks(chart: &Value, name: &str) -> Vec<(f64, Point)> {
    let scale =
        chart["scales"].as_array().unwrap().iter().find(|scale| scale["variable"] == name).unwrap();
    scale["ticks"]
        .as_array()
        .unwrap()
        .iter()
        .map(|tick| (tick["value"].as_f64().unwrap(), point(tick, ["x", "y"])))
        .collect()
}

/// Where a value lies, by a cubic through four ticks, if they are close enough for that.
fn place(ticks: &[(f64, Point)], value: f64) -> Option<Point> {
    let near = ticks.windows(4).find(|near| (near[1].0..=near[2].0).contains(&value))?;
    let weight = |own: usize| {
        (0..4)
            .filter(|&other| other != own)
            .map(|other| (value - near[other].0) / (near[own].0 - near[other].0))
            .product::<f64>()
    };
    let steps = [0, 1, 2].map(|at| near[at + 1].0 - near[at].0);
    let is_even = steps.iter().all(|step| (step / steps[0] - 1.0).abs() < 1e-6)
        && steps[0]
            < 0.12 * value.abs().max(steps[0] * 9.0 * f64::from(u8::from(ticks[0].0 <= 0.0)));
    (is_even && (near[3].1 - near[0].1).norm() < 7.0)
        .then(|| (0..4).map(|own| near[own].1 * weight(own)).sum())
}

/// The worst millimetres by which the answer's point misses the line through two ticks.
fn misalignment(
    chart: &Value,
    [first, second, answer]: [&str; 3],
    exact: impl Fn(f64, f64) -> f64,
) -> f64 {
    let seconds = ticks(chart, second);
    let answers = ticks(chart, answer);
    let mut misses = Vec::new();
    for (u, from) in ticks(chart, first).into_iter().step_by(3) {
        for &(v, to) in seconds.iter().step_by(3).filter(|tick| (tick.1 - from).norm() > 5.0) {
            misses.extend(
                place(&answers, exact(u, v))
                    .map(|at| (to - from).normalize().perp(&(at - from)).abs()),
            );
        }
    }
    assert!(misses.len() > 150, "only {} lines", misses.len());
    misses.into_iter().fold(0.0, f64::max)
}

#[test]
fn each_relation_gets_its_exact_form_on_one_clean_page() {
    for line in text_of("tests/data/relations.txt").lines().filter(|line| !line.starts_with('#')) {
        let (arguments, form) = line.split_once(" | ").unwrap();
        let chart = drawn(arguments);
        let folder = Folder::new();
        match form {
            "none" => assert_eq!(chart["kind"], "contours"),
            "turning" => assert_eq!(chart["turning_lines"].as_array().unwrap().len(), 1),
            curved => assert_eq!(chart["curved_scales"].to_string(), curved, "{arguments}"),
        }
        assert!(
            form == "none" || chart["alignment_error"].as_f64().unwrap() <= 0.02,
            "{arguments}"
        );
        folder.run(&format!("chart {arguments} -o c.pdf")).exits(0);
        let pages = pdf::pages(&folder.bytes("c.pdf"));
        assert_eq!(
            (pages.len(), faults(&pages[0], Point::new(215.9, 279.4))),
            (1, vec![]),
            "{arguments}"
        );
        for scale in chart["scales"].as_array().unwrap() {
            let ticks = ticks(&chart, scale["variable"].as_str().unwrap());
            assert!(
                ticks.len() > 20
                    && ticks.windows(2).all(|pair| (pair[1].1 - pair[0].1).norm() > 0.7)
            );
            let on_page = |at: Point| {
                pages[0]
                    .strokes
                    .iter()
                    .any(|it| (it.points[0] - Point::new(at.x, 279.4 - at.y)).norm() < 0.01)
            };
            assert!(ticks.iter().all(|tick| on_page(tick.1)), "{arguments}");
        }
    }
}

#[test]
fn related_ticks_lie_on_a_line() {
    type Exact = fn(f64, f64) -> f64;
    let cases: [(&str, Exact); 6] = [
        ("w=u*tan(v/2) --var u=50:2000 --var v=5:120", |u, v| u * (v / 2.0).to_radians().tan()),
        ("w=u*v/(u+v) --var u=1:100 --var v=1:100", |u, v| u * v / (u + v)),
        ("w=u*(v-20) --var u=0:100 --var v=-30:45", |u, v| u * (v - 20.0)),
        ("w=u*v --var u=-3:3 --var v=-2:5", |u, v| u * v),
        ("w^2+u*w+v=0 --solve w --var u=-10:10 --var v=-10:-1 --var w=0:11", |u, v| {
            ((u * u - 4.0 * v).sqrt() - u) / 2.0
        }),
        ("w=u*v --var u=2e-9:9e-9 --var v=3e12:8e12", |u, v| u * v),
    ];
    for (arguments, exact) in cases {
        let miss = misalignment(&drawn(arguments), ["u", "v", "w"], exact);
        assert!(miss < 0.02, "{arguments}: {miss} mm");
    }
}

#[test]
fn a_sum_and_then_a_product_are_worked_over_a_turning_line() {
    let chart = drawn("C=D*(H+N)/(6371+H+N) --var D=100:5000 --var H=100:3000 --var N=-50:50");
    let [start, end] = [0, 1].map(|end| point(&chart["turning_lines"][0]["ends"][end], [0, 1]));
    let answers = ticks(&chart, "C");
    let mut worked = 0;
    let each = |name: &str| ticks(&chart, name).into_iter().step_by(9);
    for ((h, from), (n, to), (d, last)) in
        each("H").flat_map(|h| each("N").flat_map(move |n| each("D").map(move |d| (h, n, d))))
    {
        let turn =
            start.lerp(&end, (to - from).perp(&(from - start)) / (to - from).perp(&(end - start)));
        if let Some(at) = place(&answers, d * (h + n) / (6371.0 + h + n)) {
            assert!((last - turn).normalize().perp(&(at - turn)).abs() < 0.02, "{h} {n} {d}");
            worked += 1;
        }
    }
    assert!(worked > 200, "{worked}");
    let six = drawn("y=(a+b)*c/d+g --var a=1:10 --var b=2:8 --var c=1:5 --var d=2:4 --var g=0:20");
    assert!(
        six["steps"].as_array().unwrap().len() == 4
            && six["alignment_error"].as_f64().unwrap() < 0.02
    );
}

#[test]
fn a_pole_or_a_fold_is_named_with_ranges_that_would_do() {
    for (formula, ranges, status, named) in [
        ("y=1/(u-v)", "--var u=0:10 --var v=0:10", 2, "pole"),
        ("y=v*tan(u)", "--var u=10:115 --var v=1:2", 2, "pole near u = 90"),
        ("y=sqrt(u-v)", "--var u=0:10 --var v=0:5", 2, "no value"),
        ("y=v*sin(u)", "--var u=10:170 --var v=1:2", 0, "fold"),
    ] {
        let err = gridbook(&format!("chart {formula} {ranges} -o c.pdf")).exits(status).err;
        let offered = err.trim().split_once("would do: ").unwrap().1.replace(' ', " --var ");
        assert!(err.contains(named), "{err}");
        assert_eq!(drawn(&format!("{formula} --var {offered}"))["kind"], "alignment", "{err}");
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    /// Three scales are bent at random, and only the equation of their determinant is given.
    #[test]
    fn random_determinants_are_found_again(bends in prop::array::uniform9(-15..=15_i32)) {
        let bend = |scale: usize, term: usize| f64::from(bends[3 * scale + term]) / 100.0;
        let row = |scale: usize, t: f64| Point::new(scale as f64 / 2.0 + bend(scale, 0) * t + bend(scale, 1) * t * t, t + bend(scale, 2) * t * t);
        let typed = |scale: usize, t: &str| format!("x{t}={}+({})*{t}+({})*{t}^2;y{t}={t}+({})*{t}^2;", scale as f64 / 2.0, bend(scale, 0), bend(scale, 1), bend(scale, 2));
        let equation = typed(0, "u") + &typed(1, "w") + &typed(2, "v") + "(xv-xu)*(yw-yu)=(xw-xu)*(yv-yu)";
        let exact = |u: f64, v: f64| {
            let side = |w: f64| (row(2, v) - row(0, u)).perp(&(row(1, w) - row(0, u)));
            (0..50).fold((-0.3, 1.3_f64), |(low, high): (f64, f64), _| if side(low.midpoint(high)) < 0.0 { (low.midpoint(high), high) } else { (low, low.midpoint(high)) }).0
        };
        let chart = drawn(&format!("{equation} --solve w --var u=0:1 --var v=0:1 --var w=-0.3:1.3"));
        prop_assert!(misalignment(&chart, ["u", "v", "w"], exact) < 0.02);
    }
}
