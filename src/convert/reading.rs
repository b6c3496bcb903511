//! Reads a point from its cells, checks it against its grids, and places it in both frames.

use nalgebra::Vector3;

use super::angles::AngleColumn;
use super::cells::{Cells, Measure};
use super::frame::{Frame, Frames, Zoned};
use super::layout::{Coordinates, Layout};
use super::options::Options;
use super::outside::{slip_in_coordinates, slip_in_position};
use super::point::Point;
use super::zones::{Picked, ZoneSource};
use crate::document::digits;
use crate::error::{Error, Result, quoted, refusal, refuse};
use crate::geodesy::{Position, geocentric};
use crate::grid::remoteness::{Remoteness, is_likelier_swapped, remoteness};
use crate::grid::{Grid, Hemisphere, Unit};
use crate::input::angle::Coordinate;
use crate::input::meaning::Direction;
use crate::input::number::{Decimal, DecimalMark};

/// Metres: the depth below which a point has no one latitude, and a height past the Moon.
const HEIGHTS: std::ops::RangeInclusive<f64> = -1e6..=1e9;

pub(super) struct Reader<'a> {
    pub frames: &'a Frames,
    pub options: &'a Options,
    pub layout: Layout,
}

/// An easting, which may begin with its zone's meridian, as `75°391,750` does.
struct Easting<'a> {
    value: f64,
    /// The decimal mark that it has.
    mark: DecimalMark,
    zone: Option<&'a Grid>,
}

impl<'a> Reader<'a> {
    pub fn cells<'b>(&'b self, cells: &'b [&'b str]) -> Cells<'b> {
        Cells { cells, names: &self.layout.names, mark: self.layout.mark }
    }

    /// The coordinates as they were typed, for a message.
    fn typed(&self, cells: Cells) -> String {
        cells.typed(&self.layout.coordinates)
    }

    /// Gives a blank point what its cells say, and its position.
    pub fn read(&self, cells: Cells, point: &mut Point<'a>) -> Result<()> {
        point.height = self.layout.heights.read(cells)?;
        if let Some(datums) = &self.layout.datums {
            point.warning = datums.check(cells.text(datums.column));
        }
        match (&self.layout.reading, self.frames.from.zoned()) {
            (Coordinates::Geographic(angles), _) => point.position = position(angles, cells)?,
            (Coordinates::Grid(zones), Some(zoned)) => {
                self.read_on_grid(zoned, zones, cells, point)?
            }
            _ => self.read_in_space(cells, point)?,
        }
        if point.height.is_some_and(|height| !HEIGHTS.contains(&height)) {
            refuse!(
                "{}: the point is nowhere near the Earth's surface; check its height and units",
                self.typed(cells)
            );
        }
        Ok(())
    }

    /// Places a point that has been read in the target's frame.
    pub fn place(&self, cells: Cells, point: &mut Point<'a>) -> Result<()> {
        match &self.frames.to {
            Frame::Grid(zoned) => self.project(zoned, cells, point)?,
            Frame::Geocentric if point.height.is_none() => refuse!(
                "{}: geocentric coordinates need a height, and the point has none",
                self.typed(cells)
            ),
            Frame::Geographic | Frame::Geocentric => {}
        }
        Ok(())
    }

    fn read_in_space(&self, cells: Cells, point: &mut Point) -> Result<()> {
        let metres =
            |text| Ok(Measure::parse(text, cells.mark)?.in_unit(&Unit::metre(), text)?.value);
        let [x, y, z] = [0, 1, 2].map(|axis| cells.read(self.layout.coordinates[axis], metres));
        let from_centre = Vector3::new(x?, y?, z?) - self.frames.translation;
        let (position, height) = geocentric::geodetic(&self.frames.ellipsoid, from_centre);
        (point.position, point.height) = (position, Some(height));
        Ok(())
    }

    fn read_on_grid(
        &self,
        zoned: &'a Zoned,
        zones: &ZoneSource,
        cells: Cells,
        point: &mut Point<'a>,
    ) -> Result<()> {
        let columns = &self.layout.coordinates;
        let first = cells.read(columns[0], |text| easting(zoned, text, cells.mark))?;
        // Where the easting's comma groups, as in the 1964 paper, so does the northing's.
        let (second, side) =
            cells.read(columns[1], |text| northing(&zoned.grid, text, first.mark))?;
        let [easting, northing] =
            [first.value, second].map(|written| written * zoned.grid.axes().sense);
        let picked = match first.zone {
            Some(grid) => Some(Picked { grid, is_taken_as_northern: false }),
            None => zones.pick(cells, zoned, side)?,
        };
        let Some(Picked { grid, is_taken_as_northern }) = picked else {
            refuse!(
                "{}: the zone is not given; name it in the option `from`, add a column `zone`, or write the easting as 75°391750",
                self.typed(cells)
            )
        };
        point.is_taken_as_northern = is_taken_as_northern;
        let located = grid.locate(easting, northing);
        let remoteness = located
            .as_ref()
            .map_or(Remoteness::Absurd, |(position, _)| remoteness(grid, *position));
        if remoteness > Remoteness::Within {
            let slip = || slip_in_coordinates(grid, easting, northing);
            point.warning = self
                .outside(cells, grid, remoteness, located.is_ok(), slip)?
                .or(point.warning.take());
        }
        let (position, image) = located?;
        if remoteness == Remoteness::Within
            && !self.options.allow_outside
            && is_likelier_swapped(grid, position, easting, northing)
        {
            point.warning = Some(format!(
                "{}: the point is outside {}, and would be inside if easting and northing were swapped; see the option `columns`",
                self.typed(cells),
                grid.name
            ));
        }
        (point.position, point.on_grids[0]) = (position, Some((grid, image)));
        Ok(())
    }

    fn project(&self, zoned: &'a Zoned, cells: Cells, point: &mut Point<'a>) -> Result<()> {
        let position = point.position;
        let (zone, grid) = zoned.zone_at(point.position);
        let image = grid.forward(position);
        let remoteness =
            if image.is_ok() { remoteness(grid, position) } else { Remoteness::Absurd };
        if remoteness > Remoteness::Within {
            let slip = || {
                slip_in_position(position.latitude, position.longitude, |position| {
                    zoned.zone_at(position).1
                })
                .map(String::from)
            };
            let reason = || matches!(self.frames.from, Frame::Geographic).then(slip).flatten();
            point.warning = self
                .outside(cells, grid, remoteness, image.is_ok(), reason)?
                .or(point.warning.take());
        }
        (point.zone, point.on_grids[1]) = (zone, Some((grid, image?)));
        Ok(())
    }

    /// Refuses a point that is outside its grid by a likely slip or absurdly far, and else warns.
    fn outside(
        &self,
        cells: Cells,
        grid: &Grid,
        remoteness: Remoteness,
        can_convert: bool,
        slip: impl FnOnce() -> Option<String>,
    ) -> Result<Option<String>> {
        if self.options.allow_outside && can_convert {
            return Ok(None);
        }
        let what = format!("{}: the point is far outside {}", self.typed(cells), grid.name);
        let anyway =
            if can_convert { " (the option `allow_outside` converts it as it is)" } else { "" };
        let place = grid.provenance.area_name.as_ref().map_or_else(
            || format!("whose central meridian is {}", digits::longitude(grid.meridian())),
            |area| format!("whose area of use is {area}"),
        );
        match (slip(), remoteness) {
            // Where the projection still serves, the point may well be meant.
            (Some(slip), Remoteness::Within | Remoteness::Far) => {
                Ok(Some(format!("{what}, {place}: {slip}")))
            }
            (Some(slip), _) => Err(Error::new(format!("{what}: {slip}{anyway}"))),
            (None, Remoteness::Absurd) => Err(Error::new(format!(
                "{what}; check the grid and the order of the columns{anyway}"
            ))),
            (None, _) => Ok(Some(format!("{what}, {place}"))),
        }
    }
}

fn position([of_latitude, of_longitude]: &[AngleColumn; 2], cells: Cells) -> Result<Position> {
    let latitude = of_latitude.read(cells, Coordinate::Latitude).map_err(|error| {
        let may_be_swapped = of_latitude.read(cells, Coordinate::Longitude).is_ok()
            && of_longitude.read(cells, Coordinate::Latitude).is_ok();
        match may_be_swapped {
            true => refusal!(
                "{error}, or if latitude and longitude are swapped, give their order with the option `columns`"
            ),
            false => error,
        }
    })?;
    Ok(Position::new(latitude, of_longitude.read(cells, Coordinate::Longitude)?))
}

fn wrong_letter(text: &str, axis: &str) -> Error {
    refusal!(
        "{} has the letter of another coordinate than the {axis}; check the order of the columns",
        quoted(text)
    )
}

fn easting<'a>(zoned: &'a Zoned, text: &str, mark: DecimalMark) -> Result<Easting<'a>> {
    let grid = &zoned.grid;
    let prefixed = if text.is_ascii() { None } else { text.split_once(['°', 'º']) };
    let Some((meridian, easting)) = prefixed else {
        let measure = Measure::parse(text, mark)?.in_unit(&grid.definition.unit, text)?;
        let own = if grid.axes().are_reversed() { Direction::West } else { Direction::East };
        if measure.towards.is_some_and(|towards| towards != own) {
            return Err(wrong_letter(text, grid.axes().keys[0]));
        }
        return Ok(Easting { value: measure.value, mark, zone: None });
    };
    let zone = zoned.zone_on(Decimal::parse(meridian, DecimalMark::Unknown)?.to_f64());
    if zone.is_none() {
        refuse!(
            "{} is in the zone of {meridian}°, which {} does not have as its own; check the option `from`",
            quoted(text),
            grid.name
        );
    }
    // Such an easting has six figures, so a comma after three of them only groups.
    let mark = if easting.trim().find(',') == Some(3) { DecimalMark::Point } else { mark };
    Ok(Easting { value: Decimal::parse(easting, mark)?.to_f64(), mark, zone })
}

/// A northing, and its hemisphere if it is written as in `7328000 m S`.
fn northing(grid: &Grid, text: &str, mark: DecimalMark) -> Result<(f64, Option<Hemisphere>)> {
    let measure = Measure::parse(text, mark)?.in_unit(&grid.definition.unit, text)?;
    let has_hemispheres = || grid.zone_name().is_some_and(|zone| zone.hemisphere.is_some());
    match (measure.towards, grid.axes().are_reversed()) {
        (None, _) | (Some(Direction::North), false) | (Some(Direction::South), true) => {
            Ok((measure.value, None))
        }
        (Some(Direction::South), false) if has_hemispheres() => {
            Ok((measure.value, Some(Hemisphere::South)))
        }
        _ => Err(wrong_letter(text, grid.axes().keys[1])),
    }
}
