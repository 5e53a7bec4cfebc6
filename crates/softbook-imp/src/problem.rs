use alloc::string::String;
use core::fmt;

use crate::{DecodeError, Kind, LimitExceeded, ResourceId, Truncated};

/// One finding of [`Book::validate`](crate::Book::validate).
pub type Problem = bytes_util::Problem<Place, Fault>;

/// Something that parsing tolerated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// The book has no text member.
    #[error("the book has no text (DATA.FRK)")]
    NoText,
    /// The properties end before the seventh string does.
    #[error("the book properties end before their seventh string does")]
    ShortProperties,
    /// The header before a member of this type differs from its entry in the table of contents.
    #[error("the header of member {0:?} differs from its entry in the table of contents")]
    MemberHeader(Kind),
    /// Some or all of the resources of this type cannot be located.
    #[error("member {0:?} is truncated or its index is damaged")]
    DamagedIndex(Kind),
    /// Resources of this type share an id. Look-ups find the first.
    #[error("several {0:?} resources have the same id")]
    DuplicateIds(Kind),
    /// This many bytes follow the last member.
    #[error("{0} bytes follow the last member")]
    TrailingBytes(usize),
    /// A file of a `.RES` directory does not belong to the book.
    #[error("{0:?} is not a member of the book and was skipped")]
    SkippedFile(String),
}

/// A part of a book, or of a file that goes with one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Place {
    /// The book as a whole.
    Book,
    /// The header and the properties, which a `.RES` directory keeps in `RSRC.INF`.
    Header,
    /// The list of members.
    TableOfContents,
    /// The text.
    Text,
    /// The member of this type, or the records in it.
    Member(Kind),
    /// One resource.
    Resource(ResourceId),
    /// A `.key` file.
    KeyFile,
    /// A line of a bookshelf list, from 1.
    BookshelfLine(usize),
}

/// What is wrong with a part. Offsets are those of the uncompressed text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Something that parsing tolerated.
    #[error(transparent)]
    Tolerated(Warning),
    /// It ends too early.
    #[error(transparent)]
    Truncated(#[from] Truncated),
    /// It does not decompress.
    #[error(transparent)]
    Undecodable(DecodeError),
    /// It goes past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(LimitExceeded),
    /// It breaks its layout, as described.
    #[error("{0}")]
    Malformed(&'static str),
    /// It is needed, but the book does not have it.
    #[error("missing")]
    Missing,
    /// The text is encrypted.
    #[error("encrypted, so it was not checked")]
    Encrypted,
    /// The text is not as long as `!!cm` says.
    #[error("truncated or damaged: it decompresses to {found} bytes, expected {expected}")]
    TextLength {
        /// The length of the text.
        found: usize,
        /// The length in `!!cm`.
        expected: usize,
    },
    /// Decompressing from the seek point for this offset does not give the text that is there.
    #[error("the seek point for offset {0} does not decode")]
    SeekPoint(u32),
    /// A record refers to this offset, which is past the end of the text.
    #[error("offset {0} is outside the text")]
    OutsideText(u32),
    /// A link leads to this offset, which is past the end of the text.
    #[error("a link leads to offset {0}, which is outside the text")]
    DeadLink(u32),
    /// A run uses the style of this index, which the book does not have.
    #[error("style {0} is missing")]
    MissingStyle(u32),
    /// A record refers to this offset, where the text has no control code for it.
    #[error("the text has no control code for the record at offset {0}")]
    NoControlCode(u32),
    /// No record describes the image, rule or table at this offset.
    #[error("no record describes the control code at offset {0}")]
    NoRecord(usize),
    /// The range that starts at this offset overlaps another in a way that cannot nest.
    #[error("what starts at offset {0} overlaps what comes before it")]
    Overlap(usize),
    /// This many more problems were found, but not listed.
    #[error("{0} more problems")]
    TooManyProblems(usize),
}

impl From<ResourceId> for Place {
    fn from(id: ResourceId) -> Self {
        Self::Resource(id)
    }
}

impl From<Kind> for Place {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::TEXT => Self::Text,
            _ => Self::Member(kind),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Book => f.write_str("book"),
            Self::Header => f.write_str("header"),
            Self::TableOfContents => f.write_str("table of contents"),
            Self::Text => f.write_str("text"),
            Self::Member(kind) => write!(f, "member {kind:?}"),
            Self::Resource(id) => write!(f, "resource {:?} {}", id.kind, id.number),
            Self::KeyFile => f.write_str("key file"),
            Self::BookshelfLine(line) => write!(f, "bookshelf line {line}"),
        }
    }
}
