//! The tables. Each is one file, one template and one line in [`ALL`].

mod axis;
mod column;
mod double_entry;
mod elevation_factor;
mod extent;
mod fit;
mod formula_fit;
mod formula_use;
mod gauss;
mod geoid_effect;
mod graticule;
mod isometric_latitude;
mod kind;
mod lookup;
mod mapping_angle;
mod mercator;
mod meridian_arc;
mod of_formula;
mod page;
mod parallel_correction;
mod pencil;
mod printed;
mod radius;
mod request;
mod sphere;
mod subject;
mod task;
mod transverse;
mod trial_line;
mod trial_point;
mod usage;
pub(crate) mod worked_line;
mod worst_case;

pub(crate) use axis::{Argument, Axis, Measure};
pub(crate) use column::{Column, Notation};
pub(crate) use fit::Aim;
pub(crate) use kind::Kind;
pub(crate) use printed::{Plan, Printed};
pub use request::TableOptions;
pub(crate) use subject::Subject;
pub(crate) use task::Task;
pub(crate) use usage::Stated;

use crate::error::Result;
use crate::grid::Grid;
use crate::setting::chosen;

pub(crate) const ALL: &[&Kind] = &[
    &transverse::zones::TABLE,
    &extent::AS_ZONE,
    &transverse::scale_factor::TABLE,
    &transverse::direction_correction::TABLE,
    &transverse::zonal_transformation::TABLE,
    &transverse::geographic_to_grid::TABLE,
    &transverse::grid_to_geographic::TABLE,
    &transverse::convergence::TABLE,
    &transverse::conformal_latitude::TABLE,
    &gauss::stereographic::CONSTANTS,
    &gauss::stereographic::CONFORMAL_LATITUDE,
    &gauss::radial::SCALE_FACTOR,
    &gauss::radial::DIRECTION_CORRECTION,
    &gauss::oblique::CONFORMAL_LATITUDE,
    &gauss::lateral::SCALE_FACTOR,
    &gauss::lateral::DIRECTION_CORRECTION,
    &radius::TABLE,
    &mapping_angle::TABLE,
    &mercator::MERIDIONAL_PARTS,
    &mercator::CONFORMAL_LATITUDE,
    &parallel_correction::TABLE,
    &extent::TABLE,
    &meridian_arc::TABLE,
    &isometric_latitude::TABLE,
    &elevation_factor::TABLE,
    &geoid_effect::TABLE,
    &graticule::TABLE,
];

impl Kind {
    /// The table of this name for this grid.
    pub fn find(name: &str, grid: &Grid) -> Result<&'static Self> {
        chosen(
            "table",
            name,
            grid,
            ALL.iter().map(|&kind| (kind.name, kind.scope.includes(grid), kind)),
        )
    }

    pub fn template_file(&self) -> String {
        format!("tables/{}", self.template)
    }
}
