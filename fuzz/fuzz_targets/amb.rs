//! AMB archives: all content is walked, what parses comes back byte for byte, and edits are sound.
#![no_main]

use amb::{Archive, Fault, Limits, Style};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    // Shared payloads let a small input be a huge book, which is only slow.
    let Ok(mut book) = Archive::parse_with(file, Limits::default().with_max_decoded(1 << 18))
    else {
        return;
    };
    assert_eq!(book.clone().into_owned().serialize().unwrap(), file);

    let order = book.reading_order();
    assert_eq!(book.articles().count(), order.len());
    for article in book.articles().flatten() {
        for span in article.lines().flat_map(|line| line.spans) {
            if let Style::Link(target) = span.style {
                let _ = book.resolve(&target);
            }
        }
    }
    let _ = (
        book.title(),
        book.text(),
        book.search("lamp"),
        book.search_word_index("lamp"),
    );
    assert!(
        book.validate()
            .iter()
            .all(|problem| !problem.to_string().contains('\n'))
    );

    book.set_title("Fuzzed").unwrap();
    if let Ok(bytes) = book.serialize() {
        let edited = Archive::parse(&bytes).unwrap();
        assert_eq!(edited, book);
        assert_eq!(edited.title().unwrap(), "Fuzzed");
        assert!(
            edited
                .validate()
                .iter()
                .all(|problem| problem.fault != Fault::StaleWordIndex)
        );
    }
});
