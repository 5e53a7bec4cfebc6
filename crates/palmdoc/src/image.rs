use alloc::{borrow::Cow, format, string::String};

use bytes_util::Reader;

use crate::{Result, header::BOOKMARK_SIZE};

/// The file format of an [`Image`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageFormat {
    /// A Windows bitmap, the usual format in early Mobipocket books.
    Bmp,
    /// GIF.
    Gif,
    /// JPEG.
    Jpeg,
    /// PNG.
    Png,
}

impl ImageFormat {
    pub(crate) fn of(record: &[u8]) -> Option<Self> {
        // A bookmark's name may start with the same letters, but nothing follows the name's NUL.
        let name = record.get(..16).unwrap_or(record);
        let is_name = name
            .iter()
            .skip_while(|&&byte| byte != 0)
            .all(|&byte| byte == 0);
        match record {
            _ if is_name && record.len() == BOOKMARK_SIZE => None,
            [b'B', b'M', ..] => Some(Self::Bmp),
            [b'G', b'I', b'F', b'8', ..] => Some(Self::Gif),
            [0xFF, 0xD8, 0xFF, ..] => Some(Self::Jpeg),
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            _ => None,
        }
    }

    /// The usual extension of such files, without a dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Bmp => "bmp",
            Self::Gif => "gif",
            Self::Jpeg => "jpg",
            Self::Png => "png",
        }
    }
}

/// A picture in a record after the text, as Mobipocket HTML uses them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Image<'d> {
    recindex: usize,
    format: ImageFormat,
    stored: &'d [u8],
}

impl<'d> Image<'d> {
    pub(crate) fn read(recindex: usize, stored: &'d [u8]) -> Option<Self> {
        ImageFormat::of(stored).map(|format| Self {
            recindex,
            format,
            stored,
        })
    }

    /// The number by which `<img recindex="00001">` names it, counted from 1.
    pub fn recindex(&self) -> usize {
        self.recindex
    }

    /// A file name such as `00001.bmp`. The document stores none.
    pub fn name(&self) -> String {
        format!("{:05}.{}", self.recindex, self.format.extension())
    }

    /// The format, told from the first bytes.
    pub fn format(&self) -> ImageFormat {
        self.format
    }

    /// The bytes in the file.
    pub fn stored(&self) -> &'d [u8] {
        self.stored
    }

    /// The image file.
    ///
    /// # Errors
    ///
    /// None so far: these images are neither compressed nor encrypted.
    pub fn data(&self) -> Result<Cow<'d, [u8]>> {
        Ok(Cow::Borrowed(self.stored))
    }

    /// Whether the image lacks the size that it declares, or the mark that should end it.
    pub(crate) fn is_cut(&self) -> bool {
        // Padding may follow the mark.
        let end = self.stored.iter().rposition(|&byte| byte != 0).unwrap_or(0);
        let tail = &self.stored[end.saturating_sub(256)..];
        let lacks = |mark: &[u8]| !tail.windows(mark.len()).any(|bytes| bytes == mark);
        match self.format {
            ImageFormat::Bmp => {
                let size = Reader::at(self.stored, 2).u32_le();
                !size.is_ok_and(|size| size as usize <= self.stored.len())
            }
            ImageFormat::Gif => lacks(b"\0;"),
            ImageFormat::Jpeg => lacks(b"\xFF\xD9"),
            ImageFormat::Png => lacks(b"IEND\xAE\x42\x60\x82"),
        }
    }
}
