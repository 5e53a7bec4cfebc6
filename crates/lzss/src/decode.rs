use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::{
    Error, Limits, Params, RestartPoint, Result,
    bits::{self, PEEK_BITS},
    params::LITERAL_BITS,
};

/// Every common token is written as this many bytes, which is one move for the processor. The
/// next token overwrites the excess.
const STRIDE: usize = 16;

/// A literal is a move from its own value's place in here.
static BYTES: [u8; 256 + STRIDE] = {
    let mut table = [0; 256 + STRIDE];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = byte as u8;
        byte += 1;
    }
    table
};

/// Decompresses a stream under the default [`Limits`]. Bytes after its end marker are ignored.
///
/// # Errors
///
/// If the stream has no end marker, copies from before its start, or goes past a limit.
pub fn decompress(stream: &[u8], params: Params) -> Result<Vec<u8>> {
    decompress_with(stream, params, Limits::default())
}

/// Decompresses a stream under the given limits.
///
/// # Errors
///
/// As [`decompress`].
pub fn decompress_with(stream: &[u8], params: Params, limits: Limits) -> Result<Vec<u8>> {
    limits.check_input(stream.len())?;
    let one_too_many = limits.max_decoded.saturating_add(1);
    let out = decompress_from(stream, params, RestartPoint::START, one_too_many)?;
    limits.budget().spend(out.len())?;
    Ok(out)
}

/// Decompresses the `len` bytes that follow `point`, or fewer if the end marker comes first.
///
/// `stream` is the whole stream. `len` is the only limit, and memory is taken only as bytes are
/// decoded.
///
/// # Errors
///
/// If, before `len` bytes are decoded, the stream stops or copies from before `point`.
pub fn decompress_from(
    stream: &[u8],
    params: Params,
    point: RestartPoint,
    len: usize,
) -> Result<Vec<u8>> {
    let mut decoder = Decoder {
        stream,
        params,
        origin: point.decoded_offset(),
        bit: point.bit(),
        decoded: 0,
    };
    // The output is the ring: a copy is resolved to a distance, so no window is ever set up.
    let mut out = Vec::new();
    loop {
        decoder = match params {
            // With constant widths the same loop runs faster.
            Params::SOFTBOOK => decoder.skim(Params::SOFTBOOK, &mut out),
            _ => decoder.skim(params, &mut out),
        };
        let at = decoder.decoded;
        if at == len {
            break;
        }
        let Some(token) = decoder.next_token()? else {
            break;
        };
        let end = at + token.len.min(len - at);
        if out.len() < end.saturating_add(STRIDE) {
            grow(&mut out, end, decoder.unread(), len);
        }
        token.write(&mut out[..end], at);
        decoder.decoded = end;
    }
    out.truncate(decoder.decoded);
    Ok(out)
}

/// Makes `out` `needed` bytes long, with room for what the stream may yet give, up to `limit`.
fn grow(out: &mut Vec<u8>, needed: usize, unread: usize, limit: usize) {
    // A step at a time, the zeros are still in the cache when they are overwritten.
    const STEP: usize = 32 * 1024;
    let room = 3 * unread.min(STEP) + 2 * STRIDE;
    let new_len = needed.saturating_add(room).min(limit);
    if new_len > out.capacity() {
        // A `Vec` left to double by itself could take twice the limit.
        out.reserve_exact(new_len.max(2 * out.len()).min(limit) - out.len());
    }
    out.resize(new_len, 0);
}

#[derive(Clone, Copy)]
struct Token {
    is_literal: bool,
    /// The size of the token in the stream.
    bits: usize,
    /// The value of a literal.
    byte: u8,
    /// The flag and the offset field.
    index: usize,
    /// How far back a copy reaches. Zero for a literal.
    distance: usize,
    len: usize,
}

impl Token {
    /// Reads the token at the top of `word`, which will decode to the data at `offset`.
    ///
    /// Literals and copies alternate at random, and a branch on the kind would often be
    /// mispredicted. So the bits are read both ways.
    #[inline(always)]
    fn read(word: u64, offset: usize, params: Params) -> Self {
        let is_literal = word >> 63 == 1;
        let fields = word >> (64 - params.copy_bits());
        let index = (fields >> params.length_bits()) as usize;
        let length = fields as usize & ((1 << params.length_bits()) - 1);
        // A copy from the index that is about to be written reads a whole window back.
        let distance = (offset.wrapping_sub(index) & (params.window_len() - 1)) + 1;
        Self {
            is_literal,
            bits: select_unpredictable(is_literal, LITERAL_BITS, params.copy_bits()),
            byte: (word >> (64 - LITERAL_BITS)) as u8,
            index,
            distance: select_unpredictable(is_literal, 0, distance),
            len: select_unpredictable(is_literal, 1, length + params.min_copy()),
        }
    }

    fn is_end(self) -> bool {
        self.index == 0
    }

    /// Whether this is a copy that reads bytes which it writes itself.
    fn overlaps(self) -> bool {
        // One comparison, which a literal fails because its distance wraps.
        self.distance.wrapping_sub(1) < self.len - 1
    }

    /// Fills `out` from `at` to its end.
    fn write(self, out: &mut [u8], mut at: usize) {
        if self.is_literal {
            out[at] = self.byte;
            return;
        }
        // A copy that overlaps itself repeats a pattern, and each move doubles what there is of it.
        let from = at - self.distance;
        while at < out.len() {
            let len = (at - from).min(out.len() - at);
            out.copy_within(from..from + len, at);
            at += len;
        }
    }
}

#[derive(Clone, Copy)]
struct Decoder<'a> {
    stream: &'a [u8],
    params: Params,
    /// How many decoded bytes come before the place where decoding began.
    origin: usize,
    bit: u64,
    decoded: usize,
}

impl Decoder<'_> {
    fn unread(&self) -> usize {
        self.stream.len() - (self.bit / 8) as usize
    }

    /// Decodes common tokens: literals, and short sound copies that do not overlap themselves.
    /// Stops at any other, and near the end of the stream or of `out`.
    #[inline(always)]
    fn skim(mut self, params: Params, out: &mut [u8]) -> Self {
        let tokens_per_peek = PEEK_BITS / params.copy_bits().max(LITERAL_BITS);
        while self.bit / 8 + 8 <= self.stream.len() as u64 {
            let mut word = bits::peek(self.stream, self.bit);
            for _ in 0..tokens_per_peek {
                let at = self.decoded;
                let token = Token::read(word, self.origin.wrapping_add(at), params);
                if token.is_end() || token.distance > at || token.overlaps() || token.len > STRIDE {
                    return self;
                }
                let Some(out) = out.get_mut(..at + STRIDE) else {
                    return self;
                };
                let earlier = &out[at - token.distance..][..STRIDE];
                let literal = &BYTES[usize::from(token.byte)..][..STRIDE];
                let mut bytes = [0; STRIDE];
                bytes.copy_from_slice(select_unpredictable(token.is_literal, literal, earlier));
                out[at..].copy_from_slice(&bytes);
                self.decoded += token.len;
                self.bit += token.bits as u64;
                word <<= token.bits;
            }
        }
        self
    }

    /// Checks the next token, whatever it is, and steps over it. `None` is the end marker.
    fn next_token(&mut self) -> Result<Option<Token>> {
        let Self {
            stream,
            params,
            origin,
            bit,
            decoded,
        } = *self;
        let token = Token::read(
            bits::peek(stream, bit),
            origin.wrapping_add(decoded),
            params,
        );
        let size = if token.is_end() {
            params.end_marker_bits()
        } else {
            token.bits
        };
        self.bit = bit.saturating_add(size as u64);
        if self.bit.div_ceil(8) > stream.len() as u64 {
            return Err(Error::Truncated {
                position: stream.len(),
            });
        }
        if token.is_end() {
            return Ok(None);
        }
        if token.distance > decoded {
            return Err(Error::Distance {
                position: (bit / 8) as usize,
                distance: token.distance,
                decoded,
            });
        }
        Ok(Some(token))
    }
}
