use alloc::string::String;
use core::fmt;

use bytes_util::{Foreign, LimitExceeded};

/// The result of anything in this crate that can fail.
pub type Result<T> = core::result::Result<T, Error>;

/// Why a book could not be read, edited or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    #[cfg(feature = "std")]
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The book goes past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The content is encrypted. The metadata can still be read.
    #[error("the book is encrypted")]
    Encrypted,
    /// The file is of another format.
    #[error(transparent)]
    Foreign(#[from] Foreign),
    /// The file ends too early.
    #[error("truncated: {part} ends at byte {end}, past the end of the file ({len} bytes)")]
    Truncated {
        /// What is cut short.
        part: String,
        /// Where it should end.
        end: u64,
        /// The size of the file.
        len: usize,
    },
    /// The header puts the table of contents, at this offset, inside the header.
    #[error("the table of contents starts at byte {0}, inside the 32-byte header")]
    MisplacedToc(u32),
    /// One page cannot be read. The others may be sound.
    #[error("page {name:?}: {damage}")]
    Damaged {
        /// The name of the page.
        name: String,
        /// What is wrong with it.
        damage: Damage,
    },
    /// A `.hidx` or `.hkey` page does not follow its grammar.
    #[error("line {line} of the index: expected {expected}")]
    BadIndex {
        /// The line, counted from 1.
        line: usize,
        /// What belongs there.
        expected: &'static str,
    },
    /// The book, or one page, would be too large for the format's 32-bit offsets.
    #[error("the book would be larger than the format's limit of 4 GiB")]
    TooLarge,
    /// A line of the info page cannot hold this key or its value.
    #[error("info key {0:?}: a key needs a name without '=', and a pair must fit on one line")]
    BadInfo(String),
    /// A new page cannot have this name.
    #[error("page name {name:?}: expected {expected}")]
    BadName {
        /// The name.
        name: String,
        /// The rule that it breaks.
        expected: &'static str,
    },
    /// Another page has this name, or one that links could not tell from it.
    #[error("there is already a page named {0:?}")]
    DuplicatePage(String),
    /// There is no page of this name and of the kind that is needed.
    #[error("there is no {kind} named {name:?}")]
    NoSuchPage {
        /// The name.
        name: String,
        /// What was looked for.
        kind: &'static str,
    },
    /// The data for the image of this name is not a PNG file.
    #[error("image {0:?} is not a PNG file, the only kind that the device shows")]
    NotPng(String),
    /// The book would be left without a root page, or without the info page that names it.
    #[error("a book needs a root page, and an info page that names it")]
    NoRoot,
    /// A dictionary was asked for, but no page has an entry.
    #[error("a dictionary needs entries that start with <P><BIG><B>, and there are none")]
    NoEntries,
    /// Pages cannot be written in this encoding, because it does not keep ASCII as it is.
    #[error("pages cannot be written in {}, which is not a superset of ASCII", .0.name())]
    BadEncoding(&'static encoding_rs::Encoding),
}

impl Error {
    pub(crate) fn no_such(kind: &'static str, name: &str) -> Self {
        let name = name.into();
        Self::NoSuchPage { name, kind }
    }
}

/// Why one page cannot be read. Chunks are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// The table of contents puts the page outside the file, on the header or on itself.
    #[error("its {len} bytes at byte {offset} are truncated or lie on the table of contents")]
    Misplaced {
        /// The offset that the table gives.
        offset: u32,
        /// The length that the table gives.
        len: u32,
    },
    /// The page ends within its table of chunks.
    #[error("its table of chunks is truncated")]
    ChunkTable,
    /// The page ends within a chunk.
    #[error("chunk {0} is truncated: it ends past the end of the page")]
    TruncatedChunk(usize),
    /// A chunk does not inflate, or fails its checksum.
    #[error("chunk {0} is not a sound zlib stream")]
    BadChunk(usize),
    /// The chunks do not add up to the length that the page declares.
    #[error("it inflates to {actual} bytes, but declares {declared}")]
    Length {
        /// The length in the page's table of chunks.
        declared: usize,
        /// The length of the data.
        actual: usize,
    },
}

/// Something that parsing tolerated or repaired.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The header has this version instead of 2.
    UnknownVersion(u16),
    /// The header's length is not that of the file. No page is affected.
    FileLength {
        /// The length in the header.
        declared: u32,
        /// The size of the file.
        actual: usize,
    },
    /// calibre counted the info page in characters, so later offsets were this many bytes short.
    /// They have been repaired.
    ShiftedOffsets(u32),
    /// There is no info page, so no title or author.
    NoInfo,
    /// A page cannot be read.
    DamagedPage {
        /// The name of the page.
        name: String,
        /// What is wrong with it.
        damage: Damage,
    },
    /// More than one page has this name. Links lead to the first.
    DuplicateName(String),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownVersion(version) => write!(f, "the format version is {version}, not 2"),
            Self::FileLength { declared, actual } => {
                if u64::from(*declared) > *actual as u64 {
                    f.write_str("truncated after the last page: ")?;
                }
                write!(f, "the file has {actual} bytes, but declares {declared}")
            }
            Self::ShiftedOffsets(by) => {
                write!(
                    f,
                    "repaired page offsets that calibre wrote {by} bytes short"
                )
            }
            Self::NoInfo => f.write_str("there is no info page"),
            Self::DamagedPage { name, damage } => write!(f, "page {name:?}: {damage}"),
            Self::DuplicateName(name) => write!(f, "more than one page is named {name:?}"),
        }
    }
}

/// Narrows an offset or a length to the format's 32 bits.
pub(crate) fn narrow(value: usize) -> Result<u32> {
    u32::try_from(value).map_err(|_| Error::TooLarge)
}
