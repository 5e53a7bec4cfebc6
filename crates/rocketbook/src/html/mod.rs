//! The HTML of a page, as a stream of tags and text.
//!
//! ```
//! use rocketbook::html::{Element, Event, Html};
//!
//! let html = Html::from("<P>Fish &amp; <B>chips</B></P>");
//! assert_eq!(html.text(), "Fish & chips\n");
//! let bold = |event: &Event<'_>| matches!(event, Event::Start(tag) if tag.element() == Element::Bold);
//! assert_eq!(html.events().filter(bold).count(), 1);
//! ```

mod balance;
mod events;
mod hidden;
mod plain;
mod references;
mod simplify;
mod tag;

use alloc::{borrow::Cow, string::String};
use core::iter;

use bytes_util::text;
use encoding_rs::{CoderResult, Encoding, UTF_8};

pub(crate) use balance::balance;
pub use events::{Event, Events};
pub(crate) use plain::{PlainText, collapse_spaces};
pub(crate) use references::{escape, quote, unescape};
pub use tag::{Align, Element, Tag};

/// HTML in some encoding. It keeps its bytes, because the indexes of a page count in them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Html<'a> {
    bytes: Cow<'a, [u8]>,
    encoding: &'static Encoding,
}

impl<'a> Html<'a> {
    /// Takes `bytes` to be HTML in `encoding`. Tags are found only if that is a superset of ASCII.
    pub fn new(bytes: impl Into<Cow<'a, [u8]>>, encoding: &'static Encoding) -> Self {
        Self {
            bytes: bytes.into(),
            encoding,
        }
    }

    /// The bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The HTML as Unicode, with its tags and character references as they are.
    pub fn decode(&self) -> Cow<'_, str> {
        decode(&self.bytes, self.encoding)
    }

    /// The tags and the text between them.
    pub fn events(&self) -> Events<'_> {
        Events::new(&self.bytes, self.encoding)
    }

    /// The opening and closing tags alone.
    pub(crate) fn tags(&self) -> impl Iterator<Item = Tag<'_>> {
        let mut events = self.events();
        iter::from_fn(move || events.next_tag())
    }

    /// The text without markup: a paragraph is one line, and an empty line separates two.
    ///
    /// Elements that their `hidden` or `style` attribute hides are left out.
    pub fn text(&self) -> String {
        let mut text = PlainText::default();
        text.push_page(self);
        text.finish()
    }
}

impl<'a> From<&'a str> for Html<'a> {
    fn from(html: &'a str) -> Self {
        Self::new(html.as_bytes(), UTF_8)
    }
}

/// `encoding_rs` commits three bytes of memory for each that it decodes, so a long text goes through
/// it in pieces.
fn decode<'a>(mut bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    const PIECE_LEN: usize = 64 * 1024;
    if bytes.len() <= PIECE_LEN || (encoding.is_ascii_compatible() && bytes.is_ascii()) {
        return text::decode(bytes, encoding);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(bytes.len() + PIECE_LEN);
    let mut piece = String::with_capacity(PIECE_LEN);
    loop {
        piece.clear();
        let (result, read, _) = decoder.decode_to_string(bytes, &mut piece, true);
        text.push_str(&piece);
        if result == CoderResult::InputEmpty {
            return Cow::Owned(text);
        }
        bytes = &bytes[read..];
    }
}
