//! The places in a page that its indexes may point to.

use alloc::{collections::BTreeMap, string::String, vec, vec::Vec};

use super::{
    Anchor, Key, Paragraph,
    hidx::{anchor_name, starts_paragraph},
};
use crate::html::{Element, Html, Tag};

const PARAGRAPH: u8 = 1;
const ENTRY: u8 = 2;

pub(crate) struct Targets {
    /// For each offset of the page, what may point to it.
    marks: Vec<u8>,
    anchors: BTreeMap<usize, String>,
    /// Whether a paragraph has been opened, and has no text yet.
    before_text: bool,
}

impl Targets {
    pub(crate) fn new(html: &Html<'_>) -> Self {
        Self {
            marks: vec![0; html.as_bytes().len() + 1],
            anchors: BTreeMap::new(),
            before_text: false,
        }
    }

    /// Takes note of the next tag of `html`.
    pub(crate) fn note(&mut self, html: &Html<'_>, tag: &Tag<'_>) {
        let (element, span) = (tag.element(), tag.span());
        // The marks of the tag before reach this one only if no text lies between them.
        self.before_text &= !tag.is_closing() && self.marks[span.start] & PARAGRAPH != 0;
        if tag.is_closing() {
            return;
        }
        // RocketWriter is said to point at the first text of a paragraph, and rbmake points just
        // past its tag, so any boundary from the one to the other will do.
        self.before_text |=
            starts_paragraph(tag) || matches!(element, Element::ListItem | Element::Body);
        if self.before_text {
            let rest = &html.as_bytes()[span.end..];
            let spaces = rest.len() - rest.trim_ascii_start().len();
            self.marks[span.end..][..=spaces].fill(PARAGRAPH);
        }
        if element == Element::Paragraph {
            self.marks[span.start] |= ENTRY;
        }
        self.anchors
            .extend(anchor_name(tag).map(|name| (span.start, name)));
    }

    pub(crate) fn has_paragraph(&self, paragraph: &Paragraph) -> bool {
        self.has(paragraph.offset, PARAGRAPH)
    }

    pub(crate) fn has_entry(&self, key: &Key) -> bool {
        self.has(key.offset, ENTRY)
    }

    pub(crate) fn has_anchor(&self, anchor: &Anchor) -> bool {
        self.anchors.get(&(anchor.offset as usize)) == Some(&anchor.name)
    }

    fn has(&self, offset: u32, mark: u8) -> bool {
        self.marks
            .get(offset as usize)
            .is_some_and(|found| found & mark != 0)
    }
}
