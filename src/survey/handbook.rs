//! The handbooks' formulas for T − t and the line scale, to show beside the exact values.

use crate::error::Result;
use crate::geodesy::SECONDS_PER_RADIAN;
use crate::geodesy::projection::Method;
use crate::grid::{Grid, Line};
use crate::numeric::{Real, between};

/// T − t in seconds at the start of `line`, and the line scale. `start` is its first latitude.
pub(crate) fn arc_to_chord_and_scale(grid: &Grid, line: &Line, start: f64) -> Result<(f64, f64)> {
    let ((east, north), k0) = (grid.false_origin(), grid.central_scale());
    let (x, y) = (
        (line.from.easting - east, line.to.easting - east),
        (line.from.northing - north, line.to.northing - north),
    );
    let simpson = |scale: &dyn Fn(f64) -> Result<f64>| {
        Ok((scale(0.0)? + 4.0 * scale(0.5)? + scale(1.0)?) / 6.0)
    };
    let (radians, scale) = match grid.method() {
        // Manual 2 (4-53) and (4-57).
        Method::TransverseMercator => {
            let r2 =
                grid.ellipsoid.mean_radius(start.midpoint(line.geodesic.to.latitude)).squared();
            let (lever, square) = (2.0 * x.0 + x.1, x.0 * x.0 + x.0 * x.1 + x.1 * x.1);
            (
                (y.1 - y.0) * lever / (6.0 * r2) * (1.0 - lever * lever / (27.0 * r2)),
                k0 * (1.0 + square / (6.0 * r2) * (1.0 + square / (36.0 * r2))),
            )
        }
        // Manual 2 (4-11), (4-13) and (4-14).
        Method::DoubleStereographic => {
            let d2 = (2.0 * k0 * grid.ellipsoid.mean_radius(grid.origin_latitude())).squared();
            let scale = simpson(&|share| {
                Ok(k0 * (1.0 + (between(x, share).squared() + between(y, share).squared()) / d2))
            })?;
            ((x.0 * y.1 - x.1 * y.0).atan2(x.0 * x.1 + y.0 * y.1 + d2), scale)
        }
        // As the book's table of direction corrections has it.
        Method::Lambert | Method::Mercator | Method::PolarStereographic => {
            let at = |share| grid.locate(east + between(x, share), north + between(y, share));
            let ((third, point), cone) = (at(1.0 / 3.0)?, grid.offsets(45.0, 1.0)?.convergence);
            let (sin, cos) = point.convergence.sin_cos_degrees();
            let bend = (cone - third.latitude.sin_cos_degrees().0)
                / (2.0 * point.scale * grid.ellipsoid.parallel_radius(third.latitude).max(1e-9));
            (
                bend * ((x.1 - x.0) * cos + (y.1 - y.0) * sin),
                simpson(&|share| Ok(at(share)?.1.scale))?,
            )
        }
    };
    Ok((radians * SECONDS_PER_RADIAN, scale))
}
