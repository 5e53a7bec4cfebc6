//! Searching markup before it is decoded, without regard to case.

use core::{iter, ops::Range};

pub(super) fn starts_with(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

pub(crate) fn find(text: &[u8], needle: &str) -> Option<usize> {
    (0..text.len()).find(|&at| starts_with(&text[at..], needle))
}

/// A start or an end tag.
pub(crate) struct Tag<'t> {
    markup: &'t [u8],
    pub(crate) span: Range<usize>,
    /// That of an end tag starts with its slash.
    pub(super) name: &'t [u8],
}

/// Whatever lies between a `<` and the next `>`, with no other `<` in it.
pub(crate) fn tags(markup: &[u8]) -> impl Iterator<Item = Tag<'_>> {
    let (mut bytes, mut open) = (markup.iter().enumerate(), None);
    iter::from_fn(move || {
        let span = bytes.find_map(|(at, byte)| match byte {
            b'<' => open.replace(at).and(None),
            b'>' => Some(open.take()?..at + 1),
            _ => None,
        })?;
        let inside = &markup[span.start + 1..span.end - 1];
        let inside = inside.strip_suffix(b"/").unwrap_or(inside);
        let name = inside.split(u8::is_ascii_whitespace).next()?;
        Some(Tag { markup, span, name })
    })
}

impl<'t> Tag<'t> {
    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name.as_bytes())
    }

    /// Where in the markup the value of an attribute lies, without its quotes.
    fn locate(&self, key: &str) -> Option<Range<usize>> {
        let source = &self.markup[..self.span.end - 1];
        let value = (self.span.start + 1..source.len()).find_map(|at| {
            let starts_word = !source[at - 1].is_ascii_alphanumeric();
            let rest = source.get(at + key.len()..)?;
            let rest = (starts_word && starts_with(&source[at..], key)).then_some(rest)?;
            Some(
                rest.trim_ascii_start()
                    .strip_prefix(b"=")?
                    .trim_ascii_start(),
            )
        })?;
        let (value, len) = match value {
            [quote @ (b'"' | b'\''), rest @ ..] => (rest, rest.iter().position(|b| b == quote)),
            _ => (value, value.iter().position(u8::is_ascii_whitespace)),
        };
        let start = source.len() - value.len();
        Some(start..start + len.unwrap_or(value.len()))
    }

    pub(crate) fn get(&self, key: &str) -> Option<&'t [u8]> {
        Some(&self.markup[self.locate(key)?])
    }

    /// The number that an attribute starts with, and where its digits lie.
    pub(crate) fn number(&self, key: &str) -> Option<(usize, Range<usize>)> {
        let start = self.locate(key)?.start;
        let digits = self.markup[start..].split(|b| !b.is_ascii_digit()).next()?;
        let number = str::from_utf8(digits).ok()?.parse().ok()?;
        Some((number, start..start + digits.len()))
    }
}
