//! Paragraphs and what they hold.

use std::mem;

use super::{
    site::{Dialect, Place, Seam, Shown, Site},
    writer::Xhtml,
};
use crate::{
    Result,
    export::{
        css::{Classes, Css},
        flow::{self, Piece, Setting},
        ink::Ink,
        markup::Escaped,
    },
    model::{Family, Inline, Layout, Length, Link, Placement, Role, Run, Script, Style},
    scan::any_window,
};

/// Fixed-width text with longer lines does not fit a phone at its usual size.
const MOST_COLUMNS: usize = 44;
/// The most text that is written between two seams.
const LONGEST_STRETCH: usize = 2048;

impl<S: Site> Xhtml<'_, S> {
    pub(super) fn paragraph(&mut self, piece: Piece<'_>) -> Result<()> {
        let (role, around) = (piece.paragraph.role, self.ink);
        let lines = piece
            .inlines
            .split_inclusive(|i| matches!(i, Inline::LineBreak));
        let first = lines.clone().next().unwrap_or_default();
        if self.site.opens_chapter(role, first) {
            self.seam(Seam::Chapter)?;
        }
        let is_wide = role == Role::Preformatted && is_wide(piece.inlines);
        // An EPUB reader cannot scroll, so there even fixed-width lines wrap.
        let hangs = piece.setting == Setting::Hanging || (is_wide && S::DIALECT == Dialect::Epub);
        let has_lines = first.len() < piece.inlines.len();
        self.open_paragraph(piece, hangs && !has_lines, is_wide);
        for (index, line) in lines.enumerate() {
            if index > 0 {
                let opens = self.site.opens_chapter(role, line);
                self.seam(if opens { Seam::Chapter } else { Seam::Line })?;
            }
            if hangs && has_lines {
                self.out.open("span", " class=\"line\"");
                self.line(line, piece)?;
                self.out.close();
            } else {
                self.line(line, piece)?;
            }
            self.shown = self.shown.max(match role {
                _ if flow::is_blank(line) => Shown::Nothing,
                Role::Heading(_) => Shown::Headings,
                Role::Body | Role::Preformatted => Shown::Text,
            });
        }
        self.out.close_block();
        self.ink = around;
        Ok(())
    }

    fn open_paragraph(&mut self, piece: Piece<'_>, hangs: bool, is_wide: bool) {
        const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];
        let (role, mut layout) = (piece.paragraph.role, piece.paragraph.layout);
        if !piece.first {
            layout.space_above = Layout::TIGHT;
        }
        let (is_body, is_fixed) = (role == Role::Body, role == Role::Preformatted);
        let is_indented = piece.setting == Setting::Indented;
        let ink = Ink::of_paragraph(piece.inlines, self.ink);
        let class = Classes([
            (is_body && layout.space_above == Layout::TIGHT, "tight"),
            (is_body && flow::is_blank(piece.inlines), "blank"),
            (is_indented, "indented"),
            (hangs, "line"),
            (!is_fixed && is_spaced(piece.inlines, is_indented), "spaced"),
            (is_wide, "wide"),
            (ink.is_some(), "tinted"),
        ]);
        let name = match role {
            Role::Body => "p",
            Role::Heading(level) => HEADINGS[usize::from(level.clamp(1, 6) - 1)],
            Role::Preformatted => "pre",
        };
        let css = Css::of_layout(&layout).with_ink(ink);
        self.out.open(name, format_args!("{class}{css}"));
        self.ink = ink.or(self.ink);
    }

    fn line(&mut self, line: &[Inline], piece: Piece<'_>) -> Result<()> {
        // What stands before a tab fills a box that reaches to the tab's place.
        let mut reached = match piece.paragraph.layout.indent {
            Some(Length::Percent(indent)) => indent,
            _ => 0,
        };
        for column in line.split_inclusive(|inline| matches!(inline, Inline::Tab(_))) {
            if let Some(&Inline::Tab(place)) = column.last() {
                let width = i16::from(place).saturating_sub(reached).clamp(0, 100);
                reached = place.into();
                let attributes = format_args!(" class=\"column\" style=\"min-width:{width}%\"");
                self.out.open("span", attributes);
                self.inlines(column, piece)?;
                self.out.close();
            } else {
                self.inlines(column, piece)?;
            }
        }
        Ok(())
    }

    fn inlines(&mut self, inlines: &[Inline], piece: Piece<'_>) -> Result<()> {
        let line_break = match (S::DIALECT, piece.paragraph.role) {
            (Dialect::Html | Dialect::Epub, Role::Preformatted) => "\n",
            _ => "<br/>",
        };
        let mut in_indent = piece.setting == Setting::Indented;
        for linked in inlines.chunk_by(|a, b| a.link() == b.link()) {
            self.seam(Seam::Letter)?;
            let link = linked[0].link();
            if let Some(link) = link {
                self.open_link(link);
            }
            for inline in linked {
                match inline {
                    Inline::Text(run) if in_indent => {
                        let text = run.text.trim_start();
                        in_indent = text.is_empty();
                        self.run(text, &run.style)?;
                    }
                    Inline::Text(run) => self.run(&run.text, &run.style)?,
                    Inline::Image(placement) => {
                        in_indent = false;
                        self.image(placement)?;
                    }
                    Inline::LineBreak => self.raw(line_break),
                    Inline::Tab(_) => self.raw("&#160;"),
                    Inline::Anchor(id) => {
                        self.seam(Seam::Word)?;
                        self.site.reach(Place::Anchor(*id));
                        self.out.raw(format_args!("<span id=\"{id}\"></span>"));
                    }
                }
            }
            if link.is_some() {
                self.out.close();
            }
        }
        Ok(())
    }

    fn open_link(&mut self, link: &Link) {
        let address = match *link {
            Link::Url(ref url) => Escaped(url.as_str()).to_string(),
            Link::Anchor(id) | Link::Note(id) => self.site.address(Place::Anchor(id)),
        };
        let mut attributes = format!(" href=\"{address}\"");
        if let Link::Note(id) = *link {
            if S::DIALECT != Dialect::Markdown && self.cited.insert(id) {
                self.site.reach(Place::Citation(id));
                attributes += &format!(" id=\"{}\"", Place::Citation(id));
            }
            attributes += Self::in_epub(" epub:type=\"noteref\"");
            attributes += " role=\"doc-noteref\"";
        }
        self.out.open("a", attributes);
        if let Link::Note(_) = link {
            // Its id must stay in the file in which it was reached.
            self.out.pin();
        }
    }

    fn run(&mut self, text: &str, style: &Style) -> Result<()> {
        if *style == Style::default() {
            return self.text(text);
        }
        let css = Css::of_run(style, self.ink);
        let mut open = usize::from(!css.is_empty());
        if open > 0 {
            // A dark scheme drops the colour of the page, and with it that of such a run.
            let paper = Ink::of_run(style, self.ink).map(|ink| ink.paper);
            let is_on_page = self
                .page
                .is_some_and(|page| (self.ink, paper) == (Some(page), Some(page.paper)));
            let class = Classes([(is_on_page, "on-page")]);
            self.out.open("span", format_args!("{class}{css}"));
        }
        for name in style_elements(style) {
            self.out.open(name, "");
            open += 1;
        }
        self.text(text)?;
        (0..open).for_each(|_| self.out.close());
        Ok(())
    }

    fn text(&mut self, mut text: &str) -> Result<()> {
        while !text.is_empty() {
            let (stretch, rest) = text.split_at(stretch_len(text));
            let after_space = mem::replace(&mut self.after_space, stretch.ends_with(' '));
            let starts_word = after_space || stretch.starts_with(' ');
            self.seam(if starts_word {
                Seam::Word
            } else {
                Seam::Letter
            })?;
            self.out.text(stretch);
            text = rest;
        }
        Ok(())
    }

    pub(super) fn image(&mut self, placement: &Placement) -> Result<()> {
        let Some(image) = self.document.image(placement.image) else {
            return Ok(());
        };
        self.seam(Seam::Word)?;
        let (description, css) = (Escaped(&placement.description), Css::of_image(placement));
        self.out.raw(format_args!("<img alt=\"{description}\""));
        if let Some((width, height)) = placement.size {
            let size = format_args!(" width=\"{width}\" height=\"{height}\"");
            self.out.raw(size);
        }
        let address = self.site.image_address(image)?;
        self.out.raw(format_args!("{css} src=\"{address}\"/>"));
        Ok(())
    }
}

/// How much of `text` to write at once: up to a space, if there is one in reach.
fn stretch_len(text: &str) -> usize {
    if text.len() <= LONGEST_STRETCH {
        return text.len();
    }
    let mut ends = (1..=LONGEST_STRETCH).rev();
    let after_space = ends.clone().find(|&at| text.as_bytes()[at - 1] == b' ');
    let end = after_space.or_else(|| ends.find(|&at| text.is_char_boundary(at)));
    end.unwrap_or(text.len())
}

/// Whether the text is laid out with spaces or tabs that HTML would collapse.
fn is_spaced(inlines: &[Inline], is_indented: bool) -> bool {
    let mut line_start = true;
    inlines.iter().any(|inline| {
        let starts_line = line_start;
        if !matches!(inline, Inline::Anchor(_)) {
            line_start = matches!(inline, Inline::LineBreak);
        }
        let Inline::Text(Run { text, .. }) = inline else {
            return false;
        };
        let text = match starts_line && is_indented {
            true => text.trim_start(),
            false => text,
        };
        (starts_line && text.starts_with(' '))
            || memchr::memchr(b'\t', text.as_bytes()).is_some()
            || any_window(text, |&[a, b, c]| (a == b' ') & (b == b' ') & (c == b' '))
    })
}

fn is_wide(inlines: &[Inline]) -> bool {
    let columns = |inline: &Inline| inline.text().chars().count();
    let mut lines = inlines.split(|inline| *inline == Inline::LineBreak);
    lines.any(|line| line.iter().map(columns).sum::<usize>() > MOST_COLUMNS)
}

/// The elements that give text this style, outermost first.
pub(crate) fn style_elements(style: &Style) -> impl DoubleEndedIterator<Item = &'static str> {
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
