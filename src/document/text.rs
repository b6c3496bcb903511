//! Runs of styled characters.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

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

impl Script {
    /// The size, and the rise of the baseline, as shares of the surrounding size.
    pub fn size_and_rise(self) -> (f64, f64) {
        match self {
            Self::Baseline => (1.0, 0.0),
            Self::Sub => (0.72, -0.16),
            Self::Super => (0.72, 0.36),
        }
    }
}

impl Text {
    pub fn push(&mut self, text: &str, style: Style) {
        // Accents typed as separate characters are joined to their letters, as the font has them.
        let printable = |c: char| if c.is_control() && c != '\n' { ' ' } else { c };
        let plain = text.chars().all(|c| !c.is_control() && c < '\u{300}');
        let text = if plain { text.to_owned() } else { text.nfc().map(printable).collect() };
        match self.spans.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.style == style => last.text += &text,
            _ => self.spans.push(Span { text, style }),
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
        let (mut pieces, mut current) = (Vec::new(), Self::default());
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
        let (mut before, mut after) = (Self::default(), Self::default());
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
        self.split_at(chars.iter().position(|&c| c == '.').unwrap_or_else(after_digits))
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
        const PLAIN: &str = "0123456789+−";
        for Span { text, style } in &self.spans {
            let (small, sign) = match style.script {
                Script::Baseline => {
                    f.write_str(&text.replace('\u{a0}', " "))?;
                    continue;
                }
                Script::Sub => ("₀₁₂₃₄₅₆₇₈₉₊₋", '_'),
                Script::Super => ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", '^'),
            };
            let shrunk = |c| small.chars().nth(PLAIN.chars().position(|plain| plain == c)?);
            match text.chars().map(shrunk).collect::<Option<String>>() {
                Some(shrunk) => f.write_str(&shrunk)?,
                None => write!(f, "{sign}{text}")?,
            }
        }
        Ok(())
    }
}
