//! Books open, whoever wrote them and however they were damaged.

mod fixture;

use ereader_pdb::{
    Book, Builder, Compression, Error, Form, Image, Note, NoteKind, Problem, Section, Warning,
    encoding_rs::{GBK, SHIFT_JIS},
    pml, sniff,
};
use fixture::{BOOKS, lay_out, notes, open, parse, read, record_at, sample_with, with_text, zlib};

#[test]
fn the_sample_shows_every_kind_of_record() {
    let book = open("sample.pdb");
    let metadata = book.metadata();
    assert_eq!(book.title().unwrap(), "The Orchard Year");
    assert_eq!(metadata.copyright.unwrap(), "© The retrobook developers");
    assert_eq!(metadata.publisher.unwrap(), "retrobook");
    assert_eq!(metadata.isbn.unwrap(), "0-00-000000-0");

    let text = book.raw_text().unwrap();
    let tools = book.chapters().nth(2).unwrap();
    assert_eq!((tools.depth, &*tools.title), (1, "Tools"));
    assert!(text[tools.offset..].starts_with(br"\X1Tools"));
    let anchor = book.anchors().next().unwrap();
    assert_eq!(anchor.name, "harvest");
    assert!(text[anchor.offset..].starts_with(br"\Q"));

    let cover = book.cover().unwrap();
    assert_eq!((cover.width(), cover.height()), (90, 120));
    assert_eq!(book.image("APPLE.png").unwrap().stored(), fixture::png());
    let note = book.note(NoteKind::Footnote, "storing").unwrap();
    assert_eq!(note.text().unwrap(), "Store them so that no two touch.\n");
    assert!(book.note(NoteKind::Sidebar, "storing").is_none());
    assert!(book.has_end_marker());
}

#[test]
fn calibres_metadata_is_read_as_utf8() {
    let book = open("calibre.pdb");
    assert_eq!(book.title().unwrap(), "Crème and Cider");
    assert!(book.text().unwrap().contains("serve — with crème fraîche"));
}

#[test]
fn every_book_is_sound_and_comes_back_byte_for_byte() {
    for name in BOOKS {
        assert!(sniff(&read(name)[..68]));
        assert_eq!(open(name).validate(), [], "{name}");
        assert!(open(name).serialize().unwrap() == read(name), "{name}");
    }
}

#[test]
fn every_truncation_that_leaves_no_empty_last_record_gives_an_error_or_a_warning() {
    for name in BOOKS {
        let file = read(name);
        let end_marker = file.len() - b"MeTaInFo\0".len();
        for len in (0..file.len()).filter(|&len| len != end_marker) {
            let message = match Book::parse(&file[..len]) {
                Ok(book) => {
                    format!("{}", book.validate()[0].fault) + &book.warnings()[0].to_string()
                }
                Err(error) => error.to_string(),
            };
            assert!(message.contains("truncated"), "{name} at {len}: {message}");
        }
    }
}

#[test]
fn a_cut_image_at_the_end_of_the_file_is_noticed() {
    let image = [b"PNG a", &[0; 57][..], &fixture::png()].concat();
    for len in 1..image.len() {
        let book = parse(&lay_out(202, &[(0, 4), (8, 1)], &[&image[..len]]));
        assert_eq!(book.warnings(), [Warning::Truncated(1)]);
    }
}

#[test]
fn an_empty_last_record_is_no_truncation() {
    let book = open("er-makebook-empty-last-record.pdb");
    assert_eq!(book.validate(), []);
    assert_eq!(book.images().len(), 1);
}

#[test]
fn other_endings_that_a_writer_could_choose_are_no_truncation() {
    let gif = [b"PNG a", &[0; 57][..], b"GIF89a"].concat();
    for (fields, last) in [
        (
            [(12, 2), (44, 2), (24, 1)],
            &b"Title\0Author\0\0\x00123"[..],
        ),
        ([(12, 2), (40, 2), (20, 1)], &gif),
        ([(12, 3), (44, 0), (24, 0)], b"Me"),
    ] {
        let fields = [&fields[..], &[(0, 2)]].concat();
        assert_eq!(parse(&lay_out(132, &fields, &[b"a", last])).warnings(), []);
    }
    let fields = [(0, 2), (12, 2), (44, 2), (24, 1)];
    let cut = parse(&lay_out(132, &fields, &[b"a", b"Title\0Au"]));
    assert_eq!(cut.warnings(), [Warning::Truncated(2)]);
}

#[test]
fn a_book_without_a_metadata_record_gives_what_its_comment_says() {
    let book = open("er-makebook-empty-last-record.pdb");
    assert_eq!(
        book.title().unwrap(),
        "The Orchard in a Very Wet Spring Indeed"
    );
    assert_eq!(book.author().unwrap(), "A. Writer");

    let comment = zlib(b"\\vCOPYRIGHT=\"\xA9 1999\"\nPUBLISHER=\"P\"\nEISBN=\"1\"\\v");
    let book = parse(&lay_out(132, &[(0, 10), (12, 3)], &[&comment, b"damaged"]));
    let metadata = book.metadata();
    assert_eq!(book.title().unwrap(), "Label");
    let fields = [metadata.copyright, metadata.publisher, metadata.isbn];
    assert_eq!(fields.map(Option::unwrap), ["© 1999", "P", "1"]);
}

#[test]
fn hidden_titles_reach_the_outline() {
    let titles = |book: Book<'_>| -> Vec<_> {
        book.outline()
            .unwrap()
            .into_iter()
            .map(|chapter| chapter.title)
            .collect()
    };
    assert_eq!(
        titles(open("er-hidden-chapter.pdb")),
        ["The Ferry", "The Mill"]
    );
    let pml = br#"\C1="One"\X1 \v\iTwo\i\\b\v\X1\xThree\va remark\v\x"#;
    assert_eq!(titles(with_text(pml)), ["One", r"Two\b", "Three"]);
}

#[test]
fn palms_own_characters_are_read() {
    let stored = b"Wait\x18\x19\x8D\x8F\x90\x8E\\a141\\a024";
    let book = with_text(stored);
    assert_eq!(book.text().unwrap(), "Wait…\u{2007}♦♥♠Ž♦…");
    fixture::assert_source_rebuilds(&book);
    assert!(with_text(&b"\x18\x90".repeat(40_000)).text().unwrap() == "…♠".repeat(40_000));

    let fields = [(0, 2), (12, 2), (44, 2), (24, 1)];
    let book = parse(&lay_out(132, &fields, &[b"a", b"Wait\x18\0\x8F\0"]));
    assert_eq!(
        [book.title().unwrap(), book.author().unwrap()],
        ["Wait…", "♥"]
    );
}

#[test]
fn a_name_that_is_cut_inside_a_character_ends_before_it() {
    let named = |name: &[u8]| {
        let mut file = lay_out(202, &[(0, 4), (8, 1)], &[]);
        file[..name.len()].copy_from_slice(name);
        parse(&file)
    };
    assert_eq!(named(&"Ёлка".as_bytes()[..7]).title().unwrap(), "Ёлк");
    assert_eq!(named(b"Le caf\xE9").title().unwrap(), "Le café");
    let mut book = named(&GBK.encode("渡船在七").0[..7]);
    book.set_encoding(GBK);
    assert_eq!(book.title().unwrap(), "渡船在");
}

#[test]
fn the_last_data_record_may_be_a_note_that_the_header_does_not_count() {
    let book = open("er-old-ids-count.pdb");
    assert_eq!(
        notes(&book),
        ["footnote n1: one", "footnote n2: two", "sidebar s1: side"]
    );
    assert_eq!(book.validate(), []);
    assert_eq!(book.text_sizes(), None);
}

#[test]
fn the_list_of_text_sizes_is_not_taken_for_a_missing_note() {
    let fields = [(0, 2), (12, 2), (48, 2), (28, 2), (52, 4)];
    let book = parse(&lay_out(
        132,
        &fields,
        &[b"text", b"a\0b\0", b"one", &[0, 4]],
    ));
    assert_eq!(notes(&book), ["footnote a: one"]);
    assert!(matches!(
        book.warnings(),
        [Warning::NoteCount {
            ids: 2,
            notes: 1,
            ..
        }]
    ));
}

#[test]
fn another_format_is_named() {
    let mut file = read("sample.pdb");
    file[60..68].copy_from_slice(b"BOOKMOBI");
    let message = Book::parse(&file).unwrap_err().to_string();
    assert_eq!(
        message,
        "a Palm database of type BOOKMOBI, not an eReader book"
    );
    assert!(!sniff(&file));
    assert!(matches!(Book::parse(&[b'a'; 99]), Err(Error::Foreign(_))));
}

#[test]
fn an_encrypted_book_gives_only_its_name_whatever_its_header_size() {
    for (size, version) in [(132, 259), (132, 260), (202, 272), (8, 272)] {
        let mut book = parse(&lay_out(size, &[(0, version)], &[b"?"]));
        assert_eq!(book.title().unwrap(), "Label");
        assert!(matches!(book.text(), Err(Error::Encrypted)));
        assert!(matches!(book.set_title("New"), Err(Error::Encrypted)));
        let expected = "warning: book: the book is encrypted, so its text was not checked";
        assert_eq!(fixture::problems(&book), [expected]);
    }
}

#[test]
fn the_older_header_is_read_masked_or_not() {
    let plain = b"One\xF4wo three\n";
    let masked = plain.map(|byte| byte ^ 0xA5);
    for (size, version, record) in [(202, 4, &masked), (116, 2, &masked), (202, 2, plain)] {
        let book = parse(&lay_out(size, &[(0, version), (8, 2)], &[record]));
        assert_eq!(book.form(), Form::MakeBook);
        assert_eq!(book.text().unwrap(), "One two three\n");
    }
}

#[test]
fn an_unusual_header_opens_with_a_warning() {
    let book = parse(&lay_out(140, &[(0, 1), (12, 9)], &[b"\x01text"]));
    assert_eq!(book.compression(), Some(Compression::None));
    assert_eq!(book.raw_text().unwrap(), b"\x01text");
    let missing = Warning::MissingRecords {
        section: Section::Text,
        claimed: 8,
        found: 1,
    };
    assert_eq!(book.warnings(), [Warning::HeaderSize(140), missing]);

    let book = parse(&lay_out(132, &[(0, 7), (12, 2)], &[b"text"]));
    assert_eq!(book.warnings(), [Warning::UnknownCompression(7)]);
    assert!(matches!(book.text(), Err(Error::UnknownCompression(7))));
}

#[test]
fn notes_are_found_by_either_id_record_even_if_the_header_does_not_count_it() {
    for ids in [
        &b"a\0bc\0"[..],
        b"a\0bc\0\0",
        b"a\0bc",
        b"\0\x01\x01a\0\0\x01\x02bc\0",
    ] {
        for count in [2, 3] {
            let fields = [(0, 2), (12, 2), (48, 2), (28, count)];
            let book = parse(&lay_out(132, &fields, &[b"text", ids, b"one", b"two"]));
            assert_eq!(notes(&book), ["footnote a: one", "footnote bc: two"]);
            assert_eq!(book.warnings(), []);
        }
    }
}

#[test]
fn a_damaged_part_costs_only_itself() {
    let book = sample_with(|records| records[1].truncate(50));
    let message = book.text().unwrap_err().to_string();
    assert_eq!(message, "record 1: the zlib stream is truncated");
    assert_eq!(notes(&book), notes(&open("sample.pdb")));

    let book = sample_with(|records| record_at(records, 40)[0] = b'?');
    assert!(matches!(book.warnings(), [Warning::NotAnImage(_)]));
    assert_eq!(book.images().len(), 1);
}

#[test]
fn a_count_that_is_too_large_costs_no_later_section() {
    let book = sample_with(|records| records[0][22] = 1);
    assert!(matches!(book.warnings(), [Warning::MissingRecords { .. }]));
    assert_eq!((book.anchors().count(), book.images().len()), (1, 2));
}

#[test]
fn a_character_or_a_tag_may_straddle_two_records() {
    let records = [&zlib(b"\x95")[..], &zlib(b"\\\\"), &zlib(b"ia")];
    let mut book = parse(&lay_out(132, &[(0, 10), (12, 4)], &records));
    book.set_encoding(SHIFT_JIS);
    assert_eq!(book.text().unwrap(), "表a");
}

#[test]
fn a_record_may_be_far_longer_than_a_block() {
    let text = "café ".repeat(30_000);
    let stored = b"caf\xE9 ".repeat(30_000);
    assert!(with_text(&stored).text().unwrap() == text);
}

#[test]
fn a_range_needs_only_its_own_records() {
    let fields = [(0, 10), (12, 4), (52, 4)];
    let records = [
        b"damaged",
        &zlib(b"defg")[..],
        &zlib(b"hi"),
        &[0, 3, 0, 4, 0, 2],
    ];
    let book = parse(&lay_out(132, &fields, &records));
    assert_eq!(book.read_range(4..8).unwrap(), b"efgh");
    assert!(book.read_range(2..8).is_err());
}

#[test]
fn a_range_is_right_even_if_the_listed_sizes_are_not() {
    for sizes in [[0, 0, 0, 0], [0, 9, 0, 9], [0, 1, 0, 1]] {
        let records = [b"abc", &b"defg"[..], &sizes];
        let book = parse(&lay_out(132, &[(0, 2), (12, 3), (52, 3)], &records));
        assert_eq!(book.read_range(2..usize::MAX).unwrap(), b"cdefg");
    }
}

#[test]
fn parsing_borrows_the_records() {
    let file = read("sample.pdb");
    let book = Book::parse(&file).unwrap();
    let image = book.cover().unwrap().stored().as_ptr();
    assert!(file.as_ptr_range().contains(&image));
}

const _: () = {
    const fn is_shareable<T: std::fmt::Debug + Clone + Send + Sync>() {}
    is_shareable::<(Book<'_>, Builder, Note<'_>, Image<'_>, Problem)>();
    is_shareable::<(pml::Events<'_>, pml::Source)>();
};
