//! The document model: what a book holds, in terms of no format.
//!
//! A [`Document`] is a list of [`Section`]s of [`Block`]s. Text is a flat list of [`Inline`] runs,
//! each with its whole style, because most of the old formats switch styles instead of nesting them.

mod block;
mod inline;
mod loss;
mod url;

pub use block::{
    Align, Block, Cell, Group, Layout, Length, List, Marker, Paragraph, Role, Rule, Table,
    VerticalAlign,
};
pub use inline::{Color, Family, Inline, Link, Placement, Run, Script, Style};
pub(crate) use loss::Losses;
pub use loss::{Loss, LossKind};
pub use url::Url;

use crate::Limits;

/// A whole book.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// Title, author and the like.
    pub metadata: Metadata,
    /// The cover image.
    pub cover: Option<ImageId>,
    /// The table of contents. It is empty if the book has neither one nor headings.
    pub contents: Vec<ContentsEntry>,
    /// The text, in reading order.
    pub sections: Vec<Section>,
    /// Footnotes and sidebars.
    pub notes: Vec<Note>,
    /// Every image, once.
    pub images: Vec<Image>,
    /// What the book holds and this document does not.
    pub losses: Vec<Loss>,
    pub(crate) limits: Limits,
}

impl Document {
    /// The image that `id` stands for.
    pub fn image(&self, id: ImageId) -> Option<&Image> {
        self.images.get(id.0)
    }

    /// What is wrong with the first part of the text that could not be read.
    pub(crate) fn damage(&self) -> Option<&str> {
        let loss = self
            .losses
            .iter()
            .find(|loss| loss.kind == LossKind::DamagedText)?;
        Some(&loss.example)
    }

    /// The blocks of each section, then of each note.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &[Block]> {
        let sections = self.sections.iter().map(|section| &*section.blocks);
        sections.chain(self.notes.iter().map(|note| &*note.blocks))
    }

    /// The title, for the outputs that must have one.
    pub(crate) fn title(&self) -> &str {
        self.metadata.title.as_deref().unwrap_or("Untitled")
    }
}

/// What a book says about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// The title.
    pub title: Option<String>,
    /// The author or authors, as one string.
    pub author: Option<String>,
    /// The publisher.
    pub publisher: Option<String>,
    /// The copyright notice.
    pub rights: Option<String>,
    /// An ISBN or other identifier.
    pub identifier: Option<String>,
    /// The language, such as `en-us`.
    pub language: Option<String>,
    /// The genre or category.
    pub subject: Option<String>,
    /// A summary.
    pub description: Option<String>,
}

impl Metadata {
    /// Puts each value on one line without control characters, and drops those left blank.
    pub(crate) fn tidied(self) -> Self {
        let tidy = |value: Option<String>| Some(one_line(&value?)).filter(|line| !line.is_empty());
        Self {
            title: tidy(self.title),
            author: tidy(self.author),
            publisher: tidy(self.publisher),
            rights: tidy(self.rights),
            identifier: tidy(self.identifier),
            language: tidy(self.language),
            subject: tidy(self.subject),
            description: tidy(self.description),
        }
    }
}

/// Whether `character` can drive a terminal or is barred from XML.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

/// The words of `text`, with single spaces between them.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    let words = text.split(|c: char| c.is_whitespace() || is_unprintable(c));
    for word in words.filter(|word| !word.is_empty()) {
        if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(word);
    }
    line
}

/// One line of the table of contents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContentsEntry {
    /// What the line says.
    pub title: String,
    /// Its level, from 0. It is at most one more than that of the line before.
    pub depth: usize,
    /// Where it leads.
    pub target: AnchorId,
}

/// An article, a page or the main text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    /// The name of that part in the book.
    pub name: String,
    /// Its content.
    pub blocks: Vec<Block>,
}

/// A footnote or sidebar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// Its kind and name in the book, such as `footnote intro`.
    pub name: String,
    /// What a [`Link::Note`] calls it.
    pub anchor: AnchorId,
    /// Its content.
    pub blocks: Vec<Block>,
}

/// An image file of a kind that every EPUB reader shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// Its name in the book.
    pub name: String,
    /// Its file format.
    pub kind: ImageKind,
    /// The file.
    pub data: Vec<u8>,
}

/// The file format of an [`Image`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageKind {
    /// GIF.
    Gif,
    /// JPEG.
    Jpeg,
    /// PNG.
    Png,
}

impl ImageKind {
    /// The usual file extension, which is also the subtype of its `image/` media type.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Gif => "gif",
            Self::Jpeg => "jpeg",
            Self::Png => "png",
        }
    }
}

/// Names one of [`Document::images`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ImageId(pub(crate) usize);

/// Names a place that links can lead to. It displays as a valid HTML id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AnchorId(pub(crate) usize);

impl std::fmt::Display for AnchorId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a{}", self.0)
    }
}
