//! The verdict of epubcheck.

use std::process::Command;

use retrobook::{Error, Output, ReadOptions, Source, model::Document};

use crate::{
    books::{html, single_blocks},
    corpus, random,
};

fn assert_valid(books: impl IntoIterator<Item = (String, Document)>) {
    let folder = tempfile::tempdir().unwrap();
    for (name, document) in books {
        let file = std::fs::File::create(folder.path().join(name + ".epub")).unwrap();
        document.export(Output::Epub, file).unwrap();
    }
    // Debian's launcher is the jar itself.
    let script = r#"exec java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 \
        -cp "$(readlink -f "$(command -v epubcheck)")" "$0" *.epub"#;
    let checker = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/outputs/CheckAll.java");
    let mut command = Command::new("sh");
    let run = command
        .args(["-c", script, checker])
        .current_dir(&folder)
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success(), "{messages}");
}

#[test]
#[ignore = "needs the corpus and epubcheck"]
fn epubcheck_accepts_every_book_of_the_corpus() {
    let mut books = Vec::new();
    for format in [
        "amb",
        "epub",
        "ereader",
        "novels",
        "palmdoc",
        "rocketbook",
        "softbook-imp",
    ] {
        let entries = corpus::path(format).read_dir().unwrap();
        for path in entries
            .map(|entry| entry.unwrap().path())
            .filter(|p| p.is_file())
        {
            let source = Source::open(&path, ReadOptions::default()).unwrap();
            let name = format!("{format}-{}", path.file_name().unwrap().display());
            match source.read() {
                Err(Error::Encrypted) => {}
                read => books.push((name.clone(), read.expect(&name).0)),
            }
        }
    }
    assert!(books.len() > 60);
    assert_valid(books);
}

#[test]
#[ignore = "needs epubcheck"]
fn epubcheck_accepts_random_and_odd_documents() {
    let mut odd = html("<h1>&#1513;</h1><p id=a><a href=#a>&#1500;</a>");
    odd.contents.push(odd.contents[0].clone());
    odd.metadata.author = Some("A & ; B".to_owned());
    odd.metadata.date = Some("1901-02".to_owned());
    odd.metadata.identifier = Some("0-306-40615-2".to_owned());
    odd.metadata.language = Some("he-IL-x-old".to_owned());
    let notes = Document::builder()
        .note("a")
        .link("b", "b")
        .note("b")
        .build();
    let odd = [odd, notes.unwrap(), Document::default()];
    let books = (0..20)
        .map(random::document)
        .chain(odd)
        .chain(single_blocks());
    assert_valid(
        books
            .enumerate()
            .map(|(index, book)| (index.to_string(), book)),
    );
}
