//! Draws a nomogram with turning lines, and measures it by working it.

use serde_json::json;

use super::super::fit::rounded_outward;
use super::super::instrument;
use super::super::ladder::Ladder;
use super::super::reading::SLIP;
use super::super::relation::Scale;
use super::super::ruler::{Ruler, check_bar, frame_of};
use super::chain::{Line, Stage, stages};
use super::chain_layout::{Lineup, lineups};
use super::problem::{Problem, cases};
use super::tolerance::TOLERABLE;
use crate::chart::canvas::{Canvas, LARGE, Pen};
use crate::chart::geometry::normal;
use crate::document::{Drawing, Measured, MeasuredScale, Template, digits};
use crate::error::Result;
use crate::numeric::{Interval, Vector, bisect};

const NUMERALS: [&str; 3] = ["I", "II", "III"];
/// The cases by which layouts are compared, and by which the chosen one's alignment and reading are
/// measured. Reading costs more, since each case is worked again for each line.
const RANKING_CASES: usize = 24;
const ALIGNMENT_CASES: usize = 1500;
const READING_CASES: usize = 400;
/// The answer's scale may be carried on to round numbers by one of so many parts of its length.
const CARRIED_PARTS: f64 = 40.0;
/// The shares of the way along the given scales, by turns, at which the example should lie, and the
/// part of a scale by which it may miss that to be round.
const EXAMPLE_AT: [f64; 2] = [0.58, 0.45];
const EXAMPLE_PARTS: f64 = 12.0;

/// A chain on paper.
struct Chain<'a> {
    problem: &'a Problem<'a>,
    lineup: Lineup<'a>,
    scales: Vec<Scale<'a>>,
    /// For each step, the places of the two lines that the straightedge joins and of the one that it marks.
    steps: Vec<[usize; 3]>,
    /// The places of the given scales, and of the answer's.
    given: Vec<usize>,
    answer: usize,
}

impl<'a> Chain<'a> {
    fn new(problem: &'a Problem<'a>, stages: &[Stage], lineup: Lineup<'a>) -> Self {
        let place = |line: Line| {
            lineup.lines.iter().position(|placed| placed.line == line).unwrap_or_default()
        };
        let scale = |line: Line| match line {
            Line::Given(index) => problem.given[index].clone(),
            Line::Answer => problem.answer.clone(),
            Line::Turning(stage) => Scale {
                title: Some([NUMERALS[stage].to_owned(), String::new()]),
                ..Scale::new(NUMERALS[stage], Interval::UNIT, Ladder::Decimal, |_| [0.0; 3])
            },
        };
        let mut chain = Self {
            problem,
            scales: lineup
                .lines
                .iter()
                .map(|placed| scale(placed.line).with_row(&placed.row))
                .collect(),
            steps: stages.iter().map(|stage| stage.lines.map(place)).collect(),
            given: (0..problem.given.len()).map(|index| place(Line::Given(index))).collect(),
            answer: place(Line::Answer),
            lineup,
        };
        chain.scales[chain.answer].range =
            rounded_outward(chain.ruler(chain.answer), CARRIED_PARTS);
        chain
    }

    fn ruler(&self, place: usize) -> Ruler<'_> {
        Ruler {
            scale: &self.scales[place],
            transformation: self.lineup.lines[place].transformation,
        }
    }

    /// Where the straightedge meets each line for these given values, when the point on the line at
    /// the place `slipped` is taken so many millimetres along.
    fn worked(&self, values: &[f64], slipped: (usize, f64)) -> Vec<Vector> {
        let chord =
            |place: usize| self.scales[place].range.ends().map(|end| self.ruler(place).at(end));
        let slip = |place: usize, at: Vector| {
            if place == slipped.0 {
                at + (chord(place)[1] - chord(place)[0]).normalize() * slipped.1
            } else {
                at
            }
        };
        let mut points = vec![Vector::zeros(); self.scales.len()];
        for (&place, &value) in self.given.iter().zip(values) {
            points[place] = slip(place, self.ruler(place).at(value));
        }
        for &[first, second, marked] in &self.steps {
            let [start, end] = chord(marked);
            let across = normal(points[second] - points[first]);
            points[marked] = slip(
                marked,
                start.lerp(&end, across.dot(&(points[first] - start)) / across.dot(&(end - start))),
            );
        }
        points
    }

    /// The value at a point of a line.
    fn value_at(&self, place: usize, point: Vector) -> f64 {
        let ruler = self.ruler(place);
        let range = self.scales[place].range;
        let run = ruler.at(range.to) - ruler.at(range.from);
        bisect(range, |value| (ruler.at(value) - point).dot(&run))
    }

    /// The worst millimetres between the point that is marked on the answer's scale and the right one.
    fn alignment_error(&self, cases: &[Vec<f64>]) -> f64 {
        let error = |case: &Vec<f64>| {
            (self.worked(case, (0, 0.0))[self.answer]
                - self.ruler(self.answer).at(self.problem.exact(case)))
            .norm()
        };
        cases
            .iter()
            .map(error)
            .fold(0.0, |worst, error| if error.is_nan() { f64::INFINITY } else { error.max(worst) })
    }

    /// The worst error of the answer when each line is read [`SLIP`] off, and that as a share of it.
    fn reading_errors(&self, cases: &[Vec<f64>]) -> [f64; 2] {
        let ruler = self.ruler(self.answer);
        let along = (ruler.at(ruler.scale.range.to) - ruler.at(ruler.scale.range.from)).normalize();
        let errors = cases.iter().map(|case| {
            let marked = self.worked(case, (0, 0.0))[self.answer];
            let exact = self.problem.exact(case);
            let shift: f64 = (0..self.scales.len())
                .map(|place| (self.worked(case, (place, SLIP))[self.answer] - marked).norm())
                .sum();
            let error = [-shift, shift]
                .map(|shift| (self.value_at(self.answer, marked + along * shift) - exact).abs());
            [error[0].max(error[1]), error[0].max(error[1]) / exact.abs()]
        });
        errors.fold([0.0; 2], |worst, error| [worst[0].max(error[0]), worst[1].max(error[1])])
    }

    /// The roundest value near the middle of each given scale, where the index lines are not steep.
    fn example(&self) -> Vec<f64> {
        let value = |(index, &place): (usize, &usize)| {
            let ruler = self.ruler(place);
            let scale = &self.scales[place];
            let start = ruler.at(scale.range.from);
            let end = ruler.at(scale.range.to);
            let wanted = start.lerp(&end, EXAMPLE_AT[index % 2]);
            let count = scale.ladder.count(self.value_at(place, wanted));
            let rounded = scale
                .ladder
                .steps()
                .map(|step| scale.ladder.value((count + step / 2).div_euclid(step) * step));
            let is_near = |&value: &f64| {
                (ruler.at(value) - wanted).norm() < (end - start).norm() / EXAMPLE_PARTS
            };
            rounded.into_iter().find(is_near).unwrap_or(scale.range.from)
        };
        self.given.iter().enumerate().map(value).collect()
    }

    /// The lines, with the example's straightedges and the numbers of its steps.
    fn draw_lines(&self, canvas: &mut Canvas, points: &[Vector]) {
        for place in 0..self.scales.len() {
            let is_turning = matches!(self.lineup.lines[place].line, Line::Turning(_));
            canvas.line(
                &self.ruler(place).outline(),
                if is_turning { Pen::HEAVY } else { Pen::PLAIN },
            );
        }
        let ends = |step: &[usize; 3]| {
            [step.iter().min(), step.iter().max()]
                .map(|place| points[place.copied().unwrap_or_default()])
        };
        self.steps.iter().for_each(|step| _ = canvas.line(&ends(step), Pen::FINE.dashed()));
        self.steps
            .iter()
            .filter(|step| step[2] != self.answer)
            .for_each(|step| canvas.dot(points[step[2]], 0.6));
    }

    fn sheet(&self, size: Vector, words: &mut Template) -> Result<(Drawing, f64)> {
        let mut canvas = Canvas::new(size.x, size.y);
        check_bar(&mut canvas, words)?;
        let example = self.example();
        let last = self.scales.len() - 1;
        let points = self.worked(&example, (0, 0.0));
        self.draw_lines(&mut canvas, &points);
        let mut measured = Vec::new();
        let mut ticks = Vec::new();
        for &place in self.given.iter().chain([&self.answer]) {
            let ruler = self.ruler(place);
            let rightward = self.ruler(place).rightward();
            let sides = [(place != last).then_some(-rightward), (place != 0).then_some(rightward)];
            let graduation =
                ruler.graduate(&mut canvas, &sides.into_iter().flatten().collect::<Vec<_>>())?;
            measured.push(ruler.measured(&graduation));
            ticks.push(graduation.ticks(ruler.scale));
        }
        let rulers: Vec<Ruler> = (0..=last).map(|place| self.ruler(place)).collect();
        rulers.iter().try_for_each(|ruler| ruler.name(&mut canvas, words, &[ruler.above()]))?;
        self.number_steps(&mut canvas, &points);

        // The cases are moved to the drawn ticks.
        let nearest = |(value, ticks): (f64, &Vec<(f64, usize)>)| {
            ticks[ticks.partition_point(|tick| tick.0 < value).min(ticks.len() - 1)].0
        };
        let cases = cases(&self.problem.ranges(), ALIGNMENT_CASES)
            .into_iter()
            .map(|case| case.into_iter().zip(&ticks).map(nearest).collect());
        let cases: Vec<Vec<f64>> = cases.collect();
        let alignment = self.alignment_error(&cases);
        let [error, share] = self.reading_errors(&cases[..READING_CASES]);
        let mut values: Vec<f64> =
            (0..=last).map(|place| self.value_at(place, points[place])).collect();
        self.given.iter().zip(&example).for_each(|(&place, &value)| values[place] = value);
        self.describe(words, &values, self.problem.exact(&example), [error, share]);
        words.set("alignment_error", digits::bound(alignment.clamp(1e-3, 1e3)));

        let mut instrument = instrument::describe(
            &rulers,
            self.answer,
            &values,
            self.problem.portable(&self.given),
            words,
        )?;
        instrument["steps"] = json!(self.steps);
        let measured = Some(self.measured(measured, alignment, error));
        Ok((Drawing { instrument: Some(instrument), measured, ..canvas.finish() }, alignment))
    }

    /// Writes each step's number by the longer part of its straightedge.
    fn number_steps(&self, canvas: &mut Canvas, points: &[Vector]) {
        for (number, step) in (1..).zip(&self.steps) {
            let middle = step.iter().sum::<usize>() / 3;
            let gaps = [middle - 1, middle + 1]
                .map(|outer| (points[outer] - points[middle], points[outer]));
            let (run, outer) = if gaps[0].0.norm() > gaps[1].0.norm() { gaps[0] } else { gaps[1] };
            canvas.label_near(
                &format!("**{number}**"),
                LARGE,
                outer - run * 0.3,
                -normal(run) * run.x.signum(),
                1.0,
            );
        }
    }

    /// Sets the caption's variables, from the example's value on each line and its exact answer.
    fn describe(&self, words: &mut Template, values: &[f64], exact: f64, [error, share]: [f64; 2]) {
        let answer = &self.scales[self.answer];

        let is_relative = answer.telling_share(share).is_some();
        let reading = answer.ladder.reading(
            exact,
            answer.ladder.places(if is_relative { error.min(share * exact.abs()) } else { error }),
        );

        let fields = |place: usize| match self.lineup.lines[place].line {
            Line::Turning(stage) => json!({ "turning": NUMERALS[stage], "symbol": "" }),
            _ => self
                .problem
                .fields(&self.scales[place], self.scales[place].ladder.label(values[place])),
        };
        words.set("steps", self.steps.iter().map(|step| step.map(fields)).collect::<Vec<_>>());
        words.set("scales", self.given.iter().map(|&place| fields(place)).collect::<Vec<_>>());
        words
            .set("read", self.problem.fields(answer, reading))
            .set("error", answer.ladder.error(error));
        words.set("percent_error", is_relative.then(|| digits::bound(share * 100.0)));
    }

    /// What a program needs to check the chart.
    fn measured(&self, scales: Vec<MeasuredScale>, alignment: f64, error: f64) -> Measured {
        let answer = &self.scales[self.answer];
        let steps: Vec<_> =
            self.steps.iter().map(|step| step.map(|place| &self.scales[place].key)).collect();
        let turning = |place: &usize| !self.given.contains(place) && *place != self.answer;
        let turning_lines = (0..self.scales.len()).filter(turning).map(|place| {
            (self.scales[place].key.clone(), [0.0, 1.0].map(|end| self.ruler(place).at(end)))
        });
        let facts = json!({
            "kind": "alignment",
            "alignment_error": instrument::rounded_up(alignment.min(1e3)),
            "reading_error": instrument::rounded_up(error * answer.factor),
            "answer": answer.key,
            "steps": steps,
        });
        Measured { scales, turning_lines: turning_lines.collect(), facts }
    }
}

/// The nomogram, or if none is good enough, the error of the best that was found.
pub(super) fn draw(
    problem: &Problem,
    size: Vector,
    words: &mut Template,
) -> Result<Result<Drawing, Option<f64>>> {
    let Some(stages) = stages(problem) else { return Ok(Err(None)) };
    let cases = cases(&problem.ranges(), RANKING_CASES);
    // Only parallel scales can keep a small answer as good as a large one.
    let is_relative = problem.answer.range.is_wide() && stages.iter().all(|stage| stage.k == 0.0);
    let judged = lineups(problem, &stages, frame_of(size)).into_iter().map(|lineup| {
        let cost = lineup.cost;
        let chain = Chain::new(problem, &stages, lineup);
        (cost * chain.reading_errors(&cases)[usize::from(is_relative)], chain)
    });
    let mut judged: Vec<_> = judged.filter(|it| it.0.is_finite()).collect();
    judged.sort_by(|a, b| a.0.total_cmp(&b.0));
    let drawn = judged.iter().find_map(|(_, chain)| {
        let mut words = words.clone();
        chain.sheet(size, &mut words).ok().map(|sheet| (sheet, words))
    });
    Ok(match drawn {
        Some(((drawing, error), its_words)) if error <= TOLERABLE => {
            *words = its_words;
            words.prefer("chain");
            Ok(drawing)
        }
        other => Err(other.map(|it| it.0.1).filter(|error| error.is_finite())),
    })
}
