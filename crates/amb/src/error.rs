use alloc::string::String;
use core::fmt;

use bytes_util::{Foreign, LimitExceeded, Truncated};

use crate::mvcomp::DecodeError;

/// The result of anything that can fail in this crate.
pub type Result<T> = core::result::Result<T, Error>;

/// Why a book cannot be read, built or edited.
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
    /// The file is of another format.
    #[error(transparent)]
    Foreign(#[from] Foreign),
    /// The file ends inside its header or directory.
    #[error("the directory is {0}")]
    Truncated(Truncated),
    /// The file ends before an entry does.
    #[error("entry {name:?} is truncated: the file holds {available} of its {len} bytes")]
    TruncatedEntry {
        /// The entry.
        name: String,
        /// The size that the directory gives.
        len: usize,
        /// How much of that is in the file.
        available: usize,
    },
    /// The directory places an entry on top of itself.
    #[error("entry {name:?} starts at byte {offset}, inside the directory instead of after it")]
    MisplacedEntry {
        /// The entry.
        name: String,
        /// The offset that the directory gives.
        offset: u32,
    },
    /// An `.amc` entry does not decompress.
    #[error("entry {name:?}: {damage}")]
    Damaged {
        /// The entry.
        name: String,
        /// What is wrong with its data.
        damage: DecodeError,
    },
    /// No entry has this name.
    #[error("the book has no entry {0:?}")]
    NoSuchEntry(String),
    /// Two entries would have this name, case aside.
    #[error("the book already has an entry {0:?}; names ignore case")]
    DuplicateEntry(String),
    /// An entry cannot have this name.
    #[error("the name {name:?} is not allowed: expected {expected}")]
    BadName {
        /// The name.
        name: String,
        /// The rule that it breaks.
        expected: &'static str,
    },
    /// The book would have no article for a reader to open first.
    #[error("a book needs an article \"index.ama\" or \"index.amc\" to start at")]
    NoStartArticle,
    /// An entry is too large, before or after compression.
    #[error("entry {name:?} takes {len} bytes, but an entry holds at most 65535")]
    EntryTooLarge {
        /// The entry.
        name: String,
        /// Its size.
        len: usize,
    },
    /// The directory cannot count this many entries.
    #[error("the book has {0} entries, but a directory holds at most 65535")]
    TooManyEntries(usize),
    /// An entry would start at this offset, which the directory cannot hold.
    #[error("an entry would start at byte {0}, but offsets end at 4 GiB")]
    ArchiveTooLarge(usize),
    /// A new title has this many characters.
    #[error("the title has {0} characters, but readers show at most 64")]
    TitleTooLong(usize),
    /// New text holds a character that would end it early or change its meaning.
    #[error("{place} cannot hold the character {character:?}")]
    ForbiddenCharacter {
        /// The title, an entry, a span or a link target.
        place: String,
        /// The first such character.
        character: char,
    },
    /// New text holds a character that the code page lacks.
    #[error("{place}: {character:?} (U+{:04X}) cannot be written in {code_page}", u32::from(*character))]
    Unmappable {
        /// The entry and line.
        place: String,
        /// The first such character.
        character: char,
        /// The code page.
        code_page: &'static str,
    },
    /// A `unicode.map` has this size.
    #[error("\"unicode.map\" has {0} bytes, expected 256")]
    BadMap(usize),
    /// A new book was asked for in UTF-8.
    #[error("a new book needs a code page of one byte a character, not UTF-8")]
    NotSingleByte,
    /// A builder was given an encoding and a `unicode.map` that differ.
    #[error("the entry \"unicode.map\" is not the map of the chosen code page")]
    ConflictingMap,
    /// `DICT.IDX` is damaged, or laid out in a way that is not known.
    #[error("\"DICT.IDX\" cannot be read: expected a list of words at byte {offset}")]
    BadWordIndex {
        /// Where in the entry the unreadable list starts.
        offset: usize,
    },
    /// The book has too many words for `DICT.IDX`.
    #[error("too many words for \"DICT.IDX\", which holds 65535 bytes and 255 articles a word")]
    WordIndexTooLarge,
}

/// Something irregular that did not stop a book from opening or an edit from being made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The file ends before this entry does, so the entry cannot be read.
    TruncatedEntry(String),
    /// This entry starts inside the directory, so it cannot be read.
    MisplacedEntry(String),
    /// An earlier entry has this name too, and is the one that a look-up finds.
    DuplicateName(String),
    /// There is neither `index.ama` nor `index.amc`.
    NoStartArticle,
    /// `unicode.map` has this size instead of 256 bytes. A shorter one is ignored.
    BadMap(usize),
    /// After an edit the words no longer fit in `DICT.IDX`, so it was removed.
    WordIndexDropped,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TruncatedEntry(name) => {
                write!(f, "entry {name:?} is truncated by the end of the file")
            }
            Self::MisplacedEntry(name) => write!(f, "entry {name:?} starts inside the directory"),
            Self::DuplicateName(name) => {
                write!(f, "entry {name:?} has the name of an earlier entry")
            }
            Self::NoStartArticle => Error::NoStartArticle.fmt(f),
            Self::BadMap(len) => Error::BadMap(*len).fmt(f),
            Self::WordIndexDropped => {
                f.write_str("\"DICT.IDX\" was removed, because the words no longer fit in it")
            }
        }
    }
}
