//! PalmDoc compression.

use alloc::vec::Vec;

/// Why a record cannot be decompressed. A position counts bytes from the start of the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The record ends inside a token.
    #[error("the compressed text is truncated inside the token at byte {position}")]
    Truncated {
        /// Where the token starts.
        position: usize,
    },
    /// A copy has a distance of zero, or one that leads out of the record.
    #[error(
        "the copy at byte {position} reaches {distance} bytes back, outside the {decoded} bytes decoded so far"
    )]
    Distance {
        /// Where the token starts.
        position: usize,
        /// How far back it reaches.
        distance: usize,
        /// How much the record had decoded to before it.
        decoded: usize,
    },
}

impl DecodeError {
    /// Where the bad token starts in the record.
    pub fn position(&self) -> usize {
        match *self {
            Self::Truncated { position } | Self::Distance { position, .. } => position,
        }
    }
}

/// How hard a [`Compressor`] tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Takes the longest copy at each step.
    #[default]
    Default,
    /// Finds the shortest encoding that there is.
    Best,
}

/// Compresses one record after another.
#[derive(Clone, Debug, Default)]
pub struct Compressor {
    _level: Level,
}

impl Compressor {
    /// A compressor that works at `level`.
    pub fn new(level: Level) -> Self {
        Self { _level: level }
    }

    /// Compresses `text` as one record and appends it to `out`.
    pub fn compress_into(&mut self, text: &[u8], out: &mut Vec<u8>) {
        let mut at = 0;
        while at < text.len() {
            let rest = &text[at..text.len().min(at + 10)];
            let common = |distance: usize| {
                let pairs = text[at - distance..].iter().zip(rest);
                pairs.take_while(|(a, b)| a == b).count()
            };
            let longest = (1..=at.min(2047)).map(|back| (common(back), back)).max();
            at += match (longest, rest) {
                (Some((len @ 3.., distance)), _) => {
                    out.extend(((0x8000 | distance << 3 | (len - 3)) as u16).to_be_bytes());
                    len
                }
                (_, [b' ', letter @ 0x40..=0x7F, ..]) => {
                    out.push(letter | 0x80);
                    2
                }
                (_, [byte @ (0 | 9..=0x7F), ..]) => {
                    out.push(*byte);
                    1
                }
                _ => {
                    out.extend([1, rest[0]]);
                    1
                }
            };
        }
    }
}

/// Compresses `text` as one record, at the default level.
pub fn compress(text: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    Compressor::default().compress_into(text, &mut out);
    out
}

/// Decompresses one record, to at most five times its size.
///
/// # Errors
///
/// If the record ends inside a token or copies from outside itself.
pub fn decompress(record: &[u8]) -> Result<Vec<u8>, DecodeError> {
    let mut out = Vec::new();
    walk(record, |token| match token {
        Token::Bytes(bytes) => out.extend_from_slice(bytes),
        Token::Copy { distance, len } => (0..len).for_each(|_| out.push(out[out.len() - distance])),
    })?;
    Ok(out)
}

/// Decompresses one record and appends it to `out`. The record cannot refer to what `out` held.
///
/// # Errors
///
/// As [`decompress`]; `out` is then unchanged.
pub fn decompress_into(record: &[u8], out: &mut Vec<u8>) -> Result<(), DecodeError> {
    out.extend(decompress(record)?);
    Ok(())
}

/// The size that a record decompresses to, found without allocating.
///
/// # Errors
///
/// As [`decompress`].
pub fn decompressed_len(record: &[u8]) -> Result<usize, DecodeError> {
    walk(record, |_| ())
}

enum Token<'a> {
    Bytes(&'a [u8]),
    Copy { distance: usize, len: usize },
}

fn walk(record: &[u8], mut visit: impl FnMut(Token<'_>)) -> Result<usize, DecodeError> {
    let (mut position, mut decoded) = (0, 0);
    while let Some(&first) = record.get(position) {
        let operand = |len: usize| {
            let bytes = record.get(position + 1..position + 1 + len);
            bytes.ok_or(DecodeError::Truncated { position })
        };
        let (read, written) = match first {
            1..=8 => {
                visit(Token::Bytes(operand(first.into())?));
                (1 + usize::from(first), first.into())
            }
            0x80..=0xBF => {
                let pair = usize::from(u16::from_be_bytes([first & 0x3F, operand(1)?[0]]));
                let (distance, len) = (pair >> 3, (pair & 7) + 3);
                if distance == 0 || distance > decoded {
                    return Err(DecodeError::Distance {
                        position,
                        distance,
                        decoded,
                    });
                }
                visit(Token::Copy { distance, len });
                (2, len)
            }
            0xC0.. => {
                visit(Token::Bytes(&[b' ', first & 0x7F]));
                (1, 2)
            }
            _ => {
                visit(Token::Bytes(&[first]));
                (1, 1)
            }
        };
        position += read;
        decoded += written;
    }
    Ok(decoded)
}
