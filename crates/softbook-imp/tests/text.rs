//! The stored text: seek points, and encryption.

mod common;

use common::*;
use softbook_imp::{
    Book, Error, Event, Fault, KeyFile, Kind, ResourceId, Tag, Zoom, records::Contents,
};

const SEEK_POINTS: ResourceId = Kind::COMPRESSION.id(0x65);

fn long_book(compress: bool) -> Book<'static> {
    let lines = (0..1500).flat_map(|n| {
        paragraph(&format!(
            "Ship {n} passed at {} bells, all well.",
            n * n % 8
        ))
    });
    Book::builder()
        .compress(compress)
        .events(lines)
        .build()
        .unwrap()
}

#[test]
fn reads_any_range() {
    for compress in [true, false] {
        let book = long_book(compress);
        let text = book.raw_text().unwrap();
        let len = text.len();
        assert!(len > 3 * 16384);
        for range in [
            0..9,
            16383..16385,
            16384..16400,
            20000..50000,
            len - 5..len,
            7..7,
        ] {
            assert_eq!(book.read_range(range.clone()).unwrap(), text[range]);
        }
        assert_eq!(
            book.read_range(len - 5..usize::MAX).unwrap(),
            text[len - 5..]
        );
        assert_eq!(book.read_range(len + 1..len + 9).unwrap(), []);
    }
}

#[test]
fn a_range_is_read_without_the_blocks_before_it() {
    let sound = long_book(true);
    let book = with_member(&sound, Kind::TEXT, |stream| stream[100..200].fill(0));
    assert!(
        book.raw_text()
            .unwrap_err()
            .to_string()
            .contains("truncated or damaged")
    );
    assert!(matches!(
        book.read_range(0..5000),
        Err(Error::Damaged { .. })
    ));
    assert_eq!(
        book.read_range(40000..40100).unwrap(),
        sound.raw_text().unwrap()[40000..40100]
    );
}

#[test]
fn validate_finds_the_seek_point_that_does_not_decode() {
    let mut book = long_book(true);
    assert_eq!(book.validate(), []);
    let Some(Contents::SeekPoints(mut points)) =
        book.resource(SEEK_POINTS).unwrap().contents().unwrap()
    else {
        panic!()
    };
    points[1].compressed_offset += 1;
    put(&mut book, SEEK_POINTS, Contents::SeekPoints(points));
    assert_eq!(faults(&book), [Fault::SeekPoint(32768)]);
}

#[test]
fn follows_the_widths_that_the_book_declares() {
    let stream = lzss::compress(
        b"\x0bagain and again and again",
        lzss::Params::new(11, 4).unwrap(),
    );
    let mut book = bare_book(&stream, true);
    book.add_resource(Kind::COMPRESSION.id(0x64), [0, 1, 0, 0, 0, 1, 0, 11, 0, 4])
        .unwrap();
    assert_eq!(book.text().unwrap(), "again and again and again\n");
}

#[test]
fn a_key_file_comes_back_and_does_not_print_its_key() {
    let file = b"\0\0\0\x01\0\0\0\0\0\0\0\x01ZZZZZZZZ\0\0\0\0";
    let key = KeyFile::parse(file).unwrap();
    assert_eq!((key.key(), key.serialize()), ([b'Z'; 8], file.to_vec()));
    assert_eq!(key, KeyFile::new([b'Z'; 8]));
    assert_eq!(format!("{key:?}"), "KeyFile { .. }");
    for len in 0..file.len() {
        assert!(
            KeyFile::parse(&file[..len])
                .unwrap_err()
                .to_string()
                .contains("truncated")
        );
    }
    assert!(KeyFile::parse(&[b'x'; 24]).is_err());
}

#[cfg(feature = "des")]
#[test]
fn decrypts_with_the_right_key_only() {
    for name in SAMPLES {
        let plain = sample(name);
        let mut book = Book::parse(&plain).unwrap();
        book.encrypt(*b"lanterns").unwrap();
        assert!(matches!(book.encrypt(*b"lanterns"), Err(Error::Encrypted)));

        let file = book.serialize().unwrap();
        let mut book = Book::parse(&file).unwrap();
        assert!(matches!(book.text(), Err(Error::Encrypted)));
        for wrong in 0..50 {
            assert!(matches!(book.decrypt([wrong * 2; 8]), Err(Error::WrongKey)));
        }
        book.decrypt(*b"lanterns").unwrap();
        assert_eq!(book.serialize().unwrap(), plain);
    }
}

#[cfg(feature = "des")]
#[test]
fn encrypting_adds_the_key_resource() {
    let [key, device_key, wrapped] = [
        0x0123_4567_89AB_CDEF,
        0x1334_5779_9BBC_DFF1,
        0x85E8_1354_0F0A_B405,
    ]
    .map(u64::to_be_bytes);
    let mut books = [bare_book(b"Words", false), bare_book(b"Words", false)];
    books[0].encrypt_for_device(key, device_key).unwrap();
    books[1].encrypt(key).unwrap();
    for (book, (version, stored_key)) in books.iter().zip([(2, wrapped), (3, [0; 8])]) {
        let member = book
            .members()
            .find(|member| member.kind() == Kind::KEY)
            .unwrap();
        let expected: [&[u8]; 8] = [
            b"\0\x01!!ky\0\0\0\0\0\0\0\x44",
            &[0; 18],
            &[0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, version],
            &stored_key,
            &[0; 16],
            &[0, 0x80, 0, 0, 0, 36, 0, 0, 0, 32],
            &[0, 9],
            b"Data fork",
        ];
        assert_eq!(member.stored(), expected.concat());
        assert_eq!(faults(book), [Fault::Encrypted]);
    }
}

#[test]
fn each_page_comes_as_unicode_text() {
    let sentence = "Un café, s’il vous plaît.";
    let header = Tag::Header.around(paragraph("Running"));
    let builder = Book::builder()
        .events(header)
        .paragraph("Été")
        .paragraph("À\u{A0}bord");
    let builder = builder
        .events([Event::PageBreak])
        .paragraph([sentence; 100].join(" "));
    let book = builder.build().unwrap();
    let (ranges, raw) = (book.pages(Zoom::Large).unwrap(), book.raw_text().unwrap());
    let texts = book.page_texts(Zoom::Large).unwrap();
    assert_eq!(texts[0], "Été\n\nÀ\u{A0}bord\n");
    assert!(texts.len() > 3 && texts.len() == ranges.len());
    for (text, range) in texts.iter().zip(ranges).skip(1) {
        let page = book.encoding().decode(&raw[range]).0;
        assert_eq!(text.trim(), page.trim());
    }
    assert_eq!(
        texts[1..].concat().replace('\n', " ").trim_end(),
        [sentence; 100].join(" ")
    );
}

#[cfg(feature = "des")]
#[test]
fn encrypts_whole_blocks_as_the_standard_does() {
    // The plain and cipher text of the well-known worked example of DES.
    let [plain, cipher] = [0x0123_4567_89AB_CDEF, 0x85E8_1354_0F0A_B405].map(u64::to_be_bytes);
    let mut book = bare_book(&[&plain[..], &plain, b"end"].concat(), false);
    book.encrypt(0x1334_5779_9BBC_DFF1_u64.to_be_bytes())
        .unwrap();
    assert_eq!(
        book.members().next().unwrap().stored(),
        [&cipher[..], &cipher, b"end"].concat()
    );
}

#[test]
fn a_text_that_is_whole_needs_no_end_marker() {
    let sound = sample_book();
    let cut = |len: usize| {
        with_member(&sound, Kind::TEXT, |stream| {
            stream.truncate(stream.len() - len)
        })
    };
    assert_eq!(cut(1).raw_text().unwrap(), sound.raw_text().unwrap());
    assert!(
        cut(4)
            .raw_text()
            .unwrap_err()
            .to_string()
            .contains("truncated")
    );
}
