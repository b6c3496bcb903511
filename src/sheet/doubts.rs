//! Data that can be worked, but that a surveyor should look at again.

use super::Job;
use crate::document::digits;
use crate::error::Result;
use crate::geodesy::Position;
use crate::grid::Grid;
use crate::grid::remoteness::{Remoteness, remoteness};
use crate::survey::observation::{Observation, Quantity};

/// Metres, and a share of the line, by which refraction and the deflection may falsify a rise.
const RISE_TOLERANCE: (f64, f64) = (0.1, 3e-4);

/// Warns of the first of these observations whose zenith angle does not fit the given heights.
pub(super) fn check_heights(job: &mut Job, observations: &[Observation]) -> Result<()> {
    let metres = job.earth.grid.map_or(1.0, Grid::metres_per_unit);
    let misfit = observations.iter().find_map(|observation| {
        let ends = [observation.from, observation.to].map(|end| &job.stations[end]);
        let given = ends[1].height.as_ref()?.minus(ends[0].height.as_ref()?);
        let (rise, length) =
            (observation.rise(metres)?, observation.get(Quantity::Distance)?.value);
        let tolerance =
            RISE_TOLERANCE.0 / metres + RISE_TOLERANCE.1 * length + 3.0 * given.deviation();
        ((rise - given.value).abs() > tolerance)
            .then(|| (ends.map(|end| end.name.clone()), [rise, given.value]))
    });
    let Some((ends, rises)) = misfit else { return Ok(()) };
    job.page.warn("heights", |words| {
        _ = words.set("ends", ends).set("rises", rises.map(|rise| digits::signed(rise, 2)))
    })
}

/// Warns of the first given station that lies far outside the job's grid.
pub(super) fn check_places(job: &mut Job) -> Result<()> {
    let Some(grid) = job.earth.grid else { return Ok(()) };
    let outside = job.stations.iter().find_map(|station| {
        let [latitude, longitude] = station.position.as_ref()?;
        let position = Position::new(latitude.value, longitude.value);
        (remoteness(grid, position) > Remoteness::Within).then(|| (station.name.clone(), position))
    });
    let Some((name, position)) = outside else { return Ok(()) };
    job.page.warn("outside", |words| {
        words.set("station", name).set("latitude", digits::latitude(position.latitude.round()));
        words.set("longitude", digits::longitude(position.longitude.round()));
    })
}
