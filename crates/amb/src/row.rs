//! What the directory says about one entry.

use core::ops::Range;

use bytes_util::{Reader, Truncated, Writer};

use crate::name::NAME_LEN;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Row {
    pub(crate) name: [u8; NAME_LEN],
    /// Where the entry was when the book was parsed or its word index was made.
    pub(crate) offset: u32,
    pub(crate) len: u16,
    pub(crate) checksum: u16,
}

impl Row {
    pub(crate) const LEN: usize = 20;

    pub(crate) fn read(input: &mut Reader<'_>) -> Result<Self, Truncated> {
        Ok(Self {
            name: input.array()?,
            offset: input.u32_le()?,
            len: input.u16_le()?,
            checksum: input.u16_le()?,
        })
    }

    pub(crate) fn write(&self, out: &mut Writer) {
        out.bytes(&self.name);
        out.u32_le(self.offset);
        out.u16_le(self.len);
        out.u16_le(self.checksum);
    }

    pub(crate) fn span(&self) -> Range<usize> {
        let start = usize::try_from(self.offset).unwrap_or(usize::MAX);
        start..start.saturating_add(self.len.into())
    }
}
