//! Where the text is cut into records.

use core::iter;

use encoding_rs::Encoding;

use crate::{
    Form,
    pml::lexer::{Lexer, Token},
};

/// Cuts the text into blocks no larger than the vendor's tools make. An empty text has one.
pub(crate) fn blocks<'a>(
    text: &'a [u8],
    form: Form,
    encoding: &'static Encoding,
) -> impl Iterator<Item = &'a [u8]> {
    let max_len = match form {
        Form::DropBook => 8192,
        Form::MakeBook => 4096,
    };
    let mut rest = Some(text);
    iter::from_fn(move || {
        let (block, after) = rest?.split_at(block_len(rest?, max_len, encoding));
        rest = Some(after).filter(|after| !after.is_empty());
        Some(block)
    })
}

/// A block ends after its last space outside a tag, or failing that between two tokens.
fn block_len(text: &[u8], max_len: usize, encoding: &'static Encoding) -> usize {
    // Enough to see a tag whole that straddles the end, without reading all of a long line.
    const LOOKAHEAD: usize = 512;
    if text.len() <= max_len {
        return text.len();
    }
    let (mut after_space, mut after_token) = (None, None);
    let window = &text[..text.len().min(max_len + LOOKAHEAD)];
    // No tag spans lines, so it is enough to read from the line that has the last space.
    let last = |wanted, end| text[..end].iter().rposition(|&byte| byte == wanted);
    let line = last(b' ', max_len).and_then(|space| last(b'\n', space));
    for (token, range) in Lexer::at(window, encoding, line.unwrap_or(0)) {
        let run = &text[range.start..range.end.min(max_len)];
        if token == Token::Text
            && let Some(space) = run.iter().rposition(|&byte| byte == b' ')
        {
            after_space = Some(range.start + space + 1);
        }
        if range.end > max_len {
            break;
        }
        after_token = Some(range.end);
    }
    after_space.or(after_token).unwrap_or(max_len)
}
