//! The reading of one page, token by token.

use std::rc::Rc;

use super::{
    css::{self, Declared, Display, Node, Sheet},
    dialect::Dialect,
    element::Element,
    flow::Flow,
    look::Effect,
    meaning::{Meaning, script_in},
    presentation,
    stack::{Open, Opened, Stack},
    token::{Syntax, Tag, Token, tokens},
};
use crate::{Result, compose::Composer, model::LossKind};

mod content;
mod notes;

/// Where a page comes from, which decides how much is forgiven it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Era {
    /// An old format: blocks may be left open without end, and margins were the device's.
    Device,
    Web(Syntax),
}

pub(super) struct Page<'a> {
    dialect: &'a mut dyn Dialect,
    out: &'a mut Composer,
    era: Era,
    sheets: &'a [Rc<Sheet>],
    /// Every element so far, if there are sheets to match against them.
    nodes: Vec<Node>,
    stack: Stack,
    flow: Flow,
    images: usize,
    notes: usize,
    /// The number that a note began with has been dropped, and its full stop may follow.
    after_label: bool,
    /// The anchor of the note whose label was the latest `<dt>`, and whose text is the next `<dd>`.
    announced: Option<String>,
}

impl<'a> Page<'a> {
    pub(super) fn new(
        era: Era,
        sheets: &'a [Rc<Sheet>],
        dialect: &'a mut dyn Dialect,
        out: &'a mut Composer,
    ) -> Self {
        Self {
            dialect,
            out,
            era,
            sheets,
            nodes: Vec::new(),
            stack: Stack::default(),
            flow: Flow::new(era != Era::Device),
            images: 0,
            notes: 0,
            after_label: false,
            announced: None,
        }
    }

    /// Gives the number of notes that were taken out of the page.
    pub(super) fn read(mut self, html: &str) -> Result<usize> {
        let syntax = match self.era {
            Era::Device => Syntax::Html,
            Era::Web(syntax) => syntax,
        };
        for (token, end) in tokens(html, syntax) {
            // Each tag may search all the open elements.
            self.out.spend(self.stack.open.len())?;
            self.dialect.reach(end, self.out)?;
            match token {
                Token::Text(text) => self.text(&text)?,
                Token::Start(tag) => self.start(&tag)?,
                Token::End(name) => self.end(&name)?,
            }
        }
        self.close_from(0)?;
        Ok(self.notes)
    }

    fn text(&mut self, text: &str) -> Result<()> {
        if self.stack.look().is_hidden() {
            return Ok(());
        }
        let text = self.without_backlink(text);
        self.flow.text(text, self.stack.look().spaces, self.out)
    }

    fn start(&mut self, tag: &Tag) -> Result<()> {
        let element = Element::named(&tag.name);
        if let Some(first) = self.stack.ended_by_start(element, &tag.name) {
            self.close_from(first)?;
        }
        if tag.name == "a" {
            self.end("a")?;
        }
        let meaning = Meaning::of(tag);
        let mut declared = self.declared(tag, meaning)?;
        let mut note = self.note_anchor(tag, element, meaning);
        // A note takes its anchor with it.
        let stays = note.is_none();
        if tag.name == "dt" && !stays {
            (self.announced, declared.display) = (note.take(), Some(Display::None));
        }
        let mut effect = Effect {
            element,
            declared,
            link: None,
            is_backlink: self.is_backlink(meaning),
            is_note: note.is_some(),
        };
        let mut look = effect.apply(&tag.name, self.stack.look());
        if element.is_block() && !look.removed && note.is_none() {
            self.out.end_paragraph()?;
        }
        if stays {
            self.place_anchors(tag)?;
        }
        if tag.name == "a" && !look.is_hidden() {
            effect.link = self.dialect.link(tag, self.out)?;
            effect.is_backlink |= self.leads_back(effect.link.as_ref());
            look = effect.apply(&tag.name, self.stack.look());
        }
        self.report(tag);

        let mut open = Open {
            name: tag.name.clone(),
            effect,
            look,
            opened: Opened::Nothing,
            suffix: "",
            node: self.nodes.len().saturating_sub(1),
            last_child: None,
            children: 0,
        };
        if self.dialect.is_page_break(tag) {
            return self.out.page_break();
        }
        if element == Element::Other {
            self.dialect.other_tag(tag, self.out)?;
        }
        if !open.look.removed {
            self.out.pen = open.look.pen();
            self.begin(tag, meaning, note, &mut open)?;
        }
        self.push(tag, open)
    }

    fn declared(&mut self, tag: &Tag, meaning: Option<Meaning>) -> Result<Declared> {
        let mut declared = presentation::defaults(tag);
        let (parent, previous) = self.stack.adopt(self.nodes.len());
        if let Some(open) = self.stack.open.last()
            && let Some(script) = script_in(&open.name, open.children - 1)
        {
            declared.script = Some(Some(script));
        }
        if !self.sheets.is_empty() {
            self.out.spend(2 * tag.size())?;
            self.nodes.push(Node {
                tag: tag.clone(),
                parent,
                previous,
            });
        }
        css::cascade(self.sheets, &self.nodes, tag, &mut declared, self.out)?;
        if tag.get("hidden").is_some() || meaning == Some(Meaning::Unshown) {
            declared.display = Some(Display::None);
        }
        // A book hides a note only until it pops up.
        if meaning == Some(Meaning::Note) {
            declared.display = None;
        }
        Ok(declared)
    }

    /// Even a hidden element is a place that a link can lead to.
    fn place_anchors(&mut self, tag: &Tag) -> Result<()> {
        let names = [tag.get("id"), tag.get("name").filter(|_| tag.name == "a")];
        let mut names = names.into_iter().flatten();
        names.try_for_each(|name| self.out.anchor(&self.dialect.anchor(name)))
    }

    fn report(&mut self, tag: &Tag) {
        let name = &*tag.name;
        if let "applet" | "audio" | "bgsound" | "embed" | "frame" | "iframe" | "object" | "script"
        | "video" = name
        {
            self.out.lose(LossKind::Other, format_args!("<{name}>"));
        }
    }

    fn push(&mut self, tag: &Tag, open: Open) -> Result<()> {
        let (element, is_old) = (open.effect.element, self.era == Era::Device);
        let is_empty = match element {
            Element::Void => true,
            Element::Root => self.stack.open.iter().any(|open| open.name == tag.name),
            // In old books these are mostly words in angle brackets.
            Element::Other if is_old && !open.look.is_hidden() => true,
            _ if element.is_container() => tag.self_closing && self.era == Era::Web(Syntax::Xml),
            _ => tag.self_closing,
        };
        if is_empty {
            self.finish(open)?;
        } else {
            if is_old || matches!(element, Element::Formatting | Element::Other) {
                self.stack.forget_oldest(&tag.name);
            }
            self.stack.open.push(open);
            if !is_old {
                self.out.check_depth(self.stack.open.len())?;
            }
        }
        self.out.pen = self.stack.look().pen();
        Ok(())
    }

    fn end(&mut self, name: &str) -> Result<()> {
        let element = Element::named(name);
        match self.stack.ended_by_end(element, name) {
            Some(at) if element.is_inline() || element == Element::Other => {
                let open = self.stack.open.remove(at);
                self.finish(open)?;
                self.out.spend(16 * (self.stack.open.len() - at))?;
                self.stack.restyle_from(at);
                self.out.pen = self.stack.look().pen();
                Ok(())
            }
            Some(at) => self.close_from(at),
            None if element.is_block() && !self.stack.look().removed => self.out.end_paragraph(),
            None => Ok(()),
        }
    }

    /// Closes the open elements from `first` inwards.
    fn close_from(&mut self, first: usize) -> Result<()> {
        let closed = self.stack.open.split_off(first);
        let is_wall = |open: &Open| {
            open.effect.is_note || matches!(open.effect.element, Element::Cell | Element::Unshown)
        };
        let lasts = !closed.iter().any(is_wall);
        for open in closed.into_iter().rev() {
            if lasts && open.effect.element == Element::Formatting {
                self.out.spend(16)?;
                self.stack.open.insert(first, open);
            } else {
                self.finish(open)?;
            }
        }
        self.stack.restyle_from(first);
        self.out.pen = self.stack.look().pen();
        Ok(())
    }
}
