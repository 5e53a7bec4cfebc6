//! Builds the books in `testdata/softbook-imp`:
//!
//!     cargo run -p softbook-imp --example sample -- DIRECTORY

use std::{env, fs, path::PathBuf};

use softbook_imp::{
    Align, Book, Cell, Color, Device, Event, Family, ImageAlign, Kind, Length, ListKind, Paragraph,
    Placement, Property, Rule, Script, Table, Tag, Target, TextStyle,
};

const CONTENTS: u32 = 0;
const CHAPTERS: [(u32, &str); 2] = [(1, "The Lamp"), (2, "The Stores")];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let directory = PathBuf::from(env::args_os().nth(1).ok_or("usage: sample DIRECTORY")?);
    let builder = Book::builder()
        .title("The Keeper’s Notebook")
        .author("The retrobook developers")
        .property(Property::Category, "Samples")
        .image(Kind::PNG.id(128), include_bytes!("lighthouse.png"))
        .contents(CONTENTS)
        .events([front(), lamp(), stores()].concat());

    let plain = builder.clone().device(Device::Reb1200).compress(false);
    for (name, builder) in [("sample.imp", builder), ("sample-1200.imp", plain)] {
        fs::write(directory.join(name), builder.build()?.serialize()?)?;
    }
    Ok(())
}

fn front() -> Vec<Event> {
    let mut events = heading(1, CONTENTS, "The Keeper’s Notebook");
    events.extend(paragraph(Align::Center, [lighthouse(ImageAlign::Bottom)]));
    for (anchor, title) in CHAPTERS {
        events.extend(paragraph(
            Align::Center,
            link(Target::Anchor(anchor), title),
        ));
    }
    events.push(Event::PageBreak);
    let running = styled("The Keeper’s Notebook", |style| {
        style.family = Family::Small
    });
    events.extend(Tag::Header.around(paragraph(Align::Right, [running])));
    events
}

fn lamp() -> Vec<Event> {
    let mut events = heading(2, CHAPTERS[0].0, CHAPTERS[0].1);
    let opening = [
        lighthouse(ImageAlign::FloatLeft),
        Event::text("The light\u{AD}house has ninety steps, and I greet "),
        styled("every one", |style| style.italic = true),
        Event::text(" of them. The rule of the house is short: "),
        styled("the lamp comes first", |style| style.bold = true),
        Event::text(", and the café au lait comes after."),
    ];
    events.extend(paragraph(Align::Justify, opening));
    let log = [
        Event::text("On the 3"),
        styled("rd", |style| style.script = Script::Superscript),
        Event::text(" I counted "),
        styled("eleven", |style| style.strike = true),
        Event::text(" twelve ships."),
        Event::LineBreak,
        Event::text("All of them kept clear of the "),
        styled("red", |style| style.color = Some(Color([0xC0, 0, 0]))),
        Event::text(" buoy."),
    ];
    events.extend(paragraph(Align::Left, log));
    events.extend(list(
        ListKind::Decimal,
        &["Trim the wick.", "Polish the lens.", "Wind the clockwork."],
    ));
    events.push(Event::PageBreak);
    events
}

fn stores() -> Vec<Event> {
    let mut events = heading(2, CHAPTERS[1].0, CHAPTERS[1].1);
    let plain = Cell::default();
    let head = Cell {
        header: true,
        background: Some(Color([0xDD; 3])),
        ..plain
    };
    let rows: [&[(Cell, &str)]; 3] = [
        &[
            (head, "Place"),
            (
                Cell {
                    column_span: 2,
                    ..head
                },
                "What is left",
            ),
        ],
        &[
            (
                Cell {
                    row_span: 2,
                    ..plain
                },
                "Cellar",
            ),
            (plain, "Oil"),
            (plain, "9 casks"),
        ],
        &[(plain, "Apples"), (plain, "2 crates")],
    ];
    let cell = |&(cell, text): &(Cell, &str)| Tag::Cell(cell).around(words(text));
    let rows = rows.map(|cells| Tag::Row.around(cells.iter().flat_map(cell)));
    let caption = Tag::Caption.around(words("Counted on Sunday"));
    let table = Table {
        width: Some(Length::Percent(100)),
        border: 1,
        cell_padding: Some(2),
        ..Table::default()
    };
    events.extend(Tag::Table(table).around(caption.chain(rows.into_iter().flatten())));

    events.extend(words("To ask of the supply boat:"));
    events.extend(list(ListKind::Bullet, &["Matches", "A new crossword"]));
    events.push(Event::Rule(Rule {
        width: Some(Length::Percent(50)),
        align: Some(Align::Center),
        ..Rule::default()
    }));
    let mut closing = link(
        Target::Url("https://example.com/tides".into()),
        "Tide tables",
    );
    closing.push(Event::text(" · "));
    closing.extend(link(Target::Anchor(CONTENTS), "Contents"));
    events.extend(paragraph(Align::Center, closing));
    events
}

fn heading(level: u8, anchor: u32, title: &str) -> Vec<Event> {
    let style = Paragraph {
        heading: Some(level),
        align: Some(Align::Center),
        ..Paragraph::default()
    };
    Tag::Paragraph(style)
        .around([Event::Anchor(anchor), Event::text(title)])
        .collect()
}

fn paragraph(align: Align, content: impl IntoIterator<Item = Event>) -> Vec<Event> {
    let style = Paragraph {
        align: Some(align),
        ..Paragraph::default()
    };
    Tag::Paragraph(style).around(content).collect()
}

fn words(text: &str) -> Vec<Event> {
    Tag::Paragraph(Paragraph::default())
        .around([Event::text(text)])
        .collect()
}

fn styled(text: &str, change: fn(&mut TextStyle)) -> Event {
    let mut style = TextStyle::default();
    change(&mut style);
    Event::Text {
        text: text.into(),
        style,
    }
}

fn link(target: Target, text: &str) -> Vec<Event> {
    Tag::Link(target).around([Event::text(text)]).collect()
}

fn list(kind: ListKind, items: &[&str]) -> Vec<Event> {
    let item = |text: &&str| {
        Tag::Item {
            marker: String::new(),
        }
        .around(words(text))
    };
    Tag::List { kind, start: 1 }
        .around(items.iter().flat_map(item))
        .collect()
}

fn lighthouse(align: ImageAlign) -> Event {
    Event::Image(Placement {
        image: Kind::PNG.id(128),
        width: 64,
        height: 64,
        align,
    })
}
