use crate::{Error, Result};

/// A place where decoding can begin: a token starts there, and no later copy reaches back past it.
///
/// The ring index is not reset at such a point, so the stream also decodes straight through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RestartPoint {
    decoded_offset: usize,
    byte_offset: usize,
    bit_mask: u8,
}

impl RestartPoint {
    /// The start of any stream.
    pub const START: Self = Self {
        decoded_offset: 0,
        byte_offset: 0,
        bit_mask: 0x80,
    };

    /// Makes a point from the three fields that a SoftBook stores for it.
    ///
    /// # Errors
    ///
    /// Unless `bit_mask` has exactly one bit set.
    pub fn new(decoded_offset: usize, byte_offset: usize, bit_mask: u8) -> Result<Self> {
        if !bit_mask.is_power_of_two() {
            return Err(Error::Mask(bit_mask));
        }
        Ok(Self {
            decoded_offset,
            byte_offset,
            bit_mask,
        })
    }

    /// How many decoded bytes come before the point.
    pub const fn decoded_offset(self) -> usize {
        self.decoded_offset
    }

    /// The byte of the stream in which the token starts.
    pub const fn byte_offset(self) -> usize {
        self.byte_offset
    }

    /// The token's first bit within that byte, from `0x80` for the first to `0x01` for the last.
    pub const fn bit_mask(self) -> u8 {
        self.bit_mask
    }

    pub(crate) fn at_bit(decoded_offset: usize, bit: u64) -> Self {
        Self {
            decoded_offset,
            byte_offset: (bit / 8) as usize,
            bit_mask: 0x80 >> (bit % 8),
        }
    }

    /// How many bits of the stream come before the point.
    pub(crate) fn bit(self) -> u64 {
        (self.byte_offset as u64).saturating_mul(8) | u64::from(self.bit_mask.leading_zeros())
    }
}
