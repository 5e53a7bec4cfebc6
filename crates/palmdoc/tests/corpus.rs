//! PalmDoc documents that other programs wrote.

#[path = "../../../testdata/corpus.rs"]
mod corpus;

use palmdoc::{
    Document, Error, ImageFormat, Severity,
    encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252},
};

fn open(name: &str) -> Document<'static> {
    Document::open(corpus::path(&format!("palmdoc/{name}"))).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn every_document_gives_its_answers() {
    for sample in corpus::samples("palmdoc") {
        let mut document = Document::parse(&sample.bytes).unwrap();
        for key in sample.answers("keys[]") {
            let mut expected = sample.answer(&key);
            let found = match key.as_str() {
                "format" => palmdoc::sniff(&sample.bytes).then(|| "palmdoc".into()),
                "title" => document.title(),
                "author" => document.author(),
                "encrypted" => Some(matches!(document.text(), Err(Error::Encrypted)).to_string()),
                "raw_text_length" => Some(document.raw_text().unwrap().len().to_string()),
                "raw_text_sha256" => Some(corpus::sha256(&document.raw_text().unwrap())),
                "bookmarks" => {
                    expected = Some(sample.answers(".bookmarks[] | .name, .offset").join("|"));
                    let marks = document.bookmarks().into_iter();
                    let marks = marks.map(|mark| format!("{}|{}", mark.name, mark.offset));
                    Some(marks.collect::<Vec<_>>().join("|"))
                }
                "text_contains" => {
                    for (label, encoding) in [("cp1250", WINDOWS_1250), ("cp1251", WINDOWS_1251)] {
                        if sample.name.contains(label) {
                            document.set_encoding(encoding);
                        }
                    }
                    let text = document.text().unwrap();
                    expected.clone().filter(|phrase| text.contains(phrase))
                }
                _ => panic!("{}: no check for {key}", sample.name),
            };
            assert_eq!(found, expected, "{}: {key}", sample.name);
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
            assert!(
                !problem.to_string().contains("truncated"),
                "{}: {problem}",
                sample.name
            );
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
        let old = Document::parse(&sample.bytes).unwrap();
        let mut document = old.clone();
        document.set_title(title).unwrap();
        let bytes = document.serialize().unwrap();
        let new = Document::parse(&bytes).unwrap();
        assert_eq!(new.title().unwrap(), title);
        if old.metadata().title.is_none() {
            assert!(bytes[32..] == sample.bytes[32..], "{}", sample.name);
            continue;
        }
        assert_eq!(new.metadata().title.unwrap(), title);
        assert!(new.text().unwrap() == old.text().unwrap() && new.images().eq(old.images()));
        assert!(link_targets(&old).len() > 2);
        assert_eq!(link_targets(&new), link_targets(&old), "{}", sample.name);
        assert_eq!(new.validate(), []);
    }
}

/// What each `filepos` of the document points at.
fn link_targets(document: &Document<'_>) -> Vec<Vec<u8>> {
    let raw = document.raw_text().unwrap();
    let source = String::from_utf8_lossy(&raw);
    let links = source.split("filepos=\"").skip(1);
    let targets = links.filter_map(|link| link[..10].parse().ok());
    targets.map(|at: usize| raw[at..at + 12].to_vec()).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_document_can_be_built_again_from_its_parts() {
    for sample in corpus::samples("palmdoc") {
        let old = Document::parse(&sample.bytes).unwrap();
        let Ok(raw) = old.raw_text() else {
            assert!(old.is_encrypted());
            continue;
        };
        let builder = Document::builder()
            .title(old.title().unwrap())
            .raw_text(raw);
        let mut builder = builder
            .tealdoc(old.is_tealdoc())
            .compression(old.compression());
        for image in old.images() {
            builder = builder.image(image.stored());
        }
        for bookmark in old.bookmarks() {
            builder = builder.bookmark(bookmark.name, bookmark.offset);
        }
        let view = |book: &Document<'_>| {
            let images: Vec<_> = book.images().map(|image| image.name()).collect();
            let content = (book.text().unwrap(), book.bookmarks(), images);
            (book.title(), book.metadata(), book.is_tealdoc(), content)
        };
        assert!(
            view(&builder.build().unwrap()) == view(&old),
            "{}",
            sample.name
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_tealdoc_shows_its_headers_and_no_tags() {
    let text = open("tealdoc-perl.pdb").text().unwrap();
    assert!(text.contains("\n\nSYNOPSIS\nperl"));
    assert!(!text.contains("<HEADER") && !text.contains("<HRULE"));
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_mobipocket_book_gives_its_metadata() {
    let metadata = open("mobipocket-oz.prc").metadata();
    assert_eq!(metadata.authors, ["L. Frank Baum"]);
    assert_eq!(metadata.date.unwrap(), "2001-10-28");
    assert!(metadata.rights.unwrap().starts_with("Public Domain"));
    assert_eq!((metadata.isbn, metadata.other), (None, vec![]));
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
