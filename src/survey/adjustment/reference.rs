//! Reference marks: targets that carry an observed azimuth to the angles at one station.
//!
//! No observation gives such a mark's distance. It gets one that is made up, which changes nothing
//! else: that is one more equation for one more unknown, and the mark's *T* − *t* cancels between
//! the azimuth and the angle.

use super::Mark;
use crate::survey::observation::{Level, Measured, Observation, Quantity};

const MADE_UP: Measured =
    Measured { quantity: Quantity::Distance, level: Level::Grid, value: 1000.0, deviation: 1.0 };

/// Flags the reference marks, and adds their made-up distances. Gives their count.
pub(crate) fn provide_for(marks: &mut [Mark], observations: &mut Vec<Observation>) -> usize {
    let has = |observation: &Observation, quantity| observation.get(quantity).is_some();
    let mut added = Vec::new();
    for azimuth in observations.iter().filter(|observation| has(observation, Quantity::Azimuth)) {
        let (from, to) = (azimuth.from, azimuth.to);
        if marks[to].is_control || marks[to].is_reference {
            continue;
        }
        let naming =
            || observations.iter().filter(|other| other.stations().any(|station| station == to));
        let is_only_sighted = naming()
            .all(|other| other.from == from && !(other.to == to && has(other, Quantity::Distance)));
        if is_only_sighted
            && naming().any(|other| has(other, Quantity::Angle) || has(other, Quantity::Direction))
        {
            (marks[to].is_reference, marks[to].coordinates, marks[to].height) = (true, None, None);
            let place = azimuth.place.clone();
            added.push(Observation {
                place,
                from,
                to,
                measured: vec![MADE_UP],
                ..Observation::default()
            });
        }
    }
    let count = added.len();
    observations.extend(added);
    count
}
