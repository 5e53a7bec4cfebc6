//! Documents made, joined and edited by hand, and books edited through `Book`.

mod random;

use std::{
    collections::{BTreeMap, HashMap},
    io::{Cursor, Read},
};

use base64::{Engine, engine::general_purpose::STANDARD};
use random::{Dice, words_in};
use retrobook::{
    Book, Error, Format, Input, Native, Output, ReadOptions, Source, WriteOptions,
    model::{Block, Document, Group, Inline, Link, Loss, LossKind, Role},
};

fn testdata(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/../../testdata/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn written(document: &Document, output: Output) -> (String, Vec<Loss>) {
    let mut bytes = Vec::new();
    let losses = document.export(output, &mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), losses)
}

fn has_lost(losses: &[Loss], kind: LossKind) -> bool {
    losses.iter().any(|loss| loss.kind == kind)
}

/// What stands between each `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    let starts = text.split(start).skip(1);
    starts.map(|rest| rest.split_once(end).unwrap().0).collect()
}

fn shown_images(page: &str) -> Vec<Vec<u8>> {
    let files = between(page, ";base64,", "\"").into_iter();
    files.map(|file| STANDARD.decode(file).unwrap()).collect()
}

/// The first word of each link in the text, with the first word at the place that it leads to.
fn routes(page: &str) -> Vec<(String, String)> {
    let text = page.split_once("</header>").unwrap().1;
    let first_word = |text: &str| words_in(text).into_iter().next();
    let links = text.split("<a href=\"#").skip(1);
    let route = |link: &str| {
        let (id, rest) = link.split_once('"').unwrap();
        let places: Vec<&str> = text.split(&format!(" id=\"{id}\"")).skip(1).collect();
        assert_eq!(places.len(), 1, "{id} in {text}");
        first_word(rest.split_once("</a>").unwrap().0).zip(first_word(places[0]))
    };
    links.filter_map(route).collect()
}

fn assert_is_xml(document: &Document) {
    let mut epub = Cursor::new(Vec::new());
    document.export(Output::Epub, &mut epub).unwrap();
    let mut archive = zip::ZipArchive::new(epub).unwrap();
    for index in 0..archive.len() {
        let mut text = String::new();
        if archive
            .by_index(index)
            .unwrap()
            .read_to_string(&mut text)
            .is_ok()
            && text.starts_with("<?xml")
        {
            let options = roxmltree::ParsingOptions {
                allow_dtd: true,
                ..Default::default()
            };
            roxmltree::Document::parse_with_options(&text, options)
                .unwrap_or_else(|error| panic!("{error}: {text}"));
        }
    }
}

fn two_pictures() -> (Document, [Vec<u8>; 2]) {
    let files = [
        "rocketbook/source/cover.png",
        "../crates/softbook-imp/examples/lighthouse.png",
    ]
    .map(testdata);
    let builder = Document::builder()
        .image(&files[0], "a kite")
        .image(&files[1], "a lamp");
    (builder.build().unwrap(), files)
}

#[test]
fn a_removed_image_leaves_its_description_and_not_its_neighbour() {
    let (mut document, files) = two_pictures();
    document.images.remove(0);
    let (page, losses) = written(&document, Output::Html);
    assert_eq!(shown_images(&page), files[1..]);
    assert!(page.contains(">a kite<") && has_lost(&losses, LossKind::Image));
}

#[test]
fn images_may_change_places() {
    let (mut document, files) = two_pictures();
    document.images.reverse();
    let (page, losses) = written(&document, Output::Html);
    assert_eq!((shown_images(&page), losses), (files.to_vec(), vec![]));
}

#[test]
fn a_link_to_a_removed_note_becomes_text() {
    let builder = Document::builder()
        .link("tide", "n")
        .note("n")
        .paragraph("High.");
    let mut document = builder.build().unwrap();
    document.notes.clear();
    let (page, losses) = written(&document, Output::Html);
    assert!(page.contains("<p>tide</p>") && has_lost(&losses, LossKind::Link));
}

#[test]
fn a_control_character_does_not_reach_the_xml() {
    let mut document = Document::builder().paragraph("Tide.").build().unwrap();
    document.metadata.title = Some("High\u{1}water".to_owned());
    assert_is_xml(&document);
    assert!(
        written(&document, Output::Html)
            .0
            .contains("<title>High water<")
    );
}

#[test]
fn a_document_too_deep_to_write_is_refused() {
    let mut document = Document::builder().paragraph("Tide.").build().unwrap();
    let blocks = &mut document.sections[0].blocks;
    for _ in 0..300 {
        *blocks = vec![Block::Group(Group::Quote, std::mem::take(blocks))];
    }
    assert!(matches!(
        document.export(Output::Html, Vec::new()),
        Err(Error::Limit(_))
    ));
}

#[test]
fn a_document_joined_with_itself_keeps_each_link_in_its_own_half() {
    let builder = Document::builder()
        .heading(1, "One")
        .link("see", "end")
        .anchor("end")
        .paragraph("End.");
    let mut document = builder.build().unwrap();
    document.append(document.clone());
    let (page, losses) = written(&document, Output::Html);
    assert_eq!((document.contents.len(), losses), (2, vec![]));
    for half in between(&page, "<section", "</section>") {
        let target = between(half, "href=\"#", "\"")[0];
        assert!(half.contains(&format!("id=\"{target}\"")), "{page}");
    }
}

#[test]
fn the_builder_resolves_names_and_reports_those_that_never_come() {
    let document = Document::builder()
        .contents_entry("Later", 3, "two")
        .link("on", "two")
        .link("off", "nowhere")
        .link("web", "https://example.org/")
        .link("*", "n")
        .section("two")
        .heading(9, "Two")
        .note("n")
        .paragraph("A note.")
        .build()
        .unwrap();
    let [Block::Paragraph(links), Block::Paragraph(heading)] =
        [0, 1].map(|at| &document.sections[at].blocks[0])
    else {
        panic!("{document:?}");
    };
    let (entry, note) = (&document.contents[0], &document.notes[0]);
    let links: Vec<_> = links.inlines.iter().map(Inline::link).collect();
    assert_eq!(links[..2], [Some(&Link::Anchor(entry.target)), None]);
    assert!(matches!(links[2], Some(Link::Url(_))));
    assert_eq!(links[3], Some(&Link::Note(note.anchor)));
    assert_eq!((entry.depth, heading.role), (0, Role::Heading(6)));
    assert!(has_lost(&document.losses, LossKind::Link));
}

fn edit(document: &mut Document, other: &Document, dice: &mut Dice<'_>) {
    fn remove<T>(items: &mut Vec<T>, dice: &mut Dice<'_>) {
        if !items.is_empty() {
            items.remove(dice.below(items.len()));
        }
    }
    match dice.below(13) {
        0 => remove(&mut document.images, dice),
        1 => remove(&mut document.notes, dice),
        2 => remove(&mut document.sections, dice),
        3 => document.images.reverse(),
        4 => document.sections.reverse(),
        5 => document.sections.extend(other.sections.clone()),
        6 => document.notes.extend(other.notes.clone()),
        7 => drop(document.images.splice(..0, other.images.clone())),
        8 => document.contents.extend(other.contents.clone()),
        9 => document.append(other.clone()),
        10 => document.metadata.title = Some("\0<a\u{FFFF}\n".to_owned()),
        11 => document.contents.iter_mut().for_each(|entry| {
            entry.depth = dice.pick(&[0, 5, usize::MAX]);
            entry.title.push('\u{8}');
        }),
        _ => {
            for block in document
                .sections
                .iter_mut()
                .flat_map(|section| &mut section.blocks)
            {
                if let Block::Paragraph(paragraph) = block
                    && let Some(Inline::Text(run)) = paragraph.inlines.last_mut()
                {
                    run.text
                        .push_str(dice.pick(&["\u{1B}", "\r\n.", "\u{FFFE}"]));
                }
            }
        }
    }
}

#[test]
fn an_edited_document_exports_rightly_or_reports_the_loss() {
    let mut followed = 0;
    for seed in 0..300 {
        let dice = &mut Dice::Seeded(seed);
        let originals = ['a', 'b'].map(|series| random::document_from(dice, series));
        let mut document = originals[0].clone();
        for _ in 0..=dice.below(4) {
            edit(&mut document, &originals[1], dice);
        }
        assert_is_xml(&document);
        let (page, losses) = written(&document, Output::Html);
        random::assert_words_survive(&document, &page);

        // Links and images are compared with what they were before any edit.
        let pages = originals
            .each_ref()
            .map(|original| written(original, Output::Html).0);
        let right: HashMap<String, String> = pages.iter().flat_map(|page| routes(page)).collect();
        let (routes, mut images) = (
            routes(&page),
            shown_images(page.split_once("</header>").unwrap().1).into_iter(),
        );
        for (label, place) in &routes {
            assert_eq!(&right[label], place, "seed {seed}");
            followed += 1;
        }
        let linked = words_in(&between(&page, "<a href=\"#", "</a>").join(" "));
        let bodies = document
            .sections
            .iter()
            .map(|s| &s.blocks)
            .chain(document.notes.iter().map(|n| &n.blocks));
        for block in bodies.flatten() {
            block.for_each_paragraph(&mut |paragraph| {
                for inline in &paragraph.inlines {
                    if let (Some(Link::Anchor(_) | Link::Note(_)), Some(label)) =
                        (inline.link(), words_in(inline.text()).first())
                    {
                        let is_link = linked.contains(label);
                        assert!(
                            is_link || has_lost(&losses, LossKind::Link),
                            "seed {seed}: {label}"
                        );
                    }
                    let Inline::Image(shown) = inline else {
                        continue;
                    };
                    let Some(held) = document.image(shown.image) else {
                        assert!(has_lost(&losses, LossKind::Image), "seed {seed}");
                        continue;
                    };
                    let original = originals
                        .iter()
                        .find_map(|original| original.image(shown.image));
                    assert_eq!(
                        images.next().as_ref(),
                        Some(&original.unwrap_or(held).data),
                        "seed {seed}"
                    );
                }
            });
        }
        assert_eq!(images.next(), None);
    }
    assert!(followed > 300);
}

#[test]
fn a_book_of_any_format_is_retitled_and_keeps_its_text() {
    for name in [
        "amb/sample.amb",
        "rocketbook/sample.rb",
        "softbook-imp/sample.imp",
        "ereader-pdb/sample.pdb",
        "palmdoc/sample.pdb",
        "mbp-annotations/sample.mbp",
    ] {
        let file = testdata(name);
        let mut book = Book::parse(&file).unwrap();
        assert_eq!(book.serialize().unwrap(), file);
        let text = book.text().unwrap();
        book.set_title("Café Nouveau").unwrap();
        let has_author = match book.set_author("Zoë Oak") {
            Err(Error::Unsupported {
                format: Format::Amb | Format::Palmdoc,
                ..
            }) => false,
            edit => edit.map(|()| true).unwrap(),
        };
        let edited = book.serialize().unwrap();
        let book = Book::parse(&edited).unwrap();
        assert_eq!(book.title().as_deref(), Some("Café Nouveau"), "{name}");
        assert_eq!(
            book.author().as_deref(),
            has_author.then_some("Zoë Oak"),
            "{name}"
        );
        assert_eq!(book.text().unwrap(), text);
    }
}

#[test]
fn an_edit_that_does_not_fit_is_refused_and_not_called_damage() {
    let file = testdata("palmdoc/sample.pdb");
    let mut book = Book::parse(&file).unwrap();
    assert!(matches!(
        book.set_title(&"long ".repeat(20)),
        Err(Error::Refused(_))
    ));
    let Native::Palmdoc(document) = book.into_native() else {
        panic!("not a PalmDoc");
    };
    assert_eq!(document.serialize().unwrap(), file);
}

#[test]
fn files_in_memory_pack_and_unpack() {
    let files = BTreeMap::from(
        [("INDEX.AMA", "%ltea.ama:Tea%t\n"), ("tea.ama", "Steep.\n")]
            .map(|(name, text)| (name.to_owned(), text)),
    );
    let source = Source::folder("Kitchen", files, ReadOptions::default());
    assert_eq!(source.kind().unwrap(), Input::Ama);
    let (file, warnings) = source.pack(Format::Amb, &WriteOptions::default()).unwrap();
    assert_eq!(warnings, []);
    let book = Book::parse(&file).unwrap();
    let (parts, _) = book.unpack().unwrap();
    let tea = parts.iter().find(|part| part.name == "tea.ama").unwrap();
    assert_eq!(**tea.data.as_ref().unwrap(), *b"Steep.\n");
    let document = book.to_document().unwrap();
    assert_eq!(
        Vec::from_iter(document.search("steep").map(|found| found.part)),
        ["tea.ama"]
    );
}

#[test]
fn formats_and_outputs_parse_from_their_names() {
    assert_eq!(
        ("MD".parse(), "imp".parse()),
        (Ok(Output::Markdown), Ok(Format::SoftbookImp))
    );
    for format in [
        Format::Amb,
        Format::Rocketbook,
        Format::SoftbookImp,
        Format::Ereader,
        Format::Palmdoc,
    ] {
        assert_eq!(format.name().parse(), Ok(format));
        let output = Output::try_from(format).unwrap();
        assert_eq!(output.extension().parse(), Ok(output));
    }
    assert!(
        "pdf"
            .parse::<Output>()
            .unwrap_err()
            .to_string()
            .contains("epub, html")
    );
}
