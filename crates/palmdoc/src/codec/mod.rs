//! PalmDoc compression: a byte-aligned LZ77 with four kinds of token.
//!
//! | first byte | token |
//! |---|---|
//! | `00`, `09..=7F` | that byte |
//! | `01..=08` | a run of that many bytes, stored as they are |
//! | `80..=BF` | with the next byte, a copy: `10`, 11 bits of distance, 3 bits of length less 3 |
//! | `C0..=FF` | a space, then that byte without its top bit |

mod decode;
mod encode;
mod level;
mod matches;

pub use decode::{DecodeError, decompress, decompress_into, decompressed_len};
pub use encode::{Compressor, compress};
pub use level::Level;

const MAX_RUN: usize = 8;
const MIN_COPY: usize = 3;
const MAX_COPY: usize = 10;
const MAX_DISTANCE: usize = 2047;
