//! The Markdown reader, and the HTML reader behind it.
#![no_main]

#[path = "../modern.rs"]
mod modern;

use std::collections::BTreeMap;

use retrobook::{ReadOptions, Source};

const PNG: &[u8] = include_bytes!("../../testdata/rocketbook/source/cover.png");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Form feeds part the input into pages that can link to each other.
    let pages = bytes.splitn(3, |&byte| byte == 0x0C);
    let names = ["a.md", "b.md", "c.html"].into_iter();
    let files = names.zip(pages).chain([("a.png", PNG)]);
    let files = BTreeMap::from_iter(files.map(|(name, file)| (name.to_owned(), file)));
    let mut options = ReadOptions::default();
    options.limits = options.limits.with_max_decoded(4 << 20);
    if let Ok((document, _)) = Source::file("a.md", files, options).and_then(|source| source.read())
    {
        modern::check(&document, bytes.len());
    }
});
