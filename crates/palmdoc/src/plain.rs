//! From the bytes of the text to Unicode with LF line ends.

use alloc::string::String;

use bytes_util::palm;
use encoding_rs::{CoderResult, Encoding};

use crate::{LimitExceeded, Limits};

const PIECE_SIZE: usize = 16 * 1024;

/// Decodes piece by piece, so that text which grows in UTF-8 stops at the limit.
pub(crate) fn decode(
    mut raw: &[u8],
    encoding: &'static Encoding,
    limits: Limits,
) -> Result<String, LimitExceeded> {
    let mut budget = limits.budget();
    let mut lines = Lines {
        text: String::with_capacity(raw.len()),
        follows_cr: false,
    };
    if encoding.is_single_byte() {
        for piece in raw.chunks(PIECE_SIZE) {
            budget.spend(lines.push(&palm::decode(piece, encoding)))?;
        }
        return Ok(lines.text);
    }

    let mut decoder = encoding.new_decoder_with_bom_removal();
    let mut piece = String::with_capacity(PIECE_SIZE);
    loop {
        piece.clear();
        let (result, read, _) = decoder.decode_to_string(raw, &mut piece, true);
        raw = &raw[read..];
        budget.spend(lines.push(&piece))?;
        if result == CoderResult::InputEmpty {
            return Ok(lines.text);
        }
    }
}

struct Lines {
    text: String,
    follows_cr: bool,
}

impl Lines {
    /// Appends `piece`, and gives the number of bytes that this added.
    fn push(&mut self, piece: &str) -> usize {
        let start = self.text.len();
        for (index, line) in piece.split('\r').enumerate() {
            if index > 0 {
                self.text.push('\n');
                self.follows_cr = true;
            }
            let after_crlf = line.strip_prefix('\n').filter(|_| self.follows_cr);
            self.text.push_str(after_crlf.unwrap_or(line));
            self.follows_cr &= line.is_empty();
        }
        // Word breaks a line within a paragraph with a vertical tab.
        if piece.contains('\x0B') {
            let added = self.text.split_off(start);
            self.text.push_str(&added.replace('\x0B', "\n"));
        }
        self.text.len() - start
    }
}
