//! Reading the main text.

use alloc::{string::String, vec, vec::Vec};
use core::ops::Range;

use bytes_util::Budget;

use crate::{
    Book, Compression, Error, Form, Result, Section,
    compression::{self, Decompressor},
    pml::{Events, lexer::max_utf8_len},
};

/// The main text up to its first damaged record.
pub(crate) struct Blocks {
    pub(crate) text: Vec<u8>,
    /// Where each record starts in the text, and where the last one ends.
    pub(crate) bounds: Vec<usize>,
    /// Why the text is not whole.
    pub(crate) error: Option<Error>,
}

impl Book<'_> {
    /// The main text as PML, decompressed, in the book's encoding.
    ///
    /// # Errors
    ///
    /// If the book is encrypted, a text record is damaged, or the text is above the decoded limit.
    pub fn raw_text(&self) -> Result<Vec<u8>> {
        let records = self.directory.section(Section::Text);
        self.decompress(records, &mut self.limits.budget())
    }

    /// The main text, parsed. The ranges index [`raw_text`](Self::raw_text).
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text).
    pub fn events(&self) -> Result<Events<'static>> {
        let pml = self.main_pml(&mut self.limits.budget())?;
        Ok(Events::from_bytes(pml, self.encoding()))
    }

    /// The main text without markup, with LF line ends. The [`notes`](Self::notes) are apart.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text).
    pub fn text(&self) -> Result<String> {
        self.events().map(Events::text)
    }

    /// The part of [`raw_text`](Self::raw_text) within `range`, which may reach past its end.
    ///
    /// With [`text_sizes`](Self::text_sizes), the records before the range are not decompressed.
    /// Their sizes are taken on trust; [`validate`](Self::validate) checks them.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text), but only for the records that are read.
    pub fn read_range(&self, range: Range<usize>) -> Result<Vec<u8>> {
        let count = self.directory.section(Section::Text).len();
        let sizes = self.text_sizes().filter(|sizes| sizes.len() == count);
        let sizes = sizes.unwrap_or_default();
        match self.read_range_by(&range, &sizes)? {
            Some(text) => Ok(text),
            None => Ok(self.read_range_by(&range, &[])?.unwrap_or_default()),
        }
    }

    /// Gives `None` if a record turns out to have another size than `sizes` says.
    fn read_range_by(&self, range: &Range<usize>, sizes: &[u16]) -> Result<Option<Vec<u8>>> {
        let mut decompressor = self.decompressor()?;
        let mut budget = self.limits.budget();
        let (mut text, mut block) = (Vec::new(), Vec::new());
        let mut start = 0;
        let records = self.directory.section(Section::Text);
        for (index, record) in records.clone().enumerate() {
            let size = sizes.get(index).map(|&size| usize::from(size));
            if start >= range.end || range.is_empty() {
                break;
            }
            // The last record is always read, so that sizes which are all too small are found out.
            if let Some(size) = size
                && start + size <= range.start
                && record + 1 < records.end
            {
                start += size;
                continue;
            }
            block.clear();
            decompressor.append(record, self.record(record), &mut block, &mut budget)?;
            if size.is_some_and(|size| size != block.len()) {
                return Ok(None);
            }
            let within = |offset: usize| offset.saturating_sub(start).min(block.len());
            text.extend_from_slice(&block[within(range.start)..within(range.end)]);
            start = start.saturating_add(block.len());
        }
        Ok(Some(text))
    }

    /// The decompressed size of each text record, if the book lists them.
    pub fn text_sizes(&self) -> Option<Vec<u16>> {
        let (sizes, _) = self.record(self.directory.text_sizes?).as_chunks();
        Some(sizes.iter().copied().map(u16::from_be_bytes).collect())
    }

    pub(crate) fn read_blocks(&self) -> Blocks {
        let (mut text, mut bounds) = (Vec::new(), vec![0]);
        let mut budget = self.limits.budget();
        let mut read = || {
            let mut decompressor = self.decompressor()?;
            for record in self.directory.section(Section::Text) {
                decompressor.append(record, self.record(record), &mut text, &mut budget)?;
                bounds.push(text.len());
            }
            spend_on_unicode(&text, &mut budget)
        };
        let error = read().err();
        if let Some(Error::Limit(_)) = error {
            text = Vec::new();
        }
        Blocks {
            text,
            bounds,
            error,
        }
    }

    pub(crate) fn main_pml(&self, budget: &mut Budget) -> Result<Vec<u8>> {
        self.pml(self.directory.section(Section::Text), budget)
    }

    /// Decompresses text that is to become Unicode.
    pub(crate) fn pml(&self, records: Range<usize>, budget: &mut Budget) -> Result<Vec<u8>> {
        let pml = self.decompress(records, budget)?;
        spend_on_unicode(&pml, budget)?;
        Ok(pml)
    }

    pub(crate) fn decompress(&self, records: Range<usize>, budget: &mut Budget) -> Result<Vec<u8>> {
        let mut decompressor = self.decompressor()?;
        // Prose compresses to a little under half, so this nearly always saves moving the text.
        let stored: usize = records.clone().map(|index| self.record(index).len()).sum();
        let mut text = Vec::with_capacity(stored.saturating_mul(3).min(budget.remaining()));
        for record in records.clone() {
            decompressor.append(record, self.record(record), &mut text, budget)?;
        }
        // The room that a note is decoded in is far larger than most notes.
        if records.len() == 1 {
            text.shrink_to_fit();
        }
        Ok(text)
    }

    pub(crate) fn decompressor(&self) -> Result<Decompressor> {
        if self.is_encrypted() {
            return Err(Error::Encrypted);
        }
        let version = self.header.version();
        let compression = self
            .compression()
            .ok_or(Error::UnknownCompression(version))?;
        let first = || self.records(Section::Text).find(|data| !data.is_empty());
        // Other readers disagree on whether version 2 of the older form is masked.
        let is_masked = compression == Compression::PalmDoc
            && self.form() == Form::MakeBook
            && first().is_some_and(compression::looks_masked);
        Ok(Decompressor::new(if is_masked {
            Compression::MaskedPalmDoc
        } else {
            compression
        }))
    }
}

/// What text can grow by as UTF-8 counts against the limit too.
pub(crate) fn spend_on_unicode(pml: &[u8], budget: &mut Budget) -> Result<()> {
    Ok(budget.spend(max_utf8_len(pml) - pml.len())?)
}
