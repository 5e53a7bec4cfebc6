use crate::{LimitExceeded, bits::WIDTHS};

/// The result of anything in this crate that can fail.
pub type Result<T> = core::result::Result<T, Error>;

/// Why a stream or a parameter was refused. A position counts bytes from the start of the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A field width is out of range.
    #[error(
        "{offset_bits} offset bits and {length_bits} length bits are not valid LZSS widths: each must be from {} to {}",
        WIDTHS.start(),
        WIDTHS.end()
    )]
    Widths {
        /// The width asked for the offset field.
        offset_bits: u8,
        /// The width asked for the length field.
        length_bits: u8,
    },
    /// The mask of a restart point does not select one bit.
    #[error("the mask of a restart point is {0:#04x}, but must have exactly one bit set")]
    Mask(u8),
    /// The stream stops before its end marker.
    #[error("the LZSS stream is truncated: it stops at byte {position}, before its end marker")]
    Truncated {
        /// The length of the stream.
        position: usize,
    },
    /// A copy reads from before the place where decoding began.
    #[error(
        "the LZSS copy at byte {position} reaches {distance} bytes back, outside the {decoded} bytes decoded so far"
    )]
    Distance {
        /// The byte in which the token starts.
        position: usize,
        /// How far back it reaches.
        distance: usize,
        /// How much had been decoded before it.
        decoded: usize,
    },
    /// The stream, or what it decodes to, is larger than the [`Limits`](crate::Limits) allow.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}
