//! Builds a [`Document`] from the flat streams that the formats give.

use std::{fmt, mem};

use bytes_util::Budget;

use super::anchors::Anchors;
use crate::{
    Error, Limits, Result,
    model::{
        AnchorId, Block, Document, Inline, Layout, Length, Link, LossKind, Losses, Metadata, Note,
        Paragraph, Placement, Role, Run, Section, Stamp, Style, Url, is_unprintable,
        may_start_unprintable,
    },
    scan::any_byte,
};

/// How many times the decoded-size limit a conversion may take in memory.
const MEMORY_FACTOR: usize = 3;
/// How many copies of a text can exist at once, while it is read and again while it is written.
const COPIES: usize = 4;

/// What the next text will look like. The role and layout count where a paragraph starts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pen {
    pub(crate) style: Style,
    pub(crate) link: Option<Link>,
    pub(crate) role: Role,
    pub(crate) layout: Layout,
}

/// Takes text and structure in any order and always gives a well-formed document.
///
/// Paragraphs open on demand, so an empty one never appears. A byte of markup can cost a hundred
/// here, so everything is charged at its size in memory.
#[derive(Debug)]
pub(crate) struct Composer {
    pub(crate) pen: Pen,
    /// Whether plain text keeps its stored layout, with no structure guessed.
    pub(crate) verbatim: bool,
    pub(super) document: Document,
    pub(super) losses: Losses,
    budget: Budget,
    pub(super) anchors: Anchors,
    /// Made from the text so far. It tells the anchors of this book from those of another.
    pub(super) stamp: Stamp,
    pub(super) contents_page: Option<AnchorId>,
    /// Anchors that wait for the next paragraph.
    pub(super) pending: Vec<Inline>,
    pub(super) paragraph: Option<Paragraph>,
    /// The role of the last paragraph, if it is a heading that may go on.
    broken_heading: Option<Role>,
    /// The groups, lists and tables that are open, outermost first.
    pub(super) open: Vec<Block>,
    /// The finished blocks of the current section or note.
    pub(super) body: Vec<Block>,
}

impl Composer {
    pub(crate) fn new(metadata: Metadata, limits: Limits) -> Self {
        Self {
            pen: Pen::default(),
            verbatim: false,
            document: Document {
                metadata,
                limits,
                ..Document::default()
            },
            losses: Losses::default(),
            budget: limits
                .with_max_decoded(limits.max_decoded.saturating_mul(MEMORY_FACTOR))
                .budget(),
            anchors: Anchors::default(),
            stamp: Stamp::default(),
            contents_page: None,
            pending: Vec::new(),
            paragraph: None,
            broken_heading: None,
            open: Vec::new(),
            body: Vec::new(),
        }
    }

    pub(crate) fn metadata(&mut self) -> &mut Metadata {
        &mut self.document.metadata
    }

    pub(crate) fn limits(&self) -> Limits {
        self.document.limits
    }

    pub(crate) fn lose(&mut self, kind: LossKind, example: impl fmt::Display) {
        self.losses.add(kind, example);
    }

    /// Charges memory, or work that leaves nothing in the document, to the limit.
    pub(crate) fn spend(&mut self, bytes: usize) -> Result<()> {
        self.budget
            .spend(bytes)
            .map_err(|_| self.document.limits.budget().exceeded().into())
    }

    /// Charges a text with all of its working copies.
    pub(crate) fn spend_text(&mut self, len: usize) -> Result<()> {
        self.spend(len.saturating_mul(COPIES))
    }

    /// Charges stored text that is about to be decoded, whereby a byte beyond ASCII can become three.
    pub(crate) fn spend_source(&mut self, source: &[u8]) -> Result<()> {
        // Counts that fit in a byte are vectorised eight times as well.
        let count = |piece: &[u8]| usize::from(piece.iter().map(|byte| byte >> 7).sum::<u8>());
        let growing: usize = source.chunks(128).map(count).sum();
        self.spend_text(source.len().saturating_add(growing.saturating_mul(2)))
    }

    /// A link out of the book, unless the address is unsafe or malformed.
    pub(crate) fn url(&mut self, address: &str) -> Option<Link> {
        let url = Url::parse(address);
        if url.is_none() {
            self.lose(
                LossKind::Link,
                format_args!("{address:?} is no safe address"),
            );
        }
        url.map(Link::Url)
    }

    /// Adds text with its spaces as they are. It must hold no line end.
    pub(crate) fn text(&mut self, mut text: &str) -> Result<()> {
        if !any_byte(text, may_start_unprintable) {
            return self.run(text);
        }
        let mut from = 0;
        while let Some(found) = text[from..].bytes().position(may_start_unprintable) {
            let at = from + found;
            let character = text[at..].chars().next().unwrap_or_default();
            from = at + character.len_utf8();
            if character == char::REPLACEMENT_CHARACTER {
                self.lose(LossKind::Character, "bytes outside the code page");
            } else if character != '\t' && is_unprintable(character) {
                self.lose(LossKind::Character, character.escape_unicode());
                // A space keeps the columns of a drawing in line, and two words apart.
                self.run(&text[..at])?;
                self.run(" ")?;
                (text, from) = (&text[from..], 0);
            }
        }
        self.run(text)
    }

    fn run(&mut self, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.spend_text(text.len())?;
        self.stamp = self.stamp.with_start_of(text);
        let Pen { style, link, .. } = &self.pen;
        match self.paragraph.as_mut().and_then(|p| p.inlines.last_mut()) {
            Some(Inline::Text(run)) if run.style == *style && run.link == *link => {
                run.text.push_str(text);
                Ok(())
            }
            _ => self.push(Inline::Text(Run {
                text: text.to_owned(),
                style: *style,
                link: link.clone(),
            })),
        }
    }

    /// Whether the current line is empty or ends in a space.
    pub(crate) fn after_space(&self) -> bool {
        match self.last_visible() {
            Some(Inline::Text(run)) => run.text.ends_with(' '),
            Some(Inline::Image(_)) => false,
            _ => true,
        }
    }

    /// Whether a paragraph has begun and not ended.
    pub(crate) fn in_paragraph(&self) -> bool {
        self.paragraph.is_some()
    }

    fn last_visible(&self) -> Option<&Inline> {
        // Anchors wait in `pending` until something visible follows, so none is ever last.
        self.paragraph.as_ref()?.inlines.last()
    }

    pub(crate) fn image(&mut self, placement: Placement) -> Result<()> {
        self.spend_text(placement.description.len())?;
        self.push(Inline::Image(Placement {
            link: self.pen.link.clone(),
            ..placement
        }))
    }

    /// Moves to a share of the width, which at the start of a paragraph is its indent.
    pub(crate) fn tab(&mut self, percent: u8) -> Result<()> {
        if self.in_paragraph() {
            return self.push(Inline::Tab(percent));
        }
        self.pen.layout.indent = Some(Length::Percent(percent.into()));
        Ok(())
    }

    /// Ends the line. In body text, a second line end in a row ends the paragraph.
    pub(crate) fn line_break(&mut self) -> Result<()> {
        if self.pen.role == Role::Preformatted {
            return self.push(Inline::LineBreak);
        }
        match self.last_visible() {
            None => Ok(()),
            Some(Inline::LineBreak) if self.pen.role != Role::Body => Ok(()),
            Some(Inline::LineBreak) => self.end_paragraph(),
            Some(_) => self.push(Inline::LineBreak),
        }
    }

    /// Ends a line in a format whose lines are paragraphs. Blank ones become space above the next.
    pub(crate) fn end_line(&mut self) -> Result<()> {
        const MOST_BLANK_LINES: i16 = 3;
        let blank = !self.paragraph.as_ref().is_some_and(has_content);
        self.pen.layout.space_above = match self.pen.layout.space_above {
            _ if !blank => Layout::TIGHT,
            Layout::TIGHT => None,
            Some(Length::Em(lines)) => Some(Length::Em(MOST_BLANK_LINES.min(lines + 1))),
            _ => Some(Length::Em(2)),
        };
        self.end_paragraph()
    }

    fn push(&mut self, inline: Inline) -> Result<()> {
        // Writers repeat the address for each run, and the indent for each line.
        let address = match inline.link() {
            Some(Link::Url(url)) => url.as_str().len(),
            _ => 0,
        };
        self.spend(2 * size_of::<Inline>() + address + self.open.len())?;
        self.resume_heading();
        let paragraph = self.paragraph.get_or_insert_with(|| Paragraph {
            role: self.pen.role,
            layout: self.pen.layout,
            inlines: Vec::with_capacity(1),
        });
        paragraph.inlines.append(&mut self.pending);
        paragraph.inlines.push(inline);
        Ok(())
    }

    /// Takes up a heading again that ended after a line break, if nothing but the same heading has
    /// come since. calibre puts an empty block between the lines of one.
    fn resume_heading(&mut self) {
        let role = self.pen.role;
        if self.broken_heading.take() == Some(role)
            && self.pending.is_empty()
            && let Some(Block::Paragraph(mut heading)) = self
                .blocks()
                .pop_if(|block| matches!(block, Block::Paragraph(last) if last.role == role))
        {
            heading.inlines.push(Inline::LineBreak);
            self.paragraph = Some(heading);
        }
    }

    pub(crate) fn end_paragraph(&mut self) -> Result<()> {
        self.broken_heading.take_if(|role| *role != self.pen.role);
        let Some(mut paragraph) = self.paragraph.take() else {
            return Ok(());
        };
        if has_content(&paragraph) {
            let is_broken = matches!(paragraph.role, Role::Heading(_))
                && paragraph.role == self.pen.role
                && paragraph.inlines.last() == Some(&Inline::LineBreak);
            self.broken_heading = is_broken.then_some(paragraph.role);
            trim_end(&mut paragraph.inlines);
            return self.append(Block::Paragraph(paragraph));
        }
        paragraph
            .inlines
            .retain(|inline| matches!(inline, Inline::Anchor(_)));
        self.pending.append(&mut paragraph.inlines);
        Ok(())
    }

    /// Makes a section of everything since the last section or note.
    pub(crate) fn end_section(&mut self, name: &str) -> Result<()> {
        let blocks = self.take_body()?;
        let name = name.to_owned();
        if !blocks.is_empty() {
            self.document.sections.push(Section { name, blocks });
        }
        Ok(())
    }

    /// Makes a note of everything since the last section or note. `name` is also its anchor.
    pub(crate) fn end_note(&mut self, name: &str) -> Result<()> {
        let blocks = self.take_body()?;
        let mut anchor = self.anchor_id(name)?;
        if !self.anchors.place(anchor) {
            anchor = self.anchors.unnamed();
        }
        self.document.notes.push(Note {
            name: name.to_owned(),
            anchor,
            blocks,
        });
        Ok(())
    }

    fn take_body(&mut self) -> Result<Vec<Block>> {
        self.end_paragraph()?;
        while !self.open.is_empty() {
            self.close()?;
        }
        if self.body.last() == Some(&Block::PageBreak) {
            self.body.pop();
        }
        if !self.pending.is_empty() {
            let mut inlines = mem::take(&mut self.pending);
            match self.body.last_mut() {
                Some(Block::Paragraph(last)) => last.inlines.append(&mut inlines),
                _ => self.append(Block::Paragraph(Paragraph {
                    inlines,
                    ..Paragraph::default()
                }))?,
            }
        }
        self.pen = Pen::default();
        Ok(mem::take(&mut self.body))
    }

    pub(crate) fn finish(mut self) -> Result<Document> {
        let has_text = !self.document.sections.is_empty();
        self.show_unplaced_images()?;
        self.settle_contents();
        self.settle_links();
        let document = Document {
            metadata: self.document.metadata.tidied(),
            losses: self.losses.0,
            ..self.document
        };
        match document.damage() {
            Some(damage) if !has_text => Err(Error::Damaged(damage.into())),
            _ => Ok(document),
        }
    }
}

fn has_content(paragraph: &Paragraph) -> bool {
    paragraph.inlines.iter().any(|inline| match inline {
        Inline::Text(run) => !run.text.trim_ascii().is_empty(),
        Inline::Image(_) => true,
        _ => false,
    })
}

fn trim_end(inlines: &mut Vec<Inline>) {
    loop {
        match inlines.last_mut() {
            Some(Inline::Text(run)) => {
                run.text.truncate(run.text.trim_ascii_end().len());
                if !run.text.is_empty() {
                    return;
                }
            }
            Some(Inline::LineBreak | Inline::Tab(_)) => {}
            _ => return,
        }
        inlines.pop();
    }
}
