//! Takes each line through its conversion, to the cells of its result.

use super::cells::Cells;
use super::frame::Frame;
use super::output::{Output, outputs};
use super::point::Point;
use super::reading::Reader;
use super::receiver::Receiver;
use crate::document::digits;
use crate::error::{Error, Result, quoted, refuse};
use crate::geodesy::geocentric;
use crate::grid::GridPoint;
use crate::input::angle::Angle;
use crate::input::heads::Head;
use crate::input::line::{Kind, is_comment};
use crate::input::number::{Decimal, DecimalMark};
use crate::input::split::{Delimiter, Splitter};
use crate::marks::{EAST_WEST, NORTH_SOUTH};
use crate::note::Note;
use crate::numeric::{Fixed, Real};

/// The places of lengths, of degrees and of factors.
const LENGTH: u8 = 4;
const DEGREES: u8 = 10;
const FACTOR: u8 = 9;

/// What a run of rows has to tell.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub rows: usize,
    /// A message for each row that could not be converted.
    pub faults: Vec<String>,
    /// A message for each that was converted, but may be wrong.
    pub warnings: Vec<String>,
    /// The rows whose zone had no hemisphere.
    pub taken_as_northern: usize,
    /// What was learnt of the file as a whole.
    pub notes: Vec<Note>,
}

pub(super) struct Writer<'a> {
    pub reader: Reader<'a>,
    /// The output's columns and their heads.
    pub outputs: Vec<(Output, String)>,
    /// None unless the target is a grid.
    on_grid: Option<Written>,
}

/// How a grid's coordinates are written.
#[derive(Clone, Copy)]
struct Written {
    sense: f64,
    places: u8,
}

/// A line on its way through a conversion.
struct Row<'a, 'g> {
    number: usize,
    line: &'a str,
    cells: Vec<&'a str>,
    point: Point<'g>,
    /// The point's carried deviations.
    spread: Vec<f64>,
    /// Why it has no result, if it has none.
    fault: Option<Error>,
}

impl Row<'_, '_> {
    fn blank() -> Self {
        Self {
            number: 0,
            line: "",
            cells: Vec::new(),
            point: Point::blank(),
            spread: Vec::new(),
            fault: None,
        }
    }
}

impl<'g> Writer<'g> {
    pub fn new(reader: Reader<'g>) -> Self {
        let on_grid = reader.frames.to.zoned().map(|zoned| Written {
            sense: zoned.grid.axes().sense,
            places: zoned.grid.definition.unit.places(LENGTH),
        });
        Self { outputs: outputs(reader.frames, &reader.layout), on_grid, reader }
    }

    pub fn heads(&self) -> Vec<String> {
        self.outputs.iter().map(|(_, head)| head.clone()).collect()
    }

    /// Converts lines, each of which comes with its number.
    pub fn convert<'a, R: Receiver + Default>(
        &self,
        splitter: &Splitter,
        mut lines: impl Iterator<Item = (usize, &'a str)>,
    ) -> (R, Tally) {
        let mut receiver = R::default();
        let mut tally = Tally::default();
        // Each step is taken for several rows together, which a processor can overlap.
        let mut run: [Row; 16] = std::array::from_fn(|_| Row::blank());
        loop {
            let mut count = 0;
            while let Some(row) = run.get_mut(count)
                && let Some((number, line)) = lines.next()
            {
                (row.number, row.line) = (number, line);
                splitter.split(line, &mut row.cells);
                count += usize::from(!row.cells.is_empty() && !is_comment(line));
            }
            if count == 0 {
                return (receiver, tally);
            }
            run[..count].iter_mut().for_each(|row| self.read(splitter, row));
            run[..count].iter_mut().for_each(|row| self.compute(row));
            run[..count].iter().for_each(|row| self.write(row, &mut receiver, &mut tally));
        }
    }

    fn read(&self, splitter: &Splitter, row: &mut Row<'_, 'g>) {
        row.point = Point::blank();
        let fitted = self.fit(splitter, row.line, &mut row.cells);
        let mut read = || self.reader.read(self.reader.cells(&row.cells), &mut row.point);
        row.fault = fitted.and_then(|()| read()).err();
    }

    fn compute(&self, row: &mut Row<'_, 'g>) {
        if row.fault.is_none() {
            let cells = self.reader.cells(&row.cells);
            let placed = self.reader.place(cells, &mut row.point);
            match placed.and_then(|()| self.spread(cells, &row.point)) {
                Ok(spread) => row.spread = spread,
                Err(fault) => row.fault = Some(fault),
            }
        }
    }

    fn write(&self, row: &Row, receiver: &mut impl Receiver, tally: &mut Tally) {
        let Row { number, line, cells, point, spread, fault } = row;
        match fault {
            None => {
                tally.taken_as_northern += usize::from(point.is_taken_as_northern);
                if let Some(warning) = &point.warning {
                    tally.warnings.push(format!("line {number}: {warning}"));
                }
            }
            Some(_) if self.is_no_point(line, cells) => return,
            Some(fault) => tally.faults.push(format!("line {number}: {fault}")),
        }
        tally.rows += 1;
        let image = point.image().filter(|_| fault.is_none());
        for &(output, _) in &self.outputs {
            if let Some(number) = image.and_then(|image| self.of_image(output, image)) {
                receiver.number(number);
                continue;
            }
            match output {
                Output::Kept(column) => {
                    self.keep(column, cells.get(column).unwrap_or(&""), receiver)
                }
                Output::Source(axis) => {
                    let columns = self.reader.layout.parts_of(axis).into_iter();
                    let parts = columns.map(|column| self.reader.cells(cells).text(column));
                    receiver.text(&parts.collect::<Vec<_>>().join(" "));
                }
                _ if fault.is_some() => receiver.text(""),
                _ => self.result(output, point, spread, receiver),
            }
        }
        receiver.end_row();
    }

    /// A cell as it was typed, but for a height, whose decimal mark must be the results' own.
    fn keep(&self, column: usize, cell: &str, receiver: &mut impl Receiver) {
        if Some(column) == self.reader.layout.heights.column()
            && cell.contains(',')
            && let Ok(height) = Decimal::parse(cell, self.reader.layout.mark)
        {
            receiver.number(height.to_fixed());
        } else {
            receiver.text(cell);
        }
    }

    /// Whether a line that gave no point was never meant as one: a comment, a rule, or the head again.
    fn is_no_point(&self, line: &str, cells: &[&str]) -> bool {
        let repeats = |&column: &usize| {
            cells
                .get(column)
                .is_some_and(|cell| Head::of(cell) == Head::of(&self.reader.layout.names[column]))
        };
        let has_figures = |&column: &usize| {
            cells.get(column).is_some_and(|cell| {
                cell.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-')
            })
        };
        let coordinates = || self.reader.layout.coordinates.iter();
        let kind = Kind::of(line, || coordinates().all(repeats), || coordinates().all(has_figures));
        matches!(kind, Kind::Empty | Kind::Comment | Kind::Head)
    }

    /// Lets words beyond the last column run on in it, as a description's do; refuses other surplus.
    fn fit<'a>(&self, splitter: &Splitter, line: &'a str, cells: &mut Vec<&'a str>) -> Result<()> {
        let width = self.reader.layout.names.len();
        if cells.len() <= width {
            return Ok(());
        }
        let last = cells[width - 1];
        // Were a number cut in two, a figure would be pushed into the last column.
        let is_words =
            Decimal::parse(last, DecimalMark::Point).is_err() && Angle::parse(last).is_err();
        if !is_words || self.reader.layout.numeric_columns().contains(&(width - 1)) {
            let cause = match splitter.delimiter {
                Delimiter::Character(b',') => {
                    "decimal commas need semicolons between cells, and text with a comma needs quotation marks"
                }
                Delimiter::Character(_) => {
                    "name every column in the head or with the option `columns`"
                }
                Delimiter::Gaps | Delimiter::Spaces => {
                    "part the cells by commas or by two spaces, or name every column with the option `columns`"
                }
            };
            refuse!(
                "{} has {} cells for {width} columns; {cause}",
                quoted(line.trim()),
                cells.len()
            );
        }
        let start = last.as_ptr().addr() - line.as_ptr().addr();
        cells.truncate(width - 1);
        cells.push(line[start..].trim_end_matches(|c: char| c.is_whitespace() || c.is_control()));
        Ok(())
    }

    /// The point's carried deviations; none if its row gives none.
    fn spread(&self, cells: Cells, point: &Point) -> Result<Vec<f64>> {
        let Reader { frames, layout, .. } = &self.reader;
        let is_given = |column: usize| !cells.text(column).is_empty();
        let Some(spread) = layout.spread.as_ref().filter(|spread| spread.columns().any(is_given))
        else {
            return Ok(Vec::new());
        };
        let values =
            spread.columns().map(|column| cells.number(column)).collect::<Result<Vec<_>>>()?;
        spread.carried(&values, point, frames, layout.heights.unit.metres.to_f64())
    }

    /// A result that the point's image has by itself, as most cells of a long file are.
    fn of_image(&self, output: Output, image: &GridPoint) -> Option<Fixed> {
        let (value, places) = match (output, self.on_grid) {
            (Output::Coordinate(0), Some(it)) => (image.easting * it.sense, it.places),
            (Output::Coordinate(_), Some(it)) => (image.northing * it.sense, it.places),
            (Output::Scale, _) => (image.scale, FACTOR),
            (Output::Convergence, _) => (image.convergence, DEGREES),
            _ => return None,
        };
        Some(Fixed::of_double(value, places))
    }

    /// Any other result.
    #[inline(never)]
    fn result(&self, output: Output, point: &Point, spread: &[f64], receiver: &mut impl Receiver) {
        let Reader { frames, options, layout } = &self.reader;
        let elevation = || {
            point
                .height
                .map(|height| frames.ellipsoid.elevation_factor(point.position.latitude, height))
        };
        let angle = |axis: usize| [point.position.latitude, point.position.longitude][axis];
        let (value, places) = match (output, &frames.to, options.dms) {
            (Output::Kept(_) | Output::Source(_) | Output::Zone, ..) => {
                return receiver.text(point.zone);
            }
            (Output::Coordinate(axis), Frame::Geographic, Some(places)) => {
                return receiver.angle(digits::lettered(
                    &digits::angle(angle(axis), places),
                    [NORTH_SOUTH, EAST_WEST][axis],
                ));
            }
            (Output::Coordinate(axis), Frame::Geographic, None) => (Some(angle(axis)), DEGREES),
            (Output::Coordinate(axis), Frame::Geocentric, _) => {
                let from_centre =
                    |height| geocentric::cartesian(&frames.ellipsoid, point.position, height);
                (
                    point.height.map(|height| (from_centre(height) + frames.translation)[axis]),
                    LENGTH,
                )
            }
            (Output::Coordinate(_) | Output::Scale | Output::Convergence, ..) => (None, 0),
            (Output::Height, ..) => {
                (point.height.map(|height| height / layout.heights.unit.metres.to_f64()), LENGTH)
            }
            (Output::ElevationFactor, ..) => (elevation(), FACTOR),
            (Output::CombinedFactor, ..) => {
                (elevation().zip(point.image()).map(|(factor, image)| factor * image.scale), FACTOR)
            }
            (Output::Spread(index), ..) => {
                return match spread.get(index) {
                    Some(&value) => receiver.number(Fixed::to_figures(value, 7)),
                    None => receiver.text(""),
                };
            }
        };
        match value {
            Some(value) => receiver.number(Fixed::of_double(value, places)),
            None => receiver.text(""),
        }
    }
}
