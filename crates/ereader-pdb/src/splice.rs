//! Changes to the text of a book in the older form, which keeps its metadata there.

use alloc::vec::Vec;
use core::ops::Range;

use bytes_util::{
    Writer,
    palm::{self, Record},
};

use crate::{
    Book, Compression, Form, Metadata, Page, Result, Section, Zoom,
    block::blocks,
    compression::{Compressor, Decompressor},
    pml::{comment, escape::store},
    text::Blocks,
};

impl Book<'_> {
    /// Makes the comment give `metadata`, as far as the name of the database does not.
    pub(crate) fn write_comment(&mut self, metadata: &Metadata) -> Result<()> {
        let (old, encoding) = (self.read_blocks(), self.encoding());
        let wanted = metadata.beyond_label(&comment::read(&old.text, encoding), encoding);
        match comment::revise(&old.text, encoding, &wanted) {
            Some((range, comment)) => self.splice(old, &range, &store(&comment, encoding)),
            None => Ok(()),
        }
    }

    /// Puts `new` in the place of `range`. Only the records that held that are written anew.
    fn splice(&mut self, old: Blocks, range: &Range<usize>, new: &[u8]) -> Result<()> {
        let Blocks {
            text,
            bounds,
            error,
        } = old;
        error.map_or(Ok(()), Err)?;
        let count = bounds.len() - 1;
        let is_masked = matches!(
            self.decompressor()?,
            Decompressor::PalmDoc { is_masked: true }
        );
        // Only masked text is written, and one book cannot have both kinds.
        let (first, end) = if is_masked {
            let first = bounds.partition_point(|&bound| bound <= range.start) - 1;
            let end = bounds.partition_point(|&bound| bound < range.end);
            (first, end.max(first + 1).min(count))
        } else {
            (0, count)
        };
        let (before, after) = (
            &text[bounds[first]..range.start],
            &text[range.end..bounds[end]],
        );
        let span = [before, new, after].concat();
        let blocks: Vec<_> = blocks(&span, Form::MakeBook, self.encoding()).collect();
        if self.database.records.len() - (end - first) + blocks.len() > u16::MAX.into() {
            return Err(palm::Error::TooLarge.into());
        }
        let mut compressor = Compressor::new(Form::MakeBook, Compression::MaskedPalmDoc)?;

        let moved = |offset: usize| match offset.checked_sub(range.end) {
            // The first page goes on starting at a comment that is put before all else.
            Some(past) if offset > 0 => past.saturating_add(range.start + new.len()),
            _ => offset.min(range.start),
        };
        let mut starts = bounds[..first].to_vec();
        let mut start = bounds[first];
        for block in &blocks {
            starts.push(start);
            start += block.len();
        }
        starts.extend(
            bounds[end..count]
                .iter()
                .map(|&later| later - bounds[end] + start),
        );
        self.move_pages(moved, &starts);

        let replaced = 1 + first..1 + end;
        let old_ids = self.database.records[replaced.clone()].iter();
        let old_ids: Vec<_> = old_ids.map(|record| record.id).collect();
        let ids = old_ids.into_iter().chain(self.spare_ids());
        let record = |(block, id): (&[u8], u32)| Record::new(id, compressor.compress(block));
        let records = blocks.into_iter().zip(ids).map(record);
        self.database.records.splice(replaced, records);

        self.header.set_section(Section::Text, 1..1 + starts.len());
        if !is_masked {
            self.header
                .set_version(Compression::MaskedPalmDoc.version());
        }
        self.write_header();
        Ok(())
    }

    /// Keeps each page at its place in the text, whose records will begin at `starts`.
    fn move_pages(&mut self, moved: impl Fn(usize) -> usize, starts: &[usize]) {
        let sections = [Zoom::Small, Zoom::Large].map(Section::Pages);
        for index in sections
            .into_iter()
            .flat_map(|pages| self.directory.section(pages))
        {
            let data = self.database.records[index].data.to_mut();
            let mut out = Writer::new();
            for mut page in Page::all_in(data) {
                page.offset = moved(page.offset);
                let record = starts.partition_point(|&start| start <= page.offset);
                let offset_in_record = page.offset - starts[record - 1];
                page.record = record.try_into().unwrap_or(u16::MAX);
                page.offset_in_record = offset_in_record.try_into().unwrap_or(u16::MAX);
                page.write(&mut out);
            }
            data[..out.position()].copy_from_slice(out.as_bytes());
        }
    }
}
