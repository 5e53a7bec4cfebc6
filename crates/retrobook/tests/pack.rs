//! `retrobook pack`.
#![cfg(feature = "cli")]

mod tool;

use std::fs;

use tool::{Folder, testdata};

const TEXT: &str = "Un café près du quai.\nDéjà fermé.\n";

/// Each kind of source, with what goes before the text, and what it is packed into.
const JOBS: [(&str, &str, &str, &str); 5] = [
    ("s/INDEX.AMA", "s", "%t", "b.amb"),
    ("s.txt", "s.txt", "", "b.amb"),
    ("s.TXT", "s.TXT", "", "b.pdb"),
    ("s.PML", "s.PML", "\\n", "b.pdb"),
    ("s/Index.HTM", "s", "<title>T</title><pre>", "b.rb"),
];

fn png() -> Vec<u8> {
    fs::read(testdata("rocketbook/source/cover.png")).unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn sources_are_taken_as_people_save_them() {
    for (file, source, markup, book) in JOBS {
        let text = format!("{markup}{TEXT}");
        let marked = format!("\u{FEFF}{text}");
        for (form, bytes) in [
            ("UTF-8", text.clone().into_bytes()),
            ("BOM", marked.clone().into_bytes()),
            ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE, no BOM", utf16(&text, u16::to_be_bytes)),
            (
                "Windows-1252",
                encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            ),
            (
                "CRLF and ^Z",
                (text.replace('\n', "\r\n") + "\x1A").into_bytes(),
            ),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("decomposed", text.replace('é', "e\u{301}").into_bytes()),
        ] {
            let folder = Folder::new();
            folder.write(file, bytes);
            folder.ok(&["pack", source, "-o", book]);
            assert_eq!(folder.ok(&["text", book]).out, TEXT, "{file} in {form}");
        }
    }
}

#[test]
fn a_stray_byte_in_utf8_is_pointed_out_not_read_as_another_code_page() {
    let folder = Folder::new();
    folder.write("s.txt", [TEXT.as_bytes(), b"it\x92s"].concat());
    folder.fails(
        &["pack", "s.txt", "-o", "b.pdb"],
        &["line 3 is not valid UTF-8"],
    );
}

#[test]
fn a_dos_article_keeps_its_box() {
    let folder = Folder::new();
    folder.write("s/index.ama", b"\xDA\xC4\xC4\xC4\xBF f\x81r\r\n");
    assert!(
        folder
            .ok(&["pack", "s", "-o", "b.amb"])
            .err
            .contains("cp437")
    );
    assert_eq!(folder.ok(&["text", "b.amb"]).out, "┌───┐ für\n");
}

#[test]
fn extract_then_pack_gives_the_same_parts() {
    for (sample, source, book) in [
        ("amb/sample.amb", "first", "b.amb"),
        ("softbook-imp/sample.imp", "first/book.RES", "b.imp"),
    ] {
        let folder = Folder::new();
        folder.ok(&["extract", &testdata(sample), "first"]);
        folder.ok(&["pack", source, "-o", book]);
        folder.ok(&["extract", book, "second"]);
        folder.assert_same_parts("first", "second");
    }
}

#[test]
fn one_page_brings_what_it_links_to_but_nothing_outside_its_folder() {
    let folder = Folder::new();
    let links = "<a href='Text/part%20two.html#end'>on</a><a href='../secret.html'>out</a>";
    folder.write(
        "site/start.html",
        format!("<title>A &amp; B</title><meta name=author content=Us>{links}"),
    );
    folder.write(
        "site/text/Part Two.HTML",
        "<img src='../PIC.png'><p id=end>second",
    );
    folder.write("site/pic.png", png());
    folder.write("site/unlinked.html", "unlinked");
    folder.write("secret.html", "secret words");

    let warnings = folder.ok(&["pack", "site/start.html", "-o", "b.rb"]).err;
    assert!(
        warnings.contains("secret.html") && !warnings.contains("two"),
        "{warnings}"
    );
    let book = rocketbook::Book::open(folder.path("b.rb")).unwrap();
    assert_eq!(
        (book.title(), book.author()),
        (Some("A & B".into()), Some("Us".into()))
    );
    assert_eq!(
        (book.reading_order().count(), book.images().count()),
        (2, 1)
    );
}

#[test]
fn a_rocket_title_is_in_the_code_page_unless_utf8_is_asked_for() {
    let folder = Folder::new();
    folder.write("s.html", "<title>Café</title><p>x");
    folder.ok(&["pack", "s.html", "-o", "a.rb"]);
    folder.ok(&["pack", "s.html", "-o", "b.rb", "--utf8-info"]);
    let holds_utf8 = |name| String::from_utf8_lossy(&folder.read(name)).contains("TITLE=Café");
    assert_eq!((holds_utf8("a.rb"), holds_utf8("b.rb")), (false, true));
}

#[test]
fn pml_finds_its_images_in_any_case_and_names_a_missing_one() {
    let folder = Folder::new();
    folder.write("story.pml", "\\m=\"pic.png\"");
    let warning = folder.ok(&["pack", "story.pml", "-o", "a.pdb"]).err;
    assert!(warning.contains("story.pml") && warning.contains("pic.png"));
    folder.write("Story_IMG/Pic.PNG", png());
    folder.ok(&["pack", "story.pml", "-o", "b.pdb"]);
    let book = ereader_pdb::Book::open(folder.path("b.pdb")).unwrap();
    assert_eq!(book.image("pic.png").unwrap().stored(), png());
}

#[test]
fn what_does_not_fit_is_refused_not_cut() {
    let folder = Folder::new();
    folder.write("s.txt", "Привет");
    folder.fails(
        &["pack", "s.txt", "-o", "b.pdb", "--title", &"x".repeat(40)],
        &["31"],
    );
    folder.fails(
        &[
            "pack",
            "s.txt",
            "-o",
            "b.pdb",
            "--code-page",
            "windows-1252",
        ],
        &["П"],
    );
    assert!(
        folder
            .ok(&["pack", "s.txt", "-o", "b.pdb"])
            .err
            .contains("UTF-8")
    );
}

#[test]
#[ignore = "needs calibre"]
fn calibre_reads_what_pack_makes() {
    for (file, source, markup, book) in &JOBS[2..] {
        let folder = Folder::new();
        folder.write(file, format!("{markup}{TEXT}"));
        folder.ok(&["pack", source, "-o", book, "--title", "Packed"]);
        let run = folder.program(
            "ebook-convert",
            &[book, "out.txt", "--input-encoding=cp1252"],
        );
        assert_eq!(run.status, Some(0), "{}", run.err);
        let text = String::from_utf8(folder.read("out.txt")).unwrap();
        assert!(
            TEXT.lines().all(|line| text.contains(line)),
            "{file}: {text}"
        );
        assert!(folder.program("ebook-meta", &[book]).out.contains("Packed"));
    }
}

#[test]
fn a_manifest_may_have_unknown_keys_but_no_damage() {
    for book in ["a.rb", "a.pdb", "a.prc"] {
        let folder = Folder::new();
        folder.write("s.md", "# Café\n\nText.");
        folder.ok(&["convert", "s.md", "-o", book]);
        folder.ok(&["extract", book, "parts"]);
        let sound = String::from_utf8(folder.read("parts/retrobook.json")).unwrap();
        let later = sound.replacen('{', "\u{FEFF}{\"later\": [1, {}],", 1);
        folder.write("parts/retrobook.json", later);
        let again = format!("again-{book}");
        let pack = [
            "pack",
            "parts",
            "-o",
            &again,
            "--encoding",
            "windows-1252",
            "--force",
        ];
        assert_eq!(folder.ok(&pack).err, "");
        let title = retrobook::open(folder.path(&again)).unwrap().title();
        assert_eq!(title.as_deref(), Some("Café"));

        for (json, cause) in [
            (&sound[..sound.len() / 2], "is damaged"),
            ("[]", "is damaged"),
            ("{\"encoding\": 5}", "\"encoding\" has a wrong value"),
        ] {
            folder.write("parts/retrobook.json", json);
            let run = folder.run(&pack);
            assert_eq!(run.status, Some(1), "{book}: {json}");
            assert!(
                run.err.contains("retrobook.json") && run.err.contains(cause),
                "{}",
                run.err
            );
        }
    }
}

#[test]
fn what_both_the_reader_and_the_writer_lose_is_said_once() {
    let folder = Folder::new();
    folder.write("s.md", "Text ![a](gone.png) ![b](there.png)");
    folder.write("there.png", png());
    for command in ["convert", "pack"] {
        let said = folder.ok(&[command, "s.md", "-o", "a.amb", "--force"]).err;
        assert_eq!(said.matches("image left out").count(), 1, "{said}");
        assert!(said.contains("gone.png") && said.contains("there.png"));
        assert!(!said.contains("more)"), "{said}");
    }
}
