use alloc::{string::String, vec::Vec};

use bytes_util::palm::{self, Database, Kind};
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::{Error, Fault, Limits, Result, header::Header, text_record::TextRecords};

const KIND: Kind = Kind(*b"BOOKMOBI");
const KF8_VERSION: u32 = 8;

/// The text of a Mobipocket (`BOOKMOBI`) book, which is stored as a PalmDoc text is.
///
/// This is just enough to look up the positions in an `.mbp` annotation file. It gives no images,
/// indexes or metadata records, and does not write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MobiBook<'a> {
    database: Database<'a>,
    header: Header,
    limits: Limits,
}

impl MobiBook<'static> {
    /// Reads the book at `path`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or as [`parse`](Self::parse).
    #[cfg(feature = "std")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Self::open_with(path, Limits::default())
    }

    /// Reads the book at `path`, within `limits`.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    #[cfg(feature = "std")]
    pub fn open_with(path: impl AsRef<std::path::Path>, limits: Limits) -> Result<Self> {
        MobiBook::parse_with(&limits.read_file::<Error>(path.as_ref())?, limits)
            .map(MobiBook::into_owned)
    }
}

impl<'a> MobiBook<'a> {
    /// Whether `bytes` start as a Mobipocket book does. The first 68 bytes decide.
    pub fn sniff(bytes: &[u8]) -> bool {
        KIND.marks(bytes)
    }

    /// Reads a book from memory, without copying or decompressing its text.
    ///
    /// # Errors
    ///
    /// If the file is of another format, is cut short or goes past the default [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads a book from memory, within `limits`.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        let database = Database::parse_as::<Error>(bytes, &[KIND], "BOOKMOBI")?;
        Ok(Self {
            header: Header::of(&database)?,
            database,
            limits,
        })
    }

    /// Detaches the book from the bytes that it was parsed from.
    pub fn into_owned(self) -> MobiBook<'static> {
        MobiBook {
            database: self.database.into_owned(),
            header: self.header,
            limits: self.limits,
        }
    }

    /// The full title, or else the name of the database.
    pub fn title(&self) -> Option<String> {
        let record = &self.database.records[0].data;
        let full = self.header.mobi.and_then(|mobi| mobi.title(record));
        let mut names = full.into_iter().chain([self.database.header.name()]);
        let name = names.find(|name| !name.trim_ascii().is_empty())?;
        Some(palm::decode_name(name, self.encoding()))
    }

    /// The number by which an annotation file names its book. The oldest books have none.
    pub fn unique_id(&self) -> Option<u32> {
        Some(self.header.mobi?.unique_id)
    }

    /// The encoding that the book states: UTF-8, or else Windows-1252.
    pub fn encoding(&self) -> &'static Encoding {
        self.header
            .mobi
            .and_then(|mobi| mobi.encoding)
            .unwrap_or(WINDOWS_1252)
    }

    /// Whether the text is under DRM.
    pub fn is_encrypted(&self) -> bool {
        self.header.is_encrypted
    }

    /// The HTML, decompressed and without the entries that end each record. MBP positions count
    /// these bytes. Of a book that has a KF8 version too, this is the older one.
    ///
    /// # Errors
    ///
    /// If the book is encrypted, KF8-only, HUFF/CDIC-compressed or damaged, or goes past the
    /// [`Limits`].
    pub fn raw_text(&self) -> Result<Vec<u8>> {
        let is_kf8 = self
            .header
            .mobi
            .is_some_and(|mobi| mobi.version >= KF8_VERSION);
        if is_kf8 && !self.is_encrypted() {
            return Err(Error::Kf8Only);
        }
        let records = TextRecords::new(&self.database.records, &self.header, self.limits);
        let text = records.join_all()?;

        let damaged = |record, fault| Err(Error::Damaged { record, fault });
        let (declared, actual) = (self.header.record_count, records.count());
        if declared > actual && text.len() < self.header.declared_len {
            return damaged(0, Fault::MissingRecords { declared, actual });
        }
        let last = self.database.records.len() - 1;
        let (declared, actual) = (self.header.declared_len, text.len());
        if declared > actual && records.count() == last {
            return damaged(last, Fault::ShortText { declared, actual });
        }
        Ok(text)
    }
}
