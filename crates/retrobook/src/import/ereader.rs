//! eReader: one text of PML, and a record of PML for each footnote and sidebar.

use std::collections::HashMap;

use ereader_pdb::{Book, pml::Events};

use super::{
    pml,
    salvage::{add_image, readable_start, salvage},
};
use crate::{Result, compose::Composer, model::LossKind};

pub(crate) fn read(book: &Book<'_>, out: &mut Composer) -> Result<()> {
    let mut images = HashMap::new();
    for image in book.images() {
        if let Some(id) = add_image(image.name(), image.data(), out)? {
            images.entry(image.name()).or_insert(id);
        }
    }
    out.set_cover(
        book.cover()
            .and_then(|cover| images.get(cover.name()).copied()),
    );

    let mut context = pml::Context::new(book, images);
    let events = salvage(book.events(), LossKind::DamagedText, out)?.unwrap_or_else(|| {
        Events::from_bytes(
            readable_start(|range| book.read_range(range)),
            book.encoding(),
        )
    });
    context.import(events, out)?;
    out.end_section("text")?;
    for note in book.notes() {
        if let Some(events) = salvage(note.events(), LossKind::DamagedText, out)? {
            context.import(events, out)?;
            out.end_note(&pml::note_name(note.kind(), note.name()))?;
        }
    }
    Ok(())
}
