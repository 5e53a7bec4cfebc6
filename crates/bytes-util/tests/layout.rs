//! Payloads go back where they were.

use bytes_util::{Writer, layout};
use proptest::{prelude::*, test_runner::RngSeed};

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_layout_comes_back_and_survives_an_edit(
        file in prop::collection::vec(0..3u8, 64),
        spans in prop::collection::vec((4..48usize, 0..16usize), 1..8),
        edit in prop::collection::vec(0..3u8, 0..20),
    ) {
        let spans: Vec<_> = spans.into_iter().map(|(at, len)| at..at + len).collect();
        let (slots, trailer) = layout::survey(&file, 4, &spans);
        let mut parts: Vec<_> = slots.iter().zip(spans.iter().map(|s| &file[s.clone()])).collect();
        let write = |parts: &[_]| {
            let mut out = Writer::new();
            out.bytes(&file[..4]);
            let offsets = layout::place(&mut out, parts);
            out.bytes(trailer);
            (out.into_bytes(), offsets)
        };

        let starts = spans.iter().map(|span| span.start).collect();
        prop_assert_eq!(write(&parts), (file.clone(), starts));

        parts[0].1 = &edit;
        let (edited, offsets) = write(&parts);
        for ((_, payload), offset) in parts.iter().zip(offsets) {
            prop_assert!(edited[offset..].starts_with(payload));
        }
    }
}
