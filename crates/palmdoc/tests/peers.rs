//! Other programs read what we write, and we read what they write.

mod bytes;

use std::{fs, path::Path, process::Command};

use palmdoc::{Builder, Compression, Document, Error, Level, MobiBook, encoding_rs::WINDOWS_1252};

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// Runs `program` in the scratch folder and reads the file that it should have made.
fn run(program: &str, arguments: &[&str], made: &str) -> Vec<u8> {
    let made = Path::new(SCRATCH).join(made);
    _ = fs::remove_file(&made);
    let output = Command::new(program)
        .args(arguments)
        .current_dir(SCRATCH)
        .output();
    assert!(
        output.as_ref().is_ok_and(|output| output.status.success()),
        "{program}: {output:?}"
    );
    fs::read(made).unwrap()
}

fn source() -> String {
    String::from_utf8(bytes::testdata("source/orchard.txt")).unwrap()
}

fn each_compression() -> [Builder; 3] {
    let builder = Document::builder().title("Orchard").text(source());
    [
        builder.clone().compression(Compression::None),
        builder.clone().level(Level::Best),
        builder,
    ]
}

fn save(builder: Builder, name: &str) {
    let bytes = builder.build().unwrap().serialize().unwrap();
    fs::write(Path::new(SCRATCH).join(name), bytes).unwrap();
}

#[test]
#[ignore = "needs txt2pdbdoc"]
fn txt2pdbdoc_reads_our_documents() {
    for builder in each_compression() {
        save(builder, "to-txt2pdbdoc.pdb");
        let arguments = ["-d", "to-txt2pdbdoc.pdb", "from-txt2pdbdoc.txt"];
        assert_eq!(
            WINDOWS_1252
                .decode(&run("txt2pdbdoc", &arguments, arguments[2]))
                .0,
            source()
        );
    }
}

#[test]
#[ignore = "needs txt2pdbdoc"]
fn the_crs_that_txt2pdbdoc_drops_are_no_truncation() {
    for (lines, end) in [
        (3, "No line end."),
        (230, ""),
        (300, "No line end."),
        (5000, ""),
    ] {
        let source = "The tide is out.\r\n".repeat(lines) + end;
        fs::write(Path::new(SCRATCH).join("crlf.txt"), &source).unwrap();
        let bytes = run("txt2pdbdoc", &["Tides", "crlf.txt", "crlf.pdb"], "crlf.pdb");
        let document = Document::parse(&bytes).unwrap();
        assert_eq!(document.text().unwrap(), source.replace('\r', ""));
        for problem in document.validate() {
            assert!(!problem.to_string().contains("truncated"), "{problem}");
        }
    }
}

#[test]
#[ignore = "needs calibre"]
fn calibre_reads_our_documents() {
    for builder in each_compression() {
        save(builder.bookmark("Rows", 19), "to-calibre.pdb");
        let arguments = [
            "to-calibre.pdb",
            "from-calibre.txt",
            "--input-encoding=cp1252",
        ];
        let text = String::from_utf8(run("ebook-convert", &arguments, arguments[1])).unwrap();
        assert!(
            text.split_whitespace().eq(source().split_whitespace()),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs calibre"]
fn we_read_each_sort_of_mobi_that_calibre_writes_or_say_why_not() {
    let html = bytes::path("../mbp-annotations/source/causeway.html");
    let convert = |name, option| {
        let bytes = run(
            "ebook-convert",
            &[html.to_str().unwrap(), name, option],
            name,
        );
        MobiBook::parse(&bytes).unwrap().raw_text()
    };
    for option in [
        "--mobi-file-type=old",
        "--mobi-file-type=both",
        "--dont-compress",
    ] {
        let text = String::from_utf8(convert("causeway.mobi", option).unwrap()).unwrap();
        assert_eq!(
            text.matches("— the causeway clear, the café open, the heron at its post.")
                .count(),
            40
        );
        assert!(text.ends_with("</html>"), "{option}");
    }
    assert!(matches!(
        convert("causeway.azw3", "--no-inline-toc"),
        Err(Error::Kf8Only)
    ));
}
