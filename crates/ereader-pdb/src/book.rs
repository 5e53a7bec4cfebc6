use alloc::{string::String, vec::Vec};

use bytes_util::{
    Limits,
    palm::{Database, Kind},
};
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::{
    Compression, Error, Form, Image, Metadata, Result, Section, Warning,
    directory::{Directory, END_MARKER},
    header::Header,
    name,
    pml::comment,
};

pub(crate) const KIND: Kind = Kind(*b"PNRdPPrs");
/// calibre takes the second for an eReader book too.
const KINDS: [Kind; 2] = [KIND, Kind(*b"PNPdPPrs")];

/// Whether `bytes` begin as an eReader book does. The first 68 bytes are enough.
pub fn sniff(bytes: &[u8]) -> bool {
    KINDS.iter().any(|kind| kind.marks(bytes))
}

/// An eReader book. Its records stay compressed until they are asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Book<'a> {
    pub(crate) database: Database<'a>,
    /// Record 0, parsed.
    pub(crate) header: Header,
    pub(crate) directory: Directory,
    pub(crate) limits: Limits,
    encoding: &'static Encoding,
}

#[cfg(feature = "std")]
impl Book<'static> {
    /// Reads the book at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as for [`parse`](Self::parse).
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Self::open_with(path, Limits::default())
    }

    /// Reads the book at `path` under other limits.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn open_with(path: impl AsRef<std::path::Path>, limits: Limits) -> Result<Self> {
        let bytes = limits.read_file::<Error>(path.as_ref())?;
        Book::parse_with(&bytes, limits).map(Book::into_owned)
    }
}

impl<'a> Book<'a> {
    /// Reads the header and the record table, and borrows the records.
    ///
    /// # Errors
    ///
    /// If `bytes` are of another format, truncated, or above the input limit.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Parses under other limits, which then hold for all that is asked of the book.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        let database = Database::parse_as::<Error>(bytes, &KINDS, "an eReader book")?;
        Self::new(database, WINDOWS_1252, limits)
    }

    pub(crate) fn new(
        database: Database<'a>,
        encoding: &'static Encoding,
        limits: Limits,
    ) -> Result<Self> {
        let first = database.records.first().ok_or(Error::ShortHeader(0))?;
        let header = Header::read(&first.data)?;
        Ok(Self {
            directory: Directory::read(&header, &database.records, encoding),
            database,
            header,
            limits,
            encoding,
        })
    }

    /// Detaches the book from the bytes that it was parsed from.
    pub fn into_owned(self) -> Book<'static> {
        Book {
            database: self.database.into_owned(),
            header: self.header,
            directory: self.directory,
            limits: self.limits,
            encoding: self.encoding,
        }
    }

    /// Writes the book. An unedited one comes back byte for byte.
    ///
    /// # Errors
    ///
    /// If the file would be larger than 4 GiB.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        Ok(self.database.serialize()?)
    }

    /// What is wrong with the header and the record table, yet did not keep the book from opening.
    pub fn warnings(&self) -> &[Warning] {
        &self.directory.warnings
    }

    /// The title from the metadata, or else the name of the database.
    pub fn title(&self) -> Option<String> {
        let label = || name::decode_label(self.database.header.name(), self.encoding);
        let title = self.metadata().title;
        title.or_else(|| Some(label()).filter(|label| !label.trim().is_empty()))
    }

    /// The author from the metadata.
    pub fn author(&self) -> Option<String> {
        self.metadata().author
    }

    /// What the metadata record says.
    ///
    /// A book that has none, as no [`Form::MakeBook`] book does, gives its
    /// [`comment_metadata`](Self::comment_metadata), from as much of its text as can be read.
    pub fn metadata(&self) -> Metadata {
        match self.records(Section::Metadata).next() {
            Some(record) => Metadata::read(record, self.encoding),
            None => comment::read(&self.read_blocks().text, self.encoding),
        }
    }

    /// The metadata that a `\v` comment in the text gives.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text).
    pub fn comment_metadata(&self) -> Result<Metadata> {
        let pml = self.main_pml(&mut self.limits.budget())?;
        Ok(comment::read(&pml, self.encoding))
    }

    /// The images, in file order.
    pub fn images(&self) -> impl ExactSizeIterator<Item = Image<'_>> {
        let entries = self.directory.images.iter();
        entries.map(|(name, index)| Image::new(name, self.record(index)))
    }

    /// The image of this name in any letter case. An exact match is preferred.
    pub fn image(&self, name: &str) -> Option<Image<'_>> {
        let (name, index) = self.directory.images.find(name)?;
        Some(Image::new(name, self.record(index)))
    }

    /// The cover, which is the image named `cover.png`.
    pub fn cover(&self) -> Option<Image<'_>> {
        self.image("cover.png")
    }

    /// When the book was made, in seconds since 1970. Some writers store a placeholder.
    pub fn created(&self) -> Option<u32> {
        self.database.header.created.to_unix()
    }

    /// When the book was last changed, in seconds since 1970. Edits do not set it.
    pub fn modified(&self) -> Option<u32> {
        self.database.header.modified.to_unix()
    }

    /// The layout of the book.
    pub fn form(&self) -> Form {
        self.header.form()
    }

    /// How text and notes are stored, or `None` if that is unknown or they are encrypted.
    pub fn compression(&self) -> Option<Compression> {
        Compression::from_version(self.header.version())
    }

    /// Whether the book is encrypted. If so it has a title, but no text, images or indexes.
    pub fn is_encrypted(&self) -> bool {
        self.header.is_encrypted()
    }

    /// Whether the book has the `MeTaInFo` record with which most writers end it.
    pub fn has_end_marker(&self) -> bool {
        let mut records = self.database.records.iter();
        records.rfind(|record| record.data == END_MARKER).is_some()
    }

    /// The encoding in which text is read: Windows-1252 unless another has been set.
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }

    /// Sets the encoding in which text is read and new names are written. No stored byte changes.
    ///
    /// It should be a superset of ASCII, as all but UTF-16 and ISO-2022-JP are.
    pub fn set_encoding(&mut self, encoding: &'static Encoding) {
        self.encoding = encoding;
        self.read_directory();
    }

    pub(crate) fn read_directory(&mut self) {
        self.directory = Directory::read(&self.header, &self.database.records, self.encoding);
    }

    pub(crate) fn record(&self, index: usize) -> &[u8] {
        &self.database.records[index].data
    }

    pub(crate) fn records(&self, section: Section) -> impl Iterator<Item = &[u8]> {
        let indexes = self.directory.section(section);
        indexes.map(|index| self.record(index))
    }
}
