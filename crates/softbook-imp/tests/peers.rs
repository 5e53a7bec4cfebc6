//! Other programs read the books that we build.

mod common;

use std::{fs, path::Path, process::Command};

use common::*;
use softbook_imp::{Book, Device, Event, ImageAlign, Kind, Paragraph, Placement, Tag};

/// Runs a program, and gives what it printed on standard output and standard error.
fn run(program: &str, arguments: &[&Path]) -> String {
    let output = Command::new(program).args(arguments).output();
    let output = output.unwrap_or_else(|error| panic!("{program}: {error}"));
    assert!(output.status.success(), "{output:?}");
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into()
}

/// Lines of made-up words, which do not compress well.
fn lines() -> Vec<String> {
    let mut state = 1u32;
    let mut letter = |place: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        if place % 6 == 5 {
            ' '
        } else {
            char::from(b'a' + (state >> 24) as u8 % 26)
        }
    };
    (0..2000)
        .map(|number| {
            format!(
                "Line {number} {}",
                (0..59).map(&mut letter).collect::<String>()
            )
        })
        .collect()
}

#[test]
#[ignore = "needs EBook::Tools"]
fn ebook_tools_reads_a_long_compressed_book() {
    for device in [Device::Reb1200, Device::Ebw1150] {
        let image = Placement {
            image: Kind::PNG.id(128),
            width: 64,
            height: 64,
            align: ImageAlign::Bottom,
        };
        let book = Book::builder()
            .title("Long Log")
            .device(device)
            .image(image.image, PNG)
            .events(lines().iter().flat_map(|line| paragraph(line)))
            .events(Tag::Paragraph(Paragraph::default()).around([Event::Image(image)]))
            .build()
            .unwrap();
        assert!(book.is_compressed() && book.members().last().unwrap().stored().len() > 100 * 1024);

        let directory = scratch(&format!("ebook-tools-{device:?}"));
        let (file, out) = (directory.join("log.imp"), directory.join("out"));
        fs::write(&file, book.serialize().unwrap()).unwrap();
        let printed = run("ebook", &["unpack".as_ref(), &file, &out]);
        assert!(!printed.contains("invalid"), "{printed}");

        let html = fs::read_to_string(out.join("LongLog.html")).unwrap();
        assert!(
            html.contains("<title>Long Log</title>") && html.contains("<img src=\"PNG_0080.png\"")
        );
        let read: Vec<_> = html
            .lines()
            .filter_map(|line| line.strip_prefix("<p>"))
            .map(str::trim)
            .take(2000)
            .collect();
        assert_eq!(read, lines());
        assert_eq!(fs::read(out.join("PNG_0080.png")).unwrap(), PNG);
    }
}

#[test]
#[ignore = "needs calibre and EBook::Tools"]
fn peers_read_the_title_and_author_with_their_accents() {
    let (title, author) = ("Été à Łódź", "Zoë Müller");
    let builder = Book::builder().title(title).author(author);
    let built = builder
        .utf8_properties(true)
        .paragraph("Words")
        .build()
        .unwrap();
    let mut edited = sample_book();
    edited.set_author(author).unwrap();
    edited.set_utf8_properties(true).unwrap();
    edited.set_title(title).unwrap();

    for book in [built, edited] {
        let file = scratch("accents").join("log.imp");
        fs::write(&file, book.serialize().unwrap()).unwrap();
        let printed = run("ebook-meta", &[&file]);
        assert!(
            printed.contains(&format!(": {title}\n")) && printed.contains(&format!(": {author}")),
            "{printed}"
        );
        assert_eq!(
            ask_ebook_tools(&file, "$book->title, '|', $book->author"),
            format!("{title}|{author}")
        );
    }
}

#[test]
#[ignore = "needs EBook::Tools"]
fn ebook_tools_reads_a_header_of_version_1() {
    let builder = Book::builder()
        .version(1)
        .device(Device::Reb1200)
        .title("Old");
    let book = builder.paragraph("Words").build().unwrap();
    let file = scratch("version-1").join("old.imp");
    fs::write(&file, book.serialize().unwrap()).unwrap();
    let printed = ask_ebook_tools(&file, "$book->version, $book->title, $book->text");
    assert!(
        printed.contains("1Old") && printed.contains("Words"),
        "{printed}"
    );
}

/// What the library prints for a Perl expression about `$book`.
fn ask_ebook_tools(file: &Path, expression: &str) -> String {
    let script =
        format!("my $book = EBook::Tools::IMP->new(); $book->load($ARGV[0]); print {expression}");
    run(
        "perl",
        &[
            "-MEBook::Tools::IMP".as_ref(),
            "-e".as_ref(),
            script.as_ref(),
            file,
        ],
    )
}
