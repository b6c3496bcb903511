//! What an adjustment leaves to the problems after it.

use std::collections::BTreeSet;

use super::Job;
use super::stations::from_grid;
use crate::error::Result;
use crate::survey::adjustment::{Adjustment, Mark};

/// The stations that later problems name.
fn named_later(job: &Job) -> BTreeSet<usize> {
    let tables = job.later.iter().flat_map(|&problem| {
        problem.each("observation").unwrap_or_default().into_iter().chain([problem])
    });
    let names = tables.flat_map(|table| {
        ["from", "to", "backsight"]
            .into_iter()
            .filter_map(move |key| table.get(key))
            .chain(table.each("stations").unwrap_or_default())
    });
    names.filter_map(|name| job.stations.find(name.text().ok()?).ok()).collect()
}

/// Gives the adjusted coordinates, with all their covariances, to the stations that are needed again.
/// `members` are the job's stations that the `marks` stand for.
pub(super) fn keep(
    job: &mut Job,
    members: &[usize],
    marks: &[Mark],
    adjustment: &Adjustment,
) -> Result<()> {
    let later = named_later(job);
    let sources_of = |station: usize| {
        job.stations[station]
            .position
            .iter()
            .flatten()
            .flat_map(|value| value.errors.keys().copied())
    };
    let replaced: BTreeSet<usize> = members.iter().flat_map(|&member| sources_of(member)).collect();
    let is_left_behind = |station: &&usize| {
        members.binary_search(station).is_err()
            && sources_of(**station).any(|source| replaced.contains(&source))
    };
    if let Some(&station) = later.iter().find(is_left_behind) {
        let name = job.stations[station].name.clone();
        job.page.warn("left_behind", |words| _ = words.set("station", name))?;
    }

    let wanted = later.iter().filter_map(|station| members.binary_search(station).ok());
    let (moved, held): (Vec<usize>, Vec<usize>) = wanted
        .filter(|&place| !marks[place].is_reference)
        .partition(|&place| adjustment.covariances[place].is_some());
    // The new stations' errors are counted from the held ones, so those have none from now on.
    for place in held {
        job.stations[members[place]]
            .position
            .iter_mut()
            .flatten()
            .for_each(|value| value.errors.clear());
    }
    for (&place, [east, north]) in
        moved.iter().zip(adjustment.coordinates(&moved, &mut job.sources))
    {
        let station = &mut job.stations[members[place]];
        (station.position, station.is_approximate) =
            (Some(from_grid(&job.earth, [&east, &north])?), false);
    }
    Ok(())
}
