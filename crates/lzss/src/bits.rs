//! The bit stream, most significant bit first.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// How many bits [`peek`] is sure to give, wherever in a byte it starts.
pub(crate) const PEEK_BITS: usize = 57;

/// The widths that a field may have. With these, the longest token fits [`PEEK_BITS`].
pub(crate) const WIDTHS: RangeInclusive<u8> = 1..=24;

/// The bits from `bit` on, at the top of a word, and zeros past the end of the stream.
#[inline]
pub(crate) fn peek(stream: &[u8], bit: u64) -> u64 {
    let start = usize::try_from(bit / 8).unwrap_or(usize::MAX);
    word_at(stream, start) << (bit % 8)
}

/// The eight bytes from `start` on, the first at the top, and zeros past the end.
#[inline]
pub(crate) fn word_at(bytes: &[u8], start: usize) -> u64 {
    let rest = bytes.get(start..).unwrap_or_default();
    u64::from_be_bytes(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)))
}

#[cold]
fn padded(tail: &[u8]) -> [u8; 8] {
    let mut bytes = [0; 8];
    bytes[..tail.len()].copy_from_slice(tail);
    bytes
}

#[derive(Default)]
pub(crate) struct BitWriter {
    bytes: Vec<u8>,
    /// The last `pending_bits` bits of this do not fill a byte yet.
    pending: u64,
    pending_bits: usize,
}

impl BitWriter {
    /// Appends `value`, which fits `width` bits.
    #[inline]
    pub(crate) fn put(&mut self, value: u64, width: usize) {
        self.pending = self.pending << width | value;
        self.pending_bits += width;
        // Writing a whole word and taking back the excess needs no loop.
        let len = self.bytes.len() + self.pending_bits / 8;
        let word = self.pending << (64 - self.pending_bits);
        self.bytes.extend_from_slice(&word.to_be_bytes());
        self.bytes.truncate(len);
        self.pending_bits %= 8;
    }

    /// How many bits have been written.
    pub(crate) fn position(&self) -> u64 {
        self.bytes.len() as u64 * 8 + self.pending_bits as u64
    }

    /// Fills the last byte with zero bits.
    pub(crate) fn finish(mut self) -> Vec<u8> {
        self.put(0, 7);
        self.bytes
    }
}
