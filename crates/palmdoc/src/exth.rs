//! `EXTH`, the list of metadata that may follow the `MOBI` block of record 0.

use core::iter;

use bytes_util::Reader;

use crate::header::Mobi;

const COVER: u32 = 201;
/// Far more than any book has. Each entry is compared with those before it.
const MAX_ENTRIES: u32 = 1024;

/// The type and value of each entry, as far as they can be read.
fn entries(record: &[u8], mobi: Mobi) -> impl Iterator<Item = (u32, &[u8])> {
    let mut input = Reader::at(record, mobi.end);
    let count = match (input.array(), input.u32_be(), input.u32_be()) {
        (Ok(tag), Ok(_len), Ok(count)) if tag == *b"EXTH" => count.min(MAX_ENTRIES),
        _ => 0,
    };
    let entry = move || {
        let (kind, len) = (input.u32_be().ok()?, input.u32_be().ok()?);
        Some((kind, input.bytes(len.checked_sub(8)? as usize).ok()?))
    };
    iter::from_fn(entry).take(count as usize)
}

/// The entries that are text, by their Dublin Core names, and then the header's own title.
pub(crate) fn fields(record: &[u8], mobi: Mobi) -> impl Iterator<Item = (&'static str, &[u8])> {
    let named = entries(record, mobi).filter_map(|(kind, value)| {
        let name = match kind {
            100 => "creator",
            101 => "publisher",
            103 => "description",
            104 => "isbn",
            105 => "subject",
            106 => "date",
            108 => "contributor",
            109 => "rights",
            503 => "title",
            524 => "language",
            _ => return None,
        };
        Some((name, value))
    });
    named.chain(mobi.title(record).map(|title| ("title", title)))
}

/// The `recindex` of the cover. The entry counts images from 0.
pub(crate) fn cover(record: &[u8], mobi: Mobi) -> Option<usize> {
    let (_, value) = entries(record, mobi).find(|&(kind, _)| kind == COVER)?;
    Some(Reader::new(value).u32_be().ok()?.checked_add(1)? as usize)
}
