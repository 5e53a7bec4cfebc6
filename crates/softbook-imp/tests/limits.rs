//! Hostile books are refused quickly or finished in little memory, under the default limits.

mod common;

use common::*;
use softbook_imp::{
    Book, Cell, Error, Event, Fault, Kind, LimitExceeded, Limits, Table, Tag, TagEnd, Zoom,
    records::{self, ByteOrder, Contents, Link, LinkKind, Style, StyleRun},
};

const MIB: usize = 1024 * 1024;

/// With 8 offset and 24 length bits: a literal, and then `copies` copies of 16 MiB each.
fn bomb(copies: usize) -> Vec<u8> {
    let copy = format!("0{:08b}{}", 1, "1".repeat(24));
    let bits = format!("1{:08b}{}{}", b'a', copy.repeat(copies), "0".repeat(16));
    let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | (bit - b'0'));
    bits.as_bytes().chunks_exact(8).map(byte).collect()
}

fn is_decoded_limit<T>(result: softbook_imp::Result<T>) -> bool {
    matches!(result, Err(Error::Limit(LimitExceeded::Decoded(_))))
}

#[test]
fn huge_counts_in_tiny_files_are_truncation() {
    let mut file = sample(SAMPLES[0]);
    file[0x12..0x14].fill(0xFF);
    assert!(
        Book::parse(&file)
            .unwrap_err()
            .to_string()
            .contains("truncated")
    );

    let mut book = bare_book(b"x", false);
    book.add_resource(Kind::SMALL_PAGES.id(1), [0xFF; 16])
        .unwrap();
    book.add_resource(Kind::ANCHORS.id(0), [0xFF; 16]).unwrap();
    book.add_resource(
        Kind::PICT.id(1),
        pict(ByteOrder::Big, [8, u32::MAX, u32::MAX, u32::MAX], &[0; 9]),
    )
    .unwrap();
    assert!(book.pages(Zoom::Small).is_err());
    let problems = book.validate();
    assert_eq!(problems.len(), 3);
    assert!(
        problems
            .iter()
            .all(|problem| problem.to_string().contains("truncated"))
    );
}

#[test]
fn thousands_of_entries_that_share_a_payload_stop_at_the_limit() {
    let book = plus_member(
        &bare_book(b"x", false),
        sharing_member(Kind::PNG, &vec![0; MIB], 60_000, None),
    );
    let given: usize = book
        .images()
        .filter_map(|image| image.data().ok())
        .map(|data| data.len())
        .sum();
    assert_eq!(given, 256 * MIB);
    assert!(is_decoded_limit(book.images().last().unwrap().data()));
    assert_eq!(book.text().unwrap(), "x\n");
    assert!(book.into_owned().serialize().unwrap().len() < 2 * MIB);
}

#[test]
fn bitmaps_that_share_a_payload_count_by_their_pixels() {
    let bitmap = pict(
        ByteOrder::Big,
        [1, 100_000, 1024, 128],
        &[0x81, 0].repeat(100_000),
    );
    let book = plus_member(
        &bare_book(b"x", false),
        sharing_member(Kind::PICT, &bitmap, 1000, None),
    );
    assert_eq!(
        book.images().filter(|image| image.data().is_ok()).count(),
        2
    );
}

#[test]
fn text_that_expands_enormously_stops_at_the_limit() {
    let mut book = bare_book(&bomb(1000), true);
    book.add_resource(Kind::COMPRESSION.id(0x64), [0, 1, 0, 0, 0, 1, 0, 8, 0, 24])
        .unwrap();
    assert!(is_decoded_limit(book.text()));
    assert_eq!(book.read_range(0..3).unwrap(), b"aaa");

    let file = book.serialize().unwrap();
    let book = Book::parse_with(&file, Limits::default().with_max_decoded(MIB)).unwrap();
    assert!(is_decoded_limit(book.read_range(0..usize::MAX)));
    assert!(faults(&book).contains(&Fault::Limit(LimitExceeded::Decoded(MIB))));
}

#[test]
fn resources_that_expand_enormously_are_not_decoded() {
    let book = |declared| {
        let member = sharing_member(
            Kind::STYLE_RUNS,
            &bomb(1000),
            5000,
            Some(([8, 24], declared)),
        );
        plus_member(&bare_book(b"x", false), member)
    };
    assert!(is_decoded_limit(book(u32::MAX).events()));
    let events = book(80).events().unwrap();
    assert_eq!(
        events.problems().last().unwrap().fault,
        Fault::TooManyProblems(4000)
    );
}

#[test]
fn markup_counts_against_the_limit() {
    let file = bare_book(&[0x15; 100_000], false).serialize().unwrap();
    let book = Book::parse_with(&file, Limits::default().with_max_decoded(MIB)).unwrap();
    assert!(is_decoded_limit(book.events()));
}

#[test]
fn a_table_that_contains_itself_is_read_once() {
    let mut book = bare_book(b"\x0ex\x13", false);
    let spanning = records::Cell {
        row_span: u16::MAX,
        column_span: u16::MAX,
        ..cell(1, 1)
    };
    put(
        &mut book,
        Kind::TABLES.id(128),
        Contents::Tables(vec![table(1); 20_000]),
    );
    put(
        &mut book,
        Kind::ROWS.id(1),
        Contents::Rows(vec![row(1); 20_000]),
    );
    put(
        &mut book,
        Kind::CELLS.id(1),
        Contents::Cells(vec![spanning; 20_000]),
    );
    assert_eq!(outline(&book), "Table(Row(Cell(p('x'))))");
    let Some(Event::Start(Tag::Cell(cell))) = book.events().unwrap().nth(2) else {
        panic!()
    };
    assert_eq!((cell.row_span, cell.column_span), (1, 1000));
}

#[test]
fn deep_tables_stop_at_the_nesting_limit() {
    let nested = |depth: u16| {
        let text = [vec![0x0E; depth.into()], vec![0x13; depth.into()]].concat();
        let mut book = bare_book(&text, false);
        for level in 0..depth {
            let cell = cell((level + 1).into(), (2 * (depth - level - 1)).into());
            put(
                &mut book,
                Kind::CELLS.id(level),
                Contents::Cells(vec![cell]),
            );
            put(
                &mut book,
                Kind::ROWS.id(level),
                Contents::Rows(vec![row(level.into())]),
            );
        }
        let tables = (0..depth.into()).map(table).collect();
        put(&mut book, Kind::TABLES.id(128), Contents::Tables(tables));
        book.events()
    };
    assert_eq!(nested(256).unwrap().count(), 6 * 256);
    assert!(matches!(
        nested(257),
        Err(Error::Limit(LimitExceeded::Depth(256)))
    ));
}

#[test]
fn the_builder_refuses_deep_tables() {
    let nested = |depth: usize| {
        let open = [
            Tag::Table(Table::default()),
            Tag::Row,
            Tag::Cell(Cell::default()),
        ]
        .map(Event::Start);
        let close = [TagEnd::Cell, TagEnd::Row, TagEnd::Table].map(Event::End);
        Book::builder()
            .events([vec![open; depth], vec![close; depth]].concat().concat())
            .build()
    };
    assert_eq!(nested(32).unwrap().events().unwrap().count(), 6 * 32);
    assert!(matches!(
        nested(50_000),
        Err(Error::TooLarge { max: 32, .. })
    ));
}

#[test]
fn the_builder_refuses_huge_spans() {
    let cell = Tag::Cell(Cell {
        column_span: u16::MAX,
        ..Cell::default()
    })
    .around([]);
    let result = Book::builder()
        .events(Tag::Table(Table::default()).around(Tag::Row.around(cell)))
        .build();
    assert!(matches!(result, Err(Error::TooLarge { .. })));
}

#[test]
fn a_cycle_of_links_and_a_run_for_every_byte_are_walked_once() {
    const LEN: u32 = 50_000;
    let mut book = bare_book(&[[b' '; LEN as usize].as_slice(), b"x"].concat(), false);
    let link = |start| Link {
        start,
        end: start + 1,
        kind: LinkKind::INTERNAL,
        target: (start + 1) % LEN,
        ..Link::default()
    };
    let run = |offset| StyleRun {
        offset,
        style: offset % 2,
    };
    put(
        &mut book,
        Kind::LINKS.id(128),
        Contents::Links((0..LEN).map(link).collect()),
    );
    put(
        &mut book,
        Kind::STYLE_RUNS.id(128),
        Contents::StyleRuns((0..LEN).map(run).collect()),
    );
    put(
        &mut book,
        Kind::STYLES.id(128),
        Contents::Styles(vec![Style::default(); 2]),
    );
    assert_eq!(book.events().unwrap().count(), 4 * LEN as usize + 3);
}

#[test]
fn many_links_to_one_huge_address_stop_at_the_limit() {
    let mut book = bare_book(b"x", false);
    let link = Link {
        end: 1,
        kind: LinkKind::EXTERNAL,
        address_id: 1,
        ..Link::default()
    };
    put(
        &mut book,
        Kind::LINKS.id(128),
        Contents::Links(vec![link; 10_000]),
    );
    book.add_resource(Kind::ADDRESSES.id(1), vec![b'a'; MIB])
        .unwrap();
    assert!(is_decoded_limit(book.events()));
}

#[test]
fn an_address_counts_once_for_each_paragraph_of_its_link() {
    let mut book = bare_book(&b"\x0bx".repeat(100_000), false);
    let link = Link {
        end: 200_000,
        kind: LinkKind::EXTERNAL,
        address_id: 1,
        ..Link::default()
    };
    put(&mut book, Kind::LINKS.id(128), Contents::Links(vec![link]));
    book.add_resource(Kind::ADDRESSES.id(1), [b'a'; 4096])
        .unwrap();
    assert!(is_decoded_limit(book.events()));
}

#[test]
fn millions_of_entries_are_refused() {
    let member = sharing_member(Kind::PNG, b"", u16::MAX, None);
    let files = (1000..1300).map(|name| (name.to_string(), &member[..]));
    let book = sample_book();
    let own = book.files().unwrap();
    let files = files.chain([(own[0].0.clone(), &*own[0].1)]);
    let result = Book::from_files("Many.RES", files, Limits::default());
    assert!(matches!(result, Err(Error::TooLarge { .. })));
}

#[cfg(all(unix, feature = "std"))]
#[test]
fn an_endless_input_stops_at_the_limit() {
    assert!(matches!(
        Book::open("/dev/zero"),
        Err(Error::Limit(LimitExceeded::Input(_)))
    ));
}
