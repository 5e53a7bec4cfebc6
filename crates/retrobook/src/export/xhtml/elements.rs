//! Markup that knows its open elements, so that it can end anywhere and go on in another file.

use std::{
    fmt::{Display, Write},
    mem,
    ops::Range,
};

use crate::export::markup::Escaped;

#[derive(Default)]
pub(super) struct Elements {
    pub(super) markup: String,
    open: Vec<Open>,
    /// The markup up to here stays in this file, even if it is only start tags.
    pinned: usize,
}

struct Open {
    name: &'static str,
    /// Its start tag in the markup.
    tag: Range<usize>,
    /// What takes it up again in the next file, if not the same tag.
    sequel: Option<String>,
}

impl Elements {
    pub(super) fn raw(&mut self, markup: impl Display) {
        let _ = write!(self.markup, "{markup}");
    }

    pub(super) fn text(&mut self, text: &str) {
        if memchr::memchr3(b'&', b'<', b'>', text.as_bytes()).is_some() {
            self.raw(Escaped(text));
        } else {
            self.markup.push_str(text);
        }
    }

    pub(super) fn open(&mut self, name: &'static str, attributes: impl Display) {
        let start = self.markup.len();
        self.markup.extend(["<", name]);
        self.raw(attributes);
        self.markup.push('>');
        self.open.push(Open {
            name,
            tag: start..self.markup.len(),
            sequel: None,
        });
    }

    /// Sets what takes the innermost element up again, should the file end inside it.
    pub(super) fn set_sequel(&mut self, markup: String) {
        if let Some(open) = self.open.last_mut() {
            open.sequel = Some(markup);
        }
    }

    /// Keeps the elements that are open in this file, even if it ends before they hold anything.
    pub(super) fn pin(&mut self) {
        self.pinned = self.markup.len();
    }

    pub(super) fn close(&mut self) {
        if let Some(open) = self.open.pop() {
            self.markup.extend(["</", open.name, ">"]);
        }
    }

    pub(super) fn close_block(&mut self) {
        self.close();
        self.markup.push('\n');
    }

    /// The bytes that a cut would have to repeat.
    pub(super) fn open_len(&self) -> usize {
        self.open.iter().map(|open| open.tag.len()).sum()
    }

    /// Gives the markup so far with its elements closed, and opens those again.
    pub(super) fn cut(&mut self) -> String {
        let next = String::with_capacity(self.markup.capacity());
        let mut file = mem::replace(&mut self.markup, next);
        // Elements that hold nothing yet move to the next file as they are.
        let (mut begun, mut end) = (self.open.len(), file.len());
        let pinned = mem::take(&mut self.pinned);
        while let Some(open) = self.open[..begun].last()
            && open.tag.end == end
            && end > pinned
        {
            (begun, end) = (begun - 1, open.tag.start);
        }
        for (index, open) in self.open.iter_mut().enumerate() {
            let sequel = open.sequel.as_deref().filter(|_| index < begun);
            let start = self.markup.len();
            self.markup += sequel.unwrap_or(&file[open.tag.clone()]);
            open.tag = start..self.markup.len();
        }
        file.truncate(end);
        for open in self.open[..begun].iter().rev() {
            file.extend(["</", open.name, ">"]);
        }
        file
    }
}
