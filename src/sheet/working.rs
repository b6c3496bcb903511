//! The lines of a computation, and their errors.
//!
//! A problem is written once, as a function of plain numbers that notes each step. The covariance
//! law is applied to the whole of it, so every line gets its standard deviation.

use super::form::Form;
use super::stations::Station;
use crate::error::{Result, refusal, refuse};
use crate::geodesy::Position;
use crate::survey::Site;
use crate::survey::corrections::Deflection;
use crate::survey::observation::{Observation, Quantity};
use crate::survey::uncertain::{
    ANGLE_STEP, LENGTH_STEP, POSITION_STEP, Sources, Uncertain, propagate,
};

#[derive(Debug, Clone)]
pub(super) struct Step {
    /// Names it in the template and in CSV.
    pub key: &'static str,
    /// The station that it belongs to, by its place among the problem's.
    pub station: Option<usize>,
    pub form: Form,
    pub value: Uncertain,
    /// What a handbook's formula gives in its place.
    pub handbook: Option<f64>,
    pub starts_group: bool,
}

#[derive(Debug, Default)]
pub(super) struct Working {
    pub steps: Vec<Step>,
    station: Option<usize>,
    starts_group: bool,
}

impl Working {
    /// Leaves a gap. What follows belongs to `station`, or to the line.
    pub fn group(&mut self, station: Option<usize>) -> &mut Self {
        (self.station, self.starts_group) = (station, true);
        self
    }

    pub fn put(&mut self, key: &'static str, form: Form, value: f64) -> &mut Self {
        let value = if form == Form::Azimuth { value.rem_euclid(360.0) } else { value };
        self.steps.push(Step {
            key,
            station: self.station,
            form,
            value: value.into(),
            handbook: None,
            starts_group: std::mem::take(&mut self.starts_group),
        });
        self
    }

    /// Sets a formula's value beside the last line.
    pub fn beside(&mut self, handbook: Option<f64>) -> &mut Self {
        self.steps.last_mut().into_iter().for_each(|step| step.handbook = handbook);
        self
    }

    pub fn find(&self, key: &str, station: Option<usize>) -> Result<&Step> {
        self.steps
            .iter()
            .find(|step| step.key == key && step.station == station)
            .ok_or_else(|| refusal!("the problem has no {key}"))
    }

    pub fn value(&self, key: &str, station: Option<usize>) -> Result<Uncertain> {
        self.find(key, station).map(|step| step.value.clone())
    }
}

/// A problem's data as plain numbers.
pub(super) struct Data {
    /// In the order in which the stations were given. An unknown height is 0.
    pub sites: Vec<Site>,
    pub observation: Observation,
}

/// Works `compute` on these stations and this observation, with errors.
pub(super) fn work(
    stations: &[&Station],
    observation: &Observation,
    sources: &mut Sources,
    compute: impl Fn(&Data, &mut Working) -> Result<()>,
) -> Result<Working> {
    let measured: Vec<Uncertain> = observation
        .measured
        .iter()
        .map(|measured| sources.independent(measured.value, measured.deviation))
        .collect();
    let (zero, mut inputs) = (Uncertain::from(0.0), Vec::new());
    for station in stations {
        let [latitude, longitude] = station.known_position()?;
        inputs.extend([
            (latitude, POSITION_STEP),
            (longitude, POSITION_STEP),
            (station.height.as_ref().unwrap_or(&zero), LENGTH_STEP),
        ]);
    }
    let step = |quantity| if quantity == Quantity::Distance { LENGTH_STEP } else { ANGLE_STEP };
    inputs.extend(
        measured
            .iter()
            .zip(&observation.measured)
            .map(|(value, measured)| (value, step(measured.quantity))),
    );
    let deflections: Vec<Deflection> = stations.iter().map(|station| station.deflection).collect();
    let worked = |values: &[f64]| {
        let (places, measured) = values.split_at(3 * stations.len());
        let site = |(at, &deflection): (&[f64], _)| Site {
            position: Position::new(at[0], at[1]),
            height: at[2],
            deflection,
        };
        let mut data = Data {
            sites: places.chunks(3).zip(&deflections).map(site).collect(),
            observation: observation.clone(),
        };
        data.observation
            .measured
            .iter_mut()
            .zip(measured)
            .for_each(|(measured, &value)| measured.value = value);
        let mut working = Working::default();
        compute(&data, &mut working).map(|()| working)
    };
    let mut working = worked(&inputs.iter().map(|input| input.0.value).collect::<Vec<_>>())?;
    let results = propagate(&inputs, |values| {
        Ok(worked(values)?.steps.into_iter().map(|step| step.value.value).collect())
    })?;
    for (step, result) in working.steps.iter_mut().zip(results) {
        if !(result.value.abs() < 1e12
            && result.deviation() < 1e12
            && step.handbook.is_none_or(|value| value.abs() < 1e12))
        {
            refuse!("the {} has no finite value here", step.key.replace('_', " "));
        }
        step.value = result;
    }
    Ok(working)
}
