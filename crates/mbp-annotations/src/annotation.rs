use alloc::string::String;
use core::{fmt, ops::Range};

use crate::{Color, Drawing, Position};

/// What sort of mark an [`Annotation`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A marked passage.
    Highlight,
    /// A remark on a passage.
    Note,
    /// Words to stand in place of a passage.
    Correction,
    /// A place to come back to.
    Bookmark,
    /// A sketch. The annotation's colour is its background.
    Drawing(Drawing),
    /// A type code with no known meaning, such as `0x4000`.
    Unknown(u32),
}

impl fmt::Display for Kind {
    /// Writes one lower-case word, such as `highlight` or `unknown`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Highlight => "highlight",
            Self::Note => "note",
            Self::Correction => "correction",
            Self::Bookmark => "bookmark",
            Self::Drawing(_) => "drawing",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// One mark that a reader made in a book.
///
/// The format does not tell an empty text from none, so an empty one reads as `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotation {
    /// What sort of mark it is.
    pub kind: Kind,
    /// Its first byte.
    pub start: Position,
    /// Its last byte, inclusive. Drawings have none.
    pub end: Option<Position>,
    /// The book's words. E-ink Kindles store none: see [`slice`](Self::slice).
    pub quote: Option<String>,
    /// The reader's words: a note, a correction or the label of a bookmark.
    pub note: Option<String>,
    /// Its colour. Notes and bookmarks usually have all zeros.
    pub color: Color,
}

impl Annotation {
    /// An annotation of the bytes from `start` to `end`, inclusive, in its kind's usual colour.
    pub fn new(kind: Kind, start: Position, end: impl Into<Option<Position>>) -> Self {
        let color = match kind {
            Kind::Highlight => Color::from_rgb([0xFF, 0xFF, 0]),
            Kind::Drawing(_) => Color::from_rgb([0xFF; 3]),
            _ => Color::default(),
        };
        Self {
            kind,
            start,
            end: end.into(),
            quote: None,
            note: None,
            color,
        }
    }

    /// Sets [`quote`](Self::quote).
    #[must_use]
    pub fn with_quote(mut self, quote: impl Into<String>) -> Self {
        self.quote = Some(quote.into());
        self
    }

    /// Sets [`note`](Self::note).
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.note = Some(note.into());
        self
    }

    /// Sets [`color`](Self::color).
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// The Kindle location of the start.
    pub fn location(&self) -> u32 {
        self.start.location()
    }

    /// The marked bytes as a half-open range. It never runs backwards, and is empty without an end.
    pub fn range(&self) -> Range<usize> {
        let start = self.start.0 as usize;
        let end = self.end.map_or(0, |end| (end.0 as usize).saturating_add(1));
        start..end.max(start)
    }

    /// The marked bytes of the book's decompressed text, markup included.
    ///
    /// Gives `None` if they are not all there, which suggests another book or edition.
    pub fn slice<'t>(&self, text: &'t [u8]) -> Option<&'t [u8]> {
        text.get(self.range())
    }

    /// Like [`slice`](Self::slice) for a book in UTF-8, but widened to whole characters.
    pub fn slice_utf8<'t>(&self, text: &'t [u8]) -> Option<&'t [u8]> {
        let marked = self.slice(text)?;
        if marked.is_empty() {
            return Some(marked);
        }
        let Range { start, end } = self.range();
        let before = continuation_bytes(text[..=start].iter().skip(1).rev());
        let after = continuation_bytes(text[end..].iter());
        Some(&text[start - before..end + after])
    }
}

fn continuation_bytes<'t>(bytes: impl Iterator<Item = &'t u8>) -> usize {
    let continues = |byte: &&u8| matches!(byte, 0x80..=0xBF);
    bytes.take(3).take_while(continues).count()
}
