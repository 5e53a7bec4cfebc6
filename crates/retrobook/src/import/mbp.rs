//! MBP: no book, but its text is what the reader quoted and wrote.

use mbp_annotations::{Annotations, Field};

use super::{Adapter, Parts, part};
use crate::{Error, Result, compose::Composer, model::Metadata};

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

    fn compose(&self, out: &mut Composer) -> Result<()> {
        for annotation in self.annotations() {
            for text in [&annotation.quote, &annotation.note].into_iter().flatten() {
                for line in text.lines() {
                    out.text(line)?;
                    out.line_break()?;
                }
                out.end_paragraph()?;
            }
            out.end_section(&format!("location {}", annotation.location()))?;
        }
        Ok(())
    }
}
