//! What defines a grid, and the checks on a definition that came from outside.

use super::datum::{Datum, Likeness, Site};
use super::extent::Extent;
use super::{Spheroid, Unit};
use crate::error::{Result, quoted, refuse};
use crate::geodesy::projection::{self, Constant, Constants, Feature, Method, Parameters, Variant};
use crate::geodesy::{Ellipsoid, Position};
use crate::numeric::{Fixed, Real, Wide};

#[derive(Debug, Clone)]
pub(crate) struct Definition {
    /// The name in print. Empty if the definition has none.
    pub title: String,
    pub spheroid: Spheroid,
    pub datum: Option<Datum>,
    pub method: &'static Method,
    pub parameters: Parameters,
    /// The central meridian, from Greenwich whatever the prime meridian is.
    pub meridian: Wide,
    pub prime_meridian: Wide,
    /// In the grid's unit. On a south-oriented grid, minus the false westing and southing.
    pub false_easting: Wide,
    pub false_northing: Wide,
    pub unit: Unit,
    pub heights: Option<Heights>,
    /// The key of the registry's system that it says it is.
    pub(super) key: Option<String>,
    /// The area of use that it gives itself, with that area's name.
    pub(super) extent: Option<(Extent, String)>,
}

/// What a definition says of its vertical axis.
#[derive(Debug, Clone)]
pub(crate) struct Heights {
    pub unit: Unit,
    pub are_depths: bool,
}

/// What a definition says before it comes to its projection.
pub(super) struct Frame {
    pub spheroid: Spheroid,
    pub datum: Option<Datum>,
    pub prime_meridian: Wide,
    pub unit: Unit,
}

impl Definition {
    /// The grid that `constants` define by a variant of `method`. None may be left unused.
    pub(super) fn new(
        frame: Frame,
        (method, variant): (&'static Method, &Variant),
        mut constants: Constants,
    ) -> Result<Self> {
        let Frame { spheroid, datum, prime_meridian, unit } = frame;
        let sense = if method.has(Feature::SouthOriented) { -1.0 } else { 1.0 };
        let definition = Self {
            title: String::new(),
            spheroid,
            datum,
            method,
            parameters: (variant.read)(&mut constants)?,
            meridian: constants.take_or(Constant::Meridian, 0.0) + prime_meridian,
            prime_meridian,
            false_easting: constants.take_or(Constant::FalseEasting, 0.0) * sense,
            false_northing: constants.take_or(Constant::FalseNorthing, 0.0) * sense,
            unit,
            heights: None,
            key: None,
            extent: None,
        };
        if let Some(name) = constants.left_over() {
            refuse!("the parameter {} is not supported with the {}", quoted(name), method.name);
        }
        definition.checked()
    }

    /// The same map, with its coordinates written to the west and south.
    pub(super) fn turned_south(self) -> Result<Self> {
        let Some(method) = projection::turned_south(self.method) else {
            refuse!(
                "axes that point west and south are supported on the transverse Mercator only, \
                 and not on the {}",
                self.method.name
            );
        };
        Ok(Self { method, ..self })
    }

    /// The ellipsoid, with its lengths in the grid's unit.
    pub fn ellipsoid<T: Real>(&self) -> Ellipsoid<T> {
        let [a, flattening] = self.figure();
        Ellipsoid::new(a, flattening)
    }

    /// That ellipsoid's semi-major axis and flattening.
    pub fn figure(&self) -> [Wide; 2] {
        [self.spheroid.a / self.unit.metres, self.spheroid.flattening]
    }

    /// The unit of heights, which is the grid's unless the definition gives another.
    pub fn height_unit(&self) -> &Unit {
        self.heights.as_ref().map_or(&self.unit, |heights| &heights.unit)
    }

    /// The grid's units in a unit of height.
    pub fn units_per_height(&self) -> Wide {
        self.height_unit().metres / self.unit.metres
    }

    /// Whether the two draw the same map to a centimetre or so, whatever their ellipsoids and units.
    pub(super) fn has_layout_of(&self, other: &Self) -> bool {
        const DEGREES: f64 = 1e-7;
        const METRES: f64 = 0.01;
        const SCALE: f64 = 1e-9;
        let layout = |definition: &Self| {
            let Parameters { origin_latitude, scale, parallels, skew } = definition.parameters;
            let (first, second) = parallels.unwrap_or((origin_latitude, origin_latitude));
            let (azimuth, grid_angle) =
                skew.map_or((0.0.into(), 0.0.into()), |skew| (skew.azimuth, skew.grid_angle));
            let (low, high) = if first < second { (first, second) } else { (second, first) };
            let angles = [origin_latitude, definition.meridian, low, high, azimuth, grid_angle];
            let origin = [definition.false_easting, definition.false_northing];
            (angles, origin.map(|length| length * definition.unit.metres), scale)
        };
        let from_equator = |it: &Self| it.parameters.skew.map(|skew| skew.from_equator);
        let mine = layout(self);
        let theirs = layout(other);
        let within = |difference: Wide, tolerance| difference.to_f64().abs() < tolerance;
        self.method == other.method
            && from_equator(self) == from_equator(other)
            && mine.0.iter().zip(theirs.0).all(|(&a, b)| within((a - b).wrapped(), DEGREES))
            && mine.1.iter().zip(theirs.1).all(|(&a, b)| within(a - b, METRES))
            && within(mine.2 - theirs.2, SCALE)
    }

    /// Refuses two grids between which a conversion near `position` would need a datum shift.
    /// Gives the names of two datums that could not be compared.
    pub fn check_same_datum(
        &self,
        other: &Self,
        position: Position,
    ) -> Result<Option<[String; 2]>> {
        const WHY: &str =
            "gridbook shifts no datum, so transform the points with a program that does";
        let datums = self.datum.as_ref().zip(other.datum.as_ref());
        let site = Site { spheroid: &self.spheroid, position };
        let likeness = datums.map(|(mine, theirs)| mine.likeness(theirs, site));
        // Two definitions may cut one ellipsoid's figures short in different places. GRS 80 and
        // WGS 84 are as near as that, but mark different datums.
        let are_both_known = self.spheroid.is_known() && other.spheroid.is_known();
        if !(self.spheroid.same_as(&other.spheroid)
            || !are_both_known && self.spheroid.is_near(&other.spheroid))
        {
            refuse!(ErrorKind::DifferentDatums; "the grids are on different ellipsoids, {} and {}; {WHY}",
                self.spheroid.label(),
                other.spheroid.label()
            );
        }
        let labels = datums.map(|(mine, theirs)| [mine.label(), theirs.label()]);
        match (likeness, labels) {
            (Some(Likeness::Different), Some([mine, theirs])) => {
                refuse!(ErrorKind::DifferentDatums; "the grids are on different datums, {mine} and {theirs}; {WHY}")
            }
            (Some(Likeness::Unknown), labels) => Ok(labels),
            _ => Ok(None),
        }
    }

    /// Restores the figures that a file cut short, and refuses what defines no usable grid.
    fn checked(mut self) -> Result<Self> {
        let exceeds = |values: &[Wide], most: f64| values.iter().any(|x| x.to_f64().abs() > most);
        let parameters = &mut self.parameters;
        let (first, second) = parameters.parallels.unwrap_or((0.0.into(), 0.0.into()));
        if exceeds(&[parameters.origin_latitude, first, second], 90.0 + 1e-12) {
            refuse!("a latitude of the grid's definition is past the pole");
        }
        if !(0.5..=2.0).contains(&parameters.scale.to_f64()) {
            refuse!("the scale factor must lie between 0.5 and 2");
        }
        if exceeds(&[self.meridian, self.prime_meridian], 720.0) {
            refuse!("the central or the prime meridian is not a longitude in degrees");
        }
        if parameters.skew.is_some_and(|skew| exceeds(&[skew.azimuth, skew.grid_angle], 720.0)) {
            refuse!("the azimuth of the centre line is not an angle in degrees");
        }
        if exceeds(&[self.false_easting, self.false_northing], 1e9) {
            refuse!("the false easting or northing is beyond 1000000000");
        }
        parameters.origin_latitude = restored_angle(parameters.origin_latitude);
        parameters.parallels =
            parameters.parallels.map(|(a, b)| (restored_angle(a), restored_angle(b)));
        if let Some(skew) = &mut parameters.skew {
            skew.azimuth = restored(skew.azimuth * 3600.0, 5, 1e-8) / 3600.0;
            skew.grid_angle = restored(skew.grid_angle * 3600.0, 5, 1e-8) / 3600.0;
        }
        parameters.scale = restored(parameters.scale, 12, 5e-16);
        (self.method.check)(parameters)?;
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
