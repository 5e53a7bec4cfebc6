//! Damage costs as little as it can, and never passes in silence.

mod bytes;

use bytes::*;
use palmdoc::{Document, Error, Fault, Place, Severity, Warning};

#[test]
fn every_truncation_of_every_sample_is_reported() {
    for name in SAMPLES {
        let bytes = testdata(name);
        for len in 0..bytes.len() {
            let ends_empty = |cut: &Document<'_>| {
                let last = cut.trailing_records().last();
                last.is_some_and(|record| record.data.is_empty())
            };
            let message = match Document::parse(&bytes[..len]) {
                // Writers leave such a record too.
                Ok(cut) if ends_empty(&cut) => continue,
                Ok(cut) => cut.warnings().iter().map(Warning::to_string).collect(),
                Err(error) => error.to_string(),
            };
            assert!(
                message.contains("truncated"),
                "{name} cut at {len}: {message:?}"
            );
        }
    }
}

#[test]
fn an_empty_or_padding_last_record_is_no_truncation() {
    for (count, last) in [(1, &b""[..]), (2, b""), (1, b"\0\0")] {
        let bytes = file(&[&header(2, 4, count), b"four", last]);
        assert_eq!(Document::parse(&bytes).unwrap().validate(), []);
    }
}

#[test]
fn a_miscount_that_writers_are_known_for_is_no_truncation() {
    for bytes in [
        testdata("txt2pdbdoc-crlf.pdb"),
        file(&[&header(1, 7, 1), b"a\nb\n."]),
        file(&[&header(1, 4096, 1), b"four"]),
        file(&[&header(1, 4, 2), b"four"]),
    ] {
        let problems = Document::parse(&bytes).unwrap().validate();
        assert!(matches!(&problems[..], [one] if !one.to_string().contains("truncated")));
    }
}

#[test]
fn a_short_image_before_the_last_record_is_its_writers_doing() {
    let bytes = file(&[&header(1, 0, 0), b"GIF89a, which never ends", &[0; 20]]);
    let document = Document::parse(&bytes).unwrap();
    assert!(matches!(
        document.warnings(),
        [Warning::Irregular { record: 1, .. }]
    ));
}

#[test]
fn a_wrong_declared_length_costs_no_text() {
    for declared in [0, 2, 5000, u32::MAX] {
        let bytes = file(&[&header(1, declared, 1), b"four"]);
        let document = Document::parse(&bytes).unwrap();
        assert_eq!(
            (&*document.text().unwrap(), document.raw_text_len()),
            ("four", 4)
        );
        let fault = Fault::WrongLength {
            declared: declared as usize,
            actual: 4,
        };
        assert_eq!(
            document.warnings(),
            [Warning::Irregular { record: 0, fault }]
        );
    }
}

#[test]
fn missing_records_are_reported_and_a_bookmark_cannot_pose_as_one() {
    let bytes = file(&[&header(1, 4, 2), b"four"]);
    let mut document = Document::parse(&bytes).unwrap();
    assert_eq!(document.text().unwrap(), "four");
    assert_eq!(
        document.validate()[0].fault,
        Fault::MissingRecords {
            declared: 2,
            actual: 1
        }
    );
    assert!(matches!(
        document.add_bookmark("a", 0),
        Err(Error::Damaged { record: 0, .. })
    ));
}

#[test]
fn one_bad_record_leaves_the_others_readable_and_in_place() {
    let text = ["a".repeat(4096), "b".repeat(4096), "end".into()].concat();
    let sound = Document::builder().title("t").text(text).build().unwrap();
    let bytes = edited(&sound.serialize().unwrap(), |database| {
        database.records[2].data = b"bb\xBF\xFFbb".to_vec().into();
    });
    let mut document = Document::parse(&bytes).unwrap();
    assert!(matches!(
        document.text(),
        Err(Error::Damaged { record: 2, .. })
    ));
    assert_eq!(document.read_range(8192..9000).unwrap(), b"end");
    assert!(
        document
            .text_records()
            .map(|record| record.data().is_ok())
            .eq([true, false, true])
    );
    let problems = document.validate();
    assert_eq!(
        (problems[0].severity, problems[0].place),
        (Severity::Error, Place::Record(2))
    );

    assert_eq!(document.repair().unwrap(), problems);
    assert_eq!(
        document.text().unwrap(),
        format!("{}{:4096}end", "a".repeat(4096), "bb")
    );
    assert_eq!(document.validate(), []);
}

#[test]
fn repair_keeps_what_precedes_a_cut_and_still_warns_of_it() {
    let bytes = file(&[&header(2, 9, 1), b"cut\x80"]);
    let mut document = Document::parse(&bytes).unwrap();
    assert!(
        document
            .text()
            .unwrap_err()
            .to_string()
            .contains("truncated")
    );
    assert_eq!(document.repair().unwrap().len(), 1);
    assert_eq!(document.text().unwrap(), "cut");
    assert!(document.warnings()[0].to_string().contains("truncated"));
}

#[test]
fn validation_finds_a_record_too_large_for_a_reader() {
    let bytes = plain(&[&[b'a'; 4097]]);
    let fault = Fault::OversizedRecord {
        len: 4097,
        limit: 4096,
    };
    assert_eq!(Document::parse(&bytes).unwrap().validate()[0].fault, fault);
}

#[test]
fn a_cut_image_of_any_format_is_reported() {
    for (start, end) in [
        (&b"GIF89a"[..], &b"\0;"[..]),
        (b"\xFF\xD8\xFF", b"\xFF\xD9"),
        (b"\x89PNG", b"IEND\xAE\x42\x60\x82"),
    ] {
        let image = [start, &[7; 30], end, &[0; 2]].concat();
        let warnings = |len| {
            let bytes = file(&[&header(1, 0, 0), &image[..len]]);
            Document::parse(&bytes).unwrap().warnings().to_vec()
        };
        assert_eq!(warnings(image.len()), []);
        let fault = Fault::TruncatedImage;
        assert_eq!(
            warnings(image.len() - 3),
            [Warning::Damaged { record: 1, fault }]
        );
    }
}
