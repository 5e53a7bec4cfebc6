//! Titles, ids and file names: how they are stored, and how they are looked up.

use alloc::{borrow::Cow, string::String, vec::Vec};

use bytes_util::{palm, text};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// The size of the longest name of a Palm database.
const MAX_LABEL_LEN: usize = 31;

/// calibre writes these strings as UTF-8, whatever the encoding of the text.
pub(crate) fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    match str::from_utf8(bytes) {
        // Two of Palm's own characters lie within ASCII.
        Ok(name) if !name.is_ascii() || encoding != WINDOWS_1252 => name.into(),
        _ => palm::decode(bytes, encoding).into_owned(),
    }
}

/// Decodes the name of the database, which its writer may have cut inside a character.
pub(crate) fn decode_label(bytes: &[u8], encoding: &'static Encoding) -> String {
    let Err(error) = str::from_utf8(bytes) else {
        return decode(bytes, encoding);
    };
    let is_cut_utf8 = error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii();
    palm::decode_name(bytes, if is_cut_utf8 { UTF_8 } else { encoding })
}

/// As much of `title` as fits the name of a database.
pub(crate) fn encode_label(title: &str, encoding: &'static Encoding) -> Vec<u8> {
    let ends = title.char_indices().map(|(at, last)| at + last.len_utf8());
    let starts = ends.take(MAX_LABEL_LEN).map(|end| &title[..end]);
    let labels = starts.map(|start| encode(start, encoding));
    let longest = labels.filter(|label| label.len() <= MAX_LABEL_LEN).last();
    longest.unwrap_or_default().into_owned()
}

/// Gives `name` in `encoding` if [`decode`] would read that back, and else in UTF-8.
pub(crate) fn encode<'a>(name: &'a str, encoding: &'static Encoding) -> Cow<'a, [u8]> {
    let encoded = text::encode(name, encoding).ok();
    encoded
        .filter(|bytes| decode(bytes, encoding) == name)
        .unwrap_or(name.as_bytes().into())
}

/// Records by name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Names {
    /// In file order.
    entries: Vec<(String, usize)>,
    /// Each name in lower case with its place in `entries`, sorted by that and then by the name.
    sorted: Vec<(String, usize)>,
}

impl Names {
    pub(crate) fn new<'a>(
        records: impl IntoIterator<Item = (&'a [u8], usize)>,
        encoding: &'static Encoding,
    ) -> Self {
        let entries: Vec<_> = records
            .into_iter()
            .map(|(name, record)| (decode(name, encoding), record))
            .collect();
        let folded = entries.iter().map(|(name, _)| name.to_lowercase());
        let mut sorted: Vec<(String, usize)> = folded.zip(0..).collect();
        sorted.sort_by(|a, b| (&a.0, &entries[a.1]).cmp(&(&b.0, &entries[b.1])));
        Self { entries, sorted }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (&str, usize)> {
        self.entries.iter().map(|(name, record)| (&**name, *record))
    }

    /// The first record of exactly this name, or else one whose name differs only in case.
    pub(crate) fn find(&self, name: &str) -> Option<(&str, usize)> {
        let folded = name.to_lowercase();
        let first_from = |name: &str| {
            let at = self.sorted.partition_point(|(other, index)| {
                (other, &*self.entries[*index].0) < (&folded, name)
            });
            let (_, index) = self.sorted.get(at).filter(|(other, _)| *other == folded)?;
            let (name, record) = &self.entries[*index];
            Some((&**name, *record))
        };
        first_from(name)
            .filter(|(found, _)| *found == name)
            .or_else(|| first_from(""))
    }
}
