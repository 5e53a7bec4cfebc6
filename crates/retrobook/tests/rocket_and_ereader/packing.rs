use std::fs;

use encoding_rs::{KOI8_R, WINDOWS_1251};
use image::{ImageFormat, Rgb, RgbImage};

use crate::{
    encoded, noise, png_header,
    tool::{Folder, testdata},
};

const RUSSIAN: &str = "Паром уходит в семь часов утра, и никто его не ждёт.";

/// Extracts and packs `book`, and checks that the result converts and extracts as it does.
#[track_caller]
pub(crate) fn assert_survives_extract_and_pack(book: &str, with_manifest: bool) {
    let folder = Folder::new();
    let again = if book.ends_with(".rb") {
        "b.rb"
    } else {
        "b.pdb"
    };
    folder.ok(&["extract", book, "first"]);
    let title = folder.json(&["info", "--json", book])["title"].take();
    let mut pack = vec!["pack", "first", "-o", again];
    if !with_manifest {
        fs::remove_file(folder.path("first/retrobook.json")).unwrap();
        pack.extend(
            title
                .as_str()
                .into_iter()
                .flat_map(|title| ["--title", title]),
        );
    }
    folder.ok(&pack);
    let [before, after] = [book, again].map(|name| retrobook::open(folder.path(name)).unwrap());
    assert_eq!(after.encoding(), before.encoding(), "{book}");
    let [before, after] = [before, after].map(|book| book.to_document().unwrap());
    assert!(
        !with_manifest || after.metadata == before.metadata,
        "{book}"
    );
    let [before, after] = [before, after].map(|mut document| {
        let mut images = Vec::from_iter(document.images.iter().map(|image| image.data.clone()));
        images.sort();
        if !with_manifest {
            document.metadata = Default::default();
            document.notes.sort_by(|a, b| a.name.cmp(&b.name));
        }
        let (mut text, output) = (Vec::new(), retrobook::Output::Text);
        let output = if with_manifest {
            retrobook::Output::Html
        } else {
            output
        };
        document.export(output, &mut text).unwrap();
        (text, images, document.contents.len())
    });
    assert!(before == after, "{book}");
}

#[test]
fn extract_then_pack_gives_the_same_book_even_from_a_folder_of_version_1_0() {
    for book in [
        "rocketbook/sample.rb",
        "ereader-pdb/sample.pdb",
        "ereader-pdb/makebook.pdb",
        "ereader-pdb/calibre.pdb",
        "ereader-pdb/er-old-ids-count.pdb",
    ] {
        assert_survives_extract_and_pack(&testdata(book), true);
        assert_survives_extract_and_pack(&testdata(book), false);
    }
}

#[test]
fn names_that_no_file_can_have_and_images_that_do_not_fit_survive() {
    let folder = Folder::new();
    let deep = encoded(noise(400, 9), ImageFormat::Png);
    let text = format!(
        "{RUSSIAN} {RUSSIAN} \\m=\"art/a:b.png\"\\Fn=\"x/y\"*\\Fn \\a060footnote id=\"z\">\n\
         <footnote id=\"x/y\">\nСноска.\n</footnote>"
    );
    let builder = ereader_pdb::Book::builder().title("Паром").source(text);
    let builder = builder
        .image("art/a:b.png", &*deep)
        .image("unused.png", &*deep);
    let book = builder.encoding(KOI8_R).build().unwrap();
    folder.write("a.pdb", book.serialize().unwrap());
    for with_manifest in [true, false] {
        assert_survives_extract_and_pack(folder.path("a.pdb").to_str().unwrap(), with_manifest);
    }
}

#[test]
fn an_unpacked_rocket_book_keeps_its_order_and_takes_edits() {
    let folder = Folder::new();
    let mut builder = rocketbook::Book::builder()
        .title("Паром")
        .encoding(WINDOWS_1251);
    for name in ["m", "z", "a"] {
        builder = builder.page(format!("{name}.html"), format!("<BODY><P>{name} ждёт</P>"));
    }
    let date = rocketbook::Date::new(2001, 2, 3).unwrap();
    let book = builder
        .menu_entry("A", "a.html")
        .date(date)
        .build()
        .unwrap();
    folder.write("a.rb", book.serialize().unwrap());
    folder.ok(&["extract", "a.rb", "parts"]);
    folder.write("parts/z.html", "<P>Правка</P>");
    folder.write("cover.jpg", encoded(noise(30, 40), ImageFormat::Jpeg));
    for page in ["windows-1251", "koi8-r"] {
        let options = [
            "--author",
            "Анна",
            "--language",
            "ru",
            "--cover",
            "cover.jpg",
        ];
        let command = [
            "pack",
            "parts",
            "-o",
            "b.rb",
            "--force",
            "--code-page",
            page,
        ];
        folder.ok(&[&command[..], &options].concat());
        let book = rocketbook::Book::open(folder.path("b.rb")).unwrap();
        assert_eq!(book.text().unwrap(), "m ждёт\n\nПравка\n\na ждёт\n");
        let info = book.info();
        assert_eq!(
            [info.title(), info.author(), info.language()],
            ["Паром", "Анна", "ru"].map(Some)
        );
        assert!(book.encoding().name().eq_ignore_ascii_case(page));
        assert_eq!((book.date(), book.validate()), (Some(date), vec![]));
        assert_eq!(png_header(book.cover().unwrap().stored()), (30, 40, 1, 0));
    }
}

#[test]
fn rbmake_s_page_breaks_metas_and_menu_carry_over() {
    let folder = Folder::new();
    folder.write(
        "index.html",
        "<title>T</title><meta name=genre content=Sea><meta name=rocket-menu \
         content='The end=end.html#z'><p>a</p><hr new-page><p>b",
    );
    folder.write("end.html", "<p><a name=z></a>last");
    assert_eq!(folder.ok(&["pack", "index.html", "-o", "a.rb"]).err, "");
    let book = rocketbook::Book::open(folder.path("a.rb")).unwrap();
    assert_eq!(book.info().genre(), Some("Sea"));
    assert_eq!(
        book.menu().unwrap(),
        [rocketbook::MenuEntry::new("The end", "end.html#z")]
    );
    let root = book.root().unwrap().html().unwrap();
    assert!(root.decode().contains("<HR SIZE=\"0\">"));
}

#[test]
fn html_beyond_the_device_s_tags_is_converted() {
    let folder = Folder::new();
    folder.write(
        "s.html",
        "<style>.h{display:none}</style><p class=h>SECRET<ol start=4><li>four</ol><q>said</q>",
    );
    folder.ok(&["pack", "s.html", "-o", "a.rb"]);
    folder.ok(&["convert", "s.html", "-o", "b.rb"]);
    assert!(folder.read("a.rb") == folder.read("b.rb"));
    let text = folder.ok(&["text", "a.rb"]).out;
    assert!(text.contains("4. four") && text.contains("“said”") && !text.contains("SECRET"));
}

#[test]
fn images_are_fitted_and_a_bad_one_costs_only_a_warning() {
    let folder = Folder::new();
    let stripes = RgbImage::from_fn(640, 64, |x, _| Rgb([(x / 64 * 25) as u8, 0, 99]));
    folder.write("wide.bmp", encoded(stripes, ImageFormat::Bmp));
    folder.write("bad.jpg", b"\xFF\xD8\xFF no more");
    folder.write(
        "s.html",
        "<p>text<img src=wide.bmp><img src=bad.jpg alt='a <b>'><img src=gone.png alt=gone>",
    );
    folder.write("s.pml", r#"text\m="wide.bmp"\m="bad.jpg"\m="gone.png""#);
    for (source, book, header) in [
        ("s.html", "a.rb", (312, 31, 1, 0)),
        ("s.pml", "a.pdb", (320, 32, 8, 3)),
    ] {
        let warnings = folder.ok(&["pack", source, "-o", book]).err;
        assert!(warnings.contains("bad.jpg") && warnings.contains("gone.png"));
        assert_eq!(warnings.lines().count(), 2, "{warnings}");
        let document = retrobook::open(folder.path(book))
            .unwrap()
            .to_document()
            .unwrap();
        assert_eq!(png_header(&document.images[0].data), header);
    }
    assert!(folder.ok(&["text", "a.rb"]).out.contains("[a <b>][gone]"));
}

#[test]
fn what_is_packed_reads_back_the_same() {
    let folder = Folder::new();
    let western = "A naïve fête cost £5, £10, £20 and £100, for the manœuvre in Łódź.";
    for line in [western, RUSSIAN, "Да", "नाव सात बजे"] {
        for (source, book) in [("s.html", "a.rb"), ("s.pml", "a.pdb")] {
            folder.write(source, line);
            folder.ok(&["pack", source, "-o", book, "--force"]);
            assert_eq!(folder.ok(&["text", book]).out.trim(), line);
        }
    }
}

#[test]
fn plain_text_never_becomes_pml() {
    let folder = Folder::new();
    folder.write("s.txt", r"Type C:\x\bin to start.");
    folder.ok(&["pack", "s.txt", "-o", "a.pdb", "--to", "ereader"]);
    assert_eq!(
        folder.ok(&["text", "a.pdb"]).out,
        "Type C:\\x\\bin to start.\n"
    );
}
