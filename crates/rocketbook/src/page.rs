//! A page, which is the format's word for any named part of a book.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::{fmt, ops::Range};

use bytes_util::{LimitExceeded, layout::Slot, nul_padded, text, until_nul};
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::{
    Damage, Error, Html, Result,
    chunks::{Chunks, Inflated, Stop, clip},
    error::narrow,
    png,
    toc::Entry,
};

pub(crate) const ENCRYPTED: u32 = 1;
pub(crate) const INFO: u32 = 2;
pub(crate) const DEFLATED: u32 = 8;

/// What a page holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum PageKind {
    /// The book's metadata: see [`Info`](crate::Info).
    Info,
    /// Text, or the "Go To" menu: see [`Html`].
    Html,
    /// The paragraphs and anchors of an HTML page (`.hidx`).
    HtmlIndex,
    /// The headwords of an HTML page in a dictionary (`.hkey`).
    KeyIndex,
    /// An image, which should be a PNG file.
    Image,
    /// A sound (`.wav`).
    Audio,
    /// Anything else.
    Other,
}

impl PageKind {
    pub(crate) fn from_name(name: &str) -> Self {
        match split_suffix(name).1.to_ascii_lowercase().as_str() {
            "info" => Self::Info,
            "html" | "htm" | "xhtml" => Self::Html,
            "hidx" => Self::HtmlIndex,
            "hkey" => Self::KeyIndex,
            "png" | "gif" | "jpg" | "jpeg" | "bmp" => Self::Image,
            "wav" => Self::Audio,
            _ => Self::Other,
        }
    }
}

/// The parts of a name before and after its last dot.
pub(crate) fn split_suffix(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or((name, ""))
}

/// How much a page may decode to: its share of the book's limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub(crate) share: usize,
    pub(crate) book: usize,
}

/// One named part of a book: text, an index, an image, a sound or the metadata.
#[derive(Clone)]
pub struct Page<'a> {
    /// Its offset and length are those of the source file, and are used only if it is `misplaced`.
    pub(crate) entry: Entry,
    pub(crate) misplaced: bool,
    pub(crate) stored: Cow<'a, [u8]>,
    pub(crate) slot: Slot<'a>,
    pub(crate) index: usize,
    pub(crate) kind: PageKind,
    pub(crate) encoding: &'static Encoding,
    pub(crate) allowance: Allowance,
    name: String,
}

impl fmt::Debug for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Page")
            .field("name", &self.name)
            .field("kind", &self.kind)
            .field("stored_len", &self.stored.len())
            .finish_non_exhaustive()
    }
}

/// Pages are equal if they store the same under the same name, wherever they lie in their files.
impl PartialEq for Page<'_> {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.entry.flags, self.misplaced, self.encoding)
            == (
                &other.name,
                other.entry.flags,
                other.misplaced,
                other.encoding,
            )
            && self.stored == other.stored
    }
}

impl Eq for Page<'_> {}

impl<'a> Page<'a> {
    pub(crate) fn new(entry: Entry, stored: Cow<'a, [u8]>) -> Self {
        let name = text::decode_utf8_or(until_nul(&entry.name), WINDOWS_1252).into_owned();
        let kind = match PageKind::from_name(&name) {
            _ if entry.flags & INFO != 0 => PageKind::Info,
            PageKind::Other if stored.starts_with(png::SIGNATURE) => PageKind::Image,
            kind => kind,
        };
        Self {
            entry,
            misplaced: false,
            stored,
            slot: Slot::default(),
            index: 0,
            kind,
            encoding: WINDOWS_1252,
            allowance: Allowance {
                share: usize::MAX,
                book: usize::MAX,
            },
            name,
        }
    }

    pub(crate) fn create(name: &str, flags: u32, stored: Vec<u8>) -> Result<Self> {
        let entry = Entry {
            name: nul_padded(name.as_bytes()).ok_or_else(|| Error::BadName {
                name: name.into(),
                expected: "at most 32 bytes",
            })?,
            len: narrow(stored.len())?,
            offset: 0,
            flags,
        };
        Ok(Self::new(entry, stored.into()))
    }

    /// The name in the table of contents. It is untrusted: do not use it as a path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The position in [`Book::pages`](crate::Book::pages). Unlike the name, it is always unique.
    pub fn index(&self) -> usize {
        self.index
    }

    /// What the page holds.
    pub fn kind(&self) -> PageKind {
        self.kind
    }

    /// Whether the page is encrypted.
    pub fn is_encrypted(&self) -> bool {
        self.entry.flags & ENCRYPTED != 0
    }

    /// Whether the page is stored as deflated chunks.
    pub fn is_compressed(&self) -> bool {
        self.entry.flags & DEFLATED != 0
    }

    /// The bytes as they are in the file.
    pub fn stored(&self) -> &[u8] {
        &self.stored
    }

    /// The content, decompressed and otherwise untouched.
    ///
    /// # Errors
    ///
    /// If the page is encrypted or damaged, or the book decodes to more than its limit.
    pub fn data(&self) -> Result<Cow<'_, [u8]>> {
        Ok(match self.chunks()? {
            Some(chunks) => Cow::Owned(self.inflate(&chunks)?.data),
            None => Cow::Borrowed(&self.stored),
        })
    }

    /// A range of [`data`](Self::data), for which only the chunks that hold it are inflated.
    /// The result is shorter than the range if the page ends first.
    ///
    /// # Errors
    ///
    /// As for [`data`](Self::data), but damage to other chunks does not matter.
    pub fn read_range(&self, range: Range<usize>) -> Result<Vec<u8>> {
        match self.chunks()? {
            Some(chunks) => chunks
                .inflate_range(range, self.allowance.share)
                .map_err(|stop| self.stopped(stop)),
            None => Ok(clip(&self.stored, range).to_vec()),
        }
    }

    /// The content as HTML in the book's [encoding](crate::Book::encoding).
    ///
    /// # Errors
    ///
    /// As for [`data`](Self::data).
    pub fn html(&self) -> Result<Html<'_>> {
        self.as_html(self.data()?)
    }

    pub(crate) fn as_html<'d>(&self, data: Cow<'d, [u8]>) -> Result<Html<'d>> {
        // A byte above ASCII can take three in UTF-8. Only a page near its limit is worth counting.
        let share = self.allowance.share;
        let wide = || data.iter().filter(|byte| !byte.is_ascii()).count();
        if data.len() > share / 3 && wide().saturating_mul(2).saturating_add(data.len()) > share {
            return Err(self.stopped(Stop::Limit));
        }
        Ok(Html::new(data, self.encoding))
    }

    /// The chunks, or `None` for a page that is stored as it is.
    pub(crate) fn chunks(&self) -> Result<Option<Chunks<'_>>> {
        if self.misplaced {
            let Entry { offset, len, .. } = self.entry;
            return Err(self.stopped(Damage::Misplaced { offset, len }.into()));
        }
        if self.is_encrypted() {
            return Err(Error::Encrypted);
        }
        // An empty page needs no table of chunks, whatever its flags say.
        let has_chunks = self.is_compressed() && !self.stored.is_empty();
        let chunks = has_chunks.then(|| Chunks::parse(&self.stored));
        chunks
            .transpose()
            .map_err(|damage| self.stopped(damage.into()))
    }

    pub(crate) fn inflate(&self, chunks: &Chunks<'_>) -> Result<Inflated> {
        chunks
            .inflate(self.allowance.share)
            .map_err(|stop| self.stopped(stop))
    }

    /// The length of the data, as far as it can be told without inflating.
    pub(crate) fn likely_len(&self) -> usize {
        let chunks = self.chunks().ok().flatten();
        let inflated = chunks.map_or(0, |chunks| chunks.likely_len());
        inflated.max(self.stored.len())
    }

    fn stopped(&self, stop: Stop) -> Error {
        match stop {
            Stop::Limit => LimitExceeded::Decoded(self.allowance.book).into(),
            Stop::Damaged(damage) => Error::Damaged {
                name: self.name.clone(),
                damage,
            },
        }
    }

    /// Takes the content of `new`, and keeps its own name and place.
    pub(crate) fn replace_content(&mut self, new: Self) {
        self.entry.flags = new.entry.flags;
        self.misplaced = new.misplaced;
        self.stored = new.stored;
        self.allowance = new.allowance;
    }

    pub(crate) fn into_owned(self) -> Page<'static> {
        Page {
            stored: Cow::Owned(self.stored.into_owned()),
            slot: self.slot.into_owned(),
            ..self
        }
    }
}
