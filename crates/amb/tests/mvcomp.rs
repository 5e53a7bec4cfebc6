//! The codec against a plain decoder.

mod fixture;

use amb::mvcomp::{DecodeError, compress, decompress};
use proptest::prelude::*;

fn reference(input: &[u8]) -> Option<Vec<u8>> {
    let mut input = input.iter().copied();
    let mut out = Vec::new();
    while let Some(low) = input.next() {
        let word = usize::from(u16::from_le_bytes([low, input.next()?]));
        if word >> 12 == 0 {
            out.push(low);
            for _ in 0..2 * (word >> 8) {
                out.push(input.next()?);
            }
        } else {
            for _ in 0..=word >> 12 {
                out.push(out[out.len().checked_sub((word & 0xFFF) + 1)?]);
            }
        }
    }
    Some(out)
}

#[test]
fn decodes_literal_runs_and_overlapping_copies() {
    assert_eq!(decompress(b"a\x01bc\x01\x40").unwrap(), b"abcbcbcb");
}

#[test]
fn damage_is_reported_with_its_offset() {
    let (position, distance) = (2, 2);
    assert_eq!(
        decompress(b"a\0b"),
        Err(DecodeError::Truncated { position })
    );
    assert_eq!(
        decompress(b"a\0b\x01c"),
        Err(DecodeError::Truncated { position })
    );
    assert_eq!(
        decompress(b"a\0\x01\x10"),
        Err(DecodeError::Distance { position, distance })
    );
}

#[test]
fn copies_reach_the_edge_of_the_window_and_no_further() {
    for (period, shrinks) in [(4096, true), (4097, false)] {
        let input = fixture::noise(period).repeat(2);
        let packed = compress(&input);
        assert_eq!(packed.len() < 5000, shrinks);
        assert_eq!(reference(&packed).unwrap(), input);
    }
}

#[test]
fn runs_shrink_eightfold_and_noise_grows_by_a_31st() {
    assert_eq!(compress(&[0; 16_001]).len(), 2002);
    assert!(compress(&fixture::noise(31_000)).len() <= 32_000);
}

proptest! {
    #![proptest_config(fixture::seeded(256))]

    #[test]
    fn any_input_round_trips(bytes in prop::collection::vec(any::<u8>(), 0..600), bits in 0..8) {
        let input: Vec<u8> = bytes.iter().map(|byte| byte >> bits).collect();
        let packed = compress(&input);
        prop_assert_eq!(&reference(&packed).unwrap(), &input);
        prop_assert_eq!(decompress(&packed)?, input);
    }

    #[test]
    fn damaged_input_decodes_as_the_reference_does(
        input in prop::collection::vec(0..4u8, 1..300),
        (at, byte, cut) in (any::<prop::sample::Index>(), any::<u8>(), 0..3usize),
    ) {
        let mut packed = compress(&input);
        *at.get_mut(&mut packed) = byte;
        packed.truncate(packed.len() - cut);
        prop_assert_eq!(decompress(&packed).ok(), reference(&packed));
    }
}
