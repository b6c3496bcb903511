//! Languages: French in every product, a user's own language, and what a file says of its language.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use hayro_syntax::Pdf;
use hayro_syntax::object::{self, Array, Dict, Object};

use crate::harness::{Folder, gridbook, repository, rows, text_of};
use crate::pdf;

/// One grid of each projection.
const GRIDS: [&str; 7] =
    ["mtm:7", "nb", "EPSG:32198", "ups:north", "EPSG:3002", "EPSG:2056", "EPSG:2048"];

/// The names within a section's tags: its variables, with what it includes and tera's own words.
fn names_in(section: &str) -> BTreeSet<String> {
    let tags =
        section.split('{').skip(1).filter_map(|rest| rest.split_once('}')).map(|(tag, _)| tag);
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "_.".contains(c);
    let names = tags.filter(|tag| tag.starts_with(['%', ' '])).flat_map(|tag| {
        let is_include = tag.contains("include");
        tag.split('"')
            .step_by(if is_include { 1 } else { 2 })
            .flat_map(|code| code.split(|c| !is_in_name(c)))
    });
    let own = [
        "if",
        "elif",
        "else",
        "endif",
        "not",
        "and",
        "or",
        "in",
        "pluralize",
        "loop.first",
        "loop.last",
    ];
    names
        .filter(|name| name.starts_with(char::is_alphabetic) && !own.contains(name))
        .map(str::to_lowercase)
        .collect()
}

/// The names in each section of a language's folder, by file and section.
fn sections(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let mut found = BTreeMap::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let file = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            found.extend(
                sections(&path).into_iter().map(|(key, names)| (format!("{file}/{key}"), names)),
            );
            continue;
        }
        for section in format!("\n{}", std::fs::read_to_string(&path).unwrap()).split("\n@").skip(1)
        {
            let name = section.split_whitespace().next().unwrap();
            found.insert(format!("{file} @{name}"), names_in(section));
        }
    }
    found
}

fn lacking(folder: &Path) -> Vec<String> {
    let own = sections(folder);
    let of_section = |(key, names): (String, BTreeSet<String>)| match own.get(&key) {
        None => vec![key],
        Some(has) => names.difference(has).map(|name| format!("{key}: {name}")).collect(),
    };
    sections(&repository("templates/en")).into_iter().flat_map(of_section).collect()
}

#[test]
fn no_language_lacks_a_section_or_a_variable_that_english_has() {
    for entry in std::fs::read_dir(repository("templates")).unwrap() {
        assert_eq!(lacking(&entry.unwrap().path()), [""; 0]);
    }
    let folder = Folder::new();
    folder.run("templates t --language fr").exits(0);
    ["books", "formulas"]
        .iter()
        .for_each(|other| std::fs::remove_dir_all(folder.path("t").join(other)).unwrap());
    let cut = folder
        .text("t/tables/zones.tera")
        .replace("{{ exact_width }}", "")
        .replace("@summary", "@other");
    let found = lacking(&folder.with("t/tables/zones.tera", cut).path("t"));
    assert_eq!(found, ["tables/zones.tera @example: exact_width", "tables/zones.tera @summary"]);
}

#[test]
fn every_phrase_of_our_data_has_a_section() {
    let names = text_of("templates/en/names.tera");
    let has = |phrase: &str| {
        names.lines().any(|line| line.split_once(' ').is_some_and(|(_, text)| text == phrase))
    };
    for entry in std::fs::read_dir(repository("data/formulas")).unwrap() {
        for line in std::fs::read_to_string(entry.unwrap().path()).unwrap().lines() {
            if let Some(("title" | "note" | "source" | "label", phrase)) = line.split_once(" = ") {
                assert!(has(phrase.trim_matches('"')), "{phrase}");
            }
        }
    }
    for grid in gridbook("list grids --format csv").rows() {
        assert!(
            has(grid["title"].split(", ").next().unwrap()) && has(&grid["projection"]),
            "{grid:?}"
        );
    }
}

/// What would give away an English page.
fn english_in(text: &str) -> Vec<String> {
    const WORDS: [&str; 14] = [
        "the", "of", "and", "from", "with", "is", "to", "seconds", "degrees", "scale", "grid",
        "height", "for", "this",
    ];
    // The titles of sources are left as they were published.
    let own = ["Theory and Practice", "Journal of Navigation", "A Canadian Grid System", "v12."]
        .iter()
        .fold(text.to_owned(), |text, title| text.replace(title, ""));
    let is_english = |word: &&str| {
        let has_point = word.as_bytes().windows(3).any(|three| {
            three[1] == b'.' && three[0].is_ascii_digit() && three[2].is_ascii_digit()
        });
        let is_west = ["°W", "′W", "″W"].iter().any(|west| word.contains(west));
        has_point || is_west || word.contains('\u{fdd0}') || WORDS.contains(&&*word.to_lowercase())
    };
    own.split_whitespace().filter(is_english).map(String::from).collect()
}

#[test]
fn a_french_book_has_no_english_and_the_same_csv() {
    let books = GRIDS
        .map(|grid| format!("--grid {grid}"))
        .into_iter()
        .chain(["field-handbook", "--grid canada-3tm"].map(String::from));
    for book in books {
        let folder = Folder::new();
        folder.run(&format!("book {book} --language fr --out fr")).exits(0);
        let text = pdf::text(&folder.bytes("fr/book.pdf"));
        let area = text
            .split_once("(selon l’EPSG)")
            .and_then(|(_, rest)| rest.split_once("Latitudes"))
            .map_or("\0", |cut| cut.0);
        assert_eq!(english_in(&text.replace(area, " ")), [""; 0], "{book}");
    }
    let [english, french] = ["en", "fr"].map(|language| {
        gridbook(&format!("table graticule --grid mtm:7 --format csv --language {language}"))
            .exits(0)
            .out
    });
    assert_eq!(english, french);
}

#[test]
fn schedules_sheets_audits_and_charts_are_french_too() {
    let points = "nom;latitude;longitude;h\n10.1;46,8;-71,2;36,5\nW;46,9;-71,3;12\n";
    let folder = Folder::new().with("p.csv", points);
    let csv = folder.run("convert p.csv --from geo --to geo --dms --language fr").rows();
    assert_eq!(csv[0]["longitude"], "71°12′00.00000″W");
    let schedule = folder
        .run("convert p.csv --from geo --to geo --dms --language fr --format text")
        .exits(0)
        .prose();
    assert!(schedule.contains("10.1 46,8 -71,2 46°48′00,00000″N 71°12′00,00000″O"), "{schedule}");
    assert!(schedule.contains(" W 46,9"), "{schedule}");
    for entry in std::fs::read_dir(repository("examples")).unwrap() {
        let path = entry.unwrap().path();
        let job = std::fs::read_to_string(&path).unwrap_or_default();
        if path.extension().is_some_and(|it| it == "toml") && job.contains("[[problem]]") {
            let sheet =
                gridbook(&format!("compute \"{}\" --language fr", path.display())).exits(0).prose();
            let titles = job.lines().filter_map(|line| line.strip_prefix("title = "));
            let sheet =
                titles.fold(sheet, |sheet, title| sheet.replace(title.trim_matches('"'), ""));
            assert_eq!(english_in(&sheet), [""; 0], "{path:?}");
        }
    }
    let audit = gridbook("diff --language fr").exits(0).out;
    assert!(
        audit.contains("«\u{a0}Changement de fuseau\u{a0}»") && audit.contains("\u{a0}:"),
        "{audit}"
    );
    assert_eq!(english_in(&audit), [""; 0]);
    for chart in [
        "loxodrome",
        "conformal-family",
        "deflection-correction",
        "\"z = max(x, 0.5)*y\" --var x=1:2.5 --var y=0.5:3",
        "\"z = x*(y - 1.5)^2\" --var x=1:2 --var y=1:2",
    ] {
        folder.run(&format!("chart {chart} --language fr -o c.pdf")).exits(0);
        assert_eq!(english_in(&pdf::text(&folder.bytes("c.pdf"))), [""; 0], "{chart}");
    }
}

#[test]
fn a_file_may_ask_for_its_language_and_the_flag_overrides_it() {
    let formula = "language = \"fr\"\nformula = \"y = x/4\"\n[variable.x]\nlabel = \"Height, clause 2.1\"\nrange = \"1:9:1\"\n";
    let job = "language = \"fr\"\ngrid = \"nb\"\n[[station]]\nname = \"1.5\"\nlatitude = 46\nlongitude = -66\n[[problem]]\nkind = \"transform\"\nstations = [\"1.5\"]\n";
    let folder = Folder::new()
        .with("f.toml", formula)
        .with("j.toml", job)
        .with("b.toml", "language = \"fr\"\n[[part]]\ntable = \"zones\"\n");
    let table = folder.run("table f.toml").prose();
    assert!(table.contains("0,25") && table.contains("Height, clause 2.1"), "{table}");
    assert!(folder.run("table f.toml --language en").prose().contains("0.25"));
    let sheet = folder.run("compute j.toml").exits(0).prose();
    assert!(sheet.contains("66°00′00,00000″O") && sheet.contains("1.5"), "{sheet}");
    folder.run("book b.toml --out b").exits(0);
    assert!(folder.text("b/book.html").contains("Fuseaux de projection"));
    assert!(gridbook("table zones --language xx").exits(2).err.contains("choose from en, fr"));
}

#[test]
fn a_copied_folder_is_a_third_language() {
    let folder = Folder::new();
    folder.run("templates all/de --language fr").exits(0);
    let zones =
        folder.text("all/de/tables/zones.tera").replace("Fuseaux de projection", "Streifen");
    let marks = folder
        .text("all/de/language.tera")
        .replace("@west O", "@west W")
        .replace("@east E", "@east O");
    let folder =
        folder.with("all/de/tables/zones.tera", zones).with("all/de/language.tera", &marks);
    let page = folder.run("table zones --templates all --language de --format html").exits(0).out;
    assert!(page.contains("<html lang=\"de\">") && page.contains("Streifen"));
    assert!(folder.run("table zones --templates all").out.contains("Projection zones"));

    let folder = folder.with("all/de/language.tera", marks.replace("@tag fr", "@tag de"));
    let run = folder.run("table graticule --grid utm:32 --templates all/de");
    assert!(
        run.err.is_empty() && run.out.contains("9°O") && run.out.contains("0,9996"),
        "{}",
        run.out
    );
    folder.run("table zones --templates all/de --language fr").exits(2);
    std::fs::remove_file(folder.path("all/de/list.tera")).unwrap();
    assert!(
        folder.run("table zones --templates all/de").exits(0).err.contains("printed in English")
    );
}

#[test]
fn an_audit_reads_every_french_table_back() {
    for grid in GRIDS {
        let listed = gridbook(&format!("list tables --grid {grid} --format csv")).rows();
        let is_wanted = |row: &&crate::harness::Row| grid == GRIDS[0] || row["projection"] != "all";
        for name in listed.iter().filter(is_wanted).map(|row| &row["name"]) {
            let folder = Folder::new();
            let which = format!("{name} --grid {grid}");
            folder.run(&format!("table {which} --language fr -o t.txt")).exits(0);
            let read = |file: &str| {
                rows(&folder.run(&format!("diff {file} --table {which} --format csv")).out)
            };
            folder.run(&format!("table {which} -o en.txt")).exits(0);
            let french = read("t.txt");
            let english = read("en.txt");
            assert!(
                french == english && french.iter().all(|cell| cell["verdict"] == "identical"),
                "{which}"
            );
        }
    }
}

#[test]
fn each_file_says_its_language_and_is_marked_up_for_readers() {
    let folder = Folder::new();
    folder.run("book --language fr --out b").exits(0);
    folder.run("table zones --language fr -o t.html").exits(0);
    for page in ["b/book.html", "t.html"].map(|name| folder.text(name)) {
        assert!(page.contains("<html lang=\"fr\">"));
        assert_eq!(page.matches("<h1").count(), 1);
        assert_eq!(page.matches("<th ").count(), page.matches("<th scope=\"col\"").count());
        assert!(!page.contains("<th>"));
    }
    assert!(
        gridbook("table zones --language fr --format json").out.contains("\"language\": \"fr\"")
    );

    let bytes = folder.bytes("b/book.pdf");
    assert!(pdf::text(&bytes).replace(' ', "").contains("10¹⁰C"));
    let file = Pdf::new(bytes.clone()).unwrap();
    let catalog: Dict = file.xref().get(file.xref().root_id()).unwrap();
    assert_eq!(catalog.get::<object::String>("Lang").unwrap().as_bytes(), b"fr");
    assert!(catalog.contains_key("PageLabels"));
    // Each bookmark goes to a little above a heading, all of which begin with one of these words.
    let pages = pdf::pages(&bytes);
    let ids = Vec::from_iter(file.pages().iter().map(|page| page.raw().obj_id().unwrap()));
    let mut next: Option<Dict> = catalog.get::<Dict>("Outlines").unwrap().get("First");
    let mut count = 0;
    while let Some(bookmark) = next {
        let target: Vec<Object> = bookmark.get::<Array>("Dest").unwrap().iter().collect();
        let id = target[0].clone().into_dict().unwrap().obj_id().unwrap();
        let page = &pages[ids.iter().position(|other| *other == id).unwrap()];
        let top = target[3].clone().into_number().unwrap().as_f64() * 25.4 / 72.0;
        let is_heading = |word: &pdf::Word| {
            ["Table", "Figure", "Annexe"].iter().any(|first| word.text.starts_with(first))
        };
        assert!(
            page.words
                .iter()
                .any(|word| is_heading(word) && (5.0..12.0).contains(&(top - word.middle.y)))
        );
        (next, count) = (bookmark.get("Next"), count + 1);
    }
    assert!(count > 10);
}
