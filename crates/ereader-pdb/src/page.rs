//! The entries of a page index.

use bytes_util::{Reader, Truncated, Writer};

/// Where a page starts on a Palm screen. The meaning of the fields is inferred from two books.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Page {
    /// Counted from 0.
    pub number: u16,
    /// The text record, counted from 1.
    pub record: u16,
    /// The offset in that record once it is decompressed.
    pub offset_in_record: u16,
    /// The offset in [`Book::raw_text`](crate::Book::raw_text).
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

    pub(crate) fn write(&self, out: &mut Writer) {
        out.u16_be(self.number);
        out.u16_be(self.record);
        out.u16_be(self.offset_in_record);
        out.u32_be(u32::try_from(self.offset).unwrap_or(u32::MAX));
        out.u16_be(self.font_state);
    }

    pub(crate) fn all_in(record: &[u8]) -> impl Iterator<Item = Self> {
        let entries = record.chunks(Self::SIZE);
        entries.filter_map(|entry| Self::read(&mut Reader::new(entry)).ok())
    }
}
