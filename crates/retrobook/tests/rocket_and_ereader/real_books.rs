use std::collections::HashMap;

use crate::{corpus, packing::assert_survives_extract_and_pack, png_header, tool::Folder};

fn epub(name: &str) -> String {
    corpus::path(&format!("epub/{name}.epub"))
        .display()
        .to_string()
}

#[test]
#[ignore = "needs the corpus"]
fn every_real_book_survives_extract_and_pack() {
    for sample in ["rocketbook", "ereader"]
        .into_iter()
        .flat_map(corpus::samples)
    {
        if !sample.is("encrypted") {
            assert_survives_extract_and_pack(sample.path.to_str().unwrap(), true);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn an_illustrated_book_keeps_its_pictures_within_the_screen() {
    let folder = Folder::new();
    for (book, screen, kind) in [("a.rb", (312, 472), (1, 0)), ("a.pdb", (320, 320), (8, 3))] {
        folder.ok(&["convert", &epub("alice"), "-o", book]);
        let book = retrobook::open(folder.path(book)).unwrap();
        let images = book.to_document().unwrap().images;
        assert!(images.len() >= 27 && book.validate().is_empty());
        for (width, height, depth, colour) in images.iter().map(|image| png_header(&image.data)) {
            assert!(width <= screen.0 && height <= screen.1 && (depth, colour) == kind);
        }
    }
}

#[test]
#[ignore = "needs the corpus and calibre"]
fn calibre_reads_a_novel_of_ours_with_the_words_intact() {
    let words = |text: &str| {
        let text = text.replace(['\u{AD}', '\u{2060}'], "").to_lowercase();
        let words = text
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty());
        let mut counts: HashMap<String, usize> = HashMap::new();
        words.for_each(|word| *counts.entry(word.to_owned()).or_default() += 1);
        counts
    };
    let folder = Folder::new();
    let read = |book: &str| {
        let run = folder.program("ebook-convert", &[book, "out.txt"]);
        assert_eq!(run.status, Some(0), "{}", run.err);
        words(&String::from_utf8(folder.read("out.txt")).unwrap())
    };
    let before = read(&epub("candide"));
    let total: usize = before.values().sum();
    assert!(total > 30_000);
    for book in ["a.rb", "a.pdb"] {
        folder.ok(&["convert", &epub("candide"), "-o", book]);
        let after = read(book);
        let lack = |word: &String| before[word].saturating_sub(*after.get(word).unwrap_or(&0));
        let lost = Vec::from_iter(before.keys().filter(|word| lack(word) > 0));
        let count: usize = lost.iter().copied().map(lack).sum();
        assert!(count * 2000 < total, "{book} lost {count}: {lost:?}");
    }
}

#[test]
#[ignore = "needs calibre"]
fn calibre_reads_an_accented_rocket_title_when_that_is_asked_for() {
    let folder = Folder::new();
    folder.write("s.md", "# Café\n\nText.");
    folder.ok(&["convert", "s.md", "-o", "a.rb", "--utf8-info"]);
    folder.ok(&["convert", "s.md", "-o", "plain.rb"]);
    folder.ok(&["extract", "plain.rb", "parts"]);
    folder.ok(&[
        "pack",
        "parts",
        "-o",
        "b.rb",
        "--author",
        "Zoë",
        "--utf8-info",
    ]);
    folder.ok(&[
        "edit",
        "plain.rb",
        "-o",
        "c.rb",
        "--author",
        "Zoë",
        "--utf8-info",
    ]);
    assert!(folder.program("ebook-meta", &["a.rb"]).out.contains("Café"));
    for book in ["b.rb", "c.rb"] {
        let shown = folder.program("ebook-meta", &[book]).out;
        assert!(shown.contains("Café") && shown.contains("Zoë"), "{shown}");
    }
}
