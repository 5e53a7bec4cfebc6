//! Hostile files are refused, or read in memory and time that their size explains.

mod bytes;

use bytes::*;
use palmdoc::{Document, Error, Fault, LimitExceeded, Limits, PalmError};

/// A record that decompresses to one byte and ten more for each copy.
fn run(byte: u8, copies: usize) -> Vec<u8> {
    [&[1, byte][..], &b"\x80\x0F".repeat(copies)].concat()
}

fn is_too_much<T>(result: palmdoc::Result<T>) -> bool {
    matches!(result, Err(Error::Limit(LimitExceeded::Decoded(_))))
}

fn within(bytes: &[u8], max_decoded: usize) -> Document<'_> {
    Document::parse_with(bytes, Limits::default().with_max_decoded(max_decoded)).unwrap()
}

#[test]
fn huge_counts_in_a_tiny_file_allocate_nothing() {
    let mut bytes = file(&[&header(2, u32::MAX, u16::MAX), b"tiny"]);
    let text = Document::parse(&bytes).unwrap().raw_text().unwrap();
    assert!(text == b"tiny" && text.capacity() < 1 << 16);
    bytes[76..78].fill(0xFF);
    assert!(matches!(
        Document::parse(&bytes),
        Err(Error::Palm(PalmError::Truncated(_)))
    ));
}

#[test]
fn the_decoded_limit_is_exact_and_counts_the_whole_book() {
    let record = run(b'a', 100);
    let bytes = file(&[&header(2, 2002, 2), &record, &record]);
    assert_eq!(within(&bytes, 2002).text().unwrap().len(), 2002);
    let document = within(&bytes, 2001);
    assert!(is_too_much(document.text()) && is_too_much(document.read_range(0..2002)));
    assert_eq!(document.read_range(0..2).unwrap(), b"aa");
    assert!(matches!(document.validate()[0].fault, Fault::Limit(_)));
    assert!(is_too_much(
        within(&bytes, 1000).text_records().next().unwrap().data()
    ));
}

#[test]
fn text_that_expands_past_the_default_limit_is_refused() {
    let (record, size, count) = (run(b'a', 6000), 60_001u16, 4500);
    let mut header = header(2, u32::from(size) * u32::from(count), count);
    header[10..12].copy_from_slice(&size.to_be_bytes());
    let bytes = file(&[vec![&header[..]], vec![&record; count.into()]].concat());
    assert!(is_too_much(Document::parse(&bytes).unwrap().raw_text()));
}

#[test]
fn text_that_triples_in_utf_8_stops_at_the_limit() {
    let bytes = file(&[&header(2, 0, 1), &run(0x80, 10_000)]);
    let document = within(&bytes, 200_000);
    assert!(document.raw_text().is_ok() && is_too_much(document.text()));
}

#[test]
fn a_bookmark_on_every_other_byte_stops_at_the_limit() {
    let bytes = plain(&[&b"*\n".repeat(50_000), b"<*>"]);
    assert!(is_too_much(within(&bytes, 200_000).text_bookmarks()));
}

#[test]
fn repair_cannot_inflate_a_tiny_file() {
    let mut header = header(2, 0, 9000);
    header[10..12].fill(0xFF);
    let bytes = file(&[vec![&header[..]], vec![&[0x80]; 9000]].concat());
    let mut document = Document::parse(&bytes).unwrap();
    assert!(is_too_much(document.repair()));
    assert_eq!(document.serialize().unwrap(), bytes);
}

#[test]
fn the_most_records_that_a_table_holds_are_read() {
    let bytes = plain(&vec![&b"x"[..]; 65_534]);
    let document = Document::parse(&bytes).unwrap();
    assert!((0..65_534).all(|at| document.read_range(at..at + 1).unwrap() == b"x"));
    assert_eq!(document.validate(), []);
}

#[test]
fn deep_and_unclosed_markup_takes_one_pass() {
    for markup in [
        "<div>", "<a ", "<!--", "<style>", "<style/>", "&", "<", "<br>",
    ] {
        let bytes = plain(&[b"<html>x", markup.repeat(100_000).as_bytes()]);
        assert!(
            Document::parse(&bytes)
                .unwrap()
                .text()
                .unwrap()
                .starts_with('x')
        );
    }
}

#[test]
#[cfg(all(unix, feature = "std"))]
fn an_endless_input_is_refused() {
    let error = Document::open("/dev/zero").unwrap_err();
    assert!(error.to_string().contains("input limit of 268435456 bytes"));
}
