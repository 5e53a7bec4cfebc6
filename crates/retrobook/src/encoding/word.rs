//! What a word looks like in any language.

/// The words of `passage` that are not ASCII, without the symbols before and after them: `£5`,
/// `Acme®` and `note¹` are at home in every text.
pub(super) fn words(passage: &str) -> impl Iterator<Item = &str> {
    passage
        .split(is_separator)
        .filter(|token| !token.is_ascii())
        .map(|word| word.trim_matches(|c| !is_letter(c) && !is_undefined(c)))
        .filter(|word| !word.is_ascii())
}

/// A word is all letters, with no capital out of place, as in `mÃ` or `ÒHello`. Between ASCII
/// letters that is just a name such as `McCoy`.
pub(super) fn is_well_formed(word: &str) -> bool {
    let is_small = |c: char| c.is_lowercase() && c != 'ß';
    let ends_small = word.ends_with(is_small);
    let is_odd = |(a, b): (char, char)| {
        !(a.is_ascii() && b.is_ascii())
            && b.is_uppercase()
            && (is_small(a) || (a.is_uppercase() && ends_small))
    };
    word.chars().all(is_letter) && !word.chars().zip(word.chars().skip(1)).any(is_odd)
}

pub(super) fn is_letter(c: char) -> bool {
    match c {
        // Unicode calls these letters, but they are used as symbols.
        'ª' | 'µ' | 'º' | 'ƒ' | 'ˆ' | 'ˇ' => false,
        // Vietnamese and Thai tone marks.
        '\u{300}'..='\u{36F}' | '\u{E47}'..='\u{E4E}' => true,
        _ => c.is_alphabetic(),
    }
}

/// What a byte decodes to where the code page has nothing for it.
pub(super) fn is_undefined(c: char) -> bool {
    matches!(c, '\u{80}'..='\u{9F}' | char::REPLACEMENT_CHARACTER)
}

/// What can stand between two words with no space.
fn is_separator(c: char) -> bool {
    match c {
        '\u{A0}' | '\u{AD}' | '´' | '·' | '×' => true,
        '–' | '—' | '―' | '‘' | '’' | '“' | '”' | '•' | '…' | '\u{200C}'..='\u{200F}' => {
            true
        }
        // Chinese and Japanese punctuation.
        '\u{3000}'..='\u{3004}' | '\u{3008}'..='\u{301F}' | '・' | '！'..='～' => true,
        _ => c.is_ascii() && !c.is_ascii_alphabetic(),
    }
}
