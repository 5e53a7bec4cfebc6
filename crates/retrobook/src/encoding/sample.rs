//! The passages of a book that its code page is judged by.

use std::{borrow::Cow, iter, mem, ops::Range};

use encoding_rs::Encoding;

/// This many passages settle the question, and bound the work.
const MOST_PASSAGES: usize = 64;
/// A sentence or two: short enough to be in one language, long enough to show which.
const PASSAGE_LEN: usize = 256;
/// Chinese and Japanese can go on for pages without a space.
const LONGEST_PASSAGE: usize = 1024;
/// A word or so.
const NEARBY: usize = 8;
/// A shorter run of bytes can repeat or count up by chance.
const SHORTEST_DRAWING: usize = 5;

/// Passages that are not all ASCII, spread evenly over those that the text has.
pub(super) struct Sample<'a> {
    text: &'a [u8],
    passages: Vec<Vec<u8>>,
    represents: usize,
}

impl<'a> Sample<'a> {
    pub(super) fn of(text: &'a [u8]) -> Self {
        let all: Vec<_> =
            iter::successors(next_passage(text, 0), |last| next_passage(text, last.end)).collect();
        let step = all.len().div_ceil(MOST_PASSAGES).max(1);
        let copy = |range: &Range<usize>| {
            text[range.start..range.end.min(range.start + LONGEST_PASSAGE)].to_vec()
        };
        Self {
            text,
            passages: all.iter().step_by(step).map(copy).collect(),
            represents: text.len() / step,
        }
    }

    pub(super) fn passages(&self) -> &[Vec<u8>] {
        &self.passages
    }

    /// How many bytes of the text, ASCII included, go with this many passages.
    pub(super) fn represents(&self) -> usize {
        self.represents
    }

    pub(super) fn decode(&self, encoding: &'static Encoding) -> Vec<Cow<'_, str>> {
        let passages = self.passages.iter();
        passages
            .map(|passage| encoding.decode_without_bom_handling(passage).0)
            .collect()
    }

    /// The surroundings of each byte that the text has and the passages lack. Near relatives, such
    /// as the two Greek code pages, differ in one rare letter.
    pub(super) fn rarities(&self) -> Vec<&'a [u8]> {
        let mut is_seen = [false; 256];
        is_seen[..0x80].fill(true);
        for &byte in self.passages.iter().flatten() {
            is_seen[usize::from(byte)] = true;
        }
        let bytes = self.text.iter().enumerate();
        bytes
            .filter(|&(_, &byte)| !mem::replace(&mut is_seen[usize::from(byte)], true))
            .map(|(at, _)| at.saturating_sub(NEARBY)..self.text.len().min(at + NEARBY))
            .map(|range| &self.text[range])
            .collect()
    }

    /// A PML tag is a backslash and a letter, which would pass for the start of the next word.
    pub(super) fn erase_pml(&mut self) {
        for passage in &mut self.passages {
            for at in 1..passage.len() {
                // After any other byte, the backslash may be the second half of a character.
                let is_alone = at == 1 || passage[at - 2].is_ascii();
                if is_alone && passage[at - 1] == b'\\' && passage[at].is_ascii() {
                    passage[at] = b' ';
                }
            }
        }
    }

    /// Boxes and rules repeat a character, and charts of the character set count up. Neither is in a
    /// language, though both are letters in many code pages.
    pub(super) fn erase_drawings(&mut self) {
        let passages = self.passages.iter_mut();
        for run in passages.flat_map(|passage| passage.split_mut(u8::is_ascii)) {
            let steps = run.windows(2).filter(|w| w[1].wrapping_sub(w[0]) <= 1);
            let wide_repeats = run.windows(4).filter(|w| w[..2] == w[2..]);
            let regular = steps.count().max(wide_repeats.count());
            if run.len() >= SHORTEST_DRAWING && 2 * regular + 1 >= run.len() {
                run.fill(b' ');
            }
        }
    }
}

/// Whole words, starting at the first one after `from` that is not ASCII.
fn next_passage(text: &[u8], from: usize) -> Option<Range<usize>> {
    let first = from + Encoding::ascii_valid_up_to(&text[from..]);
    if first == text.len() {
        return None;
    }
    let before = text[from..first].iter().rev().take(PASSAGE_LEN);
    let start = first - before.take_while(|byte| is_inside_word(byte)).count();
    let least = text.len().min(first + PASSAGE_LEN);
    let after = text[least..].iter();
    Some(start..least + after.take_while(|byte| is_inside_word(byte)).count())
}

/// No multi-byte encoding has a lower byte inside a character.
fn is_inside_word(byte: &u8) -> bool {
    *byte >= b'0'
}
