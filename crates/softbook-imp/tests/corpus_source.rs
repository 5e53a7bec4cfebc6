//! The events of IMP books, checked against the HTML that the publishers' programs were given.
#![cfg(feature = "std")]

#[path = "../../../testdata/corpus.rs"]
mod corpus;
#[path = "common/nesting.rs"]
mod nesting;

use std::fs;

use softbook_imp::{
    Align, Book, Color, Event, ImageAlign, ImageFormat, Kind, ListKind, Script, Tag, TagEnd,
    Target, TextStyle,
};

/// The two books that were made from exactly the HTML in `source/`.
const BUILDS: [&str; 2] = ["REBTestDocument.imp", "REBTestDocument_1200.imp"];

fn open(name: &str) -> Book<'static> {
    Book::open(corpus::path(&format!("softbook-imp/{name}"))).unwrap()
}

fn each_build(check: impl Fn(&[Event])) {
    BUILDS
        .iter()
        .for_each(|name| check(&nesting::checked_events(&open(name)).unwrap()));
}

fn source(chapter: &str) -> String {
    fs::read_to_string(corpus::path(&format!(
        "softbook-imp/source/REBTD-{chapter}.html"
    )))
    .unwrap()
}

/// The attributes and the content of each element of one name.
fn html_elements<'h>(html: &'h str, name: &str) -> Vec<(&'h str, &'h str)> {
    let element = |rest: &'h str| {
        let (attributes, rest) = rest
            .split_once('>')
            .filter(|_| rest.starts_with([' ', '>']))?;
        Some((attributes, rest.split_once(&format!("</{name}>"))?.0))
    };
    html.split(&format!("<{name}"))
        .skip(1)
        .filter_map(element)
        .collect()
}

/// The tag and the content of each element of one kind. These books nest none in its own kind.
fn elements(events: &[Event], kind: TagEnd) -> Vec<(&Tag, &[Event])> {
    let element = |at: usize| match &events[at] {
        Event::Start(tag) if tag.to_end() == kind => {
            let rest = &events[at + 1..];
            Some((tag, rest.split(|event| *event == Event::End(kind)).next()?))
        }
        _ => None,
    };
    (0..events.len()).filter_map(element).collect()
}

fn runs(events: &[Event]) -> impl Iterator<Item = (&str, TextStyle)> {
    events.iter().filter_map(|event| match event {
        Event::Text { text, style } => Some((text.as_str(), *style)),
        _ => None,
    })
}

fn words(events: &[Event]) -> String {
    runs(events).map(|(text, _)| text).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn accented_letters_stand_beside_their_code_points() {
    each_build(|events| {
        let cells: Vec<_> = elements(events, TagEnd::Cell)
            .into_iter()
            .map(|(_, cell)| words(cell))
            .collect();
        // The source lists each Latin-1 letter with its entity and its number. Mac Roman lacks these.
        for letter in ('À'..='ÿ').filter(|&letter| !"Ð×ÝÞðýþ".contains(letter)) {
            let number = format!("&#{};", u32::from(letter));
            let at = cells.iter().position(|cell| *cell == number).unwrap();
            assert_eq!(cells[at - 2], letter.to_string());
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn styled_passages_are_those_of_the_source() {
    let html = source("text-basics");
    let plain = TextStyle::default();
    let styles = [
        (
            "Bold",
            "b",
            TextStyle {
                bold: true,
                ..plain
            },
        ),
        (
            "Italic",
            "i",
            TextStyle {
                italic: true,
                ..plain
            },
        ),
        (
            "Underlined",
            "u",
            TextStyle {
                underline: true,
                ..plain
            },
        ),
        (
            "Strike-through",
            "strike",
            TextStyle {
                strike: true,
                ..plain
            },
        ),
        (
            "Superscript",
            "sup",
            TextStyle {
                script: Script::Superscript,
                ..plain
            },
        ),
        (
            "Subscript",
            "sub",
            TextStyle {
                script: Script::Subscript,
                ..plain
            },
        ),
    ];
    each_build(|events| {
        let runs: Vec<_> = runs(events).collect();
        for (label, element, style) in styles {
            let at = runs
                .iter()
                .position(|run| *run == (&format!("{label}: \u{A0}"), plain));
            assert_eq!(
                runs[at.unwrap() + 1],
                (html_elements(&html, element)[0].1, style)
            );
        }
        let important = runs
            .iter()
            .find(|run| run.0.contains("'important' class"))
            .unwrap()
            .1;
        assert_eq!(
            (important.bold, important.color),
            (true, Some(Color([0xFF, 0, 0])))
        );
    });
}

#[test]
#[ignore = "needs the corpus"]
fn headings_are_exactly_those_of_the_source() {
    let html = [
        "intro",
        "text-basics",
        "text-format",
        "graphics",
        "css",
        "TOC",
        "external",
    ]
    .map(source)
    .concat();
    let heading = |line: &str| {
        (1..=6).find_map(|level| {
            Some((
                level,
                html_elements(line, &format!("h{level}"))
                    .first()?
                    .1
                    .replace("&amp;", "&"),
            ))
        })
    };
    let expected: Vec<_> = html.lines().filter_map(heading).collect();
    each_build(|events| {
        let heading = |(tag, content): (&Tag, &[Event])| match tag {
            Tag::Paragraph(paragraph) => {
                Some((paragraph.heading?, words(content).trim().to_owned()))
            }
            _ => None,
        };
        let found: Vec<_> = elements(events, TagEnd::Paragraph)
            .into_iter()
            .filter_map(heading)
            .collect();
        assert_eq!(found, expected);
    });
}

#[test]
#[ignore = "needs the corpus"]
fn the_contents_lead_where_the_source_says() {
    let contents = source("TOC");
    let target_words = |attributes: &str| {
        let address = attributes.split('"').nth(1)?.strip_prefix("REBTD-")?;
        let (chapter, fragment) = address.split_once(".html")?;
        let marker = fragment
            .strip_prefix('#')
            .map_or("<h1".into(), |id| format!("id=\"{id}\""));
        Some(
            source(chapter)
                .split_once(&marker)?
                .1
                .split(['>', '<'])
                .nth(1)?
                .to_owned(),
        )
    };
    let links = html_elements(&contents, "a")
        .into_iter()
        .filter(|(attributes, _)| attributes.contains("href"));
    let expected: Vec<_> = links
        .map(|(attributes, text)| (text.to_owned(), target_words(attributes).unwrap()))
        .collect();
    assert_eq!(expected.len(), 28);
    for book in BUILDS.map(open) {
        let events: Vec<_> = book.events().unwrap().collect();
        let from = |anchor| {
            &events[events
                .iter()
                .position(|event| *event == Event::Anchor(anchor))
                .unwrap()..]
        };
        let follow = |(tag, content): (&Tag, &[Event])| {
            let Tag::Link(Target::Anchor(anchor)) = tag else {
                panic!()
            };
            let (first, _) = runs(from(*anchor))
                .find(|run| !run.0.trim().is_empty())
                .unwrap();
            (words(content), first.to_owned())
        };
        let page = from(book.events().unwrap().contents().unwrap());
        let found: Vec<_> = elements(page, TagEnd::Link)
            .into_iter()
            .map(follow)
            .take(28)
            .collect();
        assert_eq!(found, expected);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_complex_table_has_the_spans_of_the_source() {
    let html = source("text-format");
    let (_, table) = html_elements(&html, "table")
        .into_iter()
        .find(|(_, rows)| rows.contains("rowspan"))
        .unwrap();
    let cell = |cell: &str| {
        let (tag, rest) = cell.split_once('>').unwrap();
        let span = |name| {
            tag.split_once(name)
                .map_or(1, |(_, value)| value[2..3].parse().unwrap())
        };
        (
            tag.starts_with('h'),
            span("rowspan"),
            span("colspan"),
            rest.split('<').next().unwrap().to_owned(),
        )
    };
    let expected: Vec<Vec<_>> = html_elements(table, "tr")
        .iter()
        .map(|(_, row)| row.split("<t").skip(1).map(cell).collect())
        .collect();
    each_build(|events| {
        let tables = elements(events, TagEnd::Table);
        let (tag, rows) = tables
            .iter()
            .find(|(_, rows)| words(rows).starts_with("eBook Reader"))
            .unwrap();
        assert!(
            matches!(tag, Tag::Table(table) if table.border == 1 && table.align == Some(Align::Center))
        );
        let cell = |(tag, content): (&Tag, &[Event])| {
            let Tag::Cell(cell) = tag else { panic!() };
            (cell.header, cell.row_span, cell.column_span, words(content))
        };
        let cells = |(_, row)| {
            elements(row, TagEnd::Cell)
                .into_iter()
                .map(cell)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            elements(rows, TagEnd::Row)
                .into_iter()
                .map(cells)
                .collect::<Vec<_>>(),
            expected
        );
    });
}

#[test]
#[ignore = "needs the corpus"]
fn lists_are_those_of_the_source() {
    let html = source("text-format");
    let items = |name| {
        html_elements(html_elements(&html, name)[0].1, "li")
            .iter()
            .map(|item| item.1.to_owned())
            .collect()
    };
    let mut expected: Vec<(_, Vec<_>)> = vec![
        (ListKind::Bullet, items("ul")),
        (ListKind::Decimal, items("ol")),
    ];
    expected.extend(
        html_elements(&html, "dd")
            .iter()
            .map(|item| (ListKind::Definition, vec![item.1.into()])),
    );
    each_build(|events| {
        let list = |(tag, content): (&Tag, &[Event])| {
            let Tag::List { kind, start: 1 } = tag else {
                panic!()
            };
            (
                *kind,
                elements(content, TagEnd::Item)
                    .into_iter()
                    .map(|(_, item)| words(item))
                    .collect(),
            )
        };
        assert_eq!(
            elements(events, TagEnd::List)
                .into_iter()
                .map(list)
                .collect::<Vec<_>>(),
            expected
        );
    });
}

#[test]
#[ignore = "needs the corpus"]
fn images_float_where_the_source_says() {
    let float = |rest: &str| match rest.split('>').next()? {
        tag if tag.contains("align=\"left\"") => Some(ImageAlign::FloatLeft),
        tag if tag.contains("align=\"right\"") => Some(ImageAlign::FloatRight),
        _ => None,
    };
    let expected: Vec<_> = source("graphics")
        .split("<img")
        .skip(1)
        .filter_map(float)
        .map(|align| (align, 153, 61))
        .collect();
    assert_eq!(expected.len(), 4);
    each_build(|events| {
        let float = |event: &Event| match event {
            Event::Image(it)
                if matches!(it.align, ImageAlign::FloatLeft | ImageAlign::FloatRight) =>
            {
                Some((it.align, it.width, it.height))
            }
            _ => None,
        };
        assert_eq!(
            events.iter().filter_map(float).collect::<Vec<_>>(),
            expected
        );
    });
}

#[test]
#[ignore = "needs the corpus"]
fn bitmaps_decode_and_give_way_to_their_originals() {
    let book = open(BUILDS[1]);
    let bitmaps: Vec<_> = book
        .images()
        .filter(|image| image.format() == ImageFormat::Pict)
        .collect();
    assert_eq!(bitmaps.len(), 2);
    for image in bitmaps {
        let bitmap = image.bitmap().unwrap();
        assert_eq!(
            (bitmap.width, bitmap.height, bitmap.pixels.len()),
            (472, 595, 472 * 595)
        );
        let original = Kind::PIC2.id(image.id().number);
        assert!(
            book.events()
                .unwrap()
                .any(|event| matches!(event, Event::Image(it) if it.image == original))
        );
    }
}
