//! `diff`: the 1964 print, and tables that were spoilt on purpose.

use std::collections::BTreeMap;

use crate::harness::{Folder, Row, gridbook, number, rows, seeded, text_of};
use crate::pdf;
use proptest::prelude::*;

pub fn count(cells: &[Row], column: &str) -> BTreeMap<String, usize> {
    cells.iter().fold(BTreeMap::new(), |mut counts, cell| {
        *counts.entry(cell[column].clone()).or_default() += 1;
        counts
    })
}

pub fn audit(table: &str, arguments: &str) -> (i32, Vec<Row>, String) {
    let folder = Folder::new().with("typed.txt", table);
    let run = folder.run(&format!("diff typed.txt {arguments} --format csv"));
    assert!(run.status < 2, "{}", run.err);
    (run.status, rows(&run.out), folder.run(&format!("diff typed.txt {arguments}")).prose())
}

pub fn faults(cells: &[Row]) -> Vec<[&str; 3]> {
    let faulty =
        cells.iter().filter(|cell| !["identical", "rounding", "bias"].contains(&&*cell["verdict"]));
    faulty.map(|cell| ["argument", "column", "verdict"].map(|column| &*cell[column])).collect()
}

/// Expected: the print set against a computation to 30 digits.
#[test]
fn the_1964_print_has_its_known_differences() {
    let cells = gridbook("diff --format csv").rows();
    let expected = [("-1", 49), ("-2", 21), ("0", 610), ("1", 34)];
    assert_eq!(
        count(&cells, "units"),
        expected.map(|(units, count)| (units.to_owned(), count)).into()
    );
    assert!(faults(&cells).is_empty());
    assert!(
        cells.iter().filter(|cell| cell["verdict"] == "bias").all(|cell| cell["column"] == "y0")
    );
    assert_eq!(gridbook("diff").prose().matches("is biased").count(), 1);
    insta::assert_snapshot!(gridbook("diff").out);
    gridbook("diff --tolerance 1").exits(1);
}

#[test]
fn pdf_and_html_show_the_print_with_its_differing_digits() {
    let folder = Folder::new();
    folder.run("diff -o d.html").exits(0);
    folder.run("diff -o d.pdf").exits(0);
    assert!(
        folder
            .text("d.html")
            .contains("<td>128 096.72<mark>3</mark></td><td class=\"words\">(4)</td>")
    );
    assert!(
        pdf::text(&folder.bytes("d.pdf")).replace(' ', "").contains("4430396.857(8)128096.723(4)")
    );
}

/// Expected: Notes 37, Table 1, recomputed to 30 digits with 1/f = 300.8.
#[test]
fn the_1977_table_has_another_flattening_and_one_wrong_digit() {
    let (status, cells, prose) = audit(
        &text_of("data/published/1977-isometric-latitude.csv"),
        "--table isometric-latitude --grid \"+proj=merc +a=6377276.345 +rf=300.8017\"",
    );
    assert_eq!((status, faults(&cells)), (1, vec![["30", "q", "misprint"]]));
    assert!(
        prose.contains("computed with 1/f = 300.8.")
            && prose.contains("30° q 31.2726570656 31.28265 81397 one wrong digit"),
        "{prose}"
    );
}

#[test]
fn the_habits_of_print_are_read() {
    let table = "TABLE IV\n\n\
        φ0       y0            x0             A             10^15 F\n\
        40° 0'   128 096.723   4430 396.857   0.0336 5449   -\n\
        \x20   30   127 157.329   4485 918.802   .0340 0301\n\
        \u{c}A CANADIAN GRID SYSTEM      155\n\
        φ0       y0            x0             A             10^15 F\n\
        41   0   126 208.209   4541 445.289   0.0343 4893   —\n\
        \x20   30   125 249.435   4596 976.334   0.0346 9224\n";
    let (status, cells, _) = audit(table, "--table zonal-transformation");
    let whole = gridbook("diff --table zonal-transformation --format csv").rows();
    let summary = |cell: &Row| {
        ["argument", "column", "published", "units"].map(|column| cell[column].clone())
    };
    assert_eq!((status, cells.len()), (0, 16));
    assert!(cells.iter().all(|cell| whole.iter().any(|known| summary(known) == summary(cell))));

    let (status, cells, _) =
        audit("Latitude\tk\n80\t25\".19\n40°\t25″.38\n", "--table direction-correction");
    assert_eq!((status, count(&cells, "verdict")["identical"]), (0, 2));
    let (_, cells, _) = audit(
        "Lat;Maximum scale factor;max_error\n40;1,0002;1:5,000\n50;1,00014;1:7,100\n60;1,00009;11100\n",
        "--table zones",
    );
    assert_eq!((count(&cells, "verdict")["identical"], &*cells[0]["computed"]), (6, "1.00020"));
}

#[test]
fn a_row_whose_argument_is_lost_is_not_passed_over() {
    let (status, cells, _) =
        audit("Latitude,k\n40,25.38\n#N/A,25.13\n", "--table direction-correction");
    assert_eq!((status, faults(&cells)), (1, vec![["#N/A", "k", "unreadable"]]));
    let table = "latitude,x0,A,F\nNaN,4430396.857,0.03365449,\n40.5,4485918.802,0.03400301,\n41,4541445.289,0.03434893,\n";
    assert_eq!(
        faults(&audit(table, "--table zonal-transformation").1),
        [["40", "latitude", "misprint"]]
    );
}

#[test]
fn a_misprinted_argument_is_not_blamed_on_its_cells() {
    let print = text_of("data/published/1964-zonal-transformation.csv");
    for (wrong, slip) in
        [("\n5O,", "O for 0"), ("\n57,", "a wrong argument"), ("\n95,", "a wrong argument")]
    {
        let (status, cells, prose) =
            audit(&print.replace("\n50,", wrong), "--table zonal-transformation");
        assert_eq!((status, faults(&cells)), (1, vec![["50", "latitude", "misprint"]]), "{wrong}");
        assert!(prose.contains(slip), "{prose}");
    }
    let table = "φ0;y0\n40° 0';128096.723\n30;127157.329\n4?° 0';126208.209\n30;125249.435\n42° 0';-\n\n\
        Note: the values of 1 row in 5 are not known to us; see 12; 13; 14\n";
    let (_, cells, prose) = audit(table, "--table zonal-transformation");
    assert_eq!(faults(&cells), [["41", "latitude", "misprint"]]);
    assert!(prose.contains("not compared: 1"), "{prose}");
}

#[test]
fn remarks_page_heads_and_omitted_rows_neither_hide_nor_raise_a_fault() {
    let table = "northing,A\n4400,1230.6\n4500,1230.3\n14,CANADIAN SURVEYOR\n4600,1203.1,hard to read\n4700,1229.8\n4700,1229.6\n4900,1229.3\n";
    let (_, cells, _) = audit(table, "--table scale-factor");
    assert_eq!(faults(&cells), [["4600", "A", "misprint"], ["4800", "northing", "misprint"]]);
    let table = "φ0       y0\n40° 0'   128096.723\n    30   127157.329\n          12\n    30   125249.435\n";
    assert_eq!(audit(table, "--table zonal-transformation").0, 0);
}

#[test]
fn each_slip_is_named_even_on_top_of_a_bias() {
    let print = text_of("data/published/1964-zonal-transformation.csv");
    for (right, wrong, argument, column, slip) in [
        ("122315.901", "122815.901", "43", "y0", "one wrong digit"),
        ("117240.379", "117420.379", "45.5", "y0", "two digits swapped"),
        ("0.03765983", "-0.03765983", "46", "A", "a lost or added sign"),
        ("5208120.705", "5208120705", "47", "x0", "a lost or misplaced point"),
        ("0.03920915", "0.O3920915", "48.5", "A", "O for 0"),
        ("5597320.158", "5652938.294", "50.5", "x0", "a shifted row"),
    ] {
        let (status, cells, prose) =
            audit(&print.replace(right, wrong), "--table zonal-transformation");
        assert_eq!((status, faults(&cells)), (1, vec![[argument, column, "misprint"]]), "{wrong}");
        assert!(prose.contains(slip) && prose.contains("y₀ is biased"), "{prose}");
    }
    let (status, cells, _) = audit(
        &print.replace("122315.901", "smudge").replace("117240.379", "131313.131"),
        "--table zonal-transformation",
    );
    assert_eq!(
        (status, faults(&cells)),
        (1, vec![["43", "y0", "unreadable"], ["45.5", "y0", "different"]])
    );
}

#[test]
fn a_column_that_slipped_by_a_row_is_no_bias() {
    let table = gridbook("table meridian-arc --from 40 --to 60 --step 1 --format csv").rows();
    let line = |index: usize| {
        format!("{},{}\n", table[index]["latitude"], table[index - usize::from(index > 8)]["arc"])
    };
    let (_, cells, prose) = audit(
        &("latitude,arc\n".to_owned() + &(0..21).map(line).collect::<String>()),
        "--table meridian-arc",
    );
    assert_eq!(
        (
            count(&cells, "verdict")["misprint"],
            prose.matches("a shifted row").count(),
            prose.contains("biased")
        ),
        (12, 12, false)
    );
}

#[test]
fn a_correctly_rounded_table_raises_no_alarm_in_any_format() {
    for (table, grid) in [
        ("geographic-to-grid --to 45.5", "mtm:8"),
        ("convergence --to 44.5", "mtm:8"),
        ("graticule", "nb"),
        ("conformal-latitude --to 45", "nb"),
        ("zonal-transformation", "utm:55south"),
        ("radius --to 43", "EPSG:3978"),
    ] {
        let name = table.split(' ').next().unwrap();
        let csv = gridbook(&format!("table {table} --grid {grid} --format csv")).out;
        let spreadsheet = csv.lines().map(|line| {
            line.split(',')
                .map(|cell| cell.parse().map_or(cell.to_owned(), |value: f64| value.to_string()))
                .collect::<Vec<_>>()
                .join(",")
                + "\n"
        });
        for typed in [csv.clone(), spreadsheet.collect()] {
            let (status, cells, prose) = audit(&typed, &format!("--table {name} --grid {grid}"));
            assert_eq!(
                (status, count(&cells, "verdict").len(), prose.contains("biased")),
                (0, 1, false),
                "{table}"
            );
            assert_eq!(
                cells.len(),
                rows(&csv).len() * (rows(&csv)[0].len() - 1 - usize::from(name == "graticule"))
            );
        }
    }
}

#[test]
fn another_constant_is_found_and_truncation_is_named() {
    for (table, made_with, found) in [
        ("zonal-transformation", "+k=0.9996 +ellps=clrk66", "computed with k₀ = 0.9996."),
        ("meridian-arc", "+a=6378206 +rf=294.978698214", "computed with a = 6378206."),
        ("meridian-arc", "+ellps=intl", "computed with a = 6378388 and 1/f = 297."),
        ("meridian-arc", "+ellps=bessel", "The ellipsoid that fits is Bessel 1841"),
        ("meridian-arc", "+R=6371000", "on a sphere with a = 6371000."),
        (
            "zonal-transformation",
            "+k=0.9996 +ellps=intl",
            "The ellipsoid that fits is International",
        ),
    ] {
        let typed = gridbook(&format!(
            "table {table} --from 40 --to 80 --grid \"+proj=tmerc {made_with}\" --format csv"
        ))
        .out;
        let (status, cells, prose) = audit(&typed, &format!("--table {table}"));
        assert!(status == 1 && faults(&cells).is_empty() && prose.contains(found), "{prose}");
    }
    let longer = gridbook("table scale-factor --extra-digits 3 --format csv").out;
    let cut: String =
        longer.lines().skip(1).map(|line| format!("{}\n", &line[..line.len() - 3])).collect();
    assert!(
        audit(&format!("northing,A\n{cut}"), "--table scale-factor")
            .2
            .contains("cut off instead of rounded")
    );
}

#[test]
fn a_biased_column_hides_no_fit_of_the_others() {
    let table = gridbook("table meridian-arc --from 0 --to 87 --step 3 --grid \"+proj=merc +a=6378245 +rf=298.25\" --format csv").rows();
    let line = |(index, row): (usize, &Row)| {
        let arc = number(row, "arc") + 0.004 * (index * index) as f64;
        format!("{},{},{},{arc:.3}\n", row["latitude"], row["M"], row["N"])
    };
    let typed =
        "latitude,M,N,arc\n".to_owned() + &table.iter().enumerate().map(line).collect::<String>();
    let prose = audit(&typed, "--table meridian-arc --grid \"+proj=merc +ellps=krass\"").2;
    assert!(prose.contains("biased in M, N, as if computed with 1/f = 298.25."), "{prose}");
    assert!(prose.contains("Arc is biased") && !prose.contains("none fitted"), "{prose}");
}

/// Expected: DMA TM 8358.2, page 4-7, whose R is the radius of the meridian.
#[test]
fn another_quantity_unit_or_power_is_no_bias() {
    for (cells, found) in [
        (["6355538.173", "6355711.597", "6355885.430"], "headed “R” holds M, and"),
        (["6355.538173", "6355.711597", "6355.885430"], "holds M in km,"),
        (["63.55538173", "63.55711597", "63.55885430"], "holds M times 1e-5,"),
    ] {
        let typed =
            format!("LATITUDE\tR\n34 0\t{}\n34 10\t{}\n34 20\t{}\n", cells[0], cells[1], cells[2]);
        let (status, cells, prose) =
            audit(&typed, "--table meridian-arc --grid utm:11 --ellipsoid intl");
        assert_eq!((status, count(&cells, "verdict")["identical"]), (1, 3));
        assert!(prose.contains(found) && !prose.contains("biased"), "{prose}");
    }
}

/// `cell` with one slip at the digit `place`, and that slip's name.
fn slipped(cell: &str, kind: usize, place: usize, digit: char) -> (String, &'static str) {
    let mut text: Vec<char> = cell.chars().collect();
    let digits: Vec<usize> = (0..text.len()).filter(|&at| text[at].is_ascii_digit()).collect();
    let place = place % (digits.len() - 1);
    let at = digits[place];
    let next = digits[place + 1];
    let names = [
        "one wrong digit",
        "two digits swapped",
        "a digit dropped",
        "a digit added",
        "a lost or misplaced point",
        "a lost or added sign",
    ];
    match kind {
        0 => text[at] = digit,
        1 => text.swap(at, next),
        2 => drop(text.remove(at)),
        3 => text.insert(next, digit),
        4 => text.retain(|&c| c != '.'),
        _ if text[0] == '-' => drop(text.remove(0)),
        _ => text.insert(0, '-'),
    }
    (text.into_iter().collect(), names[kind])
}

proptest! {
    #![proptest_config(seeded(3))]

    /// Every third row has one slip. One that moves its cell by three units or less is like rounding.
    #[test]
    fn nineteen_of_twenty_slips_are_named_and_no_sound_cell_is_blamed(
        slips in prop::collection::vec((0..4_usize, 0..6_usize, 0..99_usize, prop::char::range('0', '9')), 160)
    ) {
        const COLUMNS: [&str; 4] = ["I", "I_d1", "II", "IV"];
        let mut table = gridbook("table geographic-to-grid --grid mtm:8 --from 40 --to 48 --format csv").rows();
        let mut touched = Vec::new();
        let mut plain = Vec::new();
        for (row, (column, kind, place, digit)) in table.iter_mut().step_by(3).zip(slips) {
            let right = row[COLUMNS[column]].clone();
            let (wrong, name) = slipped(&right, kind, place, digit);
            let unit = 10_f64.powi(1 - (right.len() - right.find('.').unwrap()) as i32);
            if (wrong.parse::<f64>().unwrap() - right.parse::<f64>().unwrap()).abs() > 3.5 * unit {
                plain.push((wrong.clone(), name));
            }
            touched.push([row["latitude"].clone(), COLUMNS[column].to_owned()]);
            row.insert(COLUMNS[column].into(), wrong);
        }
        let line = |row: &Row| format!("{},{}\n", row["latitude"], COLUMNS.map(|it| &*row[it]).join(","));
        let typed = format!("latitude,{}\n{}", COLUMNS.join(","), table.iter().map(line).collect::<String>());
        let folder = Folder::new().with("t.csv", typed);
        let run = |more: &str| folder.run(&format!("diff t.csv --table geographic-to-grid --grid mtm:8 {more}")).out;
        let report = run("");
        let is_named = |(wrong, name): &&(String, &str)| {
            report.lines().any(|line| line.split_whitespace().any(|word| word == wrong) && line.ends_with(name))
        };
        let named = plain.iter().filter(is_named).count();
        println!("{named} of {} named", plain.len());
        prop_assert!(plain.len() > 100 && 20 * named >= 19 * plain.len(), "{named} of {}", plain.len());
        for [argument, column, _] in faults(&rows(&run("--format csv"))) {
            prop_assert!(touched.contains(&[argument.into(), column.into()]), "{argument} {column}");
        }
    }
}
