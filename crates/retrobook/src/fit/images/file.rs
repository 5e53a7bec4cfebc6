//! One image file, made to suit a screen.

use image::{DynamicImage, ImageError};

use super::{decode::Header, dither, encode, palette::Indexed, scale::shrunk, size::Size};
use crate::{
    fit::profile::{Screen, Tones},
    model::{ImageKind, checksum},
};

/// An image file that a device shows.
pub(crate) struct Fitted {
    pub(crate) kind: ImageKind,
    pub(crate) data: Vec<u8>,
    pub(super) size: Size,
}

pub(crate) type Outcome = Result<Fitted, ImageError>;

/// `room` is the most that the book shows of the image.
pub(super) fn fit(file: &[u8], room: Size, screen: Screen) -> Outcome {
    let header = Header::read(file)?;
    let on_screen = header.size.within(screen.size.into());
    let is_fit = header.size == on_screen && suits(&header, screen.tones);
    let size = if is_fit {
        on_screen
    } else {
        on_screen.within(room)
    };
    // One that looks fit is decoded too, since only that finds damage.
    let pixels = header.pixels_on_white(screen.tones.is_grey(), size)?;
    if let Some(kind) = header.kind.filter(|_| is_fit) {
        let data = file.to_vec();
        return Ok(Fitted { kind, data, size });
    }

    let pixels = shrunk(pixels, size.0, size.1);
    let (kind, data) = match screen.tones {
        Tones::BlackAndWhite => (ImageKind::Png, dither::png(&pixels.into_luma8())?),
        Tones::Palette { most_bytes } => return within_bytes(pixels, most_bytes),
        Tones::Grey | Tones::Colour if header.kind == Some(ImageKind::Jpeg) => {
            (ImageKind::Jpeg, encode::jpeg(&pixels)?)
        }
        Tones::Grey | Tones::Colour => (ImageKind::Png, lossless(&pixels)?),
    };
    Ok(Fitted { kind, data, size })
}

/// Changes no more than the file format, and that only if the book cannot hold it.
pub(super) fn keep(file: &[u8], screen: Screen) -> Outcome {
    let header = Header::read(file)?;
    let holds_any = matches!(screen.tones, Tones::Grey | Tones::Colour);
    let pixels = header.pixels_on_white(false, header.size)?;
    let (kind, data) = match header.kind {
        Some(kind) if header.is_whole && (holds_any || kind == ImageKind::Png) => {
            (kind, file.to_vec())
        }
        _ => (ImageKind::Png, lossless(&pixels)?),
    };
    let size = Size::of(&pixels);
    Ok(Fitted { kind, data, size })
}

/// A tiny PNG to hold the place of `file`. It differs with the file, since a Rocket book is
/// identified by a hash of all that it was built from.
pub(crate) fn stand_in(file: &[u8]) -> Outcome {
    let size = Size(u32::BITS, 1);
    let data = encode::one_bit_png((size.0, size.1), &checksum(file).to_be_bytes())?;
    let kind = ImageKind::Png;
    Ok(Fitted { kind, data, size })
}

fn suits(header: &Header<'_>, tones: Tones) -> bool {
    let is_png = header.kind == Some(ImageKind::Png);
    header.is_whole
        && header.is_plain
        && match tones {
            Tones::BlackAndWhite => is_png && header.bits == 1,
            Tones::Palette { most_bytes } => {
                is_png && header.bits <= 8 && header.file.len() <= most_bytes
            }
            Tones::Grey => !header.has_colour,
            Tones::Colour => true,
        }
}

fn lossless(pixels: &DynamicImage) -> Result<Vec<u8>, ImageError> {
    match Indexed::exact(pixels) {
        Some(indexed) => indexed.png(),
        None => encode::png(pixels),
    }
}

/// Gives up colours first, since fewer of them show less than fewer pixels do.
fn within_bytes(mut pixels: DynamicImage, most_bytes: usize) -> Outcome {
    loop {
        let exact = Indexed::exact(&pixels);
        let reduced = [256, 64].into_iter();
        for indexed in exact
            .into_iter()
            .chain(reduced.map(|colours| Indexed::reduced(&pixels, colours)))
        {
            let data = indexed.png()?;
            if data.len() <= most_bytes {
                let (kind, size) = (ImageKind::Png, Size::of(&pixels));
                return Ok(Fitted { kind, data, size });
            }
        }
        let smaller = |side: u32| side - side / 8;
        let (width, height) = (smaller(pixels.width()), smaller(pixels.height()));
        pixels = shrunk(pixels, width, height);
    }
}
