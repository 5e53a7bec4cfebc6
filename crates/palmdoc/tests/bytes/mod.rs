//! Files laid out byte by byte, without the crate's builder.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use std::{fs, path::PathBuf};

use bytes_util::palm::{Database, Kind, Record};

pub(crate) const SAMPLES: [&str; 5] = [
    "sample.pdb",
    "sample-html.prc",
    "calibre.pdb",
    "txt2pdbdoc.pdb",
    "txt2pdbdoc-uncompressed.pdb",
];
pub(crate) const MOBI: &str = "../mbp-annotations/source/causeway.mobi";

pub(crate) fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../../testdata/palmdoc", name]
        .iter()
        .collect()
}

pub(crate) fn testdata(name: &str) -> Vec<u8> {
    fs::read(path(name)).unwrap()
}

/// Record 0, with the usual record size.
pub(crate) fn header(compression: u16, len: u32, count: u16) -> Vec<u8> {
    let fields = [
        u32::from(compression) << 16,
        len,
        u32::from(count) << 16 | 4096,
        0,
    ];
    fields.map(u32::to_be_bytes).concat()
}

pub(crate) fn file(records: &[&[u8]]) -> Vec<u8> {
    let mut database = Database::new(Kind(*b"TEXtREAd"));
    database.records = records.iter().map(|&data| Record::new(0, data)).collect();
    database.serialize().unwrap()
}

/// An uncompressed document with these text records.
pub(crate) fn plain(records: &[&[u8]]) -> Vec<u8> {
    let header = header(1, records.concat().len() as u32, records.len() as u16);
    file(&[&[&header[..]], records].concat())
}

/// `file` after `change` has been made to its records.
pub(crate) fn edited(file: &[u8], change: impl FnOnce(&mut Database<'_>)) -> Vec<u8> {
    let mut database = Database::parse(file).unwrap();
    change(&mut database);
    database.serialize().unwrap()
}
