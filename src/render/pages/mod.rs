//! Lays a document out on pages, each of which is a drawing.

mod breaks;
mod galley;
mod item;
mod lines;
mod table;

use galley::Galley;
use item::{Content, Item};

use crate::document::{Document, Drawing, Face, Paper, Shape, Size, Style, Text};
use crate::error::{Result, refuse};
use crate::limits::PDF_PAGES;
use crate::numeric::{Interval, Vector, xy};

/// Points.
const HEAD_SIZE: f64 = 8.5;
/// Millimetres that a link leaves in view above its heading.
const ABOVE_HEADING: f64 = 5.0;
/// Millimetres: the running head's baseline above the text, and its rule below that baseline.
const HEAD_RISE: f64 = 8.0;
const HEAD_RULE_DROP: f64 = 1.8;
/// The share of the running head that a part's name may take, and the millimetres kept beside the
/// title.
const SUBJECT_SHARE: f64 = 0.45;
const HEAD_GAP: f64 = 6.0;
/// A page's number: its size in points, and the millimetres from its baseline to the paper's foot.
const NUMBER_SIZE: f64 = 9.5;
const NUMBER_RISE: f64 = 11.5;
/// A single sheet that fills this share of the paper's height is given all of it.
const NEARLY_FULL: f64 = 0.85;

#[derive(Default)]
pub(super) struct Page {
    pub drawing: Drawing,
    /// The headings on the page.
    pub bookmarks: Vec<Bookmark>,
    pub links: Vec<Link>,
}

pub(super) struct Bookmark {
    pub name: String,
    /// The height on the page to which it goes.
    pub top: f64,
}

pub(super) struct Link {
    pub bottom_left: Vector,
    pub top_right: Vector,
    /// A page number and a height on that page.
    pub target: (usize, f64),
}

pub(super) fn lay_out(document: &Document) -> Result<Vec<Page>> {
    let Size { width, height } = document.paper.text_area();
    let galley = Galley::set(document, width);
    let ranges = breaks::choose(&galley.items, height);
    if ranges.len() > PDF_PAGES {
        refuse!(ErrorKind::Limit; "{} pages are more than the limit of {PDF_PAGES} in a PDF; print less, or write CSV",
            ranges.len()
        );
    }
    let runs: Vec<&[Item]> = ranges.into_iter().map(|range| &galley.items[range]).collect();
    let mut places = Vec::new();
    for (number, run) in (1..).zip(&runs) {
        let headings = run.iter().zip(tops(run)).filter(|(item, _)| item.heading.is_some());
        places.extend(headings.map(|(_, top)| (number, top - ABOVE_HEADING)));
    }
    let mut subject = None;
    let mut pages = Vec::new();
    for (number, run) in (1..).zip(&runs) {
        let (mut page, range) = fill(&galley, run, document.paper, &places);
        // The head names the part that the page opens in, or the one whose rows it gives.
        let mut named = run.first().and_then(|item| item.heading).or(subject);
        let opening = named;
        let mut rows_seen = false;
        named = named.or(run.iter().find_map(|item| item.heading));
        for item in *run {
            subject = item.heading.or(subject);
            if !rows_seen && galley.is_lookup(item) {
                (named, rows_seen) = (subject, true);
            }
        }
        if number > 1 {
            // The end of an earlier part is named in place of the book, so that no example is nameless.
            running_head(
                &mut page.drawing,
                opening.filter(|_| opening != named).unwrap_or(&document.title),
                named.filter(|&named| *named != document.title),
                range,
            );
        }
        if runs.len() > 1 && !(number == 1 && galley.has_cover) {
            let Size { width, height } = document.paper.size();
            page.drawing.shapes.push(Shape::label(
                number.to_string().into(),
                xy(width / 2.0, height - NUMBER_RISE),
                0.5,
                NUMBER_SIZE,
            ));
        }
        pages.push(page);
    }
    Ok(pages)
}

/// The whole document on one sheet of the paper's width. A sheet that would leave much of the
/// paper blank is cut short.
pub(super) fn single_sheet(document: &Document) -> Drawing {
    let galley = Galley::set(document, document.paper.text_area().width);
    let (page, _) = fill(&galley, &galley.items, document.paper, &[]);
    let end = galley
        .items
        .last()
        .zip(tops(&galley.items).last())
        .map_or(0.0, |(item, top)| top + item.height);
    let needed = end + Paper::BOTTOM_MARGIN;
    let paper = page.drawing.height;
    Drawing {
        height: if (NEARLY_FULL * paper..paper).contains(&needed) { paper } else { needed },
        ..page.drawing
    }
}

/// Where the top left corner of the first figure lies on its page.
pub(super) fn figure_origin(document: &Document) -> Option<Vector> {
    let Size { width, height } = document.paper.text_area();
    let galley = Galley::set(document, width);
    let (item, indent) = galley.first_figure?;
    let page =
        breaks::choose(&galley.items, height).into_iter().find(|page| page.contains(&item))?;
    Some(xy(Paper::SIDE_MARGIN + indent, tops(&galley.items[page.clone()])[item - page.start]))
}

/// The height at which each item of a page begins.
fn tops(run: &[Item]) -> Vec<f64> {
    let mut y = Paper::TOP_MARGIN;
    let top = |(index, item): (usize, &Item)| {
        let top = y + item.lead(index == 0);
        y = top + item.height;
        top
    };
    run.iter().enumerate().map(top).collect()
}

/// Draws a page's items. Also gives the range of the first table of arguments on it.
fn fill(
    galley: &Galley,
    run: &[Item],
    paper: Paper,
    places: &[(usize, f64)],
) -> (Page, Option<Text>) {
    let Size { width, height } = paper.size();
    let left = Paper::SIDE_MARGIN;
    let mut page =
        Page { drawing: Drawing { width, height, ..Drawing::default() }, ..Page::default() };
    let mut range = None;
    let placed: Vec<(&Item, f64)> = run.iter().zip(tops(run)).collect();
    for group in placed.chunk_by(|a, b| a.0.table().is_some() && a.0.table() == b.0.table()) {
        let (item, top) = group[0];
        page.bookmarks.extend(
            item.heading.map(|name| Bookmark { name: name.to_string(), top: top - ABOVE_HEADING }),
        );
        let shapes = match &item.content {
            Content::Shapes(shapes) => shapes.clone(),
            Content::Figure { drawing, indent } => {
                drawing.shapes.iter().map(|shape| shape.clone().moved(xy(*indent, 0.0))).collect()
            }
            Content::Slot { table, slot } => {
                let table = &galley.tables[*table];
                let slots = *slot..slot + group.len();
                range = range.or_else(|| table.range(slots.clone()));
                table.draw(slots)
            }
            Content::ContentsLine { heading, line } => {
                let target = places.get(*heading).copied().unwrap_or_default();
                page.links.push(Link {
                    bottom_left: xy(left, top + item.height),
                    top_right: xy(width - left, top),
                    target,
                });
                galley.contents_line(line, target.0)
            }
        };
        page.drawing.shapes.extend(shapes.into_iter().map(|shape| shape.moved(xy(left, top))));
    }
    (page, range)
}

fn running_head(page: &mut Drawing, title: &Text, subject: Option<&Text>, range: Option<Text>) {
    let left = Paper::SIDE_MARGIN;
    let right = page.width - Paper::SIDE_MARGIN;
    let baseline = Paper::TOP_MARGIN - HEAD_RISE;
    let mut place = lines::shortened(
        &subject.cloned().unwrap_or_default(),
        HEAD_SIZE,
        (right - left) * SUBJECT_SHARE,
    );
    if let Some(range) = range {
        place.push(if place.is_empty() { "" } else { "  ·  " }, Style::default());
        place.append(&range.emboldened());
    }
    let mut title = title.clone();
    title.spans.iter_mut().for_each(|span| span.style.face = Face::Italic);
    let title =
        lines::shortened(&title, HEAD_SIZE, right - left - place.width(HEAD_SIZE) - HEAD_GAP);
    page.shapes.extend([
        Shape::label(title, xy(left, baseline), 0.0, HEAD_SIZE),
        Shape::label(place, xy(right, baseline), 1.0, HEAD_SIZE),
        Shape::rule(Interval::new(left, right), baseline + HEAD_RULE_DROP, 0.1),
    ]);
}
