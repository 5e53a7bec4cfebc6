//! AMB.

use amb::{Archive, CodePage, EntryKind, Warning};

use super::adapter::{Adapter, Parts, part};
use crate::{Error, Result, compose::Composer, encoding::Guess, import, model::Metadata};

impl Adapter for Archive<'_> {
    fn metadata(&self) -> Metadata {
        Metadata {
            title: self.title(),
            ..Metadata::default()
        }
    }

    fn encoding(&self) -> &'static str {
        self.encoding().name().unwrap_or("unicode.map")
    }

    fn set_encoding(&mut self, label: &str) -> Option<()> {
        CodePage::for_label(label).map(|page| self.set_encoding(page))
    }

    fn guess_encoding(&mut self, _: &mut Option<Vec<u8>>) -> Option<Guess> {
        // The detector knows few DOS pages, so only UTF-8, which proves itself, replaces CP437.
        let plain = |entry: &&amb::Entry<'_>| {
            matches!(entry.kind(), EntryKind::Article | EntryKind::Title) && !entry.is_compressed()
        };
        let texts = self.entries().iter().filter(plain).map(amb::Entry::stored);
        let mut foreign = texts.filter(|text| !text.is_ascii()).peekable();
        if self.map().is_none()
            && foreign.peek().is_some()
            && foreign.all(|text| str::from_utf8(text).is_ok())
        {
            self.set_encoding(CodePage::UTF_8);
        }
        None
    }

    fn more_warnings(&self) -> Vec<String> {
        let altered = self.entries().iter().filter(|entry| !entry.is_intact());
        altered
            .map(|entry| format!("entry {:?} does not match its checksum", entry.name()))
            .collect()
    }

    fn damage(&self) -> Option<String> {
        let cut = |warning: &&Warning| matches!(warning, Warning::TruncatedEntry(_));
        self.warnings().iter().find(cut).map(ToString::to_string)
    }

    fn verbatim_text(&self) -> Option<String> {
        self.text().ok()
    }

    fn parts(&self) -> Parts<'_> {
        Box::new(
            self.entries()
                .iter()
                .map(|entry| part(entry.name(), entry.data())),
        )
    }

    fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_title(title).map_err(Error::refused)
    }

    fn import(&self, _: Option<&[u8]>, out: &mut Composer) -> Result<()> {
        import::amb::read(self, out)
    }
}
