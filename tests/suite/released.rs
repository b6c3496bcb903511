//! What users stored with a release still opens. `tests/data/released/1` holds the examples, the
//! books and the templates of commit 7b4e86c, unchanged.

use std::path::PathBuf;

use crate::harness::{Folder, gridbook, repository};
use crate::pdf;

fn stored(path: &str) -> PathBuf {
    repository("tests/data/released/1").join(path)
}

fn names_in(folder: &str, extension: &str) -> Vec<String> {
    let entries = std::fs::read_dir(stored(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter_map(|name| Some(name.strip_suffix(extension)?.to_owned())).collect()
}

fn with_templates(arguments: &str) -> String {
    format!("{arguments} --templates \"{}\"", stored("templates").display())
}

#[test]
fn the_examples_open_with_the_templates_of_their_day() {
    let names = names_in("examples", ".toml");
    assert_eq!(names.len(), 11);
    for name in names {
        let file = stored(&format!("examples/{name}.toml"));
        let command = if name == "book" { "book" } else { "compute" };
        gridbook(&with_templates(&format!("{command} \"{}\"", file.display()))).exits(0);
    }
    let points = stored("examples/points.csv");
    let convert = format!("convert \"{}\" --from geo --to mtm --format html", points.display());
    for arguments in [&convert, "diff", "list grids", "list tables", "list charts"] {
        assert!(!gridbook(&with_templates(arguments)).exits(0).out.is_empty());
    }
}

#[test]
fn the_books_open_whole_with_the_templates_of_their_day() {
    let grids = [
        ("transverse-mercator", "EPSG:27700 --lat 55:56"),
        ("double-stereographic", "pei"),
        ("lambert", "EPSG:2263"),
        ("mercator", "EPSG:3002"),
        ("polar-stereographic", "ups:north"),
    ];
    assert_eq!(names_in("books", ".toml").len(), grids.len());
    for (name, grid) in grids {
        let folder = Folder::new();
        let file = stored(&format!("books/{name}.toml"));
        let arguments = format!("book \"{}\" --grid {grid} --full --out b", file.display());
        folder.run(&with_templates(&arguments)).exits(0);
        let parts = std::fs::read_to_string(file).unwrap();
        let book = folder.bytes("b/book.pdf");
        let tables = std::fs::read_dir(folder.path("b/tables")).unwrap().count();
        assert_eq!(
            tables,
            parts.matches("\ntable = ").count() - parts.matches("\"short\"").count(),
            "{name}"
        );
        let last_figure = format!("Figure {}.", parts.matches("\nchart = ").count());
        assert!(pdf::text(&book).contains(&last_figure), "{name}");
    }
}
