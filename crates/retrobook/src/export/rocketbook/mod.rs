//! Rocket eBook: a page for each section, and the contents as the "Go To" menu.

mod page;
mod places;

use std::{io::Write, mem};

use rocketbook::{Book, Builder};

use self::{page::Page, places::Places};
use crate::{
    Error, Result, WriteOptions,
    fit::{Profile, code_page, fit_and_build, margins::Margins, metadata},
    model::{Block, Document, LossKind, Losses, Metadata, Section},
};

pub(super) fn write(
    document: &Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let book = fit_and_build(
        document,
        &Profile::ROCKET,
        options,
        losses,
        |document, losses| build(document, options, losses),
        |book, name, png| book.replace_image(name, png).map_err(Error::refused),
    )?;
    Ok(out.write_all(&book.serialize().map_err(Error::refused)?)?)
}

fn build(
    mut document: Document,
    options: &WriteOptions,
    losses: &mut Losses,
) -> Result<Book<'static>> {
    document.metadata = storable(&document.metadata, losses);
    let in_utf8 = options.utf8_info.then(|| mem::take(&mut document.metadata));
    let encoding = code_page::settle(&mut document, options, losses)?;
    // The info page names the code page, so no text is needed to tell it.
    code_page::report(&[], encoding, losses);
    if let Some(metadata) = in_utf8 {
        document.metadata = metadata;
    }
    // A device is only known to look up words on the first page.
    if options.index || document.sections.is_empty() {
        join_sections(&mut document);
    }

    let mut builder = Book::builder()
        .encoding(encoding)
        .utf8_info(options.utf8_info)
        .dictionary(options.index);
    builder = with_info(builder, &document.metadata, losses).title(document.title());
    if let Some(date) = options.rocket_date()? {
        builder = builder.date(date);
    }

    let (places, margins) = (Places::of(&document), Margins::of(&document));
    for (index, section) in document.sections.iter().enumerate() {
        let title = (index == 0).then(|| document.title());
        let page = Page::new(&places, margins, options.index, losses);
        builder = builder.page(places.page(index), page.html(title, &section.blocks));
    }
    for entry in &document.contents {
        // The menu has no levels.
        let label = "\u{A0}\u{A0}".repeat(entry.depth) + &entry.title;
        builder = builder.menu_entry(label, places.href(entry.target));
    }
    if let Some(cover) = document.cover {
        builder = builder.cover(places.image(cover));
    }
    for image in document.images {
        builder = builder.image(places.image(image.id), image.data);
    }
    builder.build().map_err(Error::refused)
}

fn join_sections(document: &mut Document) {
    let mut blocks = Vec::new();
    for section in mem::take(&mut document.sections) {
        blocks.extend((!blocks.is_empty()).then_some(Block::PageBreak));
        blocks.extend(section.blocks);
    }
    let name = "index".to_owned();
    document.sections.push(Section { name, blocks });
}

fn storable(given: &Metadata, losses: &mut Losses) -> Metadata {
    let kept = Metadata {
        identifier: given.isbn().map(str::to_owned),
        description: None,
        date: None,
        ..given.clone()
    };
    metadata::report(given, &kept, "Rocket", losses);
    kept
}

fn with_info(mut builder: Builder, metadata: &Metadata, losses: &mut Losses) -> Builder {
    // Only the title and the author are worth a book that calibre refuses.
    for (key, value, if_refused) in [
        ("TITLE", &metadata.title, LossKind::Compatibility),
        ("AUTHOR", &metadata.author, LossKind::Compatibility),
        ("PUB_NAME", &metadata.publisher, LossKind::Metadata),
        ("COPYRIGHT", &metadata.rights, LossKind::Metadata),
        ("ISBN", &metadata.identifier, LossKind::Metadata),
        ("TITLE_LANGUAGE", &metadata.language, LossKind::Metadata),
        ("GENRE", &metadata.subject, LossKind::Metadata),
    ] {
        let Some(value) = value else { continue };
        let is_refused = value.contains('=');
        if is_refused {
            let example = format_args!("calibre cannot open a book with the = of {value:?}");
            losses.add(if_refused, example);
        }
        if !is_refused || if_refused == LossKind::Compatibility {
            builder = builder.info(key, value);
        }
    }
    builder
}
