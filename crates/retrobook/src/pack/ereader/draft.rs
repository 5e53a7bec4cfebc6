//! All that goes into a book.

use encoding_rs::Encoding;
use ereader_pdb::{Book, Form, Metadata};

use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Draft {
    /// PML, with the notes.
    pub(super) source: String,
    pub(super) images: Vec<(String, Vec<u8>)>,
    /// What stands over the comment of the source.
    pub(super) metadata: Metadata,
    pub(super) form: Form,
    /// The code page that an unpacked book was in.
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) created: u32,
}

impl Draft {
    pub(super) fn of(source: String) -> Self {
        Self {
            source,
            ..Self::default()
        }
    }

    pub(super) fn build(&self, encoding: &'static Encoding) -> Result<Book<'static>> {
        let mut builder = Book::builder()
            .source(&self.source)
            .metadata(&self.metadata)
            .form(self.form)
            .encoding(encoding)
            .created(self.created);
        for (name, png) in &self.images {
            builder = builder.image(name, &**png);
        }
        builder.build().map_err(Error::refused)
    }
}
