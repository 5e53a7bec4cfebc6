use alloc::string::String;

use crate::{Fault, Foreign, LimitExceeded, PalmError, Unmappable};

/// The result of this crate's operations on documents.
pub type Result<T> = core::result::Result<T, Error>;

/// Why a document cannot be read, changed or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be read.
    #[cfg(feature = "std")]
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The file goes past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The text is under Mobipocket DRM.
    #[error("the text is encrypted (Mobipocket DRM)")]
    Encrypted,
    /// The record table is cut short or impossible, or cannot take what is to be written.
    #[error(transparent)]
    Palm(#[from] PalmError),
    /// The file is of another format.
    #[error(transparent)]
    Foreign(#[from] Foreign),
    /// Record 0 is absent or too short. Holds its size.
    #[error("truncated: record 0 has {0} bytes, too few for the header that it holds")]
    ShortHeader(usize),
    /// The header names a compression that is not known.
    #[error("record 0: compression {0} is unknown, expected 1 (none) or 2 (PalmDoc)")]
    UnknownCompression(u16),
    /// The text has Mobipocket's dictionary compression.
    #[error("the text has HUFF/CDIC compression, which is not supported")]
    HuffCdic,
    /// The book holds only the later Kindle format, to which MBP positions do not apply.
    #[error("a KF8-only (AZW3) book, which has no Mobipocket text")]
    Kf8Only,
    /// A text record cannot be read. See [`Document::repair`](crate::Document::repair).
    #[error("record {record}: {fault}")]
    Damaged {
        /// The record. The first of the text is 1.
        record: usize,
        /// What is wrong with it.
        fault: Fault,
    },
    /// New text has a character that the encoding lacks.
    #[error(transparent)]
    Unmappable(#[from] Unmappable),
    /// A new title does not fit the database name.
    #[error("title {title:?} takes {len} bytes, expected 1 to 31 and no NUL")]
    BadTitle {
        /// The title.
        title: String,
        /// Its size when encoded.
        len: usize,
    },
    /// The name of a new bookmark does not fit its record.
    #[error("bookmark name {name:?} takes {len} bytes, expected 1 to 15 and no NUL")]
    BadBookmarkName {
        /// The name.
        name: String,
        /// Its size when encoded.
        len: usize,
    },
    /// A new bookmark or reading position is not at a character of the text.
    #[error("offset {offset} is inside a character or past the end of the text ({len} bytes)")]
    BadOffset {
        /// The offset.
        offset: usize,
        /// The size of the text.
        len: usize,
    },
    /// An edit names a bookmark that is not there.
    #[error("there is no stored bookmark {0}")]
    NoSuchBookmark(usize),
    /// Mobipocket headers use the bytes of the reading position for other things.
    #[error("a Mobipocket header has no room for a reading position")]
    NoReadingPosition,
    /// A new date does not fit its field. Holds it, in seconds since 1970.
    #[error("date {0} is too late: Palm dates end in February 2040")]
    BadDate(u32),
    /// A new image would not be recognised as one. Holds its `recindex`.
    #[error("image {0} is not a BMP, GIF, JPEG or PNG file")]
    UnknownImage(usize),
    /// Only the head of an HTML text can name an author.
    #[error("the document has no place for an author: it is not HTML with a head or an <html> tag")]
    NoAuthor,
    /// The title and author inside a Mobipocket book cannot be rewritten. Holds the reason.
    #[error("the title and author inside this Mobipocket book cannot change: {0}")]
    FixedMetadata(&'static str),
}
