//! How far a point lies outside its grid's area.

use super::Grid;
use crate::geodesy::Position;
use crate::geodesy::projection::Method;
use crate::numeric::Real;

/// Degrees on the ground beyond a grid's area from which a point is far outside it, and from
/// which it cannot have been meant.
const FAR: f64 = 2.0;
const ABSURD: f64 = 30.0;

/// How a point lies to its grid's area.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remoteness {
    Within,
    Far,
    Absurd,
}

/// Degrees of longitude and of latitude by which a position lies beyond the grid's area.
fn excess(grid: &Grid, position: Position) -> (f64, f64) {
    let beyond = |value: f64, (least, most): (f64, f64)| (least - value).max(value - most).max(0.0);
    (
        beyond((position.longitude - grid.meridian()).wrapped(), grid.area.offsets),
        beyond(position.latitude, grid.area.latitudes),
    )
}

/// Whether a point is a degree outside the area, and inside it with its coordinates swapped. Where
/// the false easting and northing are alike, a swap does not take a point far.
pub(crate) fn is_likelier_swapped(
    grid: &Grid,
    position: Position,
    easting: f64,
    northing: f64,
) -> bool {
    let (east, north) = excess(grid, position);
    east.max(north) > 1.0
        && grid.inverse(northing, easting).is_ok_and(|swapped| excess(grid, swapped) == (0.0, 0.0))
}

pub(crate) fn remoteness(grid: &Grid, position: Position) -> Remoteness {
    let (area, (east, north)) = (&grid.area, excess(grid, position));
    // A zone serves as well north and south of its area, and a guessed area proves little.
    let (north, leeway) = match (grid.method(), area.assumed) {
        (Method::Mercator, _) => (0.0, 0.0),
        (Method::TransverseMercator, true) => (0.0, 0.0),
        (Method::TransverseMercator, false) => ((north - 18.0).max(0.0), 0.0),
        (_, assumed) => (north, if assumed { 15.0 } else { 0.0 }),
    };
    if east + north <= FAR {
        return Remoteness::Within;
    }
    // Near the poles a degree of longitude is short, but half the way round is still far.
    match north.max(east * position.latitude.to_radians().cos().max(0.3)) - leeway {
        ..=FAR => Remoteness::Within,
        ..=ABSURD => Remoteness::Far,
        _ => Remoteness::Absurd,
    }
}
