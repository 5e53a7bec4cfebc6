//! MVCOMP: any input compresses and comes back, and no stream grows more than eightfold.
#![no_main]

use amb::mvcomp::{compress, decompress};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    assert_eq!(decompress(&compress(input)).unwrap(), input);
    if let Ok(data) = decompress(input) {
        assert!(data.len() <= 8 * input.len());
        assert_eq!(decompress(&compress(&data)).unwrap(), data);
    }
});
