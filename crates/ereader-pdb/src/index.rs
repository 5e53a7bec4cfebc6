//! The records that point into the text: chapters, anchors and pages.

use alloc::{string::String, vec::Vec};

use bytes_util::{Reader, Writer, until_nul};
use encoding_rs::Encoding;

use crate::{Book, Error, Page, Result, Section, Zoom, name};

/// Each level of depth is stored as this many spaces before the title.
const INDENT: usize = 4;

/// An entry in the table of contents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chapter {
    /// Where its tag starts in [`Book::raw_text`].
    pub offset: usize,
    /// 0 at the top level.
    pub depth: u8,
    /// The title, without markup.
    pub title: String,
}

/// A place that links can lead to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Anchor {
    /// Where its tag starts in [`Book::raw_text`].
    pub offset: usize,
    /// The id, without `#`.
    pub name: String,
}

impl Chapter {
    pub(crate) fn write(&self, encoding: &'static Encoding) -> Result<Vec<u8>> {
        let name = " ".repeat(INDENT * usize::from(self.depth)) + &self.title;
        write_entry(self.offset, &name, encoding)
    }
}

/// Reads a chapter or anchor record: an offset and a name.
pub(crate) fn read_entry(record: &[u8]) -> Option<(usize, &[u8])> {
    let mut input = Reader::new(record);
    Some((input.u32_be().ok()? as usize, until_nul(input.rest())))
}

pub(crate) fn write_entry(
    offset: usize,
    name: &str,
    encoding: &'static Encoding,
) -> Result<Vec<u8>> {
    Error::check_no_nul(name)?;
    let mut out = Writer::new();
    out.u32_be(u32::try_from(offset).map_err(|_| bytes_util::palm::Error::TooLarge)?);
    out.c_string(&name::encode(name, encoding));
    Ok(out.into_bytes())
}

impl Book<'_> {
    /// The chapter index as it is stored. See [`outline`](Self::outline) for a table of contents.
    pub fn chapters(&self) -> impl Iterator<Item = Chapter> {
        self.entries(Section::Chapters).map(|(offset, name)| {
            let spaces = name.iter().take_while(|&&byte| byte == b' ').count();
            let depth = u8::try_from(spaces / INDENT).unwrap_or(u8::MAX);
            let title = name::decode(&name[INDENT * usize::from(depth)..], self.encoding());
            Chapter {
                offset,
                depth,
                title,
            }
        })
    }

    /// The index of link targets as it is stored.
    pub fn anchors(&self) -> impl Iterator<Item = Anchor> {
        self.entries(Section::Anchors).map(|(offset, name)| Anchor {
            offset,
            name: name::decode(name, self.encoding()),
        })
    }

    /// The page index for one font. Most books have none.
    pub fn pages(&self, zoom: Zoom) -> impl Iterator<Item = Page> {
        self.records(Section::Pages(zoom)).flat_map(Page::all_in)
    }

    fn entries(&self, section: Section) -> impl Iterator<Item = (usize, &[u8])> {
        self.records(section).filter_map(read_entry)
    }
}
