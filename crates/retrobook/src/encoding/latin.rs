//! Latin code pages, told apart by whether the words keep to the alphabet of one language.

use std::{borrow::Cow, cmp::Reverse};

use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257, WINDOWS_1258,
};

use super::{
    alphabet::{Alphabet, BALTIC, CENTRAL, Spelling, TURKISH, VIETNAMESE, WESTERN},
    rival::{Rival, are_many, is_varied},
    sample::Sample,
    word::{is_well_formed, words},
};

/// The commoner code page comes first, and wins a tie.
const RIVALS: &[(&Encoding, &[Alphabet])] = &[
    (WINDOWS_1250, CENTRAL),
    (ISO_8859_2, CENTRAL),
    (WINDOWS_1254, TURKISH),
    (WINDOWS_1257, BALTIC),
    (ISO_8859_13, BALTIC),
    (ISO_8859_4, BALTIC),
    (WINDOWS_1258, VIETNAMESE),
];

/// Slovene has only three letters of its own.
const LETTERS_OF_DAMAGE: usize = 2;

/// The sample as Windows-1252 has it.
pub(super) struct Western<'a> {
    sample: &'a Sample<'a>,
    passages: Vec<Cow<'a, str>>,
    faults: Vec<usize>,
}

impl<'a> Western<'a> {
    /// Each passage may be in another language, since books quote, and a name may be in any.
    pub(super) fn read(sample: &'a Sample<'a>) -> Self {
        let passages = sample.decode(WINDOWS_1252);
        let fewest_faults = |passage: &Cow<str>| {
            let words = words(passage).filter(|word| !is_name(word));
            let spelling = Spelling::of(words);
            let faults = WESTERN.iter().map(|&alphabet| spelling.faults(alphabet));
            faults.min().unwrap_or(0)
        };
        Self {
            sample,
            faults: passages.iter().map(fewest_faults).collect(),
            passages,
        }
    }

    /// How many words of each passage make no sense.
    pub(super) fn faults(&self) -> &[usize] {
        &self.faults
    }

    /// The Latin code page in which the whole sample comes nearest to one language.
    pub(super) fn rival(&self) -> Option<Rival> {
        if self.faults.iter().all(|&faults| faults == 0) {
            return None;
        }
        let read = |&(encoding, alphabets)| Reading::best(self.sample, encoding, alphabets);
        let mut readings: Vec<_> = RIVALS.iter().filter_map(read).collect();
        readings.sort_by_key(Reading::rank);
        let best = readings.first()?;
        let second = readings.iter().find(|other| other.letters != best.letters);
        let words = best.spellings.iter().map(Spelling::words).sum();
        Some(Rival {
            encoding: best.encoding,
            evidence: self.evidence(best),
            is_varied: is_varied(best.letters.clone(), LETTERS_OF_DAMAGE),
            is_doubtful: are_many(best.faults, words)
                || second.is_some_and(|second| second.rank() == best.rank()),
        })
    }

    /// The words that `reading` mends, less those that it breaks. It mends no more than it changes:
    /// `José` beside `Gödel` fits Hungarian, but says nothing about the code page.
    fn evidence(&self, reading: &Reading) -> usize {
        let (mut mended, mut broken) = (0, 0);
        for (index, &before) in self.faults.iter().enumerate() {
            let after = reading.spellings[index].faults(reading.alphabet);
            let is_changed = |word: &&str| !reading.passages[index].contains(word);
            let changed = words(&self.passages[index]).filter(is_changed).count();
            mended += before.saturating_sub(after).min(changed);
            broken += after.saturating_sub(before);
        }
        mended.saturating_sub(broken)
    }
}

/// Capitalised, and not so crowded with accents as a Greek or Russian word is in this code page.
fn is_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
        && word.ends_with(char::is_lowercase)
        && word.contains(|c: char| c.is_ascii())
        && is_well_formed(word)
}

/// The sample in one code page, taken to be in the language that fits best.
struct Reading<'a> {
    encoding: &'static Encoding,
    alphabet: Alphabet,
    passages: Vec<Cow<'a, str>>,
    spellings: Vec<Spelling>,
    faults: usize,
    letters: Vec<char>,
}

impl<'a> Reading<'a> {
    fn best(
        sample: &'a Sample<'a>,
        encoding: &'static Encoding,
        alphabets: &[Alphabet],
    ) -> Option<Self> {
        let passages = sample.decode(encoding);
        let spellings: Vec<_> = passages.iter().map(|p| Spelling::of(words(p))).collect();
        let faults = |alphabet| spellings.iter().map(|s| s.faults(alphabet)).sum();
        let alphabet = *alphabets.iter().min_by_key(|&&alphabet| faults(alphabet))?;
        Some(Self {
            encoding,
            alphabet,
            faults: faults(alphabet),
            letters: spellings.iter().flat_map(|s| s.letters(alphabet)).collect(),
            passages,
            spellings,
        })
    }

    /// Letters break a tie: `są` is likelier than `s±`, though neither is a fault.
    fn rank(&self) -> (usize, Reverse<usize>) {
        (self.faults, Reverse(self.letters.len()))
    }
}
