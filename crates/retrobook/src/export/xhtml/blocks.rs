//! Groups, lists, tables and notes, and the seams between blocks.

use super::{
    site::{Dialect, Place, Seam, Shown, Site},
    writer::Xhtml,
};
use crate::{
    Result,
    export::{
        css::{Classes, Css},
        flow,
        ink::Ink,
    },
    model::{Block, Cell, Group, Inline, List, Marker, Note, Paragraph, Role, Table},
};

/// A table with more columns does not fit a phone.
const MOST_COLUMNS: usize = 4;

impl<S: Site> Xhtml<'_, S> {
    pub(crate) fn blocks(&mut self, blocks: &[Block]) -> Result<()> {
        let (mut rest, mut after_heading) = (blocks, false);
        for passage in flow::passages(blocks) {
            let seam = match &passage[0] {
                // A heading stays with what follows it.
                _ if after_heading => Seam::Line,
                Block::Paragraph(p) if is_heading(p) => self.seam_before_headings(rest),
                _ => Seam::Block,
            };
            self.seam(seam)?;
            self.passage(passage)?;
            after_heading = matches!(passage, [Block::Paragraph(p)]
                if is_heading(p) || (after_heading && flow::is_blank(&p.inlines)));
            rest = &rest[passage.len()..];
        }
        Ok(())
    }

    /// A chapter starts with the first of a run of headings, whichever of them the contents lead
    /// to, and also if they lead to the text below.
    fn seam_before_headings(&self, blocks: &[Block]) -> Seam {
        for block in blocks {
            let Block::Paragraph(paragraph) = block else {
                break;
            };
            let goes_on = is_heading(paragraph) || flow::is_blank(&paragraph.inlines);
            let mut lines = paragraph.inlines.split(|i| *i == Inline::LineBreak);
            let opens = |line| self.site.opens_chapter(paragraph.role, line);
            if goes_on && lines.clone().any(opens) || lines.next().is_some_and(opens) {
                return Seam::Chapter;
            } else if !goes_on {
                break;
            }
        }
        Seam::Heading
    }

    fn passage(&mut self, passage: &[Block]) -> Result<()> {
        match &passage[0] {
            Block::Paragraph(_) => {
                for (index, piece) in flow::pieces(passage).into_iter().enumerate() {
                    if index > 0 {
                        self.seam(Seam::Block)?;
                    }
                    self.paragraph(piece)?;
                }
            }
            Block::Rule(rule) => self.out.raw(format_args!("<hr{}/>\n", Css::of_rule(rule))),
            Block::PageBreak => self.page_break()?,
            Block::Group(Group::Quote, blocks) => {
                self.out.open("blockquote", "");
                self.blocks(blocks)?;
                self.out.close_block();
            }
            Block::Group(Group::Running, blocks) => {
                let before = self.shown;
                self.out.open("div", " class=\"running\"");
                self.blocks(blocks)?;
                self.out.close_block();
                self.shown = self.shown.min(before.max(Shown::Headings));
            }
            Block::List(list) => self.list(list)?,
            Block::Table(table) => self.table(table)?,
        }
        Ok(())
    }

    /// Starts a new file, or else asks the style sheet for a new page.
    pub(crate) fn page_break(&mut self) -> Result<()> {
        self.seam(Seam::Page)?;
        if self.shown > Shown::Nothing {
            self.raw("<div class=\"page-break\"></div>\n");
        }
        Ok(())
    }

    fn list(&mut self, list: &List) -> Result<()> {
        let numbered = Marker::NUMBERED.iter().find(|(_, m)| *m == list.marker);
        let from =
            |start: u64| numbered.map(|(kind, _)| format!(" type=\"{kind}\" start=\"{start}\""));
        match from(list.start.into()) {
            Some(attributes) => self.out.open("ol", attributes),
            None => self.out.open("ul", ""),
        }
        for (item, number) in list.items.iter().zip(list.start.into()..) {
            if let (Dialect::Epub, Some(attributes)) = (S::DIALECT, from(number)) {
                self.out.set_sequel(format!("<ol{attributes}>"));
            }
            self.seam(Seam::Block)?;
            self.out.open("li", "");
            self.out.set_sequel("<li class=\"continued\">".to_owned());
            self.blocks(item)?;
            self.out.close_block();
        }
        self.out.close_block();
        Ok(())
    }

    fn table(&mut self, table: &Table) -> Result<()> {
        let is_wide = table.rows.iter().any(|row| row.len() > MOST_COLUMNS);
        let class = Classes([(table.border, "ruled"), (is_wide, "wide")]);
        let css = Css::of_table(table);
        self.out.open("table", format_args!("{class}{css}"));
        self.out.open("tbody", "");
        let mut spanned = 0;
        for row in &table.rows {
            self.seam(if spanned > 0 { Seam::Line } else { Seam::Block })?;
            self.row(row, table)?;
            let spans = row.iter().map(|cell| cell.rows);
            spanned = spans.fold(spanned, u16::max).saturating_sub(1);
        }
        self.out.close();
        self.out.close_block();
        Ok(())
    }

    fn row(&mut self, row: &[Cell], table: &Table) -> Result<()> {
        let best_seam = self.best_seam;
        // A table with one filled cell only gives a page its margins, and may hold a whole book.
        if row.iter().filter(|cell| !cell.blocks.is_empty()).count() > 1 {
            self.best_seam = Seam::Line;
        }
        self.out.open("tr", "");
        let mut passed: u16 = 0;
        for cell in row {
            if passed > 0 {
                let filler = format!("<tr><td colspan=\"{}\"></td>", passed.min(1000));
                self.out.set_sequel(filler);
                self.seam(Seam::Line)?;
            }
            self.cell(cell, table)?;
            passed = passed.saturating_add(cell.columns);
        }
        self.out.close_block();
        self.best_seam = best_seam;
        Ok(())
    }

    fn cell(&mut self, cell: &Cell, table: &Table) -> Result<()> {
        let (around, ink) = (self.ink, Ink::of_cell(cell, self.ink));
        let class = Classes([(ink.is_some(), "tinted")]);
        let mut attributes = format!("{class}{}", Css::of_cell(cell, table).with_ink(ink));
        for (name, span) in [("colspan", cell.columns), ("rowspan", cell.rows)] {
            if span > 1 {
                attributes += &format!(" {name}=\"{span}\"");
            }
        }
        let name = if cell.header { "th" } else { "td" };
        self.out.open(name, attributes);
        self.ink = ink.or(around);
        self.blocks(&cell.blocks)?;
        self.ink = around;
        self.out.close_block();
        Ok(())
    }

    pub(crate) fn note(&mut self, note: &Note) -> Result<()> {
        // A reader that shows a note in a window takes it from one file.
        self.seam(Seam::Heading)?;
        let (id, kind) = (note.anchor, Self::in_epub(" epub:type=\"footnote\""));
        self.site.reach(Place::Anchor(id));
        let role = format_args!(" id=\"{id}\"{kind} role=\"doc-footnote\"");
        self.out.open("aside", role);
        self.out.set_sequel("<aside>".to_owned());
        self.out.pin();
        self.best_seam = Seam::Block;
        self.blocks(&note.blocks)?;
        self.best_seam = Seam::Page;
        if self.cited.contains(&id) {
            let address = self.site.address(Place::Citation(id));
            // Without the selector after it, phones draw the arrow as an emoji.
            let back = format_args!("<a href=\"{address}\" role=\"doc-backlink\">↩\u{FE0E}</a>");
            self.out
                .raw(format_args!("<p class=\"tight\">{back}</p>\n"));
        }
        self.out.close_block();
        Ok(())
    }

    /// Shows the cover, unless the text shows it by itself.
    pub(crate) fn cover(&mut self) -> Result<()> {
        if let Some(placement) = self.document.unshown_cover() {
            self.out.open("div", " class=\"cover\"");
            self.image(&placement)?;
            self.out.close_block();
            self.shown = Shown::Text;
        }
        Ok(())
    }
}

fn is_heading(paragraph: &Paragraph) -> bool {
    matches!(paragraph.role, Role::Heading(_))
}
