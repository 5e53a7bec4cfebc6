//! eReader: one text of PML, and a record of PML for each footnote and sidebar.

use std::collections::HashMap;

use ereader_pdb::{Book, Warning, pml::Events};

use super::{Adapter, Parts, add_image, part, pml, readable_start, salvage};
use crate::{
    Result,
    compose::Composer,
    encoding::{self, ascii_superset, guess_encoding},
    model::{LossKind, Metadata},
};

impl Adapter for Book<'_> {
    fn metadata(&self) -> Metadata {
        let stored = self.metadata();
        Metadata {
            title: self.title(),
            author: stored.author,
            publisher: stored.publisher,
            rights: stored.copyright,
            identifier: stored.isbn,
            ..Metadata::default()
        }
    }

    fn is_encrypted(&self) -> bool {
        self.is_encrypted()
    }

    fn encoding(&self) -> &'static str {
        self.encoding().name()
    }

    fn set_encoding(&mut self, label: &str) -> Option<()> {
        ascii_superset(label).map(|encoding| self.set_encoding(encoding))
    }

    fn guess_encoding(&mut self) {
        if let Ok(start) = self.read_range(0..encoding::ENOUGH_TEXT) {
            self.set_encoding(guess_encoding(&start));
        }
    }

    fn damage(&self) -> Option<String> {
        let cut = |warning: &&Warning| matches!(warning, Warning::Truncated(_));
        self.warnings().iter().find(cut).map(ToString::to_string)
    }

    fn raw_text(&self) -> Option<Result<Vec<u8>>> {
        Some(self.raw_text().map_err(Into::into))
    }

    fn parts(&self) -> Parts<'_> {
        let images = self.images().map(|image| part(image.name(), image.data()));
        let notes = self
            .notes()
            .map(|n| part(format!("{}-{}.pml", n.kind(), n.name()), n.data()));
        Box::new(
            images
                .chain([part("text.pml", self.raw_text())])
                .chain(notes),
        )
    }

    fn compose(&self, out: &mut Composer) -> Result<()> {
        let mut images = HashMap::new();
        for image in self.images() {
            if let Some(id) = add_image(image.name(), image.data(), out)? {
                images.entry(image.name()).or_insert(id);
            }
        }
        out.set_cover(
            self.cover()
                .and_then(|cover| images.get(cover.name()).copied()),
        );

        let mut context = pml::Context::new(self, images);
        let events = salvage(self.events(), LossKind::DamagedText, out)?.unwrap_or_else(|| {
            Events::from_bytes(
                readable_start(|range| self.read_range(range)),
                self.encoding(),
            )
        });
        context.import(events, out)?;
        out.end_section("text")?;
        for note in self.notes() {
            if let Some(events) = salvage(note.events(), LossKind::DamagedText, out)? {
                context.import(events, out)?;
                out.end_note(&pml::note_name(note.kind(), note.name()))?;
            }
        }
        Ok(())
    }
}
