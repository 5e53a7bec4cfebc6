//! Streams made to exhaust time or memory.

use lzss::{Error, LimitExceeded, Limits, Params, RestartPoint};

#[test]
fn enormous_expansion_stops_at_the_default_limit() {
    // With these widths a literal and a copy take five bytes, and give 16 MiB.
    let params = Params::new(6, 24).unwrap();
    let stream = [0x80, 0x01, 0xFF, 0xFF, 0xFF].repeat(100_000);
    let limit = LimitExceeded::Decoded(Limits::default().max_decoded);
    assert_eq!(
        lzss::decompress(&stream, params).err(),
        Some(Error::Limit(limit))
    );
}

#[test]
fn limits_are_exact() {
    let stream = lzss::compress(&[b'z'; 1000], Params::SOFTBOOK);
    let decode = |limits| lzss::decompress_with(&stream, Params::SOFTBOOK, limits);
    let exact = Limits::default()
        .with_max_input(stream.len())
        .with_max_decoded(1000);
    assert_eq!(decode(exact).unwrap(), [b'z'; 1000]);
    assert_eq!(
        decode(exact.with_max_decoded(999)),
        Err(LimitExceeded::Decoded(999).into())
    );
    assert_eq!(
        decode(exact.with_max_input(9)),
        Err(LimitExceeded::Input(9).into())
    );
}

#[test]
fn memory_follows_the_data_not_the_ring_or_the_length_asked_for() {
    let params = Params::new(24, 24).unwrap();
    let stream = lzss::compress(b"tiny", params);
    let data = lzss::decompress_from(&stream, params, RestartPoint::START, usize::MAX).unwrap();
    assert_eq!(data, b"tiny");
    assert!(data.capacity() < 100);
}

#[test]
fn restart_point_far_outside_the_stream_is_an_error() {
    let point = RestartPoint::new(usize::MAX, usize::MAX, 0x01).unwrap();
    assert_eq!(
        lzss::decompress_from(&[0xFF; 32], Params::SOFTBOOK, point, 10),
        Err(Error::Truncated { position: 32 })
    );
}
