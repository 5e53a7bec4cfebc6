//! The table of contents: the book's own, or else its headings.

use super::Composer;
use crate::{
    Result,
    model::{ContentsEntry, Inline, LossKind, Paragraph, Role, one_line},
};

impl Composer {
    /// Adds a line that leads to the anchor called `target`. Depths may skip levels.
    pub(crate) fn contents_entry(&mut self, title: &str, depth: usize, target: &str) -> Result<()> {
        self.spend(title.len() + 2 * size_of::<ContentsEntry>())?;
        let entry = ContentsEntry {
            title: one_line(title),
            depth,
            target: self.anchor_id(target)?,
        };
        self.document.contents.push(entry);
        Ok(())
    }

    pub(super) fn settle_contents(&mut self) {
        self.document.contents.retain(|entry| {
            let missing = self.anchors.missing(entry.target).is_some();
            if missing {
                let example = format_args!("contents entry {:?} leads nowhere", entry.title);
                self.losses.add(LossKind::Link, example);
            }
            !missing && !entry.title.is_empty()
        });
        if self.document.contents.is_empty() {
            self.list_headings();
        }

        // Each entry becomes a child of the nearest shallower one before it.
        let mut ancestors: Vec<usize> = Vec::new();
        for entry in &mut self.document.contents {
            ancestors.retain(|&depth| depth < entry.depth);
            ancestors.push(entry.depth);
            entry.depth = ancestors.len() - 1;
        }
    }

    fn list_headings(&mut self) {
        let mut list = |paragraph: &mut Paragraph| {
            let Role::Heading(level) = paragraph.role else {
                return;
            };
            let title = one_line(&paragraph.text());
            if !title.is_empty() {
                let target = self.anchors.unnamed();
                paragraph.inlines.insert(0, Inline::Anchor(target));
                self.document.contents.push(ContentsEntry {
                    title,
                    depth: level.into(),
                    target,
                });
            }
        };
        for section in &mut self.document.sections {
            for block in &mut section.blocks {
                block.for_each_paragraph_mut(&mut list);
            }
        }
    }
}
