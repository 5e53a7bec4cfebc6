//! Search, and `DICT.IDX`.

mod fixture;

use amb::{Archive, Error, Fault, Warning, WordIndex};
use fixture::{book, names, reopened};
use proptest::prelude::*;

fn indexed() -> Archive<'static> {
    let builder = Archive::builder()
        .title("Drives")
        .article("index.ama", "%hDISK %ltape.ama:Über%t-Γ1, a diskette\n")
        .article("empty.ama", "")
        .article("tape.ama", "No di%hsk: incomprehensibilities\n");
    builder.word_index(true).build().unwrap()
}

fn faults(book: &Archive<'_>) -> Vec<Fault> {
    let problems = book.validate().into_iter();
    problems.map(|problem| problem.fault).collect()
}

/// More words than an index holds.
fn numbers() -> String {
    (10_000..17_000).map(|n| format!("{n}\n")).collect()
}

#[test]
fn finds_whole_visible_words_in_any_case() {
    let book = indexed();
    for (word, articles) in [
        ("Disk", &["index.ama", "tape.ama"][..]),
        ("üBER", &["index.ama"]),
        ("Γ1", &["index.ama"]),
        ("dis", &[]),
        ("tape", &[]),
        ("drives", &[]),
    ] {
        assert_eq!(names(book.search(word).unwrap()), articles, "{word}");
        assert_eq!(
            names(book.search_word_index(word).unwrap().unwrap()),
            articles
        );
    }
    assert_eq!(names(book.search("disk, no").unwrap()), ["tape.ama"]);
    assert!(book.search(" ").unwrap().is_empty());
}

#[test]
fn finds_words_that_no_index_can_hold() {
    let book = indexed();
    for word in ["a", "incomprehensibilities"] {
        assert_eq!(book.search(word).unwrap().len(), 1);
        assert_eq!(book.search_word_index(word).unwrap(), None);
    }
}

#[test]
fn the_index_has_the_layout_of_the_specification() {
    let book = Archive::builder()
        .article("index.ama", "Disk")
        .word_index(true);
    let book = book.build().unwrap();
    let list = b"\x01\0disk\x01\x2E\0\0\0";
    let mut expected = [&[0; 2 * 0x25][..], list, &[0; 2 * (255 - 0x25)]].concat();
    for hash in 0..256u16 {
        expected.extend((2 * hash + if hash > 0x25 { 9 } else { 0 }).to_le_bytes());
    }
    assert_eq!(book.entry("dict.idx").unwrap().stored(), expected);
    assert_eq!(WordIndex::parse(&expected).unwrap().lookup(b"disk"), [46]);

    expected[2 * 0x25 + 2] = b'e';
    let misfiled = WordIndex::parse(&expected);
    assert!(matches!(
        misfiled,
        Err(Error::BadWordIndex { offset: 0x4A })
    ));
}

#[test]
fn a_stale_or_damaged_index_is_reported_and_does_not_mislead() {
    let source = indexed();
    let moved = source.entry("dict.idx").unwrap().stored();
    for (index, fault) in [
        (moved, Fault::StaleWordIndex),
        (b"junk", Fault::BadWordIndex(0)),
    ] {
        let mut book = book(&[("dict.idx", index), ("index.ama", b"disk")]);
        assert_eq!(names(book.search("disk").unwrap()), ["index.ama"]);
        assert!(!matches!(book.search_word_index("disk"), Ok(Some(_))));
        assert_eq!(faults(&book), [fault]);
        book.add_word_index().unwrap();
        assert_eq!(names(book.entries()), ["index.ama", "dict.idx"]);
        assert_eq!(faults(&reopened(&book)), []);
    }
}

#[test]
fn an_index_that_does_not_fit_is_refused() {
    let builder = Archive::builder().article("index.ama", numbers());
    let common = (0..256).fold(Archive::builder().article("index.ama", ""), |builder, n| {
        builder.article(format!("{n}.ama"), "the")
    });
    for builder in [builder, common] {
        let built = builder.clone().word_index(true).build();
        assert!(matches!(built, Err(Error::WordIndexTooLarge)));
        let mut book = builder.build().unwrap();
        let before = book.clone();
        assert!(matches!(
            book.add_word_index(),
            Err(Error::WordIndexTooLarge)
        ));
        assert_eq!(book, before);
    }
}

#[test]
fn an_edit_that_outgrows_the_index_removes_it_with_a_warning() {
    let mut book = indexed();
    book.replace_article("tape.ama", &numbers()).unwrap();
    book.set_title("Numbers").unwrap();
    assert_eq!(book.warnings(), [Warning::WordIndexDropped]);
    assert_eq!(reopened(&book).word_index().unwrap(), None);
}

proptest! {
    #![proptest_config(fixture::seeded(32))]

    #[test]
    fn no_edit_leaves_the_index_stale(
        edits in prop::collection::vec((0..4, "[a-c]", "([aÜü]{2} ){0,4}"), 1..8),
    ) {
        let mut book = indexed();
        for (edit, stem, text) in edits {
            let name = format!("{stem}.ama");
            match (edit, book.entry(&name)) {
                (0, _) => book.set_title(&text)?,
                (_, None) => book.add_article(&name, &text)?,
                (1, _) => book.remove_entry(&name)?,
                _ => book.replace_article(&name, &text)?,
            }
            for book in [&book, &reopened(&book)] {
                prop_assert_eq!(faults(book), []);
                for word in ["aa", "aü", "Üa", "üü", "disk"] {
                    prop_assert_eq!(book.search_word_index(word)?, Some(book.search(word)?));
                }
            }
        }
    }
}
