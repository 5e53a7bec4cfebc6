//! A book keeps no tags, so headings are known only by their looks.

use super::runs::Runs;
use crate::{
    records::{Alignment, Style, Typeface},
    text::code,
};

const MAX_LEN: usize = 200;

/// Guesses the level of the paragraph whose style is `block` and whose content starts at `start`.
pub(super) fn level(
    text: &[u8],
    runs: &Runs,
    start: usize,
    block: &Style,
    body: &Style,
) -> Option<u8> {
    let rest = text.get(start..)?.iter().take(MAX_LEN + 1);
    let len = rest
        .take_while(|&&byte| !code::ends_paragraph(byte))
        .count();
    let last = text[start..start + len]
        .iter()
        .rfind(|&&byte| code::is_visible(byte))?;
    if len > MAX_LEN {
        return None;
    }
    let is_sentence = b".,;".contains(last);
    let is_larger = |style: &Style| style.step() > body.step();
    let is_sans = |style: &Style| style.typeface == Typeface::SANS_SERIF;
    let stands_out = |style: &Style| {
        let is_bold = style.emphasis & Style::BOLD != 0;
        style.step() > body.step() + 1 || (is_larger(style) && (is_bold || is_sans(style)))
    };
    let level_of = |step: i8| (Style::MAX_SIZE as i8 - step).max(1) as u8;

    // Unless a style sheet says otherwise, `h1` to `h6` are sans serif in the sizes 6 to 1.
    if stands_out(block) || (is_sans(block) && !is_sans(body) && !is_sentence) {
        return Some(level_of(block.step()));
    }
    // Many books make a heading of a paragraph in which all the words are large.
    let mut smallest = i8::MAX;
    for (range, style) in runs.within(start..start + len) {
        if text[range].iter().any(|&byte| code::is_visible(byte)) {
            let is_set_apart =
                style.emphasis & Style::BOLD != 0 || block.alignment == Alignment::CENTER;
            if is_sentence || *last == b':' || !stands_out(style) || !is_set_apart {
                return None;
            }
            smallest = smallest.min(style.step());
        }
    }
    Some(level_of(smallest))
}
