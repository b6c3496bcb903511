//! Reference ellipsoids by name and by size.

use crate::error::{Result, refuse, unknown};
use crate::geodesy::Ellipsoid;
use crate::input::number::exact;
use crate::numeric::{Real, Wide};

/// An ellipsoid as it is defined. [`Ellipsoid`] is what computes on it.
#[derive(Debug, Clone)]
pub(crate) struct Spheroid {
    /// Empty for one that is known only by its size.
    pub name: String,
    /// The semi-major axis in metres.
    pub a: Wide,
    pub flattening: Wide,
}

/// PROJ's name, the name in print, a, and then b or 1/f, whichever defines it.
const KNOWN: [(&str, &str, &str, &str); 22] = [
    ("GRS80", "GRS 80", "6378137", "298.257222101"),
    ("WGS84", "WGS 84", "6378137", "298.257223563"),
    ("clrk66", "Clarke 1866", "6378206.4", "6356583.8"),
    ("ATS77", "ATS 77", "6378135", "298.257"),
    ("intl", "International 1924", "6378388", "297"),
    ("WGS72", "WGS 72", "6378135", "298.26"),
    ("WGS66", "WGS 66", "6378145", "298.25"),
    ("NWL9D", "NWL 9D", "6378145", "298.25"),
    ("GRS67", "GRS 67", "6378160", "298.247167427"),
    ("GSK2011", "GSK-2011", "6378136.5", "298.2564151"),
    ("airy", "Airy 1830", "6377563.396", "299.3249646"),
    ("mod_airy", "Modified Airy", "6377340.189", "6356034.446"),
    ("aust_SA", "Australian National", "6378160", "298.25"),
    ("bessel", "Bessel 1841", "6377397.155", "299.1528128"),
    ("bess_nam", "Bessel 1841 (Namibia)", "6377483.865", "299.1528128"),
    ("clrk80", "Clarke 1880 (modified)", "6378249.145", "293.4663"),
    ("clrk80ign", "Clarke 1880 (IGN)", "6378249.2", "6356515"),
    ("evrst30", "Everest 1830", "6377276.345", "300.8017"),
    ("evrst48", "Everest 1948", "6377304.063", "300.8017"),
    ("evrstSS", "Everest (Sabah and Sarawak)", "6377298.556", "300.8017"),
    ("helmert", "Helmert 1906", "6378200", "298.3"),
    ("krass", "Krassovsky 1940", "6378245", "298.3"),
];

fn known() -> impl Iterator<Item = (&'static str, Spheroid)> {
    KNOWN.into_iter().filter_map(|(key, name, a, second)| {
        let (a, second) = (exact(a).ok()?, exact(second).ok()?);
        let flattening =
            if second.to_f64() > 1e6 { (a - second) / a } else { Wide::from(1.0) / second };
        Some((key, Spheroid { name: name.into(), a, flattening }))
    })
}

/// Letters and digits alone, in lower case.
pub(super) fn squeezed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Spheroid {
    /// By PROJ's name (`clrk66`) or the name in print (`Clarke 1866`).
    pub fn named(name: &str) -> Result<Self> {
        let wanted = squeezed(name);
        let wanted = match wanted.as_str() {
            "international" | "hayford" => "intl",
            "grs1980" => "grs80",
            "wgs1984" => "wgs84",
            "everest" => "evrst30",
            other => other,
        };
        let found =
            known().find(|(key, known)| squeezed(key) == wanted || squeezed(&known.name) == wanted);
        found
            .map(|(_, known)| known)
            .ok_or_else(|| unknown("ellipsoid", name, KNOWN.map(|known| known.0)))
    }

    /// The ellipsoid of this size. One that we know gets its name and its defining figures.
    pub fn of_size(name: &str, a: Wide, flattening: Wide) -> Result<Self> {
        if !(6.0e6..=7.0e6).contains(&a.to_f64()) {
            refuse!(
                "the ellipsoid's axis is not the Earth's; give it in metres, from 6000000 to 7000000"
            );
        }
        if !(0.0..=1.0 / 150.0).contains(&flattening.to_f64()) {
            refuse!("the ellipsoid's flattening is not the Earth's; give one from 0 to 1/150");
        }
        let given = Self { name: name.replace('_', " "), a, flattening };
        Ok(known()
            .map(|(_, known)| known)
            .find(|known| known.agrees_with(&given, 1e-17))
            .unwrap_or(given))
    }

    pub fn clarke_1866() -> Self {
        Self::named("clrk66").expect("it is in the list")
    }

    pub fn grs_80() -> Self {
        Self::named("GRS80").expect("it is in the list")
    }

    pub fn wgs_84() -> Self {
        Self::named("WGS84").expect("it is in the list")
    }

    /// Whether the two differ by less than a few micrometres. GRS 80 and WGS 84 differ by more.
    pub fn same_as(&self, other: &Self) -> bool {
        self.agrees_with(other, 1e-12)
    }

    fn agrees_with(&self, other: &Self, in_flattening: f64) -> bool {
        (self.a - other.a).to_f64().abs() < 1e-6
            && (self.flattening - other.flattening).to_f64().abs() < in_flattening
    }

    /// The ellipsoid with its lengths in metres.
    pub fn in_metres<T: Real>(&self) -> Ellipsoid<T> {
        Ellipsoid::new(self.a, self.flattening)
    }

    /// The name, or else the size, for a message.
    pub fn label(&self) -> String {
        if self.name.is_empty() {
            return format!(
                "the ellipsoid of a = {}, f = {}",
                self.a.to_f64(),
                self.flattening.to_f64()
            );
        }
        self.name.clone()
    }
}
