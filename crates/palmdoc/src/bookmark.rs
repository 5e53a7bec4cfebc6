//! Bookmarks: stored in records after the text, or marked in the text itself.

use alloc::{format, string::String, vec::Vec};

use bytes_util::{Writer, nul_padded, palm, until_nul};
use encoding_rs::Encoding;

use crate::{Document, Error, ImageFormat, Limits, Result, header::BOOKMARK_SIZE, teal};

pub(crate) const NAME_SIZE: usize = 16;
/// How far from the end of the text the marker is looked for.
const MARKER_REACH: usize = 256;

/// A named place in the text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Bookmark {
    /// What a reader's menu shows.
    pub name: String,
    /// A byte offset into [`raw_text`](crate::Document::raw_text). It may lie past the end.
    pub offset: usize,
}

impl Document<'_> {
    /// The stored bookmarks, in the order of their records.
    pub fn bookmarks(&self) -> Vec<Bookmark> {
        let encoding = self.name_encoding();
        let decode = |(_, (name, offset))| Bookmark {
            name: palm::decode_name(name, encoding),
            offset,
        };
        self.bookmark_records().map(decode).collect()
    }

    /// The bookmarks that the text itself marks: the lines that start with its
    /// [`bookmark_marker`](Self::bookmark_marker). The rest of each line is its name.
    ///
    /// # Errors
    ///
    /// As [`raw_text`](Self::raw_text).
    pub fn text_bookmarks(&self) -> Result<Vec<Bookmark>> {
        if self.bookmark_marker()?.is_none() {
            return Ok(Vec::new());
        }
        let found = self.text_bookmarks_in(&self.raw_text()?)?;
        Ok(found.map(|(_, bookmarks)| bookmarks).unwrap_or_default())
    }

    /// The [`bookmark_marker`](Self::bookmark_marker) and the
    /// [`text_bookmarks`](Self::text_bookmarks), for a caller that has the
    /// [`raw_text`](Self::raw_text) already.
    ///
    /// Gives `None` if no line is marked. A last `<…>` is then part of the text, such as an address.
    ///
    /// # Errors
    ///
    /// If the bookmarks go past the [`Limits`].
    pub fn text_bookmarks_in(&self, raw: &[u8]) -> Result<Option<(String, Vec<Bookmark>)>> {
        let Some((marker, decoded)) = self.marker_in(raw) else {
            return Ok(None);
        };
        let bookmarks = find(raw, marker, self.encoding(), self.limits)?;
        Ok((!bookmarks.is_empty()).then_some((decoded, bookmarks)))
    }

    /// The `M` of a plain text that ends in `<M>`.
    ///
    /// # Errors
    ///
    /// As [`read_range`](Self::read_range), for the end of the text.
    pub fn bookmark_marker(&self) -> Result<Option<String>> {
        let len = self.raw_text_len();
        let tail = self.read_range(len.saturating_sub(MARKER_REACH)..len)?;
        Ok(self.marker_in(&tail).map(|(_, decoded)| decoded))
    }

    fn marker_in<'t>(&self, raw: &'t [u8]) -> Option<(&'t [u8], String)> {
        let marker = marker(raw).filter(|_| !self.is_html())?;
        let decoded = palm::decode(marker, self.encoding()).into_owned();
        (!teal::is_tag(&format!("<{decoded}>"))).then_some((marker, decoded))
    }

    /// The index of each bookmark's record, with its name and offset.
    pub(crate) fn bookmark_records(&self) -> impl Iterator<Item = (usize, (&[u8], usize))> {
        let records = (self.first_trailing()..).zip(self.trailing_records());
        records.filter_map(|(index, record)| Some((index, read(&record.data)?)))
    }
}

/// The name and offset in `record`, if it is a bookmark.
fn read(record: &[u8]) -> Option<(&[u8], usize)> {
    let (name, offset) = record.split_first_chunk::<NAME_SIZE>()?;
    let offset = u32::from_be_bytes(offset.try_into().ok()?) as usize;
    ImageFormat::of(record)
        .is_none()
        .then_some((until_nul(name), offset))
}

pub(crate) fn write(name: &str, offset: u32, encoding: &'static Encoding) -> Result<Vec<u8>> {
    let bytes = palm::encode(name, encoding)?;
    let bad_name = || Error::BadBookmarkName {
        name: name.into(),
        len: bytes.len(),
    };
    let field: [u8; NAME_SIZE - 1] = nul_padded(&bytes).ok_or_else(bad_name)?;
    let mut out = Writer::with_capacity(BOOKMARK_SIZE);
    out.c_string(&field);
    out.u32_be(offset);
    if bytes.is_empty() || read(out.as_bytes()).is_none_or(|(name, _)| *name != *bytes) {
        return Err(bad_name());
    }
    Ok(out.into_bytes())
}

/// The `M` of a text that ends in `<M>`.
fn marker(raw: &[u8]) -> Option<&[u8]> {
    let tail = &raw[raw.len().saturating_sub(MARKER_REACH)..];
    let end = tail
        .iter()
        .rposition(|byte| !byte.is_ascii_whitespace() && !b"\0\x1A".contains(byte))?;
    let inside = tail[..=end].strip_suffix(b">")?;
    let marker = &inside[inside.iter().rposition(|&byte| byte == b'<')? + 1..];
    (!marker.is_empty() && !marker.iter().any(is_line_end)).then_some(marker)
}

/// A bookmark for each line of `raw` that starts with `marker`.
fn find(
    raw: &[u8],
    marker: &[u8],
    encoding: &'static Encoding,
    limits: Limits,
) -> Result<Vec<Bookmark>> {
    let mut budget = limits.budget();
    let (mut bookmarks, mut offset) = (Vec::new(), 0);
    for line in raw.split_inclusive(is_line_end) {
        if let Some(name) = line.strip_prefix(marker) {
            // A bookmark takes many times the memory of a short line, and a name can triple.
            budget.spend(2 * size_of::<Bookmark>())?;
            budget.spend(name.len().saturating_mul(3))?;
            let name = palm::decode(name, encoding).trim().into();
            bookmarks.push(Bookmark { name, offset });
        }
        offset += line.len();
    }
    Ok(bookmarks)
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n' | 0x0B)
}
