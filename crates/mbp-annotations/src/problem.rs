use core::fmt;

use crate::{Position, Severity, Tag};

/// One finding of [`Annotations::validate`](crate::Annotations::validate).
pub type Problem = bytes_util::Problem<Place, Fault>;

/// What parsing tolerated. `record` is an index into [`records`](crate::Annotations::records).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// Some content cannot be read. Its bytes stay in the file.
    #[error("record {record}: {fault}")]
    Damaged {
        /// The record at fault.
        record: usize,
        /// What is wrong with it.
        fault: Fault,
    },
    /// A record breaks a rule, but nothing is known to be lost.
    #[error("record {record}: {fault}")]
    Irregular {
        /// The record at fault.
        record: usize,
        /// What is wrong with it.
        fault: Fault,
    },
}

impl Warning {
    pub(crate) fn to_problem(&self) -> Problem {
        let (severity, record, fault) = match self {
            Self::Damaged { record, fault } => (Severity::Error, record, fault),
            Self::Irregular { record, fault } => (Severity::Warning, record, fault),
        };
        Problem::new(severity, Place::Record(*record), fault.clone())
    }
}

/// Where a [`Problem`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// An index into [`records`](crate::Annotations::records).
    Record(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Record(index) = self;
        write!(f, "record {index}")
    }
}

/// What is wrong with a record.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The record is shorter than its length field or its layout asks.
    #[error("truncated: it has {len} bytes, expected {expected}")]
    Truncated {
        /// The size of the record.
        len: usize,
        /// The size that it should have at least.
        expected: usize,
    },
    /// The first record is unreadable, and with it the last-read position and the book's id.
    #[error("expected a BPAR record of 40 bytes or more")]
    NoBpar,
    /// The record does not start with four letters.
    #[error("it starts with no tag, expected one such as DATA or BKMK")]
    NoTag,
    /// The record is of no known kind.
    #[error("unknown tag {0}")]
    UnknownTag(Tag),
    /// More follows the declared length than padding explains. Holds the number of bytes.
    #[error("{0} bytes follow the declared end of its text")]
    Surplus(usize),
    /// The text has an odd length or half of a surrogate pair, which reads as U+FFFD.
    #[error("its text is not valid UTF-16")]
    BadText,
    /// A drawing lacks its signature, or its strokes do not fit its points.
    #[error("it holds no sound ADQM drawing")]
    BadDrawing,
    /// A pointer names an id that no sound `DATA` record has, or that several records have.
    #[error("it points to id {0}, expected exactly one sound DATA record with that id")]
    BadPointer(u32),
    /// An annotation has no start, or is a drawing that points to no strokes.
    #[error("the annotation lacks its start or its drawing")]
    Incomplete,
    /// An annotation ends before it starts.
    #[error("the annotation at byte {start} ends before it starts, at byte {end}")]
    Backwards {
        /// Its first byte.
        start: Position,
        /// Its last byte.
        end: Position,
    },
    /// A `DATA` record belongs to no annotation. It may be what is left of a damaged one.
    #[error("no annotation points to this DATA record")]
    Orphan,
    /// A state record names another book than the file does, so readers may ignore it.
    #[error("its state is for book {found:#010x}, expected {expected:#010x}")]
    OtherBook {
        /// The id in the state record.
        found: u32,
        /// The id in the `BPAR` record.
        expected: u32,
    },
}
