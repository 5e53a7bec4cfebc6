//! Reading documents.

mod bytes;

use bytes::*;
use palmdoc::{
    Bookmark, Compression, Document, Error, Fault, ImageFormat,
    encoding_rs::{GBK, SHIFT_JIS, UTF_8, UTF_16LE, WINDOWS_1251, WINDOWS_1252},
};

fn text_of(records: &[&[u8]]) -> String {
    Document::parse(&plain(records)).unwrap().text().unwrap()
}

fn pairs(bookmarks: &[Bookmark]) -> Vec<(&str, usize)> {
    bookmarks
        .iter()
        .map(|mark| (&*mark.name, mark.offset))
        .collect()
}

#[test]
fn every_sample_is_sound_and_comes_back_byte_for_byte() {
    for name in SAMPLES {
        let bytes = testdata(name);
        let document = Document::parse(&bytes).unwrap().into_owned();
        assert!(palmdoc::sniff(&bytes));
        assert_eq!(document.validate(), [], "{name}");
        assert_eq!(document.serialize().unwrap(), bytes, "{name}");
    }
}

#[test]
fn reads_what_calibre_and_txt2pdbdoc_wrote() {
    let source = String::from_utf8(testdata("source/orchard.txt")).unwrap();
    for name in &SAMPLES[2..] {
        let bytes = testdata(name);
        let document = Document::parse(&bytes).unwrap();
        assert_eq!(document.title().unwrap(), "The Orchard Count");
        // calibre adds blank lines.
        assert!(
            document
                .text()
                .unwrap()
                .split_whitespace()
                .eq(source.split_whitespace()),
            "{name}"
        );
    }
}

#[test]
fn all_three_line_ends_become_lf_even_across_records() {
    assert_eq!(
        text_of(&[b"a\nb\rc\r", b"\nd\r\r\n\ne\r"]),
        "a\nb\nc\nd\n\n\ne\n"
    );
    // Long enough for a CRLF to straddle two of the pieces in which text is decoded.
    for lead in ["", "x"] {
        let long = [lead, &"\r\n".repeat(20_000)].concat();
        assert_eq!(text_of(&[long.as_bytes()]), long.replace('\r', ""));
    }
}

#[test]
fn records_are_joined_before_characters_are_decoded() {
    let bytes = plain(&[b"\x93\x94\x91", b"\xE4"]);
    let mut document = Document::parse(&bytes).unwrap();
    assert_eq!(
        (document.stated_encoding(), document.encoding()),
        (None, WINDOWS_1252)
    );
    document.set_encoding(SHIFT_JIS);
    assert_eq!(document.text().unwrap(), "灯台");
    assert_eq!(document.serialize().unwrap(), bytes);
    document.set_encoding(UTF_8);
    assert_eq!(document.validate()[0].fault, Fault::Malformed("UTF-8"));
}

#[test]
fn the_characters_of_palm_os_are_kept_and_a_vertical_tab_ends_a_line() {
    assert_eq!(
        text_of(&[b"Wait\x18 1\x19000 \x8D\x8E\x8F\x90"]),
        "Wait… 1\u{2007}000 ♦Ž♥♠"
    );
    assert_eq!(text_of(&[b"first\x0Bsecond\r\x0B"]), "first\nsecond\n\n");
}

#[test]
fn a_title_or_a_bookmark_name_may_be_cut_inside_a_character() {
    let name = b"\xB6\xC9\xB4\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
    let bytes = edited(&file(&[&header(1, 0, 0), name]), |database| {
        database.header.set_name(&name[..3]).unwrap();
    });
    let mut document = Document::parse(&bytes).unwrap();
    document.set_encoding(GBK);
    assert_eq!(document.title().unwrap(), "渡");
    assert_eq!(pairs(&document.bookmarks()), [("渡", 0)]);
}

#[test]
fn text_in_hand_gives_its_marker_only_if_a_line_is_marked() {
    let bytes = plain(&[]);
    let document = Document::parse(&bytes).unwrap();
    let (marker, marks) = document
        .text_bookmarks_in(b"a\n* One\n<*>")
        .unwrap()
        .unwrap();
    assert_eq!((&*marker, pairs(&marks)), ("*", vec![("One", 2)]));
    assert_eq!(
        document
            .text_bookmarks_in(b"Yours, <a@example.com>")
            .unwrap(),
        None
    );
}

#[test]
fn a_stated_encoding_is_used() {
    let cases: [(&[u8], _); 5] = [
        (b"\xEF\xBB\xBF\xD0\xAF", UTF_8),
        (b"\xFF\xFE\x2F\x04", UTF_16LE),
        (
            b"<html><meta content='text/html; charset=cp1251'><body>\xDF",
            WINDOWS_1251,
        ),
        (b"<html><meta charset=\"utf-16\"><body>\xD0\xAF", UTF_8),
        (
            b"<html><meta charset=koi8-r><OUTPUT encoding='utf-8'><body>\xD0\xAF",
            UTF_8,
        ),
    ];
    for (raw, encoding) in cases {
        assert_eq!(
            Document::parse(&plain(&[raw])).unwrap().stated_encoding(),
            Some(encoding)
        );
        assert_eq!(text_of(&[raw]).trim_end(), "Я");
    }
    assert_eq!(text_of(&[b"charset=cp1251 \xDF"]), "charset=cp1251 ß");
}

#[test]
fn ranges_follow_records_that_are_short_or_empty() {
    let bytes = plain(&[b"abc", b"", b"de", b"fghi"]);
    let document = Document::parse(&bytes).unwrap();
    for (start, end) in (0..12).flat_map(|start| (0..12).map(move |end| (start, end))) {
        let expected = b"abcdefghi".get(start..end.min(9)).unwrap_or_default();
        assert_eq!(document.read_range(start..end).unwrap(), expected);
    }
}

#[test]
fn finds_stored_bookmarks_and_those_in_the_text() {
    let header = header(1, 33, 1);
    let text = b"\x95 One\r\nno \x95 mark\r\x95Two \n<\x95>\r\n\0\0\0\0\0";
    let full_name = b"Sixteen letters!\0\0\0\x07";
    let like_a_bitmap = b"BMW\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01\0";
    let bytes = file(&[
        &header,
        text,
        full_name,
        b"a reader's own data, kept",
        like_a_bitmap,
    ]);
    let document = Document::parse(&bytes).unwrap();
    assert_eq!(
        pairs(&document.bookmarks()),
        [("Sixteen letters!", 7), ("BMW", 256)]
    );
    assert_eq!(
        pairs(&document.text_bookmarks().unwrap()),
        [("One", 0), ("Two", 17)]
    );
    assert_eq!(document.bookmark_marker().unwrap().unwrap(), "•");
    assert_eq!(
        (document.trailing_records().len(), document.images().count()),
        (3, 0)
    );
    assert_eq!(
        document.validate()[0].fault,
        Fault::PastEnd {
            offset: 256,
            len: 33
        }
    );
}

#[test]
fn an_html_document_gives_its_author_image_and_words() {
    let bytes = testdata("sample-html.prc");
    let document = Document::parse(&bytes).unwrap();
    assert!(document.is_html());
    assert_eq!(document.author().unwrap(), "The retrobook developers");
    assert_eq!(document.bookmark_marker().unwrap(), None);
    let image = document.image(1).unwrap();
    assert_eq!(
        (image.format(), &*image.name()),
        (ImageFormat::Bmp, "00001.bmp")
    );
    assert_eq!((document.image(0), document.image(2)), (None, None));
    assert_eq!(
        document.text().unwrap(),
        "The Ferry Flag\n\nWhen the river is too high, the café flies the flag & the boat stays \
         in.\n\nThe flag\n\nBlue over white: water above the landing.\n"
    );
}

#[test]
fn leaving_out_tags_keeps_all_the_words() {
    let html = b"<html><body>1 < 2 &c; &#147;a&#x21;&rdquo;&yuml;&Yuml;<!-- <p> --><BR>b \n c\
        <style>p > b {}</STYLE ><ul><li>d<li>e</ul><pre> f\n  g</pre><td>h<td>i<b";
    assert_eq!(
        text_of(&[html]),
        "1 < 2 &c; “a!”ÿŸ\nb c\n\nd\ne\n\n f\n  g\n\nh i\n"
    );
    assert_eq!(text_of(&[b"<html>early <body>late"]), "early late\n");
    assert_eq!(text_of(&[b"<html><head>hidden<body>shown"]), "shown\n");
    assert_eq!(text_of(&[b"<b> is a tag"]), "<b> is a tag");
}

#[test]
fn encryption_is_told_from_a_far_reading_position() {
    let with_tail = |tail: &[u8]| {
        file(&[
            &[&header(1, 2, 1)[..12], &[0, 1, 0, 0], tail].concat(),
            b"hi",
        ])
    };
    for tail in [&[][..], &[0, 2]] {
        let bytes = with_tail(tail);
        let document = Document::parse(&bytes).unwrap();
        assert_eq!(document.reading_position(), Some(0x10000));
        assert_eq!(document.text().unwrap(), "hi");
    }
    for tail in [[0; 49], [0x5A; 49]] {
        let bytes = with_tail(&tail);
        let document = Document::parse(&bytes).unwrap();
        assert!(document.is_encrypted());
        assert!(
            document
                .text()
                .unwrap_err()
                .to_string()
                .contains("encrypted")
        );
        assert!(matches!(document.read_range(0..1), Err(Error::Encrypted)));
        assert_eq!(document.validate()[0].fault, Fault::Encrypted);
    }
}

#[test]
fn compression_258_is_read_as_2_and_others_are_named() {
    let with = |compression| file(&[&header(compression, 2, 1), b"\xE1"]);
    let bytes = with(258);
    let document = Document::parse(&bytes).unwrap();
    assert_eq!(
        (document.compression(), &*document.text().unwrap()),
        (Compression::PalmDoc, " a")
    );
    assert_eq!(document.validate()[0].fault, Fault::OddCompression(258));
    assert!(matches!(
        Document::parse(&with(3)),
        Err(Error::UnknownCompression(3))
    ));
    assert!(matches!(
        Document::parse(&with(17480)),
        Err(Error::HuffCdic)
    ));
}

#[test]
fn a_foreign_file_is_named() {
    let message = Document::parse(&testdata(MOBI)).unwrap_err().to_string();
    assert_eq!(message, "a Palm database of type BOOKMOBI, not TEXtREAd");
    assert!(matches!(
        Document::parse(&[b'x'; 99]),
        Err(Error::Foreign(_))
    ));
    assert!(matches!(
        Document::parse(&file(&[])),
        Err(Error::ShortHeader(0))
    ));
}
