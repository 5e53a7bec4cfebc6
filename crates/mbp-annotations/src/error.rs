use crate::{Foreign, LimitExceeded, PalmError, Position, Tag};

/// The result of this crate's operations.
pub type Result<T> = core::result::Result<T, Error>;

/// Why a file cannot be read, changed or written.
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
    /// The record table is cut short or impossible, or cannot take what is to be written.
    #[error(transparent)]
    Palm(#[from] PalmError),
    /// The file is of another format.
    #[error(transparent)]
    Foreign(#[from] Foreign),
    /// Bytes were added or lost, as in a text-mode transfer, so no offset can be trusted.
    #[error(
        "the record table does not fit the records: {tag} at byte {offset} is out of place, \
         as after a transfer in text mode"
    )]
    Misaligned {
        /// The tag of what is out of place.
        tag: Tag,
        /// Where in the file it is.
        offset: usize,
    },
    /// The first record, which holds the last-read position, is absent or unreadable.
    #[error("truncated or damaged: expected a BPAR record of 40 bytes or more as record 0")]
    NoBpar,
    /// An edit names an annotation that is not there.
    #[error("there is no annotation {index}: the file has {count}")]
    NoSuchAnnotation {
        /// The index asked for.
        index: usize,
        /// The number of annotations.
        count: usize,
    },
    /// A new annotation ends before it starts.
    #[error("the annotation at byte {start} ends before it starts, at byte {end}")]
    Backwards {
        /// Its first byte.
        start: Position,
        /// Its last byte.
        end: Position,
    },
    /// A new position or book id is `u32::MAX`.
    #[error("4294967295 cannot be written as a position or a book id: it stands for none")]
    ReservedValue,
    /// A new [`Kind::Unknown`](crate::Kind::Unknown) holds the code of a known kind.
    #[error("type {0} is a known kind of annotation, and cannot be written as an unknown one")]
    KnownKind(u32),
    /// A new book name does not fit. Holds its size.
    #[error("a book name holds at most 27 bytes and no NUL; this one has {0} bytes")]
    BadBookName(usize),
}
