//! Feeds the parsers of angles, numbers, grids and formulas damaged text: none may panic, hang, or
//! let out a NaN. `tests/suite/damage.rs` does the same for whole files.

#[path = "../tests/suite/mutation.rs"]
mod mutation;

use proptest::prelude::*;

pub(crate) use self::mutation::seeded;
use self::mutation::{mutated, owned};
use crate::document::{Paper, Templates};
use crate::formula::{Description, Formula};
use crate::geodesy::Position;
use crate::grid::Grid;
use crate::input::angle::Angle;
use crate::input::number::{Decimal, DecimalMark};
use crate::numeric::{Bounded, Real};
use crate::setting::Setting;

const FORMULAS: &[&str] = &[
    "y = -x^2 + 2^3^2/(x - 1)",
    "α = atan2(x, 3)·sqrt(abs(x)); z = sinh(α)² − ln(x)**0.3",
    "m = M(x)*pi/180; s = scale(46 + x, -66)/k0 + min(1e-30, x, 9)",
    "y_seconds = acos(x/2)*exp(tan(45*x))*log10(100)",
];

fn grid_seeds() -> Vec<String> {
    let named = [
        "mtm:8",
        "utm:55south",
        "ns-1977:4",
        "EPSG:2950",
        "ESRI:102718",
        "EPSG:2263+5703",
        "+proj=omerc +lat_0=57 +lonc=-133.67 +alpha=323.13 +gamma=323.13 +no_uoff +vunits=ft",
        "+proj=tmerc +lon_0=19 +axis=wsu +towgs84=1,2,3",
        "+proj=utm +zone=20 +south +datum=NAD83",
        "+proj=lcc +lat_1=49 +lat_2=77 +lat_0=49 +lon_0=-95 +x_0=0 +a=6378137 +rf=298.257 +units=us-ft +pm=paris",
        "+proj=stere +lat_0=-90 +lat_ts=-71 +ellps=WGS84 +to_meter=0.3048",
        "+proj=sterea +lat_0=46.5 +k=0.999912 +a=6378206.4 +b=6356583.8",
    ];
    let files = include_str!("../tests/data/wkt.txt").lines().skip(1);
    let wkt: Vec<&str> = files.filter_map(|line| line.splitn(4, ' ').last()).collect();
    owned(&[&named[..], &wkt].concat())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn grids(text in mutated(grid_seeds())) {
        if let Ok(grid) = Grid::named(&text) {
            // A grid must reach the middle of its area, even a guessed one, and may refuse any other place.
            let within = grid.forward(grid.middle()).unwrap();
            let places = [-80.0, -30.0, 10.0, 47.0].into_iter().flat_map(|latitude| (-18..18).map(move |tens| Position::new(latitude, f64::from(tens) * 10.0)));
            for point in places.filter_map(|place| grid.forward(place).ok()).chain([within]) {
                prop_assert!([point.easting, point.northing, point.scale, point.convergence].iter().all(|value| value.is_finite()));
            }
        }
    }

    #[test]
    fn angles_and_numbers(text in mutated(owned(&["45°30′00.5″N", "-73-30-00", "N45 30.0", "25\".38", "45d30m15s", "4430 396.857", "5.050.000,1", "1.5e-3"]))) {
        for angle in [Angle::parse(&text), Angle::parse_packed(&text)].into_iter().flatten() {
            prop_assert!(angle.to_f64().is_finite());
        }
        for number in [DecimalMark::Unknown, DecimalMark::Point, DecimalMark::Comma].into_iter().flat_map(|mark| Decimal::parse(&text, mark)) {
            prop_assert!(number.to_f64().is_finite());
        }
    }

    #[test]
    fn formulas(text in mutated(owned(FORMULAS))) {
        let grid = Grid::named("nb").unwrap();
        let templates = Templates::new(None, &[]).unwrap();
        let file = format!("formula = '''{text}'''\nvariable.x.range = '-1:2:1'");
        let formula = Description::parse("f", "f.toml", &file).and_then(|it| Formula::new(it, 2));
        if let Ok(formula) = formula {
            formula.roughly(&grid, &[0.5]);
            for value in (-1..=2).flat_map(|x| formula.exactly(&grid, &[Bounded::whole(x)]).unwrap()) {
                prop_assert!(value.known().is_none_or(|it| it.to_f64().is_finite()));
                value.rounded(6);
            }
            let mut words = Setting::new(&grid, &templates, Paper::Letter).words("tables/formula");
            formula.name_in(&mut words);
            formula.preface(&words).unwrap();
        }
    }
}
