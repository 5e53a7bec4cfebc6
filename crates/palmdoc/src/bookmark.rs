//! Bookmarks: stored in records after the text, or marked in the text itself.

use alloc::{string::String, vec::Vec};

use bytes_util::{Writer, nul_padded, text, until_nul};
use encoding_rs::Encoding;

use crate::{Error, ImageFormat, Limits, Result};

pub(crate) const RECORD_SIZE: usize = 20;
const NAME_SIZE: usize = 16;
/// How far from the end of the text the marker is looked for.
pub(crate) const MARKER_REACH: usize = 256;

/// A named place in the text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Bookmark {
    /// What a reader's menu shows.
    pub name: String,
    /// A byte offset into [`raw_text`](crate::Document::raw_text). It may lie past the end.
    pub offset: usize,
}

/// The name and offset in `record`, if it is a bookmark.
pub(crate) fn read(record: &[u8]) -> Option<(&[u8], usize)> {
    let (name, offset) = record.split_first_chunk::<NAME_SIZE>()?;
    let offset = u32::from_be_bytes(offset.try_into().ok()?) as usize;
    ImageFormat::of(record)
        .is_none()
        .then_some((until_nul(name), offset))
}

pub(crate) fn write(name: &str, offset: u32, encoding: &'static Encoding) -> Result<Vec<u8>> {
    let bytes = text::encode(name, encoding)?;
    let bad_name = || Error::BadBookmarkName {
        name: name.into(),
        len: bytes.len(),
    };
    let field: [u8; NAME_SIZE - 1] = nul_padded(&bytes).ok_or_else(bad_name)?;
    let mut out = Writer::with_capacity(RECORD_SIZE);
    out.c_string(&field);
    out.u32_be(offset);
    if bytes.is_empty() || read(out.as_bytes()).is_none_or(|(name, _)| *name != *bytes) {
        return Err(bad_name());
    }
    Ok(out.into_bytes())
}

/// The `M` of a text that ends in `<M>`.
pub(crate) fn marker(raw: &[u8]) -> Option<&[u8]> {
    let tail = &raw[raw.len().saturating_sub(MARKER_REACH)..];
    let end = tail
        .iter()
        .rposition(|byte| !byte.is_ascii_whitespace() && !b"\0\x1A".contains(byte))?;
    let inside = tail[..=end].strip_suffix(b">")?;
    let marker = &inside[inside.iter().rposition(|&byte| byte == b'<')? + 1..];
    (!marker.is_empty() && !marker.iter().any(is_line_end)).then_some(marker)
}

/// A bookmark for each line of `raw` that starts with its marker.
pub(crate) fn find(
    raw: &[u8],
    encoding: &'static Encoding,
    limits: Limits,
) -> Result<Vec<Bookmark>> {
    let Some(marker) = marker(raw) else {
        return Ok(Vec::new());
    };
    let mut budget = limits.budget();
    let (mut bookmarks, mut offset) = (Vec::new(), 0);
    for line in raw.split_inclusive(is_line_end) {
        if let Some(name) = line.strip_prefix(marker) {
            // A bookmark takes many times the memory of a short line, and a name can triple.
            budget.spend(
                name.len()
                    .saturating_mul(3)
                    .saturating_add(2 * size_of::<Bookmark>()),
            )?;
            let name = text::decode(name, encoding).trim().into();
            bookmarks.push(Bookmark { name, offset });
        }
        offset += line.len();
    }
    Ok(bookmarks)
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}
