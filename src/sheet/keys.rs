//! The keys of a problem that hold observations, and their values.

use super::stations::Stations;
use crate::error::{Error, Result, quoted, refuse, unknown};
use crate::input::angle::Angle;
use crate::input::number;
use crate::input::toml_file::Entry;
use crate::numeric::Real;
use crate::survey::Earth;
use crate::survey::classical::Formula;
use crate::survey::observation::{Level, Measured, Observation, Quantity};

const LEVELS: [Level; 4] = [Level::Terrain, Level::Horizontal, Level::Ellipsoid, Level::Grid];
pub(super) const QUANTITIES: [Quantity; 5] =
    [Quantity::Azimuth, Quantity::Direction, Quantity::Angle, Quantity::Distance, Quantity::Zenith];

/// The key of a quantity's standard deviation: in seconds, or for a distance in its own unit.
pub(super) fn deviation_key(quantity: Quantity) -> &'static str {
    ["sd_azimuth", "sd_direction", "sd_angle", "sd_distance", "sd_zenith"][quantity as usize]
}

/// The keys of an observation of these quantities, and `others`.
pub(super) fn with(quantities: &[Quantity], others: &[&'static str]) -> Vec<&'static str> {
    let mut keys = [others, &["from", "to", "instrument_height", "target_height"]].concat();
    for &quantity in quantities {
        keys.extend(
            LEVELS.map(|level| quantity.key(level)).into_iter().chain([deviation_key(quantity)]),
        );
        keys.extend(match quantity {
            Quantity::Angle => Some("backsight"),
            Quantity::Distance => Some("sd_ppm"),
            _ => None,
        });
    }
    keys.dedup();
    keys
}

/// Every key that some problem has.
pub(super) fn all() -> Vec<&'static str> {
    with(&QUANTITIES, &["kind", "setting", "method", "height", "stations", "observation"])
}

pub(super) fn real(text: &str) -> Result<f64> {
    let value = number::exact(text)?.to_f64();
    if value.abs() > 1e9 {
        refuse!("{} is larger than any length or error of a survey", quoted(text));
    }
    Ok(value)
}

pub(super) fn height(text: &str) -> Result<f64> {
    Some(real(text)?)
        .filter(|height| (-1e5..=1e6).contains(height))
        .map_or_else(|| refuse!("{} is no height on Earth", quoted(text)), Ok)
}

pub(super) fn deviation(text: &str) -> Result<f64> {
    let value = real(text)?;
    if value < 0.0 || (value > 0.0 && value < 1e-9) {
        refuse!("a standard deviation must be positive, and {} is not", quoted(text));
    }
    Ok(value)
}

fn value(quantity: Quantity, text: &str) -> Result<f64> {
    if quantity == Quantity::Distance {
        return Some(real(text)?).filter(|&distance| distance > 0.0).map_or_else(
            || refuse!("a distance must be more than zero, or its points coincide"),
            Ok,
        );
    }
    let angle = Angle::parse(text)?;
    match angle.to_f64() {
        _ if angle.lettered.is_some() => {
            refuse!("{} has a hemisphere; give the angle clockwise, from 0° to 360°", quoted(text))
        }
        degrees if quantity == Quantity::Zenith && !(degrees > 0.0 && degrees < 180.0) => {
            refuse!("a zenith angle must lie between 0° and 180°")
        }
        degrees if degrees.abs() > 360.0 => refuse!("{} is more than a full turn", quoted(text)),
        degrees => Ok(degrees.rem_euclid(360.0)),
    }
}

/// The observation in `entry`, to the station `to`. Deviations that it lacks come from `defaults`.
pub(super) fn observation(
    entry: Entry,
    defaults: Entry,
    to: usize,
    stations: &Stations,
    earth: &Earth,
) -> Result<Observation> {
    let spread = |key| {
        Ok::<_, Error>(
            entry.optional(key, deviation)?.or(defaults.optional(key, deviation)?).unwrap_or(0.0),
        )
    };
    let mut measured: Vec<Measured> = Vec::new();
    for (quantity, level) in
        QUANTITIES.into_iter().flat_map(|quantity| LEVELS.map(|level| (quantity, level)))
    {
        let key = quantity.key(level);
        let Some(given) = entry
            .get(key)
            .filter(|_| level == Level::Terrain || key != quantity.key(Level::Terrain))
        else {
            continue;
        };
        if let Some(other) = measured.iter().find(|other| other.quantity == quantity) {
            return Err(given.fault(format_args!(
                "both `{}` and `{key}` are given; keep one",
                quantity.key(other.level)
            )));
        }
        if level == Level::Grid {
            earth.plane().map_err(|error| error.at(given.place()))?;
        }
        let (value, deviation) =
            (given.read(|text| value(quantity, text))?, spread(deviation_key(quantity))?);
        let deviation = if quantity == Quantity::Distance {
            deviation.hypot(spread("sd_ppm")? * 1e-6 * value)
        } else {
            deviation / 3600.0
        };
        measured.push(Measured { quantity, level, value, deviation });
    }
    let has = |quantity| measured.iter().any(|measured| measured.quantity == quantity);
    if let Some((quantity, idle)) = QUANTITIES.into_iter().find_map(|quantity| {
        Some((quantity, entry.get(deviation_key(quantity)).filter(|_| !has(quantity))?))
    }) {
        return Err(idle.fault(format_args!(
            "`{}` is given, but no {}",
            deviation_key(quantity),
            quantity.name()
        )));
    }
    let backsight = entry.optional("backsight", |name| stations.find(name))?;
    if has(Quantity::Angle) != backsight.is_some()
        && entry.get("kind").is_none_or(|kind| !matches!(kind.text(), Ok("setout")))
    {
        return Err(entry.fault("an angle and a `backsight` go together; give both"));
    }
    let from = entry.require("from")?.read(|name| stations.find(name))?;
    if from == to || backsight.is_some_and(|backsight| backsight == from || backsight == to) {
        return Err(entry.fault(format_args!(
            "station {} is named twice, and a line needs two points",
            quoted(&stations[if from == to { to } else { backsight.unwrap_or(to) }].name)
        )));
    }
    Ok(Observation {
        place: entry.place(),
        set: entry.optional("set", Ok)?.unwrap_or_default().to_owned(),
        instrument_height: entry.optional("instrument_height", height)?.unwrap_or(0.0),
        target_height: entry.optional("target_height", height)?.unwrap_or(0.0),
        from,
        to,
        backsight,
        measured,
    })
}

/// The observation in `entry`, whose `to` is a station of the job.
pub(super) fn observation_between(
    entry: Entry,
    defaults: Entry,
    stations: &Stations,
    earth: &Earth,
) -> Result<Observation> {
    observation(
        entry,
        defaults,
        entry.require("to")?.read(|name| stations.find(name))?,
        stations,
        earth,
    )
}

/// Where a problem is solved: `Terrain` is in space. Also the formula, if one replaces the geodesic.
pub(super) fn setting(problem: Entry, earth: &Earth) -> Result<(Level, Option<Formula>)> {
    let formula = problem.optional("method", Formula::named)?;
    let setting = problem.optional("setting", |name| match name.to_lowercase().as_str() {
        "space" | "3d" => Ok(Level::Terrain),
        "ellipsoid" => Ok(Level::Ellipsoid),
        "plane" => earth.plane().map(|_| Level::Grid),
        _ => Err(unknown("setting", name, ["space", "ellipsoid", "plane"])),
    })?;
    match setting.unwrap_or(if earth.grid.is_some() && formula.is_none() {
        Level::Grid
    } else {
        Level::Ellipsoid
    }) {
        Level::Ellipsoid => Ok((Level::Ellipsoid, formula.flatten())),
        _ if formula.is_some() => {
            Err(problem.fault("a `method` is for `setting = \"ellipsoid\"`; leave it out"))
        }
        setting => Ok((setting, None)),
    }
}
