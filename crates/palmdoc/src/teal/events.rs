//! Which of the tags in a text count.

use alloc::string::String;
use core::{iter, ops::Range};

use super::{
    event::Event,
    tag::{self, BLANKS, LINE_ENDS},
};

/// Cuts `text` into its tags and what lies between them.
///
/// Unless tags count `anywhere`, they do so only in a line that has nothing else.
pub(crate) fn events(
    text: &str,
    anywhere: bool,
) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
    let mut tags = Tags {
        text,
        at: 0,
        trusted: if anywhere { text.len() } else { 0 },
    }
    .peekable();
    let mut done = 0;
    iter::from_fn(move || {
        let next = tags.peek().map_or(text.len(), |(_, range)| range.start);
        let between = (done < next).then(|| (Event::Text(&text[done..next]), done..next));
        let (event, range) = between.or_else(|| tags.next())?;
        done = range.end;
        Some((event, range))
    })
}

/// The text with the words of its headers and links in place of its tags.
pub(crate) fn to_plain(text: String, anywhere: bool) -> String {
    let mut plain = String::new();
    for (event, range) in events(&text, anywhere) {
        match event {
            Event::Text(_) if range.len() == text.len() => break,
            Event::Text(text) | Event::Header { text, .. } | Event::Link { text, .. } => {
                plain.push_str(text);
            }
            _ => {}
        }
        if range.end == text.len() {
            return plain;
        }
    }
    text
}

struct Tags<'t> {
    text: &'t str,
    at: usize,
    /// A tag before this offset counts without a look at its line.
    trusted: usize,
}

impl<'t> Iterator for Tags<'t> {
    type Item = (Event<'t>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let text = self.text;
        loop {
            let start = self.at + text[self.at..].find('<')?;
            self.at = start + 1;
            let Some((event, len)) = tag::read(&text[start..]) else {
                continue;
            };
            let (before, after) = (&text[..start], &text[start + len..]);
            if start >= self.trusted {
                let end = text.len() - after.len() + after.find(LINE_ENDS).unwrap_or(after.len());
                if !starts_line(before) || !has_only_tags(&text[start..end]) {
                    self.at = end;
                    continue;
                }
                self.trusted = end;
            }
            self.at = start + len;
            // What shows nothing leaves no empty line either.
            if matches!(event, Event::Label(_) | Event::Bookmark(_)) && starts_line(before) {
                let rest = after.strip_prefix("\r\n").or(after.strip_prefix(LINE_ENDS));
                self.at = text.len() - rest.unwrap_or(after).len();
            }
            return Some((event, start..self.at));
        }
    }
}

fn starts_line(before: &str) -> bool {
    let before = before.trim_end_matches(BLANKS);
    before.is_empty() || before.ends_with(LINE_ENDS)
}

fn has_only_tags(mut line: &str) -> bool {
    while let Some((_, len)) = tag::read(line) {
        line = line[len..].trim_start_matches(BLANKS);
    }
    line.is_empty()
}
