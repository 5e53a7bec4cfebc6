use super::{AnchorId, Block, Image, ImageId, Loss, LossKind, Metadata};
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
    pub fn damage(&self) -> Option<&str> {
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
    /// What a [`Link::Note`](super::Link::Note) calls it.
    pub anchor: AnchorId,
    /// Its content.
    pub blocks: Vec<Block>,
}
