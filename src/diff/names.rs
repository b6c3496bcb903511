//! What a column is, by its head.

use std::ops::Range;

use super::unit::Unit;
use crate::document::{Template, Templates, Text, languages};
use crate::error::Result;
use crate::input::heads::Head;
use crate::input::line::Piece;
use crate::input::meaning::Quantity;
use crate::setting::Setting;
use crate::table::{Notation, Plan};

/// The columns that go by the same words in books as in files of points.
const COORDINATES: [Quantity; 5] = [
    Quantity::Latitude,
    Quantity::Longitude,
    Quantity::Northing,
    Quantity::Southing,
    Quantity::Height,
];

/// What else books call our columns and arguments, by their keys.
const SYNONYMS: [(&str, &[&str]); 11] = [
    ("latitude", &["φ0", "phi0", "lat0", "geodeticlatitude", "footpointlatitude"]),
    ("northing", &["northingsx", "northingx"]),
    ("radius", &["r", "ρ", "rho", "mappingradius"]),
    ("scale", &["k", "m", "scalefactor", "pointscale", "gridscalefactor"]),
    ("arc", &["s", "meridianarc", "meridionalarc", "meridionaldistance", "meridiandistance"]),
    ("parts", &["mp", "meridionalparts", "merparts"]),
    ("q", &["ψ", "psi", "isometriclatitude"]),
    ("M", &["ρ", "rho", "rm"]),
    ("N", &["ν", "nu", "rn"]),
    ("chi_seconds", &["chi", "conformallatitude"]),
    ("theta_seconds", &["θ", "theta", "mappingangle", "convergence"]),
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Role {
    Argument(usize),
    /// The minutes of the first argument, in a column of their own.
    Minutes,
    Value(usize),
    /// A value at this figure of the argument that runs across.
    Across(usize, String),
    /// The last digits of the cells on its left.
    Rest,
    Unknown,
    /// It has the name of a column before it.
    Repeated,
    /// The user asked that it be left.
    Left,
}

/// A column of the print.
#[derive(Debug, Clone)]
pub(super) struct Slot {
    pub role: Role,
    pub head: String,
    pub unit: Option<Unit>,
    /// Where it stands in aligned text.
    pub span: Range<usize>,
}

impl Slot {
    /// The plan's column that its cells are compared with.
    pub fn column(&self) -> Option<usize> {
        match self.role {
            Role::Value(column) | Role::Across(column, _) => Some(column),
            _ => None,
        }
    }
}

/// The names by which a table's columns are known.
pub(super) struct Names {
    /// With a rank: 0 for a key as it is spelt, 1 for a key or printed head, 2 for a synonym.
    known: Vec<(u8, String, Role)>,
    keys: Vec<String>,
    /// Our own units.
    pub of_axes: Vec<Option<Unit>>,
    pub of_columns: Vec<Option<Unit>>,
}

/// A head without the TeX and HTML that a scan leaves in it.
fn without_markup(head: &str) -> String {
    let marks =
        ["<i>", "</i>", "<b>", "</b>", "<sub>", "</sub>", "<sup>", "</sup>", "\\cdot", "\\times"];
    marks.iter().fold(head.to_owned(), |head, mark| head.replace(mark, " "))
}

/// The unit that a head names, in brackets or as its last word.
pub(super) fn unit_in(head: &str) -> Option<Unit> {
    Unit::named(&Head::of(head).unit).or_else(|| {
        let last = head.rsplit_once([' ', ',', '_', '\n'])?.1;
        // A capital M is a radius, and no unit.
        Unit::named(last).filter(|_| last != "M")
    })
}

/// The suffix of the key of the difference that a head names, if it names one.
pub(super) fn difference(head: &str) -> Option<&'static str> {
    let name = Head::of(head).name;
    let is_second = ["δ2", "diff2", "seconddifference", "2nddiff"].contains(&name.as_str());
    let is_first = name.starts_with("diff") || name == "δ" || name.starts_with("tabulardiff");
    (is_second || is_first).then_some(if is_second { "d2" } else { "d1" })
}

impl Names {
    /// A print may be in any language that we have, whichever the report is in.
    pub fn of(plan: &Plan, setting: Setting) -> Result<Self> {
        let mut names = Self::in_words(plan, &plan.subject.words(setting)?.0)?;
        for language in languages() {
            let templates = &*Templates::new(Some(language), &[])?;
            if std::ptr::eq(templates, setting.templates) {
                continue;
            }
            let other =
                Self::in_words(plan, &plan.subject.words(Setting { templates, ..setting })?.0)?;
            let new: Vec<_> =
                other.known.into_iter().filter(|name| !names.known.contains(name)).collect();
            names.known.extend(new);
            let units = names.of_axes.iter_mut().chain(&mut names.of_columns);
            units
                .zip(other.of_axes.into_iter().chain(other.of_columns))
                .for_each(|(unit, other)| *unit = unit.or(other));
        }
        Ok(names)
    }

    fn in_words(plan: &Plan, words: &Template) -> Result<Self> {
        let keys = plan.columns.iter().map(|column| column.key.clone()).collect();
        let mut names =
            Self { known: Vec::new(), keys, of_axes: Vec::new(), of_columns: Vec::new() };
        for (index, axis) in plan.axes.iter().enumerate() {
            let head = plan.subject.head(words, &axis.key)?;
            let unit = names.learn(&axis.key, Some(&head), &Role::Argument(index));
            names.of_axes.push(unit);
        }
        for (index, column) in plan.columns.iter().enumerate() {
            let head = (!column.is_difference()).then(|| plan.head(words, column)).transpose()?;
            let unit = names.learn(&column.key, head.as_ref(), &Role::Value(index));
            names.of_columns.push(match column.notation {
                Notation::Sexagesimal => Unit::named("seconds"),
                _ => unit,
            });
        }
        Ok(names)
    }

    /// Learns a column's names, and gives the unit in its printed head.
    fn learn(&mut self, key: &str, head: Option<&Text>, role: &Role) -> Option<Unit> {
        let lines: Vec<String> =
            head.iter().flat_map(|head| head.split('\n')).map(|line| line.to_string()).collect();
        let own = [Some(key.to_owned()), lines.first().cloned(), Some(lines.join(" "))];
        let own = own.into_iter().flatten().map(|name| (1, Head::of(&name).name));
        let others = SYNONYMS.iter().filter(|entry| entry.0 == key).flat_map(|entry| entry.1);
        let coordinate = COORDINATES.into_iter().filter(|quantity| quantity.name() == key);
        let others = others.copied().chain(coordinate.flat_map(Quantity::words));
        let all = own.chain(others.map(|name| (2, name.to_owned()))).chain([(0, key.to_owned())]);
        self.known.extend(
            all.filter(|name| !name.1.is_empty()).map(|(rank, name)| (rank, name, role.clone())),
        );
        let last = lines.get(1)?;
        Unit::named(last.rsplit(',').next().unwrap_or(last))
    }

    /// The roles that a head may name, with their ranks, the likeliest first.
    fn fitting(&self, head: &str) -> Vec<(u8, Role)> {
        let plain = without_markup(head);
        // The whole of it is tried first, then each of its lines and clauses.
        let parts = [plain.as_str()].into_iter().chain(plain.split(['\n', ',']));
        let fitting = |(index, part): (usize, &str)| {
            let name = Head::of(part).name;
            // A printed head may carry its power of ten, as 10¹⁰·C does.
            let unscaled = name
                .strip_prefix("10")
                .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
            let is_named = |(rank, known, _): &&(u8, String, Role)| match rank {
                0 => known == part.trim(),
                _ => {
                    *known == name
                        || Some(known.as_str()) == unscaled
                        || known.len() > 6
                            && known.len() == name.len()
                            && strsim::levenshtein(known, &name) == 1
                            && !known.contains(|c: char| c.is_ascii_digit())
                }
            };
            let is_unit = index > 1 && Unit::named(part).is_some();
            let found = self.known.iter().filter(is_named).filter(|_| !is_unit);
            let mut found: Vec<_> = found.map(|(rank, _, role)| (*rank, role.clone())).collect();
            found.sort_by_key(|found| found.0);
            Some(found).filter(|found| !found.is_empty())
        };
        parts.enumerate().find_map(fitting).unwrap_or_default()
    }

    pub fn names_a_value(&self, head: &str) -> Option<usize> {
        self.fitting(head).into_iter().find_map(|(_, role)| match role {
            Role::Value(column) => Some(column),
            _ => None,
        })
    }

    /// The columns under these heads. A table may be folded, and have each several times.
    pub fn slots(&self, heads: &[Piece]) -> Vec<Slot> {
        let mut slots: Vec<Slot> = Vec::new();
        let mut panel = 0;
        let mut value = None::<usize>;
        for (index, Piece { text, span }) in heads.iter().enumerate() {
            let head = Head::of(text);
            let fitting = self.fitting(text);
            let is_taken = |role: &Role| slots[panel..].iter().any(|slot| slot.role == *role);
            // Of `r` and `R`, the one that is spelt as our key is ours.
            let is_anothers = |(rank, role): &&(u8, Role)| {
                let is_spelt =
                    |other: &Piece| self.fitting(&other.text).first() == Some(&(0, role.clone()));
                *rank > 0
                    && *role != Role::Argument(0)
                    && heads.len() < 100
                    && heads[index + 1..].iter().any(is_spelt)
            };
            let free = fitting.iter().find(|found| !is_taken(&found.1) && !is_anothers(found));
            let is_first_argument =
                fitting.first().is_some_and(|found| found.1 == Role::Argument(0));
            // All differences are headed alike; each belongs to the column before it.
            let of_value = difference(text).zip(value).and_then(|(suffix, value)| {
                let key = format!("{}_{suffix}", self.keys[value]);
                self.keys.iter().position(|own| *own == key).map(Role::Value)
            });
            let follows_argument = slots.last().is_some_and(|slot| slot.role == Role::Argument(0));
            let role = match (free, of_value) {
                _ if follows_argument
                    && (is_first_argument && head.unit == "min"
                        || free.is_none() && head.is(&["min", "minutes"])) =>
                {
                    Role::Minutes
                }
                _ if is_first_argument => Role::Argument(0),
                (Some((_, role)), _) => role.clone(),
                (None, Some(role)) if !is_taken(&role) => role,
                _ if fitting.is_empty() => Role::Unknown,
                _ => Role::Repeated,
            };
            if role == Role::Argument(0) && is_taken(&role) {
                panel = index;
            }
            if difference(text).is_none() && !text.trim().is_empty() {
                value = if let Role::Value(column) = role { Some(column) } else { None };
            }
            let head = text.split_whitespace().collect::<Vec<_>>().join(" ");
            slots.push(Slot { role, unit: unit_in(text), head, span: span.clone() });
        }
        slots
    }

    /// The keys, for a message.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.known.iter().filter(|known| known.0 == 0).map(|known| known.1.as_str())
    }
}
