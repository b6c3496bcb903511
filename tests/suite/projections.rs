//! The projections, through the library.

use gridbook::{Grid, Position};
use proptest::prelude::*;

use crate::harness::{Folder, assert_near, degrees, seeded, text_of};

fn numbers(line: &str) -> Vec<f64> {
    line.split(' ').map(|word| word.parse().unwrap()).collect()
}

/// Checks both ways, to `tolerance` in the grid's unit.
#[track_caller]
fn assert_maps(
    grid: &Grid,
    (latitude, longitude): (f64, f64),
    (easting, northing): (f64, f64),
    tolerance: f64,
) {
    let point = grid.forward(Position::new(latitude, longitude)).unwrap();
    assert_near((point.easting - easting).hypot(point.northing - northing), 0.0, tolerance);
    let back = grid.inverse(easting, northing).unwrap();
    let east = ((back.longitude - longitude + 180.0).rem_euclid(360.0) - 180.0)
        * latitude.to_radians().cos();
    assert_near((back.latitude - latitude).hypot(east) * 111e3, 0.0, tolerance);
}

/// Expected: GeographicLib; the file has the command.
#[test]
fn the_transverse_mercator_is_good_to_a_micrometre_within_30_degrees() {
    let grid = Grid::named("+proj=tmerc +k=0.9996 +ellps=GRS80").unwrap();
    let lines: Vec<_> = text_of("tests/data/transverse-mercator.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(numbers)
        .collect();
    assert_eq!(lines.len(), 64);
    for line in lines {
        assert_maps(&grid, (line[0], line[1]), (line[2], line[3]), 2e-8);
        let point = grid.forward(Position::new(line[0], line[1])).unwrap();
        // Close to the pole a direction is as uncertain as the parallel is short.
        assert_near(point.convergence, line[4], 1e-12 / line[0].to_radians().cos());
        assert_near(point.scale, line[5], 1e-13);
    }
}

/// The flattest ellipsoid that is taken is the one on which the series is worst.
#[test]
fn a_transverse_mercator_gives_only_positions_that_project_back() {
    let grid = Grid::named("+proj=tmerc +lat_0=30 +a=6378137 +rf=150").unwrap();
    let pole = grid.forward(Position::new(90.0, 0.0)).unwrap().northing;
    let mut refused = 0;
    for northing in [-2e7, -1.3e7, 0.0, pole - 6e3, pole - 1.0, pole + 1.0, pole + 6e3, 4e7] {
        for easting in [0.0, -3.1e6, 3.3e6, 7e6, -9e6, 1e9, f64::NAN] {
            let Ok(position) = grid.inverse(easting, northing) else {
                assert!(!(easting.abs() < 4e6 && (-1.3e7..pole).contains(&northing)));
                refused += 1;
                continue;
            };
            let back = grid.forward(position).unwrap();
            assert_near((back.easting - easting).hypot(back.northing - northing), 0.0, 1e-3);
        }
    }
    // All beyond the poles, and all beyond 55° from the meridian.
    assert!(refused >= 4 * 7 + 4 * 3, "{refused}");
}

/// Expected: PROJ; the file has the commands.
#[test]
fn every_projection_agrees_with_proj() {
    let text = text_of("tests/data/proj.txt");
    let grids: Vec<&str> = text.split("\ngrid ").skip(1).collect();
    assert_eq!(grids.len(), 35);
    for mut lines in grids.into_iter().map(str::lines) {
        let grid = Grid::named(lines.next().unwrap()).unwrap();
        // `proj` heeds no `+axis`, so like the library it gives minus the westing and the southing.
        for line in lines.skip(1).map(numbers) {
            assert_maps(&grid, (line[0], line[1]), (line[2], line[3]), 1e-6);
        }
    }
}

/// Expected: Manual 1, chapters 6 to 8, with its Nova Scotia northing put right.
#[test]
fn the_maritime_examples_come_out() {
    let nova_scotia = (degrees(44.0, 39.0, 3.123), -63.0);
    for (name, position, printed) in [
        (
            "nb-1977",
            (degrees(47.0, 3.0, 24.644), degrees(-65.0, 29.0, 3.453)),
            (377_164.887, 862_395.774),
        ),
        (
            "pei-1977",
            (degrees(46.0, 42.0, 28.147), degrees(-64.0, 29.0, 34.014)),
            (585_855.446, 340_817.760),
        ),
        ("ns-1977:4", nova_scotia, (4_381_021.928, 4_946_528.964)),
        ("ns-1977:5", nova_scotia, (5_618_978.072, 4_946_528.964)),
    ] {
        assert_maps(&Grid::named(name).unwrap(), position, printed, 7e-4);
    }
}

/// The files are what `projinfo` gives in each dialect for these codes.
#[test]
fn prj_files_of_each_dialect_give_their_codes_grids() {
    let text = text_of("tests/data/wkt.txt");
    for line in text.lines().skip(1) {
        let [code, latitude, longitude, wkt] = line.splitn(4, ' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let folder = Folder::new().with("site.prj", format!("\u{feff}{wkt}\r\n"));
        let position = (latitude.parse().unwrap(), longitude.parse().unwrap());
        let point =
            Grid::named(code).unwrap().forward(Position::new(position.0, position.1)).unwrap();
        assert_maps(
            &Grid::named(folder.path("site.prj").to_str().unwrap()).unwrap(),
            position,
            (point.easting, point.northing),
            1e-5,
        );
    }
    assert_eq!(text.lines().count(), 34);
}

#[test]
fn names_are_forgiving() {
    let image = |name| Grid::named(name).unwrap().forward(Position::new(46.0, -73.0)).unwrap();
    for name in ["MTM-8", "mtm 8", "mtm08", "MTM zone 8", "epsg:2950", "+init=epsg:2950"] {
        assert_eq!(image(name), image("mtm:8"), "{name}");
    }
}

/// A grid, with the middle of a region of it and that region's reach in degrees.
const REGIONS: [(&str, f64, f64, f64); 10] = [
    ("EPSG:26931", 57.0, -134.0, 15.0),
    ("EPSG:2048", -30.0, 19.0, 20.0),
    ("utm:60south", -40.0, 177.0, 30.0),
    ("EPSG:3739", 43.0, -110.0, 20.0),
    ("nb", 46.5, -66.5, 30.0),
    ("EPSG:3978", 60.0, -95.0, 28.0),
    ("EPSG:3851", -40.0, 173.0, 30.0),
    ("EPSG:3994", -41.0, 170.0, 40.0),
    ("ups:north", 70.0, 170.0, 19.0),
    ("EPSG:3031", -70.0, -170.0, 19.0),
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn points_come_back_and_the_map_is_conformal(region in prop::sample::select(&REGIONS[..]), north in -1.0..1.0, east in -1.0..1.0_f64) {
        let (grid, latitude, longitude): (_, f64, f64) = (Grid::named(region.0).unwrap(), region.1 + north * region.3, region.2 + east * region.3);
        let image = |north: f64, east: f64| grid.forward(Position::new(latitude + north, longitude + east)).unwrap();
        let point = image(0.0, 0.0);
        assert_maps(&grid, (latitude, longitude), (point.easting, point.northing), 1e-7);

        // Short steps along the meridian and the parallel, on GRS 80, from which WGS 84 hardly differs.
        let step = 1e-4_f64;
        let e2 = 0.006_694_380_022_9;
        let w2 = 1.0 - e2 * latitude.to_radians().sin().powi(2);
        let n = 6_378_137.0 / w2.sqrt() / grid.metres_per_unit();
        for (ahead, behind, radius, azimuth) in [
            (image(step, 0.0), image(-step, 0.0), n * (1.0 - e2) / w2, 0.0),
            (image(0.0, step), image(0.0, -step), n * latitude.to_radians().cos(), 90.0),
        ] {
            let east = ahead.easting - behind.easting;
            let north = ahead.northing - behind.northing;
            assert_near(east.hypot(north) / (2.0 * step.to_radians() * radius), point.scale, 1e-8);
            assert_near((east.atan2(north) - (azimuth - point.convergence).to_radians()).sin(), 0.0, 1e-8);
        }
    }
}
