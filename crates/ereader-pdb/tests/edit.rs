//! An edit changes what it must and nothing else.

mod fixture;

use ereader_pdb::{Book, Error, Form, encoding_rs::WINDOWS_1251};
use fixture::{BOOKS, builder, lay_out, notes, open, parse, png, reopen};

fn assert_same_text(edited: &Book<'_>, original: &Book<'_>) {
    assert_eq!(edited.raw_text().unwrap(), original.raw_text().unwrap());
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
            if book.form() == Form::MakeBook && title == long {
                let message = book.set_title(title).unwrap_err().to_string();
                assert!(message.ends_with("at most 31 fit"), "{message}");
                assert_eq!(book, original);
                continue;
            }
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
