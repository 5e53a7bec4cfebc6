//! The builder compiles source, and refuses what would not fit.

mod fixture;

use ereader_pdb::{
    Builder, Compression, Error, Form, Image, Metadata,
    encoding_rs::{SHIFT_JIS, UTF_16LE, WINDOWS_1251},
};
use fixture::{builder, notes, open, png, reopen};

fn stored(builder: Builder) -> Vec<u8> {
    builder.build().unwrap().raw_text().unwrap()
}

#[test]
fn the_sample_is_what_its_source_compiles_to() {
    let source = String::from_utf8(fixture::read("source/sample.pml")).unwrap();
    for line_end in ["\n", "\r\n", "\r"] {
        let book = Builder::default()
            .source(source.replace('\n', line_end))
            .image("apple.png", png())
            .build()
            .unwrap();
        let sample = open("sample.pdb");
        assert_eq!(book.source().unwrap(), sample.source().unwrap());
        assert_eq!(book.metadata(), sample.metadata());
        assert!(book.chapters().eq(sample.chapters()));
    }
}

#[test]
fn escapes_become_bytes_unless_they_would_become_markup() {
    let text = stored(builder("\u{FEFF}\\a233é\\\\a233\\a092i\\U00e9ź\\ź"));
    assert_eq!(text, b"\xE9\xE9\\\\a233\\a092i\\U00e9\\U017a\\U017a");
}

#[test]
fn text_is_stored_in_another_encoding_as_far_as_that_goes() {
    let cyrillic = builder(r"я\a233").encoding(WINDOWS_1251);
    assert_eq!(stored(cyrillic), b"\xFF\\U00e9");
    assert_eq!(stored(builder("表¥").encoding(SHIFT_JIS)), b"\x95\\\\U00a5");
}

#[test]
fn chapters_are_indexed_without_their_markup() {
    let source = "\\x\\x\\x\\BOne\\B\n caf\\a233\\x\\X2Deep\\X2\\C1=\"Unseen\"\\v\\xNo\\x\\v";
    let book = builder(source).build().unwrap();
    let chapters = book.chapters().map(|it| (it.offset, it.depth, it.title));
    let expected = [(4, 0, "One café"), (21, 2, "Deep"), (31, 1, "Unseen")];
    let expected = expected.map(|(offset, depth, title)| (offset, depth, title.to_owned()));
    assert_eq!(chapters.collect::<Vec<_>>(), expected);
}

#[test]
fn text_between_notes_is_kept() {
    let source = "a\n<sidebar id='s'>b</sidebar>\nc\n<footnote id = \"f\" >\nd\n</footnote>\n\n";
    let book = builder(source).build().unwrap();
    assert_eq!(book.text().unwrap(), "a\n\nc\n");
    assert_eq!(notes(&book), ["footnote f: d\n", "sidebar s: b"]);
}

#[test]
fn blocks_end_after_a_space_and_never_within_a_tag() {
    let sizes = |source: String| builder(&source).build().unwrap().text_sizes().unwrap();
    assert_eq!(sizes("word ".repeat(2000)), [8190, 1810]);
    let tag = "a".repeat(8180) + r#" \C0="one two three""#;
    assert_eq!(sizes(tag), [8181, 19]);
    assert_eq!(sizes(r"\U0141".repeat(1400)), [8190, 210]);
    assert_eq!(sizes("a".repeat(9000)), [8192, 808]);
}

#[test]
fn metadata_that_is_set_overrides_the_comment_field_by_field() {
    let mut metadata = Metadata::default();
    metadata.isbn = Some("2".into());
    let book = builder(r#"\vTITLE="Old" AUTHOR="Kept" EISBN="1"\v"#)
        .metadata(&metadata)
        .created(1_000_000_000)
        .build();
    let book = reopen(&book.unwrap());
    (metadata.title, metadata.author) = (Some("Title".into()), Some("Kept".into()));
    assert_eq!(book.metadata(), metadata);
    assert_eq!([book.created(), book.modified()], [Some(1_000_000_000); 2]);
}

#[test]
fn a_date_past_2040_is_refused() {
    let book = builder("Text").created(u32::MAX).build();
    assert!(matches!(book, Err(Error::BadDate(u32::MAX))));
}

#[test]
fn the_older_form_keeps_its_author_in_the_comment() {
    let book = open("makebook.pdb");
    assert_eq!(book.author().unwrap(), "The retrobook developers");
    assert_eq!(book.comment_metadata().unwrap(), book.metadata());

    let title = "A title that is too long for the name of a database";
    let book = builder("a").form(Form::MakeBook).title(title).author("Ann");
    let book = reopen(&book.build().unwrap());
    assert_eq!(
        [book.title().unwrap(), book.author().unwrap()],
        [title, "Ann"]
    );
}

#[test]
fn metadata_that_is_set_leaves_no_stale_comment() {
    let text = stored(builder(r#"\vTITLE="Old"\va"#).author("Ann"));
    assert_eq!(text, br#"\vTITLE="Title"\va"#);
}

#[test]
fn the_source_of_an_edited_book_has_only_its_new_title() {
    let mut book = open("sample.pdb");
    book.set_title("Pears").unwrap();
    let source = book.source().unwrap();
    assert_eq!(source.matches("TITLE=").count(), 1);
    assert!(source.contains(r#"TITLE="Pears""#));
}

#[test]
fn a_book_has_fixed_dates_by_default() {
    let book = reopen(&builder("a").build().unwrap());
    assert_eq!([book.created(), book.modified()], [Some(946_684_800); 2]);
}

#[test]
fn a_byte_order_mark_is_dropped_wherever_it_is() {
    let book = builder("one\u{FEFF} two<sidebar id='s'>\u{FEFF}b</sidebar>\u{FEFF}");
    let book = book.build().unwrap();
    assert_eq!(book.raw_text().unwrap(), b"one two");
    assert_eq!(notes(&book), ["sidebar s: b"]);
    assert_eq!(ereader_pdb::pml::escape("one\u{FEFF} two"), "one two");
}

#[test]
fn an_image_may_fill_its_record_but_no_more() {
    let build = |len| {
        let mut png = png();
        png.resize(len, 0);
        builder("").image("a", png).build()
    };
    assert_eq!(build(Image::MAX_LEN).unwrap().validate(), []);
    let message = build(Image::MAX_LEN + 1).unwrap_err().to_string();
    assert_eq!(
        message,
        r#"image "a" takes 65443 bytes, but at most 65442 fit"#
    );
}

#[test]
fn what_cannot_be_stored_is_refused_by_name() {
    let note = |id: &str, body: &str| format!("<footnote id=\"{id}\">{body}</footnote>");
    let old = |source: &str| builder(source).form(Form::MakeBook);
    let long_note = builder(&note("n", &"\x01".repeat(400_000)));
    let long_title = format!(r"\x{}\x", "a".repeat(70_000));
    for (builder, expected) in [
        (Builder::default(), "needs a title"),
        (builder(r#"\m="a.png""#), r#""a.png" is missing"#),
        (builder("").image("a".repeat(33), png()), "1 to 32 bytes"),
        (builder("").image("a", &png()[..99]), "a whole PNG"),
        (builder("").image("a", png()).image("a", png()), "is taken"),
        (builder(&note("a", "").repeat(2)), r#""a" is defined twice"#),
        (builder(&note("a", &note("b", ""))), r#""a" has no closing"#),
        (builder(&note(&"a".repeat(256), "")), "at most 255 fit"),
        (
            long_note.compression(Compression::PalmDoc),
            r#"footnote "n""#,
        ),
        (builder(&long_title), "chapter record 1 takes"),
        (builder(&r#"\Q="a""#.repeat(65_535)), "65535 records"),
        (builder("").encoding(UTF_16LE), "UTF-16LE"),
        (old(&note("a", "")), "cannot hold footnotes"),
        (old("").author("A\0"), "holds a NUL"),
        (old("").compression(Compression::Zlib), "Zlib"),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn source_survives_faulty_markup_before_what_looks_like_a_note() {
    for pml in [r#"\q="</sidebar> a"#, r#"\<footnote id="a">"#] {
        let book = fixture::with_text(pml.as_bytes());
        let again = builder(&book.source().unwrap()).build().unwrap();
        assert_eq!(again.text().unwrap(), book.text().unwrap());
    }
}
