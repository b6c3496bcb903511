//! The tables' values, columns and statements of error.

use crate::harness::{Row, assert_near, gridbook, number, rows};

/// Expected: mpmath, as the file says.
#[test]
fn a_row_of_every_table_is_correctly_rounded() {
    let mut unchecked: Vec<String> =
        gridbook("list tables --format csv").rows().iter().map(|row| row["name"].clone()).collect();
    for line in crate::harness::text_of("tests/data/cells.txt").lines().skip(1) {
        let (command, cells) = line.split_once(" | ").unwrap();
        let row = &gridbook(&format!("{command} --format csv")).rows()[0];
        let cells = cells.split(' ').filter_map(|cell| cell.split_once('='));
        let printed: Vec<_> = cells.filter(|(column, _)| row.contains_key(*column)).collect();
        assert!(!printed.is_empty(), "{command}");
        for (column, exact) in printed {
            let places = row[column].split_once('.').map_or(0, |(_, decimals)| decimals.len());
            let exact = format!("{:.places$}", exact.parse::<f64>().unwrap());
            assert_eq!(number(row, column), exact.parse::<f64>().unwrap(), "{command}: {column}");
        }
        unchecked.retain(|name| command.split(' ').nth(1) != Some(name));
    }
    let formulas = gridbook("list formulas --format csv").rows();
    unchecked.retain(|name| formulas.iter().all(|formula| formula["name"] != *name));
    assert_eq!(unchecked, [""; 0]);
}

#[test]
fn a_block_of_rows_opens_with_its_degrees() {
    let table = gridbook("table meridian-arc --grid EPSG:3031 --from -84 --to -80 --step 0:10")
        .exits(0)
        .out;
    let rows = table.split_once("--\n").unwrap().1.split_once("\n\nError").unwrap().0;
    let openings: Vec<&str> =
        rows.split("\n\n").filter_map(|block| block.split_whitespace().next()).collect();
    assert!(openings.len() > 2 && openings.iter().all(|first| first.contains('°')), "{table}");
}

/// Expected: a computation to 30 digits with mpmath, by the method of `scripts/check_cells.py`.
#[test]
fn table_iv_is_right_to_three_extra_digits_and_at_its_near_tie() {
    let table = gridbook(
        "table zonal-transformation --from 45.5 --to 48 --step 2.5 --extra-digits 3 --format csv",
    )
    .exits(0)
    .out;
    assert_eq!(
        table,
        "latitude,x0,y0,A,B,C,D,E,F\n\
         45.5,5041389.744923,117240.380775,0.03734125689,0.00069742794,28.76241,1.61310,0.15520,0.00329\n\
         48,5319297.671460,111940.232302,0.03890516776,0.00075709263,27.44207,1.60368,0.16132,0.00500\n"
    );
    assert_eq!(
        gridbook("table zonal-transformation --from 48 --to 48 --format csv").rows()[0]["F"],
        "0.01"
    );
}

/// Expected: the exact arc that corrects Manual 1 (8-5), by GeographicLib's `GeodSolve -i`.
#[test]
fn the_meridian_arc_is_right_at_a_sexagesimal_argument() {
    let table = gridbook(
        "table meridian-arc --from 44:39:03.123 --to 44:39:03.123 --extra-digits 2 --format csv",
    )
    .rows();
    assert_eq!((&*table[0]["latitude"], &*table[0]["arc"]), ("44.6508675", "4945928.89956"));
}

/// Expected: Manual 2, Table 3-1, which gives centimetres.
#[test]
fn a_neglected_geoid_height_is_as_the_manual_has_it() {
    let table = gridbook("table geoid-effect --grid nb-1977 --format csv").rows();
    let printed = [0.01, 0.02, 0.02, 0.03, 0.04, 0.05, 0.05, 0.06, 0.07, 0.07, 0.08, 0.09];
    assert_eq!(table.len(), printed.len());
    table
        .iter()
        .zip(printed)
        .for_each(|(row, printed)| assert_near(number(row, "N6"), printed, 0.0055));
}

#[test]
fn csv_has_its_agreed_columns() {
    for (table, columns) in [
        ("zones", "latitude,width,max_scale,max_error\n40,256.2,1.00020,5000\n"),
        ("scale-factor", "northing,A\n4400,1230.6\n"),
        ("direction-correction", "latitude,k\n40,25.38\n"),
        ("meridian-arc", "latitude,arc,M,N,R,"),
        ("isometric-latitude", "latitude,q,q_d1,q_d2\n"),
        ("geographic-to-grid --to 41", "latitude,I,II,III,A6,IV,V,B5,I_d1,"),
        ("grid-to-geographic --to 41", "latitude,I,VII,VIII,D6,IX,X,E5,I_d1,"),
        ("convergence --to 41", "latitude,XII,XIII,C5,XV,XVI,F5,"),
    ] {
        assert!(
            gridbook(&format!("table {table} --format csv")).out.starts_with(columns),
            "{table}"
        );
    }
}

#[test]
fn arguments_are_exact_at_any_step() {
    let table = gridbook("table meridian-arc --from -0.3 --to 0.3 --step 0.1 --format csv").rows();
    assert_eq!(
        table.iter().map(|row| &*row["latitude"]).collect::<Vec<_>>(),
        ["-0.3", "-0.2", "-0.1", "0", "0.1", "0.2", "0.3"]
    );
    let table = gridbook("table geographic-to-grid --from 40 --to 80 --format csv").rows();
    assert_eq!(
        (table.len(), &*table[1]["latitude"], &*table[2400]["latitude"]),
        (2401, "40.0166666667", "80")
    );
}

/// The number that follows `lead` in a table's statement of its error.
fn stated_error(table: &str, lead: &str) -> f64 {
    let json: serde_json::Value =
        serde_json::from_str(&gridbook(&format!("table {table} --format json")).exits(0).out)
            .unwrap();
    let statement = json["error_in_use"].as_str().unwrap();
    statement
        .split(lead)
        .nth(1)
        .unwrap_or_else(|| panic!("{statement}"))
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

/// Expected: 2.4 mm, from 200 000 random points of the overlap worked with PROJ. Rounding the two
/// coordinates adds up to 0.7 mm, and the statement is rounded up and has a margin of 5%.
#[test]
fn table_iv_states_its_error_and_shows_where_it_falls_short() {
    assert!((2.4..=3.3).contains(&stated_error("zonal-transformation", "comes within ")));
    assert!(
        stated_error("zonal-transformation --zone-width 12 --from 0 --to 10", "comes within ")
            > 4.0
    );
}

/// The recipes are worked here afresh from the CSV. Expected: PROJ's points in `tests/data`.
#[test]
fn the_conversion_tables_give_positions_within_5_mm() {
    let [forward, back] = ["geographic-to-grid", "grid-to-geographic"].map(|table| {
        assert!(stated_error(&format!("{table} --grid canada-3tm"), "comes within ") < 5.0);
        gridbook(&format!("table {table} --format csv")).rows()
    });
    let at = |table: &[Row], column: &str, seconds: f64| {
        let row = &table[(seconds / 60.0) as usize];
        let past = seconds % 60.0;
        let difference = |suffix: &str| {
            row.get(&format!("{column}_{suffix}")).map_or(0.0, |cell| cell.parse().unwrap())
        };
        number(row, column) + past * difference("d1")
            - past * (60.0 - past) / 7200.0 * difference("d2")
    };
    for line in crate::harness::text_of("tests/data/proj.txt").lines().skip(3).take(8) {
        let [latitude, longitude, easting, northing] =
            line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>()[..]
        else {
            panic!("{line}")
        };
        let p = (longitude + 75.0) * 0.36;
        let f = |column| at(&forward, column, (latitude - 40.0) * 3600.0);
        assert_near(
            f("I") + f("II") * p.powi(2) + f("III") * p.powi(4) + f("A6") * p.powi(6),
            northing,
            0.003,
        );
        assert_near(5e5 + f("IV") * p + f("V") * p.powi(3) + f("B5") * p.powi(5), easting, 0.003);

        let row = back.iter().rposition(|row| number(row, "I") <= northing).unwrap();
        let foot =
            row as f64 * 60.0 + (northing - number(&back[row], "I")) / number(&back[row], "I_d1");
        let q = (easting - 5e5) / 1e6;
        let f = |column| at(&back, column, foot);
        let north = foot - f("VII") * q.powi(2) + f("VIII") * q.powi(4)
            - f("D6") * q.powi(6)
            - (latitude - 40.0) * 3600.0;
        let east =
            f("IX") * q - f("X") * q.powi(3) + f("E5") * q.powi(5) - (longitude + 75.0) * 3600.0;
        assert_near(31.0 * north.hypot(east * latitude.to_radians().cos()), 0.0, 0.005);
    }
}

#[test]
fn every_table_of_every_projection_has_an_example_and_an_error() {
    for grid in ["utm:55south", "EPSG:3739", "nb", "EPSG:3112", "EPSG:3395", "ups:south"] {
        let formulas = gridbook("list formulas --format csv").out;
        for listed in gridbook(&format!("list tables --grid {grid} --format csv")).rows() {
            if grid != "nb" && formulas.contains(&format!("\n{},", listed["name"])) {
                continue;
            }
            let narrow = if grid == "utm:55south" {
                "--lat -42:-40"
            } else if grid == "EPSG:3395" {
                "--lat 10:20"
            } else {
                ""
            };
            let text =
                gridbook(&format!("table {} --grid {grid} {narrow}", listed["name"])).exits(0).out;
            assert!(
                text.contains("Error in use.")
                    && text.contains("Example")
                    && !text.contains(['|', '$', '*']),
                "{grid} {}",
                listed["name"]
            );
        }
    }
}

#[test]
fn a_grid_in_feet_has_tables_in_feet() {
    assert!(
        gridbook("table graticule --grid EPSG:3739")
            .prose()
            .contains("Lengths are in US survey feet.")
    );
    let arc =
        &rows(&gridbook("table meridian-arc --grid EPSG:3739 --from 43 --to 43 --format csv").out)
            [0];
    assert_near(number(arc, "arc_in_unit") * 1200.0 / 3937.0, number(arc, "arc"), 0.001);
}

#[test]
fn text_keeps_its_layout() {
    insta::assert_snapshot!(gridbook("table zonal-transformation --from 45 --to 46").out);
}

/// Expected: `cs2cs EPSG:8083 EPSG:8082` of the example's point.
#[test]
fn table_iv_heeds_the_neighbours_false_easting_and_says_where_there_is_none() {
    let text = |grid: &str| {
        let printed = gridbook(&format!("table zonal-transformation --grid {grid}")).exits(0).out;
        printed.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert!(text("ns:5").contains("24 403 349.153"));
    assert!(text("mtm:3").contains("no zone whose meridian lies 3° to the east,"));
    assert!(!text("mtm:8").contains("no zone"));
}

/// A line of 50 km on the Earth that crosses the map's edge is 40 000 km long on the grid.
#[test]
fn the_edge_of_a_world_map_counts_in_no_error() {
    let json = gridbook("table direction-correction --grid EPSG:3395 --lat 0:10 --format json");
    let text = json.exits(0).out;
    assert!(text.contains("is within 0."), "{text}");
}
