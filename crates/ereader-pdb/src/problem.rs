//! What [`Book::validate`](crate::Book::validate) reports.

use alloc::string::String;
use core::fmt;

use bytes_util::{LimitExceeded, Severity};

use crate::{Damage, Image, NoteKind, Section, Warning};

/// One finding of [`Book::validate`](crate::Book::validate).
pub type Problem = bytes_util::Problem<Place, Fault>;

/// Where a [`Problem`] is. A very long name is cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The book as a whole.
    Book,
    /// A record, counted from 0.
    Record(usize),
    /// An offset in [`Book::raw_text`](crate::Book::raw_text).
    Text(usize),
    /// A place in a note.
    Note {
        /// Its kind.
        kind: NoteKind,
        /// Its id.
        name: String,
        /// An offset in [`Note::data`](crate::Note::data).
        offset: usize,
    },
    /// The image of this name.
    Image(String),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Book => f.write_str("book"),
            Self::Record(record) => write!(f, "record {record}"),
            Self::Text(offset) => write!(f, "text, byte {offset}"),
            Self::Note { kind, name, offset } => write!(f, "{kind} {name:?}, byte {offset}"),
            Self::Image(name) => write!(f, "image {name:?}"),
        }
    }
}

/// What is wrong. A very long name is cut short.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// One of [`Book::warnings`](crate::Book::warnings).
    #[error(transparent)]
    Tolerated(Warning),
    /// Nothing could be checked.
    #[error("the book is encrypted, so its text was not checked")]
    Encrypted,
    /// A record cannot be decompressed.
    #[error(transparent)]
    Damaged(Damage),
    /// The text and the notes are too large to be checked.
    #[error(transparent)]
    Limit(LimitExceeded),
    /// This markup is an [`Event::Invalid`](crate::pml::Event::Invalid).
    #[error("{0} is not a valid tag here")]
    InvalidTag(String),
    /// The value of this tag is missing, lacks a quote, or is out of range.
    #[error("the tag {} is malformed", .0.replace(char::is_control, "?"))]
    MalformedTag(String),
    /// This tag opens a pair that nothing closes.
    #[error("{0} is never closed")]
    UnclosedTag(String),
    /// The book uses both kinds of bold.
    #[error(r"\b and \B are mixed in one book")]
    MixedBold,
    /// No anchor has the id that a link names.
    #[error("the link to {0:?} leads to no anchor")]
    DeadLink(String),
    /// No note has the id that a link names.
    #[error("{0} {1:?} is missing")]
    MissingNote(NoteKind, String),
    /// No image has the name that a tag shows.
    #[error("image {0:?} is missing")]
    MissingImage(String),
    /// An earlier anchor, image or note has this name, and so hides this one.
    #[error("the name {0:?} is used twice")]
    DuplicateName(String),
    /// An image has this many bytes, more than [`Image::MAX_LEN`].
    #[error("it has {0} bytes, but a device takes at most {max}", max = Image::MAX_LEN)]
    OversizedImage(usize),
    /// An image has this many bits per pixel.
    #[error("it has {0} bits per pixel, but a device shows at most 8")]
    DeepImage(u16),
    /// The size that an image record states is not that of its PNG file.
    #[error("its record states another width or height than the PNG file")]
    ImageSize,
    /// An image does not begin and end as a PNG file does.
    #[error("it is not a whole PNG file")]
    NotPng,
    /// A record of this index ends within an entry.
    #[error("the {0} record is truncated")]
    ShortEntry(Section),
    /// An entry of an index points at the wrong place.
    #[error("the {section} entry points at byte {offset} of the text, which is not such a place")]
    BadOffset {
        /// The index.
        section: Section,
        /// Where the entry points.
        offset: usize,
    },
    /// The list of text sizes is wrong.
    #[error("the listed text sizes are not those of the text records")]
    TextSizes,
    /// There is too much to list or to keep track of.
    #[error("there may be more warnings than are listed")]
    TooManyProblems,
}

impl Fault {
    pub(crate) fn severity(&self) -> Severity {
        match self {
            // An index holds nothing that the text does not.
            Self::Tolerated(
                Warning::HeaderSize(_)
                | Warning::MissingRecords {
                    section: Section::Pages(_) | Section::Chapters | Section::Anchors,
                    ..
                },
            ) => Severity::Warning,
            Self::Tolerated(_)
            | Self::Damaged(_)
            | Self::Limit(_)
            | Self::NotPng
            | Self::ShortEntry(_) => Severity::Error,
            _ => Severity::Warning,
        }
    }
}
