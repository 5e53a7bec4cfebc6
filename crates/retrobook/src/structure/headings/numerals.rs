//! The ways to write the number of a chapter.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Numeral {
    /// With this many dots within it: `2.4.1` has two, and counts as 1.
    Arabic(u8),
    Roman,
    Spelled,
}

const UNITS: [[&str; 2]; 19] = [
    ["one", "first"],
    ["two", "second"],
    ["three", "third"],
    ["four", "fourth"],
    ["five", "fifth"],
    ["six", "sixth"],
    ["seven", "seventh"],
    ["eight", "eighth"],
    ["nine", "ninth"],
    ["ten", "tenth"],
    ["eleven", "eleventh"],
    ["twelve", "twelfth"],
    ["thirteen", "thirteenth"],
    ["fourteen", "fourteenth"],
    ["fifteen", "fifteenth"],
    ["sixteen", "sixteenth"],
    ["seventeen", "seventeenth"],
    ["eighteen", "eighteenth"],
    ["nineteen", "nineteenth"],
];
/// Each is followed by "y" or "ieth".
const TENS: [&str; 8] = [
    "twent", "thirt", "fort", "fift", "sixt", "sevent", "eight", "ninet",
];

/// The letters and digits with which `text` starts, and the rest.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| !c.is_alphanumeric())
            .unwrap_or(text.len()),
    )
}

/// The number with which `text` starts, and the rest.
pub(super) fn read(text: &str) -> Option<(Numeral, u32, &str)> {
    let (word, mut rest) = split_word(text);
    if let Some(mut number) = arabic(word) {
        let mut dots = 0;
        while let Some((word, after)) = rest.strip_prefix('.').map(split_word)
            && let Some(inner) = arabic(word).filter(|_| dots < 4)
        {
            (number, rest, dots) = (inner, after, dots + 1);
        }
        return Some((Numeral::Arabic(dots), number, rest));
    }
    if let Some(number) = roman(word) {
        return Some((Numeral::Roman, number, rest));
    }
    let Some(tens) = tens(word) else {
        return Some((Numeral::Spelled, unit(word)?, rest));
    };
    let (next, after) = split_word(rest.strip_prefix(['-', ' ']).unwrap_or(rest));
    Some(match unit(next) {
        Some(unit @ ..10) => (Numeral::Spelled, tens + unit, after),
        _ => (Numeral::Spelled, tens, rest),
    })
}

/// Four digits are a year.
fn arabic(word: &str) -> Option<u32> {
    word.parse().ok().filter(|_| word.len() <= 3)
}

fn roman(word: &str) -> Option<u32> {
    const DIGITS: [(&str, u32); 9] = [
        ("C", 100),
        ("XC", 90),
        ("L", 50),
        ("XL", 40),
        ("X", 10),
        ("IX", 9),
        ("V", 5),
        ("IV", 4),
        ("I", 1),
    ];
    let (mut rest, mut number) = (word.as_bytes(), 0);
    for (digit, value) in DIGITS {
        for _ in 0..4 {
            match rest.split_at_checked(digit.len()) {
                Some((start, after)) if start.eq_ignore_ascii_case(digit.as_bytes()) => {
                    (rest, number) = (after, number + value);
                }
                _ => break,
            }
        }
    }
    (rest.is_empty() && number > 0).then_some(number)
}

fn unit(word: &str) -> Option<u32> {
    let is_it = |forms: &[&str; 2]| forms.iter().any(|form| form.eq_ignore_ascii_case(word));
    Some(UNITS.iter().position(is_it)? as u32 + 1)
}

fn tens(word: &str) -> Option<u32> {
    let is_it = |stem: &&str| {
        word.split_at_checked(stem.len())
            .is_some_and(|(start, end)| {
                start.eq_ignore_ascii_case(stem)
                    && (end.eq_ignore_ascii_case("y") || end.eq_ignore_ascii_case("ieth"))
            })
    };
    Some((TENS.iter().position(is_it)? as u32 + 2) * 10)
}

/// The Chinese or Japanese number with which `text` starts, and the rest.
pub(super) fn read_han(text: &str) -> Option<(u32, &str)> {
    const LONGEST: usize = 8;
    let (mut total, mut digits, mut rest) = (0, 0, text);
    for character in text.chars().take(LONGEST) {
        let scripts = [
            "〇一二三四五六七八九",
            "０１２３４５６７８９",
            "0123456789",
            "零",
        ];
        let digit = scripts
            .iter()
            .find_map(|all| all.chars().position(|c| c == character));
        match (digit, character) {
            (Some(digit), _) => digits = digits % 1000 * 10 + digit as u32,
            (_, '十') => (total, digits) = (total + 10 * digits.max(1), 0),
            (_, '百') => (total, digits) = (total + 100 * digits.max(1), 0),
            (_, '千') => (total, digits) = (total + 1000 * digits.max(1), 0),
            _ => break,
        }
        rest = &rest[character.len_utf8()..];
    }
    (rest.len() < text.len()).then_some((total + digits, rest))
}
