//! The likely reasons why a point lies far outside its grid.

use std::sync::LazyLock;

use crate::geodesy::Position;
use crate::geodesy::projection::Method;
use crate::grid::remoteness::{Remoteness, remoteness};
use crate::grid::{Family, Grid};
use crate::numeric::Real;

/// The slip that would have brought a latitude and longitude here from within the grid.
pub(super) fn slip_in_position<'a>(
    latitude: f64,
    longitude: f64,
    grid_at: impl Fn(Position) -> &'a Grid,
) -> Option<&'static str> {
    let slips = [
        (
            latitude,
            -longitude,
            "the longitude seems to have the wrong sign; if it counts westward, give --west-positive",
        ),
        (
            longitude,
            latitude,
            "latitude and longitude seem to be swapped; give their order with --columns",
        ),
        (-latitude, longitude, "the latitude seems to have the wrong sign"),
        (
            longitude,
            -latitude,
            "latitude and longitude seem to be swapped, and the longitude to count westward; see --columns and --west-positive",
        ),
    ];
    let fits = |position: Position| {
        position.latitude.abs() <= 90.0
            && remoteness(grid_at(position), position) == Remoteness::Within
    };
    slips.into_iter().find(|slip| fits(Position::new(slip.0, slip.1))).map(|slip| slip.2)
}

/// The slip that would have given these coordinates to a point within the grid.
pub(super) fn slip_in_coordinates(grid: &Grid, easting: f64, northing: f64) -> Option<String> {
    let fits = |easting, northing| {
        grid.inverse(easting, northing)
            .is_ok_and(|position| remoteness(grid, position) == Remoteness::Within)
    };
    if easting.abs() <= 360.0 && northing.abs() <= 360.0 {
        return Some("they seem to be degrees; give --from geo".into());
    }
    if fits(northing, easting) {
        return Some(
            "easting and northing seem to be swapped; give their order with --columns".into(),
        );
    }
    // The same point under the false origin of a kindred grid, the nearest first.
    let (east, north) = grid.false_origin();
    let kindred = NAMED
        .iter()
        .filter(|other| other.method == grid.method() && other.false_origin != (east, north));
    let fitting = kindred.filter(|other| {
        (easting - other.false_origin.0).abs() < 3e5
            && fits(easting - other.false_origin.0 + east, northing - other.false_origin.1 + north)
    });
    let other = fitting.min_by_key(|other| {
        let apart = (other.meridian - grid.meridian()).abs();
        ((apart / 6.0) as u32, !grid.name.starts_with(other.family.name()), apart as u32)
    })?;
    Some(format!(
        "they seem to have another zone's false easting or northing, such as that of {}; check --from",
        other.name
    ))
}

struct Named {
    name: String,
    family: Family,
    method: Method,
    meridian: f64,
    false_origin: (f64, f64),
}

static NAMED: LazyLock<Vec<Named>> = LazyLock::new(|| {
    let of = |family: Family| {
        family.members().into_iter().map(move |member| Named {
            name: family.full_name(&member),
            family,
            method: member.definition.parameters.method,
            meridian: member.definition.meridian.to_f64(),
            false_origin: (
                member.definition.false_easting.to_f64(),
                member.definition.false_northing.to_f64(),
            ),
        })
    };
    Family::ALL.into_iter().flat_map(of).collect()
});
