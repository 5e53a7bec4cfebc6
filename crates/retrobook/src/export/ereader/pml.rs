//! Blocks as PML, in which a line is a paragraph and the same tag switches a style on and off.

use ereader_pdb::{
    NoteKind,
    pml::{escape, escape_value},
};

use super::places::{Places, kind_of};
use crate::{
    fit::margins::{Margins, pixels},
    model::{
        Align, Block, Document, Family, Group, Inline, Layout, Length, Link, LossKind, Losses,
        Paragraph, Role, Script, Style, one_line,
    },
    scan::beyond_ascii,
};

const DEEPEST_CHAPTER: usize = 4;

/// What the text so far ends with.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Start,
    Line,
    /// A page break, which is written only if something follows it.
    Page,
}

pub(super) struct Pml<'a> {
    places: &'a Places<'a>,
    margins: Margins,
    losses: &'a mut Losses,
    text: String,
    after: After,
    in_note: bool,
    /// The tag of the alignment that is on.
    align: &'static str,
    /// The tags of the styles that are on.
    styles: Vec<&'static str>,
}

impl<'a> Pml<'a> {
    pub(super) fn new(places: &'a Places<'a>, margins: Margins, losses: &'a mut Losses) -> Self {
        Self {
            places,
            margins,
            losses,
            text: String::new(),
            after: After::Start,
            in_note: false,
            align: "",
            styles: Vec::new(),
        }
    }

    pub(super) fn source(mut self, document: &Document) -> String {
        for section in &document.sections {
            self.page_break();
            self.blocks(&section.blocks, false);
        }
        // Only a link opens a note, so each has to have one.
        for (note, number) in document.notes.iter().zip(1..) {
            if !self.places.is_linked(note.anchor) {
                self.start_line("", 1);
                let end = self.start_link(&Link::Note(note.anchor));
                self.text += &format!("[{number}]{end}\n");
            }
        }
        self.set_align("");
        if self.text.is_empty() {
            self.text.push('\n');
        }
        self.in_note = true;
        for note in &document.notes {
            let kind = kind_of(note);
            self.text += &format!("<{kind} id=\"{}\">\n", note.anchor);
            self.after = After::Start;
            self.blocks(&note.blocks, false);
            self.set_align("");
            self.text += &format!("</{kind}>\n");
        }
        self.text
    }

    fn blocks(&mut self, blocks: &[Block], is_quoted: bool) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.paragraph(paragraph, is_quoted),
                Block::Rule(rule) => {
                    let width = match rule.width {
                        Some(Length::Percent(share)) => share.clamp(1, 100),
                        _ => 100,
                    };
                    self.start_line("", 1);
                    self.text += &format!("\\w=\"{width}%\"\n");
                }
                Block::PageBreak => self.page_break(),
                Block::Group(Group::Quote, inner) => self.blocks(inner, true),
                _ => block.bodies().for_each(|body| self.blocks(body, is_quoted)),
            }
        }
    }

    fn page_break(&mut self) {
        if self.after == After::Line && !self.in_note {
            self.after = After::Page;
        }
    }

    fn start_line(&mut self, align: &'static str, blank_lines: usize) {
        match std::mem::replace(&mut self.after, After::Line) {
            After::Start => {}
            After::Line => self.text += &"\n".repeat(blank_lines),
            After::Page => {
                self.set_align("");
                self.text += "\\p";
            }
        }
        self.set_align(align);
    }

    /// An alignment has to end at the start of a line, so it lasts until the next one begins.
    fn set_align(&mut self, align: &'static str) {
        if self.align != align {
            self.text.extend([self.align, align]);
            self.align = align;
        }
    }

    fn paragraph(&mut self, paragraph: &Paragraph, is_quoted: bool) {
        let layout = paragraph.layout;
        let align = match layout.align {
            Some(Align::Center) => "\\c",
            Some(Align::Right) => "\\r",
            _ => "",
        };
        if paragraph.has_only_anchors() {
            if self.after == After::Page {
                self.start_line("", 0);
                self.after = After::Start;
            }
            self.chapters(paragraph);
            return self.inlines(paragraph, Style::default());
        }
        let is_tight = layout.space_above == Layout::TIGHT && paragraph.role == Role::Body;
        self.start_line(align, usize::from(!is_tight));

        let title = self.chapters(paragraph);
        let is_indented = is_quoted || self.margins.is_indented(paragraph);
        let indent = if is_indented && align.is_empty() {
            "\\t"
        } else {
            ""
        };
        self.text.extend([indent, &title]);
        if pixels(layout.indent) > 0
            && paragraph.role == Role::Body
            && align.is_empty()
            && !is_indented
        {
            self.text += "\\T=\"5%\"";
        }
        // A chapter's tag only lists it, and draws it like any text.
        let base = Style {
            bold: matches!(paragraph.role, Role::Heading(_)),
            size: matches!(paragraph.role, Role::Heading(..=2)).into(),
            family: (paragraph.role == Role::Preformatted).then_some(Family::Monospace),
            ..Style::default()
        };
        self.inlines(paragraph, base);
        self.text.extend([&title, indent, "\n"]);
    }

    /// Lists the chapters that start here. If the last is this very heading, gives its tag instead.
    fn chapters(&mut self, paragraph: &Paragraph) -> String {
        let tag = |depth: usize| format!("\\X{}", depth.min(DEEPEST_CHAPTER));
        let level = match paragraph.role {
            _ if self.in_note => return String::new(),
            Role::Heading(level) => Some(usize::from(level)),
            _ => None,
        };
        if !self.places.has_chapters() {
            return level.map(|level| tag(level - 1)).unwrap_or_default();
        }
        let places = self.places;
        let mut entries = Vec::from_iter(paragraph.anchors().flat_map(|id| places.chapters(id)));
        entries.sort_by_key(|entry| entry.depth);
        let own =
            entries.pop_if(|last| level.is_some() && last.title == one_line(&paragraph.text()));
        for entry in entries {
            let depth = entry.depth.min(DEEPEST_CHAPTER);
            let title = escaped(&entry.title.replace('\u{AD}', ""), escape_value);
            self.text += &format!("\\C{depth}=\"{title}\"");
        }
        own.map(|entry| tag(entry.depth)).unwrap_or_default()
    }

    fn inlines(&mut self, paragraph: &Paragraph, base: Style) {
        for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
            let end = pieces[0].link().map_or("", |link| self.start_link(link));
            for piece in pieces {
                self.inline(piece, base);
            }
            if !end.is_empty() {
                self.set_styles(Vec::new());
                self.text += end;
            }
        }
        self.set_styles(Vec::new());
    }

    fn inline(&mut self, inline: &Inline, base: Style) {
        match inline {
            Inline::Text(run) => {
                let styles = self.styles_of(run.style, base);
                self.set_styles(styles);
                self.text += &escaped(&run.text.replace('\t', " "), escape);
            }
            Inline::Image(shown) => {
                self.text += &format!("\\m=\"{}\"", self.places.image(shown.image));
            }
            Inline::LineBreak => self.text.push('\n'),
            Inline::Tab(percent) => self.text += &format!("\\T=\"{}%\"", percent.min(&100)),
            Inline::Anchor(id) if self.places.is_linked(*id) => {
                self.text += &format!("\\Q=\"{id}\"");
            }
            Inline::Anchor(_) => {}
        }
    }

    /// Gives the tag that ends the link.
    fn start_link(&mut self, link: &Link) -> &'static str {
        let (tag, target) = match link {
            Link::Url(url) => {
                let example = format_args!("{:?} leads out of the book", url.as_str());
                self.losses.add(LossKind::Link, example);
                return "";
            }
            Link::Anchor(id) | Link::Note(id) => match self.places.note(*id) {
                Some(note) if kind_of(note) == NoteKind::Sidebar => {
                    ("\\Sd", note.anchor.to_string())
                }
                Some(note) => ("\\Fn", note.anchor.to_string()),
                None => ("\\q", format!("#{id}")),
            },
        };
        // Other readers make HTML of the tags one by one, so a link and a style must not overlap.
        self.set_styles(Vec::new());
        self.text += &format!("{tag}=\"{target}\"");
        tag
    }

    fn styles_of(&mut self, style: Style, base: Style) -> Vec<&'static str> {
        if style.color.or(style.background).is_some() {
            self.losses.add(LossKind::Formatting, "colour");
        } else if style.family.or(base.family) == Some(Family::Monospace) {
            self.losses.add(LossKind::Formatting, "fixed-width type");
        }
        let size = style.size.saturating_add(base.size);
        let tags = [
            ("\\l", size > 0),
            ("\\s", size < 0),
            ("\\B", style.bold || base.bold),
            ("\\i", style.italic),
            ("\\u", style.underline),
            ("\\o", style.strike),
            ("\\k", style.small_caps),
            ("\\Sp", style.script == Some(Script::Super)),
            ("\\Sb", style.script == Some(Script::Sub)),
        ];
        let on = tags.into_iter().filter(|&(_, is_on)| is_on);
        on.map(|(tag, _)| tag).collect()
    }

    fn set_styles(&mut self, styles: Vec<&'static str>) {
        let pairs = self.styles.iter().zip(&styles);
        let shared = pairs.take_while(|(old, new)| old == new).count();
        self.text
            .extend(self.styles[shared..].iter().rev().copied());
        self.text.extend(styles[shared..].iter().copied());
        self.styles = styles;
    }
}

/// Leaves what is beyond ASCII to the builder, which stores it in the book's code page.
fn escaped(text: &str, escape: fn(&str) -> String) -> String {
    let (mut pml, mut done) = (String::with_capacity(text.len()), 0);
    for (at, character) in beyond_ascii(text) {
        pml += &escape(&text[done..at]);
        match character {
            '\u{AD}' => pml += "\\-",
            _ => pml.push(character),
        }
        done = at + character.len_utf8();
    }
    pml + &escape(&text[done..])
}
