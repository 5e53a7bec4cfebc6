//! What stands between two lines once they are one.

use std::collections::HashMap;

use memchr::memmem::Finder;

use super::{
    line::{Line, Tie},
    shape,
};
use crate::{Result, compose::Composer};

const HYPHENS: [char; 2] = ['-', '‐'];
/// No longer word is looked up.
const LONGEST_WORD: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Joint {
    Space,
    Nothing,
    /// Nothing, and the first line loses the hyphen that only the break gave it.
    Mend,
}

/// What a hyphen at the end of a line means in this book.
#[derive(Debug, Default)]
pub(super) struct Hyphens {
    /// Whether the book writes a dash as a hyphen with a space after it.
    are_dashes: bool,
    /// For each word that is broken at a line end, whether it stands whole elsewhere.
    broken: HashMap<String, bool>,
}

impl Hyphens {
    pub(super) fn of(lines: &[Line<'_>], out: &mut Composer) -> Result<Self> {
        let pairs = lines.windows(2).filter(|pair| pair[1].tie == Tie::Wrapped);
        let is_hyphenated =
            |line: &Line<'_>| HYPHENS.contains(&line.last) && stem(line.text).is_some();
        let hyphenated = pairs.clone().filter(|pair| is_hyphenated(&pair[0]));
        let (mut hyphens, count) = (Self::default(), hyphenated.clone().count());
        if count == 0 {
            return Ok(hyphens);
        }
        let dash = Finder::new("- ");
        let dashes = lines.iter().filter(|line| !line.is_plain).map(|line| {
            let found = dash.find_iter(line.text.as_bytes());
            found
                .filter(|&at| stem(&line.text[..=at]).is_some())
                .count()
        });
        // A line has a dozen places for a dash, and only one of them is its end.
        hyphens.are_dashes = dashes.sum::<usize>() > 4 * count;
        // A typesetter breaks words all the time. A typist only uses the hyphens that they have.
        if hyphens.are_dashes || count * 50 < pairs.count() {
            return Ok(hyphens);
        }
        for word in hyphenated.filter_map(|pair| whole_word(pair[0].text, pair[1].text)) {
            out.spend(4 * (word.len() + size_of::<String>()))?;
            hyphens.broken.insert(word, false);
        }
        let words = lines.iter().flat_map(|line| line.text.split(is_no_letter));
        for word in words.filter(|word| word.len() > 3) {
            if let Some(is_whole) = hyphens.broken.get_mut(word) {
                *is_whole = true;
            }
        }
        Ok(hyphens)
    }

    pub(super) fn joint(&self, line: &str, next: &str) -> Joint {
        if line.ends_with(|last: char| last.is_ascii() && last != '-') {
            return Joint::Space;
        }
        let is_unspaced = |c| shape::is_unspaced(c) || matches!(c, '“' | '”' | '…' | '—');
        let before_dash = line.strip_suffix("--").or_else(|| line.strip_suffix('—'));
        if line.ends_with('\u{AD}')
            || before_dash.is_some_and(|rest| rest.ends_with(|c| c != ' '))
            || line.ends_with(shape::is_unspaced) && next.starts_with(is_unspaced)
            || line.ends_with(is_unspaced) && next.starts_with(shape::is_unspaced)
        {
            return Joint::Nothing;
        }
        if self.are_dashes || stem(line).is_none() || !next.starts_with(char::is_alphanumeric) {
            return Joint::Space;
        }
        // The formatter of manual pages keeps this character for the hyphens that it adds.
        let is_added = line.ends_with('‐') && shape::opens_lowercase(next);
        let is_whole = |word| self.broken.get(&word) == Some(&true);
        match is_added || whole_word(line, next).is_some_and(is_whole) {
            true => Joint::Mend,
            false => Joint::Nothing,
        }
    }
}

fn is_no_letter(character: char) -> bool {
    !character.is_alphabetic()
}

/// A line that ends in a word and a hyphen, without the hyphen.
fn stem(line: &str) -> Option<&str> {
    let stem = line.strip_suffix(HYPHENS)?;
    stem.ends_with(char::is_alphanumeric).then_some(stem)
}

fn whole_word(line: &str, next: &str) -> Option<String> {
    let start = stem(line)?.rsplit(is_no_letter).next()?;
    let end = next.split(is_no_letter).next()?;
    let is_word = !start.is_empty() && !end.is_empty() && start.len() + end.len() <= LONGEST_WORD;
    is_word.then(|| [start, end].concat())
}
