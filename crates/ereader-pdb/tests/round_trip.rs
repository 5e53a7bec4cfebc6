//! What goes into a book comes out of it.

mod fixture;

use ereader_pdb::{
    Book, Compression, Form,
    encoding_rs::{BIG5, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252},
    pml::{Event, Events, escape, escape_value},
};
use fixture::{builder, notes, reopen};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

const TEXT: &str = "([a-z \n\\\\\"=<é“я表功¥🍎]|<footnote id=\"a\">|</sidebar>){0,40}";
const NAME: &str = "[a-z\\\\\"=é©Ãя表]{1,7}";
const MARKUP: &str = r#"(\\[xXCiBlnvqQmTwaU\\]|\\Fn|\\a2|[0-9a ="\r\né]|="){0,60}"#;

const PIECE: &str = "([ =\"<>/\\\\v#'\x18\u{8D}♦]|footnote|</footnote>|sidebar id='a'>|\\PC){0,5}";
const COMMENT: &str = "(TITLE|AUTHOR|X|=\"|[\" =\na]|\\\\\\\\|\\\\v\\\\v){0,14}";

#[test]
fn every_book_gives_source_that_builds_the_same_book() {
    let others = [
        "hidden-chapter",
        "makebook-empty-last-record",
        "old-ids-count",
    ];
    let others = others.map(|name| format!("er-{name}.pdb"));
    for name in fixture::BOOKS.map(String::from).into_iter().chain(others) {
        println!("{name}");
        fixture::assert_source_rebuilds(&fixture::open(&name));
    }
}

#[test]
fn escaped_text_is_no_markup_together_with_its_neighbours() {
    let pieces = [" ", "=", "\"a\"<", "footnote id='a'>"]
        .map(escape)
        .concat();
    let book = builder(&format!(r##"\Q="a"\q="#a"\q{pieces}"##))
        .build()
        .unwrap();
    assert_eq!(book.text().unwrap(), r#" ="a"<footnote id='a'>"#);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: 100,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_book_and_its_source_return_what_went_in(
        (title, author, chapter, id) in (NAME, NAME, NAME, NAME),
        (text, note) in (TEXT, TEXT),
        compression in select(&[Compression::Zlib, Compression::PalmDoc]),
        encoding in select(vec![WINDOWS_1252, WINDOWS_1251, SHIFT_JIS, BIG5, UTF_8]),
    ) {
        let source = format!(
            "\\C2=\"{}\"{}<sidebar id=\"{}\">\n{}</sidebar>",
            escape_value(&chapter), escape(&text), escape_value(&id), escape(&note),
        );
        let builder = Book::builder().compression(compression).encoding(encoding);
        let first = builder.clone().source(source).title(&title).author(&author).build()?;
        let second = builder.source(first.source()?).build()?;
        for built in [first, second] {
            let mut book = reopen(&built);
            book.set_encoding(encoding);
            prop_assert_eq!(book.title(), Some(title.clone()));
            prop_assert_eq!(book.author(), Some(author.clone()));
            prop_assert_eq!(&book.text()?, &text);
            prop_assert_eq!(notes(&book), [format!("sidebar {id}: {note}")]);
            prop_assert_eq!(&book.chapters().next().unwrap().title, &chapter);
            prop_assert_eq!(book.validate(), []);
        }
    }

    #[test]
    fn any_text_can_be_escaped_piece_by_piece(pieces in prop::collection::vec(PIECE, 1..6)) {
        let text = pieces.concat();
        let body: String = pieces.iter().map(|piece| escape(piece)).collect();
        let value = escape_value(&format!("a{text}"));
        let source = format!(
            "\\Q=\"{value}\"\\q=\"#{value}\"\\q{body}<footnote id=\"n\">\n{body}</footnote>"
        );
        let book = builder(&source).build()?;
        prop_assert_eq!(book.events()?.next().unwrap().0, Event::Anchor(format!("a{text}").into()));
        prop_assert_eq!(notes(&book), [format!("footnote n: {text}")]);
        prop_assert_eq!(book.text()?, text);
        prop_assert_eq!(book.validate(), []);
    }

    #[test]
    fn any_comment_takes_new_metadata(comment in COMMENT, title in NAME, author in NAME) {
        let mut book = builder(&format!(r"\v{comment}\vtext")).form(Form::MakeBook).build()?;
        book.set_author(&author)?;
        prop_assert_eq!(book.title().unwrap(), "Title");
        book.set_title(&title)?;
        prop_assert_eq!((book.title(), book.author()), (Some(title), Some(author)));
        prop_assert_eq!(book.text()?, "text");
    }

    #[test]
    fn any_range_of_a_long_text_is_read_in_every_form(
        phrase in "[a-c \n]{1,30}",
        (start, len) in (0..22_000usize, 0..10_000usize),
        (form, compression) in select(&[
            (Form::DropBook, Compression::Zlib),
            (Form::DropBook, Compression::PalmDoc),
            (Form::MakeBook, Compression::PalmDoc),
            (Form::MakeBook, Compression::MaskedPalmDoc),
        ]),
    ) {
        let text = phrase.repeat(18_000 / phrase.len());
        let book = reopen(&builder(&text).form(form).compression(compression).build()?);
        let expected = &text[start.min(text.len())..(start + len).min(text.len())];
        prop_assert!(book.read_range(start..start + len)? == expected.as_bytes());
    }

    #[test]
    fn events_cover_any_input_and_every_start_has_an_end(pml in MARKUP) {
        let (mut end, mut open) = (0, 0u32);
        for (event, range) in Events::new(&pml) {
            prop_assert_eq!(range.start, end);
            end = range.end;
            match event {
                Event::Start(_) | Event::LinkStart { .. } => open += 1,
                Event::End(_) | Event::LinkEnd(_) => open -= 1,
                _ => {}
            }
        }
        prop_assert_eq!((end, open), (pml.len(), 0));
    }
}
