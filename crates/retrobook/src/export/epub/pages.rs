//! Cuts the text into the files of an EPUB.

use std::collections::HashMap;

use super::{archive::Archive, chapters::Chapters};
use crate::{
    Result,
    export::{
        css,
        ink::Ink,
        language::Language,
        markup::{Escaped, image_file_name},
        xhtml::{Dialect, Place, Seam, Shown, Site, Xhtml},
    },
    model::{Block, Document, Image, Inline, Role},
};

const KIB: usize = 1024;

/// The files of the text, of which there is at least one.
#[derive(Default)]
pub(super) struct Spine {
    pub(super) len: usize,
    /// The first file after the one that shows only the cover.
    pub(super) start: usize,
    files: HashMap<Place, usize>,
}

impl Spine {
    pub(super) fn address(&self, place: Place) -> String {
        let file = self.files.get(&place).copied().unwrap_or_default();
        format!("{}#{place}", file_name(file))
    }
}

/// All names have one length, so that a page is as long in the rehearsal as with its links right.
/// They also sort in reading order.
pub(super) fn file_name(index: usize) -> String {
    format!("text{index:05}.xhtml")
}

pub(super) fn write(
    document: &Document,
    language: &Language,
    chapters: &Chapters,
    archive: &mut Archive<'_>,
) -> Result<Spine> {
    let titles = document.contents.iter().rev();
    let titles = titles
        .map(|e| (Place::Anchor(e.target), &*e.title))
        .collect();
    let pages = |spine, archive| Pages {
        chapters,
        titles: &titles,
        language,
        spine,
        archive,
        book_title: document.title(),
        title: None,
        ink: None,
    };
    // A link must name the file that it leads to. A rehearsal finds those, and keeps no page.
    let mut spine = Spine::default();
    if chapters.have_inner_links {
        spine.files = fill(document, pages(Spine::default(), None))?.files;
    }
    fill(document, pages(spine, Some(archive)))
}

fn fill(document: &Document, pages: Pages<'_, '_>) -> Result<Spine> {
    let are_crowded = pages.chapters.are_crowded;
    let mut xhtml = Xhtml::new(document, pages);
    xhtml.cover()?;
    let sections = document.sections.iter().map(|section| &section.blocks);
    let pages = sections.flat_map(|blocks| blocks.split(|b| matches!(b, Block::PageBreak)));
    for (index, page) in pages.filter(|page| !page.is_empty()).enumerate() {
        xhtml.page_break()?;
        if index == 0 {
            xhtml.site.spine.start = xhtml.site.spine.len;
        }
        xhtml.site.ink = Ink::of_page(page).filter(|_| !are_crowded);
        xhtml.set_page(xhtml.site.ink);
        xhtml.blocks(page)?;
    }
    if !document.notes.is_empty() {
        xhtml.page_break()?;
        xhtml.site.ink = None;
        xhtml.set_page(None);
    }
    document.notes.iter().try_for_each(|n| xhtml.note(n))?;
    xhtml.flush()?;
    Ok(xhtml.site.spine)
}

struct Pages<'a, 'b> {
    chapters: &'a Chapters,
    titles: &'a HashMap<Place, &'a str>,
    language: &'a Language,
    spine: Spine,
    archive: Option<&'a mut Archive<'b>>,
    book_title: &'a str,
    /// The first entry of the contents that leads to the current file.
    title: Option<&'a str>,
    ink: Option<Ink>,
}

impl Site for Pages<'_, '_> {
    const DIALECT: Dialect = Dialect::Epub;

    fn take(&mut self, markup: &str) -> Result<()> {
        let title = self.title.take().unwrap_or(self.book_title);
        if let Some(archive) = &mut self.archive {
            let file = content_document(title, self.language, self.ink, markup);
            archive.deflate(&format!("EPUB/{}", file_name(self.spine.len)), file)?;
        }
        self.spine.len += 1;
        Ok(())
    }

    fn image_address(&mut self, image: &Image) -> Result<String> {
        Ok(image_file_name(image.id.index(), image.kind))
    }

    fn address(&mut self, place: Place) -> String {
        self.spine.address(place)
    }

    fn reach(&mut self, place: Place) {
        self.spine.files.insert(place, self.spine.len);
        self.title = self.title.or_else(|| self.titles.get(&place).copied());
    }

    fn opens_chapter(&self, role: Role, line: &[Inline]) -> bool {
        self.chapters.start_with(role, line)
    }

    /// Old readers lay out a whole file at once, and fail on one of about 260 kB.
    fn ends_file(&self, seam: Seam, len: usize, shown: Shown) -> bool {
        let room = match seam {
            Seam::Page | Seam::Chapter if self.chapters.are_crowded => 32 * KIB,
            Seam::Page if shown > Shown::Nothing => 0,
            Seam::Chapter if shown > Shown::Headings => 0,
            Seam::Page | Seam::Heading => 96 * KIB,
            Seam::Block => 160 * KIB,
            Seam::Chapter | Seam::Line => 190 * KIB,
            Seam::Word => 205 * KIB,
            Seam::Letter => 220 * KIB,
        };
        len >= room
    }
}

pub(super) fn content_document(
    title: &str,
    language: &Language,
    ink: Option<Ink>,
    body: &str,
) -> String {
    // The title of the book may stand in every file, so its length must not multiply.
    let title: String = title.chars().take(200).collect();
    let (title, tag, page) = (Escaped(&title), &language.tag, css::page_attributes(ink));
    let head = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops"{language} xml:lang="{tag}">
<head><title>{title}</title><link rel="stylesheet" type="text/css" href="book.css"/></head>
<body{page}>
"#
    );
    [&head, body, "</body>\n</html>\n"].concat()
}
