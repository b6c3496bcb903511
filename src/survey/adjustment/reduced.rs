//! Observations reduced to the grid, at the stations' present coordinates.

use num_complex::Complex64;

use super::Mark;
use crate::error::{Result, quoted, refuse};
use crate::numeric::Real;
use crate::survey::observation::{Level, Measured, Observation, Quantity};
use crate::survey::sight::Sight;
use crate::survey::{Earth, Site};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Reduced {
    /// The index of its observation.
    pub observation: usize,
    pub measured: Measured,
    /// Its value on the grid.
    pub value: f64,
}

/// Each station's height: given, or carried along sights that have a zenith angle and a slope
/// distance. Refuses a distance that cannot be reduced for want of one.
pub(super) fn heights(
    marks: &[Mark],
    observations: &[Observation],
    metres_per_unit: f64,
) -> Result<Vec<Option<f64>>> {
    let mut heights: Vec<Option<f64>> =
        marks.iter().map(|mark| Some(mark.height.as_ref()?.value)).collect();
    let rise = |observation: &Observation| {
        Some((observation.from, observation.to, observation.rise(metres_per_unit)?))
    };
    let rises: Vec<_> = observations.iter().filter_map(rise).collect();
    let mut carried = true;
    while std::mem::take(&mut carried) {
        for (from, to, rise) in
            rises.iter().flat_map(|&(from, to, rise)| [(from, to, rise), (to, from, -rise)])
        {
            if let (Some(known), None) = (heights[from], heights[to]) {
                (heights[to], carried) = (Some(known + rise), true);
            }
        }
    }
    for observation in observations.iter().filter(|observation| {
        observation
            .get(Quantity::Distance)
            .is_some_and(|distance| distance.level < Level::Ellipsoid)
    }) {
        if let Some(station) = [observation.from, observation.to]
            .into_iter()
            .find(|&station| heights[station].is_none())
        {
            refuse!(
                "{}: this distance cannot be reduced without the height of station {}; give it a `height`",
                observation.place,
                quoted(&marks[station].name)
            );
        }
    }
    Ok(heights)
}

/// The deviation of a slope distance s once it is level, s sin z or √(s² − Δh²), with that of the
/// zenith angle or of the given heights that level it.
fn levelled_deviation(
    slope: Measured,
    sight: &Sight,
    observation: &Observation,
    marks: &[Mark],
) -> f64 {
    let (sin, cos) = sight.terrain.zenith.sin_cos_degrees();
    if let Some(zenith) = observation.get(Quantity::Zenith) {
        return (slope.deviation * sin).hypot(slope.value * cos * zenith.deviation.radians());
    }
    let heights =
        marks[observation.to].height.as_ref().zip(marks[observation.from].height.as_ref());
    let rise = heights.map_or(0.0, |(to, from)| to.minus(from).deviation());
    slope.deviation.hypot(rise * cos) / sin
}

pub(super) fn all(
    earth: &Earth,
    marks: &[Mark],
    heights: &[Option<f64>],
    points: &[Complex64],
    observations: &[Observation],
) -> Result<Vec<Reduced>> {
    let grid = earth.plane()?;
    let position = |(point, mark): (&Complex64, &Mark)| {
        grid.inverse(point.im, point.re)
            .map_err(|error| error.at(format_args!("station {}", quoted(&mark.name))))
    };
    let positions = points.iter().zip(marks).map(position).collect::<Result<Vec<_>>>()?;
    let mut reduced = Vec::new();
    for (index, observation) in observations.iter().enumerate() {
        // Where a height is unknown the sight is taken as level, which leaves out a tiny correction.
        let sight = |to: usize, target_height: f64| {
            let site = |station: usize, other: usize| Site {
                position: positions[station],
                height: heights[station].or(heights[other]).unwrap_or(0.0),
                deflection: marks[station].deflection,
            };
            let ends = format_args!(
                "{}: stations {} and {}",
                observation.place,
                quoted(&marks[observation.from].name),
                quoted(&marks[to].name)
            );
            Sight::between(
                earth,
                site(observation.from, to).raised(observation.instrument_height),
                site(to, observation.from).raised(target_height),
            )
            .map_err(|error| error.at(ends))
        };
        let fore =
            sight(observation.to, observation.target_height)?.as_observed(earth, observation)?;
        for &measured in &observation.measured {
            let turn = |sight: &Sight| sight.direction_correction(measured.level, Level::Grid);
            let value = match (measured.quantity, observation.backsight) {
                (Quantity::Zenith, _) => continue,
                (Quantity::Distance, _) => {
                    let length = fore
                        .ellipsoid_distance(measured.level, measured.value)
                        .map_err(|error| error.at(&observation.place))?;
                    length * fore.line.map_or(1.0, |line| line.scale())
                }
                (Quantity::Azimuth, _) => (measured.value + fore.azimuth(Level::Grid)
                    - fore.azimuth(measured.level))
                .rem_euclid(360.0),
                (Quantity::Angle, Some(backsight)) => {
                    (measured.value + turn(&fore) - turn(&sight(backsight, 0.0)?)).rem_euclid(360.0)
                }
                (Quantity::Direction | Quantity::Angle, _) => {
                    (measured.value + turn(&fore)).rem_euclid(360.0)
                }
            };
            let mut measured = measured;
            if (measured.quantity, measured.level) == (Quantity::Distance, Level::Terrain) {
                measured.deviation = levelled_deviation(measured, &fore, observation, marks);
            }
            reduced.push(Reduced { observation: index, measured, value });
        }
    }
    Ok(reduced)
}
