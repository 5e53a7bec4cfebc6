//! The blocks of the text, and what stands before and after it.

use std::io::Write;

use super::{
    inlines::{Inlines, anchor},
    references::References,
    source::{Source, escaped},
    tables::{column_align, is_grid},
};
use crate::{
    Result, WriteOptions,
    export::{
        about,
        css::Css,
        flow::{self, Piece},
        lines::Lines,
        markup::DataUrl,
        xhtml::{Dialect, Place, Site, Xhtml},
    },
    model::{
        Align, Block, Document, Image, Inline, Layout, List, LossKind, Losses, Marker, Note,
        Paragraph, Role, Style, Table,
    },
};

/// A block that shows nothing. It keeps two lists apart, and fills an item that has no text.
const NOTHING: &str = "<!-- -->";

pub(crate) fn write(
    document: &Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let mut markdown = Markdown {
        document,
        lines: Lines::new(out),
        references: References::new(document, options.image_folder.as_deref()),
        losses,
        after_list: false,
    };
    markdown.front_matter()?;
    for section in &document.sections {
        markdown.blocks(&section.blocks)?;
    }
    markdown.references.in_notes = true;
    document.notes.iter().try_for_each(|n| markdown.note(n))?;
    // Each image stands once, at the end, where it does not get in the way of reading the source.
    if markdown.references.folder.is_none() {
        for (index, image) in document.images.iter().enumerate() {
            markdown.block_of(&format!("[image{index}]: {}", DataUrl(image)))?;
        }
    }
    Ok(())
}

struct Markdown<'a> {
    document: &'a Document,
    lines: Lines<'a>,
    references: References,
    losses: &'a mut Losses,
    /// Whether a list here would be taken for more of the one before.
    after_list: bool,
}

impl Markdown<'_> {
    fn block_of(&mut self, text: &str) -> Result<()> {
        if !text.is_empty() {
            self.start_block();
        }
        text.lines().try_for_each(|line| self.lines.line(line))
    }

    fn start_block(&mut self) {
        self.lines.gap();
        self.after_list = false;
    }

    fn front_matter(&mut self) -> Result<()> {
        let document = self.document;
        self.block_of(&format!("# {}", escaped(document.title())))?;
        let metadata = &document.metadata;
        let values = metadata.author.iter().chain(about::imprint(metadata));
        let cover = document.unshown_cover().map(Inline::Image);
        for inline in values.map(Inline::plain).chain(cover) {
            let text = self.inlines(&[inline], "")?;
            self.block_of(&text)?;
        }
        self.lines.gap();
        for entry in &document.contents {
            let (indent, title) = ("  ".repeat(entry.depth), escaped(&entry.title));
            let line = format!("{indent}- [{title}](#{})", entry.target);
            self.lines.line(&line)?;
            self.after_list = true;
        }
        Ok(())
    }

    fn note(&mut self, note: &Note) -> Result<()> {
        // GitHub leaves out a footnote that nothing cites, so such a note is a quotation.
        let Some(number) = self.references.footnotes.get(&note.anchor).copied() else {
            self.block_of(&anchor(note.anchor))?;
            return self.quote(&note.blocks);
        };
        self.start_block();
        self.lines.indent(&format!("[^{number}]: "), "    ");
        if self.references.linked.contains(&note.anchor) {
            self.block_of(&anchor(note.anchor))?;
        }
        self.end_item(&note.blocks, "    ")
    }

    fn blocks(&mut self, blocks: &[Block]) -> Result<()> {
        for passage in flow::passages(blocks) {
            match &passage[0] {
                Block::Paragraph(p) if p.role == Role::Preformatted && !fits_fence(p) => {
                    self.html(passage)?;
                }
                Block::Paragraph(_) => {
                    let pieces = flow::pieces(passage);
                    pieces.into_iter().try_for_each(|p| self.paragraph(p))?;
                }
                Block::Rule(_) => self.block_of("***")?,
                Block::PageBreak => self.losses.add(LossKind::Formatting, "page breaks"),
                Block::Group(_, blocks) => self.quote(blocks)?,
                Block::List(list) if has_labels(list) => self.list(list)?,
                Block::Table(table) if is_grid(table) => self.table(table)?,
                Block::List(_) | Block::Table(_) => self.html(passage)?,
            }
        }
        Ok(())
    }

    fn paragraph(&mut self, piece: Piece<'_>) -> Result<()> {
        let paragraph = piece.paragraph;
        self.check_layout(&paragraph.layout);
        let text = match paragraph.role {
            Role::Body => self.inlines(piece.inlines, "\\\n")?,
            Role::Heading(level) => {
                let marks = "#".repeat(level.clamp(1, 6).into());
                format!("{marks} {}", self.inlines(piece.inlines, "<br/>")?)
            }
            Role::Preformatted => {
                self.block_of(&paragraph.anchors().map(anchor).collect::<String>())?;
                format!("```\n{}\n```", paragraph.text())
            }
        };
        self.block_of(&text)
    }

    fn check_layout(&mut self, layout: &Layout) {
        if !Css::of_layout(layout).is_empty() {
            let what = "alignment and margins";
            self.losses.add(LossKind::Formatting, what);
        }
    }

    fn inlines(&mut self, inlines: &[Inline], line_break: &'static str) -> Result<String> {
        // A paragraph is put together in memory, where escapes can make it five times as long.
        let len: usize = inlines.iter().map(|inline| inline.text().len()).sum();
        self.document.limits.budget().spend(len.saturating_mul(5))?;
        let writer = Inlines {
            document: self.document,
            references: &mut self.references,
            losses: self.losses,
            source: Source::new(line_break),
        };
        Ok(writer.write(inlines))
    }

    fn quote(&mut self, blocks: &[Block]) -> Result<()> {
        self.start_block();
        self.lines.indent("> ", "> ");
        if blocks.iter().all(is_unwritten) {
            // Were it left out, the lists on both sides of it would become one.
            self.lines.line(NOTHING)?;
        }
        self.end_item(blocks, "> ")
    }

    fn list(&mut self, list: &List) -> Result<()> {
        if self.after_list {
            self.block_of(NOTHING)?;
        }
        self.start_block();
        for (item, label) in list.items.iter().zip(list.labels("-")) {
            let label = label + " ";
            let indent = " ".repeat(label.len());
            self.lines.indent(&label, &indent);
            self.end_item(item, &indent)?;
        }
        self.after_list = true;
        Ok(())
    }

    /// Writes the blocks of an item, a note or a quotation, and takes its indent back.
    fn end_item(&mut self, blocks: &[Block], indent: &str) -> Result<()> {
        self.blocks(blocks)?;
        if self.lines.awaits_line() {
            self.lines.line(NOTHING)?;
        }
        self.lines.outdent(indent.len());
        self.after_list = false;
        Ok(())
    }

    fn html(&mut self, blocks: &[Block]) -> Result<()> {
        self.start_block();
        self.lines.start()?;
        let site = OneLine {
            out: self.lines.out,
            references: &mut self.references,
        };
        let mut xhtml = Xhtml::new(self.document, site);
        xhtml.blocks(blocks)?;
        xhtml.flush()?;
        Ok(writeln!(self.lines.out)?)
    }

    fn table(&mut self, table: &Table) -> Result<()> {
        self.start_block();
        let columns = table.rows[0].len();
        let aligns = Vec::from_iter((0..columns).map(|column| column_align(table, column)));
        let dashes = aligns.iter().map(|align| match align {
            Some(Align::Left) => "| :-- ",
            Some(Align::Center) => "| :-: ",
            Some(Align::Right) => "| --: ",
            Some(Align::Justify) | None => "| --- ",
        });
        let rule = String::from_iter(dashes) + "|";
        let has_header = table.rows[0].iter().all(|cell| cell.header);
        if !has_header {
            self.lines.line(&("| ".repeat(columns) + "|"))?;
            self.lines.line(&rule)?;
        }
        for (index, row) in table.rows.iter().enumerate() {
            let mut line = String::from("|");
            for (cell, &shown) in row.iter().zip(&aligns) {
                if let [Block::Paragraph(paragraph)] = &*cell.blocks {
                    let mut layout = paragraph.layout;
                    layout.align.take_if(|align| Some(*align) == shown);
                    self.check_layout(&layout);
                    line = line + " " + &self.inlines(&paragraph.inlines, "<br/>")?;
                }
                line += " |";
            }
            self.lines.line(&line)?;
            if has_header && index == 0 {
                self.lines.line(&rule)?;
            }
        }
        Ok(())
    }
}

fn is_unwritten(block: &Block) -> bool {
    match block {
        Block::Paragraph(paragraph) => flow::is_blank(&paragraph.inlines),
        other => *other == Block::PageBreak,
    }
}

/// Whether Markdown can count as the list does: in up to nine digits, or not at all.
fn has_labels(list: &List) -> bool {
    let end = u64::from(list.start) + list.items.len() as u64;
    list.marker == Marker::Bullet || (list.marker == Marker::Decimal && end <= 1_000_000_000)
}

/// Whether the paragraph holds nothing that a code block would lose or could be ended by.
fn fits_fence(paragraph: &Paragraph) -> bool {
    let is_anchor = |inline: &&Inline| matches!(inline, Inline::Anchor(_));
    let mut inlines = paragraph.inlines.iter().skip_while(is_anchor);
    inlines.all(|inline| match inline {
        Inline::Text(run) => {
            run.style == Style::default() && run.link.is_none() && !run.text.contains(['`', '<'])
        }
        Inline::LineBreak => true,
        _ => false,
    })
}

/// Drops the line ends between tags, so that HTML stays one block of the Markdown around it.
struct OneLine<'a> {
    out: &'a mut dyn Write,
    references: &'a mut References,
}

impl Site for OneLine<'_> {
    const DIALECT: Dialect = Dialect::Markdown;

    fn take(&mut self, markup: &str) -> Result<()> {
        let mut lines = markup.split('\n');
        Ok(lines.try_for_each(|line| self.out.write_all(line.as_bytes()))?)
    }

    fn image_address(&mut self, image: &Image) -> Result<String> {
        self.references.address_of(image)
    }

    fn address(&mut self, place: Place) -> String {
        if let Place::Anchor(id) = place {
            self.references.linked.insert(id);
        }
        format!("#{place}")
    }
}
