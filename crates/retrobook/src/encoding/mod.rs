//! Code pages: by their label, or guessed for a text that does not state one.
//!
//! Windows-1252 is the default, and only words that make no sense in it count against it.
//! `docs/encodings.md` has the signals and the measured error rates.

mod alphabet;
mod latin;
mod rival;
mod sample;
mod script;
mod utf8;
mod word;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use self::{latin::Western, rival::Rival, sample::Sample, utf8::Sequences};

/// One word proves nothing, however short the text.
const LEAST_EVIDENCE: usize = 2;
/// One senseless word in this many bytes, about a paragraph, is more than stray bytes explain.
const BYTES_PER_FAULT: usize = 500;
/// Fewer senseless words than this are no pattern, however short the text.
const LEAST_FAULTS: usize = 3;

/// The likely encoding of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Guess {
    pub(crate) encoding: &'static Encoding,
    /// The user should be told: the evidence against Windows-1252 is not overwhelming, or
    /// Windows-1252 stands only for want of anything better.
    pub(crate) is_close: bool,
}

/// An encoding in which markup, being ASCII, can still be found.
pub(crate) fn ascii_superset(label: &str) -> Option<&'static Encoding> {
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// The likely encoding of `text`: Windows-1252, unless that is implausible.
pub(crate) fn guess_encoding(text: &[u8]) -> &'static Encoding {
    guess(text).encoding
}

/// Judges the whole raw text of a book, with or without markup.
pub(crate) fn guess(text: &[u8]) -> Guess {
    let needed = needed_evidence(text.len());
    let mut sample = Sample::of(text);
    let sequences = Sequences::count(&sample);
    if sequences.prevail(needed) {
        return Guess {
            encoding: UTF_8,
            is_close: !sequences.are_overwhelming(),
        };
    }

    sample.erase_pml();
    sample.erase_drawings();
    let western = Western::read(&sample);
    match strongest_rival(&sample, &western, needed) {
        Some(rival) if rival.evidence >= needed && rival.is_varied => Guess {
            encoding: rival.encoding,
            is_close: !rival.is_overwhelming(needed),
        },
        rival => {
            let came_near = rival.is_some_and(|rival| {
                2 * rival.evidence >= needed
                    || (rival.is_varied && rival.evidence >= LEAST_EVIDENCE)
            });
            let faults: usize = western.faults().iter().sum();
            let is_garbled =
                faults >= LEAST_FAULTS && faults * BYTES_PER_FAULT >= sample.represents();
            Guess {
                encoding: WINDOWS_1252,
                is_close: came_near || is_garbled || sequences.are_most(),
            }
        }
    }
}

fn strongest_rival(sample: &Sample, western: &Western, needed: usize) -> Option<Rival> {
    match script::rival(sample, western.faults()) {
        Some(rival) if rival.is_overwhelming(needed) => Some(rival),
        rival => {
            let rivals = rival.into_iter().chain(western.rival());
            rivals.max_by_key(|rival| rival.evidence)
        }
    }
}

/// How many words must speak for another code page. The longer a text, the more oddities it holds
/// by chance: two words decide a note, four a page, and a dozen a novel.
fn needed_evidence(len: usize) -> usize {
    let doublings = usize::BITS - (len / 256).leading_zeros();
    LEAST_EVIDENCE.max(doublings as usize)
}
