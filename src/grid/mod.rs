//! A grid: a projection with its origin, unit, zones and area, and the ways to name one.

mod area;
mod datum;
mod definition;
mod family;
mod line;
mod lookup;
mod proj_string;
pub(crate) mod remoteness;
mod spheroid;
mod unit;
mod wkt;
mod wkt_tree;

use std::sync::OnceLock;

use nalgebra::Matrix2;

pub(crate) use area::{Area, Zones};
pub(crate) use definition::Definition;
pub(crate) use family::Family;
pub(crate) use line::Line;
pub(crate) use lookup::{GridOptions, beside};
pub(crate) use spheroid::Spheroid;
pub(crate) use unit::Unit;

use crate::error::{Error, Result, refusal, refuse};
use crate::geodesy::geodesic::Geodesics;
use crate::geodesy::projection::{Mapped, Method, Projection};
use crate::geodesy::{Ellipsoid, Position};
use crate::numeric::{Real, Wide, steps};

/// A map grid on one of the five conformal projections.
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
    /// Only a transverse Mercator has zones.
    pub(crate) zones: Option<Zones>,
    /// The family that was named without a zone, for which this zone stands.
    pub(crate) family: Option<Family>,
    /// In the grid's unit.
    pub(crate) ellipsoid: Ellipsoid,
    projection: Box<dyn Projection<f64>>,
    geodesics: Geodesics,
    exact: OnceLock<(Ellipsoid<Wide>, Box<dyn Projection<Wide>>)>,
}

/// A point on a grid, and what the grid does to lengths and directions there.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct GridPoint {
    /// In the grid's unit, with the false easting.
    pub easting: f64,
    /// In the grid's unit, with the false northing.
    pub northing: f64,
    /// The point scale factor.
    pub scale: f64,
    /// In degrees; positive where grid north lies east of true north.
    pub convergence: f64,
}

impl Grid {
    /// The grid with this name (`mtm:8`), EPSG code (`EPSG:2950`), PROJ string or `.prj` file.
    ///
    /// # Errors
    ///
    /// If the name is unknown, is a family's and lacks its zone, or defines a grid on another
    /// projection.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::look_up(name, &GridOptions::default())?.single()
    }

    fn new(name: String, definition: Definition, area: Area, zones: Option<Zones>) -> Self {
        let ellipsoid = definition.ellipsoid();
        Self {
            projection: definition.parameters.projection(&ellipsoid),
            geodesics: Geodesics::on(&ellipsoid),
            exact: OnceLock::new(),
            family: None,
            name,
            definition,
            area,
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

    /// Projects a position, to better than 1 µm over the grid's area.
    ///
    /// # Errors
    ///
    /// If the position is past a pole or has no image, as a pole on a Mercator has none.
    pub fn forward(&self, position: Position) -> Result<GridPoint, Error> {
        let Position { latitude, longitude } = position;
        let offset = (longitude - self.meridian()).wrapped();
        let valid = latitude.abs() <= 90.0 && offset.abs() <= 180.0;
        let mapped = valid.then(|| self.projection.forward(latitude, offset)).flatten();
        let mapped = mapped.ok_or_else(|| self.no_image(latitude, longitude))?;
        let (east, north) = self.false_origin();
        Ok(GridPoint {
            easting: east + mapped.east,
            northing: north + mapped.north,
            scale: mapped.scale,
            convergence: mapped.convergence,
        })
    }

    /// The position of a point on the grid.
    ///
    /// # Errors
    ///
    /// If no position maps to that point.
    pub fn inverse(&self, easting: f64, northing: f64) -> Result<Position, Error> {
        self.locate(easting, northing).map(|(position, _)| position)
    }

    /// The position of a point on the grid, with the scale and convergence there.
    pub(crate) fn locate(&self, easting: f64, northing: f64) -> Result<(Position, GridPoint)> {
        let (east, north) = self.false_origin();
        let (latitude, offset) = self.projection.inverse(easting - east, northing - north);
        let position = Position::new(latitude, (self.meridian() + offset).wrapped());
        let returns =
            |p: &GridPoint| (p.easting - easting).abs() + (p.northing - northing).abs() < 1e-3;
        // A point on the seam, rounded outwards, comes back on the seam's other side.
        let on_seam = (offset.abs() - 180.0).abs() < 1e-7;
        let point = self.forward(position).ok().filter(|point| returns(point) || on_seam);
        let point = point.ok_or_else(|| {
            refusal!(
                "E {easting:.3}, N {northing:.3} is beyond the reach of the projection of {}",
                self.name
            )
        })?;
        Ok((position, GridPoint { easting, northing, ..point }))
    }

    /// The image of a point `offset` degrees east of the central meridian, without false origin.
    pub(crate) fn offsets(&self, latitude: f64, offset: f64) -> Result<Mapped<f64>> {
        self.projection
            .forward(latitude, offset)
            .ok_or_else(|| self.no_image(latitude, self.meridian() + offset))
    }

    /// As [`offsets`](Self::offsets), to 25 digits or more.
    pub(crate) fn exact_offsets(&self, latitude: Wide, offset: Wide) -> Result<Mapped<Wide>> {
        let mapped = self.exact().1.forward(latitude, offset);
        mapped.ok_or_else(|| self.no_image(latitude.to_f64(), self.meridian() + offset.to_f64()))
    }

    pub(crate) fn exact_ellipsoid(&self) -> &Ellipsoid<Wide> {
        &self.exact().0
    }

    fn exact(&self) -> &(Ellipsoid<Wide>, Box<dyn Projection<Wide>>) {
        self.exact.get_or_init(|| {
            let ellipsoid = self.definition.ellipsoid();
            let projection = self.definition.parameters.projection(&ellipsoid);
            (ellipsoid, projection)
        })
    }

    fn no_image(&self, latitude: f64, longitude: f64) -> Error {
        refusal!(
            "latitude {latitude:.4}, longitude {longitude:.4} is beyond the reach of the {} projection of {}",
            self.method().name(),
            self.name
        )
    }

    pub(crate) fn method(&self) -> Method {
        self.definition.parameters.method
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
    pub(crate) fn false_origin(&self) -> (f64, f64) {
        (self.definition.false_easting.to_f64(), self.definition.false_northing.to_f64())
    }

    /// Within the grid's area, the greatest distance on the grid from the central meridian, and
    /// the greatest from the origin.
    pub(crate) fn farthest_offset(&self) -> (f64, f64) {
        let images = steps(self.area.latitudes, 20)
            .filter_map(|latitude| self.offsets(latitude, self.area.reach()).ok());
        images.fold((0.0, 0.0), |(across, out): (f64, f64), p| {
            (across.max(p.east.abs()), out.max(p.east.hypot(p.north)))
        })
    }

    /// Whether the shorter way between two longitudes leaves the map at one edge and comes back at
    /// the other. Only a cylinder or a cone is cut open so.
    pub(crate) fn is_cut_between(&self, first: f64, second: f64) -> bool {
        let offset = |longitude: f64| (longitude - self.meridian()).wrapped();
        matches!(self.method(), Method::Mercator | Method::Lambert)
            && (offset(first) - offset(second)).abs() > 180.0
    }

    /// The family whose name the grid has, whether it stands for all of it or is one zone.
    pub(crate) fn named_family(&self) -> Option<Family> {
        Family::ALL.into_iter().find(|family| self.name.split(':').next() == Some(family.name()))
    }

    /// The solver of geodesics, in the grid's unit.
    pub(crate) fn geodesics(&self) -> &Geodesics {
        &self.geodesics
    }

    /// The same grid with other constants, as when one is fitted to a printed table.
    pub(crate) fn altered(&self, alter: impl FnOnce(&mut Definition)) -> Self {
        let mut definition = self.definition.clone();
        alter(&mut definition);
        Self {
            family: self.family,
            ..Self::new(self.name.clone(), definition, self.area, self.zones)
        }
    }

    /// The same grid, with its tables and charts covering these latitudes.
    pub(crate) fn over(self, latitudes: Option<(f64, f64)>) -> Self {
        let Some(latitudes) = latitudes else { return self };
        Self { area: Area { latitudes, assumed: false, ..self.area }, ..self }
    }

    /// Whether this is the 1964 system, whose paper has examples and tables to compare with.
    pub(crate) fn is_1964_system(&self) -> bool {
        let paper = Family::Canada3tm;
        self.name.starts_with(paper.name())
            && self.definition.spheroid.same_as(&Spheroid::clarke_1866())
            && self.zones.is_some_and(|zones| zones.width.to_f64() == 3.0)
    }
}

impl GridPoint {
    /// The exact Jacobian: the change in easting and northing for a unit of length on the
    /// ellipsoid towards true east and true north. A conformal map only scales and turns.
    pub(crate) fn jacobian(&self) -> Matrix2<f64> {
        let (sin, cos) = self.convergence.sin_cos_degrees();
        Matrix2::new(cos, -sin, sin, cos) * self.scale
    }
}
