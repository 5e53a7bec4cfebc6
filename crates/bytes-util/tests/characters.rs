//! The characters of Palm OS.
#![cfg(feature = "text")]

use bytes_util::palm::{decode, decode_name, encode};
use encoding_rs::{GBK, UTF_8, WINDOWS_1250, WINDOWS_1252};

#[test]
fn reads_the_characters_of_palm_os_in_western_text_only() {
    let bytes = b"\x18\x19\x8D\x8E\x8F\x90";
    assert_eq!(decode(bytes, WINDOWS_1252), "…\u{2007}♦Ž♥♠");
    assert_eq!(decode(&bytes[2..5], WINDOWS_1250), "ŤŽŹ");
}

#[test]
fn writes_them_so_that_they_read_back() {
    let bytes = encode("…\u{2007}♦♥♠é", WINDOWS_1252).unwrap();
    assert_eq!(*bytes, *b"\x85\x19\x8D\x8F\x90\xE9");
    assert_eq!(encode("♦♣", WINDOWS_1252).unwrap_err().character, '♣');
    assert_eq!(encode("♦", WINDOWS_1250).unwrap_err().character, '♦');
}

#[test]
fn a_name_loses_the_character_that_its_field_cuts() {
    assert_eq!(decode_name(b"\xB6\xC9\xB4", GBK), "渡");
    assert_eq!(decode_name(b"a\xFFb\xE2\x82", UTF_8), "a\u{FFFD}b");
    assert_eq!(decode_name(b"caf\xE9\x18", WINDOWS_1252), "café…");
}
