//! PalmDoc documents and Mobipocket books: every view of the content agrees, and nothing is lost.
#![no_main]

use palmdoc::{Document, Fault, Limits, MobiBook, Severity, encoding_rs::SHIFT_JIS};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let limits = Limits::default().with_max_decoded(1 << 20);
    if let Ok(book) = MobiBook::parse_with(file, limits) {
        _ = (book.title(), book.unique_id());
        assert!(book.raw_text().is_err() || !book.is_encrypted());
    }
    let Ok(mut document) = Document::parse_with(file, limits) else {
        return;
    };
    assert!(palmdoc::sniff(file));
    assert_eq!(document.serialize().unwrap(), file);
    walk(&document);

    if document.repair().is_ok() {
        let is_damage = |fault| matches!(fault, Fault::Undecodable(_) | Fault::TrailingEntries);
        assert!(
            !document
                .validate()
                .into_iter()
                .any(|problem| is_damage(problem.fault))
        );
    }
    _ = document.set_title("A new title");
    _ = document.set_author("A new author");
    _ = document.add_bookmark("Start", 0);
    _ = document.remove_bookmark(0);
    _ = document.set_reading_position(0);
    let edited = document.serialize().unwrap();
    assert_eq!(Document::parse_with(&edited, limits).unwrap(), document);

    document.set_encoding(SHIFT_JIS);
    walk(&document);
});

fn walk(document: &Document<'_>) {
    _ = (document.title(), document.metadata(), document.bookmarks());
    _ = (document.text_bookmarks(), document.read_range(4000..4200));
    for image in document.images() {
        assert_eq!(document.image(image.recindex()), Some(image));
    }
    if let Ok(text) = document.text() {
        assert!(!text.contains('\r'));
    }

    let problems = document.validate();
    let Ok(raw) = document.raw_text() else {
        let is_reported = problems
            .iter()
            .any(|problem| problem.severity == Severity::Error);
        return assert!(is_reported || document.is_encrypted());
    };
    let source = String::from_utf8_lossy(&raw);
    let pieces = document.teal_events(&source).map(|(_, at)| &source[at]);
    assert_eq!(pieces.collect::<String>(), source);
    let records = document.text_records().map(|record| record.data().unwrap());
    assert_eq!(records.collect::<Vec<_>>().concat(), raw);
    if problems.is_empty() {
        let (start, end) = (raw.len() / 3, raw.len() - raw.len() / 7);
        assert_eq!(document.read_range(start..end).unwrap(), raw[start..end]);
    }
}
