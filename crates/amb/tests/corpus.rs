//! AMB books that other programs packed.

#[path = "../../../testdata/corpus.rs"]
mod corpus;

use amb::{Archive, Article, Entry, EntryKind, Fault, LINE_WIDTH, Severity};
use corpus::{Sample, sha256};

fn each_book(mut check: impl FnMut(&Sample, Archive<'_>)) {
    for sample in corpus::samples("amb") {
        println!("{}", sample.name);
        check(&sample, Archive::parse(&sample.bytes).unwrap());
    }
}

/// Checks every answer under `key`, of which the corpus must have some.
fn each_answer(key: &str, check: impl Fn(&Archive<'_>, &str, &str)) {
    let mut count = 0;
    each_book(|sample, book| {
        for (name, answer) in sample.pairs(key) {
            check(&book, &name, &answer);
            count += 1;
        }
    });
    assert!(count > 0);
}

fn names<'a>(entries: impl IntoIterator<Item = &'a Entry<'a>>) -> Vec<&'a str> {
    entries.into_iter().map(Entry::name).collect()
}

fn open(name: &str) -> Archive<'static> {
    Archive::open(corpus::path(&format!("amb/{name}.amb"))).unwrap()
}

fn screen(book: &Archive<'_>, article: &Article<'_>) -> Vec<u8> {
    let mut screen = String::new();
    for line in article.lines() {
        let shown: String = line.text().chars().take(LINE_WIDTH).collect();
        screen.extend([shown.trim_end_matches(' '), "\n"]);
    }
    book.encoding().encode(&screen).unwrap().into_owned()
}

#[test]
#[ignore = "needs the corpus"]
fn books_open_with_their_titles_and_no_damage() {
    each_book(|sample, book| {
        assert!(amb::sniff(&sample.bytes));
        assert_eq!(book.title(), sample.answer("title"));
        assert_eq!(book.warnings(), []);
        for problem in book.validate() {
            assert_eq!(problem.severity, Severity::Warning, "{problem}");
            assert_ne!(problem.fault, Fault::StaleWordIndex);
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn entries_match_what_ambpack_unpacks() {
    each_answer("parts", |book, name, hash| {
        let data = book.entry(name).unwrap().data().unwrap();
        assert_eq!(sha256(&data), hash, "{name}");
    });
}

#[test]
#[ignore = "needs the corpus"]
fn articles_look_as_the_reference_reader_draws_them() {
    each_answer("screen", |book, name, hash| {
        let article = book.article(name).unwrap();
        assert_eq!(sha256(&screen(book, &article)), hash, "{name}");
    });
}

#[test]
#[ignore = "needs the corpus"]
fn search_gives_the_same_articles_as_the_word_index() {
    each_answer("search", |book, word, articles| {
        let found = book.search(word).unwrap();
        let as_json = format!("{:?}", names(found.clone())).replace(", ", ",");
        assert_eq!(as_json, articles, "{word}");
        let listed = book.entry("dict.idx").map(|_| found);
        assert_eq!(book.search_word_index(word).unwrap(), listed, "{word}");
    });
}

#[test]
#[ignore = "needs the corpus"]
fn unedited_books_come_back_byte_for_byte() {
    each_book(|sample, book| assert!(book.into_owned().serialize().unwrap() == sample.bytes));
}

#[test]
#[ignore = "needs the corpus"]
fn a_longer_title_leaves_all_else_intact() {
    each_book(|_, book| {
        let title = format!("{}, revised", book.title().unwrap());
        let mut edited = book.clone();
        edited.set_title(&title).unwrap();
        let bytes = edited.serialize().unwrap();
        let edited = Archive::parse(&bytes).unwrap();

        assert_eq!(edited.title(), Some(title));
        assert_eq!(names(edited.entries()), names(book.entries()));
        for (new, old) in edited.entries().iter().zip(book.entries()) {
            let may_change = matches!(old.kind(), EntryKind::Title | EntryKind::WordIndex);
            assert!(may_change || new == old, "{}", old.name());
        }
        assert_eq!(edited.validate(), book.validate());
    });
}

#[test]
#[ignore = "needs the corpus"]
fn unpacked_entries_pack_into_the_same_book() {
    each_book(|sample, book| {
        let mut builder = Archive::builder();
        for entry in book.entries() {
            builder = builder.entry(entry.name(), entry.data().unwrap());
        }
        let packed = builder.build().unwrap();
        for (new, old) in packed.entries().iter().zip(book.entries()) {
            assert!(new.data().unwrap() == old.data().unwrap(), "{}", old.name());
        }
        let bytes = packed.serialize().unwrap();
        if book.entries().iter().any(Entry::is_compressed) {
            println!("{} bytes against {}", bytes.len(), sample.bytes.len());
            assert!(bytes.len() <= sample.bytes.len());
        } else {
            assert!(bytes == sample.bytes);
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn compressed_books_read_like_their_originals() {
    for name in ["clasqm-hiawatha", "svardos-help-de-20240130"] {
        let compressed = open(&format!("amc-{name}"));
        assert!(compressed.text().unwrap() == open(name).text().unwrap());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn chapters_come_in_the_order_of_the_contents() {
    let chapters = (1..=37).map(|number| format!("ch{number}.ama"));
    let expected: Vec<_> = ["index.ama".into()].into_iter().chain(chapters).collect();
    assert_eq!(names(open("clasqm-80days").reading_order()), expected);
}
