//! Damage costs as little as it can, and never passes in silence.

mod bytes;

use bytes::*;
use mbp_annotations::{Annotations, Error, Fault, Severity, Tag, Warning};

/// The desktop file with another record under `id`.
fn with_record(id: u32, record: Vec<u8>) -> Annotations<'static> {
    let mut records = desktop_records();
    records
        .iter_mut()
        .find(|(known, _)| *known == id)
        .unwrap()
        .1 = record;
    let bytes = file(&records);
    let file = Annotations::parse(&bytes).unwrap().into_owned();
    assert_eq!(file.serialize().unwrap(), bytes);
    file
}

fn faults(file: &Annotations<'_>) -> Vec<Fault> {
    let problems = file.validate().into_iter().take(file.warnings().len());
    problems.map(|problem| problem.fault).collect()
}

fn starts(file: &Annotations<'_>) -> Vec<u32> {
    file.annotations()
        .iter()
        .map(|annotation| annotation.start.0)
        .collect()
}

#[test]
fn a_damaged_bkmk_costs_its_annotation_alone() {
    let no_start = bkmk([NONE, 5], 0, 2, [NONE; 4]);
    for record in [
        vec![0; 56],
        block("BKMK", &[0; 12]),
        block("BKMX", &[0; 48]),
        no_start,
    ] {
        let file = with_record(3, record);
        assert_eq!(starts(&file), [100, 300, 400, 500, 600]);
        assert_eq!(file.warnings().len(), 1);
    }
}

#[test]
fn a_damaged_quote_leaves_the_note_and_its_place() {
    let file = with_record(13, [&b"DATA"[..], &words(&[NONE, 0])].concat());
    let note = &file.annotations()[1];
    assert_eq!(
        (note.quote.as_deref(), note.note.as_deref()),
        (None, Some("Or a tern? 🐦"))
    );
    assert!(matches!(
        faults(&file)[..],
        [Fault::Truncated { .. }, Fault::BadPointer(13)]
    ));
    assert_eq!(file.validate()[0].severity, Severity::Error);
}

#[test]
fn bad_utf_16_is_marked_and_reported() {
    for body in [&b"\0a\xD8\x00"[..], b"\0a\0"] {
        let file = with_record(12, block("DATA", body));
        assert_eq!(file.annotations()[1].note.as_deref(), Some("a\u{FFFD}"));
        assert_eq!(faults(&file), [Fault::BadText]);
    }
}

#[test]
fn a_length_that_hides_text_is_reported() {
    let file = with_record(12, [text("DATA", "a"), b"\0b\0c\0d".to_vec()].concat());
    assert_eq!(faults(&file), [Fault::Surplus(6)]);
}

#[test]
fn a_damaged_drawing_costs_its_annotation_alone() {
    let past_the_points = adqm(&[1, 0, 0, 9, 9, 0, 1, 1, 0, 2, 0, 1, 5, 5]);
    for record in [past_the_points, adqm(&[1]), text("DATA", "no drawing")] {
        let file = with_record(40, record);
        assert_eq!(starts(&file), [100, 200, 300, 400, 600]);
        assert_eq!(faults(&file), [Fault::BadDrawing]);
    }
}

#[test]
fn a_damaged_bpar_costs_the_position_alone() {
    let mut file = with_record(0, vec![0; 40]);
    assert_eq!((file.last_read(), file.annotations().len()), (None, 6));
    assert!(faults(&file).contains(&Fault::NoBpar));
    assert!(matches!(file.set_last_read(None), Err(Error::NoBpar)));
}

#[test]
fn an_id_that_two_records_claim_is_not_guessed_at() {
    let mut records = desktop_records();
    records.insert(1, (11, text("DATA", "an impostor")));
    let bytes = file(&records);
    let file = Annotations::parse(&bytes).unwrap();
    assert_eq!(file.annotations()[0].quote, None);
    assert_eq!(faults(&file), [Fault::BadPointer(11)]);
}

#[test]
fn a_bkmk_with_the_id_of_a_text_does_not_hide_it() {
    let mut records = desktop_records();
    records.last_mut().unwrap().0 = 11;
    let bytes = file(&records);
    let file = Annotations::parse(&bytes).unwrap();
    assert_eq!(file.annotations()[0].quote.as_deref(), Some("salt wind"));
}

#[test]
fn an_unknown_record_is_kept_with_a_warning() {
    let file = with_record(55, text("LANG", "en"));
    let fault = Fault::UnknownTag(Tag(*b"LANG"));
    assert_eq!(file.warnings(), [Warning::Irregular { record: 20, fault }]);
}

#[test]
fn every_truncation_is_reported() {
    for bytes in samples() {
        for len in 0..bytes.len() {
            let message = match Annotations::parse(&bytes[..len]) {
                Ok(file) => file.warnings().iter().map(Warning::to_string).collect(),
                Err(error) => error.to_string(),
            };
            assert!(message.contains("truncated"), "cut at {len}: {message:?}");
        }
    }
}

#[test]
fn a_transfer_in_text_mode_is_an_error() {
    let bytes = file(&[
        (0, bpar(0, NONE)),
        (1, text("DATA", "two\nlines")),
        (2, bkmk([5, 9], 0x20, 2, [NONE, 1, NONE, NONE])),
    ]);
    let lines: Vec<_> = bytes.split(|&byte| byte == b'\n').collect();
    let error = Annotations::parse(&lines.join(&b"\r\n"[..])).unwrap_err();
    assert!(matches!(error, Error::Misaligned { tag: Tag(tag), .. } if &tag == b"BKMK"));

    let recoded = String::from_utf8_lossy(&samples()[0]).into_owned();
    assert!(Annotations::parse(recoded.as_bytes()).is_err());
}

#[test]
fn a_byte_added_or_lost_anywhere_never_gives_a_wrong_answer() {
    let position_only = file(&[(0, bpar(0x0001_0A0B, 1)), (1, words(&[700]))]);
    for bytes in [
        file(&desktop_records()),
        samples()[1].clone(),
        position_only,
    ] {
        let sound = Annotations::parse(&bytes).unwrap();
        for at in 0..bytes.len() {
            let (before, after) = bytes.split_at(at);
            for shifted in [
                [before, b"\r", after].concat(),
                [before, &after[1..]].concat(),
            ] {
                if let Ok(file) = Annotations::parse(&shifted) {
                    let mut found = file.annotations().iter();
                    assert!(
                        found.all(|one| sound.annotations().contains(one)),
                        "byte {at}"
                    );
                    assert_eq!(file.last_read(), sound.last_read(), "byte {at}");
                    let is_whole = file.annotations() == sound.annotations();
                    assert!(is_whole || !file.warnings().is_empty(), "byte {at}");
                }
            }
        }
    }
}

#[test]
fn a_table_that_leaves_records_out_is_an_error() {
    let mut bytes = file(&desktop_records());
    bytes[77] -= 1;
    assert!(matches!(
        Annotations::parse(&bytes),
        Err(Error::Misaligned { .. })
    ));
    assert!(matches!(Annotations::parse(&file(&[])), Err(Error::NoBpar)));
}
