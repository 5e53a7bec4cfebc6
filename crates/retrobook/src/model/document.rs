use std::collections::HashSet;

use super::{
    AnchorId, Block, Image, ImageId, Inline, Link, Loss, LossKind, Metadata, Paragraph, Placement,
};
use crate::Limits;

/// A whole book.
///
/// It may be edited freely. What an edit leaves dangling, such as a link to a note that was removed,
/// is left out of an export and reported as a loss.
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
        let unmoved = self.images.get(id.index());
        unmoved
            .into_iter()
            .chain(&self.images)
            .find(|image| image.id == id)
    }

    /// What is wrong with the first part of the text that could not be read.
    pub fn damage(&self) -> Option<&str> {
        let loss = self
            .losses
            .iter()
            .find(|loss| loss.kind == LossKind::DamagedText)?;
        Some(&loss.example)
    }

    /// A copy that lacks the files of the images, though it still shows them.
    pub(crate) fn without_images(&self) -> Self {
        Self {
            metadata: self.metadata.clone(),
            contents: self.contents.clone(),
            sections: self.sections.clone(),
            notes: self.notes.clone(),
            images: Vec::new(),
            losses: self.losses.clone(),
            ..*self
        }
    }

    /// The blocks of each section, then of each note.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &[Block]> {
        let sections = self.sections.iter().map(|section| &*section.blocks);
        sections.chain(self.notes.iter().map(|note| &*note.blocks))
    }

    pub(crate) fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Vec<Block>> {
        let sections = self.sections.iter_mut().map(|section| &mut section.blocks);
        sections.chain(self.notes.iter_mut().map(|note| &mut note.blocks))
    }

    pub(crate) fn for_each_paragraph<'a>(&'a self, mut visit: impl FnMut(&'a Paragraph)) {
        self.bodies()
            .flatten()
            .for_each(|block| block.for_each_paragraph(&mut visit));
    }

    pub(crate) fn for_each_paragraph_mut(&mut self, mut visit: impl FnMut(&mut Paragraph)) {
        self.bodies_mut()
            .flatten()
            .for_each(|block| block.for_each_paragraph_mut(&mut visit));
    }

    pub(crate) fn for_each_inline_mut(&mut self, mut visit: impl FnMut(&mut Inline)) {
        self.for_each_paragraph_mut(|paragraph| paragraph.inlines.iter_mut().for_each(&mut visit));
    }

    /// The cover, unless the first section shows it.
    pub(crate) fn unshown_cover(&self) -> Option<Placement> {
        let cover = self.cover?;
        let is_cover = |inline: &Inline| matches!(inline, Inline::Image(p) if p.image == cover);
        let mut shown = false;
        for block in self.sections.iter().take(1).flat_map(|s| &s.blocks) {
            block.for_each_paragraph(&mut |p| shown |= p.inlines.iter().any(is_cover));
        }
        (!shown).then(|| Placement {
            description: "Cover".to_owned(),
            ..Placement::of(cover)
        })
    }

    /// The anchors that a link or the table of contents leads to.
    pub(crate) fn targets(&self) -> HashSet<AnchorId> {
        let mut targets: HashSet<_> = self.contents.iter().map(|entry| entry.target).collect();
        self.for_each_paragraph(|paragraph| {
            let links = paragraph.inlines.iter().filter_map(Inline::link);
            targets.extend(links.filter_map(Link::target));
        });
        targets
    }

    /// An anchor whose number, like all above it, stands nowhere in the document.
    pub(crate) fn unused_anchor(&self) -> AnchorId {
        let mut last = self.notes.iter().map(|note| note.anchor).max();
        self.for_each_paragraph(|paragraph| last = last.max(paragraph.anchors().max()));
        AnchorId::new(last.map_or(0, |last| last.index() + 1))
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
