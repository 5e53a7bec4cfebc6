//! Replacing an image leaves nothing of the old one.

mod common;

use common::*;
use softbook_imp::{
    Book, Error, Event, ImageAlign, Kind, Paragraph, Placement, ResourceId, Tag,
    records::{ByteOrder, Contents},
};

/// The start of a GIF file, which is all that tells its size.
fn gif(width: u8, height: u8) -> Vec<u8> {
    [&b"GIF89a"[..], &[width, 0, height, 0]].concat()
}

/// A book that shows the first of `files` as squares with these sides.
fn showing(files: &[(ResourceId, &[u8])], sides: &[u16]) -> Book<'static> {
    let square = |&side: &u16| {
        Event::Image(Placement {
            image: files[0].0,
            width: side,
            height: side,
            align: ImageAlign::Bottom,
        })
    };
    let builder = files.iter().fold(Book::builder(), |builder, &(id, file)| {
        builder.image(id, file)
    });
    let events = Tag::Paragraph(Paragraph::default()).around(sides.iter().map(square));
    builder.events(events).build().unwrap()
}

/// Each use of an image in the text, and then on the pages in the large font.
fn uses(book: &Book<'_>) -> Vec<String> {
    let file = book.serialize().unwrap();
    let book = Book::parse(&file).unwrap();
    assert_eq!(book.validate(), []);
    let mut uses = Vec::new();
    for event in book.events().unwrap() {
        if let Event::Image(it) = event {
            uses.push(format!("{} {}x{}", it.image, it.width, it.height));
        }
    }
    let positions = book.resources_of(Kind::LARGE_IMAGES).next().unwrap();
    let Some(Contents::ImagePositions(positions)) = positions.contents().unwrap() else {
        panic!()
    };
    let drawn = positions
        .iter()
        .map(|it| format!("{} {} {}x{}", it.kind, it.id, it.width, it.height));
    uses.into_iter().chain(drawn).collect()
}

#[test]
fn the_sizes_follow_the_new_image() {
    let id = Kind::GIF.id(128);
    let mut book = showing(&[(id, &gif(64, 64))], &[64, 32]);
    book.replace_resource(id, gif(100, 50)).unwrap();
    assert_eq!(
        uses(&book),
        [
            "GIF 128 100x50",
            "GIF 128 32x16",
            "GIF 128 64x32",
            "GIF 128 32x16"
        ]
    );
}

#[test]
fn another_format_takes_a_free_id_of_its_type() {
    let (old, other) = (Kind::PNG.id(128), Kind::JPEG.id(128));
    let jpeg = b"\xFF\xD8\xFF\xE0\0\x04\xFF\xC0\xFF\xC2\0\x11\x08\0\x14\0\x0A";
    let mut book = showing(&[(old, PNG), (other, jpeg)], &[64]);
    assert_eq!(book.replace_image(old, jpeg).unwrap(), Kind::JPEG.id(129));
    assert_eq!(uses(&book), ["JPEG 129 10x20"; 2]);
    assert!(book.image(old).is_none());
}

#[test]
fn a_bitmap_and_its_original_go_together() {
    let (bitmap, original) = (Kind::PICT.id(7), Kind::PIC2.id(7));
    let pixels = pict(ByteOrder::Big, [8, 2, 2, 2], &[3, 1, 2, 3, 4]);
    let twins = showing(&[(bitmap, &pixels), (original, PNG)], &[2]);
    let only = |book: &Book<'_>| Vec::from_iter(book.images().map(|image| image.id()));
    for id in [bitmap, original] {
        let mut book = twins.clone();
        let new = book.replace_image(id, gif(1, 2)).unwrap();
        assert_eq!(
            (only(&book), uses(&book)),
            (vec![new], vec!["GIF 7 1x2".into(); 2])
        );
    }
    let mut book = twins.clone();
    book.replace_resource(original, PNG).unwrap();
    assert_eq!(book, twins);
    book.replace_resource(original, gif(1, 2)).unwrap();
    assert_eq!(
        (only(&book), uses(&book)),
        (vec![original], vec!["PIC2 7 1x2".into(); 2])
    );
}

#[test]
fn a_refused_image_changes_nothing() {
    let mut book = sample_book();
    let styles = Kind::STYLES.id(128);
    assert!(matches!(
        book.replace_image(styles, PNG),
        Err(Error::NoSuchResource(_))
    ));
    for file in [&b"BM"[..], &PNG[..20], &gif(0, 1)] {
        assert!(matches!(
            book.replace_image(Kind::PNG.id(128), file),
            Err(Error::Unsupported(_))
        ));
    }
    assert_eq!(book, sample_book());
}
