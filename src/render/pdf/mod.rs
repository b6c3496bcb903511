//! Laid-out pages as PDF.

mod file;
mod font;
mod pen;

use pdf_writer::types::{ActionType, AnnotationType, NumberingStyle, PageMode};
use pdf_writer::writers::PageLabel;
use pdf_writer::{Name, Rect, Ref, TextStr};
use rayon::prelude::*;

use self::file::{Deflated, File};
use self::font::Fonts;
use self::pen::points;
use super::pages::{self, Page};
use super::rendered::Rendered;
use super::subset::Repertoire;
use crate::document::{Document, Face};
use crate::error::Result;

/// The pages, with the numbers of their objects and of the tree that holds them.
struct Leaves<'a> {
    pages: &'a [Page],
    ids: Vec<Ref>,
    tree: Ref,
}

pub(super) fn write(document: &Document) -> Result<Rendered> {
    let pages = pages::lay_out(document)?;
    let mut repertoire = Repertoire::default();
    for label in pages.iter().flat_map(|page| page.drawing.labels()) {
        repertoire.add(&label.text);
    }
    let fonts = Fonts::of(&repertoire);

    let mut file = File::new();
    let ids = pages.iter().map(|_| file.reserve()).collect();
    let leaves = Leaves { pages: &pages, ids, tree: file.reserve() };
    let draw = |page: &Page| Deflated::new(&pen::operations(&page.drawing, &fonts));
    let (embedded, contents): (_, Vec<_>) = rayon::join(
        || fonts.embed(&repertoire, &mut file),
        // A page with a map takes as long as ten of figures.
        || pages.par_iter().with_max_len(1).map(draw).collect(),
    );
    leaves.write(&contents, &embedded?, &mut file);
    let outline = leaves.write_outline(&mut file);
    write_catalog(document, leaves.tree, outline, &mut file);
    Ok(Rendered { bytes: file.finish(), missing: repertoire.missing() })
}

impl Leaves<'_> {
    fn write(&self, contents: &[Deflated], fonts: &[(Face, Ref)], file: &mut File) {
        file.pdf.pages(self.tree).kids(self.ids.iter().copied()).count(self.ids.len() as i32);
        for ((page, &id), content) in self.pages.iter().zip(&self.ids).zip(contents) {
            let stream = file.reserve();
            file.stream(stream, content);
            let links = self.write_links(page, file);
            let paper =
                Rect::new(0.0, 0.0, points(page.drawing.width), points(page.drawing.height));
            let mut object = file.pdf.page(id);
            object.parent(self.tree).media_box(paper).contents(stream);
            if !links.is_empty() {
                object.annotations(links);
            }
            let named = fonts.iter().map(|&(face, font)| (font::resource(face), font));
            object.resources().fonts().pairs(named);
        }
    }

    fn write_links(&self, page: &Page, file: &mut File) -> Vec<Ref> {
        let up = |down: f64| points(page.drawing.height - down);
        let mut links = Vec::new();
        for link in &page.links {
            let (number, top) = link.target;
            let Some(&target) = self.ids[..number].last() else { continue };
            let id = file.reserve();
            file.pdf
                .annotation(id)
                .subtype(AnnotationType::Link)
                .rect(Rect::new(
                    points(link.bottom_left.x),
                    up(link.bottom_left.y),
                    points(link.top_right.x),
                    up(link.top_right.y),
                ))
                .border(0.0, 0.0, 0.0, None)
                .action()
                .action_type(ActionType::GoTo)
                .destination()
                .page(target)
                .xyz(0.0, up(top), None);
            links.push(id);
        }
        links
    }

    /// The bookmarks, each of which goes to its heading. None if there are no headings.
    fn write_outline(&self, file: &mut File) -> Option<Ref> {
        let bookmarks: Vec<_> = (self.pages.iter().zip(&self.ids))
            .flat_map(|(page, &id)| page.bookmarks.iter().map(move |mark| (page, id, mark)))
            .collect();
        let items: Vec<Ref> = bookmarks.iter().map(|_| file.reserve()).collect();
        let (&first, &last) = items.first().zip(items.last())?;
        let outline = file.reserve();
        file.pdf.outline(outline).first(first).last(last).count(items.len() as i32);
        for (index, (page, id, bookmark)) in bookmarks.into_iter().enumerate() {
            let mut item = file.pdf.outline_item(items[index]);
            item.title(TextStr(&bookmark.name)).parent(outline);
            if let Some(&before) = items[..index].last() {
                item.prev(before);
            }
            if let Some(&after) = items.get(index + 1) {
                item.next(after);
            }
            item.dest().page(id).xyz(0.0, points(page.drawing.height - bookmark.top), None);
        }
        Some(outline)
    }
}

fn write_catalog(document: &Document, tree: Ref, outline: Option<Ref>, file: &mut File) {
    let [info, numbering, id] = [(); 3].map(|()| file.reserve());
    file.pdf
        .document_info(info)
        .title(TextStr(&document.title.to_string()))
        .producer(TextStr("gridbook"));
    // Every page has the number that is printed on it.
    file.pdf.indirect(numbering).start::<PageLabel>().style(NumberingStyle::Arabic);

    let mut catalog = file.pdf.catalog(id);
    catalog.pages(tree).lang(TextStr(&document.language.tag));
    catalog.page_labels().nums().insert(0, numbering);
    if let Some(outline) = outline {
        catalog.outlines(outline).page_mode(PageMode::UseOutlines);
    }
    // A nomogram's 100 mm must stay 100 mm.
    catalog.viewer_preferences().display_doc_title(true).pair(Name(b"PrintScaling"), Name(b"None"));
}
