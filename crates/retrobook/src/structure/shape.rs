//! What one line shows by itself. Each function takes a line without the space around it.

/// What may stand between the last word of a sentence and the end of its line.
const CLOSERS: [char; 15] = [
    '"', '\'', '”', '’', '“', '»', '«', ')', ']', '_', '*', '」', '』', '）', ' ',
];
const BULLETS: [char; 8] = ['*', '•', '·', '∙', '■', '►', '○', '+'];

/// The last character, apart from closing quotes and brackets.
pub(super) fn last_sign(text: &str) -> Option<char> {
    text.chars()
        .rfind(|c| c.is_ascii_alphanumeric() || !CLOSERS.contains(c))
}

pub(super) fn ends_sentence(text: &str) -> bool {
    last_sign(text).is_some_and(|sign| {
        // Speech that is cut short ends in a dash and a quote.
        matches!(sign, '-' | '—') && !text.ends_with(sign)
            || matches!(
                sign,
                '.' | '!' | '?' | ':' | '…' | '。' | '！' | '？' | '：'
            )
    })
}

/// The first letter, if only a quote or the like stands before it.
fn initial(text: &str) -> Option<char> {
    let first = text.chars().take(4).find(|c| c.is_alphanumeric());
    first.filter(|c| c.is_alphabetic())
}

pub(super) fn opens_small(text: &str) -> bool {
    initial(text).is_some_and(|letter| !letter.is_uppercase())
}

pub(super) fn opens_lowercase(text: &str) -> bool {
    initial(text).is_some_and(char::is_lowercase)
}

pub(super) fn opens_capital(text: &str) -> bool {
    initial(text).is_some_and(char::is_uppercase)
}

pub(super) fn opens_quote(text: &str) -> bool {
    text.starts_with([
        '"', '\'', '“', '‘', '„', '«', '»', '「', '『', '—', '–', '-',
    ])
}

pub(super) fn is_capitals(text: &str) -> bool {
    !text.contains(char::is_lowercase) && text.matches(char::is_uppercase).nth(1).is_some()
}

/// Whether `character` is of a script that puts no space between words. Korean does.
pub(super) fn is_unspaced(character: char) -> bool {
    matches!(character, '\u{2E80}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}'
        | '\u{FF00}'..='\u{FF9F}' | '\u{20000}'..='\u{3FFFF}')
}

/// The letters and digits in lower case, by which two spellings of a title are compared.
pub(super) fn letters(text: &str) -> impl Iterator<Item = char> {
    let kept = text.chars().filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase)
}

/// Whether one of the two is the start of the other.
pub(super) fn starts_alike(text: &str, name: &str) -> bool {
    let start = &text[..text.char_indices().nth(80).map_or(text.len(), |(at, _)| at)];
    let mut pairs = letters(start).zip(letters(name)).peekable();
    pairs.peek().is_some() && pairs.all(|(a, b)| a == b)
}

fn is_ornament(character: char) -> bool {
    matches!(
        character,
        '*' | '-' | '=' | '_' | '~' | '#' | '•' | '·' | '─' | '═' | '━' | '—' | '⁂'
    )
}

/// Whether it is a row of asterisks, dashes or the like.
pub(super) fn is_rule(text: &str) -> bool {
    text.chars().all(|c| is_ornament(c) || c == ' ')
        && (matches!(text, "*" | "⁂") || text.matches(is_ornament).nth(2).is_some())
}

fn is_frame(character: char) -> bool {
    character != '_' && is_ornament(character) || character == ' '
}

fn is_framed(text: &str) -> bool {
    text.starts_with(is_frame) && text.ends_with(is_frame)
}

/// A heading without the ornaments on both of its sides, or the `#`s before it.
pub(super) fn unadorned(text: &str) -> &str {
    if !text.starts_with(is_frame) {
        return text;
    }
    let bare = text.trim_matches(is_frame);
    match text.trim_start_matches('#').strip_prefix(' ') {
        _ if is_framed(text) && !bare.is_empty() => bare,
        Some(rest) => rest.trim_start(),
        None => text,
    }
}

/// What stands before the text of an item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ItemSign {
    Bullet,
    /// A bullet in manuals, but a word in Spanish, Italian and Portuguese, so it stays in the text.
    LetterO,
    /// It starts speech as often as an item.
    Dash,
    /// `1.`, `2.1.`, `(a)` or `[12]`.
    Number,
    /// The `>` of quoted mail.
    Quote,
}

/// The sign of an item, and the text after it.
pub(super) fn item(text: &str) -> Option<(ItemSign, &str)> {
    const LONGEST_SIGN: usize = 9;
    if let Some(rest) = text.strip_prefix('>') {
        return Some((ItemSign::Quote, rest.trim_start()));
    }
    // Most lines start with a word, and only a Roman numeral is a sign of two letters.
    if let [first, second, ..] = text.as_bytes()
        && first.is_ascii_alphabetic() & second.is_ascii_alphabetic()
        && !matches!(first, b'i' | b'v' | b'x')
    {
        return None;
    }
    let is_space = |byte| matches!(byte, b' ' | b'\t');
    let (sign, rest) = text.split_at(text.bytes().take(LONGEST_SIGN).position(is_space)?);
    let first = sign.chars().next()?;
    let is_alone = sign.len() == first.len_utf8();
    let is_number = |number: &str| match number.as_bytes() {
        [] => false,
        [letter] if letter.is_ascii_lowercase() => true,
        digits if digits.len() > 3 => false,
        digits => digits
            .iter()
            .all(|b| b.is_ascii_digit() || b"ivx".contains(b)),
    };
    let is_abbreviation =
        |number: &str| number.contains('.') && number.starts_with(char::is_lowercase);
    let sign = match sign.strip_suffix(['.', ')', ']']) {
        Some(number)
            if number
                .trim_start_matches(['(', '['])
                .split('.')
                .all(is_number)
                && !is_abbreviation(number) =>
        {
            ItemSign::Number
        }
        None if is_alone && BULLETS.contains(&first) => ItemSign::Bullet,
        None if sign == "o" => ItemSign::LetterO,
        None if is_alone && matches!(first, '-' | '–' | '—') => ItemSign::Dash,
        _ => return None,
    };
    Some((sign, rest.trim_start()))
}

/// Whether it starts with the prompt of a shell, or as only a line of a program does.
pub(super) fn is_command(text: &str) -> bool {
    let starts = ["$ ", "# ", "#!", "#include", "#define", "//", "/*"];
    text.starts_with(['$', '#', '/'])
        && starts.iter().any(|start| text.starts_with(start))
        && !text[1..].starts_with("  ")
}

/// Whether it is more likely a command or a line of a program than words.
pub(super) fn is_code(text: &str) -> bool {
    let operators = || text.bytes().filter(|byte| b"{}=|\\".contains(byte)).count();
    is_command(text)
        || text.ends_with(['{', '}', '\\'])
        || text.ends_with("();")
        || text.ends_with(");") && !text.contains(" (")
        || 40 * operators() > text.len() && !text.contains("://") && !is_framed(text)
}
