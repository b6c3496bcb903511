//! A grid: a projection with its origin, unit, zones and area, and the ways to name one.

mod area;
mod axes;
mod datum;
mod definition;
mod extent;
mod family;
mod line;
mod lookup;
mod mapping;
mod read;
mod registry;
mod relief;
pub(crate) mod remoteness;
mod scope;
pub(crate) mod search;
mod siting;
mod span;
mod spheroid;
mod tables;
mod tsv;
mod unit;
mod vocabulary;
mod zones;

use std::sync::OnceLock;

pub(crate) use area::{Area, Bounds, Window};
pub(crate) use axes::Axes;
pub(crate) use datum::NamedDatum;
pub(crate) use definition::Definition;
pub(crate) use extent::Extent;
pub(crate) use family::{Family, Hemisphere};
pub(crate) use line::Line;
pub(crate) use lookup::{GridOptions, USUAL};
pub use mapping::GridPoint;
pub(crate) use scope::Scope;
pub(crate) use spheroid::Spheroid;
pub(crate) use tables::epsg_edition;
pub(crate) use unit::Unit;
pub(crate) use zones::{Zone, ZoneName, Zones};

use crate::error::{Error, Result, refuse};
use crate::geodesy::geodesic::Geodesics;
use crate::geodesy::projection::{Feature, Method, Projection};
use crate::geodesy::{EastNorth, Ellipsoid, Position};
use crate::input::source::Folder;
use crate::numeric::{Interval, Real, Wide};
use siting::{Provenance, Siting};

/// A map grid on a conformal projection.
///
/// ```
/// use gridbook::{Grid, Position};
///
/// let point = Grid::named("nb")?.forward(Position::new(46.0, -66.0))?;
/// assert_eq!(format!("{:.2} {:.2}", point.easting, point.northing), "2538728.84 7444548.51");
/// # Ok::<(), gridbook::Error>(())
/// ```
#[derive(Debug)]
pub struct Grid {
    /// The name in its usual spelling, such as `mtm:8`.
    pub(crate) name: String,
    pub(crate) definition: Definition,
    pub(crate) area: Area,
    /// Where the projection serves, though the grid may not be used there.
    served: Area,
    pub(crate) provenance: Provenance,
    /// Only a transverse Mercator with real neighbours has zones.
    pub(crate) zones: Option<Zones>,
    /// The family whose name the grid has, whether it stands for all of it or is one zone.
    pub(crate) named_family: Option<&'static Family>,
    /// The family that was named without a zone, for which this zone stands.
    pub(crate) family: Option<&'static Family>,
    /// The half of that family which was named, as in `utm:south`.
    pub(crate) hemisphere: Option<Hemisphere>,
    /// In the grid's unit.
    pub(crate) ellipsoid: Ellipsoid,
    /// The grid's units in one unit of its heights.
    pub(crate) units_per_height: f64,
    projection: Box<dyn Projection<f64>>,
    geodesics: Geodesics,
    exact_ellipsoid: Box<Ellipsoid<Wide>>,
    exact_projection: OnceLock<Box<dyn Projection<Wide>>>,
}

impl Grid {
    /// The grid with this name (`mtm:8`, `British National Grid`), code (`EPSG:2950`, `ESRI:102718`),
    /// PROJ string, WKT or `.prj` file.
    ///
    /// # Errors
    ///
    /// If the name is unknown, is a family's and lacks its zone, or defines a grid on another
    /// projection.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::look_up_in(name, &GridOptions::default(), &Folder::default())?.single()
    }

    fn new(name: String, definition: Definition, siting: Siting) -> Self {
        Self::on(definition.ellipsoid(), name, definition, siting)
    }

    /// The same, with the definition's ellipsoid at hand.
    fn on(exact: Ellipsoid<Wide>, name: String, definition: Definition, siting: Siting) -> Self {
        let Siting { area, zones, served, provenance } = siting;
        let ellipsoid = exact.narrow();
        Self {
            projection: (definition.method.in_doubles)(&ellipsoid, &definition.parameters),
            units_per_height: definition.units_per_height().to_f64(),
            geodesics: Geodesics::on(&ellipsoid),
            exact_ellipsoid: Box::new(exact),
            exact_projection: OnceLock::new(),
            named_family: None,
            family: None,
            hemisphere: None,
            name,
            definition,
            area,
            served,
            provenance,
            zones,
            ellipsoid,
        }
    }

    /// This grid, unless it only stands for a family.
    pub(crate) fn single(self) -> Result<Self> {
        if self.family.is_some() {
            refuse!(
                "`{}` has several zones; name one, as `gridbook list grids` shows them",
                self.name
            );
        }
        Ok(self)
    }

    /// The length in metres of the unit that eastings and northings count in.
    pub fn metres_per_unit(&self) -> f64 {
        self.definition.unit.metres.to_f64()
    }

    pub(crate) fn method(&self) -> &'static Method {
        self.definition.method
    }

    /// The projection itself, without the false origin or the central meridian.
    pub(crate) fn projection(&self) -> &dyn Projection<f64> {
        &*self.projection
    }

    pub(crate) fn axes(&self) -> Axes {
        if self.method().has(Feature::SouthOriented) { Axes::WEST_SOUTH } else { Axes::EAST_NORTH }
    }

    /// The central meridian's longitude from Greenwich.
    pub(crate) fn meridian(&self) -> f64 {
        self.definition.meridian.to_f64()
    }

    /// k₀.
    pub(crate) fn central_scale(&self) -> f64 {
        self.definition.parameters.scale.to_f64()
    }

    pub(crate) fn origin_latitude(&self) -> f64 {
        self.definition.parameters.origin_latitude.to_f64()
    }

    /// The false easting and the false northing.
    pub(crate) fn false_origin(&self) -> EastNorth {
        EastNorth {
            east: self.definition.false_easting.to_f64(),
            north: self.definition.false_northing.to_f64(),
        }
    }

    /// Whether the shorter way between two longitudes leaves the map at one edge and comes back at
    /// the other. Only a cylinder or a cone is cut open so.
    pub(crate) fn is_cut_between(&self, first: f64, second: f64) -> bool {
        let offset = |longitude: f64| (longitude - self.meridian()).wrapped();
        self.method().has(Feature::Cut) && (offset(first) - offset(second)).abs() > 180.0
    }

    /// R/(R + h) at `latitude`, for a `height` in the unit of heights.
    pub(crate) fn elevation_factor(&self, latitude: f64, height: f64) -> f64 {
        self.ellipsoid.elevation_factor(latitude, height * self.units_per_height)
    }

    /// The solver of geodesics, in the grid's unit.
    pub(crate) fn geodesics(&self) -> &Geodesics {
        &self.geodesics
    }

    /// The same grid with other constants, as when one is fitted to a printed table.
    pub(crate) fn altered(&self, alter: impl FnOnce(&mut Definition)) -> Self {
        let mut definition = self.definition.clone();
        alter(&mut definition);
        let Self { area, zones, served, named_family, family, hemisphere, .. } = *self;
        let siting = Siting { area, zones, served, provenance: self.provenance.clone() };
        // An ellipsoid's series are slow to find.
        let ellipsoid = match definition.figure() == self.definition.figure() {
            true => self.exact_ellipsoid().clone(),
            false => definition.ellipsoid(),
        };
        Self {
            named_family,
            family,
            hemisphere,
            ..Self::on(ellipsoid, self.name.clone(), definition, siting)
        }
    }

    /// The same grid, with its tables and charts covering `window`.
    pub(crate) fn over(mut self, window: Window) -> Result<Self> {
        self.area.heights = window.heights.or(self.area.heights);
        let own = self.area;
        if let Some(latitudes) = window.latitudes {
            self.provenance.is_left |= !own.assumed && latitudes.overlap(own.latitudes).is_none();
            self.area = self.area.over_latitudes(latitudes);
        }
        let Some(Interval { from: west, to: east }) = window.longitudes else { return Ok(self) };
        let [south, north] = self.area.latitudes.ends();
        self.area = self
            .area
            .over_offsets(Extent { south, north, west, east }.offsets_from(self.meridian()));
        let is_apart = !own.is_all_round() && self.area.offsets.overlap(own.offsets).is_none();
        self.provenance.is_left |= !own.longitudes_assumed && is_apart;
        let method = self.method();
        let reach = self.area.reach();
        if method.has(Feature::Cut) && reach > 180.0 {
            refuse!(
                "the longitudes cross the edge of the map of {}, opposite its central meridian; take one side of it",
                self.name
            );
        }
        if reach > method.widest || !siting::is_projected(&self.area, &self.definition) {
            refuse!(
                "the longitudes reach {reach:.0}° from the central meridian of {}, too far for its {} projection; \
                 east is positive",
                self.name,
                method.name
            );
        }
        Ok(self)
    }

    /// Refuses another grid if a conversion between the two would need a datum shift. Gives the
    /// names of two datums that could not be compared.
    pub(crate) fn check_same_datum(&self, other: &Self) -> Result<Option<[String; 2]>> {
        let sited = if self.area.assumed { other } else { self };
        self.definition.check_same_datum(&other.definition, sited.middle())
    }

    /// The middle of its area.
    pub(crate) fn middle(&self) -> Position {
        Position::new(self.area.middle_latitude(), self.meridian() + self.area.offsets.middle())
    }

    /// The zone that the grid is, by its constants or else by its title.
    pub(crate) fn zone_name(&self) -> Option<ZoneName> {
        ZoneName::of(&self.definition, self.zones)
    }

    /// The grid's zones, or those that it is supposed to have if a table of zones is asked for.
    pub(crate) fn zones_or_supposed(&self) -> Zones {
        self.zones.unwrap_or_else(Zones::supposed)
    }

    /// Whether this is the 1964 system, whose paper has examples and tables to compare with.
    pub(crate) fn is_1964_system(&self) -> bool {
        self.named_family.is_some_and(|family| family.name == "canada-3tm")
            && self.definition.spheroid.same_as(&Spheroid::clarke_1866())
            && self.zones.is_some_and(|zones| zones.width.to_f64() == 3.0)
    }
}
