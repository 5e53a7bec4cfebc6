//! What each producer's layout reads as.

mod bytes;

use bytes::*;
use mbp_annotations::{
    Annotation, Annotations, Color, Drawing, Error, Fault, Field, Kind, Point, Position, Stroke,
};

fn mark(kind: Kind, start: u32, end: u32) -> Annotation {
    Annotation::new(kind, Position(start), Position(end))
}

fn parse_sound(bytes: &[u8]) -> Annotations<'_> {
    let file = Annotations::parse(bytes).unwrap();
    assert!(mbp_annotations::sniff(bytes));
    assert_eq!(file.validate(), []);
    assert_eq!(file.serialize().unwrap(), bytes);
    file
}

#[test]
fn reads_every_kind_in_the_desktop_layout() {
    let stroke = |rgb, points: &[(i32, i32)]| Stroke {
        rgb,
        points: points.iter().map(|&(x, y)| Point { x, y }).collect(),
    };
    let drawing = Drawing {
        origin: Point { x: 8, y: 16 },
        width: 64,
        height: 48,
        strokes: vec![
            stroke([0xFF, 0, 0], &[(10, 20), (11, 22), (12, 24)]),
            stroke([0, 0, 0xFF], &[(-5, 7)]),
        ],
    };
    let expected = [
        mark(Kind::Highlight, 100, 108).with_quote("salt wind"),
        mark(Kind::Note, 200, 205)
            .with_quote("a gull")
            .with_note("Or a tern? 🐦"),
        mark(Kind::Correction, 300, 302)
            .with_quote("teh")
            .with_note("the")
            .with_color(Color::from_rgb([0xFF, 0, 0])),
        mark(Kind::Bookmark, 400, 410).with_note("Chapter Two"),
        Annotation::new(Kind::Drawing(drawing), Position(500), None)
            .with_quote("hut")
            .with_color(Color::from_rgb([0x11, 0x22, 0x33])),
        mark(Kind::Unknown(0x4000), 600, 601),
    ];

    let bytes = file(&desktop_records());
    let file = parse_sound(&bytes);
    assert_eq!(file.annotations(), expected);
    assert_eq!(file.annotations()[0].color.to_rgb(), [0xFF, 0xFF, 0]);
    assert_eq!(
        (file.last_read(), file.book_id()),
        (Some(Position(4321)), Some(77))
    );
    assert_eq!(file.author().unwrap(), "Автор");
    for &field in &Field::ALL[1..] {
        assert_eq!(file.metadata(field).unwrap(), field.to_string());
    }
}

#[test]
fn reads_the_empty_files_of_kindle_for_pc() {
    for declared in [0, 0x5C] {
        let head = [
            declared,
            NONE,
            0,
            0x0BAD_F00D,
            NONE,
            NONE,
            0,
            NONE,
            0xDE17_7425,
        ];
        let tail = [&[NONE; 4][..], &[0; 2], &[NONE; 5], &[0; 2], &[NONE; 2]].concat();
        let bytes = file(&[(0, [&b"BPAR"[..], &words(&head), &words(&tail)].concat())]);
        assert_eq!(bytes.len(), 188);

        let file = parse_sound(&bytes);
        assert_eq!(file.last_read(), Some(Position(0)));
        assert_eq!((file.book_name(), file.book_id()), (None, None));
        assert_eq!(file.annotations(), []);
        for len in 0..bytes.len() {
            assert!(!Annotations::parse(&bytes[..len]).is_ok_and(|cut| cut.warnings().is_empty()));
        }
    }
}

#[test]
fn reads_the_bare_and_empty_states_of_the_server() {
    let bytes = file(&[
        (0, bpar(900, 7)),
        (1, words(&[0x2020_2020])),
        (2, text("DATA", "later")),
        (4, vec![]),
        (5, text("DATA", "sooner")),
        (7, vec![]),
        (3, bkmk([50, 54], 0x00FF_FF00, 4, [2, NONE, 1, NONE])),
        (6, bkmk([10, 15], 0x00FF_FF00, 4, [5, NONE, 4, NONE])),
    ]);
    let expected = [
        mark(Kind::Highlight, 10, 15).with_quote("sooner"),
        mark(Kind::Highlight, 50, 54).with_quote("later"),
    ];
    assert_eq!(parse_sound(&bytes).annotations(), expected);

    for state in [vec![], words(&[700])] {
        let bytes = file(&[(0, bpar(900, 1)), (1, state)]);
        assert_eq!(parse_sound(&bytes).last_read(), Some(Position(900)));
    }
}

#[test]
fn reads_an_e_ink_file_with_no_quotes_and_no_position() {
    let bytes = file(&[
        (0, bpar(NONE, 0)),
        (1, text("DATA", "")),
        (2, text("DATA", "\u{4542}\u{4152} spells a tag")),
        (3, bkmk([5, 9], 0x20, 2, [1, 2, 0, NONE])),
    ]);
    let file = parse_sound(&bytes);
    let note = mark(Kind::Note, 5, 9).with_note("\u{4542}\u{4152} spells a tag");
    assert_eq!(file.annotations(), [note]);
    assert_eq!(file.last_read(), None);
}

#[test]
fn a_blank_canvas_is_a_drawing() {
    let mark = bkmk([5, NONE], 0x0F, 8, [NONE, NONE, NONE, 1]);
    let bytes = file(&[
        (0, bpar(0, NONE)),
        (1, adqm(&[1, 0, 0, 9, 9, 0, 0, 0])),
        (2, mark),
    ]);
    let blank = Drawing {
        width: 9,
        height: 9,
        ..Drawing::default()
    };
    assert_eq!(
        parse_sound(&bytes).annotations()[0].kind,
        Kind::Drawing(blank)
    );
}

#[test]
fn locations_count_from_one_in_steps_of_150_bytes() {
    assert_eq!([0, 149, 150].map(|at| Position(at).location()), [1, 1, 2]);
}

#[test]
fn slices_stay_inside_the_text_and_can_keep_characters_whole() {
    let text = "né — oui".as_bytes();
    let span = |start, end| mark(Kind::Highlight, start, end);
    assert_eq!(span(8, 10).slice(text), Some(&b"oui"[..]));
    assert_eq!(span(8, 11).slice(text), None);
    assert_eq!(span(8, 2).slice(text), Some(&[][..]));
    assert_eq!(span(u32::MAX, u32::MAX).slice_utf8(text), None);
    assert_eq!(span(2, 4).slice_utf8(text), Some("é —".as_bytes()));
    assert_eq!(span(0, 0).slice_utf8(b"\x80\x80"), Some(&b"\x80\x80"[..]));
    assert_eq!(span(11, 3).slice_utf8(text), Some(&[][..]));
}

#[test]
fn validation_finds_orphans_and_states_of_other_books() {
    let bytes = file(&[
        (0, bpar(5, 1)),
        (1, state(78, 5)),
        (2, text("DATA", "lost")),
    ]);
    let file = Annotations::parse(&bytes).unwrap();
    let faults: Vec<_> = file
        .validate()
        .into_iter()
        .map(|problem| problem.fault)
        .collect();
    assert_eq!(
        faults,
        [
            Fault::OtherBook {
                found: 78,
                expected: 77
            },
            Fault::Orphan
        ]
    );
}

#[test]
fn names_what_else_is_called_mbp() {
    let error = |bytes: &[u8]| {
        assert!(!mbp_annotations::sniff(bytes));
        Annotations::parse(bytes).unwrap_err()
    };
    assert!(matches!(
        error(br#"{"md5":"00","payload":{}}"#),
        Error::Foreign(foreign) if foreign.found.contains("JSON")
    ));
    assert!(matches!(
        error(b"\xEF\xBB\xBF{\r\n  \"records\": []}"),
        Error::Foreign(foreign) if foreign.found.contains("JSON")
    ));
    assert!(matches!(error(&[1; 200]), Error::Foreign(_)));
    let text = [
        &b"\0\x01\0\x01"[..],
        &b"some other kind of file. ".repeat(9),
    ]
    .concat();
    assert!(
        error(&text)
            .to_string()
            .starts_with("a file with no Palm header")
    );
    assert!(error(b"").to_string().contains("truncated"));
    let book = std::fs::read(testdata("source/causeway.mobi")).unwrap();
    assert!(error(&book).to_string().contains("BOOKMOBI"));
}
