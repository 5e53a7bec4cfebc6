//! eReader: one text of PML, and a record of PML for each footnote and sidebar.

use std::collections::HashMap;

use ereader_pdb::{Book, NoteKind, pml::Events};

use super::{
    pml,
    salvage::{add_image, readable_start, salvage},
};
use crate::{
    Result,
    compose::Composer,
    model::{ImageId, LossKind},
};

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

    let parts = Stored { book, images };
    let mut context = pml::Context::new(&parts);
    let events = salvage(book.events(), LossKind::DamagedText, out)?.unwrap_or_else(|| {
        Events::from_bytes(
            readable_start(|range| book.read_range(range)),
            book.encoding(),
        )
    });
    // Of a damaged text, which is reported above, the headings that are left make the contents.
    let outline = book.outline().unwrap_or_default();
    context.import(events, "text", &outline, out)?;
    out.end_section("text")?;
    for note in book.notes() {
        if let Some(events) = salvage(note.events(), LossKind::DamagedText, out)? {
            context.import(events, note.name(), &[], out)?;
            out.end_note(&pml::note_name(note.kind(), note.name()))?;
        }
    }
    Ok(())
}

struct Stored<'a> {
    book: &'a Book<'a>,
    images: HashMap<&'a str, ImageId>,
}

impl pml::Parts for Stored<'_> {
    fn image(&self, name: &str) -> Option<ImageId> {
        self.images.get(self.book.image(name)?.name()).copied()
    }

    fn note(&self, kind: NoteKind, id: &str) -> Option<&str> {
        self.book.note(kind, id).map(|note| note.name())
    }
}
