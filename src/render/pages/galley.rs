//! A document set as one long column of items, between which pages may break.

use super::item::{Content, Item, Joint, NEVER};
use super::lines;
use super::table::SetTable;
use crate::document::font::MM_PER_POINT;
use crate::document::{Block, Document, Drawing, Shape, Text};
use crate::numeric::{Interval, xy};

/// Points.
const BODY_SIZE: f64 = 10.5;
/// The distance between baselines, as a share of the size.
const LEADING: f64 = 1.27;
/// The cost of a break within what is tied together. It is worth most of a blank page to spare one.
const TIED: f64 = 600.0;
/// And where a table of arguments ends, which is less than the cost of splitting a short one.
const TIED_TO_ROWS: f64 = 100.0;
/// Millimetres by which the contents are narrower than the text on each side.
const CONTENTS_INDENT: f64 = 20.0;
/// Millimetres at the end of a line of the contents: kept from the heading for the page's number,
/// kept from the count of the dots, and between the last dot and the edge.
const NUMBER_ROOM: f64 = 12.0;
const UNDOTTED: f64 = 8.0;
const AFTER_DOTS: f64 = 7.0;
/// Points.
const TITLE_SIZE: f64 = 24.0;
const SUBTITLE_SIZE: f64 = 13.0;
const HEADING_SIZE: f64 = 14.0;
/// How far down a line its baseline lies.
const BASELINE: f64 = 0.75;
/// Millimetres: between paragraphs, and under a heading for each point of its size.
const PARAGRAPH_SPACE: f64 = 1.8;
const UNDER_HEADING: f64 = 0.13;

/// The costs of a break. The words before a table lead into it, and a part's directions are read
/// together.
const BEFORE_LED_TABLE: f64 = 400.0;
const IN_DIRECTIONS: f64 = 60.0;
const BEFORE_PARAGRAPH: f64 = 4.0;
/// A heading with only one paragraph under it looks stranded.
const AFTER_FIRST_PARAGRAPH: f64 = 40.0;

/// Lines that a page never parts.
const UNBROKEN: Joint = Joint::new(0.0, NEVER);
const IN_PARAGRAPH: Joint = Joint::new(0.0, 20.0);
const IN_CONTENTS: Joint = Joint::new(0.0, 200.0);
/// A part had best open a page, so a break there is a gain.
const BEFORE_HEADING: Joint = Joint::new(9.0, -12.0);
const BEFORE_SUBHEADING: Joint = Joint::new(4.0, 0.0);
/// Formulas stay with the sentence that brings them in, and with each other.
const BEFORE_FORMULAS: Joint = Joint::new(2.0, 200.0);
const IN_FORMULAS: Joint = Joint::new(0.6, 200.0);
const AFTER_FORMULAS: Joint = Joint::new(2.0, 8.0);
const BEFORE_TABLE: Joint = Joint::new(3.5, 6.0);
/// What follows a table speaks of it.
const AFTER_TABLE: Joint = Joint::new(5.0, 25.0);
/// A figure stays with its directions and its caption.
const BESIDE_FIGURE: Joint = Joint::new(2.5, 400.0);

pub(super) struct Galley<'a> {
    pub items: Vec<Item<'a>>,
    pub tables: Vec<SetTable>,
    pub has_cover: bool,
    /// The item of the first figure, and how far that is set in from the left.
    pub first_figure: Option<(usize, f64)>,
    width: f64,
    /// The least space, and the least cost of a break, that the last block asks for after it.
    after: Joint,
}

fn line_height(size: f64) -> f64 {
    size * MM_PER_POINT * LEADING
}

fn baseline(size: f64) -> f64 {
    line_height(size) * BASELINE
}

impl<'a> Galley<'a> {
    pub fn set(document: &'a Document, width: f64) -> Self {
        let mut galley = Self {
            items: Vec::new(),
            tables: Vec::new(),
            has_cover: false,
            first_figure: None,
            width,
            after: Joint::new(0.0, 0.0),
        };
        let mut follows_heading = false;
        let mut follows_paragraph = false;
        let mut in_directions = false;
        let mut is_tied = false;
        for block in &document.blocks {
            if matches!(block, Block::Tie) {
                is_tied = true;
                continue;
            }
            let first = galley.items.len();
            let is_table = matches!(block, Block::Table(_));
            if follows_paragraph && is_table {
                galley.after.break_cost = BEFORE_LED_TABLE;
            } else if in_directions {
                galley.after.break_cost = galley.after.break_cost.max(IN_DIRECTIONS);
            }
            in_directions = match block {
                Block::Heading(_) => true,
                Block::Paragraph(_) | Block::Formulas(_) => in_directions,
                _ => false,
            };
            follows_paragraph = matches!(block, Block::Paragraph(_));
            match block {
                Block::Cover(title, subtitle) => galley.cover(title, subtitle),
                Block::Contents => galley.contents(document),
                Block::Heading(text) => {
                    galley.heading(text, HEADING_SIZE, BEFORE_HEADING);
                    galley.items[first].heading = Some(text);
                }
                Block::Subheading(text) => galley.heading(text, BODY_SIZE, BEFORE_SUBHEADING),
                Block::Paragraph(text) => galley.paragraph(text, follows_heading),
                Block::Formulas(lines) => galley.formulas(lines),
                Block::Table(table) => {
                    SetTable::fitted(table, width).into_iter().for_each(|table| galley.table(table))
                }
                Block::Figure(drawing) => galley.figure(drawing),
                Block::Tie => {}
            }
            if std::mem::take(&mut is_tied) {
                let follows_rows =
                    galley.items[..first].last().is_some_and(|it| galley.is_lookup(it));
                for (index, item) in galley.items[first..].iter_mut().enumerate() {
                    let cost = if index == 0 && follows_rows { TIED_TO_ROWS } else { TIED };
                    item.break_cost = item.break_cost.max(cost);
                }
            }
            follows_heading = matches!(block, Block::Heading(_) | Block::Subheading(_));
        }
        galley
    }

    pub fn is_lookup(&self, item: &Item) -> bool {
        item.table().is_some_and(|table| self.tables[table].is_lookup)
    }

    /// Adds an item with the space and the cost of a break that it asks for before it.
    fn push(&mut self, content: Content<'a>, height: f64, before: Joint) -> &mut Item<'a> {
        let least = std::mem::replace(&mut self.after, Joint::new(0.0, f64::MIN));
        let cost = before.break_cost;
        let break_cost = if cost < 0.0 { cost } else { cost.max(least.break_cost) };
        let space = before.space.max(least.space);
        self.items.push_mut(Item {
            content,
            height,
            space,
            space_at_top: 0.0,
            break_cost,
            heading: None,
        })
    }

    fn lines(&mut self, text: &Text, size: f64, anchor: f64, mut before: Joint) {
        for line in lines::wrapped(text, size, self.width) {
            let label = Shape::label(line, xy(self.width * anchor, baseline(size)), anchor, size);
            self.push(Content::Shapes(vec![label]), line_height(size), before);
            before = UNBROKEN;
        }
    }

    fn cover(&mut self, title: &Text, subtitle: &Text) {
        self.has_cover = true;
        self.push(Content::Shapes(Vec::new()), 6.0, Joint::new(0.0, 0.0));
        self.lines(title, TITLE_SIZE, 0.5, UNBROKEN);
        self.lines(subtitle, SUBTITLE_SIZE, 0.5, Joint::new(2.0, NEVER));
        self.push(
            Content::Shapes(vec![Shape::rule(Interval::new(0.0, self.width), 0.0, 0.3)]),
            0.0,
            Joint::new(5.0, NEVER),
        );
        self.after = Joint::new(7.0, NEVER);
    }

    fn contents(&mut self, document: &Document) {
        for (heading, text) in document.headings().enumerate() {
            let line =
                lines::shortened(text, BODY_SIZE, self.width - 2.0 * CONTENTS_INDENT - NUMBER_ROOM);
            self.push(Content::ContentsLine { heading, line }, line_height(BODY_SIZE), IN_CONTENTS);
        }
    }

    pub fn contents_line(&self, line: &Text, page: usize) -> Vec<Shape> {
        let left = CONTENTS_INDENT;
        let right = self.width - CONTENTS_INDENT;
        let y = baseline(BODY_SIZE);
        let dots =
            (right - left - UNDOTTED - line.width(BODY_SIZE)) / Text::from(" .").width(BODY_SIZE);
        vec![
            Shape::label(line.clone(), xy(left, y), 0.0, BODY_SIZE),
            Shape::label(
                " .".repeat(dots as usize).into(),
                xy(right - AFTER_DOTS, y),
                1.0,
                BODY_SIZE,
            ),
            Shape::label(page.to_string().into(), xy(right, y), 1.0, BODY_SIZE),
        ]
    }

    fn heading(&mut self, text: &Text, size: f64, before: Joint) {
        self.lines(&text.emboldened(), size, 0.0, before);
        self.after = Joint::new(size * UNDER_HEADING, NEVER);
    }

    fn paragraph(&mut self, text: &Text, follows_heading: bool) {
        for (part, text) in text.split('\n').iter().enumerate() {
            let lines = lines::wrapped(text, BODY_SIZE, self.width);
            let count = lines.len();
            let y = baseline(BODY_SIZE);
            for (index, line) in lines.into_iter().enumerate() {
                let shapes = if index + 1 < count {
                    lines::justified(line, BODY_SIZE, self.width, y)
                } else {
                    vec![Shape::label(line, xy(0.0, y), 0.0, BODY_SIZE)]
                };
                let before = match index {
                    0 => Joint::new(
                        if part == 0 && !follows_heading { PARAGRAPH_SPACE } else { 0.0 },
                        BEFORE_PARAGRAPH,
                    ),
                    _ if index == 1 || index + 1 == count => UNBROKEN,
                    _ => IN_PARAGRAPH,
                };
                self.push(Content::Shapes(shapes), line_height(BODY_SIZE), before);
            }
        }
        self.after =
            Joint::new(PARAGRAPH_SPACE, if follows_heading { AFTER_FIRST_PARAGRAPH } else { 0.0 });
    }

    fn formulas(&mut self, lines: &[Text]) {
        let halves: Vec<(Text, Text)> = lines.iter().map(Text::split_at_equals).collect();
        let widest = |[left, right]: [f64; 2], (a, b): &(Text, Text)| {
            [left.max(a.width(BODY_SIZE)), right.max(b.width(BODY_SIZE))]
        };
        let [left, right] = halves.iter().fold([0.0; 2], widest);
        let shrink = (self.width / (left + right)).min(1.0);
        let size = BODY_SIZE * shrink;
        let equals = (self.width + (left - right) * shrink) / 2.0;
        for (index, (line, (before, _))) in lines.iter().zip(&halves).enumerate() {
            let label = Shape::label(
                line.clone(),
                xy(equals - before.width(size), baseline(size)),
                0.0,
                size,
            );
            self.push(
                Content::Shapes(vec![label]),
                line_height(size),
                if index == 0 { BEFORE_FORMULAS } else { IN_FORMULAS },
            );
        }
        self.after = AFTER_FORMULAS;
    }

    fn table(&mut self, set: SetTable) {
        let table = self.tables.len();
        for (slot, measure) in set.slots().into_iter().enumerate() {
            let before = if slot == 0 {
                BEFORE_TABLE
            } else {
                Joint::new(measure.space, measure.break_cost)
            };
            let item = self.push(Content::Slot { table, slot }, measure.height, before);
            item.space_at_top = set.head_height();
            item.space += if slot == 0 { set.head_height() } else { 0.0 };
        }
        self.tables.push(set);
        self.after = AFTER_TABLE;
    }

    fn figure(&mut self, drawing: &'a Drawing) {
        let indent = (self.width - drawing.width) / 2.0;
        self.first_figure.get_or_insert((self.items.len(), indent));
        self.push(Content::Figure { drawing, indent }, drawing.height, BESIDE_FIGURE);
        self.after = BESIDE_FIGURE;
    }
}
