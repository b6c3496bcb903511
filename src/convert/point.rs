//! One point, placed in both frames.

use crate::geodesy::Position;
use crate::grid::{Grid, GridPoint};

pub(super) struct Point<'a> {
    pub position: Position,
    /// Metres above the ellipsoid.
    pub height: Option<f64>,
    /// On the source's grid and on the target's, where those are grids.
    pub on_grids: [Option<(&'a Grid, GridPoint)>; 2],
    /// The target's zone, if the point picked one.
    pub zone: &'a str,
    /// Whether its own zone had no hemisphere, and was taken as northern.
    pub is_taken_as_northern: bool,
    pub warning: Option<String>,
}

impl Point<'_> {
    /// One that is yet to be read.
    pub fn blank() -> Self {
        Self {
            position: Position::new(0.0, 0.0),
            height: None,
            on_grids: [None; 2],
            zone: "",
            is_taken_as_northern: false,
            warning: None,
        }
    }

    /// On the target's grid, or else on the source's.
    pub fn image(&self) -> Option<&GridPoint> {
        self.on_grids[1].as_ref().or(self.on_grids[0].as_ref()).map(|(_, image)| image)
    }
}
