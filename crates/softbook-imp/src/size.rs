//! The size of an image, as far as the start of its file tells.

use bytes_util::{Reader, Truncated};

use crate::{Bitmap, ImageFormat};

/// In pixels. Neither side is 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) width: u16,
    pub(crate) height: u16,
}

impl Size {
    /// The nearest size that a record can hold.
    pub(crate) fn new(width: u32, height: u32) -> Self {
        let [width, height] = [width, height].map(|side| side.clamp(1, u16::MAX.into()) as u16);
        Self { width, height }
    }

    pub(crate) fn of(file: &[u8]) -> Option<Self> {
        let [width, height] = match ImageFormat::of(file) {
            Some(ImageFormat::Gif) => gif(file).ok(),
            Some(ImageFormat::Jpeg) => jpeg(file).ok(),
            Some(ImageFormat::Png) => png(file).ok(),
            _ => Bitmap::size(file),
        }?;
        (width > 0 && height > 0).then(|| Self::new(width, height))
    }

    /// The largest size of the same shape that fits in `room`.
    pub(crate) fn scaled_into(self, room: Self) -> Self {
        let [width, height] = [self.width, self.height].map(u32::from);
        let [most_width, most_height] = [room.width, room.height].map(u32::from);
        Self::new(
            most_width.min(width * most_height / height),
            most_height.min(height * most_width / width),
        )
    }

    pub(crate) fn shrunk_into(self, room: Self) -> Self {
        if self.width <= room.width && self.height <= room.height {
            return self;
        }
        self.scaled_into(room)
    }
}

fn gif(file: &[u8]) -> Result<[u32; 2], Truncated> {
    let mut input = Reader::at(file, 6);
    Ok([input.u16_le()?.into(), input.u16_le()?.into()])
}

fn png(file: &[u8]) -> Result<[u32; 2], Truncated> {
    let mut input = Reader::at(file, 16);
    Ok([input.u32_be()?, input.u32_be()?])
}

/// Passes over segments up to the one that starts the frame.
fn jpeg(file: &[u8]) -> Result<[u32; 2], Truncated> {
    let mut input = Reader::at(file, 2);
    loop {
        match input.u8()? {
            0xFF => {}
            0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF => {
                let _length_and_precision = input.bytes(3)?;
                let height = input.u16_be()?;
                return Ok([input.u16_be()?.into(), height.into()]);
            }
            _ => {
                let len = input.u16_be()?.saturating_sub(2);
                input.bytes(len.into())?;
            }
        }
    }
}
