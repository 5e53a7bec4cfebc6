//! The letters that each language written in Latin script has beyond ASCII.

use super::word::is_well_formed;

/// Letters that a language hardly uses are left out, since other languages would pass for it.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    letters: &'static str,
    allows: fn(Letter) -> bool,
}

pub(super) const WESTERN: &[Alphabet] = &[
    Alphabet::with("àâæçèéêëîïñôœùûüÿ", stands_as_a_vowel), // French, and what English borrows
    Alphabet::with("àçèéíïòóúü", stands_as_a_vowel),        // Catalan
    Alphabet::with("àèéìíòóùú", stands_as_a_vowel),         // Italian
    Alphabet::with("áèéëïóöü", stands_as_a_vowel),          // Dutch
    Alphabet::with("àáâãçéêíóôõúü", tilde_is_nasal),        // Portuguese
    Alphabet::of("áéíñóúü"),                                // Spanish, Irish
    Alphabet::of("äéöüß"),                                  // German
    Alphabet::of("åæéòóôø"),                                // Danish, Norwegian
    Alphabet::of("äåéö"),                                   // Swedish, Finnish
    Alphabet::of("áæðéíóöúýþ"),                             // Icelandic
    Alphabet::with("áæðíóøúý", stands_as_a_vowel),          // Faroese
    ESTONIAN,
];
pub(super) const CENTRAL: &[Alphabet] = &[
    Alphabet::of("áčďéěíňóřšťúůýž"), // Czech
    Alphabet::of("áäčďéíľňóôšťúýž"), // Slovak
    Alphabet::of("ąćęłńóśźż"),       // Polish
    Alphabet::of("áéíóöőúüű"),       // Hungarian
    Alphabet::of("čćđšž"),           // Croatian, Serbian, Slovene
    Alphabet::of("ăâîşţ"),           // Romanian
];
pub(super) const BALTIC: &[Alphabet] = &[
    Alphabet::of("ąčęėįšųūž"),   // Lithuanian
    Alphabet::of("āčēģīķļņšūž"), // Latvian
    ESTONIAN,
];
/// The `i` is the lower case of `İ`.
pub(super) const TURKISH: &[Alphabet] = &[Alphabet::of("âçğıiöşü")];
pub(super) const VIETNAMESE: &[Alphabet] = &[Alphabet::of(
    "àáâăđèéêíóôơùúư\u{300}\u{301}\u{303}\u{309}\u{323}",
)];
const ESTONIAN: Alphabet = Alphabet::of("äõöüšž");

impl Alphabet {
    const fn of(letters: &'static str) -> Self {
        Self::with(letters, |_| true)
    }

    const fn with(letters: &'static str, allows: fn(Letter) -> bool) -> Self {
        Self { letters, allows }
    }

    fn has(self, letter: Letter) -> bool {
        self.letters.contains(letter.small) && (self.allows)(letter)
    }
}

/// The consonants `č` and `ř` show as `è` and `ø`, but before vowels, where those do not stand.
fn stands_as_a_vowel(letter: Letter) -> bool {
    !"àèìòùø".contains(letter.small) || !"aeíou".contains(letter.next)
}

/// Hungarian shows as nearly all Portuguese letters, but Portuguese has `õ` only in `õe`.
fn tilde_is_nasal(letter: Letter) -> bool {
    letter.small != 'õ' || letter.next == 'e'
}

#[derive(Clone, Copy)]
struct Letter {
    small: char,
    next: char,
}

/// The words of a passage, each cut down to its letters beyond ASCII.
pub(super) struct Spelling {
    well_formed: Vec<Vec<Letter>>,
    malformed: usize,
}

impl Spelling {
    /// A letter on its own is left out: it is as likely a stray byte, or a symbol, as a word.
    pub(super) fn of<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let words = words.filter(|word| word.chars().nth(1).is_some());
        let (well_formed, malformed): (Vec<_>, Vec<_>) = words.partition(|w| is_well_formed(w));
        Self {
            well_formed: well_formed.into_iter().map(letters).collect(),
            malformed: malformed.len(),
        }
    }

    pub(super) fn words(&self) -> usize {
        self.well_formed.len() + self.malformed
    }

    /// How many words cannot be written in `alphabet`.
    pub(super) fn faults(&self, alphabet: Alphabet) -> usize {
        self.words() - self.fitting(alphabet).count()
    }

    /// The letters of the words that can.
    pub(super) fn letters(&self, alphabet: Alphabet) -> impl Iterator<Item = char> {
        self.fitting(alphabet).flatten().map(|letter| letter.small)
    }

    fn fitting(&self, alphabet: Alphabet) -> impl Iterator<Item = &Vec<Letter>> {
        let fits = move |word: &&Vec<Letter>| word.iter().all(|&letter| alphabet.has(letter));
        self.well_formed.iter().filter(fits)
    }
}

fn letters(word: &str) -> Vec<Letter> {
    let pairs = word.chars().zip(word.chars().skip(1).chain([' ']));
    pairs
        .filter(|(letter, _)| !letter.is_ascii())
        .map(|(letter, next)| Letter {
            small: letter.to_lowercase().next().unwrap_or(letter),
            next: next.to_ascii_lowercase(),
        })
        .collect()
}
