//! UTF-8, which is known by its form: legacy text is valid as that only here and there.

use super::sample::Sample;

/// How many characters beyond ASCII are well-formed UTF-8, and how many are not.
#[derive(Default)]
pub(super) struct Sequences {
    valid: usize,
    invalid: usize,
}

impl Sequences {
    pub(super) fn count(sample: &Sample) -> Self {
        let mut count = Self::default();
        for chunk in sample.passages().iter().flat_map(|p| p.utf8_chunks()) {
            let mut previous = ' ';
            for character in chunk.valid().chars() {
                count.valid +=
                    usize::from(!character.is_ascii() && !is_chance(previous, character));
                previous = character;
            }
            count.invalid += usize::from(!chunk.invalid().is_empty());
        }
        count
    }

    /// UTF-8 stays UTF-8 despite a stray byte, but a few pasted words do not make a text so.
    pub(super) fn prevail(&self, needed: usize) -> bool {
        self.valid > 3 * self.invalid && (self.invalid == 0 || self.valid >= 2 * needed)
    }

    pub(super) fn are_overwhelming(&self) -> bool {
        self.valid > 50 * self.invalid
    }

    pub(super) fn are_most(&self) -> bool {
        self.valid > self.invalid
    }
}

/// A capital or `ß` before punctuation, as in `CAFÉ”` and `Fuß«`, happens to be valid. It gives a
/// letter that has no place at the end of a Latin word.
fn is_chance(previous: char, character: char) -> bool {
    match character {
        '\u{240}'..='\u{2AF}' | '\u{400}'..='\u{7BF}' => previous.is_ascii_uppercase(),
        '\u{7C0}'..='\u{7FF}' => previous.is_ascii_alphabetic(),
        _ => false,
    }
}
