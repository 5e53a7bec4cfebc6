//! Replacing an image, and with it all that the book says about the old one.

use alloc::vec::Vec;

use crate::{
    Book, Error, ImageFormat, Kind, ResourceId, Result,
    records::{Contents, ImagePosition, ImageRun, SOLE_ID},
    size::Size,
};

/// An edit that fails changes nothing.
impl Book<'_> {
    /// Replaces an image with a GIF, JPEG or PNG file. Gives its id, which is new if its type is.
    ///
    /// A `PICT` bitmap and its `PIC2` original are one image: either id replaces both.
    ///
    /// Where the old image was shown at its own size, the new one is too. Where it was scaled, the
    /// new one is scaled into the same box. The pages are not set again, so they draw it no larger
    /// than the old one.
    ///
    /// # Errors
    ///
    /// If the book has no such image, `file` is of another format, or a member that has to change
    /// is damaged or would be too large.
    pub fn replace_image(
        &mut self,
        id: ResourceId,
        file: impl Into<Vec<u8>>,
    ) -> Result<ResourceId> {
        let file = file.into();
        self.image(id).ok_or(Error::NoSuchResource(id))?;
        let format = ImageFormat::of(&file).filter(|_| Size::of(&file).is_some());
        let format = format.ok_or(Error::Unsupported(
            "the image is not a GIF, JPEG or PNG file",
        ))?;
        let mut ids = [id.number]
            .into_iter()
            .chain(SOLE_ID..=u16::MAX)
            .map(|number| format.kind().id(number));
        let new = ids.find(|&new| new == id || self.resource(new).is_none());
        let new = new.ok_or(Error::Unsupported("every id for such an image is taken"))?;
        self.swap_image(id, new, file)?;
        Ok(new)
    }

    /// Replaces the bytes of a resource. They are compressed if its member is.
    ///
    /// An image keeps its id. Its twin and its sizes go as in [`replace_image`](Self::replace_image).
    ///
    /// # Errors
    ///
    /// If the book has no such resource, or the member is damaged or would be too large.
    pub fn replace_resource(&mut self, id: ResourceId, data: impl Into<Vec<u8>>) -> Result<()> {
        let data: Vec<u8> = data.into();
        match self.image(id) {
            Some(old) if !old.data().is_ok_and(|old| old == data) => self.swap_image(id, id, data),
            _ => self.replace_bytes(id, data),
        }
    }

    fn swap_image(&mut self, old: ResourceId, new: ResourceId, file: Vec<u8>) -> Result<()> {
        let twin = match old.kind {
            Kind::PICT => Some(Kind::PIC2.id(old.number)),
            Kind::PIC2 => Some(Kind::PICT.id(old.number)),
            _ => None,
        };
        let own_size = |id| Size::of(&self.image(id)?.data().ok()?);
        let gone = [old].into_iter().chain(twin);
        let swap = Swap {
            old: gone.map(|id| (id, own_size(id))).collect(),
            new,
            size: Size::of(&file),
        };

        let mut book = self.clone();
        for kind in [Kind::IMAGE_RUNS, Kind::SMALL_IMAGES, Kind::LARGE_IMAGES] {
            for resource in self.resources_of(kind) {
                // Records that do not decode are for `validate` to report.
                if let Ok(Some(records)) = resource.contents()
                    && let Some(records) = swap.changed(records)
                {
                    book.replace_bytes(resource.id(), records.to_bytes(resource.byte_order()))?;
                }
            }
        }
        for &(id, _) in &swap.old {
            if id != new && book.resource(id).is_some() {
                book.remove_resource(id)?;
            }
        }
        if new == old {
            book.replace_bytes(new, file)?;
        } else {
            book.add_resource(new, file)?;
        }
        *self = book;
        Ok(())
    }
}

struct Swap {
    /// The image and its twin, with their own sizes.
    old: Vec<(ResourceId, Option<Size>)>,
    new: ResourceId,
    size: Option<Size>,
}

impl Swap {
    /// Gives `None` if no record is affected.
    fn changed(&self, before: Contents) -> Option<Contents> {
        let mut after = before.clone();
        match &mut after {
            Contents::ImageRuns(runs) => runs.0.iter_mut().for_each(|run| self.update_run(run)),
            Contents::ImagePositions(all) => all.iter_mut().for_each(|at| self.update_position(at)),
            _ => {}
        }
        (after != before).then_some(after)
    }

    /// The size of the new image where `id` was `shown`, or `None` if that is another image.
    fn size_for(&self, id: ResourceId, shown: Size) -> Option<Size> {
        let &(_, own) = self.old.iter().find(|(old, _)| *old == id)?;
        Some(match self.size {
            Some(size) if own == Some(shown) => size,
            Some(size) if own != Some(size) => size.scaled_into(shown),
            _ => shown,
        })
    }

    fn update_run(&self, run: &mut ImageRun) {
        let shown = Size::new(run.width.into(), run.height.into());
        if let Some(size) = self.size_for(run.kind.id(run.id), shown) {
            (run.kind, run.id) = (self.new.kind, self.new.number);
            (run.width, run.height) = (size.width, size.height);
        }
    }

    fn update_position(&self, at: &mut ImagePosition) {
        let room = Size::new(at.width, at.height);
        if let Some(size) = self.size_for(at.kind.id(at.id as u16), room) {
            let size = size.shrunk_into(room);
            if at.id as u16 != self.new.number {
                at.id = (self.new.number as i16).into();
            }
            at.kind = self.new.kind;
            (at.width, at.height) = (size.width.into(), size.height.into());
        }
    }
}
