//! The frame of a record: a tag, a length, that many bytes, and perhaps padding.

use alloc::{string::String, vec::Vec};

use bytes_util::Reader;

use crate::{Fault, Tag};

/// The value of a pointer, position or id that is not set.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Block<'a> {
    pub(crate) tag: Tag,
    pub(crate) body: &'a [u8],
    pub(crate) padding: &'a [u8],
}

impl<'a> Block<'a> {
    pub(crate) const HEAD: usize = 8;
    pub(crate) const EMPTY: Self = Self {
        tag: Tag::DATA,
        body: &[],
        padding: &[],
    };

    pub(crate) fn read(record: &'a [u8]) -> Result<Self, Fault> {
        let truncated = |body_len| Fault::Truncated {
            len: record.len(),
            expected: Self::HEAD.saturating_add(body_len),
        };
        let len = word(record, 4).ok_or(truncated(0))? as usize;
        let tag = Tag::of(record).ok_or(Fault::NoTag)?;
        let (body, padding) = record[Self::HEAD..]
            .split_at_checked(len)
            .ok_or(truncated(len))?;
        Ok(Self { tag, body, padding })
    }

    /// The body as text, and what is wrong with it.
    pub(crate) fn text(self) -> (String, Option<Fault>) {
        // Writers pad a record to four bytes, and may end the file with a word of ones.
        let padding = self
            .padding
            .strip_suffix(&[0xFF; 4])
            .unwrap_or(self.padding);
        let mut fault = (!matches!(padding.len(), 0 | 2)).then_some(Fault::Surplus(padding.len()));

        let (units, odd) = self.body.as_chunks();
        let characters = char::decode_utf16(units.iter().map(|&unit| u16::from_be_bytes(unit)));
        let mut text = String::with_capacity(units.len());
        for character in characters.map(Result::ok).chain(odd.iter().map(|_| None)) {
            text.push(character.unwrap_or_else(|| {
                fault = Some(Fault::BadText);
                char::REPLACEMENT_CHARACTER
            }));
        }
        text.shrink_to_fit();
        (text, fault)
    }
}

/// Amazon's server writes a state record as one number, or as nothing.
pub(crate) fn is_bare(record: &[u8]) -> bool {
    matches!(record.len(), 0 | 4) && !Tag::of(record).is_some_and(Tag::is_known)
}

/// The number at `offset`, if the record reaches that far.
pub(crate) fn word(record: &[u8], offset: usize) -> Option<u32> {
    Reader::at(record, offset).u32_be().ok()
}

/// The id that a pointer names. Zero is the id of `BPAR`, and some writers use it for none.
pub(crate) fn pointer(word: u32) -> Option<u32> {
    (word != NONE && word != 0).then_some(word)
}

/// Frames `body`, without padding: calibre stops reading at the first padded record.
pub(crate) fn write(tag: Tag, body: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let mut record: Vec<u8> = tag.0.into_iter().chain([0; 4]).chain(body).collect();
    // A body beyond 4 GiB makes the whole file too large, and is refused with it.
    let len = u32::try_from(record.len() - Block::HEAD).unwrap_or(NONE);
    record[4..Block::HEAD].copy_from_slice(&len.to_be_bytes());
    record
}

pub(crate) fn write_words(tag: Tag, words: impl IntoIterator<Item = u32>) -> Vec<u8> {
    write(tag, words.into_iter().flat_map(u32::to_be_bytes))
}

pub(crate) fn write_text(tag: Tag, text: &str) -> Vec<u8> {
    write(tag, text.encode_utf16().flat_map(u16::to_be_bytes))
}
