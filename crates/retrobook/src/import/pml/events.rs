//! PML events. Their styles are switches, and each line is a paragraph.

use ereader_pdb::{
    Chapter, NoteKind,
    pml::{Event, Events, LinkKind, Style},
};

use crate::{
    Result,
    compose::Composer,
    model::{self, Align, ImageId, Length, Link, LossKind, Placement, Role, Rule, Script},
};

pub(crate) fn note_name(kind: NoteKind, name: &str) -> String {
    format!("{kind} {name}")
}

/// Finds what tags name, which they may do in another letter case.
pub(crate) trait Parts {
    fn image(&self, name: &str) -> Option<ImageId>;

    /// The id as the note itself has it.
    fn note(&self, kind: NoteKind, id: &str) -> Option<&str>;
}

/// What the main text and the notes of one book share.
pub(crate) struct Context<'a> {
    parts: &'a dyn Parts,
    /// The styles that are switched on.
    on: Vec<Style>,
    in_title: bool,
    /// Whether the line so far holds only tags that take no line of their own on the device.
    silent_line: bool,
}

impl<'a> Context<'a> {
    pub(crate) fn new(parts: &'a dyn Parts) -> Self {
        Self {
            parts,
            on: Vec::new(),
            in_title: false,
            silent_line: false,
        }
    }

    /// Reads the text called `name`, and lists its `outline` in the contents.
    pub(crate) fn import(
        &mut self,
        events: Events<'_>,
        name: &str,
        outline: &[Chapter],
        out: &mut Composer,
    ) -> Result<()> {
        let mut chapters = outline.iter().peekable();
        for (event, span) in events {
            out.spend_text(span.len())?;
            self.event(event, out)?;
            while let Some(chapter) = chapters.next_if(|chapter| chapter.offset < span.end) {
                let anchor = format!("{name} at {}", chapter.offset);
                out.anchor(&anchor)?;
                out.contents_entry(&chapter.title, chapter.depth.into(), &anchor)?;
            }
        }
        Ok(())
    }

    fn event(&mut self, event: Event<'_>, out: &mut Composer) -> Result<()> {
        match event {
            Event::Text(text) => out.text(&text)?,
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
                out.image_or_loss(self.parts.image(&name).map(Placement::of), &name)?;
            }
            Event::ContentsEntry { .. } | Event::Hidden(_) => self.silent_line = true,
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
        if self.in_title {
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
                let name = self.parts.note(kind, target).unwrap_or(target);
                Ok(Some(Link::Note(out.anchor_id(&note_name(kind, name))?)))
            }
        }
    }

    fn start(&mut self, style: Style, out: &mut Composer) -> Result<()> {
        if let Some(depth) = style.chapter_depth().filter(|_| !self.in_title) {
            if style == Style::Chapter {
                out.page_break()?;
            }
            out.end_paragraph()?;
            self.in_title = true;
            out.pen.role = Role::Heading(depth + 1);
            out.pen.layout.space_above = None;
        }
        self.on.push(style);
        self.restyle(out);
        Ok(())
    }

    fn end(&mut self, style: Style, out: &mut Composer) -> Result<()> {
        if self.in_title && style.chapter_depth().is_some() {
            self.in_title = false;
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
                // A device draws a title like any text, so these only make it look like a heading.
                Style::Bold | Style::BoldFont | Style::LargeFont if self.in_title => {}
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
