//! Feeds the readers of files damaged text: none may panic, hang, or let out a NaN.

use std::sync::LazyLock;

use gridbook::{
    Audit, AuditOptions, Conversion, ConversionOptions, Files, Format, Grid, Input, Job, NoFiles,
    PrintOptions, Printed,
};
use proptest::prelude::*;

use crate::harness::seeded;
use crate::mutation::{mutated, owned};

/// A value that is not finite comes out as a word, or as the largest whole number.
fn assert_finite(printed: &Printed, input: &str) {
    let output = std::str::from_utf8(&printed.bytes).unwrap();
    for sign in ["NaN", "inf", "170141183460"].into_iter().filter(|sign| !input.contains(sign)) {
        assert!(!output.contains(sign), "{sign} in:\n{output}");
    }
}

/// One text, under whatever name a job asks for.
struct OneFile<'a>(&'a str);

impl Files for OneFile<'_> {
    fn open(&self, name: &str) -> std::io::Result<Input> {
        Ok(Input::from_bytes(name, self.0))
    }
}

fn assert_computes(text: &str, field_book: &str) {
    let Ok(job) = Job::read(Input::from_bytes("job.toml", text), &OneFile(field_book), None) else {
        return;
    };
    let Ok(solution) = job.solve() else { return };
    for format in [Format::Csv, Format::Text] {
        if let Ok(printed) = solution.print(format, &PrintOptions::default()) {
            assert_finite(&printed, &[text, field_book].concat());
        }
    }
}

const POINTS: &[&str] = &[
    "name,lat,lon,h,sd_lat,sd_lon,note\nP1,45.5,-73.5,10,0.001,0.002,\"a, b\"\nP2,45°30′00″N,73°30′O,,,,=1\n",
    "Title\nNom;Lat;Long\n1;45,5;-73,25\n# note\n2;N45 30.0;-73:30:00\n",
    "Point  Latitude      Longitude      Note\nA      45 30 00.0 N  73 30 00.0 W   iron pin\nB      45.25         -73.1\n",
    "p n e z d\n1 5040000.1 304800.2 12 nail in post\n2 5041000 75°391,750 13 x\n",
    "x,y,z,var_x,var_y,var_z,cov_xy\n1700993.9,-4049857.257,4608985.532,1,2,3,0.5\n",
];

const TABLES: &[&str] = &[
    "φ0      x0            y0           A            F\n40° 0'  4430 396.857  128 096.723  0.0336 5449  -\n    30  4485 918.802  127 157.329  0.0340 0301\n41  0   4541 445.289  126 208.209  .0343 4893   0.00\n",
    "latitude;C;D\n40;31,48;1,59\n41;31;1,6\n42;30,52;1,61\n43;30,03;1,61\n44;29,53;1,61\n45;29,02;1,61\n",
    "lat,y0\n40,128097.7\n50,107545.9\n60,83699.1\n70,57277.8\n80,29088.7\n75,43351.1\n",
];

const JOBS: &[&str] = &[
    include_str!("../../examples/nova-scotia.toml"),
    include_str!("../../examples/formulas.toml"),
    include_str!("../../examples/covariance.toml"),
    include_str!("../../examples/traverse.toml"),
    include_str!("../../examples/network.toml"),
    include_str!("../../examples/reductions.toml"),
];

/// Those that read angles as decimals, and those that read them as packed and take any point.
static CONVERSIONS: LazyLock<[[Conversion; 4]; 2]> = LazyLock::new(|| {
    let ends = [
        ("geo", "mtm", None),
        ("geo", "xyz", None),
        ("canada-3tm:75", "geo", Some("pnezd")),
        ("xyz", "ups:north", None),
    ];
    [false, true].map(|packed| {
        ends.map(|(from, to, columns)| {
            let mut options = ConversionOptions::default();
            options.columns = columns.map(String::from);
            options.packed = packed && from == "geo";
            options.allow_outside = packed;
            Conversion::new(from, to, &options, &NoFiles).unwrap()
        })
    })
});

static GRID: LazyLock<Grid> = LazyLock::new(|| Grid::named("canada-3tm:75").unwrap());

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn point_files(text in mutated(owned(POINTS)), packed: bool) {
        for conversion in &CONVERSIONS[usize::from(packed)] {
            if let Ok(printed) = conversion.print(Input::from_bytes("points", &*text), Format::Csv, &PrintOptions::default()) {
                assert_finite(&printed, &text);
            }
        }
    }

    #[test]
    fn table_files(text in mutated(owned(TABLES))) {
        if let Ok(audit) = Audit::of_table(Input::from_bytes("table", &*text), "zonal-transformation", &GRID, &AuditOptions::default()) {
            for format in [Format::Csv, Format::Text] {
                assert_finite(&audit.print(format).unwrap(), &text);
            }
        }
    }

    #[test]
    fn job_files(text in mutated(owned(JOBS))) {
        assert_computes(&text, "");
    }

    #[test]
    fn field_books(text in mutated(owned(&[include_str!("../../examples/field-book.csv")]))) {
        assert_computes(include_str!("../../examples/field-book.toml"), &text);
    }
}
