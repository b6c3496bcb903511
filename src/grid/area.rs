//! The part of the Earth that a grid's tables and charts cover.

use super::Definition;
use crate::error::{Result, quoted, refuse};
use crate::geodesy::projection::Method;
use crate::input::angle;
use crate::numeric::{Real, Wide};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Area {
    /// South and north.
    pub latitudes: (f64, f64),
    /// West and east, in degrees from the central meridian.
    pub offsets: (f64, f64),
    /// Whether the latitudes are our guess, since the grid's definition has no area.
    pub assumed: bool,
}

/// The spacing of a transverse Mercator's zones.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Zones {
    /// Degrees between central meridians.
    pub width: Wide,
    /// Whether the width is our guess.
    pub assumed: bool,
}

impl Zones {
    /// The degrees by which a zone may be carried past its edge, as in the 1964 system.
    pub const OVERLAP: f64 = 0.5;

    /// Degrees from the central meridian to the far side of the overlap.
    pub fn reach(self) -> f64 {
        self.width.to_f64() / 2.0 + Self::OVERLAP
    }

    /// The width that a grid's title or constants imply, or else 3°.
    pub(super) fn implied_by(definition: &Definition) -> Self {
        let title = definition.title.replace('_', " ").to_lowercase();
        let says = |words: &[&str]| words.iter().any(|word| title.contains(word));
        let width = if says(&["3-degree", "3 degree", "mtm", "3tm"]) {
            Some(3.0)
        } else {
            says(&["utm", "gauss-kruger zone", "gauss-kruger cm", "mga zone"]).then_some(6.0)
        };
        Self { width: width.unwrap_or(3.0).into(), assumed: width.is_none() }
    }
}

impl Area {
    /// Reads `FROM:TO`.
    pub fn parse_latitudes(text: &str) -> Result<(f64, f64)> {
        let [from, to] = text.split(':').collect::<Vec<_>>()[..] else {
            refuse!(
                "{} is not a range of latitudes; write it as FROM:TO, such as 45:47",
                quoted(text)
            );
        };
        let (south, north) = (angle::latitude(from)?.to_f64(), angle::latitude(to)?.to_f64());
        if south > north {
            refuse!("the range {} is reversed; put the southern latitude first", quoted(text));
        }
        if north - south < 1.0 / 60.0 - 1e-12 {
            refuse!(
                "the range {} is empty; give latitudes that are a minute or more apart",
                quoted(text)
            );
        }
        Ok((south, north))
    }

    pub fn middle_latitude(&self) -> f64 {
        self.latitudes.0.midpoint(self.latitudes.1)
    }

    /// The least and the greatest distance from the equator, in degrees.
    pub fn unsigned_latitudes(&self) -> (f64, f64) {
        let (south, north) = self.latitudes;
        (0.0_f64.clamp(south, north).abs(), south.abs().max(north.abs()))
    }

    /// The greatest distance from the central meridian, in degrees.
    pub fn reach(&self) -> f64 {
        self.offsets.0.abs().max(self.offsets.1.abs())
    }

    /// A range about the origin or the standard parallels, in whole degrees.
    pub(super) fn assumed_for(definition: &Definition) -> Self {
        let origin = definition.parameters.origin_latitude.to_f64();
        let parallels = definition.parameters.parallels.map(|(a, b)| (a.to_f64(), b.to_f64()));
        let about = |low: f64, high: f64, margin: f64| {
            ((low - margin).floor().clamp(-84.0, 80.0), (high + margin).ceil().clamp(-80.0, 84.0))
        };
        let latitudes = match (definition.parameters.method, parallels) {
            (Method::TransverseMercator, _) if origin == 0.0 || origin.abs() == 90.0 => {
                let southern = origin < 0.0 || definition.false_northing.to_f64() >= 5e6;
                if southern { (-80.0, 0.0) } else { (0.0, 80.0) }
            }
            (Method::TransverseMercator, _) => about(origin, origin, 5.0),
            (Method::DoubleStereographic, _) => about(origin, origin, 2.0),
            (Method::Lambert, Some((a, b))) if a != b => {
                about(a.min(b), a.max(b), ((a - b).abs() / 4.0).max(0.5))
            }
            (Method::Lambert, Some((a, _))) => about(a, a, 2.0),
            (Method::Mercator, Some((a, _))) if a != 0.0 => about(a, a, 15.0),
            (Method::Mercator | Method::Lambert, _) => (-80.0, 80.0),
            (Method::PolarStereographic, _) if origin > 0.0 => (60.0, 90.0),
            (Method::PolarStereographic, _) => (-90.0, -60.0),
        };
        // As wide on the ground as it is tall; a Lambert is chosen for country that is wider.
        let square = (latitudes.1 - latitudes.0)
            / 2.0
            / latitudes.0.midpoint(latitudes.1).to_radians().cos();
        let reach = match definition.parameters.method {
            Method::Mercator | Method::PolarStereographic => 180.0,
            Method::Lambert => (square * 1.5).ceil().min(45.0),
            Method::TransverseMercator | Method::DoubleStereographic => square.ceil(),
        };
        Self { latitudes, offsets: (-reach, reach), assumed: true }
    }
}
