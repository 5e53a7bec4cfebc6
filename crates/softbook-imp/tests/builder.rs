//! Books that are built give their events back, and their pages hold all of their text.

mod common;

use std::cell::Cell;

use common::{events::blocks, *};
use proptest::{collection::vec, prelude::*};
use softbook_imp::{
    Book, CautiousMetrics, Color, Device, Error, Event, Font, ImageAlign, Kind, ListKind, Metrics,
    Paragraph, Placement, Property, ServerBlock, Table, Tag, TagEnd, Target, TextStyle, Zoom,
    records::Contents,
};

/// Checks that each visible byte of the text is on exactly one line, which lies on the screen.
fn check_pages(book: &Book<'_>, kinds: [Kind; 2], [width, height]: [i16; 2]) {
    let text = book.raw_text().unwrap();
    let mut shown = vec![0; text.len()];
    for resource in kinds.into_iter().flat_map(|kind| book.resources_of(kind)) {
        let Some(Contents::Pagination(pagination)) = resource.contents().unwrap() else {
            panic!()
        };
        for page in &pagination.pages {
            let shapes = page
                .shapes
                .iter()
                .flat_map(|shape| vec![shape.geometry; shape.count.unwrap_or(1).into()]);
            let mut bottom = page.regions[0].screen_top as i16;
            for (line, shape) in page.lines.iter().zip(shapes) {
                let shape = pagination.geometry[usize::from(shape) - 1];
                bottom = shape.height
                    + match shape.top {
                        i16::MIN => 0,
                        top if top < 0 => -top,
                        gap => bottom + gap,
                    };
                assert!(
                    0 <= shape.left && shape.right <= width && bottom <= height,
                    "{shape:?} ends at {bottom}"
                );
                let start = page.first as usize + usize::from(line.offset);
                shown[start..][..line.len.into()]
                    .iter_mut()
                    .for_each(|count| *count += 1);
            }
        }
    }
    for (offset, (&byte, count)) in text.iter().zip(shown).enumerate() {
        assert!(
            count == 1 || !(byte > b' ' || matches!(byte, 0x0F | 0x12 | 0x14)),
            "byte {offset}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_events_come_back(blocks in vec(blocks(), 0..4), is_1150: bool, compress: bool) {
        let top = [Event::Anchor(0), Event::text("Top")];
        let start = Tag::Paragraph(Paragraph::default()).around(top);
        let events: Vec<_> = start.chain(blocks.concat()).collect();
        let (device, screen) = match is_1150 {
            true => (Device::Ebw1150, [320, 448]),
            false => (Device::Reb1200, [472, 595]),
        };
        let builder = Book::builder().device(device).compress(compress).image(Kind::PNG.id(1), PNG);
        let file = builder.contents(0).events(events.clone()).build().unwrap().serialize().unwrap();

        let book = Book::parse(&file).unwrap();
        prop_assert_eq!(book.validate(), []);
        prop_assert_eq!(nesting::checked_events(&book).unwrap(), events);
        check_pages(&book, [Kind::SMALL_PAGES, Kind::SMALL_RUNNING], screen);
        check_pages(&book, [Kind::LARGE_PAGES, Kind::LARGE_RUNNING], screen);
    }
}

#[test]
fn an_empty_book_has_the_minimal_resources_and_one_page() {
    let book = Book::builder().build().unwrap();
    let kinds: Vec<_> = book
        .members()
        .map(|member| member.kind().to_string())
        .collect();
    for kind in "!!cm !!sw AncT BGcl BPgz BPgZ ESts Mrgn pInf PPic StRn Styl".split(' ') {
        assert!(kinds.contains(&kind.into()), "{kind}");
    }
    assert_eq!(
        (book.text().unwrap(), book.validate()),
        (String::new(), vec![])
    );
    assert_eq!(
        book.property(Property::Subcategory).unwrap(),
        "outPages=1&inPages=1"
    );
    assert_eq!(book, Book::builder().build().unwrap());
}

#[test]
fn pages_follow_the_callers_metrics() {
    struct Squares;
    impl Metrics for Squares {
        fn advance(&self, font: Font, _: u8) -> u8 {
            self.line_height(font)
        }
        fn line_height(&self, font: Font) -> u8 {
            if font.zoom == Zoom::Small { 32 } else { 64 }
        }
    }
    // The screen holds 10 by 14 small squares, or 5 by 7 large ones.
    let book = Book::builder()
        .paragraph("x".repeat(2800))
        .build_with(&Squares)
        .unwrap();
    let [small, large] = [Zoom::Small, Zoom::Large].map(|zoom| book.pages(zoom).unwrap());
    assert_eq!((small.len(), large.len()), (20, 80));
    assert_eq!((&small[1], &large[79]), (&(141..281), &(2766..2801)));
}

/// The lines of the first page in the small font.
fn first_lines(book: &Book<'_>) -> Vec<String> {
    let text = book.raw_text().unwrap();
    let pages = book.resource(Kind::SMALL_PAGES.id(1)).unwrap();
    let Some(Contents::Pagination(pagination)) = pages.contents().unwrap() else {
        panic!()
    };
    let lines = pagination.pages[0].lines.iter();
    lines
        .map(|line| &text[line.offset.into()..][..line.len.into()])
        .map(|line| String::from_utf8_lossy(line).replace(char::is_control, ""))
        .collect()
}

#[test]
fn a_line_may_end_after_a_hyphen_within_a_word() {
    let words = "The files of this test were all hand-written";
    let book = Book::builder().paragraph(words).build().unwrap();
    assert_eq!(
        first_lines(&book),
        ["The files of this test were all hand-", "written"]
    );
}

#[test]
fn a_column_of_numbers_leaves_its_room_to_one_of_words() {
    let words = "More than half of the screen";
    let cell = |text| Tag::Cell(softbook_imp::Cell::default()).around(paragraph(text));
    let row = Tag::Row.around(cell("1").chain(cell(words)));
    let book = Book::builder().events(Tag::Table(Table::default()).around(row));
    assert_eq!(first_lines(&book.build().unwrap()), ["", "1", words]);
}

#[test]
fn headings_backgrounds_and_many_hyphens_come_back() {
    let heading = |level| {
        Tag::Paragraph(Paragraph {
            heading: Some(level),
            ..Paragraph::default()
        })
        .around([Event::text("T")])
    };
    for device in [Device::SoftBook, Device::Reb1200, Device::Ebw1150] {
        let builder = Book::builder()
            .device(device)
            .background(Color([1, 2, 255]));
        let book = builder
            .events((1..=6).flat_map(heading))
            .paragraph("a\u{AD}".repeat(2500))
            .build()
            .unwrap();
        let hyphens = "'a'<SoftHyphen>".repeat(2500);
        assert_eq!(
            outline(&book),
            format!("h1('T')h2('T')h3('T')h4('T')h5('T')h6('T')p({hyphens})")
        );
        assert_eq!(
            book.events().unwrap().background(),
            Some(Color([1, 2, 255]))
        );
    }
}

#[test]
fn each_kind_of_list_is_known_by_its_markers() {
    use ListKind::*;
    let lists = [
        (Bullet, 1),
        (Definition, 1),
        (Decimal, 9),
        (LowerAlpha, 1),
        (LowerAlpha, 9),
        (UpperAlpha, 26),
        (LowerRoman, 1),
        (UpperRoman, 100),
    ];
    for (kind, start) in lists {
        let item = || {
            Tag::Item {
                marker: String::new(),
            }
            .around(paragraph("x"))
        };
        let book = Book::builder()
            .events(Tag::List { kind, start }.around(item().chain(item())))
            .build()
            .unwrap();
        assert_eq!(
            outline(&book),
            format!("{kind:?}{start}(Item(p('x'))Item(p('x')))")
        );
    }
}

#[test]
fn refuses_events_that_do_not_nest_and_says_which() {
    let open = || Event::Start(Tag::Paragraph(Paragraph::default()));
    let table = || Event::Start(Tag::Table(Table::default()));
    let cases = [
        (vec![Event::text("loose")], 0),
        (vec![open(), Event::End(TagEnd::Row)], 1),
        (vec![open()], 1),
        (vec![open(), table()], 1),
        (vec![open(), Event::text("a\tb")], 1),
        (vec![table(), Event::End(TagEnd::Table)], 1),
        (vec![table(), Event::Start(Tag::Row), open()], 2),
        (vec![Event::Anchor(1), Event::Anchor(1)], 1),
        (vec![Event::Start(Tag::Header), Event::PageBreak], 1),
    ];
    for (events, expected) in cases {
        let error = Book::builder().events(events).build().unwrap_err();
        assert!(
            matches!(error, Error::BadEvent { index, .. } if index == expected),
            "{error}"
        );
    }
}

#[test]
fn refuses_what_the_format_cannot_hold() {
    let error = |builder: softbook_imp::Builder| builder.build().unwrap_err();
    let image = Event::Image(Placement {
        image: Kind::GIF.id(1),
        width: 1,
        height: 1,
        align: ImageAlign::Top,
    });
    let picture = Tag::Paragraph(Paragraph::default()).around([image]);
    let tall_header = Tag::Header.around(paragraph(&"word ".repeat(200)));
    let new = Book::builder;
    assert!(matches!(
        error(new().paragraph("snow ☃")),
        Error::Unmappable(_)
    ));
    assert!(matches!(error(new().contents(4)), Error::NoSuchAnchor(4)));
    assert!(matches!(
        error(new().events(picture)),
        Error::NoSuchResource(_)
    ));
    assert!(matches!(
        error(new().image(Kind::GIF.id(1), PNG)),
        Error::Damaged { .. }
    ));
    assert!(matches!(
        error(new().title("x".repeat(70_000))),
        Error::TooLarge { .. }
    ));
    assert!(matches!(
        error(new().events(tall_header)),
        Error::TooLarge { .. }
    ));
    assert!(matches!(
        error(new().device(Device::Other(9))),
        Error::Unsupported(_)
    ));
}

#[test]
fn writes_all_that_the_header_holds() {
    let block = ServerBlock {
        issue_number: Some(4),
        content_feed: "feed".into(),
        source: "3:B:None".into(),
        unknown: 1,
    };
    for (version, zoom, number) in [(1, Zoom::Small, 0x21), (2, Zoom::Large, 0x22)] {
        let builder = Book::builder()
            .version(version)
            .fixed_zoom(zoom)
            .title("Маяк");
        let builder = builder.utf8_properties(true).server_block(block.clone());
        let built = builder
            .directory_name("Lamp.RES")
            .paragraph("x")
            .build()
            .unwrap();
        let file = built.serialize().unwrap();
        assert_eq!((u16::from(file[1]), file[0x2B]), (version, number));
        let book = Book::parse(&file).unwrap();
        assert_eq!(
            (book.fixed_zoom(), book.server_block()),
            (Some(zoom), Some(block.clone()))
        );
        assert_eq!(
            [book.title().unwrap(), book.directory_name()],
            ["Маяк", "Lamp.RES"]
        );
        assert_eq!((book.validate(), &book), (vec![], &built));
    }
    assert!(matches!(
        Book::builder().version(3).build(),
        Err(Error::UnknownVersion(3))
    ));
}

/// A chapter of about 20 kB with a picture, a list, a table and links.
fn chapter(number: u32) -> Vec<Event> {
    let plain = || Tag::Paragraph(Paragraph::default());
    let heading = Tag::Paragraph(Paragraph {
        heading: Some(2),
        ..Paragraph::default()
    });
    let image = Kind::PNG.id(128 + number as u16);
    let picture = Event::Image(Placement {
        image,
        width: 600,
        height: 900,
        align: ImageAlign::Bottom,
    });
    let mut events = vec![Event::PageBreak];
    events.extend(heading.around([
        Event::Anchor(number),
        Event::text(format!("Chapter {number}")),
    ]));
    events.extend(plain().around([picture]));
    for tide in 0..40 {
        let style = TextStyle {
            italic: true,
            ..TextStyle::default()
        };
        let words =
            format!("“Tide {tide} turns,” said the keep\u{AD}er of light {number}. ").repeat(11);
        let target = if tide % 2 == 0 {
            Target::Anchor(0)
        } else {
            Target::Url(format!("http://example.com/{tide}"))
        };
        let link = Tag::Link(target).around([Event::Text {
            text: "So it does.".into(),
            style,
        }]);
        events.extend(plain().around([Event::text(words)].into_iter().chain(link)));
    }
    let item = |_| {
        Tag::Item {
            marker: String::new(),
        }
        .around(paragraph("Trim the wick"))
    };
    events.extend(
        Tag::List {
            kind: ListKind::Decimal,
            start: 1,
        }
        .around((0..10).flat_map(item)),
    );
    let cell = |_| Tag::Cell(Default::default()).around(paragraph("High water"));
    let row = |_| Tag::Row.around((0..3).flat_map(cell));
    events.extend(
        Tag::Table(Table {
            border: 1,
            ..Table::default()
        })
        .around((0..10).flat_map(row)),
    );
    events
}

fn novel(chapters: u32) -> softbook_imp::Builder {
    let entry = |number| {
        let link = Tag::Link(Target::Anchor(number)).around([Event::text("Chapter")]);
        Tag::Paragraph(Paragraph::default()).around(link)
    };
    let start = Book::builder().contents(0).events([Event::Anchor(0)]);
    (1..=chapters).fold(
        start.events((1..=chapters).flat_map(entry)),
        |builder, number| {
            builder
                .image(Kind::PNG.id(128 + number as u16), PNG)
                .events(chapter(number))
        },
    )
}

#[test]
fn a_whole_novel_builds_clean_and_measures_each_character_a_few_times() {
    struct Counting(Cell<usize>);
    impl Metrics for Counting {
        fn advance(&self, font: Font, character: u8) -> u8 {
            self.0.set(self.0.get() + 1);
            CautiousMetrics.advance(font, character)
        }
        fn line_height(&self, font: Font) -> u8 {
            CautiousMetrics.line_height(font)
        }
    }
    let metrics = Counting(Cell::new(0));
    let file = novel(50).build_with(&metrics).unwrap().serialize().unwrap();
    let book = Book::parse(&file).unwrap();
    let len = book.raw_text().unwrap().len();
    assert!(len > 1_000_000 && metrics.0.get() < 3 * len, "{len}");
    assert_eq!(book.validate(), []);
    check_pages(&book, [Kind::LARGE_PAGES, Kind::LARGE_RUNNING], [320, 448]);

    let events = nesting::checked_events(&book).unwrap();
    let count = |end| {
        events
            .iter()
            .filter(|&event| *event == Event::End(end))
            .count()
    };
    let ends = [TagEnd::Link, TagEnd::Item, TagEnd::Cell];
    assert_eq!(ends.map(count), [50 * 41, 50 * 10, 50 * 30]);
    assert_eq!(book.events().unwrap().contents(), Some(0));
}
