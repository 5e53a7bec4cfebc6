//! The kinds of record that follow the header.

use core::fmt;

/// A run of records that the header names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Section {
    /// The main text.
    Text,
    /// The page index for one font.
    Pages(Zoom),
    /// The chapter index.
    Chapters,
    /// The index of link targets.
    Anchors,
    /// The images.
    Images,
    /// The metadata record.
    Metadata,
    /// The ids of one kind of note, then the notes.
    Notes(NoteKind),
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text => f.write_str("text"),
            Self::Pages(Zoom::Small) => f.write_str("small page index"),
            Self::Pages(Zoom::Large) => f.write_str("large page index"),
            Self::Chapters => f.write_str("chapter"),
            Self::Anchors => f.write_str("anchor"),
            Self::Images => f.write_str("image"),
            Self::Metadata => f.write_str("metadata"),
            Self::Notes(kind) => kind.fmt(f),
        }
    }
}

/// The two fonts for which a book can list its pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Zoom {
    /// The standard font.
    Small,
    /// The large font.
    Large,
}

/// The two kinds of note. They differ only in how a reader shows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NoteKind {
    /// The target of `\Fn`.
    Footnote,
    /// The target of `\Sd`.
    Sidebar,
}

impl NoteKind {
    pub(crate) const ALL: [Self; 2] = [Self::Footnote, Self::Sidebar];

    /// The name of its element in PML source.
    pub(crate) fn element(self) -> &'static str {
        match self {
            Self::Footnote => "footnote",
            Self::Sidebar => "sidebar",
        }
    }
}

impl fmt::Display for NoteKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.element())
    }
}
