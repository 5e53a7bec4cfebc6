//! Each fault is found, in its place and with its severity.

mod raw;

use raw::*;
use rocketbook::Book;

fn report(pages: &[(&str, u32, &[u8])]) -> Vec<String> {
    let problems = Book::parse(&file(pages)).unwrap().validate();
    problems.iter().map(ToString::to_string).collect()
}

const ROOT: (&str, u32, &[u8]) = ("i", INFO, b"BODY=a.html");
const EMPTY_INDEX: (&str, u32, &[u8]) = ("a.hidx", STORED, b"[tags 0]\n[paragraphs 0]\n[names 0]");

#[test]
fn sample_is_sound() {
    assert_eq!(Book::parse(&testdata("sample.rb")).unwrap().validate(), []);
}

#[test]
fn finds_what_the_info_page_promises_in_vain() {
    assert_eq!(
        report(&[("i", INFO, b"BODY=a\nMENUMARK=m\nHKEY=1"), EMPTY_INDEX]),
        [
            "error: book: the root page \"a\" is missing",
            "warning: book: the menu page \"m\" is missing",
            "warning: book: the book claims to be a dictionary, but has no .hkey page",
            "warning: page \"a.hidx\": the index belongs to no HTML page",
        ]
    );
    assert_eq!(
        report(&[("x", STORED, b""), ("x", STORED, b"")]),
        [
            "warning: book: more than one page is named \"x\"",
            "warning: book: there is no info page",
            "error: book: there is no root page, nor any other HTML page",
        ]
    );
}

#[test]
fn finds_dead_links_and_unknown_tags() {
    let html = b"<a href=#y><a href=#x name=x><a href=b><img src=a.html><em></em><EM>";
    assert_eq!(
        report(&[ROOT, ("a.html", STORED, html), EMPTY_INDEX]),
        [
            "warning: page \"a.html\", byte 29: dead link to \"b\"",
            "warning: page \"a.html\", byte 39: the image \"a.html\" is missing",
            "warning: page \"a.html\", byte 55: the tag \"EM\" is outside the device's set",
            "warning: page \"a.html\", byte 0: dead link to \"#y\"",
        ]
    );
}

#[test]
fn finds_offsets_that_miss_their_mark() {
    let hidx =
        b"[tags 1]\n<P> -1\n[paragraphs 4]\n3 0\n14 0\n15 0\n99 0\n[names 2]\n\"n\" 4\n\"m\" 4";
    assert_eq!(
        report(&[
            ROOT,
            ("a.html", STORED, b"<P> <A NAME=n>text"),
            ("a.hidx", STORED, hidx),
            ("a.hkey", STORED, b"b\t0\na\t1\n"),
        ]),
        [
            "error: page \"a.hidx\": no paragraph starts at offset 15",
            "error: page \"a.hidx\": no paragraph starts at offset 99",
            "error: page \"a.hidx\": the anchor \"m\" is not at offset 4",
            "warning: page \"a.hkey\": the keys are not sorted",
            "error: page \"a.hkey\": the entry for \"a\" does not start at offset 1",
        ]
    );
}

#[test]
fn finds_chunks_and_images_that_a_device_would_not_take() {
    let (mut grey, cut) = (png(), &png()[..60]);
    grey[24] = 8;
    assert_eq!(
        report(&[
            ROOT,
            ("a.html", DEFLATED, &deflated(b"abcd", 2)),
            ("a.hidx", STORED, b"?"),
            ("b.wav", DEFLATED, &deflated(b"abcd", 4)[..15]),
            ("c.png", STORED, &grey),
            ("d.png", STORED, cut),
            ("e.gif", STORED, b"GIF89a"),
        ]),
        [
            "warning: page \"a.html\": at chunk 1, the page is not cut into pieces of 4096 bytes",
            "warning: page \"a.html\": chunk 0 does not start with 58 C3, as the device needs",
            "error: page \"a.hidx\": line 1: expected [tags N]",
            "error: page \"b.wav\": chunk 0 is truncated: it ends past the end of the page",
            "warning: page \"c.png\": the image is not a plain 1-bit PNG file, so the device may not show it",
            "error: page \"d.png\": the PNG file is truncated or damaged",
            "warning: page \"e.gif\": the image is not a PNG file",
        ]
    );
}
