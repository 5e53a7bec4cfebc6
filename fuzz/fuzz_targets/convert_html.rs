//! Conversion: any book gives well-nested HTML whose links all land and in which nothing can run.
#![no_main]

use std::collections::HashSet;

use retrobook::{Book, Limits, Output};

/// Mutations rarely survive compression, so an input that is no book is tried as the uncompressed
/// text of one: eReader if it starts with a PML tag, and PalmDoc if not.
fn as_book(text: &[u8]) -> Vec<u8> {
    let (kind, mut header) = match text {
        [b'\\', ..] => (b"PNRdPPrs", vec![0; 132]),
        _ => (b"TEXtREAd", vec![0; 16]),
    };
    header[1] = 1; // No compression, in both.
    header[9] = 1; // PalmDoc: one record of text.
    header[13] = 2; // eReader: the text ends before record 2.
    let table = [
        0,
        0,
        0,
        94,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        94 + header.len() as u8,
        0,
        0,
        0,
        0,
    ];
    [&[0; 60][..], kind, &[0; 9], &[2], &table, &header, text].concat()
}

fn check(html: &str) {
    let (_, body) = html.split_once("</head>").unwrap();
    let (mut open, mut ids, mut targets) = (vec!["html"], HashSet::new(), Vec::new());
    for piece in body.split('<').skip(1) {
        let (tag, text) = piece.split_once('>').unwrap();
        assert!(!text.contains('>'));
        let name = tag.split(' ').next().unwrap();
        match name.strip_prefix('/') {
            Some(name) => assert_eq!(open.pop(), Some(name)),
            None if tag.ends_with('/') => {}
            None => open.push(name),
        }
        assert_ne!(name, "script");
        let parts: Vec<&str> = tag.split('"').collect();
        for pair in parts.chunks_exact(2) {
            match (pair[0].rsplit(' ').next().unwrap(), pair[1]) {
                ("id=", id) => assert!(ids.insert(id)),
                ("href=", href) if href.starts_with('#') => targets.push(&href[1..]),
                ("href=", href) => assert!(!href.starts_with("javascript")),
                (attribute, _) => assert!(!attribute.starts_with("on")),
            }
        }
    }
    assert!(open.is_empty());
    assert!(targets.iter().all(|target| ids.contains(target)));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let wrapped = as_book(bytes);
    let limits = Limits::default().with_max_decoded(4 << 20);
    let Ok(book) = Book::parse_with(bytes, limits).or(Book::parse_with(&wrapped, limits)) else {
        return;
    };
    let _ = (book.parts(), book.warnings(), book.encoding());
    let Ok(document) = book.to_document() else {
        return;
    };
    // Compressing is slow, and an EPUB shares its markup with the page, so few inputs try it.
    if bytes.len().is_multiple_of(16) {
        document.export(Output::Epub, std::io::sink()).unwrap();
    }
    for output in [Output::Html, Output::Markdown, Output::Text] {
        let mut bytes = Vec::new();
        if document.export(output, &mut bytes).is_ok() {
            let text = String::from_utf8(bytes).unwrap();
            assert!(!text.contains(|c: char| c.is_control() && c != '\n' && c != '\t'));
            if output == Output::Html {
                check(&text);
            }
        }
    }
});
