//! eReader books that other programs wrote.

#[path = "../../../testdata/corpus.rs"]
mod corpus;
mod fixture;

use std::fs;

use corpus::{Sample, sha256};
use ereader_pdb::{Book, Error, Form, NoteKind, Zoom};
use fixture::{notes, reopen};

fn unencrypted() -> Vec<Sample> {
    let mut samples = corpus::samples("ereader");
    samples.retain(|sample| !sample.is("encrypted"));
    samples
}

fn open(name: &str) -> Book<'static> {
    Book::open(corpus::path(&format!("ereader/{name}"))).unwrap()
}

/// What the book gives for a key of `expected.json`, and the filter that finds the same there.
fn answer(book: &Book<'_>, key: &str) -> (Vec<String>, &'static str) {
    let notes = |kind| {
        let notes = book.notes().filter(|note| note.kind() == kind);
        let pairs = notes.flat_map(|note| [note.name().into(), note.text().unwrap()]);
        (pairs.collect(), ".[] | .id, .text")
    };
    match key {
        "title" => (Vec::from_iter(book.title()), "."),
        "author" => (Vec::from_iter(book.author()), "."),
        "raw_text_sha256" => (vec![sha256(&book.raw_text().unwrap())], "."),
        "raw_text_length" => (vec![book.raw_text().unwrap().len().to_string()], "."),
        "parts" => {
            let mut images = Vec::from_iter(book.images());
            images.sort_by_key(|image| image.name());
            let pairs = images
                .iter()
                .flat_map(|image| [image.name().into(), sha256(image.stored())]);
            (
                pairs.collect(),
                "to_entries | sort_by(.key)[] | .key, .value",
            )
        }
        "chapters" => {
            let pairs = book.chapters().flat_map(|chapter| {
                let indent = "    ".repeat(chapter.depth.into());
                [chapter.offset.to_string(), indent + &chapter.title]
            });
            (pairs.collect(), ".[] | .offset, .name")
        }
        "footnotes" => notes(NoteKind::Footnote),
        "sidebars" => notes(NoteKind::Sidebar),
        _ => panic!("no test knows the key {key}"),
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_book_gives_its_answers() {
    for sample in corpus::samples("ereader") {
        let book = Book::open(&sample.path).unwrap();
        assert_eq!(book.warnings(), [], "{}", sample.name);
        assert_eq!(book.is_encrypted(), sample.is("encrypted"));
        if book.is_encrypted() {
            assert!(book.title().is_some());
            assert!(matches!(book.text(), Err(Error::Encrypted)));
            continue;
        }
        for key in sample.answers(r#"keys - ["format", "synthetic"] | .[]"#) {
            let (found, filter) = answer(&book, &key);
            let expected = sample.answers(&format!(".{key} | {filter}"));
            assert_eq!(found, expected, "{key} of {}", sample.name);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_book_comes_back_byte_for_byte() {
    for sample in corpus::samples("ereader") {
        let written = Book::parse(&sample.bytes).unwrap().serialize().unwrap();
        assert!(written == sample.bytes, "{}", sample.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_longer_title_leaves_all_else_intact() {
    const TITLE: &str = "A longer title, café and all";
    for sample in unencrypted() {
        let book = Book::parse(&sample.bytes).unwrap();
        let mut edited = book.clone();
        edited.set_title(TITLE).unwrap();
        let edited = reopen(&edited);

        assert_eq!(edited.title().unwrap(), TITLE, "{}", sample.name);
        assert_eq!(edited.author(), book.author());
        assert!(edited.text().unwrap() == book.text().unwrap());
        let is_same_text = edited.raw_text().unwrap() == book.raw_text().unwrap();
        assert!(is_same_text || book.form() == Form::MakeBook);
        assert!(edited.images().eq(book.images()) && edited.notes().eq(book.notes()));
        assert!(edited.chapters().eq(book.chapters()));
        assert_eq!(edited.warnings(), []);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_makebook_book_has_its_title_chapters_and_pages() {
    let book = open("makebook-alice.pdb");
    assert_eq!(book.title().unwrap(), "Alice in Wonderland");
    let outline = book.outline().unwrap();
    assert_eq!(outline.len(), 12);
    assert_eq!(outline[0].title, "CHAPTER I Down the Rabbit-Hole");
    let pages = [Zoom::Small, Zoom::Large].map(|zoom| book.pages(zoom).count());
    assert_eq!(pages, [392, 629]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_pages_of_a_real_makebook_book_follow_an_edit_of_its_comment() {
    let first_words = |book: &Book<'_>| -> Vec<_> {
        let text = book.raw_text().unwrap();
        let pages = book.pages(Zoom::Small).chain(book.pages(Zoom::Large));
        pages
            .map(|page| text[page.offset..][..3].to_vec())
            .collect()
    };
    let original = open("makebook-alice.pdb");
    let mut book = original.clone();
    book.set_author("Charles Lutwidge Dodgson, who wrote as Lewis Carroll")
        .unwrap();
    assert_eq!(first_words(&reopen(&book)), first_words(&original));
    assert_eq!(book.validate(), []);
}

#[test]
#[ignore = "needs the corpus"]
fn page_indexes_and_text_sizes_are_read() {
    let book = open("ereader-ertest.pdb");
    let starts = |font| book.pages(font).map(|page| page.offset).collect::<Vec<_>>();
    assert_eq!(starts(Zoom::Small), [0, 230, 393, 531]);
    assert_eq!(starts(Zoom::Large), [0, 230, 364, 501, 531]);
    assert_eq!(book.text_sizes(), Some(vec![650]));
    assert!(book.has_end_marker());
}

#[test]
#[ignore = "needs the corpus"]
fn the_outline_mends_the_order_and_the_letters_of_calibres_index() {
    let outline = open("calibre-ereader.pdb").outline().unwrap();
    assert_eq!(outline[0].title, "Arrival at the Café");
    let offsets: Vec<_> = outline.iter().map(|chapter| chapter.offset).collect();
    assert_eq!(offsets, [2, 350, 10923, 10954, 21507]);
}

#[test]
#[ignore = "needs the corpus"]
fn no_book_has_a_problem() {
    for sample in unencrypted() {
        let problems = Book::parse(&sample.bytes).unwrap().validate();
        assert_eq!(problems, [], "{}", sample.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_source_of_a_real_book_compiles_to_that_book() {
    let source = fs::read_to_string(corpus::path("ereader/ereader-ertest.pml")).unwrap();
    let png = fs::read(corpus::path("ereader/ereader-ertest_img/resonance.png")).unwrap();
    let builder = Book::builder().source(source).image("resonance.png", &*png);
    let (built, real) = (builder.build().unwrap(), open("ereader-ertest.pdb"));

    assert!(built.raw_text().unwrap() == real.raw_text().unwrap());
    assert!(built.chapters().eq(real.chapters()));
    assert_eq!(notes(&built), notes(&real));
    assert_eq!(built.metadata(), real.metadata());
    assert_eq!(built.text_sizes(), real.text_sizes());
}

#[test]
#[ignore = "needs the corpus"]
fn every_book_gives_source_that_compiles_to_the_same_content() {
    for sample in unencrypted() {
        println!("{}", sample.name);
        fixture::assert_source_rebuilds(&Book::parse(&sample.bytes).unwrap());
    }
}
