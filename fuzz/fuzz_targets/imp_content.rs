//! IMP content: any text and records give events that nest, and those build a sound book.
//!
//! An input is a list of parts: a type, a big-endian id, a big-endian 16-bit length, and the bytes.
//! The type of four spaces is the text.
#![no_main]

#[path = "../../crates/softbook-imp/tests/common/nesting.rs"]
mod nesting;

use softbook_imp::{Book, Event, Kind, Limits};

fn assemble(mut input: &[u8]) -> Book<'static> {
    let (mut text, mut resources) = (Vec::new(), Vec::new());
    while let &[a, b, c, d, id_high, id_low, high, low, ref rest @ ..] = input {
        let len = usize::from(u16::from_be_bytes([high, low]));
        let bytes;
        (bytes, input) = rest.split_at(len.min(rest.len()));
        match Kind([a, b, c, d]) {
            Kind::TEXT => text.extend(bytes),
            kind => resources.push((kind.id(u16::from_be_bytes([id_high, id_low])), bytes)),
        }
    }
    let header = [&b"\0\x01BOOKDOUG\0\x1f"[..], &[0; 31]].concat();
    let files = [("RSRC.INF", header), ("DATA.FRK", text)];
    let mut book = Book::from_files("", files, Limits::default()).unwrap();
    for (id, bytes) in resources.into_iter().take(64) {
        let _ = book.add_resource(id, bytes);
    }
    book
}

fn letters(events: &[Event]) -> String {
    let texts = events.iter().filter_map(|event| match event {
        Event::Text { text, .. } => Some(text.replace(' ', "")),
        _ => None,
    });
    texts.collect()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let book = assemble(input);
    let Ok(events) = nesting::checked_events(&book) else {
        return;
    };
    book.text().unwrap();

    let builder = Book::builder().compress(false).events(events.clone());
    let builder = book
        .images()
        .fold(builder, |it, image| it.image(image.id(), image.stored()));
    if let Ok(built) = builder.build() {
        let file = built.serialize().unwrap();
        let again = Book::parse(&file).unwrap();
        assert_eq!(again.validate(), []);
        assert_eq!(
            letters(&nesting::checked_events(&again).unwrap()),
            letters(&events)
        );
    }
});
