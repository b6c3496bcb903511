//! Books: their files, their pages read back, and users' own.

use crate::harness::{Folder, gridbook, rows};
use crate::pdf;

/// Expected: the paper's tables and examples, and the exact values of its third example.
#[test]
fn the_1964_book_holds_the_papers_numbers_and_is_the_same_each_time() {
    let folder = Folder::new();
    folder.run("book").exits(0);
    let book = pdf::text(&folder.bytes("output/canada-3tm/book.pdf"));
    let html = folder.text("output/canada-3tm/book.html").replace('\u{a0}', " ");
    for printed in [
        "Table IV. Zonal transformation",
        "1.000 20",
        "1:11 100",
        "1230.6",
        "25.38",
        "0.0336 5449",
        "5041 389.745",
        "1.000 1440",
        "−7.92″",
        "+8.05″",
        "5016 954.6219",
        "423 991.0717",
        "within 3.3 mm",
        "610 are identical",
        "Nomogram for the direction correction",
        "Contents",
    ] {
        assert!(book.contains(printed) && html.contains(printed), "{printed}");
    }
    let table = rows(&folder.text("output/canada-3tm/tables/zonal-transformation.csv"));
    let digits = book.replace(' ', "");
    assert_eq!(table.len(), 81);
    for row in table {
        let line =
            ["x0", "y0", "A", "B", "C", "D", "E", "F"].map(|column| row[column].as_str()).concat();
        assert!(digits.contains(&line), "{line}");
    }
    assert!(!html.contains("://") && !book.contains(['^', '\u{fffd}', '$']));

    folder.run("book --out again").exits(0);
    for file in ["book.pdf", "book.html", "tables/meridian-arc.csv"] {
        assert!(
            folder.bytes(&format!("again/{file}"))
                == folder.bytes(&format!("output/canada-3tm/{file}")),
            "{file}"
        );
    }
}

/// One grid of each projection.
const PROJECTIONS: [&str; 7] =
    ["mtm:8", "EPSG:2048", "pei", "EPSG:2263", "EPSG:3002", "ups:south", "EPSG:2056"];

const TASKS: [&str; 5] = [
    "From latitude and longitude to the grid",
    "From the grid back",
    "Scale factor",
    "from ground to grid",
    "t − T",
];

/// The figure and the unit that the first page gives for a task.
fn error_of_task(first_page: &str, task: &str) -> (f64, String) {
    let tasks = first_page.split_once("serves which task").unwrap().1;
    let row = tasks.split_once(task).unwrap_or_else(|| panic!("{task}: {first_page}")).1;
    let mut words = row.split([' ', '″']).skip_while(|word| word.parse::<f64>().is_err());
    (words.next().unwrap().parse().unwrap(), words.next().unwrap().to_owned())
}

fn first_pages(arguments: &str) -> String {
    let folder = Folder::new();
    folder.run(&format!("book --out b {arguments}")).exits(0);
    pdf::text(&folder.bytes("b/book.pdf"))
}

#[test]
fn every_default_book_does_the_five_tasks_and_gives_positions_within_5_mm() {
    for grid in PROJECTIONS.into_iter().chain(["utm:20", "EPSG:3031", "EPSG:3978"]) {
        let text = first_pages(&format!("--grid {grid}"));
        for task in TASKS {
            let (size, unit) = error_of_task(&text, task);
            let most = if unit == "mm" { 5.0 } else { 0.0164 };
            assert!(!TASKS[..2].contains(&task) || size <= most, "{grid}: {task} {size} {unit}");
        }
        assert!(!text.contains("Not in this book"), "{grid}");
        assert!(text.contains("206 264.806") && text.contains("A line from the field"), "{grid}");
    }
    assert!(first_pages("").contains("--full"));
}

#[test]
fn a_book_is_as_close_as_is_asked_and_no_longer_than_that_needs() {
    let [fine, rough] =
        ["0.5mm", "5cm"].map(|asked| first_pages(&format!("--grid EPSG:2154 --accuracy {asked}")));
    for task in &TASKS[..2] {
        assert!(error_of_task(&fine, task).0 <= 0.5 && error_of_task(&rough, task).0 <= 50.0);
    }
    assert!(rough.len() < fine.len());
    let err = gridbook("table scale-factor --grid EPSG:27700 --accuracy 0.01mm").exits(2).err;
    assert!(err.contains("0.01") && err.contains("within"), "{err}");
}

/// The fitting gives every column its differences, which a recipe must then pass over.
#[test]
fn a_book_of_zones_can_be_fitted_to_an_accuracy() {
    let text = first_pages("--grid mtm:7 --accuracy 1mm");
    assert!(text.contains("Zonal transformation"));
    for task in &TASKS[..2] {
        assert!(error_of_task(&text, task).0 <= 1.0, "{task}");
    }
}

#[test]
fn every_table_and_chart_comes_in_every_format() {
    let folder = Folder::new();
    let mut seen = std::collections::BTreeSet::new();
    for grid in PROJECTIONS {
        for listed in gridbook(&format!("list tables --grid {grid} --format csv")).rows() {
            if !seen.insert((listed["name"].clone(), listed["summary"].clone())) {
                continue;
            }
            let table = format!("table {} --grid {grid}", listed["name"]);
            let table = table + if grid == "mtm:8" { " --lat 45:46" } else { "" };
            for extension in ["txt", "csv", "json", "html", "pdf"] {
                folder.run(&format!("{table} -o t.{extension}")).exits(0);
            }
            let csv = rows(&folder.text("t.csv"));
            let json: serde_json::Value = serde_json::from_str(&folder.text("t.json")).unwrap();
            assert_eq!(json["rows"].as_array().unwrap().len(), csv.len());
            // The last figures of each decimal, since an angle is printed in degrees and minutes.
            let decimals = csv.iter().flatten().filter(|(column, _)| !column.ends_with("itude"));
            let decimals = decimals.filter_map(|(_, cell)| Some(&cell[cell.find('.')?..]));
            let pages =
                [folder.text("t.txt"), folder.text("t.html"), pdf::text(&folder.bytes("t.pdf"))];
            let pages = pages.map(|page| page.replace([' ', '\u{a0}'], ""));
            for decimal in decimals.step_by(csv.len().div_ceil(40)) {
                assert!(pages.iter().all(|page| page.contains(decimal)), "{table}: {decimal}");
            }
        }
    }
    for listed in gridbook("list tables --format csv").rows() {
        assert!(seen.iter().any(|(name, _)| *name == listed["name"]), "{listed:?}");
    }
    for chart in gridbook("list charts --format csv").rows() {
        for extension in ["pdf", "svg", "html"] {
            folder.run(&format!("chart {} -o c.{extension}", chart["name"])).exits(0);
        }
        let pages = pdf::pages(&folder.bytes("c.pdf"));
        assert!(pages.len() == 1 && pages[0].strokes.len() > 10, "{chart:?}");
        assert!(
            folder.text("c.svg").contains("<path") && folder.text("c.html").contains("<svg"),
            "{chart:?}"
        );
    }
}

/// Expected: `RhumbSolve -i -e 6378137 1/298.257223563` and `GeodSolve -i`, on `49.3 -123.1 35.4 139.7`.
#[test]
fn the_loxodrome_and_the_geodesic_are_measured_across_180_degrees() {
    let folder = Folder::new();
    folder
        .run("chart loxodrome --grid EPSG:3395 --from 49.3,-123.1 --to 35.4,139.7 -o c.pdf")
        .exits(0);
    let text = pdf::text(&folder.bytes("c.pdf"));
    assert!(
        text.contains("Loxodrome 259°01′02″ 8104.441")
            && text.contains("Geodesic 299°25′16″ 7593.881"),
        "{text}"
    );
}

const OWN_BOOK: &str = r#"
title = '<b>Côte & "Nord"</b> *$x_1$* 漢'
grid = "mtm:8"
latitudes = "45:47"
paper = "a4"

[[part]]
chart = "scale-graph"

[[part]]
table = "meridian-arc"
from = "45°"
to = 45.5
step = "15'"
extra_digits = 1

[[part]]
table = "meridian-arc"
"#;

#[test]
fn a_users_book_has_its_parts_in_order_and_its_title_as_typed() {
    let folder = Folder::new().with("own.toml", OWN_BOOK);
    assert!(folder.run("book own.toml").exits(0).err.contains("the font lacks 漢 (U+6F22)"));
    let text = pdf::text(&folder.bytes("output/mtm-8/book.pdf"));
    assert!(text.starts_with(r#"<b>Côte & "Nord"</b> *$x_1$*"#), "{text}");
    assert!(text.find("Figure 1. Graph").unwrap() < text.find("Table I. Meridian").unwrap());
    assert!(
        folder
            .text("output/mtm-8/book.html")
            .contains("<h1>&lt;b&gt;Côte &amp; &quot;Nord&quot;&lt;/b&gt; *$x_1$* 漢</h1>")
    );
    assert_eq!(rows(&folder.text("output/mtm-8/tables/meridian-arc.csv")).len(), 3);
    assert_eq!(rows(&folder.text("output/mtm-8/tables/meridian-arc-2.csv")).len(), 13);
}

#[test]
fn templates_are_written_out_and_override_both_pdf_and_html() {
    let folder =
        Folder::new().with("few/tables/zones.tera", "@title Fuseaux de {{ grid.zone_width }}\n");
    folder.run("templates all").exits(0);
    assert_eq!(folder.run("table zones --templates all").out, gridbook("table zones").out);
    folder.run("book all/books/transverse-mercator.toml --templates few --out b").exits(0);
    for text in [pdf::text(&folder.bytes("b/book.pdf")), folder.text("b/book.html")] {
        assert!(text.contains("Table I. Fuseaux de 3°") && text.contains("Zone width"));
    }
    folder.run("templates all").exits(2);
}

#[test]
fn a_failed_run_leaves_earlier_output_whole() {
    let folder = Folder::new()
        .with("b/book.pdf", "old")
        .with("b/book.html", "old")
        .with("b/tables/graticule.csv/in-the-way", "");
    assert!(folder.run("book --out b").exits(2).err.contains("graticule.csv"));
    folder.run("table zones --step 0 -o b/book.pdf").exits(2);
    assert_eq!(
        (folder.text("b/book.pdf"), folder.text("b/book.html")),
        ("old".into(), "old".into())
    );
    assert_eq!(std::fs::read_dir(folder.path("b")).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let folder = Folder::new().with("p.csv", "lat,lon\n".to_owned() + &"45,-73\n".repeat(50_000));
    for arguments in [
        "table geographic-to-grid",
        "convert p.csv --from geo --to mtm:8",
        "diff",
        "completions bash",
        "--help",
    ] {
        let mut child = folder.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments}");
    }
}
