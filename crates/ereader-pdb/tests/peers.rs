//! Other programs read the books that we write.

mod fixture;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use ereader_pdb::{Book, Compression, Form};
use fixture::{builder, png};

const NOTES: &str = r#"\Fn="f1"1\Fn \Fn="f2"2\Fn \Sd="s1"3\Sd
<footnote id="f1">First footnote</footnote>
<footnote id="f2">Second footnote</footnote>
<sidebar id="s1">Only sidebar</sidebar>"#;
const NOTE_TEXTS: [&str; 3] = ["First footnote", "Second footnote", "Only sidebar"];

/// Debian's calibre writes the images of any eReader book to the wrong folder, so they are asked
/// of its reader one by one.
const DUMP_IMAGES: &str = "
import os
from types import SimpleNamespace
from calibre.ebooks.pdb.header import PdbHeaderReader
from calibre.ebooks.pdb.ereader.reader import Reader
from calibre.utils.logging import Log
stream = open('book.pdb', 'rb')
options = SimpleNamespace(input_encoding=None)
reader = Reader(PdbHeaderReader(stream), stream, Log(), options).reader
os.mkdir('images')
for record in range(len(reader.sections)):
    name, png = reader.get_image(record)
    if png:
        open(os.path.join('images', os.fsdecode(name)), 'wb').write(png)
";

/// Enough for several records.
fn lines() -> Vec<String> {
    let line = |number| format!("Line {number} is about the café.");
    (0..900).map(line).collect()
}

fn book(form: Form, compression: Compression) -> Book<'static> {
    let notes = if form == Form::DropBook { NOTES } else { "" };
    let source = format!("{}\nŁódź\n\\m=\"a.png\"\n{notes}", lines().join("\n"));
    let builder = builder(&source).form(form).compression(compression);
    let mut book = builder.image("a.png", png()).build().unwrap();
    book.add_image("added.png", png()).unwrap();
    book.set_title("A new title").unwrap();
    book
}

/// A fresh folder that holds `book.pdb`.
fn folder_with(book: &Book<'_>, peer: &str) -> PathBuf {
    let (form, compression) = (book.form(), book.compression().unwrap());
    let name = format!("ereader-{peer}-{form:?}-{compression:?}");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("book.pdb"), book.serialize().unwrap()).unwrap();
    folder
}

fn run(folder: &Path, program: &str, args: &[&str]) -> String {
    let output = Command::new(program)
        .args(args)
        .current_dir(folder)
        .output();
    let output = output.unwrap_or_else(|error| panic!("{program}: {error}"));
    assert!(output.status.success(), "{program}: {output:?}");
    String::from_utf8_lossy(&output.stdout).into()
}

fn assert_has_images(folder: &Path) {
    for name in ["a.png", "added.png"] {
        assert_eq!(fs::read(folder.join(name)).unwrap(), png());
    }
}

#[test]
#[ignore = "needs calibre"]
fn calibre_reads_text_notes_and_images() {
    for (form, compression) in [
        (Form::DropBook, Compression::Zlib),
        (Form::DropBook, Compression::PalmDoc),
        (Form::MakeBook, Compression::MaskedPalmDoc),
        (Form::MakeBook, Compression::PalmDoc),
    ] {
        let folder = folder_with(&book(form, compression), "calibre");
        run(&folder, "ebook-convert", &["book.pdb", "book.txt"]);
        let text = fs::read_to_string(folder.join("book.txt")).unwrap();
        let read: Vec<_> = text.lines().filter(|line| line.contains("Line")).collect();
        assert_eq!(read, lines());
        assert!(text.contains("Łódź"));
        for note in NOTE_TEXTS {
            assert_eq!(text.contains(note), form == Form::DropBook);
        }
        // calibre takes the title of the older form from the name of the file.
        if form == Form::DropBook {
            assert!(run(&folder, "ebook-meta", &["book.pdb"]).contains("A new title"));
        }
        run(&folder, "calibre-debug", &["-c", DUMP_IMAGES]);
        assert_has_images(&folder.join("images"));
    }
}

#[test]
#[ignore = "needs libebook-tools-perl"]
fn ebook_tools_reads_text_notes_and_images() {
    for compression in [Compression::Zlib, Compression::PalmDoc] {
        let book = book(Form::DropBook, compression);
        let folder = folder_with(&book, "ebook-tools");
        run(&folder, "ebook", &["unpack", "book.pdb", "--dir", "out"]);
        let pml = fs::read(folder.join("out/book.pml")).unwrap();
        let notes = pml.strip_prefix(&*book.raw_text().unwrap()).unwrap();
        for note in NOTE_TEXTS {
            assert!(str::from_utf8(notes).unwrap().contains(note));
        }
        assert_has_images(&folder.join("out/book_img"));
    }
}
