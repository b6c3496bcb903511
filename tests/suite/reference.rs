//! Checks against data sets of the US government and of IOGP, which are not kept in this repository.
//!
//! `GRIDBOOK_REFERENCE` names their folder; `docs/accuracy.md` says where they come from.

use std::path::{Path, PathBuf};

use gridbook::{Grid, Position};

use crate::harness::{Folder, Row, assert_near, gridbook, number, rows};

fn path_of(name: &str) -> PathBuf {
    Path::new(&std::env::var("GRIDBOOK_REFERENCE").expect("GRIDBOOK_REFERENCE names the folder"))
        .join(name)
}

fn reference(name: &str) -> Vec<Row> {
    rows(&std::fs::read_to_string(path_of(name)).unwrap())
}

/// A file of IOGP's GIGS Test Dataset 2.1.
struct Gigs(String);

impl Gigs {
    /// What follows `label` on its line.
    fn stated(&self, label: &str) -> &str {
        self.0.split_once(label).unwrap().1.lines().next().unwrap().trim()
    }

    fn tolerance(&self, kind: &str) -> f64 {
        self.stated(&format!("# {kind} Tolerance:")).split(' ').next().unwrap().parse().unwrap()
    }

    /// The first numbers of each point.
    fn points<const N: usize>(&self) -> impl Iterator<Item = [f64; N]> {
        self.0.lines().filter(|line| line.starts_with("GIGS")).map(|line| {
            let mut cells = line.split('\t').skip(1);
            [(); N].map(|()| cells.next().unwrap().trim().parse().unwrap())
        })
    }

    fn grid(&self) -> Grid {
        let field = self.stated("# [3]:");
        let code = field.split_once("EPSG CRS code ").map(|(_, code)| code.trim_end_matches(')'));
        // Three have no live code. They are given here by their constants.
        let defined = match field.split("projCRS ").nth(1).unwrap().split(';').next().unwrap() {
            "A2" => {
                "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=WGS84"
            }
            "M25" => {
                "+proj=lcc +lat_1=46.8 +lon_0=2.33722916666667 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +ellps=intl"
            }
            "G13" => {
                "+proj=omerc +lat_0=4 +lonc=115 +alpha=53.31580995 +gamma=53.1301023611111 +k=0.99984 +x_0=590521.147 +y_0=442890.861 +ellps=GRS80"
            }
            _ => &format!("EPSG:{}", code.unwrap()),
        };
        Grid::named(defined).unwrap()
    }
}

/// Every point is tried both ways, whichever way the file marks it.
#[test]
#[ignore = "needs the reference data"]
fn the_projections_pass_gigs() {
    let files = std::fs::read_dir(path_of("gigs")).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = files.filter(|path| path.to_string_lossy().contains("_conv_")).collect();
    assert_eq!(files.len(), 17);
    for path in files {
        let file = Gigs(String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned());
        let grid = file.grid();
        let geographic = file.stated("# [1]:");
        let first = file.stated("# [3]:");
        let degrees = if geographic.contains("gradians") { 0.9 } else { 1.0 };
        let meridians = [("Paris", 2.337_229_17), ("Jakarta", 106.807_719_444_444)];
        let prime = meridians.iter().find(|it| geographic.contains(it.0)).map_or(0.0, |it| it.1);
        for [latitude, longitude, a, b] in file.points() {
            let (east, north) = match &first[..4] {
                "Nort" => (b, a),
                "West" => (-a, -b),
                _ => (a, b),
            };
            let position = Position::new(latitude * degrees, longitude * degrees + prime);
            let point = grid.forward(position).unwrap();
            let back = grid.inverse(east, north).unwrap();
            let off = (point.easting - east).abs().max((point.northing - north).abs());
            assert!(off <= file.tolerance("Cartesian"), "{}: {position:?} {off}", path.display());
            let turned = (back.longitude - position.longitude + 180.0).rem_euclid(360.0) - 180.0;
            let off = (back.latitude - position.latitude).abs().max(turned.abs());
            assert!(
                off <= file.tolerance("Geographic") * degrees,
                "{}: {back:?} {off}",
                path.display()
            );
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn geocentric_coordinates_pass_gigs() {
    let path = path_of("gigs/GIGS_tfm_5201_GeogGeocen_output.txt");
    let file = Gigs(String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned());
    assert!(file.points::<6>().count() > 20);
    for [x, y, z, latitude, longitude, height] in file.points() {
        let convert = |way: &str, points: String| {
            Folder::new()
                .run_on(&format!("convert {way} --ellipsoid WGS84"), &points)
                .rows()
                .remove(0)
        };
        let there =
            convert("--from geo --to xyz", format!("lat,lon,h\n{latitude},{longitude},{height}\n"));
        let back = convert("--from xyz --to geo", format!("x,y,z\n{x},{y},{z}\n"));
        for (row, column, expected) in
            [(&there, "X", x), (&there, "Y", y), (&there, "Z", z), (&back, "height", height)]
        {
            assert_near(number(row, column), expected, file.tolerance("Cartesian"));
        }
        let seconds = file.tolerance("Geographic") / 3600.0;
        assert_near(number(&back, "latitude"), latitude, seconds);
        assert_near(
            (number(&back, "longitude") - longitude + 180.0).rem_euclid(360.0),
            180.0,
            seconds,
        );
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_sample_table_of_dma_tm_8358_2_is_reproduced() {
    let sample = reference("dma_tm8358-2_function_table_34N.csv");
    let mut compared = std::collections::BTreeSet::new();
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
        let south = number(&point, "lat") < 0.0;
        let ellipsoid = if point["datum"] == "nad27" { "clrk66" } else { "GRS80" };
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

/// Each page's count of cells is its rows times its columns.
#[test]
#[ignore = "needs the reference data"]
fn every_cell_of_the_published_pages_is_audited() {
    let utm = |table: &str| format!("{table} --grid utm:11 --ellipsoid intl");
    let lambert = |ellipsoid: &str| {
        format!(
            "radius --grid \"+proj=lcc +lat_1=33 +lat_2=45 +lat_0=23 +lon_0=-96 +ellps={ellipsoid}\""
        )
    };
    let per_second =
        "\"s=arc(lat);m=M(lat)*pi/648000;p=N(lat)*cos(lat)*pi/648000\" --columns lat,s,s_d1,m,p";
    let degrees = "\"m=M(lat)*pi/180;p=N(lat)*cos(lat)*pi/180\" --grid \"+proj=merc +ellps=clrk66\" --columns lat,m,p";
    for (page, table, cells) in [
        ("1964-I-ocr.txt", "zones".into(), 5 * 3),
        ("1964-II-ocr.txt", "scale-factor".into(), 46),
        ("1964-III-ocr.txt", "direction-correction".into(), 5),
        ("1964-IV-ocr.txt", "zonal-transformation".into(), 82 * 8),
        ("dma-4-07.txt", utm("meridian-arc"), 31 * 4),
        ("dma-4-08.txt", utm(per_second), 31 * 4),
        (
            "dma-4-09.txt",
            utm("geographic-to-grid --columns latitude,I,I_d1,II,II_d1,III,A6"),
            31 * 6,
        ),
        ("dma-4-10.txt", utm("geographic-to-grid"), 31 * 5),
        ("dma-4-11.txt", utm("grid-to-geographic"), 31 * 6),
        ("dma-4-12.txt", utm("grid-to-geographic"), 31 * 5),
        ("dma-4-13.txt", utm("convergence"), 31 * 4),
        ("dma-4-14.txt", utm("convergence"), 31 * 4),
        ("dma-4-15.txt", utm("convergence"), 31 * 2),
        ("dma-4-16.txt", utm("convergence"), 31 * 2),
        ("dma-4-16.txt", utm("grid-to-geographic"), 31),
        ("dma-4-17.txt", "radius --grid ups:north".into(), 61 * 4),
        (
            "snyder-16-lambert.tsv",
            lambert("clrk66") + " --columns latitude,-,-,radius,scale,-,-",
            31 * 2,
        ),
        (
            "snyder-25-polar.tsv",
            "radius --grid \"+proj=stere +lat_0=90 +k=1 +ellps=intl\"".into(),
            31 * 2,
        ),
        ("snyder-4-degrees-clarke1866.tsv", degrees.into(), 19 * 2),
        (
            "old-meridional-parts-sphere.tsv",
            "\"mp=asinh(tan(d+m))*10800/pi\" --columns d --across m".into(),
            21 * 4,
        ),
    ] {
        let text = std::fs::read(path_of("tables").join(page)).unwrap();
        let run = Folder::new()
            .with(page, text)
            .run(&format!("diff {page} --table {table} --format csv"));
        let mut audited = rows(&run.out);
        audited.retain(|cell| cell["column"] != "latitude");
        let close = audited
            .iter()
            .filter(|cell| ["identical", "rounding", "bias"].contains(&&*cell["verdict"]));
        assert_eq!(audited.len(), cells, "{page}");
        assert!(10 * close.count() > 9 * cells, "{page}");
    }
}
