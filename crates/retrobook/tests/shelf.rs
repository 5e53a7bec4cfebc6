//! Whole collections through the tool: archives, catalogues, edits, and runs that are cut short.

mod tool;

use std::{
    fs,
    io::{Cursor, Write},
    process::{Command, Stdio},
};

use serde_json::json;
use tool::{BINARY, Folder, palmdoc, samples, testdata};

fn sample(name: &str) -> Vec<u8> {
    fs::read(testdata(name)).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn zip<N: AsRef<str>>(files: impl IntoIterator<Item = (N, Vec<u8>)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(name.as_ref(), zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(&bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn palm_database(kind: &[u8; 8]) -> Vec<u8> {
    let mut file = palmdoc("x");
    file[60..68].copy_from_slice(kind);
    file
}

fn names(folder: &Folder, name: &str) -> Vec<String> {
    folder.files(name).into_keys().collect()
}

fn shelf() -> Folder {
    let folder = Folder::new();
    folder.write("in/help.amb", sample("amb/sample.amb"));
    folder.write("in/readme.txt", "The lamp.");
    folder.write("in/sub/tide.pdb.gz", gzip(&palmdoc("The tide is\nout.")));
    folder.write(
        "in/sub/one.zip",
        zip([
            ("x/kite.rb", sample("rocketbook/sample.rb")),
            ("readme.txt", b"Enjoy.".to_vec()),
        ]),
    );
    folder.write(
        "in/two.zip",
        zip([
            ("a.pdb", palmdoc("The tide  is out.\r\n")),
            ("b/a.pdb.gz", gzip(&palmdoc("Flood."))),
        ]),
    );
    folder.write("in/photos.zip", zip([("a.png", b"\x89PNG".to_vec())]));
    folder
}

#[test]
fn a_folder_run_converts_the_books_in_archives() {
    let folder = shelf();
    let run = folder.ok(&["convert", "in", "--to", "txt", "-o", "out"]);
    assert!(
        run.err.contains("5 converted, 0 failed, 3 skipped"),
        "{}",
        run.err
    );
    assert_eq!(
        names(&folder, "out"),
        [
            "help.txt",
            "sub/one.txt",
            "sub/tide.txt",
            "two.zip/a.txt",
            "two.zip/b/a.txt"
        ]
    );
    assert_eq!(folder.read("out/two.zip/b/a.txt"), b"Flood.\n");
}

#[test]
fn every_command_reads_a_packed_book() {
    let (folder, book) = (Folder::new(), sample("palmdoc/sample.pdb"));
    folder.write("plain.pdb", &book);
    folder.write("a.gz", [gzip(&book), vec![0x1A; 9]].concat());
    folder.write(
        "a.zip",
        zip([
            ("notes.mbp", sample("mbp-annotations/sample.mbp")),
            ("b.pdb", book),
        ]),
    );
    for name in ["a.gz", "a.zip", "a.zip/b.pdb"] {
        assert_eq!(
            folder.ok(&["text", name]).out,
            folder.ok(&["text", "plain.pdb"]).out
        );
        assert!(folder.ok(&["info", name]).out.contains("The Ferry Book"));
        assert!(folder.ok(&["check", name]).out.contains(": ok"));
        assert!(folder.ok(&["search", name, "goose"]).out.contains("naïve"));
        folder.ok(&["extract", name, "parts", "--force"]);
        folder.ok(&["convert", name, "-o", "a.html", "--force"]);
        folder.ok(&["edit", name, "--title", "New", "-o", "new.pdb", "--force"]);
        folder.fails(
            &["edit", name, "--title", "New", "--in-place"],
            &["give -o"],
        );
    }
    assert!(folder.ok(&["notes", "a.zip"]).out.contains("Highlight"));
    folder.fails(
        &["convert", "a.zip/b.pdb", "--to", "txt", "-o", "a.zip", "-f"],
        &["input"],
    );
}

#[test]
fn an_unpacked_imp_book_is_found_in_an_archive() {
    let (folder, book) = (Folder::new(), testdata("softbook-imp/sample.imp"));
    folder.ok(&["extract", &book, "parts"]);
    let files = folder.files("parts/book.RES").into_iter();
    folder.write(
        "a.zip",
        zip(files.map(|(name, bytes)| (format!("a.RES/{name}"), bytes))),
    );
    assert_eq!(
        folder.ok(&["text", "a.zip"]).out,
        folder.ok(&["text", &book]).out
    );
}

#[test]
fn an_archive_of_several_books_says_how_to_name_one() {
    let folder = shelf();
    folder.fails(&["text", "in/two.zip"], &["2 books", "two.zip/a.pdb"]);
    folder.ok(&["convert", "in/two.zip", "-o", "out"]);
    assert_eq!(
        names(&folder, "out"),
        ["two.zip/a.epub", "two.zip/b/a.epub"]
    );
}

#[test]
fn an_archive_keeps_to_the_limits_and_to_the_output_folder() {
    let folder = Folder::new();
    let bomb = [palmdoc("Tide."), vec![0; 3 << 20]].concat();
    folder.write("a.gz", gzip(&bomb));
    folder.write("a.zip", zip([("a.pdb", bomb)]));
    for name in ["a.gz", "a.zip"] {
        folder.fails(
            &["text", name, "--max-size", "1M"],
            &["limit", "--max-size"],
        );
    }
    folder.write("cut.gz", &gzip(&sample("amb/sample.amb"))[..400]);
    folder.fails(&["text", "cut.gz"], &["cut.gz", "truncated"]);

    folder.write(
        "in/up.zip",
        zip(["../../../a.pdb", "/b.pdb", "c.pdb"].map(|name| (name, palmdoc("Tide.")))),
    );
    folder.ok(&["convert", "in", "-o", "x/y/out"]);
    assert_eq!(
        names(&folder, "x"),
        ["a", "b", "c"].map(|name| format!("y/out/up.zip/{name}.epub"))
    );
}

#[test]
fn an_ebook_of_another_kind_is_named_with_its_kind() {
    let folder = Folder::new();
    let kinds = [
        (b"BOOKMOBI", "Mobipocket"),
        (b"DataPlkr", "Plucker"),
        (b"zTXTGPlm", "zTXT"),
        (b"ToGoToGo", "iSilo"),
    ];
    for (index, (kind, _)) in kinds.iter().enumerate() {
        folder.write(&format!("in/{index}.pdb"), palm_database(kind));
    }
    folder.write("in/z.zip", zip([("p.pdb", palm_database(b"DataPlkr"))]));
    let run = folder.ok(&["convert", "in", "-o", "out"]);
    for (index, (_, name)) in kinds.iter().enumerate() {
        assert!(
            run.err
                .contains(&format!("{index}.pdb: skipped: we do not read {name}")),
            "{}",
            run.err
        );
    }
    assert!(run.err.contains("z.zip/p.pdb: skipped"));
    folder.fails(&["text", "in/z.zip"], &["Plucker"]);
}

#[test]
fn a_folder_run_takes_sources_only_where_they_are_wanted() {
    let folder = Folder::new();
    folder.write("in/a.pdb", palmdoc("Tide."));
    folder.write("in/a.pml", "Ebb.");
    for name in ["in/b.txt", "in/b.md", "in/b.html"] {
        folder.write(name, "Flood.");
    }
    folder.ok(&["convert", "in/b.md", "-o", "in/c.epub"]);
    folder.ok(&["convert", "in", "--to", "html", "-o", "new"]);
    assert_eq!(names(&folder, "new"), ["a.html", "a.pml.html"]);
    for _ in 0..2 {
        folder.ok(&["convert", "in", "--to", "rb", "-o", "in/old", "--force"]);
        assert_eq!(names(&folder, "in/old"), ["a.pml.rb", "a.rb", "c.rb"]);
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_leaves_whole_books_and_is_resumed() {
    const BOOKS: usize = 60;
    let (folder, book) = (
        Folder::new(),
        palmdoc("The tide is out, and the ferry waits.\n\n".repeat(3000)),
    );
    for number in 0..BOOKS {
        folder.write(&format!("in/{number}.pdb"), &book);
    }
    let whole = folder
        .ok(&["convert", "in/0.pdb", "--to", "html", "-o", "-"])
        .bytes;
    let arguments = [
        "convert",
        "in",
        "--to",
        "html",
        "-o",
        "out",
        "--skip-existing",
        "--jobs=2",
    ];
    let finished = || {
        fs::read_dir(folder.path("out"))
            .into_iter()
            .flatten()
            .flatten()
            .filter(|file| file.path().extension().is_some())
            .count()
    };

    for signal in ["-INT", "-TERM"] {
        let before = finished();
        let mut run = Command::new(BINARY)
            .args(arguments)
            .current_dir(folder.path(""))
            .spawn()
            .unwrap();
        while finished() == before && run.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        folder.program("sh", &["-c", &format!("kill {signal} {}", run.id())]);
        assert_eq!(run.wait().unwrap().code(), None, "the run ended by itself");
        assert!(
            folder
                .files("out")
                .iter()
                .all(|(name, bytes)| name.ends_with(".html") && *bytes == whole)
        );
    }
    let there = finished();
    let summary = folder.ok(&arguments).err;
    assert!(
        summary.contains(&format!("{} converted, 0 failed", BOOKS - there)),
        "{summary}"
    );
    assert!(summary.contains(&format!("{there} already there")));
    assert_eq!(
        Vec::from_iter(folder.files("out").into_values()),
        vec![whole; BOOKS]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_are_kept_apart() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let folder = Folder::new();
    let path = |within: &str, byte: u8, end: &str| {
        folder.path(within).join(OsStr::from_bytes(
            &[b"caf", &[byte][..], end.as_bytes()].concat(),
        ))
    };
    fs::create_dir(folder.path("in")).unwrap();
    for byte in [0xE8, 0xE9] {
        fs::write(path("in", byte, ".pdb"), palmdoc(byte.to_string())).unwrap();
    }
    folder.ok(&["convert", "in", "--to", "txt", "-o", "out"]);
    for byte in [0xE8, 0xE9] {
        assert_eq!(
            fs::read_to_string(path("out", byte, ".txt")).unwrap(),
            format!("{byte}\n")
        );
    }
    let catalogue = folder.ok(&["info", "--csv", "in"]).out;
    assert!(catalogue.contains(r"caf\xE8.pdb") && catalogue.contains(r"caf\xE9.pdb"));
}

#[test]
fn a_catalogue_shows_duplicates_and_holds_no_formula() {
    let folder = shelf();
    folder.ok(&[
        "edit",
        "in/help.amb",
        "--title",
        "=1+1, \"so\"",
        "--in-place",
    ]);
    folder.write("in/bad.rb", "no book");
    let run = folder.run(&["info", "--csv", "in"]);
    assert!(run.status == Some(1) && run.err.contains("bad.rb"));
    let mut table = csv::Reader::from_reader(run.out.as_bytes());
    assert_eq!(
        table.headers().unwrap(),
        &[
            "path",
            "format",
            "title",
            "author",
            "encoding",
            "size",
            "encrypted",
            "text_hash"
        ][..]
    );
    let rows: Vec<csv::StringRecord> = table.records().map(Result::unwrap).collect();
    let paths: Vec<&str> = rows.iter().map(|row| &row[0]).collect();
    assert_eq!(
        paths,
        [
            "in/help.amb",
            "in/sub/one.zip/x/kite.rb",
            "in/sub/tide.pdb.gz",
            "in/two.zip/a.pdb",
            "in/two.zip/b/a.pdb.gz"
        ]
    );
    assert_eq!(
        (&rows[0][1], &rows[0][2], &rows[0][6]),
        ("amb", "'=1+1, \"so\"", "no")
    );
    assert_eq!(rows[1][5], sample("rocketbook/sample.rb").len().to_string());
    assert!(rows[2][7] == rows[3][7] && rows[3][7] != rows[4][7]);
}

#[test]
fn info_check_and_search_take_folders() {
    let folder = shelf();
    assert_eq!(
        folder.json(&["info", "--json", "in/sub/one.zip"])["title"],
        "The Kite Post"
    );
    assert_eq!(
        folder.json(&["info", "--json", "in/two.zip"])[1]["path"],
        "in/two.zip/b/a.pdb.gz"
    );
    assert_eq!(
        folder
            .json(&["info", "--json", "in"])
            .as_array()
            .unwrap()
            .len(),
        5
    );
    assert_eq!(
        folder.json(&["check", "--json", "in/sub", "in/help.amb"])[1],
        json!({"file": "in/sub/tide.pdb.gz", "problems": []})
    );
    assert_eq!(
        folder.ok(&["search", "in", "tide is out"]).out,
        "in/sub/tide.pdb.gz:text:1: The tide is out.\nin/two.zip/a.pdb:text:1: The tide  is out.\n"
    );
    fs::create_dir(folder.path("empty")).unwrap();
    assert_eq!(folder.json(&["info", "--json", "empty"]), json!([]));
}

#[test]
fn a_phrase_is_found_across_a_wrapped_line_but_not_across_paragraphs() {
    let folder = Folder::new();
    folder.write(
        "src/index.ama",
        "One\nLoad the mouse\n  driver, a well-\nknown one.\n\nThen rest.\n",
    );
    folder.ok(&["pack", "src", "-o", "a.amb"]);
    let found = |phrase| folder.ok(&["search", "a.amb", phrase]).out;
    assert_eq!(
        found("Mouse driver"),
        "index.ama:2: Load the mouse driver, a well-\n"
    );
    assert!(found("well-known").starts_with("index.ama:3:"));
    assert_eq!(found("one. then"), "");
}

#[test]
fn text_prints_one_part_and_wraps() {
    let (folder, book) = (Folder::new(), testdata("amb/sample.amb"));
    let article = amb::Archive::open(&book)
        .unwrap()
        .article("fog.ama")
        .unwrap()
        .text();
    for name in ["fog.ama", "FOG"] {
        assert_eq!(
            folder.ok(&["text", &book, "--part", name]).out.trim(),
            article.trim()
        );
    }
    folder.fails(&["text", &book, "--part", "mist"], &["mist", "fog.ama"]);

    folder.write(
        "a.pdb",
        palmdoc("  The well-known ferry left the harbour.\n\nIt was late."),
    );
    assert_eq!(
        folder.ok(&["text", "a.pdb", "--width", "14"]).out,
        "  The\n  well-known\n  ferry left\n  the harbour.\n\nIt was late.\n"
    );
}

#[test]
fn an_edit_changes_only_what_it_names() {
    let folder = Folder::new();
    for book in samples() {
        folder.write("book", fs::read(&book).unwrap());
        let mut facts = folder.json(&["info", "--json", "book"]);
        folder.ok(&["edit", "book", "--title", "Café Nouveau", "--in-place"]);
        facts["title"] = "Café Nouveau".into();
        assert_eq!(folder.json(&["info", "--json", "book"]), facts);
        assert_eq!(
            folder.ok(&["text", "book"]).out,
            folder.ok(&["text", &book]).out
        );
    }
    assert_eq!(names(&folder, "."), ["book"]);
}

#[test]
fn an_edit_that_cannot_be_made_leaves_the_file() {
    let (folder, book) = (Folder::new(), sample("amb/sample.amb"));
    folder.write("a.amb", &book);
    folder.write("cut.amb", &book[..book.len() - 9]);
    folder.fails(
        &[
            "edit",
            "a.amb",
            "--title",
            "New",
            "--author",
            "Ann",
            "--in-place",
        ],
        &["no author"],
    );
    folder.fails(
        &["edit", "a.amb", "--title", &"long".repeat(99), "--in-place"],
        &["a.amb"],
    );
    folder.fails(
        &["edit", "a.amb", "--title", "New", "-o", "a.amb", "--force"],
        &["input"],
    );
    folder.fails(
        &["edit", "cut.amb", "--title", "New", "--in-place"],
        &["cut.amb"],
    );
    assert_eq!(
        folder.run(&["edit", "a.amb", "--title", "New"]).status,
        Some(2)
    );
    assert_eq!((folder.read("a.amb"), names(&folder, ".").len()), (book, 2));
}

#[test]
fn standard_input_is_read() {
    let packed = gzip(&palmdoc("Tide."));
    let mut run = Command::new(BINARY)
        .args(["text", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    run.stdin.take().unwrap().write_all(&packed).unwrap();
    assert_eq!(run.wait_with_output().unwrap().stdout, b"Tide.\n");
}

#[test]
fn without_an_output_an_epub_is_written_here() {
    let folder = shelf();
    assert!(
        folder
            .ok(&["convert", "in/sub/tide.pdb.gz"])
            .err
            .contains("tide.epub")
    );
    assert!(folder.read("tide.epub").starts_with(b"PK"));
    folder.fails(&["convert", "tide.epub", "--force"], &["input"]);
}

#[test]
fn markdown_puts_its_images_beside_it() {
    let folder = Folder::new();
    folder.ok(&[
        "convert",
        &testdata("ereader-pdb/sample.pdb"),
        "-o",
        "out/a b.md",
        "--image-folder",
    ]);
    let (text, images) = (
        String::from_utf8(folder.read("out/a b.md")).unwrap(),
        names(&folder, "out/a b_images"),
    );
    assert!(!images.is_empty() && !text.contains("base64"));
    assert!(
        images
            .iter()
            .all(|name| text.contains(&format!("a%20b_images/{name}"))),
        "{text}"
    );
}

#[test]
fn no_output_replaces_a_file_that_was_read() {
    let folder = Folder::new();
    for (name, text) in [
        ("src/index.ama", "%lb.ama:b%t\n"),
        ("src/b.ama", "Tide.\n"),
        ("a.md", "[b](b.md)"),
        ("b.md", "Tide."),
    ] {
        folder.write(name, text);
    }
    let before = folder.files(".");
    folder.fails(
        &["pack", "src", "--to", "amb", "-o", "src/b.ama", "--force"],
        &["input"],
    );
    folder.fails(&["convert", "a.md", "-o", "b.md", "--force"], &["input"]);
    assert_eq!(folder.files("."), before);

    let mut books = [(); 2]
        .map(|()| {
            folder.ok(&["pack", "src", "-o", "src/book.amb", "--force"]);
            folder.read("src/book.amb")
        })
        .into_iter();
    assert_eq!(
        books.next(),
        books.next(),
        "the book was packed into itself"
    );
}

#[cfg(unix)]
#[test]
fn force_keeps_the_mode_and_writes_through_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.write("a.pdb", palmdoc("Tide."));
    folder.write("real/old.txt", "old");
    fs::set_permissions(
        folder.path("real/old.txt"),
        PermissionsExt::from_mode(0o600),
    )
    .unwrap();
    symlink("real/old.txt", folder.path("link.txt")).unwrap();
    folder.ok(&["convert", "a.pdb", "-o", "link.txt", "--force"]);
    assert!(folder.path("link.txt").is_symlink());
    assert_eq!(folder.read("real/old.txt"), b"Tide.\n");
    assert_eq!(
        folder
            .path("real/old.txt")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_error_names_the_output_and_not_the_temporary_file() {
    let folder = Folder::new();
    folder.write("a.pdb", palmdoc("Tide.\n".repeat(9000)));
    let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" convert a.pdb -o out/a.txt"#;
    let run = folder.program("sh", &["-c", script, BINARY]);
    assert!(
        run.err.starts_with("retrobook: out/a.txt: ") && !run.err.contains(".retrobook"),
        "{}",
        run.err
    );
    assert!(names(&folder, "out").is_empty());
}

#[test]
fn source_date_epoch_dates_a_palm_database() {
    let folder = Folder::new();
    folder.write("a.txt", "Tide.");
    for command in ["pack", "convert"] {
        folder.program(
            "env",
            &[
                "SOURCE_DATE_EPOCH=1234567890",
                BINARY,
                command,
                "a.txt",
                "-o",
                "a.prc",
                "-f",
            ],
        );
        assert_eq!(
            palmdoc::Document::open(folder.path("a.prc"))
                .unwrap()
                .created(),
            Some(1_234_567_890)
        );
    }
}
