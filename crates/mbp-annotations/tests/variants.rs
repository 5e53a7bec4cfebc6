//! Where the description of the format allows two readings, both open.

mod bytes;

use bytes::*;
use mbp_annotations::{Annotation, Annotations, Color, Drawing, Field, Kind, Position};

fn open(name: &str) -> Annotations<'static> {
    Annotations::open(testdata(name)).unwrap()
}

fn reopened(file: &Annotations<'_>) -> Annotations<'static> {
    let bytes = file.serialize().unwrap();
    Annotations::parse(&bytes).unwrap().into_owned()
}

const VARIANTS: [&str; 2] = [
    "mbp-drawing-first-pointer.mbp",
    "mbp-bookmark-unindexed.mbp",
];

#[test]
fn a_drawing_under_the_first_pointer_and_an_unlisted_bookmark_are_read() {
    for name in VARIANTS {
        let file = open(name);
        let [note, _, _, drawing, bookmark] = file.annotations() else {
            panic!("{name}: {:?}", file.annotations());
        };
        assert_eq!(note.note.as_deref(), Some("my note"));
        assert!(matches!(&drawing.kind, Kind::Drawing(drawing) if drawing.strokes.len() == 1));
        assert_eq!(drawing.quote.as_deref(), Some("under drawing"));
        assert_eq!(bookmark.note.as_deref(), Some("bookmarked words"));
        assert_eq!(file.metadata(Field::Abstract), Some("The abstract"));
        assert_eq!(file.metadata(Field::Category), Some("Categ"));
        assert_eq!(file.metadata(Field::Cover), Some("c:\\cover.jpg"));
        assert_eq!(file.validate(), [], "{name}");
        assert_eq!(
            file.serialize().unwrap(),
            std::fs::read(testdata(name)).unwrap()
        );
    }
}

#[test]
fn both_survive_edits() {
    for name in VARIANTS {
        let mut file = open(name);
        let mut expected = file.annotations().to_vec();
        expected[3].quote = Some("another quote".into());
        file.replace_annotation(3, expected[3].clone()).unwrap();
        assert_eq!(reopened(&file).annotations(), expected);

        let mut file = open(name);
        file.remove_annotation(3).unwrap();
        expected.remove(3);
        assert_eq!(reopened(&file).annotations(), expected);
        assert_eq!(reopened(&file), file);
        assert_eq!(file.validate(), []);
    }
}

#[test]
fn unlisted_bookmarks_may_follow_each_other_and_padding() {
    let mark = |at| bkmk([at, at], 0, 1, [NONE; 4]);
    let tail = [padded(text("TITL", "odd")), mark(5), mark(9)].concat();
    let bytes = file(&[(0, bpar(0, NONE)), (1, tail)]);
    let file = Annotations::parse(&bytes).unwrap();
    assert_eq!((file.annotations().len(), file.validate()), (2, vec![]));
    assert_eq!(file.serialize().unwrap(), bytes);
}

#[test]
fn the_background_of_a_drawing_is_red_green_blue() {
    let color = open(VARIANTS[0]).annotations()[3].color;
    assert_eq!([color.to_rgb(), color.stored()], [[0xFF, 0, 0]; 2]);

    let drawing = Annotation::new(Kind::Drawing(Drawing::default()), Position(1), None);
    let builder = Annotations::builder().annotation(drawing.with_color(Color::from_rgb([1, 2, 3])));
    let bytes = builder.build().unwrap().serialize().unwrap();
    assert!(
        bytes
            .windows(8)
            .any(|word| word == [1, 2, 3, 0x0F, 0, 0, 0, 8])
    );
}

#[test]
fn an_empty_state_may_end_the_file() {
    let mark = bkmk([5, 9], 0, 4, [NONE, NONE, 2, NONE]);
    let bytes = file(&[(0, bpar(0, NONE)), (1, mark), (2, vec![])]);
    assert_eq!(Annotations::parse(&bytes).unwrap().warnings(), []);
}
