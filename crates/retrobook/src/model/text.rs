//! What text in the model may hold.

use crate::scan::any_byte;

/// Whether `character` can drive a terminal or is barred from XML.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

/// Whether `text` holds a character that a run may not.
pub(crate) fn has_unprintable(text: &str) -> bool {
    any_byte(text, may_start_unprintable) && text.contains(|c| c != '\t' && is_unprintable(c))
}

/// Whether `byte` is the first of an unprintable character or of U+FFFD, or of some others.
#[inline]
pub(crate) fn may_start_unprintable(byte: u8) -> bool {
    (byte < b' ') | (byte == 0x7F) | (byte == 0xC2) | (byte == 0xEF)
}

/// The words of `text`, with single spaces between them.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    let words = text.split(|c: char| c.is_whitespace() || is_unprintable(c));
    for word in words.filter(|word| !word.is_empty()) {
        if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(word);
    }
    line
}

/// `text` with LF line ends, and U+FFFD for each control character but the tab.
pub(crate) fn printable_lines(text: &str) -> String {
    printable_pieces(text).collect()
}

/// The pieces of [`printable_lines`], for a text too large to copy.
pub(crate) fn printable_pieces(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split_inclusive(|c: char| c.is_control() && c != '\t');
    let mut after_cr = false;
    pieces.flat_map(move |piece| {
        let words = piece.trim_end_matches(|c: char| c.is_control() && c != '\t');
        let ending = match &piece[words.len()..] {
            "" => "",
            "\n" if after_cr && words.is_empty() => "",
            "\n" | "\r" | "\x0C" => "\n",
            _ => "\u{FFFD}",
        };
        after_cr = piece.ends_with('\r');
        [words, ending]
    })
}

/// Whether the text of a link to a note is a mere sign, such as `12` or `[*]`, and no word.
pub(crate) fn is_note_mark(text: &str) -> bool {
    let text = text.trim();
    let is_sign = |c: char| c.is_numeric() || "*†‡§¶[]()".contains(c);
    let digits = text.chars().filter(|c| c.is_numeric()).count();
    // Four digits may be a year that has a note.
    !text.is_empty() && digits < 4 && text.chars().all(is_sign)
}
