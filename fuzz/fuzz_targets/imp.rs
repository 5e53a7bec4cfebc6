//! IMP books: whatever parses comes back byte for byte, and all of it can be walked and edited.
#![no_main]

#[path = "../../crates/softbook-imp/tests/common/nesting.rs"]
mod nesting;

use softbook_imp::{Book, Limits, Zoom};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let limits = Limits::default().with_max_decoded(1 << 20);
    let Ok(mut book) = Book::parse_with(file, limits) else {
        return;
    };
    assert_eq!(book.serialize().unwrap(), file);
    let _ = (book.title(), book.author(), book.directory_name());
    let _ = (book.pages(Zoom::Small), book.read_range(100..20_000));
    let _ = (nesting::checked_events(&book), book.text());
    let _ = book.page_texts(Zoom::Large);
    if let Some(image) = book.images().next() {
        let _ = book
            .clone()
            .replace_image(image.id(), *b"GIF89a\x09\0\x05\0");
    }
    for problem in book.validate() {
        assert!(!problem.to_string().contains('\n'));
    }

    let files = book.files().unwrap();
    let unpacked = Book::from_files("Book.RES", files.clone(), limits).unwrap();
    assert_eq!(unpacked.members().count() + 1, files.len());
    let _ = book.clone().decrypt([0; 8]);

    let block = book.server_block();
    let Some(id) = book.resources().last().map(|resource| resource.id()) else {
        return;
    };
    if book.set_title("Édité").is_ok() && book.replace_resource(id, b"other").is_ok() {
        let file = book.serialize().unwrap();
        let again = Book::parse(&file).unwrap();
        assert_eq!(again.title().unwrap(), "Édité");
        assert!(block.is_none() || again.server_block() == block);
        assert_eq!(*again.resource(id).unwrap().data().unwrap(), *b"other");
    }
});
