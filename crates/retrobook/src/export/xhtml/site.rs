//! Where markup will stand, which decides how it refers to things and where a file ends.

use std::fmt;

use crate::{
    Result,
    model::{AnchorId, Image, Inline, Role},
};

pub(crate) trait Site {
    const DIALECT: Dialect;

    /// Receives finished markup. In an EPUB, that is the body of one file.
    fn take(&mut self, markup: &str) -> Result<()>;

    /// The `src` of an image, which needs no escaping.
    fn image_address(&mut self, image: &Image) -> Result<String>;

    /// The `href` of a place, which needs no escaping.
    fn address(&mut self, place: Place) -> String;

    /// Told of each place as it is written.
    fn reach(&mut self, _place: Place) {}

    /// Whether a chapter starts with this line.
    fn opens_chapter(&self, _role: Role, _line: &[Inline]) -> bool {
        false
    }

    /// Whether a file that has `len` bytes of markup should end at `seam`.
    fn ends_file(&self, _seam: Seam, _len: usize, _shown: Shown) -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Html,
    /// Inside Markdown, where a blank line would end the markup.
    Markdown,
    Epub,
}

/// What a link can lead to. It displays as its HTML id.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Anchor(AnchorId),
    /// The first link to the note with this anchor.
    Citation(AnchorId),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Anchor(id) => write!(f, "{id}"),
            Self::Citation(id) => write!(f, "to-{id}"),
        }
    }
}

/// A point at which a file could end, by what comes next. The later ones disturb a reader more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Seam {
    Page,
    Chapter,
    Heading,
    Block,
    Line,
    Word,
    Letter,
}

/// The most that a file shows so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shown {
    Nothing,
    Headings,
    Text,
}
