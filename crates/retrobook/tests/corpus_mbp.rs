//! Annotation files that other programs wrote, and ours against a book that calibre wrote.

mod corpus;

use mbp_annotations::{Annotation, Annotations, Kind, Position};
use palmdoc::MobiBook;
use serde_json::{Value, json};

#[test]
#[ignore = "needs the corpus"]
fn every_file_gives_its_answers() {
    let describe = |annotation: &Annotation| {
        json!({
            "kind": annotation.kind.to_string(),
            "start": annotation.start.0,
            "end": annotation.end.map(|end| end.0),
            "location": annotation.location(),
            "text": annotation.quote,
        })
    };
    for sample in corpus::samples("mbp") {
        let file = Annotations::open(&sample.path).unwrap();
        for (key, expected) in sample.expected.as_object().unwrap() {
            let found = match key.as_str() {
                "format" => json!(mbp_annotations::sniff(&sample.bytes).then_some("mbp")),
                "last_read" => json!(file.last_read().map(|position| position.0)),
                "annotations" => file.annotations().iter().map(describe).collect::<Value>(),
                _ => panic!("{}: no check for {key}", sample.name),
            };
            assert_eq!(&found, expected, "{}: {key}", sample.name);
        }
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

#[test]
fn our_samples_point_at_their_words_in_the_book() {
    let folder = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../testdata/mbp-annotations"
    );
    let book = MobiBook::open(format!("{folder}/source/causeway.mobi")).unwrap();
    let text = book.raw_text().unwrap();
    let words = |annotation: &Annotation| str::from_utf8(annotation.slice_utf8(&text)?).ok();

    let quoted = Annotations::open(format!("{folder}/sample.mbp")).unwrap();
    assert_eq!(quoted.book_id(), book.unique_id());
    let mut passages = quoted.annotations().to_vec();
    passages.retain(|annotation| annotation.quote.is_some() && annotation.end.is_some());
    assert_eq!(passages.len(), 4);
    for annotation in &passages {
        assert_eq!(words(annotation), annotation.quote.as_deref());
    }

    let unquoted = Annotations::open(format!("{folder}/no-quotes.mbp")).unwrap();
    let expected = "Walkers read it <i>carefully</i> &amp; drivers do not.";
    assert_eq!(words(&unquoted.annotations()[1]), Some(expected));
}
