//! The container: what opens, and that it comes back unchanged.

mod fixture;

use std::borrow::Cow;

use amb::{Archive, CodePage, EntryKind, Error, Warning};
use fixture::{book, file, names, reopened, with_rows};
use proptest::prelude::*;

fn samples() -> [Vec<u8>; 2] {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/amb");
    ["sample", "compressed"].map(|name| std::fs::read(format!("{folder}/{name}.amb")).unwrap())
}

#[test]
fn samples_are_sound_and_read_alike() {
    let [plain, compressed] = samples().map(|bytes| {
        let book = Archive::parse(&bytes).unwrap();
        assert_eq!(book.validate(), []);
        assert_eq!(book.serialize().unwrap(), bytes);
        book.text().unwrap()
    });
    assert!(plain.contains("swallow 30% of the beam") && plain.contains("café"));
    assert_eq!(plain, compressed);
}

#[test]
fn every_truncation_says_that_it_is_one() {
    for bytes in samples() {
        let whole = Archive::parse(&bytes).unwrap().text().unwrap();
        for len in 0..bytes.len() {
            let message = match Archive::parse(&bytes[..len]) {
                Err(error) => error.to_string(),
                Ok(cut) => {
                    assert!(cut.text().ok().is_none_or(|text| text == whole));
                    assert_eq!(cut.serialize().unwrap(), bytes[..len]);
                    cut.warnings()[0].to_string()
                }
            };
            assert!(message.contains("truncated"), "{len}: {message}");
        }
    }
}

#[test]
fn foreign_files_are_named() {
    let palm = [&[0; 60][..], b"BOOKMOBI"].concat();
    for (bytes, found) in [
        (&palm[..], "a Palm database of type BOOKMOBI, not an AMB"),
        (b"\xB0\x0C\xB0\x0C", "a Rocket eBook"),
        (b"\0\x02BOOKDOUG", "a SoftBook IMP book"),
        (b"AMB2\0\0", "a file that starts with \"AMB2\""),
    ] {
        assert!(!amb::sniff(bytes));
        let message = Archive::parse(bytes).unwrap_err().to_string();
        assert!(message.starts_with(found), "{message}");
    }
}

#[test]
fn parsing_borrows_the_payloads() {
    let bytes = file(&[("index.ama", "Hello")]);
    let book = Archive::parse(&bytes).unwrap();
    let Cow::Borrowed(data) = book.entries()[0].data().unwrap() else {
        panic!("the data was copied");
    };
    assert!(std::ptr::eq(data, &bytes[26..]));
}

#[test]
fn look_up_ignores_case_and_padding_and_takes_the_first() {
    let book = book(&[
        (&b"INDEX.AMA\0xy"[..], "1"),
        (b"Index.ama", "2"),
        (b"twelvech.ars", "3"),
        (b"\x81ber", "4"),
    ]);
    let stored = |name| book.entry(name).map(|entry| entry.stored());
    assert_eq!(stored("index.ama"), Some(&b"1"[..]));
    assert_eq!(stored("TWELVECH.ARS"), Some(&b"3"[..]));
    assert_eq!(stored("twelvech.arse"), None);
    assert_eq!(stored("über"), Some(&b"4"[..]));
    assert_eq!(
        book.warnings(),
        [Warning::DuplicateName("Index.ama".into())]
    );
    assert_eq!(book.text().unwrap(), "1\n\n2\n");
}

#[test]
fn a_name_tells_the_kind_of_an_entry() {
    for (name, kind) in [
        ("title.ama", EntryKind::Article),
        ("A.AMC", EntryKind::Article),
        ("TITLE", EntryKind::Title),
        ("Unicode.map", EntryKind::Map),
        ("dict.idx", EntryKind::WordIndex),
        ("title.bak", EntryKind::Other),
    ] {
        assert_eq!(EntryKind::of(name), kind);
    }
}

#[test]
fn the_title_is_a_first_line_without_codes() {
    let title = |data: &str| book(&[("TITLE", data)]).title();
    assert_eq!(title("100%h\r\nmore").as_deref(), Some("100%h"));
    assert_eq!(title("bare").as_deref(), Some("bare"));
    assert_eq!(title("\n"), None);
}

#[test]
fn text_is_read_by_the_override_else_the_map_else_cp437() {
    let page = |label| CodePage::for_label(label).unwrap();
    let index = ("index.ama", &b"\xC3\xA9"[..]);
    let bare = book(&[index]);
    assert_eq!((bare.map(), &*bare.text().unwrap()), (None, "├⌐\n"));

    let mut mapped = book(&[index, ("unicode.map", &page("1252").to_map().unwrap())]);
    let before = mapped.serialize().unwrap();
    assert_eq!(mapped.text().unwrap(), "Ã©\n");
    mapped.set_encoding(CodePage::UTF_8);
    assert_eq!(mapped.text().unwrap(), "é\n");
    assert_eq!(mapped.map(), Some(page("1252")));
    assert_eq!(mapped.serialize().unwrap(), before);

    let short = book(&[index, ("unicode.map", b"short")]);
    assert_eq!(short.warnings(), [Warning::BadMap(5)]);
    assert_eq!(short.text().unwrap(), "├⌐\n");
}

#[test]
fn bad_entries_leave_the_others_readable() {
    let rows = [
        ("index.ama", 0, 2),
        ("inside.ama", -9, 2),
        ("far.ama", 4_000_000_000, 2),
        ("bad.amc", 2, 2),
        ("empty.ama", 99, 0),
    ];
    let bytes = with_rows(&rows, b"ok\xFF\xFF");
    let mut book = Archive::parse(&bytes).unwrap();
    assert!(matches!(
        book.articles().collect::<Vec<_>>()[..],
        [
            Ok(_),
            Err(Error::MisplacedEntry { .. }),
            Err(Error::TruncatedEntry { .. }),
            Err(Error::Damaged { .. }),
            Ok(_)
        ]
    ));
    assert_eq!(book.serialize().unwrap(), bytes);

    book.remove_entry("inside.ama").unwrap();
    assert_eq!(book.warnings(), [Warning::TruncatedEntry("far.ama".into())]);
    assert!(matches!(
        book.serialize(),
        Err(Error::TruncatedEntry { .. })
    ));
    book.replace_article("far.ama", "near").unwrap();
    book.replace_article("bad.amc", "good").unwrap();
    assert_eq!(reopened(&book).text().unwrap(), "ok\n\nnear\n\ngood\n");
    assert_eq!(book.validate(), []);
}

#[test]
fn a_wrong_checksum_is_kept_and_does_not_stop_reading() {
    let mut bytes = file(&[("index.ama", "123456789")]);
    let book = Archive::parse(&bytes).unwrap();
    assert_eq!(book.entries()[0].checksum(), 0xD16F);
    assert!(book.entries()[0].is_intact());

    bytes[26] = b'0';
    let book = Archive::parse(&bytes).unwrap();
    assert!(!book.entries()[0].is_intact());
    assert_eq!(book.text().unwrap(), "023456789\n");
    assert_eq!(book.serialize().unwrap(), bytes);
}

proptest! {
    #![proptest_config(fixture::seeded(256))]

    #[test]
    fn any_layout_comes_back_byte_for_byte(
        rows in prop::collection::vec((any::<[u8; 12]>(), -20..80i64, 0..20usize), 0..8),
        payloads in prop::collection::vec(0..3u8, 64),
    ) {
        let bytes = with_rows(&rows, &payloads);
        prop_assert_eq!(Archive::parse(&bytes)?.into_owned().serialize()?, bytes);
    }

    #[test]
    fn an_edit_spares_entries_that_share_its_bytes(
        spans in prop::collection::vec((0..20i64, 0..20usize), 4),
        payloads in prop::collection::vec(0..3u8, 48),
        data in prop::collection::vec(0..3u8, 0..20),
    ) {
        let rows = ["a", "b", "c", "d"].into_iter().zip(spans);
        let rows: Vec<_> = rows.map(|(name, (offset, len))| (name, offset, len)).collect();
        let bytes = with_rows(&rows, &payloads);
        let original = Archive::parse(&bytes)?;
        let mut book = original.clone();
        book.replace_entry("a", data.clone())?;
        book.remove_entry("b")?;
        let book = reopened(&book);
        prop_assert_eq!(names(book.entries()), ["a", "c", "d"]);
        prop_assert_eq!(book.entries()[0].stored(), data);
        prop_assert_eq!(&book.entries()[1..], &original.entries()[2..]);
    }
}
