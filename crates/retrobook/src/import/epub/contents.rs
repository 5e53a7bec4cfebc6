//! The table of contents, from a navigation page or an NCX file.

use std::rc::Rc;

use crate::import::html::{Token, xml_tokens};

#[derive(Default)]
pub(super) struct Entry {
    pub(super) title: String,
    pub(super) depth: usize,
    /// A line that only groups others has none.
    pub(super) href: Option<Rc<str>>,
}

#[derive(Default)]
pub(super) struct Contents {
    pub(super) entries: Vec<Entry>,
    /// The bytes of text that a navigation page has beside its lists.
    pub(super) other_text: usize,
}

impl Contents {
    pub(super) fn parse(markup: &str) -> Self {
        let mut contents = Self::default();
        let (mut in_body, mut in_nav, mut wanted) = (false, false, false);
        let (mut depth, mut in_title) = (0_usize, false);
        for token in xml_tokens(markup) {
            let entries = &mut contents.entries;
            match token {
                Token::Start(tag) => match &*tag.name {
                    "body" => in_body = true,
                    "nav" | "navmap" => {
                        let kind = tag.get("epub:type").or(tag.get("role"));
                        wanted = entries.is_empty() && kind.is_none_or(|kind| kind.contains("toc"));
                        in_nav = true;
                    }
                    _ if !wanted => {}
                    "li" | "navpoint" => {
                        entries.push(Entry {
                            depth,
                            ..Entry::default()
                        });
                        (depth, in_title) = (depth + 1, true);
                    }
                    name => {
                        if let Some(entry) = entries.last_mut() {
                            let href = tag.get("href").or(tag.get("src"));
                            match name {
                                "a" | "content" if entry.href.is_none() => {
                                    entry.href = href.map(Rc::from);
                                }
                                "br" if in_title => entry.title.push(' '),
                                "img" if in_title => entry.title.extend(tag.get("alt")),
                                _ => {}
                            }
                        }
                    }
                },
                Token::End(name) => match &*name {
                    "nav" | "navmap" => (in_nav, wanted, in_title) = (false, false, false),
                    "li" | "navpoint" => (depth, in_title) = (depth.saturating_sub(1), false),
                    // A second label is the first in another language.
                    "navlabel" => in_title = false,
                    _ => {}
                },
                Token::Text(text) => match entries.last_mut() {
                    Some(entry) if in_title => entry.title += &text,
                    _ if in_body && !in_nav => contents.other_text += text.trim().len(),
                    _ => {}
                },
            }
        }
        contents.lead_groups_to_their_first();
        contents
    }

    /// calibre writes this one line for a book in which it found no chapters.
    pub(super) fn is_stopgap(&self) -> bool {
        matches!(&self.entries[..], [only] if only.title.trim() == "Start")
    }

    fn lead_groups_to_their_first(&mut self) {
        let mut next = None;
        for entry in self.entries.iter_mut().rev() {
            entry.href = entry.href.take().or(next);
            next = entry.href.clone().filter(|href| href.len() < 1024);
        }
    }
}
