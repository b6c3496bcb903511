//! `compute`: the Maritime examples, and properties of the three settings and the adjustment.

use std::fmt::Write;

use geographiclib_rs::{Geodesic, InverseGeodesic};
use gridbook::{Grid, Position};
use proptest::prelude::*;

use crate::harness::{Folder, assert_near, degrees, number, repository, seeded, text_of};
use crate::pdf;
use crate::sheet::{Noise, Sheet};

/// Expected: Manual 2, to a unit of its last place; three values are the exact ones for its slips.
#[test]
fn the_three_provinces_come_out_in_all_three_settings() {
    let second = 1.0 / 3600.0;
    // Each quantity with its unit, then for New Brunswick, Prince Edward Island and Nova Scotia.
    let of_the_point = [
        (
            "latitude",
            1e-3 * second,
            [degrees(47.0, 4.0, 21.801), degrees(46.0, 41.0, 30.973), degrees(44.0, 38.0, 5.925)],
        ),
        (
            "longitude",
            1e-3 * second,
            [
                degrees(-65.0, 27.0, 39.787),
                degrees(-64.0, 28.0, 10.933),
                degrees(-63.0, 1.0, 20.088),
            ],
        ),
        ("height", 1e-3, [231.243, 231.31, 231.414]),
    ];
    let on_the_ellipsoid = [
        ("ellipsoid_distance", 1e-3, [2496.488, 2496.484, 2496.479]),
        (
            "geodetic_azimuth",
            0.01 * second,
            [degrees(44.0, 59.0, 53.64), degrees(134.0, 59.0, 53.25), degrees(224.0, 59.0, 54.01)],
        ),
        (
            "back_azimuth",
            0.01 * second,
            [degrees(225.0, 0.0, 54.89), degrees(315.0, 0.0, 53.71), degrees(44.0, 58.0, 57.73)],
        ),
    ];
    let on_the_plane = [
        (
            "convergence",
            0.01 * second,
            [degrees(0.0, 44.0, 24.63), degrees(-1.0, 5.0, 29.10), degrees(1.0, 3.0, 15.48)],
        ),
        ("arc_to_chord", 0.01, [0.04, 0.39, -0.54]),
        (
            "grid_azimuth",
            0.01 * second,
            [degrees(44.0, 15.0, 28.97), degrees(136.0, 5.0, 21.96), degrees(223.0, 56.0, 39.07)],
        ),
        ("line_scale", 1e-6, [0.999_974, 1.000_013, 1.000_071_5]),
        ("grid_distance", 1e-3, [2496.423, 2496.517, 2496.657]),
    ];
    let coordinates =
        [(378_907.118, 864_183.722), (587_586.867, 339_019.212), (5_617_245.499, 4_944_731.330_4)];
    for (province, name) in
        ["new-brunswick", "prince-edward-island", "nova-scotia"].into_iter().enumerate()
    {
        let sheet = Sheet::of(&text_of(&format!("examples/{name}.toml")));
        for (problem, station) in [(1, "2"), (3, "2e"), (5, "2p")] {
            for (quantity, unit, values) in of_the_point {
                // The manual has that one height to centimetres only.
                let unit = if (quantity, province) == ("height", 1) { 0.01 } else { unit };
                assert_near(sheet.value(problem, station, quantity), values[province], unit);
            }
            let variance = |axis: &str| {
                sheet.value(problem, &format!("{station} {station}"), &format!("cov_{axis}_{axis}"))
                    * 1e4
            };
            assert_near(variance("latitude"), 1.024, 1e-3);
            // For New Brunswick the manual prints 1.052 in chapter 2 and 1.051 in chapter 3.
            assert_near(variance("longitude"), [1.0515, 1.050, 1.046][province], 1e-3);
            // The inverse problem gives back the observations, and their deviations.
            for (quantity, value, deviation) in [
                ("astronomic_azimuth", [45.0, 135.0, 225.0][province], 5.0 * second),
                ("zenith", 87.0, 15.0 * second),
                ("slope_distance", 2500.0, 0.028),
            ] {
                assert_near(sheet.value(problem + 1, "", quantity), value, deviation / 1e3);
                assert_near(
                    number(sheet.row(problem + 1, "", quantity), "sd"),
                    deviation,
                    deviation / 1e3,
                );
            }
        }
        for (problems, quantities) in
            [(&[3, 4, 5, 6][..], &on_the_ellipsoid[..]), (&[5, 6], &on_the_plane)]
        {
            for (&problem, (quantity, unit, values)) in problems
                .iter()
                .flat_map(|problem| quantities.iter().map(move |quantity| (problem, quantity)))
            {
                assert_near(sheet.value(problem, "", quantity), values[province], *unit);
            }
        }
        assert_near(sheet.value(5, "2p", "easting"), coordinates[province].0, 1e-3);
        assert_near(sheet.value(5, "2p", "northing"), coordinates[province].1, 1e-3);
        assert_near(
            number(sheet.row(5, "", "line_scale"), "formula"),
            [0.999_974, 1.000_013, 1.000_071_47][province],
            [1e-6, 1e-6, 2e-8][province],
        );
    }
}

#[test]
fn every_example_runs_in_every_format() {
    let jobs =
        std::fs::read_dir(repository("examples")).unwrap().map(|entry| entry.unwrap().path());
    let jobs: Vec<String> = jobs
        .filter(|path| path.extension().unwrap() == "toml")
        .map(|path| std::fs::read_to_string(path).unwrap())
        .filter(|text| text.contains("[[problem]]"))
        .collect();
    assert_eq!(jobs.len(), 12);
    for job in jobs {
        let folder = Folder::new()
            .with("job.toml", &job)
            .with("field-book.csv", text_of("examples/field-book.csv"));
        for extension in ["txt", "csv", "json", "html", "pdf"] {
            assert_eq!(
                folder.run(&format!("compute job.toml -o s.{extension}")).exits(0).err,
                "",
                "{job}"
            );
        }
        assert!(pdf::text(&folder.bytes("s.pdf")).contains("Quantity Symbol Value"));
        assert!(serde_json::from_str::<serde_json::Value>(&folder.text("s.json")).unwrap()["rows"][0]["value"].is_number());
    }
}

const PLACES: [(&str, f64, f64); 7] = [
    ("nb", 46.5, -66.5),
    ("mtm:8", 50.0, -73.5),
    ("utm:60south", -40.0, 179.0),
    ("EPSG:3978", 60.0, -110.0),
    ("EPSG:3739", 43.0, -110.0),
    ("EPSG:3395", 30.0, 10.0),
    ("ups:south", -84.0, 40.0),
];

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_three_settings_agree_within_a_millimetre(
        (grid, latitude, longitude) in prop::sample::select(&PLACES[..]), (north, east) in (-1.5..1.5, -1.5..1.5), height in 0.0..2500.0,
        (xi, eta) in (-30.0..30.0, -30.0..30.0), azimuth in 0.0..360.0, metres in 10.0..30_000.0_f64, rise in -1500.0..1500.0_f64,
    ) {
        let unit = Grid::named(grid).unwrap().metres_per_unit();
        let zenith = (rise / metres).clamp(-0.5, 0.5).acos().to_degrees();
        let mut job = format!("grid = '{grid}'\n[[station]]\nname = 'A'\nlatitude = {}\nlongitude = {}\nheight = {height}\nxi = {xi}\neta = {eta}\n", latitude + north, longitude + east);
        for setting in ["space", "ellipsoid", "plane"] {
            _ = writeln!(job, "[[problem]]\nkind = 'direct'\nsetting = '{setting}'\nfrom = 'A'\nto = '{setting}'\nastronomic_azimuth = {azimuth}\nzenith = {zenith}\nslope_distance = {}", metres / unit);
        }
        let sheet = Sheet::of(&job);
        for (problem, setting) in [(2, "ellipsoid"), (3, "plane")] {
            let miss = |quantity| sheet.value(problem, setting, quantity) - sheet.value(1, "space", quantity);
            assert_near((miss("latitude") * 111e3).hypot(miss("longitude") * 111e3 * latitude.to_radians().cos()).hypot(miss("height") * unit), 0.0, 3e-4);
        }
        // The handbook's formulas are independent of the exact values beside them.
        assert_near(number(sheet.row(3, "", "arc_to_chord"), "formula"), sheet.value(3, "", "arc_to_chord"), 0.05);
        assert_near(number(sheet.row(3, "", "line_scale"), "formula"), sheet.value(3, "", "line_scale"), 1e-6);
    }
}

/// Expected: the accuracies that Manual 2 gives for the two formulas.
#[test]
fn the_classical_formulas_show_their_difference_and_warn_beyond_their_range() {
    let job = |method: &str, length: f64| {
        format!(
            "ellipsoid = 'clrk66'\nstation = [{{ name = 'A', latitude = 46, longitude = -66 }}]\nproblem = [\n\
         {{ kind = 'direct', method = '{method}', from = 'A', to = 'B', geodetic_azimuth = 50, ellipsoid_distance = {length} }},\n\
         {{ kind = 'inverse', method = '{method}', from = 'A', to = 'B' }}]"
        )
    };
    for (method, length, parts_per_million) in [("puissant", 90e3, 1.0), ("gauss", 20e3, 2.0)] {
        let sheet = Sheet::of(&job(method, length));
        assert!((1e-3..length * parts_per_million / 1e6).contains(&sheet.value(
            1,
            "",
            "position_difference"
        )));
        assert_near(sheet.value(2, "", "ellipsoid_distance"), length, 1e-4);
        let warning = |length| {
            Folder::new().with("job.toml", job(method, length)).run("compute job.toml").exits(0).err
        };
        assert!(warning(length).is_empty() && warning(length * 2.5).contains("beyond the range"));
    }
}

/// Expected: the scatter of 1500 errorless problems whose data were drawn at random.
#[test]
fn propagated_covariances_agree_with_a_simulation() {
    let problem = |name: &str, [e1, n1, e2, n2, angle, distance]: [f64; 6], errors: bool| {
        let (point, spread) = if errors {
            (", sd = [0.02, 0.05]", ", sd_angle = 4, sd_distance = 0.03")
        } else {
            ("", "")
        };
        (
            format!(
                "{{ name = 'A{name}', easting = {e1}, northing = {n1}{point} }}, {{ name = 'B{name}', easting = {e2}, northing = {n2}{point} }},\n"
            ),
            format!(
                "{{ kind = 'direct', from = 'A{name}', backsight = 'B{name}', to = 'P{name}', ellipsoid_angle = {angle}, ellipsoid_distance = {distance}{spread} }},\n"
            ),
        )
    };
    let sheet = |(stations, problems): (String, String)| {
        Sheet::of(&format!("grid = 'nb'\nstation = [{stations}]\nproblem = [{problems}]"))
    };
    let truth = [2_560_000.0, 7_440_000.0, 2_561_000.0, 7_440_600.0, 100.0, 2000.0];
    let deviations = [0.02, 0.05, 0.02, 0.05, 4.0 / 3600.0, 0.03];
    let mut noise = Noise::new();
    let propagated = sheet(problem("", truth, true));
    let trials = sheet(
        (0..1500)
            .map(|trial| {
                problem(
                    &trial.to_string(),
                    std::array::from_fn(|index| truth[index] + noise.normal(deviations[index])),
                    false,
                )
            })
            .collect(),
    );
    let misses = |axis: &str| {
        let found = trials
            .rows
            .iter()
            .filter(|row| row["quantity"] == axis && row["station"].starts_with('P'));
        found.map(|row| number(row, "value") - propagated.value(1, "P", axis)).collect::<Vec<_>>()
    };
    let variance = |axis: &str| propagated.value(1, "P P", &format!("cov_{axis}_{axis}"));
    for (a, b) in [("easting", "easting"), ("easting", "northing"), ("northing", "northing")] {
        let simulated = misses(a).iter().zip(misses(b)).map(|(a, b)| a * b).sum::<f64>() / 1500.0;
        assert_near(
            propagated.value(1, "P P", &format!("cov_{a}_{b}")),
            simulated,
            0.11 * (variance(a) * variance(b)).sqrt(),
        );
    }
}

/// A jittered square lattice on mtm:8, known at two corners, observed along exact geodesics with
/// errors of `noise` times the stated deviations. Gives the job and the true coordinates.
fn lattice(side: usize, noise_scale: f64, noise: &mut Noise) -> (String, Vec<(f64, f64)>) {
    let grid = Grid::named("mtm:8").unwrap();
    let geodesics = Geodesic::new(6_378_137.0, 1.0 / 298.257_222_101);
    let mut jitter = Noise::new();
    let mut place = |origin: f64, index: usize| {
        origin + 1500.0 * index as f64 + jitter.uniform(-300.0, 300.0).round()
    };
    let truth: Vec<(f64, f64)> = (0..side * side)
        .map(|index| (place(340e3, index % side), place(5040e3, index / side)))
        .collect();
    let positions: Vec<Position> =
        truth.iter().map(|&(east, north)| grid.inverse(east, north).unwrap()).collect();
    let mut job = String::from("grid = 'mtm:8'\n");
    for (index, (east, north)) in truth.iter().enumerate() {
        let known = if index == 0 || index == truth.len() - 1 {
            format!("easting = {east}\nnorthing = {north}\n")
        } else {
            String::new()
        };
        _ = write!(job, "[[station]]\nname = 'S{index}'\n{known}");
    }
    job +=
        "[[problem]]\nkind = 'network'\nsd_direction = 1\nsd_distance = 0.005\nobservation = [\n";
    for (from, start) in positions.iter().enumerate() {
        let is_neighbour = |&to: &usize| {
            (from % side).abs_diff(to % side) + (from / side).abs_diff(to / side) == 1
        };
        for to in (from.saturating_sub(side)..truth.len().min(from + side + 1)).filter(is_neighbour)
        {
            let (length, azimuth, _, _): (f64, f64, f64, f64) = geodesics.inverse(
                start.latitude,
                start.longitude,
                positions[to].latitude,
                positions[to].longitude,
            );
            let direction = (azimuth + 17.0 * from as f64 + noise.normal(noise_scale / 3600.0))
                .rem_euclid(360.0);
            let distance = if to > from {
                format!(", ellipsoid_distance = {}", length + noise.normal(noise_scale * 0.005))
            } else {
                String::new()
            };
            _ = writeln!(
                job,
                "{{ from = 'S{from}', to = 'S{to}', ellipsoid_direction = {direction}{distance} }},"
            );
        }
    }
    (job + "]\n", truth)
}

#[test]
fn errorless_observations_return_2000_true_stations() {
    let (job, truth) = lattice(45, 0.0, &mut Noise::new());
    let sheet = Sheet::of(&job);
    let found = |axis: &'static str| {
        sheet.rows.iter().filter(move |row| row["quantity"] == axis).map(|row| number(row, "value"))
    };
    assert_eq!(found("easting").count(), 2025);
    found("easting").zip(found("northing")).zip(truth).for_each(|(found, truth)| {
        assert_near((found.0 - truth.0).hypot(found.1 - truth.1), 0.0, 1e-5)
    });
}

/// Expected: the scatter of 150 adjustments of noisy observations, and a mean variance factor of 1.
#[test]
fn the_adjustments_deviations_agree_with_a_simulation() {
    let mut noise = Noise::new();
    let mut squares = [0.0; 2];
    let mut factors = 0.0;
    let mut stated = [0.0; 2];
    for _ in 0..150 {
        let (job, truth) = lattice(3, 1.0, &mut noise);
        let sheet = Sheet::of(&job);
        squares[0] += (sheet.value(1, "S2", "easting") - truth[2].0).powi(2) / 150.0;
        squares[1] += (sheet.value(1, "S2", "northing") - truth[2].1).powi(2) / 150.0;
        factors += sheet.value(1, "", "variance_factor") / 150.0;
        stated = ["sd_easting", "sd_northing"].map(|quantity| sheet.value(1, "S2", quantity));
    }
    assert_near(factors, 1.0, 0.1);
    (0..2).for_each(|axis| assert_near(squares[axis].sqrt() / stated[axis], 1.0, 0.17));
}

/// Expected: plane geometry. The point is at E 300 400, N 5 040 300, on 3-4-5 triangles.
#[test]
fn intersection_arcs_and_resection_find_the_point() {
    let stations = "grid = 'mtm:8'\nstation = [{ name = 'A', easting = 300000, northing = 5040000 }, { name = 'B', easting = 300800, northing = 5040000 },\n\
        { name = 'C', easting = 300400, northing = 5041000 }, { name = 'P' }]\n[[problem]]\nkind = 'intersection'\nsd_azimuth = 1\nsd_angle = 1\nsd_distance = 0.01\n";
    let slant = 4_f64.atan2(3.0).to_degrees();
    for observations in [
        format!("{{ from = 'A', to = 'P', grid_azimuth = {slant} }}, {{ from = 'B', to = 'P', grid_azimuth = {} }}", 360.0 - slant),
        "{ from = 'A', to = 'P', grid_distance = 500 }, { from = 'B', to = 'P', grid_distance = 500 }, { from = 'P', to = 'C', grid_distance = 700 }".to_owned(),
        format!("{{ from = 'P', backsight = 'C', to = 'B', grid_angle = {} }}, {{ from = 'P', backsight = 'B', to = 'A', grid_angle = {} }}", 180.0 - slant, 2.0 * slant),
    ] {
        let sheet = Sheet::of(&format!("{stations}observation = [{observations}]"));
        assert_eq!((sheet.value(1, "P", "easting"), sheet.value(1, "P", "northing")), (300_400.0, 5_040_300.0), "{observations}");
    }
}

/// Expected: plane geometry. The square's last side is 5 cm too long and its last angle 12″ too large.
#[test]
fn a_traverse_gives_its_misclosures_and_weighted_control_its_errors() {
    let job = |errors: &str| {
        format!(
            "grid = 'mtm:8'\nstation = [{{ name = 'A', easting = 300000, northing = 5040000{errors} }}, {{ name = 'B' }}, {{ name = 'C' }}, {{ name = 'D' }}]\n\
         [[problem]]\nkind = 'traverse'\nsd_azimuth = 1\nsd_angle = 10\nsd_distance = 0.02\nobservation = [\n\
         {{ from = 'A', to = 'B', grid_azimuth = 0, grid_distance = 100 }}, {{ from = 'B', backsight = 'A', to = 'C', grid_angle = 270, grid_distance = 100 }},\n\
         {{ from = 'C', backsight = 'B', to = 'D', grid_angle = 270, grid_distance = 100 }}, {{ from = 'D', backsight = 'C', to = 'A', grid_angle = 270, grid_distance = 100.05 }},\n\
         {{ from = 'A', backsight = 'D', to = 'B', grid_angle = '270 00 12' }}]\n[[problem]]\nkind = 'inverse'\nfrom = 'B'\nto = 'D'\n"
        )
    };
    let fixed = Sheet::of(&job(""));
    let weighted = Sheet::of(&job(", sd = [0.5, 0.5]"));
    for (quantity, value) in [
        ("angular_misclosure", 12.0),
        ("misclosure_easting", -0.05),
        ("misclosure_northing", 0.0),
        ("misclosure_ratio", 8001.0),
        ("redundancy", 3.0),
    ] {
        assert_eq!(fixed.value(1, "", quantity), value, "{quantity}");
    }
    // The one known station's error moves the whole figure, and changes nothing within it.
    assert_near(
        weighted.value(1, "C", "sd_easting"),
        fixed.value(1, "C", "sd_easting").hypot(0.5),
        1e-4,
    );
    assert_near(
        number(weighted.row(2, "", "grid_distance"), "sd"),
        number(fixed.row(2, "", "grid_distance"), "sd"),
        1e-5,
    );
}

/// Expected: Manual 2's New Brunswick line, whose astronomic azimuth is 45°.
#[test]
fn reductions_go_down_and_up_and_a_gyro_is_calibrated() {
    let sheet = Sheet::of(
        "grid = 'nb-1977'\nstation = [{ name = '1', easting = 377164.887, northing = 862395.774, height = 100, xi = 4, eta = 6 },\n\
         { name = '2', easting = 378907.118, northing = 864183.722, height = 231.243 }, { name = '3', easting = 370000, northing = 869000, height = 900 }]\nproblem = [\n\
         { kind = 'reduce', from = '1', to = '2', astronomic_azimuth = 45, slope_distance = 2500 },\n\
         { kind = 'reduce', from = '1', to = '2', grid_azimuth = '44 15 28.97', grid_distance = 2496.423 },\n\
         { kind = 'gyro', from = '1', to = '2', astronomic_azimuth = '45 00 20' },\n\
         { kind = 'setout', from = '1', backsight = '3', to = '2' }, { kind = 'inverse', setting = 'space', from = '1', to = '3' }]",
    );
    assert_near(sheet.value(1, "", "grid_azimuth"), degrees(44.0, 15.0, 28.97), 0.01 / 3600.0);
    assert_near(sheet.value(1, "", "grid_distance"), 2496.423, 1e-3);
    assert_near(sheet.value(2, "", "astronomic_azimuth"), 45.0, 0.01 / 3600.0);
    assert_near(sheet.value(2, "", "slope_distance"), 2500.0, 1e-3);
    assert_near(sheet.value(3, "", "gyro_correction"), -20.0, 0.1);
    assert_near(
        sheet.value(4, "", "angle"),
        sheet.value(4, "", "astronomic_azimuth") + 360.0 - sheet.value(5, "", "astronomic_azimuth"),
        0.002 / 3600.0,
    );
}

const ONE_LEG: &str =
    "grid = 'mtm:8'\n[[station]]\nname = 'A'\neasting = 304800\nnorthing = 5041200\nheight = 100\n";

/// Expected, by hand: 1000 m × cos 70° × 600″, and 0.1 m × 300/954.
#[test]
fn a_slope_distance_is_weighted_with_what_levels_it() {
    for (station, zenith, expected) in
        [("", "zenith = 70", 0.995), ("height = 400\nsd_height = 0.1", "", 0.0316)]
    {
        let sheet = Sheet::of(&format!(
            "{ONE_LEG}[[station]]\nname = 'P'\n{station}\n[[problem]]\nkind = 'traverse'\nsd_azimuth = 1\nsd_distance = 0.003\nsd_zenith = 600\n\
             [[problem.observation]]\nfrom = 'A'\nto = 'P'\ngrid_azimuth = 90\nslope_distance = 1000\n{zenith}\n"
        ));
        assert_near(sheet.value(1, "P", "sd_easting"), expected, 3e-4);
    }
}

/// Expected, by hand: on the central meridian the leg runs due east, and 400 m × √(3² + 4²)″ is 9.7 mm.
#[test]
fn a_traverse_is_oriented_on_a_mark_without_coordinates() {
    let sheet = Sheet::of(&format!(
        "{ONE_LEG}[[station]]\nname = 'Mark'\n[[station]]\nname = 'P'\n[[problem]]\nkind = 'traverse'\n\
         sd_azimuth = 4\nsd_angle = 3\nsd_distance = 0.01\nobservation = [{{from = 'A', to = 'Mark', astronomic_azimuth = 10}},\n\
         {{from = 'A', backsight = 'Mark', to = 'P', angle = 80, grid_distance = 400}}]\n"
    ));
    for (quantity, expected) in
        [("easting", 305_200.0), ("northing", 5_041_200.0), ("sd_northing", 0.0097)]
    {
        assert_near(sheet.value(1, "P", quantity), expected, 1e-4);
    }
    assert_eq!(sheet.value(1, "", "unknowns"), 3.0);
    assert!(sheet.rows.iter().all(|row| row["station"] != "Mark"));
}

#[test]
fn doubtful_data_get_a_sheet_and_a_warning() {
    let direct = "[[problem]]\nkind = 'direct'\nfrom = 'A'\nto = 'C'\ngrid_azimuth = 0\nzenith = 85\nslope_distance = 1000\n";
    let chain = format!(
        "{ONE_LEG}sd = [0.1, 0.1]\n[[station]]\nname = 'B'\neasting = 304900\nnorthing = 5041200\n{direct}\
         [[problem]]\nkind = 'network'\nobservation = [{{from = 'B', to = 'A', grid_distance = 100.1, sd_distance = 0.01}}]\n\
         [[problem]]\nkind = 'inverse'\nfrom = 'A'\nto = 'C'\n"
    );
    let swapped = ONE_LEG.replace("easting = 304800\nnorthing", "northing = 304800\neasting");
    for (job, warning) in [
        (format!("{swapped}{direct}"), "Station A lies far outside"),
        (
            format!("{ONE_LEG}[[station]]\nname = 'C'\nheight = 120\n{direct}"),
            "does not fit their heights",
        ),
        (chain, "Station C is not adjusted"),
    ] {
        let run = Folder::new().with("job.toml", &job).run("compute job.toml").exits(0);
        assert!(run.err.contains(warning) && run.out.contains(warning), "{}", run.err);
    }
}

/// Expected, by hand: after n legs of length L, each with an angle of deviation σ, the error along
/// the line is √n times that of one distance, and across it Lσ√(n(n + 1)(2n + 1)/6).
#[test]
fn a_long_chain_of_direct_problems_keeps_its_covariances() {
    let mut job = String::from(
        "grid = 'local'\nstation = [{ name = '0', easting = 0, northing = -100 }, { name = '1', easting = 0, northing = 0 }]\nproblem = [\n",
    );
    for to in 2..=1501 {
        _ = writeln!(
            job,
            "{{ kind = 'direct', backsight = {}, from = {}, to = {to}, angle = 180, horizontal_distance = 100, sd_angle = 2, sd_distance = 0.003 }},",
            to - 2,
            to - 1
        );
    }
    let sheet = Sheet::of(
        &(job
            + "{ kind = 'inverse', from = 1101, to = 1501 }, { kind = 'inverse', from = 1500, to = 1501 }]"),
    );
    let angle = (2.0_f64 / 3600.0).to_radians();
    assert_near(sheet.deviation(1500, "1501", "northing"), 0.003 * 1500_f64.sqrt(), 1e-5);
    let across = 100.0 * angle * (1500.0 * 1501.0 * 3001.0 / 6.0_f64).sqrt();
    assert_near(sheet.deviation(1500, "1501", "easting"), across, 1e-3);
    assert_near(sheet.deviation(1501, "", "grid_distance"), 0.003 * 20.0, 1e-6);
    assert_near(sheet.deviation(1502, "", "grid_azimuth") * 3600.0, 2.0 * 1500_f64.sqrt(), 1e-3);
}

#[test]
fn approximate_coordinates_are_never_taken_as_known_in_silence() {
    let stations = format!(
        "{ONE_LEG}[[station]]\nname = 'G'\neasting = 305000\nnorthing = 5041200\nheight = 90\napproximate = true\n\
         [[station]]\nname = 'B'\neasting = 304800\nnorthing = 5041500\nheight = 95\n"
    );
    let shot = "grid_distance = 200\ngrid_angle = 90";
    for problem in [
        "kind = 'inverse'\nfrom = 'A'\nto = 'G'".to_owned(),
        "kind = 'setout'\nfrom = 'A'\nto = 'B'\nbacksight = 'G'".to_owned(),
        "kind = 'reduce'\nfrom = 'G'\nto = 'A'\ngrid_distance = 200".to_owned(),
        "kind = 'gyro'\nfrom = 'A'\nto = 'G'\nastronomic_azimuth = 90".to_owned(),
        "kind = 'transform'\nstations = ['A', 'G']".to_owned(),
        format!("kind = 'direct'\nfrom = 'A'\nbacksight = 'G'\nto = 'P'\n{shot}"),
    ] {
        let sheet = Sheet::of(&format!("{stations}[[problem]]\n{problem}"));
        assert!(sheet.warnings.contains("Station G has only approximate"), "{problem}");
    }
    let found = Sheet::of(&format!(
        "{stations}[[problem]]\nkind = 'direct'\nfrom = 'A'\nbacksight = 'B'\nto = 'G'\n{shot}\n\
         [[problem]]\nkind = 'inverse'\nfrom = 'A'\nto = 'G'"
    ));
    assert_eq!(found.warnings, "");
}

/// Expected: plane geometry, on triangles of 3, 4 and 5 and of 5, 12 and 13.
#[test]
fn every_kind_of_problem_is_worked_on_the_local_plane() {
    let job = "grid = 'local'\nunit = 'us-ft'\nstation = [{ name = 'A', easting = 1000, northing = 1000, height = 50 },\n\
        { name = 'B', easting = 1000, northing = 2000, sd = [0.1, 0.2] }, { name = 'C', easting = 1720, northing = 1960, height = 550 }]\nproblem = [\n\
        { kind = 'direct', from = 'A', backsight = 'B', to = 'P', angle = 90, slope_distance = 200, zenith = 60, instrument_height = 5, target_height = 4 },\n\
        { kind = 'direct', from = 'A', to = 'Q', bearing = 'S 90 W', slope_distance = 130, height = 100 },\n\
        { kind = 'inverse', from = 'A', to = 'C' }, { kind = 'setout', from = 'A', backsight = 'P', to = 'B' },\n\
        { kind = 'reduce', from = 'A', to = 'C', slope_distance = 1300 }, { kind = 'gyro', from = 'A', to = 'B', astronomic_azimuth = '0 00 30' },\n\
        { kind = 'transform', stations = ['B'] }]";
    let sheet = Sheet::of(job);
    for (problem, station, quantity, expected) in [
        (1, "P", "easting", 1173.2051),
        (1, "P", "northing", 1000.0),
        (1, "P", "height", 151.0),
        (2, "Q", "easting", 880.0),
        (3, "", "grid_distance", 1200.0),
        (3, "", "slope_distance", 1300.0),
        (3, "", "grid_azimuth", 0.75_f64.atan().to_degrees()),
        (4, "", "angle", 270.0),
        (5, "", "horizontal_distance", 1200.0),
        (6, "", "gyro_correction", -30.0),
        (7, "B B", "cov_northing_northing", 0.04),
    ] {
        assert_near(sheet.value(problem, station, quantity), expected, 1e-9);
    }
    let text = Folder::new().with("job.toml", job).run("compute job.toml").exits(0).prose();
    assert!(text.contains("On a local plane. Lengths are in US survey feet."));
    assert!(
        ["ellipsoid", "grid", "Grid", "Latitude"].iter().all(|word| !text.contains(word)),
        "{text}"
    );
}

/// Expected: the definitions. A gon is 0.9°, and a milligon 3.24″.
#[test]
fn azimuths_are_read_as_bearings_gons_and_packed_degrees() {
    let job = |top: &str, azimuth: &str| {
        format!(
            "{top}\n{ONE_LEG}[[problem]]\nkind = 'direct'\nfrom = 'A'\nto = 'P'\ngrid_azimuth = {azimuth}\ngrid_distance = 500\nsd_azimuth = 1"
        )
    };
    let gons = "angle_unit = 'gon'";
    for (top, azimuth, expected) in [
        ("", "'N45-30-00E'", 45.5),
        ("", "'s 45°30′ e'", 134.5),
        ("", "'S 45 30 00 W'", 225.5),
        ("", "'N45.5O'", 314.5),
        ("", "'N 0 W'", 0.0),
        ("", "'350 gon'", 315.0),
        (gons, "399", 359.1),
        (gons, "'S 50 E'", 135.0),
        (gons, "'45°30′'", 45.5),
        ("angle_unit = 'packed'", "45.3", 45.5),
        ("angle_unit = 'packed'", "'N 45.3036 W'", 314.49),
    ] {
        let sheet = Sheet::of(&job(top, azimuth));
        assert_near(sheet.value(1, "", "grid_azimuth"), expected, 1e-10);
        let seconds = if top == gons { 3.24 } else { 1.0 };
        assert_near(sheet.deviation(1, "", "grid_azimuth") * 3600.0, seconds, 1e-4);
    }
    let text =
        Folder::new().with("job.toml", job(gons, "399")).run("compute job.toml").exits(0).prose();
    assert!(text.contains("Grid azimuth t 399.000 000 gon 1.000 mgon"), "{text}");
}

/// Expected: Manual 2's New Brunswick line, with its height of 100 m given as H + N by (3-11), and
/// its zenith angle of 87° read on face right.
#[test]
fn an_orthometric_height_takes_the_geoids_and_a_zenith_either_face() {
    for (top, heights) in [
        ("geoid_height = -21.5", "orthometric_height = 121.5"),
        ("geoid_height = -21.5", "orthometric_height = 120\ngeoid_height = -20"),
    ] {
        let sheet = Sheet::of(&format!(
            "grid = 'nb-1977'\n{top}\n[[station]]\nname = '1'\neasting = 377164.887\nnorthing = 862395.774\nxi = 4\neta = 6\n{heights}\n\
             [[problem]]\nkind = 'direct'\nfrom = '1'\nto = '2'\nastronomic_azimuth = 45\nzenith = 273\nslope_distance = 2500"
        ));
        assert_near(sheet.value(1, "2", "easting"), 378_907.118, 1e-3);
        assert_near(sheet.value(1, "2", "height"), 231.243, 1e-3);
        assert_near(sheet.value(1, "2", "orthometric_height"), 231.243 + 21.5, 1e-3);
    }
}

/// Expected: PROJ, by which the chord between these points at a height of 600 m is 1000.12405 m.
#[test]
fn one_height_serves_a_whole_job_but_gives_no_slope() {
    let job = |problem: &str| {
        Sheet::of(&format!(
            "grid = 'mtm:8'\northometric_height = 630\ngeoid_height = -30\nstation = [{{ name = 'A', easting = 380000, northing = 5040000 }}]\nproblem = [\n\
             {{ kind = 'direct', from = 'A', to = 'B', grid_azimuth = 36.86989765, {problem} = 1000.12405 }}, {{ kind = 'setout', from = 'B', to = 'A' }}]"
        ))
    };
    let sheet = job("horizontal_distance");
    assert_near(sheet.value(1, "B", "northing"), 5_040_800.0, 1e-4);
    assert_near(sheet.value(2, "", "horizontal_distance"), 1_000.124_05, 1e-4);
    assert_eq!(sheet.value(1, "B", "assumed_height"), 600.0);
    assert!(sheet.warnings.is_empty() && !sheet.has("height") && !sheet.has("zenith"));
    assert!(job("slope_distance").warnings.contains("levelled with the job’s height"));
}
