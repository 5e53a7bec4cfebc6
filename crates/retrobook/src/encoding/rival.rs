//! The case for a code page other than Windows-1252.

use encoding_rs::Encoding;

/// Evidence is overwhelming at this many times what is needed.
const OVERWHELMING: usize = 4;
/// Real text has names and misprints, but in fewer than one of this many words.
const WORDS_PER_FAULT: usize = 10;

pub(super) struct Rival {
    pub(super) encoding: &'static Encoding,
    /// How many more words make sense in it than in Windows-1252.
    pub(super) evidence: usize,
    /// A language uses many of its letters. Damage, such as `don¹t`, repeats one or two.
    pub(super) is_varied: bool,
    /// It leaves many words senseless itself, or a third code page does about as well.
    pub(super) is_doubtful: bool,
}

impl Rival {
    pub(super) fn is_overwhelming(&self, needed: usize) -> bool {
        self.evidence >= OVERWHELMING * needed && self.is_varied && !self.is_doubtful
    }
}

pub(super) fn are_many(faults: usize, words: usize) -> bool {
    faults * WORDS_PER_FAULT > words
}

/// Whether a twentieth of `letters` remains without the `commonest` kinds.
pub(super) fn is_varied(mut letters: Vec<char>, commonest: usize) -> bool {
    letters.sort_unstable();
    let mut counts: Vec<_> = letters.chunk_by(char::eq).map(<[_]>::len).collect();
    counts.sort_unstable();
    let rest: usize = counts.iter().rev().skip(commonest).sum();
    rest * 20 > letters.len()
}
