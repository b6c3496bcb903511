//! Tables of users' formulas, and the formulas that are built in.

use crate::harness::{Folder, Run, assert_near, gridbook, number};
use crate::pdf;

fn table(formula: &str, flags: &str) -> Run {
    gridbook(&format!("table \"{formula}\" {flags}"))
}

fn cells(formula: &str, flags: &str) -> Vec<String> {
    let rows = table(formula, &format!("{flags} --format csv")).rows();
    rows.iter().map(|row| row["y"].clone()).collect()
}

/// Expected: mpmath, or plain arithmetic.
#[test]
fn cells_are_correctly_rounded() {
    for (formula, flags, expected) in [
        (
            "y = exp(x)",
            "--var x=1:1.5:0.5 --places 20",
            "2.71828182845904523536 4.48168907033806482260",
        ),
        ("y = -x^2 + 2^3^2", "--var x=2:3:1 --places 0", "508 503"),
        ("y = −x² × 2**−1 · 3", "--var x=2:3:1 --places 1", "-6.0 -13.5"),
        ("y = sin(x)", "--var x=50:100:50 --angles gons --places 6", "0.707107 1.000000"),
        ("y = tan(pi*x/4)", "--var x=1:2:1 --angles radians --places 1", "1.0 "),
        ("y = 1/x", "--var x=-1:1:1 --places 1", "-1.0  1.0"),
        ("y = x*sin(30)", "--var x=0.1:0.7:0.2 --places 1", "0.0 0.2 0.2 0.4"),
        (
            "y = ((1 + x*1e-30) - 1)*1e30",
            "--var x=1.1:1.2:0.1 --places 12",
            "1.100000000000 1.200000000000",
        ),
        ("φ = 2*x; y = φ*a", "--var x=1:2:1 --var a=3 --places 0", "6 12"),
        ("y = N*N(x)/a", "--var x=0:0:1 --var N=2 --places 3 --grid nb", "2.000"),
        ("y = x*60", "--var x=45d30m:45d31m:1m --places 0", "2730 2731"),
        (
            "y^2 = x",
            "--solve y --var y=0:9 --var x=2:4:2 --places 20",
            "1.41421356237309504880 2.00000000000000000000",
        ),
    ] {
        assert_eq!(cells(formula, flags).join(" "), expected, "{formula}");
    }
}

#[test]
fn two_variables_give_a_row_for_each_cell_and_a_double_entry_on_the_page() {
    let stadia =
        |flags: &str| table("V = 50*s*sin(2*a)", &format!("--var a=10:12:1 {flags} --places 3"));
    assert!(
        stadia("--var s=1:2:0.5 --format csv")
            .out
            .starts_with("a,s,V\n10,1,17.101\n10,1.5,25.652\n")
    );
    let wide = stadia("--var s=0.1:3:0.1").prose();
    assert!(
        wide.contains("s = 0.1 to 1.0 across") && wide.contains("s = 2.1 to 3.0 across"),
        "{wide}"
    );
}

#[test]
fn mistakes_are_pointed_at_and_doubtful_digits_refused() {
    let deep = format!("y = {}x{}", "(".repeat(40), ")".repeat(40));
    let long = format!("y = x{}", "+x".repeat(600));
    let refusals = [
        ("y = sine(x)", ""),
        ("y = log(x)", ""),
        ("y = 2x", ""),
        ("y = (x + 1", ""),
        ("y = x*z", ""),
        ("y = sin(2*pi*x)", ""),
        ("y = atan2(x)", ""),
        ("y = 3", ""),
        ("x^2 + y = 1", ""),
        ("y^2 = x", "--solve y --var y=-2:2"),
        ("y = (exp(x*1e-30) - 1)*1e30", "--places 12"),
        ("y = (exp(x*1e-20) - 1)*1e20", "--places 12"),
        ("y = 0.5 + exp(-100 - x)", "--places 0"),
        ("y = exp(x)", "--places 24"),
        ("y = x*u*v", "--var u=0:1 --var v=0:1"),
        ("y = x*u", "--var u=0:1:1e-6"),
        ("y = x", "--places 1,2"),
        ("y = 1/(x - 0.3)", "--accuracy 0.01"),
        (&deep, ""),
        (&long, ""),
    ];
    let told = refusals
        .map(|(formula, flags)| table(formula, &format!("--var x=0:1:0.25 {flags}")).exits(2).err);
    insta::assert_snapshot!(told.concat());
    assert!(table("y = 1/x", "--var x=-1:1:1").exits(0).err.contains("no value at x = 0"));
    assert!(table("y = a*x", "--var x=0:1").exits(0).err.contains("takes `a` from the grid"));
    assert!(table("y = tan(x)", "--var x=0:175:7").prose().contains("only at its rows"));
}

/// The table is worked here afresh from its CSV, between all its rows.
#[test]
fn a_table_meets_the_accuracy_that_is_asked_in_few_rows() {
    let rows = table("y = exp(x)", "--var x=0:2 --accuracy 0.00001 --format csv").rows();
    assert!((10..=50).contains(&rows.len()), "{}", rows.len());
    for (pair, share) in rows.windows(2).flat_map(|pair| [0.2, 0.5, 0.8].map(|share| (pair, share)))
    {
        let along =
            |column| number(&pair[0], column) * (1.0 - share) + number(&pair[1], column) * share;
        let bend = share * (1.0 - share) / 2.0 * number(&pair[0], "y_d2");
        assert_near(along("y") - bend, along("x").exp(), 1e-5);
    }
}

const OWN: &str = r#"
format = 1
title = "<b>Mine</b> *$x$*"
formula = "c_seconds = k*D^2/2 + 2^(D/1000)"

[variable.D]
label = "</script> _sight_"
unit = "<m>"
range = "100:500"
step = 100

[variable.k]
range = "0.1:0.2:0.05"
"#;

#[test]
fn a_formula_file_serves_a_book_beside_it_and_its_words_stay_text() {
    let book = "[[part]]\ntable = 'own.toml'\n[[part]]\nchart = 'own.toml'\n[[part]]\ntable = 'y = 1/x'\nvar = ['x=1:2']";
    let folder = Folder::new().with("in/own.toml", OWN).with("in/book.toml", book);
    folder.run("book in/book.toml --out b").exits(0);
    let text = pdf::text(&folder.bytes("b/book.pdf"));
    let html = folder.text("b/book.html");
    assert!(
        text.contains("Figure 1. <b>Mine</b> *$x$*") && text.contains("</script> _sight_"),
        "{text}"
    );
    assert!(
        text.contains("0°08′21.07″") && !text.contains(['^', '{']) && !text.contains("Clarke"),
        "{text}"
    );
    assert!(
        html.matches("</script>").count() == 1
            && !html.contains("<m>")
            && !html.contains("<b>Mine")
    );
    assert!(folder.text("b/tables/own.csv").starts_with("D,k,c_seconds\n100,0.1,501.07\n"));
}

/// Each with its publication, the column, the published value, and how close that is.
#[test]
fn every_built_in_formula_gives_a_published_value() {
    let one = |variables: &str| {
        let range = |given: &str| {
            given.split_once('@').map_or(given.to_owned(), |(name, at)| format!("{name}={at}:{at}"))
        };
        variables.split(' ').map(|given| format!(" --var {}", range(given))).collect::<String>()
    };
    let published = [
        // Snyder 1987, Table 4 and appendix A, on Clarke 1866.
        ("degree-lengths", "phi@45", "m", 111_130.9, 0.05),
        ("degree-lengths", "phi@45", "p", 78_849.2, 0.05),
        ("auxiliary-latitudes", "phi@40", "d_c", (40.0 - 39.808_592_3) * 3600.0, 1e-3),
        ("auxiliary-latitudes", "phi@40", "d_a", (40.0 - 39.872_287_8) * 3600.0, 1e-3),
        ("auxiliary-latitudes", "phi@40", "d_r", (40.0 - 39.856_345_1) * 3600.0, 1e-3),
        ("auxiliary-latitudes", "phi@40", "d_p", (40.0 - 39.904_222_9) * 3600.0, 1e-3),
        ("auxiliary-latitudes", "phi@40", "d_g", (40.0 - 39.808_503_2) * 3600.0, 1e-3),
        // Ghilani and Wolf: 0.0675 m for the square of the kilometres; 0.01 ft in 100 for 15 °F;
        // and a curve of one degree, whose radius is 5729.58 ft, turns that much in 100 ft.
        ("curvature-refraction", "D@1000 k=0.14", "c", 0.0675, 5e-5),
        ("tape-temperature", "T@28.3333 L=100", "C", 10.0, 0.5),
        ("circular-curve", "I@1 R=5729.58", "L", 100.0, 0.005),
        // The stadia tables, for an intercept of 1 at 10°.
        ("stadia", "alpha@10 s=1", "H", 96.98, 0.005),
        ("stadia", "alpha@10 s=1", "V", 17.10, 0.005),
        // A worked answer on jiskha.com (2010): 0.0498 m.
        ("tape-sag", "L@48.88 P=100 w=0.32", "C", 49.8, 0.05),
        // Leica's manual: no correction in the air for which the instrument is set.
        ("edm-atmosphere", "t@12 p=1013.25", "K", 0.0, 0.05),
        // Manual 2's New Brunswick line turns by −6.36″, of which its slope gives +0.09″.
        ("laplace-correction", "phi@47.0568 eta=6", "C", -6.45, 0.01),
        // Moritz: gravity at 45°, and the radius of curvature at the pole.
        ("normal-gravity", "phi@45", "gamma", 9.806_199_203, 1e-9),
        ("radius-in-azimuth --grid nb", "phi@90 alpha=30", "R", 6_399.593_625_9, 1e-7),
        // Meeus, example 16.a: 28.754′.
        ("astronomic-refraction", "h@0.5 t=10 p=1010", "r", 28.754 * 60.0, 0.03),
        // The U.S. Standard Atmosphere at 1000 geopotential metres.
        ("barometric-height", "H@1000", "p", 898.746, 1e-3),
    ];
    for (name, variables, column, value, tolerance) in published {
        let rows =
            gridbook(&format!("table {name}{} --places 10 --format csv", one(variables))).rows();
        assert_near(number(&rows[0], column), value, tolerance);
    }
    for listed in gridbook("list formulas --format csv").rows() {
        assert!(published.iter().any(|case| case.0.starts_with(&listed["name"])), "{listed:?}");
        assert!(gridbook(&format!("table {}", listed["name"])).prose().contains("Source: "));
    }
}
