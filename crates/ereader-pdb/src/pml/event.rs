use alloc::borrow::Cow;
use core::fmt;

/// One piece of PML. Escapes are resolved in every string but that of [`Invalid`](Self::Invalid).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A run of text within one line, or the character of `\aNNN`, `\UXXXX` or `\\`.
    Text(Cow<'a, str>),
    /// LF, CRLF or CR. Lines are wrapped by the reader, so this also ends a paragraph.
    LineBreak,
    /// `\p`.
    PageBreak,
    /// `\-`, a place where a word may be broken.
    SoftHyphen,
    /// A style is switched on. Styles may overlap, so starts and ends do not form a tree.
    Start(Style),
    /// A style is switched off. Every start has one.
    End(Style),
    /// `\n`, back to the reader's own font. The fonts that it ends have had their `End`.
    NormalFont,
    /// `\q="#id"`, `\Fn="id"` or `\Sd="id"`.
    LinkStart {
        /// What it leads to.
        kind: LinkKind,
        /// The id of the anchor, without its `#`, or of the note.
        target: Cow<'a, str>,
    },
    /// The end of a link. Every start has one.
    LinkEnd(LinkKind),
    /// `\Q="id"`, the target of a link.
    Anchor(Cow<'a, str>),
    /// `\m="name"`.
    Image(Cow<'a, str>),
    /// `\Cn="title"`, an entry in the table of contents that is not drawn in the text.
    ContentsEntry {
        /// 0 at the top level.
        depth: u8,
        /// The title, without formatting tags.
        title: Cow<'a, str>,
    },
    /// `\w="n%"`, a centred rule on a line of its own.
    Rule {
        /// Its share of the page width, up to 100, which is also what a missing value gives.
        percent: u8,
    },
    /// `\T="n%"`, a move to the right unless the line is already beyond that place.
    Tab {
        /// The place as a share of the page width, up to 100. A missing value gives 0.
        percent: u8,
    },
    /// Everything between two `\v`, which is not drawn. Tags within it have no effect.
    Hidden(Cow<'a, str>),
    /// Markup that means nothing, as written: an unknown tag, a bad escape, a lone backslash, the
    /// end of a link that was not started, or a `\v` with no second one.
    Invalid(Cow<'a, str>),
}

/// What a pair of equal tags does to the text between them. It displays as its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// `\x`, the title of a top-level chapter, on a fresh page.
    Chapter,
    /// `\X0` to `\X4`, the title of a chapter at that depth, on the same page.
    Heading(u8),
    /// `\c`, centred lines.
    Center,
    /// `\r`, right-aligned lines.
    Right,
    /// `\t`, an indented block.
    Indent,
    /// `\i`.
    Italic,
    /// `\u`.
    Underline,
    /// `\o`.
    Strikeout,
    /// `\B`, bold in the current font.
    Bold,
    /// `\b`, the older bold font.
    BoldFont,
    /// `\s`, the standard font, which is the smallest.
    StandardFont,
    /// `\l`, the large font.
    LargeFont,
    /// `\k`.
    SmallCaps,
    /// `\Sp`.
    Superscript,
    /// `\Sb`.
    Subscript,
    /// `\I`, a term of the reference index.
    IndexTerm,
}

impl Style {
    /// The depth in the table of contents, if this style marks a title.
    pub fn chapter_depth(self) -> Option<u8> {
        match self {
            Self::Chapter => Some(0),
            Self::Heading(depth) => Some(depth),
            _ => None,
        }
    }

    pub(crate) fn is_font(self) -> bool {
        matches!(self, Self::BoldFont | Self::StandardFont | Self::LargeFont)
    }
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Heading(depth) => return write!(f, r"\X{depth}"),
            Self::Chapter => r"\x",
            Self::Center => r"\c",
            Self::Right => r"\r",
            Self::Indent => r"\t",
            Self::Italic => r"\i",
            Self::Underline => r"\u",
            Self::Strikeout => r"\o",
            Self::Bold => r"\B",
            Self::BoldFont => r"\b",
            Self::StandardFont => r"\s",
            Self::LargeFont => r"\l",
            Self::SmallCaps => r"\k",
            Self::Superscript => r"\Sp",
            Self::Subscript => r"\Sb",
            Self::IndexTerm => r"\I",
        })
    }
}

/// What a link leads to. It displays as its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LinkKind {
    /// `\q`, to an [`Event::Anchor`].
    Anchor,
    /// `\Fn` or `\Sd`, to a [`Note`](crate::Note).
    Note(crate::NoteKind),
}

impl fmt::Display for LinkKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Anchor => r"\q",
            Self::Note(crate::NoteKind::Footnote) => r"\Fn",
            Self::Note(crate::NoteKind::Sidebar) => r"\Sd",
        })
    }
}
