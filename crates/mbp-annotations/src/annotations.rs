use alloc::{string::String, vec::Vec};

use bytes_util::palm::Database;

use crate::{
    Annotation, Error, Fault, Field, Limits, Place, Position, Problem, Record, Result, Severity,
    Tag, Warning,
    bkmk::Bkmk,
    block::Block,
    edit::Edit,
    resolve::{self, Contents},
    state,
    table::{self, NAME_SUFFIX},
};

/// Whether `bytes` start as an MBP file does. The first 68 bytes decide.
pub fn sniff(bytes: &[u8]) -> bool {
    table::KIND.marks(bytes)
}

/// An MBP file: what one reader marked in one book, and where they stopped.
///
/// An edit leaves alone every record that it need not change, damaged and unknown ones included.
/// Each takes time in proportion to the file, so [`add_annotations`](Self::add_annotations) and
/// the [`builder`](Self::builder) take many annotations at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotations<'a> {
    database: Database<'a>,
    contents: Contents,
    limits: Limits,
}

impl Annotations<'static> {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or as [`parse`](Self::parse).
    #[cfg(feature = "std")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Self::open_with(path, Limits::default())
    }

    /// Reads the file at `path`, within `limits`.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    #[cfg(feature = "std")]
    pub fn open_with(path: impl AsRef<std::path::Path>, limits: Limits) -> Result<Self> {
        let bytes = limits.read_file::<Error>(path.as_ref())?;
        Annotations::parse_with(&bytes, limits).map(Annotations::into_owned)
    }
}

impl<'a> Annotations<'a> {
    /// Reads a file from memory. A damaged record costs only what it holds, and gives a warning.
    ///
    /// # Errors
    ///
    /// If the file is of another format, its record table does not fit its records, or it goes
    /// past the default [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads a file from memory, within `limits`.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        Self::from_database(table::read(bytes)?, limits)
    }

    pub(crate) fn from_database(database: Database<'a>, limits: Limits) -> Result<Self> {
        Ok(Self {
            contents: Contents::read(&database.records, limits)?,
            database,
            limits,
        })
    }

    /// Detaches the file from the bytes that it was parsed from.
    pub fn into_owned(self) -> Annotations<'static> {
        Annotations {
            database: self.database.into_owned(),
            contents: self.contents,
            limits: self.limits,
        }
    }

    /// Writes the file. Unedited, it comes back byte for byte.
    ///
    /// # Errors
    ///
    /// If it is larger than 4 GiB.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        table::write(&self.database)
    }

    /// The annotations, in reading order. Edits name them by their index here.
    pub fn annotations(&self) -> &[Annotation] {
        &self.contents.annotations
    }

    /// Where reading stopped. A book that was only opened may have position 0.
    pub fn last_read(&self) -> Option<Position> {
        self.contents.bpar?.last_read
    }

    /// The unique id from the MOBI header of the annotated book.
    pub fn book_id(&self) -> Option<u32> {
        self.contents.bpar?.book_id
    }

    /// The start of the book's Palm name. For a bought book that is a code, not its title.
    ///
    /// The file states no encoding for it, so it is read as UTF-8 or else as Latin-1.
    pub fn book_name(&self) -> Option<String> {
        let name = self.database.header.name();
        let name = name.strip_suffix(NAME_SUFFIX.as_bytes()).unwrap_or(name);
        let latin1 = |_| name.iter().copied().map(char::from).collect();
        (!name.is_empty()).then(|| str::from_utf8(name).map_or_else(latin1, String::from))
    }

    /// When the file was made, in seconds since 1970.
    pub fn created(&self) -> Option<u32> {
        Some(self.database.header.created.0).filter(|&seconds| seconds != 0)
    }

    /// When the file was last changed, in seconds since 1970. Edits do not set it.
    pub fn modified(&self) -> Option<u32> {
        Some(self.database.header.modified.0).filter(|&seconds| seconds != 0)
    }

    /// What the reader put in place of a detail of the book.
    pub fn metadata(&self, field: Field) -> Option<&str> {
        self.contents.metadata.get(&field).map(String::as_str)
    }

    /// The override for the book's title.
    pub fn title(&self) -> Option<String> {
        self.metadata(Field::Title).map(String::from)
    }

    /// The override for the book's author.
    pub fn author(&self) -> Option<String> {
        self.metadata(Field::Author).map(String::from)
    }

    /// Every record as stored: the way to state records, and to what is left of damaged ones.
    ///
    /// A bookmark that the record table leaves out has the id `u32::MAX`, until an edit lists it.
    pub fn records(&self) -> &[Record<'a>] {
        &self.database.records
    }

    /// What parsing tolerated.
    pub fn warnings(&self) -> &[Warning] {
        &self.contents.warnings
    }

    /// The [`warnings`](Self::warnings), records that nothing points to, and states of other books.
    pub fn validate(&self) -> Vec<Problem> {
        let mut problems: Vec<_> = self.warnings().iter().map(Warning::to_problem).collect();
        let pointers = resolve::count_pointers(self.records());
        for (index, Record { id, data, .. }) in self.records().iter().enumerate() {
            let has_data = |block: Block<'_>| block.tag == Tag::DATA && !block.body.is_empty();
            let fault = match (state::book_id(data), self.book_id()) {
                _ if !Block::read(data).is_ok_and(has_data) => continue,
                _ if !pointers.contains_key(id) => Fault::Orphan,
                (Some(found), Some(expected)) if found != expected => {
                    Fault::OtherBook { found, expected }
                }
                _ => continue,
            };
            problems.push(Problem::new(Severity::Warning, Place::Record(index), fault));
        }
        problems
    }

    /// Adds an annotation, after any others that start at the same place.
    ///
    /// # Errors
    ///
    /// If it ends before it starts, uses a reserved position or type code, or would take the file
    /// past 65535 records (an annotation takes up to five) or past its [`Limits`].
    pub fn add_annotation(&mut self, annotation: Annotation) -> Result<()> {
        self.add_annotations([annotation])
    }

    /// Adds all of `annotations`, or none.
    ///
    /// # Errors
    ///
    /// As [`add_annotation`](Self::add_annotation).
    pub fn add_annotations(
        &mut self,
        annotations: impl IntoIterator<Item = Annotation>,
    ) -> Result<()> {
        self.edit(|edit| annotations.into_iter().try_for_each(|new| edit.add(&new)))
    }

    /// Puts `annotation` in place of the one at `index`, which it gives back.
    ///
    /// # Errors
    ///
    /// If there is none at `index`, or as [`add_annotation`](Self::add_annotation).
    pub fn replace_annotation(
        &mut self,
        index: usize,
        annotation: Annotation,
    ) -> Result<Annotation> {
        let (mark, old) = self.find(index)?;
        self.edit(|edit| edit.replace(mark, &old, &annotation))?;
        Ok(old)
    }

    /// Takes out the annotation at `index`, with the records that it alone uses.
    ///
    /// # Errors
    ///
    /// If there is none at `index`, or it is the last readable thing in the file.
    pub fn remove_annotation(&mut self, index: usize) -> Result<Annotation> {
        let (mark, old) = self.find(index)?;
        self.edit(|edit| {
            edit.remove(mark);
            Ok(())
        })?;
        Ok(old)
    }

    /// Sets or clears the place where reading stopped.
    ///
    /// # Errors
    ///
    /// If the position is `u32::MAX`, the record that holds it is damaged, or the file is full.
    pub fn set_last_read(&mut self, position: impl Into<Option<Position>>) -> Result<()> {
        self.edit(|edit| edit.set_last_read(position.into()))
    }

    /// Overrides a detail of the book.
    ///
    /// # Errors
    ///
    /// If the file is full, or would go past its [`Limits`].
    pub fn set_metadata(&mut self, field: Field, text: &str) -> Result<()> {
        self.edit(|edit| edit.set_metadata(field, Some(text)))
    }

    /// Overrides the book's title.
    ///
    /// # Errors
    ///
    /// As [`set_metadata`](Self::set_metadata).
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_metadata(Field::Title, title)
    }

    /// Overrides the book's author.
    ///
    /// # Errors
    ///
    /// As [`set_metadata`](Self::set_metadata).
    pub fn set_author(&mut self, author: &str) -> Result<()> {
        self.set_metadata(Field::Author, author)
    }

    /// Takes out an override, if there is one.
    ///
    /// # Errors
    ///
    /// If it is the last readable thing in the file.
    pub fn remove_metadata(&mut self, field: Field) -> Result<()> {
        self.edit(|edit| edit.set_metadata(field, None))
    }

    fn find(&self, index: usize) -> Result<((usize, Bkmk), Annotation)> {
        let count = self.annotations().len();
        let mark = self.contents.marks.get(index);
        let mark = mark.ok_or(Error::NoSuchAnnotation { index, count })?;
        Ok((*mark, self.annotations()[index].clone()))
    }

    fn edit(&mut self, change: impl FnOnce(&mut Edit<'a>) -> Result<()>) -> Result<()> {
        let mut edit = Edit::new(self.database.clone())?;
        change(&mut edit)?;
        *self = Self::from_database(edit.finish()?, self.limits)?;
        Ok(())
    }
}
