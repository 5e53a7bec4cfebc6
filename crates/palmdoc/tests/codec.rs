//! The four tokens, and the fast codec against plain reference code.

use palmdoc::{Compressor, DecodeError, Level};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

const LEVELS: [Level; 2] = [Level::Default, Level::Best];

/// The plainest decoder there can be.
fn reference_decompress(record: &[u8]) -> Result<Vec<u8>, DecodeError> {
    let mut out = Vec::new();
    let mut bytes = record.iter().copied().enumerate();
    while let Some((position, first)) = bytes.next() {
        let mut operand = || {
            bytes
                .next()
                .map(|(_, byte)| byte)
                .ok_or(DecodeError::Truncated { position })
        };
        match first {
            0x01..=0x08 => {
                for _ in 0..first {
                    out.push(operand()?);
                }
            }
            0x00 | 0x09..=0x7F => out.push(first),
            0x80..=0xBF => {
                let fields = usize::from(first - 0x80) * 256 + usize::from(operand()?);
                let (distance, decoded) = (fields / 8, out.len());
                if distance == 0 || distance > decoded {
                    return Err(DecodeError::Distance {
                        position,
                        distance,
                        decoded,
                    });
                }
                for _ in 0..fields % 8 + 3 {
                    out.push(out[out.len() - distance]);
                }
            }
            0xC0..=0xFF => out.extend([b' ', first - 0x80]),
        }
    }
    Ok(out)
}

/// The size of the shortest encoding, found by trying every token at every position.
fn reference_optimum(text: &[u8]) -> usize {
    let mut sizes = vec![0; text.len() + 1];
    for at in (0..text.len()).rev() {
        let rest = &text[at..text.len().min(at + 10)];
        let mut tokens: Vec<_> = (1..=rest.len().min(8)).map(|len| (1 + len, len)).collect();
        if let [0x00 | 0x09..=0x7F, ..] = rest {
            tokens.push((1, 1));
        }
        if let [b' ', 0x40..=0x7F, ..] = rest {
            tokens.push((1, 2));
        }
        let mut longest = 0;
        for from in at.saturating_sub(2047)..at {
            while longest < rest.len() && text[from..=from + longest] == rest[..=longest] {
                longest += 1;
            }
        }
        tokens.extend((3..=longest).map(|len| (2, len)));
        sizes[at] = tokens
            .iter()
            .map(|(size, len)| size + sizes[at + len])
            .min()
            .unwrap();
    }
    sizes[0]
}

fn compress(text: &[u8], level: Level) -> Vec<u8> {
    let mut record = Vec::new();
    Compressor::new(level).compress_into(text, &mut record);
    record
}

/// The same bytes on every run, with no pattern to find.
fn noise(len: usize) -> Vec<u8> {
    let mut state = 1u64;
    let next = |_| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 56) as u8
    };
    (0..len).map(next).collect()
}

#[test]
fn each_kind_of_token_is_written_and_read() {
    let cases: [(&[u8], &[u8]); 6] = [
        (b"", b""),
        (b"\0\t\x7F", b"\0\t\x7F"),
        (b"\x01\x08\x80\xFF", b"\x04\x01\x08\x80\xFF"),
        (b" ? @ \x7F ", b" ?\xC0\xFF "),
        (b"abcdeabcde", b"abcde\x80\x2A"),
        (b"aaaaaaaaaaa", b"a\x80\x0F"),
    ];
    for (text, record) in cases {
        assert_eq!(palmdoc::decompress(record).unwrap(), text);
        for level in LEVELS {
            assert_eq!(compress(text, level), record, "{level:?}");
        }
    }
}

#[test]
fn errors_say_what_and_where() {
    let error = palmdoc::decompress(b"ab\x03xy").unwrap_err();
    assert_eq!(error.position(), 2);
    assert_eq!(
        error.to_string(),
        "the compressed text is truncated inside the token at byte 2"
    );
    let error = palmdoc::decompress(b"a\xE2\x80\x20").unwrap_err();
    assert_eq!(error.position(), 2);
    assert_eq!(
        error.to_string(),
        "the copy at byte 2 reaches 4 bytes back, outside the 3 bytes decoded so far"
    );
}

#[test]
fn copy_reaches_2047_bytes_back_and_no_further() {
    for level in LEVELS {
        let record_with = |distance: usize| {
            let text = [
                &b"0123456789"[..],
                &vec![b'.'; distance - 10],
                b"0123456789",
            ]
            .concat();
            compress(&text, level)
        };
        assert!(record_with(2047).ends_with(b"\xBF\xFF"));
        assert!(record_with(2048).ends_with(b"0123456789"));
    }
}

#[test]
fn texts_far_longer_than_a_record_round_trip() {
    let words: Vec<u8> = noise(70_000)
        .iter()
        .map(|byte| b"an \xE9tes\n"[usize::from(byte % 8)])
        .collect();
    for text in [words, noise(70_000), vec![0; 70_000], b"abc".repeat(25_000)] {
        let [default, best] = LEVELS.map(|level| compress(&text, level));
        assert!(best.len() <= default.len());
        assert!(default.len() <= text.len() + text.len().div_ceil(8));
        for record in [default, best] {
            assert!(reference_decompress(&record).unwrap() == text);
            assert!(palmdoc::decompress(&record).unwrap() == text);
        }
    }
}

#[test]
fn long_text_loses_no_copy_at_the_joins_of_the_index() {
    let phrase: Vec<u8> = (b'0'..=b'z').collect();
    let text = phrase.repeat(1000);
    let copies = (text.len() - phrase.len()).div_ceil(10);
    for level in LEVELS {
        assert_eq!(compress(&text, level).len(), phrase.len() + 2 * copies);
    }
}

/// Noise, a small alphabet with every class of byte in it, and short phrases repeated.
fn any_text() -> impl Strategy<Value = Vec<u8>> {
    let letters = |alphabet: &'static [u8], max| {
        prop::collection::vec(prop::sample::select(alphabet), 0..max)
    };
    let piece = prop_oneof![
        prop::collection::vec(any::<u8>(), 0..20),
        letters(b" a1\0\x05\xE9", 80),
        letters(b"a\xE8\xE9", 80),
        (letters(b" abc.\xE9", 16), 1..6usize).prop_map(|(phrase, times)| phrase.repeat(times)),
    ];
    prop::collection::vec(piece, 0..8).prop_map(|pieces| pieces.concat())
}

fn assert_decodes_like_the_reference(record: &[u8]) {
    let expected = reference_decompress(record);
    assert_eq!(palmdoc::decompress(record), expected);
    assert_eq!(
        palmdoc::decompressed_len(record),
        expected.clone().map(|text| text.len())
    );

    let earlier = [b'#'; 2048];
    let mut out = earlier.to_vec();
    assert_eq!(
        palmdoc::decompress_into(record, &mut out).err(),
        expected.clone().err()
    );
    assert_eq!(out, [&earlier[..], &expected.unwrap_or_default()].concat());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn round_trips_at_both_levels(text in any_text()) {
        for level in LEVELS {
            let record = compress(&text, level);
            prop_assert!(record.len() <= text.len() + text.len().div_ceil(8));
            prop_assert_eq!(&reference_decompress(&record)?, &text);
            assert_decodes_like_the_reference(&record);
        }
    }

    #[test]
    fn buffer_grows_only_if_it_is_too_small(text in any_text(), capacity in 0..300usize) {
        for capacity in [capacity, text.len()] {
            let mut out = Vec::with_capacity(capacity);
            palmdoc::decompress_into(&palmdoc::compress(&text), &mut out)?;
            prop_assert_eq!(&out, &text);
            prop_assert_eq!(out.capacity() > capacity, text.len() > capacity);
        }
    }

    #[test]
    fn best_level_is_the_optimum(text in any_text()) {
        prop_assert_eq!(compress(&text, Level::Best).len(), reference_optimum(&text));
    }

    #[test]
    fn reused_compressor_appends_what_a_new_one_would(first in any_text(), second in any_text()) {
        for level in LEVELS {
            let (mut compressor, mut out) = (Compressor::new(level), Vec::new());
            compressor.compress_into(&first, &mut out);
            compressor.compress_into(&second, &mut out);
            prop_assert_eq!(out, [compress(&first, level), compress(&second, level)].concat());
        }
    }

    #[test]
    fn agrees_with_the_reference_on_damaged_records(
        text in any_text(),
        edits in prop::collection::vec(any::<(Index, u8)>(), 0..4),
        cut: Index,
    ) {
        let mut record = palmdoc::compress(&text);
        for (place, byte) in edits {
            record.insert(place.index(record.len() + 1), byte);
        }
        assert_decodes_like_the_reference(&record);
        assert_decodes_like_the_reference(&record[..cut.index(record.len() + 1)]);
    }

    #[test]
    fn agrees_with_the_reference_on_noise_after_a_full_window(tail: Vec<u8>) {
        let window: Vec<u8> = noise(1024).iter().map(|byte| byte | 0xC0).collect();
        assert_decodes_like_the_reference(&[window, tail].concat());
    }
}
