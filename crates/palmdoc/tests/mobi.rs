//! The text of Mobipocket books.

mod bytes;

use bytes::*;
use bytes_util::palm::{Database, Kind};
use palmdoc::{Document, Error, MobiBook, encoding_rs::UTF_8};

fn patch_header(database: &mut Database<'_>, offset: usize, bytes: &[u8]) {
    database.records[0].data.to_mut()[offset..][..bytes.len()].copy_from_slice(bytes);
}

fn raw_text(bytes: &[u8]) -> palmdoc::Result<Vec<u8>> {
    MobiBook::parse(bytes)?.raw_text()
}

#[test]
fn reads_a_book_that_calibre_wrote() {
    let bytes = testdata(MOBI);
    assert!(MobiBook::sniff(&bytes) && !palmdoc::sniff(&bytes));
    let book = MobiBook::parse(&bytes).unwrap().into_owned();
    assert_eq!(book.title().unwrap(), "The Causeway");
    assert_eq!(
        (book.unique_id(), book.encoding()),
        (Some(0x6C09_C866), UTF_8)
    );
    let text = String::from_utf8(book.raw_text().unwrap()).unwrap();
    assert_eq!(
        (text.len(), text.find("the names of the stars")),
        (5527, Some(5416))
    );
}

#[test]
fn trailing_entries_of_any_size_are_left_out() {
    let long_entry = [&[0xAA; 198][..], &[0x81, 0x48]].concat();
    let bytes = edited(&testdata(MOBI), |database| {
        patch_header(database, 0, &header(1, 4, 2));
        patch_header(database, 242, &[0, 0b1011]);
        database.records[1].data = [&b"a\xC3\xA9\x01"[..], &long_entry, b"\x07\x82"]
            .concat()
            .into();
        database.records[2].data = b"\xA9b\0\x81\x81".to_vec().into();
    });
    assert_eq!(raw_text(&bytes).unwrap(), "aéb".as_bytes());

    let bytes = edited(&bytes, |database| {
        database.records[2].data = vec![0xFF].into()
    });
    assert!(matches!(
        raw_text(&bytes),
        Err(Error::Damaged { record: 2, .. })
    ));
}

#[test]
fn books_that_cannot_be_read_say_why_and_keep_their_id() {
    let cases: [(_, &[u8], _); 4] = [
        (0, b"DH", "HUFF/CDIC"),
        (12, &[0, 2], "encrypted"),
        (36, &[0, 0, 0, 8], "KF8-only"),
        (4, &[0, 1, 0, 0, 0, 99], "99 text records"),
    ];
    for (offset, field, phrase) in cases {
        let bytes = edited(&testdata(MOBI), |database| {
            patch_header(database, offset, field);
            database.records.truncate(3);
        });
        assert!(
            raw_text(&bytes).unwrap_err().to_string().contains(phrase),
            "{phrase}"
        );
        assert!(MobiBook::parse(&bytes).unwrap().unique_id().is_some());
    }
    let refusal = raw_text(&testdata("sample.pdb")).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "a Palm database of type TEXtREAd, not BOOKMOBI"
    );
}

#[test]
fn a_cut_book_never_gives_less_text() {
    let bytes = edited(&testdata(MOBI), |database| database.records.truncate(3));
    assert_eq!(raw_text(&bytes).unwrap().len(), 5527);
    for len in bytes.len() - 600..bytes.len() {
        assert!(raw_text(&bytes[..len]).is_err(), "cut at {len}");
    }
}

#[test]
fn a_document_with_a_mobi_header_follows_it_and_can_be_repaired() {
    let bytes = edited(&testdata(MOBI), |database| {
        database.header.kind = Kind(*b"TEXtREAd")
    });
    let document = Document::parse(&bytes).unwrap();
    assert_eq!(
        document.raw_text().unwrap(),
        raw_text(&testdata(MOBI)).unwrap()
    );
    assert!(document.text().unwrap().contains("the café chalks"));

    let bytes = edited(&bytes, |database| database.records[1].data = vec![].into());
    let mut document = Document::parse(&bytes).unwrap();
    assert_eq!(document.repair().unwrap().len(), 1);
    assert_eq!(document.read_range(5416..5425).unwrap(), b"the names");
}
