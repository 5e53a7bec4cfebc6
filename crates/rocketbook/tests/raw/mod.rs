//! Writes files without the crate's help, so that tests can lay them out as no builder would.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use std::{fs, path::Path};

use rocketbook::{Book, Fault};

pub(crate) const STORED: u32 = 0;
pub(crate) const ENCRYPTED: u32 = 1;
pub(crate) const INFO: u32 = 2;
pub(crate) const DEFLATED: u32 = 8;
pub(crate) const TOC: usize = 0x128;

pub(crate) fn testdata(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/rocketbook");
    fs::read(folder.join(name)).unwrap()
}

pub(crate) fn png() -> Vec<u8> {
    testdata("source/cover.png")
}

pub(crate) fn patch(file: &mut [u8], at: usize, value: usize) {
    file[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
}

/// A file whose `entries` (name, flags, offset in `payload`, length) come before or after it.
pub(crate) fn laid_out(
    entries: &[(&str, u32, usize, usize)],
    payload: &[u8],
    toc_last: bool,
) -> Vec<u8> {
    let base = TOC + if toc_last { 0 } else { 4 + 44 * entries.len() };
    let mut toc = Vec::from((entries.len() as u32).to_le_bytes());
    for &(name, flags, offset, len) in entries {
        toc.extend(name.bytes().chain([0; 32]).take(32));
        toc.extend(
            [len as u32, (base + offset) as u32, flags]
                .map(u32::to_le_bytes)
                .concat(),
        );
    }
    let mut file = b"\xB0\x0C\xB0\x0C\x02\0NUVO".to_vec();
    file.resize(TOC, 0);
    file.extend(
        if toc_last {
            [payload, &toc]
        } else {
            [&toc, payload]
        }
        .concat(),
    );
    let len = file.len();
    patch(
        &mut file,
        0x18,
        TOC + if toc_last { payload.len() } else { 0 },
    );
    patch(&mut file, 0x1C, len);
    file
}

/// A file of `pages` (name, flags, stored bytes) in the usual layout.
pub(crate) fn file(pages: &[(&str, u32, &[u8])]) -> Vec<u8> {
    let (mut entries, mut payload) = (Vec::new(), Vec::new());
    for &(name, flags, stored) in pages {
        entries.push((name, flags, payload.len(), stored.len()));
        payload.extend(stored);
    }
    laid_out(&entries, &payload, false)
}

/// A book whose root is the page `a.html`, with these flags and stored bytes.
pub(crate) fn one_page(flags: u32, stored: &[u8]) -> Book<'static> {
    let file = file(&[
        ("a.info", INFO, b"TITLE=A\nBODY=a.html\n"),
        ("a.html", flags, stored),
    ]);
    Book::parse(&file).unwrap().into_owned()
}

pub(crate) fn zlib(data: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(data, 1)
}

/// A deflated page of these streams that declares `len` bytes.
pub(crate) fn chunked(len: usize, streams: &[Vec<u8>]) -> Vec<u8> {
    let table = [streams.len(), len]
        .into_iter()
        .chain(streams.iter().map(Vec::len));
    table
        .flat_map(|field| (field as u32).to_le_bytes())
        .chain(streams.concat())
        .collect()
}

pub(crate) fn deflated(data: &[u8], chunk_len: usize) -> Vec<u8> {
    chunked(
        data.len(),
        &Vec::from_iter(data.chunks(chunk_len).map(zlib)),
    )
}

pub(crate) fn faults(book: &Book<'_>) -> Vec<Fault> {
    book.validate()
        .into_iter()
        .map(|problem| problem.fault)
        .collect()
}

pub(crate) fn names(book: &Book<'_>) -> String {
    Vec::from_iter(book.pages().iter().map(|page| page.name())).join(" ")
}

pub(crate) fn source(book: &Book<'_>, name: &str) -> String {
    book.page(name)
        .unwrap()
        .html()
        .unwrap()
        .decode()
        .into_owned()
}

pub(crate) fn reopen(book: &Book<'_>) -> Book<'static> {
    Book::parse(&book.serialize().unwrap())
        .unwrap()
        .into_owned()
}

pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
