//! PalmDoc: plain text, with the chapters as bookmarks.

mod bookmarks;
mod guard;
mod text;

use std::io::Write;

use bytes_util::palm;
use encoding_rs::Encoding;
use palmdoc::{Builder, Compression, Level};

use super::bare;
use crate::{
    Error, Result, WriteOptions,
    fit::{
        Profile,
        characters::{Census, Repertoire, Speller},
        code_page, fit,
    },
    model::{Document, Inline, Link, LossKind, Losses, Role, Style},
};

/// The bytes that the name of a Palm database holds.
const LONGEST_TITLE: usize = 31;

/// A code page with the characters that Palm OS adds to it.
struct PalmPage(&'static Encoding);

impl Repertoire for PalmPage {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn holds(&self, character: char) -> bool {
        holds(&character.to_string(), self.0)
    }
}

pub(super) fn write(
    source: &Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let given = options.web_code_page()?;
    report_markup(source, losses);
    let mut document = fit(source, &Profile::PALMDOC, options, losses)?;
    bare::strip(&mut document);
    bare::add_byline(&mut document);
    let census = Census::of(&mut document);
    let encoding = given.unwrap_or_else(|| code_page::choose(&census));
    let page = PalmPage(encoding);
    census.respell(&mut document, &page, losses)?;

    let name = name(document.title(), encoding, losses);
    bare::report_metadata(
        &source.metadata,
        "PalmDoc",
        name != document.title(),
        losses,
    );
    let mut text = text::of(&document, &page)?;
    guard::keep_plain(&mut text, encoding, losses)?;

    let mut builder = builder(options)?.encoding(encoding).title(name);
    for (name, offset) in bookmarks::of(&document.contents, &text, encoding) {
        builder = builder.bookmark(name, offset);
    }
    let stored = palm::encode(&text.body, encoding);
    code_page::report(&stored.unwrap_or_default(), encoding, losses);
    let book = builder.text(text.body).build().map_err(Error::refused)?;
    Ok(out.write_all(&book.serialize().map_err(Error::refused)?)?)
}

/// A builder with the compression and the date of the options.
pub(crate) fn builder(options: &WriteOptions) -> Result<Builder> {
    // The best level takes some 30 ms more for a megabyte, and saves 2% of a Palm's scarce memory.
    let mut builder = palmdoc::Document::builder().level(Level::Best);
    if options.no_compress {
        builder = builder.compression(Compression::None);
    }
    Ok(builder.created(options.palm_date()?))
}

/// Whether `text` can be written in `encoding`, and reads back as itself.
pub(crate) fn holds(text: &str, encoding: &'static Encoding) -> bool {
    palm::encode(text, encoding).is_ok_and(|bytes| palm::decode(&bytes, encoding) == text)
}

/// As much of `title` as the name of a database holds, in whole words if that leaves most of it.
pub(crate) fn name(title: &str, encoding: &'static Encoding, losses: &mut Losses) -> String {
    let title = Speller::new(&PalmPage(encoding), losses).text(title, Role::Body);
    let name = bookmarks::cut(&title, LONGEST_TITLE, encoding);
    let cuts_word = title[name.len()..].starts_with(|next| next != ' ');
    match name.rfind(' ') {
        _ if name.trim().is_empty() => "Untitled",
        Some(space) if cuts_word && 3 * space > 2 * name.len() => &name[..space],
        _ => name,
    }
    .to_owned()
}

fn report_markup(document: &Document, losses: &mut Losses) {
    document.for_each_paragraph(|paragraph| {
        let is_heading = matches!(paragraph.role, Role::Heading(_));
        for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
            if let Some(Link::Anchor(_)) = pieces[0].link() {
                losses.add(LossKind::Link, "PalmDoc has no links");
            }
            let is_styled =
                |i: &&Inline| matches!(i, Inline::Text(r) if r.style != Style::default());
            for _ in pieces.iter().filter(is_styled).filter(|_| !is_heading) {
                losses.add(LossKind::Formatting, "PalmDoc has no styles of text");
            }
        }
    });
}
