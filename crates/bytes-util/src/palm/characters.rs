//! The characters that Palm OS has where Windows-1252 has control codes or nothing.

use alloc::{borrow::Cow, string::String};

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::text::{self, Unmappable};

/// The club is absent, because its byte, 0x8E, is also the Ž of Windows.
const OWN: [(char, char); 5] = [
    ('\x18', '…'),
    ('\x19', '\u{2007}'),
    ('\u{8D}', '♦'),
    ('\u{8F}', '♥'),
    ('\u{90}', '♠'),
];

/// Decodes as [`text::decode`] does, and takes Windows-1252 to include Palm OS's own characters:
/// an ellipsis (0x18), a figure space (0x19), and the suits ♦ (0x8D), ♥ (0x8F) and ♠ (0x90).
pub fn decode<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    let text = text::decode(bytes, encoding);
    // Without an early exit the search is vectorized, and most texts have to be read to the end.
    let is_own = |byte| matches!(byte, 0x18 | 0x19 | 0x8D | 0x8F | 0x90);
    if encoding != WINDOWS_1252 || !bytes.iter().fold(false, |any, &byte| any | is_own(byte)) {
        return text;
    }
    let shown = |code| {
        OWN.iter()
            .find(|own| own.0 == code)
            .map_or(code, |own| own.1)
    };
    text.chars().map(shown).collect()
}

/// Decodes a name from a field of fixed size, without the part of a character that the field cuts.
pub fn decode_name(bytes: &[u8], encoding: &'static Encoding) -> String {
    if encoding.is_single_byte() {
        return decode(bytes, encoding).into_owned();
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length(bytes.len());
    let mut name = String::with_capacity(room.unwrap_or_default());
    // A decoder that expects more input holds an unfinished character back.
    let _ = decoder.decode_to_string(bytes, &mut name, false);
    name
}

/// Encodes as [`text::encode`] does, with the characters that [`decode`] adds to Windows-1252.
///
/// An ellipsis is written as 0x85, which other programs know too. A control code keeps its byte, so
/// U+0018 reads back as an ellipsis.
///
/// # Errors
///
/// If `encoding` lacks one of the characters.
pub fn encode<'a>(text: &'a str, encoding: &'static Encoding) -> Result<Cow<'a, [u8]>, Unmappable> {
    let lacking = &OWN[1..];
    let code = |shown| lacking.iter().find(|own| own.1 == shown).map(|own| own.0);
    match text::encode(text, encoding) {
        Err(error) if encoding == WINDOWS_1252 && code(error.character).is_some() => {
            let codes: String = text.chars().map(|c| code(c).unwrap_or(c)).collect();
            Ok(text::encode(&codes, encoding)?.into_owned().into())
        }
        result => result,
    }
}
