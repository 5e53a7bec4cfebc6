//! Writing AMB and PalmDoc, and packing them from their own sources.

#[path = "../../../testdata/corpus.rs"]
mod corpus;
mod random;

use std::{collections::BTreeMap, fs, process::Command};

use amb::{Archive, Style};
use retrobook::{
    Book, Format, Input, Output, ReadOptions, Source, WriteOptions,
    model::{Document, Loss, LossKind},
};

const PROSE: &str = "The ferry left the harbour a little after seven, and the keeper of the light \
    watched it go until the rain had closed behind it.";

type Files = BTreeMap<String, Vec<u8>>;

fn files<const N: usize>(files: [(&str, &[u8]); N]) -> Files {
    Files::from(files.map(|(name, bytes)| (name.to_owned(), bytes.to_vec())))
}

fn testdata(name: &str) -> Vec<u8> {
    fs::read(format!(
        "{}/../../testdata/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn read(name: &str, text: &str) -> Document {
    let source = Source::bytes(name, text.as_bytes(), ReadOptions::default());
    source.unwrap().read().unwrap().0
}

#[track_caller]
fn export_with(document: &Document, to: Output, options: &WriteOptions) -> (Vec<u8>, Vec<Loss>) {
    let mut file = Vec::new();
    let losses = document.export_with(to, options, &mut file).unwrap();
    assert_eq!(Book::parse(&file).unwrap().validate(), []);
    (file, losses)
}

#[track_caller]
fn export(document: &Document, to: Output) -> (Vec<u8>, Vec<Loss>) {
    export_with(document, to, &WriteOptions::default())
}

fn to_amb(document: &Document) -> Archive<'static> {
    let (file, _) = export(document, Output::Amb);
    Archive::parse(&file).unwrap().into_owned()
}

fn to_palmdoc(document: &Document) -> palmdoc::Document<'static> {
    let (file, _) = export(document, Output::Palmdoc);
    palmdoc::Document::parse(&file).unwrap().into_owned()
}

fn shown(archive: &Archive<'_>, name: &str) -> String {
    let article = archive.article(name).unwrap();
    article.lines().map(|line| line.text() + "\n").collect()
}

/// The article that the first link with this label leads to.
#[track_caller]
fn follow(archive: &Archive<'_>, from: &str, label: &str) -> String {
    let article = archive.article(from).unwrap();
    let mut spans = article.lines().flat_map(|line| line.spans);
    let target = spans.find_map(|span| match span.style {
        Style::Link(target) if span.text == label => Some(target.into_owned()),
        _ => None,
    });
    target.unwrap_or_else(|| panic!("no link {label:?} in:\n{}", shown(archive, from)))
}

fn loss(losses: &[Loss], kind: LossKind) -> &str {
    let found = losses.iter().find(|loss| loss.kind == kind);
    found.map_or("", |loss| &loss.example)
}

fn pack_source(source: &Source<'_>, format: Format) -> (Vec<u8>, String) {
    let (file, warnings) = source.pack(format, &WriteOptions::default()).unwrap();
    (file, warnings.iter().map(|w| format!("{w}\n")).collect())
}

fn pack(name: &str, bytes: impl AsRef<[u8]>, format: Format) -> (Vec<u8>, String) {
    let source = Source::bytes(name, bytes.as_ref(), ReadOptions::default());
    pack_source(&source.unwrap(), format)
}

fn pack_folder(files: Files, format: Format) -> (Vec<u8>, String) {
    pack_source(
        &Source::folder("Tides", files, ReadOptions::default()),
        format,
    )
}

fn extract(file: &[u8]) -> Files {
    let book = Book::parse(file).unwrap();
    let parts = book.unpack().unwrap().0.into_iter();
    parts.map(|p| (p.name, p.data.unwrap().into())).collect()
}

fn text(file: &[u8]) -> String {
    let mut text = Vec::new();
    Book::parse(file).unwrap().write_text(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn chapters(titles: &[&str], paragraphs: usize) -> Document {
    let mut builder = Document::builder().title("The Ferry").author("Ann Oak");
    for title in titles {
        builder = builder.heading(1, title);
        for _ in 0..paragraphs {
            builder = builder.paragraph(PROSE);
        }
    }
    builder.build().unwrap()
}

#[test]
fn random_documents_keep_their_words_and_are_valid() {
    for seed in 0..150 {
        let (document, mut options) = (random::document(seed), WriteOptions::default());
        [options.compress, options.index, options.no_compress] = [1, 2, 4].map(|b| seed & b > 0);
        for output in [Output::Amb, Output::Palmdoc] {
            let (file, _) = export_with(&document, output, &options);
            random::assert_words_survive(&document, &text(&file));
            random::assert_words_survive(&document, &Book::parse(&file).unwrap().text().unwrap());
        }
    }
}

#[test]
fn a_short_amb_is_one_article_whose_text_is_never_a_code() {
    let document = read("a.md", "# Tide\n\n50% of %lx.ama:y is *not* %h, nor ‰.");
    let archive = to_amb(&document);
    assert_eq!(archive.articles().count(), 1);
    let ama = "%hTide\n%b════\n\n50%% of %%lx.ama:y is %!not%t %%h, nor %%0.\n";
    let stored = archive.entry("index.ama").unwrap().stored();
    assert_eq!(archive.encoding().decode(stored), ama);
}

#[test]
fn each_chapter_is_an_article_linked_to_its_neighbours_and_the_contents() {
    let archive = to_amb(&chapters(&["One", "Two", "Three"], 1));
    let contents = "The Ferry\nAnn Oak\n\n  One\n  Two\n  Three\n";
    assert_eq!(shown(&archive, "index.ama"), contents);
    let two = follow(&archive, "index.ama", "Two");
    let opened = |label| shown(&archive, &follow(&archive, &two, label));
    assert!(opened("Next").starts_with("Three\n") && opened("Previous").starts_with("One\n"));
    assert_eq!(opened("Contents"), contents);
}

#[test]
fn long_chapters_and_long_contents_go_on_in_further_articles() {
    let archive = to_amb(&chapters(&["One", "Two"], 1200));
    assert_eq!(
        archive.text().unwrap().matches("The ferry left").count(),
        2400
    );
    assert!(shown(&archive, &follow(&archive, "index.ama", "part 3")).starts_with("The ferry"));

    let titles: Vec<String> = (0..4000).map(|n| format!("The tide of day {n}")).collect();
    let archive = to_amb(&chapters(&Vec::from_iter(titles.iter().map(|t| &**t)), 0));
    assert!(archive.entries().len() < 3277);
    assert_eq!(archive.text().unwrap().matches("The tide of").count(), 8000);
}

#[test]
fn a_link_opens_an_article_with_its_note_or_anchor_on_the_first_screen() {
    let mut builder = Document::builder().paragraph("See ").link("below", "place");
    for number in 1..=30 {
        builder = builder.paragraph(PROSE).link("*", &number.to_string());
    }
    builder = builder.paragraph("").anchor("place").text("The place.");
    for number in 1..=30 {
        builder = builder.note(&number.to_string());
        builder = builder.paragraph(&format!("Note {number}. {PROSE}"));
    }
    let archive = to_amb(&builder.build().unwrap());
    let start = follow(&archive, "index.ama", "See below");
    let first_screen = |label: &str| {
        let text = shown(&archive, &follow(&archive, &start, label));
        text.split_inclusive('\n').take(20).collect::<String>()
    };
    assert!(first_screen("below").starts_with("The place."));
    for number in 1..=30 {
        assert!(first_screen(&format!("[{number}]")).contains(&format!("Note {number}.")));
    }
}

#[test]
fn amb_hangs_lists_and_keeps_code_verse_and_addresses() {
    let markdown = format!(
        "9. {PROSE}\n10. `Oil`\n    - lamp\n\n```\na   b\n\tc\n```\n\nLow tide,\\\nhigh tide.\n\n\
        [Times](https://example.org/t) for 10<sup>3</sup> har\u{AD}bours."
    );
    let expected = "   9. The ferry left the harbour a little after seven, and the keeper of the
      light watched it go until the rain had closed behind it.
  10. Oil
      * lamp

    a   b
            c

Low tide,
high tide.

Times <https://example.org/t> for 10^3 harbours.
";
    assert_eq!(
        shown(&to_amb(&read("a.md", &markdown)), "index.ama"),
        expected
    );
}

#[test]
fn amb_draws_tables_with_spans_and_wrapped_cells() {
    let html = format!(
        "<table><tr><th colspan=2>Boat<th>Fare<tr><td rowspan=2>{PROSE}<td>up<td align=right>5\
        <tr><td>down<td align=right>12</table>"
    );
    let expected = "\
┌─────────────────────────────────────────────────────────────────────┬──────┐
│ Boat                                                                │ Fare │
├──────────────────────────────────────────────────────────────┬──────┼──────┤
│ The ferry left the harbour a little after seven, and the     │ up   │    5 │
│                                                              ├──────┼──────┤
│ keeper of the light watched it go until the rain had closed  │ down │   12 │
│ behind it.                                                   │      │      │
└──────────────────────────────────────────────────────────────┴──────┴──────┘
";
    assert_eq!(
        shown(&to_amb(&read("a.html", &html)), "index.ama"),
        expected
    );
}

#[test]
fn a_table_that_cannot_be_drawn_becomes_labelled_rows() {
    let row = |cell: &str| format!("<tr>{}", cell.repeat(9));
    let html = format!("<table>{}{}", row("<th>Departure"), row("<td>seven"));
    let (file, losses) = export(&read("a.html", &html), Output::Amb);
    assert_eq!(text(&file).matches("Departure: seven\n").count(), 9);
    assert!(loss(&losses, LossKind::Table).contains("78 columns"));
}

#[test]
fn amb_takes_the_dos_page_that_holds_the_letters() {
    for (source, page, kept) in [
        ("A “café” — © Oak’s", "cp437", "A \"café\" -- (C) Oak's"),
        ("“São” Tomé", "cp850", "\"São\" Tomé"),
        ("Łódź’s", "cp852", "Łódź's"),
        ("Паром — ушёл", "cp866", "Паром -- ушёл"),
    ] {
        let (file, losses) = export(&read("a.md", source), Output::Amb);
        assert_eq!(Book::parse(&file).unwrap().encoding(), page);
        assert_eq!(text(&file).trim(), kept);
        assert!(loss(&losses, LossKind::Transliterated).contains(page));
        let warns = losses.iter().any(|loss| loss.kind == LossKind::CodePage);
        assert_eq!(warns, page != "cp437");
    }
    let refusal = read("a.md", "渡し船は七時に出た").export(Output::Amb, Vec::new());
    assert!(
        refusal
            .unwrap_err()
            .to_string()
            .contains("no DOS code page")
    );
}

#[test]
fn a_word_index_that_does_not_fit_is_left_out_with_a_warning() {
    let mut options = WriteOptions::default();
    (options.index, options.compress) = (true, true);
    for (words, fits) in [(10, true), (9000, false)] {
        let text: String = (0..words).map(|number| format!("word{number} ")).collect();
        let (file, losses) = export_with(&read("a.md", &text), Output::Amb, &options);
        let archive = Archive::parse(&file).unwrap();
        assert!(archive.entry("index.amc").is_some());
        assert_eq!(archive.entry("DICT.IDX").is_some(), fits);
        assert_eq!(loss(&losses, LossKind::Other).contains("word index"), !fits);
    }
}

#[test]
fn deep_nesting_and_endless_words_stay_within_the_screen() {
    let word = "w".repeat(500);
    let html = format!(
        "{}{word} <pre>{word}</pre>",
        "<ol start=4000000000><li>".repeat(60)
    );
    let archive = to_amb(&read("a.html", &html));
    assert_eq!(archive.text().unwrap().matches('w').count(), 1000);
}

#[test]
fn palmdoc_has_a_bookmark_at_each_heading_and_tells_like_titles_apart() {
    let titles = [
        "Früh",
        "The Adventure of the Mill",
        "The Adventure of the Ferry at Dawn",
    ];
    let book = to_palmdoc(&chapters(&titles, 40));
    let (raw, marks) = (book.raw_text().unwrap(), book.bookmarks());
    let names: Vec<&str> = marks.iter().map(|mark| &*mark.name).collect();
    assert_eq!(names, ["Früh", "Mill", "Ferry at Dawn"]);
    for (mark, title) in marks.iter().zip(titles) {
        assert!(raw[mark.offset..].starts_with(&book.encoding().encode(title).0));
    }
}

#[test]
fn palmdoc_writes_out_numbers_and_notes_and_reports_the_rest() {
    let mut document = read("a.md", "4. *four*[^n]\n5. five ♥\n\n[^n]: A note.");
    document.metadata.title = Some("The Ferry that Left the Harbour at Seven".to_owned());
    document.metadata.author = Some("Ann Oak".to_owned());
    let mut options = WriteOptions::default();
    (options.no_compress, options.date) = (true, Some(1_700_000_000));
    let (file, losses) = export_with(&document, Output::Palmdoc, &options);
    let book = palmdoc::Document::parse(&file).unwrap();
    let body = "at Seven\n\nAnn Oak\n\n\n4. four[1]\n5. five ♥\n\n\nNotes\n\n[1] A note.\n";
    assert!(text(&file).ends_with(body), "{}", text(&file));
    assert_eq!(book.title().unwrap(), "The Ferry that Left the Harbour");
    assert_eq!(book.compression(), palmdoc::Compression::None);
    assert_eq!(book.created(), Some(1_700_000_000));
    assert!(loss(&losses, LossKind::Metadata).contains("whole title, author"));
    assert!(loss(&losses, LossKind::Formatting).contains("styles"));
}

#[test]
fn palmdoc_in_another_script_gets_a_code_page_that_holds_it() {
    let line = "Паром ушёл из гавани вскоре после семи, и смотритель маяка долго глядел ему вслед.";
    let (file, losses) = export(&read("a.md", line), Output::Palmdoc);
    assert_eq!(text(&file).trim(), line);
    assert!(loss(&losses, LossKind::CodePage).contains("windows-1251"));
}

#[test]
fn the_text_of_a_palmdoc_is_never_read_as_markup() {
    let to_words = |text: &str| text.split_whitespace().collect::<String>();
    for words in [
        "<html><body><p>One</p></body></html>",
        "<!DOCTYPE html>\n<html>",
        &"<p>One<br>".repeat(500),
        "Before\n<HRULE>\n<HEADER TEXT=\"Tide\">\nAfter",
        "* One\n* Two\n<*>",
        "ÿþ",
    ] {
        let book = to_palmdoc(&Document::builder().paragraph(words).build().unwrap());
        assert_eq!(to_words(&book.text().unwrap()), to_words(words));
        assert_eq!(book.bookmark_marker().unwrap(), None);
    }
}

#[test]
fn pack_keeps_an_amb_in_a_dos_page_and_names_it_after_its_folder() {
    let article = "%hHilfe\nGrößere\u{FEFF} Fähren — er sagte „ja“ zu 5‰.\nA — B  C\n";
    let (file, warnings) = pack_folder(files([("index.ama", article.as_bytes())]), Format::Amb);
    let book = Book::parse(&file).unwrap();
    assert_eq!(
        (book.encoding(), book.title()),
        ("cp437", Some("Tides".into()))
    );
    assert_eq!(
        text(&file),
        "Hilfe\nGrößere Fähren -- er sagte \"ja\" zu 5%0.\nA - B  C\n"
    );
    assert!(
        warnings.contains("cp437") && warnings.lines().count() == 1,
        "{warnings}"
    );
}

#[test]
fn loose_articles_convert_as_the_book_that_they_make() {
    let (file, _) = pack("a.ama", "%hTide\n\nIt’s 50%% off.\n", Format::Palmdoc);
    assert_eq!(text(&file), "Tide\n\nIt’s 50% off.\n");
}

#[test]
fn pack_still_takes_text_in_a_dos_page_or_in_a_script_that_dos_lacks() {
    let (file, _) = pack("a.txt", b"\xDA\xC4\xC4\xC4\xBF f\x81r\r\n\x1A", Format::Amb);
    assert_eq!(text(&file), "┌───┐ für\n");
    for name in ["a.txt", "a.ama"] {
        let (file, warnings) = pack(name, "غادرت العبارة\n", Format::Amb);
        assert_eq!(text(&file), "غادرت العبارة\n");
        assert!(warnings.contains("windows-1256"), "{warnings}");
    }
    for format in [Format::Amb, Format::Palmdoc] {
        assert_eq!(text(&pack("a.txt", "", format).0).trim(), "");
        assert_eq!(
            text(&pack("a.txt", "one\u{FEFF} two", format).0),
            "one two\n"
        );
    }
}

#[test]
fn a_text_laid_out_by_hand_keeps_its_layout_in_amb() {
    let table =
        "+------+-----+\n| Boat | 7   |\n+------+-----+\n\nUp      5 %\nDown   12 %\nBoth   15 %\n";
    assert_eq!(text(&pack("a.txt", table, Format::Amb).0), table);
}

#[test]
fn a_folder_of_text_files_becomes_an_amb_with_an_index() {
    let folder = files([
        ("README.TXT", b"Tool notes.\nSet %PATH% first.\n"),
        ("old/HISTORY", b"1.0\tfirst\n"),
        ("TOOL.EXE", b"MZ\0\0"),
    ]);
    let (file, warnings) = pack_folder(folder, Format::Amb);
    let archive = Archive::parse(&file).unwrap();
    let opened = |label| shown(&archive, &follow(&archive, "index.ama", label));
    assert!(opened("README.TXT").contains("Tool notes.\nSet %PATH% first.\n"));
    assert!(opened("old/HISTORY").contains("1.0     first\n"));
    assert!(warnings.starts_with("TOOL.EXE: left out"), "{warnings}");
}

#[test]
fn amb_names_that_extract_changes_come_back() {
    let index = "%lcom.ama:a %lCON:b %llpt1.ama:c %la?.ama:d %l_aux.ama:e\n";
    let names = [
        "com.ama", "con.ama", "lpt1.amc", "a?.ama", "_aux.ama", "nul.ama",
    ];
    let builder = Archive::builder().title("T").article("index.ama", index);
    let builder = names
        .iter()
        .fold(builder, |b, name| b.article(*name, *name));
    let original = builder.build().unwrap().serialize().unwrap();
    let folder = extract(&original);
    assert!(folder.contains_key("com.ama") && folder.contains_key("_con.ama"));

    let mut from_version_1 = folder.clone();
    let article = from_version_1.remove("com.ama").unwrap();
    from_version_1.insert("_com.ama".to_owned(), article);
    for folder in [folder, from_version_1] {
        let (file, warnings) = pack_folder(folder, Format::Amb);
        assert_eq!(warnings, "");
        let archive = Archive::parse(&file).unwrap();
        for name in names {
            assert_eq!(shown(&archive, name).trim(), name);
        }
    }
}

#[test]
fn an_amb_without_a_map_comes_back_in_cp437() {
    let builder = Archive::builder().title("T");
    let builder = builder.entry("index.ama", *b"\x9C5 \xF1 1\n");
    let original = builder.build().unwrap().serialize().unwrap();
    let (folder, mut from_version_1) = (extract(&original), extract(&original));
    from_version_1.remove("unicode.map").unwrap();
    for folder in [folder, from_version_1] {
        assert_eq!(text(&pack_folder(folder, Format::Amb).0), "£5 ± 1\n");
    }
}

#[track_caller]
fn assert_palmdoc_comes_back(name: &str, original: &[u8]) {
    let (again, _) = pack_folder(extract(original), Format::Palmdoc);
    let stored = |file| {
        let book = palmdoc::Document::parse(file).unwrap();
        let form = (
            book.compression(),
            book.is_tealdoc(),
            book.reading_position(),
        );
        (book.raw_text().unwrap(), book.bookmarks(), form)
    };
    assert!(stored(&again) == stored(original), "{name}");
    let [first, second] = [original, &again].map(|file| Book::parse(file).unwrap());
    assert_eq!(first.metadata(), second.metadata(), "{name}");
    assert!(
        first.to_document().unwrap() == second.to_document().unwrap(),
        "{name}"
    );
}

#[test]
fn extract_then_pack_gives_the_same_palmdoc() {
    for name in [
        "palmdoc/sample.pdb",
        "palmdoc/sample-html.prc",
        "palmdoc/mobi-html-metadata.prc",
        "palmdoc/teal.pdb",
        "palmdoc/txt2pdbdoc-uncompressed.pdb",
        "encodings/lang-ja-cp932.pdb",
    ] {
        assert_palmdoc_comes_back(name, &testdata(name));
    }
    let builder = palmdoc::Document::builder()
        .title("Gap")
        .text("<html><img recindex=2>");
    let builder = builder.trailing_record(*b"Sixteen letters!\0\0\0\x06");
    let file = builder
        .image(testdata("rocketbook/source/cover.png"))
        .build()
        .unwrap();
    assert_palmdoc_comes_back("a gap", &file.serialize().unwrap());
}

#[test]
#[ignore = "needs the corpus"]
fn extract_then_pack_gives_the_same_real_palmdocs() {
    for sample in corpus::samples("palmdoc") {
        if !sample.is("encrypted") {
            assert_palmdoc_comes_back(&sample.name, &sample.bytes);
        }
    }
}

#[test]
fn a_palmdoc_folder_of_version_1_keeps_its_text_images_and_title() {
    let original = testdata("palmdoc/mobi-html-metadata.prc");
    let mut folder = extract(&original);
    folder.retain(|name, _| !["retrobook.json", "header.bin"].contains(&&**name));
    let (again, _) = pack_folder(folder, Format::Palmdoc);
    let [first, second] = [&original, &again].map(|f| palmdoc::Document::parse(f).unwrap());
    assert_eq!(first.raw_text().unwrap(), second.raw_text().unwrap());
    assert!(first.images().count() > 0 && first.images().eq(second.images()));
    assert_eq!(first.metadata(), second.metadata());
}

#[test]
fn pack_stores_text_and_mobipocket_html_as_they_are_but_converts_a_web_page() {
    let raw = |file: &[u8]| Book::parse(file).unwrap().raw_text().unwrap();
    let line = "A naïve fête   cost £5, £10,\n\t£20 and £100, for the manœuvre.\n";
    let (file, warnings) = pack("a.txt", line, Format::Palmdoc);
    assert_eq!((&*text(&file), &*warnings), (line, ""));
    let (file, _) = pack("Łódź.txt", line, Format::Palmdoc);
    assert_eq!(Book::parse(&file).unwrap().title().unwrap(), "Lódz");

    let mobipocket = b"<html><body>\r\n<a filepos=0000000040>On</a><mbp:pagebreak>End";
    assert_eq!(
        raw(&pack("a.html", mobipocket, Format::Palmdoc).0),
        mobipocket
    );
    let page = b"<html><body><p>One &amp; two";
    assert_eq!(
        raw(&pack("a.html", page, Format::Palmdoc).0),
        b"One & two\n"
    );

    let mut options = ReadOptions::default();
    options.from = Some(Input::Text);
    let source = Source::bytes("a.html", &page[..], options).unwrap();
    assert_eq!(raw(&pack_source(&source, Format::Palmdoc).0), page);
    assert!(
        pack("a.txt", page, Format::Palmdoc)
            .1
            .contains("looks like HTML")
    );
}

#[test]
fn pack_takes_the_title_and_says_what_it_cannot_keep() {
    let mut options = ReadOptions::default();
    (options.title, options.author) = (Some("Tide".into()), Some("Ann Oak".into()));
    options.language = Some("en".into());
    for (name, format) in [("a.ama", Format::Amb), ("a.txt", Format::Palmdoc)] {
        let source = Source::bytes(name, &b"Low."[..], options.clone()).unwrap();
        let (file, warnings) = pack_source(&source, format);
        assert_eq!(Book::parse(&file).unwrap().title().unwrap(), "Tide");
        assert!(warnings.contains("`author`") && warnings.contains("`language`"));
    }
}

/// Has a peer turn our PalmDoc of a whole novel into `out.txt`, and compares the words.
fn assert_peer_reads_the_words(program: &str, args: &[&str]) {
    let source = Source::open(corpus::path("epub/candide.epub"), ReadOptions::default());
    let (document, _) = source.unwrap().read().unwrap();
    let (file, _) = export(&document, Output::Palmdoc);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("book.pdb"), &file).unwrap();
    let run = Command::new(program)
        .args(args)
        .current_dir(&folder)
        .output();
    assert!(run.unwrap().status.success());

    let words = |text: &str| -> Vec<String> {
        // calibre drops some hyphens, and MuPDF ends lines at them.
        let text: String = text.split('-').map(str::trim_start).collect();
        let words = text.split(|c: char| !c.is_alphabetic());
        words.filter(|w| !w.is_empty()).map(String::from).collect()
    };
    let theirs = words(&fs::read_to_string(folder.path().join("out.txt")).unwrap());
    let mut original = Vec::new();
    document.export(Output::Text, &mut original).unwrap();
    let original = words(&String::from_utf8(original).unwrap());
    assert!(original.len() > 30_000);
    let mut rest = theirs.iter();
    for word in &original {
        assert!(rest.any(|next| next == word), "{program} lacks {word:?}");
    }
}

#[test]
#[ignore = "needs the corpus and calibre"]
fn calibre_reads_our_palmdoc_of_a_novel() {
    let args = ["book.pdb", "out.txt", "--input-encoding=cp1252"];
    assert_peer_reads_the_words("ebook-convert", &args);
}

#[test]
#[ignore = "needs the corpus and mutool"]
fn mutool_reads_our_palmdoc_of_a_novel() {
    assert_peer_reads_the_words("mutool", &["convert", "-o", "out.txt", "book.pdb"]);
}

#[test]
fn ornaments_and_fractions_are_spelled_as_a_typist_would() {
    let (file, _) = export(&read("a.md", "♦ 1⁄3 of 2⅓ ↩"), Output::Rocketbook);
    assert_eq!(text(&file).trim(), "* 1/3 of 2 1/3 <-");
}

#[test]
fn the_links_that_end_our_articles_are_not_converted_again() {
    let (file, _) = export(&chapters(&["One", "Two", "Three"], 2), Output::Amb);
    assert!(text(&file).contains("Next | Previous | Contents"));
    let again = Book::parse(&file).unwrap().text().unwrap();
    assert_eq!(again.matches("The ferry left").count(), 6);
    assert!(
        !again.contains("Next") && !again.contains("Previous"),
        "{again}"
    );
}

#[test]
fn only_metadata_that_is_kept_has_its_characters_counted() {
    let mut document = read("a.md", "Text.");
    document.metadata.description = Some("Of Łódź".to_owned());
    document.metadata.date = Some("2004".to_owned());
    use Output::{Amb, Ereader, Palmdoc, Rocketbook, SoftbookImp};
    for output in [Amb, Ereader, Palmdoc, Rocketbook, SoftbookImp] {
        let (_, losses) = export(&document, output);
        assert_eq!(losses.len(), 1, "{output:?}: {losses:?}");
        let lost = loss(&losses, LossKind::Metadata);
        assert!(lost.ends_with("has no field for the description, date"));
    }
}
