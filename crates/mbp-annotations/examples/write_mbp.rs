//! Writes two annotation files for `testdata/mbp-annotations/source/causeway.mobi`.
//!
//! `cargo run -p mbp-annotations --example write_mbp -- FOLDER`

use std::{env, error::Error, fs, path::PathBuf};

use mbp_annotations::{
    Annotation, Annotations, Builder, Color, Drawing, Field, Kind, Point, Position, Stroke,
};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: write_mbp FOLDER")?);
    for (name, builder) in [("sample.mbp", every_kind()), ("no-quotes.mbp", no_quotes())] {
        fs::write(folder.join(name), builder.build()?.serialize()?)?;
    }
    Ok(())
}

fn for_the_book() -> Builder {
    Annotations::builder()
        .book_name("The_Causeway")
        .book_id(0x6C09_C866)
        .created(1_262_304_000)
        .last_read(Position(2866))
}

fn mark(kind: Kind, start: u32, end: u32) -> Annotation {
    Annotation::new(kind, Position(start), Position(end))
}

fn every_kind() -> Builder {
    let annotations = [
        mark(Kind::Highlight, 126, 168).with_quote("Twice a day the sea lends the island a road"),
        mark(Kind::Note, 242, 264)
            .with_quote("The keeper of the café")
            .with_note("Ask her about the spring tides."),
        Annotation::new(Kind::Drawing(refuge()), Position(386), None).with_quote("Halfway"),
        mark(Kind::Correction, 445, 450)
            .with_quote("eleven")
            .with_note("twelve")
            .with_color(Color::from_rgb([0xFF, 0, 0])),
        mark(Kind::Bookmark, 539, 539).with_note("The tide table"),
        mark(Kind::Unknown(0x4000), 2866, 2871),
        mark(Kind::Highlight, 5416, 5441)
            .with_quote("the names of the stars —")
            .with_color(Color::from_rgb([0x99, 0xCC, 0xFF])),
    ];
    annotations
        .into_iter()
        .fold(for_the_book(), Builder::annotation)
        .metadata(Field::Title, "The Causeway, annotated")
        .metadata(Field::Author, "The retrobook developers")
        .metadata(Field::Genre, "Travel")
        .metadata(Field::Abstract, "A road that is there twice a day.")
        .metadata(Field::Category, "Coasts")
        .metadata(Field::Cover, "causeway.png")
        .metadata(Field::Publisher, "retrobook")
}

/// As an e-ink Kindle writes it: positions, and only the reader's own words.
fn no_quotes() -> Builder {
    for_the_book()
        .annotation(mark(Kind::Highlight, 300, 353))
        .annotation(mark(Kind::Note, 242, 264).with_note("Ask her about the spring tides."))
        .annotation(mark(Kind::Bookmark, 539, 539))
        .annotation(mark(Kind::Highlight, 5416, 5441))
}

/// A hut on stilts, over a wave.
fn refuge() -> Drawing {
    let stroke = |rgb, points: &[(i32, i32)]| Stroke {
        rgb,
        points: points.iter().map(|&(x, y)| Point { x, y }).collect(),
    };
    let hut = [(40, 100), (40, 55), (60, 40), (80, 55), (80, 100)];
    let wave = [(20, 95), (40, 88), (60, 95), (80, 88), (100, 95)];
    Drawing {
        origin: Point { x: 10, y: 30 },
        width: 100,
        height: 80,
        strokes: vec![
            stroke([0x40, 0x20, 0], &hut),
            stroke([0x40, 0x20, 0], &[(40, 75), (60, 75), (80, 75)]),
            stroke([0, 0x60, 0xC0], &wave),
        ],
    }
}
