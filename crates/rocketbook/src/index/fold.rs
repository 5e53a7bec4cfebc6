//! From a headword to its key, so that it can be found with unaccented letters.

use alloc::{format, string::String};

use crate::html::collapse_spaces;

/// The key of `word`: ASCII in lower case, without outer brackets or a final dot.
pub(crate) fn fold(word: &str) -> String {
    let mut key = String::with_capacity(word.len());
    for character in word.chars().flat_map(char::to_lowercase) {
        let lookup = || PLAIN.iter().find(|(_, all)| all.contains(character));
        match (!character.is_ascii()).then(lookup).flatten() {
            Some((plain, _)) => plain.chars().for_each(|plain| push_plain(&mut key, plain)),
            None => push_plain(&mut key, character),
        }
    }
    let key = key.trim_start_matches([' ', '(', '[']);
    collapse_spaces(key.trim_end_matches([' ', ')', ']', '.']))
}

/// The key that rbmake's cruder table gives `word`, but in lower case.
pub(crate) fn fold_as_rbmake(word: &str) -> String {
    let crude = word.chars().filter_map(|character| match character {
        'ß' => Some('b'),
        'ð' => Some('o'),
        'Š' | 'š' | 'Ž' | 'ƒ' | '‘' | '’' | '–' | '—' | 'ˆ' => Some(character),
        'Æ' | 'æ' | 'Þ' | 'þ' | 'ª' | 'µ' | 'º' | '\u{100}'.. => None,
        _ => Some(character),
    });
    fold(&crude.collect::<String>())
}

fn push_plain(key: &mut String, character: char) {
    match character {
        // rbmake drops character references, and these three are always written as such.
        '&' | '<' | '>' => {}
        '!'..='~' => key.push(character),
        _ if character.is_whitespace() => key.push(' '),
        _ if character.is_alphabetic() => key.push_str(&format!("&#{};", u32::from(character))),
        _ => {}
    }
}

/// Plain letters, and the characters that stand for them.
const PLAIN: &[(&str, &str)] = &[
    ("'", "‘’"),
    ("-", "‐–—"),
    ("^", "ˆ"),
    ("a", "àáâãäåāăąǎǟǡǻȁȃȧḁạảấầẩẫậắằẳẵặª"),
    ("ae", "æ"),
    ("b", "ḃḅḇ"),
    ("c", "çćĉċčḉ"),
    ("d", "ďḋḍḏḑḓðđ"),
    ("e", "èéêëēĕėęěȅȇȩḕḗḙḛḝẹẻẽếềểễệ"),
    ("f", "ḟƒ"),
    ("fi", "ﬁ"),
    ("fl", "ﬂ"),
    ("g", "ĝğġģǧǵḡ"),
    ("h", "ĥȟḣḥḧḩḫẖħ"),
    ("i", "ìíîïĩīĭįǐȉȋḭḯỉịı"),
    ("ij", "ĳ"),
    ("j", "ĵǰ"),
    ("k", "ķǩḱḳḵ"),
    ("l", "ĺļľḷḹḻḽłŀ"),
    ("m", "ḿṁṃ"),
    ("n", "ñńņňǹṅṇṉṋŋ"),
    ("o", "òóôõöōŏőơǒǫǭȍȏȫȭȯȱṍṏṑṓọỏốồổỗộớờởỡợøº"),
    ("oe", "œ"),
    ("p", "ṕṗ"),
    ("r", "ŕŗřȑȓṙṛṝṟ"),
    ("s", "śŝşšșṡṣṥṧṩſ"),
    ("ss", "ß"),
    ("t", "ţťțṫṭṯṱẗŧ"),
    ("th", "þ"),
    ("u", "ùúûüũūŭůűųưǔǖǘǚǜȕȗṳṵṷṹṻụủứừửữựµ"),
    ("v", "ṽṿ"),
    ("w", "ŵẁẃẅẇẉẘ"),
    ("x", "ẋẍ×"),
    ("y", "ýÿŷȳẏẙỳỵỷỹ"),
    ("z", "źżžẑẓẕ"),
    ("α", "ά"),
    ("ε", "έ"),
    ("η", "ή"),
    ("ι", "ΐίϊ"),
    ("ο", "ό"),
    ("σ", "ς"),
    ("υ", "ΰϋύ"),
    ("ω", "ώ"),
    ("е", "ё"),
];
