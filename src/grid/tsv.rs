//! The tables of facts that are built into the program, as lines of cells parted by tabs.

/// One line of a table. Its first cell is its key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Row(&'static str);

/// The rows of `table`, without its comments.
pub(super) fn rows(table: &'static str) -> impl Iterator<Item = Row> {
    table.lines().filter(|line| !line.starts_with('#')).map(Row)
}

/// The row of `table` that has this key.
pub(super) fn row(table: &'static str, key: &str) -> Option<Row> {
    let opening = format!("\n{key}\t");
    let start = match table.starts_with(&opening[1..]) {
        true => 0,
        false => memchr::memmem::find(table.as_bytes(), opening.as_bytes())? + 1,
    };
    table[start..].lines().next().map(Row).filter(|row| row.key() == key)
}

impl Row {
    pub fn key(self) -> &'static str {
        self.cell(0)
    }

    /// Empty past the last cell.
    pub fn cell(self, index: usize) -> &'static str {
        self.cells().nth(index).unwrap_or_default()
    }

    pub fn cells(self) -> impl Iterator<Item = &'static str> {
        self.0.split('\t')
    }

    pub fn number(self, index: usize) -> Option<f64> {
        self.cell(index).parse().ok()
    }
}

/// Exactly `N` numbers parted by spaces.
pub(super) fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let numbers: Option<Vec<f64>> = text.split_whitespace().map(|word| word.parse().ok()).collect();
    numbers?.try_into().ok()
}

/// A name's letters and digits alone, in lower case, so that spellings can be compared.
pub(super) fn squeezed(name: &str) -> String {
    // A search by name asks this of the whole registry.
    if name.is_ascii() {
        let mut plain = name.to_ascii_lowercase();
        plain.retain(|c| c.is_ascii_alphanumeric());
        return plain;
    }
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
