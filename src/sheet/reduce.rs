//! Observations between known stations, carried from the level at which they are given to the others.

use super::working::{Data, Working, work};
use super::{Job, doubts, keys};
use crate::error::{Result, refuse};
use crate::input::toml_file::Entry;
use crate::survey::observation::{Level, Quantity};
use crate::survey::sight::Sight;

pub(super) fn solve(job: &mut Job, problem: Entry) -> Result<()> {
    problem.with_keys(&keys::with(&keys::QUANTITIES, &["kind"]))?;
    let earth = job.earth;
    let observation = keys::observation_between(problem, problem, &job.stations, &earth)?;
    if observation.measured.is_empty() {
        refuse!(
            "there is nothing to reduce; give an azimuth, a direction, an angle, a distance or a zenith angle"
        );
    }
    let stations = job.stations.of(&observation);
    let has_heights = stations[..2].iter().all(|station| station.height.is_some());
    if observation.measured.iter().any(|measured| measured.level < Level::Ellipsoid) {
        stations[..2].iter().try_for_each(|station| station.check_height())?;
    }
    let (top, bottom) = (
        if has_heights { Level::Terrain } else { Level::Ellipsoid },
        if earth.grid.is_some() { Level::Grid } else { Level::Ellipsoid },
    );

    let steps = |data: &Data, working: &mut Working| {
        let (sight, back) = working.sights(&earth, data, &stations, bottom)?;
        let sight = sight.as_observed(&earth, &data.observation)?;
        for measured in &data.observation.measured {
            // What is given on the ellipsoid goes both ways, and is shown from the top down.
            let span = match measured.level {
                Level::Grid => (Level::Grid, top),
                Level::Ellipsoid => (top, bottom),
                level => (level, bottom),
            };
            let turn = |sight: &Sight| sight.direction_correction(measured.level, span.0);
            match (measured.quantity, &back) {
                (Quantity::Zenith, _) => working.zenith(&sight, measured.value, span)?,
                (Quantity::Distance, _) => working.distance(
                    &earth,
                    &sight,
                    sight.ellipsoid_distance(measured.level, measured.value)?,
                    span,
                )?,
                (Quantity::Angle, Some(back)) => {
                    working.angle(back, &sight, measured.value + turn(&sight) - turn(back), span)?
                }
                (Quantity::Azimuth, _) => working.bearing(
                    &earth,
                    &sight,
                    Quantity::Azimuth,
                    measured.value + sight.azimuth(span.0) - sight.azimuth(measured.level),
                    span,
                )?,
                _ => working.bearing(
                    &earth,
                    &sight,
                    Quantity::Direction,
                    measured.value + turn(&sight),
                    span,
                )?,
            }
        }
        Ok(())
    };
    let working = work(&stations, &observation, &mut job.sources, steps)?;
    let names: Vec<String> = stations.iter().map(|station| station.name.clone()).collect();
    job.page.heading(&names, bottom, None)?;
    doubts::check_heights(job, std::slice::from_ref(&observation))?;
    job.page.steps(&working, &names)
}
