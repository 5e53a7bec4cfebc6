//! The `.imp` file, its properties and edits to it.

mod common;

use common::*;
use softbook_imp::{
    Book, Device, Error, Kind, Property, ServerBlock, Warning, Zoom, encoding_rs::WINDOWS_1251,
    records::ByteOrder, sniff,
};

/// The same book in a container of version 1.
fn version_1(book: &Book<'_>) -> Vec<u8> {
    let file = book.serialize().unwrap();
    let field = |at: usize| usize::from(u16::from_be_bytes([file[at], file[at + 1]]));
    let mut out = file[..24 + field(0x16) + field(0x14)].to_vec();
    out[1] = 1;
    let entry = |member: &softbook_imp::Member<'_>| {
        let name = member.name().replace("DATA.FRK", "    ");
        [
            name.as_bytes(),
            &[0, 1],
            &(member.stored().len() as u32).to_be_bytes(),
        ]
        .concat()
    };
    out.extend(book.members().flat_map(|member| entry(&member)));
    out.extend(
        book.members()
            .flat_map(|member| [&entry(&member), member.stored()].concat()),
    );
    out
}

/// The sample with the bytes of its title, which are 21, overwritten.
fn titled(title: &[u8]) -> Vec<u8> {
    let mut file = sample(SAMPLES[0]);
    let at = file.windows(10).position(|it| it == b"The Keeper").unwrap();
    file[at..at + 21].fill(b' ');
    file[at..at + title.len()].copy_from_slice(title);
    file
}

#[test]
fn samples_open_clean_and_come_back_byte_for_byte() {
    for (name, device) in SAMPLES.into_iter().zip([Device::Ebw1150, Device::Reb1200]) {
        let file = sample(name);
        assert!(sniff(&file));
        let book = Book::parse(&file).unwrap();
        assert_eq!(book.title().unwrap(), "The Keeper’s Notebook");
        assert_eq!(book.author().unwrap(), "The retrobook developers");
        assert_eq!((book.device(), book.fixed_zoom()), (device, None));
        assert_eq!(book.validate(), []);
        assert_eq!(book.into_owned().serialize().unwrap(), file);
    }
}

#[test]
fn parsing_copies_no_payload() {
    let file = sample(SAMPLES[0]);
    let book = Book::parse(&file).unwrap();
    assert!(
        book.members()
            .all(|member| file.as_ptr_range().contains(&member.stored().as_ptr()))
    );
    let image = book.images().next().unwrap().data().unwrap();
    assert!(file.as_ptr_range().contains(&image.as_ptr()));
}

#[test]
fn every_truncation_is_an_error_that_says_so() {
    for file in [
        sample(SAMPLES[0]),
        sample(SAMPLES[1]),
        version_1(&sample_book()),
    ] {
        for len in 0..file.len() {
            let message = Book::parse(&file[..len]).unwrap_err().to_string();
            assert!(message.contains("truncated"), "{len}: {message}");
        }
    }
}

#[test]
fn names_a_foreign_file() {
    let palm = [&[0; 60][..], b"BOOKMOBI", &[0; 10]].concat();
    let book = sample_book();
    let info = &book.files().unwrap()[0].1;
    let files = [
        (&palm[..], "BOOKMOBI"),
        (b"PK\x03\x04..", "ZIP"),
        (b"plain words", "BOOKDOUG"),
        (info, "RSRC.INF"),
    ];
    for (file, name) in files {
        let error = Book::parse(file).unwrap_err();
        assert!(
            matches!(error, Error::Foreign(_)) && error.to_string().contains(name),
            "{error}"
        );
    }
    let mut future = sample(SAMPLES[0]);
    future[1] = 3;
    assert!(matches!(
        Book::parse(&future),
        Err(Error::UnknownVersion(3))
    ));
}

#[test]
fn reads_and_edits_version_1() {
    let model = sample_book();
    let file = version_1(&model);
    let mut book = Book::parse(&file).unwrap();
    assert_eq!((book.version(), book.validate()), (1, vec![]));
    assert_eq!(outline(&book), outline(&model));
    assert_eq!(book.serialize().unwrap(), file);

    book.add_resource(Kind(*b"Note").id(1), b"new").unwrap();
    let file = book.serialize().unwrap();
    let again = Book::parse(&file).unwrap();
    assert_eq!(
        again.resource(Kind(*b"Note").id(1)).unwrap().stored(),
        b"new"
    );
}

#[test]
fn keeps_a_trailer_and_an_odd_member_header_with_warnings() {
    let mut file = sample(SAMPLES[0]);
    let second_copy = file.windows(4).rposition(|it| it == b"AAAA").unwrap();
    file[second_copy + 19] = 9;
    file.extend(b"junk");
    let book = Book::parse(&file).unwrap();
    assert_eq!(
        book.warnings(),
        [
            Warning::MemberHeader(Kind::COMPRESSION),
            Warning::TrailingBytes(4)
        ]
    );
    assert_eq!(book.serialize().unwrap(), file);
}

#[test]
fn an_encrypted_book_gives_its_properties_and_images_only() {
    let mut file = sample(SAMPLES[0]);
    (file[0x27], file[0x2B]) = (2, 0x22);
    let book = Book::parse(&file).unwrap();
    assert!(book.is_encrypted() && book.title().is_some());
    assert_eq!(book.fixed_zoom(), Some(Zoom::Large));
    assert_eq!(book.images().next().unwrap().stored(), PNG);
    assert!(matches!(book.text(), Err(Error::Encrypted)));
    assert!(matches!(book.read_range(0..1), Err(Error::Encrypted)));
    assert_eq!(faults(&book), [softbook_imp::Fault::Encrypted]);
}

#[test]
fn tells_the_encodings_of_properties_apart() {
    let titles: [(&[u8], &str); 10] = [
        (b"L\xd5\x8ecole", "L’école"),
        (b"Les Mis\x8erables", "Les Misérables"),
        (b"Les Mis\xe9rables", "Les Misérables"),
        ("Les Misérables".as_bytes(), "Les Misérables"),
        (b"Alice\xd5s Caf\x8e", "Alice’s Café"),
        (b"Alice\x92s Book", "Alice’s Book"),
        (b"Garc\x92a M\x87rquez", "García Márquez"),
        (b"Garc\xeda M\xe1rquez", "García Márquez"),
        (b"M\x9fller", "Müller"),
        (b"M\xfcller", "Müller"),
    ];
    for (bytes, title) in titles {
        assert_eq!(
            Book::parse(&titled(bytes)).unwrap().title().unwrap().trim(),
            title
        );
    }
}

#[test]
fn a_chosen_encoding_holds_for_properties_and_text() {
    let mut book = bare_book(b"\x0b\xcc\xe0\xff\xea", false);
    assert!(matches!(book.set_title("Маяк"), Err(Error::Unmappable(_))));
    book.set_encoding(WINDOWS_1251);
    book.set_title("Маяк").unwrap();
    assert_eq!(book.title().unwrap(), "Маяк");
    assert_eq!(book.text().unwrap(), "Маяк\n");
}

#[test]
fn a_title_cut_inside_a_character_keeps_the_rest() {
    let mut book = sample_book();
    book.set_encoding(softbook_imp::encoding_rs::WINDOWS_1252);
    // These are the first five bytes of "Жук" in UTF-8.
    book.set_title("Ð–ÑƒÐ").unwrap();
    let file = book.serialize().unwrap();
    assert_eq!(Book::parse(&file).unwrap().title().unwrap().trim(), "Жу");
}

#[test]
fn properties_are_written_in_utf8_on_request() {
    let holds = |book: &Book<'_>, bytes: &[u8]| {
        book.serialize()
            .unwrap()
            .windows(bytes.len())
            .any(|part| part == bytes)
    };
    let mut book = sample_book();
    book.set_title("Café").unwrap();
    assert!(holds(&book, b"\0Caf\x8E\0"));
    book.set_utf8_properties(true).unwrap();
    book.set_author("Łucja").unwrap();
    assert!(holds(&book, "\0Café\0\0\0Łucja\0".as_bytes()));
    assert_eq!(Book::parse(&book.serialize().unwrap()).unwrap(), book);

    assert!(matches!(
        book.set_utf8_properties(false),
        Err(Error::Unmappable(_))
    ));
    book.set_author("Zoë").unwrap();
    book.set_utf8_properties(false).unwrap();
    assert!(holds(&book, b"\0Caf\x8E\0\0\0Zo\x91\0"));
}

#[test]
fn a_title_reads_back_as_it_was_set() {
    let mut book = sample_book();
    for title in ["Crème brûlée", "√©", "aÈb", "Luís"] {
        book.set_title(title).unwrap();
        assert_eq!(
            Book::parse(&book.serialize().unwrap())
                .unwrap()
                .title()
                .unwrap(),
            title
        );
    }
}

#[test]
fn the_author_is_first_middle_and_last_name() {
    let mut book = sample_book();
    for (part, name) in [
        (Property::LastName, "C"),
        (Property::MiddleName, "B"),
        (Property::FirstName, "A"),
    ] {
        book.set_property(part, name).unwrap();
    }
    assert_eq!(book.author().unwrap(), "A B C");
    book.set_author("").unwrap();
    assert_eq!(book.author(), None);
}

#[test]
fn the_server_block_stays_aligned_when_the_title_changes() {
    let block = ServerBlock {
        issue_number: Some(7),
        content_feed: "Daily".into(),
        source: "3:B:None".into(),
        unknown: 9,
    };
    let mut book = sample_book();
    book.set_server_block(Some(&block)).unwrap();
    for title in ["a", "ab", "abc", "abcd"] {
        book.set_title(title).unwrap();
        let info = book.files().unwrap()[0].1.to_vec();
        let stored = b"\0\0\0\x02\0\0\0\x07Daily\x003:B:None\0\0\0\0\x09";
        assert!(info.ends_with(stored) && (info.len() - stored.len()).is_multiple_of(4));
        assert_eq!(
            Book::parse(&book.serialize().unwrap())
                .unwrap()
                .server_block()
                .unwrap(),
            block
        );
    }
    book.set_server_block(None).unwrap();
    assert_eq!(book.server_block(), None);
}

#[test]
fn a_failed_edit_changes_nothing() {
    let damaged = with_member(&sample_book(), Kind::CELLS, |bytes| {
        bytes.truncate(bytes.len() - 1)
    });
    let mut book = damaged.clone();
    let (styles, absent) = (Kind::STYLES.id(128), Kind::GIF.id(1));
    assert!(matches!(
        book.set_title(&"x".repeat(70_000)),
        Err(Error::TooLarge { .. })
    ));
    assert!(matches!(
        book.set_author("a\0b"),
        Err(Error::Unsupported(_))
    ));
    assert!(matches!(
        book.add_resource(styles, b""),
        Err(Error::DuplicateResource(_))
    ));
    assert!(matches!(
        book.replace_resource(absent, b""),
        Err(Error::NoSuchResource(_))
    ));
    assert!(matches!(
        book.remove_resource(absent),
        Err(Error::NoSuchResource(_))
    ));
    assert!(matches!(
        book.add_resource(Kind::CELLS.id(1), b""),
        Err(Error::Damaged { .. })
    ));
    assert_eq!(book, damaged);
}

#[test]
fn edits_undone_give_the_file_back() {
    let mut book = sample_book();
    let (old, beside, new) = (Kind::CELLS.id(129), Kind::CELLS.id(7), Kind::GIF.id(7));
    let data = book.resource(old).unwrap().stored().to_vec();
    book.replace_resource(old, b"short").unwrap();
    book.add_resource(beside, b"one").unwrap();
    book.add_resource(new, b"two").unwrap();

    let file = book.serialize().unwrap();
    let mut book = Book::parse(&file).unwrap();
    let stored = [old, beside, new].map(|id| book.resource(id).unwrap().stored());
    assert_eq!(stored, [&b"short"[..], b"one", b"two"]);
    book.replace_resource(old, &data[..]).unwrap();
    book.remove_resource(beside).unwrap();
    book.remove_resource(new).unwrap();
    assert_eq!(book.serialize().unwrap(), sample(SAMPLES[0]));
}

#[test]
fn reads_and_edits_a_compressed_member_of_the_other_byte_order() {
    let packed = lzss::compress(&[7; 100], lzss::Params::new(8, 4).unwrap());
    let kind = Kind(*b"Pack");
    let mut book = plus_member(
        &sample_book(),
        sharing_member(kind, &packed, 2, Some(([8, 4], 100))),
    );
    book.replace_resource(kind.id(1), [9; 500]).unwrap();
    let [first, second] = [0, 1].map(|number| book.resource(kind.id(number)).unwrap());
    assert_eq!(
        (first.byte_order(), first.stored()),
        (ByteOrder::Big, &packed[..])
    );
    assert_eq!(*first.data().unwrap(), [7; 100]);
    assert_eq!(*second.data().unwrap(), [9; 500]);
    assert!(second.is_compressed() && second.stored().len() < 100);
}

#[test]
fn a_member_of_an_unknown_shape_is_kept_without_a_warning() {
    let book = plus_member(&sample_book(), b"\0\x07MRPs and more".to_vec());
    assert_eq!(book.warnings(), []);
    let file = book.serialize().unwrap();
    let book = Book::parse(&file).unwrap();
    let member = book.members().last().unwrap();
    assert_eq!(
        (member.kind(), member.stored()),
        (Kind(*b"MRPs"), &b"\0\x07MRPs and more"[..])
    );
}
