use clap::{Args, ValueEnum};

use super::flags::{GridFlags, OutputFlags, PrintFlags};
use crate::document::{Align, Block, Cell, Document, Field, Records, Table, Words, digits};
use crate::error::Result;
use crate::geodesy::projection::Method;
use crate::grid::{Definition, Family};
use crate::numeric::Real;
use crate::render::Format;
use crate::setting::Setting;
use crate::{chart, table};

/// List the named grids, the tables or the charts
#[derive(Args)]
#[command(after_help = "Examples:
  gridbook list grids
  gridbook list tables --grid nb
  gridbook list charts --format json")]
pub(super) struct List {
    what: What,
    #[command(flatten)]
    grid: GridFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    print: PrintFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum What {
    Grids,
    Tables,
    Charts,
}

impl List {
    pub fn run(self) -> Result<()> {
        let (grid, format) = (self.grid.look_up()?, self.output.format_or(Format::Text)?);
        let templates = self.print.templates()?;
        let setting = Setting::new(&grid, &templates, self.print.paper()?.unwrap_or_default());
        let chosen = self.grid.grid.is_some();
        let words = setting.words("list").with("chosen", chosen);
        let products = |all: Vec<(&str, String, &[Method], bool)>| {
            let row = |(name, file, methods, _): (&str, String, &[Method], bool)| {
                let methods: Vec<&str> = methods.iter().map(|method| method.name()).collect();
                let methods = if methods.is_empty() {
                    words.text("all")?.to_string()
                } else {
                    methods.join(", ")
                };
                Ok(vec![
                    name.to_owned(),
                    setting.words(&file).text("summary")?.to_string(),
                    methods,
                ])
            };
            all.into_iter()
                .filter(|product| product.3 || !chosen)
                .map(row)
                .collect::<Result<Vec<_>>>()
        };
        let for_products = &["name", "summary", "projection"][..];
        let (subject, columns, rows) = match self.what {
            What::Tables => (
                "tables",
                for_products,
                products(
                    table::ALL
                        .iter()
                        .map(|kind| {
                            (kind.name, kind.template_file(), kind.methods, kind.applies_to(&grid))
                        })
                        .collect(),
                )?,
            ),
            What::Charts => (
                "charts",
                for_products,
                products(
                    chart::ALL
                        .iter()
                        .map(|kind| {
                            (kind.name, kind.template_file(), kind.methods, kind.applies_to(&grid))
                        })
                        .collect(),
                )?,
            ),
            What::Grids => {
                let rows = if chosen && grid.family.is_none() {
                    vec![grid_row(grid.name.clone(), &grid.definition)]
                } else {
                    grids(grid.family.filter(|_| chosen))
                };
                ("grids", &["name", "title", "projection", "ellipsoid", "meridian"][..], rows)
            }
        };
        let (blocks, records) = listing(&words, subject, columns, &rows)?;
        self.output.write(format, &Document::new(setting.paper, blocks, records))
    }
}

fn grid_row(name: String, definition: &Definition) -> Vec<String> {
    let meridian = digits::longitude(definition.meridian.to_f64());
    vec![
        name,
        definition.title.clone(),
        definition.parameters.method.name().to_owned(),
        definition.spheroid.label(),
        meridian,
    ]
}

fn grids(only: Option<Family>) -> Vec<Vec<String>> {
    let families = Family::ALL.into_iter().filter(|family| only.is_none_or(|only| only == *family));
    families
        .flat_map(|family| {
            family
                .members()
                .into_iter()
                .map(move |member| grid_row(family.full_name(&member), &member.definition))
        })
        .collect()
}

fn listing(
    words: &Words,
    subject: &str,
    columns: &[&str],
    rows: &[Vec<String>],
) -> Result<(Vec<Block>, Records)> {
    let heads = columns
        .iter()
        .map(|column| words.text(&format!("head.{column}")))
        .collect::<Result<_>>()?;
    let cells = rows.iter().map(|row| row.iter().map(Cell::from).collect()).collect();
    let table =
        Table { heads, aligns: vec![Align::Left; columns.len()], rows: cells, ..Table::default() };
    let mut blocks =
        vec![Block::Heading(words.text(&format!("{subject}.title"))?), Block::Table(table)];
    blocks.extend(words.blocks(&format!("{subject}.note"))?);
    let rows = rows.iter().map(|row| row.iter().cloned().map(Field::Text).collect()).collect();
    Ok((blocks, Records { rows, ..Records::with_columns(columns.iter().copied()) }))
}
