use base64::{Engine, engine::general_purpose::STANDARD};
use retrobook::palmdoc;

use crate::sketch::{contents, losses, page, png, read, read_among, read_folder, sketch, tree};

const HIDING: &str = "<html><head>SECRET<style>.h { display: none }</style></head><body><p>a \
    <span hidden><span>SECRET</span>SECRET</span>b <i style='visibility:hidden'>SECRET</i>c \
    <template><p>SECRET</p></template>d <script>a<b</script>e</p><div class=h><div>SECRET</div>\
    <ul><li>SECRET</ul></div><p hidden>SECRET<p>f <noscript><b>g</b> &amp;</noscript> \
    <noembed><i>h</i></noembed></body></html>";

#[test]
fn hidden_elements_stay_hidden_and_fallbacks_are_no_markup() {
    let expected = "a b c d e | f *g* & _h_";
    assert_eq!(page(HIDING), expected);
    let book = palmdoc::Document::builder().title("T").text(HIDING).build();
    assert_eq!(
        sketch(&read("a.prc", book.unwrap().serialize().unwrap())),
        expected
    );
}

#[test]
fn an_element_that_is_never_closed_swallows_nothing() {
    assert_eq!(page("<title><p>a<script><p>b<template><p>c"), "a | b | c");
    assert_eq!(page("<head><title>t</title>a<p>b"), "a | b");
}

#[test]
fn processing_instructions_leave_nothing_in_the_text() {
    let html = "<?xml version='1.0'?><p>a<?dp n='7' ?>&amp;b<?page>&x <?1>c<?x:y ?>d<?cut";
    assert_eq!(page(html), "a&b&x cd");
}

#[test]
fn lists_keep_their_numbers() {
    assert_eq!(
        page("<ol start=4><li>a<li>b<li value=9>c<li>d</ol><ol start=2 reversed><li>e<li>f</ol>"),
        "Decimal4(a; b) | Decimal9(c; d) | Decimal2(e) | Decimal1(f)"
    );
    assert_eq!(
        page("<ol style='list-style:upper-roman'><li>a</ol><ul style='list-style:none'><li>b</ul>"),
        "UpperRoman1(a) | b"
    );
}

#[test]
fn quotations_ruby_and_formulas_read_as_text() {
    for (html, expected) in [
        ("<q>a <q>b</q></q>", "“a ‘b’”"),
        (
            "<style>q::before, q::after { content: '' }</style><q>“a”</q>",
            "“a”",
        ),
        (
            "<ruby>漢<rp>(</rp><rt>kan</rt><rp>)</rp></ruby>字",
            "漢(kan)字",
        ),
        (
            "a <math alttext='x squared'><mi>x</mi></math> b",
            "a x squared b",
        ),
        (
            "<math><mfrac><msup><mi>x</mi><mn>2</mn></msup><mn>3</mn></mfrac>\
             <annotation>TeX</annotation></math>",
            "x'2'/3",
        ),
        (
            "<math><munderover><mo>∑</mo><mi>i</mi><mi>n</mi></munderover></math>",
            "∑i'n'",
        ),
        (
            "<input type=checkbox checked>a <input type=checkbox>b",
            "[x] a [ ] b",
        ),
    ] {
        assert_eq!(page(html), expected);
    }
}

#[test]
fn printed_page_numbers_show_unless_the_book_hides_them() {
    let html = "a <span class=pagenum>[Pg 12]</span> b <span role=doc-pagebreak title=13></span>c";
    assert_eq!(page(html), "a [Pg 12] b c");
    assert_eq!(
        page(&format!(
            "<style>.pagenum {{ visibility: hidden }}</style>{html}"
        )),
        "a b c"
    );
}

#[test]
fn the_title_is_the_pages_own_or_its_first_heading_or_its_name() {
    let title = |html| read("name.html", html).metadata.title.unwrap();
    assert_eq!(title("<title>Own</title><h1>Heading</h1>"), "Own");
    assert_eq!(title("<title> </title><h1>Heading</h1>"), "Heading");
    assert_eq!(
        title("<p>text<svg><title>Drawing</title></svg><h1>Heading</h1>"),
        "name"
    );
}

#[test]
fn the_sources_of_a_rocket_book_keep_their_menu_and_page_breaks() {
    let document = read(
        "a.html",
        "<meta name=author content=Ann><meta name=ISBN content=12><meta name=genre content=Sea>\
         <meta name=rocket-menu content='End=#e'><p>a<HR NEW-PAGE><p id=e>b",
    );
    assert_eq!(sketch(&document), "a | PAGE | b");
    assert_eq!(contents(&document), ["End>b"]);
    let metadata = document.metadata;
    let fields = [metadata.author, metadata.identifier, metadata.subject];
    assert_eq!(fields.map(Option::unwrap), ["Ann", "12", "Sea"]);
}

#[test]
fn a_declared_encoding_counts_unless_the_bytes_are_utf_8() {
    let head = b"<meta charset=koi8-r><p>".as_slice();
    assert_eq!(sketch(&read("a.html", [head, b"\xC4\xC1"].concat())), "да");
    assert_eq!(
        sketch(&read("a.html", [head, "да".as_bytes()].concat())),
        "да"
    );
}

#[test]
fn a_declared_encoding_that_the_bytes_are_not_in_is_passed_over() {
    let html = b"<meta charset=euc-kr><p>Le caf\xE9 est ferm\xE9 depuis cet \xE9t\xE9.";
    let expected = "Le café est fermé depuis cet été.";
    assert_eq!(sketch(&read("a.html", html)), expected);
}

#[test]
fn a_stray_byte_in_utf_8_costs_one_character_and_a_warning() {
    let html = ["<title>éééé".as_bytes(), b"\xFF", "</title>é".as_bytes()].concat();
    let source = retrobook::Source::bytes("a.html", html, Default::default()).unwrap();
    let (document, warnings) = source.read().unwrap();
    assert_eq!(document.metadata.title.unwrap(), "éééé\u{FFFD}");
    assert!(warnings[0].to_string().contains("not UTF-8"));
}

#[test]
fn linked_pages_are_read_once_each_with_chapters_after_their_part() {
    let files = tree(&[
        (
            "index.html",
            "<a href=one/>1</a> <a href='Two.HTML#x'>2</a>",
        ),
        ("one/index.html", "One <a href='a%20b.md'>a</a>"),
        ("one/a b.md", "[up](../index.html)"),
        ("two.html", "<p>Two<p id=x>X <a href=../out.html>out</a>"),
        ("unlinked.html", "Unlinked"),
    ]);
    let document = read_among("index.html", files);
    assert_eq!(
        sketch(&document),
        "[1>One a] [2>X out] || One [a>up] || [up>1 2] || Two | X out"
    );
    assert!(losses(&document).contains("../out.html"));
}

#[test]
fn a_folder_is_read_index_first_and_then_by_number() {
    let files = ["c10", "c2", "index"].map(|name| (format!("{name}.html"), name.into()));
    assert_eq!(sketch(&read_folder(files.into())), "index || c2 || c10");
}

#[test]
fn an_image_that_cannot_be_read_leaves_its_description() {
    for src in ["bad.png", "gone.png", "v.svg", "http://example.com/a.png"] {
        let html = format!("a<img src='{src}' alt='a boat'>b");
        let files = tree(&[("a.html", &html), ("bad.png", "?"), ("v.svg", "<svg/>")]);
        let document = read_among("a.html", files);
        assert_eq!(sketch(&document), "a a boat b");
        assert!(losses(&document).contains(src));
        assert_eq!(document.losses[0].count, 1);
    }
}

#[test]
fn images_come_from_data_pictures_and_drawings_that_wrap_them() {
    let html = format!(
        "<img src='data:image/png;base64,{}'><picture><source srcset=a.webp><img src=a.png>\
         </picture><img src=w.svg>",
        STANDARD.encode(png(2))
    );
    let mut files = tree(&[
        ("a.html", &html),
        ("w.svg", "<svg><image href='a.png'/></svg>"),
    ]);
    files.insert("a.png".into(), png(3));
    let document = read_among("a.html", files);
    assert_eq!(sketch(&document), "<embedded-1><a.png><a.png>");
    assert_eq!(document.images[1].data, png(3));
}

#[cfg(unix)]
#[test]
fn nothing_outside_the_folder_is_read() {
    use std::{fs, os::unix::fs::symlink};

    let root = tempfile::tempdir().unwrap();
    let book = root.path().join("book");
    fs::create_dir(&book).unwrap();
    fs::write(root.path().join("out.html"), "SECRET").unwrap();
    fs::write(root.path().join("out.css"), "p { display: none }").unwrap();
    fs::write(root.path().join("out.png"), png(1)).unwrap();
    symlink(root.path().join("out.html"), book.join("link.html")).unwrap();
    symlink(root.path().join("out.png"), book.join("link.png")).unwrap();
    let html = format!(
        "<link rel=stylesheet href=../out.css><p><a href=../out.html>a</a><a href=link.html>b</a>\
         <a href='{0}/out.html'>c</a><a href='%2e%2e/out.html'>d</a><img src=link.png>\
         <img src='file://{0}/out.png'>",
        root.path().display()
    );
    fs::write(book.join("index.html"), html).unwrap();
    for path in [book.join("index.html"), book] {
        let source = retrobook::Source::open(path, Default::default()).unwrap();
        assert_eq!(sketch(&source.read().unwrap().0), "abcd");
    }
}
