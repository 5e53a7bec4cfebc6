//! The scanner that cuts HTML into tags and text.

use alloc::borrow::Cow;
use core::iter::FusedIterator;

use encoding_rs::Encoding;

use super::{Tag, decode, unescape};

/// A piece of HTML.
///
/// Tags come as they were written: real books leave some open and close others twice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// An opening tag, or one that stands alone such as `<BR>`.
    Start(Tag<'a>),
    /// A closing tag.
    End(Tag<'a>),
    /// Text, with character references decoded and white space as it was.
    Text(Cow<'a, str>),
}

/// The events of some [`Html`](super::Html). Comments, declarations and the insides of scripts and
/// style sheets are passed over.
#[derive(Clone, Debug)]
pub struct Events<'a> {
    bytes: &'a [u8],
    position: usize,
    encoding: &'static Encoding,
}

impl<'a> Events<'a> {
    pub(super) fn new(bytes: &'a [u8], encoding: &'static Encoding) -> Self {
        Self {
            bytes,
            position: 0,
            encoding,
        }
    }

    /// The offset of the next `needle` in any letter case, or the end.
    fn search(&self, from: usize, needle: &[u8]) -> usize {
        let mut windows = self.bytes[from..].windows(needle.len());
        windows
            .position(|window| window.eq_ignore_ascii_case(needle))
            .map_or(self.bytes.len(), |at| from + at)
    }

    fn skip_past(&mut self, from: usize, needle: &[u8]) {
        self.position = (self.search(from, needle) + needle.len()).min(self.bytes.len());
    }

    /// The next tag. The text before it is not decoded, which is most of the work of `next`.
    pub(crate) fn next_tag(&mut self) -> Option<Tag<'a>> {
        loop {
            if let Token::Tag(tag) = self.token()? {
                return Some(tag);
            }
        }
    }

    fn token(&mut self) -> Option<Token<'a>> {
        loop {
            match &self.bytes[self.position..] {
                [] => return None,
                rest if !starts_markup(rest) => return Some(self.text(text_len(rest))),
                [_, b'!', b'-', b'-', ..] => self.skip_past(self.position + 2, b"-->"),
                [_, b'!' | b'?', ..] => self.skip_past(self.position, b">"),
                _ => return Some(self.tag()),
            }
        }
    }

    fn text(&mut self, len: usize) -> Token<'a> {
        let bytes = &self.bytes[self.position..][..len];
        self.position += len;
        Token::Text(bytes)
    }

    fn tag(&mut self) -> Token<'a> {
        let Some(tag) = Tag::read(self.bytes, self.position, self.encoding) else {
            return self.text(self.bytes.len() - self.position);
        };
        self.position = tag.span().end;
        if !tag.is_closing() && !tag.is_self_closing() {
            if tag.is("script") {
                self.position = self.search(self.position, b"</script");
            } else if tag.is("style") {
                self.position = self.search(self.position, b"</style");
            }
        }
        Token::Tag(tag)
    }
}

enum Token<'a> {
    Tag(Tag<'a>),
    Text(&'a [u8]),
}

impl<'a> Iterator for Events<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        Some(match self.token()? {
            Token::Tag(tag) if tag.is_closing() => Event::End(tag),
            Token::Tag(tag) => Event::Start(tag),
            Token::Text(bytes) => Event::Text(unescape(decode(bytes, self.encoding))),
        })
    }
}

impl FusedIterator for Events<'_> {}

/// The offset of the first markup in `bytes`, or their length.
pub(super) fn text_len(bytes: &[u8]) -> usize {
    const BLOCK: usize = 16;
    // A test of a whole block with no early exit compiles to one vector comparison.
    let has_bracket = |block: &[u8; BLOCK]| block.iter().fold(false, |has, &b| has | (b == b'<'));
    let mut at = 0;
    loop {
        let blocks = bytes[at..].as_chunks().0.iter();
        at += BLOCK * blocks.take_while(|block| !has_bracket(block)).count();
        at += bytes[at..].iter().take_while(|&&b| b != b'<').count();
        if at == bytes.len() || starts_markup(&bytes[at..]) {
            return at;
        }
        at += 1;
    }
}

/// Tells markup from a `<` that means "less than".
fn starts_markup(bytes: &[u8]) -> bool {
    match bytes {
        [b'<', b'!' | b'?', ..] => true,
        [b'<', b'/', first, ..] | [b'<', first, ..] => first.is_ascii_alphabetic(),
        _ => false,
    }
}
