use crate::{Error, Result, bits::WIDTHS};

/// The size of a literal token: the flag and one byte.
pub(crate) const LITERAL_BITS: usize = 9;

/// The widths of the two fields of a copy. A stream does not record them, so both sides must agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Params {
    offset_bits: u8,
    length_bits: u8,
}

impl Params {
    /// The widths of a SoftBook's text: 14 offset bits and 3 length bits.
    pub const SOFTBOOK: Self = Self {
        offset_bits: 14,
        length_bits: 3,
    };

    /// Checks a pair of widths.
    ///
    /// # Errors
    ///
    /// Unless each is from 1 to 24.
    pub fn new(offset_bits: u8, length_bits: u8) -> Result<Self> {
        if !WIDTHS.contains(&offset_bits) || !WIDTHS.contains(&length_bits) {
            return Err(Error::Widths {
                offset_bits,
                length_bits,
            });
        }
        Ok(Self {
            offset_bits,
            length_bits,
        })
    }

    /// The width of a copy's offset field.
    pub const fn offset_bits(self) -> u8 {
        self.offset_bits
    }

    /// The width of a copy's length field.
    pub const fn length_bits(self) -> u8 {
        self.length_bits
    }

    /// The size of the ring in bytes, which is how far back a copy can reach.
    pub const fn window_len(self) -> usize {
        1 << self.offset_bits
    }

    /// The size of a copy token: the flag and both fields.
    pub(crate) const fn copy_bits(self) -> usize {
        1 + self.offset_bits as usize + self.length_bits as usize
    }

    /// The size of the end marker: a copy from index 0, without a length.
    pub(crate) const fn end_marker_bits(self) -> usize {
        1 + self.offset_bits as usize
    }

    /// What a length field of zero means: the shortest copy that is smaller than its literals.
    pub(crate) const fn min_copy(self) -> usize {
        self.copy_bits() / LITERAL_BITS + 1
    }

    pub(crate) const fn max_copy(self) -> usize {
        self.min_copy() + (1 << self.length_bits) - 1
    }

    /// Where the decoded byte at `offset` sits in the ring. Index 0 is the end marker's.
    pub(crate) const fn ring_index(self, offset: usize) -> usize {
        offset.wrapping_add(1) & (self.window_len() - 1)
    }
}
