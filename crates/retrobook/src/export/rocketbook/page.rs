//! Blocks as the device's HTML.

use std::fmt::Write;

use super::places::Places;
use crate::{
    export::markup::Escaped,
    fit::margins::{Margins, pixels},
    model::{
        Align, Block, Family, Group, Inline, Layout, Link, LossKind, Losses, Paragraph, Placement,
        Role, Script, Style,
    },
};

/// More would leave no room for the text.
const DEEPEST_QUOTE: usize = 5;
const INDENT: &str = "\u{A0}\u{A0}\u{A0}\u{A0}";

/// An element within a line.
#[derive(PartialEq)]
enum Span<'a> {
    Style(&'static str),
    Link(&'a Link),
}

pub(super) struct Page<'a> {
    places: &'a Places,
    margins: Margins,
    is_dictionary: bool,
    losses: &'a mut Losses,
    html: String,
    spans: Vec<Span<'a>>,
}

impl<'a> Page<'a> {
    pub(super) fn new(
        places: &'a Places,
        margins: Margins,
        is_dictionary: bool,
        losses: &'a mut Losses,
    ) -> Self {
        Self {
            places,
            margins,
            is_dictionary,
            losses,
            html: String::new(),
            spans: Vec::new(),
        }
    }

    pub(super) fn html(mut self, title: Option<&str>, blocks: &'a [Block]) -> String {
        let title = Escaped(title.unwrap_or_default());
        self.html = format!("<HTML><HEAD><TITLE>{title}</TITLE></HEAD><BODY>\n");
        self.blocks(blocks, 0);
        self.html + "</BODY></HTML>\n"
    }

    fn blocks(&mut self, mut blocks: &'a [Block], quotes: usize) {
        while let Some((block, rest)) = blocks.split_first() {
            blocks = rest;
            match block {
                Block::Paragraph(first) => {
                    let lines = rest.iter().map_while(|block| match block {
                        Block::Paragraph(next) if self.continues(first, next) => Some(next),
                        _ => None,
                    });
                    let lines = Vec::from_iter(lines);
                    blocks = &rest[lines.len()..];
                    self.paragraph(first, &lines);
                }
                Block::Rule(_) => self.html += "<HR>\n",
                Block::PageBreak => self.html += "<HR SIZE=\"0\">\n",
                Block::Group(Group::Quote, inner) if quotes < DEEPEST_QUOTE => {
                    self.html += "<BLOCKQUOTE>";
                    self.blocks(inner, quotes + 1);
                    self.html += "</BLOCKQUOTE>\n";
                }
                _ => block.bodies().for_each(|inner| self.blocks(inner, quotes)),
            }
        }
    }

    /// The device leaves a gap between paragraphs, so lines that belong together have to share one.
    /// Prose that parts its paragraphs by an indent gets the gap instead.
    fn continues(&self, first: &Paragraph, next: &Paragraph) -> bool {
        (first.role, next.role) == (Role::Body, Role::Body)
            && next.layout.space_above == Layout::TIGHT
            && pixels(next.layout.indent) <= 0
            && align(first.layout.align) == align(next.layout.align)
            && self.margins.is_indented(first) <= self.margins.is_indented(next)
            && self.headword_len(next) == 0
    }

    fn paragraph(&mut self, first: &'a Paragraph, lines: &[&'a Paragraph]) {
        let anchors = first.leading_anchors().count();
        if anchors == first.inlines.len() && lines.is_empty() {
            return self.inlines(&first.inlines, Role::Body, 0);
        }
        let is_indented = self.margins.is_indented(first);
        let tag = match first.role {
            Role::Heading(level) => &format!("H{level}"),
            Role::Preformatted => "PRE",
            Role::Body => "P",
        };
        self.html.extend(is_indented.then_some("<BLOCKQUOTE>"));
        match self.headword_len(first) {
            0 => {
                self.html.extend(["<", tag, align(first.layout.align), ">"]);
                self.inlines(&first.inlines, first.role, 0);
            }
            // An entry starts with exactly `<P><BIG><B>`.
            len => {
                self.inlines(&first.inlines[..anchors], Role::Body, 0);
                self.html += "<P>";
                self.inlines(&first.inlines[anchors..], Role::Body, len);
            }
        }
        for line in lines {
            self.html += "<BR>\n";
            let is_set_in = !is_indented && self.margins.is_indented(line);
            self.html.extend(is_set_in.then_some(INDENT));
            self.inlines(&line.inlines, Role::Body, 0);
        }
        self.html.extend(["</", tag, ">"]);
        self.html.extend(is_indented.then_some("</BLOCKQUOTE>"));
        self.html.push('\n');
    }

    /// In a dictionary, a paragraph that starts in bold is an entry. Counts the runs of its head.
    fn headword_len(&self, paragraph: &Paragraph) -> usize {
        let inlines = paragraph.inlines.iter();
        let mut styles = inlines
            .skip_while(|inline| matches!(inline, Inline::Anchor(_)))
            .map_while(|inline| match inline {
                Inline::Text(run) => Some(run.style),
                _ => None,
            })
            .peekable();
        let is_entry = self.is_dictionary
            && paragraph.role == Role::Body
            && styles.peek().is_some_and(|style| style.bold);
        match is_entry {
            true => styles
                .take_while(|style| style.bold || style.size > 0)
                .count(),
            false => 0,
        }
    }

    fn inlines(&mut self, inlines: &'a [Inline], role: Role, headword_len: usize) {
        for (index, inline) in inlines.iter().enumerate() {
            let mut spans = match inline {
                Inline::Text(run) if index < headword_len => self.spans_of(Style {
                    size: 1,
                    ..run.style
                }),
                Inline::Text(run) => self.spans_of(run.style),
                Inline::Anchor(id) if !self.places.is_target(*id) => continue,
                _ => Vec::new(),
            };
            spans.extend(inline.link().map(Span::Link));
            self.switch_to(spans);
            match inline {
                // The device would draw each soft hyphen.
                Inline::Text(run) => run.text.split('\u{AD}').for_each(|piece| {
                    let _ = write!(self.html, "{}", Escaped(piece));
                }),
                Inline::Image(shown) => self.image(shown),
                Inline::LineBreak if role == Role::Preformatted => self.html.push('\n'),
                Inline::LineBreak => self.html += "<BR>\n",
                Inline::Tab(_) => self.html.extend([" ", INDENT]),
                Inline::Anchor(id) => self.html += &format!("<A NAME=\"{id}\"></A>"),
            }
        }
        self.switch_to(Vec::new());
    }

    fn spans_of(&mut self, style: Style) -> Vec<Span<'a>> {
        if style.color.or(style.background).is_some() {
            self.losses.add(LossKind::Formatting, "colour");
        } else if style.small_caps {
            self.losses.add(LossKind::Formatting, "small capitals");
        }
        let tags = [
            ("BIG", style.size > 0),
            ("SMALL", style.size < 0),
            ("B", style.bold),
            ("I", style.italic),
            ("U", style.underline),
            ("S", style.strike),
            ("TT", style.family == Some(Family::Monospace)),
            ("SUP", style.script == Some(Script::Super)),
            ("SUB", style.script == Some(Script::Sub)),
        ];
        let on = tags.into_iter().filter(|&(_, is_on)| is_on);
        on.map(|(tag, _)| Span::Style(tag)).collect()
    }

    /// Leaves open what both the old and the new spans start with.
    fn switch_to(&mut self, spans: Vec<Span<'a>>) {
        let pairs = self.spans.iter().zip(&spans);
        let shared = pairs.take_while(|(old, new)| old == new).count();
        for span in self.spans[shared..].iter().rev() {
            match span {
                Span::Style(tag) => self.html.extend(["</", tag, ">"]),
                Span::Link(_) => self.html += "</A>",
            }
        }
        for span in &spans[shared..] {
            self.html += &match span {
                Span::Style(tag) => format!("<{tag}>"),
                Span::Link(Link::Url(url)) => format!("<A HREF=\"{}\">", Escaped(url.as_str())),
                Span::Link(Link::Anchor(id) | Link::Note(id)) => {
                    format!("<A HREF=\"{}\">", self.places.href(*id))
                }
            };
        }
        self.spans = spans;
    }

    fn image(&mut self, shown: &Placement) {
        let source = self.places.image(shown.image);
        let float = match shown.float {
            Some(Align::Left) => " ALIGN=\"LEFT\"",
            side => align(side),
        };
        self.html += &format!("<IMG SRC=\"{source}\"{float}");
        if !shown.description.is_empty() {
            self.html += &format!(" ALT=\"{}\"", Escaped(&shown.description));
        }
        self.html.push('>');
    }
}

/// Whether lines are justified is the reader's choice.
fn align(align: Option<Align>) -> &'static str {
    match align {
        Some(Align::Center) => " ALIGN=\"CENTER\"",
        Some(Align::Right) => " ALIGN=\"RIGHT\"",
        Some(Align::Left | Align::Justify) | None => "",
    }
}
