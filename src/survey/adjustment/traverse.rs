//! A traverse run through as observed, before any adjustment, for its misclosures.

use num_complex::Complex64;

use super::{Mark, Reduced};
use crate::error::{Result, quoted, refuse};
use crate::numeric::Real;
use crate::survey::observation::{Observation, Quantity};

/// Each misclosure is what the traverse gives less what is known.
pub(crate) struct Traverse {
    /// The stations in their order, and each leg's carried azimuth and its length on the grid.
    pub legs: Vec<(usize, usize, f64, f64)>,
    /// Seconds. None if the last leg's azimuth has no check.
    pub angular_misclosure: Option<f64>,
    /// North + i·east. None if the traverse does not end on a known station.
    pub misclosure: Option<Complex64>,
}

struct Book<'a> {
    marks: &'a [Mark],
    /// The reduced values by the station at which they were observed.
    at: Vec<Vec<(&'a Observation, Quantity, f64)>>,
}

impl Book<'_> {
    fn known(&self, station: usize) -> Option<Complex64> {
        self.marks[station].point().filter(|_| self.marks[station].is_control)
    }

    fn of(&self, station: usize, wanted: Quantity) -> impl Iterator<Item = (&Observation, f64)> {
        self.at[station]
            .iter()
            .filter(move |entry| entry.1 == wanted)
            .map(|entry| (entry.0, entry.2))
    }

    /// A line's azimuth as it was observed, or as known coordinates give it.
    fn azimuth(&self, from: usize, to: usize) -> Option<f64> {
        let observed = |from: usize, to: usize| {
            self.of(from, Quantity::Azimuth).find(|entry| entry.0.to == to).map(|entry| entry.1)
        };
        observed(from, to)
            .or(observed(to, from).map(|back| back + 180.0))
            .or_else(|| Some((self.known(to)? - self.known(from)?).arg().degrees()))
    }

    /// Each station that an angle at `station` ties to `target`, with the angle from it to `target`.
    fn turns(&self, station: usize, target: usize) -> Vec<(usize, f64)> {
        let angles =
            self.of(station, Quantity::Angle).filter_map(|(observation, angle)| match observation
                .backsight?
            {
                backsight if observation.to == target => Some((backsight, angle)),
                backsight => (backsight == target).then_some((observation.to, -angle)),
            });
        let directions = || self.of(station, Quantity::Direction);
        let differences =
            directions().filter(|entry| entry.0.to == target).flat_map(|(mine, reading)| {
                directions()
                    .filter(move |other| other.0.set == mine.set && other.0.to != target)
                    .map(move |other| (other.0.to, reading - other.1))
            });
        angles.chain(differences).collect()
    }

    /// The azimuth from `station` to `target` by an angle from a line whose azimuth is known.
    fn tied(&self, station: usize, target: usize) -> Option<f64> {
        self.turns(station, target)
            .into_iter()
            .find_map(|(other, angle)| Some(self.azimuth(station, other)? + angle))
    }
}

/// The legs are the observations that have a distance, in their order.
pub(crate) fn run(
    marks: &[Mark],
    observations: &[Observation],
    reduced: &[Reduced],
) -> Result<Traverse> {
    let mut book = Book { marks, at: vec![Vec::new(); marks.len()] };
    let mut legs: Vec<(usize, usize, f64, f64)> = Vec::new();
    for reduced in reduced {
        let observation = &observations[reduced.observation];
        book.at[observation.from].push((observation, reduced.measured.quantity, reduced.value));
    }
    for distance in reduced.iter().filter(|reduced| reduced.measured.quantity == Quantity::Distance)
    {
        let Observation { from, to, ref place, .. } = observations[distance.observation];
        let azimuth = match legs.last() {
            _ if marks[to].is_reference => continue,
            // A leg that is measured again, from either end, is still one leg.
            Some(last) if [(last.0, last.1), (last.1, last.0)].contains(&(from, to)) => continue,
            Some(last) if last.1 != from => refuse!(
                "{place}: this leg does not begin where the one before ends, at {}; list the legs in order, or use `kind = \"network\"`",
                quoted(&marks[last.1].name)
            ),
            Some(last) => book
                .turns(from, to)
                .into_iter()
                .find(|turn| turn.0 == last.0)
                .map(|turn| last.2 + 180.0 + turn.1),
            None => book.tied(from, to),
        };
        let Some(azimuth) = azimuth.or_else(|| book.azimuth(from, to)) else {
            refuse!(
                "{place}: nothing gives this leg its azimuth; add an angle or an azimuth at {}, or use `kind = \"network\"`",
                quoted(&marks[from].name)
            );
        };
        legs.push((from, to, azimuth.rem_euclid(360.0), distance.value));
    }
    let (Some(first), Some(last)) = (legs.first(), legs.last()) else {
        refuse!("a traverse needs the distances of its legs")
    };
    // A loop closes on its own first leg.
    let around = || {
        book.turns(last.1, last.0)
            .into_iter()
            .find(|turn| last.1 == first.0 && turn.0 == first.1)
            .map(|turn| first.2 + turn.1)
    };
    let observed = || book.azimuth(last.1, last.0).filter(|_| legs.len() > 1);
    let angular_misclosure = book
        .tied(last.1, last.0)
        .or_else(around)
        .or_else(observed)
        .map(|back| (last.2 + 180.0 - back).wrapped() * 3600.0);
    let run: Complex64 = legs.iter().map(|leg| Complex64::from_polar(leg.3, leg.2.radians())).sum();
    let known = if first.0 == last.1 {
        Some(Complex64::ZERO)
    } else {
        book.known(last.1).zip(book.known(first.0)).map(|(end, start)| end - start)
    };
    Ok(Traverse { misclosure: known.map(|known| run - known), angular_misclosure, legs })
}
