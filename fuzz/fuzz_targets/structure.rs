//! Finding structure in plain text and in AMB articles never drops or reorders a word.
#![no_main]

#[path = "../modern.rs"]
mod modern;

use retrobook::{ReadOptions, Source, amb::Archive, model::Document};

fn letters(document: &Document) -> String {
    let mut letters = String::new();
    for block in document.sections.iter().flat_map(|section| &section.blocks) {
        block.for_each_paragraph(&mut |paragraph| {
            letters.extend(paragraph.text().chars().filter(|c| c.is_alphanumeric()));
        });
    }
    letters
}

fn compare(name: &str, file: &[u8]) {
    let read = |verbatim| {
        let mut options = ReadOptions::default();
        options.verbatim = verbatim;
        Source::bytes(name, file, options)?.read()
    };
    if let Ok((stored, _)) = read(true) {
        let (found, _) = read(false).unwrap();
        assert_eq!(letters(&found), letters(&stored));
        modern::check(&found, file.len());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    compare("a.txt", format!("\u{FEFF}{text}").as_bytes());
    if let Ok(archive) = Archive::builder().entry("index.ama", bytes).build() {
        compare("a.amb", &archive.serialize().unwrap());
    }
});
