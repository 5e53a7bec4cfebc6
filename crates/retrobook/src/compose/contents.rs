//! The table of contents: the book's own list, the links of its contents page, or its headings.

use super::Composer;
use crate::{
    Result,
    model::{
        AnchorId, Block, ContentsEntry, Inline, Length, Link, LossKind, Paragraph, Role, one_line,
    },
};

/// The deepest level of an entry. Writers indent by it.
pub(super) const DEEPEST: usize = 8;

impl Composer {
    /// Adds a line that leads to the anchor called `target`. Depths may skip levels.
    pub(crate) fn contents_entry(&mut self, title: &str, depth: usize, target: &str) -> Result<()> {
        self.spend_text(title.len() + size_of::<ContentsEntry>())?;
        let entry = ContentsEntry {
            title: one_line(title),
            depth,
            target: self.anchor_id(target)?,
        };
        self.document.contents.push(entry);
        Ok(())
    }

    /// Names the anchor at which the book shows a table of contents as a page of links.
    pub(crate) fn set_contents_page(&mut self, anchor: &str) -> Result<()> {
        self.contents_page = Some(self.anchor_id(anchor)?);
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
        if self.document.contents.is_empty()
            && let Some(page) = self.contents_page
        {
            self.list_links(page);
        }
        if self.document.contents.is_empty() {
            self.list_headings();
        }
        close_gaps(&mut self.document.contents);
    }

    /// Lists the links from `page` to the next page break. Their indents give their depths.
    fn list_links(&mut self, page: AnchorId) {
        let (mut reached, mut entries) = (false, Vec::new());
        for block in self
            .document
            .sections
            .iter()
            .flat_map(|section| &section.blocks)
        {
            if reached && *block == Block::PageBreak {
                break;
            }
            block.for_each_paragraph(&mut |paragraph| {
                for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
                    reached |= pieces.contains(&Inline::Anchor(page));
                    if reached && let Some(&Link::Anchor(target)) = pieces[0].link() {
                        entries.push(ContentsEntry {
                            title: one_line(&pieces.iter().map(Inline::text).collect::<String>()),
                            depth: match paragraph.layout.left {
                                Some(Length::Pixels(pixels)) => {
                                    usize::try_from(pixels).unwrap_or(0)
                                }
                                _ => 0,
                            },
                            target,
                        });
                    }
                }
            });
        }
        entries.retain(|entry| {
            !entry.title.is_empty() && self.anchors.missing(entry.target).is_none()
        });
        self.document.contents = entries;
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

/// Makes each entry a child of the nearest shallower one before it.
pub(super) fn close_gaps(entries: &mut [ContentsEntry]) {
    let mut ancestors: Vec<usize> = Vec::new();
    for entry in entries {
        ancestors.retain(|&depth| depth < entry.depth);
        ancestors.truncate(DEEPEST);
        ancestors.push(entry.depth);
        entry.depth = ancestors.len() - 1;
    }
}
