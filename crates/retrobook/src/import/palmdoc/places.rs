//! Offsets into the stored text, as offsets into the decoded one.

use bytes_util::palm;
use encoding_rs::Encoding;

/// Small pieces keep the room that is reserved for the worst case small.
const PIECE_SIZE: usize = 64 * 1024;

/// The text, and where each of `offsets` lies in it. They must rise, and be within `raw`.
pub(super) fn decode_with_places(
    raw: &[u8],
    encoding: &'static Encoding,
    offsets: &[usize],
) -> (String, Vec<usize>) {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let (mut text, mut places, mut done) = (String::with_capacity(raw.len()), Vec::new(), 0);
    for &offset in offsets.iter().chain(&[raw.len()]) {
        for piece in raw[done..offset].chunks(PIECE_SIZE) {
            if encoding.is_single_byte() {
                text.push_str(&palm::decode(piece, encoding));
                continue;
            }
            let room = decoder.max_utf8_buffer_length(piece.len());
            text.reserve(room.unwrap_or_default());
            let _ = decoder.decode_to_string(piece, &mut text, false);
        }
        places.push(text.len());
        done = offset;
    }
    places.pop();
    (text, places)
}
