//! Hostile books, given to the tool under a cap of 1 GiB of memory and on processor time.
#![cfg(all(feature = "cli", target_os = "linux"))]

mod tool;

use tool::{Folder, Run, palmdoc, testdata};

fn capped(folder: &Folder, args: &[&str]) -> Run {
    let script = r#"ulimit -v 1048576 && ulimit -t 300 && exec "$0" "$@""#;
    folder.program("sh", &[&["-c", script, tool::BINARY], args].concat())
}

/// The result of converting `book` to each output.
fn convert(book: Vec<u8>) -> [Run; 4] {
    let folder = Folder::new();
    folder.write("b", book);
    ["o.html", "o.md", "o.epub", "o.txt"].map(|out| capped(&folder, &["convert", "b", "-o", out]))
}

#[track_caller]
fn assert_refused(run: &Run, limit: &str) {
    assert_eq!(run.status, Some(1), "{}", run.err);
    assert!(run.err.contains(limit), "{}", run.err);
}

#[test]
fn an_endless_input_stops_at_the_input_limit() {
    for command in ["info", "notes"] {
        assert_refused(
            &capped(&Folder::new(), &[command, "/dev/zero"]),
            "input limit",
        );
    }
}

#[test]
fn the_flag_moves_the_size_limits() {
    let folder = Folder::new();
    folder.write("b", palmdoc("a".repeat(40_000)));
    folder.fails(
        &["text", "b", "--max-size", "1K"],
        &["input limit of 1024", "--max-size"],
    );
    folder.fails(&["text", "b", "--max-size", "20K"], &["decoded-size limit"]);
    folder.ok(&["text", "b", "--max-size", "1G"]);
}

#[test]
fn deep_markup_is_refused_and_the_deepest_allowed_is_written() {
    for tag in ["<blockquote>", "<ul><li>", "<table><tr><td>"] {
        let nested = |depth| palmdoc(format!("<html>{}x", tag.repeat(depth)));
        convert(nested(20_000))
            .iter()
            .for_each(|run| assert_refused(run, "nesting limit"));
        convert(nested(256))
            .iter()
            .for_each(|run| assert_eq!(run.status, Some(0), "{}", run.err));
    }
}

#[test]
fn huge_spans_and_link_cycles_cost_nothing() {
    let table = palmdoc(format!(
        "<html><table>{}",
        "<td colspan=65535 rowspan=65535>x".repeat(500)
    ));
    let cycle = amb::Archive::builder()
        .article("index.ama", "%la.ama:there %lindex.ama:here\n")
        .article("a.ama", "%lindex.ama:back\n");
    for book in [table, cycle.build().unwrap().serialize().unwrap()] {
        convert(book)
            .iter()
            .for_each(|run| assert_eq!(run.status, Some(0), "{}", run.err));
    }
}

#[test]
fn a_little_markup_cannot_make_a_huge_document() {
    let folder = Folder::new();
    let address = format!("<html><a href=http://example.org/{}>", "x".repeat(100_000));
    for text in ["a\n".repeat(4_000_000), address + &"<p>a".repeat(100_000)] {
        folder.write("b", palmdoc(text));
        assert_refused(
            &capped(&folder, &["convert", "b", "-o", "o.html"]),
            "decoded-size limit",
        );
    }
}

#[test]
#[ignore = "slow: decodes 250 MiB several times"]
fn a_text_just_under_the_limit_stays_within_the_cap() {
    for start in [&b"plain"[..], b"<html>"] {
        let record = palmdoc::compress(&[0x80; 4096]);
        let mut book = bytes_util::palm::Database::parse(&palmdoc(start))
            .unwrap()
            .into_owned();
        book.records
            .resize(64_001, bytes_util::palm::Record::new(0, record));
        book.records[0].data.to_mut()[8..10].copy_from_slice(&64_000_u16.to_be_bytes());
        let folder = Folder::new();
        folder.write("b", book.serialize().unwrap());
        assert_refused(
            &capped(&folder, &["convert", "b", "-o", "o.md"]),
            "decoded-size limit",
        );
    }
}

#[test]
fn one_image_shown_without_end_is_refused_only_where_each_showing_is_a_copy() {
    let png = std::fs::read(testdata("rocketbook/source/cover.png")).unwrap();
    let text = format!(
        "<html>{}",
        "<img recindex=1>".repeat(2 * (4 << 20) / png.len())
    );
    let book = palmdoc::Document::builder()
        .title("T")
        .text(text)
        .image(png)
        .build();
    let folder = Folder::new();
    folder.write("b", book.unwrap().serialize().unwrap());
    folder.fails(
        &["convert", "b", "-o", "o.html", "--max-size", "4M"],
        &["decoded-size limit"],
    );
    assert_eq!(folder.files(".").len(), 1);
    folder.ok(&["convert", "b", "-o", "o.epub", "--max-size", "4M"]);
}
