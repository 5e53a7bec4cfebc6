//! An eReader book: all of its content, the round trip, and edits.
#![no_main]

use std::hint::black_box;

use ereader_pdb::{Book, Limits, Zoom, encoding_rs::SHIFT_JIS};

fn walk(book: &Book<'_>) {
    black_box((book.title(), book.metadata(), book.has_end_marker()));
    black_box((book.chapters().count(), book.anchors().count()));
    black_box([Zoom::Small, Zoom::Large].map(|font| book.pages(font).count()));
    black_box((book.text().ok(), book.outline().ok(), book.source().ok()));
    black_box(book.read_range(100..9000).ok());
    for image in book.images() {
        assert_eq!(book.image(image.name()).unwrap().name(), image.name());
    }
    for note in book.notes() {
        assert!(book.note(note.kind(), note.name()).is_some());
        black_box(note.text().ok());
    }
    for problem in book.validate() {
        assert!(!problem.to_string().contains('\n'));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let limits = Limits::default().with_max_decoded(1 << 20);
    let Ok(mut book) = Book::parse_with(data, limits) else {
        return;
    };
    assert_eq!(book.serialize().unwrap(), data);
    walk(&book);

    let text = book.text().ok();
    let png = include_bytes!("../../testdata/ereader-pdb/source/sample_img/apple.png");
    if book.set_title("Café, Łódź").is_ok() {
        if book.add_image("added", png).is_ok() {
            assert_eq!(book.image("added").unwrap().stored(), png);
            book.remove_image("added").unwrap();
        }
        let written = book.serialize().unwrap();
        let edited = Book::parse_with(&written, limits).unwrap();
        assert_eq!(edited.title().unwrap(), "Café, Łódź");
        assert_eq!(edited.text().ok(), text);
    }
    book.set_encoding(SHIFT_JIS);
    walk(&book);
});
