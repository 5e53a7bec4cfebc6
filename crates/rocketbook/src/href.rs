//! The parts of a link, and how its path is matched to a name.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use bytes_util::text;
use encoding_rs::WINDOWS_1252;

/// A link within a book, with its escapes still in place.
pub(crate) struct Href<'h> {
    pub(crate) path: &'h str,
    pub(crate) fragment: Option<&'h str>,
}

impl<'h> Href<'h> {
    /// Gives `None` for an address outside the book.
    pub(crate) fn parse(href: &'h str) -> Option<Self> {
        let href = href.trim_ascii();
        let (address, fragment) = href.split_once('#').unwrap_or((href, ""));
        let path = address.split_once('?').map_or(address, |(path, _)| path);
        // One letter before the colon is a drive.
        let is_scheme = |(scheme, _): (&str, &str)| {
            scheme.len() > 1
                && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
                && scheme
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
        };
        let external = path.starts_with("//") || path.split_once(':').is_some_and(is_scheme);
        (!external).then_some(Self {
            path,
            fragment: Some(fragment).filter(|fragment| !fragment.is_empty()),
        })
    }
}

/// Finds a number by a name: exactly if possible, else as loosely as links are written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    exact: BTreeMap<String, usize>,
    loose: BTreeMap<String, usize>,
}

impl Names {
    /// Gives `false`, and keeps the earlier number, if exactly this name is taken.
    pub(crate) fn insert(&mut self, name: &str, index: usize) -> bool {
        self.loose.entry(loosen(name)).or_insert(index);
        *self.exact.entry(name.into()).or_insert(index) == index
    }

    pub(crate) fn get(&self, name: &str) -> Option<usize> {
        self.exact
            .get(name)
            .or_else(|| self.loose.get(&loosen(name)))
            .copied()
    }
}

fn loosen(name: &str) -> String {
    let mut name = percent_decode(name).to_lowercase();
    if name.ends_with(".htm") {
        name.push('l');
    }
    name
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

pub(crate) fn percent_decode(text: &str) -> String {
    let mut pieces = text.as_bytes().split(|&byte| byte == b'%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digit = |at| {
            piece
                .get(at)
                .and_then(|&byte| char::from(byte).to_digit(16))
        };
        let (byte, rest) = match (digit(0), digit(1)) {
            (Some(high), Some(low)) => ((high * 16 + low) as u8, &piece[2..]),
            _ => (b'%', piece),
        };
        bytes.push(byte);
        bytes.extend(rest);
    }
    text::decode_utf8_or(&bytes, WINDOWS_1252).into_owned()
}
