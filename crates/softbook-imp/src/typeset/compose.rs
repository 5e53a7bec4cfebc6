//! Turns events into text and records, and refuses those that do not nest.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use bytes_util::text;
use encoding_rs::MACINTOSH;

use super::{
    draft::{Block, Draft},
    members::{Members, reference},
};
use crate::{
    Align, Device, Error, Event, ImageAlign, Kind, Length, Paragraph, Placement, Result, Rule, Tag,
    TagEnd, Target,
    content::{MAX_ADDRESS_LEN, Stored},
    error::{at_most, fit},
    records::{
        self, Alignment, Extent, Hyphen, HyphenKind, ImageRun, Link, LinkKind, Style, Typeface,
    },
    text::code,
};

/// Composing and setting recurse, and no screen has room for more levels than this.
const MAX_DEPTH: usize = 32;

pub(super) struct Composer<'m> {
    events: vec::IntoIter<Event>,
    /// The number of events taken so far.
    taken: usize,
    members: &'m Members,
    pub(super) draft: Draft,
    pub(super) body: Style,
    anchors: BTreeMap<u32, u32>,
    depth: usize,
    in_running: bool,
}

impl<'m> Composer<'m> {
    pub(super) fn compose(
        events: Vec<Event>,
        contents: Option<u32>,
        device: Device,
        members: &'m Members,
    ) -> Result<Draft> {
        let mut composer = Self {
            events: events.into_iter(),
            taken: 0,
            members,
            draft: Draft::default(),
            body: Style::plain(device.body_size()),
            anchors: BTreeMap::new(),
            depth: 0,
            in_running: false,
        };
        // Every real book has two styles without a typeface after the body's, which no run uses.
        let faceless = |margin_top| Style {
            typeface: Typeface(0),
            margin_top,
            ..composer.body.clone()
        };
        for style in [composer.body.clone(), faceless(-1), faceless(0)] {
            composer.draft.style_number(&style);
        }
        composer.draft.blocks = composer.blocks(None, None)?;
        composer.code(code::PAGE_BREAK);

        let Self {
            mut draft, anchors, ..
        } = composer;
        // The highest offset is kept for the link to the contents.
        at_most(
            "the length of the text",
            draft.text.len(),
            Link::CONTENTS as usize,
        )?;
        draft.links.extend(contents.map(|target| Link {
            start: Link::CONTENTS,
            end: u32::MAX,
            kind: LinkKind::INTERNAL,
            target,
            ..Link::default()
        }));
        for link in &mut draft.links {
            if link.kind == LinkKind::INTERNAL {
                let offset = anchors.get(&link.target);
                link.target = *offset.ok_or(Error::NoSuchAnchor(link.target))?;
            }
        }
        Ok(draft)
    }

    /// Blames the event that was taken last.
    pub(super) fn refuse(&self, reason: &'static str) -> Error {
        let index = self.taken.saturating_sub(1);
        Error::BadEvent { index, reason }
    }

    /// The next event within the element that `end` closes, or `None` at its end.
    pub(super) fn next_within(&mut self, end: Option<TagEnd>) -> Result<Option<Event>> {
        let event = self.events.next();
        self.taken += 1;
        match event {
            None if end.is_none() => Ok(None),
            None => Err(self.refuse("the events stop while an element is open")),
            Some(Event::End(found)) if Some(found) == end => Ok(None),
            Some(Event::End(_)) => Err(self.refuse("it closes an element that is not open")),
            event => Ok(event),
        }
    }

    pub(super) fn code(&mut self, code: u8) {
        self.draft.write(&[code], &self.body);
    }

    pub(super) fn extent(&self, length: Option<Length>, unset: Extent) -> Result<Extent> {
        length
            .map_or(Some(unset), Length::to_extent)
            .ok_or_else(|| self.refuse("a width or height is above 32767"))
    }

    pub(super) fn pixels(&self, pixels: Option<u16>, unset: i16) -> Result<i16> {
        Ok(self.extent(pixels.map(Length::Pixels), Extent(unset))?.0)
    }

    /// Composes a table, list, header or footer, one level deeper.
    fn nested(&mut self, compose: impl FnOnce(&mut Self) -> Result<Block>) -> Result<Block> {
        self.depth += 1;
        at_most(
            "the depth to which tables and lists nest",
            self.depth,
            MAX_DEPTH,
        )?;
        let block = compose(self);
        self.depth -= 1;
        block
    }

    /// Composes blocks up to `end`. Paragraphs without an alignment of their own get `align`.
    pub(super) fn blocks(
        &mut self,
        end: Option<TagEnd>,
        align: Option<Align>,
    ) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        while let Some(event) = self.next_within(end)? {
            blocks.push(match event {
                Event::Start(Tag::Paragraph(mut paragraph)) => {
                    paragraph.align = paragraph.align.or(align);
                    // The code would put a paragraph's spacing above the first line of a cell.
                    let starts_cell = matches!(end, Some(TagEnd::Cell | TagEnd::Item));
                    self.paragraph(paragraph, !(starts_cell && blocks.is_empty()))?
                }
                Event::Start(Tag::Table(table)) => self.nested(|this| this.table(table))?,
                Event::Start(Tag::List { kind, start }) => {
                    self.nested(|this| this.list(kind, start))?
                }
                Event::Start(tag @ (Tag::Header | Tag::Footer)) if !self.in_running => {
                    self.nested(|this| this.running(tag.to_end()))?
                }
                Event::Rule(rule) => self.rule(rule)?,
                Event::PageBreak if !self.in_running => {
                    self.code(code::PAGE_BREAK);
                    Block::PageBreak
                }
                Event::Anchor(label) => {
                    self.anchor(label, self.draft.offset())?;
                    continue;
                }
                Event::PageBreak | Event::Start(Tag::Header | Tag::Footer) => {
                    return Err(self.refuse("it cannot stand in a header or footer"));
                }
                _ => return Err(self.refuse("expected a paragraph, table, list, rule or break")),
            });
        }
        Ok(blocks)
    }

    fn running(&mut self, end: TagEnd) -> Result<Block> {
        let is_footer = end == TagEnd::Footer;
        let code = if is_footer {
            code::FOOTER
        } else {
            code::HEADER
        };
        self.code(code);
        let start = self.draft.text.len();
        self.in_running = true;
        let blocks = self.blocks(Some(end), None)?;
        self.in_running = false;
        if blocks.is_empty() {
            self.code(code::BLOCK);
        }
        self.code(code);
        Ok(Block::Running {
            is_footer,
            start,
            blocks,
        })
    }

    fn rule(&mut self, rule: Rule) -> Result<Block> {
        self.draft.rules.push(records::Rule {
            thickness: self.pixels(rule.thickness, 1)?,
            width: self.extent(rule.width, Extent::FULL)?,
            alignment: rule.align.or(Some(Align::Justify)).to_stored(),
            unknown: [1, 0],
            offset: self.draft.offset(),
        });
        self.code(code::RULE);
        Ok(Block::Rule(self.draft.rules.len() - 1))
    }

    fn anchor(&mut self, label: u32, offset: u32) -> Result<()> {
        if self.in_running {
            return Err(self.refuse("an anchor cannot stand in a header or footer"));
        }
        match self.anchors.insert(label, offset) {
            Some(_) => Err(self.refuse("an earlier anchor has the same number")),
            None => Ok(()),
        }
    }

    fn paragraph(&mut self, paragraph: Paragraph, with_code: bool) -> Result<Block> {
        let block = paragraph
            .to_record(&self.body)
            .ok_or_else(|| self.refuse("a heading level or a margin is out of range"))?;
        let start = self.draft.text.len();
        if with_code {
            self.draft.write(&[code::BLOCK], &block);
        }
        self.inlines(TagEnd::Paragraph, &block)?;
        let end = self.draft.text.len();
        // Real books end a block with a space too. It keeps a last soft hyphen in its paragraph.
        if with_code {
            self.draft.write(b" ", &block);
        }
        Ok(Block::Paragraph(start..end))
    }

    fn inlines(&mut self, end: TagEnd, block: &Style) -> Result<()> {
        while let Some(event) = self.next_within(Some(end))? {
            match event {
                Event::Text { text, style } => {
                    let mut style = style.to_record(block, &self.body);
                    if end == TagEnd::Link {
                        style.emphasis |= Style::LINK;
                    }
                    self.characters(&text, &style)?;
                }
                Event::LineBreak => self.draft.write(&[code::LINE_BREAK], block),
                Event::SoftHyphen => self.hyphen(HyphenKind::SOFT),
                Event::NonJoiner => self.hyphen(HyphenKind::NON_JOINER),
                Event::Anchor(label) => {
                    let starts_block = self.draft.text.last() == Some(&code::BLOCK);
                    self.anchor(label, self.draft.offset() - u32::from(starts_block))?;
                }
                Event::Image(placement) => self.image(placement, block)?,
                Event::Start(Tag::Link(target)) if end != TagEnd::Link => {
                    self.link(target, block)?
                }
                _ => return Err(self.refuse("it cannot stand in a paragraph or link")),
            }
        }
        Ok(())
    }

    pub(super) fn characters(&mut self, text: &str, style: &Style) -> Result<()> {
        let is_special = |c: char| c < ' ' || matches!(c, '\u{A0}' | '\u{AD}' | '\u{200C}');
        for piece in text.split_inclusive(is_special) {
            let plain = piece.strip_suffix(is_special).unwrap_or(piece);
            self.draft.write(&text::encode(plain, MACINTOSH)?, style);
            match &piece[plain.len()..] {
                "" => {}
                "\u{A0}" => self.draft.write(&[code::NO_BREAK_SPACE], style),
                "\u{AD}" => self.hyphen(HyphenKind::SOFT),
                "\u{200C}" => self.hyphen(HyphenKind::NON_JOINER),
                _ => {
                    return Err(self.refuse(
                        "text cannot hold a control character such as a tab or line feed",
                    ));
                }
            }
        }
        Ok(())
    }

    fn hyphen(&mut self, kind: HyphenKind) {
        let offset = self.draft.offset();
        self.draft.hyphens.push(Hyphen { offset, kind });
    }

    fn link(&mut self, target: Target, block: &Style) -> Result<()> {
        let mut link = Link {
            start: self.draft.offset(),
            ..Link::default()
        };
        match target {
            Target::Anchor(label) => (link.kind, link.target) = (LinkKind::INTERNAL, label),
            Target::Url(url) if url.is_empty() || url.contains('\0') => {
                return Err(self.refuse("an address cannot be empty or hold a NUL"));
            }
            Target::Url(url) => {
                at_most("the length of a link's address", url.len(), MAX_ADDRESS_LEN)?;
                let id = reference("the number of external links", self.draft.addresses.len())?;
                (link.kind, link.address_id) = (LinkKind::EXTERNAL, id as u32);
                self.draft.addresses.push(url.into_bytes());
            }
        }
        self.inlines(TagEnd::Link, block)?;
        link.end = fit("the length of the text", self.draft.text.len())?;
        self.draft.links.push(link);
        Ok(())
    }

    fn image(&mut self, placement: Placement, block: &Style) -> Result<()> {
        let Placement {
            mut image,
            width,
            height,
            align,
        } = placement;
        if !self.members.has(image) {
            return Err(Error::NoSuchResource(image));
        }
        if width == 0 || height == 0 {
            return Err(self.refuse("an image's width or height is 0"));
        }
        // The text names the bitmap, through which its original is found.
        if image.kind == Kind::PIC2 && self.members.has(Kind::PICT.id(image.number)) {
            image.kind = Kind::PICT;
        }
        let alignment: Alignment = align.to_stored();
        self.draft.images.push(ImageRun {
            unknown: [0xFF; 8],
            width,
            height,
            alignment,
            offset: self.draft.offset(),
            kind: image.kind,
            id: image.number,
            ..ImageRun::default()
        });
        let code = match align {
            ImageAlign::FloatLeft | ImageAlign::FloatRight => code::FLOATING_IMAGE,
            _ => code::IMAGE,
        };
        self.draft.write(&[code], block);
        Ok(())
    }
}
