//! The inverse problem, and setting out: from two stations to what would be measured between them.

use super::form::Form;
use super::working::{Data, Working, work};
use super::{Job, keys};
use crate::error::Result;
use crate::input::toml_file::Entry;
use crate::numeric::Real;
use crate::survey::observation::{Level, Quantity};
use crate::survey::sight::Sight;
use crate::survey::{Site, space};

pub(super) fn solve(job: &mut Job, problem: Entry) -> Result<()> {
    let is_setout = problem.require("kind")?.text()? == "setout";
    problem.with_keys(&keys::with(
        &[],
        if is_setout { &["kind", "backsight"] } else { &["kind", "setting", "method"] },
    ))?;
    let (earth, (setting, formula)) = (job.earth, keys::setting(problem, &job.earth)?);
    let observation = keys::observation_between(problem, problem, &job.stations, &earth)?;
    let stations = job.stations.of(&observation);
    if is_setout || setting == Level::Terrain {
        stations[..2].iter().try_for_each(|station| station.check_height())?;
    }
    // Without both heights the way up stops at the ellipsoid.
    let span = (
        setting,
        if stations[..2].iter().all(|station| station.height.is_some()) {
            Level::Terrain
        } else {
            Level::Ellipsoid
        },
    );

    let steps = |data: &Data, working: &mut Working| {
        let (sight, back) = working.sights(&earth, data, &stations, setting)?;
        if setting == Level::Terrain {
            let to = Site { deflection: data.sites[1].deflection, ..sight.to };
            let (fore, back) = (
                space::inverse(earth.ellipsoid, &sight.from, &to),
                space::inverse(earth.ellipsoid, &to, &sight.from),
            );
            working.vector(to.cartesian(earth.ellipsoid) - sight.from.cartesian(earth.ellipsoid));
            working.group(None).put("astronomic_azimuth", Form::Azimuth, fore.azimuth).put(
                "zenith",
                Form::Azimuth,
                fore.zenith,
            );
            working.put("slope_distance", Form::Length, fore.distance);
            working.group(None).put("back_astronomic_azimuth", Form::Azimuth, back.azimuth).put(
                "back_zenith",
                Form::Azimuth,
                back.zenith,
            );
            return Ok(());
        }
        if let Some(line) = sight.line.filter(|_| setting == Level::Grid) {
            working.group(None).put(
                "delta_easting",
                Form::Change,
                line.to.easting - line.from.easting,
            );
            working.put("delta_northing", Form::Change, line.to.northing - line.from.northing);
        }
        let exact = sight.geodesic;
        let solved = formula.map_or(Ok(exact), |formula| {
            formula.inverse(earth.ellipsoid, sight.from.position, exact.to)
        })?;
        let sight = Sight::along(&earth, sight.from, solved, sight.to.height)?;
        working.bearing(&earth, &sight, Quantity::Azimuth, sight.azimuth(setting), span)?;
        working.distance(&earth, &sight, solved.length, span)?;
        if span.1 == Level::Terrain {
            working.zenith(&sight, sight.terrain.zenith, span)?;
        }
        if let Some(back) = back {
            working.angle(&back, &sight, sight.azimuth(setting) - back.azimuth(setting), span)?;
        }
        working.group(None).put("back_azimuth", Form::Azimuth, solved.back_azimuth);
        if formula.is_some() {
            working.group(None).put(
                "azimuth_difference",
                Form::Seconds,
                (solved.azimuth - exact.azimuth).wrapped() * 3600.0,
            );
            working.put(
                "back_azimuth_difference",
                Form::Seconds,
                (solved.back_azimuth - exact.back_azimuth).wrapped() * 3600.0,
            );
            working.put("distance_difference", Form::Change, solved.length - exact.length);
        }
        Ok(())
    };
    let working = work(&stations, &observation, &mut job.sources, steps)?;
    let names: Vec<String> = stations.iter().map(|station| station.name.clone()).collect();
    job.page.heading(&names, setting, formula)?;
    job.page.steps(&working, &names)?;
    job.page.check_range(&earth, formula, &working)?;
    job.page.ellipse(&earth, &working, &names, true)?;
    let results = [Quantity::Azimuth.key(setting), Quantity::Distance.key(setting), "zenith"];
    let results = results[..if setting == Level::Terrain { 3 } else { 2 }]
        .iter()
        .map(|key| working.find(key, None));
    job.page.covariances(&results.collect::<Result<Vec<_>>>()?, &names)
}
