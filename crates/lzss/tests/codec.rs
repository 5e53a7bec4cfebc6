//! The bit layout, and the fast code against the reference decoder.

mod reference;

use std::num::NonZeroUsize;

use lzss::{Error, Params, RestartPoint};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

/// Packs a string of ones and zeros, ignoring its spaces.
fn pack(bits: &str) -> Vec<u8> {
    let bits = bits.replace(' ', "").into_bytes();
    let byte = |chunk: &[u8]| {
        (0..8).fold(0, |byte, at| {
            byte << 1 | u8::from(chunk.get(at) == Some(&b'1'))
        })
    };
    bits.chunks(8).map(byte).collect()
}

fn widths(offset_bits: u8, length_bits: u8) -> Params {
    Params::new(offset_bits, length_bits).unwrap()
}

#[test]
fn first_byte_sits_at_index_one_and_a_copy_may_overlap_itself() {
    let stream = pack("1 01100001  1 01100010  0 00000000000001 010  0 00000000000000");
    assert_eq!(
        lzss::decompress(&stream, Params::SOFTBOOK).unwrap(),
        b"abababa"
    );
    assert_eq!(lzss::compress(b"abababa", Params::SOFTBOOK), stream);
}

#[test]
fn narrow_fields_have_a_shorter_shortest_copy() {
    let stream = pack("1 01100001  0 000001 0000  0 000000");
    assert_eq!(lzss::decompress(&stream, widths(6, 4)).unwrap(), b"aaa");
}

#[test]
fn copy_from_the_index_being_written_reads_a_whole_ring_back() {
    let stream = pack("1 01100001  1 01100010  1 01100011  1 01100100  0 01 11  0 00");
    assert_eq!(
        lzss::decompress(&stream, widths(2, 2)).unwrap(),
        b"abcdabcd"
    );
}

#[test]
fn empty_data_is_an_end_marker_alone() {
    assert_eq!(lzss::compress(b"", Params::SOFTBOOK), [0, 0]);
    assert_eq!(lzss::decompress(&[0, 0], Params::SOFTBOOK).unwrap(), b"");
}

#[test]
fn copy_from_the_unwritten_ring_is_refused() {
    let stream = pack("1 01100001  0 00000000000011 000  0 00000000000000");
    assert_eq!(
        lzss::decompress(&stream, Params::SOFTBOOK)
            .unwrap_err()
            .to_string(),
        "the LZSS copy at byte 1 reaches 16383 bytes back, outside the 1 bytes decoded so far"
    );
}

#[test]
fn widths_and_masks_out_of_range_are_refused() {
    for (offset_bits, length_bits) in [(0, 3), (14, 0), (25, 3), (14, 25), (255, 255)] {
        let error = Error::Widths {
            offset_bits,
            length_bits,
        };
        assert_eq!(Params::new(offset_bits, length_bits), Err(error));
    }
    for mask in [0x00, 0x03, 0xFF] {
        assert_eq!(RestartPoint::new(0, 0, mask), Err(Error::Mask(mask)));
    }
}

#[test]
fn long_data_wraps_the_ring_and_grows_the_output() {
    let data: Vec<u8> = (0..30_000u32)
        .flat_map(|n| format!("{} ", n * n % 5003).into_bytes())
        .collect();
    let stream = lzss::compress(&data, Params::SOFTBOOK);
    assert!(stream.len() < data.len() * 3 / 4);
    assert_eq!(lzss::decompress(&stream, Params::SOFTBOOK).unwrap(), data);
    let plain =
        reference::decompress_from(&stream, Params::SOFTBOOK, RestartPoint::START, usize::MAX);
    assert_eq!(plain.unwrap(), data);
}

#[test]
fn run_of_one_byte_takes_the_longest_copies() {
    let stream = lzss::compress(&[7; 100_001], Params::SOFTBOOK);
    assert_eq!(stream.len(), (9 + 10_000 * 18 + 15usize).div_ceil(8));
}

fn any_params() -> impl Strategy<Value = Params> {
    let pair = prop_oneof![Just((14, 3)), (1..=10u8, 1..=5u8), (1..=24u8, 1..=24u8)];
    pair.prop_map(|(offset_bits, length_bits)| widths(offset_bits, length_bits))
}

/// Noise, a small alphabet, and short phrases repeated.
fn any_data() -> impl Strategy<Value = Vec<u8>> {
    let bytes = |max| prop::collection::vec(any::<u8>(), 0..max);
    let piece = prop_oneof![
        bytes(20),
        prop::collection::vec(0..3u8, 0..100),
        (bytes(24), 1..12usize).prop_map(|(phrase, times)| phrase.repeat(times)),
    ];
    prop::collection::vec(piece, 0..10).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn round_trips_whatever_follows_the_end_marker(params in any_params(), data in any_data(), padding: Vec<u8>) {
        let mut stream = lzss::compress(&data, params);
        prop_assert!(stream.len() <= (data.len() * 9 + 25).div_ceil(8));
        let plain = reference::decompress_from(&stream, params, RestartPoint::START, usize::MAX);
        prop_assert_eq!(&plain?, &data);
        prop_assert_eq!(&lzss::decompress(&stream, params)?, &data);
        stream.extend(padding);
        prop_assert_eq!(lzss::decompress(&stream, params)?, data);
    }

    #[test]
    fn decodes_from_every_restart_point(params in any_params(), data in any_data(), interval in 1..300usize, len in 0..400usize) {
        let (stream, points) = lzss::compress_with_restarts(&data, params, NonZeroUsize::new(interval).unwrap());
        prop_assert_eq!(&lzss::decompress(&stream, params)?, &data);
        let offsets: Vec<_> = points.iter().map(|point| point.decoded_offset()).collect();
        prop_assert_eq!(offsets, Vec::from_iter((interval..data.len()).step_by(interval)));
        for point in points {
            let stored = RestartPoint::new(point.decoded_offset(), point.byte_offset(), point.bit_mask())?;
            let rest = &data[point.decoded_offset()..];
            let expected = &rest[..len.min(rest.len())];
            prop_assert_eq!(lzss::decompress_from(&stream, params, stored, len)?, expected);
        }
    }

    #[test]
    fn any_truncation_is_an_error(params in any_params(), data in any_data(), cut: Index) {
        let stream = lzss::compress(&data, params);
        let position = cut.index(stream.len());
        prop_assert_eq!(lzss::decompress(&stream[..position], params), Err(Error::Truncated { position }));
    }

    #[test]
    fn agrees_with_the_reference_on_damaged_streams(
        params in any_params(),
        data in any_data(),
        flips in prop::collection::vec((any::<Index>(), 0..8u8), 1..4),
        len in 0..3000usize,
    ) {
        let mut stream = lzss::compress(&data, params);
        for (place, bit) in flips {
            *place.get_mut(&mut stream) ^= 1 << bit;
        }
        prop_assert_eq!(
            lzss::decompress_from(&stream, params, RestartPoint::START, len),
            reference::decompress_from(&stream, params, RestartPoint::START, len)
        );
    }

    #[test]
    fn agrees_with_the_reference_from_any_point_in_noise(
        params in any_params(),
        stream in prop::collection::vec(prop_oneof![any::<u8>(), Just(0xFF)], 0..200),
        (offset, byte, bit) in (0..100_000usize, 0..40usize, 0..8u8),
    ) {
        let point = RestartPoint::new(offset, byte, 1 << bit)?;
        prop_assert_eq!(
            lzss::decompress_from(&stream, params, point, 3000),
            reference::decompress_from(&stream, params, point, 3000)
        );
    }
}
