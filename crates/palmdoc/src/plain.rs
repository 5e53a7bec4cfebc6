//! From the bytes of the text to Unicode with LF line ends.

use alloc::string::String;

use encoding_rs::{CoderResult, Encoding};

use crate::{LimitExceeded, Limits};

pub(crate) const UTF_8_BOM: &[u8] = b"\xEF\xBB\xBF";

/// Decodes piece by piece, so that text which grows in UTF-8 stops at the limit.
pub(crate) fn decode(
    mut raw: &[u8],
    encoding: &'static Encoding,
    limits: Limits,
) -> Result<String, LimitExceeded> {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let mut budget = limits.budget();
    let mut text = String::with_capacity(raw.len());
    let mut piece = String::with_capacity(16 * 1024);
    let mut follows_cr = false;
    loop {
        piece.clear();
        let (result, read, _) = decoder.decode_to_string(raw, &mut piece, true);
        raw = &raw[read..];

        let start = text.len();
        for (index, line) in piece.split('\r').enumerate() {
            if index > 0 {
                text.push('\n');
                follows_cr = true;
            }
            text.push_str(
                line.strip_prefix('\n')
                    .filter(|_| follows_cr)
                    .unwrap_or(line),
            );
            follows_cr &= line.is_empty();
        }
        budget.spend(text.len() - start)?;
        if result == CoderResult::InputEmpty {
            return Ok(text);
        }
    }
}
