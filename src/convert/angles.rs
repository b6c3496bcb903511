//! A latitude or a longitude, read as its head says that it counts.

use super::cells::Cells;
use super::columns::Columns;
use super::options::Options;
use super::split_angle;
use crate::error::{Result, quoted, refusal, refuse};
use crate::input::angle::{Angle, Coordinate, has_degree_sign};
use crate::input::meaning::{AngleUnit, Direction};
use crate::input::number::short_decimal;
use crate::numeric::Real;

pub(super) struct AngleColumn {
    pub first: usize,
    /// Any further columns of minutes, seconds and hemisphere.
    pub later: Vec<usize>,
    pub unit: Option<AngleUnit>,
    /// Whether a bare number in it is decimal degrees, north or east of Greenwich.
    is_plain: bool,
    is_packed: bool,
    counts: Counts,
    /// Whether O is `Ost`, and not `ouest`.
    is_german: bool,
    /// The degrees from Greenwich to the meridian that it counts from.
    meridian: f64,
}

/// Which way an angle without a hemisphere counts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counts {
    Forward,
    /// The user says so, and a minus sign then means east.
    Backward,
    /// Its head says south or west. A minus sign may only say the same again.
    BackwardByHead,
}

impl AngleColumn {
    /// The latitude and the longitude, whose degrees are in `firsts`.
    pub fn pair(columns: &Columns, firsts: [usize; 2], options: &Options) -> [Self; 2] {
        let is_german = firsts.iter().any(|&first| columns.meanings[first].is_german());
        let [of_latitude, of_longitude] = split_angle::later_columns(columns, firsts);
        let column = |first: usize, later: Vec<usize>, backward: Direction| {
            let meaning = &columns.meanings[first];
            let counts = match meaning.direction() {
                _ if options.west_positive && backward == Direction::West => Counts::Backward,
                Some(direction) if direction == backward => Counts::BackwardByHead,
                _ => Counts::Forward,
            };
            let meridian =
                meaning.meridian().filter(|_| backward == Direction::West).unwrap_or(0.0);
            let unit = meaning.angle_unit();
            let is_plain = later.is_empty()
                && matches!(unit, None | Some(AngleUnit::Degrees))
                && !options.packed
                && counts == Counts::Forward
                && meridian == 0.0;
            Self {
                first,
                later,
                unit,
                is_plain,
                is_packed: options.packed,
                counts,
                is_german,
                meridian,
            }
        };
        [
            column(firsts[0], of_latitude, Direction::South),
            column(firsts[1], of_longitude, Direction::West),
        ]
    }

    pub fn counts_backward(&self) -> bool {
        self.counts != Counts::Forward
    }

    /// Degrees, north or east positive.
    #[inline]
    pub fn read(&self, cells: Cells, coordinate: Coordinate) -> Result<f64> {
        self.plain(cells, coordinate).map_or_else(|| self.in_any_form(cells, coordinate), Ok)
    }

    #[inline(never)]
    fn in_any_form(&self, cells: Cells, coordinate: Coordinate) -> Result<f64> {
        if self.later.is_empty() {
            return cells.read(self.first, |text| self.degrees(text, coordinate));
        }
        let mut whole = cells.read(self.first, |text| Ok(text.to_owned()))?;
        for &column in &self.later {
            cells.read(column, |part| split_angle::append(&mut whole, part))?;
        }
        cells.read(self.first, |_| self.degrees(&whole, coordinate))
    }

    /// Bare decimal degrees in a column that says nothing more, as the longest files have. None
    /// for anything else, which takes the slower way.
    fn plain(&self, cells: Cells, coordinate: Coordinate) -> Option<f64> {
        let degrees = short_decimal(cells.cells.get(self.first).filter(|_| self.is_plain)?)?;
        let most = if coordinate == Coordinate::Latitude { 90.0 } else { 180.0 };
        (degrees != 0.0 && degrees.abs() <= most).then_some(degrees)
    }

    fn degrees(&self, text: &str, coordinate: Coordinate) -> Result<f64> {
        let mut angle = self.angle(text, coordinate)?.as_coordinate(coordinate, text)?;
        if self.is_german
            && angle.lettered.is_some()
            && text
                .trim_matches(['(', ')'])
                .split(char::is_numeric)
                .any(|word| word.ends_with('O') || word.starts_with('O'))
        {
            angle.negative = false;
        }
        // A letter says the hemisphere whatever the head or the user does.
        let sign = match self.counts {
            _ if angle.lettered.is_some() => 1.0,
            Counts::Forward => 1.0,
            Counts::BackwardByHead if angle.negative => {
                let (side, other) = if coordinate == Coordinate::Latitude {
                    ("south", "north")
                } else {
                    ("west", "east")
                };
                refuse!(
                    "{} has a minus sign under a head that says {side}; rename the column if its signs are {other} positive",
                    quoted(text)
                )
            }
            Counts::Backward | Counts::BackwardByHead => -1.0,
        };
        let size = if self.unit == Some(AngleUnit::Radians) && is_bare(text, angle) {
            angle.to_f64().to_degrees()
        } else {
            angle.to_f64()
        };
        if size.abs() > 90.0 && coordinate == Coordinate::Latitude {
            refuse!("latitude {} is past the pole in radians", quoted(text));
        }
        Ok(match coordinate {
            Coordinate::Latitude => sign * size,
            Coordinate::Longitude => (sign * size + self.meridian).wrapped(),
        })
    }

    fn angle(&self, text: &str, coordinate: Coordinate) -> Result<Angle> {
        let angle = Angle::parse(text)?;
        let is_sexagesimal = self.unit == Some(AngleUnit::Sexagesimal);
        if (angle.lettered.is_some() || is_sexagesimal)
            && is_bare(text, angle)
            && let Some(parted) = with_parts_apart(text, coordinate)
        {
            return Angle::parse(&parted);
        }
        match self.unit {
            Some(AngleUnit::Gons) if !has_degree_sign(text) => {
                angle.taken_as_gons().ok_or_else(|| {
                    refusal!("{} has minutes, under a head that says gons", quoted(text))
                })
            }
            _ if self.is_packed => Angle::parse_packed(text),
            _ if is_sexagesimal
                && is_bare(text, angle)
                && angle.parts[0].is_some_and(|degrees| degrees.exponent < 0) =>
            {
                refuse!(
                    "{} under a head that says DMS may be packed; give the option `packed`, or rename the column",
                    quoted(text)
                )
            }
            _ => Ok(angle),
        }
    }
}

/// Whether it is one figure, with no unit of its own.
fn is_bare(text: &str, angle: Angle) -> bool {
    matches!(angle.parts, [Some(_), None, None]) && !angle.is_in_gons && !has_degree_sign(text)
}

/// `N39 30 00.0` for the NGS's `N393000.0`, and `073 30.5W` for NMEA's `07330.5W`. None if there are no
/// more digits than degrees have.
fn with_parts_apart(text: &str, coordinate: Coordinate) -> Option<String> {
    let start = text.find(|c: char| c.is_ascii_digit())?;
    let digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let end = start + digits;
    let is_longitude = coordinate == Coordinate::Longitude;
    match digits {
        4 | 5 if (digits == 5) == is_longitude => {
            Some(format!("{} {}", &text[..end - 2], &text[end - 2..]))
        }
        6 | 7 => {
            Some(format!("{} {} {}", &text[..end - 4], &text[end - 4..end - 2], &text[end - 2..]))
        }
        _ => None,
    }
}
