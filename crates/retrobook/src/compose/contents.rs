//! The table of contents: the book's own list, the links of its contents page, or its headings.

use std::cmp::Reverse;

use super::Composer;
use crate::{
    Result,
    model::{
        AnchorId, Block, ContentsEntry, Inline, Layout, Length, Link, LossKind, Paragraph, Role,
        one_line,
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

    /// Lists the links from `page` to the next page break. How they are set gives their depths.
    fn list_links(&mut self, page: AnchorId) {
        let mut links = Links {
            page,
            reached: false,
            found: Vec::new(),
        };
        for block in self.document.sections.iter().flat_map(|s| &s.blocks) {
            if links.reached && *block == Block::PageBreak {
                break;
            }
            links.gather(block, 0);
        }
        let mut found = links.found;
        found.retain(|(_, e)| !e.title.is_empty() && self.anchors.missing(e.target).is_none());
        let mut ranks: Vec<Rank> = found.iter().map(|&(rank, _)| rank).collect();
        ranks.sort_unstable();
        let ranked = found.into_iter().map(|(rank, entry)| ContentsEntry {
            depth: ranks.partition_point(|&higher| higher < rank),
            ..entry
        });
        self.document.contents = ranked.collect();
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

/// How a line of a contents page is set. A lower level is further in, or else smaller or lighter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    nesting: usize,
    indent: i32,
    smallness: Reverse<i8>,
    is_light: bool,
}

impl Rank {
    fn of(link: &[Inline], layout: &Layout, nesting: usize) -> Self {
        let pixels = |length: Option<Length>| match length {
            Some(Length::Pixels(n)) => i32::from(n),
            Some(Length::Em(n)) => 16 * i32::from(n),
            Some(Length::Percent(n)) => 4 * i32::from(n),
            None => 0,
        };
        let styles = link.iter().filter_map(|inline| match inline {
            Inline::Text(run) => Some(run.style),
            _ => None,
        });
        Self {
            nesting,
            indent: pixels(layout.left) + pixels(layout.indent),
            smallness: Reverse(styles.clone().map(|style| style.size).max().unwrap_or(0)),
            is_light: !styles.clone().all(|style| style.bold),
        }
    }
}

/// The links that follow the anchor `page`.
struct Links {
    page: AnchorId,
    reached: bool,
    found: Vec<(Rank, ContentsEntry)>,
}

impl Links {
    fn gather(&mut self, block: &Block, nesting: usize) {
        let Block::Paragraph(paragraph) = block else {
            let within = block.bodies().flatten();
            return within.for_each(|block| self.gather(block, nesting + 1));
        };
        for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
            self.reached |= pieces.contains(&Inline::Anchor(self.page));
            if self.reached
                && let Some(&Link::Anchor(target)) = pieces[0].link()
            {
                let entry = ContentsEntry {
                    title: one_line(&pieces.iter().map(Inline::text).collect::<String>()),
                    depth: 0,
                    target,
                };
                let rank = Rank::of(pieces, &paragraph.layout, nesting);
                self.found.push((rank, entry));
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
