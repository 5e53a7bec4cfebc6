//! Tells the notes of a page, and their ways back, which each output makes in its own way.

use std::mem;

use super::Page;
use crate::{
    import::html::{
        element::Element,
        meaning::{Meaning, is_label},
        stack::{Open, Opened},
        token::Tag,
    },
    model::Link,
};

impl Page<'_> {
    /// The anchor of a note that the text has referred to. Any other stays where it stands.
    pub(super) fn note_anchor(
        &mut self,
        tag: &Tag,
        element: Element,
        meaning: Option<Meaning>,
    ) -> Option<String> {
        let is_listed = || {
            let is_notes = |open: &Open| matches!(open.opened, Opened::Notes(..));
            self.stack.open.iter().rev().take(3).any(is_notes)
        };
        let is_note = match &*tag.name {
            "dd" => return self.announced.take(),
            "dt" => meaning == Some(Meaning::Label) && is_listed(),
            "aside" | "li" => meaning == Some(Meaning::Note) || is_listed(),
            _ => {
                let can_hold = matches!(element, Element::Division | Element::Paragraph);
                can_hold && meaning == Some(Meaning::Note)
            }
        };
        let id = tag.get("id").filter(|_| is_note)?;
        Some(self.dialect.anchor(id)).filter(|anchor| self.out.is_awaited(anchor))
    }

    /// Whether an element is marked as the way back from the note that it is in.
    pub(super) fn is_backlink(&self, meaning: Option<Meaning>) -> bool {
        match meaning {
            Some(Meaning::Backlink) => self.in_note(),
            Some(Meaning::Label) => self.at_start_of_note(),
            _ => false,
        }
    }

    /// Whether a link opens a note and leads to what has been read.
    pub(super) fn leads_back(&self, link: Option<&Link>) -> bool {
        let target = link.and_then(Link::target);
        target.is_some_and(|id| self.out.is_placed(id)) && self.at_start_of_note()
    }

    /// What is left of `text` without the number or arrow that leads back from a note.
    pub(super) fn without_backlink<'t>(&mut self, text: &'t str) -> &'t str {
        let is_arrow = |c| matches!(c, '↩' | '↵' | '⤴' | '\u{FE0E}' | '\u{FE0F}');
        if self.stack.look().is_backlink && is_label(text) {
            self.after_label = self.flow.pieces == 0;
            ""
        } else if self.out.pen.link.is_some() && text.chars().all(is_arrow) && self.in_note() {
            ""
        } else if mem::take(&mut self.after_label) {
            let rest = text.strip_prefix(['.', ')', ':']);
            let rest = rest.filter(|rest| !rest.starts_with('.'));
            rest.unwrap_or(text).trim_start()
        } else {
            text
        }
    }

    fn in_note(&self) -> bool {
        self.stack.open.iter().any(|open| open.effect.is_note)
    }

    fn at_start_of_note(&self) -> bool {
        self.flow.pieces == 0 && self.in_note()
    }
}
