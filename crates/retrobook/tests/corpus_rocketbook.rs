//! Rocket eBooks that rbmake and calibre wrote.

mod corpus;

use rocketbook::{Book, PageKind, Warning};

fn open(name: &str) -> Book<'static> {
    Book::open(corpus::path(&format!("rocketbook/{name}.rb"))).unwrap()
}

/// The name and data of every page but the info page.
fn content(book: &Book<'_>) -> Vec<(String, Vec<u8>)> {
    (book.pages().iter())
        .filter(|page| page.kind() != PageKind::Info)
        .map(|page| (page.name().into(), page.data().unwrap().into()))
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn gives_the_expected_metadata_and_pages() {
    for sample in corpus::samples("rocketbook") {
        let (name, expected) = (&sample.name, &sample.expected);
        assert!(rocketbook::sniff(&sample.bytes), "{name}");
        let book = Book::parse(&sample.bytes).unwrap();
        for (key, value) in [("title", book.title()), ("author", book.author())] {
            if let Some(expected) = expected[key].as_str() {
                assert_eq!(value.as_deref(), Some(expected), "{name}");
            }
        }
        assert_eq!(book.is_encrypted(), expected["encrypted"] == true, "{name}");
        for (part, hash) in expected["parts"].as_object().into_iter().flatten() {
            let data = book.page(part).unwrap().data().unwrap();
            assert_eq!(corpus::sha256(&data), *hash, "{name}: {part}");
        }
        assert!(
            book.is_encrypted() || !book.text().unwrap().is_empty(),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn comes_back_byte_for_byte_or_mended() {
    for sample in corpus::samples("rocketbook") {
        let book = Book::parse(&sample.bytes).unwrap();
        let bytes = book.serialize().unwrap();
        let again = Book::parse(&bytes).unwrap();
        assert_eq!(again.warnings(), [], "{}", sample.name);
        if sample.expected["repaired"] == true {
            assert!(matches!(book.warnings(), [Warning::ShiftedOffsets(_)]));
            assert_eq!(
                (again.info(), content(&again)),
                (book.info(), content(&book))
            );
        } else {
            assert!(bytes == sample.bytes, "{}", sample.name);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_longer_title_leaves_all_else_intact() {
    let title = "A much longer title than any of these books had before, déjà vu";
    for sample in corpus::samples("rocketbook") {
        let book = Book::parse(&sample.bytes).unwrap();
        let mut edited = book.clone();
        edited.set_title(title).unwrap();
        let bytes = edited.serialize().unwrap();
        let again = Book::parse(&bytes).unwrap();

        let retitled = |(key, value)| (key, if key == "TITLE" { title } else { value });
        assert!(
            again.info().pairs().eq(book.info().pairs().map(retitled)),
            "{}",
            sample.name
        );
        assert_eq!(again.title().unwrap(), title);
        assert_eq!((again.date(), again.warnings()), (book.date(), &[][..]));
        assert_eq!(content(&again), content(&book));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn reads_order_menu_and_characters() {
    let book = open("rbmake-book");
    let order: Vec<_> = book.reading_order().map(|page| page.name()).collect();
    assert_eq!(
        order,
        [
            "index.html",
            "ch1.html",
            "ch2.html",
            "ch3.html",
            "a-very-long-fil.html"
        ]
    );
    let menu = book.menu().unwrap();
    let menu: Vec<_> = menu
        .iter()
        .map(|entry| (&*entry.label, &*entry.href))
        .collect();
    assert_eq!(menu, [("One", "ch1.html#c1"), ("Two", "ch2.html#c2")]);
    assert!(
        book.text()
            .unwrap()
            .contains("Chapter 1\n\nCafé, naïve, Straße, “quoted”")
    );
    assert!(
        open("rbmake-chars")
            .text()
            .unwrap()
            .contains("α\n\nnum: é — — € Ж 中")
    );
    assert_eq!(open("rbmake-hidx-inline").title(), None);
}
