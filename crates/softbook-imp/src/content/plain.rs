use alloc::{string::String, vec::Vec};
use core::{iter, mem};

use super::{Event, Tag, TagEnd};
use crate::{Book, Result, Zoom};

/// What has to come between the text so far and the next, from weakest to strongest.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Line,
    Paragraph,
}

#[derive(Default)]
struct PlainText {
    out: String,
    gap: Gap,
    /// Spaces and tabs that count only if words follow them on their line.
    blanks: String,
    /// The open tables and lists.
    depth: usize,
    at_row_start: bool,
    at_cell_start: bool,
    in_running: bool,
}

impl Book<'_> {
    /// The text without markup, running headers or footers.
    ///
    /// An empty line parts paragraphs. A row of a table is a line with a tab between its cells,
    /// and an item of a list is a line that starts with its marker.
    ///
    /// # Errors
    ///
    /// As [`events`](Self::events).
    pub fn text(&self) -> Result<String> {
        let mut plain = PlainText::default();
        self.events()?.for_each(|event| plain.add(event));
        Ok(plain.take())
    }

    /// The [`text`](Self::text) of each of the [`pages`](Self::pages) in one font size.
    ///
    /// # Errors
    ///
    /// As [`events`](Self::events) and [`pages`](Self::pages).
    pub fn page_texts(&self, zoom: Zoom) -> Result<Vec<String>> {
        let (pages, mut events) = (self.pages(zoom)?, self.events()?);
        let mut plain = PlainText::default();
        let text = |next: usize| {
            let end = pages.get(next).map_or(usize::MAX, |page| page.start);
            iter::from_fn(|| events.next_before(end)).for_each(|event| plain.add(event));
            plain.take()
        };
        Ok((1..=pages.len()).map(text).collect())
    }
}

impl PlainText {
    /// The text so far, with its last line ended.
    fn take(&mut self) -> String {
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        self.blanks.clear();
        mem::take(&mut self.out)
    }

    fn add(&mut self, event: Event) {
        match event {
            Event::Start(Tag::Header | Tag::Footer) => self.in_running = true,
            Event::End(TagEnd::Header | TagEnd::Footer) => self.in_running = false,
            _ if self.in_running => {}
            Event::Text { text, .. } => self.write(&text),
            Event::LineBreak if self.gap == Gap::Line => self.part(Gap::Paragraph),
            Event::LineBreak => self.part(Gap::Line),
            Event::Start(Tag::Paragraph(_)) if self.at_cell_start => self.at_cell_start = false,
            Event::Start(Tag::Paragraph(_)) => self.part_blocks(),
            Event::Start(Tag::Table(_) | Tag::List { .. }) => {
                self.part_blocks();
                self.depth += 1;
            }
            Event::End(TagEnd::Table | TagEnd::List) => {
                self.depth -= 1;
                self.at_cell_start = false;
            }
            Event::Start(Tag::Row) => {
                self.part(Gap::Line);
                self.at_row_start = true;
            }
            Event::Start(Tag::Cell(_)) => {
                if !mem::take(&mut self.at_row_start) {
                    self.blanks.push('\t');
                }
                self.at_cell_start = true;
            }
            Event::Start(Tag::Item { marker }) => {
                self.part(Gap::Line);
                self.write(&marker);
                self.blanks
                    .push_str(if marker.is_empty() { "  " } else { " " });
                self.at_cell_start = true;
            }
            _ => {}
        }
    }

    fn part_blocks(&mut self) {
        self.part(if self.depth == 0 {
            Gap::Paragraph
        } else {
            Gap::Line
        });
    }

    fn part(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
        self.blanks.clear();
    }

    fn write(&mut self, text: &str) {
        let (words, blanks) = text.split_at(text.trim_end().len());
        if !words.is_empty() {
            let gap = mem::take(&mut self.gap);
            if !self.out.is_empty() {
                self.out.push_str(&"\n\n"[..gap as usize]);
            }
            self.out.push_str(&self.blanks);
            self.out.push_str(words);
            self.blanks.clear();
        }
        self.blanks.push_str(blanks);
    }
}
