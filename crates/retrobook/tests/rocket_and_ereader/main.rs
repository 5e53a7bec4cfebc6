//! Writing and packing Rocket and eReader books, and fitting images to a screen.

#[path = "../../../../testdata/corpus.rs"]
mod corpus;
mod images;
#[cfg(feature = "cli")]
mod packing;
#[path = "../random/mod.rs"]
mod random;
#[cfg(feature = "cli")]
mod real_books;
#[cfg(feature = "cli")]
#[path = "../tool/mod.rs"]
mod tool;
mod writing;

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, Rgb, RgbImage};
use retrobook::{
    Book, Output, WriteOptions,
    model::{Document, Loss},
};

const BOTH: [Output; 2] = [Output::Rocketbook, Output::Ereader];

fn export(document: &Document, output: Output, options: &WriteOptions) -> (Vec<u8>, Vec<Loss>) {
    let mut file = Vec::new();
    let losses = document.export_with(output, options, &mut file).unwrap();
    (file, losses)
}

/// A book in which `validate` finds nothing.
#[track_caller]
fn valid(document: &Document, output: Output) -> (Book<'static>, Vec<Loss>) {
    let (file, losses) = export(document, output, &WriteOptions::default());
    let book = Book::parse(&file).unwrap().into_owned();
    let problems = book.validate();
    assert!(problems.is_empty(), "{output:?}: {problems:?}");
    (book, losses)
}

fn encoded(pixels: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    pixels.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

/// Colours that neither a palette nor deflate can do much with.
fn noise(width: u32, height: u32) -> RgbImage {
    let mut dice = random::Dice::Seeded(1);
    RgbImage::from_fn(width, height, |_, _| {
        Rgb([(); 3].map(|()| dice.below(256) as u8))
    })
}

/// Width, height, bit depth and colour type.
fn png_header(file: &[u8]) -> (u32, u32, u8, u8) {
    assert!(file.starts_with(b"\x89PNG"));
    let number = |at: usize| u32::from_be_bytes(file[at..at + 4].try_into().unwrap());
    (number(16), number(20), file[24], file[25])
}
