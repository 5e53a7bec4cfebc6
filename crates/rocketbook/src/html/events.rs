//! The scanner that cuts HTML into tags and text.

use alloc::borrow::Cow;
use core::iter::FusedIterator;

use bytes_util::text;
use encoding_rs::Encoding;

use super::{Tag, unescape};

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
        (windows.position(|window| window.eq_ignore_ascii_case(needle)))
            .map_or(self.bytes.len(), |at| from + at)
    }

    fn skip_past(&mut self, from: usize, needle: &[u8]) {
        self.position = (self.search(from, needle) + needle.len()).min(self.bytes.len());
    }

    fn text(&mut self, len: usize) -> Event<'a> {
        let bytes = &self.bytes[self.position..][..len];
        self.position += len;
        Event::Text(unescape(text::decode(bytes, self.encoding)))
    }

    fn tag(&mut self) -> Event<'a> {
        let Some(tag) = Tag::read(self.bytes, self.position, self.encoding) else {
            return self.text(self.bytes.len() - self.position);
        };
        let closing = self.bytes[self.position + 1] == b'/';
        self.position = tag.span().end;
        if closing {
            return Event::End(tag);
        }
        if tag.is("script") && !tag.is_self_closing() {
            self.position = self.search(self.position, b"</script");
        } else if tag.is("style") && !tag.is_self_closing() {
            self.position = self.search(self.position, b"</style");
        }
        Event::Start(tag)
    }
}

impl<'a> Iterator for Events<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        loop {
            match &self.bytes[self.position..] {
                [] => return None,
                rest if !starts_markup(rest) => {
                    let len = (1..rest.len()).find(|&at| starts_markup(&rest[at..]));
                    return Some(self.text(len.unwrap_or(rest.len())));
                }
                [_, b'!', b'-', b'-', ..] => self.skip_past(self.position + 2, b"-->"),
                [_, b'!' | b'?', ..] => self.skip_past(self.position, b">"),
                _ => return Some(self.tag()),
            }
        }
    }
}

impl FusedIterator for Events<'_> {}

/// Tells markup from a `<` that means "less than".
fn starts_markup(bytes: &[u8]) -> bool {
    match bytes {
        [b'<', b'!' | b'?', ..] => true,
        [b'<', b'/', first, ..] | [b'<', first, ..] => first.is_ascii_alphabetic(),
        _ => false,
    }
}
