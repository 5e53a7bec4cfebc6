//! An edit changes what it must and nothing else.

mod fixture;

use bytes_util::palm::Database;
use ereader_pdb::{Book, Error, Form, Zoom, encoding_rs::WINDOWS_1251};
use fixture::{BOOKS, builder, lay_out, notes, open, parse, png, reopen};

fn assert_same_text(edited: &Book<'_>, original: &Book<'_>) {
    assert_eq!(edited.text().unwrap(), original.text().unwrap());
    if original.form() == Form::DropBook {
        assert_eq!(edited.raw_text().unwrap(), original.raw_text().unwrap());
    }
    assert_eq!(notes(edited), notes(original));
    assert!(edited.chapters().eq(original.chapters()));
    assert!(edited.anchors().eq(original.anchors()));
    assert_eq!(edited.text_sizes(), original.text_sizes());
    assert_eq!(edited.author(), original.author());
    assert_eq!(edited.warnings(), []);
}

fn database_name(book: &Book<'_>) -> Vec<u8> {
    bytes_util::until_nul(&book.serialize().unwrap()).to_vec()
}

#[test]
fn a_new_author_leaves_the_other_metadata() {
    let mut book = open("sample.pdb");
    let mut metadata = book.metadata();
    book.set_author("Another Author").unwrap();
    metadata.author = Some("Another Author".into());
    assert_eq!(reopen(&book).metadata(), metadata);
}

#[test]
fn any_title_that_fits_comes_back() {
    let long = "Долгое название, ".repeat(20);
    for name in BOOKS {
        for title in ["Café", "Яблоки 🍎", "Ã©", &long] {
            let (original, mut book) = (open(name), open(name));
            book.set_title(title).unwrap();
            let book = reopen(&book);
            assert_eq!(book.title().unwrap(), title);
            assert_eq!(book.metadata().copyright, original.metadata().copyright);
            assert_same_text(&book, &original);
            assert!(book.images().eq(original.images()));
        }
    }
}

#[test]
fn setting_the_same_title_changes_no_byte() {
    for name in BOOKS {
        let mut book = open(name);
        book.set_title(&book.title().unwrap()).unwrap();
        assert!(book.serialize().unwrap() == fixture::read(name), "{name}");
    }
}

#[test]
fn a_title_is_written_in_the_books_encoding() {
    let mut book = open("makebook.pdb");
    book.set_encoding(WINDOWS_1251);
    book.set_title("Сад").unwrap();
    assert_eq!(database_name(&book), b"\xD1\xE0\xE4");
}

#[test]
fn a_book_without_metadata_gets_a_record_for_its_title() {
    let fields = [(0, 2), (12, 2), (48, 2), (28, 2), (52, 4)];
    let original = parse(&lay_out(132, &fields, &[b"text", b"a\0", b"note", &[0, 4]]));
    let title = "A title that is too long for the name of a database";
    let mut book = original.clone();
    book.set_title(title).unwrap();
    assert_eq!(reopen(&book).title().unwrap(), title);
    assert_eq!(database_name(&book), &title.as_bytes()[..31]);
    assert_same_text(&reopen(&book), &original);
}

#[test]
fn images_are_added_replaced_and_removed() {
    let cover = fixture::read("source/sample_img/cover.png");
    let imageless = builder("a<sidebar id='s'>b</sidebar>").build().unwrap();
    for original in BOOKS.map(open).into_iter().chain([imageless]) {
        let mut book = original.clone();
        book.add_image("new.png", png()).unwrap();
        book.replace_image("NEW.png", &cover[..]).unwrap();
        let mut book = reopen(&book);
        assert_eq!(book.images().last().unwrap().stored(), cover);
        assert_same_text(&book, &original);

        book.remove_image("new.png").unwrap();
        assert!(book.images().eq(original.images()));
        assert_same_text(&reopen(&book), &original);
    }
}

#[test]
fn a_failed_edit_changes_nothing() {
    let mut book = open("sample.pdb");
    assert!(matches!(book.set_title(""), Err(Error::NoTitle)));
    assert!(matches!(book.set_title("a\0b"), Err(Error::Nul(_))));
    let huge = book.set_title(&"a".repeat(70_000));
    assert!(matches!(huge, Err(Error::TooLarge { .. })));
    let taken = book.add_image("apple.png", png());
    assert!(matches!(taken, Err(Error::DuplicateImage(_))));
    let gif = book.replace_image("apple.png", b"GIF89a");
    assert!(matches!(gif, Err(Error::NotPng(_))));
    assert!(matches!(book.remove_image("a"), Err(Error::NoSuchImage(_))));
    assert_eq!(book, open("sample.pdb"));
}

/// A book of the older form with these text records, and then these other ones.
fn makebook(fields: &[(usize, u16)], text: &[&[u8]], others: &[&[u8]]) -> Book<'static> {
    let mask = |text: &&[u8]| text.iter().map(|byte| byte ^ 0xA5).collect();
    let text: Vec<Vec<u8>> = text.iter().map(mask).collect();
    let records: Vec<_> = text.iter().map(|record| &record[..]).collect();
    let fields = [fields, &[(0, 4), (8, 1 + text.len() as u16)]].concat();
    parse(&lay_out(202, &fields, &[&records, others].concat()))
}

#[test]
fn an_edit_revises_the_comment_of_the_older_form_in_place() {
    let text: [&[u8]; 3] = [b"a", b"\\vBy me TITLE=\"O", b"ld\"\nEISBN=\"1\"\\vb"];
    let mut book = makebook(&[], &text, &[]);
    book.set_title("The \"New\" café").unwrap();
    book.set_author("Ann").unwrap();
    let expected =
        b"a\\vBy me TITLE=\"The \\a034New\\a034 caf\xE9\"\nEISBN=\"1\"\nAUTHOR=\"Ann\"\\vb";
    assert_eq!(reopen(&book).raw_text().unwrap(), expected);
    assert_eq!(database_name(&book), b"The \"New\" caf\xE9");
}

#[test]
fn the_older_form_gets_a_comment_only_for_what_its_name_cannot_say() {
    let unmasked = parse(&lay_out(202, &[(0, 2), (8, 3)], &[b"some ", b"text"]));
    for mut book in [makebook(&[], &[b"some text"], &[]), unmasked] {
        book.set_title("Short").unwrap();
        assert_eq!(book.raw_text().unwrap(), b"some text");
        book.set_author("Ann").unwrap();
        let book = reopen(&book);
        assert_eq!(book.raw_text().unwrap(), br#"\vAUTHOR="Ann"\vsome text"#);
        assert_eq!(book.title().unwrap(), "Short");
    }
}

#[test]
fn pages_keep_their_places_when_a_comment_splits_a_record() {
    let page = |number, record, inner: u16, offset: u16| {
        [number, record, inner, 0, offset, 0]
            .map(u16::to_be_bytes)
            .concat()
    };
    let pages = [
        page(0, 1, 0, 0),
        page(1, 1, 4092, 4092),
        page(2, 2, 1, 4097),
    ];
    let text = "one ".repeat(1024);
    let mut book = makebook(
        &[(10, 1), (12, 3)],
        &[text.as_bytes(), b"two"],
        &[&pages.concat()],
    );
    book.set_author("Ann").unwrap();

    let pages: Vec<_> = reopen(&book).pages(Zoom::Small).collect();
    let places = pages
        .iter()
        .map(|page| (page.record, page.offset_in_record, page.offset));
    assert_eq!(
        Vec::from_iter(places),
        [(1, 0, 0), (2, 12, 4108), (3, 1, 4113)]
    );
}

#[test]
fn no_comment_is_written_into_damaged_text() {
    let original = makebook(&[], &[b"text", b"\x80"], &[]);
    let mut book = original.clone();
    assert!(matches!(book.set_author("Ann"), Err(Error::Damaged { .. })));
    assert_eq!(book, original);
}

#[test]
fn the_first_image_of_the_older_form_follows_its_indexes_and_is_counted() {
    let mut book = makebook(&[], &[b"text"], &[b"a chapter", b""]);
    book.add_image("a.png", png()).unwrap();
    let file = book.serialize().unwrap();
    let records = Database::parse(&file).unwrap().records;
    assert!(records[3].data.starts_with(b"PNG a.png") && records[4].data.is_empty());
    assert_eq!(records[0].data[116..118], [0, 1]);
}
