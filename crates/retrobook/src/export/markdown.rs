//! CommonMark with GitHub's tables, and HTML for the blocks that it has no syntax for.

use std::{fmt::Write as _, io::Write};

use super::{
    css::Css,
    lines::{Lines, labels},
    markup::DataUrl,
    xhtml::{Site, Xhtml, elements},
};
use crate::{
    Limits, Result,
    model::{
        Block, Cell, Document, Inline, Link, LossKind, Losses, Marker, Paragraph, Placement, Role,
        Run, Style, Table,
    },
};

pub(super) fn write(document: &Document, out: &mut dyn Write, losses: &mut Losses) -> Result<()> {
    let mut markdown = Markdown {
        lines: Lines::new(out),
        xhtml: Xhtml::new(document, Site::Markdown),
        losses,
        limits: document.limits,
    };
    markdown.front_matter(document)?;
    for section in &document.sections {
        markdown.blocks(&section.blocks)?;
    }
    for note in &document.notes {
        markdown.block_of(&format!("<a id=\"{}\"></a>", note.anchor))?;
        markdown.quote(&note.blocks)?;
    }
    // Each image stands once, at the end, where it does not get in the way of reading the source.
    for (index, image) in document.images.iter().enumerate() {
        markdown.block_of(&format!("[image{index}]: {}", DataUrl(image)))?;
    }
    Ok(())
}

/// `text` with every character that Markdown or HTML could act on made literal.
pub(crate) fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    // At the start of a line, these would begin a list, a heading's underline or a code block.
    let marker_at = text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    for (at, character) in text.char_indices() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '$' => {
                out.extend(['\\', character])
            }
            '-' | '+' | '=' | ':' if at == 0 => out.extend(['\\', character]),
            '.' | ')' if at == marker_at && at > 0 => out.extend(['\\', character]),
            '!' if at + 1 == text.len() => out.push_str("\\!"),
            _ => out.push(character),
        }
    }
    out
}

struct Markdown<'a> {
    lines: Lines<'a>,
    xhtml: Xhtml<'a>,
    losses: &'a mut Losses,
    limits: Limits,
}

impl Markdown<'_> {
    fn block_of(&mut self, text: &str) -> Result<()> {
        self.lines.gap();
        text.lines().try_for_each(|line| self.lines.line(line))
    }

    fn front_matter(&mut self, document: &Document) -> Result<()> {
        self.block_of(&format!("# {}", escaped(document.title())))?;
        let about = &document.metadata;
        let values = [
            &about.author,
            &about.publisher,
            &about.rights,
            &about.identifier,
            &about.subject,
            &about.description,
        ];
        for value in values.into_iter().flatten() {
            self.block_of(&escaped(value))?;
        }
        if let Some(cover) = document.unshown_cover() {
            self.block_of(&image(&cover))?;
        }
        self.lines.gap();
        for entry in &document.contents {
            let (indent, title) = ("  ".repeat(entry.depth), escaped(&entry.title));
            self.lines
                .line(&format!("{indent}- [{title}](#{})", entry.target))?;
        }
        Ok(())
    }

    fn blocks(&mut self, blocks: &[Block]) -> Result<()> {
        for block in blocks {
            if let Block::Paragraph(paragraph) = block {
                self.check_size(paragraph)?;
            }
            self.lines.gap();
            match block {
                Block::Paragraph(paragraph) => match paragraph.role {
                    Role::Body => {
                        let text = self.inlines(paragraph, "\\\n");
                        self.block_of(&text)?;
                    }
                    Role::Heading(level) => {
                        let text = self.inlines(paragraph, "<br/>");
                        let marks = "#".repeat(level.clamp(1, 6).into());
                        self.block_of(&format!("{marks} {text}"))?;
                    }
                    Role::Preformatted => match fenced(paragraph) {
                        Some(text) => self.block_of(&text)?,
                        None => self.html(block)?,
                    },
                },
                Block::Rule(_) => self.block_of("***")?,
                Block::PageBreak => self.losses.add(LossKind::Formatting, "page breaks"),
                Block::Group(_, blocks) => self.quote(blocks)?,
                Block::List(list) if matches!(list.marker, Marker::Bullet | Marker::Decimal) => {
                    for (item, label) in list.items.iter().zip(labels(list)) {
                        self.nested(&label, &" ".repeat(label.len()), item)?;
                    }
                }
                Block::Table(table) if is_grid(table) => self.table(table)?,
                Block::List(_) | Block::Table(_) => self.html(block)?,
            }
        }
        Ok(())
    }

    /// A paragraph is put together in memory, where escapes can make it five times as long.
    fn check_size(&self, paragraph: &Paragraph) -> Result<()> {
        let len: usize = paragraph
            .inlines
            .iter()
            .map(|inline| inline.text().len())
            .sum();
        Ok(self.limits.budget().spend(len.saturating_mul(5))?)
    }

    fn quote(&mut self, blocks: &[Block]) -> Result<()> {
        self.lines.gap();
        self.nested("> ", "> ", blocks)
    }

    fn nested(&mut self, first: &str, rest: &str, blocks: &[Block]) -> Result<()> {
        self.lines.indent(first, rest);
        self.blocks(blocks)?;
        self.lines.outdent(rest.len());
        Ok(())
    }

    fn html(&mut self, block: &Block) -> Result<()> {
        self.lines.start()?;
        self.xhtml.block(&mut OneLine(self.lines.out), block)?;
        Ok(writeln!(self.lines.out)?)
    }

    fn table(&mut self, table: &Table) -> Result<()> {
        let columns = table.rows[0].len();
        let rule = "| --- ".repeat(columns) + "|";
        let has_header = table.rows[0].iter().all(|cell| cell.header);
        if !has_header {
            self.lines.line(&("| ".repeat(columns) + "|"))?;
            self.lines.line(&rule)?;
        }
        for (index, row) in table.rows.iter().enumerate() {
            let mut line = String::from("|");
            for cell in row {
                if let [Block::Paragraph(paragraph)] = &*cell.blocks {
                    self.check_size(paragraph)?;
                    line = line + " " + &self.inlines(paragraph, "<br/>");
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

    fn inlines(&mut self, paragraph: &Paragraph, line_break: &str) -> String {
        if !Css::of_paragraph(paragraph).is_empty() {
            self.losses
                .add(LossKind::Formatting, "alignment and margins");
        }
        let mut out = String::new();
        for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
            let link = pieces[0].link();
            out.extend(link.map(|_| '['));
            for (index, piece) in pieces.iter().enumerate() {
                match piece {
                    Inline::Text(run) => self.run(&mut out, run, pieces.get(index + 1)),
                    Inline::Image(placement) => out += &image(placement),
                    Inline::LineBreak => out += line_break,
                    Inline::Tab(_) => out += "&emsp;",
                    Inline::Anchor(id) => out += &format!("<a id=\"{id}\"></a>"),
                }
            }
            let _ = match link {
                Some(Link::Anchor(id) | Link::Note(id)) => write!(out, "](#{id})"),
                Some(Link::Url(url)) => write!(out, "]({})", url.as_str()),
                None => Ok(()),
            };
        }
        out
    }

    fn run(&mut self, out: &mut String, run: &Run, next: Option<&Inline>) {
        if !Css::of_run(&run.style).is_empty() {
            self.losses
                .add(LossKind::Formatting, "typefaces, sizes and colours");
        }
        let core = run.text.trim();
        let (before, rest) = run
            .text
            .split_at(run.text.len() - run.text.trim_start().len());
        let after = &rest[core.len()..];
        if !(out.is_empty() || out.ends_with('\n')) {
            out.push_str(before);
        }
        if core.is_empty() {
            return;
        }

        // Stars only count as emphasis next to a letter or with a space on their other side.
        let text = escaped(core);
        let spaced_after = !after.is_empty()
            || matches!(next, Some(Inline::Text(run)) if run.text.starts_with(' '));
        let opens = (out.is_empty() || out.ends_with(char::is_whitespace))
            || (text.starts_with(char::is_alphanumeric) && !out.ends_with('*'));
        let closes = spaced_after || text.ends_with(char::is_alphanumeric);
        let mark = |name: &str, slash: &str| match name {
            "b" if opens && closes => "**".to_owned(),
            "i" if opens && closes => "*".to_owned(),
            _ => format!("<{slash}{name}>"),
        };
        out.extend(elements(run).map(|name| mark(name, "")));
        out.push_str(&text);
        out.extend(elements(run).rev().map(|name| mark(name, "/")));
        out.push_str(after);
    }
}

fn image(placement: &Placement) -> String {
    let description = escaped(&placement.description);
    format!("![{description}][image{}]", placement.image.index())
}

/// A code block, if the paragraph holds nothing that one would lose or could be ended by.
fn fenced(paragraph: &Paragraph) -> Option<String> {
    let plain = paragraph.inlines.iter().all(|inline| match inline {
        Inline::Text(run) => {
            run.style == Style::default() && run.link.is_none() && !run.text.contains(['`', '<'])
        }
        Inline::LineBreak => true,
        _ => false,
    });
    plain.then(|| format!("```\n{}\n```", paragraph.text()))
}

/// Whether the table has rows of one length, no spans, and at most a paragraph in each cell.
fn is_grid(table: &Table) -> bool {
    let simple = |cell: &Cell| {
        (cell.columns, cell.rows) == (1, 1)
            && matches!(
                *cell.blocks,
                [] | [Block::Paragraph(Paragraph {
                    role: Role::Body,
                    ..
                })]
            )
    };
    let columns = table.rows.first().map_or(0, Vec::len);
    columns > 0
        && table
            .rows
            .iter()
            .all(|row| row.len() == columns && row.iter().all(simple))
}

/// Drops the line ends between tags, so that HTML stays one block of the Markdown around it.
struct OneLine<'a>(&'a mut dyn Write);

impl Write for OneLine<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        bytes
            .split(|&byte| byte == b'\n')
            .try_for_each(|part| self.0.write_all(part))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}
