//! One line on the terrain, the ellipsoid and the grid, and the reductions between them.
//!
//! Between terrain and ellipsoid the steps are those of Manual 2 §3.2, with the deflection applied
//! as an exact rotation. They agree with the solution in space to 0.3 mm on lines of 30 km. Between
//! ellipsoid and grid they are exact.

use super::corrections::{normal_section, skew_normal};
use super::observation::{Level, Observation, Quantity};
use super::space::{self, Polar};
use super::{Earth, Site};
use crate::error::{Result, refuse};
use crate::geodesy::geocentric::local_axes;
use crate::geodesy::geodesic::Geodesic;
use crate::grid::Line;
use crate::numeric::Real;

/// Points that are nearer than this have no direction between them.
pub(crate) const COINCIDENT: f64 = 1e-3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Sight {
    pub from: Site,
    pub to: Site,
    pub geodesic: Geodesic,
    /// The astronomic azimuth, the zenith angle by the plumb line, and the slope distance.
    pub terrain: Polar,
    /// The zenith angle from the ellipsoid's normal.
    pub geodetic_zenith: f64,
    /// The four corrections, whose sum takes the astronomic azimuth to the geodetic one.
    pub laplace: f64,
    pub deflection: f64,
    pub skew_normal: f64,
    pub normal_section: f64,
    /// The ellipsoid's mean radius of curvature along the line.
    pub radius: f64,
    /// If there is a grid.
    pub line: Option<Line>,
}

impl Sight {
    pub fn between(earth: &Earth, from: Site, to: Site) -> Result<Self> {
        Self::along(earth, from, earth.geodesics.inverse(from.position, to.position), to.height)
    }

    /// The sight along `geodesic` to a target at `height`.
    pub fn along(earth: &Earth, from: Site, geodesic: Geodesic, height: f64) -> Result<Self> {
        if geodesic.length.is_nan() || geodesic.length < COINCIDENT {
            refuse!(
                "the two points coincide, or one is straight above the other, so the line has no direction"
            );
        }
        let (ellipsoid, to) = (
            earth.ellipsoid,
            Site { position: geodesic.to, height, deflection: Default::default() },
        );
        let (start, end) = (from.position.latitude, to.position.latitude);
        // Euler's radius in an azimuth.
        let radius = |latitude: f64, azimuth: f64| {
            let ((m, n), (sin, cos)) = (ellipsoid.radii(latitude), azimuth.sin_cos_degrees());
            m * n / (m * sin * sin + n * cos * cos)
        };
        let radius = radius(start, geodesic.azimuth).midpoint(radius(end, geodesic.back_azimuth));
        let skew_normal = skew_normal(ellipsoid, end, geodesic.back_azimuth, height);
        let normal_section =
            normal_section(ellipsoid, start.midpoint(end), geodesic.azimuth, geodesic.length);

        let axes = local_axes(from.position);
        let geodetic_zenith =
            Polar::of(axes.transpose() * (to.cartesian(ellipsoid) - from.cartesian(ellipsoid)))
                .zenith;
        // (3-28) and (3-29).
        let chord = 2.0 * radius * (geodesic.length / (2.0 * radius)).sin();
        let distance = (chord * chord * (1.0 + from.height / radius) * (1.0 + height / radius)
            + (height - from.height).squared())
        .sqrt();
        let sighted = Polar {
            azimuth: geodesic.azimuth - (skew_normal + normal_section) / 3600.0,
            zenith: geodetic_zenith,
            distance,
        };
        let terrain = Polar::of(from.astronomic_axes().transpose() * axes * sighted.vector());
        let laplace = -from.deflection.eta * start.to_radians().tan(); // (3-15).
        let deflection = (sighted.azimuth - terrain.azimuth).wrapped() * 3600.0 - laplace;
        let line = earth.grid.map(|grid| Line::along(grid, from.position, geodesic)).transpose()?;
        Ok(Self {
            from,
            to,
            geodesic,
            terrain,
            geodetic_zenith,
            laplace,
            deflection,
            skew_normal,
            normal_section,
            radius,
            line,
        })
    }

    /// The azimuth at a level; on the grid, that of the chord. Without a grid that is the geodesic's.
    pub fn azimuth(&self, level: Level) -> f64 {
        match (level, self.line) {
            (Level::Terrain | Level::Horizontal, _) => self.terrain.azimuth,
            (Level::Grid, Some(line)) => line.grid_azimuth(),
            _ => self.geodesic.azimuth,
        }
    }

    /// What a circle reading at this level gains on the way to `target`, in degrees. A set of
    /// directions has its own zero, so what all sights from a station share is left out.
    pub fn direction_correction(&self, level: Level, target: Level) -> f64 {
        let shared = |level| match (level, self.line) {
            (Level::Terrain | Level::Horizontal, _) => -self.laplace / 3600.0,
            (Level::Grid, Some(line)) => -line.from.convergence,
            _ => 0.0,
        };
        (self.azimuth(target) - shared(target) - self.azimuth(level) + shared(level)).wrapped()
    }

    /// This sight with its target where an observed zenith angle and slope distance put it, which
    /// levels the distance better than two heights do. Without both it is unchanged.
    pub fn as_observed(self, earth: &Earth, observation: &Observation) -> Result<Self> {
        let slope =
            observation.get(Quantity::Distance).filter(|distance| distance.level == Level::Terrain);
        let Some((zenith, distance)) = observation.get(Quantity::Zenith).zip(slope) else {
            return Ok(self);
        };
        let (_, height) = space::direct(
            earth.ellipsoid,
            &self.from,
            Polar { zenith: zenith.value, distance: distance.value, ..self.terrain },
        );
        Self::along(earth, self.from, self.geodesic, height)
    }

    /// A level length at the height of the line, over its chord on the ellipsoid: (3-19).
    pub fn height_factor(&self) -> f64 {
        ((1.0 + self.from.height / self.radius) * (1.0 + self.to.height / self.radius)).sqrt()
    }

    /// The length on the ellipsoid of a distance that was measured along this line at `level`.
    pub fn ellipsoid_distance(&self, level: Level, distance: f64) -> Result<f64> {
        let rise = (self.to.height - self.from.height).abs();
        let arc = |chord: f64| {
            if chord >= 2.0 * self.radius {
                refuse!("the distance {distance} is longer than the Earth is wide");
            }
            Ok(2.0 * self.radius * (chord / (2.0 * self.radius)).asin()) // (3-20).
        };
        match (level, self.line) {
            (Level::Terrain, _) if distance <= rise => refuse!(
                "the slope distance {distance} is no longer than the difference of height, {rise:.3}"
            ),
            (Level::Terrain, _) => {
                arc((distance * distance - rise * rise).sqrt() / self.height_factor())
            }
            (Level::Horizontal, _) => arc(distance / self.height_factor()),
            (Level::Grid, Some(line)) => Ok(distance / line.scale()),
            _ => Ok(distance),
        }
    }

    /// The sight from `from` that has this azimuth and distance, each at its own level, and this
    /// zenith angle or else a target at `height`.
    ///
    /// The corrections depend on the far end, so the geodesic is tried and mended until it stands.
    pub fn observed(
        earth: &Earth,
        from: Site,
        azimuth: (Level, f64),
        distance: (Level, f64),
        zenith: Option<f64>,
        height: f64,
    ) -> Result<Self> {
        let is_slope = distance.0 == Level::Terrain;
        let rise = |length: f64, zenith: f64| {
            if is_slope {
                length * zenith.to_radians().cos()
            } else {
                length / zenith.to_radians().tan()
            }
        };
        let mut height = zenith.map_or(height, |zenith| from.height + rise(distance.1, zenith));
        let (mut heading, mut length) = (
            azimuth.1,
            distance.1
                * zenith.filter(|_| is_slope).map_or(1.0, |zenith| zenith.to_radians().sin()),
        );
        for _ in 0..60 {
            let sight = Self::along(
                earth,
                from,
                earth.geodesics.direct(from.position, heading, length),
                height,
            )?;
            let turn = (azimuth.1 - sight.azimuth(azimuth.0)).wrapped();
            let stretch = sight.ellipsoid_distance(distance.0, distance.1)? - length;
            let lift = zenith.map_or(0.0, |zenith| {
                rise(distance.1, zenith) - rise(distance.1, sight.terrain.zenith)
            });
            (heading, length, height) = (heading + turn, length + stretch, height + lift);
            // The rounding of coordinates, some nanometres, sets the floor.
            if (turn.radians() * length).abs().max(stretch.abs()).max(lift.abs())
                < 2e-7 + 1e-13 * length
            {
                return Self::along(
                    earth,
                    from,
                    earth.geodesics.direct(from.position, heading, length),
                    height,
                );
            }
        }
        refuse!(
            "the reductions do not settle on so long or so steep a line; use `setting = \"space\"`"
        )
    }
}
