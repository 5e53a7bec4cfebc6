//! `retrobook convert`, for one book and for a library.
#![cfg(feature = "cli")]

mod tool;

use std::fs;

use tool::{Folder, palmdoc, samples, testdata, unzip};

#[test]
fn the_same_book_gives_the_same_bytes() {
    for sample in samples() {
        let folder = Folder::new();
        for extension in ["epub", "html", "md", "txt"] {
            let (first, second) = (format!("1.{extension}"), format!("2.{extension}"));
            folder.ok(&["convert", &sample, "-o", &first]);
            folder.ok(&["convert", &sample, "-o", &second]);
            assert_eq!(folder.read(&first), folder.read(&second));
        }
    }
}

#[test]
fn an_epub_has_metadata_cover_contents_and_linked_notes() {
    let (folder, path) = (Folder::new(), testdata("ereader-pdb/sample.pdb"));
    folder.ok(&["convert", &path, "--to", "epub", "-o", "book"]);
    let files = unzip(&folder.path("book"));
    assert_eq!(
        files[0],
        ("mimetype".into(), b"application/epub+zip".into())
    );
    let all: String = files
        .iter()
        .map(|(_, bytes)| String::from_utf8_lossy(bytes))
        .collect();

    let book = ereader_pdb::Book::open(&path).unwrap();
    assert!(all.contains(&format!("<dc:title>{}<", book.title().unwrap())));
    assert!(all.contains(&format!("<dc:creator>{}<", book.author().unwrap())));
    assert!(all.contains("cover-image") && all.contains("epub:type=\"noteref\""));
    assert_eq!(
        all.matches("epub:type=\"footnote\"").count(),
        book.notes().count()
    );
    for chapter in book.outline().unwrap() {
        assert!(
            all.contains(&format!("\">{}</a>", chapter.title)),
            "{chapter:?}"
        );
    }
}

#[test]
fn nothing_is_overwritten_without_force_and_the_input_never() {
    let folder = Folder::new();
    folder.write("book.txt", palmdoc("words"));
    folder.write("out.txt", "mine");
    folder.fails(
        &["convert", "book.txt", "-o", "out.txt"],
        &["out.txt", "--force"],
    );
    assert_eq!(folder.read("out.txt"), b"mine");
    folder.ok(&["convert", "book.txt", "-o", "out.txt", "--force"]);
    assert_eq!(folder.read("out.txt"), b"words\n");
    folder.fails(
        &["convert", "book.txt", "-o", "./book.txt", "--force"],
        &["the input"],
    );
    assert_eq!(folder.files(".").len(), 2);
}

#[test]
fn damaged_text_is_refused_until_salvage_is_asked_for() {
    let folder = Folder::new();
    let page = format!("<p>start</p>{}<p>finish</p>", "<p>filler</p>".repeat(1000));
    let book = rocketbook::Book::builder()
        .title("T")
        .page("a.html", page)
        .page("b.html", "<p>other");
    let book = book.build().unwrap();
    let (mut bytes, stored) = (book.serialize().unwrap(), book.root().unwrap().stored());
    let at = bytes
        .windows(stored.len())
        .position(|window| window == stored)
        .unwrap();
    bytes[at + stored.len() - 1] ^= 1;
    folder.write("b", bytes);

    folder.fails(&["convert", "b", "-o", "b.txt"], &["a.html", "--salvage"]);
    assert_eq!(folder.files(".").len(), 1);
    assert!(
        folder
            .ok(&["convert", "b", "-o", "b.txt", "--salvage"])
            .err
            .contains("a.html")
    );
    let text = String::from_utf8(folder.read("b.txt")).unwrap();
    assert!(text.starts_with("start\n") && text.ends_with("other\n") && !text.contains("finish"));
}

#[test]
fn a_library_keeps_its_folders_goes_on_after_a_bad_file_and_never_shares_an_output() {
    let (folder, [amb, rocket, imp, ..]) = (Folder::new(), samples());
    folder.write("in/a/story.amb", fs::read(amb).unwrap());
    folder.write("in/a/STORY.rb", fs::read(rocket).unwrap());
    folder.write("in/a/broken.pdb", "not a book");
    folder.write("in/b/no-extension", palmdoc("text"));
    folder.write("in/b/photo.jpg", "not a book");
    let unpacked = softbook_imp::Book::open(imp).unwrap();
    unpacked
        .write_directory(folder.path("in/b/folder.RES"))
        .unwrap();

    let run = folder.run(&["convert", "in", "--to", "epub", "-o", "out"]);
    assert_eq!(run.status, Some(1));
    assert!(
        run.err.contains("broken.pdb: a file that has no known"),
        "{}",
        run.err
    );
    assert!(
        run.err
            .ends_with("4 converted, 1 failed, 1 skipped as not books\n"),
        "{}",
        run.err
    );
    let written: Vec<String> = folder.files("out").into_keys().collect();
    let wanted = [
        "a/STORY.rb.epub",
        "a/story.amb.epub",
        "b/folder.epub",
        "b/no-extension.epub",
    ];
    assert_eq!(written, wanted);
}

#[test]
fn two_folders_of_one_name_stay_apart() {
    let folder = Folder::new();
    folder.write("x/books/a.pdb", palmdoc("one"));
    folder.write("y/books/a.pdb", palmdoc("two"));
    folder.ok(&["convert", "x/books", "y/books", "--to", "text", "-o", "out"]);
    let mut texts: Vec<Vec<u8>> = folder.files("out").into_values().collect();
    texts.sort();
    assert_eq!(texts, [b"one\n", b"two\n"]);
}

#[test]
#[ignore = "needs epubcheck"]
fn epubcheck_accepts_each_sample_and_hostile_markup() {
    let folder = Folder::new();
    let hostile = "<html><dc-metadata><dc:Language>no such</dc:Language></dc-metadata>\
        <h3>Deep</h3><h1>&#1;</h1><li><td>x<table>y<td rowspan=0 colspan=99999><ol start=-1><a name=a>\
        <a href='http://a b/'>1</a><a href='http://example.org/a b#c#d%'>2</a><a href=#a>3</a>\
        <a href=mailto:#>4</a>";
    folder.write("hostile.prc", palmdoc(hostile));
    folder.write("empty.pdb", palmdoc(""));
    for book in samples()
        .iter()
        .map(String::as_str)
        .chain(["hostile.prc", "empty.pdb"])
    {
        folder.ok(&["convert", book, "-o", "book.epub", "--force"]);
        folder.epubcheck("book.epub");
    }
}
