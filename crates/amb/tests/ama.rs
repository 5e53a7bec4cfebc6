//! Markup, links and the reading order.

mod fixture;

use amb::{CodePage, Error, Line, Span, Style};
use fixture::{book, names};
use proptest::prelude::*;

fn parse(ama: &str) -> Vec<Line<'_>> {
    amb::lines(ama.as_bytes(), &CodePage::UTF_8).collect()
}

fn texts(ama: &str) -> Vec<String> {
    parse(ama).iter().map(Line::text).collect()
}

fn link<'a>(target: &'a str, label: &'a str) -> Span<'a> {
    Span::new(Style::Link(target.into()), label)
}

#[test]
fn a_style_lasts_until_the_next_code_or_line() {
    let lines = parse("a%hb%!c%bd%te%t!%h\nf");
    let first = [
        Span::new(Style::Normal, "a"),
        Span::new(Style::Heading, "b"),
        Span::new(Style::Notice, "c"),
        Span::new(Style::Boring, "d"),
        Span::new(Style::Normal, "e!"),
    ];
    assert_eq!(lines[0].spans, first);
    assert_eq!(lines[1].spans, [Span::new(Style::Normal, "f")]);
}

#[test]
fn a_target_runs_to_the_first_colon_and_its_label_to_the_next_style() {
    assert_eq!(
        parse("%la%h:5%% at 1:00%la%h:again%tx")[0].spans[..2],
        [link("a%h", "5% at 1:00"), link("a%h", "again")]
    );
}

#[test]
fn a_link_without_a_colon_takes_the_rest_of_its_line_only() {
    let lines = parse("%lall of this\r\nnext: line");
    assert_eq!(lines[0].spans, [link("all of this", "")]);
    assert_eq!(lines[1].text(), "next: line");
}

#[test]
fn unknown_codes_vanish_and_keep_the_style() {
    let heading = Span::new(Style::Heading, "ATHb");
    assert_eq!(parse("%h%PATH%H%éb")[0].spans, [heading]);
    assert_eq!(texts("a%\nb%\r\nc%"), ["a", "b", "c"]);
}

#[test]
fn cr_is_dropped_anywhere_and_nul_ends_the_article() {
    assert_eq!(parse("a\rb%\rl\rx\ry:c\r\n"), parse("ab%lxy:c\n"));
    assert_eq!(texts("a\n\n\tb\0c\nd"), ["a", "", "\tb"]);
    assert!(parse("").is_empty());
}

#[test]
fn control_codes_are_the_glyphs_of_a_dos_screen() {
    let file = include_bytes!("../../../testdata/amb/dos-glyphs.amb");
    let mut book = amb::Archive::parse(file).unwrap();
    let text = "Keys\nPress ↑ or ↓ to move, ← → to turn. ► Start • item\n";
    assert_eq!(book.text().unwrap(), text);

    let source = book.article("index").unwrap().source().into_owned();
    book.replace_article("index", &source).unwrap();
    assert_eq!(book.serialize().unwrap(), file);
}

#[test]
fn every_byte_of_cp437_is_written_back() {
    let (page, bytes) = (CodePage::default(), Vec::from_iter(0..=u8::MAX));
    let text = page.decode(&bytes);
    assert_eq!(
        String::from_iter(text.matches(char::is_control)),
        "\0\t\n\r"
    );
    assert_eq!(page.decode(b"\x7F"), "⌂");
    assert_eq!(page.encode(&text).unwrap(), bytes);
}

#[test]
fn the_mark_that_ends_a_dos_file_is_no_arrow() {
    let mut book = book(&[("index.ama", "a\x1A\r\n\x1A\x1A"), ("title", "T\x1A")]);
    assert_eq!(book.text().unwrap(), "a→\n");
    assert_eq!(book.title().unwrap(), "T");
    book.replace_article("index", "next →").unwrap();
    assert_eq!(book.text().unwrap(), "next →\n");
}

#[test]
fn a_map_cannot_forge_codes_or_line_ends() {
    let mut map = [0; 256];
    map[..6].copy_from_slice(b"%\0\n\0\0\xD8");
    let page = CodePage::from_map(&map).unwrap();
    let lines: Vec<_> = amb::lines(b"\x80h\x81\x82", &page).collect();
    assert_eq!(lines, parse("%%h\u{FFFD}\u{FFFD}"));
}

#[test]
fn spans_that_markup_cannot_hold_are_refused() {
    for span in [link("a:b", ""), Span::new(Style::Boring, "a\nb")] {
        let markup = Line { spans: vec![span] }.to_ama();
        assert!(matches!(markup, Err(Error::ForbiddenCharacter { .. })));
    }
}

#[test]
fn links_resolve_whatever_their_case_and_extension() {
    let entries = ["both.amc", "both.ama", "Packed.amc", "twelvech.ama"];
    let entries = entries
        .iter()
        .chain(&["title", "title.ama", "read.me", "dict.idx"]);
    let book = book(&entries.map(|name| (name, "")).collect::<Vec<_>>());
    for (target, name) in [
        ("both.amc", Some("both.amc")),
        ("BOTH", Some("both.ama")),
        ("packed.ama", Some("Packed.amc")),
        ("twelvech.ama#anchor", Some("twelvech.ama")),
        ("title", Some("title.ama")),
        ("read.me", Some("read.me")),
        ("dict.idx", None),
        (".ama", None),
        ("", None),
    ] {
        assert_eq!(book.resolve(target).map(|entry| entry.name()), name);
    }
}

#[test]
fn chapters_follow_their_part_and_cross_references_move_nothing() {
    let book = book(&[
        ("lost.ama", "%lfound:"),
        ("alone.ama", ""),
        ("found.ama", ""),
        ("title.bak", "a stray"),
        ("notes.txt", "linked"),
        ("part2.ama", "%lnotes.txt:"),
        ("ch2.ama", "%lindex:"),
        ("ch1.ama", "%lpart2:%lch2:%ldead:"),
        ("part1.ama", "%lch1:\n%lch2:"),
        ("index.ama", "%lpart1:\n%lpart2:"),
    ]);
    assert_eq!(
        names(book.reading_order()).join(" "),
        "index.ama part1.ama ch1.ama ch2.ama part2.ama notes.txt lost.ama found.ama alone.ama"
    );
    assert_eq!(names(book.search("linked").unwrap()), ["notes.txt"]);
    assert!(book.search("stray").unwrap().is_empty());
}

fn any_span() -> impl Strategy<Value = Span<'static>> {
    let style = prop_oneof![
        prop::sample::select(&[Style::Normal, Style::Heading, Style::Notice, Style::Boring][..]),
        "[a%.é]{0,5}".prop_map(|target| Style::Link(target.into())),
    ];
    (style, "[lht%: é]{1,20}").prop_map(|(style, text)| Span::new(style, text))
}

proptest! {
    #![proptest_config(fixture::seeded(256))]

    #[test]
    fn spans_come_back_from_their_markup(mut spans in prop::collection::vec(any_span(), 0..6)) {
        spans.dedup_by(|a, b| a.style == b.style && !matches!(a.style, Style::Link(_)));
        let line = Line { spans };
        let ama = line.to_ama()?;
        prop_assert_eq!(parse(&ama), [line]);
    }

    #[test]
    fn the_text_of_an_article_is_that_of_its_lines(ama in "[%lh:\r\né a]{0,60}\0?a") {
        let book = book(&[("index.ama", &ama)]);
        let article = book.article("index")?;
        let joined: String = article.lines().map(|line| line.text() + "\n").collect();
        prop_assert_eq!(article.text(), joined);
    }
}
