//! Text files as people save them: in any encoding, with any line ends.

use std::borrow::Cow;

use bytes_util::text::decode;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memchr_iter;

use super::{path::composed, sources::Sources};
use crate::{Error, Result, encoding::guess_encoding};

const ADVICE: &str = "the option `encoding` names another";

impl Sources<'_> {
    /// A text file with LF line ends, and the encoding that it was in.
    pub(crate) fn text(&mut self, path: &str) -> Result<(String, &'static Encoding)> {
        let bytes = self.content(path)?;
        let (text, encoding) = self.decode(path, &bytes, None)?;
        Ok((text.into_owned(), encoding))
    }

    /// Decodes a text file. `declared` is what the text says of itself, which editors leave stale.
    pub(crate) fn decode<'b>(
        &mut self,
        path: &str,
        bytes: &'b [u8],
        declared: Option<&'static Encoding>,
    ) -> Result<(Cow<'b, str>, &'static Encoding)> {
        let known = match Encoding::for_bom(bytes) {
            Some((marked, _)) => Some(marked),
            None => self.options.web_encoding()?.or(unicode_form(bytes)),
        };
        let strictly = |encoding: &'static Encoding| {
            let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
            Some((text, encoding))
        };
        let (text, encoding) = match declared.filter(|_| known.is_none()).and_then(strictly) {
            Some(decoded) => decoded,
            None => {
                let encoding = known.unwrap_or_else(|| self.guess(path, bytes));
                strictly(encoding).ok_or_else(|| invalid(path, bytes, encoding))?
            }
        };
        let text = match text {
            Cow::Borrowed(text) => tidy(text),
            Cow::Owned(text) => tidy(&text).into_owned().into(),
        };
        if text.contains('\0') {
            let cause = "holds NUL bytes, so it is binary or UTF-32; save it as UTF-8 text";
            return Err(Error::bad_file(path, cause));
        }
        if text.trim().is_empty() {
            self.warn(path, "holds no text");
        }
        Ok((text, encoding))
    }

    fn guess(&mut self, path: &str, bytes: &[u8]) -> &'static Encoding {
        let guess = guess_encoding(bytes);
        if !bytes.is_ascii() {
            self.warn(path, format_args!("read as {}; {ADVICE}", guess.name()));
        }
        guess
    }
}

fn invalid(path: &str, bytes: &[u8], encoding: &'static Encoding) -> Error {
    let lossy = decode(bytes, encoding);
    let before = lossy.lines().position(|line| line.contains('\u{FFFD}'));
    let (line, name) = (before.unwrap_or(0) + 1, encoding.name());
    Error::bad_file(
        path,
        format_args!("line {line} is not valid {name}; {ADVICE}"),
    )
}

/// `text` with LF line ends, and without a byte-order mark or DOS's end-of-file mark.
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches(['\x1A', '\0']);
    if !text.contains('\r') {
        return composed(text);
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    composed(&text.replace('\r', "\n")).into_owned().into()
}

/// The form of Unicode that `bytes` are evidently in. ASCII is evidence of none.
pub(crate) fn unicode_form(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    // In UTF-16, spaces and line ends put zeros at every other byte only.
    let zeros = |parity| memchr_iter(0, bytes).filter(|at| at % 2 == parity).count();
    let evident = |high: usize, low: usize| high > 1 + 8 * low && high >= bytes.len() / 32;
    match (zeros(0), zeros(1)) {
        (even, odd) if evident(odd, even) => Some(UTF_16LE),
        (even, odd) if evident(even, odd) => Some(UTF_16BE),
        _ => (!bytes.is_ascii() && is_utf8(bytes)).then_some(UTF_8),
    }
}

/// Several times as fast as the standard library's check, on prose with curly quotes.
pub(crate) fn is_utf8(bytes: &[u8]) -> bool {
    Encoding::utf8_valid_up_to(bytes) == bytes.len()
}
