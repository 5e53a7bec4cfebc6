//! The lines of a text that are not blank.

use std::{iter, ops::Range};

use unicode_width::UnicodeWidthChar;

use super::shape;
use crate::{
    Result,
    compose::Composer,
    scan::{any_byte, any_window, is_among},
};

/// No screen or printer had longer lines, so a longer one is a whole paragraph.
pub(super) const WIDEST: usize = 160;
const TAB: usize = 8;
/// What prose seldom has, and tables and drawings nearly always do.
pub(super) const STROKES: &[u8; 6] = b"\t|+/\\=";

/// How much a heading stands out from the others of its book.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Prominence {
    High,
    Middle,
    Low,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Words,
    /// A row of asterisks, dashes or the like.
    Rule,
    /// A part of a table or a drawing.
    Fixed,
    /// A heading by the word of the format.
    Heading(Prominence),
}

/// How a line hangs together with the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tie {
    /// Nothing is known.
    Open,
    /// It goes on where that one ran out of room.
    Wrapped,
    /// It is a new line of the same paragraph.
    Broken,
    /// It is known to start something.
    Barred,
    /// It starts a page.
    Page,
    /// It starts an article.
    Article,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// Without the space around it.
    pub(super) text: &'a str,
    /// The offset of `text` in the book.
    pub(super) at: usize,
    indent: u16,
    width: u16,
    /// The number of blank lines before it.
    pub(super) gap: u8,
    pub(super) kind: Kind,
    pub(super) tie: Tie,
    /// Whether it starts with a link.
    pub(super) is_link: bool,
    /// Whether it is ASCII with single spaces, and has no [`STROKES`] and no hyphen before a space.
    pub(super) is_plain: bool,
    /// Whether it ends a sentence.
    pub(super) is_closed: bool,
    /// Its last character, kept here so that a pass over the lines need not fetch their text.
    pub(super) last: char,
    /// Whether it starts with a small letter, or with one of a script that has no capitals.
    pub(super) opens_small: bool,
    /// The columns that its first word would have taken at the end of the line before.
    room: u8,
}

impl Line<'_> {
    pub(super) fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// The column at which it starts.
    pub(super) fn indent(&self) -> usize {
        self.indent.into()
    }

    /// The column at which it ends. Far past [`WIDEST`], this is an estimate.
    pub(super) fn width(&self) -> usize {
        self.width.into()
    }

    /// The columns that its text takes.
    pub(super) fn length(&self) -> usize {
        self.width() - self.indent()
    }

    /// Whether nothing parts it from the line before.
    pub(super) fn is_close(&self) -> bool {
        self.gap == 0 && !matches!(self.tie, Tie::Page | Tie::Article)
    }

    /// Whether it ends so late that the first word of `next` would have passed `width`.
    pub(super) fn is_full(&self, next: &Self, width: usize) -> bool {
        self.width() + next.room() > width
    }

    pub(super) fn room(&self) -> usize {
        self.room.into()
    }

    /// Whether `next` goes on with a sentence that this line leaves open.
    pub(super) fn runs_into(&self, next: &Self) -> bool {
        let is_shouted = |line: &Self| shape::is_capitals(line.text) && !line.text.contains('=');
        !self.is_closed && (next.opens_small || is_shouted(self) && is_shouted(next))
    }
}

/// One look at a line of prose, which spares it several.
fn is_plain(text: &str) -> bool {
    let is_rare = |byte: u8| !byte.is_ascii() | is_among(STROKES, byte);
    let is_odd = |&[a, b]: &[u8; 2]| is_rare(b) | is_among(b" -", a) & (b == b' ');
    !text.bytes().take(1).any(is_rare) && !any_window(text, is_odd)
}

fn room_for_first_word(text: &str) -> u8 {
    if text.starts_with(shape::is_unspaced) {
        // A character, and the punctuation that may not start a line.
        return 4;
    }
    let word = text.bytes().take(WIDEST).take_while(|&byte| byte != b' ');
    1 + word.filter(|&byte| starts_character(byte)).count() as u8
}

fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// The column after `character`, which stands at `column`.
pub(super) fn advance(column: usize, character: char) -> usize {
    match character {
        '\t' => (column / TAB + 1) * TAB,
        _ => column + character.width().unwrap_or(1),
    }
}

fn column_after(column: usize, text: &str) -> usize {
    if text.len() > 8 * WIDEST || !any_byte(text, |byte| (byte == b'\t') | !byte.is_ascii()) {
        return column + text.len();
    }
    // These bytes start every character that is not one column wide, or nearly.
    let is_odd = |byte| matches!(byte, b'\t' | 0xCC | 0xCD | 0xE0 | 0xE1 | 0xE3..);
    match any_byte(text, is_odd) {
        true => text.chars().fold(column, advance),
        false => column + text.chars().count(),
    }
}

pub(super) fn split<'a>(text: &'a str, out: &mut Composer) -> Result<Vec<Line<'a>>> {
    let bytes = text.as_bytes();
    let has_rare_ends = memchr::memchr2(0x0B, 0x0C, bytes).is_some();
    let line_end = |rest: &[u8]| match has_rare_ends {
        true => rest.iter().position(|byte| matches!(byte, b'\n'..=b'\r')),
        false => memchr::memchr2(b'\n', b'\r', rest),
    };
    let mut lines = Vec::new();
    let (mut start, mut gap, mut tie) = (0, 0_u8, Tie::Article);
    while start < text.len() {
        let end = line_end(&bytes[start..]).map_or(text.len(), |len| start + len);
        let stored = text[start..end].trim_end();
        let words = stored.trim_start();
        if words.is_empty() {
            gap = gap.saturating_add(1);
        } else {
            // The list may have twice the room that it uses, and three times while it grows.
            out.spend(3 * size_of::<Line<'_>>())?;
            let space = &stored[..stored.len() - words.len()];
            let indent = column_after(0, space).min(WIDEST);
            let (is_rule, is_plain) = (shape::is_rule(words), is_plain(words));
            let width = match is_plain {
                true => indent + words.len(),
                false => column_after(indent, words),
            };
            lines.push(Line {
                text: words,
                at: start + space.len(),
                indent: indent as u16,
                width: u16::try_from(width).unwrap_or(u16::MAX),
                gap: gap.max((tie == Tie::Article).into()),
                kind: if is_rule { Kind::Rule } else { Kind::Words },
                tie,
                is_link: false,
                is_plain,
                is_closed: shape::ends_sentence(words),
                last: words.chars().next_back().unwrap_or_default(),
                opens_small: shape::opens_small(words),
                room: room_for_first_word(words),
            });
            (gap, tie) = (0, Tie::Open);
        }
        tie = match (bytes.get(end), tie) {
            (_, Tie::Article) => tie,
            (Some(0x0C), _) | (_, Tie::Page) => Tie::Page,
            (Some(0x0B), _) if gap == 0 => Tie::Broken,
            _ => Tie::Open,
        };
        start = end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"));
    }
    Ok(lines)
}

/// The piece that starts at `start`: that line, and those that it was wrapped into.
pub(super) fn piece_at(lines: &[Line<'_>], start: usize) -> Range<usize> {
    let is_wrapped = |line: &&Line<'_>| line.tie == Tie::Wrapped;
    start..start + 1 + lines[start + 1..].iter().take_while(is_wrapped).count()
}

pub(super) fn pieces(lines: &[Line<'_>]) -> impl Iterator<Item = Range<usize>> {
    let at = |start| (start < lines.len()).then(|| piece_at(lines, start));
    iter::successors(at(0), move |piece| at(piece.end))
}

/// Whether there is space before `lines[index]`, or the text ends there.
pub(super) fn is_parted(lines: &[Line<'_>], index: usize) -> bool {
    lines.get(index).is_none_or(|line| !line.is_close())
}
