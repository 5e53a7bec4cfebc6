//! Blocks as events.

use std::mem;

use bytes_util::Budget;
use softbook_imp::{self as imp, Device, Event, ListKind, ResourceId, Tag};

use super::frame::{Frame, align};
use crate::{
    Result,
    fit::lists,
    model::{AnchorId, Block, Group, List, LossKind, Losses, Marker, Rule},
};

const THICKEST_RULE: i32 = 30;

pub(super) struct Flow<'a> {
    pub(super) device: Device,
    /// The resource of each image of the document.
    pub(super) images: &'a [ResourceId],
    pub(super) budget: Budget,
    pub(super) losses: &'a mut Losses,
    pub(super) events: Vec<Event>,
    page_has_content: bool,
}

/// What the builder calls an anchor.
pub(super) fn label(anchor: AnchorId) -> u32 {
    anchor.index() as u32
}

impl<'a> Flow<'a> {
    pub(super) fn new(
        device: Device,
        images: &'a [ResourceId],
        budget: Budget,
        losses: &'a mut Losses,
    ) -> Self {
        Self {
            device,
            images,
            budget,
            losses,
            events: Vec::new(),
            page_has_content: false,
        }
    }

    pub(super) fn new_page(&mut self) {
        if mem::take(&mut self.page_has_content) {
            self.events.push(Event::PageBreak);
        }
    }

    /// Puts an element around what `content` adds.
    pub(super) fn within<T>(&mut self, tag: Tag, content: impl FnOnce(&mut Self) -> T) -> T {
        let end = Event::End(tag.to_end());
        self.page_has_content = true;
        self.events.push(Event::Start(tag));
        let outcome = content(self);
        self.events.push(end);
        outcome
    }

    pub(super) fn blocks(&mut self, blocks: Vec<Block>, frame: Frame) -> Result<()> {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.paragraph(paragraph, frame),
                Block::Rule(rule) => self.rule(rule, frame),
                Block::PageBreak if frame.is_page => self.new_page(),
                Block::PageBreak => self.lose("a page break within a list or table"),
                Block::Group(Group::Quote, blocks) => self.blocks(blocks, frame.quoted())?,
                Block::Group(Group::Running, blocks) => {
                    // The document no longer says whether it stood above or below, or on which pages.
                    self.lose("a running header or footer stands only once");
                    self.blocks(blocks, frame)?;
                }
                Block::List(list) => self.list(list, frame)?,
                Block::Table(table) => self.table(table, frame)?,
            }
        }
        Ok(())
    }

    pub(super) fn lose(&mut self, formatting: &str) {
        self.losses.add(LossKind::Formatting, formatting);
    }

    fn rule(&mut self, rule: Rule, frame: Frame) {
        let thickness = |length| frame.pixels(length).clamp(1, THICKEST_RULE) as u16;
        self.page_has_content = true;
        self.events.push(Event::Rule(imp::Rule {
            thickness: rule.thickness.map(thickness),
            width: rule.width.and_then(|width| frame.extent(width)),
            align: rule.align.map(align),
        }));
    }

    fn list(&mut self, list: List, frame: Frame) -> Result<()> {
        let Some(inside) = frame.item() else {
            self.lose("a list that has no room for its indent became paragraphs");
            return self.blocks(vec![lists::written_out(list)], frame);
        };
        let kind = match list.marker {
            Marker::Bullet => ListKind::Bullet,
            Marker::Decimal => ListKind::Decimal,
            Marker::LowerAlpha => ListKind::LowerAlpha,
            Marker::UpperAlpha => ListKind::UpperAlpha,
            Marker::LowerRoman => ListKind::LowerRoman,
            Marker::UpperRoman => ListKind::UpperRoman,
        };
        let start = list.start;
        self.within(Tag::List { kind, start }, |flow| {
            let mut items = list.labels("•").zip(list.items);
            items.try_for_each(|(marker, blocks)| {
                flow.within(Tag::Item { marker }, |flow| flow.blocks(blocks, inside))
            })
        })
    }
}
