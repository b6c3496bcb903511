//! Libertinus Serif: its three faces and the widths of text set in them.

use std::sync::{LazyLock, OnceLock};

use allsorts::binary::read::ReadScope;
use allsorts::error::ParseError;
use allsorts::font::read_cmap_subtable;
use allsorts::layout::{GPOS, LayoutTable, PairPos, PosLookupType, new_layout_cache};
use allsorts::tables::cmap::{Cmap, CmapSubtable};
use allsorts::tables::{HeadTable, HheaTable, HmtxTable, MaxpTable, OffsetTable};
use allsorts::tag;

use super::{Face, Span, Text};
use crate::marks;

pub(crate) const MM_PER_POINT: f64 = 25.4 / 72.0;
/// The height of capitals and digits, as a share of the size.
pub(crate) const CAP_HEIGHT: f64 = 0.66;
/// What stands in for a character that the font lacks.
pub(crate) const REPLACEMENT: char = '\u{fffd}';

/// Characters below this have their metrics in a table, since the font's own are slow to search.
const TABULATED: u32 = 0x100;

/// Lengths are in thousandths of the size.
pub(crate) struct Font {
    pub name: &'static str,
    pub bytes: &'static [u8],
    /// The left, bottom, right and top of the box that holds every glyph.
    pub bounds: [i16; 4],
    pub ascent: i16,
    pub descent: i16,
    characters: CmapSubtable<'static>,
    metrics: HmtxTable<'static>,
    /// The subtables of the feature `kern`, in the order in which they are tried.
    pairs: Vec<PairPos>,
    glyphs: Vec<Option<u16>>,
    advances: Vec<u16>,
    /// For each tabulated character, its kerning with each of them that may follow it, once that
    /// has been looked up.
    kerning: Vec<OnceLock<Vec<OnceLock<i16>>>>,
}

/// Each is read when it is first used.
static FONTS: [LazyLock<Font>; 3] = [
    LazyLock::new(|| {
        Font::new(
            "LibertinusSerif-Regular",
            include_bytes!("../../data/fonts/LibertinusSerif-Regular.otf"),
        )
    }),
    LazyLock::new(|| {
        Font::new(
            "LibertinusSerif-Italic",
            include_bytes!("../../data/fonts/LibertinusSerif-Italic.otf"),
        )
    }),
    LazyLock::new(|| {
        Font::new(
            "LibertinusSerif-Bold",
            include_bytes!("../../data/fonts/LibertinusSerif-Bold.otf"),
        )
    }),
];

impl Face {
    pub const ALL: [Self; 3] = [Self::Regular, Self::Italic, Self::Bold];

    pub fn font(self) -> &'static Font {
        &FONTS[self as usize]
    }
}

/// The pair adjustments of the feature `kern`, which in these fonts is the same for every script.
fn kerning_pairs(gpos: ReadScope) -> Result<Vec<PairPos>, ParseError> {
    let cache = new_layout_cache(gpos.read::<LayoutTable<GPOS>>()?);
    let table = &cache.layout_table;
    let mut features = (0..).map_while(|index| table.feature_by_index(index).ok());
    let kern = features.find(|feature| feature.feature_tag == tag::KERN);
    let mut pairs = Vec::new();
    if let Some((kern, lookups)) = kern.zip(table.opt_lookup_list.as_ref()) {
        for &index in &kern.feature_table().lookup_indices {
            let lookup = lookups.lookup(index.into())?;
            if lookup.get_lookup_type()? == PosLookupType::PairPos {
                pairs.extend(lookup.read_subtables::<PairPos>(&cache)?);
            }
        }
    }
    Ok(pairs)
}

impl Font {
    fn new(name: &'static str, bytes: &'static [u8]) -> Self {
        Self::read(name, bytes).expect("the embedded fonts are whole")
    }

    fn read(name: &'static str, bytes: &'static [u8]) -> Result<Self, ParseError> {
        let file = ReadScope::new(bytes);
        let directory = file.read::<OffsetTable>()?;
        let table = |tag| directory.read_table(&file, tag)?.ok_or(ParseError::MissingTable(tag));
        let glyphs = table(tag::MAXP)?.read::<MaxpTable>()?.num_glyphs;
        let head = table(tag::HEAD)?.read::<HeadTable>()?;
        let lines = table(tag::HHEA)?.read::<HheaTable>()?;
        let measured = lines.num_h_metrics;
        let (_, characters) = read_cmap_subtable(&table(tag::CMAP)?.read::<Cmap>()?)?
            .ok_or(ParseError::UnsuitableCmap)?;
        let mut font = Self {
            name,
            bytes,
            bounds: [head.x_min, head.y_min, head.x_max, head.y_max],
            ascent: lines.ascender,
            descent: lines.descender,
            characters,
            metrics: table(tag::HMTX)?.read_dep::<HmtxTable>((glyphs.into(), measured.into()))?,
            pairs: kerning_pairs(table(tag::GPOS)?)?,
            glyphs: Vec::new(),
            advances: Vec::new(),
            kerning: (0..TABULATED).map(|_| OnceLock::new()).collect(),
        };
        let tabulated = (0..TABULATED).filter_map(char::from_u32);
        font.glyphs = tabulated.clone().map(|c| font.glyph(c)).collect();
        font.advances = tabulated.map(|c| font.advance(c)).collect();
        Ok(font)
    }

    pub fn glyph(&self, c: char) -> Option<u16> {
        let searched = || self.characters.map_glyph(c.into()).ok().flatten();
        self.glyphs.get(c as usize).copied().unwrap_or_else(searched)
    }

    /// The character that is drawn for `c`.
    pub fn drawn(&self, c: char) -> char {
        match c {
            '\u{a0}' => ' ',
            ' '..='~' => c,
            _ if let Some(mark) = marks::english_for(c) => mark,
            _ if self.glyph(c).is_some() => c,
            _ => REPLACEMENT,
        }
    }

    pub fn width_of(&self, glyph: u16) -> u16 {
        self.metrics.horizontal_advance(glyph).unwrap_or(0)
    }

    pub fn advance(&self, c: char) -> u16 {
        let measured = || self.width_of(self.glyph(self.drawn(c)).unwrap_or(0));
        self.advances.get(c as usize).copied().unwrap_or_else(measured)
    }

    /// The adjustment between two characters. Digits have none, so that they stay in columns.
    pub fn kerning(&self, left: char, right: char) -> i16 {
        let Some(row) = self.kerning.get(left as usize).filter(|_| left.is_alphabetic()) else {
            return 0;
        };
        let looked_up = || {
            let is_kerned = right.is_alphabetic() || ".,".contains(right);
            is_kerned.then(|| self.pair(left, right)).flatten().unwrap_or(0)
        };
        let row = row.get_or_init(|| vec![OnceLock::new(); TABULATED as usize]);
        row.get(right as usize).map_or(0, |kerning| *kerning.get_or_init(looked_up))
    }

    fn pair(&self, left: char, right: char) -> Option<i16> {
        let left = self.glyph(left)?;
        let right = self.glyph(right)?;
        let (first, _) = self.pairs.iter().find_map(|table| table.apply(left, right).ok()?)?;
        Some(first?.x_advance)
    }
}

impl Span {
    /// Millimetres, within text of `size` points.
    pub fn width(&self, size: f64) -> f64 {
        let font = self.style.face.font();
        let add = |(sum, before): (i64, char), c| {
            (sum + i64::from(font.advance(c)) + i64::from(font.kerning(before, c)), c)
        };
        let set = self.as_set();
        let (sum, last) = set.text.chars().fold((0, ' '), add);
        // A slanted letter leans over what follows it.
        let lean = match (self.style.face, last) {
            (Face::Italic, 'f') => 130,
            (Face::Italic, 'A'..='Z') => 60,
            (Face::Italic, _) => 20,
            _ => 0,
        };
        (sum + lean) as f64 / 1000.0 * size * set.style.script.placement().size * MM_PER_POINT
    }
}

impl Text {
    /// Millimetres, at `size` points.
    pub fn width(&self, size: f64) -> f64 {
        self.spans.iter().map(|span| span.width(size)).sum()
    }
}
