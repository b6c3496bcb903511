//! A computed table as records, and as a part of a document with its words.

use serde_json::json;

use super::pencil::Pencil;
use super::usage::{Stated, Use};
use super::worst_case::Effort;
use super::{Column, Plan, Printed, Task};
use crate::document::{self, Align, Block, Cell, Document, Field, Records, Template, Text, digits};
use crate::error::Result;
use crate::render::Format;
use crate::setting::{Setting, length_error};

/// A table with more rows than this has its examples before it, where a reader will find them.
const LONG: usize = 120;

/// A table with its words.
pub(crate) struct Part {
    pub blocks: Vec<Block>,
    /// Every error that it states, with the prefix of the sections of the use that it is of.
    pub errors: Vec<(&'static str, Stated)>,
    /// The sentences that state them.
    statements: Vec<Block>,
}

/// The words of one use.
struct Worded {
    directions: Vec<Block>,
    statement: Vec<Block>,
    example: Vec<Block>,
    errors: Vec<Stated>,
}

impl Plan<'_> {
    pub fn head(&self, words: &Template, column: &Column) -> Result<Text> {
        match column.difference_head() {
            Some(section) => words.text(section),
            None => self.subject.head(words, &column.key),
        }
    }

    /// The printed table, given the cells of its value columns.
    pub fn arranged(&self, words: &Template, values: Vec<Vec<Cell>>) -> Result<document::Table> {
        let argument_heads = self.axes.iter().map(|axis| self.subject.head(words, &axis.key));
        let heads =
            argument_heads.chain(self.columns.iter().map(|column| self.head(words, column)));
        let arguments = self.axes.iter().enumerate().map(|(index, axis)| {
            axis.cells(&self.arguments.iter().map(|row| row[index]).collect::<Vec<_>>())
        });
        let mut rows = vec![Vec::new(); self.arguments.len()];
        for column in arguments.chain(values) {
            rows.iter_mut().zip(column).for_each(|(row, cell)| row.push(cell));
        }
        let heads = heads.collect::<Result<Vec<_>>>()?;
        let table = document::Table {
            aligns: vec![Align::Right; heads.len()],
            heads,
            rows,
            is_lookup: true,
            ..document::Table::default()
        };
        let first = self.arguments.first().map(|row| row[0]);
        let rows_each = self.arguments.iter().take_while(|row| Some(row[0]) == first).count();
        Ok(table.in_blocks_of(if self.axes.len() > 1 {
            rows_each.max(1)
        } else {
            self.axes[0].block_size(self.step)
        }))
    }
}

impl Printed<'_> {
    /// The columns as CSV and JSON have them: values, then differences, then those that are newer.
    fn order(&self) -> Vec<usize> {
        let columns = &self.plan.columns;
        let mut order: Vec<usize> = (0..columns.len()).collect();
        order.sort_by_key(|&index| (columns[index].is_added, columns[index].is_difference()));
        order
    }

    /// The keys of the arguments, and of the columns in that order.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        let Plan { axes, columns, .. } = &self.plan;
        let of_columns = self.order().into_iter().map(|index| columns[index].key.as_str());
        axes.iter().map(|axis| axis.key.as_str()).chain(of_columns)
    }

    pub fn records(&self) -> Records {
        let Plan { axes, arguments, .. } = &self.plan;
        let order = self.order();
        let mut records = Records::with_columns(self.keys());
        for (arguments, cells) in arguments.iter().zip(&self.cells) {
            let arguments = axes
                .iter()
                .zip(arguments)
                .map(|(axis, &argument)| Field::Number(axis.plain(argument)));
            records
                .rows
                .push(arguments.chain(order.iter().map(|&index| cells[index].into())).collect());
        }
        records
    }

    /// The errors of all its uses.
    pub(super) fn errors(&self, effort: Effort) -> Result<Vec<Stated>> {
        let guard = self.plan.guard;
        let measured =
            |it: Use| it.measured(self.grid(), &mut Pencil::new(None, guard), guard, effort);
        Ok(self
            .plan
            .subject
            .uses(self)?
            .into_iter()
            .map(measured)
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    fn worded(&self, it: &Use, mut words: Template) -> Result<Worded> {
        for (name, value) in &it.constants {
            words.set(name, value);
        }
        let guard = self.plan.guard;
        let errors = match it.measured(
            self.grid(),
            &mut Pencil::new(Some(&mut words), guard),
            guard,
            Effort::Full,
        ) {
            // Rows far from the grid's area may admit no example, and are printed all the same.
            Err(error) if error.is_beyond_reach() => Vec::new(),
            other => other?,
        };
        words.set("errors", errors.iter().map(Stated::text).collect::<Vec<_>>());
        for error in &errors {
            words.set(error.key, &error.figure);
        }
        let section = |name: &str| {
            words.blocks(&[it.section, name].join(if it.section.is_empty() { "" } else { "." }))
        };
        let is_worked = !errors.is_empty();
        Ok(Worded {
            directions: section("directions")?,
            statement: if is_worked { section("error")? } else { words.blocks("unworked")? },
            example: if is_worked { section("example")? } else { Vec::new() },
            errors,
        })
    }

    /// The cells under their heads.
    fn body(&self, words: &Template) -> Result<Vec<Block>> {
        if let Some(formula) = self.plan.subject.formula().filter(|it| it.variables.len() == 2) {
            return self.double_entry(formula, words);
        }
        let shown = self.plan.columns.iter().enumerate().map(|(index, column)| {
            let cells: Vec<_> = self.cells.iter().map(|row| row[index]).collect();
            column.shown(&cells).into_iter().map(Cell::from).collect()
        });
        Ok(vec![Block::Table(self.plan.arranged(words, shown.collect())?)])
    }

    /// The table with its heading, and for each of its uses the directions, the error and an example.
    pub fn part(&self, setting: Setting) -> Result<Part> {
        let subject = &self.plan.subject;
        let columns = &self.plan.columns;
        let (mut words, preface) = subject.words(setting)?;
        let has = |suffix: &str| columns.iter().any(|column| column.key.ends_with(suffix));
        words.set("step", digits::brief_angle(self.plan.step.to_wide()));
        words.set("step_seconds", digits::brief(self.plan.step.to_wide() * 3600.0, 6));
        words.set("has_d1", has("_d1")).set("has_d2", has("_d2"));
        words.set("has_proportion", self.plan.has_proportional_columns());
        words.set("has_southern_rows", self.range().from < 0.0);
        let mut table = Some(self.body(&words)?);
        let mut part = Part {
            blocks: vec![Block::Heading(words.text("title")?)],
            errors: Vec::new(),
            statements: Vec::new(),
        };
        part.blocks.extend(preface);
        if let Some(aim) = self.plan.aim.filter(|aim| aim.is_whole) {
            let length =
                |metres: f64| length_error(self.grid(), metres / self.grid().metres_per_unit());
            let words =
                words.with("asked", length(aim.metres)).with("reached", self.shortfall.map(length));
            part.blocks.extend(words.blocks("fitted")?);
        }
        for it in subject.uses(self)? {
            let Worded { directions, statement, example, errors } =
                self.worded(&it, words.clone())?;
            part.blocks.extend(directions);
            part.blocks.extend(table.take_if(|_| self.cells.len() <= LONG).into_iter().flatten());
            part.statements.extend(statement.clone());
            part.blocks
                .extend(statement.into_iter().chain(example).flat_map(|block| [Block::Tie, block]));
            part.errors.extend(errors.into_iter().map(|error| (it.section, error)));
        }
        if let Some(table) = table {
            if !matches!(table.first(), Some(Block::Subheading(_))) {
                part.blocks.push(Block::Subheading(words.text("rows")?));
            }
            part.blocks.extend(table);
        }
        Ok(part)
    }

    /// The table by itself, with as much as `format` prints.
    pub fn document(&self, setting: Setting, format: Format) -> Result<Document> {
        let mut records = self.records();
        if format == Format::Csv {
            return Ok(Document::new(setting.paper, setting.templates, Vec::new(), records));
        }
        let part = self.part(setting)?;
        let grid = setting.grid;
        let subject = &self.plan.subject;
        for (key, fact) in [
            ("table", Some(subject.name())),
            ("formula", subject.formula().map(|it| it.description.text.as_str())),
            ("grid", subject.uses_grid().then_some(&grid.name)),
            ("unit", subject.formula().is_none().then_some(&grid.definition.unit.name)),
            ("error_in_use", Some(&Block::prose(&part.statements))),
        ] {
            records.facts.extend(fact.map(|fact| (key.into(), fact.into())));
        }
        let errors = part.errors.iter().map(|(section, error)| {
            json!({ "use": section, "name": error.key, "task": error.task.map(Task::key), "size": error.size.to_f64(), "unit": error.unit })
        });
        records.facts.insert("errors".into(), errors.collect());
        records.facts.insert("working_places".into(), self.plan.guard.into());
        match subject.formula() {
            Some(formula) => setting.document_of(formula, part.blocks, records),
            None => setting.document(part.blocks, records),
        }
    }
}
