//! Any image file is fitted to each screen or reported, and the book is valid.
#![no_main]

use retrobook::{Book, Error, Output, ReadOptions, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.limits = options.limits.with_max_decoded(16 << 20);
    options.cover = Some(bytes.to_vec());
    let Ok((document, _)) = Source::bytes("a.txt", &b"Tide."[..], options)
        .unwrap()
        .read()
    else {
        return;
    };
    let output = [Output::Rocketbook, Output::Ereader, Output::SoftbookImp][bytes.len() % 3];
    let mut file = Vec::new();
    match document.export(output, &mut file) {
        Err(Error::Limit(_)) => return,
        written => written.unwrap(),
    };
    assert_eq!(Book::parse(&file).unwrap().validate(), []);
});
