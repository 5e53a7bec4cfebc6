use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt;

use bytes_util::{layout::Slot, until_nul};

use crate::{
    Error, Result, code_page, mvcomp,
    name::{self, Key},
    row::Row,
};

/// The most bytes that an entry stores, and that a DOS reader has room to unpack.
pub(crate) const MAX_LEN: usize = u16::MAX as usize;

/// What an entry is for. The format tells that by its name alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntryKind {
    /// `*.ama`, or `*.amc` when compressed.
    Article,
    /// `title`.
    Title,
    /// `unicode.map`, which describes the code page.
    Map,
    /// `DICT.IDX`.
    WordIndex,
    /// Anything else. If a link leads to it, it is read as an article.
    Other,
}

impl EntryKind {
    /// The kind of an entry that has this name.
    pub fn of(name: &str) -> Self {
        match name {
            _ if name::article_stem(name.as_bytes()).is_some() => Self::Article,
            _ if name.eq_ignore_ascii_case(name::TITLE) => Self::Title,
            _ if name.eq_ignore_ascii_case(name::MAP) => Self::Map,
            _ if name.eq_ignore_ascii_case(name::WORD_INDEX) => Self::WordIndex,
            _ => Self::Other,
        }
    }
}

/// Where the bytes of an entry lie.
#[derive(Clone, Debug)]
pub(crate) enum Location<'a> {
    /// Among the other payloads, and free to move with them.
    Slot(Slot<'a>),
    /// Partly or wholly past the end of the file.
    PastEnd,
    InDirectory,
}

/// One file in an [`Archive`](crate::Archive).
///
/// Entries are equal if their names, checksums and stored bytes are, wherever they lie.
#[derive(Clone)]
pub struct Entry<'a> {
    name: String,
    pub(crate) row: Row,
    pub(crate) location: Location<'a>,
    stored: Cow<'a, [u8]>,
}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry")
            .field("name", &self.name)
            .field("stored_len", &self.stored.len())
            .finish_non_exhaustive()
    }
}

impl<'a> Entry<'a> {
    pub(crate) fn found(row: Row, location: Location<'a>, stored: &'a [u8]) -> Self {
        Self {
            name: code_page::decode_name(until_nul(&row.name)),
            row,
            location,
            stored: Cow::Borrowed(stored),
        }
    }

    pub(crate) fn new(name: &str, data: Vec<u8>) -> Result<Self> {
        let row = Row {
            name: name::check(name)?,
            ..Row::default()
        };
        let mut entry = Self::found(row, Location::Slot(Slot::default()), &[]);
        entry.set_data(data)?;
        Ok(entry)
    }

    /// Stores `data`, compressed if the name says so. On failure nothing changes.
    pub(crate) fn set_data(&mut self, data: Vec<u8>) -> Result<()> {
        let checked_len = |bytes: &[u8]| {
            u16::try_from(bytes.len()).map_err(|_| Error::EntryTooLarge {
                name: self.name.clone(),
                len: bytes.len(),
            })
        };
        checked_len(&data)?;
        let stored = match self.kind() {
            EntryKind::Article if self.is_compressed() => mvcomp::compress(&data),
            EntryKind::Map if data.len() != code_page::MAP_LEN => {
                return Err(Error::BadMap(data.len()));
            }
            _ => data,
        };
        self.row.len = checked_len(&stored)?;
        self.row.checksum = bsd_sum(&stored);
        self.stored = Cow::Owned(stored);
        if !matches!(self.location, Location::Slot(_)) {
            self.location = Location::Slot(Slot::default());
        }
        Ok(())
    }

    /// The name, in the case in which it is stored. Bytes outside ASCII are read as CP437.
    ///
    /// It comes from the file, so it is not safe to use as a path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the entry is for.
    pub fn kind(&self) -> EntryKind {
        EntryKind::of(&self.name)
    }

    /// Whether this is an `.amc` article, which is stored in [MVCOMP](mvcomp).
    pub fn is_compressed(&self) -> bool {
        self.kind() == EntryKind::Article && self.name.ends_with(['c', 'C'])
    }

    /// The bytes as the file holds them. Of a truncated entry, those that are left.
    pub fn stored(&self) -> &[u8] {
        &self.stored
    }

    /// The content, decompressed. Like the reference reader, this does not look at the checksum.
    ///
    /// # Errors
    ///
    /// If the entry is truncated or misplaced, or does not decompress.
    pub fn data(&self) -> Result<Cow<'_, [u8]>> {
        self.check_location()?;
        if !self.is_compressed() {
            return Ok(Cow::Borrowed(&self.stored));
        }
        let data = mvcomp::decompress(&self.stored).map_err(|damage| Error::Damaged {
            name: self.name.clone(),
            damage,
        })?;
        Ok(Cow::Owned(data))
    }

    /// The checksum that the directory gives for the stored bytes.
    pub fn checksum(&self) -> u16 {
        self.row.checksum
    }

    /// Whether all the stored bytes are there and have that checksum.
    pub fn is_intact(&self) -> bool {
        self.check_location().is_ok() && bsd_sum(&self.stored) == self.row.checksum
    }

    pub(crate) fn check_location(&self) -> Result<()> {
        match self.location {
            Location::PastEnd if self.row.len > 0 => Err(Error::TruncatedEntry {
                name: self.name.clone(),
                len: self.row.len.into(),
                available: self.stored.len(),
            }),
            Location::InDirectory if self.row.len > 0 => Err(Error::MisplacedEntry {
                name: self.name.clone(),
                offset: self.row.offset,
            }),
            _ => Ok(()),
        }
    }

    pub(crate) fn key(&self) -> Key {
        Key::of_field(&self.row.name)
    }

    pub(crate) fn into_owned(self) -> Entry<'static> {
        Entry {
            name: self.name,
            row: self.row,
            location: match self.location {
                Location::Slot(slot) => Location::Slot(slot.into_owned()),
                Location::PastEnd => Location::PastEnd,
                Location::InDirectory => Location::InDirectory,
            },
            stored: Cow::Owned(self.stored.into_owned()),
        }
    }
}

impl PartialEq for Entry<'_> {
    fn eq(&self, other: &Self) -> bool {
        let unplaced = |row| Row { offset: 0, ..row };
        unplaced(self.row) == unplaced(other.row) && self.stored == other.stored
    }
}

impl Eq for Entry<'_> {}

/// The checksum of `sum -r`.
pub(crate) fn bsd_sum(bytes: &[u8]) -> u16 {
    let add = |sum: u16, &byte: &u8| sum.rotate_right(1).wrapping_add(byte.into());
    bytes.iter().fold(0, add)
}
