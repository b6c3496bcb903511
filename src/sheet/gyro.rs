//! The calibration of a gyro-theodolite on a known line: Notes 37 §12.5.
//!
//! A gyro hangs by the plumb line, so its azimuth is astronomic.

use super::form::Form;
use super::working::{Data, Working, work};
use super::{Job, keys};
use crate::error::{Result, refuse};
use crate::input::toml_file::Entry;
use crate::numeric::Real;
use crate::survey::observation::{Level, Quantity};

pub(super) fn solve(job: &mut Job, problem: Entry) -> Result<()> {
    problem.with_keys(&keys::with(&[], &["kind", "astronomic_azimuth", "sd_azimuth"]))?;
    let earth = job.earth;
    let observation = keys::observation_between(problem, problem, &job.stations, &earth)?;
    let (stations, setting) = (
        job.stations.of(&observation),
        if earth.grid.is_some() { Level::Grid } else { Level::Ellipsoid },
    );
    let steps = |data: &Data, working: &mut Working| {
        let Some(observed) = data.observation.get(Quantity::Azimuth) else {
            refuse!("give the gyro's reading as `astronomic_azimuth`")
        };
        let (sight, _) = working.sights(&earth, data, &stations, setting)?;
        working.bearing(
            &earth,
            &sight,
            Quantity::Azimuth,
            sight.azimuth(setting),
            (setting, Level::Terrain),
        )?;
        working.group(None).put("gyro_azimuth", Form::Azimuth, observed.value);
        working.put(
            "gyro_correction",
            Form::Seconds,
            (sight.terrain.azimuth - observed.value).wrapped() * 3600.0,
        );
        Ok(())
    };
    let working = work(&stations, &observation, &mut job.sources, steps)?;
    let names: Vec<String> = stations.iter().map(|station| station.name.clone()).collect();
    job.page.heading(&names, setting, None)?;
    job.page.steps(&working, &names)
}
