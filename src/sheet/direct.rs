//! The direct problem: a new station from an azimuth or an angle, and a distance.

use super::form::Form;
use super::stations::Station;
use super::working::{Data, Working, work};
use super::{Job, doubts, keys};
use crate::error::{Result, quoted, refuse};
use crate::geodesy::Position;
use crate::input::toml_file::Entry;
use crate::numeric::Real;
use crate::survey::classical::Formula;
use crate::survey::observation::{Level, Measured, Quantity};
use crate::survey::sight::Sight;
use crate::survey::space::{self, Polar};
use crate::survey::{Earth, Site};

/// What is fixed about the problem while its numbers are nudged.
struct Direct<'a> {
    earth: Earth<'a>,
    setting: Level,
    formula: Option<Formula>,
    /// Whether the new station's height is given, and no zenith angle finds it.
    has_height: bool,
    from_has_height: bool,
    backsight_has_height: bool,
}

pub(super) fn solve(job: &mut Job, problem: Entry) -> Result<()> {
    problem.with_keys(&keys::with(
        &[Quantity::Azimuth, Quantity::Angle, Quantity::Distance, Quantity::Zenith],
        &["kind", "setting", "method", "height"],
    ))?;
    let (setting, formula) = keys::setting(problem, &job.earth)?;
    let to = problem.require("to")?.read(|name| job.stations.named_or_new(name))?;
    let observation = keys::observation(problem, problem, to, &job.stations, &job.earth)?;
    let (from, target) = (&job.stations[observation.from], &job.stations[to]);
    if target.position.is_some() && !target.is_approximate {
        refuse!(
            "station {} has coordinates already; give the new point another name",
            quoted(&target.name)
        );
    }
    let (zenith, given_height) =
        (observation.get(Quantity::Zenith), problem.optional("height", keys::height)?);
    if zenith.is_some() && given_height.is_some() {
        refuse!("both a `zenith` and a `height` are given; keep one");
    }
    let height =
        given_height.map(Into::into).or(target.height.clone()).filter(|_| zenith.is_none());
    if zenith.is_some()
        || observation
            .get(Quantity::Distance)
            .is_some_and(|distance| distance.level < Level::Ellipsoid)
    {
        from.check_height()?;
        if zenith.is_none() && height.is_none() {
            refuse!(
                "this distance cannot be reduced without a `zenith` angle or the new point's `height`; give one"
            );
        }
    }
    let backsight = observation.backsight.map(|backsight| &job.stations[backsight]);
    // The target's height rides as a station's, so that its error is carried too.
    let carrier = Station {
        height: height.clone(),
        position: Some(from.known_position()?.clone()),
        ..Default::default()
    };
    let direct = Direct {
        earth: job.earth,
        setting,
        formula,
        has_height: height.is_some(),
        from_has_height: from.height.is_some(),
        backsight_has_height: backsight.is_some_and(|station| station.height.is_some()),
    };
    let stations: Vec<_> = [from, &carrier].into_iter().chain(backsight).collect();
    let working = work(&stations, &observation, &mut job.sources, |data, working| {
        direct.steps(data, working)
    })?;

    let names: Vec<String> =
        [from, target].into_iter().chain(backsight).map(|station| station.name.clone()).collect();
    job.page.heading(&names, setting, formula)?;
    doubts::check_heights(job, std::slice::from_ref(&observation))?;
    job.page.steps(&working, &names)?;
    job.page.check_range(&job.earth, formula, &working)?;
    job.page.ellipse(&job.earth, &working, &names, false)?;
    job.page.covariances_of_stations(&working, &names[..2], setting)?;
    let found = &mut job.stations[to];
    found.position =
        Some([working.value("latitude", Some(1))?, working.value("longitude", Some(1))?]);
    (found.height, found.is_approximate) = (working.value("height", Some(1)).ok(), false);
    Ok(())
}

impl Direct<'_> {
    fn steps(&self, Data { sites, observation }: &Data, working: &mut Working) -> Result<()> {
        let earth = &self.earth;
        let from = sites[0].raised(observation.instrument_height);
        working.station(earth, 0, &sites[0], self.from_has_height, self.setting)?;
        let Some(distance) = observation.get(Quantity::Distance) else {
            refuse!("a direct problem needs a distance, such as `slope_distance`")
        };
        let azimuth = match (observation.get(Quantity::Azimuth), observation.get(Quantity::Angle)) {
            (Some(azimuth), None) => azimuth,
            (None, Some(angle)) => {
                let backsight = Site {
                    height: if self.backsight_has_height { sites[2].height } else { from.height },
                    ..sites[2]
                };
                let back = Sight::between(earth, from, backsight)?.azimuth(angle.level);
                working.station(earth, 2, &sites[2], self.backsight_has_height, self.setting)?;
                working.group(None).put("backsight_azimuth", Form::Azimuth, back).put(
                    Quantity::Angle.key(angle.level),
                    Form::Azimuth,
                    angle.value,
                );
                Measured { value: back + angle.value, ..angle }
            }
            _ => refuse!(
                "a direct problem needs an azimuth, or else a `backsight` and an angle; give one of the two"
            ),
        };
        let zenith = observation.get(Quantity::Zenith).map(|zenith| zenith.value);
        let (position, height) = match (self.setting, azimuth.level, distance.level, zenith) {
            (Level::Terrain, Level::Terrain, Level::Terrain, Some(zenith)) => {
                let (position, height) = space::direct(
                    earth.ellipsoid,
                    &from,
                    Polar { azimuth: azimuth.value, zenith, distance: distance.value },
                );
                let run = Site { position, height, ..from }.cartesian(earth.ellipsoid)
                    - from.cartesian(earth.ellipsoid);
                working.group(None).put("astronomic_azimuth", Form::Azimuth, azimuth.value).put(
                    "zenith",
                    Form::Azimuth,
                    zenith,
                );
                working.put("slope_distance", Form::Length, distance.value).vector(run);
                (position, height)
            }
            (Level::Terrain, ..) => refuse!(
                "in space the problem needs an `astronomic_azimuth` or an `angle`, a `zenith` and a `slope_distance`"
            ),
            _ => {
                let height = if self.has_height {
                    sites[1].height + observation.target_height
                } else {
                    from.height
                };
                let sight = Sight::observed(
                    earth,
                    from,
                    (azimuth.level, azimuth.value),
                    (distance.level, distance.value),
                    zenith,
                    height,
                )?;
                (self.reduced(&sight, (azimuth, distance, zenith), working)?, sight.to.height)
            }
        };
        let found = Site {
            position,
            height: height - observation.target_height,
            deflection: Default::default(),
        };
        working.station(earth, 1, &found, zenith.is_some() || self.has_height, self.setting)?;
        if let Some(formula) = self.formula {
            let exact = earth.geodesics.direct(
                from.position,
                working.value("geodetic_azimuth", None)?.value,
                working.value("ellipsoid_distance", None)?.value,
            );
            let by_formula =
                formula.direct(earth.ellipsoid, from.position, exact.azimuth, exact.length)?;
            working.group(None).put(
                "latitude_difference",
                Form::Number(6),
                (position.latitude - exact.to.latitude) * 3600.0,
            );
            working.put(
                "longitude_difference",
                Form::Number(6),
                (position.longitude - exact.to.longitude).wrapped() * 3600.0,
            );
            working.put(
                "back_azimuth_difference",
                Form::Seconds,
                (by_formula.back_azimuth - exact.back_azimuth).wrapped() * 3600.0,
            );
            working.put(
                "position_difference",
                Form::Length,
                earth.geodesics.inverse(position, exact.to).length,
            );
        }
        Ok(())
    }

    /// Notes the reductions to the setting, and solves the problem there.
    fn reduced(
        &self,
        sight: &Sight,
        (azimuth, distance, zenith): (Measured, Measured, Option<f64>),
        working: &mut Working,
    ) -> Result<Position> {
        let (earth, geodesic) = (&self.earth, sight.geodesic);
        if let Some(zenith) = zenith {
            working.zenith(sight, zenith, (Level::Terrain, Level::Ellipsoid))?;
        }
        working.bearing(
            earth,
            sight,
            Quantity::Azimuth,
            azimuth.value,
            (azimuth.level, self.setting),
        )?;
        working.distance(earth, sight, geodesic.length, (distance.level, self.setting))?;
        if let Some(line) = sight.line.filter(|_| self.setting == Level::Grid) {
            let ((sin, cos), length) = (
                working.value("grid_azimuth", None)?.value.sin_cos_degrees(),
                working.value("grid_distance", None)?.value,
            );
            working.group(None).put("delta_easting", Form::Change, length * sin).put(
                "delta_northing",
                Form::Change,
                length * cos,
            );
            working.put("back_azimuth", Form::Azimuth, geodesic.back_azimuth);
            return earth
                .plane()?
                .inverse(line.from.easting + length * sin, line.from.northing + length * cos);
        }
        let solved = self.formula.map_or(Ok(geodesic), |formula| {
            formula.direct(earth.ellipsoid, sight.from.position, geodesic.azimuth, geodesic.length)
        })?;
        working.group(None).put("back_azimuth", Form::Azimuth, solved.back_azimuth);
        Ok(solved.to)
    }
}
