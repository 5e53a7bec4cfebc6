//! Quick tests of a whole text, for the many cases in which it holds nothing to attend to.

use std::iter;

use encoding_rs::Encoding;

/// The bytes that a processor compares at once.
const LANES: usize = 16;

/// Whether any byte of `text` is one that `is_wanted`.
#[inline]
pub(crate) fn any_byte(text: &str, is_wanted: impl Fn(u8) -> bool) -> bool {
    any_window(text, |&[byte]| is_wanted(byte))
}

/// Whether any `N` bytes in a row are such as `is_wanted`, which is quickest if it has no branch.
#[inline]
pub(crate) fn any_window<const N: usize>(text: &str, is_wanted: impl Fn(&[u8; N]) -> bool) -> bool {
    let bytes = text.as_bytes();
    let is_at = |bytes: &[u8], at: usize| bytes[at..].first_chunk().is_some_and(&is_wanted);
    let Some(last) = bytes.len().checked_sub(LANES + N - 1) else {
        return (0..bytes.len()).any(|at| is_at(bytes, at));
    };
    let mut start = 0;
    loop {
        let block = &bytes[start..][..LANES + N - 1];
        // A search of a fixed length that never stops early is vectorised.
        let found = (0..LANES).fold(false, |any, at| any | is_at(block, at));
        if found || start == last {
            return found;
        }
        // The last block overlaps the one before. Taken byte by byte, the rest of a line would
        // cost more than all its blocks.
        start = last.min(start + LANES);
    }
}

/// Whether `byte` is one of `set`. A sum has no branch, which a search has.
#[inline]
pub(crate) fn is_among<const N: usize>(set: &[u8; N], byte: u8) -> bool {
    set.iter().map(|&one| u8::from(one == byte)).sum::<u8>() > 0
}

/// Each character of `text` that is not ASCII, with its offset.
pub(crate) fn beyond_ascii(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut done = 0;
    iter::from_fn(move || {
        let at = done + Encoding::ascii_valid_up_to(&text.as_bytes()[done..]);
        let character = text[at..].chars().next()?;
        done = at + character.len_utf8();
        Some((at, character))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_is_found_at_every_place_of_every_length() {
        for len in 0..60 {
            assert!(!any_window(&"a".repeat(len), |bytes| bytes == b"ab"));
            for at in 0..=len {
                let text = format!("{}xyz{}", "a".repeat(at), "a".repeat(len - at));
                assert!(any_window(&text, |bytes| bytes == b"xyz"), "{text}");
                assert!(any_byte(&text, |byte| byte == b'z'), "{text}");
            }
        }
    }
}
