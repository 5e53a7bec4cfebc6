//! LZSS: after two widths and a restart interval, any bytes are tried as a stream and then as data.
#![no_main]

use std::num::NonZeroUsize;

use lzss::{Params, RestartPoint};

#[path = "../../crates/lzss/tests/reference/mod.rs"]
mod reference;

const MAX_DECODED: usize = 20_000;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[offset_bits, length_bits, interval, ref bytes @ ..] = input else {
        return;
    };
    let params = Params::new(offset_bits, length_bits).unwrap_or(Params::SOFTBOOK);
    assert_eq!(
        lzss::decompress_from(bytes, params, RestartPoint::START, MAX_DECODED),
        reference::decompress_from(bytes, params, RestartPoint::START, MAX_DECODED)
    );

    let interval = NonZeroUsize::new(interval.into()).unwrap_or(NonZeroUsize::MAX);
    let (stream, points) = lzss::compress_with_restarts(bytes, params, interval);
    assert_eq!(lzss::decompress(&stream, params).unwrap(), bytes);
    for (point, block) in points.into_iter().zip(bytes.chunks(interval.get()).skip(1)) {
        let decoded = lzss::decompress_from(&stream, params, point, block.len());
        assert_eq!(decoded.unwrap(), block);
    }
});
