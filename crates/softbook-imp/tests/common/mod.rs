#![allow(dead_code, reason = "each test program uses a part of this module")]

pub(crate) mod events;
pub(crate) mod nesting;

use std::{fs, path::PathBuf};

use proptest::test_runner::{Config, RngSeed};
use softbook_imp::{
    Book, Device, Event, Fault, Kind, Limits, Paragraph, ResourceId, Tag,
    records::{self, Alignment, ByteOrder, Contents},
};

pub(crate) const PNG: &[u8] = include_bytes!("../../examples/lighthouse.png");
pub(crate) const SAMPLES: [&str; 2] = ["sample.imp", "sample-1200.imp"];

pub(crate) fn sample(name: &str) -> Vec<u8> {
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    fs::read(root.join("../../testdata/softbook-imp").join(name)).unwrap()
}

pub(crate) fn sample_book() -> Book<'static> {
    Book::parse(&sample(SAMPLES[0])).unwrap().into_owned()
}

/// An empty directory of this name.
pub(crate) fn scratch(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
        .join("softbook-imp")
        .join(name);
    let _ = fs::remove_dir_all(&path);
    fs::create_dir_all(&path).unwrap();
    path
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn paragraph(text: &str) -> Vec<Event> {
    Tag::Paragraph(Paragraph::default())
        .around([Event::text(text)])
        .collect()
}

/// A big-endian book with this stored text and no resources.
pub(crate) fn bare_book(stored: &[u8], compressed: bool) -> Book<'static> {
    let model = Book::builder()
        .device(Device::Reb1200)
        .compress(compressed)
        .build()
        .unwrap();
    let info = model.files().unwrap()[0].1.to_vec();
    let files = [("RSRC.INF", info), ("DATA.FRK", stored.to_vec())];
    Book::from_files("Bare.RES", files, Limits::default()).unwrap()
}

/// A copy of a book in which `edit` has changed the bytes of one member.
pub(crate) fn with_member(
    book: &Book<'_>,
    kind: Kind,
    edit: impl Fn(&mut Vec<u8>),
) -> Book<'static> {
    let member = book.members().find(|member| member.kind() == kind).unwrap();
    let files = book.files().unwrap().into_iter().map(|(name, bytes)| {
        let mut bytes = bytes.into_owned();
        if name == member.name() {
            edit(&mut bytes);
        }
        (name, bytes)
    });
    Book::from_files("Edited.RES", files, Limits::default()).unwrap()
}

/// Adds or replaces a resource.
pub(crate) fn put(book: &mut Book<'_>, id: ResourceId, contents: Contents) {
    let bytes = contents.encode(book.device().byte_order()).unwrap();
    match book.resource(id) {
        Some(_) => book.replace_resource(id, bytes).unwrap(),
        None => book.add_resource(id, bytes).unwrap(),
    }
}

pub(crate) fn table(rows_id: i32) -> records::Table {
    records::Table {
        alignment: Alignment::MIDDLE,
        caption_offset: u32::MAX,
        rows_id,
        ..Default::default()
    }
}

pub(crate) fn row(cells_id: i32) -> records::Row {
    records::Row {
        cells_id,
        ..Default::default()
    }
}

pub(crate) fn cell(offset: u32, len: u32) -> records::Cell {
    records::Cell {
        offset,
        len,
        ..Default::default()
    }
}

/// A big-endian member whose `count` entries, with ids from 0, all point at `payload`.
pub(crate) fn sharing_member(
    kind: Kind,
    payload: &[u8],
    count: u16,
    packing: Option<([u8; 2], u32)>,
) -> Vec<u8> {
    let len = payload.len() as u32;
    let mut member = [
        &[0, 1][..],
        &kind.0,
        &[0; 4],
        &(32 + len).to_be_bytes(),
        &[0; 18],
        payload,
    ]
    .concat();
    if let Some((widths, _)) = packing {
        member[1] = 2;
        member[16..19].copy_from_slice(&[1, widths[0], widths[1]]);
    }
    for id in 0..count {
        member.extend(id.to_be_bytes());
        member.extend(len.to_be_bytes());
        member.extend(
            packing
                .iter()
                .flat_map(|(_, decoded)| decoded.to_be_bytes()),
        );
        member.extend([0, 0, 0, 32, 0, 0]);
    }
    member
}

/// A copy of a book with one more member.
pub(crate) fn plus_member(book: &Book<'_>, member: Vec<u8>) -> Book<'static> {
    let files = book
        .files()
        .unwrap()
        .into_iter()
        .map(|(name, bytes)| (name, bytes.into_owned()));
    Book::from_files(
        "More.RES",
        files.chain([("MORE".into(), member)]),
        Limits::default(),
    )
    .unwrap()
}

pub(crate) fn pict(
    order: ByteOrder,
    [depth, height, width, row]: [u32; 4],
    body: &[u8],
) -> Vec<u8> {
    let numbers = [1, depth, height, width, row, 0];
    let header = match order {
        ByteOrder::Big => [&[0, 2], numbers.map(u32::to_be_bytes).as_flattened()].concat(),
        ByteOrder::Little => [&[2, 0, 0, 0], numbers.map(u32::to_le_bytes).as_flattened()].concat(),
    };
    [&header[..], &[0, 0], body].concat()
}

pub(crate) fn faults(book: &Book<'_>) -> Vec<Fault> {
    book.validate()
        .into_iter()
        .map(|problem| problem.fault)
        .collect()
}

/// The events in a short notation, without their styles.
pub(crate) fn outline(book: &Book<'_>) -> String {
    let word = |event| match event {
        Event::Start(Tag::Paragraph(Paragraph {
            heading: Some(level),
            ..
        })) => format!("h{level}("),
        Event::Start(Tag::Paragraph(_)) => "p(".into(),
        Event::Start(Tag::Link(target)) => format!("{target:?}("),
        Event::Start(Tag::List { kind, start }) => format!("{kind:?}{start}("),
        Event::Start(tag) => format!("{:?}(", tag.to_end()),
        Event::End(_) => ")".into(),
        Event::Text { text, .. } => format!("'{text}'"),
        Event::Anchor(anchor) => format!("#{anchor}"),
        Event::Image(placement) => format!("<{}>", placement.image),
        Event::Rule(_) => "<Rule>".into(),
        other => format!("<{other:?}>"),
    };
    nesting::checked_events(book)
        .unwrap()
        .into_iter()
        .map(word)
        .collect()
}
