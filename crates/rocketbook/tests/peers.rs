//! calibre reads what we write, and we read what it writes.

mod raw;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use rocketbook::Book;

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("rocketbook-{name}"))
}

fn run(command: &mut Command) -> String {
    let output = command.output().expect("calibre is installed");
    assert!(output.status.success(), "{output:?}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn lines(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(|number| format!("Kite {number} left the café for {} €.", number * 7))
}

#[test]
#[ignore = "needs calibre"]
fn calibre_converts_our_book_with_its_text_and_title() {
    let long: String = lines(400).map(|line| format!("<P>{line}</P>")).collect();
    let page =
        |body| format!("<HTML><HEAD><META CHARSET=\"utf-8\"></HEAD><BODY>{body}</BODY></HTML>");
    let builder = Book::builder()
        .author("The retrobook developers")
        .page("text/One.HTM", page(&*long))
        .page("text/Two.HTM", page("<P>Жук <IMG SRC=\"../kite.gif\"></P>"))
        .image("kite.gif", raw::png());

    for (title, utf8) in [("The Kite Post", false), ("Cerf-volant à vendre", true)] {
        let (book, text) = (scratch("ours.rb"), scratch("ours.txt"));
        let built = builder
            .clone()
            .title(title)
            .utf8_info(utf8)
            .build()
            .unwrap();
        fs::write(&book, built.serialize().unwrap()).unwrap();
        let metadata = run(Command::new("ebook-meta").arg(&book));
        assert!(
            metadata.contains(title) && metadata.contains("The retrobook developers"),
            "{metadata}"
        );

        run(Command::new("ebook-convert").args([&book, &text]));
        let text = fs::read_to_string(text).unwrap();
        let found = text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .take(401);
        assert_eq!(
            Vec::from_iter(found),
            Vec::from_iter(lines(400).chain(["Жук".into()]))
        );
    }
}

#[test]
#[ignore = "needs calibre"]
fn reads_and_mends_the_book_of_calibre() {
    let (html, path) = (scratch("theirs.html"), scratch("theirs.rb"));
    let body: String = lines(400).map(|line| format!("<p>{line}</p>")).collect();
    fs::write(&html, format!("<meta charset=utf-8><body>{body}")).unwrap();
    run(Command::new("ebook-convert")
        .args([&html, &path])
        .args(["--title", "Été 😀"]));

    let file = fs::read(&path).unwrap();
    let book = Book::parse(&file).unwrap();
    assert_eq!(book.title().unwrap(), "Été 😀");
    assert_eq!(
        book.text().unwrap(),
        Vec::from_iter(lines(400)).join("\n\n") + "\n"
    );

    let text = scratch("theirs.txt");
    fs::write(&path, book.serialize().unwrap()).unwrap();
    run(Command::new("ebook-convert").args([&path, &text]));
    assert!(
        fs::read_to_string(text)
            .unwrap()
            .contains("Kite 399 left the café")
    );
}

#[test]
#[ignore = "needs calibre"]
fn calibre_reads_the_accents_of_an_edited_book() {
    let file = raw::testdata("sample.rb");
    let mut book = Book::parse(&file).unwrap();
    book.set_title("Été à Nîmes").unwrap();
    book.set_utf8_info(true).unwrap();
    book.set_author("Zoë Müller").unwrap();
    let path = scratch("edited.rb");
    fs::write(&path, book.serialize().unwrap()).unwrap();
    let metadata = run(Command::new("ebook-meta").arg(&path));
    assert!(
        metadata.contains(": Été à Nîmes\n") && metadata.contains(": Zoë Müller"),
        "{metadata}"
    );
}
