//! eReader: PML with a footnote for each note, and the contents as its chapters.

mod places;
mod pml;

use std::io::Write;

use ereader_pdb::Book;

use self::{places::Places, pml::Pml};
use crate::{
    Error, Result, WriteOptions,
    fit::{Profile, code_page, descriptions, fit_and_build, margins::Margins, metadata},
    model::{Document, Losses, Metadata},
};

pub(super) fn write(
    document: &Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let profile = Profile {
        has_notes: notes_fit_records(document),
        ..Profile::EREADER
    };
    let book = fit_and_build(
        document,
        &profile,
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
    descriptions::leave_out(&mut document, losses);
    let encoding = code_page::settle(&mut document, options, losses)?;

    let places = Places::of(&document, losses);
    let source = Pml::new(&places, Margins::of(&document), losses).source(&document);
    let mut builder = Book::builder()
        .source(source)
        .encoding(encoding)
        .metadata(&stored(&document))
        .created(options.palm_date()?);
    for image in &document.images {
        builder = builder.image(places.image(image.id), &*image.data);
    }
    let book = builder.build().map_err(Error::refused)?;
    code_page::report(&book.raw_text()?, encoding, losses);
    Ok(book)
}

/// Each note has a record of 64 KiB, and their ids share one. Otherwise they become end notes.
fn notes_fit_records(document: &Document) -> bool {
    const MOST_NOTES: usize = 5000;
    /// Even text that does not compress then leaves room for its tags.
    const LONGEST_NOTE: usize = 50_000;
    document.notes.len() <= MOST_NOTES
        && document.notes.iter().all(|note| {
            let mut len = 0;
            for block in &note.blocks {
                block.for_each_paragraph(&mut |paragraph| len += paragraph.text().len() + 1);
            }
            len <= LONGEST_NOTE
        })
}

fn storable(given: &Metadata, losses: &mut Losses) -> Metadata {
    let kept = Metadata {
        identifier: given.isbn().map(str::to_owned),
        language: None,
        subject: None,
        description: None,
        date: None,
        ..given.clone()
    };
    metadata::report(given, &kept, "eReader", losses);
    kept
}

fn stored(document: &Document) -> ereader_pdb::Metadata {
    let given = &document.metadata;
    let mut metadata = ereader_pdb::Metadata::default();
    metadata.title = Some(document.title().to_owned());
    metadata.author.clone_from(&given.author);
    metadata.copyright.clone_from(&given.rights);
    metadata.publisher.clone_from(&given.publisher);
    metadata.isbn.clone_from(&given.identifier);
    metadata
}
