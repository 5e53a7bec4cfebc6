//! Image files with nothing in them that an old decoder lacks.

use image::{DynamicImage, ImageError, ImageResult, codecs::jpeg::JpegEncoder};
use png::{BitDepth, ColorType, Encoder, Filter};

pub(super) fn jpeg(pixels: &DynamicImage) -> ImageResult<Vec<u8>> {
    let mut file = Vec::new();
    pixels.write_with_encoder(JpegEncoder::new_with_quality(&mut file, 85))?;
    Ok(file)
}

/// `pixels` are 8-bit grey or RGB.
pub(super) fn png(pixels: &DynamicImage) -> ImageResult<Vec<u8>> {
    let size = (pixels.width(), pixels.height());
    write(size, pixels.as_bytes(), |encoder| {
        if pixels.color().has_color() {
            encoder.set_color(ColorType::Rgb);
        }
    })
}

pub(super) fn one_bit_png(size: (u32, u32), rows: &[u8]) -> ImageResult<Vec<u8>> {
    write(size, rows, |encoder| {
        encoder.set_depth(BitDepth::One);
        encoder.set_filter(Filter::NoFilter);
    })
}

pub(super) fn palette_png(size: (u32, u32), palette: &[u8], rows: &[u8]) -> ImageResult<Vec<u8>> {
    write(size, rows, |encoder| {
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette(palette.to_vec());
        encoder.set_filter(Filter::NoFilter);
    })
}

fn write(
    (width, height): (u32, u32),
    rows: &[u8],
    set_up: impl FnOnce(&mut Encoder<'_, &mut Vec<u8>>),
) -> ImageResult<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    set_up(&mut encoder);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(rows)?;
        writer.finish()
    });
    written.map_err(|error| ImageError::IoError(error.into()))?;
    Ok(file)
}
