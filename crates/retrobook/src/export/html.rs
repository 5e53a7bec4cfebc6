//! One self-contained HTML page.

use std::{fmt::Write as _, io::Write};

use bytes_util::Budget;

use super::{
    about, css,
    ink::Ink,
    language::Language,
    markup::{DataUrl, Escaped},
    xhtml::{self, Dialect, Place, Site, Xhtml},
};
use crate::{
    Result,
    model::{Block, Document, Image},
};

/// What an e-reader would provide by itself.
const PAGE_SHEET: &str = include_str!("page.css");

/// A second line of defence: should markup ever slip through, it can neither run nor fetch.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

pub(super) fn write(document: &Document, out: &mut dyn Write) -> Result<()> {
    head(document, out)?;
    let embedded = document.limits.budget();
    let mut xhtml = Xhtml::new(document, Page { out, embedded });
    xhtml.raw("<header>\n");
    xhtml.cover()?;
    xhtml.raw(&title_page(document));
    xhtml.raw("</header>\n");

    for section in &document.sections {
        xhtml.raw("<section>\n");
        for (index, page) in section.blocks.split(|b| *b == Block::PageBreak).enumerate() {
            if index > 0 {
                xhtml.page_break()?;
            }
            let ink = Ink::of_page(page);
            xhtml.set_page(ink);
            if ink.is_some() {
                xhtml.raw(&format!("<div{}>\n", css::page_attributes(ink)));
            }
            xhtml.blocks(page)?;
            if ink.is_some() {
                xhtml.raw("</div>\n");
            }
        }
        xhtml.raw("</section>\n");
    }
    xhtml.set_page(None);
    document.notes.iter().try_for_each(|n| xhtml.note(n))?;
    xhtml.raw("</body>\n</html>\n");
    xhtml.flush()
}

fn head(document: &Document, out: &mut dyn Write) -> Result<()> {
    let metadata = &document.metadata;
    writeln!(
        out,
        "<!DOCTYPE html>\n<html{}>\n<head>\n<meta charset=\"utf-8\"/>\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\"/>\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n\
         <title>{}</title>",
        Language::of(document),
        Escaped(document.title()),
    )?;
    for (name, value) in [
        ("author", &metadata.author),
        ("description", &metadata.description),
        ("keywords", &metadata.subject),
        ("dcterms.publisher", &metadata.publisher),
        ("dcterms.date", &metadata.date),
        ("dcterms.rights", &metadata.rights),
        ("dcterms.identifier", &metadata.identifier),
    ] {
        if let Some(value) = value.as_deref().map(Escaped) {
            writeln!(out, "<meta name=\"{name}\" content=\"{value}\"/>")?;
        }
    }
    let sheet = css::SHEET;
    Ok(writeln!(
        out,
        "<style>\n{sheet}{PAGE_SHEET}</style>\n</head>\n<body>"
    )?)
}

fn title_page(document: &Document) -> String {
    let mut page = format!("<h1>{}</h1>\n", Escaped(document.title()));
    if let Some(author) = &document.metadata.author {
        let _ = writeln!(page, "<p>{}</p>", Escaped(author));
    }
    for value in about::imprint(&document.metadata) {
        let _ = writeln!(page, "<p class=\"imprint\">{}</p>", Escaped(value));
    }
    if !document.contents.is_empty() {
        let list = xhtml::contents(&document.contents, |id| format!("#{id}"));
        let summary = "<summary>Contents</summary>";
        let _ = writeln!(page, "<nav><details>{summary}\n{list}</details></nav>");
    }
    page
}

struct Page<'a> {
    out: &'a mut dyn Write,
    /// Each showing of an image is a copy of it.
    embedded: Budget,
}

impl Site for Page<'_> {
    const DIALECT: Dialect = Dialect::Html;

    fn take(&mut self, markup: &str) -> Result<()> {
        Ok(self.out.write_all(markup.as_bytes())?)
    }

    fn image_address(&mut self, image: &Image) -> Result<String> {
        self.embedded.spend(image.data.len())?;
        Ok(DataUrl(image).to_string())
    }

    fn address(&mut self, place: Place) -> String {
        format!("#{place}")
    }
}
