//! Books: their files, their pages read back, and users' own.

use crate::harness::{Folder, gridbook, rows};
use crate::pdf;

/// Expected: the paper's tables and examples, and the exact values of its third example.
#[test]
fn the_1964_book_holds_the_papers_numbers_and_is_the_same_each_time() {
    let folder = Folder::new();
    folder.run("book").exits(0);
    let (book, html) = (
        pdf::text(&folder.bytes("output/canada-3tm/book.pdf")),
        folder.text("output/canada-3tm/book.html").replace('\u{a0}', " "),
    );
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
        "within 2.4 mm",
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

#[test]
fn every_projection_has_a_book_with_no_bare_page_and_nothing_off_the_paper() {
    for (arguments, width, height) in [
        ("mtm:8 --lat 45:47 --full", 215.9, 279.4),
        ("utm:55south --lat -42:-40 --paper a4", 210.0, 297.0),
        ("nb --full", 215.9, 279.4),
        ("EPSG:3978", 215.9, 279.4),
        ("EPSG:3739 --lat 43:44 --full --paper a4", 210.0, 297.0),
        ("EPSG:3395", 215.9, 279.4),
        ("ups:north --full", 215.9, 279.4),
    ] {
        let folder = Folder::new();
        assert!(
            !folder
                .run(&format!("book --out b --grid {arguments}"))
                .exits(0)
                .err
                .contains("warning")
        );
        for (number, page) in (1..).zip(pdf::pages(&folder.bytes("b/book.pdf"))) {
            let ink = || {
                page.words
                    .iter()
                    .map(|word| word.middle)
                    .chain(page.strokes.iter().flat_map(|stroke| stroke.1.clone()))
            };
            assert!(
                ink().all(|at| (19.0..width - 19.0).contains(&at.x)
                    && (10.0..height - 10.0).contains(&at.y)),
                "{arguments}, page {number}"
            );
            assert!(
                ink().any(|at| (18.0..height * 0.68).contains(&at.y)),
                "{arguments}: page {number} is nearly empty"
            );
        }
    }
}

#[test]
fn every_table_and_chart_comes_in_every_format() {
    let folder = Folder::new();
    for name in
        ["zones", "scale-factor", "direction-correction", "zonal-transformation", "meridian-arc"]
    {
        for (extension, start) in
            [("txt", ""), ("csv", ""), ("json", "{"), ("html", "<!DOCTYPE html>"), ("pdf", "%PDF")]
        {
            folder.run(&format!("table {name} -o t.{extension}")).exits(0);
            assert!(folder.bytes(&format!("t.{extension}")).starts_with(start.as_bytes()));
        }
        let json: serde_json::Value = serde_json::from_str(&folder.text("t.json")).unwrap();
        assert_eq!(json["rows"].as_array().unwrap().len(), rows(&folder.text("t.csv")).len());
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
