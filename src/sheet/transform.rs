//! Stations and their whole covariance matrix, both geographic and on the grid.

use super::Job;
use super::form::Form;
use super::working::{Data, Working, work};
use crate::error::{Result, refuse};
use crate::input::toml_file::Entry;
use crate::limits::MATRIX_STATIONS;
use crate::survey::observation::{Level, Observation};

pub(super) fn solve(job: &mut Job, problem: Entry) -> Result<()> {
    let listed = problem.with_keys(&["kind", "stations"])?.require("stations")?.list()?;
    if !(1..=MATRIX_STATIONS).contains(&listed.len()) {
        refuse!("a printed matrix has from one station to the limit of {MATRIX_STATIONS}");
    }
    let (earth, grid) = (job.earth, job.earth.plane()?);
    let (mut all, mut names) = (Working::default(), Vec::new());
    for (place, name) in listed.into_iter().enumerate() {
        let station = &job.stations[name.read(|name| job.stations.find(name))?];
        let steps = |data: &Data, working: &mut Working| {
            working.station(&earth, place, &data.sites[0], false, Level::Grid)?;
            let point = grid.forward(data.sites[0].position)?;
            working.put("point_scale", Form::Factor, point.scale).put(
                "convergence",
                Form::Angle,
                point.convergence,
            );
            Ok(())
        };
        all.steps.extend(work(&[station], &Observation::default(), &mut job.sources, steps)?.steps);
        names.push(station.name.clone());
    }
    job.page.heading(&names, Level::Grid, None)?;
    job.page.steps(&all, &names)?;
    job.page.covariances_of_stations(&all, &names, Level::Grid)
}
