//! Walks a whole Rocket eBook, writes it back, edits it, and builds a new one from its pages.
#![no_main]

use libfuzzer_sys::fuzz_target;
use rocketbook::{Book, Limits, PageKind, Severity, Warning, html::Event};

fn limits() -> Limits {
    Limits::default().with_max_decoded(1 << 20)
}

fn assert_same(book: &Book<'_>, bytes: &[u8]) {
    // The looser limit leaves room for what an edit has added.
    let again = Book::parse(bytes).unwrap();
    assert!(again.info().pairs().eq(book.info().pairs()));
    assert_eq!(again.pages().len(), book.pages().len());
    for (a, b) in book.pages().iter().zip(again.pages()) {
        assert_eq!((a.name(), a.stored()), (b.name(), b.stored()));
    }
}

fn walk(book: &Book<'_>) {
    let _ = (
        book.text(),
        book.menu(),
        book.cover(),
        book.date(),
        book.validate(),
    );
    for page in book.pages() {
        let part = page.read_range(5..4200);
        if let (Ok(data), Ok(part)) = (page.data(), part) {
            assert_eq!(part, data.get(5..data.len().min(4200)).unwrap_or_default());
        }
        let Some(html) = page.html().ok().filter(|_| page.kind() == PageKind::Html) else {
            continue;
        };
        for event in html.events() {
            if let Event::Start(tag) = event {
                tag.attributes()
                    .for_each(|(_, value)| drop(book.resolve(page, &value)));
            }
        }
    }
    if let Ok(Some(dictionary)) = book.dictionary() {
        let _ = ["bridle", "éole", "a"].map(|word| dictionary.lookup(word));
    }
}

fn rebuild(book: &Book<'_>) {
    let mut builder = Book::builder().dictionary(book.info().is_dictionary());
    for page in book.reading_order() {
        if let Ok(html) = page.html() {
            builder = builder.page(page.name(), html.decode());
        }
    }
    if let Ok(built) = builder.build() {
        assert_same(&built, &built.serialize().unwrap());
        assert_eq!(
            built
                .validate()
                .iter()
                .find(|p| p.severity == Severity::Error),
            None
        );
    }
}

fuzz_target!(|bytes: &[u8]| {
    let Ok(mut book) = Book::parse_with(bytes, limits()) else {
        return;
    };
    walk(&book);
    rebuild(&book);
    let files = book.pages().iter();
    let files = files.filter_map(|page| Some((page.name(), page.data().ok()?)));
    if let Ok(packed) = Book::from_files(files) {
        assert_same(&packed, &packed.serialize().unwrap());
    }

    let written = book.serialize().unwrap();
    assert_same(&book, &written);
    let repaired = book
        .warnings()
        .iter()
        .any(|w| matches!(w, Warning::ShiftedOffsets(_)));
    assert!(repaired || written == bytes);

    let names = Vec::from_iter(book.pages().iter().map(|page| page.name().to_owned()));
    if let [_, second, .., last] = &names[..] {
        let _ = (book.replace_page(second, "<P>é"), book.remove_page(last));
    }
    if book.set_title("A títle").is_ok() {
        assert_eq!(book.title().unwrap(), "A títle");
    }
    assert_same(&book, &book.serialize().unwrap());
});
