//! Cartesian coordinates about the ellipsoid's centre (Manual 1, chapter 5).

use nalgebra::{Matrix3, Vector3};

use super::{Ellipsoid, Position};
use crate::numeric::Real;

/// X, Y, Z of the point at `height` above `position`. Manual 1 (5-4) to (5-6).
pub(crate) fn cartesian(ellipsoid: &Ellipsoid, position: Position, height: f64) -> Vector3<f64> {
    let (sin_lat, cos_lat) = position.latitude.sin_cos_degrees();
    let (sin_lon, cos_lon) = position.longitude.sin_cos_degrees();
    let n = ellipsoid.radii(position.latitude).1;
    let across = (n + height) * cos_lat;
    Vector3::new(across * cos_lon, across * sin_lon, (n * (1.0 - ellipsoid.e2) + height) * sin_lat)
}

/// Position and height of X, Y, Z by Bowring's formula, repeated. Good to 10 nm from 3000 km
/// below the surface outwards; near the centre a point has several latitudes.
pub(crate) fn geodetic(ellipsoid: &Ellipsoid, point: Vector3<f64>) -> (Position, f64) {
    let Ellipsoid { a, e2, .. } = *ellipsoid;
    let axis_ratio = 1.0 - ellipsoid.flattening;
    let across = point.x.hypot(point.y);
    let mut latitude = point.z.atan2(across * (1.0 - e2));
    for _ in 0..3 {
        let (sin, cos) = (axis_ratio * latitude.sin()).atan2(latitude.cos()).sin_cos();
        latitude =
            (point.z + e2 * a / axis_ratio * sin.powi(3)).atan2(across - e2 * a * cos.powi(3));
    }
    let (sin, cos) = latitude.sin_cos();
    let height = across * cos + point.z * sin - a * (1.0 - e2 * sin * sin).sqrt();
    (Position::new(latitude.to_degrees(), point.y.atan2(point.x).to_degrees()), height)
}

/// The rotation whose columns are north, east and up at `position`.
pub(crate) fn local_axes(position: Position) -> Matrix3<f64> {
    let (sin_lat, cos_lat) = position.latitude.sin_cos_degrees();
    let (sin_lon, cos_lon) = position.longitude.sin_cos_degrees();
    Matrix3::from_columns(&[
        Vector3::new(-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat),
        Vector3::new(-sin_lon, cos_lon, 0.0),
        Vector3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat),
    ])
}
