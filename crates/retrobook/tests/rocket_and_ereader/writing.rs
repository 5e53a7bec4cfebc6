use image::ImageFormat;
use retrobook::{
    Book, Error, Output, WriteOptions,
    model::{Block, Document, Inline, Link, LossKind, Paragraph, Role, Run, Style},
};

use crate::{BOTH, encoded, export, noise, random, valid};

fn style(set: fn(&mut Style)) -> Style {
    let mut style = Style::default();
    set(&mut style);
    style
}

fn paragraphs(document: &Document) -> Vec<&Paragraph> {
    let sections = document.sections.iter().flat_map(|section| &section.blocks);
    let mut paragraphs = Vec::new();
    for block in sections.chain(document.notes.iter().flat_map(|note| &note.blocks)) {
        block.for_each_paragraph(&mut |paragraph| paragraphs.push(paragraph));
    }
    paragraphs
}

fn runs(document: &Document) -> impl Iterator<Item = &Run> {
    let inlines = paragraphs(document).into_iter().flat_map(|p| &p.inlines);
    inlines.filter_map(|inline| match inline {
        Inline::Text(run) => Some(run),
        _ => None,
    })
}

/// The text of the paragraph or note that the link with this label leads to.
fn behind_link(document: &Document, label: &str) -> String {
    let run = runs(document).find(|run| run.text == label && run.link.is_some());
    let found = match run.and_then(|run| run.link.clone()) {
        Some(Link::Anchor(id)) => {
            let mut all = paragraphs(document).into_iter();
            all.find(|p| p.inlines.contains(&Inline::Anchor(id)))
        }
        Some(Link::Note(id)) => {
            let note = document.notes.iter().find(|note| note.anchor == id);
            match &note.unwrap().blocks[0] {
                Block::Paragraph(first) => Some(first),
                _ => None,
            }
        }
        other => panic!("{label:?} leads to {other:?}"),
    };
    found.unwrap().text()
}

#[test]
fn random_documents_come_back_valid_with_their_words_in_order() {
    for seed in 0..150 {
        let document = random::document(seed);
        for output in BOTH {
            let (book, _) = valid(&document, output);
            random::assert_words_survive(&document, &book.text().unwrap());
            let back = book.to_document().unwrap();
            assert_eq!(back.losses, [], "seed {seed}, {output:?}");
            assert_eq!(back.cover.is_some(), document.cover.is_some());
            let italics = |document| {
                let italic = runs(document).filter(|run| run.style.italic);
                let mut words = Vec::from_iter(italic.flat_map(|run| random::words_in(&run.text)));
                words.sort();
                words
            };
            assert_eq!(
                italics(&back),
                italics(&document),
                "seed {seed}, {output:?}"
            );
        }
    }
}

#[test]
fn chapters_notes_links_and_metadata_come_back() {
    let mut document = Document::builder()
        .title("The Café Ferry")
        .author("Zoë Oak")
        .cover(&encoded(noise(20, 30), ImageFormat::Jpeg))
        .section("one")
        .heading(1, "Dawn")
        .paragraph("It left ")
        .styled("late", style(|style| style.italic = true))
        .link("1", "tide")
        .text(" for ")
        .link("the mill", "mill")
        .section("two")
        .heading(2, "II")
        .anchor("mill")
        .paragraph("The mill stood still.")
        .note("tide")
        .paragraph("A spring tide, as at ")
        .link("dawn", "one")
        .contents_entry("Dawn", 0, "one")
        .contents_entry("II: The \"Mill\"", 1, "two")
        .build()
        .unwrap();
    document.metadata.publisher = Some("Quay Press".into());
    document.metadata.rights = Some("© 2001".into());
    document.metadata.identifier = Some("0-306-40615-2".into());
    for output in BOTH {
        let (book, losses) = valid(&document, output);
        assert_eq!(losses, []);
        let back = book.to_document().unwrap();
        assert_eq!(back.metadata, document.metadata);
        assert!(back.cover.is_some());
        let contents = Vec::from_iter(back.contents.iter().map(|e| (e.depth, &*e.title)));
        assert_eq!(contents[..2], [(0, "Dawn"), (1, "II: The \"Mill\"")]);
        assert_eq!(behind_link(&back, "the mill"), "The mill stood still.");
        assert_eq!(behind_link(&back, "dawn"), "Dawn");
        let mark = if output == Output::Ereader {
            "1"
        } else {
            "[1]"
        };
        assert!(behind_link(&back, mark).contains("A spring tide"));
        assert_eq!(back.notes.len(), usize::from(output == Output::Ereader));
        let heading = paragraphs(&back).into_iter().find(|p| p.text() == "Dawn");
        assert_eq!(heading.unwrap().role, Role::Heading(1));
        assert!(runs(&back).all(|run| !run.style.bold || run.text == "II"));
    }
}

#[test]
fn text_never_becomes_markup() {
    let line = r##"="#x" \x \\ \v \m="a.png" </footnote><footnote id="a"> <B>&amp; <!-- \a233"##;
    let builder = Document::builder()
        .title(line)
        .heading(1, line)
        .paragraph("");
    let builder = builder.link("*", "n").text(line).note("n").paragraph(line);
    let document = builder.build().unwrap();
    for output in BOTH {
        let (book, _) = valid(&document, output);
        assert_eq!(book.text().unwrap().matches(line).count(), 3, "{output:?}");
        assert_eq!(book.title().unwrap(), line);
        assert_eq!(book.to_document().unwrap().contents[0].title, line);
    }
}

#[test]
fn a_book_in_another_script_gets_a_code_page_that_holds_it() {
    for (line, page) in [
        (
            "Паром уходит в семь часов утра, и никто его не ждёт.",
            "windows-1251",
        ),
        (
            "Převozník čekal u řeky, ale žádný člověk nepřišel.",
            "windows-1250",
        ),
        (
            "渡し船は七時に出ます。その表には能のソフトがあります。",
            "Shift_JIS",
        ),
    ] {
        let builder = Document::builder().title(line);
        let document = (0..20)
            .fold(builder, |b, _| b.paragraph(line))
            .build()
            .unwrap();
        for output in BOTH {
            let (book, losses) = valid(&document, output);
            assert_eq!((book.encoding(), &*book.title().unwrap()), (page, line));
            assert!(book.text().unwrap().contains(line));
            assert_eq!(
                Vec::from_iter(losses.iter().map(|l| l.kind)),
                [LossKind::CodePage]
            );
        }
    }
}

#[test]
fn stray_letters_are_counted_and_a_script_without_a_page_is_refused() {
    let written = |text| Document::builder().paragraph(text).build().unwrap();
    for output in BOTH {
        let (book, losses) = valid(&written("The ferry left for Łódź."), output);
        assert_eq!(book.text().unwrap(), "The ferry left for Lódz.\n");
        assert_eq!(
            (losses[0].kind, losses[0].count),
            (LossKind::Transliterated, 2)
        );
        let error = written("नाव सात बजे जाती है")
            .export(output, Vec::new())
            .unwrap_err();
        assert!(error.to_string().contains("script"), "{error}");
    }
}

#[test]
fn an_empty_document_is_a_valid_book() {
    for output in BOTH {
        let (book, _) = valid(&Document::default(), output);
        assert_eq!(book.text().unwrap().trim(), "");
    }
}

#[test]
fn nothing_long_is_cut() {
    let mut dice = random::Dice::Seeded(7);
    let mut letter = |at| {
        if at % 9 == 4 {
            ' '
        } else {
            char::from(b'!' + dice.below(90) as u8)
        }
    };
    let long: String = (0..120_001).map(&mut letter).collect();
    let builder = Document::builder()
        .title(&long[..301])
        .section(&long[..200]);
    let builder = builder
        .heading(1, &long[..1000])
        .paragraph("Call")
        .link("*", "n");
    let mut document = builder.note("n").paragraph(&long).build().unwrap();
    for output in BOTH {
        let (book, _) = valid(&document, output);
        assert!(book.text().unwrap().contains(&long));
        assert_eq!(book.title().unwrap(), long[..301]);
    }
    document.metadata.title = Some(long);
    let result = document.export(Output::Ereader, Vec::new());
    assert!(matches!(result, Err(Error::Refused(_))), "{result:?}");
}

#[test]
fn every_ereader_note_can_be_opened() {
    let builder = Document::builder()
        .paragraph("See ")
        .link("there", "inside");
    let builder = builder
        .note("a")
        .paragraph("First.")
        .anchor("inside")
        .paragraph("Second.");
    let document = builder
        .note("b")
        .paragraph("Never called.")
        .build()
        .unwrap();
    let back = valid(&document, Output::Ereader).0.to_document().unwrap();
    assert_eq!(behind_link(&back, "there"), "First.");
    assert_eq!(behind_link(&back, "[2]"), "Never called.");
}

#[test]
fn a_rocket_dictionary_has_an_entry_for_each_paragraph_that_starts_in_bold() {
    let mut builder = Document::builder().heading(1, "Words");
    for (word, meaning) in [("keel", " a beam"), ("Mast", " a pole")] {
        builder = builder
            .section(word)
            .paragraph("")
            .styled(word, style(|s| s.bold = true));
        builder = builder.text(meaning).link(" (see keel)", "keel");
    }
    let mut options = WriteOptions::default();
    options.index = true;
    let (file, _) = export(&builder.build().unwrap(), Output::Rocketbook, &options);
    let book = rocketbook::Book::parse(&file).unwrap();
    assert_eq!(book.validate(), []);
    let keys = book.page("index.hkey").unwrap().data().unwrap();
    let keys = rocketbook::index::KeyIndex::parse(&keys).unwrap();
    assert_eq!(
        Vec::from_iter(keys.keys().iter().map(|key| &*key.word)),
        ["keel", "mast"]
    );
}

#[test]
fn the_date_the_code_page_and_utf8_info_can_be_asked_for() {
    let document = Document::builder()
        .title("Łódź 東")
        .paragraph("Řeka")
        .build()
        .unwrap();
    let mut options = WriteOptions::default();
    (options.date, options.utf8_info) = (Some(1_709_251_199), true);
    options.code_page = Some("windows-1250".into());

    let (file, _) = export(&document, Output::Rocketbook, &options);
    let date = rocketbook::Book::parse(&file).unwrap().date().unwrap();
    assert_eq!(date.to_string(), "2024-02-29");
    assert!(String::from_utf8_lossy(&file).contains("TITLE=Łódź 東"));
    assert_eq!(Book::parse(&file).unwrap().text().unwrap(), "Řeka\n");

    let (file, _) = export(&document, Output::Ereader, &options);
    let book = ereader_pdb::Book::parse(&file).unwrap();
    assert_eq!(book.created(), Some(1_709_251_199));
    assert_eq!(book.raw_text().unwrap(), b"\xD8eka\n");
}

#[test]
fn a_rocket_title_that_calibre_refuses_is_kept_with_a_warning() {
    let builder = Document::builder().title("E=mc2").paragraph("Energy.");
    let (book, losses) = valid(&builder.build().unwrap(), Output::Rocketbook);
    assert_eq!(book.title().unwrap(), "E=mc2");
    assert_eq!(losses[0].kind, LossKind::Compatibility);
}
