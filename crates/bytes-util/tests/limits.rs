//! Reads stop at the end of the data and at the limits.

use bytes_util::{LimitExceeded, Limits, Reader};

#[test]
fn a_huge_count_fails_without_overflow() {
    let mut input = Reader::at(&[0; 8], 2);
    assert!(input.table(usize::MAX, 20).is_err());
    assert_eq!(input.position(), 2);
}

#[test]
fn a_string_needs_its_terminator() {
    let mut input = Reader::new(b"one\0two");
    assert_eq!(input.c_string(), Ok(&b"one"[..]));
    assert!(input.c_string().is_err());
}

#[test]
fn a_budget_is_shared_by_all_parts() {
    let mut budget = Limits::default().with_max_decoded(10).budget();
    assert_eq!(budget.spend(6), Ok(()));
    assert_eq!(budget.spend(5), Err(LimitExceeded::Decoded(10)));
}

#[test]
#[cfg(all(unix, feature = "std"))]
fn an_endless_file_stops_at_the_input_limit() {
    let result: Result<_, Box<dyn std::error::Error>> = Limits::default()
        .with_max_input(1000)
        .read_file("/dev/zero".as_ref());
    let error = result.unwrap_err();
    assert_eq!(error.downcast_ref(), Some(&LimitExceeded::Input(1000)));
}
