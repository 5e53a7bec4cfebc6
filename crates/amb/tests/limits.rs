//! Hostile books are refused, or finished in bounded time and memory.

mod fixture;

use amb::{Archive, Error, Fault, LimitExceeded, Limits, WordIndex};

/// A file of `count` entries that all point at `payload`.
fn shared(count: usize, extension: &str, payload: &[u8]) -> Vec<u8> {
    let row = |n| (format!("{n}.{extension}"), 0, payload.len());
    fixture::with_rows(&(0..count).map(row).collect::<Vec<_>>(), payload)
}

fn is_past_decoded_limit<T>(result: amb::Result<T>) -> bool {
    matches!(result, Err(Error::Limit(LimitExceeded::Decoded(_))))
}

#[test]
fn a_huge_count_in_a_tiny_file_is_truncation() {
    assert!(matches!(
        Archive::parse(b"AMB1\xFF\xFF"),
        Err(Error::Truncated(_))
    ));
    let huge_lists = [&[0xFF; 2][..], &[0; 512]].concat();
    assert!(matches!(
        WordIndex::parse(&huge_lists),
        Err(Error::BadWordIndex { offset: 0 })
    ));
}

#[test]
fn four_gibibytes_of_one_shared_payload_are_refused() {
    assert!(is_past_decoded_limit(Archive::parse(&shared(
        65_535,
        "ama",
        &[b'a'; 65_535]
    ))));
}

#[test]
fn compressed_entries_count_at_their_real_size() {
    let bomb = [&b"a\0"[..], &b"\0\xF0".repeat(32_766)].concat();
    assert!(is_past_decoded_limit(Archive::parse(&shared(
        4000, "amc", &bomb
    ))));

    let bytes = shared(2, "amc", b"a\0\0\xF0");
    let parse = |max| Archive::parse_with(&bytes, Limits::default().with_max_decoded(max));
    assert!(is_past_decoded_limit(parse(33)));
    assert_eq!(parse(34).unwrap().entries().len(), 2);
}

#[test]
fn text_that_triples_as_utf_8_is_held_to_the_limit() {
    let bytes = shared(10, "ama", &[0xC4; 100]);
    let book = Archive::parse_with(&bytes, Limits::default().with_max_decoded(2000)).unwrap();
    assert!(is_past_decoded_limit(book.text()));
}

#[test]
fn a_large_input_is_refused() {
    let refused = Archive::parse_with(b"AMB1\0\0", Limits::default().with_max_input(5));
    assert!(matches!(
        refused,
        Err(Error::Limit(LimitExceeded::Input(5)))
    ));
}

#[test]
#[cfg(all(unix, feature = "std"))]
fn an_endless_input_is_refused() {
    assert!(matches!(
        Archive::open("/dev/zero"),
        Err(Error::Limit(LimitExceeded::Input(_)))
    ));
}

#[test]
fn a_cycle_through_the_most_articles_possible_is_walked_once() {
    let mut builder = Archive::builder().article("index.ama", "%l1:");
    for n in (1..65_535).rev() {
        builder = builder.article(format!("{n}.ama"), format!("%l{}:%lindex:", n % 65_534 + 1));
    }
    let mut book = builder.build().unwrap();
    let order = book.reading_order();
    assert_eq!((order.len(), order[65_534].name()), (65_535, "65534.ama"));
    assert!(matches!(
        book.set_title("One more"),
        Err(Error::TooManyEntries(65_536))
    ));
}

#[test]
fn a_flood_of_faults_gives_a_report_of_bounded_size() {
    let bytes = shared(5, "ama", &b"%?".repeat(30_000));
    let problems = Archive::parse(&bytes).unwrap().validate();
    assert_eq!(problems.len(), 100_002);
    assert_eq!(problems[100_001].fault, Fault::TooManyProblems(50_000));
}

#[test]
fn a_long_target_is_not_repeated_for_each_piece_of_its_label() {
    let ama = format!("%l{}:{}", "é".repeat(15_000), "%%".repeat(15_000));
    let book = fixture::book(&[("index.ama", ama)]);
    let article = book.article("index").unwrap();
    assert_eq!(article.lines().next().unwrap().spans.len(), 1);
}
