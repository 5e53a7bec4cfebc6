//! Keeps the ids of different documents apart, so that documents can be joined.

use crate::model::{AnchorId, Block, Document, Inline, Link, Paragraph, Placement, Stamp};

impl Document {
    /// Adds all of `other` at the end: its text, notes, images, contents and losses.
    ///
    /// The metadata and the cover stay this document's. The cover of `other` opens its text.
    pub fn append(&mut self, mut other: Self) {
        // It differs with each document that has been added, even if they are all the same.
        let mut apart = Stamp::default().with(self.images.len());
        self.for_each_anchor(|id| apart = apart.with(*id));
        other.for_each_anchor(|id| id.stamp = id.stamp.with(apart));
        if let Some(cover) = other.unshown_cover()
            && let Some(first) = other.sections.first_mut()
        {
            let cover = Paragraph::of(Inline::Image(cover));
            first
                .blocks
                .splice(..0, [Block::Paragraph(cover), Block::PageBreak]);
        }
        for image in &mut other.images {
            image.id.stamp = image.id.stamp.with(apart);
        }
        other.for_each_inline_mut(|inline| {
            if let Inline::Image(Placement { image, .. }) = inline {
                image.stamp = image.stamp.with(apart);
            }
        });
        self.contents.append(&mut other.contents);
        self.sections.append(&mut other.sections);
        self.notes.append(&mut other.notes);
        self.images.append(&mut other.images);
        self.losses.append(&mut other.losses);
    }

    /// Visits each anchor where it is placed and where it is meant.
    fn for_each_anchor(&mut self, mut visit: impl FnMut(&mut AnchorId)) {
        self.contents
            .iter_mut()
            .for_each(|entry| visit(&mut entry.target));
        self.notes
            .iter_mut()
            .for_each(|note| visit(&mut note.anchor));
        self.for_each_inline_mut(|inline| {
            if let Inline::Anchor(id) = inline {
                visit(id);
            } else if let Some(Some(Link::Anchor(id) | Link::Note(id))) = inline.link_mut() {
                visit(id);
            }
        });
    }
}
