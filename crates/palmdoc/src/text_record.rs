//! The records that hold the text, for documents and Mobipocket books alike.

use alloc::{borrow::Cow, vec::Vec};
use core::ops::Range;

use bytes_util::Budget;

use crate::{
    Compression, Error, Fault, Limits, Record, Result, decompress_into, decompressed_len,
    header::Header,
};

/// A copy of ten bytes takes two.
const MAX_EXPANSION: usize = 5;

/// One record of the text. It may start or end inside a character.
#[derive(Clone, Copy, Debug)]
pub struct TextRecord<'d> {
    index: usize,
    stored: &'d [u8],
    header: &'d Header,
    limits: Limits,
}

impl<'d> TextRecord<'d> {
    /// Its place in the database. The first text record is 1.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The bytes in the file.
    pub fn stored(&self) -> &'d [u8] {
        self.stored
    }

    /// The bytes of the text.
    ///
    /// # Errors
    ///
    /// If the record is encrypted or damaged, or goes past the [`Limits`].
    pub fn data(&self) -> Result<Cow<'d, [u8]>> {
        let (body, compression) = self.body()?;
        let mut budget = self.limits.budget();
        if compression == Compression::None {
            budget.spend(body.len())?;
            return Ok(Cow::Borrowed(body));
        }
        let mut text = Vec::new();
        self.append_to(&mut text, &mut budget)?;
        Ok(Cow::Owned(text))
    }

    /// The size of [`data`](Self::data), found without decompressing.
    pub(crate) fn len(&self) -> Result<usize> {
        match self.body()? {
            (body, Compression::None) => Ok(body.len()),
            (body, Compression::PalmDoc) => {
                decompressed_len(body).map_err(|error| self.damaged(Fault::Undecodable(error)))
            }
        }
    }

    fn append_to(&self, out: &mut Vec<u8>, budget: &mut Budget) -> Result<()> {
        let (body, compression) = self.body()?;
        // Only a record that could go past the limit is worth measuring first.
        let room = budget.remaining();
        if body.len().saturating_mul(MAX_EXPANSION) > room && self.len()? > room {
            return Err(budget.exceeded().into());
        }
        let start = out.len();
        match compression {
            Compression::None => out.extend_from_slice(body),
            Compression::PalmDoc => decompress_into(body, out)
                .map_err(|error| self.damaged(Fault::Undecodable(error)))?,
        }
        Ok(budget.spend(out.len() - start)?)
    }

    /// The stored text without Mobipocket's trailing entries.
    fn body(&self) -> Result<(&'d [u8], Compression)> {
        let compression = self.header.readable()?;
        let body = strip_entries(self.stored, self.header.trailing_entries());
        let body = body.ok_or_else(|| self.damaged(Fault::TrailingEntries))?;
        Ok((body, compression))
    }

    fn damaged(&self, fault: Fault) -> Error {
        let record = self.index;
        Error::Damaged { record, fault }
    }
}

/// Each entry ends in its own size. The one of bit 0 lies first, and repeats the rest of a
/// character that the record cuts.
fn strip_entries(mut record: &[u8], entries: u16) -> Option<&[u8]> {
    for _ in 0..(entries >> 1).count_ones() {
        // Seven bits to a byte, read backwards until one has its top bit set.
        let mut size = 0;
        for (place, byte) in record.iter().rev().take(4).enumerate() {
            size |= usize::from(byte & 0x7F) << (7 * place);
            if byte & 0x80 != 0 {
                break;
            }
        }
        record = &record[..record.len().checked_sub(size)?];
    }
    if entries & 1 != 0 {
        let size = usize::from(record.last()? & 3) + 1;
        record = &record[..record.len().checked_sub(size)?];
    }
    Some(record)
}

/// All the text records of a database.
#[derive(Clone, Copy)]
pub(crate) struct TextRecords<'d> {
    records: &'d [Record<'d>],
    pub(crate) header: &'d Header,
    limits: Limits,
}

impl<'d> TextRecords<'d> {
    pub(crate) fn new(all: &'d [Record<'d>], header: &'d Header, limits: Limits) -> Self {
        Self {
            records: &all[1..all.len().min(1 + header.record_count)],
            header,
            limits,
        }
    }

    pub(crate) fn count(self) -> usize {
        self.records.len()
    }

    /// The records at these places in the text, counted from 0.
    fn span(
        self,
        places: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = TextRecord<'d>> + ExactSizeIterator {
        places.map(move |place| TextRecord {
            index: place + 1,
            stored: &self.records[place].data,
            header: self.header,
            limits: self.limits,
        })
    }

    pub(crate) fn iter(
        self,
    ) -> impl DoubleEndedIterator<Item = TextRecord<'d>> + ExactSizeIterator {
        self.span(0..self.count())
    }

    pub(crate) fn join(self, places: Range<usize>) -> Result<Vec<u8>> {
        self.header.readable()?;
        let mut budget = self.limits.budget();
        let usual = |record: TextRecord<'_>| {
            let most = record.stored.len().saturating_mul(MAX_EXPANSION);
            most.min(self.header.record_size)
        };
        let usual: usize = self.span(places.clone()).map(usual).sum();
        let mut text = Vec::with_capacity(usual.min(budget.remaining()));
        for record in self.span(places) {
            record.append_to(&mut text, &mut budget)?;
        }
        Ok(text)
    }

    pub(crate) fn join_all(self) -> Result<Vec<u8>> {
        self.join(0..self.count())
    }
}
