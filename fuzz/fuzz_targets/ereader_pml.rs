//! PML: events in several encodings, escaping, and compiling as source.
#![no_main]

use ereader_pdb::{
    Book, Compression, Fault,
    encoding_rs::{GB18030, SHIFT_JIS, UTF_8, UTF_16LE, WINDOWS_1252},
    pml::{Event, Events, escape},
};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for encoding in [WINDOWS_1252, SHIFT_JIS, GB18030, UTF_8, UTF_16LE] {
        let (mut end, mut open) = (0, 0u32);
        for (event, range) in Events::from_bytes(data, encoding) {
            assert_eq!(range.start, end);
            end = range.end;
            match event {
                Event::Start(_) | Event::LinkStart { .. } => open += 1,
                Event::End(_) | Event::LinkEnd(_) => open -= 1,
                _ => {}
            }
        }
        assert_eq!((end, open), (data.len(), 0));
    }

    let source = String::from_utf8_lossy(data);
    let text = source.replace(['\r', '\u{FEFF}'], "");
    assert_eq!(Events::new(&escape(&text)).text(), text);

    let builder = Book::builder().compression(Compression::PalmDoc);
    let Ok(book) = builder.clone().source(source).title("Title").build() else {
        return;
    };
    assert_eq!(Book::parse(&book.serialize().unwrap()).unwrap(), book);
    for problem in book.validate() {
        assert!(!problem.to_string().contains('\n'));
        let fault = problem.fault;
        assert!(!matches!(
            fault,
            Fault::Tolerated(_) | Fault::BadOffset { .. }
        ));
    }

    let again = builder.source(book.source().unwrap()).build().unwrap();
    assert_eq!(again.text().unwrap(), book.text().unwrap());
    assert_eq!(again.metadata(), book.metadata());
    let notes = |book: &Book<'_>| -> Vec<_> {
        let notes = book.notes();
        notes
            .map(|note| (note.name().to_owned(), note.text().unwrap()))
            .collect()
    };
    assert_eq!(notes(&again), notes(&book));
});
