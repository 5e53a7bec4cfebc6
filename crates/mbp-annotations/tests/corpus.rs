//! Annotation files that other programs wrote.

#[path = "../../../testdata/corpus.rs"]
mod corpus;

use mbp_annotations::{Annotation, Annotations, Kind, Position};

#[test]
#[ignore = "needs the corpus"]
fn every_file_gives_its_answers() {
    let describe = |annotation: &Annotation| {
        let fields = [
            Some(annotation.kind.to_string()),
            Some(annotation.start.to_string()),
            annotation.end.map(|end| end.to_string()),
            Some(annotation.location().to_string()),
            annotation.quote.clone(),
        ];
        fields.into_iter().flatten()
    };
    for sample in corpus::samples("mbp") {
        let file = Annotations::open(&sample.path).unwrap();
        assert_eq!(
            sample.answers("keys[]"),
            ["annotations", "format", "last_read"]
        );
        assert!(mbp_annotations::sniff(&sample.bytes));
        let last_read = file.last_read().map(|position| position.to_string());
        assert_eq!(last_read, sample.answer("last_read"), "{}", sample.name);
        let found: Vec<_> = file.annotations().iter().flat_map(describe).collect();
        let expected = sample.answers(".annotations[] | .kind, .start, .end, .location, .text");
        assert_eq!(found, expected, "{}", sample.name);
        assert_eq!(file.validate(), [], "{}", sample.name);
        assert!(file.serialize().unwrap() == sample.bytes, "{}", sample.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_note_added_and_removed_leaves_every_record_as_it_was() {
    for sample in corpus::samples("mbp") {
        let original = Annotations::parse(&sample.bytes).unwrap();
        let mut file = original.clone();
        let note = Annotation::new(Kind::Note, Position(0), Position(9)).with_note("First");
        file.add_annotation(note.clone()).unwrap();

        let bytes = file.serialize().unwrap();
        let mut file = Annotations::parse(&bytes).unwrap();
        assert_eq!(file.remove_annotation(0).unwrap(), note);
        assert_eq!(file.records(), original.records(), "{}", sample.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_transfer_in_text_mode_is_an_error() {
    for sample in corpus::samples("mbp") {
        let lines: Vec<_> = sample.bytes.split(|&byte| byte == b'\n').collect();
        let moved = lines.join(&b"\r\n"[..]);
        let original = Annotations::parse(&sample.bytes).unwrap();
        match Annotations::parse(&moved) {
            // A shift within a last state record moves nothing that is read.
            Ok(file) => assert_eq!(
                (file.last_read(), file.annotations()),
                (original.last_read(), &[][..])
            ),
            Err(_) => assert!(!original.annotations().is_empty(), "{}", sample.name),
        }
    }
}
