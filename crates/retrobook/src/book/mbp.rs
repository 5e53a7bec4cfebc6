//! MBP.

use mbp_annotations::{Annotations, Field};

use super::adapter::{Adapter, Parts, part};
use crate::{Error, Result, compose::Composer, import, model::Metadata};

impl Adapter for Annotations<'_> {
    fn metadata(&self) -> Metadata {
        let field = |field| self.metadata(field).map(str::to_owned);
        Metadata {
            title: self.title(),
            author: self.author(),
            publisher: field(Field::Publisher),
            subject: field(Field::Genre),
            description: field(Field::Abstract),
            ..Metadata::default()
        }
    }

    fn encoding(&self) -> &'static str {
        encoding_rs::UTF_16BE.name()
    }

    /// The format fixes its encoding, so there is nothing to choose.
    fn set_encoding(&mut self, _label: &str) -> Option<()> {
        Some(())
    }

    fn parts(&self) -> Parts<'_> {
        Box::new(self.records().iter().enumerate().map(|(index, record)| {
            part(format!("record-{index}.bin"), Ok::<_, Error>(&*record.data))
        }))
    }

    fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_metadata(Field::Title, title)
            .map_err(Error::refused)
    }

    fn set_author(&mut self, author: &str) -> Option<Result<()>> {
        Some(
            self.set_metadata(Field::Author, author)
                .map_err(Error::refused),
        )
    }

    fn import(&self, _: Option<&[u8]>, out: &mut Composer) -> Result<()> {
        import::mbp::read(self, out)
    }
}
