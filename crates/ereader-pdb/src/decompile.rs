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
        // Palm's ellipsis and figure space stay as they are. As other characters, they could
        // become part of the tag before them.
        let is_palms = |byte: &u8| matches!(byte, 0x18 | 0x19);
        let mut source = String::with_capacity(pml.len());
        for piece in pml.split_inclusive(is_palms) {
            let last = piece.last().copied().filter(is_palms);
            let text = &piece[..piece.len() - usize::from(last.is_some())];
            source += &lexer::decode(text, self.encoding());
            source.extend(last.map(char::from));
        }
        escape_elements(source.replace(BOM, ""))
    }
}
