//! Converts a list of points between geographic, geocentric and grid coordinates.
//!
//! `heading` finds a file's head, and `layout` what its columns say. `reading` then makes a point of
//! each row, `row` writes it, and `converter` runs the two over the file.

mod angles;
mod cells;
mod columns;
mod converter;
mod covariance;
mod datums;
mod frame;
mod heading;
mod heights;
mod layout;
mod options;
mod output;
mod outside;
mod point;
mod reading;
mod receiver;
mod row;
mod schedule;
mod split_angle;
mod zones;

pub(crate) use converter::Converter;
pub(crate) use frame::Frames;
pub(crate) use options::Options;
pub(crate) use row::Tally;
pub(crate) use schedule::Schedule;
