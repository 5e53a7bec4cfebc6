//! The guess at the code page of a text that does not state one.

#[expect(dead_code, reason = "only the guess is tested")]
#[path = "../src/encoding/mod.rs"]
mod encoding;

use std::{fs, path::PathBuf};

use encoding::{Guess, guess};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_7, MACINTOSH, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    WINDOWS_1253, WINDOWS_1258,
};

const ENGLISH: &str = "The ferry left before dawn, and the children waited by the mill until the \
    old man came out and told them that nobody could remember a spring as wet as this one.\n";

fn testdata(name: &str) -> Vec<u8> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../testdata/encodings");
    fs::read(folder.join(name)).unwrap()
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    bytes_util::text::encode(text, encoding).unwrap().into()
}

/// Each paragraph with its language, once for each of its code pages.
fn paragraphs() -> Vec<(String, &'static Encoding, String)> {
    let mut paragraphs = Vec::new();
    let table = String::from_utf8(testdata("paragraphs.tsv")).unwrap();
    for line in table.lines() {
        let [language, labels, text] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        for label in labels.split(' ') {
            let encoding = Encoding::for_label(label.as_bytes()).unwrap();
            paragraphs.push((language.to_owned(), encoding, format!("{text}\n")));
        }
    }
    assert!(!paragraphs.is_empty());
    paragraphs
}

fn paragraph(language: &str) -> String {
    let mut paragraphs = paragraphs().into_iter();
    paragraphs.find(|(name, ..)| name == language).unwrap().2
}

fn clear(encoding: &'static Encoding) -> Guess {
    Guess {
        encoding,
        is_close: false,
    }
}

fn close(encoding: &'static Encoding) -> Guess {
    Guess {
        encoding,
        is_close: true,
    }
}

/// Sets every paragraph in `book`, and expects the guess to give the same text back.
#[track_caller]
fn assert_read_back(book: impl Fn(&str) -> String) -> Vec<(String, Guess)> {
    let mut guesses = Vec::new();
    for (language, encoding, text) in paragraphs() {
        let text = book(&text);
        let bytes = encode(&text, encoding);
        let guess = guess(&bytes);
        let read = bytes_util::text::decode(&bytes, guess.encoding);
        assert!(read == text, "{language} in {encoding:?}: {guess:?}");
        guesses.push((language, guess));
    }
    guesses
}

#[test]
fn one_paragraph_is_enough() {
    assert_read_back(str::to_owned);
}

#[test]
fn a_few_pages_leave_no_doubt() {
    for (language, guess) in assert_read_back(|text| text.repeat(40)) {
        assert!(!guess.is_close, "{language}: {guess:?}");
    }
}

#[test]
fn a_language_is_found_behind_a_long_english_preamble() {
    assert_read_back(|text| ENGLISH.repeat(2000) + &text.repeat(20));
}

#[test]
fn a_language_is_found_in_markup() {
    assert_read_back(|text| format!("<p align=\"left\"><i>{text}</i></p>").repeat(10));
    assert_read_back(|text| text.replace(' ', "\\i \\i").repeat(10));
}

#[test]
fn a_language_is_found_in_capitals() {
    for (language, encoding) in [("Czech", WINDOWS_1250), ("French", WINDOWS_1252)] {
        let text = paragraph(language).to_uppercase().repeat(10);
        assert_eq!(guess(&encode(&text, encoding)), clear(encoding));
    }
}

#[test]
fn vietnamese_is_found_with_its_combining_tones() {
    let text = "Ngươ\u{300}i lái đo\u{300} đi tư\u{300} sáng sơ\u{301}m, tre\u{309} em đơ\u{323}i bên bơ\u{300}. ";
    let text = text.repeat(10);
    assert_eq!(guess(&encode(&text, WINDOWS_1258)), clear(WINDOWS_1258));
}

#[test]
fn a_stray_byte_does_not_hide_a_language() {
    for (language, encoding, text) in paragraphs() {
        let half = encode(&text.repeat(5), encoding);
        let expected = guess(&half).encoding;
        for stray in [b"\x81 ", b"\x98 ", b"\xFF "] {
            let damaged = [&half[..], stray, &half].concat();
            assert_eq!(guess(&damaged).encoding, expected, "{language} {stray:?}");
        }
    }
}

#[test]
fn one_rare_letter_tells_the_greek_code_pages_apart() {
    let half = paragraph("Greek").replace('Ά', "Α").repeat(300);
    for encoding in [WINDOWS_1253, ISO_8859_7] {
        let text = format!("{half}Άλλος κανείς.\n{half}");
        assert_eq!(guess(&encode(&text, encoding)).encoding, encoding);
    }
}

#[test]
fn what_english_books_hold_is_no_evidence() {
    for oddity in [
        "£5, £10, ¥300, © 2004, Acme®, ¶ 3, § 4, 2½, 40°, Nº 5, m³, a note¹ and «this»",
        "“Well…”—“don’t”—‘no’ • CAFÉ” – so",
        "a naïve fête, the señor’s manœuvre, Cæsar’s belovèd and wingèd æther",
        "René, Søren, Gödel, Þórður, Škoda and São Paulo",
        "ÚÄÄÄÄÂÄÄÄÄ¿\n³ ab ³ cd ³\nÀÄÄÄÄÁÄÄÄÄÙ\nÉÍÍÍÍÍÍ» °°°±±±²²²ÛÛÛ",
    ] {
        for (gap, times) in [(0, 1), (1, 5), (20, 200)] {
            let text = (ENGLISH.repeat(gap) + oddity + "\n").repeat(times);
            let guess = guess(&encode(&text, WINDOWS_1252));
            assert_eq!(guess, clear(WINDOWS_1252), "{oddity} {times}");
        }
    }
}

#[test]
fn an_english_book_may_quote_every_western_language() {
    let mut book = String::new();
    for (_, encoding, text) in paragraphs() {
        if encoding == WINDOWS_1252 {
            book += &(ENGLISH.repeat(3) + &text);
        }
    }
    assert_eq!(guess(&encode(&book, WINDOWS_1252)), clear(WINDOWS_1252));
}

#[test]
fn a_few_bytes_from_elsewhere_do_not_turn_a_book() {
    let english = encode(&(ENGLISH.repeat(500) + "It cost £5. "), WINDOWS_1252);
    for pasted in [
        "a café, “naïve”".as_bytes(),
        b"\x81 \x8D \xF8 wo\xFErd \xFF",
        &encode("Dvořák and Janáček", WINDOWS_1250),
        &encode("Добрый вечер", WINDOWS_1251),
    ] {
        let book = [&english, pasted, &english].concat();
        assert_eq!(guess(&book).encoding, WINDOWS_1252, "{pasted:?}");
    }
}

#[test]
fn a_chart_of_the_character_set_is_in_no_language() {
    let chart: Vec<u8> = (0x20..=0xFF).collect();
    assert_eq!(guess(&chart), clear(WINDOWS_1252));
}

#[test]
fn ascii_and_nothing_at_all_are_the_default() {
    assert_eq!(guess(ENGLISH.as_bytes()), clear(WINDOWS_1252));
    assert_eq!(guess(b""), clear(WINDOWS_1252));
}

#[test]
fn utf8_is_found_in_every_language() {
    for (language, _, text) in paragraphs() {
        assert_eq!(guess(text.as_bytes()), clear(UTF_8), "{language}");
    }
    let text = ENGLISH.repeat(3000) + "café";
    assert_eq!(guess(text.as_bytes()), clear(UTF_8));
}

#[test]
fn utf8_with_a_stray_byte_is_close_only_when_short() {
    let damaged = |times| [paragraph("French").repeat(times).as_bytes(), b"\xA35"].concat();
    assert_eq!(guess(&damaged(1)), close(UTF_8));
    assert_eq!(guess(&damaged(10)), clear(UTF_8));
}

#[test]
fn western_text_that_is_utf8_by_chance_stays_western() {
    for text in ["THE CAFÉ’S DOOR", "zu Fuß«, sagte er"] {
        let bytes = encode(text, WINDOWS_1252);
        assert!(str::from_utf8(&bytes).is_ok());
        assert_eq!(guess(&bytes), clear(WINDOWS_1252));
    }
}

#[test]
fn little_evidence_against_the_default_is_a_close_call() {
    let bytes = encode(
        "Večer se nad řekou zvedla mlha a přívoz zůstal u břehu.",
        ISO_8859_2,
    );
    assert_eq!(guess(&bytes), close(WINDOWS_1250));
}

#[test]
fn the_default_is_a_close_call_when_it_leaves_the_text_garbled() {
    let mac = encode(&paragraph("French").repeat(10), MACINTOSH);
    assert_eq!(guess(&mac), close(WINDOWS_1252));
    let mac = encode(&"“Come,” he said. “Look.”\n".repeat(10), MACINTOSH);
    assert_eq!(guess(&mac), close(WINDOWS_1252));
    // These are Polish and Czech letters elsewhere, but no language has so few.
    let quotes = format!("{ENGLISH}³I don¹t know, it¹s late,² she said.\n").repeat(100);
    assert_eq!(guess(&encode(&quotes, WINDOWS_1252)), close(WINDOWS_1252));
}

#[test]
fn books_open_in_their_code_page() {
    for (name, encoding) in [
        ("english-copyright-signs.pdb", "windows-1252"),
        ("four-pounds.pdb", "windows-1252"),
        ("western-short.pdb", "windows-1252"),
        ("lang-cs-cp1250.pdb", "windows-1250"),
        ("lang-cs-iso8859_2.pdb", "ISO-8859-2"),
        ("lang-ru-cp1251.pdb", "windows-1251"),
        ("lang-ja-cp932.pdb", "Shift_JIS"),
        ("lang-zh-gbk.pdb", "GBK"),
    ] {
        let bytes = testdata(name);
        let book = retrobook::Book::parse(&bytes[..]).unwrap();
        assert_eq!(book.encoding(), encoding, "{name}");
    }
}
