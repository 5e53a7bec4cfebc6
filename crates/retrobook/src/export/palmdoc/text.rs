//! Text for a narrow screen whose letters differ in width.
//!
//! The reader wraps it, so a paragraph is one line and only that line's start can be indented.

use std::{collections::HashMap, mem};

use bytes_util::Budget;

use crate::{
    Result,
    export::bare,
    fit::characters::Repertoire,
    model::{AnchorId, Block, Document, Inline, List, Paragraph, Role},
};

const INDENT: usize = 2;
/// More would leave little of a line.
const DEEPEST_INDENT: usize = 8;

#[derive(Default)]
pub(super) struct Text {
    pub(super) body: String,
    /// The number of the line that each anchor stands in, from 0.
    pub(super) anchors: HashMap<AnchorId, usize>,
}

pub(super) fn of(document: &Document, page: &impl Repertoire) -> Result<Text> {
    let mut writer = Writer {
        text: Text::default(),
        lines: 0,
        waiting: Vec::new(),
        labels: String::new(),
        depth: 0,
        gap: 0,
        bullet: if page.holds('•') { "•" } else { "*" },
        budget: document.limits.budget(),
    };
    for section in &document.sections {
        writer.gap = 2;
        writer.blocks(&section.blocks)?;
    }
    let last = writer.lines.saturating_sub(1);
    let waiting = writer.waiting.into_iter().map(|anchor| (anchor, last));
    writer.text.anchors.extend(waiting);
    Ok(writer.text)
}

struct Writer {
    text: Text,
    lines: usize,
    /// The anchors of the next line that has words.
    waiting: Vec<AnchorId>,
    /// The next line's indent and list labels, if it starts an item.
    labels: String,
    depth: usize,
    /// The blank lines that are due before it.
    gap: usize,
    bullet: &'static str,
    budget: Budget,
}

impl Writer {
    fn leave(&mut self, blank_lines: usize) {
        if self.labels.is_empty() {
            self.gap = self.gap.max(blank_lines);
        }
    }

    fn indent(&self) -> String {
        " ".repeat(DEEPEST_INDENT.min(INDENT * self.depth))
    }

    fn line(&mut self, words: &str) -> Result<()> {
        let gap = mem::take(&mut self.gap) * usize::from(self.lines > 0);
        let mut start = mem::take(&mut self.labels);
        if start.is_empty() {
            start = self.indent();
        }
        let line = start + words;
        let line = line.trim_end();
        self.budget.spend(gap + line.len() + 1)?;
        self.text.body.extend([&*"\n".repeat(gap), line, "\n"]);
        if !line.is_empty() {
            let number = self.lines + gap;
            let waiting = self.waiting.drain(..).map(|anchor| (anchor, number));
            self.text.anchors.extend(waiting);
        }
        self.lines += gap + 1;
        Ok(())
    }

    fn blocks(&mut self, blocks: &[Block]) -> Result<()> {
        for block in blocks {
            self.leave(bare::blank_lines_above(block));
            self.block(block)?;
        }
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Result<()> {
        match block {
            Block::Paragraph(paragraph) => self.paragraph(paragraph),
            Block::Rule(_) => self.line("* * *"),
            Block::List(list) => self.list(list),
            Block::Group(_, blocks) => self.nested(|writer| writer.blocks(blocks)),
            Block::PageBreak | Block::Table(_) => block.bodies().try_for_each(|b| self.blocks(b)),
        }
    }

    fn nested(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.depth += 1;
        body(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// With no hanging indent, only blank lines can keep long items apart.
    fn list(&mut self, list: &List) -> Result<()> {
        const THREE_LINES: usize = 100;
        let is_close = bare::is_close(list, THREE_LINES);
        for (item, label) in list.items.iter().zip(list.labels(self.bullet)) {
            self.leave(usize::from(!is_close));
            if self.labels.is_empty() {
                self.labels = self.indent();
            }
            self.labels.extend([&*label, " "]);
            self.nested(|writer| {
                if is_close {
                    item.iter().try_for_each(|block| writer.block(block))
                } else {
                    writer.blocks(item)
                }
            })?;
            if !self.labels.is_empty() {
                self.line("")?;
            }
        }
        Ok(())
    }

    fn paragraph(&mut self, paragraph: &Paragraph) -> Result<()> {
        if paragraph.inlines.iter().all(|i| i.text().trim().is_empty()) {
            self.waiting.extend(paragraph.anchors());
            return Ok(());
        }
        // A heading on one line can be found again from its bookmark.
        let is_heading = matches!(paragraph.role, Role::Heading(_));
        let mut line = String::new();
        for inline in &paragraph.inlines {
            match inline {
                Inline::Anchor(id) => self.waiting.push(*id),
                Inline::LineBreak if is_heading => {
                    line.truncate(line.trim_end().len());
                    line.extend((!line.is_empty()).then_some(' '));
                }
                Inline::LineBreak => self.line(&mem::take(&mut line))?,
                other => line += other.text(),
            }
        }
        self.line(&line)
    }
}
