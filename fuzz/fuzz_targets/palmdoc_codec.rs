//! PalmDoc compression: any bytes are tried as a record, and then as a text.
#![no_main]

use palmdoc::{Compressor, Level};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = palmdoc::decompress(bytes);
    let len = decoded.as_ref().map(Vec::len).map_err(|&error| error);
    assert_eq!(palmdoc::decompressed_len(bytes), len);

    let mut out = b"earlier".to_vec();
    assert_eq!(palmdoc::decompress_into(bytes, &mut out).err(), len.err());
    let decoded = decoded.unwrap_or_default();
    assert_eq!(out.strip_prefix(b"earlier").unwrap(), decoded);

    let default = round_trip(bytes, Level::Default);
    assert!(default <= bytes.len() + bytes.len().div_ceil(8));
    assert!(round_trip(bytes, Level::Best) <= default);
    // The input is one encoding of what it decodes to, so it cannot beat the best.
    assert!(round_trip(&decoded, Level::Best) <= bytes.len());
});

/// The compressed size of a text that comes back intact.
fn round_trip(text: &[u8], level: Level) -> usize {
    let mut record = Vec::new();
    Compressor::new(level).compress_into(text, &mut record);
    assert_eq!(palmdoc::decompress(&record).unwrap(), text);
    record.len()
}
