//! The source of one paragraph. What needs an escape depends on what stands before it, in
//! whichever run that was.

use crate::model::Url;

/// `text` with every character that Markdown or HTML could act on made literal.
pub(crate) fn escaped(text: &str) -> String {
    let mut source = Source::new(" ");
    source.literal(text);
    source.before_bracket();
    source.out
}

pub(super) struct Source {
    out: String,
    line_start: usize,
    line_break: &'static str,
    /// Spaces and line ends, which are written only if something follows them.
    gap: String,
}

impl Source {
    pub(super) fn new(line_break: &'static str) -> Self {
        Self {
            out: String::new(),
            line_start: 0,
            line_break,
            gap: String::new(),
        }
    }

    pub(super) fn finish(self) -> String {
        self.out
    }

    pub(super) fn space(&mut self, space: &str) {
        self.gap.push_str(space);
    }

    /// The character that the next will follow.
    pub(super) fn last(&mut self) -> Option<char> {
        self.close_gap();
        self.out.chars().next_back()
    }

    fn close_gap(&mut self) {
        match self.gap.rsplit_once('\n') {
            _ if self.out.is_empty() => {}
            None => self.out += &self.gap,
            Some((before, indent)) => {
                self.out += &self.line_break.repeat(1 + before.matches('\n').count());
                self.line_start = self.out.len();
                // Plain spaces would be dropped, and verse would lose its indents.
                self.out.extend(indent.chars().map(|_| '\u{A0}'));
            }
        }
        self.gap.clear();
    }

    pub(super) fn markup(&mut self, markup: &str) {
        self.close_gap();
        self.close(markup);
    }

    /// Adds markup that belongs to the word before it, ahead of any space.
    pub(super) fn close(&mut self, markup: &str) {
        if markup.starts_with('[') {
            self.before_bracket();
        }
        self.out += markup;
    }

    /// Keeps a link from becoming an image.
    fn before_bracket(&mut self) {
        self.escape_last('!');
    }

    fn escape_last(&mut self, character: char) {
        let Some(before) = self.out.strip_suffix(character) else {
            return;
        };
        if before.bytes().rev().take_while(|&b| b == b'\\').count() % 2 == 0 {
            self.out.insert(before.len(), '\\');
        }
    }

    pub(super) fn literal(&mut self, text: &str) {
        self.close_gap();
        for character in text.chars() {
            let line = &self.out[self.line_start..];
            let is_active = match character {
                '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '$' => true,
                // These would begin a list, a heading's underline or a table.
                '-' | '+' | '=' => line.is_empty(),
                '.' | ')' if is_number(line) => true,
                // These would make a link, a definition or a footnote of the brackets before.
                ':' => line.is_empty() || line.ends_with(']'),
                '(' => line.ends_with(']'),
                '^' => line.is_empty() || line.ends_with('['),
                // GitHub would see an address here, and take the escapes in it for a part of it.
                '.' => line.ends_with("www"),
                '/' => {
                    self.escape_last(':');
                    false
                }
                _ => false,
            };
            match character {
                '&' => self.out += "&amp;",
                '<' => self.out += "&lt;",
                '>' => self.out += "&gt;",
                _ if is_active => self.out.extend(['\\', character]),
                _ => self.out.push(character),
            }
        }
    }

    /// As [`literal`](Self::literal), but a web address is a link, as GitHub would make it.
    pub(super) fn text(&mut self, text: &str) {
        if !text.contains("://") {
            return self.literal(text);
        }
        for word in text.split_inclusive(|c: char| c.is_whitespace() || "<>\"“”".contains(c)) {
            let Some((before, address, url)) = address_in(word) else {
                self.literal(word);
                continue;
            };
            self.literal(before);
            if address == destination(&url) {
                self.markup(&format!("<{address}>"));
            } else {
                self.markup("[");
                self.literal(address);
                self.markup(&format!("]({})", destination(&url)));
            }
            self.literal(&word[before.len() + address.len()..]);
        }
    }
}

fn is_number(line: &str) -> bool {
    (1..=9).contains(&line.len()) && line.bytes().all(|byte| byte.is_ascii_digit())
}

/// What stands before the address in `word`, the address, and where it leads.
fn address_in(word: &str) -> Option<(&str, &str, Url)> {
    let (start, _) = word.split_once("://")?;
    let before = start.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let rest = &word[before.len()..];
    let is_part = |c: char| c.is_alphanumeric() || "/=".contains(c);
    let mut address = rest.trim_end_matches(|c| !is_part(c));
    if address.contains('(') && !address.contains(')') && rest[address.len()..].starts_with(')') {
        address = &rest[..=address.len()];
    }
    Some((before, address, Url::parse(address)?))
}

/// The address as it stands in a link, where `&copy;` would be read as a character.
pub(super) fn destination(url: &Url) -> String {
    match url.as_str() {
        address if address.contains(';') => address.replace('&', "&amp;"),
        address => address.to_owned(),
    }
}
