//! The header, the table of contents, the info page and chunks.

mod raw;

use proptest::prelude::*;
use raw::*;
use rocketbook::{
    Book, Damage, Date, Error, Fault, Link, PageKind, Warning, encoding_rs::WINDOWS_1251,
};

const BOOKS: [&str; 3] = ["sample.rb", "calibre.rb", "calibre-shifted-offsets.rb"];

#[test]
fn every_truncation_gives_an_error_or_a_warning() {
    for name in BOOKS {
        let file = testdata(name);
        let text = Book::parse(&file).unwrap().text().unwrap();
        for len in 0..file.len() {
            match Book::parse(&file[..len]) {
                Err(error) => assert!(error.to_string().contains("truncated"), "{error}"),
                Ok(book) => {
                    assert!(book.warnings()[0].to_string().contains("truncated"));
                    assert_eq!(book.text().unwrap(), text);
                    assert_eq!(book.serialize().unwrap(), file[..len]);
                }
            }
        }
    }
}

#[test]
fn opens_book_whose_offsets_calibre_shifted() {
    let file = testdata("calibre-shifted-offsets.rb");
    let book = Book::parse(&file).unwrap();
    assert_eq!(book.warnings(), [Warning::ShiftedOffsets(3)]);
    let mended = reopen(&book);
    assert_eq!(mended.warnings(), []);
    assert_eq!(mended.title().unwrap(), "Réponse — The Reply");
    assert!(mended.text().unwrap().contains("an east wind"));
}

#[test]
fn sound_book_with_a_trailer_as_long_as_the_shift_is_left_alone() {
    let info = "TITLE=é\nGENERATOR=calibre\nBODY=index.html\n".as_bytes();
    let entries = [
        ("i", INFO, 0, info.len()),
        ("index.html", STORED, info.len(), 2),
    ];
    let file = laid_out(&entries, &[info, b"hi\x01"].concat(), false);
    let book = Book::parse(&file).unwrap();
    assert_eq!((book.warnings(), &*book.text().unwrap()), (&[][..], "hi\n"));
}

#[test]
fn payloads_are_borrowed_and_books_can_cross_threads() {
    fn shareable<T: Clone + Send + Sync>(_: &T) {}
    let file = testdata("sample.rb");
    let book = Book::parse(&file).unwrap();
    shareable(&(
        &book,
        book.dictionary().unwrap(),
        book.validate(),
        Book::builder(),
    ));
    for page in book.pages() {
        assert!(file.as_ptr_range().contains(&page.stored().as_ptr()));
    }
}

#[test]
fn names_a_foreign_file() {
    let message = |bytes: &[u8]| Book::parse(bytes).unwrap_err().to_string();
    assert_eq!(
        message(b"\xB0\x0C\xC0\xDE"),
        "Rocket eBook firmware, not a Rocket eBook"
    );
    assert!(message(b"puts 'hello'").contains("does not start with B0 0C B0 0C"));
    assert!(!rocketbook::sniff(b"\xB0\x0C\xF0\x0D"));
}

#[test]
fn reads_both_spellings_of_the_year_and_keeps_them() {
    for (field, date) in [
        ([0xD0, 7, 2, 29], Date::new(2000, 2, 29)),
        ([100, 0, 2, 29], Date::new(2000, 2, 29)),
        ([101, 0, 2, 29], None),
        ([0, 0, 0, 0], None),
    ] {
        let mut file = testdata("sample.rb");
        file[0x0E..0x12].copy_from_slice(&field);
        file[6..10].fill(0);
        let book = Book::parse(&file).unwrap();
        assert_eq!(book.date(), date);
        assert_eq!(book.serialize().unwrap(), file);
    }
    assert_eq!(Date::new(2000, 2, 29).unwrap().to_string(), "2000-02-29");
}

#[test]
fn encrypted_book_gives_its_metadata_only() {
    let mut book = one_page(ENCRYPTED | DEFLATED, b"noise");
    assert!(book.is_encrypted());
    assert_eq!(book.title().unwrap(), "A");
    assert!(matches!(book.text(), Err(Error::Encrypted)));
    assert!(matches!(
        book.replace_page("a.html", ""),
        Err(Error::Encrypted)
    ));
    assert_eq!(faults(&book), [Fault::Encrypted, Fault::MissingIndex]);
}

#[test]
fn misplaced_page_leaves_the_others_readable() {
    let entries = [("a.html", STORED, 0, 2), ("b.png", STORED, 2, 20)];
    let file = laid_out(&entries, b"hi", false);
    let mut book = Book::parse(&file).unwrap();
    assert!(matches!(
        book.warnings(),
        [Warning::NoInfo, Warning::DamagedPage { .. }]
    ));
    assert_eq!(book.text().unwrap(), "hi\n");
    assert_eq!(book.serialize().unwrap(), file);

    book.set_title("Long enough to bring the lost place into the file")
        .unwrap();
    assert!(matches!(
        reopen(&book).page("b.png").unwrap().data(),
        Err(Error::Damaged { .. })
    ));
}

#[test]
fn info_keeps_its_order_and_odd_lines_through_an_edit() {
    let info = b"junk\r\nTitle=E=mc\xB2\r\nAUTHOR=<unknown>\r\nISBN= 0-00 \r\nX=";
    let file = file(&[("i", INFO, info)]);
    let mut book = Book::parse(&file).unwrap();
    assert_eq!(
        (book.title().as_deref(), book.author()),
        (Some("E=mc²"), None)
    );
    assert_eq!(
        (book.info().isbn(), book.info().get("x")),
        (Some("0-00"), Some(""))
    );

    book.set_title("é").unwrap();
    book.set_info("GENRE", "Maths").unwrap();
    book.remove_info("author").unwrap();
    assert!(matches!(
        book.set_title("a\nBODY=b"),
        Err(Error::BadInfo(_))
    ));
    assert_eq!(
        book.pages()[0].stored(),
        b"junk\r\nTITLE=\xE9\r\nISBN= 0-00 \r\nX=\nGENRE=Maths\n"
    );
}

#[test]
fn title_that_the_code_page_cannot_hold_comes_back() {
    // The second would be valid UTF-8 if it were written in Windows-1252.
    for title in ["Жук é", "Ã©"] {
        let mut book = one_page(STORED, b"");
        book.set_title(title).unwrap();
        assert_eq!(reopen(&book).title().unwrap(), title);
    }
}

#[test]
fn title_cut_inside_a_character_keeps_the_rest() {
    for (info, encoding, title) in [
        (
            &b"TITLE=\xD0\x96\xD1\x83\xD0\nAUTHOR=A\n"[..],
            "windows-1252",
            "Жу",
        ),
        (b"TITLE=\xB6\xC9\xB4\r\nAUTHOR=A", "gbk", "渡"),
        (b"TITLE=Caf\xE9\nAUTHOR=A", "windows-1252", "Café"),
    ] {
        let file = file(&[("i", INFO, info)]);
        let mut book = Book::parse(&file).unwrap();
        book.set_encoding(
            rocketbook::encoding_rs::Encoding::for_label(encoding.as_bytes()).unwrap(),
        );
        assert_eq!(
            (book.info().title(), book.info().author()),
            (Some(title), Some("A"))
        );
    }
}

#[test]
fn edits_write_utf8_on_request_in_either_order() {
    let holds = |book: &Book<'_>, bytes: &[u8]| book.pages()[0].stored().starts_with(bytes);
    let (mut before, mut after) = (one_page(STORED, b""), one_page(STORED, b""));
    before.set_utf8_info(true).unwrap();
    before.set_title("é").unwrap();
    after.set_title("é").unwrap();
    assert!(holds(&after, b"TITLE=\xE9\n"));
    after.set_utf8_info(true).unwrap();
    assert!(holds(&before, "TITLE=é\n".as_bytes()) && before == after);
    after.set_utf8_info(false).unwrap();
    assert!(holds(&after, b"TITLE=\xE9\n"));
}

#[test]
fn empty_pages_and_chunks_are_no_damage() {
    assert_eq!(one_page(DEFLATED, b"").text().unwrap(), "");
    let book = one_page(DEFLATED, &chunked(1, &[zlib(b"x"), Vec::new()]));
    assert_eq!(book.text().unwrap(), "x\n");
}

#[test]
fn mends_the_offsets_of_a_calibre_that_counted_in_utf16() {
    let info = "TITLE=😀\nGENERATOR=calibre - 3.48.0\nBODY=index.html\n";
    let len = info.encode_utf16().count();
    let entries = [("info.info", INFO, 0, len), ("index.html", STORED, len, 4)];
    let file = laid_out(&entries, [info, "Text"].concat().as_bytes(), false);
    let book = Book::parse(&file).unwrap();
    assert_eq!(
        (book.info().title(), &*book.text().unwrap()),
        (Some("😀"), "Text\n")
    );
}

#[test]
fn another_encoding_changes_only_the_reading() {
    let file = file(&[
        ("i", INFO, b"TITLE=\xC6\xF3\xEA"),
        ("a.htm", STORED, b"\xE6"),
    ]);
    let mut book = Book::parse(&file).unwrap();
    assert_eq!(book.text().unwrap(), "æ\n");
    book.set_encoding(WINDOWS_1251);
    assert_eq!(
        (book.title().unwrap(), book.text().unwrap()),
        ("Жук".into(), "ж\n".into())
    );
    assert_eq!(book.serialize().unwrap(), file);
}

#[test]
fn root_comes_first_and_the_menu_is_not_text() {
    let file = file(&[
        (
            "go.html",
            STORED,
            b"<a href=start#x> The\n<b>End</b></a> no label",
        ),
        ("last.HTM", STORED, b"two"),
        ("start", STORED, b"one"),
        ("000123-Cover.png", STORED, b""),
        ("i", INFO, b"BODY=START\nMENUMARK=go.html\n"),
    ]);
    let book = Book::parse(&file).unwrap();
    assert_eq!(book.text().unwrap(), "one\n\ntwo\n");
    assert_eq!(
        book.menu().unwrap(),
        [rocketbook::MenuEntry::new("The End", "start#x")]
    );
    assert_eq!(book.cover().unwrap().kind(), PageKind::Image);
}

#[test]
fn resolves_links_loosely_but_prefers_the_exact_name() {
    let file =
        file(&["a.html", "A.html", "b c.htm", "d%20e.png"].map(|name| (name, STORED, &b""[..])));
    let book = Book::parse(&file).unwrap();
    let resolve = |href| match book.resolve(&book.pages()[2], href) {
        Link::Page { page, fragment } => {
            format!("{} {}", page.index(), fragment.unwrap_or_default())
        }
        other => format!("{other:?}"),
    };
    for (href, expected) in [
        ("A.html", "1 "),
        ("A.HTM#", "0 "),
        (" ../x/B%20C.html?q#caf%C3%A9", "2 café"),
        ("#100%", "2 100%"),
        ("C:\\books\\d e.PNG", "3 "),
        ("mailto:a.html", "External"),
        ("//example.invalid/a.html", "External"),
        ("z.html", "Dead"),
    ] {
        assert_eq!(resolve(href), expected, "{href}");
    }
}

#[test]
fn range_inflates_only_its_own_chunks() {
    let data = Vec::from_iter((0..3 * 4096).map(|at| (at % 251) as u8));
    let mut streams = Vec::from_iter(data.chunks(4096).chain([&[][..]]).map(zlib));
    *streams[0].last_mut().unwrap() ^= 1;
    let book = one_page(DEFLATED, &chunked(data.len(), &streams));
    let page = book.root().unwrap();
    assert_eq!(page.read_range(5000..usize::MAX).unwrap(), data[5000..]);
    let message = page.data().unwrap_err().to_string();
    assert_eq!(
        message,
        "page \"a.html\": chunk 0 is not a sound zlib stream"
    );
}

#[test]
fn wrong_length_is_read_through_unless_there_is_no_checksum() {
    for declared in [0, 4, 6, u32::MAX as usize] {
        let length = Fault::Damaged(Damage::Length {
            declared,
            actual: 5,
        });
        let book = one_page(DEFLATED, &chunked(declared, &[zlib(b"hello")]));
        assert_eq!(book.text().unwrap(), "hello\n");
        assert!(faults(&book).contains(&length));
    }
    let raw = [miniz_oxide::deflate::compress_to_vec(b"hello", 9)];
    assert_eq!(
        one_page(DEFLATED, &chunked(5, &raw)).text().unwrap(),
        "hello\n"
    );
    assert!(one_page(DEFLATED, &chunked(6, &raw)).text().is_err());
}

/// Inflates each chunk by itself, as plainly as can be.
fn reference_inflate(stored: &[u8]) -> Option<Vec<u8>> {
    let field =
        |at: usize| Some(u32::from_le_bytes(*stored.get(4 * at..)?.first_chunk()?) as usize);
    let mut rest = stored.get(8..)?.get(field(0)?.checked_mul(4)?..)?;
    let mut data = Vec::new();
    for index in 0..field(0)? {
        let stream;
        (stream, rest) = rest.split_at_checked(field(2 + index)?)?;
        data.extend(miniz_oxide::inflate::decompress_to_vec_zlib(stream).ok()?);
    }
    Some(data)
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn any_chunks_give_their_data_and_any_range_of_it(
        data in prop::collection::vec(0..4u8, 0..10_000),
        chunk_len in prop::sample::select(vec![1000, 4096, 4096, 5000]),
        (start, end) in (0..11_000usize, 0..11_000usize),
    ) {
        let book = one_page(DEFLATED, &deflated(&data, chunk_len));
        let page = book.root().unwrap();
        prop_assert_eq!(page.data().unwrap(), &data[..]);
        let expected = data.get(start..end.min(data.len())).unwrap_or_default();
        prop_assert_eq!(page.read_range(start..end).unwrap(), expected);
    }

    #[test]
    fn damaged_chunks_inflate_as_in_the_reference(
        data in prop::collection::vec(0..4u8, 1..600),
        (at, byte) in any::<(prop::sample::Index, u8)>(),
    ) {
        let mut stored = deflated(&data, 200);
        *at.get_mut(&mut stored) = byte;
        let book = one_page(DEFLATED, &stored);
        let ours = book.root().unwrap().data().ok().map(Vec::from);
        prop_assert_eq!(ours, reference_inflate(&stored));
    }

    #[test]
    fn any_layout_comes_back_and_survives_an_edit(
        payload in prop::collection::vec(0..2u8, 60),
        spans in prop::collection::vec((0..40usize, 0..20usize), 1..6),
        toc_last: bool,
        html in "\0{0,3}",
    ) {
        let names = ["a.html", "b", "c", "d", "e"];
        let entries = names.iter().zip(&spans).map(|(&name, &(at, len))| (name, STORED, at, len));
        let mut file = laid_out(&Vec::from_iter(entries), &payload, toc_last);
        file[0x20..TOC].fill(7);
        let mut book = Book::parse(&file).unwrap();
        prop_assert_eq!(&book.serialize().unwrap(), &file);

        book.replace_page("a.html", &html).unwrap();
        prop_assert_eq!(&book.serialize().unwrap()[0x20..TOC], &file[0x20..TOC]);
        let again = reopen(&book);
        prop_assert_eq!(source(&again, "a.html"), html);
        for (page, &(at, len)) in again.pages().iter().zip(&spans).skip(1) {
            prop_assert_eq!(page.data().unwrap(), &payload[at..at + len]);
        }
    }
}
