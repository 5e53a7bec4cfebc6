//! Indents and colours.

use retrobook::{Output, model::Document};

use crate::books::{Epub, FERRY, html, testdata, written, xml};

/// The classes of each paragraph of the text.
fn classes(document: &Document) -> Vec<String> {
    let page = written(document, Output::Html);
    let page = xml(&page);
    let text = page
        .descendants()
        .skip_while(|n| !n.has_tag_name("section"));
    let paragraphs = text.filter(|node| node.has_tag_name("p"));
    Vec::from_iter(paragraphs.map(|p| p.attribute("class").unwrap_or_default().to_owned()))
}

#[test]
fn prose_parted_by_line_breaks_is_indented_and_verse_within_it_is_not() {
    let book = html(&format!(
        "{FERRY}<br>\"Late?\"<br>{FERRY}<br>The tide is in,<br>the lamp is lit.<br>{FERRY}"
    ));
    let indented = "tight indented";
    assert_eq!(classes(&book), ["", indented, indented, "tight", indented]);
    assert_eq!(written(&book, Output::Markdown).matches("\\\n").count(), 1);
}

#[test]
fn the_spaces_with_which_rbmake_indents_become_an_indent() {
    let book = testdata("rocketbook/rbmake-book-paragraphs.rb");
    let page = written(&book, Output::Html);
    assert!(page.matches("<p class=\"tight indented\">").count() > 100);
    assert!(!page.contains("indented\">\u{A0}"));
}

#[test]
fn an_address_keeps_its_lines_and_long_lines_of_verse_hang() {
    let address = html("Ann Oak<br>4 Quay St.<br>Saltby, Kent.");
    assert_eq!(classes(&address), [""]);
    let verse = html(&"The keeper climbs the winding stair at dusk,<br>".repeat(100));
    assert_eq!(classes(&verse), [""]);
    let page = written(&verse, Output::Html);
    assert_eq!(page.matches("<span class=\"line\">").count(), 100);
}

#[test]
fn long_lines_of_fixed_width_hang_where_a_reader_cannot_scroll() {
    let book = html(&format!("<pre>{FERRY}\n\n  short</pre>"));
    let epub = Epub::of(&book);
    assert_eq!(epub.pages().next().unwrap().matches("\"line\"").count(), 3);
    assert!(written(&book, Output::Html).contains("\n\n  short</pre>"));
}

#[test]
fn a_page_colour_stands_once_on_its_page() {
    let tinted =
        format!("<p><span style='background:silver;color:navy'>{FERRY}</span></p>").repeat(3);
    let book = html(&format!(
        "<p>{FERRY}<mbp:pagebreak/>{tinted}<mbp:pagebreak/><p>{FERRY}"
    ));
    let epub = Epub::of(&book);
    let counts = epub.pages().map(|page| page.matches("color:#").count());
    assert_eq!(Vec::from_iter(counts), [0, 2, 0]);
    let body = "<body class=\"tinted page\" style=\"color:#000080;background-color:#c0c0c0\">";
    assert!(epub.pages().any(|page| page.contains(body)));
    assert_eq!(written(&book, Output::Html).matches("#c0c0c0").count(), 1);
}

/// The colour of the text and that behind it, where the page sets them.
fn colors(body: &str) -> [Option<f64>; 2] {
    let page = written(&html(body), Output::Html);
    let (_, text) = page.split_once("<section>").unwrap();
    ["\"color:#", "background-color:#"].map(|property| {
        let digits = &text.rsplit_once(property)?.1[..6];
        let [_, channels @ ..] = u32::from_str_radix(digits, 16).unwrap().to_be_bytes();
        let [red, green, blue] = channels.map(|channel| match f64::from(channel) / 255.0 {
            dark @ ..=0.04045 => dark / 12.92,
            value => ((value + 0.055) / 1.055).powf(2.4),
        });
        Some(0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
    })
}

#[test]
fn coloured_text_is_legible_on_white_and_on_black() {
    for color in ["navy", "blue", "yellow", "lime", "maroon", "red", "gray"] {
        let light = colors(&format!("a <font color={color}>b"))[0].unwrap();
        assert!(light / 0.05 >= 3.9 && 1.05 / light >= 3.9, "{color}");
    }
    for color in ["#111111", "white"] {
        assert_eq!(colors(&format!("a <font color={color}>b")), [None, None]);
    }
}

#[test]
fn a_background_never_stands_without_a_colour_for_its_text() {
    for start in ["<span style=background:", "<table><td bgcolor="] {
        for color in ["yellow", "navy", "gray"] {
            let [text, paper] = colors(&format!("a {start}{color}>b")).map(Option::unwrap);
            assert!((text / paper).max(paper / text) >= 4.5, "{start}{color}");
        }
    }
}
