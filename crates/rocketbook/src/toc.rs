//! The table of contents: where each page lies.

use alloc::vec::Vec;
use core::ops::Range;

use bytes_util::{Reader, Truncated, Writer};

use crate::{Error, Result, header::Header};

/// A row of the table of contents.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) name: [u8; 32],
    pub(crate) len: u32,
    pub(crate) offset: u32,
    pub(crate) flags: u32,
}

impl Entry {
    pub(crate) const LEN: usize = 44;

    fn read(input: &mut Reader<'_>) -> core::result::Result<Self, Truncated> {
        Ok(Self {
            name: input.array()?,
            len: input.u32_le()?,
            offset: input.u32_le()?,
            flags: input.u32_le()?,
        })
    }

    pub(crate) fn write(&self, out: &mut Writer) {
        out.bytes(&self.name);
        out.u32_le(self.len);
        out.u32_le(self.offset);
        out.u32_le(self.flags);
    }

    pub(crate) fn end(&self) -> u64 {
        u64::from(self.offset) + u64::from(self.len)
    }

    /// Where the page lies, unless that is outside the file or on the header or `toc`.
    pub(crate) fn span(&self, file_len: usize, toc: &Range<usize>) -> Option<Range<usize>> {
        let span = self.offset as usize..usize::try_from(self.end()).ok()?;
        let collides = span.start < Header::LEN || (span.start < toc.end && toc.start < span.end);
        (span.end <= file_len && (span.is_empty() || !collides)).then_some(span)
    }
}

/// The rows of the table at `offset`, and where it lies.
pub(crate) fn read(file: &[u8], offset: u32) -> Result<(Vec<Entry>, Range<usize>)> {
    let start = offset as usize;
    if start < Header::LEN {
        return Err(Error::MisplacedToc(offset));
    }
    let read = || {
        let mut input = Reader::at(file, start);
        let count = input.u32_le()? as usize;
        let mut table = input.table(count, Entry::LEN)?;
        let entries = (0..count).map(|_| Entry::read(&mut table));
        Ok((
            entries.collect::<core::result::Result<_, _>>()?,
            start..input.position(),
        ))
    };
    read().map_err(|cut: Truncated| Error::Truncated {
        part: "the table of contents".into(),
        end: cut.offset as u64 + cut.needed as u64,
        len: file.len(),
    })
}
