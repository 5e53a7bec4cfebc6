//! Between Unicode text, PML source and PML as it is stored.

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

use bytes_util::{palm, text};
use encoding_rs::{Encoding, WINDOWS_1252};

use super::lexer::{self, Token};
use crate::NoteKind;

/// The byte-order mark, which joined files carry along. A device would draw it as an unknown sign.
pub(crate) const BOM: char = '\u{FEFF}';

/// Turns text into PML that draws just that text. The result is ASCII.
///
/// It is safe in the main text and in the body of a note, whatever tag or other escaped text comes
/// before or after it. U+FEFF is dropped.
///
/// ```
/// assert_eq!(ereader_pdb::pml::escape(r"Łódź\Café"), r"\U0141\a243d\U017a\\Caf\a233");
/// ```
pub fn escape(text: &str) -> String {
    let mut pml = String::with_capacity(text.len());
    // After the tag that ends a link, `="` would make that tag start one.
    let could_start_value = |after: &&str| {
        matches!(
            after.trim_start_matches([' ', BOM]).chars().next(),
            None | Some('"')
        )
    };
    let (spaces, mut rest) = text.split_at(text.len() - text.trim_start_matches([' ', BOM]).len());
    pml.extend(spaces.matches(' '));
    if let Some(after) = rest.strip_prefix('=').filter(could_start_value) {
        pml += r"\a061";
        rest = after;
    }
    let is_special = |byte| matches!(byte, b'\\' | b'<' | 0x18 | 0x19 | 0x80..);
    loop {
        let (plain, after) = rest.split_at(lexer::len_before(rest.as_bytes(), is_special));
        pml += plain;
        let Some(character) = after.chars().next() else {
            return pml;
        };
        rest = &after[character.len_utf8()..];
        match character {
            BOM => {}
            '\\' => pml += r"\\",
            '<' => pml += r"\a060",
            // As bytes, these are Palm's ellipsis and figure space.
            '\x18' | '\x19' => pml += &unicode_escape(character),
            _ => match encode_exactly(character, WINDOWS_1252).as_deref() {
                Some([byte]) => pml += &format!(r"\a{byte:03}"),
                _ => pml += &unicode_escape(character),
            },
        }
    }
}

/// Like [`escape`], for the text between the quotes of a tag such as `\C0="title"`.
pub fn escape_value(text: &str) -> String {
    let escapes = [
        ('"', r"\a034"),
        ('=', r"\a061"),
        ('\n', r"\a010"),
        ('\r', r"\a013"),
    ];
    escapes
        .into_iter()
        .fold(escape(text), |pml, (from, to)| pml.replace(from, to))
}

/// Keeps text that looks like the element of a note from being taken for one.
pub(crate) fn escape_elements(pml: String) -> String {
    let is_element = |&at: &usize| {
        let name = pml[at + 1..].strip_prefix('/').unwrap_or(&pml[at + 1..]);
        NoteKind::ALL
            .iter()
            .any(|kind| name.starts_with(kind.element()))
    };
    let (mut escaped, mut copied) = (String::new(), 0);
    for at in pml.match_indices('<').map(|(at, _)| at).filter(is_element) {
        let before = &pml[copied..at];
        escaped += before;
        // A stray backslash would cancel that of the escape, so it becomes an unknown tag.
        if (before.len() - before.trim_end_matches('\\').len()) % 2 == 1 {
            escaped.push('z');
        }
        escaped += r"\a060";
        copied = at + 1;
    }
    if copied == 0 {
        pml
    } else {
        escaped + &pml[copied..]
    }
}

/// In lower case, since calibre misreads the digits A to F.
fn unicode_escape(character: char) -> String {
    let mut units = [0; 2];
    let units = character.encode_utf16(&mut units).iter();
    units.map(|unit| format!(r"\U{unit:04x}")).collect()
}

/// Some encoders substitute: Shift-JIS would write a yen sign as a backslash.
fn encode_exactly(character: char, encoding: &'static Encoding) -> Option<Vec<u8>> {
    let character = String::from(character);
    let bytes = text::encode(&character, encoding).ok()?;
    (palm::decode(&bytes, encoding) == character).then(|| bytes.into_owned())
}

/// Gives `source` as it is stored: in `encoding` as far as that goes, and as `\U` beyond.
///
/// `\aNNN` becomes its character, but not below 128, where the character could be markup. `<` is
/// markup only in source.
pub(crate) fn store(source: &str, encoding: &'static Encoding) -> Vec<u8> {
    let mut encoded = BTreeMap::new();
    let mut out = Vec::with_capacity(source.len());
    let mut rest = source;
    loop {
        let ascii = Encoding::ascii_valid_up_to(rest.as_bytes());
        let (mut run, after) = rest.split_at(ascii);
        let mut push = |character: char, after_backslash: bool, out: &mut Vec<u8>| {
            let bytes: &Vec<u8> = encoded.entry(character).or_insert_with(|| {
                encode_exactly(character, encoding).unwrap_or(unicode_escape(character).into())
            });
            // A stray backslash, which draws nothing, would cancel that of an escape.
            if after_backslash && bytes.starts_with(br"\") {
                out.pop();
            }
            out.extend_from_slice(bytes);
        };

        let mut ends_in_backslash = false;
        while let Some(at) = run.find('\\') {
            let (len, token) = lexer::escape(&run.as_bytes()[at..]).unwrap_or((1, Token::Unknown));
            match (&token, token.escaped()) {
                (Token::Byte(b'<' | 128..), Some(character)) => {
                    out.extend_from_slice(&run.as_bytes()[..at]);
                    push(character, false, &mut out);
                }
                _ => out.extend_from_slice(&run.as_bytes()[..at + len]),
            }
            run = &run[at + len..];
            ends_in_backslash = token == Token::Unknown && run.is_empty();
        }
        out.extend_from_slice(run.as_bytes());

        let mut characters = after.chars();
        let Some(character) = characters.next() else {
            return out;
        };
        push(character, ends_in_backslash, &mut out);
        rest = characters.as_str();
    }
}
