//! Runs of styled characters.

use std::borrow::Cow;
use std::fmt;

use unicode_normalization::UnicodeNormalization;

use crate::marks::{self, DECIMAL};

/// The characters that Unicode has small forms of, and those forms below and above the line.
const FULL_SIZED: &str = "0123456789+−";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Face {
    #[default]
    Regular,
    Italic,
    Bold,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Script {
    #[default]
    Baseline,
    Sub,
    Super,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Style {
    pub face: Face,
    pub script: Script,
    /// Singled out, as a digit that differs is.
    pub marked: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Span {
    pub text: String,
    pub style: Style,
}

/// A line or paragraph. A line feed in it breaks the line, and a no-break space does not.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub(crate) struct Text {
    pub spans: Vec<Span>,
}

/// How a script is set, in shares of the surrounding size.
pub(crate) struct Placement {
    pub size: f64,
    /// Of the baseline.
    pub rise: f64,
}

impl Script {
    pub fn placement(self) -> Placement {
        match self {
            Self::Baseline => Placement { size: 1.0, rise: 0.0 },
            Self::Sub => Placement { size: 0.72, rise: -0.16 },
            Self::Super => Placement { size: 0.72, rise: 0.36 },
        }
    }
}

impl Span {
    /// A sub- or superscript in Unicode's small digits, if it has no other characters.
    fn in_small_digits(&self) -> Option<String> {
        let small = match self.style.script {
            Script::Baseline => return None,
            Script::Sub => LOWERED,
            Script::Super => RAISED,
        };
        self.text
            .chars()
            .map(|c| small.chars().nth(FULL_SIZED.chars().position(|full| full == c)?))
            .collect()
    }

    /// The span as a page sets it. Small digits are characters of their own there, so that 10¹⁰ is
    /// not copied as 1010.
    pub fn as_set(&self) -> Cow<'_, Self> {
        match self.in_small_digits() {
            Some(text) => {
                Cow::Owned(Self { text, style: Style { script: Script::Baseline, ..self.style } })
            }
            None => Cow::Borrowed(self),
        }
    }
}

impl Text {
    pub fn push(&mut self, text: &str, style: Style) {
        // Accents typed as separate characters are joined to their letters, as the font has them.
        let printable = |c: char| if c.is_control() && c != '\n' { ' ' } else { c };
        let plain = text.chars().all(|c| {
            !c.is_control()
                && (c < '\u{300}' || "−′″".contains(c) || marks::english_for(c).is_some())
        });
        let text = if plain { Cow::from(text) } else { text.nfc().map(printable).collect() };
        match self.spans.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.style == style => last.text += &text,
            _ => self.spans.push(Span { text: text.into_owned(), style }),
        }
    }

    pub fn append(&mut self, other: &Self) {
        for span in &other.spans {
            self.push(&span.text, span.style);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn chars(&self) -> impl Iterator<Item = char> {
        self.spans.iter().flat_map(|span| span.text.chars())
    }

    /// The upright parts in bold; variables stay italic.
    pub fn emboldened(&self) -> Self {
        let mut bold = self.clone();
        for span in bold.spans.iter_mut().filter(|span| span.style.face == Face::Regular) {
            span.style.face = Face::Bold;
        }
        bold
    }

    /// The pieces between the occurrences of `separator`.
    pub fn split(&self, separator: char) -> Vec<Self> {
        let mut pieces = Vec::new();
        let mut current = Self::default();
        for span in &self.spans {
            for (index, part) in span.text.split(separator).enumerate() {
                if index > 0 {
                    pieces.push(std::mem::take(&mut current));
                }
                current.push(part, span.style);
            }
        }
        pieces.push(current);
        pieces
    }

    /// The first `count` characters, and the rest.
    pub fn split_at(&self, mut count: usize) -> (Self, Self) {
        let mut before = Self::default();
        let mut after = Self::default();
        for span in &self.spans {
            let at = span.text.char_indices().nth(count).map_or(span.text.len(), |(at, _)| at);
            before.push(&span.text[..at], span.style);
            after.push(&span.text[at..], span.style);
            count = count.saturating_sub(span.text.chars().count());
        }
        (before, after)
    }

    /// What stands before the decimal point and what from it on. A whole number's point is after
    /// its last digit.
    pub fn split_at_point(&self) -> (Self, Self) {
        let chars: Vec<char> = self.chars().collect();
        let after_digits =
            || chars.iter().rposition(char::is_ascii_digit).map_or(chars.len(), |at| at + 1);
        let comma = || chars.windows(2).position(|pair| pair[0] == ',' && pair[1].is_ascii_digit());
        let point = chars.iter().position(|&c| c == '.' || c == DECIMAL);
        self.split_at(point.or_else(comma).unwrap_or_else(after_digits))
    }

    /// What stands before the first equals sign and what from it on.
    pub fn split_at_equals(&self) -> (Self, Self) {
        self.split_at(self.chars().position(|c| c == '=' || c == '≈').unwrap_or(0))
    }
}

impl<S: AsRef<str>> From<S> for Text {
    fn from(plain: S) -> Self {
        let mut text = Self::default();
        text.push(plain.as_ref(), Style::default());
        text
    }
}

/// Plain text, with Unicode's small digits for sub- and superscripts.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for span in &self.spans {
            match (span.style.script, span.in_small_digits()) {
                (_, Some(small)) => f.write_str(&small)?,
                (Script::Baseline, _) => f.write_str(&with_plain_spaces(&span.text))?,
                (Script::Sub, _) => write!(f, "_{}", span.text)?,
                (Script::Super, _) => write!(f, "^{}", span.text)?,
            }
        }
        Ok(())
    }
}

/// A search expects plain spaces in a figure, but those that hold punctuation to a word must stay.
fn with_plain_spaces(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for (index, piece) in text.split('\u{a0}').enumerate() {
        let is_held = plain.ends_with('«') || piece.starts_with([':', ';', '»', '?', '!', '%']);
        plain.extend((index > 0).then_some(if is_held { '\u{a0}' } else { ' ' }));
        plain += piece;
    }
    plain
}
