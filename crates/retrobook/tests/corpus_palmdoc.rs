//! PalmDoc documents that other programs wrote.

mod corpus;

use palmdoc::{
    Document, Error, ImageFormat, Severity,
    encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252},
};
use serde_json::{Value, json};

fn open(name: &str) -> Document<'static> {
    Document::open(corpus::path(&format!("palmdoc/{name}"))).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn every_document_gives_its_answers() {
    for sample in corpus::samples("palmdoc") {
        let mut document = Document::parse(&sample.bytes).unwrap();
        for (key, expected) in sample.expected.as_object().unwrap() {
            let found = match key.as_str() {
                "format" => json!(palmdoc::sniff(&sample.bytes).then_some("palmdoc")),
                "title" => json!(document.title()),
                "author" => json!(document.author()),
                "encrypted" => json!(matches!(document.text(), Err(Error::Encrypted))),
                "raw_text_length" => json!(document.raw_text().unwrap().len()),
                "raw_text_sha256" => json!(corpus::sha256(&document.raw_text().unwrap())),
                "bookmarks" => document
                    .bookmarks()
                    .iter()
                    .map(|mark| json!({ "name": mark.name, "offset": mark.offset }))
                    .collect::<Value>(),
                "text_contains" => {
                    let is_cyrillic = sample.name.contains("cp1251");
                    document.set_encoding(if is_cyrillic {
                        WINDOWS_1251
                    } else {
                        WINDOWS_1250
                    });
                    let text = document.text().unwrap();
                    json!(expected.as_str().filter(|phrase| text.contains(phrase)))
                }
                _ => panic!("{}: no check for {key}", sample.name),
            };
            assert_eq!(&found, expected, "{}: {key}", sample.name);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_document_is_sound_and_comes_back_byte_for_byte() {
    for sample in corpus::samples("palmdoc") {
        let document = Document::open(&sample.path).unwrap();
        assert!(
            document.serialize().unwrap() == sample.bytes,
            "{}",
            sample.name
        );
        for problem in document.validate() {
            assert_eq!(
                problem.severity,
                Severity::Warning,
                "{}: {problem}",
                sample.name
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_longer_title_changes_nothing_else() {
    let title = "A title of all thirty-one bytes";
    for sample in corpus::samples("palmdoc") {
        let mut document = Document::parse(&sample.bytes).unwrap();
        document.set_title(title).unwrap();
        let bytes = document.serialize().unwrap();
        assert_eq!(Document::parse(&bytes).unwrap().title().unwrap(), title);
        assert!(bytes[32..] == sample.bytes[32..], "{}", sample.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ranges_agree_with_the_whole_text() {
    for sample in corpus::samples("palmdoc") {
        let document = Document::parse(&sample.bytes).unwrap();
        if !document.is_encrypted() {
            let starts = (0..document.raw_text_len()).step_by(3000);
            let pieces = starts.flat_map(|at| document.read_range(at..at + 3000).unwrap());
            assert!(pieces.eq(document.raw_text().unwrap()), "{}", sample.name);
            assert_eq!(document.is_html(), sample.name.contains("mobipocket"));
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn bookmarks_in_the_text_are_found() {
    let marks = open("doc-bookmarks.pdb").text_bookmarks().unwrap();
    assert_eq!(marks.len(), 2);
    assert_eq!((&*marks[0].name, marks[0].offset), ("Both - Embedded", 514));
    assert!(marks[1].name.starts_with("Just Embedded"));
}

#[test]
#[ignore = "needs the corpus"]
fn a_mobipocket_book_gives_its_head_image_and_words() {
    let book = open("doc-mobipocket-image.prc");
    assert_eq!(book.stated_encoding(), Some(WINDOWS_1252));
    assert_eq!(book.author().unwrap(), "Bartek Fabiszewski");
    assert_eq!(book.reading_position(), None);
    assert_eq!(book.image(1).unwrap().format(), ImageFormat::Bmp);
    assert_eq!(book.warnings(), []);
    let text = book.text().unwrap();
    assert!(text.starts_with("Copyright Information\n\n") && !text.contains("<BR>"));

    let locked = open("doc-mobipocket-drm1.prc");
    assert_eq!(locked.title(), book.title());
    assert!(locked.images().eq(book.images()));
    assert_eq!(locked.validate().len(), 1);
}
