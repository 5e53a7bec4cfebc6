//! Blocks as markup that is both HTML and XHTML. The HTML, EPUB and Markdown writers share it.

use std::{collections::HashMap, fmt, io::Write};

use bytes_util::Budget;

use super::{
    css::Css,
    markup::{DataUrl, Escaped, image_file_name},
};
use crate::{
    Result,
    model::{
        AnchorId, Block, Cell, Document, Family, Group, Inline, Layout, Length, Link, List, Marker,
        Note, Paragraph, Placement, Role, Run, Script, Table,
    },
};

/// Where the markup will stand, which decides how it refers to anchors and images.
pub(super) enum Site<'a> {
    /// One page that holds everything.
    Page,
    /// Inside Markdown, where a blank line would end the markup.
    Markdown,
    /// An EPUB, with the file that holds each anchor.
    Epub(&'a HashMap<AnchorId, &'a str>),
}

pub(super) struct Xhtml<'a> {
    document: &'a Document,
    site: Site<'a>,
    /// The file being written, if there are several.
    pub(super) file: &'a str,
    /// The file with the first link to each note, for the way back.
    referrers: HashMap<AnchorId, &'a str>,
    embedded: Budget,
}

impl<'a> Xhtml<'a> {
    pub(super) fn new(document: &'a Document, site: Site<'a>) -> Self {
        Self {
            document,
            site,
            file: "",
            referrers: HashMap::new(),
            embedded: document.limits.budget(),
        }
    }

    pub(super) fn blocks(&mut self, out: &mut dyn Write, blocks: &[Block]) -> Result<()> {
        blocks.iter().try_for_each(|block| self.block(out, block))
    }

    pub(super) fn block(&mut self, out: &mut dyn Write, block: &Block) -> Result<()> {
        match block {
            Block::Paragraph(paragraph) => self.paragraph(out, paragraph)?,
            Block::Rule(rule) => writeln!(out, "<hr{}/>", Css::of_rule(rule))?,
            Block::PageBreak => writeln!(out, "<div class=\"page-break\"></div>")?,
            Block::Group(group, blocks) => {
                let (element, class) = match group {
                    Group::Quote => ("blockquote", ""),
                    Group::Running => ("div", " class=\"running\""),
                };
                self.element(out, element, class, blocks)?;
            }
            Block::List(list) => self.list(out, list)?,
            Block::Table(table) => self.table(out, table)?,
        }
        Ok(())
    }

    fn element(
        &mut self,
        out: &mut dyn Write,
        name: &str,
        attributes: impl fmt::Display,
        blocks: &[Block],
    ) -> Result<()> {
        write!(out, "<{name}{attributes}>")?;
        self.blocks(out, blocks)?;
        Ok(writeln!(out, "</{name}>")?)
    }

    fn list(&mut self, out: &mut dyn Write, list: &List) -> Result<()> {
        let numbered = Marker::NUMBERED
            .iter()
            .find(|(_, marker)| *marker == list.marker);
        match numbered {
            Some((kind, _)) => writeln!(out, "<ol type=\"{kind}\" start=\"{}\">", list.start)?,
            None => writeln!(out, "<ul>")?,
        }
        for item in &list.items {
            self.element(out, "li", "", item)?;
        }
        Ok(writeln!(out, "</{}>", numbered.map_or("ul", |_| "ol"))?)
    }

    fn table(&mut self, out: &mut dyn Write, table: &Table) -> Result<()> {
        let class = if table.border { " class=\"ruled\"" } else { "" };
        writeln!(out, "<table{class}{}><tbody>", Css::of_table(table))?;
        for row in &table.rows {
            writeln!(out, "<tr>")?;
            row.iter()
                .try_for_each(|cell| self.cell(out, cell, table))?;
            writeln!(out, "</tr>")?;
        }
        Ok(writeln!(out, "</tbody></table>")?)
    }

    fn cell(&mut self, out: &mut dyn Write, cell: &Cell, table: &Table) -> Result<()> {
        let mut attributes = Css::of_cell(cell, table).to_string();
        for (name, span) in [("colspan", cell.columns), ("rowspan", cell.rows)] {
            if span > 1 {
                attributes += &format!(" {name}=\"{span}\"");
            }
        }
        let name = if cell.header { "th" } else { "td" };
        self.element(out, name, attributes, &cell.blocks)
    }

    fn paragraph(&mut self, out: &mut dyn Write, paragraph: &Paragraph) -> Result<()> {
        const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];
        let name = match paragraph.role {
            Role::Body => "p",
            Role::Heading(level) => HEADINGS[usize::from(level.clamp(1, 6) - 1)],
            Role::Preformatted => "pre",
        };
        let preformatted = paragraph.role == Role::Preformatted;
        let tight = paragraph.layout.space_above == Layout::TIGHT;
        let class = match (tight, !preformatted && is_spaced(paragraph)) {
            (false, false) => "",
            (true, false) => " class=\"tight\"",
            (false, true) => " class=\"spaced\"",
            (true, true) => " class=\"tight spaced\"",
        };
        write!(out, "<{name}{class}{}>", Css::of_paragraph(paragraph))?;

        // What stands before a tab fills a box that reaches to the tab's place.
        let mut reached = match paragraph.layout.indent {
            Some(Length::Percent(indent)) => indent,
            _ => 0,
        };
        for column in paragraph
            .inlines
            .split_inclusive(|inline| matches!(inline, Inline::Tab(_)))
        {
            if let Some(&Inline::Tab(place)) = column.last() {
                let width = i16::from(place).saturating_sub(reached).max(0);
                reached = place.into();
                write!(out, "<span class=\"column\" style=\"min-width:{width}%\">")?;
                self.inlines(out, column, preformatted)?;
                write!(out, "</span>")?;
            } else {
                self.inlines(out, column, preformatted)?;
            }
        }
        Ok(writeln!(out, "</{name}>")?)
    }

    fn inlines(
        &mut self,
        out: &mut dyn Write,
        inlines: &[Inline],
        preformatted: bool,
    ) -> Result<()> {
        let line_break = match self.site {
            Site::Page | Site::Epub(_) if preformatted => "\n",
            _ => "<br/>",
        };
        for pieces in inlines.chunk_by(|a, b| a.link() == b.link()) {
            let link = pieces[0].link();
            if let Some(link) = link {
                self.open_link(out, link)?;
            }
            for piece in pieces {
                match piece {
                    Inline::Text(run) => write_run(out, run)?,
                    Inline::Image(placement) => self.image(out, placement)?,
                    Inline::LineBreak => write!(out, "{line_break}")?,
                    Inline::Tab(_) => write!(out, "&#160;")?,
                    Inline::Anchor(id) => write!(out, "<span id=\"{id}\"></span>")?,
                }
            }
            if link.is_some() {
                write!(out, "</a>")?;
            }
        }
        Ok(())
    }

    fn open_link(&mut self, out: &mut dyn Write, link: &Link) -> Result<()> {
        match *link {
            Link::Url(ref url) => write!(out, "<a href=\"{}\">", Escaped(url.as_str()))?,
            Link::Anchor(id) => write!(out, "<a href=\"{}#{id}\">", self.file_of(id))?,
            Link::Note(id) => {
                write!(out, "<a href=\"{}#{id}\"", self.file_of(id))?;
                if !self.referrers.contains_key(&id) {
                    self.referrers.insert(id, self.file);
                    write!(out, " id=\"to-{id}\"")?;
                }
                let kind = self.in_epub(" epub:type=\"noteref\"");
                write!(out, "{kind} role=\"doc-noteref\">")?;
            }
        }
        Ok(())
    }

    pub(super) fn note(&mut self, out: &mut dyn Write, note: &Note) -> Result<()> {
        let (id, kind) = (note.anchor, self.in_epub(" epub:type=\"footnote\""));
        writeln!(out, "<aside id=\"{id}\"{kind} role=\"doc-footnote\">")?;
        self.blocks(out, &note.blocks)?;
        if let Some(file) = self.referrers.get(&id) {
            let back = format_args!("<a href=\"{file}#to-{id}\" role=\"doc-backlink\">↩</a>");
            writeln!(out, "<p class=\"tight\">{back}</p>")?;
        }
        Ok(writeln!(out, "</aside>")?)
    }

    /// Shows the cover, unless the text shows it by itself.
    pub(super) fn cover(&mut self, out: &mut dyn Write) -> Result<()> {
        if let Some(placement) = self.document.unshown_cover() {
            write!(out, "<div class=\"cover\">")?;
            self.image(out, &placement)?;
            writeln!(out, "</div>")?;
        }
        Ok(())
    }

    fn image(&mut self, out: &mut dyn Write, placement: &Placement) -> Result<()> {
        let Some(image) = self.document.image(placement.image) else {
            return Ok(());
        };
        write!(out, "<img alt=\"{}\"", Escaped(&placement.description))?;
        if let Some((width, height)) = placement.size {
            write!(out, " width=\"{width}\" height=\"{height}\"")?;
        }
        write!(out, "{} src=\"", Css::of_image(placement))?;
        if let Site::Epub(_) = self.site {
            write!(out, "{}", image_file_name(image.id.index(), image.kind))?;
        } else {
            self.embedded.spend(image.data.len())?;
            write!(out, "{}", DataUrl(image))?;
        }
        Ok(write!(out, "\"/>")?)
    }

    /// Writes the table of contents, which must not be empty, as nested lists.
    pub(super) fn contents(&self, out: &mut dyn Write) -> Result<()> {
        let mut open = 0;
        for entry in &self.document.contents {
            let depth = entry.depth.min(open);
            if depth == open {
                write!(out, "<ol>")?;
            } else {
                write!(out, "</li>{}", "</ol></li>".repeat(open - 1 - depth))?;
            }
            open = depth + 1;
            let (id, title) = (entry.target, Escaped(&entry.title));
            write!(
                out,
                "\n<li><a href=\"{}#{id}\">{title}</a>",
                self.file_of(id)
            )?;
        }
        Ok(writeln!(out, "{}", "</li></ol>".repeat(open))?)
    }

    fn file_of(&self, id: AnchorId) -> &'a str {
        match self.site {
            Site::Epub(files) => files.get(&id).copied().unwrap_or_default(),
            Site::Page | Site::Markdown => "",
        }
    }

    fn in_epub(&self, attribute: &'static str) -> &'static str {
        match self.site {
            Site::Epub(_) => attribute,
            Site::Page | Site::Markdown => "",
        }
    }
}

/// Whether the paragraph is laid out with spaces or tabs that HTML would collapse.
fn is_spaced(paragraph: &Paragraph) -> bool {
    let mut line_start = true;
    paragraph.inlines.iter().any(|inline| {
        let spaced = matches!(inline, Inline::Text(Run { text, .. })
            if (line_start && text.starts_with(' ')) || text.contains('\t') || text.contains("   "));
        if !matches!(inline, Inline::Anchor(_)) {
            line_start = *inline == Inline::LineBreak;
        }
        spaced
    })
}

/// The elements that give a run its style, outermost first.
pub(super) fn elements(run: &Run) -> impl DoubleEndedIterator<Item = &'static str> {
    let style = &run.style;
    let all = [
        (style.script == Some(Script::Super), "sup"),
        (style.script == Some(Script::Sub), "sub"),
        (style.underline, "u"),
        (style.strike, "s"),
        (style.family == Some(Family::Monospace), "code"),
        (style.bold, "b"),
        (style.italic, "i"),
    ];
    all.into_iter().filter_map(|(on, name)| on.then_some(name))
}

fn write_run(out: &mut dyn Write, run: &Run) -> Result<()> {
    let css = Css::of_run(&run.style);
    if !css.is_empty() {
        write!(out, "<span{css}>")?;
    }
    elements(run).try_for_each(|name| write!(out, "<{name}>"))?;
    write!(out, "{}", Escaped(&run.text))?;
    elements(run)
        .rev()
        .try_for_each(|name| write!(out, "</{name}>"))?;
    if !css.is_empty() {
        write!(out, "</span>")?;
    }
    Ok(())
}
