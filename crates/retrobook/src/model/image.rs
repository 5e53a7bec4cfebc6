use std::io::Cursor;

use image::{ImageDecoder, ImageReader, ImageResult};

use super::ImageId;

/// An image file of a kind that every EPUB reader shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// Its name in the book.
    pub name: String,
    /// Its file format.
    pub kind: ImageKind,
    /// The file.
    pub data: Vec<u8>,
    pub(crate) id: ImageId,
}

/// The file format of an [`Image`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageKind {
    /// GIF.
    Gif,
    /// JPEG.
    Jpeg,
    /// PNG.
    Png,
}

impl ImageKind {
    pub(crate) fn of(file: &[u8]) -> Option<Self> {
        match image::guess_format(file).ok()? {
            image::ImageFormat::Gif => Some(Self::Gif),
            image::ImageFormat::Jpeg => Some(Self::Jpeg),
            image::ImageFormat::Png => Some(Self::Png),
            _ => None,
        }
    }

    /// The usual file extension, which is also the subtype of its `image/` media type.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Gif => "gif",
            Self::Jpeg => "jpeg",
            Self::Png => "png",
        }
    }
}

/// Reads the header of an image file and no more.
pub(crate) fn decoder(file: &[u8]) -> ImageResult<impl ImageDecoder> {
    let reader = ImageReader::new(Cursor::new(file));
    reader.with_guessed_format()?.into_decoder()
}
