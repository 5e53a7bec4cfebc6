use core::fmt;

use crate::{DecodeError, Severity};

/// One finding of [`Document::validate`](crate::Document::validate).
pub type Problem = bytes_util::Problem<Place, Fault>;

/// What parsing tolerated. Records count from 0, so the first of the text is 1.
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
        match self.clone() {
            Self::Damaged { record, fault } => fault.at(record, Severity::Error),
            Self::Irregular { record, fault } => fault.at(record, Severity::Warning),
        }
    }
}

/// Where a [`Problem`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The text as a whole.
    Text,
    /// A record, counted from 0.
    Record(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text => f.write_str("text"),
            Self::Record(index) => write!(f, "record {index}"),
        }
    }
}

/// What is wrong with a document.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A text record does not decompress.
    #[error(transparent)]
    Undecodable(DecodeError),
    /// The entries that Mobipocket appends to a text record claim more than the record holds.
    #[error("truncated or damaged: its trailing entries are longer than the record")]
    TrailingEntries,
    /// The declared length is wrong in a way that no cut explains, or that a writer's habit does.
    /// Many writers get it wrong.
    #[error("the header declares {declared} bytes of text, but there are {actual}")]
    WrongLength {
        /// What the header says.
        declared: usize,
        /// What the records hold.
        actual: usize,
    },
    /// The file ends in a text record that is shorter than the declared length asks.
    ///
    /// The format cannot tell a cut there from a writer's miscount.
    #[error(
        "the file is truncated or its writer miscounted: \
         the header declares {declared} bytes of text, but there are {actual}"
    )]
    ShortText {
        /// What the header says.
        declared: usize,
        /// What the records hold.
        actual: usize,
    },
    /// The header counts more text records than the database has.
    ///
    /// No cut does that, because the table of records comes first.
    #[error("the header declares {declared} text records, but there are {actual}")]
    MissingRecords {
        /// What the header says.
        declared: usize,
        /// What the database holds.
        actual: usize,
    },
    /// The compression field has stray bits in its high byte. Holds the field.
    #[error("compression {0} is read by its low byte alone")]
    OddCompression(u16),
    /// A text record decodes to more than a reader has room for.
    #[error("it decodes to {len} bytes, more than the record size of {limit}")]
    OversizedRecord {
        /// Its size, decompressed.
        len: usize,
        /// The record size in the header.
        limit: usize,
    },
    /// An image ends before its own header or its format says.
    #[error("the image is truncated")]
    TruncatedImage,
    /// The file ends in a record too short to be a bookmark. Holds its size.
    #[error("truncated or unknown: it has {0} bytes, and a bookmark has 20")]
    ShortRecord(usize),
    /// A bookmark or the reading position lies outside the text.
    #[error("it points to byte {offset}, past the end of the text ({len} bytes)")]
    PastEnd {
        /// Where it points.
        offset: usize,
        /// The size of the text.
        len: usize,
    },
    /// The text is not valid in the document's encoding. Holds the name of that.
    #[error("some of it is not valid {0}")]
    Malformed(&'static str),
    /// The text was not checked.
    #[error("it is encrypted, and was not checked")]
    Encrypted,
    /// The text was not checked.
    #[error(transparent)]
    Limit(crate::LimitExceeded),
}

impl Fault {
    pub(crate) fn at(self, record: usize, severity: Severity) -> Problem {
        Problem::new(severity, Place::Record(record), self)
    }
}
