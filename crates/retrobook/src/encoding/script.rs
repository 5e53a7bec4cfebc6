//! Code pages of other scripts than Latin. `chardetng` names one, and the words must bear it out.

use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use super::{
    rival::{Rival, are_many, is_varied},
    sample::Sample,
    word::{is_letter, is_undefined, is_well_formed, words},
};

/// The detector is slow, so only this many passages vote.
const VOTERS: usize = 7;
/// Latin words hardly ever have this many bytes beyond ASCII in a row, and the others mostly do.
const SHORTEST_RUN: usize = 4;
/// Fewer letters in a row are what accents and symbols turn into.
const SHORTEST_WORD: usize = 3;
/// Evidence is counted in bytes and turned into words, since not every script has spaces.
const BYTES_PER_WORD: usize = 8;
/// The corners of boxes and the pieces of garbled quotes come to a handful of letters.
const LETTERS_OF_DAMAGE: usize = 7;

/// `western_faults` says for each passage how many of its words make no sense in Windows-1252.
pub(super) fn rival(sample: &Sample, western_faults: &[usize]) -> Option<Rival> {
    let (encoding, is_agreed) = nominate(sample, western_faults)?;
    let (mut letters, mut faults) = (Vec::new(), 0);
    for (passage, &western_faults) in sample.decode(encoding).iter().zip(western_faults) {
        for word in words(passage) {
            let own = word.chars().filter(|&c| is_other_script(c));
            let is_long = own.clone().count() >= SHORTEST_WORD;
            let is_mixed = !word.chars().all(is_other_script);
            if !is_well_formed(word) || (is_mixed && !is_long) {
                faults += 1;
            } else if is_long && western_faults > 0 {
                letters.extend(own);
            }
        }
    }
    let bytes_per_letter = if encoding.is_single_byte() { 1 } else { 2 };
    let words = letters.len() * bytes_per_letter / BYTES_PER_WORD;
    Some(Rival {
        encoding,
        evidence: words.saturating_sub(faults),
        is_varied: is_varied(letters, LETTERS_OF_DAMAGE),
        is_doubtful: !is_agreed || are_many(faults, words),
    })
}

fn is_other_script(c: char) -> bool {
    c >= '\u{370}' && is_letter(c)
}

/// The detector's choice, and whether most passages agree with it.
///
/// One stray byte makes the detector rule the right code page out. So the passages vote singly
/// first, and then all that are sound in the winner decide between it and its near relatives.
fn nominate(sample: &Sample, western_faults: &[usize]) -> Option<(&'static Encoding, bool)> {
    let has_run = |passage: &[u8]| {
        let mut runs = passage.split(u8::is_ascii);
        runs.any(|run| run.len() >= SHORTEST_RUN)
    };
    let passages = sample.passages().iter().map(Vec::as_slice);
    let mut suspects: Vec<_> = passages.zip(western_faults).collect();
    suspects.retain(|&(passage, &faults)| faults > 0 && has_run(passage));
    suspects.sort_by_key(|&(_, faults)| Reverse(faults));
    let suspects = suspects.iter().map(|&(passage, _)| passage);

    let votes: Vec<_> = suspects.clone().take(VOTERS).map(|p| detect([p])).collect();
    let votes_for = |encoding| votes.iter().filter(|&&vote| vote == encoding).count();
    let winner = *votes.iter().rev().max_by_key(|&&vote| votes_for(vote))?;
    let is_sound = |passage: &&[u8]| {
        let (text, _) = winner.decode_without_bom_handling(passage);
        !text.contains(is_undefined)
    };
    // Rarities are cut anywhere, which would split characters of several bytes.
    let rarities = winner.is_single_byte().then(|| sample.rarities());
    let rarities = rarities.into_iter().flatten();
    let sound: Vec<_> = suspects.chain(rarities).filter(is_sound).collect();
    let encoding = if sound.len() > 1 {
        detect(sound)
    } else {
        winner
    };
    Some((encoding, 2 * votes_for(encoding) > votes.len()))
}

fn detect<'a>(passages: impl IntoIterator<Item = &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for passage in passages {
        // The space comes first, because a passage may be cut inside its last character.
        detector.feed(b" ", false);
        detector.feed(passage, false);
    }
    detector.guess(None, Utf8Detection::Deny)
}
