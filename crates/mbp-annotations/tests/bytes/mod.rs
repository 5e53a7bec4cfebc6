//! Files laid out byte by byte from the description of the format, without the crate's writer.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use std::{fs, path::PathBuf};

pub(crate) const NONE: u32 = u32::MAX;

pub(crate) fn testdata(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR"))
        .join("../../testdata/mbp-annotations")
        .join(name)
}

pub(crate) fn samples() -> [Vec<u8>; 2] {
    ["sample.mbp", "no-quotes.mbp"].map(|name| fs::read(testdata(name)).unwrap())
}

pub(crate) fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

pub(crate) fn block(tag: &str, body: &[u8]) -> Vec<u8> {
    [tag.as_bytes(), &words(&[body.len() as u32]), body].concat()
}

pub(crate) fn text(tag: &str, text: &str) -> Vec<u8> {
    let body: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    block(tag, &body)
}

/// Pads with junk outside the declared length, as Mobipocket Reader does.
pub(crate) fn padded(mut record: Vec<u8>) -> Vec<u8> {
    record.resize(record.len().next_multiple_of(4), 0xC7);
    record
}

/// The shortest form, with a body of 32 bytes.
pub(crate) fn bpar(position: u32, state: u32) -> Vec<u8> {
    block(
        "BPAR",
        &words(&[NONE, position, 0, state, NONE, 0x7F, 77, 0]),
    )
}

/// The older form, without `EBAR`.
pub(crate) fn state(book_id: u32, position: u32) -> Vec<u8> {
    let fields = words(&[3, book_id, 8, NONE, 0, 0x10, position, 0xABCD, 0xFDEA]);
    block("DATA", &[b"EBVS", &fields[..]].concat())
}

/// The older form, of 56 bytes. The pointers are quote, note, state and drawing.
pub(crate) fn bkmk(span: [u32; 2], color_and_style: u32, kind: u32, pointers: [u32; 4]) -> Vec<u8> {
    let head = [span[0], span[1], span[0], 9, color_and_style, kind];
    block("BKMK", &words(&[&head[..], &pointers, &[NONE; 2]].concat()))
}

pub(crate) fn adqm(fields: &[u32]) -> Vec<u8> {
    block("DATA", &[b"ADQM", &words(fields)[..]].concat())
}

/// A database with no name, of records and their ids.
pub(crate) fn file(records: &[(u32, Vec<u8>)]) -> Vec<u8> {
    let next_id = records.iter().map(|(id, _)| id + 1).max().unwrap_or(0);
    let mut file = [&[0; 60][..], b"BPARMOBI", &words(&[next_id, 0])].concat();
    file.extend((records.len() as u16).to_be_bytes());
    let mut offset = 80 + 8 * records.len();
    for (id, record) in records {
        file.extend(words(&[offset as u32, *id]));
        offset += record.len();
    }
    file.extend([0, 0]);
    file.extend(records.iter().flat_map(|(_, record)| record));
    file
}

/// Every kind as Mobipocket Reader lays it out: falling ids, padding, and a last word of ones.
pub(crate) fn desktop_records() -> Vec<(u32, Vec<u8>)> {
    let strokes = [1, 0, 3, 0x00FF_0000, 1, 3, 4, 0x0000_00FF];
    let points = [10, 20, 11, 22, 12, 24, -5i32 as u32, 7];
    let drawing = [&[1, 8, 16, 64, 48, 0, 2][..], &strokes, &[4], &points].concat();
    let last = bkmk([600, 601], 0, 0x4000, [NONE; 4]);
    vec![
        (0, bpar(4321, 1)),
        (40, adqm(&drawing)),
        (39, padded(text("DATA", "hut"))),
        (38, state(77, 500)),
        (33, padded(text("DATA", "Chapter Two"))),
        (32, state(77, 400)),
        (24, state(77, 300)),
        (23, padded(text("DATA", "teh"))),
        (22, padded(text("DATA", "the"))),
        (14, state(77, 200)),
        (13, padded(text("DATA", "a gull"))),
        (12, padded(text("DATA", "Or a tern? 🐦"))),
        (11, padded(text("DATA", "salt wind"))),
        (9, state(77, 100)),
        (50, padded(text("AUTH", "Автор"))),
        (51, padded(text("TITL", "title"))),
        (52, padded(text("GENR", "genre"))),
        (53, padded(text("ABST", "abstract"))),
        (1, state(77, 4321)),
        (54, padded(text("CATE", "category"))),
        (55, padded(text("COVE", "cover"))),
        (56, padded(text("PUBL", "publisher"))),
        (2, bkmk([100, 108], 0x00FF_FF0F, 4, [11, NONE, 9, NONE])),
        (3, bkmk([200, 205], 0x20, 2, [13, 12, 14, NONE])),
        (4, bkmk([300, 302], 0x0000_FF6F, 2, [23, 22, 24, NONE])),
        (5, bkmk([400, 410], 0, 1, [NONE, 33, 32, NONE])),
        (6, bkmk([500, NONE], 0x1122_330F, 8, [39, NONE, 38, 40])),
        (7, [last, vec![0xFF; 4]].concat()),
    ]
}
