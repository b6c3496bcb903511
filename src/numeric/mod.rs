//! Arithmetic that knows nothing of geodesy.

mod bounded;
pub(crate) mod chebyshev;
mod elementary;
mod fixed;
mod interval;
mod numeral;
mod real;
mod sampling;
mod series;
mod vector;
mod wide;

pub(crate) use bounded::Bounded;
pub(crate) use fixed::Fixed;
pub(crate) use interval::Interval;
pub(crate) use real::{POWERS_OF_TEN, Real, nearest};
pub(crate) use sampling::{Sample, bisect, least, quasi_random, smooth_zero};
pub(crate) use series::Series;
pub(crate) use vector::{Vector, xy};
pub(crate) use wide::Wide;
