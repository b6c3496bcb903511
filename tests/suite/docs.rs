//! Runs the commands that the manual and the help show.

use std::collections::BTreeSet;

use crate::harness::{Folder, gridbook, repository, text_of};

fn pages() -> Vec<String> {
    let docs = std::fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    docs.filter(|name| name.ends_with(".md"))
        .map(|name| format!("docs/{name}"))
        .chain(["README.md".to_owned()])
        .collect()
}

/// A folder that holds the examples and the published tables, as the repository does.
fn checkout() -> Folder {
    let files = ["examples", "data/published"].into_iter().flat_map(|folder| {
        std::fs::read_dir(repository(folder))
            .unwrap()
            .map(move |entry| format!("{folder}/{}", entry.unwrap().file_name().display()))
    });
    files.fold(Folder::new(), |folder, path| folder.with(&path, text_of(&path)))
}

/// Runs each line that begins with `gridbook`. One that ends in `# exit 1` is expected to.
fn run_all(text: &str) -> usize {
    let folder = checkout();
    let mut count = 0;
    for line in text.lines().filter_map(|line| line.trim_start().strip_prefix("gridbook ")) {
        let (arguments, comment) = line.split_once(" #").unwrap_or((line, ""));
        let run = folder.run(arguments.split(" >").next().unwrap());
        assert_eq!(
            run.status,
            i32::from(comment.contains("exit 1")),
            "gridbook {line}: {}",
            run.err
        );
        count += 1;
    }
    count
}

fn fenced<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

#[test]
fn the_manuals_commands_and_files_work() {
    let mut count = 0;
    for text in pages().iter().map(|page| text_of(page)) {
        count += run_all(&fenced(&text, "sh").collect::<String>());
        for file in fenced(&text, "toml") {
            Folder::new()
                .with("file.toml", file)
                .run(if file.contains("[[problem]]") {
                    "compute file.toml"
                } else if file.contains("formula = ") {
                    "table file.toml"
                } else {
                    "book file.toml"
                })
                .exits(0);
        }
    }
    assert!(count >= 25, "{count}");
}

#[test]
fn each_help_ends_with_examples_that_work() {
    for command in [
        "",
        "book",
        "table",
        "chart",
        "diff",
        "convert",
        "compute",
        "list",
        "templates",
        "completions",
        "man",
    ] {
        let help = gridbook(&format!("{command} --help")).exits(0).out;
        assert!(run_all(help.split_once("Examples:").unwrap().1) > 0, "{command}");
        assert!(gridbook("man").out.contains(&format!(".SH {}", command.to_uppercase())));
    }
    assert!(gridbook("completions fish").out.contains("extra-digits"));
}

#[test]
fn the_manual_names_every_table_chart_and_flag_and_its_links_lead_somewhere() {
    for (what, page) in [("tables", "docs/tables.md"), ("charts", "docs/charts.md")] {
        for row in gridbook(&format!("list {what} --format csv")).rows() {
            assert!(
                (text_of(page) + &text_of("docs/formulas.md"))
                    .contains(&format!("`{}`", row["name"])),
                "{}",
                row["name"]
            );
        }
    }
    let manual: String = pages().iter().map(|page| text_of(page)).collect();
    let man = gridbook("man").out.replace("\\-", "-");
    let flags: BTreeSet<&str> = man
        .split(|c: char| !(c.is_ascii_lowercase() || c == '-'))
        .filter(|word| word.starts_with("--"))
        .collect();
    assert!(flags.len() > 25);
    flags.iter().for_each(|flag| assert!(manual.contains(flag), "{flag}"));
    for page in pages() {
        for target in
            text_of(&page).split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(repository(&page).with_file_name(target).exists(), "{page}: {target}");
        }
    }
}

#[test]
fn the_librarys_page_shows_the_examples_as_they_are() {
    let page = text_of("docs/library.md");
    let shown: Vec<&str> = fenced(&page, "rust").collect();
    let examples = ["table", "nomogram", "audit", "survey"];
    assert_eq!(shown.len(), examples.len());
    for (code, name) in shown.into_iter().zip(examples) {
        assert!(text_of(&format!("examples/{name}.rs")).ends_with(code), "{name}");
    }
}
