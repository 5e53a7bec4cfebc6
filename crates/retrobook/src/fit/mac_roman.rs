//! The only code page of an IMP book.

use bytes_util::text::encode;
use encoding_rs::MACINTOSH;

use super::characters::Repertoire;

pub(crate) struct MacRoman;

impl Repertoire for MacRoman {
    fn name(&self) -> &str {
        "Mac Roman"
    }

    fn holds(&self, character: char) -> bool {
        encode(character.encode_utf8(&mut [0; 4]), MACINTOSH).is_ok()
    }
}
