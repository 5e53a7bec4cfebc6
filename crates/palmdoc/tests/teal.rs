//! TealDoc and its tags.

mod bytes;

use bytes::*;
use palmdoc::{
    Builder, Document,
    teal::{Align, Event, Font, Style},
};

fn builder(text: &str) -> Builder {
    Document::builder().title("t").text(text)
}

fn tags(text: &str, is_tealdoc: bool) -> Vec<Event<'_>> {
    let document = builder(text).tealdoc(is_tealdoc).build().unwrap();
    let (events, ranges): (Vec<_>, Vec<_>) = document.teal_events(text).unzip();
    let pieces = ranges.into_iter().map(|range| &text[range]);
    assert_eq!(pieces.collect::<String>(), text);
    let is_tag = |event: &Event<'_>| !matches!(event, Event::Text(_));
    events.into_iter().filter(is_tag).collect()
}

#[test]
fn a_tealdoc_opens_hides_its_tags_and_comes_back_byte_for_byte() {
    let bytes = testdata("teal.pdb");
    let document = Document::parse(&bytes).unwrap();
    assert!(palmdoc::sniff(&bytes) && document.is_tealdoc() && !document.is_html());
    assert_eq!(document.serialize().unwrap(), bytes);
    let text = document.text().unwrap();
    assert!(text.starts_with("Orchard\nGo to spring\nThe ferry"));
    assert!(text.contains("killed.\n\nSpring\nThe ferry") && !text.contains('<'));
}

#[test]
fn every_tag_is_an_event_under_either_creator_code() {
    let text = "<HEADER FONT=2 ALIGN=CENTER TEXT=\"Été\" STYLE=INVERT>\r\n <HRULE WIDTH=80> \r\
        <LABEL NAME=\"s\"><BOOKMARK NAME=Spring>\n<LINK TEXT=\"Go\" FILE=\"Other\" TAG=\"s\">\n\
        words\n<TEALPAINT SRC=\"Pictures\" IMAGE=3>";
    for is_tealdoc in [false, true] {
        let tags = tags(text, is_tealdoc);
        assert!(
            matches!(
                tags[..],
                [
                    Event::Header {
                        text: "Été",
                        font: Font::Large,
                        style: Style::Invert,
                        align: Align::Center,
                        ..
                    },
                    Event::Rule,
                    Event::Label("s"),
                    Event::Bookmark("Spring"),
                    Event::Link {
                        text: "Go",
                        label: Some("s"),
                        file: Some("Other"),
                        ..
                    },
                    Event::Painting {
                        database: "Pictures",
                        index: 3,
                        ..
                    },
                ]
            ),
            "{tags:?}"
        );
    }
}

#[test]
fn a_quoted_value_may_hold_brackets_and_quotes() {
    for words in ["a <b> c", "say \"when\"", "C<\"x\"> and more", "\"", ""] {
        for rest in ["", " FONT=1"] {
            let document = builder(&format!("<HEADER TEXT=\"{words}\"{rest}>\n")).build();
            assert_eq!(document.unwrap().text().unwrap(), format!("{words}\n"));
        }
    }
}

#[test]
fn prose_that_mentions_a_tag_keeps_it() {
    let text = "Write <HRULE> for a line.\n<HEADER TEXT=\"x\"> makes a heading, as does\n\
        <HEADER>\n<LINK REL=next>\n<label name=x>\n<LABEL NAME=\"open\nor <HRULE>";
    assert_eq!(tags(text, false), []);
    assert_eq!(builder(text).build().unwrap().text().unwrap(), text);
}

#[test]
fn a_tealdoc_may_have_tags_within_a_line() {
    let text = "See <LINK TEXT=\"one\" TAG=\"a\"> or <LINK TEXT=\"two\" TAG=\"b\">.";
    let document = builder(text).tealdoc(true).build().unwrap();
    assert_eq!(document.text().unwrap(), "See one or two.");
}

#[test]
fn a_last_tag_is_no_bookmark_marker() {
    let document = builder("HRULE is a tag\n<HRULE>\n").build().unwrap();
    assert_eq!(document.bookmark_marker().unwrap(), None);
}

#[test]
fn a_line_of_countless_tags_takes_one_pass() {
    for (start, markup, count) in [
        ("", "<HRULE>", 100_000),
        ("x", "<HRULE>", 0),
        ("", "<LINK TEXT=\"", 0),
        ("<HEADER TEXT=", "\">x", 0),
        ("<HRULE ", "A=\"\" ", 0),
    ] {
        let text = [start, &markup.repeat(100_000)].concat();
        assert_eq!(tags(&text, false).len(), count);
    }
}
