//! Rocket eBooks that rbmake and calibre wrote.

#[path = "../../../testdata/corpus.rs"]
mod corpus;

use std::collections::BTreeMap;

use rocketbook::{
    Book, Fault, Html, PageKind, Severity, Warning,
    index::{HtmlIndex, KeyIndex},
};

fn open(name: &str) -> Book<'static> {
    let file = std::fs::read(corpus::path(&format!("rocketbook/{name}.rb"))).unwrap();
    Book::parse(&file).unwrap().into_owned()
}

/// The name and data of every page but the info page.
fn content(book: &Book<'_>) -> Vec<(String, Vec<u8>)> {
    book.pages()
        .iter()
        .filter(|page| page.kind() != PageKind::Info)
        .map(|page| (page.name().into(), page.data().unwrap().into()))
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn gives_the_expected_metadata_and_pages() {
    for sample in corpus::samples("rocketbook") {
        let name = &sample.name;
        assert!(rocketbook::sniff(&sample.bytes), "{name}");
        let book = Book::parse(&sample.bytes).unwrap();
        for (key, value) in [("title", book.title()), ("author", book.author())] {
            if let Some(expected) = sample.answer(key) {
                assert_eq!(value, Some(expected), "{name}");
            }
        }
        assert_eq!(book.is_encrypted(), sample.is("encrypted"), "{name}");
        for (part, hash) in sample.pairs("parts") {
            let data = book.page(&part).unwrap().data().unwrap();
            assert_eq!(corpus::sha256(&data), hash, "{name}: {part}");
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
        if sample.is("repaired") {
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

/// Each index of one kind in the books that rbmake wrote, with its HTML page.
fn each_rbmake_index(kind: PageKind, mut check: impl FnMut(&Book<'_>, &[u8], &Html<'_>)) {
    for sample in corpus::samples("rocketbook") {
        let book = Book::parse(&sample.bytes).unwrap();
        if !book
            .info()
            .generator()
            .is_some_and(|by| by.starts_with("rbmake"))
        {
            continue;
        }
        for index in book.pages().iter().filter(|page| page.kind() == kind) {
            println!("{}: {}", sample.name, index.name());
            let html = book.indexed_page(index).unwrap().html().unwrap();
            check(&book, &index.data().unwrap(), &html);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn generates_the_hidx_pages_of_rbmake() {
    let mut count = 0;
    each_rbmake_index(PageKind::HtmlIndex, |book, data, html| {
        let (theirs, ours) = (
            HtmlIndex::parse(data).unwrap(),
            HtmlIndex::generate(html).unwrap(),
        );
        assert_eq!(theirs.serialize(), data);
        assert_eq!(
            (ours.nodes(), ours.paragraphs()),
            (theirs.nodes(), theirs.paragraphs())
        );
        // In a book of one page, rbmake leaves out the anchors that nothing links to.
        let listed =
            |anchor: &&_| book.reading_order().count() > 1 || theirs.anchors().contains(anchor);
        assert!(ours.anchors().iter().filter(listed).eq(theirs.anchors()));
        count += 1;
    });
    assert!(count >= 80, "{count}");
}

#[test]
#[ignore = "needs the corpus"]
fn generates_the_offsets_and_ascii_keys_of_rbmake() {
    let mut count = 0;
    each_rbmake_index(PageKind::KeyIndex, |_, data, html| {
        let (theirs, ours) = (
            KeyIndex::parse(data).unwrap(),
            KeyIndex::generate(html).unwrap(),
        );
        assert_eq!(theirs.serialize(), data);
        let comparable = |index: &KeyIndex| {
            let mut keys = Vec::from_iter(index.keys().iter().map(|key| {
                let entry = &html.as_bytes()[key.offset as usize..];
                let end = entry.windows(6).position(|tag| tag == b"</BIG>").unwrap();
                (
                    key.offset,
                    entry[..end].is_ascii().then(|| key.word.clone()),
                )
            }));
            keys.sort();
            keys
        };
        assert_eq!(comparable(&ours), comparable(&theirs));
        count += ours.keys().len();
    });
    assert!(count >= 247, "{count}");
}

#[test]
#[ignore = "needs the corpus"]
fn finds_every_headword_through_the_keys_of_rbmake() {
    each_rbmake_index(PageKind::KeyIndex, |book, data, html| {
        let dictionary = book.dictionary().unwrap().unwrap();
        for key in KeyIndex::parse(data).unwrap().keys() {
            let entry = &html.as_bytes()[key.offset as usize..];
            let end = entry.windows(4).position(|tag| tag == b"</B>").unwrap();
            let words = Html::new(&entry[..end], book.encoding()).text();
            let word = words.split([',', ';']).next().unwrap();
            let entries = dictionary.lookup(word).unwrap();
            assert!(
                entries
                    .iter()
                    .any(|entry| entry.offset == key.offset as usize),
                "{word}"
            );
        }
    });
    let book = open("rbmake-dict");
    let dictionary = book.dictionary().unwrap().unwrap();
    assert_eq!(dictionary.lookup("APPLE").unwrap().len(), 2);
    assert!(
        dictionary.lookup("angstrom").unwrap()[0]
            .html
            .text()
            .starts_with("Ångström North")
    );
}

#[test]
#[ignore = "needs the corpus"]
fn validates_without_errors_and_reads_ranges() {
    for sample in corpus::samples("rocketbook") {
        let book = Book::parse(&sample.bytes).unwrap();
        for problem in book.validate() {
            println!("{}: {problem}", sample.name);
            assert_eq!(problem.severity, Severity::Warning);
        }
        for page in book.pages() {
            let data = page.data().unwrap();
            let range = data.len() / 3..data.len() / 2;
            assert_eq!(page.read_range(range.clone()).unwrap(), data[range]);
        }
    }
    assert_eq!(open("rbmake-book").validate(), []);
    let faults = Vec::from_iter(open("rbmake-names").validate().into_iter().map(|p| p.fault));
    assert_eq!(faults, [Fault::DeadLink("u1.html#missing".into())]);
}

#[test]
#[ignore = "needs the corpus"]
fn unpacked_pages_make_the_same_book() {
    let kept = |book: &Book<'_>| {
        let pages = book.pages().iter();
        let pages = pages.filter(|page| page.kind() != PageKind::HtmlIndex);
        BTreeMap::from_iter(
            pages.map(|page| (page.name().to_owned(), page.data().unwrap().to_vec())),
        )
    };
    let order =
        |book: &Book<'_>| Vec::from_iter(book.reading_order().map(|page| page.name().to_owned()));
    for sample in corpus::samples("rocketbook") {
        println!("{}", sample.name);
        let book = Book::parse(&sample.bytes).unwrap();
        let files = book
            .pages()
            .iter()
            .map(|page| (page.name(), page.data().unwrap()));
        let file = Book::from_files(files).unwrap().serialize().unwrap();
        let again = Book::parse(&file).unwrap();
        assert!(kept(&again) == kept(&book));
        assert_eq!((again.info(), order(&again)), (book.info(), order(&book)));
        assert_eq!(again.menu().unwrap(), book.menu().unwrap());
        let before = book.validate();
        assert!(
            again
                .validate()
                .iter()
                .all(|problem| before.contains(problem))
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_builder_keeps_the_text_of_sloppy_pages_and_the_bytes_of_sound_ones() {
    for sample in corpus::samples("rocketbook") {
        let book = Book::parse(&sample.bytes).unwrap();
        let builder = book.reading_order().fold(Book::builder(), |builder, page| {
            builder.page(page.name(), page.html().unwrap().decode())
        });
        let built = builder.build().unwrap();
        assert!(
            built.text().unwrap() == book.text().unwrap(),
            "{}",
            sample.name
        );
        if sample.name.ends_with("rbmake-book.rb") {
            for (ours, theirs) in built.reading_order().zip(book.reading_order()) {
                assert!(theirs.html().unwrap().fits_device());
                assert!(ours.data().unwrap() == theirs.data().unwrap());
            }
            assert_eq!(
                (built.title(), built.author()),
                (book.title(), book.author())
            );
            assert_eq!(built.info().genre(), Some("Fiction"));
        }
    }
}
