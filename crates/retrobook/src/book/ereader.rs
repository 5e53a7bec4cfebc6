//! eReader.

use ereader_pdb::{Book, NoteKind, Warning};

use super::adapter::{Adapter, ENOUGH_TEXT, Parts, part, sound_start};
use crate::{
    Error, Result,
    compose::Composer,
    encoding::{Guess, ascii_superset, guess},
    import,
    model::Metadata,
};

/// The name of the part that holds the main text.
pub(crate) const TEXT: &str = "text.pml";

pub(crate) fn note_file(kind: NoteKind, id: &str) -> String {
    format!("{kind}-{id}.pml")
}

/// The kind and id of the note that a part of this name holds.
pub(crate) fn note_of(name: &str) -> Option<(NoteKind, &str)> {
    let (start, id) = name.strip_suffix(".pml")?.split_once('-')?;
    let mut kinds = [NoteKind::Footnote, NoteKind::Sidebar].into_iter();
    Some((kinds.find(|kind| kind.to_string() == start)?, id))
}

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

    fn guess_encoding(&mut self, kept: &mut Option<Vec<u8>>) -> Option<Guess> {
        let read = |range| self.read_range(range);
        let guess = match read(0..ENOUGH_TEXT) {
            Ok(whole) if whole.len() < ENOUGH_TEXT => guess(kept.insert(whole)),
            start => guess(&start.unwrap_or_else(|_| sound_start(ENOUGH_TEXT, read))),
        };
        self.set_encoding(guess.encoding);
        Some(guess)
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
            .map(|n| part(note_file(n.kind(), n.name()), n.data()));
        Box::new(images.chain([part(TEXT, self.raw_text())]).chain(notes))
    }

    fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_title(title).map_err(Error::refused)
    }

    fn set_author(&mut self, author: &str) -> Option<Result<()>> {
        Some(self.set_author(author).map_err(Error::refused))
    }

    fn import(&self, kept: Option<&[u8]>, out: &mut Composer) -> Result<()> {
        import::ereader::read(self, kept, out)
    }
}
