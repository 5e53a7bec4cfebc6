//! Conversions between Unicode and legacy code pages that lose nothing in silence.

use alloc::borrow::Cow;

use encoding_rs::Encoding;

/// A character has no place in a code page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{character:?} (U+{:04X}) cannot be written in {}", u32::from(*character), encoding.name())]
#[non_exhaustive]
pub struct Unmappable {
    /// The first such character.
    pub character: char,
    /// The code page.
    pub encoding: &'static Encoding,
}

/// Decodes `bytes`. A leading byte-order mark is text like any other.
pub fn decode<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    encoding.decode_without_bom_handling(bytes).0
}

/// Decodes `bytes` as UTF-8 if they are valid, which legacy text hardly ever is, else as `fallback`.
pub fn decode_utf8_or<'a>(bytes: &'a [u8], fallback: &'static Encoding) -> Cow<'a, str> {
    str::from_utf8(bytes).map_or_else(|_| decode(bytes, fallback), Cow::Borrowed)
}

/// Encodes `text`.
///
/// # Errors
///
/// If `encoding` lacks one of its characters. `encoding_rs` writes no UTF-16, so that lacks all.
pub fn encode<'a>(text: &'a str, encoding: &'static Encoding) -> Result<Cow<'a, [u8]>, Unmappable> {
    let strictly = |text| match encoding.encode(text) {
        (bytes, used, false) if used == encoding => Some(bytes),
        _ => None,
    };
    strictly(text).ok_or_else(|| Unmappable {
        character: text
            .char_indices()
            .find(|&(at, character)| strictly(&text[at..at + character.len_utf8()]).is_none())
            .map_or(char::REPLACEMENT_CHARACTER, |(_, character)| character),
        encoding,
    })
}
