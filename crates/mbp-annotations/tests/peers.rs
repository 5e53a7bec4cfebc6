//! Other programs read what we write.

use std::{fs, path::Path, process::Command};

use mbp_annotations::{Annotation, Annotations, Drawing, Field, Kind, Position};

/// What calibre's Kindle driver finds: the position, then a line for each annotation.
fn read_with_calibre(file: &Annotations<'_>, name: &str) -> Vec<String> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, file.serialize().unwrap()).unwrap();
    let script = "import os
from calibre.devices.kindle.bookmark import Bookmark
found = Bookmark(os.environ['MBP'], 0, 'mobi', 'mbp')
print(found.last_read)
for _, note in sorted(found.user_notes.items()):
    print(note['displayed_location'], note['type'], note['text'])";
    let mut calibre = Command::new("calibre-debug");
    let output = calibre
        .args(["-c", script])
        .env("MBP", path)
        .output()
        .expect("calibre runs");
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(String::from)
        .collect()
}

#[test]
#[ignore = "needs calibre"]
fn calibre_finds_what_we_built_and_what_we_then_changed() {
    let mark = |kind, start| Annotation::new(kind, Position(start), Position(start + 4));
    let mut file = Annotations::builder()
        .last_read(Position(9000))
        .metadata(Field::Title, "Tides")
        .annotation(mark(Kind::Highlight, 10).with_quote("marsh"))
        .annotation(mark(Kind::Bookmark, 160).with_note("Here"))
        .annotation(mark(Kind::Note, 310).with_quote("heron").with_note("Grey?"))
        .annotation(mark(Kind::Note, 460).with_note("No quote"))
        .annotation(mark(Kind::Drawing(Drawing::default()), 610).with_quote("stilt"))
        .build()
        .unwrap();
    let expected = [
        "9000",
        "1 Highlight marsh",
        "2 Bookmark None",
        "3 Note Grey?",
        "4 Note No quote",
        // calibre knows no drawings.
        "5 Bookmark None",
    ];
    assert_eq!(read_with_calibre(&file, "built.mbp"), expected);

    file.remove_annotation(4).unwrap();
    file.remove_annotation(2).unwrap();
    file.replace_annotation(
        0,
        mark(Kind::Note, 10).with_quote("marsh").with_note("Salt"),
    )
    .unwrap();
    file.add_annotation(mark(Kind::Highlight, 760).with_quote("reeds"))
        .unwrap();
    file.set_last_read(Position(12)).unwrap();
    let expected = [
        "12",
        "1 Note Salt",
        "2 Bookmark None",
        "4 Note No quote",
        "6 Highlight reeds",
    ];
    assert_eq!(read_with_calibre(&file, "edited.mbp"), expected);
}
