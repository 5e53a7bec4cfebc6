//! MBP files: what parses comes back byte for byte, and an edit touches no other annotation.
#![no_main]

use mbp_annotations::{Annotations, Field, Kind, Limits, Position};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::default().with_max_decoded(1 << 20);
    let Ok(file) = Annotations::parse_with(bytes, limits) else {
        return;
    };
    assert!(mbp_annotations::sniff(bytes));
    assert_eq!(file.serialize().unwrap(), bytes);
    assert!(file.validate().len() >= file.warnings().len());
    assert!(
        file.annotations()
            .is_sorted_by_key(|annotation| annotation.start)
    );
    _ = (file.book_name(), file.title(), file.last_read());
    for annotation in file.annotations() {
        assert_eq!(
            annotation.slice(bytes).is_some(),
            annotation.slice_utf8(bytes).is_some()
        );
    }

    let mut copy = Annotations::builder().build().unwrap();
    if copy.add_annotations(file.annotations().to_vec()).is_ok() {
        let bytes = copy.serialize().unwrap();
        assert_eq!(
            Annotations::parse(&bytes).unwrap().annotations(),
            file.annotations()
        );
    }

    let mut edited = file.clone();
    _ = edited.set_last_read(Position(7));
    _ = edited.set_metadata(Field::Title, "A new title");
    assert_eq!(edited.annotations(), file.annotations());
    if let Some((first, others)) = file.annotations().split_first() {
        let mut note = first.clone().with_note("Reworded");
        note.kind = Kind::Note;
        if edited.replace_annotation(0, note.clone()).is_ok() {
            assert_eq!(edited.annotations().split_first(), Some((&note, others)));
        }
        if edited.remove_annotation(0).is_ok() {
            assert_eq!(edited.annotations(), others);
        }
    }
    if file.warnings().is_empty() {
        let bytes = edited.serialize().unwrap();
        assert_eq!(
            Annotations::parse(&bytes).unwrap().annotations(),
            edited.annotations()
        );
    }
});
