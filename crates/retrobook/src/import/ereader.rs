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

/// `kept` is the raw text, if that is at hand.
pub(crate) fn read(book: &Book<'_>, kept: Option<&[u8]>, out: &mut Composer) -> Result<()> {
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
    let stored = match kept {
        Some(raw) => Some(Events::from_bytes(raw, book.encoding())),
        None => salvage(book.events(), LossKind::DamagedText, out)?,
    };
    let events = stored.unwrap_or_else(|| {
        let start = readable_start(|range| book.read_range(range));
        Events::from_bytes(start, book.encoding())
    });
    let outline = events.clone().outline(out.limits())?;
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
