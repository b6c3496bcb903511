//! Units of length.

use crate::error::{Result, refuse, unknown};
use crate::numeric::{Real, Wide};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Unit {
    /// PROJ's name for it, or what a `.prj` file calls one that we do not know.
    pub name: String,
    pub metres: Wide,
}

/// Each unit's length in metres, as a fraction.
const KNOWN: [(&str, f64, f64); 8] = [
    ("m", 1.0, 1.0),
    ("ft", 3048.0, 1e4),
    ("us-ft", 1200.0, 3937.0),
    ("yd", 9144.0, 1e4),
    ("us-yd", 3600.0, 3937.0),
    ("link", 201_168.0, 1e6),
    ("ind-ft", 30_479_841.0, 1e8),
    ("ind-yd", 91_439_523.0, 1e8),
];

fn known() -> impl Iterator<Item = Unit> {
    KNOWN
        .into_iter()
        .map(|(name, above, below)| Unit { name: name.into(), metres: Wide::from(above) / below })
}

impl Unit {
    pub fn metre() -> Self {
        Self { name: "m".into(), metres: 1.0.into() }
    }

    pub fn named(name: &str) -> Result<Self> {
        let found = known().find(|unit| unit.name.eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| unknown("unit", name, KNOWN.map(|unit| unit.0)))
    }

    /// The unit of this length. Files cut 1200/3937 short, and it is restored.
    pub fn of_length(name: &str, metres: Wide) -> Result<Self> {
        if let Some(unit) = known().find(|unit| (unit.metres - metres).to_f64().abs() < 1e-12) {
            return Ok(unit);
        }
        // The tables' powers of ten and places suit these sizes only.
        if !(0.2..=1.1).contains(&metres.to_f64()) {
            refuse!("the unit `{name}` is not supported; use one from a link to a metre");
        }
        Ok(Self { name: name.replace('_', " "), metres })
    }

    pub fn is_metre(&self) -> bool {
        self.name == "m"
    }
}
