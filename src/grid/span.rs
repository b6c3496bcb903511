//! How far a grid's area reaches on the map, and how its scale varies there.

use super::{Bounds, Extent, Grid, relief};
use crate::geodesy::EastNorth;
use crate::geodesy::projection::Mapped;
use crate::numeric::{Interval, Real, least};

/// The parts into which each side of an area is cut in a search of it.
const PARTS: usize = 24;

/// Degrees: the last parallel in the tables.
const LAST_PARALLEL: f64 = 89.0;

/// What `find` gives at `latitude`. For a pole that has nothing, what it gives at the last parallel.
fn at_or_near<T>(latitude: f64, find: impl Fn(f64) -> Option<T>) -> Option<T> {
    find(latitude).or_else(|| find(latitude.clamp(-LAST_PARALLEL, LAST_PARALLEL)))
}

impl Grid {
    /// The image of a point, or of the nearest that has one if it is a pole.
    pub(crate) fn image_near(&self, latitude: f64, offset: f64) -> Option<Mapped<f64>> {
        at_or_near(latitude, |latitude| self.projection().forward(latitude, offset))
    }

    /// The same without the scale and the convergence, which is quicker.
    pub(crate) fn point_near(&self, latitude: f64, offset: f64) -> Option<EastNorth> {
        at_or_near(latitude, |latitude| self.projection().image(latitude, offset))
    }

    /// The scale alone.
    pub(crate) fn scale_near(&self, latitude: f64, offset: f64) -> Option<f64> {
        at_or_near(latitude, |latitude| self.projection().scale(latitude, offset))
    }

    /// What nomograms are fitted to. A zone's keep its overlaps and all that its tables cover.
    pub(crate) fn charted(&self) -> Bounds {
        if self.zones.is_some() { self.area.bounds() } else { self.area.unrounded() }
    }

    /// Of a lattice of points over `bounds`.
    fn least_and_greatest(&self, bounds: Bounds, measure: impl Fn(Mapped<f64>) -> f64) -> Interval {
        let places = bounds
            .latitudes
            .steps(PARTS)
            .flat_map(|latitude| bounds.offsets.steps(PARTS).map(move |offset| (latitude, offset)));
        places
            .filter_map(|(latitude, offset)| self.image_near(latitude, offset))
            .map(measure)
            .fold(Interval::new(f64::INFINITY, 0.0), Interval::including)
    }

    /// The range of distances on the grid from the central meridian, or from an oblique centre line.
    pub(crate) fn distances_from_line(&self) -> Interval {
        self.least_and_greatest(self.area.bounds(), |point| {
            self.projection().along_and_across(point.east, point.north).1.abs()
        })
    }

    /// The range of distances on the grid from the origin.
    pub(crate) fn distances_from_origin(&self, bounds: Bounds) -> Interval {
        self.least_and_greatest(bounds, |point| point.east.norm_with(point.north))
    }

    /// The greatest scale at a lattice of points over `bounds`, which takes in its edges.
    pub(crate) fn rough_greatest_scale(&self, bounds: Bounds) -> f64 {
        self.least_and_greatest(bounds, |point| point.scale).to
    }

    pub(crate) fn farthest_from_line(&self) -> f64 {
        self.distances_from_line().to
    }

    pub(crate) fn farthest_from_origin(&self) -> f64 {
        self.distances_from_origin(self.area.bounds()).to
    }

    /// The heights that nomograms and examples are for, in the unit of heights: those that were
    /// asked for, or else round figures about the land in the area of use.
    pub(crate) fn heights(&self) -> Interval {
        self.area.heights.unwrap_or_else(|| {
            let [south, north] = self.area.used.latitudes.ends();
            let [west, east] = self.area.used.offsets.ends();
            let extent =
                Extent { south, north, west: self.meridian() + west, east: self.meridian() + east };
            let highest = relief::highest(&extent) / self.definition.height_unit().metres.to_f64();
            let step = 10_f64.powf(highest.log10().floor()) / 2.0;
            Interval::new(0.0, (highest / step).ceil() * step)
        })
    }

    /// The offset within `offsets` at which the scale on a parallel, times `sign`, is least.
    fn extreme_on_parallel(&self, latitude: f64, offsets: Interval, sign: f64) -> f64 {
        least(offsets, PARTS, |offset| sign * self.scale_near(latitude, offset).unwrap_or(f64::NAN))
    }

    /// The offsets within `offsets` at which the scale on a parallel is least and greatest.
    pub(crate) fn extremes_on_parallel(&self, latitude: f64, offsets: Interval) -> [f64; 2] {
        [1.0, -1.0].map(|sign| self.extreme_on_parallel(latitude, offsets, sign))
    }

    /// The least and the greatest scale within `bounds`.
    pub(crate) fn scale_range(&self, bounds: Bounds) -> Interval {
        let extreme = |sign: f64| {
            let on_parallel = |latitude| {
                let offset = self.extreme_on_parallel(latitude, bounds.offsets, sign);
                self.scale_near(latitude, offset).unwrap_or(f64::NAN)
            };
            on_parallel(least(bounds.latitudes, PARTS, |latitude| sign * on_parallel(latitude)))
        };
        let (least, greatest) = rayon::join(|| extreme(1.0), || extreme(-1.0));
        Interval::new(least, greatest)
    }
}
