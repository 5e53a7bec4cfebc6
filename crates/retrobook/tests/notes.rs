//! `retrobook notes`.
#![cfg(feature = "cli")]

mod tool;

use mbp_annotations::{Annotation, Annotations, Kind, Position};
use serde_json::json;
use tool::{Folder, palmdoc, testdata};

fn folder_with(annotations: impl IntoIterator<Item = Annotation>) -> Folder {
    let builder = Annotations::builder().last_read(Position(7));
    let builder = annotations
        .into_iter()
        .fold(builder, |builder, a| builder.annotation(a));
    let folder = Folder::new();
    folder.write("n.mbp", builder.build().unwrap().serialize().unwrap());
    folder
}

fn span(kind: Kind, start: u32, end: u32) -> Annotation {
    Annotation::new(kind, Position(start), Position(end))
}

#[test]
fn json_is_in_reading_order_with_inclusive_ends() {
    let note = span(Kind::Note, 300, 310).with_note("mine");
    let folder = folder_with([note, span(Kind::Highlight, 4, 8).with_quote("quick")]);
    let wanted = json!({"last_read": 7, "annotations": [
        {"kind": "highlight", "start": 4, "end": 8, "location": 1, "text": "quick", "note": null, "color": "#ffff00"},
        {"kind": "note", "start": 300, "end": 310, "location": 3, "text": null, "note": "mine", "color": "#000000"},
    ]});
    assert_eq!(folder.json(&["notes", "n.mbp", "--json"]), wanted);
}

#[test]
fn a_book_fills_in_quotes_without_markup() {
    let folder = folder_with([
        span(Kind::Highlight, 8, 35),
        span(Kind::Highlight, 900, 901),
    ]);
    folder.write("b", palmdoc("<html><p id=x>a <b>b</b>c &amp;<p>d e"));
    let run = folder.ok(&["notes", "n.mbp", "--book", "b"]);
    assert!(run.out.contains("\n> a bc &amp; d\n"), "{}", run.out);
    assert!(run.err.contains("1 of the annotations lie outside"));
    let other = testdata("amb/sample.amb");
    folder.fails(
        &["notes", "n.mbp", "--book", &other],
        &["sample.amb", "PalmDoc or Mobipocket"],
    );
}

#[test]
fn quotes_come_from_a_book_that_calibre_wrote() {
    let [notes, book] = ["no-quotes.mbp", "source/causeway.mobi"]
        .map(|name| testdata(&format!("mbp-annotations/{name}")));
    let run = Folder::new().ok(&["notes", &notes, "--csv", "--book", &book]);
    assert!(
        run.out
            .contains(",Walkers read it carefully & drivers do not.,")
    );
    assert!(run.out.contains(",the names of the stars —,"));
    assert_eq!(run.err, "");
}

#[test]
fn drawings_come_as_svg_in_every_form() {
    let (folder, file) = (Folder::new(), testdata("mbp-annotations/sample.mbp"));
    assert!(
        folder
            .ok(&["notes", &file])
            .out
            .contains("](data:image/svg+xml;base64,")
    );
    for form in ["--csv", "--json"] {
        assert!(
            folder
                .ok(&["notes", &file, form])
                .out
                .contains("<polyline stroke=")
        );
    }
}

#[test]
fn a_note_is_no_formula_markup_or_control_sequence() {
    let note = span(Kind::Note, 0, 1)
        .with_quote("=1+1")
        .with_note(" @x <b>\x1B[2J\u{9B}");
    let folder = folder_with([note]);
    assert!(
        folder
            .ok(&["notes", "n.mbp", "--csv"])
            .out
            .contains(",'=1+1,' @x")
    );
    assert!(folder.ok(&["notes", "n.mbp"]).out.contains("&lt;b&gt;"));
    for form in [&[][..], &["--csv"], &["--json"]] {
        let out = folder.ok(&[&["notes", "n.mbp"], form].concat()).out;
        assert!(!out.contains(['\x1B', '\u{9B}']));
    }
}
