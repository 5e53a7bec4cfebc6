use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

use bytes_util::palm::{Database, Timestamp};

use crate::{
    Annotation, Annotations, Error, Field, Limits, Position, Record, Result,
    block::NONE,
    bpar::Bpar,
    edit::Edit,
    table::{self, NAME_SUFFIX},
};

/// Makes a file from nothing. See [`Annotations::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    book_name: Option<String>,
    book_id: Option<u32>,
    created: u32,
    last_read: Option<Position>,
    annotations: Vec<Annotation>,
    metadata: BTreeMap<Field, String>,
}

impl Annotations<'static> {
    /// Starts a new file.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Builder {
    /// Sets the name of the book, of at most 27 bytes. Readers use the start of its Palm name.
    pub fn book_name(mut self, name: impl Into<String>) -> Self {
        self.book_name = Some(name.into());
        self
    }

    /// Sets the unique id from the book's MOBI header, by which a reader matches the two files.
    pub fn book_id(mut self, id: u32) -> Self {
        self.book_id = Some(id);
        self
    }

    /// Sets when the file was made and last changed, in seconds since 1970.
    ///
    /// The default, which also stands in for 0, is 1 January 2000.
    pub fn created(mut self, seconds: u32) -> Self {
        self.created = seconds;
        self
    }

    /// Sets where reading stopped.
    pub fn last_read(mut self, position: Position) -> Self {
        self.last_read = Some(position);
        self
    }

    /// Adds an annotation. They may come in any order.
    pub fn annotation(mut self, annotation: Annotation) -> Self {
        self.annotations.push(annotation);
        self
    }

    /// Overrides a detail of the book.
    pub fn metadata(mut self, field: Field, text: impl Into<String>) -> Self {
        self.metadata.insert(field, text.into());
        self
    }

    /// Makes the file.
    ///
    /// # Errors
    ///
    /// If the book name is too long, or as [`Annotations::add_annotation`].
    pub fn build(self) -> Result<Annotations<'static>> {
        if self.book_id == Some(NONE) {
            return Err(Error::ReservedValue);
        }
        let mut database = Database::new(table::KIND);
        let header = &mut database.header;
        if let Some(name) = &self.book_name {
            header
                .set_name(format!("{name}{NAME_SUFFIX}").as_bytes())
                .map_err(|_| Error::BadBookName(name.len()))?;
        }
        // These files count from 1970, whatever the top bit says.
        let given = Some(self.created).filter(|&seconds| seconds != 0);
        let seconds = given.or(header.created.to_unix()).unwrap_or_default();
        header.set_dates(Timestamp(seconds));
        header.next_id = 1;
        let bpar = Bpar::blank(self.book_id);
        database.records.push(Record::new(0, bpar));

        let mut edit = Edit::new(database)?;
        edit.set_last_read(self.last_read)?;
        for annotation in &self.annotations {
            edit.add(annotation)?;
        }
        for (&field, text) in &self.metadata {
            edit.set_metadata(field, Some(text))?;
        }
        Annotations::from_database(edit.finish()?, Limits::default())
    }
}
