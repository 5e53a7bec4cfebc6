//! Offsets into the stored text, as offsets into the decoded one.

use std::borrow::Cow;

use bytes_util::palm;
use encoding_rs::{Encoding, UTF_8};

/// Small pieces keep the room that is reserved for the worst case small.
const PIECE_SIZE: usize = 64 * 1024;

/// The text, and where each of `offsets` lies in it. They must rise, and be within `raw`.
pub(super) fn decode_with_places<'a>(
    raw: Cow<'a, [u8]>,
    encoding: &'static Encoding,
    offsets: &[usize],
) -> (Cow<'a, str>, Vec<usize>) {
    // Fresh memory for a copy costs more than decoding does.
    if let Cow::Borrowed(raw) = raw
        && encoding == UTF_8
        && let Some(Cow::Borrowed(text)) =
            UTF_8.decode_without_bom_handling_and_without_replacement(raw)
        && !text.starts_with('\u{FEFF}')
        && offsets.iter().all(|&offset| text.is_char_boundary(offset))
    {
        return (text.into(), offsets.to_vec());
    }
    let (text, places) = decode(&raw, encoding, offsets);
    (text.into(), places)
}

fn decode(raw: &[u8], encoding: &'static Encoding, offsets: &[usize]) -> (String, Vec<usize>) {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let (mut text, mut places, mut done) = (String::with_capacity(raw.len()), Vec::new(), 0);
    let mut decoded = String::new();
    for &offset in offsets.iter().chain(&[raw.len()]) {
        for piece in raw[done..offset].chunks(PIECE_SIZE) {
            if encoding.is_single_byte() {
                text.push_str(&palm::decode(piece, encoding));
                continue;
            }
            // The decoder touches all the room that it is given, so it does not get that of `text`.
            decoded.clear();
            decoded.reserve(
                decoder
                    .max_utf8_buffer_length(piece.len())
                    .unwrap_or_default(),
            );
            let _ = decoder.decode_to_string(piece, &mut decoded, false);
            text.push_str(&decoded);
        }
        places.push(text.len());
        done = offset;
    }
    places.pop();
    (text, places)
}
