//! The records that point into the text: chapters, anchors and pages.

use alloc::{borrow::Cow, string::String, vec::Vec};

use bytes_util::{Budget, Reader, Truncated, Writer, until_nul};
use encoding_rs::Encoding;

use crate::{
    Book, Error, Result, Section, name,
    pml::{Event, Events, Style},
};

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

/// The two fonts for which a book can list its pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Zoom {
    /// The standard font.
    Small,
    /// The large font.
    Large,
}

/// Where a page starts on a Palm screen. The meaning of the fields is inferred from one book.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Page {
    /// Counted from 0.
    pub number: u16,
    /// The text record, counted from 1.
    pub record: u16,
    /// The offset in that record once it is decompressed.
    pub offset_in_record: u16,
    /// The offset in [`Book::raw_text`].
    pub offset: usize,
    /// The reader's font state there.
    pub font_state: u16,
}

impl Page {
    pub(crate) const SIZE: usize = 12;

    fn read(input: &mut Reader<'_>) -> Result<Self, Truncated> {
        Ok(Self {
            number: input.u16_be()?,
            record: input.u16_be()?,
            offset_in_record: input.u16_be()?,
            offset: input.u32_be()? as usize,
            font_state: input.u16_be()?,
        })
    }

    pub(crate) fn all_in(record: &[u8]) -> impl Iterator<Item = Self> {
        let entries = record.chunks(Self::SIZE);
        entries.filter_map(|entry| Self::read(&mut Reader::new(entry)).ok())
    }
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

/// The chapters that the tags of a text mark. Those without a title are left out.
pub(crate) fn outline(mut events: Events<'_>, mut budget: Budget) -> Result<Vec<Chapter>> {
    let mut chapters: Vec<Chapter> = Vec::new();
    let mut open: Vec<(Style, usize)> = Vec::new();
    loop {
        if open.is_empty() {
            events.skip_to_tag();
        }
        let Some((event, range)) = events.next() else {
            break;
        };
        let (depth, text) = match event {
            Event::ContentsEntry { depth, title } => (Some(depth), title),
            Event::Start(style) if style.chapter_depth().is_some() => {
                open.push((style, chapters.len()));
                (style.chapter_depth(), Cow::default())
            }
            Event::End(style) => {
                open.retain(|&(other, _)| other != style);
                continue;
            }
            Event::Text(text) => (None, text),
            Event::LineBreak | Event::Tab { .. } => (None, " ".into()),
            _ => continue,
        };
        if let Some(depth) = depth {
            budget.spend(size_of::<Chapter>() + text.len())?;
            chapters.push(Chapter {
                offset: range.start,
                depth,
                title: text.into_owned(),
            });
        } else if let Some(&(_, innermost)) = open.last() {
            budget.spend(text.len())?;
            chapters[innermost].title += &text;
        }
    }
    for chapter in &mut chapters {
        let words = chapter.title.split_ascii_whitespace();
        let spaced = words.flat_map(|word| [" ", word]).skip(1);
        chapter.title = spaced.collect();
    }
    chapters.retain(|chapter| !chapter.title.is_empty());
    Ok(chapters)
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

    /// The chapters that the tags in the text mark, in reading order.
    ///
    /// This is the better table of contents: calibre stores its index out of order and without
    /// letters beyond ASCII, and a [`Form::MakeBook`](crate::Form::MakeBook) book has no index.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text).
    pub fn outline(&self) -> Result<Vec<Chapter>> {
        let mut budget = self.limits.budget();
        let pml = self.main_pml(&mut budget)?;
        outline(Events::from_bytes(&pml, self.encoding()), budget)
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
