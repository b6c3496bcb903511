//! Datums, known by name only: enough to refuse a conversion that would need a shift.

#[derive(Debug, Clone)]
pub(crate) struct Datum {
    pub name: String,
    /// The name without the words and spellings in which EPSG, ESRI and PROJ differ.
    key: String,
    /// The realization, as in NAD83(CSRS) version 6.
    version: Option<String>,
}

const SPELLINGS: [(&str, &str); 9] = [
    ("northamerican19", "nad"),
    ("canadianspatialreferencesystem", "csrs"),
    ("highaccuracyreferencenetwork", "harn"),
    ("nationalspatialreferencesystem2011", "2011"),
    ("nad19", "nad"),
    ("worldgeodeticsystem19", "wgs"),
    ("wgs19", "wgs"),
    ("europeanterrestrialreferencesystem", "etrs"),
    ("osgb19", "osgb"),
];

impl Datum {
    pub fn named(name: &str) -> Self {
        let name = name.strip_prefix("D_").unwrap_or(name).replace('_', " ");
        let lower = name.to_lowercase();
        let words = lower.split(|c: char| !c.is_alphanumeric());
        let key: String =
            words.filter(|word| !["datum", "of", "ensemble"].contains(word)).collect();
        let key = SPELLINGS.iter().fold(key, |key, (long, short)| key.replace(long, short));
        let (key, version) = match key.split_once("version") {
            Some((base, version)) => (base.to_owned(), Some(version.to_owned())),
            None => (key, None),
        };
        Self { name, key, version }
    }

    /// A datum that a PROJ string names only by its shift to WGS 84.
    pub fn of_shift(shift: &[f64]) -> Option<Self> {
        let last = shift.iter().rposition(|&term| term != 0.0)?;
        let name = format!("+towgs84={:?}", &shift[..=last]).replace(['[', ']', ' '], "");
        Some(Self { key: name.clone(), name, version: None })
    }

    /// Whether the two are known to differ. A name without a version stands for all of them, and
    /// a shift cannot be compared with a name.
    pub fn differs_from(&self, other: &Self) -> bool {
        let versions = self.version.as_ref().zip(other.version.as_ref());
        self.key.starts_with('+') == other.key.starts_with('+')
            && (self.key != other.key || versions.is_some_and(|(mine, theirs)| mine != theirs))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_do_not_make_datums_differ() {
        let differ = |a, b| Datum::named(a).differs_from(&Datum::named(b));
        assert!(!differ("D_North_American_1983", "North_American_Datum_1983"));
        assert!(!differ("NAD83", "North_American_Datum_1983"));
        assert!(!differ(
            "NAD83_Canadian_Spatial_Reference_System",
            "North_American_Datum_of_1983_CSRS_version_6"
        ));
        assert!(differ("NAD83_Canadian_Spatial_Reference_System", "North_American_Datum_1983"));
        assert!(differ(
            "North_American_Datum_of_1983_CSRS_version_4",
            "North_American_Datum_of_1983_CSRS_version_6"
        ));
    }
}
