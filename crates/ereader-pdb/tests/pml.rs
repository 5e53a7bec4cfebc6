//! PML becomes events, and text becomes PML.

use ereader_pdb::{
    NoteKind::{Footnote, Sidebar},
    encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1251},
    pml::{Event, Event::*, Events, LinkKind, Source, Style, Style::*, escape},
};

fn events(pml: &str) -> Vec<Event<'_>> {
    Events::new(pml).map(|(event, _)| event).collect()
}

fn plain(pml: &str) -> String {
    Events::new(pml).text()
}

fn text(text: &str) -> Event<'_> {
    Text(text.into())
}

fn link(kind: LinkKind, target: &str) -> Event<'_> {
    let target = target.into();
    LinkStart { kind, target }
}

fn entry(depth: u8, title: &str) -> Event<'_> {
    let title = title.into();
    ContentsEntry { depth, title }
}

#[test]
fn every_pair_starts_and_ends() {
    let pairs: [(&str, Style); 17] = [
        (r"\x", Chapter),
        (r"\X0", Heading(0)),
        (r"\X4", Heading(4)),
        (r"\c", Center),
        (r"\r", Right),
        (r"\t", Indent),
        (r"\i", Italic),
        (r"\u", Underline),
        (r"\o", Strikeout),
        (r"\B", Bold),
        (r"\b", BoldFont),
        (r"\s", StandardFont),
        (r"\l", LargeFont),
        (r"\k", SmallCaps),
        (r"\Sp", Superscript),
        (r"\Sb", Subscript),
        (r"\I", IndexTerm),
    ];
    for (tag, style) in pairs {
        let pml = format!("{tag}a{tag}");
        assert_eq!(events(&pml), [Start(style), text("a"), End(style)]);
        assert_eq!(style.to_string(), tag);
    }
}

#[test]
fn every_single_tag_has_its_event() {
    for (tag, event) in [
        (r"\p", PageBreak),
        (r"\n", NormalFont),
        (r"\-", SoftHyphen),
        (r"\\", text(r"\")),
        (r"\a147", text("“")),
        (r"\U017A", text("ź")),
        (r"\Ud83c\Udf4e", text("🍎")),
        (r"\Ud83c", text("\u{FFFD}")),
        (r#"\C3="Caf\a233 \inoir\i""#, entry(3, "Café noir")),
        (r#"\T="15%""#, Tab { percent: 15 }),
        (r#"\w="30%""#, Rule { percent: 30 }),
        (r#"\m="a b.png""#, Image("a b.png".into())),
        (r#"\m="pics\x.png""#, Image(r"pics\x.png".into())),
        (r#"\Q="id""#, Anchor("id".into())),
        ("\\va\r\n\\x\\\\v\\v", Hidden("a\n\\x\\v".into())),
        ("\r\n", LineBreak),
        ("\r", LineBreak),
    ] {
        assert_eq!(
            Events::new(tag).collect::<Vec<_>>(),
            [(event, 0..tag.len())]
        );
    }
}

#[test]
fn links_name_their_targets() {
    for (pml, kind) in [
        (r##"\q="#id"a\q"##, LinkKind::Anchor),
        (r#"\q="id"a\q"#, LinkKind::Anchor),
        (r#"\Fn="id"a\Fn"#, LinkKind::Note(Footnote)),
        (r#"\Sd = "id"a\Sd"#, LinkKind::Note(Sidebar)),
    ] {
        assert_eq!(events(pml), [link(kind, "id"), text("a"), LinkEnd(kind)]);
    }
}

#[test]
fn an_equals_sign_after_a_link_is_text() {
    assert_eq!(plain(r##"\q="#x"x\q = 5"##), "x = 5");
}

#[test]
fn a_link_ends_the_one_before_it() {
    let kind = LinkKind::Anchor;
    let expected = [
        link(kind, "a"),
        LinkEnd(kind),
        link(kind, "b"),
        LinkEnd(kind),
    ];
    assert_eq!(events(r##"\q="#a"\q="#b"\q"##), expected);
}

#[test]
fn the_normal_font_ends_fonts_but_not_styles() {
    let (large, bold) = (LargeFont, Bold);
    let events = events(r"\l\B\n\l");
    assert_eq!(events[2..5], [End(large), NormalFont, Start(large)]);
    assert_eq!(events[5..], [End(large), End(bold)]);
}

#[test]
fn pairs_overlap_and_what_is_open_ends_with_the_text() {
    let expected = [
        (Start(Italic), 0..2),
        (Start(Bold), 2..4),
        (End(Italic), 4..6),
        (End(Bold), 6..6),
    ];
    assert_eq!(Events::new(r"\i\B\i").collect::<Vec<_>>(), expected);
}

#[test]
fn a_broken_value_costs_no_text() {
    let image = Image("a.png".into());
    assert_eq!(events(r#"\m="a.png next"#), [image.clone(), text(" next")]);
    assert_eq!(events(r"\m=a.png next"), [image.clone(), text(" next")]);
    let two = [image, text(" or "), Image("b".into())];
    assert_eq!(events(r#"\m="a.png or \m="b""#), two);
    let title = [entry(0, "One two"), LineBreak, text("\"")];
    assert_eq!(events("\\C0=\"One two\n\""), title);
    assert_eq!(events(r"\T=5%a"), [Tab { percent: 5 }, text("a")]);
    assert_eq!(events(r"\w a"), [Rule { percent: 100 }, text(" a")]);
    assert_eq!(events(r#"\w="99999999999%""#), [Rule { percent: 100 }]);
}

#[test]
fn meaningless_markup_is_reported_as_written() {
    let invalid = |tag: &'static str| Invalid(tag.into());
    assert_eq!(events(r"\z1"), [invalid(r"\z"), text("1")]);
    assert_eq!(events(r"\a999"), [invalid(r"\a"), text("999")]);
    assert_eq!(events(r"\U12"), [invalid(r"\U"), text("12")]);
    assert_eq!(
        events(r"\Fn\é"),
        [invalid(r"\Fn"), invalid(r"\"), text("é")]
    );
    assert_eq!(events(r"a\"), [text("a"), invalid(r"\")]);
}

#[test]
fn a_comment_that_never_ends_hides_nothing() {
    assert_eq!(plain(r"a\vb\vc\vd"), "acd");
}

#[test]
fn the_second_byte_of_a_character_is_no_backslash() {
    for (encoding, character) in [(SHIFT_JIS, "表"), (BIG5, "功"), (GBK, "乗")] {
        assert_eq!(encoding.encode(character).0[1], b'\\');
        let pml = format!(r#"{character}i\v{character}v\v\C0="{character}"\i"#);
        let events: Vec<_> = Events::from_bytes(encoding.encode(&pml).0, encoding).collect();
        let expected = [
            (Text(format!("{character}i").into()), 0..3),
            (Hidden(format!("{character}v").into()), 3..10),
            (entry(0, character), 10..18),
            (Start(Italic), 18..20),
        ];
        assert_eq!(events[..4], expected);
    }
}

#[test]
fn a_decimal_escape_is_windows_1252_in_any_encoding() {
    let events = Events::from_bytes(b"\xE9\\a233", WINDOWS_1251);
    assert_eq!(events.text(), "йé");
}

#[test]
fn plain_text_keeps_words_apart() {
    let pml = "a\\pb\\w=\"5%\"c\\xd\\x\r\n\\T=\"1%\"e\\T=\"9%\"\\T=\"50%\"f\\-g\\p\nh";
    assert_eq!(plain(pml), "a\nb\nc\nd\ne\tfg\nh");
}

#[test]
fn escaped_text_is_not_taken_for_a_note() {
    let source = Source::parse(&escape("<footnote id=\"a\">"));
    assert!(source.is_ok());
}

#[test]
fn metadata_is_read_however_the_comment_is_laid_out() {
    let metadata = |pml| Source::parse(pml).unwrap().metadata();
    let one_line = metadata(r#"\vX="y" TITLE = "The "Best" \a034Book\a034" AUTHOR="A=B"\v"#);
    assert_eq!(one_line.title.unwrap(), r#"The "Best" "Book""#);
    assert_eq!(one_line.author.unwrap(), "A=B");

    let broken = metadata("\\vnotes\\v\\vTITLE=\"Open\rCOPYRIGHT=\"Two\rlines\" or so\\v");
    assert_eq!(broken.title.unwrap(), "Open");
    assert_eq!(broken.copyright.unwrap(), "Two\nlines");
    assert_eq!(metadata(r#"\vSUBTITLE="a"\vTITLE="b""#).title, None);
}

#[test]
fn a_source_names_each_image_once() {
    let pml = r#"\m="b"\v\m="no"\v\m="a"\m="b"<sidebar id='s'>\m="c"</sidebar>"#;
    assert_eq!(Source::parse(pml).unwrap().image_names(), ["b", "a", "c"]);
}

#[test]
fn a_source_is_read_without_a_book() {
    let pml = "a\r\n\\x\\vOne\\v\\x\\Fn=\"n\"*\\Fn<footnote id=\"n\">\r\n\\ib\\i</footnote>";
    let source = Source::parse(pml).unwrap();
    assert_eq!(source.events().text(), "a\n*");

    let notes = source
        .notes()
        .map(|(kind, id, body)| (kind, id, body.text()));
    assert_eq!(Vec::from_iter(notes), [(Footnote, "n", "b".into())]);

    let chapter = &source.events().outline(Default::default()).unwrap()[0];
    let start = source.events().find(|(event, _)| *event == Start(Chapter));
    assert_eq!(
        (&*chapter.title, chapter.offset),
        ("One", start.unwrap().1.start)
    );
}

#[test]
fn palms_own_characters_do_not_join_a_tag_in_the_source() {
    let build = |source: &str| {
        let builder = ereader_pdb::Book::builder().title("T").source(source);
        builder.build().unwrap()
    };
    let book = build("\\q=\"#a\x18 tide\n\\Q\x19=8");
    let again = build(&book.source().unwrap());
    assert!(book.text().unwrap().starts_with("… tide"));
    assert_eq!(again.text().unwrap(), book.text().unwrap());
}

#[test]
fn letters_beyond_ascii_are_neither_spaces_nor_digits_of_a_tag() {
    for (pml, wanted) in [
        (r##"\q="#a"link\qМир = "x""##, r#"linkМир = "x""#),
        (r"\T=5%Привет", "Привет"),
        (r"\Q=глава one", "one"),
    ] {
        assert_eq!(plain(pml).trim(), wanted);
        let (stored, ..) = WINDOWS_1251.encode(pml);
        assert_eq!(Events::from_bytes(stored, WINDOWS_1251).text(), plain(pml));
    }

    // The book stores this letter as an escape, and must show the same images as its source.
    let source = Source::parse(r#"\qЖ="\m=o""#).unwrap();
    assert_eq!(source.image_names(), [r#"o""#]);
}
