//! Plain text.

use std::{collections::HashMap, io::Write};

use super::lines::Lines;
use crate::{
    Result,
    model::{
        AnchorId, Block, Document, Inline, Layout, Link, LossKind, Losses, Paragraph, Style, Table,
        is_note_mark,
    },
};

pub(super) fn write(document: &Document, out: &mut dyn Write, losses: &mut Losses) -> Result<()> {
    for image in &document.images {
        losses.add(LossKind::Image, format_args!("{:?}", image.name));
    }
    let mut text = Text {
        lines: Lines::new(out),
        losses,
        numbers: document
            .notes
            .iter()
            .map(|note| note.anchor)
            .zip(1..)
            .collect(),
    };
    for section in &document.sections {
        text.blocks(&section.blocks)?;
        text.lines.gap();
    }
    for (note, number) in document.notes.iter().zip(1..) {
        text.lines.gap();
        text.item(&format!("[{number}] "), &note.blocks)?;
    }
    Ok(())
}

struct Text<'a> {
    lines: Lines<'a>,
    losses: &'a mut Losses,
    numbers: HashMap<AnchorId, usize>,
}

impl Text<'_> {
    fn blocks(&mut self, blocks: &[Block]) -> Result<()> {
        for block in blocks {
            if !matches!(block, Block::Paragraph(p) if p.layout.space_above == Layout::TIGHT) {
                self.lines.gap();
            }
            match block {
                Block::Paragraph(paragraph) => self.paragraph(paragraph)?,
                Block::Rule(_) => self.lines.line("* * *")?,
                Block::PageBreak => {}
                Block::Group(_, blocks) => self.item("    ", blocks)?,
                Block::List(list) => {
                    for (item, label) in list.items.iter().zip(list.labels("-")) {
                        self.item(&(label + " "), item)?;
                    }
                }
                Block::Table(table) => self.table(table)?,
            }
        }
        Ok(())
    }

    fn item(&mut self, label: &str, blocks: &[Block]) -> Result<()> {
        self.lines.indent(label, &" ".repeat(label.len()));
        self.blocks(blocks)?;
        self.lines.outdent(label.len());
        Ok(())
    }

    /// A row is a line, with tabs between its cells.
    fn table(&mut self, table: &Table) -> Result<()> {
        for row in &table.rows {
            let mut cells = Vec::new();
            for cell in row {
                let mut paragraphs = Vec::new();
                for block in &cell.blocks {
                    block.for_each_paragraph(&mut |p| paragraphs.push(self.flatten(p)));
                }
                cells.push(paragraphs.join(" ").replace(['\n', '\t'], " "));
            }
            self.lines.line(cells.join("\t").trim_end())?;
        }
        Ok(())
    }

    fn paragraph(&mut self, paragraph: &Paragraph) -> Result<()> {
        let text = self.flatten(paragraph);
        text.lines()
            .try_for_each(|line| self.lines.line(line.trim_ascii_end()))
    }

    fn flatten(&mut self, paragraph: &Paragraph) -> String {
        let mut text = String::new();
        for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
            let start = text.len();
            for piece in pieces {
                match piece {
                    Inline::Text(run) => {
                        if run.style != Style::default() {
                            self.losses.add(LossKind::Formatting, "styles of text");
                        }
                        // A soft hyphen only hints where to break a line; terminals would show it.
                        text.extend(run.text.split('\u{AD}'));
                    }
                    other => text += other.text(),
                }
            }
            match pieces[0].link() {
                Some(Link::Note(id)) => {
                    if is_note_mark(&text[start..]) {
                        text.truncate(start);
                    }
                    text.extend(self.numbers.get(id).map(|n| format!("[{n}]")));
                }
                Some(_) => self.losses.add(LossKind::Link, "plain text has no links"),
                None => {}
            }
        }
        text
    }
}
