//! The sheet as it grows: its blocks for people, and its records for programs.

use super::Sheet;
use super::working::{Form, Step, Working};
use crate::document::{
    Align, Block, Cell, Document, Drawing, Field, Paper, Records, Table, Text, Words, digits,
    marked_up,
};
use crate::error::{Result, refuse};
use crate::geodesy::Position;
use crate::numeric::{Fixed, Real};
use crate::survey::Earth;
use crate::survey::classical::Formula;
use crate::survey::observation::Level;
use crate::survey::uncertain::{Ellipse, Uncertain};

/// A number in a listing.
pub(super) type Value = (Form, f64);

pub(super) struct Page<'a> {
    words: Words<'a>,
    /// The unit of length.
    unit: &'a str,
    paper: Paper,
    blocks: Vec<Block>,
    records: Records,
    warnings: Vec<String>,
    /// The number and kind of the present problem.
    problem: (usize, String),
}

/// A quantity's words: its name, its symbol and, if it is a plain number, its unit.
struct Wording([Text; 3]);

impl Form {
    fn is_degrees(self) -> bool {
        matches!(self, Self::Latitude | Self::Longitude | Self::Azimuth | Self::Angle)
    }

    /// As CSV has it; angles are in degrees.
    fn plain(self, value: f64) -> Fixed {
        let places = match self {
            Self::Latitude | Self::Longitude | Self::Azimuth | Self::Angle => 10,
            Self::Seconds | Self::Length | Self::Change => 4,
            Self::Factor => 9,
            Self::Number(places) => places,
        };
        Fixed::round(self.short_of_a_turn(value, 5e-11), places)
    }

    /// An azimuth that would round to 360° is 0°.
    fn short_of_a_turn(self, value: f64, half_unit: f64) -> f64 {
        if self == Self::Azimuth && value >= 360.0 - half_unit { 0.0 } else { value }
    }

    fn shown(self, value: f64) -> String {
        match self {
            Self::Latitude => digits::lettered(&digits::angle(value, 5), ['N', 'S']),
            Self::Longitude => digits::lettered(&digits::angle(value, 5), ['E', 'W']),
            Self::Azimuth | Self::Angle => {
                digits::angle(self.short_of_a_turn(value, 0.0005 / 3600.0), 3)
            }
            Self::Seconds => digits::signed(value, 3),
            Self::Change => digits::signed(value, 4),
            Self::Length | Self::Factor | Self::Number(_) => {
                digits::grouped_like(self.plain(value), 0)
            }
        }
    }

    /// A standard deviation as printed, if it is worth printing.
    fn shown_deviation(self, deviation: f64) -> Option<String> {
        let (size, places, mark) = match self {
            Self::Latitude | Self::Longitude => (deviation * 3600.0, 5, "″"),
            Self::Azimuth | Self::Angle => (deviation * 3600.0, 3, "″"),
            Self::Seconds => (deviation, 3, "″"),
            Self::Length | Self::Change => (deviation, 4, ""),
            Self::Factor | Self::Number(_) => return None,
        };
        (Fixed::round(size, places).units != 0).then(|| digits::number(size, places) + mark)
    }
}

/// 1.0240 × 10⁻⁴.
fn scientific(value: f64) -> Text {
    let written = format!("{value:.4e}").replace('-', "−");
    match written.split_once('e') {
        Some((figures, power)) if value != 0.0 && power != "0" => {
            marked_up(&format!("{figures} × $10^{{{power}}}$"))
        }
        Some((figures, _)) if value != 0.0 => figures.into(),
        _ => "0".into(),
    }
}

impl<'a> Page<'a> {
    pub fn new(words: Words<'a>, unit: &'a str, paper: Paper, blocks: Vec<Block>) -> Self {
        let records = Records::with_columns([
            "problem", "kind", "station", "quantity", "name", "symbol", "value", "unit", "sd",
            "formula",
        ]);
        Self {
            words,
            unit,
            paper,
            blocks,
            records,
            warnings: Vec::new(),
            problem: (0, String::new()),
        }
    }

    pub fn finish(mut self) -> Sheet {
        self.records.facts.insert("warnings".into(), self.warnings.clone().into());
        Sheet {
            document: Document::new(self.paper, self.blocks, self.records),
            warnings: self.warnings,
        }
    }

    pub fn next_problem(&mut self, kind: &str) {
        self.problem = (self.problem.0 + 1, kind.to_owned());
    }

    pub fn heading(
        &mut self,
        names: &[String],
        setting: Level,
        formula: Option<Formula>,
    ) -> Result<()> {
        let setting = ["space", "space", "ellipsoid", "plane"][setting as usize];
        self.words
            .set("number", self.problem.0)
            .set("stations", names)
            .set("setting", setting)
            .set("method", formula.map(Formula::name));
        self.blocks.extend(self.words.blocks(&format!("problem.{}", self.problem.1))?);
        Ok(())
    }

    /// Prints a warning, whose variables `set` gives.
    pub fn warn(&mut self, section: &str, set: impl FnOnce(&mut Words)) -> Result<()> {
        set(&mut self.words);
        let blocks = self.words.blocks(&format!("warning.{section}"))?;
        self.warnings.push(format!("problem {}: {}", self.problem.0, Block::prose(&blocks)));
        self.blocks.extend(blocks);
        Ok(())
    }

    /// Warns if a formula was used on a line beyond its range.
    pub fn check_range(
        &mut self,
        earth: &Earth,
        formula: Option<Formula>,
        working: &Working,
    ) -> Result<()> {
        let Some(formula) = formula else { return Ok(()) };
        let [from, to] = [0, 1].map(|station| {
            working
                .value("latitude", Some(station))
                .map(|latitude| Position::new(latitude.value, 0.0))
        });
        if formula.serves(
            from?,
            to?,
            working.value("ellipsoid_distance", None)?.value
                * earth.grid.map_or(1.0, |grid| grid.metres_per_unit()),
        ) {
            return Ok(());
        }
        self.warn("range", |words| _ = words.set("range", formula.range() as u32))
    }

    pub fn figure(
        &mut self,
        section: &str,
        draw: impl FnOnce(&mut Words, f64) -> Result<Drawing>,
    ) -> Result<()> {
        let drawing = draw(&mut self.words, self.paper.text_area().0)?;
        self.blocks.extend(self.words.blocks(section)?.into_iter().chain([Block::Figure(drawing)]));
        Ok(())
    }

    fn wording(&self, key: &str) -> Result<Wording> {
        let mut parts = self.words.text(&format!("q.{key}"))?.split('\n').into_iter();
        Ok(Wording([(); 3].map(|()| parts.next().unwrap_or_default())))
    }

    fn unit_of(&self, form: Form, wording: &Wording) -> String {
        match form {
            Form::Seconds => "″".into(),
            Form::Length | Form::Change => self.unit.into(),
            _ if form.is_degrees() => "°".into(),
            _ => wording.0[2].to_string(),
        }
    }

    fn record(
        &mut self,
        station: &str,
        key: &str,
        wording: &Wording,
        (value, unit): (Fixed, String),
        more: [Option<Fixed>; 2],
    ) {
        let text = |text: String| if text.is_empty() { Field::Empty } else { Field::Text(text) };
        let texts = [
            self.problem.1.clone(),
            station.into(),
            key.into(),
            wording.0[0].to_string(),
            wording.0[1].to_string(),
        ]
        .map(text);
        self.records.rows.push(
            [
                &[Field::Number(self.problem.0.into())],
                &texts[..],
                &[Field::Number(value), text(unit)],
                &more.map(Field::from),
            ]
            .concat(),
        );
    }

    /// A line for each step: its name, symbol, value and unit, its deviation, and a formula's value.
    pub fn steps(&mut self, working: &Working, names: &[String]) -> Result<()> {
        let mut table = Table::default();
        for step in &working.steps {
            let (wording, station) =
                (self.wording(step.key)?, step.station.map_or("", |station| &names[station]));
            let (form, deviation, unit) =
                (step.form, step.value.deviation(), self.unit_of(step.form, &wording));
            let shown_deviation = form.shown_deviation(deviation);
            let more = [
                shown_deviation.as_ref().map(|_| Fixed::to_figures(deviation, 6)),
                step.handbook.map(|value| form.plain(value)),
            ];
            self.record(
                station,
                step.key,
                &wording,
                (form.plain(step.value.value), unit.clone()),
                more,
            );
            if step.starts_group {
                table.start_block();
            }
            let Wording([mut name, symbol, _]) = wording;
            if step.station.is_some() && step.starts_group {
                name.append(&self.words.with("station", station).text("of_station")?);
            }
            let unit = if form.is_degrees() { "° ′ ″".into() } else { unit };
            let texts = [
                form.shown(step.value.value),
                unit,
                shown_deviation.unwrap_or_default(),
                step.handbook.map(|value| form.shown(value)).unwrap_or_default(),
            ];
            table.rows.push(
                [name, symbol].into_iter().chain(texts.map(Text::from)).map(Cell::from).collect(),
            );
        }
        let columns = [
            ("quantity", Align::Left),
            ("symbol", Align::Left),
            ("value", Align::Point),
            ("unit", Align::Left),
            ("sd", Align::Point),
            ("formula", Align::Point),
        ];
        let used: Vec<usize> = (0..columns.len())
            .filter(|&column| column < 4 || table.column(column).any(|text| !text.is_empty()))
            .collect();
        table
            .rows
            .iter_mut()
            .for_each(|row| *row = used.iter().map(|&column| row[column].clone()).collect());
        table.aligns = used.iter().map(|&column| columns[column].1).collect();
        table.heads = used
            .iter()
            .map(|&column| self.words.text(&format!("head.{}", columns[column].0)))
            .collect::<Result<_>>()?;
        self.blocks.push(Block::Table(table));
        Ok(())
    }

    /// A table with a row for each station or observation: its names, then a value for each key.
    pub fn listing(
        &mut self,
        subject: &str,
        ends: &[&str],
        keys: &[&str],
        rows: impl Iterator<Item = (Vec<String>, Vec<Option<Value>>)>,
    ) -> Result<()> {
        let wordings = keys.iter().map(|key| self.wording(key)).collect::<Result<Vec<_>>>()?;
        let mut table = Table {
            aligns: [vec![Align::Left; ends.len()], vec![Align::Right; keys.len()]].concat(),
            ..Table::default()
        };
        let mut units = vec![String::new(); keys.len()];
        for (names, values) in rows {
            let mut cells: Vec<Cell> = names.iter().map(Cell::from).collect();
            for (column, (key, wording)) in keys.iter().zip(&wordings).enumerate() {
                let value = values.get(column).copied().flatten();
                if let Some((form, value)) = value {
                    if value.is_nan() || value.abs() > 1e15 {
                        refuse!(
                            "the {} of {} has no finite value",
                            key.replace('_', " "),
                            names.join(" to ")
                        );
                    }
                    let (unit, key) = (
                        self.unit_of(form, wording),
                        if keys[0] == "observed" {
                            format!("{subject}_{key}")
                        } else {
                            (*key).to_owned()
                        },
                    );
                    units[column] = if form.is_degrees() { String::new() } else { unit.clone() };
                    self.record(
                        &names.join(" "),
                        &key,
                        wording,
                        (form.plain(value), unit),
                        [None; 2],
                    );
                }
                cells.push(value.map(|(form, value)| form.shown(value)).unwrap_or_default().into());
            }
            table.rows.push(cells);
        }
        table.heads = ends
            .iter()
            .map(|end| self.words.text(&format!("head.{end}")))
            .collect::<Result<_>>()?;
        for (Wording([name, symbol, _]), unit) in wordings.into_iter().zip(units) {
            let mut head = if symbol.is_empty() { name } else { symbol };
            head.append(&format!("\n{}", if unit == "″" { "seconds" } else { &unit }).into());
            table.heads.push(head);
        }
        self.blocks.extend(self.words.blocks(&format!("listing.{subject}"))?);
        self.blocks.push(Block::Table(table.in_blocks_of(5)));
        Ok(())
    }

    /// The error ellipse of the second station, or if `relative`, of the line to it.
    pub fn ellipse(
        &mut self,
        earth: &Earth,
        working: &Working,
        names: &[String],
        relative: bool,
    ) -> Result<()> {
        let offsets = |station: usize| -> Result<[Uncertain; 2]> {
            let value = |key| working.value(key, Some(station));
            if let (Ok(east), Ok(north)) = (value("easting"), value("northing")) {
                return Ok([east, north]);
            }
            let (latitude, radian) = (value("latitude")?, 1.0.radians());
            Ok([
                value("longitude")?.times(earth.ellipsoid.parallel_radius(latitude.value) * radian),
                latitude.times(earth.ellipsoid.radii(latitude.value).0 * radian),
            ])
        };
        let ([east, north], start) = (offsets(1)?, offsets(0)?);
        let ellipse = if relative {
            Ellipse::between(&east.minus(&start[0]), &north.minus(&start[1]))
        } else {
            Ellipse::between(&east, &north)
        };
        if ellipse.major < 5e-5 {
            return Ok(());
        }
        let values = [
            (Form::Length, ellipse.major),
            (Form::Length, ellipse.minor),
            (Form::Number(1), ellipse.azimuth),
        ];
        let (subject, ends, names) = if relative {
            ("relative", &["from", "to"][..], &names[..2])
        } else {
            ("ellipse", &["station"][..], &names[1..2])
        };
        self.listing(
            subject,
            ends,
            &["semi_major", "semi_minor", "ellipse_azimuth"],
            [(names.to_vec(), values.map(Some).into())].into_iter(),
        )
    }

    /// The covariance matrices of the first stations: geographic, and as `setting` has them.
    pub fn covariances_of_stations(
        &mut self,
        working: &Working,
        names: &[String],
        setting: Level,
    ) -> Result<()> {
        let own: &[&str] =
            if setting == Level::Terrain { &["X", "Y", "Z"] } else { &["easting", "northing"] };
        for keys in [
            &["latitude", "longitude", "height"][..if setting == Level::Terrain { 3 } else { 2 }],
            own,
        ] {
            let steps = (0..names.len()).flat_map(|station| {
                keys.iter().filter_map(move |key| working.find(key, Some(station)).ok())
            });
            self.covariances(&steps.collect::<Vec<_>>(), names)?;
        }
        Ok(())
    }

    /// The covariance matrix of these steps, with angles in seconds. Nothing if they are errorless.
    pub fn covariances(&mut self, steps: &[&Step], names: &[String]) -> Result<()> {
        if steps.iter().all(|step| step.form.shown_deviation(step.value.deviation()).is_none()) {
            return Ok(());
        }
        let station = |step: &Step| step.station.map_or("", |station| &names[station]);
        let label = |step: &&Step| {
            let Wording([_, mut symbol, _]) = self.wording(step.key)?;
            symbol.append(
                &step.station.map_or(String::new(), |_| format!(" ({})", station(step))).into(),
            );
            Ok(symbol)
        };
        let labels = steps.iter().map(label).collect::<Result<Vec<_>>>()?;
        let values: Vec<Uncertain> = steps
            .iter()
            .map(|step| step.value.times(if step.form.is_degrees() { 3600.0 } else { 1.0 }))
            .collect();
        let Wording([name, ..]) = self.wording("covariance")?;
        let heads = std::iter::once(Text::default()).chain(labels.iter().cloned()).collect();
        let mut table = Table {
            heads,
            aligns: [vec![Align::Left], vec![Align::Point; steps.len()]].concat(),
            ..Table::default()
        };
        for (row, a) in steps.iter().enumerate() {
            let mut cells = vec![Cell::from(labels[row].clone())];
            for (column, b) in steps.iter().enumerate() {
                // What is below the noise of the derivatives is no covariance.
                let element = Some(values[row].covariance(&values[column]))
                    .filter(|element| {
                        element.abs() > 2e-6 * values[row].deviation() * values[column].deviation()
                    })
                    .unwrap_or(0.0);
                cells.push(scientific(element).into());
                if column >= row {
                    let unit = [a, b]
                        .map(|step| if step.form.is_degrees() { "″" } else { self.unit })
                        .join("·");
                    let wording = Wording([
                        name.clone(),
                        format!("{}, {}", labels[row], labels[column]).into(),
                        Text::default(),
                    ]);
                    self.record(
                        format!("{} {}", station(a), station(b)).trim(),
                        &format!("cov_{}_{}", a.key, b.key),
                        &wording,
                        (Fixed::to_figures(element, 6), unit),
                        [None; 2],
                    );
                }
            }
            table.rows.push(cells);
        }
        self.words
            .set("has_angles", steps.iter().any(|step| step.form.is_degrees()))
            .set("has_lengths", steps.iter().any(|step| !step.form.is_degrees()));
        self.blocks
            .extend(self.words.blocks("covariance")?.into_iter().chain([Block::Table(table)]));
        Ok(())
    }
}
