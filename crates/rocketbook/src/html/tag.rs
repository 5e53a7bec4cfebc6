//! A tag and its attributes.

use alloc::borrow::Cow;
use core::{iter, ops::Range};

use encoding_rs::Encoding;

use super::{decode, unescape};

macro_rules! elements {
    ($($variant:ident = $name:literal,)*) => {
        /// The elements that the device is known to take.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Element {
            $(#[doc = concat!("`<", $name, ">`")] $variant,)*
            /// `<H1>` to `<H6>`, with the level.
            Heading(u8),
            /// Any other: see [`Tag::name`].
            Other,
        }

        impl Element {
            fn from_name(name: &[u8]) -> Self {
                match name {
                    [b'H' | b'h', level @ b'1'..=b'6'] => Self::Heading(level - b'0'),
                    $(_ if name.eq_ignore_ascii_case($name.as_bytes()) => Self::$variant,)*
                    _ => Self::Other,
                }
            }
        }
    };
}

elements! {
    Paragraph = "P",
    LineBreak = "BR",
    Rule = "HR",
    Div = "DIV",
    Center = "CENTER",
    Blockquote = "BLOCKQUOTE",
    Preformatted = "PRE",
    UnorderedList = "UL",
    OrderedList = "OL",
    ListItem = "LI",
    Bold = "B",
    Italic = "I",
    Underline = "U",
    Strikethrough = "S",
    Teletype = "TT",
    Code = "CODE",
    Big = "BIG",
    Small = "SMALL",
    Subscript = "SUB",
    Superscript = "SUP",
    Anchor = "A",
    Image = "IMG",
    Html = "HTML",
    Head = "HEAD",
    Title = "TITLE",
    Meta = "META",
    Body = "BODY",
}

impl Element {
    /// Whether the element holds paragraphs or is one.
    pub fn is_block(self) -> bool {
        matches!(
            self,
            Self::Paragraph
                | Self::Heading(_)
                | Self::Div
                | Self::Center
                | Self::Blockquote
                | Self::Preformatted
                | Self::UnorderedList
                | Self::OrderedList
        )
    }
}

/// The value of an `ALIGN` attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// To the left margin.
    Left,
    /// To the right margin.
    Right,
    /// Between the margins.
    Center,
    /// To both margins.
    Justify,
}

/// An opening or closing tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag<'a> {
    /// From `<` to `>`.
    source: &'a [u8],
    offset: usize,
    name: Range<usize>,
    element: Element,
    encoding: &'static Encoding,
}

/// The name and the value of an attribute, as ranges of the bytes that it was read from.
struct Attribute {
    name: Range<usize>,
    value: Range<usize>,
    /// The value with its quotes.
    quoted: Range<usize>,
}

impl<'a> Tag<'a> {
    /// Reads the tag whose `<` is at `offset`, or gives `None` if it never ends.
    pub(super) fn read(page: &'a [u8], offset: usize, encoding: &'static Encoding) -> Option<Self> {
        let rest = &page[offset..];
        let start = if rest.starts_with(b"</") { 2 } else { 1 };
        let name = start..skip(rest, start, |byte| !ends_name(byte));
        let mut end = name.end;
        while read_attribute(rest, &mut end).is_some() {}
        Some(Self {
            source: rest.get(..=end)?,
            offset,
            element: Element::from_name(&rest[name.clone()]),
            name,
            encoding,
        })
    }

    /// Which element this is.
    pub fn element(&self) -> Element {
        self.element
    }

    /// The name as it was written.
    pub fn name(&self) -> Cow<'a, str> {
        self.decode(self.name.clone())
    }

    /// Where the tag lies in the bytes of the page, from `<` to after `>`.
    pub fn span(&self) -> Range<usize> {
        self.offset..self.offset + self.source.len()
    }

    /// Each attribute's name as it was written, and its value with character references decoded.
    pub fn attributes(&self) -> impl Iterator<Item = (Cow<'a, str>, Cow<'a, str>)> {
        self.read_attributes()
            .map(|found| (self.decode(found.name), unescape(self.decode(found.value))))
    }

    /// The value of an attribute, whose name matches in any letter case.
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        Some(unescape(self.decode(self.find(name)?.value)))
    }

    /// The `ALIGN` attribute.
    pub fn align(&self) -> Option<Align> {
        let value = self.raw_attribute("align")?.to_ascii_lowercase();
        match value.trim_ascii() {
            b"left" => Some(Align::Left),
            b"right" => Some(Align::Right),
            b"center" => Some(Align::Center),
            b"justify" => Some(Align::Justify),
            _ => None,
        }
    }

    /// Whether this is `<HR SIZE=0>`, which starts a new screen instead of drawing a rule, or the
    /// `<HR NEW-PAGE>` that stands for it in rbmake's sources.
    pub fn is_page_break(&self) -> bool {
        let is_zero = |size: &[u8]| size.trim_ascii() == b"0";
        self.is_new_page()
            || (self.element == Element::Rule && self.raw_attribute("size").is_some_and(is_zero))
    }

    pub(crate) fn is_new_page(&self) -> bool {
        self.element == Element::Rule && self.find("new-page").is_some()
    }

    pub(crate) fn is(&self, name: &str) -> bool {
        self.source[self.name.clone()].eq_ignore_ascii_case(name.as_bytes())
    }

    pub(crate) fn is_any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.is(name))
    }

    /// Whether this is a block of ordinary HTML that the device does not know.
    pub(crate) fn is_foreign_block(&self) -> bool {
        self.is_any(&[
            "address", "article", "aside", "dl", "figure", "footer", "header", "main", "nav",
            "section", "table",
        ])
    }

    /// Whether the words before and after this tag are in different blocks, items or cells.
    pub(super) fn parts_text(&self) -> bool {
        match self.element {
            Element::ListItem | Element::Rule => true,
            Element::Other => self.is_foreign_block() || self.is_foreign_line() || self.is_cell(),
            element => element.is_block(),
        }
    }

    /// Whether this is a part of a table, glossary or figure that starts a line.
    pub(super) fn is_foreign_line(&self) -> bool {
        self.is_any(&["tr", "dt", "dd", "caption", "figcaption"])
    }

    pub(super) fn is_cell(&self) -> bool {
        self.is_any(&["td", "th"])
    }

    /// Whether this element is meant for a stretch of words rather than for blocks.
    pub(super) fn is_inline(&self) -> bool {
        match self.element {
            Element::Html | Element::Head | Element::Title | Element::Body => false,
            Element::Other => self.is_any(&["em", "font", "span", "strike", "strong"]),
            _ => !self.parts_text(),
        }
    }

    /// Whether the element has an end tag, as `<BR>` and `<A/>` have not.
    pub(super) fn has_content(&self) -> bool {
        const VOID: [&str; 12] = [
            "area", "base", "basefont", "col", "embed", "frame", "input", "link", "param",
            "source", "track", "wbr",
        ];
        match self.element {
            Element::LineBreak | Element::Rule | Element::Image | Element::Meta => false,
            Element::Other if self.is_any(&VOID) => false,
            _ => self.is_closing() || !self.is_self_closing(),
        }
    }

    /// The attribute through which this element refers to a page.
    pub(crate) fn link_attribute(&self) -> Option<&'static str> {
        match self.element {
            Element::Anchor => Some("href"),
            Element::Image => Some("src"),
            _ => None,
        }
    }

    pub(crate) fn is_closing(&self) -> bool {
        self.source.starts_with(b"</")
    }

    pub(crate) fn is_self_closing(&self) -> bool {
        // In `<A HREF=folder/>` the slash belongs to the value.
        let takes_slash = |found: Attribute| found.quoted.end == self.source.len() - 1;
        self.source.ends_with(b"/>") && !self.read_attributes().any(takes_slash)
    }

    pub(crate) fn raw_attribute(&self, name: &str) -> Option<&'a [u8]> {
        Some(&self.source[self.find(name)?.value])
    }

    /// Where the value of an attribute lies in the page, with its quotes.
    pub(crate) fn attribute_span(&self, name: &str) -> Option<Range<usize>> {
        let quoted = self.find(name)?.quoted;
        Some(self.offset + quoted.start..self.offset + quoted.end)
    }

    fn find(&self, name: &str) -> Option<Attribute> {
        self.read_attributes()
            .find(|found| self.source[found.name.clone()].eq_ignore_ascii_case(name.as_bytes()))
    }

    fn read_attributes(&self) -> impl Iterator<Item = Attribute> {
        let mut at = self.name.end;
        iter::from_fn(move || read_attribute(self.source, &mut at))
    }

    fn decode(&self, range: Range<usize>) -> Cow<'a, str> {
        decode(&self.source[range], self.encoding)
    }
}

/// Reads one attribute and moves `at` past it. After the last, `at` rests on `>` or at the end.
fn read_attribute(bytes: &[u8], at: &mut usize) -> Option<Attribute> {
    let is_space = |byte: u8| byte.is_ascii_whitespace();
    *at = skip(bytes, *at, |byte| is_space(byte) || byte == b'/');
    bytes.get(*at).filter(|&&byte| byte != b'>')?;
    let name = *at..skip(bytes, *at + 1, |byte| !ends_name(byte) && byte != b'=');

    let equals = skip(bytes, name.end, is_space);
    let (mut value, mut quotes) = (name.end..name.end, 0);
    if bytes.get(equals) == Some(&b'=') {
        let start = skip(bytes, equals + 1, is_space);
        // Only the last quote of its kind can lack a partner, so this search fails at most twice.
        let closing = bytes
            .get(start)
            .filter(|byte| b"\"'".contains(byte))
            .map(|&quote| skip(bytes, start + 1, |byte| byte != quote))
            .filter(|&closing| closing < bytes.len());
        (value, quotes) = match closing {
            Some(closing) => (start + 1..closing, 1),
            None => (
                start..skip(bytes, start, |byte| !is_space(byte) && byte != b'>'),
                0,
            ),
        };
    }
    *at = value.end + quotes;
    Some(Attribute {
        name,
        quoted: value.start - quotes..*at,
        value,
    })
}

fn ends_name(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>')
}

/// The offset of the first byte at or after `from` that is not `wanted`.
fn skip(bytes: &[u8], from: usize, wanted: impl Fn(u8) -> bool) -> usize {
    from + bytes[from..]
        .iter()
        .take_while(|&&byte| wanted(byte))
        .count()
}
