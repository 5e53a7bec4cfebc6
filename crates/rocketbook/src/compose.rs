//! New pages, in the form in which the device takes them.

use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::{array, iter::Flatten, ops::Range};

use bytes_util::{Limits, text};
use encoding_rs::Encoding;

use crate::{
    Error, Page, Result,
    chunks::Deflater,
    href::percent_decode,
    html::{Element, Html, Tag, balance, quote},
    index::{HtmlIndex, KeyIndex},
    menu::MENU_NAME,
    page::{DEFLATED, split_suffix},
    png,
};

/// Shorter pages, and the menu, are stored as they are, as rbmake stores them.
const MIN_DEFLATED_LEN: usize = 128;
const BOM: char = '\u{FEFF}';

/// An HTML page with its indexes.
pub(crate) struct Composed {
    pub(crate) html: Page<'static>,
    pub(crate) hidx: Page<'static>,
    /// Present if keys were asked for and the page has entries.
    pub(crate) hkey: Option<Page<'static>>,
}

impl IntoIterator for Composed {
    type Item = Page<'static>;
    type IntoIter = Flatten<array::IntoIter<Option<Page<'static>>, 3>>;

    fn into_iter(self) -> Self::IntoIter {
        let pages = [Some(self.html), Some(self.hidx), self.hkey];
        pages.into_iter().flatten()
    }
}

pub(crate) struct Composer {
    deflater: Deflater,
    encoding: &'static Encoding,
    limits: Limits,
}

impl Composer {
    pub(crate) fn new(encoding: &'static Encoding, limits: Limits) -> Result<Self> {
        if !encoding.is_ascii_compatible() {
            return Err(Error::BadEncoding(encoding));
        }
        Ok(Self {
            deflater: Deflater::new(),
            encoding,
            limits,
        })
    }

    /// Balances, encodes and indexes `source`. `relink` gives the new value of a link that is to change.
    pub(crate) fn html(
        &mut self,
        name: &str,
        source: &str,
        with_keys: bool,
        relink: impl Fn(&str) -> Option<String>,
    ) -> Result<Composed> {
        // Joining files leaves their byte-order marks in the text.
        let unmarked = source.contains(BOM).then(|| source.replace(BOM, ""));
        let source = balance(unmarked.as_deref().unwrap_or(source));
        let source = self.rewrite(&source, relink);
        let html = Html::new(encode(&source, self.encoding), self.encoding);
        self.verbatim(name, &html, with_keys)
    }

    /// Indexes `html`, and changes none of its bytes.
    pub(crate) fn verbatim(
        &mut self,
        name: &str,
        html: &Html<'_>,
        with_keys: bool,
    ) -> Result<Composed> {
        let stem = split_suffix(name).0;
        let hidx = HtmlIndex::generate_with(html, self.limits)?.serialize();
        let hkey = with_keys.then(|| KeyIndex::generate(html)).transpose()?;
        Ok(Composed {
            html: self.data(name, html.as_bytes())?,
            hidx: self.data(&format!("{stem}.hidx"), &hidx)?,
            hkey: hkey
                .filter(|index| !index.keys().is_empty())
                .map(|index| self.data(&format!("{stem}.hkey"), &index.serialize()))
                .transpose()?,
        })
    }

    pub(crate) fn data(&mut self, name: &str, data: &[u8]) -> Result<Page<'static>> {
        if data.len() < MIN_DEFLATED_LEN || name == MENU_NAME {
            return Page::create(name, 0, data.into());
        }
        Page::create(name, DEFLATED, self.deflater.deflate(data)?)
    }

    /// Changes links, page breaks and declarations of the encoding, and no other byte.
    fn rewrite<'s>(
        &self,
        source: &'s str,
        relink: impl Fn(&str) -> Option<String>,
    ) -> Cow<'s, str> {
        let mut out = String::new();
        // An XML declaration would name an encoding too, and the page is not XML.
        let declaration = source.starts_with("<?xml").then(|| source.find('>'));
        let mut copied = declaration.flatten().map_or(0, |end| end + 1);
        for tag in Html::from(source).tags().filter(|tag| !tag.is_closing()) {
            if tag.is_new_page() {
                out.extend([&source[copied..tag.span().start], "<HR SIZE=\"0\">"]);
                copied = tag.span().end;
                continue;
            }
            let mut changes = [self.change(&tag, &relink), decode_anchor(&tag)];
            changes.sort_by_key(|change| change.as_ref().map(|(span, _)| span.start));
            for (span, value) in changes.into_iter().flatten() {
                out.extend([&source[copied..span.start], &quote(&value)]);
                copied = span.end;
            }
        }
        // Adding to an empty `Cow` borrows, so a page that needs no change is not copied.
        Cow::from(out) + &source[copied..]
    }

    fn change(
        &self,
        tag: &Tag<'_>,
        relink: impl Fn(&str) -> Option<String>,
    ) -> Option<(Range<usize>, String)> {
        let charset = self.encoding.name();
        let is_content_type = |kind: Cow<'_, str>| kind.eq_ignore_ascii_case("content-type");
        let (attribute, new) = match tag.element() {
            Element::Meta if tag.attribute("http-equiv").is_some_and(is_content_type) => {
                ("content", format!("text/html; charset={charset}"))
            }
            Element::Meta => ("charset", charset.into()),
            _ => {
                let attribute = tag.link_attribute()?;
                (attribute, relink(&tag.attribute(attribute)?)?)
            }
        };
        replacement(tag, attribute, new)
    }
}

/// What `encoding` lacks comes out as `&#N;`.
fn encode<'s>(source: &'s str, encoding: &'static Encoding) -> Cow<'s, [u8]> {
    if encoding.is_single_byte() {
        return encoding.encode(source).0;
    }
    // The East Asian encoders write a look-alike for a few characters, such as `\` for `¥`.
    let mut exact = String::with_capacity(source.len());
    for character in source.chars() {
        let mut buffer = [0; 4];
        let alone = &*character.encode_utf8(&mut buffer);
        if character.is_ascii() || text::decode(&encoding.encode(alone).0, encoding) == alone {
            exact.push(character);
        } else {
            exact += &format!("&#{};", u32::from(character));
        }
    }
    encoding.encode(&exact).0.into_owned().into()
}

/// Links lose the percent escapes of their fragment, so the names of anchors must lose theirs.
fn decode_anchor(tag: &Tag<'_>) -> Option<(Range<usize>, String)> {
    let name = (tag.element() == Element::Anchor).then(|| tag.attribute("name"))??;
    replacement(tag, "name", percent_decode(&name))
}

fn replacement(tag: &Tag<'_>, attribute: &str, new: String) -> Option<(Range<usize>, String)> {
    let old = tag.attribute(attribute)?;
    (!old.is_empty() && new != old).then_some((tag.attribute_span(attribute)?, new))
}

/// `source` is what the caller knows the image as.
pub(crate) fn image(name: &str, source: &str, png: Vec<u8>) -> Result<Page<'static>> {
    if !png.starts_with(png::SIGNATURE) {
        return Err(Error::NotPng(source.into()));
    }
    Page::create(name, 0, png)
}
