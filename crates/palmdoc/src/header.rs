//! Record 0: sixteen bytes that describe the text, and what Mobipocket adds to them.

use alloc::vec::Vec;

use bytes_util::{Reader, Truncated, Writer, palm::Database};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::{Error, Result};

pub(crate) const RECORD_SIZE: u16 = 4096;
/// The size of the record that holds a bookmark.
pub(crate) const BOOKMARK_SIZE: usize = 20;

/// Where the fields that edits change lie.
pub(crate) const TEXT_LEN: usize = 4;
pub(crate) const RECORD_COUNT: usize = 8;
pub(crate) const READING_POSITION: usize = 12;

const SIZE: usize = 16;
const HUFF_CDIC: u16 = u16::from_be_bytes(*b"DH");

/// How the text records are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// As they are.
    None = 1,
    /// Each by itself, with [`compress`](crate::compress).
    #[default]
    PalmDoc = 2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub(crate) compression: u16,
    /// Many writers get this wrong, so it is never used to cut or to allocate.
    pub(crate) declared_len: usize,
    pub(crate) record_count: usize,
    pub(crate) record_size: usize,
    /// Mobipocket has other uses for these bytes.
    pub(crate) reading_position: Option<usize>,
    pub(crate) is_encrypted: bool,
    pub(crate) has_size_table: bool,
    pub(crate) mobi: Option<Mobi>,
}

/// The `MOBI` block that follows the first sixteen bytes from Mobipocket 4 on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mobi {
    /// Where the block ends, in record 0.
    pub(crate) end: usize,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) unique_id: u32,
    pub(crate) version: u32,
    /// The offset and size of the full title, in record 0.
    title: Option<(usize, usize)>,
    pub(crate) first_image: Option<usize>,
    /// One bit for each entry that is appended to every text record.
    pub(crate) trailing_entries: u16,
}

impl Header {
    pub(crate) fn of(database: &Database<'_>) -> Result<Self> {
        let record = database
            .records
            .first()
            .map_or(&[][..], |first| &first.data);
        Self::read(record).map_err(|_| Error::ShortHeader(record.len()))
    }

    fn read(record: &[u8]) -> core::result::Result<Self, Truncated> {
        let mut input = Reader::new(record);
        let compression = input.u16_be()?;
        let _zero = input.u16_be()?;
        let declared_len = input.u32_be()? as usize;
        let record_count = usize::from(input.u16_be()?);
        let record_size = input.u16_be()?;
        let position = input.u32_be()?;

        // In a plain document the encryption type is the top of the reading position.
        let has_cipher = matches!(position >> 16, 1 | 2);
        // A long record 0 is Mobipocket's, unless it is padding or has a size for each record.
        let tail = input.rest();
        let is_mobi = tail.starts_with(b"MOBI");
        let fits_table = !tail.is_empty() && tail.len() == 2 * record_count;
        let is_padding = tail.iter().all(|&byte| byte == 0) && !has_cipher;
        let is_plain = tail.is_empty() || fits_table || is_padding;
        let is_mobipocket = is_mobi || tail.starts_with(&[0x0E; 4]) || !is_plain;
        Ok(Self {
            compression,
            declared_len,
            record_count,
            record_size: usize::from(if record_size == 0 {
                RECORD_SIZE
            } else {
                record_size
            }),
            reading_position: (!is_mobipocket).then_some(position as usize),
            is_encrypted: is_mobipocket && has_cipher,
            has_size_table: fits_table && !is_mobipocket,
            mobi: is_mobi.then(|| Mobi::read(record)).transpose()?,
        })
    }

    pub(crate) fn write(compression: Compression, len: u32, count: u16, position: u32) -> Vec<u8> {
        let mut out = Writer::with_capacity(SIZE);
        out.u16_be(compression as u16);
        out.u16_be(0);
        out.u32_be(len);
        out.u16_be(count);
        out.u16_be(RECORD_SIZE);
        out.u32_be(position);
        out.into_bytes()
    }

    pub(crate) fn compression(&self) -> Result<Compression> {
        // 258 is met with in place of 2.
        match self.compression {
            1 | 257 => Ok(Compression::None),
            2 | 258 => Ok(Compression::PalmDoc),
            HUFF_CDIC => Err(Error::HuffCdic),
            other => Err(Error::UnknownCompression(other)),
        }
    }

    /// The compression, or why the text cannot be read at all.
    pub(crate) fn readable(&self) -> Result<Compression> {
        if self.is_encrypted {
            return Err(Error::Encrypted);
        }
        self.compression()
    }

    pub(crate) fn trailing_entries(&self) -> u16 {
        self.mobi.map_or(0, |mobi| mobi.trailing_entries)
    }

    pub(crate) fn is_mobipocket(&self) -> bool {
        self.reading_position.is_none()
    }
}

impl Mobi {
    /// The full title in `record`, the one that this was read from.
    pub(crate) fn title(self, record: &[u8]) -> Option<&[u8]> {
        let (offset, len) = self.title?;
        Reader::at(record, offset).bytes(len).ok()
    }

    fn read(record: &[u8]) -> core::result::Result<Self, Truncated> {
        let word = |offset| Reader::at(record, offset).u32_be();
        // The block grew over the years. A field past its declared end is not there.
        let end = SIZE.saturating_add(word(20)? as usize);
        let later = |offset: usize| {
            let value = word(offset).ok().filter(|_| offset + 4 <= end)?;
            (value != u32::MAX).then_some(value as usize)
        };
        let version = word(36)?;
        Ok(Self {
            end,
            encoding: match word(28)? {
                1252 => Some(WINDOWS_1252),
                65001 => Some(UTF_8),
                _ => None,
            },
            unique_id: word(32)?,
            version,
            title: later(84).zip(later(88)),
            first_image: later(108),
            trailing_entries: later(240).filter(|_| version >= 5).unwrap_or(0) as u16,
        })
    }
}
