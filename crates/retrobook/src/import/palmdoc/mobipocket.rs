//! The HTML of an early Mobipocket book, whose links are offsets into the stored text.

use std::collections::HashMap;

use bytes_util::text::decode;
use palmdoc::{Bookmark, Document};

use super::places::decode_with_places;
use crate::{
    Result,
    compose::Composer,
    import::html::{self, Dialect, Tag},
    model::{ImageId, Link},
};

pub(super) fn read(
    book: &Document<'_>,
    raw: &[u8],
    bookmarks: &[Bookmark],
    images: HashMap<usize, ImageId>,
    out: &mut Composer,
) -> Result<()> {
    let mut targets = Vec::new();
    for bookmark in bookmarks {
        out.contents_entry(&bookmark.name, 0, &position(bookmark.offset))?;
        targets.push(bookmark.offset);
    }
    let source = decode(raw, book.encoding());
    let links = html::start_tags(&source).filter(|tag| tag.name == "a" || tag.name == "reference");
    targets.extend(links.filter_map(|tag| tag.number::<usize>("filepos")));
    drop(source);
    targets.retain(|&target| target < raw.len());
    targets.sort_unstable();
    let (text, places) = decode_with_places(raw.into(), book.encoding(), &targets);
    let anchors = places.into_iter().zip(targets).rev().collect();
    html::import(&text, &mut Mobipocket { images, anchors }, out)
}

/// The name of the anchor at an offset in the stored text.
fn position(offset: usize) -> String {
    format!("byte {offset}")
}

struct Mobipocket {
    images: HashMap<usize, ImageId>,
    /// The targets not yet reached, last first, each as its offset in the decoded and the stored text.
    anchors: Vec<(usize, usize)>,
}

impl Dialect for Mobipocket {
    fn link(&mut self, tag: &Tag, out: &mut Composer) -> Result<Option<Link>> {
        match (tag.number("filepos"), tag.get("href")) {
            (Some(offset), _) => out.link_to(&position(offset)),
            (None, Some(href)) if href.contains(':') => Ok(out.url(href)),
            (None, Some(href)) => out.link_to(&href[href.find('#').unwrap_or(0)..]),
            (None, None) => Ok(None),
        }
    }

    fn image(&self, tag: &Tag) -> Option<ImageId> {
        self.images.get(&tag.number("recindex")?).copied()
    }

    fn anchor(&self, name: &str) -> String {
        format!("#{name}")
    }

    fn is_page_break(&self, tag: &Tag) -> bool {
        tag.name == "mbp:pagebreak"
    }

    fn other_tag(&self, tag: &Tag, out: &mut Composer) -> Result<()> {
        let is_contents = tag
            .get("type")
            .is_some_and(|kind| kind.eq_ignore_ascii_case("toc"));
        match tag.number("filepos") {
            Some(offset) if tag.name == "reference" && is_contents => {
                out.set_contents_page(&position(offset))
            }
            _ => Ok(()),
        }
    }

    fn reach(&mut self, offset: usize, out: &mut Composer) -> Result<()> {
        while let Some((_, stored)) = self.anchors.pop_if(|(decoded, _)| *decoded < offset) {
            out.anchor(&position(stored))?;
        }
        Ok(())
    }
}
