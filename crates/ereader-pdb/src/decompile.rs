//! From a book back to its source.

use alloc::{format, string::String};

use crate::{
    Book, Metadata, Result,
    pml::{
        comment,
        escape::{BOM, escape_elements},
        escape_value, lexer,
    },
};

impl Book<'_> {
    /// PML source that, with all the [`images`](Self::images), builds a book of the same content.
    ///
    /// It is the main text and then the notes. Its comment is added or revised if it does not give
    /// the book's metadata. The form, the encoding and the dates are not part of it.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text). The notes count against the same limit.
    pub fn source(&self) -> Result<String> {
        let mut budget = self.limits.budget();
        let mut source = self.as_source(&self.main_pml(&mut budget)?);
        let metadata = Metadata {
            title: self.title(),
            ..self.metadata()
        };
        comment::update(&mut source, &metadata);

        for note in self.notes() {
            let (kind, id) = (note.kind(), escape_value(note.name()));
            let body = self.as_source(&note.pml(&mut budget)?);
            source += &format!("<{kind} id=\"{id}\">\n{body}</{kind}>\n");
        }
        Ok(source)
    }

    fn as_source(&self, pml: &[u8]) -> String {
        escape_elements(lexer::decode(pml, self.encoding()).replace(BOM, ""))
    }
}
