//! Documents written as IMP books, and IMP books packed from their folders.

#[path = "../../../testdata/corpus.rs"]
mod corpus;
mod random;
mod tool;

use std::{collections::HashMap, fs, io::Cursor};

use retrobook::{
    Book, Error, Output, ReadOptions, Source, WriteOptions,
    model::{Block, Cell, Document, Inline, Link, Loss, LossKind, Paragraph, Role, Style, Table},
    softbook_imp::{self as imp, Device, Event, Tag},
};
use tool::{Folder, testdata};

const DEVICES: [Device; 2] = [Device::Ebw1150, Device::Reb1200];

fn try_write(document: &Document, device: Device) -> Result<(Vec<u8>, Vec<Loss>), Error> {
    let (mut options, mut file) = (WriteOptions::default(), Vec::new());
    options.device = Some(device);
    let losses = document.export_with(Output::SoftbookImp, &options, &mut file)?;
    assert_eq!(imp::Book::parse(&file).unwrap().validate(), []);
    Ok((file, losses))
}

fn write(document: &Document) -> (Vec<u8>, Vec<Loss>) {
    try_write(document, Device::Ebw1150).unwrap()
}

fn read(file: &[u8]) -> Document {
    Book::parse(file).unwrap().to_document().unwrap()
}

fn events(file: &[u8]) -> Vec<Event> {
    imp::Book::parse(file).unwrap().events().unwrap().collect()
}

fn text(file: &[u8]) -> String {
    imp::Book::parse(file).unwrap().text().unwrap()
}

fn from_html(body: &str) -> Document {
    let source = Source::bytes("a.html", body.as_bytes(), ReadOptions::default());
    source.unwrap().read().unwrap().0
}

fn paragraphs(document: &Document) -> Vec<&Paragraph> {
    let mut all = Vec::new();
    for block in document.sections.iter().flat_map(|section| &section.blocks) {
        block.for_each_paragraph(&mut |paragraph| all.push(paragraph));
    }
    all
}

/// The words of each link within the book, and of the paragraph that it leads to.
fn links(document: &Document) -> Vec<(String, String)> {
    let all = paragraphs(document);
    let leads_to = |id| all.iter().find(|p| p.inlines.contains(&Inline::Anchor(id)));
    let link = |inline: &Inline| match inline.link()? {
        Link::Anchor(id) => Some((inline.text().to_owned(), leads_to(*id).unwrap().text())),
        _ => None,
    };
    let inlines = all.iter().flat_map(|paragraph| &paragraph.inlines);
    inlines.filter_map(link).collect()
}

fn contents(document: &Document) -> Vec<(&str, usize)> {
    let entries = document.contents.iter();
    entries.map(|entry| (&*entry.title, entry.depth)).collect()
}

fn kinds(losses: &[Loss]) -> Vec<(LossKind, usize)> {
    losses.iter().map(|loss| (loss.kind, loss.count)).collect()
}

fn png(width: u32, height: u32) -> Vec<u8> {
    let pixels =
        image::RgbImage::from_fn(width, height, |x, y| image::Rgb([200, x as u8, y as u8]));
    let mut file = Cursor::new(Vec::new());
    pixels.write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

fn table_of(rows: Vec<Vec<Cell>>) -> Block {
    let mut table = Table::default();
    table.rows = rows;
    Block::Table(table)
}

fn cell(words: &str, columns: u16, rows: u16) -> Cell {
    let mut document = Document::builder().paragraph(words).build().unwrap();
    let mut cell = Cell::default();
    (cell.columns, cell.rows) = (columns, rows);
    cell.blocks = document.sections.remove(0).blocks;
    cell
}

fn document_of(block: Block) -> Document {
    let mut document = Document::builder().paragraph("Before").build().unwrap();
    document.sections[0].blocks.push(block);
    document
}

#[test]
fn random_documents_keep_their_words_and_contents_on_both_devices() {
    for seed in 0..200 {
        let document = random::document(seed);
        for device in DEVICES {
            let (file, _) = try_write(&document, device).unwrap();
            let book = imp::Book::parse(&file).unwrap();
            assert_eq!(book.device(), device);
            random::assert_words_survive(&document, &book.text().unwrap());

            let back = read(&file);
            let lines: Vec<_> = paragraphs(&back).iter().map(|p| p.text()).collect();
            random::assert_words_survive(&document, &lines.join("\n"));
            assert_eq!(back.losses, [], "seed {seed}");
            assert_eq!(back.images.len(), document.images.len(), "seed {seed}");
            for (at, entry) in document.contents.iter().enumerate() {
                let [before, after] = [entry, &back.contents[at]]
                    .map(|entry| (random::words_in(&entry.title), entry.depth));
                assert_eq!(before, after, "seed {seed}");
            }
        }
    }
}

#[test]
fn styles_notes_links_and_metadata_come_back() {
    let mut italic = Style::default();
    italic.italic = true;
    let mut document = Document::builder()
        .title("The Ferry")
        .author("Zoë Oak")
        .heading(2, "Leaving")
        .paragraph("It left ")
        .styled("late", italic)
        .link("*", "habit")
        .text(" for ")
        .link("the isle", "isle")
        .link(" of old", "https://example.org/isle")
        .section("isle")
        .paragraph("Gulls.")
        .note("habit")
        .paragraph("As always.")
        .build()
        .unwrap();
    document.metadata.subject = Some("Travel".into());
    document.metadata.identifier = Some("urn:isbn:1".into());
    for device in DEVICES {
        let (file, losses) = try_write(&document, device).unwrap();
        let back = read(&file);
        assert_eq!((&back.metadata, &*losses), (&document.metadata, &[][..]));
        let all = paragraphs(&back);
        assert_eq!(all[0].role, Role::Heading(2));
        let is_late = |it: &Inline| matches!(it, Inline::Text(run) if run.text == "late" && run.style == italic);
        assert!(all[1].inlines.iter().any(is_late));
        let is_address = |it: &Inline| matches!(it.link(), Some(Link::Url(url)) if url.as_str() == "https://example.org/isle");
        assert!(all[1].inlines.iter().any(is_address));
        let expected = [
            ("[1]", "[1] As always."),
            ("the isle", "Gulls."),
            ("[1]", "It left late[1] for the isle of old"),
            ("Leaving", "Leaving"),
            ("Notes", "Notes"),
        ];
        assert_eq!(links(&back), expected.map(|(a, b)| (a.into(), b.into())));
    }
}

#[test]
fn contents_keep_their_levels_and_whole_names_and_stand_once() {
    let long = "How the Ferry Left, and What Became of It ".repeat(9);
    let entries = [("One", 0), (long.trim(), 1), ("Deep", 2), ("Two", 0)];
    let mut builder = Document::builder();
    for (index, (title, depth)) in entries.into_iter().enumerate() {
        let name = index.to_string();
        builder = builder.section(&name).paragraph("Words.");
        builder = builder.contents_entry(title, depth, &name);
    }
    let (first, _) = write(&builder.build().unwrap());
    assert_eq!(contents(&read(&first)), entries);
    let (second, _) = write(&read(&first));
    assert_eq!(contents(&read(&second)), entries);
    assert_eq!(text(&second), text(&first));
}

#[test]
fn the_cover_comes_first_and_images_fit_the_screen() {
    let builder = Document::builder().cover(&png(640, 640)).paragraph("See");
    let document = builder.image(&png(20, 10), "a gull").build().unwrap();
    for (device, side) in DEVICES.into_iter().zip([320, 472]) {
        let (file, losses) = try_write(&document, device).unwrap();
        let shown = |event: Event| match event {
            Event::Image(shown) => Some(format!("{}x{}", shown.width, shown.height)),
            Event::PageBreak => Some("page".to_owned()),
            _ => None,
        };
        let shown: Vec<_> = events(&file).into_iter().filter_map(shown).collect();
        assert_eq!(shown, [&format!("{side}x{side}"), "page", "20x10"]);
        assert_eq!(kinds(&losses), [(LossKind::Other, 1)]);
    }
}

#[test]
fn lists_quotations_and_fixed_text_are_written_as_the_vendor_writes_them() {
    let html = "<ol type=i start=4><li>four<li>five</ol><blockquote><p>said</blockquote>\
                <pre>a\tb\n  c</pre>";
    let (file, losses) = write(&from_html(html));
    let raw = imp::Book::parse(&file).unwrap().raw_text().unwrap();
    let expected = "\x0Eiv.\t\x13four\x13v.\t\x13five\x13\x0Bsaid \x0Ba       b\r  c \n";
    assert_eq!(
        (&*String::from_utf8_lossy(&raw), &*losses),
        (expected, &[][..])
    );
    let all = events(&file);
    let is_quoted = |it: &Event| matches!(it, Event::Start(Tag::Paragraph(p)) if (p.margin_left, p.margin_right) == (20, 20));
    assert_eq!(all.iter().filter(|it| is_quoted(it)).count(), 1);
    let is_fixed = |it: &Event| matches!(it, Event::Text { style, .. } if style.family == imp::Family::Monospace);
    assert_eq!(all.iter().filter(|it| is_fixed(it)).count(), 2);
}

#[test]
fn spans_end_at_the_edges_of_their_table() {
    let rows = vec![
        vec![cell("head", 999, 1)],
        vec![cell("tall", 1, 60_000), cell("b", 1, 2)],
        vec![],
        vec![cell("c", 1, 1)],
    ];
    let (file, losses) = write(&document_of(table_of(rows)));
    let spans = |event: Event| match event {
        Event::Start(Tag::Cell(cell)) => Some((cell.column_span, cell.row_span)),
        _ => None,
    };
    let spans: Vec<_> = events(&file).into_iter().filter_map(spans).collect();
    assert_eq!(
        (spans, losses),
        (vec![(2, 1), (1, 2), (1, 1), (1, 1)], vec![])
    );
}

#[test]
fn a_table_too_wide_or_too_deep_for_the_screen_keeps_its_words() {
    let words: Vec<String> = (0..300).map(|number| format!("w{number}")).collect();
    let wide = table_of(vec![words.iter().map(|word| cell(word, 1, 1)).collect()]);
    let deep = words[..100].iter().rfold(Block::PageBreak, |inner, word| {
        let mut cell = cell(word, 1, 1);
        cell.blocks.push(inner);
        table_of(vec![vec![cell]])
    });
    for (block, count) in [(wide, 300), (deep, 100)] {
        for device in DEVICES {
            let (file, losses) = try_write(&document_of(block.clone()), device).unwrap();
            let text = text(&file);
            let found = text.split_whitespace().filter(|word| word.starts_with('w'));
            assert_eq!(found.collect::<Vec<_>>(), words[..count]);
            assert_eq!(losses[0].kind, LossKind::Table);
        }
    }
}

#[test]
fn lists_and_quotations_of_any_depth_keep_their_words() {
    let html = "<blockquote><ol><li>word".repeat(60);
    let (file, losses) = write(&from_html(&html));
    assert_eq!(text(&file).matches("word").count(), 60);
    assert_eq!(kinds(&losses), [(LossKind::Formatting, 56)]);
}

#[test]
fn an_empty_document_is_a_valid_book() {
    let (file, losses) = write(&Document::default());
    assert_eq!((text(&file).trim(), &*losses), ("", &[][..]));
}

#[test]
fn foreign_letters_are_spelled_and_counted_and_a_foreign_script_is_refused() {
    let mixed = Document::builder().title("Łódź");
    let mixed = mixed.paragraph("The “ferry” — 5 € — left for Київ.");
    let (file, losses) = write(&mixed.build().unwrap());
    assert_eq!(text(&file), "The “ferry” — 5 € — left for Kiiv.\n");
    assert_eq!(read(&file).metadata.title.as_deref(), Some("Lódz"));
    assert_eq!(kinds(&losses), [(LossKind::Transliterated, 6)]);

    let russian = Document::builder().paragraph("Паром ушёл поздно.");
    let error = try_write(&russian.build().unwrap(), Device::Reb1200).unwrap_err();
    assert!(
        error.to_string().contains("script that Mac Roman"),
        "{error}"
    );
}

#[test]
fn what_the_format_cannot_count_is_refused_and_never_cut() {
    let titled = Document::builder().title(&"long ".repeat(14_000));
    let mut linked = Document::builder();
    let mut paged = Document::builder();
    for number in 0..66_000 {
        linked = linked.paragraph("").link("a", "https://example.org");
        paged = paged.section(&number.to_string()).paragraph("a");
    }
    for (builder, what) in [(titled, "title"), (linked, "links"), (paged, "pages")] {
        let mut file = Vec::new();
        let outcome = builder
            .build()
            .unwrap()
            .export(Output::SoftbookImp, &mut file);
        let is_clear = |reason: String| reason.contains(what) && reason.contains("at most");
        assert!(
            matches!(&outcome, Err(Error::Refused(reason)) if is_clear(reason.to_string())),
            "{outcome:?}"
        );
        assert!(file.is_empty());
    }
}

#[test]
fn what_is_lost_is_reported_once_for_each_kind() {
    let mut capitals = Style::default();
    capitals.small_caps = true;
    let address = format!("https://example.org/{}", "a".repeat(5000));
    let builder = Document::builder().styled("One", capitals).text(" ");
    let builder = builder.styled("two", capitals).link(" three", &address);
    let mut document = builder.build().unwrap();
    document.metadata.publisher = Some("Łódź Press".into());
    document.metadata.date = Some("2004".into());
    let (file, losses) = write(&document);
    assert_eq!(text(&file), "One two three\n");
    use LossKind::{Formatting, Link, Metadata};
    assert_eq!(kinds(&losses), [(Metadata, 1), (Formatting, 2), (Link, 1)]);
    assert!(losses[0].example.contains("publisher") && losses[0].example.contains("date"));
}

#[test]
fn extract_then_pack_gives_the_same_members() {
    let folder = Folder::new();
    for (index, sample) in ["sample.imp", "sample-1200.imp"].into_iter().enumerate() {
        let (sample, parts) = (
            testdata(&format!("softbook-imp/{sample}")),
            format!("parts{index}"),
        );
        folder.ok(&["extract", &sample, &parts]);
        for (source, name) in [
            (parts.clone(), format!("{parts}.RES")),
            (format!("{parts}/book.RES"), "book.RES".into()),
        ] {
            assert_eq!(
                folder
                    .ok(&["pack", &source, "-o", "again.imp", "--force"])
                    .err,
                ""
            );
            let [before, after] = [fs::read(&sample).unwrap(), folder.read("again.imp")];
            let [before, after] = [&before, &after].map(|file| imp::Book::parse(file).unwrap());
            let [old, new] =
                [&before, &after].map(|book| HashMap::<_, _>::from_iter(book.files().unwrap()));
            assert!(old == new, "{source}");
            assert_eq!(after.directory_name(), name);
        }
    }
}

#[test]
fn pack_takes_a_title_and_says_what_it_cannot_take() {
    let folder = Folder::new();
    folder.ok(&["extract", &testdata("softbook-imp/sample.imp"), "parts"]);
    folder.write("parts/text.bin", "edited");
    folder.write("cover.png", png(4, 4));
    let words = "pack parts -o a.imp --title Łódź --author Zoë --language pl --cover cover.png --device reb1200";
    let run = folder.ok(&words.split(' ').collect::<Vec<_>>());
    for word in ["text.bin", "--language", "--cover", "--device", "has no Ł"] {
        assert!(run.err.contains(word), "{word}: {}", run.err);
    }
    let metadata = read(&folder.read("a.imp")).metadata;
    assert_eq!(
        (metadata.title.unwrap(), metadata.author.unwrap()),
        ("Lódz".into(), "Zoë".into())
    );
}

/// Books by Zoë called Łódź: written, packed and edited.
fn books_with_utf8_names(folder: &Folder) -> [&'static str; 3] {
    let sample = testdata("softbook-imp/sample.imp");
    let names = ["--title", "Łódź", "--author", "Zoë", "--utf8-info"];
    folder.ok(&["extract", &sample, "parts"]);
    folder.ok(&[&["convert", &sample, "-o", "written.imp"][..], &names].concat());
    folder.ok(&[&["pack", "parts", "-o", "packed.imp"][..], &names].concat());
    folder.ok(&[&["edit", &sample, "-o", "edited.imp"][..], &names].concat());
    ["written.imp", "packed.imp", "edited.imp"]
}

#[test]
fn names_can_be_stored_in_utf8() {
    let folder = Folder::new();
    for name in books_with_utf8_names(&folder) {
        let file = folder.read(name);
        assert!(
            String::from_utf8_lossy(&file).contains("\0Łódź\0\0\0Zoë\0"),
            "{name}"
        );
    }
}

#[test]
fn an_edit_keeps_the_encoding_of_the_names_if_that_can_hold_them() {
    let edited = |file: &[u8], title: &str, author: &str| {
        let mut book = retrobook::Book::parse(file).unwrap();
        book.set_author(author).unwrap();
        book.set_title(title).unwrap();
        let file = book.serialize().unwrap();
        let back = retrobook::Book::parse(&file).unwrap().metadata();
        assert_eq!([back.title.unwrap(), back.author.unwrap()], [title, author]);
        let in_utf8 = String::from_utf8_lossy(&file).contains(author);
        (file, in_utf8)
    };
    let sample = fs::read(testdata("softbook-imp/sample.imp")).unwrap();
    let (plain, in_utf8) = edited(&sample, "Café", "Zoë");
    assert!(!in_utf8);
    let (polish, in_utf8) = edited(&plain, "Łódź", "Zoë");
    assert!(in_utf8);
    assert!(edited(&polish, "Café", "Chloë").1);
}

#[test]
#[ignore = "needs calibre"]
fn calibre_reads_names_with_accents() {
    let folder = Folder::new();
    for name in books_with_utf8_names(&folder) {
        let out = folder.program("ebook-meta", &[name]).out;
        assert!(
            out.contains(": Łódź\n") && out.contains(": Zoë"),
            "{name}: {out}"
        );
    }
}

#[test]
#[ignore = "needs the corpus and EBook::Tools"]
fn ebook_tools_reads_a_whole_novel_with_its_words_intact() {
    // Letters beyond ASCII are passed over, since that program mislabels their code page.
    let words = |text: &str| -> Vec<String> {
        let words = text.split(|c: char| !c.is_ascii_alphabetic());
        words
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    };
    let source = Source::open(corpus::path("epub/candide.epub"), ReadOptions::default());
    let (document, _) = source.unwrap().read().unwrap();
    let lines: Vec<_> = paragraphs(&document).iter().map(|p| p.text()).collect();
    let expected = words(&lines.join("\n"));
    assert!(expected.len() > 30_000);
    for device in DEVICES {
        let folder = Folder::new();
        folder.write("a.imp", try_write(&document, device).unwrap().0);
        let run = folder.program("ebook", &["unpack", "a.imp", "out"]);
        assert_eq!(run.status, Some(0), "{}", run.err);
        let html = folder.read("out/Candide.html");
        let found = words(&String::from_utf8_lossy(&html));
        let mut rest = found.iter();
        for (at, word) in expected.iter().enumerate() {
            assert!(rest.any(|next| next == word), "word {at}, {word}, is lost");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_novel_keeps_its_chapters_and_notes() {
    let source = Source::open(corpus::path("epub/candide.epub"), ReadOptions::default());
    let (document, _) = source.unwrap().read().unwrap();
    let back = read(&write(&document).0);
    assert!(document.contents.len() > 30 && document.notes.len() == 35);
    assert_eq!(
        contents(&back)[..document.contents.len()],
        contents(&document)
    );
    let is_call =
        |(label, note): &&(String, String)| label.starts_with('[') && note.starts_with(label);
    assert_eq!(links(&back).iter().filter(is_call).count(), 35);
}
