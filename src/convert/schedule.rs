//! Converted points as a document: a coordinate schedule.

use serde_json::json;

use super::converter::Converter;
use super::frame::Frame;
use super::heights::Source;
use super::layout::Coordinates;
use super::output::Output;
use super::reading::Reader;
use super::receiver::Receiver;
use super::row::Tally;
use crate::document::{
    Align, Block, Cell, Document, Field, Paper, Records, Table, Template, Templates, Text, digits,
};
use crate::error::{Result, refuse};
use crate::input::meaning::{AngleUnit, Meaning};
use crate::input::rows::Rows;
use crate::limits::TABLE_ROWS;
use crate::numeric::Fixed;
use crate::setting::{ellipsoid_name, enlargement, unit_symbol};

/// Rows as records.
#[derive(Default)]
struct Fields {
    rows: Vec<Vec<Field>>,
    row: Vec<Field>,
}

impl Receiver for Fields {
    fn text(&mut self, text: &str) {
        self.row.push(if text.is_empty() { Field::Empty } else { text.into() });
    }

    fn number(&mut self, number: Fixed) {
        self.row.push(Field::Number(number));
    }

    fn end_row(&mut self) {
        self.rows.push(std::mem::take(&mut self.row));
    }
}

/// What a schedule is printed with.
pub(crate) struct Schedule<'a> {
    pub templates: &'a Templates,
    pub paper: Paper,
    /// The input's name.
    pub file: &'a str,
}

impl Schedule<'_> {
    /// Converts all rows, and tells each run's tally.
    pub fn document(
        &self,
        mut converter: Converter,
        rows: Rows,
        mut tell: impl FnMut(Tally) + Send,
    ) -> Result<Document> {
        let mut records = Records::with_columns(converter.writer.heads());
        let mut faults = 0;
        let sources = converter.writer.reader.frames.from.coordinates().iter().enumerate();
        converter
            .writer
            .outputs
            .extend(sources.map(|(axis, key)| (Output::Source(axis), (*key).to_owned())));
        converter.run(rows, |fields: Fields, tally| {
            records.rows.extend(fields.rows);
            if records.rows.len() > TABLE_ROWS {
                refuse!(ErrorKind::Limit; "it has more than the limit of {TABLE_ROWS} rows in a schedule; CSV has no limit");
            }
            faults += tally.faults.len();
            tell(tally);
            Ok(())
        })?;
        let reader = &converter.writer.reader;
        let outputs = &converter.writer.outputs;
        let mut words = self.words(reader);
        words.set("ellipsoid", ellipsoid_name(&reader.frames.spheroid, self.templates)?);
        words.set("points", records.rows.len()).set("faults", faults);
        words.set(
            "has_factors",
            outputs.iter().any(|(output, _)| *output == Output::CombinedFactor),
        );
        let mut blocks = vec![Block::Heading(words.text("title")?)];
        for section in ["preface", "heights", "enlarged"] {
            blocks.extend(words.blocks(section)?);
        }
        blocks
            .push(Block::Table(table(reader, outputs, &records.rows, &mut words)?.in_blocks_of(5)));
        records.rows.iter_mut().for_each(|row| row.truncate(records.columns.len()));
        Ok(Document::new(self.paper, self.templates, blocks, records))
    }

    fn words(&self, Reader { frames, options, layout }: &Reader) -> Template<'_> {
        let frame = |frame: &Frame| match frame {
            Frame::Geographic => json!({ "kind": "geographic" }),
            Frame::Geocentric => json!({ "kind": "geocentric" }),
            Frame::Grid(zoned) => {
                let definition = &zoned.grid.definition;
                json!({ "kind": "grid", "name": zoned.grid.name, "title": self.templates.name(&definition.title), "unit": definition.unit.name })
            }
        };
        let heights = &layout.heights;
        let geoid = match heights.geoid {
            Some(Source::Given(value)) => Some(digits::brief(value, 3)),
            _ => None,
        };
        let mut words = self.templates.words("schedule");
        words
            .set("file", self.file)
            .set("from", frame(&frames.from))
            .set("to", frame(&frames.to))
            .set("enlargement", enlargement(&frames.spheroid))
            .set("dms", options.dms.is_some())
            .set("unit", frames.described_grid().map_or("m", unit_symbol))
            .set("has_grid", frames.described_grid().is_some())
            .set("height_unit", heights.unit.symbol())
            .set("has_geoid", heights.geoid.is_some())
            .set("geoid_height", geoid)
            .set("lacks_geoid", heights.lack_geoid);
        words
    }
}

/// The unit in which the source has a coordinate: a symbol, or the key of an angle's unit.
fn source_unit(reader: &Reader, axis: usize, cells: &[&Field]) -> String {
    let Coordinates::Geographic(angles) = &reader.layout.reading else {
        return reader.frames.from.unit().map_or(String::new(), |unit| unit.symbol().to_owned());
    };
    let is_decimal = |field: &&Field| !matches!(field, Field::Text(text) if text.contains([' ', '°', ':', 'd', 'g']));
    let key = match angles[axis].unit {
        Some(AngleUnit::Gons) => "gons",
        Some(AngleUnit::Radians) => "radians",
        _ if reader.options.packed => "packed",
        _ if cells.iter().all(is_decimal) => "degrees",
        _ => "",
    };
    key.into()
}

/// The source's coordinates stand before those that they gave.
fn table(
    reader: &Reader,
    outputs: &[(Output, String)],
    rows: &[Vec<Field>],
    words: &mut Template,
) -> Result<Table> {
    let first = outputs.iter().position(|(output, _)| !matches!(output, Output::Kept(_)));
    let mut order: Vec<usize> = (0..outputs.len()).collect();
    order[first.unwrap_or(0)..].rotate_right(reader.layout.coordinates.len());
    let mut table = Table { rows: vec![Vec::new(); rows.len()], ..Table::default() };
    for index in order {
        let (output, head) = &outputs[index];
        let fields: Vec<&Field> = rows.iter().map(|row| &row[index]).collect();
        let is_height = matches!(*output, Output::Kept(column) if Some(column) == reader.layout.heights.column());
        table.heads.push(match *output {
            Output::Kept(_) if is_height && Meaning::of(head).length().is_none() => {
                words.set("name", head).text("height_head")?
            }
            Output::Kept(_) | Output::Spread(_) => Text::from(head),
            Output::Source(axis) => words
                .set("key", head)
                .set("source_unit", source_unit(reader, axis, &fields))
                .text("source_head")?,
            _ => words.text(&format!("head.{head}"))?,
        });
        table.aligns.push(match output {
            Output::Kept(_) if !is_height => Align::Left,
            Output::Kept(_) | Output::Spread(_) | Output::Source(_) => Align::Point,
            _ => Align::Right,
        });
        let is_sexagesimal = *output == Output::Convergence && reader.options.dms.is_some();
        table
            .rows
            .iter_mut()
            .zip(cells(&fields, is_sexagesimal))
            .for_each(|(row, cell)| row.push(cell));
    }
    Ok(table)
}

fn cells(fields: &[&Field], is_sexagesimal: bool) -> impl Iterator<Item = Cell> {
    const SECOND_PLACES: u8 = 3;
    let whole_digits = |field: &&Field| {
        if let Field::Number(number) = field { number.digits().0.len() } else { 0 }
    };
    let longest = fields.iter().map(whole_digits).max().unwrap_or(0);
    fields.iter().map(move |field| match field {
        Field::Number(degrees) if is_sexagesimal => {
            digits::angle(degrees.to_wide(), SECOND_PLACES).into()
        }
        Field::Number(number) => digits::grouped_like(*number, longest).into(),
        Field::Text(text) => text.trim().into(),
        Field::Empty => Cell::default(),
    })
}
