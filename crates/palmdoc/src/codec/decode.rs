use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{MAX_COPY, MIN_COPY};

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

/// Decompresses one record, to at most five times its size.
///
/// ```
/// assert_eq!(palmdoc::decompress(b"to\xE2e or not \x80\x6A")?, b"to be or not to be");
/// # Ok::<(), palmdoc::DecodeError>(())
/// ```
///
/// # Errors
///
/// If the record ends inside a token or copies from outside itself.
pub fn decompress(record: &[u8]) -> Result<Vec<u8>, DecodeError> {
    let mut out = Vec::new();
    decompress_into(record, &mut out)?;
    Ok(out)
}

/// Decompresses one record and appends it to `out`. The record cannot refer to what `out` held.
/// If `out` has the capacity, nothing is allocated.
///
/// # Errors
///
/// As [`decompress`]; `out` is then unchanged.
pub fn decompress_into(record: &[u8], out: &mut Vec<u8>) -> Result<(), DecodeError> {
    let start = out.len();
    let mut cursor = Cursor::default();
    while cursor.position < record.len() {
        // Prose expands to less than double, so one pass is the rule.
        let room = (record.len() - cursor.position).saturating_mul(2);
        let mut len = (start + cursor.decoded + STRIDE).saturating_add(room);
        if out.len() < out.capacity() {
            // A buffer that was reserved for a whole book must not double for its last record.
            len = len.min(out.capacity());
        }
        out.resize(len, 0);
        cursor = decode(record, &mut out[start..], cursor).inspect_err(|_| out.truncate(start))?;
    }
    out.truncate(start + cursor.decoded);
    Ok(())
}

/// The size that a record decompresses to, found without allocating.
///
/// # Errors
///
/// As [`decompress`].
pub fn decompressed_len(record: &[u8]) -> Result<usize, DecodeError> {
    let mut cursor = Cursor::default();
    loop {
        // On a 32-bit target a count can pass what a buffer could hold.
        cursor = cursor.skim(record, |at, _, _| at.checked_add(STRIDE).map(drop));
        if cursor.next_token(record)?.is_none() {
            return Ok(cursor.decoded);
        }
    }
}

/// Decodes until the record or the room in `out` is used up.
fn decode(record: &[u8], out: &mut [u8], mut cursor: Cursor) -> Result<Cursor, DecodeError> {
    loop {
        // In prose the kinds of token alternate at random, and a branch on the kind would often be
        // mispredicted. So each is the same move, either from the earlier output or from a table.
        cursor = cursor.skim(record, |at, distance, text| {
            let out = out.get_mut(..at + STRIDE)?;
            let earlier = out[at - distance..].first_chunk()?;
            let bytes = *select_unpredictable(distance > 0, earlier, text);
            out[at..].copy_from_slice(&bytes);
            Some(())
        });
        let mut next = cursor;
        let token = next.next_token(record)?;
        let span = cursor.decoded..next.decoded;
        match token.filter(|_| span.end <= out.len()) {
            Some(Token::Bytes(bytes)) => out[span].copy_from_slice(bytes),
            // Byte by byte, because a copy may read what it has just written.
            Some(Token::Copy { distance }) => span.for_each(|at| out[at] = out[at - distance]),
            None => return Ok(cursor),
        }
        cursor = next;
    }
}

/// Every common token is written as this many bytes, which is one move for the processor. The
/// next token overwrites the excess.
const STRIDE: usize = 16;

/// What the first byte of a token says.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Opcode {
    /// What a one-byte token stands for.
    text: [u8; STRIDE],
    /// The bytes that the token gives, before its length field is added.
    len: u8,
    /// Which bits of the token's first two bytes are its distance and length fields.
    fields: u16,
    /// The distance from which the token is common. A run, which has no distance, never is.
    min_distance: u8,
}

static OPCODES: [Opcode; 256] = {
    let mut table = [Opcode::of(0); 256];
    let mut first = 0;
    while first < u8::MAX {
        first += 1;
        table[first as usize] = Opcode::of(first);
    }
    table
};

impl Opcode {
    const fn of(first: u8) -> Self {
        let (text, len, fields, min_distance) = match first {
            0x00 | 0x09..=0x7F => ([first, 0], 1, 0, 0),
            0x01..=0x08 => ([0, 0], first, 0, 1),
            0x80..=0xBF => ([0, 0], MIN_COPY as u8, 0x3FFF, MAX_COPY as u8),
            0xC0..=0xFF => ([b' ', first & 0x7F], 2, 0, 0),
        };
        let text = (u16::from_le_bytes(text) as u128).to_le_bytes();
        Self {
            text,
            len,
            fields,
            min_distance,
        }
    }
}

enum Token<'a> {
    Bytes(&'a [u8]),
    Copy { distance: usize },
}

/// How far a record has been read, and how much that has given.
#[derive(Clone, Copy, Default)]
struct Cursor {
    position: usize,
    decoded: usize,
}

impl Cursor {
    /// Steps over common tokens: those of one byte, and sound copies from too far back to overlap
    /// themselves. Stops at any other, near the end of the record, or when `visit` gives `None`.
    ///
    /// `visit` is given where a token's text goes, and its distance or else zero and its text.
    #[inline(never)] // On its own, the loop keeps all its values in registers.
    fn skim(
        mut self,
        record: &[u8],
        mut visit: impl FnMut(usize, usize, &[u8; STRIDE]) -> Option<()>,
    ) -> Self {
        while let Some(&bytes) = record[self.position..].first_chunk() {
            // Where a token starts depends on the one before. Shifting a register finds that
            // sooner than reading memory again, and eight bytes hold at least four tokens.
            let mut word = u64::from_be_bytes(bytes);
            for _ in 0..4 {
                let opcode = &OPCODES[(word >> 56) as usize];
                let fields = usize::from((word >> 48) as u16 & opcode.fields);
                let distance = fields >> 3;
                if distance < usize::from(opcode.min_distance)
                    || distance > self.decoded
                    || visit(self.decoded, distance, &opcode.text).is_none()
                {
                    return self;
                }
                let is_copy = word >> 62 == 0b10;
                self.position += 1 + usize::from(is_copy);
                self.decoded += usize::from(opcode.len) + (fields & 7);
                word = select_unpredictable(is_copy, word << 16, word << 8);
            }
        }
        self
    }

    /// Checks the token at the cursor, whatever it is, and steps over it.
    fn next_token<'a>(&mut self, record: &'a [u8]) -> Result<Option<Token<'a>>, DecodeError> {
        let Self { position, decoded } = *self;
        let Some((&first, rest)) = record[position..].split_first() else {
            return Ok(None);
        };
        let truncated = DecodeError::Truncated { position };
        let opcode = &OPCODES[usize::from(first)];
        let len = usize::from(opcode.len);
        let (token, size, len) = match first {
            0x01..=0x08 => (
                Token::Bytes(rest.get(..len).ok_or(truncated)?),
                1 + len,
                len,
            ),
            0x80..=0xBF => {
                let second = *rest.first().ok_or(truncated)?;
                let fields = usize::from(u16::from_be_bytes([first, second]) & opcode.fields);
                let distance = fields >> 3;
                if !(1..=decoded).contains(&distance) {
                    return Err(DecodeError::Distance {
                        position,
                        distance,
                        decoded,
                    });
                }
                (Token::Copy { distance }, 2, len + (fields & 7))
            }
            _ => (Token::Bytes(&opcode.text[..len]), 1, len),
        };
        self.position += size;
        self.decoded = decoded.saturating_add(len);
        Ok(Some(token))
    }
}
