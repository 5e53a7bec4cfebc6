//! Takes the input both as a `.hidx` page and as HTML to make one from.
#![no_main]

use libfuzzer_sys::fuzz_target;
use rocketbook::{Book, Html, Severity, encoding_rs::WINDOWS_1252, index::HtmlIndex};

fuzz_target!(|bytes: &[u8]| {
    let html = Html::new(bytes, WINDOWS_1252);
    for index in [HtmlIndex::parse(bytes), HtmlIndex::generate(&html)]
        .into_iter()
        .flatten()
    {
        assert_eq!(HtmlIndex::parse(&index.serialize()).unwrap(), index);
    }
    let builder = Book::builder().page("a", String::from_utf8_lossy(bytes));
    if let Ok(book) = builder.page("b", html.simplify()).build() {
        book.text().unwrap();
        assert_eq!(
            book.validate()
                .iter()
                .find(|p| p.severity == Severity::Error),
            None
        );
    }
});
