//! What [`Book::validate`](crate::Book::validate) finds.

use alloc::string::String;
use core::fmt;

use bytes_util::{LimitExceeded, Severity};

use crate::{Damage, Warning};

/// One finding of [`Book::validate`](crate::Book::validate).
pub type Problem = bytes_util::Problem<Place, Fault>;

/// Where a [`Problem`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// In the book as a whole.
    Book,
    /// In one page.
    Page {
        /// The name of the page.
        name: String,
        /// The offset in its data, if the problem is with one tag.
        offset: Option<usize>,
    },
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Book => f.write_str("book"),
            Self::Page { name, offset } => {
                write!(f, "page {name:?}")?;
                offset.map_or(Ok(()), |offset| write!(f, ", byte {offset}"))
            }
        }
    }
}

/// What a [`Problem`] is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Parsing tolerated or repaired something.
    #[error("{0}")]
    Tolerated(Warning),
    /// The book is encrypted.
    #[error("the book is encrypted, so its text was not checked")]
    Encrypted,
    /// The page cannot be read, or its length is wrong.
    #[error("{0}")]
    Damaged(Damage),
    /// The page could not be checked within the book's limits.
    #[error("{0}")]
    Limit(LimitExceeded),
    /// This chunk is the first that does not hold the 4096 bytes that its position implies.
    #[error("at chunk {0}, the page is not cut into pieces of 4096 bytes")]
    IrregularChunk(usize),
    /// This chunk is the first with another zlib header than the device's, or with none.
    #[error("chunk {0} does not start with 58 C3, as the device needs")]
    ChunkHeader(usize),
    /// The book has no HTML page.
    #[error("there is no root page, nor any other HTML page")]
    NoText,
    /// The info page has no `BODY`.
    #[error("the info page names no root page")]
    UnnamedRoot,
    /// `BODY` has this value, which names no HTML page.
    #[error("the root page {0:?} is missing")]
    MissingRoot(String),
    /// `MENUMARK` has this value, which names no HTML page.
    #[error("the menu page {0:?} is missing")]
    MissingMenu(String),
    /// The info page has `HKEY=1`, but the book has no keys.
    #[error("the book claims to be a dictionary, but has no .hkey page")]
    MissingKeys,
    /// This `HREF` leads to no page, or to no `<A NAME>` on it.
    #[error("dead link to {0:?}")]
    DeadLink(String),
    /// This `SRC` leads to no image in the book.
    #[error("the image {0:?} is missing")]
    MissingImage(String),
    /// The first use on a page of a tag of this name, which is no [`Element`](crate::html::Element).
    #[error("the tag {0:?} is outside the device's set")]
    UnknownTag(String),
    /// The image is of another kind than PNG.
    #[error("the image is not a PNG file")]
    NotPng,
    /// The image starts as a PNG file, but lacks its header or its end.
    #[error("the PNG file is truncated or damaged")]
    BrokenPng,
    /// The image has more than one bit for a pixel, or is interlaced.
    #[error("the image is not a plain 1-bit PNG file, so the device may not show it")]
    NotBlackAndWhite,
    /// The HTML page has no `.hidx` page.
    #[error("the page has no .hidx index")]
    MissingIndex,
    /// The `.hidx` page holds only white space, as calibre writes it.
    #[error("the index is blank")]
    BlankIndex,
    /// No HTML page has the stem of this index.
    #[error("the index belongs to no HTML page")]
    StrayIndex,
    /// The index does not follow its grammar.
    #[error("line {line}: expected {expected}")]
    BadIndex {
        /// The line, counted from 1.
        line: usize,
        /// What belongs there.
        expected: &'static str,
    },
    /// The index has a paragraph at this offset, and the page has none.
    #[error("no paragraph starts at offset {0}")]
    ParagraphOffset(u32),
    /// The index has an anchor where the page has none of that name.
    #[error("the anchor {name:?} is not at offset {offset}")]
    AnchorOffset {
        /// The name in the index.
        name: String,
        /// The offset in the index.
        offset: u32,
    },
    /// A key does not point at a `<P>` tag.
    #[error("the entry for {word:?} does not start at offset {offset}")]
    KeyOffset {
        /// The key.
        word: String,
        /// Its offset.
        offset: u32,
    },
    /// The keys are not in the order of their bytes.
    #[error("the keys are not sorted")]
    UnsortedKeys,
    /// After 100,000 problems, only the first error of each page is listed.
    #[error("there are too many problems to list them all")]
    TooManyProblems,
}

impl Fault {
    pub(crate) fn severity(&self) -> Severity {
        match self {
            Self::Damaged(_)
            | Self::Limit(_)
            | Self::NoText
            | Self::MissingRoot(_)
            | Self::BrokenPng
            | Self::BadIndex { .. }
            | Self::ParagraphOffset(_)
            | Self::AnchorOffset { .. }
            | Self::KeyOffset { .. } => Severity::Error,
            _ => Severity::Warning,
        }
    }
}
