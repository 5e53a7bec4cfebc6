//! Notes that stand in the middle of the text, and what they leave behind.

use std::mem;

use super::Composer;
use crate::{
    Result,
    model::{AnchorId, Block, Inline, Paragraph, Role},
};

/// The unfinished text around a note.
pub(crate) struct Interrupted {
    pending: Vec<Inline>,
    paragraph: Option<Paragraph>,
    open: Vec<Block>,
    body: Vec<Block>,
}

impl Composer {
    /// Puts the text so far by, so that what follows can become a note.
    pub(crate) fn interrupt(&mut self) -> Interrupted {
        Interrupted {
            pending: mem::take(&mut self.pending),
            paragraph: self.paragraph.take(),
            open: mem::take(&mut self.open),
            body: mem::take(&mut self.body),
        }
    }

    pub(crate) fn resume_after_note(&mut self, name: &str, text: Interrupted) -> Result<()> {
        self.end_note(name)?;
        (self.pending, self.paragraph) = (text.pending, text.paragraph);
        (self.open, self.body) = (text.open, text.body);
        Ok(())
    }

    /// Whether something leads to the anchor called `name`, which is yet to come.
    pub(crate) fn is_awaited(&self, name: &str) -> bool {
        self.anchors.get(name).is_some_and(|id| !self.is_placed(id))
    }

    pub(crate) fn is_placed(&self, id: AnchorId) -> bool {
        self.anchors.missing(id).is_none()
    }

    /// The finished blocks of the current section.
    pub(crate) fn block_count(&self) -> usize {
        self.body.len()
    }

    /// Drops the blocks from `first` on if they only announced notes that have moved away.
    pub(crate) fn drop_if_only_headings(&mut self, first: usize) -> Result<()> {
        self.end_paragraph()?;
        let announces = |block: &Block| match block {
            Block::Paragraph(paragraph) => matches!(paragraph.role, Role::Heading(_)),
            Block::Rule(_) | Block::PageBreak => true,
            _ => false,
        };
        let blocks = self.body.get(first..);
        if blocks.is_some_and(|blocks| blocks.iter().all(announces)) {
            for block in self.body.drain(first..) {
                let keep = |paragraph: &Paragraph| {
                    self.pending.extend(paragraph.anchors().map(Inline::Anchor));
                };
                block.for_each_paragraph(&mut { keep });
            }
        }
        Ok(())
    }
}
