//! Events and plain text, of sound books and of damaged ones.

mod common;

use common::*;
use softbook_imp::{
    Book, Event, Fault, ImageFormat, Kind, Place, Severity, TextStyle,
    records::{self, Alignment, ByteOrder, Contents, Link, LinkKind, Style, StyleRun, Typeface},
};

fn style(size: u16, emphasis: u16) -> Style {
    Style {
        typeface: Typeface::SERIF,
        size,
        emphasis,
        background: [0xFF; 3],
        ..Style::default()
    }
}

fn runs(pairs: &[(u32, u32)]) -> Contents {
    Contents::StyleRuns(
        pairs
            .iter()
            .map(|&(offset, style)| StyleRun { offset, style })
            .collect(),
    )
}

fn link(start: u32, end: u32, target: u32) -> Link {
    Link {
        start,
        end,
        kind: LinkKind::INTERNAL,
        target,
        ..Link::default()
    }
}

/// The offset and the length of each cell of each row.
type Rows<'r> = &'r [&'r [(u32, u32)]];

fn with_tables(text: &[u8], tables: &[(Alignment, Rows<'_>)]) -> Book<'static> {
    let mut book = bare_book(text, false);
    let mut records = Vec::new();
    for (number, &(alignment, rows)) in (1..).zip(tables) {
        let ids = number * 100..number * 100 + rows.len() as u16;
        for (id, cells) in ids.clone().zip(rows) {
            let cells = cells.iter().map(|&(offset, len)| cell(offset, len));
            put(
                &mut book,
                Kind::CELLS.id(id),
                Contents::Cells(cells.collect()),
            );
        }
        put(
            &mut book,
            Kind::ROWS.id(number),
            Contents::Rows(ids.map(|id| row(id.into())).collect()),
        );
        records.push(records::Table {
            alignment,
            ..table(number.into())
        });
    }
    put(&mut book, Kind::TABLES.id(128), Contents::Tables(records));
    book
}

#[test]
fn gives_the_sample_as_plain_text() {
    let text = sample_book().text().unwrap();
    assert!(text.starts_with(
        "The Keeper’s Notebook\n\nThe Lamp\n\nThe Stores\n\nThe Lamp\n\nThe lighthouse has"
    ));
    assert!(text.contains(
        "twelve ships.\nAll of them kept clear of the red buoy.\n\n1. Trim the wick.\n2. Polish"
    ));
    assert!(text.contains(
        "Counted on Sunday\nPlace\tWhat is left\nCellar\tOil\t9 casks\nApples\t2 crates\n\nTo ask"
    ));
    assert!(text.ends_with("• A new crossword\n\nTide tables · Contents\n"));
}

#[test]
fn reads_a_text_that_has_no_resources_at_all() {
    let book = bare_book(
        b"\x0bOne \x0b\x0b  \x0b\ttwo\rthree \x01\n\x0bfour \n",
        false,
    );
    assert_eq!(
        outline(&book),
        "p('One')p('\u{a0}two'<LineBreak>'three ')<PageBreak>p('four')"
    );
}

#[test]
fn joins_the_chunks_of_long_style_runs() {
    let mut book = bare_book(b"\x0bplain bold large", false);
    let styles = vec![style(2, 0), style(2, Style::BOLD), style(4, Style::LINK)];
    put(&mut book, Kind::STYLES.id(128), Contents::Styles(styles));
    let directory = records::RunDirectory {
        chunks: 2,
        chunk_len: 2,
        last_chunk_len: 1,
        bounds: vec![0, 12, u32::MAX],
    };
    put(
        &mut book,
        Kind::LONG_STYLE_RUNS.id(0x8003),
        runs(&[(12, 2)]),
    );
    put(
        &mut book,
        Kind::LONG_STYLE_RUNS.id(0x8002),
        runs(&[(0, 0), (7, 1)]),
    );
    put(
        &mut book,
        Kind::LONG_STYLE_RUNS.id(0x8001),
        Contents::RunDirectory(directory),
    );
    let plain = TextStyle::default();
    let expected = [
        ("plain ", plain),
        (
            "bold ",
            TextStyle {
                bold: true,
                ..plain
            },
        ),
        ("large", TextStyle { size: 2, ..plain }),
    ];
    let events: Vec<_> = book.events().unwrap().collect();
    assert_eq!(
        events[1..4],
        expected.map(|(text, style)| Event::Text {
            text: text.into(),
            style
        })
    );
    assert_eq!(book.validate(), []);
}

#[test]
fn takes_large_bold_words_for_a_heading_but_not_a_large_body() {
    let long = "word ".repeat(300);
    let text = format!("\x0bTitle \x0bShort line \x0b{long}\x0bShouted. ");
    let mut book = bare_book(text.as_bytes(), false);
    put(
        &mut book,
        Kind::STYLES.id(128),
        Contents::Styles(vec![style(2, 0), style(4, 0), style(6, Style::BOLD)]),
    );
    put(
        &mut book,
        Kind::STYLE_RUNS.id(128),
        runs(&[(0, 1), (1, 2), (6, 1), (1521, 2)]),
    );
    assert_eq!(
        outline(&book),
        format!(
            "h1('Title')p('Short line')p('{}')p('Shouted.')",
            long.trim()
        )
    );
}

#[test]
fn a_link_is_repeated_in_each_paragraph_and_a_dead_one_is_text() {
    let mut book = bare_book(b"\x0bab \x0bcd \x15\x0bhead\x15\x0bef", false);
    let links = vec![
        link(2, 6, 11),
        link(16, 17, 99),
        link(Link::CONTENTS, u32::MAX, 0),
    ];
    put(&mut book, Kind::LINKS.id(128), Contents::Links(links));
    assert_eq!(
        outline(&book),
        "p(#0'a'Anchor(11)('b'))p(Anchor(11)('c')'d')Header(p('head'))p(#11'ef')"
    );
    let events = book.events().unwrap();
    assert_eq!(events.contents(), Some(0));
    let [problem] = events.problems() else {
        panic!()
    };
    assert_eq!(
        (problem.severity, &problem.fault),
        (Severity::Warning, &Fault::DeadLink(99))
    );
}

#[test]
fn finds_an_address_by_either_field() {
    let mut book = bare_book(b"\x0babc", false);
    let external = |start| Link {
        kind: LinkKind::EXTERNAL,
        ..link(start, start + 1, 0)
    };
    let links = vec![
        Link {
            address_id: 0xFFFF_9000,
            ..external(1)
        },
        Link {
            unknown_3: 0x9000,
            ..external(2)
        },
        external(3),
    ];
    put(&mut book, Kind::LINKS.id(128), Contents::Links(links));
    book.add_resource(Kind::ADDRESSES.id(0x9000), b"x:y\0")
        .unwrap();
    assert_eq!(outline(&book), r#"p(Url("x:y")('a')Url("x:y")('b')'c')"#);
    assert_eq!(faults(&book), [Fault::Missing]);
}

#[test]
fn nests_a_list_in_a_cell_whatever_the_order_of_the_records() {
    let text = b"\x0ea\x0eiv.\t\x13b\x13v.\t\x13c\x13\x13d\x13e";
    let list: Rows<'_> = &[&[(3, 4), (8, 1)], &[(10, 3), (14, 1)]];
    let book = with_tables(
        text,
        &[
            (Alignment::TOP, list),
            (Alignment::MIDDLE, &[&[(1, 15), (17, 1)]]),
        ],
    );
    assert_eq!(
        outline(&book),
        "Table(Row(Cell(p('a')LowerRoman4(Item(p('b'))Item(p('c'))))Cell(p('d'))))p('e')"
    );
    assert_eq!(book.validate(), []);
}

#[test]
fn a_list_whose_first_column_holds_content_is_a_table() {
    let book = with_tables(
        b"\x0ea\rb\x13c\x13",
        &[(Alignment::TOP, &[&[(1, 3), (5, 1)]])],
    );
    assert_eq!(
        outline(&book),
        "Table(Row(Cell(p('a'<LineBreak>'b'))Cell(p('c'))))"
    );
}

#[test]
fn a_caption_may_end_in_a_cell_code_or_not() {
    for (text, first_cell) in [(&b"\x0ecap\x13x\x13"[..], 5), (b"\x0ecapx\x13", 4)] {
        let mut book = with_tables(text, &[(Alignment::MIDDLE, &[&[(first_cell, 1)]])]);
        let captioned = records::Table {
            caption_offset: 1,
            caption_len: 3,
            ..table(1)
        };
        put(
            &mut book,
            Kind::TABLES.id(128),
            Contents::Tables(vec![captioned]),
        );
        assert_eq!(outline(&book), "Table(Caption(p('cap'))Row(Cell(p('x'))))");
    }
}

#[test]
fn bad_cells_and_crossing_tables_lose_no_text() {
    let first: Rows<'_> = &[&[(1, 1), (0, 2), (3, 99), (5, 1)]];
    let book = with_tables(
        b"\x0ea\x13b\x13c\x13d\x13",
        &[
            (Alignment::MIDDLE, first),
            (Alignment::MIDDLE, &[&[(5, 3)]]),
        ],
    );
    assert_eq!(
        outline(&book),
        "Table(Row(Cell(p('a'))Cell(p('b')p('c'))))p('d')"
    );
    assert_eq!(
        faults(&book),
        [
            Fault::Overlap(0),
            Fault::OutsideText(102),
            Fault::Overlap(5)
        ]
    );
}

#[test]
fn a_header_that_is_not_closed_hides_nothing() {
    let book = bare_book(b"\x15\x0bone\n\x0btwo\x15\x0bhead\x15\x0bthree", false);
    assert_eq!(book.text().unwrap(), "one\n\ntwo\n\nthree\n");
    assert_eq!(book.validate()[0].place, Place::Text);
}

#[test]
fn a_lost_member_costs_only_what_it_describes_and_is_reported() {
    let model = sample_book();
    let letters = |book: &Book<'_>| book.text().unwrap().replace(char::is_whitespace, "");
    for member in model.members().filter(|member| member.kind() != Kind::TEXT) {
        let book = with_member(&model, member.kind(), |bytes| bytes.truncate(31));
        nesting::checked_events(&book).unwrap();
        assert_eq!(letters(&book), letters(&model), "{:?}", member.kind());
        assert_eq!(
            book.events().unwrap().problems()[0].severity,
            Severity::Error
        );
    }
}

#[test]
fn validate_names_what_is_missing() {
    let cases = [
        (
            Kind::PNG.id(128),
            Place::Resource(Kind::PNG.id(128)),
            Fault::Missing,
        ),
        (
            Kind::ROWS.id(129),
            Place::Resource(Kind::ROWS.id(129)),
            Fault::Missing,
        ),
        (
            Kind::CELLS.id(130),
            Place::Resource(Kind::CELLS.id(130)),
            Fault::Missing,
        ),
        (
            Kind::STYLES.id(128),
            Place::Member(Kind::STYLE_RUNS),
            Fault::MissingStyle(1),
        ),
    ];
    for (id, place, fault) in cases {
        let mut book = sample_book();
        book.remove_resource(id).unwrap();
        let problem = book.validate().remove(0);
        assert_eq!(
            (problem.severity, problem.place, problem.fault),
            (Severity::Error, place, fault)
        );
    }
}

#[test]
fn images_are_found_through_the_pagination_if_need_be() {
    let mut book = sample_book();
    book.remove_resource(Kind::IMAGE_RUNS.id(128)).unwrap();
    assert_eq!(outline(&book), outline(&sample_book()));
}

#[test]
fn shows_the_original_of_a_bitmap_where_there_is_one() {
    let mut book = bare_book(b"\x0f", false);
    let run = records::ImageRun {
        kind: Kind::PICT,
        id: 5,
        ..Default::default()
    };
    put(
        &mut book,
        Kind::IMAGE_RUNS.id(128),
        Contents::ImageRuns(records::ImageRuns(vec![run])),
    );
    book.add_resource(
        Kind::PICT.id(5),
        pict(ByteOrder::Big, [8, 1, 1, 1], &[0, 0]),
    )
    .unwrap();
    assert_eq!(outline(&book), "p(<PICT 5>)");
    book.add_resource(Kind::PIC2.id(5), PNG).unwrap();
    assert_eq!(outline(&book), "p(<PIC2 5>)");
    let formats: Vec<_> = book.images().map(|image| image.format()).collect();
    assert_eq!(formats, [ImageFormat::Png, ImageFormat::Pict]);
}

#[test]
fn decodes_bitmaps_of_each_depth_and_byte_order() {
    let cases: [([u32; 4], &[u8], &[u8]); 4] = [
        (
            [4, 2, 3, 2],
            &[1, 0x0F, 0x80, 0xFF, 0x11],
            &[255, 0, 119, 238, 238, 238],
        ),
        ([1, 1, 3, 1], &[128, 0, 0b1010_0000], &[0, 255, 0]),
        ([2, 1, 4, 1], &[0, 0b0001_1011], &[255, 170, 85, 0]),
        ([8, 1, 2, 2], &[0x10, 0xFF], &[0xEF, 0]),
    ];
    for order in [ByteOrder::Big, ByteOrder::Little] {
        for (header, body, pixels) in cases {
            let mut book = bare_book(b"", false);
            book.add_resource(Kind::PICT.id(1), pict(order, header, body))
                .unwrap();
            let bitmap = book.images().next().unwrap().bitmap().unwrap();
            assert_eq!(
                (bitmap.height, bitmap.width, &bitmap.pixels[..]),
                (header[1], header[2], pixels)
            );
        }
    }
}
