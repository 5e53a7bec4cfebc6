//! MVCOMP, the compression of `.amc` articles.
//!
//! A stream is a run of little-endian 16-bit words with no header and no end mark. It grows at
//! most eightfold, so the size of the input bounds the size of the output.
//!
//! ```
//! let packed = amb::mvcomp::compress(b"to and fro and to and fro");
//! assert_eq!(packed.len(), 14);
//! assert_eq!(amb::mvcomp::decompress(&packed)?, b"to and fro and to and fro");
//! # Ok::<(), amb::mvcomp::DecodeError>(())
//! ```

use alloc::{vec, vec::Vec};
use core::{iter, mem};

const WINDOW: usize = 4096;
const MIN_COPY: usize = 2;
const MAX_COPY: usize = 16;
/// A literal word holds one byte and announces up to this many pairs of bytes after it.
const MAX_PAIRS: u8 = 15;
const MAX_LITERALS: usize = 1 + 2 * MAX_PAIRS as usize;
pub(crate) const MAX_GROWTH: usize = MAX_COPY / 2;

/// Why a stream does not decompress.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The stream ends inside a word or a run of literals.
    #[error("the compressed data is truncated inside the token at byte {position}")]
    Truncated {
        /// Where the token starts.
        position: usize,
    },
    /// A copy starts before the first byte of the output.
    #[error(
        "the compressed data at byte {position} copies from {distance} bytes back, before the start"
    )]
    Distance {
        /// Where the token starts.
        position: usize,
        /// How far back it reaches.
        distance: usize,
    },
}

enum Token<'a> {
    Literals(u8, &'a [u8]),
    Copy { distance: usize, len: usize },
}

/// Hands each sound token to `visit` with its place in the output, and gives the output's size.
#[inline]
fn walk(input: &[u8], mut visit: impl FnMut(usize, Token<'_>)) -> Result<usize, DecodeError> {
    let mut rest = input;
    let mut at = 0usize;
    while !rest.is_empty() {
        let position = input.len() - rest.len();
        let truncated = DecodeError::Truncated { position };
        let (&[low, high], after) = rest.split_first_chunk().ok_or(truncated)?;
        rest = after;
        let len = if high <= MAX_PAIRS {
            let more = rest.split_off(..2 * usize::from(high)).ok_or(truncated)?;
            visit(at, Token::Literals(low, more));
            1 + more.len()
        } else {
            let distance = usize::from(u16::from_le_bytes([low, high & 0x0F])) + 1;
            let len = usize::from(high >> 4) + 1;
            if distance > at {
                return Err(DecodeError::Distance { position, distance });
            }
            visit(at, Token::Copy { distance, len });
            len
        };
        at = at.saturating_add(len);
    }
    Ok(at)
}

pub(crate) fn decompressed_len(input: &[u8]) -> Result<usize, DecodeError> {
    walk(input, |_, _| {})
}

/// Decompresses a stream.
///
/// # Errors
///
/// If it is cut short or copies from before its start.
pub fn decompress(input: &[u8]) -> Result<Vec<u8>, DecodeError> {
    let mut out = Vec::new();
    let len = walk(input, |at, token| {
        if out.len() < at + MAX_LITERALS {
            out.resize(at + MAX_LITERALS + input.len(), 0);
        }
        match token {
            Token::Literals(first, more) => {
                out[at] = first;
                if !more.is_empty() {
                    out[at + 1..][..more.len()].copy_from_slice(more);
                }
            }
            // A copy of fixed size is one load and one store; later tokens overwrite the excess.
            Token::Copy { distance, len } if distance >= len => {
                out.copy_within(at - distance..at - distance + MAX_COPY, at);
            }
            Token::Copy { distance, len } => {
                for to in at..at + len {
                    out[to] = out[to - distance];
                }
            }
        }
    })?;
    out.truncate(len);
    Ok(out)
}

/// Compresses `input`. Data without repeats grows by about one byte in 31.
pub fn compress(input: &[u8]) -> Vec<u8> {
    let repeats = Repeats::new(input);
    let mut out = Vec::with_capacity(input.len() / 2);
    // Where the count of the last token is, while that is a run of literals with room for more.
    let mut open_run = None;
    let mut at = 0;
    // Every choice costs one word, so the one that covers the most input is taken.
    while at < input.len() {
        let (distance, len) = repeats.longest(at);
        match (open_run.take(), input[at..].first_chunk::<2>()) {
            (Some(count), Some(pair)) if len <= pair.len() => {
                out.extend(pair);
                out[count] += 1;
                open_run = (out[count] < MAX_PAIRS).then_some(count);
                at += pair.len();
            }
            _ if len >= MIN_COPY => {
                out.extend(((((len - 1) << 12) | (distance - 1)) as u16).to_le_bytes());
                at += len;
            }
            _ => {
                out.extend([input[at], 0]);
                open_run = Some(out.len() - 1);
                at += 1;
            }
        }
    }
    out
}

/// Finds where the bytes at a position were seen before.
struct Repeats {
    /// The input and zeros, so that any position can be compared in one step.
    padded: Vec<u8>,
    triples: Vec<usize>,
    pairs: Vec<usize>,
}

impl Repeats {
    /// Bounds the work on input whose chains are long.
    const MAX_PROBES: usize = 256;

    fn new(input: &[u8]) -> Self {
        Self {
            padded: [input, &[0; MAX_COPY]].concat(),
            triples: chain(input, 3),
            pairs: chain(input, 2),
        }
    }

    fn ahead(&self, at: usize) -> u128 {
        self.padded[at..]
            .first_chunk()
            .map_or(0, |&bytes| u128::from_le_bytes(bytes))
    }

    /// The distance and length of the longest copy that a bounded search finds.
    fn longest(&self, at: usize) -> (usize, usize) {
        let here = self.ahead(at);
        let room = self.padded.len() - MAX_COPY - at;
        let (mut distance, mut len) = (0, 0);
        // Triples find the long copies in few probes. Pairs matter only where there is none.
        for (earlier, enough) in [(&self.triples, MAX_COPY), (&self.pairs, MIN_COPY)] {
            let candidates = iter::successors(earlier.get(at), |&&from| earlier.get(from));
            for &from in candidates.take(Self::MAX_PROBES) {
                if from > at || at - from > WINDOW || len >= room.min(enough) {
                    break;
                }
                let same = room.min((here ^ self.ahead(from)).trailing_zeros() as usize / 8);
                if same > len {
                    (distance, len) = (at - from, same);
                }
            }
        }
        (distance, len)
    }
}

/// For each position, the nearest earlier one whose first `width` bytes hash alike.
fn chain(input: &[u8], width: usize) -> Vec<usize> {
    // A short input clears a small table, so that many small articles cost no more than a big one.
    let bits = (4 * input.len().clamp(1, WINDOW)).ilog2();
    let mut latest = vec![usize::MAX; 1 << bits];
    let link = |(at, bytes): (usize, &[u8])| {
        let key = bytes
            .iter()
            .fold(0u32, |key, &byte| (key << 8) | u32::from(byte));
        let slot = key.wrapping_mul(0x9E37_79B1) >> (32 - bits);
        mem::replace(&mut latest[slot as usize], at)
    };
    input.windows(width).enumerate().map(link).collect()
}
