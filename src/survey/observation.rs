//! What was measured from one station to another.

use crate::numeric::Real;

/// The Earth's radius in metres, near enough for the fall of the horizon over one sight.
const RADIUS: f64 = 6.38e6;

/// Where a measurement was made, or to where it has been reduced.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// As the instrument gave it: astronomic azimuths, circle readings and slope distances.
    Terrain,
    /// A distance that is level, at the line's mean height.
    Horizontal,
    Ellipsoid,
    Grid,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Azimuth,
    /// A circle reading, in a set with its own zero.
    Direction,
    /// Clockwise from the backsight.
    Angle,
    Distance,
    Zenith,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Measured {
    pub quantity: Quantity,
    pub level: Level,
    /// Degrees, or a length.
    pub value: f64,
    /// In the same unit; 0 if none is given.
    pub deviation: f64,
}

/// Stations are given by their indices.
#[derive(Debug, Clone, Default)]
pub(crate) struct Observation {
    /// The file and line.
    pub place: String,
    pub from: usize,
    pub to: usize,
    pub backsight: Option<usize>,
    /// Directions from one station share a zero if they share this name.
    pub set: String,
    pub instrument_height: f64,
    pub target_height: f64,
    pub measured: Vec<Measured>,
}

impl Quantity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Azimuth => "azimuth",
            Self::Direction => "direction",
            Self::Angle => "angle",
            Self::Distance => "distance",
            Self::Zenith => "zenith",
        }
    }

    /// Its key in a job file, and on a sheet, at a level.
    pub fn key(self, level: Level) -> &'static str {
        let keys = match self {
            Self::Azimuth => {
                ["astronomic_azimuth", "astronomic_azimuth", "geodetic_azimuth", "grid_azimuth"]
            }
            Self::Direction => ["direction", "direction", "ellipsoid_direction", "grid_direction"],
            Self::Angle => ["angle", "angle", "ellipsoid_angle", "grid_angle"],
            Self::Distance => {
                ["slope_distance", "horizontal_distance", "ellipsoid_distance", "grid_distance"]
            }
            Self::Zenith => ["zenith"; 4],
        };
        keys[level as usize]
    }
}

impl Observation {
    pub fn get(&self, quantity: Quantity) -> Option<Measured> {
        self.measured.iter().copied().find(|measured| measured.quantity == quantity)
    }

    /// The stations that are sighted: `to`, then the backsight if there is one.
    pub fn targets(&self) -> impl Iterator<Item = usize> + use<> {
        std::iter::once(self.to).chain(self.backsight)
    }

    /// `from`, then the targets.
    pub fn stations(&self) -> impl Iterator<Item = usize> + use<> {
        std::iter::once(self.from).chain(self.targets())
    }

    /// The rise from station to station that a slope distance and a zenith angle give.
    pub fn rise(&self, metres_per_unit: f64) -> Option<f64> {
        let slope = self.get(Quantity::Distance).filter(|slope| slope.level == Level::Terrain)?;
        let (level, up) = self.get(Quantity::Zenith)?.value.sin_cos_degrees();
        let fall = (slope.value * level).squared() * metres_per_unit / (2.0 * RADIUS);
        Some(slope.value * up + fall + self.instrument_height - self.target_height)
    }
}
