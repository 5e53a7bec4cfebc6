//! Conversion: any book gives well-nested HTML whose links all land and in which nothing can run.
#![no_main]

#[path = "../modern.rs"]
mod modern;

use retrobook::{Book, Limits};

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
    modern::check(&document, bytes.len());
});
