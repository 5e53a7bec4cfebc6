//! PalmDoc.

use encoding_rs::Encoding;
use palmdoc::{Document, Warning};

use super::adapter::{Adapter, ENOUGH_TEXT, Parts, part, sound_start};
use crate::{
    Error, Result,
    compose::Composer,
    encoding::{Guess, guess},
    import,
    model::Metadata,
};

impl Adapter for Document<'_> {
    fn metadata(&self) -> Metadata {
        let stated = self.metadata();
        let joined = |all: Vec<String>, by| (!all.is_empty()).then(|| all.join(by));
        Metadata {
            // The name of the database is the stated title, cut to 31 bytes.
            title: stated.title.or_else(|| self.title()),
            author: joined(stated.authors, " & "),
            publisher: stated.publisher,
            rights: stated.rights,
            identifier: stated.isbn.or(stated.identifier),
            language: stated.language,
            subject: joined(stated.subjects, ", "),
            description: stated.description,
            date: stated.date,
        }
    }

    fn is_encrypted(&self) -> bool {
        self.is_encrypted()
    }

    fn encoding(&self) -> &'static str {
        self.encoding().name()
    }

    fn set_encoding(&mut self, label: &str) -> Option<()> {
        Encoding::for_label_no_replacement(label.as_bytes()).map(|e| self.set_encoding(e))
    }

    fn guess_encoding(&mut self, kept: &mut Option<Vec<u8>>) -> Option<Guess> {
        if self.stated_encoding().is_some() {
            return None;
        }
        let is_short = self.raw_text_len() <= ENOUGH_TEXT;
        *kept = is_short.then(|| self.raw_text().ok()).flatten();
        let guess = match kept {
            Some(text) => guess(text),
            None => guess(&sound_start(ENOUGH_TEXT, |range| self.read_range(range))),
        };
        self.set_encoding(guess.encoding);
        Some(guess)
    }

    fn damage(&self) -> Option<String> {
        let damaged = |warning: &&Warning| matches!(warning, Warning::Damaged { .. });
        self.warnings()
            .iter()
            .find(damaged)
            .map(ToString::to_string)
    }

    fn raw_text(&self) -> Option<Result<Vec<u8>>> {
        Some(self.raw_text().map_err(Into::into))
    }

    fn verbatim_text(&self) -> Option<String> {
        (!self.is_html()).then(|| self.text().ok())?
    }

    fn parts(&self) -> Parts<'_> {
        let name = if self.is_html() {
            "text.html"
        } else {
            "text.txt"
        };
        let images = self.images().map(|image| part(image.name(), image.data()));
        Box::new([part(name, self.raw_text())].into_iter().chain(images))
    }

    fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_title(title).map_err(Error::refused)
    }

    fn set_author(&mut self, author: &str) -> Option<Result<()>> {
        match self.set_author(author) {
            Err(palmdoc::Error::NoAuthor) => None,
            edit => Some(edit.map_err(Error::refused)),
        }
    }

    fn import(&self, kept: Option<&[u8]>, out: &mut Composer) -> Result<()> {
        import::palmdoc::read(self, kept, out)
    }
}
