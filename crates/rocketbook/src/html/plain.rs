//! HTML as plain text.

use alloc::string::String;

use super::{
    Element, Event, Html, Tag,
    hidden::{is_hidden, shown},
};

/// What must come between the text so far and the next.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    Line,
    Paragraph,
}

#[derive(Default)]
pub(crate) struct PlainText {
    text: String,
    gap: Gap,
}

impl PlainText {
    pub(crate) fn push_page(&mut self, html: &Html<'_>) {
        // Finding where a hidden element ends is slow, and few pages have one.
        let start = self.text.len();
        if !self.push_until(html, is_hidden) {
            self.text.truncate(start);
            self.push_until(&Html::from(&*shown(html)), |_| false);
        }
    }

    /// Gives `false` if a start tag made it stop.
    fn push_until(&mut self, html: &Html<'_>, stops: fn(&Tag<'_>) -> bool) -> bool {
        self.gap = Gap::Paragraph;
        self.text.reserve(html.as_bytes().len());
        let (mut in_title, mut preformatted) = (false, 0_usize);
        for event in html.events() {
            match event {
                Event::Text(_) if in_title => {}
                Event::Text(text) if preformatted > 0 => self.push_lines(&text),
                Event::Text(text) => self.push_words(&text),
                Event::Start(tag) if stops(&tag) => return false,
                Event::Start(tag) => {
                    in_title = tag.element() == Element::Title && !tag.is_self_closing();
                    match tag.element() {
                        Element::Preformatted => preformatted += 1,
                        Element::LineBreak => self.break_line(),
                        _ => {}
                    }
                    self.gap = self.gap.max(gap_around(&tag));
                }
                Event::End(tag) if !tag.has_content() => {}
                Event::End(tag) => {
                    in_title = false;
                    if tag.element() == Element::Preformatted {
                        preformatted = preformatted.saturating_sub(1);
                    }
                    self.gap = self.gap.max(gap_around(&tag));
                }
            }
        }
        true
    }

    pub(crate) fn finish(mut self) -> String {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text
    }

    fn break_line(&mut self) {
        self.gap = match self.gap {
            Gap::None | Gap::Space => Gap::Line,
            Gap::Line | Gap::Paragraph => Gap::Paragraph,
        };
    }

    fn push_lines(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.break_line();
            }
            line.split(['\r', '\0']).for_each(|part| self.push(part));
        }
    }

    fn push_words(&mut self, text: &str) {
        let bytes = text.as_bytes();
        let mut start = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            // One space between words stays in its run, so most paragraphs are copied in one piece.
            // The test has no short cuts, because a branch on each space would often be mispredicted.
            let next = bytes.get(at + 1).copied().unwrap_or(b' ');
            if (byte < b' ') | ((byte == b' ') & ((next <= b' ') | (at == start))) {
                self.push(&text[start..at]);
                self.gap = self.gap.max(Gap::Space);
                start = at + 1;
            }
        }
        self.push(&text[start..]);
    }

    fn push(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        self.text.push_str(match self.gap {
            _ if self.text.is_empty() => "",
            Gap::None => "",
            Gap::Space => " ",
            Gap::Line => "\n",
            Gap::Paragraph => "\n\n",
        });
        self.gap = Gap::None;
        self.text.push_str(text);
    }
}

fn gap_around(tag: &Tag<'_>) -> Gap {
    match tag.element() {
        element if element.is_block() => Gap::Paragraph,
        Element::Rule => Gap::Paragraph,
        Element::ListItem => Gap::Line,
        Element::Other if tag.is_cell() => Gap::Space,
        Element::Other if tag.is_foreign_line() => Gap::Line,
        Element::Other if tag.is_foreign_block() => Gap::Paragraph,
        _ => Gap::None,
    }
}

/// `text` on one line, with single spaces between its words.
pub(crate) fn collapse_spaces(text: &str) -> String {
    let mut plain = PlainText::default();
    plain.push_words(text);
    plain.text
}
