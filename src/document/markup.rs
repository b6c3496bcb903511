//! From the Markdown that templates produce to blocks and text.
//!
//! Beyond Markdown there is `$…$` for mathematics and `$$…$$` for displayed lines. Within them
//! letters are italic, `_` and `^` lower and raise a character or a `{group}`, and `"…"` is
//! upright. A table's `:-:` column is aligned on the decimal point, and an empty row is a gap.

use std::iter::Peekable;
use std::str::Chars;

use pulldown_cmark::{Alignment, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::{Align, Block, Cell, Face, Script, Style, Table, Text};

const FUNCTIONS: [&str; 12] =
    ["sin", "cos", "tan", "cot", "sec", "ln", "exp", "sinh", "cosh", "tanh", "artanh", "arctan"];

/// `text` as markup in which no character has a meaning.
pub(crate) fn escaped(text: &str) -> String {
    let escape = |c: char| {
        c.is_ascii_punctuation().then_some('\\').into_iter().chain([if c.is_control() {
            ' '
        } else {
            c
        }])
    };
    text.chars().flat_map(escape).collect()
}

/// One phrase, in which nothing begins a block.
pub(crate) fn text(markup: &str) -> Text {
    // Most are the figures of a scale, and have nothing for a parser to do.
    let is_plain =
        |c: char| matches!(c, '.' | ',') || !(c.is_ascii_punctuation() || c.is_control());
    if markup.chars().all(is_plain) {
        return markup.trim().into();
    }
    // A leading word joiner keeps "1. " or "# " from opening a list or a heading.
    match read(&format!("\u{2060}{}", markup.trim().replace('\n', " "))).pop() {
        Some(Block::Paragraph(text)) => text.split_at(1).1,
        _ => Text::default(),
    }
}

pub(super) fn blocks(markup: &str) -> Vec<Block> {
    let tidy = |block| {
        if let Block::Paragraph(text) = block { Block::Paragraph(tied(&text)) } else { block }
    };
    read(markup).into_iter().map(tidy).collect()
}

/// Keeps a line from breaking at an equals sign, after the E or N of a coordinate, before a
/// unit, or before a last word of a letter or two.
fn tied(text: &Text) -> Text {
    let words = text.split(' ');
    let plain: Vec<String> = words
        .iter()
        .map(|word| word.chars().collect::<String>().trim_end_matches([',', '.', ';']).to_owned())
        .collect();
    let is_figure = |c: char| c.is_ascii_digit() || c == '−';
    let mut tied = Text::default();
    for (index, word) in words.iter().enumerate() {
        tied.append(word);
        if let [this, next, rest @ ..] = &plain[index..] {
            let is_tie = [this, next].iter().any(|word| *word == "=")
                || matches!(this.as_str(), "E" | "N") && next.starts_with(is_figure)
                || this.ends_with(is_figure)
                    && matches!(next.as_str(), "m" | "mm" | "km" | "ft" | "ppm")
                || rest.is_empty() && next.chars().count() <= 2;
            let style = word.spans.last().map_or(Style::default(), |span| span.style);
            tied.push(
                if is_tie { "\u{a0}" } else { " " },
                if style.face == Face::Bold { style } else { Style::default() },
            );
        }
    }
    tied
}

fn read(markup: &str) -> Vec<Block> {
    let mut reader = Reader::default();
    for event in Parser::new_ext(markup, Options::ENABLE_MATH | Options::ENABLE_TABLES) {
        reader.take(event);
    }
    reader.blocks
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    text: Text,
    style: Style,
    table: Table,
    row: Vec<Text>,
}

impl Reader {
    fn take(&mut self, event: Event) {
        match event {
            Event::InlineHtml(tag) if &*tag == "<br>" => self.text.push("\n", self.style),
            Event::Text(words)
            | Event::Code(words)
            | Event::InlineHtml(words)
            | Event::Html(words) => {
                self.text.push(&words, self.style);
            }
            Event::SoftBreak => self.text.push(" ", self.style),
            Event::HardBreak => self.text.push("\n", self.style),
            Event::InlineMath(source) => self.text.append(&math(&source)),
            Event::DisplayMath(source) => {
                self.end_paragraph();
                let lines = source.lines().map(str::trim).filter(|line| !line.is_empty());
                self.blocks.push(Block::Formulas(lines.map(math).collect()));
            }
            Event::Start(Tag::Emphasis) => self.style.face = Face::Italic,
            Event::Start(Tag::Strong) => self.style.face = Face::Bold,
            Event::End(TagEnd::Emphasis | TagEnd::Strong) => self.style.face = Face::Regular,
            Event::Start(Tag::Item) => self.text.push("• ", self.style),
            Event::End(
                TagEnd::Paragraph | TagEnd::Item | TagEnd::CodeBlock | TagEnd::HtmlBlock,
            ) => self.end_paragraph(),
            Event::End(TagEnd::Heading(level)) => {
                let kind =
                    if level == HeadingLevel::H1 { Block::Heading } else { Block::Subheading };
                self.blocks.push(kind(std::mem::take(&mut self.text)));
            }
            Event::Start(Tag::Table(alignments)) => {
                self.table.aligns = alignments.into_iter().map(align).collect()
            }
            Event::End(TagEnd::TableCell) => self.row.push(std::mem::take(&mut self.text)),
            Event::End(TagEnd::TableHead) => self.table.heads = std::mem::take(&mut self.row),
            Event::End(TagEnd::TableRow) if self.row.iter().all(Text::is_empty) => {
                self.row.clear();
                self.table.start_block();
            }
            Event::End(TagEnd::TableRow) => {
                self.table.rows.push(self.row.drain(..).map(Cell::from).collect())
            }
            Event::End(TagEnd::Table) => {
                self.blocks.push(Block::Table(std::mem::take(&mut self.table)))
            }
            _ => {}
        }
    }

    fn end_paragraph(&mut self) {
        let text = std::mem::take(&mut self.text);
        let indent = text.chars().take_while(|c| c.is_whitespace()).count();
        let text = text.split_at(indent).1;
        if !text.is_empty() {
            self.blocks.push(Block::Paragraph(text));
        }
    }
}

fn align(alignment: Alignment) -> Align {
    match alignment {
        Alignment::None | Alignment::Left => Align::Left,
        Alignment::Center => Align::Point,
        Alignment::Right => Align::Right,
    }
}

fn math(source: &str) -> Text {
    let mut text = Text::default();
    let mut chars = source.chars().peekable();
    while let Some(c) = chars.next() {
        let script = match c {
            '_' => Script::Sub,
            '^' => Script::Super,
            _ => {
                atom(c, &mut chars, Script::Baseline, &mut text);
                continue;
            }
        };
        if chars.next_if_eq(&'{').is_some() {
            while let Some(c) = chars.next().filter(|&c| c != '}') {
                atom(c, &mut chars, script, &mut text);
            }
        } else if let Some(c) = chars.next() {
            atom(c, &mut "".chars().peekable(), script, &mut text);
        }
    }
    text
}

/// Sets the symbol or word that begins with `first`.
fn atom(first: char, chars: &mut Peekable<Chars>, script: Script, text: &mut Text) {
    let mut word = String::from(first);
    let mut face = Face::Regular;
    match first {
        '\\' => word = chars.next().map(String::from).unwrap_or_default(),
        '"' => word = chars.by_ref().take_while(|&c| c != '"').collect(),
        '-' => word = "−".into(),
        '\'' => word = "′".into(),
        ' ' | '\n' => word = "\u{a0}".into(),
        'α'..='ω' => face = Face::Italic,
        _ if first.is_ascii_alphabetic() => {
            word.extend(std::iter::from_fn(|| chars.next_if(char::is_ascii_alphabetic)));
            let numeral = word.chars().all(|c| "IVX".contains(c))
                && chars.peek() == Some(&')')
                && text.chars().last() == Some('(');
            if !numeral && !FUNCTIONS.contains(&word.as_str()) {
                face = Face::Italic;
            }
        }
        _ => {}
    }
    text.push(&word, Style { face, script, marked: false });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_text_comes_back_as_typed() {
        let typed = r#"1. <b>Côte & "Nord"</b> *a* $x_1$ | `b` \ &amp; # [c](d)"#;
        assert_eq!(text(&escaped(typed)), Text::from(typed));
    }

    #[test]
    fn a_phrase_without_markup_is_as_the_parser_would_have_it() {
        for plain in ["1. Zone", " 4430\u{a0}396.857  m ", "−45°30′, 2″", "Co\u{302}te", ""]
        {
            let parsed = text(&format!("\\-{}", plain.trim())).split_at(1).1;
            assert_eq!(text(plain), parsed, "{plain}");
        }
    }

    #[test]
    fn variables_are_italic_and_functions_upright() {
        let formula = text("$(IV)p^{12} - sin φ_0$");
        assert_eq!(formula.to_string(), "(IV)p¹² − sin φ₀");
        let italic: Vec<_> =
            formula.spans.iter().filter(|span| span.style.face == Face::Italic).collect();
        assert_eq!(italic.iter().map(|span| span.text.as_str()).collect::<String>(), "pφ");
    }
}
