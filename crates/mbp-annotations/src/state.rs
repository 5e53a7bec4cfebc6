//! The state record: what a reader needs to resume layout at a position. Only its head is known.

use alloc::vec::Vec;

use crate::{
    Tag,
    block::{self, Block, NONE},
};

const EBAR: u32 = u32::from_be_bytes(*b"EBAR");
const EBVS: u32 = u32::from_be_bytes(*b"EBVS");

/// The head of a real record, with none of the variable data that follows it there.
pub(crate) fn write(book_id: Option<u32>, position: u32) -> Vec<u8> {
    let book_id = book_id.unwrap_or(NONE);
    let head = [EBAR, 1, 0, EBVS, 4, book_id, 1, 8, NONE, 0, 0x10];
    block::write_words(Tag::DATA, head.into_iter().chain([position, 0, 0xFDEA]))
}

/// Where `EBVS` lies in `record`, if it has the usual head.
fn ebvs(record: &[u8]) -> Option<usize> {
    let has_ebvs = |&offset: &usize| block::word(record, offset) == Some(EBVS);
    [Block::HEAD, Block::HEAD + 12].into_iter().find(has_ebvs)
}

pub(crate) fn is_state(record: &[u8]) -> bool {
    ebvs(record).is_some()
}

/// The book that `record` is for, if it has the usual head.
pub(crate) fn book_id(record: &[u8]) -> Option<u32> {
    block::word(record, ebvs(record)? + 8).filter(|&id| id != NONE)
}
