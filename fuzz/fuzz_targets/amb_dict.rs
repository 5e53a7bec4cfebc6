//! `DICT.IDX`: what parses is written and parsed again the same.
#![no_main]

use amb::{Error, WordIndex};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(index) = WordIndex::parse(bytes) else {
        return;
    };
    assert!(
        index
            .words()
            .all(|(word, articles)| index.lookup(word) == articles)
    );
    match index.serialize() {
        Ok(written) => assert_eq!(WordIndex::parse(&written).unwrap(), index),
        // Lists may overlap, and a word may be listed twice.
        Err(error) => assert!(matches!(error, Error::WordIndexTooLarge)),
    }
});
