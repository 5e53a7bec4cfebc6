//! Images, kept as they are where EPUB allows their format and turned into PNG where not.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    io::Cursor,
    mem,
};

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageResult};

use super::{
    Composer,
    likeness::{LEAST_WORK, Likeness},
};
use crate::{
    Result,
    model::{Image, ImageId, ImageKind, Inline, LossKind, Placement, decoder},
};

impl Composer {
    /// Adds an image file, or reports why it cannot be shown.
    pub(crate) fn add_image<'f>(
        &mut self,
        name: &str,
        file: impl Into<Cow<'f, [u8]>>,
    ) -> Result<Option<ImageId>> {
        let file = file.into();
        if let Some(kind) = ImageKind::of(&file).filter(|_| decoder(&file).is_ok()) {
            return self.store_image(name, kind, file.into_owned()).map(Some);
        }
        let opened = decoder(&file);
        let size = opened.as_ref().map_or(0, ImageDecoder::total_bytes);
        self.spend(usize::try_from(size).unwrap_or(usize::MAX))?;
        self.add_pixels(name, opened.and_then(DynamicImage::from_decoder))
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

    /// Puts the images that the text never shows in a last section, so that none is lost, unless
    /// they only repeat one that it does.
    pub(super) fn show_unplaced_images(&mut self) -> Result<()> {
        if self.document.images.is_empty() {
            // Anchors may still wait for a place.
            return self.end_section("images");
        }
        let mut placed: HashSet<ImageId> = self.document.cover.into_iter().collect();
        self.document.for_each_paragraph(|paragraph| {
            for inline in &paragraph.inlines {
                if let Inline::Image(placement) = inline {
                    placed.insert(placement.image);
                }
            }
        });
        let repeats = self.find_repeats(&placed);
        let ids: Vec<ImageId> = self.document.images.iter().map(|image| image.id).collect();
        for id in ids {
            if !placed.contains(&id) && !repeats.contains(&id) {
                self.image(Placement::of(id))?;
                self.end_paragraph()?;
            }
        }
        self.end_section("images")?;
        if !repeats.is_empty() {
            self.remove_images(&repeats);
        }
        Ok(())
    }

    fn find_repeats(&mut self, placed: &HashSet<ImageId>) -> HashSet<ImageId> {
        let images = self.document.images.iter();
        let (shown, unshown): (Vec<_>, Vec<_>) = images.partition(|i| placed.contains(&i.id));
        let mut repeats = HashSet::new();
        if unshown.is_empty() {
            return repeats;
        }
        let mut shown: Vec<_> = shown.iter().filter_map(|i| Likeness::of(&i.data)).collect();
        let mut work = self.document.limits.max_decoded as u64;
        for image in unshown {
            let Some(mut likeness) = Likeness::of(&image.data).filter(|_| work >= LEAST_WORK)
            else {
                continue;
            };
            let is_original = |other: &mut _| likeness.repeats(other, &mut work);
            let Some(original) = shown.iter_mut().position(is_original) else {
                continue;
            };
            repeats.insert(image.id);
            if likeness.pixels() > shown[original].pixels() {
                let example = format_args!("{:?}, a larger copy of one that is shown", image.name);
                self.losses.add(LossKind::Image, example);
            }
        }
        repeats
    }

    fn remove_images(&mut self, unwanted: &HashSet<ImageId>) {
        let document = &mut self.document;
        document
            .images
            .retain(|image| !unwanted.contains(&image.id));
        let mut renamed = HashMap::new();
        for (index, image) in document.images.iter_mut().enumerate() {
            let id = ImageId::new(index, &image.data);
            renamed.insert(mem::replace(&mut image.id, id), id);
        }
        let rename = |id: ImageId| renamed.get(&id).copied().unwrap_or(id);
        document.cover = document.cover.map(rename);
        document.for_each_inline_mut(|inline| {
            if let Inline::Image(placement) = inline {
                placement.image = rename(placement.image);
            }
        });
    }
}
