//! How each kind of value is written on a sheet.

use crate::document::digits;
use crate::numeric::Fixed;

/// How a value is printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Latitude,
    Longitude,
    /// Degrees, clockwise from 0° to 360°.
    Azimuth,
    /// Degrees, with a sign.
    Angle,
    /// A correction in seconds.
    Seconds,
    Length,
    /// A correction to a length.
    Change,
    Factor,
    /// A plain number, to so many places.
    Number(u8),
}

impl Form {
    pub fn is_degrees(self) -> bool {
        matches!(self, Self::Latitude | Self::Longitude | Self::Azimuth | Self::Angle)
    }

    /// As CSV has it; angles are in degrees.
    pub fn plain(self, value: f64) -> Fixed {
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

    pub fn shown(self, value: f64) -> String {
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
    pub fn shown_deviation(self, deviation: f64) -> Option<String> {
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
