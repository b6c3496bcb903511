//! Reads a table that someone typed or scanned: finds its head, its arguments and its cells.

use super::cell::Typed;
use crate::document::Words;
use crate::error::{Result, quoted, refusal, refuse};
use crate::input::angle::Angle;
use crate::input::heads::{self, Head};
use crate::input::number::{Decimal, DecimalMark};
use crate::input::rows::{Rows, is_comment};
use crate::limits::TABLE_ROWS;
use crate::numeric::{Fixed, Real, Wide};
use crate::setting::Setting;
use crate::table::{Argument, Axis, Kind, Measure, Plan, TableOptions};

pub(super) struct Transcript<'a> {
    /// With the file's rows, in ascending order.
    pub plan: Plan<'a>,
    /// The indices of the plan's columns that the file has, ascending.
    pub columns: Vec<usize>,
    /// By row, then by place in `columns`.
    pub cells: Vec<Vec<Typed>>,
    pub stray_rows: Vec<Stray>,
    pub remarks: Vec<String>,
}

/// A row whose argument cannot be read.
pub(super) struct Stray {
    pub line: usize,
    pub argument: String,
    pub cells: Vec<(usize, Typed)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Argument(usize),
    /// The minutes of the first argument, in a column of their own.
    Minutes,
    Value(usize),
}

/// The names by which each column is known: its CSV key, its printed head, and common others.
fn names(plan: &Plan, words: &Words) -> Result<Vec<(Role, String)>> {
    let printed = |section: &str| -> Result<[String; 2]> {
        let lines = words.text(section)?.split('\n');
        Ok([
            lines[0].to_string(),
            lines.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "),
        ]
        .map(|head| Head::of(&head).name))
    };
    let mut names = Vec::new();
    for (index, column) in plan.columns.iter().enumerate() {
        names.push((Role::Value(index), Head::of(&column.key).name));
        names.extend(printed(&column.head_section())?.map(|name| (Role::Value(index), name)));
    }
    for (index, axis) in plan.axes.iter().enumerate() {
        let others: &[&str] = match axis.key {
            "latitude" => &[heads::LATITUDE, &["φ0", "phi0", "lat0"]].concat(),
            "longitude" => heads::LONGITUDE,
            "northing" => &[heads::NORTHING, &["northingsx", "northingx"]].concat(),
            "height" => heads::HEIGHT,
            key => &[key],
        };
        let all = others
            .iter()
            .map(|name| (*name).to_owned())
            .chain(printed(&format!("head.{}", axis.key))?);
        names.extend(all.map(|name| (Role::Argument(index), name)));
    }
    Ok(names)
}

fn roles(cells: &[&str], names: &[(Role, String)]) -> Vec<Option<Role>> {
    let mut last = None;
    let role = |cell: &&str| {
        let head = Head::of(cell);
        // A printed head may carry its power of ten, as 10¹⁰·C does.
        let unscaled = head
            .name
            .strip_prefix("10")
            .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        let known = |name: &str| {
            names.iter().filter(|known| known.1 == name).map(|known| known.0).collect::<Vec<_>>()
        };
        let fitting = [Some(head.name.as_str()), unscaled]
            .into_iter()
            .flatten()
            .map(known)
            .find(|roles| !roles.is_empty())
            .unwrap_or_default();
        // All differences are headed alike; each belongs to the column before it.
        let role = fitting
            .iter()
            .copied()
            .find(|&role| Some(role) > last)
            .filter(|_| fitting.len() > 2)
            .or(fitting.first().copied());
        last = role.or(last);
        if role == Some(Role::Argument(0)) && head.unit == "min" || head.is(&["min", "minutes"]) {
            Some(Role::Minutes)
        } else {
            role
        }
    };
    cells.iter().map(role).collect()
}

impl<'a> Transcript<'a> {
    pub fn read(setting: Setting<'a>, kind: &'static Kind, mut rows: Rows) -> Result<Self> {
        let mut plan = Plan::without_rows(kind, setting.grid, &TableOptions::default())?;
        let names = names(&plan, &setting.words(&kind.template_file()))?;
        let is_head = |cells: &[&str]| {
            let roles = roles(cells, &names);
            (0..plan.axes.len()).all(|axis| roles.contains(&Some(Role::Argument(axis))))
                && roles.iter().any(|role| matches!(role, Some(Role::Value(_))))
        };
        let head = rows.find_head(is_head).ok_or_else(|| {
            let (axes, columns) = (
                plan.axes.iter().map(|axis| axis.key),
                plan.columns.iter().map(|column| column.key.as_str()),
            );
            refusal!(
                "no line names the columns of `{}`; begin the file with some of: {}",
                kind.name,
                axes.chain(columns).collect::<Vec<_>>().join(",")
            )
        })?;
        let roles = roles(&head.iter().map(String::as_str).collect::<Vec<_>>(), &names);
        let unknown = head
            .iter()
            .zip(&roles)
            .filter(|(name, role)| role.is_none() && !name.trim().is_empty());
        let mut remarks: Vec<String> = unknown
            .map(|(name, _)| {
                format!(
                    "the column {} is not one of the table's, and was not compared",
                    quoted(name)
                )
            })
            .collect();
        let panels = panels(&roles, &head)?;
        let mut columns: Vec<usize> = roles
            .iter()
            .filter_map(
                |role| if let Some(Role::Value(column)) = role { Some(*column) } else { None },
            )
            .collect();
        columns.sort_unstable();
        columns.dedup();
        let mark = rows.decimal_mark(
            &(0..roles.len())
                .filter(|&place| matches!(roles[place], Some(Role::Value(_))))
                .collect::<Vec<_>>(),
        );

        let mut readers =
            vec![
                plan.axes.iter().map(|axis| ArgumentReader::new(axis, mark)).collect::<Vec<_>>();
                panels.len()
            ];
        let (mut found, mut stray_rows, mut line) = (Vec::new(), Vec::new(), String::new());
        while let Some(number) = {
            line.clear();
            rows.append_next(&mut line)?
        } {
            let cells = rows.splitter.cells(&line);
            if cells.is_empty() || is_comment(&line) || line.starts_with('#') || is_head(&cells) {
                continue;
            }
            for (panel, readers) in panels.iter().zip(&mut readers) {
                let cell = |role: Role| {
                    panel
                        .clone()
                        .find(|&place| roles[place] == Some(role))
                        .and_then(|place| cells.get(place))
                        .map_or("", |cell| cell.trim())
                };
                let typed: Vec<Typed> = columns
                    .iter()
                    .map(|&column| {
                        Typed::read(cell(Role::Value(column)), plan.columns[column].look, mark)
                    })
                    .collect();
                let text = |axis: usize| {
                    [cell(Role::Argument(axis)), if axis == 0 { cell(Role::Minutes) } else { "" }]
                        .join(" ")
                        .trim()
                        .to_owned()
                };
                let arguments: Option<Vec<Wide>> = readers
                    .iter_mut()
                    .enumerate()
                    .map(|(axis, reader)| reader.read(&text(axis)))
                    .collect();
                let figures =
                    typed.iter().filter(|cell| cell.value.is_some() && !cell.has_lookalike).count();
                let is_running_head = figures == 1
                    && text(0).contains(char::is_alphabetic)
                    && typed.iter().all(|cell| cell.value.is_none_or(|value| value.places == 0));
                match arguments {
                    // Titles, rules and page numbers have no figures under the heads.
                    _ if figures == 0
                        && (arguments.is_none()
                            || typed.iter().all(Typed::is_blank)
                            || text(0).is_empty()) => {}
                    Some(_) if cells.len() > roles.len() => refuse!(
                        "line {number} has {} cells under {} heads; if its numbers have decimal commas or spaces, part the cells by semicolons or tabs",
                        cells.len(),
                        roles.len()
                    ),
                    Some(arguments) => found.push((arguments, number, typed)),
                    // A running head has words, and a page's number among them.
                    None if 2 * figures < typed.len() || is_running_head => {
                        remarks.push(format!(
                            "line {number} has no argument, and was taken as a title"
                        ));
                    }
                    None => stray_rows.push(Stray {
                        line: number,
                        argument: text(0),
                        cells: columns
                            .iter()
                            .copied()
                            .zip(typed)
                            .filter(|cell| !cell.1.is_blank())
                            .collect(),
                    }),
                }
            }
            if found.len() + stray_rows.len() + remarks.len() > TABLE_ROWS {
                refuse!("it has more than the limit of {TABLE_ROWS} rows in a table");
            }
        }
        remarks.extend(rows.remark().map(String::from));

        let rounded: Vec<f64> = (0..plan.axes.len())
            .map(|axis| sexagesimal_unit(&plan.axes[axis], found.iter().map(|row| row.0[axis])))
            .collect();
        let mut exact_rows = Vec::new();
        for (values, number, typed) in found {
            let exact = |((axis, value), unit): ((&Axis, Wide), &f64)| {
                let value = if *unit == 0.0 {
                    value
                } else {
                    Fixed::round(value * *unit, 0).to_wide() / *unit
                };
                axis.argument(value, &Fixed::round(value, 10).trimmed().to_string())
                    .map_err(|error| error.at(format_args!("line {number}")))
            };
            exact_rows.push((
                plan.axes
                    .iter()
                    .zip(values)
                    .zip(&rounded)
                    .map(exact)
                    .collect::<Result<Vec<Argument>>>()?,
                typed,
            ));
        }
        exact_rows.sort_by(|a, b| a.0.cmp(&b.0));
        let (arguments, cells): (Vec<_>, Vec<_>) = exact_rows.into_iter().unzip();
        plan.set_rows(arguments);
        Ok(Self { plan, columns, cells, stray_rows, remarks })
    }
}

/// The places of each panel of a table that is folded side by side; one range if it is not.
fn panels(roles: &[Option<Role>], head: &[String]) -> Result<Vec<std::ops::Range<usize>>> {
    let mut starts: Vec<usize> =
        (0..roles.len()).filter(|&place| roles[place] == Some(Role::Argument(0))).skip(1).collect();
    starts.insert(0, 0);
    starts.push(roles.len());
    let panels: Vec<_> = starts.windows(2).map(|pair| pair[0]..pair[1]).collect();
    for panel in &panels {
        if let Some(twice) = panel.clone().find(|&place| {
            roles[place].is_some() && roles[panel.start..place].contains(&roles[place])
        }) {
            refuse!("the column {} is there twice; keep one", quoted(&head[twice]));
        }
    }
    Ok(panels)
}

/// 60 or 3600 if all these degrees are whole minutes or seconds that a decimal has cut short, as
/// 45.0166666667 is; else 0.
fn sexagesimal_unit(axis: &Axis, degrees: impl Iterator<Item = Wide> + Clone) -> f64 {
    let places =
        degrees.clone().map(|value| Fixed::round(value, 16).trimmed().places).max().unwrap_or(0);
    let slack = 0.51 * 10_f64.powi(-i32::from(places.min(13)));
    let is_whole = |unit: f64| {
        degrees.clone().all(|value| {
            (Fixed::round(value * unit, 0).to_wide() / unit - value).to_f64().abs() <= slack
        })
    };
    let units = [(60.0, 4), (3600.0, 6), (3_600_000.0, 10)]
        .into_iter()
        .filter(|_| axis.measure != Measure::Length);
    units
        .into_iter()
        .find(|&(unit, least)| places >= least && is_whole(unit))
        .map_or(0.0, |found| found.0)
}

/// Reads a column of arguments in which a print leaves out what does not change.
#[derive(Clone)]
struct ArgumentReader {
    measure: Measure,
    mark: DecimalMark,
    /// The last argument as it was written out, and the step that led to it.
    above: Option<(Angle, Option<f64>)>,
}

impl ArgumentReader {
    fn new(axis: &Axis, mark: DecimalMark) -> Self {
        Self { measure: axis.measure, mark, above: None }
    }

    fn read(&mut self, text: &str) -> Option<Wide> {
        if self.measure == Measure::Length {
            return Decimal::parse(text.trim_end_matches("km"), self.mark)
                .ok()
                .map(Decimal::to_wide);
        }
        let mut angle = Angle::parse(text).ok()?;
        if let Some((above, step)) = self.above.filter(|(above, _)| above.parts[1].is_some()) {
            let is_bare = text.bytes().all(|byte| byte.is_ascii_digit()) && angle.to_f64() < 60.0;
            let is_next_degree =
                step.is_some_and(|step| (above.to_f64() + step - angle.to_f64()).abs() < 1e-9);
            if angle.parts[0].is_none() {
                angle = Angle {
                    parts: [above.parts[0], angle.parts[1].or(above.parts[1]), angle.parts[2]],
                    ..above
                };
            } else if is_bare && !is_next_degree {
                angle = Angle { parts: [above.parts[0], angle.parts[0], None], ..above };
            }
        }
        self.above = Some((angle, self.above.map(|(above, _)| angle.to_f64() - above.to_f64())));
        Some(angle.to_wide())
    }
}
