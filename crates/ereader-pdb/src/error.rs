use alloc::string::{String, ToString};
use core::fmt;

use bytes_util::{Foreign, LimitExceeded};
use encoding_rs::Encoding;

use crate::{Compression, Form, NoteKind, PalmError};

/// The result of whatever can fail in this crate.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why a book cannot be read, changed or built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be read.
    #[cfg(feature = "std")]
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The book goes past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The book is encrypted, so only its name can be read.
    #[error("the book is encrypted")]
    Encrypted,
    /// The file is of another format.
    #[error(transparent)]
    Foreign(#[from] Foreign),
    /// The record table is cut short or impossible, or cannot take what is to be written.
    #[error(transparent)]
    Palm(#[from] PalmError),
    /// Record 0 has only this many bytes.
    #[error("truncated: the header record has {0} bytes, not 116, 132 or 202")]
    ShortHeader(usize),
    /// The header names a compression that is not known.
    #[error("compression {0} is unknown; expected 1, 2, 4 or 10")]
    UnknownCompression(u16),
    /// A record of text cannot be decompressed.
    #[error("record {record}: {damage}")]
    Damaged {
        /// Counted from 0.
        record: usize,
        /// What is wrong with it.
        damage: Damage,
    },
    /// Something is too large for its place in the file.
    #[error("{what} takes {len} bytes, but at most {max} fit")]
    TooLarge {
        /// A description of it.
        what: String,
        /// Its size as it would be stored.
        len: usize,
        /// The largest size that fits.
        max: usize,
    },
    /// A string holds a NUL, which would end it early.
    #[error("{0:?} holds a NUL, which cannot be stored")]
    Nul(String),
    /// The title is missing or empty.
    #[error("a book needs a title")]
    NoTitle,
    /// A [`Form::MakeBook`] book has no place for this.
    #[error("a book with the older 202-byte header cannot hold {0}")]
    NotInMakeBook(&'static str),
    /// Other readers would not open a book of this form with this compression.
    #[error("a {0:?} book cannot be written with compression {1:?}")]
    BadCompression(Form, Compression),
    /// This date, in seconds since 1970, does not fit its field.
    #[error("date {0} is too late: Palm dates end in February 2040")]
    BadDate(u32),
    /// Tags cannot be told from text in this encoding.
    #[error("PML cannot be written in {}, which is not a superset of ASCII", .0.name())]
    BadEncoding(&'static Encoding),
    /// The name of an image does not fit its field.
    #[error("image {0:?}: a name has 1 to 32 bytes and no NUL")]
    BadImageName(String),
    /// An image is not a PNG file that a record can describe.
    #[error("image {0:?}: expected a whole PNG file of at most 65535 pixels a side")]
    NotPng(String),
    /// The book has an image of this name already.
    #[error("image {0:?}: the name is taken")]
    DuplicateImage(String),
    /// The book has no image of this name.
    #[error("image {0:?} is missing")]
    NoSuchImage(String),
    /// The source has two notes of one kind with one id.
    #[error("{0} {1:?} is defined twice")]
    DuplicateNote(NoteKind, String),
    /// The element of a note in the source has no closing tag.
    #[error("{0} {1:?} has no closing </{0}>")]
    UnclosedNote(NoteKind, String),
}

/// Why a record cannot be decompressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// The zlib stream stops before its end.
    #[error("the zlib stream is truncated")]
    ZlibTruncated,
    /// The zlib stream does not decode to what its checksum says.
    #[error("the zlib stream fails its checksum")]
    ZlibChecksum,
    /// The record is not a zlib stream.
    #[error("the zlib stream is invalid")]
    ZlibInvalid,
    /// The PalmDoc codes are invalid.
    #[error(transparent)]
    PalmDoc(palmdoc::DecodeError),
}

impl Error {
    pub(crate) fn check_len(len: usize, max: usize, what: impl fmt::Display) -> Result<()> {
        if len > max {
            let what = what.to_string();
            return Err(Self::TooLarge { what, len, max });
        }
        Ok(())
    }

    pub(crate) fn check_no_nul(string: &str) -> Result<()> {
        if string.contains('\0') {
            return Err(Self::Nul(string.into()));
        }
        Ok(())
    }
}
