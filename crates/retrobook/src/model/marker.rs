/// What stands before each item of a [`List`](super::List).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Marker {
    /// A bullet.
    Bullet,
    /// 1, 2, 3.
    Decimal,
    /// a, b, c.
    LowerAlpha,
    /// A, B, C.
    UpperAlpha,
    /// i, ii, iii.
    LowerRoman,
    /// I, II, III.
    UpperRoman,
}

impl Marker {
    /// The numbered kinds, by the first label of each, which is also their `type` in HTML.
    pub(crate) const NUMBERED: [(&str, Self); 5] = [
        ("1", Self::Decimal),
        ("a", Self::LowerAlpha),
        ("A", Self::UpperAlpha),
        ("i", Self::LowerRoman),
        ("I", Self::UpperRoman),
    ];

    pub(crate) fn starting_with(label: &str) -> Option<Self> {
        let known = Self::NUMBERED.iter().find(|(first, _)| *first == label);
        known.map(|&(_, marker)| marker)
    }

    /// The number as this kind writes it. One that it cannot write is in digits.
    pub(crate) fn numeral(self, number: u64) -> String {
        match (self, number) {
            (Self::UpperAlpha, 1..) => letters(number),
            (Self::LowerAlpha, 1..) => letters(number).to_lowercase(),
            (Self::UpperRoman, 1..4000) => roman(number),
            (Self::LowerRoman, 1..4000) => roman(number).to_lowercase(),
            _ => number.to_string(),
        }
    }
}

/// A to Z, then AA.
fn letters(number: u64) -> String {
    let (before, last) = ((number - 1) / 26, (number - 1) % 26);
    let mut text = if before > 0 {
        letters(before)
    } else {
        String::new()
    };
    text.push(char::from(b'A' + last as u8));
    text
}

fn roman(mut number: u64) -> String {
    let signs = [
        "M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I",
    ];
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut text = String::new();
    for (sign, value) in signs.into_iter().zip(values) {
        text += &sign.repeat((number / value) as usize);
        number %= value;
    }
    text
}
