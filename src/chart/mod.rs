//! The charts. Each is one file, one template and one line in [`ALL`].

mod arc_and_chord;
mod backend;
mod canvas;
mod conformal_family;
mod contour;
mod corrections;
mod geometry;
mod graph;
mod graticule;
mod isoscale;
mod kind;
mod loxodrome;
mod nomogram;
mod outlines;
mod plot;
mod scale_bands;
mod scale_graph;
pub(crate) mod sketch;
mod subject;
mod zone_index;

pub(crate) use kind::{ChartOptions, Kind};
pub(crate) use subject::Subject;

use crate::document::Block;
use crate::error::{Result, refuse};
use crate::grid::Grid;
use crate::setting::{Setting, chosen};

pub(crate) const ALL: &[&Kind] = &[
    &graticule::CHART,
    &scale_bands::CHART,
    &scale_graph::CHART,
    &arc_and_chord::CHART,
    &nomogram::direction::CHART,
    &nomogram::parallel_direction::CHART,
    &nomogram::combined_factor::CHART,
    &nomogram::convergence::CHART,
    &nomogram::slope::CHART,
    &isoscale::CHART,
    &zone_index::CHART,
    &corrections::DEFLECTION,
    &corrections::SKEW_NORMAL,
    &corrections::NORMAL_SECTION,
    &conformal_family::CHART,
    &loxodrome::CHART,
];

impl Kind {
    /// The chart of this name for this grid.
    pub fn find(name: &str, grid: &Grid) -> Result<&'static Self> {
        chosen(
            "chart",
            name,
            grid,
            ALL.iter().map(|&kind| (kind.name, kind.scope.includes(grid), kind)),
        )
    }

    pub fn template_file(&self) -> String {
        format!("charts/{}", self.template)
    }

    /// The chart with its heading and words.
    fn blocks(&self, setting: Setting, options: &ChartOptions) -> Result<Vec<Block>> {
        if options.c_star.is_some() && self.name != conformal_family::CHART.name {
            refuse!("only the chart `{}` takes a C*; leave it out", conformal_family::CHART.name);
        }
        if options.from.or(options.to).is_some() && self.name != loxodrome::CHART.name {
            refuse!(
                "only the chart `{}` goes from one point to another; give the latitudes with the option `latitudes`",
                loxodrome::CHART.name
            );
        }
        let (mut words, supposed) = setting.words_for(&self.template_file(), self.scope)?;
        let drawing = (self.draw)(setting, options, &mut words)?;
        let mut blocks = vec![Block::Heading(words.text("title")?)];
        blocks.extend(supposed.into_iter().chain(words.blocks("directions")?));
        blocks.push(Block::Figure(drawing));
        if words.has("caption") {
            blocks.extend(words.blocks("caption")?);
        }
        Ok(blocks)
    }
}
