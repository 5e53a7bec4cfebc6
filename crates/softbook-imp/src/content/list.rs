//! A list is a table whose first column holds the markers, so its kind is read from them.

use alloc::{format, string::String};

use super::ListKind;

/// A first column that holds more than this is content, and its table is no list.
pub(crate) const MAX_MARKER_LEN: usize = 32;

const NUMERALS: [(u32, &str); 13] = [
    (1000, "m"),
    (900, "cm"),
    (500, "d"),
    (400, "cd"),
    (100, "c"),
    (90, "xc"),
    (50, "l"),
    (40, "xl"),
    (10, "x"),
    (9, "ix"),
    (5, "v"),
    (4, "iv"),
    (1, "i"),
];

impl ListKind {
    /// The kind and the first number of a list that starts with these markers.
    pub(super) fn of(first: &str, second: Option<&str>) -> (Self, u32) {
        if first.is_empty() {
            return (Self::Definition, 1);
        }
        let [first, second] =
            [first, second.unwrap_or_default()].map(|marker| marker.trim_matches(['.', '(', ')']));
        let lower = first.to_ascii_lowercase();
        let [alpha, roman] = match first == lower {
            true => [Self::LowerAlpha, Self::LowerRoman],
            false => [Self::UpperAlpha, Self::UpperRoman],
        };
        let decimal = first.parse().ok().map(|number| (Self::Decimal, number));
        let alpha = letters_value(&lower).map(|number| (alpha, number));
        let roman = numeral_value(&lower).map(|number| (roman, number));
        // A `c` may be 3 or 100. The next marker tells; without one, the smaller is likelier.
        let is_followed =
            |&(kind, number): &(Self, u32)| kind.label(number.saturating_add(1)) == second;
        let readings = [decimal, alpha, roman].into_iter().flatten();
        readings
            .min_by_key(|reading| (!is_followed(reading), reading.1))
            .unwrap_or((Self::Bullet, 1))
    }

    /// What stands before the item of this number.
    pub(crate) fn marker(self, number: u32) -> String {
        match self {
            Self::Bullet => "•".into(),
            Self::Definition => String::new(),
            _ => format!("{}.", self.label(number)),
        }
    }

    fn label(self, number: u32) -> String {
        match (self, number) {
            (Self::LowerAlpha, 1..) => letters(number),
            (Self::UpperAlpha, 1..) => letters(number).to_ascii_uppercase(),
            (Self::LowerRoman, 1..4000) => numeral(number),
            (Self::UpperRoman, 1..4000) => numeral(number).to_ascii_uppercase(),
            _ => format!("{number}"),
        }
    }
}

fn letters(mut number: u32) -> String {
    let mut letters = String::new();
    while let Some(rest) = number.checked_sub(1) {
        letters.insert(0, char::from(b'a' + (rest % 26) as u8));
        number = rest / 26;
    }
    letters
}

fn letters_value(letters: &str) -> Option<u32> {
    let digit = |letter: u8| {
        letter
            .is_ascii_lowercase()
            .then(|| u32::from(letter - b'a') + 1)
    };
    letters
        .bytes()
        .try_fold(0u32, |value, letter| {
            value.checked_mul(26)?.checked_add(digit(letter)?)
        })
        .filter(|&value| value > 0)
}

fn numeral(mut number: u32) -> String {
    let mut numeral = String::new();
    for (value, digits) in NUMERALS {
        numeral += &digits.repeat((number / value) as usize);
        number %= value;
    }
    numeral
}

fn numeral_value(text: &str) -> Option<u32> {
    let (mut rest, mut number) = (text, 0);
    for (value, digits) in NUMERALS {
        while let Some(after) = rest.strip_prefix(digits) {
            (rest, number) = (after, number + value);
        }
    }
    (number > 0 && numeral(number) == text).then_some(number)
}
