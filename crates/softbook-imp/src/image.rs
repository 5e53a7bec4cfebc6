use alloc::{
    borrow::Cow,
    string::{String, ToString},
};

use crate::{Bitmap, Book, Error, Kind, Resource, ResourceId, Result};

const KINDS: [Kind; 5] = [Kind::GIF, Kind::JPEG, Kind::PIC2, Kind::PICT, Kind::PNG];

/// How the bytes of an [`Image`] are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageFormat {
    /// An ordinary GIF file.
    Gif,
    /// An ordinary JPEG file.
    Jpeg,
    /// An ordinary PNG file.
    Png,
    /// The device's own bitmap, which is not a Macintosh PICT. See [`Image::bitmap`].
    Pict,
}

impl ImageFormat {
    /// The format of a file that starts with `bytes`. A bitmap has no signature to be known by.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [b'G', b'I', b'F', b'8', ..] => Some(Self::Gif),
            [0xFF, 0xD8, ..] => Some(Self::Jpeg),
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            _ => None,
        }
    }

    /// The type of the resources that hold such images.
    pub fn kind(self) -> Kind {
        match self {
            Self::Gif => Kind::GIF,
            Self::Jpeg => Kind::JPEG,
            Self::Png => Kind::PNG,
            Self::Pict => Kind::PICT,
        }
    }

    /// The usual extension of a file, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Gif => "gif",
            Self::Jpeg => "jpg",
            Self::Png => "png",
            Self::Pict => "pict",
        }
    }
}

/// A resource that holds a picture.
#[derive(Clone, Copy, Debug)]
pub struct Image<'b>(Resource<'b>);

impl<'b> Image<'b> {
    /// Its type and id.
    pub fn id(&self) -> ResourceId {
        self.0.id()
    }

    /// Its type and id as text, such as `GIF 128`. The book keeps no file names.
    pub fn name(&self) -> String {
        self.id().to_string()
    }

    /// Its format: the one that its first bytes show, or else the one that its type promises.
    pub fn format(&self) -> ImageFormat {
        let shown = self.data().ok().and_then(|data| ImageFormat::of(&data));
        shown.unwrap_or(match self.id().kind {
            Kind::GIF => ImageFormat::Gif,
            Kind::JPEG => ImageFormat::Jpeg,
            Kind::PICT => ImageFormat::Pict,
            _ => ImageFormat::Png,
        })
    }

    /// Its bytes as they are in the book.
    pub fn stored(&self) -> &'b [u8] {
        self.0.stored()
    }

    /// The image file.
    ///
    /// # Errors
    ///
    /// As [`Resource::data`].
    pub fn data(&self) -> Result<Cow<'b, [u8]>> {
        self.0.data()
    }

    /// The pixels of an image whose format is [`Pict`](ImageFormat::Pict).
    ///
    /// # Errors
    ///
    /// If it has another format, is damaged, or goes past the decoded-size limit.
    pub fn bitmap(&self) -> Result<Bitmap> {
        if self.format() != ImageFormat::Pict {
            return Err(Error::Unsupported("only PICT images are decoded to pixels"));
        }
        Bitmap::decode(self.id(), &self.data()?, self.0.limits)
    }
}

impl Book<'_> {
    /// Every image, in the order of their types and ids. A bitmap and its original are two.
    pub fn images(&self) -> impl Iterator<Item = Image<'_>> {
        KINDS
            .into_iter()
            .flat_map(|kind| self.resources_of(kind))
            .map(Image)
    }

    /// Finds an image, in logarithmic time.
    pub fn image(&self, id: ResourceId) -> Option<Image<'_>> {
        self.resource(id)
            .filter(|_| KINDS.contains(&id.kind))
            .map(Image)
    }

    /// The image to show where the text asks for `id`: a bitmap's original, if that is intact.
    pub(crate) fn best_image(&self, id: ResourceId) -> Option<ResourceId> {
        let original = (id.kind == Kind::PICT).then_some(Kind::PIC2.id(id.number));
        let is_there = |&id: &ResourceId| self.image(id).is_some_and(|it| !it.stored().is_empty());
        original.into_iter().chain([id]).find(is_there)
    }
}
