//! What an EPUB says about itself.

use std::io::Cursor;

use image::{DynamicImage, GrayImage, ImageFormat, Luma, imageops::FilterType};
use retrobook::{
    Output, WriteOptions,
    model::{Document, LossKind},
};

use crate::{
    books::{Epub, FERRY, html, read, written, xml},
    corpus,
};

const GERMAN: &str = "Die Fähre verließ den Hafen kurz nach sieben, und der Wärter des \
    Leuchtturms sah ihr nach, bis sich der Nebel hinter dem Heck geschlossen hatte. ";

fn of_text(text: &str) -> Document {
    Document::builder().paragraph(text).build().unwrap()
}

#[test]
fn authors_are_apart_and_an_isbn_is_a_urn() {
    let mut book = of_text(FERRY);
    book.metadata.author = Some("Oak, Ann & B. Helper; AT&T".to_owned());
    for (given, kept) in [
        ("0-306-40615-2", "urn:isbn:0-306-40615-2"),
        ("ISBN 9780306406157", "urn:isbn:9780306406157"),
        ("1234567890", "1234567890"),
    ] {
        book.metadata.identifier = Some(given.to_owned());
        assert_eq!(Epub::of(&book).meta("identifier")[1], kept);
    }
    assert_eq!(
        Epub::of(&book).meta("creator"),
        ["Oak, Ann", "B. Helper", "AT&T"]
    );
}

#[test]
fn a_date_is_written_validly_or_reported() {
    let mut book = of_text(FERRY);
    for date in ["2004", "2004-01", "2004-02-29", "2004-02-29T10:00"] {
        book.metadata.date = Some(date.to_owned());
        assert_eq!(
            Epub::of(&book).meta("date"),
            [date.split('T').next().unwrap()]
        );
    }
    for date in [
        "1900-02-29",
        "2004-13",
        "04",
        "+004",
        "spring",
        "2004-01-01-",
    ] {
        book.metadata.date = Some(date.to_owned());
        assert!(Epub::of(&book).meta("date").is_empty(), "{date}");
        assert_eq!(book.export(Output::Epub, Vec::new()).unwrap().len(), 1);
    }
}

#[test]
fn the_date_of_the_options_is_the_date_of_change() {
    let mut options = WriteOptions::default();
    for (date, text) in [
        (None, "2000-01-01T00:00:00Z"),
        (Some(1_709_210_096), "2024-02-29T12:34:56Z"),
        (Some(-1), "1969-12-31T23:59:59Z"),
        (Some(i64::MAX), "9999-12-31T23:59:59Z"),
    ] {
        options.date = date;
        let epub = Epub::with(&of_text("Tide."), &options);
        assert_eq!(epub.meta("dcterms:modified"), [text]);
    }
}

#[test]
fn the_language_is_the_named_one_or_the_clear_one_or_undetermined() {
    let english = format!("{FERRY} ");
    for (text, language) in [
        (
            english.clone()
                + "Nobody in the village could remember a wetter spring, and the miller said that he had never been so idle in his life.",
            "en",
        ),
        (GERMAN.repeat(200) + &english.repeat(25), "de"),
        (GERMAN.repeat(100) + &english.repeat(100), "und"),
        ("Tide and time.".to_owned(), "und"),
        ("12 34 ".repeat(500), "und"),
    ] {
        assert_eq!(Epub::of(&of_text(&text)).meta("language"), [language]);
    }
    let mut book = of_text(&GERMAN.repeat(3));
    for (named, language) in [
        ("es-419", "es-419"),
        ("sr_Latn", "sr-Latn"),
        ("no such", "de"),
    ] {
        book.metadata.language = Some(named.to_owned());
        assert_eq!(Epub::of(&book).meta("language"), [language]);
    }
}

#[test]
fn a_hebrew_book_runs_from_right_to_left() {
    let book = of_text("המעבורת יצאה מהנמל קצת אחרי שבע, ושומר המגדלור הביט בה עד שהערפל נסגר.");
    let epub = Epub::of(&book);
    assert!(epub.file("package.opf").contains("direction=\"rtl\""));
    assert!(epub.pages().all(|page| page.contains(" dir=\"rtl\"")));
    assert!(written(&book, Output::Html).contains(" dir=\"rtl\">"));
    assert!(
        !Epub::of(&of_text(FERRY))
            .file("package.opf")
            .contains("rtl")
    );
}

#[test]
fn the_ncx_has_the_levels_of_the_contents() {
    let epub = Epub::of(&html("<h1>A</h1><h2>B</h2><h3>C</h3><h1>D</h1>"));
    let ncx = xml(epub.file("toc.ncx"));
    let points = ncx.descendants().filter(|n| n.has_tag_name("navPoint"));
    let depths = points.map(|p| p.ancestors().filter(|n| n.has_tag_name("navPoint")).count());
    assert_eq!(Vec::from_iter(depths), [1, 2, 3, 1]);
}

#[test]
fn a_page_of_contents_gives_levels_by_nesting_indent_or_size() {
    for lower in ["<blockquote>", "<p style=margin-left:2em>", "<p><small>"] {
        let book = html(&format!(
            "<reference type=toc filepos=43><a href=#a>A</a>{lower}<a href=#b>B</a></small>\
             </blockquote><p><a href=#c>C</a><mbp:pagebreak/><p id=a>a<p id=b>b<p id=c>c"
        ));
        assert_eq!(
            Vec::from_iter(book.contents.iter().map(|e| e.depth)),
            [0, 1, 0]
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_contents_of_an_imp_book_keep_their_levels() {
    for name in ["REBTestDocument.imp", "REBTestDocument_1200.imp"] {
        let book = read(&std::fs::read(corpus::path(&format!("softbook-imp/{name}"))).unwrap());
        let top = book.contents.iter().filter(|entry| entry.depth == 0);
        assert_eq!((top.count(), book.contents.len()), (5, 28));
    }
}

fn png(image: &DynamicImage) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

fn disc(centre: u32) -> DynamicImage {
    let shade = |x: u32, y: u32| match x.abs_diff(centre).pow(2) + y.abs_diff(60).pow(2) {
        ..1600 => Luma([20]),
        _ => Luma([230]),
    };
    GrayImage::from_fn(240, 120, shade).into()
}

#[test]
fn accessibility_claims_follow_the_images() {
    let with = |description| {
        let book = Document::builder()
            .paragraph(FERRY)
            .image(&png(&disc(60)), description);
        Epub::of(&book.build().unwrap())
    };
    let sufficient = |epub: Epub| epub.meta("schema:accessModeSufficient");
    assert_eq!(sufficient(Epub::of(&of_text(FERRY))), ["textual"]);
    assert_eq!(sufficient(with("A disc")), ["textual", "textual,visual"]);
    assert_eq!(sufficient(with("")), ["textual,visual"]);
    assert_eq!(
        with("").meta("schema:accessibilityFeature"),
        ["readingOrder"]
    );
}

#[test]
fn the_landmarks_lead_to_the_cover_and_past_it() {
    let book = Document::builder().cover(&png(&disc(60))).paragraph(FERRY);
    let epub = Epub::of(&book.build().unwrap());
    let nav = epub.file("nav.xhtml");
    assert!(nav.contains("\"cover\" href=\"text00000.xhtml\""));
    assert!(nav.contains("\"bodymatter\" href=\"text00001.xhtml\""));
}

#[test]
fn an_image_that_is_never_shown_is_appended_unless_it_repeats_one_that_is() {
    let resized = |image: DynamicImage, width| image.resize(width, width, FilterType::Triangle);
    let unshown = [
        disc(60),
        resized(disc(60), 100),
        disc(60).into_rgb8().into(),
        resized(disc(60), 480),
        disc(61),
        resized(disc(180), 100),
    ];
    let mut book = palmdoc::Document::builder().title("T");
    for image in unshown.iter().chain([&disc(60)]) {
        book = book.image(png(image));
    }
    let book = book.text("<html><body><img recindex=7>").build().unwrap();
    let document = read(&book.serialize().unwrap());
    let kept = Vec::from_iter(document.images.iter().map(|image| image.data.clone()));
    assert!(kept == [&unshown[4], &unshown[5], &disc(60)].map(png));
    assert_eq!(document.sections[1].blocks.len(), 2);
    let epub = Epub::of(&document);
    assert!(epub.pages().next().unwrap().contains("image2.png"));
    let lost = document.losses.iter().map(|loss| (loss.kind, loss.count));
    assert_eq!(Vec::from_iter(lost), [(LossKind::Image, 1)]);
}
