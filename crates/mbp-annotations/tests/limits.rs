//! Hostile files are refused, or read in memory that their size explains.

mod bytes;

use bytes::*;
use mbp_annotations::{
    Annotation, Annotations, Error, Fault, Kind, LimitExceeded, Limits, PalmError, Position,
};

fn sharing(payload: Vec<u8>, mark: Vec<u8>, count: u32) -> Vec<u8> {
    let marks = (2..2 + count).map(|id| (id, mark.clone()));
    file(
        &[(0, bpar(0, NONE)), (1, payload)]
            .into_iter()
            .chain(marks)
            .collect::<Vec<_>>(),
    )
}

fn is_too_much(bytes: &[u8]) -> bool {
    matches!(
        Annotations::parse(bytes),
        Err(Error::Limit(LimitExceeded::Decoded(_)))
    )
}

#[test]
fn thousands_of_annotations_cannot_share_one_large_text() {
    let mark = bkmk([0, 1], 0, 2, [1, 1, NONE, NONE]);
    assert!(is_too_much(&sharing(
        block("DATA", &[0x4E; 1 << 20]),
        mark,
        5000
    )));
}

#[test]
fn thousands_of_strokes_cannot_share_one_long_line() {
    let (strokes, points) = (5000, 100_000);
    let table = [1, 0, points, 0].repeat(strokes as usize);
    let line = vec![0; 2 * points as usize];
    let drawing = adqm(&[&[1, 0, 0, 9, 9, 0, strokes][..], &table, &[points], &line].concat());
    assert!(is_too_much(&sharing(
        drawing,
        bkmk([0, NONE], 0, 8, [NONE, NONE, NONE, 1]),
        1
    )));
}

#[test]
fn huge_counts_in_a_tiny_file_allocate_nothing() {
    for counts in [[NONE, 0], [0, NONE]] {
        let drawing = adqm(&[&[1, 0, 0, 9, 9, 0][..], &counts].concat());
        let bytes = sharing(drawing, bkmk([0, NONE], 0, 8, [NONE, NONE, NONE, 1]), 1);
        assert_eq!(
            Annotations::parse(&bytes).unwrap().validate()[0].fault,
            Fault::BadDrawing
        );
    }
    let mut bytes = file(&[(0, bpar(0, NONE))]);
    bytes[76..78].fill(0xFF);
    assert!(matches!(
        Annotations::parse(&bytes),
        Err(Error::Palm(PalmError::Truncated(_)))
    ));
}

#[test]
fn an_annotation_that_points_to_itself_can_be_removed() {
    let bytes = file(&[(0, bpar(0, NONE)), (1, bkmk([0, NONE - 1], 0, 4, [1; 4]))]);
    let mut file = Annotations::parse(&bytes).unwrap();
    assert_eq!(file.validate()[0].fault, Fault::BadPointer(1));
    assert_eq!(file.remove_annotation(0).unwrap().slice(b"short"), None);
    assert_eq!(file.records().len(), 1);
}

#[test]
fn a_file_can_be_filled_but_not_overfilled() {
    let highlight = |at| Annotation::new(Kind::Highlight, Position(at), Position(at));
    let mut file = Annotations::builder().build().unwrap();
    file.add_annotations((0..21_844).rev().map(highlight))
        .unwrap();
    assert_eq!((file.records().len(), file.validate()), (65_533, vec![]));
    assert!(matches!(
        file.add_annotation(highlight(0)),
        Err(Error::Palm(PalmError::TooLarge))
    ));
}

#[test]
fn the_input_limit_is_named() {
    let limits = Limits::default().with_max_input(100);
    let error = Annotations::parse_with(&samples()[0], limits).unwrap_err();
    assert!(error.to_string().contains("input limit of 100 bytes"));
}

#[test]
#[cfg(all(unix, feature = "std"))]
fn an_endless_input_is_refused() {
    let error = Annotations::open("/dev/zero").unwrap_err();
    assert!(matches!(error, Error::Limit(LimitExceeded::Input(_))));
}
