//! Assembles a book from its parts.

mod file;
mod front;
mod outline;

use rayon::prelude::*;

pub(crate) use file::{BookFile, built_in_files};
pub(crate) use outline::{Edition, Outline};

use crate::diff::{Audit, HAND_ROUNDING, Report};
use crate::document::{Block, Document, Records, Text};
use crate::error::{Result, refuse};
use crate::formula::Formula;
use crate::setting::Setting;
use crate::table::{Printed, Stated, worked_line};
use file::Part;
use front::{Numbered, Served};
use outline::Planned;

pub(crate) struct Book {
    pub document: Document,
    /// Each table's records, under the name of its CSV file.
    pub tables: Vec<(String, Records)>,
    /// Whether it has a table or chart of zones, though its grid stands alone.
    pub supposes_zones: bool,
    /// What is to be said of its parts, such as that a table is not as close as was asked.
    pub remarks: Vec<String>,
}

/// A part that is ready but for its number.
enum Made<'a> {
    Table(Box<Printed<'a>>, Vec<Block>, Vec<Stated>),
    Figure(Vec<Block>, Vec<String>),
    Appendix(Vec<Block>),
    /// It waits for the tables.
    WorkedLine,
}

impl<'a> Planned<'a> {
    fn make(self, setting: Setting, tick: &(dyn Fn() + Sync)) -> Result<Made<'a>> {
        Ok(match self {
            Self::Table(plan, options) => {
                let table = plan.compute(&options, tick)?;
                let part = table.part(setting)?;
                Made::Table(
                    Box::new(table),
                    part.blocks,
                    part.errors.into_iter().map(|(_, error)| error).collect(),
                )
            }
            Self::Chart(subject, window) => {
                let grid = &setting.grid.altered(|_| {}).over(window)?;
                let (blocks, remarks) = subject.blocks(Setting { grid, ..setting })?;
                Made::Figure(blocks, remarks)
            }
            Self::Comparison => {
                let audits = Audit::of_1964(setting.grid, setting.templates, None)?;
                Made::Appendix(
                    Report { setting, audits: &audits, file: None, tolerance: HAND_ROUNDING }
                        .blocks(true)?,
                )
            }
            Self::WorkedLine => Made::WorkedLine,
        })
    }
}

impl Made<'_> {
    fn take_blocks(&mut self) -> Vec<Block> {
        match self {
            Self::Table(_, blocks, _) | Self::Figure(blocks, _) | Self::Appendix(blocks) => {
                std::mem::take(blocks)
            }
            Self::WorkedLine => Vec::new(),
        }
    }
}

/// The parts in their order, without an optional one that does not apply.
fn make_all<'a>(
    parts: Vec<(&'a Part, Planned<'a>)>,
    setting: Setting,
    tick: &(dyn Fn() + Sync),
) -> Result<Vec<(&'a Part, Made<'a>)>> {
    // A chart keeps to one core, while a table's trials spread over any that are free. So the work
    // begins at the back of the book, and all cores finish together.
    let queue = parts.into_iter().enumerate().rev().par_bridge();
    let mut made: Vec<_> =
        queue.map(|(index, (part, planned))| (index, part, planned.make(setting, tick))).collect();
    made.sort_by_key(|(index, ..)| *index);
    let kept = made
        .into_iter()
        .map(|(_, part, made)| Ok(part.unless_optional(made)?.map(|it| (part, it))));
    kept.filter_map(Result::transpose).collect()
}

impl Outline<'_> {
    /// Computes and words every part. `tick` is called for each row of a table.
    pub fn build(self, tick: &(dyn Fn() + Sync)) -> Result<Book> {
        let supposes_zones = self.supposes_zones();
        let is_of_formulas = self.formulas().all(|formula| formula.is_some());
        let uses_grid = self.formulas().any(|formula| formula.is_none_or(Formula::uses_grid));
        let languages: Vec<String> = self
            .formulas()
            .flatten()
            .filter_map(|formula| formula.remark_on_language(self.setting.templates))
            .collect();
        let encodings = self
            .formulas()
            .flatten()
            .filter_map(|formula| formula.description.encoding_note.as_ref());
        let of_files: Vec<String> = encodings.map(ToString::to_string).chain(languages).collect();
        let Self { setting, file, parts, is_full } = self;
        let mut made = make_all(parts, setting, tick)?;
        let bodies: Vec<_> = made.iter_mut().map(|(_, made)| made.take_blocks()).collect();
        let tables = made.iter().filter_map(|(_, made)| match made {
            Made::Table(table, _, errors) => Some((&**table, &errors[..])),
            _ => None,
        });
        let tables: Vec<Numbered> = (1..)
            .zip(tables)
            .map(|(count, (table, errors))| Numbered { number: roman(count), table, errors })
            .collect();
        let served = front::served(&tables);
        check_positions(&served)?;

        let mut words = setting.words("book");
        let worded = |text: &String| {
            if file.is_built_in { setting.templates.name(text) } else { text.clone() }
        };
        words
            .set("title", file.title.as_ref().map(worded))
            .set("subtitle", file.subtitle.as_ref().map(worded));
        words.set("is_full", is_full);
        let mut body = Vec::new();
        let mut numbers = tables.iter().map(|it| &it.number);
        let mut figures = 0;
        for ((part, made), blocks) in made.iter().zip(bodies) {
            let (blocks, label) = match made {
                Made::Table(..) => {
                    (blocks, words.with("number", numbers.next()).text("table_number")?)
                }
                Made::Figure(..) => {
                    figures += 1;
                    (blocks, words.with("number", figures).text("figure_number")?)
                }
                Made::Appendix(_) => (blocks, words.text("appendix")?),
                Made::WorkedLine => {
                    let sources: Vec<_> = served.iter().map(Served::source).collect();
                    (
                        part.unless_optional(worked_line::blocks(setting, &sources))?
                            .unwrap_or_default(),
                        Text::default(),
                    )
                }
            };
            body.extend(labelled(blocks, label));
        }
        let mut blocks = match is_of_formulas {
            true => front::of_formulas(words.set("uses_grid", uses_grid))?,
            false => front::blocks(setting.grid, &words, &served)?,
        };
        let remarks = made.iter().flat_map(|(_, made)| match made {
            Made::Table(table, ..) => {
                table.shortfall_remark().into_iter().chain(table.remarks()).collect()
            }
            Made::Figure(_, remarks) => remarks.clone(),
            Made::Appendix(_) | Made::WorkedLine => Vec::new(),
        });
        blocks.extend(body);
        Ok(Book {
            document: Document::new(setting.paper, setting.templates, blocks, Records::default()),
            tables: csv_files(&tables),
            supposes_zones,
            remarks: remarks.chain(of_files).collect(),
        })
    }
}

/// Refuses a book whose best table for positions is not as close as was asked.
fn check_positions(served: &[Served]) -> Result<()> {
    let of_position =
        served.iter().filter(|it| it.error.is_of_position && it.table.table.plan.has_accuracy());
    if let Some(remark) = of_position.into_iter().find_map(|it| it.table.table.shortfall_remark()) {
        refuse!(ErrorKind::AccuracyNotMet; "{remark}; ask for no closer than that");
    }
    Ok(())
}

/// A part with `label` before its heading.
fn labelled(mut part: Vec<Block>, mut label: Text) -> Vec<Block> {
    if let Some(Block::Heading(title)) = part.first_mut().filter(|_| !label.is_empty()) {
        label.append(&" ".into());
        label.append(title);
        *title = label;
    }
    part
}

/// Each table's records under its name, with a count after the name if it is there already.
fn csv_files(tables: &[Numbered]) -> Vec<(String, Records)> {
    let file = |(index, it): (usize, &Numbered)| {
        let name = it.table.plan.subject.name();
        let earlier =
            tables[..index].iter().filter(|other| other.table.plan.subject.name() == name).count();
        (
            if earlier == 0 { name.to_owned() } else { format!("{name}-{}", earlier + 1) },
            it.table.records(),
        )
    };
    tables.iter().enumerate().map(file).collect()
}

fn roman(mut number: usize) -> String {
    const NUMERALS: [(usize, &str); 9] = [
        (100, "C"),
        (90, "XC"),
        (50, "L"),
        (40, "XL"),
        (10, "X"),
        (9, "IX"),
        (5, "V"),
        (4, "IV"),
        (1, "I"),
    ];
    let mut text = String::new();
    for (value, numeral) in NUMERALS {
        text += &numeral.repeat(number / value);
        number %= value;
    }
    text
}
