//! The Palm OS record database, the container of PalmDoc, eReader and MBP files.

#[cfg(feature = "text")]
mod characters;
mod database;
mod header;

#[cfg(feature = "text")]
pub use characters::{decode, decode_name, encode};
pub use database::{Database, Record};
pub use header::{Header, Kind, Timestamp};

use crate::Truncated;

/// Why a Palm database cannot be read or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file ends within the header or the record table.
    #[error("Palm record table: {0}")]
    Truncated(Truncated),
    /// The file ends before a record starts.
    #[error(
        "truncated: record {index} starts at byte {offset}, past the end of the file ({len} bytes)"
    )]
    RecordPastEnd {
        /// The record, counted from 0.
        index: usize,
        /// Where the table puts it.
        offset: usize,
        /// The size of the file.
        len: usize,
    },
    /// A record starts before the one ahead of it, or inside the table.
    #[error("record {index} starts at byte {offset}, but cannot start before byte {earliest}")]
    RecordOutOfOrder {
        /// The record, counted from 0.
        index: usize,
        /// Where the table puts it.
        offset: usize,
        /// The lowest offset that would do.
        earliest: usize,
    },
    /// The header marks an application, whose table has another layout.
    #[error("a Palm resource database, not a record database")]
    ResourceDatabase,
    /// A new name does not fit the header.
    #[error("a Palm database name holds at most 31 bytes and no NUL; this one has {0} bytes")]
    BadName(usize),
    /// The table cannot address all the records.
    #[error("a Palm database holds at most 65535 records and 4 GiB")]
    TooLarge,
}

// Written out because `#[from]` would give the message a second time, as the source.
impl From<Truncated> for Error {
    fn from(truncated: Truncated) -> Self {
        Self::Truncated(truncated)
    }
}
