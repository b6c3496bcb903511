//! Coasts and borders, by which a reader finds a place on a map.

use super::canvas::{Canvas, Pen};
use super::geometry::{Rect, simplified};
use crate::numeric::{Interval, Real, Vector, xy};

/// `data/maps/README.md` describes the file.
static FILE: &[u8] = include_bytes!("../../data/maps/lines.bin");
const PER_DEGREE: f64 = 300.0;
/// For coasts, for the borders of countries and for those of provinces.
const PENS: [Pen; 3] = [Pen::COAST, Pen::BORDER, Pen::PROVINCE];
/// Degrees: a border along a parallel has few points, and must be given more to curve as that does.
const LONGEST_STEP: f64 = 0.5;
/// Millimetres: the detail that is kept, and the smallest island.
const DETAIL: f64 = 0.12;
const SPECK: f64 = 0.9;

/// What is left of a run of zigzag varints.
#[derive(Clone)]
struct Numbers(&'static [u8]);

/// A line, whose points are left in the file since a map shows few of the world's lines.
struct Outline {
    pen: Pen,
    /// Its south-western corner in the file's unit, from which the first step is taken.
    corner: [i64; 2],
    steps: Numbers,
    bounds: Rect,
}

impl Numbers {
    fn take(&mut self) -> Option<i64> {
        let mut folded = 0;
        for shift in [0, 7, 14, 21] {
            let byte = *self.0.split_off_first()?;
            folded |= i64::from(byte & 127) << shift;
            if byte < 128 {
                return Some(folded >> 1 ^ -(folded & 1));
            }
        }
        None
    }

    fn pair(&mut self) -> Option<[i64; 2]> {
        Some([self.take()?, self.take()?])
    }
}

fn in_degrees([longitude, latitude]: [i64; 2]) -> Vector {
    xy(longitude as f64, latitude as f64) / PER_DEGREE
}

impl Outline {
    fn all() -> impl Iterator<Item = Self> {
        let mut numbers = Numbers(FILE);
        std::iter::from_fn(move || Self::read(&mut numbers))
    }

    fn read(numbers: &mut Numbers) -> Option<Self> {
        let pen = PENS[numbers.take()? as usize];
        let corner = numbers.pair()?;
        let [width, height] = numbers.pair()?;
        let bytes = numbers.take()? as usize;
        let steps = Numbers(numbers.0.split_off(..bytes)?);
        let max = in_degrees([corner[0] + width, corner[1] + height]);
        Some(Self { pen, corner, steps, bounds: Rect { min: in_degrees(corner), max } })
    }

    fn points(&self, shift: Vector) -> Vec<Vector> {
        let mut steps = self.steps.clone();
        let mut points = Vec::with_capacity(steps.0.len() / 2);
        let mut at = self.corner;
        while let Some([east, north]) = steps.pair() {
            at = [at[0] + east, at[1] + north];
            points.push(in_degrees(at) + shift);
        }
        points
    }
}

/// The part of the Earth that a map shows, and how.
pub(super) struct View<'a> {
    pub frame: Rect,
    pub latitudes: Interval,
    /// The longitudes, as degrees from `meridian`.
    pub offsets: Interval,
    pub meridian: f64,
    /// Where a latitude and an offset are on paper, if anywhere.
    pub place: &'a dyn Fn(f64, f64) -> Option<Vector>,
    /// Millimetres that no degree of longitude exceeds on paper, and no degree of latitude.
    pub longest_degree: Vector,
}

impl View<'_> {
    /// The runs within the frame of a line through these offsets and latitudes.
    pub fn runs(&self, line: impl IntoIterator<Item = Vector>) -> Vec<Vec<Vector>> {
        self.clipped(line.into_iter().map(|point| (self.place)(point.y, point.x)))
    }

    /// The runs within the frame of a line on paper, which breaks where it has no point.
    fn clipped(&self, line: impl Iterator<Item = Option<Vector>>) -> Vec<Vec<Vector>> {
        let mut runs = Vec::new();
        let mut placed = Vec::new();
        for point in line {
            match point {
                Some(on_paper) => placed.push(on_paper),
                None => runs.extend(self.frame.clip_line(&std::mem::take(&mut placed))),
            }
        }
        runs.extend(self.frame.clip_line(&placed));
        runs
    }

    /// The millimetres that a step of so many degrees may take, at most.
    fn longest(&self, step: Vector) -> f64 {
        step.abs().dot(&self.longest_degree)
    }

    /// As [`runs`](Self::runs), for a line of many points. From one that is off the map, it leaps
    /// to the last of those that follow which cannot have come back to it.
    fn runs_by_leaps(&self, line: &[Vector]) -> Vec<Vec<Vector>> {
        let mut rest = line;
        self.clipped(std::iter::from_fn(|| {
            let point = *rest.split_off_first()?;
            let on_paper = (self.place)(point.y, point.x);
            let off_map = on_paper.map_or(0.0, |at| self.frame.distance_outside(at));
            let stay_off = rest.iter().take_while(|&next| self.longest(next - point) < off_map);
            rest = &rest[stay_off.count().saturating_sub(1)..];
            Some(on_paper)
        }))
    }

    /// Draws the coasts and borders, in grey.
    pub fn draw_outlines(&self, canvas: &mut Canvas) {
        let window = Rect::around([
            xy(self.offsets.from, self.latitudes.from),
            xy(self.offsets.to, self.latitudes.to),
        ]);
        let shifts = [-360.0, 0.0, 360.0].map(|turn| xy(turn - self.meridian.wrapped(), 0.0));
        for outline in Outline::all() {
            let Rect { min, max } = outline.bounds;
            for shift in shifts {
                if window.overlaps(&Rect { min: min + shift, max: max + shift }.grown(0.01)) {
                    self.draw_outline(canvas, &window, &outline, shift);
                }
            }
        }
    }

    fn draw_outline(&self, canvas: &mut Canvas, window: &Rect, outline: &Outline, shift: Vector) {
        let shifted = outline.points(shift);
        let is_island = shifted.first() == shifted.last();
        if is_island && self.longest(outline.bounds.size()) < SPECK {
            return;
        }
        let in_window = window.clip_line(&shifted);
        for run in in_window.iter().flat_map(|run| self.runs_by_leaps(&subdivided(run))) {
            if !is_island || Rect::around(run.iter().copied()).size().max() > SPECK {
                canvas.line(&simplified(&run, DETAIL), outline.pen);
            }
        }
    }
}

fn subdivided(line: &[Vector]) -> Vec<Vector> {
    let mut points = Vec::with_capacity(line.len());
    points.extend(line.first());
    for &[from, to] in line.array_windows() {
        let steps = (to - from).amax() / LONGEST_STEP;
        if steps <= 1.0 {
            points.push(to);
        } else {
            let shares = Interval::UNIT.steps(steps.ceil() as usize).skip(1);
            points.extend(shares.map(|share| from.lerp(&to, share)));
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn the_file_is_read_to_its_end_and_each_box_is_its_lines() {
        let mut numbers = Numbers(FILE);
        while !numbers.0.is_empty() {
            let outline = Outline::read(&mut numbers).unwrap();
            let around = Rect::around(outline.points(Vector::zeros()));
            assert_eq!(around.outline(), outline.bounds.outline());
        }
    }

    #[test]
    fn leaps_spare_most_points_of_the_world_and_lose_nothing_of_a_map() {
        let placed = Cell::new(0);
        let view = View {
            frame: Rect::at(-140.0, 120.0, 40.0, 60.0),
            latitudes: Interval::symmetric(90.0),
            offsets: Interval::symmetric(180.0),
            meridian: 0.0,
            place: &|latitude, offset| {
                placed.set(placed.get() + 1);
                Some(xy(2.0 * offset, 3.0 * latitude))
            },
            longest_degree: xy(2.0, 3.0),
        };
        let lines: Vec<_> = Outline::all().map(|it| it.points(Vector::zeros())).collect();
        let plain: Vec<_> = lines.iter().flat_map(|line| view.runs(line.clone())).collect();
        let all = placed.take();
        let leaping: Vec<_> = lines.iter().flat_map(|line| view.runs_by_leaps(line)).collect();
        assert!(plain.len() > 50 && leaping == plain);
        assert!(placed.get() < all / 5, "{placed:?} of {all}");
    }
}
