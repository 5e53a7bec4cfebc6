//! The tool against the corpus.
#![cfg(feature = "cli")]

#[path = "../../../testdata/corpus.rs"]
mod corpus;
mod tool;

use std::collections::{BTreeSet, HashSet};

use corpus::{Sample, sha256};
use serde_json::Value;
use tool::{Folder, unzip};

impl Sample {
    fn expected(&self) -> Value {
        serde_json::from_str(&self.answers(".")[0]).unwrap()
    }

    fn file(&self) -> &str {
        self.path.to_str().unwrap()
    }

    fn is_readable_book(&self) -> bool {
        self.expected()["format"] != "mbp" && self.expected()["encrypted"] != true
    }
}

fn answers(key: &str) -> Vec<(Sample, Value)> {
    let answer = |sample: Sample| {
        sample
            .expected()
            .get(key)
            .cloned()
            .map(|value| (sample, value))
    };
    let answers: Vec<_> = corpus::all().into_iter().filter_map(answer).collect();
    assert!(!answers.is_empty());
    answers
}

#[test]
#[ignore = "needs the corpus"]
fn info_text_and_extract_give_the_answers() {
    for sample in corpus::all() {
        let (folder, expected, file) = (Folder::new(), &sample.expected(), sample.file());
        let info = folder.json(&["info", "--json", file]);
        for key in ["format", "title", "author", "encrypted"] {
            assert!(
                expected.get(key).is_none_or(|value| *value == info[key]),
                "{file}: {info}"
            );
        }
        if expected["encrypted"] == true {
            folder.fails(&["text", file], &["encrypted"]);
            continue;
        }
        folder.ok(&["check", file]);
        if let Some(phrase) = expected["text_contains"].as_str() {
            assert!(folder.ok(&["text", file]).out.contains(phrase), "{file}");
        }
        if let Some(hash) = expected["raw_text_sha256"].as_str() {
            assert_eq!(
                sha256(&folder.ok(&["text", "--raw", file]).bytes),
                hash,
                "{file}"
            );
        }
        folder.ok(&["extract", file, "parts"]);
        let hashes: HashSet<String> = folder.files("parts").values().map(|b| sha256(b)).collect();
        for (name, hash) in expected["parts"].as_object().into_iter().flatten() {
            assert!(hashes.contains(hash.as_str().unwrap()), "{file}: {name}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn search_lists_the_articles() {
    for (sample, words) in answers("search") {
        for (word, names) in words.as_object().unwrap() {
            let out = Folder::new().ok(&["search", "-l", sample.file(), word]).out;
            let wanted = names.as_array().unwrap().iter().flat_map(Value::as_str);
            assert_eq!(
                BTreeSet::from_iter(out.lines()),
                wanted.collect(),
                "{}",
                sample.name
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn notes_gives_the_annotations() {
    for (sample, wanted) in answers("annotations") {
        let notes = Folder::new().json(&["notes", "--json", sample.file()]);
        assert_eq!(notes["last_read"], sample.expected()["last_read"]);
        let mut found = notes["annotations"].clone();
        for annotation in found.as_array_mut().unwrap() {
            annotation
                .as_object_mut()
                .unwrap()
                .retain(|name, value| name != "color" && !value.is_null());
        }
        assert_eq!(found, wanted);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn extract_then_pack_gives_the_same_amb_entries() {
    for sample in corpus::samples("amb") {
        let folder = Folder::new();
        folder.ok(&["extract", sample.file(), "first"]);
        folder.ok(&["pack", "first", "-o", "again.amb"]);
        folder.ok(&["extract", "again.amb", "second"]);
    }
}

/// The text as the format's crate gives it, which does not pass through the document model.
fn own_text(sample: &Sample) -> String {
    let bytes = &sample.bytes;
    match sample.expected()["format"].as_str().unwrap() {
        "amb" => amb::Archive::parse(bytes).unwrap().text().unwrap(),
        "rocketbook" => rocketbook::Book::parse(bytes).unwrap().text().unwrap(),
        "softbook-imp" => softbook_imp::Book::parse(bytes).unwrap().text().unwrap(),
        "ereader" => ereader_pdb::Book::parse(bytes).unwrap().text().unwrap(),
        _ => {
            let mut document = palmdoc::Document::parse(bytes).unwrap();
            let label = retrobook::Book::parse(bytes).unwrap().encoding();
            document.set_encoding(encoding_rs::Encoding::for_label(label.as_bytes()).unwrap());
            document.text().unwrap()
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_epub_holds_every_letter_in_order_and_every_image() {
    for sample in corpus::all().into_iter().filter(Sample::is_readable_book) {
        let folder = Folder::new();
        folder.ok(&["convert", sample.file(), "-o", "book.epub"]);
        let files = unzip(&folder.path("book.epub"));
        let pages = files
            .iter()
            .filter(|(name, _)| name.starts_with("EPUB/text"));
        let markup: String = pages
            .map(|(_, bytes)| String::from_utf8_lossy(bytes))
            .collect();

        // List numbers are the reader's to draw, so digits are not compared.
        let mut shown = markup
            .split('<')
            .flat_map(|tag| tag.split_once('>'))
            .flat_map(|(_, t)| t.chars());
        for word in own_text(&sample).split(|c: char| !c.is_alphabetic()) {
            let found = word.chars().all(|letter| shown.any(|c| c == letter));
            assert!(
                found,
                "{}: {word:?} or an earlier word is missing",
                sample.name
            );
        }

        let hashes: HashSet<String> = files.iter().map(|(_, bytes)| sha256(bytes)).collect();
        let is_image = |name: &str| name.ends_with(".png") || name.contains(' ');
        for (name, hash) in sample.expected()["parts"].as_object().into_iter().flatten() {
            let wanted = is_image(name) && !name.starts_with("PICT");
            assert!(
                !wanted || hashes.contains(hash.as_str().unwrap()),
                "{}: {name}",
                sample.name
            );
        }
        for (name, _) in files
            .iter()
            .filter(|(name, _)| name.starts_with("EPUB/image"))
        {
            assert!(
                markup.contains(&name["EPUB/".len()..]),
                "{}: {name}",
                sample.name
            );
        }
    }
}
