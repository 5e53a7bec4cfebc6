//! Each fault is reported once, in its place.

mod fixture;

use amb::Archive;
use fixture::{book, problems};

#[test]
fn faults_in_markup_are_warnings_with_their_line() {
    let legal = format!("%h{}%%\r\n", "a".repeat(77));
    let ama = format!(
        "{legal}{}\n\t\t\n%PATH%\n%lgone.ama:x\n\0ab",
        "a".repeat(79)
    );
    let expected = [
        "2: a long line of 79 characters; readers show 78",
        "3: a tab, which readers do not expand",
        r#"4: unknown code "%P"; a percent sign is written "%%""#,
        r#"4: unknown code "%"; a percent sign is written "%%""#,
        r#"5: dead link to "gone.ama""#,
        "6: a NUL ends the article and hides 3 bytes",
    ];
    assert_eq!(
        problems(&book(&[("index.ama", ama)])),
        expected.map(|rest| format!("warning: article \"index.ama\", line {rest}"))
    );
}

#[test]
fn broken_rules_of_entries_are_warnings() {
    let large = amb::mvcomp::compress(&[b'\n'; 70_000]);
    let book = book(&[
        ("title", &[b'a'; 65][..]),
        ("../x", b""),
        ("index.ama", b"\x82"),
        ("large.amc", &large),
    ]);
    assert_eq!(
        problems(&book),
        [
            r#"warning: entry "../x": the name is not a plain file name in printable ASCII"#,
            r#"warning: entry "title": the title has 65 characters, but readers show at most 64"#,
            r#"warning: entry "index.ama": text outside ASCII, but no "unicode.map""#,
            r#"warning: entry "large.amc": decompresses to 70000 bytes, but readers load at most 65535"#,
        ]
    );
}

#[test]
fn damage_is_an_error() {
    let mut bytes = fixture::file(&[("a.amc", "x"), ("b.ama", "\x01"), ("c.ama", "cut")]);
    bytes.truncate(bytes.len() - 1);
    bytes[67] = 2;
    assert_eq!(
        problems(&Archive::parse(&bytes).unwrap()),
        [
            r#"error: archive: entry "c.ama" is truncated by the end of the file"#,
            r#"error: archive: a book needs an article "index.ama" or "index.amc" to start at"#,
            r#"error: entry "b.ama": the checksum is 0x0002, expected 0x0001"#,
            r#"error: entry "a.amc": the compressed data is truncated inside the token at byte 0"#,
        ]
    );
}

#[test]
fn an_index_in_an_unknown_layout_is_no_damage() {
    let book = book(&[("index.ama", &b"word"[..]), ("DICT.IDX", &[0xFF; 600])]);
    let expected = r#"warning: entry "DICT.IDX": no readable list of words at byte 65535"#;
    assert_eq!(problems(&book), [expected]);
}

#[test]
fn an_empty_entry_is_sound_wherever_it_is_said_to_lie() {
    let rows = [("index.ama", 0, 1), ("a.ama", -66, 0), ("b.amc", 9, 0)];
    let file = fixture::with_rows(&rows, b"a");
    assert_eq!(Archive::parse(&file).unwrap().validate(), []);
}
