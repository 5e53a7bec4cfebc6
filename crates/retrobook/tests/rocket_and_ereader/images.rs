use std::fs;

use image::{GrayImage, ImageFormat, Luma, Rgb, RgbImage, Rgba, RgbaImage};
use retrobook::{
    Book, Error, Output, WriteOptions,
    model::{Block, Document, Inline, LossKind},
};

use crate::{BOTH, encoded, export, noise, png_header, random::Dice, valid};

fn showing(file: &[u8]) -> Document {
    let builder = Document::builder().title("T").paragraph("Before ");
    builder.image(file, "a picture").build().unwrap()
}

fn showing_at(file: &[u8], size: (u16, u16)) -> Document {
    let mut document = showing(file);
    if let Block::Paragraph(paragraph) = &mut document.sections[0].blocks[0]
        && let Some(Inline::Image(shown)) = paragraph.inlines.last_mut()
    {
        shown.size = Some(size);
    }
    document
}

fn stored_with(file: &[u8], output: Output, options: &WriteOptions) -> Vec<u8> {
    let (book, _) = export(&showing(file), output, options);
    let mut document = Book::parse(&book).unwrap().to_document().unwrap();
    document.images.remove(0).data
}

fn stored(file: &[u8], output: Output) -> Vec<u8> {
    stored_with(file, output, &WriteOptions::default())
}

fn grey(file: &[u8]) -> GrayImage {
    image::load_from_memory(file).unwrap().into_luma8()
}

fn share_of_white(pixels: &GrayImage, columns: std::ops::Range<u32>) -> f64 {
    let within = pixels
        .enumerate_pixels()
        .filter(|(x, ..)| columns.contains(x));
    let white = within.filter(|(.., pixel)| pixel.0 == [255]).count();
    white as f64 / (columns.len() as f64 * f64::from(pixels.height()))
}

#[test]
fn a_photo_becomes_one_bit_that_keeps_its_shape_and_its_tones() {
    let photo = RgbImage::from_fn(624, 200, |x, _| Rgb([(x * 255 / 623) as u8; 3]));
    for format in [ImageFormat::Jpeg, ImageFormat::Png, ImageFormat::Bmp] {
        let png = stored(&encoded(photo.clone(), format), Output::Rocketbook);
        assert_eq!(png_header(&png), (312, 100, 1, 0));
        for (columns, tone) in [(0..78, 0.125), (117..195, 0.5), (234..312, 0.875)] {
            let share = share_of_white(&grey(&png), columns);
            assert!((share - tone).abs() < 0.06, "{format:?}: {share}");
        }
    }
}

#[test]
fn lines_stay_whole_and_paper_stays_clean() {
    let is_line = |x: u32, y: u32| x % 20 == 5 || y % 30 == 7;
    let scan = GrayImage::from_fn(100, 90, |x, y| Luma([if is_line(x, y) { 90 } else { 238 }]));
    let dots = grey(&stored(
        &encoded(scan, ImageFormat::Jpeg),
        Output::Rocketbook,
    ));
    for (x, y, pixel) in dots.enumerate_pixels() {
        let is_crossing = x % 20 == 5 && y % 30 == 7;
        assert!(is_crossing || (pixel.0 == [0]) == is_line(x, y), "{x}, {y}");
    }
}

#[test]
fn what_is_transparent_is_white() {
    let sign = RgbaImage::from_fn(20, 10, |x, _| Rgba([0, 0, 0, if x < 10 { 0 } else { 255 }]));
    for output in BOTH {
        let pixels = grey(&stored(&encoded(sign.clone(), ImageFormat::Png), output));
        let shares = [0..10, 10..20].map(|half| share_of_white(&pixels, half));
        assert_eq!(shares, [1.0, 0.0]);
    }
}

#[test]
fn even_noise_fits_an_ereader_record() {
    let png = stored(&encoded(noise(400, 400), ImageFormat::Bmp), Output::Ereader);
    let (width, height, depth, colour) = png_header(&png);
    assert_eq!((width, depth, colour), (height, 8, 3));
    assert!((200..=320).contains(&width) && png.len() <= ereader_pdb::Image::MAX_LEN);
}

#[test]
fn an_image_that_is_fit_passes_untouched() {
    let photo = encoded(noise(60, 40), ImageFormat::Jpeg);
    for output in [Output::Rocketbook, Output::Ereader, Output::SoftbookImp] {
        // Padding after the end shows that the file was not made anew.
        let fit = [stored(&photo, output), vec![0; 3]].concat();
        assert!(stored(&fit, output) == fit, "{output:?}");
        assert_eq!(grey(&fit).dimensions(), (60, 40));
    }
}

#[test]
fn imp_images_are_grey_or_in_colour_as_the_device_is() {
    let photo = encoded(
        RgbImage::from_pixel(944, 100, Rgb([200, 0, 0])),
        ImageFormat::Jpeg,
    );
    for (device, width, has_colour) in [
        (softbook_imp::Device::Ebw1150, 320, false),
        (softbook_imp::Device::Reb1200, 472, true),
    ] {
        let mut options = WriteOptions::default();
        options.device = Some(device);
        let file = stored_with(&photo, Output::SoftbookImp, &options);
        let pixels = image::load_from_memory(&file).unwrap();
        assert!((width - 40..=width).contains(&pixels.width()));
        assert_eq!(pixels.color().has_color(), has_colour);
    }
}

#[test]
fn kept_images_change_only_a_file_format_that_the_book_cannot_hold() {
    let mut options = WriteOptions::default();
    options.keep_images = true;
    let stripes = RgbImage::from_fn(700, 20, |x, _| Rgb([(x % 7 * 40) as u8, 0, 200]));
    let png = encoded(stripes.clone(), ImageFormat::Png);
    for output in BOTH {
        assert!(stored_with(&png, output, &options) == png);
        let from_gif = stored_with(
            &encoded(stripes.clone(), ImageFormat::Gif),
            output,
            &options,
        );
        assert_eq!(png_header(&from_gif), (700, 20, 8, 3));
        assert!(image::load_from_memory(&from_gif).unwrap().into_rgb8() == stripes);
    }
}

#[test]
fn an_image_is_no_larger_than_the_book_shows_it() {
    let document = showing_at(&encoded(noise(200, 100), ImageFormat::Png), (40, 20));
    let back = valid(&document, Output::Rocketbook)
        .0
        .to_document()
        .unwrap();
    assert_eq!(png_header(&back.images[0].data), (40, 20, 1, 0));
}

fn progressive_jpegs() -> [Vec<u8>; 3] {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/jpeg");
    ["444", "420", "grey"].map(|kind| fs::read(format!("{folder}/progressive-{kind}.jpg")).unwrap())
}

#[test]
fn a_progressive_jpeg_at_a_quarter_of_its_size_looks_as_if_it_were_decoded_whole() {
    for jpeg in progressive_jpegs() {
        let whole = encoded(image::load_from_memory(&jpeg).unwrap(), ImageFormat::Bmp);
        let both = |output| {
            [&jpeg, &whole].map(|file| {
                let (book, _) = valid(&showing_at(file, (33, 25)), output);
                image::load_from_memory(&book.to_document().unwrap().images[0].data).unwrap()
            })
        };
        let [quick, exact] = both(Output::Ereader).map(|pixels| pixels.into_rgb8());
        assert_eq!(quick.dimensions(), (33, 25));
        let errors = quick
            .iter()
            .zip(&*exact)
            .map(|(a, b)| usize::from(a.abs_diff(*b)));
        let error = errors.sum::<usize>() as f64 / quick.len() as f64;
        // Of 255, in a drawing that is nearly all edges at this size.
        assert!(error < 8.0, "{error}");

        let dots = both(Output::Rocketbook).map(|pixels| pixels.into_luma8());
        for columns in [0..16, 16..33] {
            let [quick, exact] = dots
                .each_ref()
                .map(|dots| share_of_white(dots, columns.clone()));
            assert!((quick - exact).abs() < 0.05, "{quick} for {exact}");
        }
    }
}

#[test]
fn no_damage_to_a_progressive_jpeg_stops_a_book() {
    let mut dice = Dice::Seeded(3);
    for jpeg in progressive_jpegs() {
        let mut document = showing_at(&jpeg, (8, 6));
        for _ in 0..300 {
            let mut damaged = jpeg.clone();
            // The size is left alone, since a large one is rightly refused or slow.
            let at = dice.below(900) + 3;
            let is_size = jpeg[at.saturating_sub(8)..at]
                .windows(2)
                .any(|m| m == b"\xFF\xC2");
            damaged[at] ^= if is_size { 0 } else { dice.below(256) as u8 };
            document.images[0].data = damaged;
            valid(&document, Output::Rocketbook);
        }
    }
}

#[test]
fn threads_change_no_byte() {
    let pictures = (1..9).map(|side| encoded(noise(9 * side, 20), ImageFormat::Jpeg));
    let builder = pictures.fold(Document::builder(), |builder, file| {
        builder.image(&file, "")
    });
    let (document, mut options) = (builder.build().unwrap(), WriteOptions::default());
    options.threads = 3.try_into().ok();
    for output in BOTH {
        let alone = export(&document, output, &WriteOptions::default());
        assert!(export(&document, output, &options) == alone);
    }
}

#[test]
fn picture_books_of_one_title_and_length_are_filed_apart() {
    let [first, second] = [20, 21].map(|side| {
        let document = showing(&encoded(noise(side, side), ImageFormat::Png));
        let (file, _) = export(&document, Output::Rocketbook, &WriteOptions::default());
        let book = rocketbook::Book::parse(&file).unwrap();
        book.info().get("URL").unwrap().to_owned()
    });
    assert_ne!(first, second);
}

#[test]
fn a_palette_keeps_white_and_stays_near_every_colour() {
    let slopes = RgbImage::from_fn(128, 128, |x, y| match x {
        ..8 => Rgb([255; 3]),
        _ => Rgb([2 * x as u8, 2 * y as u8, 90]),
    });
    let png = stored(&encoded(slopes.clone(), ImageFormat::Png), Output::Ereader);
    let reduced = image::load_from_memory(&png).unwrap().into_rgb8();
    assert_eq!(reduced[(0, 0)], Rgb([255; 3]));
    let errors = reduced.iter().zip(&*slopes).map(|(a, b)| a.abs_diff(*b));
    // A grid of 16 by 16 colours would be out by 8.
    assert!(errors.max().unwrap() <= 16);
}

#[test]
fn a_photo_is_turned_as_its_camera_says() {
    let jpeg = encoded(noise(40, 16), ImageFormat::Jpeg);
    let exif =
        b"\xFF\xE1\0\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let turned = [&jpeg[..2], exif, &jpeg[2..]].concat();
    for output in BOTH {
        assert_eq!(grey(&stored(&turned, output)).dimensions(), (16, 40));
    }
}

#[test]
fn a_damaged_image_leaves_its_description_and_a_loss() {
    for format in [ImageFormat::Png, ImageFormat::Jpeg] {
        let sound = encoded(noise(30, 30), format);
        let builder = Document::builder()
            .paragraph("See ")
            .image(&sound[..900], "the cut map");
        let document = builder.image(&sound, "").build().unwrap();
        for output in BOTH {
            let (book, losses) = valid(&document, output);
            assert!(book.text().unwrap().contains("the cut map"));
            assert_eq!(book.to_document().unwrap().images.len(), 1);
            assert_eq!((losses[0].kind, losses[0].count), (LossKind::Image, 1));
            assert!(losses[0].example.contains(&document.images[0].name));
        }
    }
}

#[test]
fn a_huge_image_is_refused_by_its_header() {
    let mut gif = encoded(noise(2, 2), ImageFormat::Gif);
    gif[6..10].copy_from_slice(&[0x10, 0x27, 0x10, 0x27]);
    let mut document = showing(&encoded(noise(2, 2), ImageFormat::Gif));
    document.images[0].data = gif;
    for output in BOTH {
        let result = document.export(output, Vec::new());
        assert!(matches!(result, Err(Error::Limit(_))), "{result:?}");
    }
}
