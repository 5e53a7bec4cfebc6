use retrobook::{Error, LimitExceeded, Limits, ReadOptions, Source};

use crate::{
    epub::{NCX, book},
    sketch::{read, sketch, try_read, zipped},
};

/// The limit that a source goes past when it may decode to 1 MiB.
fn passed(name: &str, bytes: impl AsRef<[u8]>) -> LimitExceeded {
    let mut options = ReadOptions::default();
    options.limits = Limits::default().with_max_decoded(1 << 20);
    match Source::bytes(name, bytes.as_ref(), options).unwrap().read() {
        Err(Error::Limit(limit)) => limit,
        other => panic!("{:?}", other.map(|_| "it was read")),
    }
}

const SIZE: LimitExceeded = LimitExceeded::Decoded(1 << 20);
const DEPTH: LimitExceeded = LimitExceeded::Depth(256);

#[test]
fn an_archive_inflates_no_further_than_the_limit_whatever_size_it_states() {
    let size = 2_000_000_u32;
    let page = " ".repeat(size as usize);
    let mut archive = zipped(&book("", "", &[("a.xhtml", &page)]));
    assert_eq!(passed("a.epub", &archive), SIZE);
    while let Some(at) = archive
        .windows(4)
        .position(|field| field == size.to_le_bytes())
    {
        archive[at..at + 4].copy_from_slice(&[9, 0, 0, 0]);
    }
    let error = try_read("a.epub", &archive).unwrap_err();
    assert!(error.to_string().contains("a.xhtml"), "{error}");
}

#[test]
fn entities_neither_multiply_nor_read_files() {
    let mut entities = String::from("<!ENTITY e0 'ha'>");
    for level in 1..12 {
        let below = format!("&e{};", level - 1).repeat(10);
        entities += &format!("<!ENTITY e{level} '{below}'>");
    }
    let error = try_read(
        "a.xhtml",
        format!("<!DOCTYPE html [{entities}]><p>&e11;</p>"),
    );
    assert!(
        error
            .unwrap_err()
            .to_string()
            .contains("entities expand past the limit")
    );
    let outside = "<!DOCTYPE html [<!ENTITY file SYSTEM 'a.xhtml'>]><p>&file;</p>";
    assert_eq!(sketch(&read("a.xhtml", outside)), "&file;");
}

#[test]
fn deep_nesting_is_refused() {
    assert_eq!(passed("a.html", "<div>".repeat(300)), DEPTH);
    assert_eq!(passed("a.md", ">".repeat(300)), DEPTH);
    let ncx = format!("<navMap>{}", "<navPoint>".repeat(300));
    let files = book("", NCX, &[("a.xhtml", "a"), ("a.ncx", &ncx)]);
    assert_eq!(passed("a.epub", zipped(&files)), DEPTH);
}

#[test]
fn a_chain_of_refinements_is_not_followed() {
    let chain = (0..300).map(|n| format!("<meta id='m{n}' refines='#m{}' property='x'/>", n + 1));
    let files = book(&chain.collect::<String>(), "", &[("a.xhtml", "a")]);
    assert_eq!(sketch(&read("a.epub", zipped(&files))), "a");
}

#[test]
fn selectors_that_cost_without_end_are_refused() {
    let many = "[x] { color: red }".repeat(500);
    assert_eq!(
        passed(
            "a.html",
            format!("<style>{many}</style>{}", "<br>".repeat(500))
        ),
        SIZE
    );
    let backtracking = format!("<style>p {}{{ color: red }}</style>", "div ".repeat(20));
    assert_eq!(passed("a.html", backtracking + &"<div>".repeat(99)), SIZE);
}

#[test]
fn a_markdown_table_cannot_grow_by_its_missing_cells() {
    let table = ["|a".repeat(500), "|-".repeat(500), "b\n".repeat(500)].join("\n");
    assert_eq!(passed("a.md", table), SIZE);
}
