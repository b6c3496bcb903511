//! Checks against two US government data sets that are not kept in this repository.
//!
//! `GRIDBOOK_REFERENCE` names their folder; `docs/accuracy.md` says where they come from.

use crate::harness::{Folder, Row, assert_near, gridbook, number, rows};

fn reference(name: &str) -> Vec<Row> {
    let folder = std::env::var("GRIDBOOK_REFERENCE").expect("GRIDBOOK_REFERENCE names the folder");
    rows(&std::fs::read_to_string(std::path::Path::new(&folder).join(name)).unwrap())
}

#[test]
#[ignore = "needs the reference data"]
fn the_sample_table_of_dma_tm_8358_2_is_reproduced() {
    let (sample, mut compared) =
        (reference("dma_tm8358-2_function_table_34N.csv"), std::collections::BTreeSet::new());
    for table in ["geographic-to-grid", "grid-to-geographic", "convergence"] {
        let ours = gridbook(&format!(
            "table {table} --grid utm:31 --ellipsoid intl --from 34 --to 34.5 --format csv"
        ))
        .rows();
        assert_eq!(ours.len(), sample.len());
        for (minute, (ours, printed)) in ours.iter().zip(&sample).enumerate() {
            for (column, cell) in printed
                .iter()
                .filter(|(column, cell)| !cell.is_empty() && ours.contains_key(*column))
            {
                assert_eq!(&ours[column], cell, "{column} at 34°{minute}′");
                compared.insert((minute, column));
            }
        }
    }
    let printed = sample
        .iter()
        .flatten()
        .filter(|(column, cell)| !cell.is_empty() && !column.starts_with("lat_"));
    assert_eq!(compared.len(), printed.count());
}

#[test]
#[ignore = "needs the reference data"]
fn the_utm_points_of_ncat_are_reproduced() {
    let points = reference("ncat_utm.csv");
    assert_eq!(points.len(), 256);
    for point in points {
        let (south, ellipsoid) = (
            number(&point, "lat") < 0.0,
            if point["datum"] == "nad27" { "clrk66" } else { "GRS80" },
        );
        let command = format!(
            "convert --from geo --to utm:{}{} --ellipsoid {ellipsoid}",
            point["zone"],
            if south { "south" } else { "" }
        );
        let ours = &Folder::new()
            .run_on(&command, &format!("lat,lon\n{},{}\n", point["lat"], point["lon"]))
            .rows()[0];
        assert_near(number(ours, "easting"), number(&point, "easting_m"), 1e-4);
        assert_near(number(ours, "northing"), number(&point, "northing_m"), 1e-4);
        assert_near(number(ours, "scale"), number(&point, "scale"), 1e-8);
        // In the south NCAT has the opposite sign to PROJ's, GeographicLib's and ours.
        // Its series also differs from PROJ by up to 4e-8°.
        assert_near(
            number(ours, "convergence") * if south { -1.0 } else { 1.0 },
            number(&point, "convergence_deg"),
            5e-8,
        );
    }
}
