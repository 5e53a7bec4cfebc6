//! eReader: PML with a footnote for each note, and the contents as its chapters.

mod places;
mod pml;

use std::io::Write;

use ereader_pdb::Book;

use self::{places::Places, pml::Pml};
use crate::{
    Error, Result, WriteOptions,
    fit::{Profile, code_page, fit, margins::Margins},
    model::{Document, LossKind, Losses},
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
    let mut document = fit(document, &profile, options, losses)?;
    let encoding = code_page::settle(&mut document, options, losses)?;
    document.show_cover();

    let places = Places::of(&document, losses);
    let source = Pml::new(&places, Margins::of(&document), losses).source(&document);
    let mut builder = Book::builder()
        .source(source)
        .encoding(encoding)
        .metadata(&metadata(&document, losses))
        .created(options.palm_date()?);
    for image in &document.images {
        builder = builder.image(places.image(image.id), &*image.data);
    }
    let book = builder.build().map_err(Error::refused)?;
    code_page::report(&book.raw_text()?, encoding, losses);
    Ok(out.write_all(&book.serialize().map_err(Error::refused)?)?)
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

fn metadata(document: &Document, losses: &mut Losses) -> ereader_pdb::Metadata {
    let given = &document.metadata;
    let other_identifier = given.identifier.clone().filter(|_| given.isbn().is_none());
    for (name, value) in [
        ("identifier", &other_identifier),
        ("description", &given.description),
        ("subject", &given.subject),
        ("language", &given.language),
        ("date", &given.date),
    ] {
        if value.is_some() {
            losses.add(LossKind::Metadata, format_args!("the {name}"));
        }
    }
    let mut metadata = ereader_pdb::Metadata::default();
    metadata.title = Some(document.title().to_owned());
    metadata.author.clone_from(&given.author);
    metadata.copyright.clone_from(&given.rights);
    metadata.publisher.clone_from(&given.publisher);
    metadata.isbn = given.isbn().map(str::to_owned);
    metadata
}
