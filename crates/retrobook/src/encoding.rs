//! Code pages: by their label, or guessed for a text that does not state one.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// How much of the start of a book is looked at.
pub(crate) const ENOUGH_TEXT: usize = 256 * 1024;
/// The detector is slow, and this much text settles the question.
const SAMPLE_SIZE: usize = 16 * 1024;
/// A few odd letters can be names or symbols in a Western text, which the detector misjudges.
const LEAST_EVIDENCE: usize = 4;

/// An encoding in which markup, being ASCII, can still be found.
pub(crate) fn ascii_superset(label: &str) -> Option<&'static Encoding> {
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// The likely encoding of `text`: Windows-1252, unless that is implausible.
pub(crate) fn guess_encoding(text: &[u8]) -> &'static Encoding {
    let sample = sample(text);
    if sample.is_empty() {
        return WINDOWS_1252;
    }
    if is_mostly_utf8(&sample) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    if is_evident(&sample, guess) {
        guess
    } else {
        WINDOWS_1252
    }
}

/// Legacy text is valid UTF-8 only here and there, and UTF-8 stays UTF-8 despite a stray byte.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in sample.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid > 3 * invalid
}

/// The first words that are not ASCII.
fn sample(text: &[u8]) -> Vec<u8> {
    let mut sample = Vec::new();
    let mut rest = text;
    while sample.len() < SAMPLE_SIZE && !rest.is_empty() {
        let first = Encoding::ascii_valid_up_to(rest);
        if first == rest.len() {
            break;
        }
        // No multi-byte encoding has a byte below this inside a character.
        let is_boundary = |byte: &u8| *byte < b'0';
        let start = rest[..first]
            .iter()
            .rposition(is_boundary)
            .map_or(0, |at| at + 1);
        let len = rest[start..].iter().position(is_boundary);
        let (word, after) = rest[start..].split_at(len.unwrap_or(rest.len() - start));
        sample.extend_from_slice(word);
        sample.push(b' ');
        rest = after;
    }
    sample
}

/// Whether `guess` turns enough of the sample into other letters than Windows-1252 does.
fn is_evident(sample: &[u8], guess: &'static Encoding) -> bool {
    let mut counts = [0_usize; 128];
    for byte in sample.iter().filter_map(|byte| byte.checked_sub(0x80)) {
        counts[usize::from(byte)] += 1;
    }
    let used = counts.iter().filter(|&&count| count > 0).count();
    // Prose repeats its letters. A chart of the character set does not, and is in no language.
    if used > 90 && counts.iter().all(|&count| count <= 2) {
        return false;
    }
    let changed = (0x80..=0xFF).zip(counts).filter(|&(byte, _)| {
        let decode = |encoding| bytes_util::text::decode(&[byte], encoding).into_owned();
        let letter = decode(guess);
        !guess.is_single_byte()
            || (letter.starts_with(char::is_alphabetic) && letter != decode(WINDOWS_1252))
    });
    changed.map(|(_, count)| count).sum::<usize>() >= LEAST_EVIDENCE
}
