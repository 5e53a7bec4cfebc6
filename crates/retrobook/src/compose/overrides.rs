//! What the caller says about a book, in place of what the book says.

use super::Composer;
use crate::{
    Error, ReadOptions, Result,
    model::{Document, Image, ImageId, Metadata},
};

impl Document {
    pub(crate) fn take_over(&mut self, options: &ReadOptions) -> Result<()> {
        let mut metadata = self.metadata.clone();
        metadata.title = options.title.clone().or(metadata.title);
        metadata.author = options.author.clone().or(metadata.author);
        metadata.language = options.language_tag()?.or(metadata.language);
        self.metadata = metadata.tidied();
        options
            .cover
            .as_deref()
            .map_or(Ok(()), |file| self.replace_cover(file))
    }

    /// The new cover also stands wherever the text shows the old one.
    fn replace_cover(&mut self, file: &[u8]) -> Result<()> {
        let mut out = Composer::new(Metadata::default(), self.limits);
        out.add_image("cover", file)?;
        let unreadable = || Error::Refused("the cover is no GIF, JPEG, PNG or BMP image".into());
        let image = out.document.images.pop().ok_or_else(unreadable)?;
        let id = *self
            .cover
            .get_or_insert(ImageId::new(self.images.len(), file));
        match self.images.get_mut(id.index()) {
            Some(old) => *old = Image { id, ..image },
            None => self.images.push(Image { id, ..image }),
        }
        Ok(())
    }
}
