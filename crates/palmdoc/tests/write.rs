//! Building and editing.

mod bytes;

use bytes::*;
use palmdoc::{
    Builder, Compression, Document, Error, Level,
    encoding_rs::{ISO_2022_JP, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252},
};
use proptest::{collection::vec, prelude::*, sample, test_runner::RngSeed};

fn builder() -> Builder {
    Document::builder().title("t").text("né")
}

#[test]
fn a_new_document_has_dates() {
    let document = builder().build().unwrap();
    assert_eq!(
        [document.created(), document.modified()],
        [Some(946_684_800); 2]
    );
}

#[test]
fn the_builder_refuses_rather_than_cuts() {
    let cases = [
        (builder().title("t".repeat(32)), "takes 32 bytes"),
        (
            builder().title("я".repeat(16)).encoding(UTF_8),
            "takes 32 bytes",
        ),
        (builder().title("a\0b"), "no NUL"),
        (Document::builder(), "takes 0 bytes"),
        (builder().text("я"), "cannot be written in windows-1252"),
        (builder().bookmark("Sixteen letters!", 0), "takes 16 bytes"),
        (builder().bookmark("a\0b", 0), "no NUL"),
        (builder().bookmark("a", 2), "inside a character"),
        (builder().raw_text("ab").reading_position(3), "past the end"),
        (builder().image("no picture"), "image 1 is not"),
        (builder().created(u32::MAX), "too late"),
        (
            (0..65_534).fold(builder(), |builder, _| builder.bookmark("a", 0)),
            "65535 records",
        ),
    ];
    for (builder, phrase) in cases {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(phrase), "{message}");
    }
}

#[test]
fn a_title_is_written_in_the_encoding_and_changes_nothing_else() {
    let bytes = testdata("calibre.pdb");
    let mut document = Document::parse(&bytes).unwrap();
    assert!(matches!(
        document.set_title("Сад"),
        Err(Error::Unmappable(_))
    ));
    assert!(matches!(
        document.set_title(&"t".repeat(32)),
        Err(Error::BadTitle { .. })
    ));
    assert_eq!(document.serialize().unwrap(), bytes);

    document.set_encoding(WINDOWS_1251);
    document.set_title("Сад").unwrap();
    let retitled = document.serialize().unwrap();
    assert_eq!(document.title().unwrap(), "Сад");
    assert_eq!(
        (&retitled[..4], &retitled[32..]),
        (&b"\xD1\xE0\xE4\0"[..], &bytes[32..])
    );
}

#[test]
fn bookmarks_and_the_reading_position_can_be_edited() {
    let bytes = testdata("sample.pdb");
    let original = Document::parse(&bytes).unwrap();
    let mut document = original.clone();
    assert!(matches!(
        document.add_bookmark("Far", 99_999),
        Err(Error::BadOffset { .. })
    ));
    assert!(matches!(
        document.remove_bookmark(2),
        Err(Error::NoSuchBookmark(2))
    ));
    assert_eq!(document, original);

    document.add_bookmark("Café", 70).unwrap();
    document.replace_bookmark(1, "Dusk", 4800).unwrap();
    document.remove_bookmark(0).unwrap();
    document.set_reading_position(4096).unwrap();
    let bytes = document.serialize().unwrap();
    let reopened = Document::parse(&bytes).unwrap();
    let marks = reopened
        .bookmarks()
        .into_iter()
        .map(|mark| (mark.name, mark.offset));
    assert!(marks.eq([("Dusk".into(), 4800), ("Café".into(), 70)]));
    assert_eq!(reopened.reading_position(), Some(4096));
    assert_eq!(reopened.text().unwrap(), original.text().unwrap());
    assert_eq!(reopened, document);
}

#[test]
fn removing_a_bookmark_renumbers_no_image() {
    let bytes = file(&[
        &header(1, 0, 0),
        &[0; 20],
        b"GIF89a, with nothing to show\0;",
    ]);
    let mut document = Document::parse(&bytes).unwrap();
    document.remove_bookmark(0).unwrap();
    assert!(document.bookmarks().is_empty() && document.image(2).is_some());
}

#[test]
fn a_mobipocket_header_is_not_overwritten_with_a_reading_position() {
    let bytes = file(&[&[&header(1, 0, 0)[..14], &[0x0E; 200]].concat()]);
    let refusal = Document::parse(&bytes).unwrap().set_reading_position(0);
    assert!(matches!(refusal, Err(Error::NoReadingPosition)));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_come_back_whole_and_in_ranges(
        pattern in vec(any::<u8>(), 1..300),
        len in prop_oneof![0..10_000usize, Just(0), Just(4096), Just(8192)],
        compression in sample::select(&[Compression::None, Compression::PalmDoc][..]),
        level in sample::select(&[Level::Default, Level::Best][..]),
        (start, span) in (0..10_000usize, 0..5000usize),
        created in 1..2_200_000_000u32,
    ) {
        let raw: Vec<u8> = pattern.into_iter().cycle().take(len).collect();
        let builder = builder().raw_text(&*raw).compression(compression).level(level);
        let bytes = builder.created(created).reading_position(len / 2).build()?.serialize()?;
        let document = Document::parse(&bytes)?;
        prop_assert_eq!(document.raw_text()?, &*raw);
        prop_assert_eq!(document.read_range(start..start + span)?, &raw[start.min(len)..len.min(start + span)]);
        prop_assert_eq!((document.compression(), document.created()), (compression, Some(created)));
        prop_assert_eq!(document.reading_position(), Some(len / 2));
        prop_assert_eq!(document.warnings(), []);
    }

    #[test]
    fn text_and_bookmarks_come_back_in_any_encoding(
        (encoding, word) in sample::select(vec![
            (WINDOWS_1252, "é€♥…"),
            (WINDOWS_1251, "маяк"),
            (SHIFT_JIS, "灯台"),
            (ISO_2022_JP, "灯台"),
            (UTF_8, "🌊"),
        ]),
        repeats in vec(0..700usize, 0..5),
    ) {
        let (mut text, mut builder) = (String::new(), Document::builder());
        for (number, &count) in repeats.iter().enumerate() {
            builder = builder.bookmark(word, text.len());
            text += &format!("{number}{}\n", word.repeat(count));
        }
        let bytes = builder.title(word).text(&text).encoding(encoding).build()?.serialize()?;
        let mut document = Document::parse(&bytes)?;
        document.set_encoding(encoding);
        prop_assert_eq!((document.text()?, document.title()), (text, Some(word.into())));
        prop_assert_eq!(document.bookmarks().len(), repeats.len());
        for (digit, mark) in (b'0'..).zip(document.bookmarks()) {
            prop_assert_eq!(document.read_range(mark.offset..mark.offset + 1)?, [digit]);
            prop_assert_eq!(mark.name, word);
        }
        prop_assert_eq!(document.validate(), []);
    }
}
