//! `BPAR`, the first record: the last-read position and the id of the book.

use alloc::vec::Vec;

use bytes_util::Writer;

use crate::{
    Fault, Position, Record, Tag,
    block::{self, Block, NONE},
};

const LAST_READ: usize = 12;
const STATE: usize = 20;
/// A word that is all ones in every file.
const ONES: usize = 24;
const BOOK_ID: usize = 32;
const MIN_SIZE: usize = 40;
/// What Kindle for PC writes while it declares a length of zero.
const UNDECLARED_SIZE: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bpar {
    pub(crate) last_read: Option<Position>,
    pub(crate) state: Option<u32>,
    pub(crate) book_id: Option<u32>,
}

impl Bpar {
    /// The fields of the first of `records`, if it is a sound `BPAR`.
    pub(crate) fn of(records: &[Record<'_>]) -> Option<Self> {
        Self::read(&records.first()?.data)
    }

    /// Reads by fixed offsets, because the declared length cannot be trusted.
    fn read(record: &[u8]) -> Option<Self> {
        let word = |offset| block::word(record, offset).filter(|&word| word != NONE);
        (Tag::of(record) == Some(Tag::BPAR) && record.len() >= MIN_SIZE).then(|| Self {
            last_read: word(LAST_READ).map(Position),
            state: word(STATE).and_then(block::pointer),
            book_id: word(BOOK_ID),
        })
    }

    /// Whether bytes were added or lost around the position, which moves the word of ones.
    pub(crate) fn has_shifted(record: &[u8]) -> bool {
        let is_ones = |offset| block::word(record, offset) == Some(NONE);
        Self::read(record).is_some() && !is_ones(ONES) && (ONES - 3..=ONES + 3).any(is_ones)
    }

    /// The fault of a record that is too short, which matters only where it ends the file.
    pub(crate) fn cut(record: &[u8]) -> Option<Fault> {
        let (len, expected) = (record.len(), UNDECLARED_SIZE);
        match Block::read(record) {
            Ok(Block { body: [], .. }) if len < expected => {
                Some(Fault::Truncated { len, expected })
            }
            read => read.err(),
        }
    }

    /// A record with no position, and with the constants of real files in the unknown fields.
    pub(crate) fn blank(book_id: Option<u32>) -> Vec<u8> {
        let book_id = book_id.unwrap_or(NONE);
        let fields = [NONE, NONE, 0, NONE, NONE, 0x7F, book_id, 0xDE17_7425];
        block::write_words(Tag::BPAR, fields.into_iter().chain([NONE; 4]).chain([0; 2]))
    }

    /// A copy of `record`, which [`read`](Self::read) accepts, with this position and state.
    pub(crate) fn write_over(self, record: &[u8]) -> Vec<u8> {
        let mut out = Writer::new();
        out.bytes(record);
        let position = self.last_read.map_or(NONE, |position| position.0);
        out.patch(LAST_READ, &position.to_be_bytes());
        out.patch(STATE, &self.state.unwrap_or(NONE).to_be_bytes());
        out.into_bytes()
    }
}
