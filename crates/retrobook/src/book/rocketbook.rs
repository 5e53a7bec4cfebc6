//! Rocket eBook.

use rocketbook::{Book, Warning};

use super::adapter::{Adapter, ENOUGH_TEXT, Parts, part, sound_start};
use crate::{
    Error, Result,
    compose::Composer,
    encoding::{Guess, ascii_superset, guess},
    import,
    model::Metadata,
};

impl Adapter for Book<'_> {
    fn metadata(&self) -> Metadata {
        let info = self.info();
        Metadata {
            title: self.title(),
            author: self.author(),
            publisher: info.publisher().map(str::to_owned),
            rights: info.copyright().map(str::to_owned),
            identifier: info.isbn().map(str::to_owned),
            language: info.language().map(str::to_owned),
            subject: info.genre().map(str::to_owned),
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

    fn guess_encoding(&mut self, _: &mut Option<Vec<u8>>) -> Option<Guess> {
        if self.info().page_encoding().is_some() {
            return None;
        }
        let mut text = Vec::new();
        for page in self.reading_order() {
            text.extend(sound_start(ENOUGH_TEXT - text.len(), |range| {
                page.read_range(range)
            }));
        }
        let guess = guess(&text);
        self.set_encoding(guess.encoding);
        Some(guess)
    }

    fn damage(&self) -> Option<String> {
        let cut = |warning: &&Warning| match warning {
            Warning::FileLength { declared, actual } => (*actual as u64) < *declared as u64,
            _ => false,
        };
        self.warnings().iter().find(cut).map(ToString::to_string)
    }

    fn parts(&self) -> Parts<'_> {
        Box::new(
            self.pages()
                .iter()
                .map(|page| part(page.name(), page.data())),
        )
    }

    fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_title(title).map_err(Error::refused)
    }

    fn set_author(&mut self, author: &str) -> Option<Result<()>> {
        Some(self.set_author(author).map_err(Error::refused))
    }

    fn import(&self, _: Option<&[u8]>, out: &mut Composer) -> Result<()> {
        import::rocketbook::read(self, out)
    }
}
