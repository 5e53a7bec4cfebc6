//! The links, images and page breaks of each kind of page.

use super::token::Tag;
use crate::{
    Result,
    compose::Composer,
    model::{ImageId, Link},
};

/// What differs between the formats that hold HTML.
pub(crate) trait Dialect {
    /// Where an `<a>` leads, if it is a link.
    fn link(&mut self, tag: &Tag, out: &mut Composer) -> Result<Option<Link>>;

    /// The image that an `<img>` shows.
    fn image(&self, _tag: &Tag) -> Option<ImageId> {
        None
    }

    /// As [`image`](Self::image), with a report if there is none.
    fn load_image(&mut self, tag: &Tag, out: &mut Composer) -> Result<Option<ImageId>> {
        let image = self.image(tag);
        if image.is_none() {
            out.image_or_loss(None, tag.get("src").unwrap_or_default())?;
        }
        Ok(image)
    }

    /// The anchor for a `name` or `id` attribute.
    fn anchor(&self, name: &str) -> String;

    fn is_page_break(&self, tag: &Tag) -> bool;

    /// Called for each tag that is not HTML's.
    fn other_tag(&self, _tag: &Tag, _out: &mut Composer) -> Result<()> {
        Ok(())
    }

    /// Called before each token with the offset of its end.
    fn reach(&mut self, _offset: usize, _out: &mut Composer) -> Result<()> {
        Ok(())
    }
}
