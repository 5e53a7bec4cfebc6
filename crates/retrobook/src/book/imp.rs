//! SoftBook IMP.

use encoding_rs::UTF_8;
use softbook_imp::{self as imp, Book, Property, ResourceId};

use super::adapter::{Adapter, Part, Parts, part};
use crate::{Error, Result, compose::Composer, encoding::ascii_superset, import, model::Metadata};

impl Adapter for Book<'_> {
    fn metadata(&self) -> Metadata {
        Metadata {
            title: self.title(),
            author: self.author(),
            identifier: self.property(Property::Identifier),
            subject: self.property(Property::Category),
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

    fn raw_text(&self) -> Option<Result<Vec<u8>>> {
        Some(self.raw_text().map_err(Into::into))
    }

    /// The text and the images, the book as a `.RES` folder, and what is still compressed in that.
    fn parts(&self) -> Parts<'_> {
        let file_name = |id: ResourceId, extension: &str| {
            format!("{}-{}.{extension}", id.kind.to_string().trim(), id.number)
        };
        let within = |folder: &str, part| Part {
            folder: Some(folder.to_owned()),
            ..part
        };
        let images = self.images().map(move |image| {
            part(
                file_name(image.id(), image.format().extension()),
                image.data(),
            )
        });
        let files: Vec<Part<'_>> = match self.files() {
            Ok(files) => files
                .into_iter()
                .map(|(name, data)| within("book.RES", part(name, Ok::<_, Error>(data))))
                .collect(),
            Err(error) => vec![part("book.RES", Err::<Vec<u8>, _>(error))],
        };
        let compressed = self
            .resources()
            .filter(imp::Resource::is_compressed)
            .map(move |r| within("resources", part(file_name(r.id(), "bin"), r.data())));
        let text = part("text.bin", self.raw_text());
        Box::new(
            [text]
                .into_iter()
                .chain(images)
                .chain(files)
                .chain(compressed),
        )
    }

    fn set_title(&mut self, title: &str) -> Result<()> {
        edit(self, title, Book::set_title)
    }

    fn set_author(&mut self, author: &str) -> Option<Result<()>> {
        Some(edit(self, author, Book::set_author))
    }

    fn import(&self, _: Option<&[u8]>, out: &mut Composer) -> Result<()> {
        import::imp::read(self, out)
    }
}

/// The properties keep their encoding if that can hold the value, and otherwise become UTF-8.
fn edit<'a>(
    book: &mut Book<'a>,
    value: &str,
    set: fn(&mut Book<'a>, &str) -> imp::Result<()>,
) -> Result<()> {
    if !is_in_utf8(book) {
        match set(book, value) {
            Err(imp::Error::Unmappable(_)) => {}
            outcome => return outcome.map_err(Error::refused),
        }
    }
    let mut edited = book.clone();
    edited.set_utf8_properties(true).map_err(Error::refused)?;
    set(&mut edited, value).map_err(Error::refused)?;
    *book = edited;
    Ok(())
}

/// No flag says so, but its accents do.
fn is_in_utf8(book: &Book<'_>) -> bool {
    let (mut found, mut as_utf8) = (book.metadata(), book.clone());
    as_utf8.set_encoding(UTF_8);
    found == as_utf8.metadata() && found.values_mut().flatten().any(|value| !value.is_ascii())
}
