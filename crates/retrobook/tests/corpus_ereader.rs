//! eReader books that other programs wrote.

mod corpus;

use std::fs;

use corpus::{Sample, sha256};
use ereader_pdb::{Book, Error, NoteKind, Zoom};
use serde_json::{Value, json};

fn unencrypted() -> Vec<Sample> {
    let mut samples = corpus::samples("ereader");
    samples.retain(|sample| sample.expected["encrypted"] != true);
    samples
}

fn open(name: &str) -> Book<'static> {
    Book::open(corpus::path(&format!("ereader/{name}"))).unwrap()
}

/// What the book gives for each key of `expected.json`.
fn answers(book: &Book<'_>) -> Value {
    let text = book.raw_text().unwrap();
    let parts: serde_json::Map<_, _> = book
        .images()
        .map(|image| (image.name().into(), sha256(&image.data().unwrap()).into()))
        .collect();
    let chapters = book.chapters().map(|chapter| {
        let name = "    ".repeat(chapter.depth.into()) + &chapter.title;
        json!({"offset": chapter.offset, "name": name})
    });
    let notes = |kind| -> Value {
        book.notes()
            .filter(|note| note.kind() == kind)
            .map(|note| json!({"id": note.name(), "text": note.text().unwrap()}))
            .collect()
    };
    json!({
        "title": book.title(),
        "author": book.author(),
        "raw_text_sha256": sha256(&text),
        "raw_text_length": text.len(),
        "parts": parts,
        "chapters": chapters.collect::<Value>(),
        "footnotes": notes(NoteKind::Footnote),
        "sidebars": notes(NoteKind::Sidebar),
    })
}

#[test]
#[ignore = "needs the corpus"]
fn every_book_gives_its_answers() {
    for sample in corpus::samples("ereader") {
        let book = Book::open(&sample.path).unwrap();
        assert_eq!(book.warnings(), [], "{}", sample.name);
        assert_eq!(book.is_encrypted(), sample.expected["encrypted"] == true);
        if book.is_encrypted() {
            assert!(book.title().is_some());
            assert!(matches!(book.text(), Err(Error::Encrypted)));
            continue;
        }
        let answers = answers(&book);
        for (key, expected) in sample.expected.as_object().unwrap() {
            if !["format", "synthetic"].contains(&key.as_str()) {
                assert_eq!(&answers[key], expected, "{key} of {}", sample.name);
            }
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
        let mut book = Book::parse(&sample.bytes).unwrap();
        let mut expected = answers(&book);
        expected["title"] = TITLE.into();
        book.set_title(TITLE).unwrap();

        let written = book.serialize().unwrap();
        let reopened = Book::parse(&written).unwrap();
        assert_eq!(answers(&reopened), expected, "{}", sample.name);
        assert_eq!(reopened.warnings(), []);
    }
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

    // The real book's producer encoded the image anew.
    let mut expected = answers(&real);
    expected["parts"]["resonance.png"] = sha256(&png).into();
    assert_eq!(answers(&built), expected);
    assert_eq!(built.metadata(), real.metadata());
    assert_eq!(built.text_sizes(), real.text_sizes());
}

#[test]
#[ignore = "needs the corpus"]
fn every_book_gives_source_that_compiles_to_the_same_content() {
    for sample in unencrypted() {
        let book = Book::parse(&sample.bytes).unwrap();
        let mut builder = Book::builder().source(book.source().unwrap());
        for image in book.images() {
            builder = builder.image(image.name(), image.stored());
        }
        let built = builder.form(book.form()).build().unwrap();

        assert_eq!(built.text().unwrap(), book.text().unwrap());
        let titles = |book: &Book<'_>| -> Vec<_> {
            let outline = book.outline().unwrap().into_iter();
            outline.map(|entry| (entry.depth, entry.title)).collect()
        };
        assert_eq!(titles(&built), titles(&book));
        let (built, book) = (answers(&built), answers(&book));
        for key in ["title", "author", "parts", "footnotes", "sidebars"] {
            assert_eq!(built[key], book[key], "{key} of {}", sample.name);
        }
    }
}
