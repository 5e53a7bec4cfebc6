//! What an image file says of itself, and its pixels.

use std::io::{self, Cursor};

use image::{DynamicImage, ImageDecoder, ImageResult, RgbImage, metadata::Orientation};

use super::{jpeg, size::Size};
use crate::model::{ImageKind, decoder};

pub(super) struct Header<'a> {
    pub(super) file: &'a [u8],
    pub(super) kind: Option<ImageKind>,
    /// When it is upright.
    pub(super) size: Size,
    /// For each pixel, as stored.
    pub(super) bits: usize,
    pub(super) has_colour: bool,
    /// Whether it needs nothing that old decoders lack: interlacing, turning, CMYK or blending.
    pub(super) is_plain: bool,
    /// Whether it ends as its format does. Decoders do not mind.
    pub(super) is_whole: bool,
    orientation: Orientation,
}

impl<'a> Header<'a> {
    pub(super) fn read(file: &'a [u8]) -> ImageResult<Self> {
        let mut decoder = decoder(file)?;
        let colour = decoder.color_type();
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let size = match (decoder.dimensions(), orientation.to_exif()) {
            ((0, _) | (_, 0), _) => return Err(io::Error::other("it has no pixels").into()),
            ((width, height), ..5) => Size(width, height),
            ((width, height), _) => Size(height, width),
        };
        let mut header = Self {
            size,
            file,
            kind: ImageKind::of(file),
            bits: colour.bits_per_pixel().into(),
            has_colour: colour.has_color(),
            is_plain: orientation == Orientation::NoTransforms,
            is_whole: true,
            orientation,
        };
        match header.kind {
            Some(ImageKind::Png) => header.read_png(),
            Some(ImageKind::Jpeg) if jpeg::is_cut(file) => {
                return Err(io::Error::other("the file is cut short").into());
            }
            Some(ImageKind::Jpeg) => header.is_plain &= jpeg::is_baseline(file),
            _ => {}
        }
        Ok(header)
    }

    fn read_png(&mut self) {
        const END: &[u8] = b"\0\0\0\0IEND\xAE\x42\x60\x82";
        self.is_whole = self.file.windows(END.len()).rev().any(|end| end == END);
        let Ok(reader) = png::Decoder::new(Cursor::new(self.file)).read_info() else {
            return;
        };
        let info = reader.info();
        self.bits = info.bits_per_pixel();
        self.is_plain &= !info.interlaced
            && info.trns.is_none()
            && info.bit_depth != png::BitDepth::Sixteen
            && !matches!(info.color_type.samples(), 2 | 4);
        if let (png::ColorType::Indexed, Some(palette)) = (info.color_type, &info.palette) {
            self.has_colour = palette
                .chunks_exact(3)
                .any(|c| c[0] != c[1] || c[1] != c[2]);
        }
    }

    /// Upright pixels of 8-bit grey or RGB, at least as many as `wanted`.
    pub(super) fn pixels_on_white(&self, as_grey: bool, wanted: Size) -> ImageResult<DynamicImage> {
        let mut pixels = match self.jpeg_short_cut(as_grey, wanted) {
            Some(pixels) => pixels,
            None => on_white(DynamicImage::from_decoder(decoder(self.file)?)?),
        };
        if as_grey {
            pixels = pixels.into_luma8().into();
        }
        pixels.apply_orientation(self.orientation);
        Ok(pixels)
    }

    fn jpeg_short_cut(&self, as_grey: bool, wanted: Size) -> Option<DynamicImage> {
        self.kind.filter(|&kind| kind == ImageKind::Jpeg)?;
        let is_large =
            self.size.0 / jpeg::FACTOR >= wanted.0 && self.size.1 / jpeg::FACTOR >= wanted.1;
        let preview = is_large.then(|| jpeg::preview(self.file, as_grey));
        preview
            .flatten()
            .or_else(|| as_grey.then(|| jpeg::luma(self.file))?)
    }
}

/// The bytes that decoding may take, by the header alone.
pub(super) fn weight(file: &[u8]) -> usize {
    let weight = decoder(file).map_or(0, |decoder| {
        let (width, height) = decoder.dimensions();
        // Scaling keeps a row that is as heavy as a few more.
        let pixels = u64::from(width).saturating_mul(u64::from(height) + 4);
        pixels.saturating_mul(4).max(decoder.total_bytes())
    });
    usize::try_from(weight).unwrap_or(usize::MAX)
}

fn on_white(pixels: DynamicImage) -> DynamicImage {
    let colour = pixels.color();
    if !colour.has_alpha() {
        return match colour.has_color() {
            true => pixels.into_rgb8().into(),
            false => pixels.into_luma8().into(),
        };
    }
    let pixels = pixels.into_rgba8();
    let mut blended = RgbImage::new(pixels.width(), pixels.height());
    for (to, from) in blended.pixels_mut().zip(pixels.pixels()) {
        let [red, green, blue, alpha] = from.0.map(u32::from);
        to.0 = [red, green, blue].map(|level| (255 - (255 - level) * alpha / 255) as u8);
    }
    blended.into()
}
