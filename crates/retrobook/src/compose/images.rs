//! Images, kept as they are where EPUB allows their format and turned into PNG where not.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult};

use super::Composer;
use crate::{
    Result,
    model::{Image, ImageId, ImageKind, Inline, LossKind, Paragraph, Placement},
};

impl Composer {
    /// Adds an image file, or reports why it cannot be shown.
    pub(crate) fn add_image(&mut self, name: &str, file: &[u8]) -> Result<Option<ImageId>> {
        let opened = decoder(file);
        match (opened, ImageKind::of(file)) {
            (Ok(_), Some(kind)) => self.store_image(name, kind, file.to_vec()).map(Some),
            (Ok(decoder), None) => {
                self.spend(usize::try_from(decoder.total_bytes()).unwrap_or(usize::MAX))?;
                self.add_pixels(name, DynamicImage::from_decoder(decoder))
            }
            (Err(error), _) => self.add_pixels(name, Err(error)),
        }
    }

    /// Adds decoded pixels as a PNG file, or reports why there are none.
    pub(crate) fn add_pixels(
        &mut self,
        name: &str,
        pixels: ImageResult<DynamicImage>,
    ) -> Result<Option<ImageId>> {
        let mut png = Cursor::new(Vec::new());
        match pixels.and_then(|pixels| pixels.write_to(&mut png, ImageFormat::Png)) {
            Ok(()) => self
                .store_image(name, ImageKind::Png, png.into_inner())
                .map(Some),
            Err(error) => {
                self.lose(LossKind::Image, format_args!("{name:?}: {error}"));
                Ok(None)
            }
        }
    }

    fn store_image(&mut self, name: &str, kind: ImageKind, data: Vec<u8>) -> Result<ImageId> {
        self.spend(data.len() + size_of::<Image>())?;
        let name = name.to_owned();
        let id = ImageId::new(self.document.images.len(), &data);
        self.document.images.push(Image {
            name,
            kind,
            data,
            id,
        });
        Ok(id)
    }

    /// Shows `image`, or reports that the book has no usable image called `name`.
    pub(crate) fn image_or_loss(&mut self, image: Option<Placement>, name: &str) -> Result<()> {
        match image {
            Some(placement) => self.image(placement)?,
            None => self.lose(LossKind::Image, format_args!("{name:?} is not in the book")),
        }
        Ok(())
    }

    pub(crate) fn set_cover(&mut self, cover: Option<ImageId>) {
        self.document.cover = cover;
    }

    /// Puts the images that the text never shows in a last section, so that none is lost.
    pub(super) fn show_unplaced_images(&mut self) -> Result<()> {
        let mut placed = vec![false; self.document.images.len()];
        let mark = |paragraph: &Paragraph| {
            for inline in &paragraph.inlines {
                if let Inline::Image(placement) = inline {
                    placed[placement.image.index()] = true;
                }
            }
        };
        self.document.for_each_paragraph(mark);
        let ids: Vec<ImageId> = self.document.images.iter().map(|image| image.id).collect();
        for id in ids {
            if !placed[id.index()] && self.document.cover != Some(id) {
                self.image(Placement::of(id))?;
                self.end_paragraph()?;
            }
        }
        self.end_section("images")
    }
}

/// Reads the header of an image file and no more.
fn decoder(file: &[u8]) -> ImageResult<impl ImageDecoder> {
    let reader = ImageReader::new(Cursor::new(file));
    reader.with_guessed_format()?.into_decoder()
}
