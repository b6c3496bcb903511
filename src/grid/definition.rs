//! What defines a grid, and the checks on a definition that came from outside.

use super::datum::Datum;
use super::{Spheroid, Unit};
use crate::error::{Result, refuse};
use crate::geodesy::Ellipsoid;
use crate::geodesy::projection::{Method, Parameters};
use crate::numeric::{Fixed, Real, Wide};

#[derive(Debug, Clone)]
pub(crate) struct Definition {
    /// The name in print. Empty if the definition has none.
    pub title: String,
    pub spheroid: Spheroid,
    pub datum: Option<Datum>,
    pub parameters: Parameters,
    /// The central meridian, from Greenwich whatever the prime meridian is.
    pub meridian: Wide,
    pub prime_meridian: Wide,
    /// In the grid's unit.
    pub false_easting: Wide,
    pub false_northing: Wide,
    pub unit: Unit,
}

impl Definition {
    /// The ellipsoid, with its lengths in the grid's unit.
    pub fn ellipsoid<T: Real>(&self) -> Ellipsoid<T> {
        Ellipsoid::new(self.spheroid.a / self.unit.metres, self.spheroid.flattening)
    }

    /// Whether the two have the same constants, whatever their ellipsoids.
    pub(super) fn has_layout_of(&self, other: &Self) -> bool {
        let layout = |d: &Self| {
            let Parameters { method, origin_latitude, scale, parallels } = d.parameters;
            let numbers = [
                origin_latitude,
                scale,
                d.meridian,
                d.false_easting,
                d.false_northing,
                d.unit.metres,
            ];
            (method, parallels.is_some(), numbers.map(Real::to_f64))
        };
        layout(self) == layout(other)
    }

    /// Refuses two grids between which a conversion would need a datum shift.
    pub fn check_same_datum(&self, other: &Self) -> Result<()> {
        const WHY: &str =
            "gridbook shifts no datum, so transform the points with a program that does";
        if !self.spheroid.same_as(&other.spheroid) {
            refuse!(
                "the grids are on different ellipsoids, {} and {}; {WHY}",
                self.spheroid.label(),
                other.spheroid.label()
            );
        }
        if let Some((mine, theirs)) = self.datum.as_ref().zip(other.datum.as_ref())
            && mine.differs_from(theirs)
        {
            refuse!("the grids are on different datums, {} and {}; {WHY}", mine.name, theirs.name);
        }
        Ok(())
    }

    /// Restores the figures that a file cut short, and refuses what defines no usable grid.
    pub(super) fn checked(mut self) -> Result<Self> {
        let parameters = &mut self.parameters;
        let (first, second) = parameters.parallels.unwrap_or((0.0.into(), 0.0.into()));
        let [origin, first, second] = [parameters.origin_latitude, first, second].map(Real::to_f64);
        if [origin, first, second].iter().any(|latitude| latitude.abs() > 90.0) {
            refuse!("a latitude of the grid's definition is past the pole");
        }
        if !(0.5..=2.0).contains(&parameters.scale.to_f64()) {
            refuse!("the scale factor must lie between 0.5 and 2");
        }
        if [self.meridian, self.prime_meridian]
            .iter()
            .any(|longitude| longitude.to_f64().abs() > 720.0)
        {
            refuse!("the central or the prime meridian is not a longitude in degrees");
        }
        if [self.false_easting, self.false_northing]
            .iter()
            .any(|offset| offset.to_f64().abs() > 1e9)
        {
            refuse!("the false easting or northing is beyond 1000000000");
        }
        let at_pole = |latitude: f64| latitude.abs() > 89.99;
        match parameters.method {
            Method::Lambert | Method::Mercator if at_pole(first) || at_pole(second) => {
                refuse!("a standard parallel cannot be at the pole; use the polar stereographic")
            }
            Method::Lambert if (first + second).abs() < 0.1 => {
                refuse!(
                    "standard parallels that balance about the equator make no cone; use the Mercator"
                )
            }
            Method::Lambert if at_pole(origin) && origin * (first + second) < 0.0 => {
                refuse!("the latitude of origin is the pole that the cone does not reach")
            }
            Method::Mercator if origin != 0.0 => {
                refuse!("a Mercator's latitude of origin must be 0")
            }
            Method::DoubleStereographic if at_pole(origin) => {
                refuse!(
                    "a double stereographic cannot be centred on a pole; use the polar stereographic"
                )
            }
            Method::PolarStereographic if origin.abs() != 90.0 => refuse!(
                "the oblique stereographic in one step (PROJ's `stere`) is not supported; \
                 the double stereographic (`sterea`) is, and gives other coordinates"
            ),
            Method::PolarStereographic if first * origin < 0.0 => {
                refuse!("the standard parallel is not in the pole's hemisphere")
            }
            Method::Mercator | Method::PolarStereographic
                if first != 0.0 && parameters.scale.to_f64() != 1.0 =>
            {
                refuse!("both a standard parallel and a scale factor are given; keep one")
            }
            _ => {}
        }
        parameters.origin_latitude = restored_angle(parameters.origin_latitude);
        parameters.parallels =
            parameters.parallels.map(|(a, b)| (restored_angle(a), restored_angle(b)));
        parameters.scale = restored(parameters.scale, 12, 5e-16);
        self.meridian = restored_angle(self.meridian).wrapped();
        self.false_easting = restored(self.false_easting, 5, 1e-8);
        self.false_northing = restored(self.false_northing, 5, 1e-8);
        Ok(self)
    }
}

/// `value` to so many places if it is within `noise` of that, as 0.9995000000000001 is of 0.9995.
fn restored(value: Wide, places: u8, noise: f64) -> Wide {
    let round = Fixed::round(value, places).to_wide();
    if (round - value).to_f64().abs() < noise { round } else { value }
}

/// −110.0833333333333° as −110°05′.
fn restored_angle(degrees: Wide) -> Wide {
    restored(degrees * 3600.0, 3, 1e-8) / 3600.0
}
