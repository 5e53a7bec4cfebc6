//! The EPUB reader, and the ZIP and gzip files around a book.
#![no_main]

#[path = "../modern.rs"]
mod modern;

use std::collections::BTreeMap;

use retrobook::{ReadOptions, Source};

const PNG: &[u8] = include_bytes!("../../testdata/rocketbook/source/cover.png");
const NAMES: [&str; 7] = [
    "META-INF/container.xml",
    "a.opf",
    "nav.xhtml",
    "toc.ncx",
    "a.css",
    "a.xhtml",
    "b.xhtml",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.limits = options.limits.with_max_decoded(4 << 20);
    // Mutations rarely survive compression, so form feeds part any other input into a folder's files.
    let source = if bytes.starts_with(b"PK") || bytes.starts_with(b"\x1F") {
        Source::bytes("a", bytes, options)
    } else {
        let files = NAMES.into_iter().zip(bytes.split(|&byte| byte == 0x0C));
        let files = files
            .chain([("a.png", PNG)])
            .map(|(name, file)| (name.to_owned(), file));
        Ok(Source::folder("a", BTreeMap::from_iter(files), options))
    };
    if let Ok((document, _)) = source.and_then(|source| source.read()) {
        modern::check(&document, bytes.len());
    }
});
