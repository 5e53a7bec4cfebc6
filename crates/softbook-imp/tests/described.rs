//! Books laid out as the format's description has it, where other programs disagree.

mod common;

use common::*;
use softbook_imp::{Book, Event, Kind, Tag, Target};

fn open(name: &str) -> Book<'static> {
    let book = Book::parse(&sample(name)).unwrap().into_owned();
    assert_eq!(
        (book.validate(), book.serialize().unwrap()),
        (vec![], sample(name))
    );
    book
}

fn addresses(book: &Book<'_>) -> Vec<String> {
    let address = |event| match event {
        Event::Start(Tag::Link(Target::Url(url))) => Some(url),
        _ => None,
    };
    book.events().unwrap().filter_map(address).collect()
}

#[test]
fn addresses_may_be_listed_with_the_offset_first() {
    let mut book = open("elnk-spec-order.imp");
    let (first, second) = (
        "http://www.example.com/first.html",
        "http://www.example.org/second.html",
    );
    assert_eq!(addresses(&book), [first, second]);
    book.replace_resource(Kind::ADDRESSES.id(128), "x:y")
        .unwrap();
    assert_eq!(addresses(&book), ["x:y", second]);
    book.replace_resource(Kind::ADDRESSES.id(128), first)
        .unwrap();
    assert_eq!(book.serialize().unwrap(), sample("elnk-spec-order.imp"));
}

#[test]
fn one_address_of_any_length_reads_in_both_orders() {
    for len in 1..80 {
        let url = "u".repeat(len);
        let link = Tag::Link(Target::Url(url.clone())).around([Event::text("go")]);
        let events = Tag::Paragraph(Default::default()).around(link);
        let book = Book::builder().events(events).build().unwrap();
        let transposed = with_member(&book, Kind::ADDRESSES, |member| {
            let end = member.len() - 2;
            member[end - 8..end].rotate_left(4);
        });
        assert_eq!(
            [addresses(&book), addresses(&transposed)].concat(),
            [&*url; 2]
        );
    }
}

#[test]
fn style_runs_may_be_listed_with_the_offset_first() {
    let bold = |event| match event {
        Event::Text { text, style } if style.bold => Some(text),
        _ => None,
    };
    let events = open("str2-spec-order.imp").events().unwrap();
    assert_eq!(Vec::from_iter(events.filter_map(bold)), ["first site and "]);
}

#[test]
fn a_caption_may_have_a_flag_for_its_offset() {
    assert_eq!(
        outline(&open("caption-spec.imp")),
        "p('Intro')Table(Caption(p('Caption'))Row(Cell(p('a'))Cell(p('b'))))p('After')"
    );
}
