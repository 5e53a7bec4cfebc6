//! PML events. Their styles are switches, and each line is a paragraph.

use std::collections::HashMap;

use ereader_pdb::{
    Book, NoteKind,
    pml::{Event, Events, LinkKind, Style},
};

use crate::{
    Result,
    compose::Composer,
    model::{self, Align, ImageId, Length, Link, LossKind, Placement, Role, Rule, Script},
};

pub(super) fn note_name(kind: NoteKind, name: &str) -> String {
    format!("{kind} {name}")
}

/// What the main text and the notes of one book share.
pub(super) struct Context<'a> {
    book: &'a Book<'a>,
    images: HashMap<&'a str, ImageId>,
    /// The styles that are switched on.
    on: Vec<Style>,
    /// The depth and text so far of the chapter title being read.
    title: Option<(u8, String)>,
    titles: usize,
    /// Whether the line so far holds only tags that take no line of their own on the device.
    silent_line: bool,
}

impl<'a> Context<'a> {
    pub(super) fn new(book: &'a Book<'a>, images: HashMap<&'a str, ImageId>) -> Self {
        Self {
            book,
            images,
            on: Vec::new(),
            title: None,
            titles: 0,
            silent_line: false,
        }
    }

    pub(super) fn import(&mut self, events: Events<'_>, out: &mut Composer) -> Result<()> {
        for (event, span) in events {
            out.spend_text(span.len())?;
            self.event(event, out)?;
        }
        Ok(())
    }

    fn event(&mut self, event: Event<'_>, out: &mut Composer) -> Result<()> {
        match event {
            Event::Text(text) => {
                out.text(&text)?;
                if let Some((_, title)) = &mut self.title {
                    title.push_str(&text);
                }
            }
            Event::SoftHyphen => out.text("\u{AD}")?,
            Event::LineBreak => self.line_break(out)?,
            Event::PageBreak => {
                self.silent_line = true;
                out.page_break()?;
            }
            Event::Start(style) => self.start(style, out)?,
            Event::End(style) => self.end(style, out)?,
            Event::LinkStart { kind, target } => out.pen.link = self.link(kind, &target, out)?,
            Event::LinkEnd(_) => out.pen.link = None,
            Event::Anchor(name) => out.anchor(&format!("#{name}"))?,
            Event::Image(name) => {
                let image = self.book.image(&name);
                let id = image.and_then(|image| self.images.get(image.name()));
                out.image_or_loss(id.copied().map(Placement::of), &name)?;
            }
            Event::ContentsEntry { depth, title } => {
                self.anchor_title(out)?;
                self.list_title(depth, &title, out)?;
            }
            Event::Rule { percent } => {
                self.silent_line = true;
                out.rule(Rule {
                    width: Some(Length::Percent(percent.into())),
                    align: Some(Align::Center),
                    thickness: None,
                })?;
            }

            Event::Tab { percent } => out.tab(percent)?,
            Event::Invalid(markup) => {
                out.lose(LossKind::Formatting, format_args!("the tag {markup}"))
            }
            _ => {}
        }
        Ok(())
    }

    fn line_break(&mut self, out: &mut Composer) -> Result<()> {
        let silent = std::mem::take(&mut self.silent_line);
        if let Some((_, title)) = &mut self.title {
            title.push(' ');
            return out.line_break();
        }
        if out.in_paragraph() || !silent {
            out.end_line()?;
        }
        out.pen.layout.indent = None;
        Ok(())
    }

    fn link(&self, kind: LinkKind, target: &str, out: &mut Composer) -> Result<Option<Link>> {
        match kind {
            // calibre writes web addresses here, though the device could not follow them.
            LinkKind::Anchor if target.contains("://") => Ok(out.url(target)),
            LinkKind::Anchor => out.link_to(&format!("#{target}")),
            LinkKind::Note(kind) => {
                let name = self
                    .book
                    .note(kind, target)
                    .map_or(target, |note| note.name());
                Ok(Some(Link::Note(out.anchor_id(&note_name(kind, name))?)))
            }
        }
    }

    fn start(&mut self, style: Style, out: &mut Composer) -> Result<()> {
        if let Some(depth) = style.chapter_depth().filter(|_| self.title.is_none()) {
            if style == Style::Chapter {
                out.page_break()?;
            }
            out.end_paragraph()?;
            self.anchor_title(out)?;
            self.title = Some((depth, String::new()));
            out.pen.role = Role::Heading(depth + 1);
            out.pen.layout.space_above = None;
        }
        self.on.push(style);
        self.restyle(out);
        Ok(())
    }

    fn end(&mut self, style: Style, out: &mut Composer) -> Result<()> {
        if let Some((depth, title)) = self.title.take_if(|_| style.chapter_depth().is_some()) {
            self.list_title(depth, &title, out)?;
            out.end_paragraph()?;
            out.pen.role = Role::Body;
        }
        // The closer of an aligned block belongs on a line of its own.
        self.silent_line |=
            style.chapter_depth().is_some() || matches!(style, Style::Center | Style::Right);
        self.on.retain(|&on| on != style);
        self.restyle(out);
        Ok(())
    }

    fn anchor_title(&mut self, out: &mut Composer) -> Result<()> {
        self.titles += 1;
        out.anchor(&format!("title {}", self.titles))
    }

    fn list_title(&self, depth: u8, title: &str, out: &mut Composer) -> Result<()> {
        out.contents_entry(title, depth.into(), &format!("title {}", self.titles))
    }

    fn restyle(&self, out: &mut Composer) {
        let (style, layout) = (&mut out.pen.style, &mut out.pen.layout);
        (*style, layout.align, layout.left) = (model::Style::default(), None, None);
        for on in &self.on {
            match on {
                Style::Center => layout.align = Some(Align::Center),
                Style::Right => layout.align = Some(Align::Right),
                Style::Indent => layout.left = Some(Length::Em(2)),
                Style::Italic => style.italic = true,
                Style::Underline => style.underline = true,
                Style::Strikeout => style.strike = true,
                Style::Bold | Style::BoldFont => style.bold = true,
                Style::LargeFont => style.size = 1,
                Style::StandardFont => style.size = -1,
                Style::SmallCaps => style.small_caps = true,
                Style::Superscript => style.script = Some(Script::Super),
                Style::Subscript => style.script = Some(Script::Sub),
                _ => {}
            }
        }
    }
}
