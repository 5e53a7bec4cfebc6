//! Short cuts through JPEG files, whose decoding would otherwise take most of a conversion.

mod huffman;
mod preview;
mod segments;

use image::{DynamicImage, GrayImage};
use zune_jpeg::{
    JpegDecoder,
    zune_core::{bytestream::ZCursor, colorspace::ColorSpace, options::DecoderOptions},
};

pub(super) use self::preview::FACTOR;
use self::segments::{END, PROGRESSIVE, segments};

/// Gives `None` unless the file stores brightness apart from colour, as nearly all do.
fn luma_decoder(file: &[u8]) -> Option<JpegDecoder<ZCursor<&[u8]>>> {
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::Luma);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().ok()?;
    let stored = decoder.input_colorspace()?;
    matches!(stored, ColorSpace::YCbCr | ColorSpace::Luma).then_some(decoder)
}

pub(super) fn is_baseline(file: &[u8]) -> bool {
    luma_decoder(file).is_some() && segments(file).all(|segment| segment.marker != PROGRESSIVE)
}

/// Decoders fill what is missing with grey, and say nothing.
pub(super) fn is_cut(file: &[u8]) -> bool {
    segments(file).all(|segment| segment.marker != END)
}

/// The picture in grey, without working out its colours at all.
pub(super) fn luma(file: &[u8]) -> Option<DynamicImage> {
    let mut decoder = luma_decoder(file)?;
    let (info, levels) = (decoder.info()?, decoder.decode().ok()?);
    GrayImage::from_raw(info.width.into(), info.height.into(), levels).map(Into::into)
}

/// The picture of a progressive file, smaller by [`FACTOR`].
pub(super) fn preview(file: &[u8], as_grey: bool) -> Option<DynamicImage> {
    let info = luma_decoder(file)?.info()?;
    preview::decode(file, (info.width.into(), info.height.into()), as_grey)
}
