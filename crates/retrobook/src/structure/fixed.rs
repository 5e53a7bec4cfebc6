//! Tables and drawings: lines that only make sense in the columns that they have.

use super::{
    habits::Habits,
    line::{Kind, Line, STROKES, WIDEST, advance},
    shape,
};
use crate::scan::{any_byte, any_window, is_among};

/// A set of columns, as bits.
type Columns = u128;

fn column(column: usize) -> Columns {
    Columns::checked_shl(1, column as u32).unwrap_or(0)
}

/// What may tie a line to those above and below it.
#[derive(Clone, Copy, Default)]
struct Signs {
    /// Where text starts or ends at a gap of two spaces or more.
    edges: Columns,
    /// Where it has a bar, or the corner of a box.
    bars: Columns,
    /// Whether a gap is wider than those that sentences and justified lines have.
    is_gapped: bool,
    /// Whether it is made of strokes more than of words.
    is_drawn: bool,
}

impl Signs {
    fn of(line: &Line<'_>, habits: &Habits) -> Self {
        let text = line.text;
        if line.width() > WIDEST || !could_have_signs(line) {
            return Self::default();
        }
        let mut signs = Self::default();
        let sign_len = shape::item(text).map_or(0, |(_, rest)| text.len() - rest.len());
        let (mut at, mut word_end, mut previous) = (line.indent(), line.indent(), ' ');
        let (mut strokes, mut letters, mut narrowest, mut widest) = (0, 0, WIDEST, 0);
        for (offset, character) in text.char_indices() {
            let start = at;
            at = advance(at, character);
            if character.is_whitespace() {
                continue;
            }
            let gap = start - word_end;
            let ends_sentence = matches!(previous, '.' | '!' | '?' | '"' | '”') && gap <= 3;
            if gap > 0 && offset > sign_len && !ends_sentence {
                (narrowest, widest) = (narrowest.min(gap), widest.max(gap));
                if gap >= 2 {
                    signs.edges |= column(start) | column(word_end);
                }
            }
            match character {
                '|' | '+' | '\u{2502}'..='\u{254B}' | '\u{2551}'..='\u{259F}' => {
                    signs.bars |= column(start);
                    strokes += 1;
                }
                '/' | '\\' | '_' | '=' | '#' | '*' | '^' | '~' | '─' | '═' => strokes += 1,
                '-' | '.' if previous == character => strokes += 1,
                _ => letters += usize::from(character.is_alphanumeric()),
            }
            (word_end, previous) = (at, character);
        }
        if habits.width == Some(line.width()) && (habits.is_justified || widest <= narrowest + 2) {
            // The gaps only fill the line.
            (signs.edges, widest) = (0, 0);
        }
        signs.is_gapped = widest >= 3;
        if signs.is_gapped {
            // Numbers are flush right.
            signs.edges |= column(line.width());
        }
        signs.is_drawn = strokes > letters && line.kind != Kind::Rule;
        signs
    }
}

/// A quick test that nearly every line of prose fails.
fn could_have_signs(&Line { text, is_plain, .. }: &Line<'_>) -> bool {
    let is_box = |&[lead, next]: &[u8; 2]| (lead == 0xE2) & (next.wrapping_sub(0x94) <= 2);
    // Two spaces after a sentence are no gap.
    let is_gap =
        |&[before, a, b]: &[u8; 3]| (a == b' ') & (b == b' ') & !is_among(b".!?\"", before);
    let has_strokes = || any_byte(text, |byte| is_among(STROKES, byte)) || any_window(text, is_box);
    text.ends_with(['_', '#', '*']) || !is_plain && (has_strokes() || any_window(text, is_gap))
}

/// Whether a word of `line` starts at one of `edges`.
fn has_word_at(line: &Line<'_>, edges: Columns) -> bool {
    let mut spaces = line.text.chars().take(WIDEST).zip(line.indent() + 1..);
    edges != 0 && spaces.any(|(character, next)| character == ' ' && edges & column(next) != 0)
}

pub(super) fn find(lines: &mut [Line<'_>], habits: &Habits) {
    let signs_of = |line: &Line<'_>| Signs::of(line, habits);
    for chunk in lines.chunk_by_mut(|_, next| next.is_close()) {
        if chunk.len() < 2 {
            continue;
        }
        let (mut above, mut table_edges, mut fixed) = (signs_of(&chunk[0]), 0, 0);
        for index in 1..chunk.len() {
            let signs = signs_of(&chunk[index]);
            let shared = signs.edges & above.edges;
            let is_pair = shared != 0 && (signs.is_gapped || above.is_gapped)
                || signs.bars & above.bars != 0
                || signs.is_drawn && (above.is_drawn || above.is_gapped)
                || signs.is_gapped && above.is_drawn;
            // A row with a long first cell, or the rest of a long last one.
            let goes_on = table_edges & (signs.edges | column(chunk[index].indent())) != 0
                || index + 1 == chunk.len()
                    && !chunk[index].is_closed
                    && has_word_at(&chunk[index], table_edges);
            if is_pair {
                table_edges |= shared;
                fixed += fix(&mut chunk[index - 1]) + fix(&mut chunk[index]);
            } else if goes_on {
                fixed += fix(&mut chunk[index]);
            } else {
                table_edges = 0;
            }
            above = signs;
        }
        if fixed > 0 {
            spread(chunk, fixed);
        }
    }
}

/// Gives 1 if the line was not fixed before.
fn fix(line: &mut Line<'_>) -> usize {
    usize::from(std::mem::replace(&mut line.kind, Kind::Fixed) != Kind::Fixed)
}

/// Takes in the rules of a table and the odd line in its midst, but not the words around it.
fn spread(chunk: &mut [Line<'_>], fixed: usize) {
    let is_fixed = |line: &Line<'_>| line.kind == Kind::Fixed;
    let first = chunk.iter().position(is_fixed).unwrap_or(0);
    let last = chunk.iter().rposition(is_fixed).unwrap_or(0);
    if fixed * 2 > last - first {
        chunk[first..last]
            .iter_mut()
            .for_each(|line| line.kind = Kind::Fixed);
    }
    let left = chunk[first..=last].iter().map(Line::indent).min();
    let belongs = |line: &&mut Line<'_>| match line.kind {
        Kind::Heading(_) => false,
        Kind::Words if line.is_closed => false,
        Kind::Words if left > Some(0) && Some(line.indent()) >= left => line.length() < 50,
        Kind::Words => line.text.contains("   "),
        Kind::Rule | Kind::Fixed => true,
    };
    let (before, after) = chunk.split_at_mut(first);
    let before = before.iter_mut().rev().take_while(belongs);
    let after = after[last - first..].iter_mut().take_while(belongs);
    before.chain(after).for_each(|line| line.kind = Kind::Fixed);
}
