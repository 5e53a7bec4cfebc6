//! The text as it is stored: one stream of bytes, with control codes in place of markup.

use alloc::vec::Vec;
use core::ops::Range;

use bytes_util::Reader;
use lzss::{Params, RestartPoint};

use crate::{
    Book, Error, Fault, Kind, Place, Result, Zoom,
    records::{COMPRESSION_ID, Compression, Field, PageIndex, SEEK_POINTS_ID, SeekPoint},
};

/// The bytes of the text that are not characters.
pub(crate) mod code {
    pub(crate) const NO_BREAK_SPACE: u8 = 0x09;
    pub(crate) const PAGE_BREAK: u8 = 0x0A;
    pub(crate) const BLOCK: u8 = 0x0B;
    pub(crate) const LINE_BREAK: u8 = 0x0D;
    pub(crate) const TABLE: u8 = 0x0E;
    pub(crate) const IMAGE: u8 = 0x0F;
    pub(crate) const FLOATING_IMAGE: u8 = 0x12;
    pub(crate) const CELL_END: u8 = 0x13;
    pub(crate) const RULE: u8 = 0x14;
    pub(crate) const HEADER: u8 = 0x15;
    pub(crate) const FOOTER: u8 = 0x16;

    pub(crate) fn is_character(byte: u8) -> bool {
        byte >= b' ' || byte == NO_BREAK_SPACE
    }

    /// Whether it is a character that leaves a mark on the page.
    pub(crate) fn is_visible(byte: u8) -> bool {
        byte > b' '
    }

    pub(crate) fn is_image(byte: u8) -> bool {
        matches!(byte, IMAGE | FLOATING_IMAGE)
    }

    pub(crate) fn ends_paragraph(byte: u8) -> bool {
        matches!(
            byte,
            PAGE_BREAK | BLOCK | TABLE | CELL_END | RULE | HEADER | FOOTER
        )
    }
}

impl SeekPoint {
    pub(crate) fn restart_point(&self) -> Option<RestartPoint> {
        let (decoded, compressed) = (self.offset as usize, self.compressed_offset as usize);
        RestartPoint::new(decoded, compressed, self.bit_mask).ok()
    }
}

fn text_error(error: lzss::Error) -> Error {
    match error {
        lzss::Error::Limit(limit) => limit.into(),
        error => Fault::Undecodable(error).at(Place::Text),
    }
}

impl Book<'_> {
    /// The text, decompressed, with its control codes and in its own encoding.
    ///
    /// All offsets in records, in [`pages`](Self::pages) and in anchors count these bytes.
    ///
    /// # Errors
    ///
    /// If the text is encrypted, missing or damaged, or goes past the decoded-size limit.
    pub fn raw_text(&self) -> Result<Vec<u8>> {
        let stored = self.readable_text()?;
        if !self.is_compressed() {
            self.limits.budget().spend(stored.len())?;
            return Ok(stored.to_vec());
        }
        let (params, expected) = (self.text_params(), self.seek_points().1);
        let limits = self.limits.with_max_input(usize::MAX);
        let text = match (lzss::decompress_with(stored, params, limits), expected) {
            // Nothing is lost if the stream goes wrong only after the last byte of the text.
            (Err(lzss::Error::Truncated { .. } | lzss::Error::Distance { .. }), Some(len)) => {
                lzss::decompress_from(stored, params, RestartPoint::START, len)
            }
            (result, _) => result,
        };
        let text = text.map_err(text_error)?;
        // Damage easily makes an end marker, which would otherwise cut the book short in silence.
        match (text.len(), expected) {
            (found, Some(expected)) if found < expected => {
                Err(Fault::TextLength { found, expected }.at(Place::Text))
            }
            _ => Ok(text),
        }
    }

    /// A part of [`raw_text`](Self::raw_text), decompressed from the nearest seek point before it.
    ///
    /// A range that reaches past the end of the text gives the bytes up to the end.
    ///
    /// # Errors
    ///
    /// As [`raw_text`](Self::raw_text), for the part that has to be decompressed.
    pub fn read_range(&self, range: Range<usize>) -> Result<Vec<u8>> {
        let stored = self.readable_text()?;
        if range.is_empty() {
            return Ok(Vec::new());
        }
        let mut budget = self.limits.budget();
        if !self.is_compressed() {
            let part = stored.get(range.start..range.end.min(stored.len()));
            budget.spend(part.map_or(0, <[u8]>::len))?;
            return Ok(part.unwrap_or_default().to_vec());
        }
        let (points, expected) = self.seek_points();
        let point = points
            .iter()
            .rev()
            .filter_map(SeekPoint::restart_point)
            .find(|point| point.decoded_offset() <= range.start)
            .unwrap_or(RestartPoint::START);
        let start = point.decoded_offset();
        let len = (range.end - start).min(budget.remaining().saturating_add(1));
        let mut text =
            lzss::decompress_from(stored, self.text_params(), point, len).map_err(text_error)?;
        budget.spend(text.len())?;
        let found = start.saturating_add(text.len());
        if let Some(expected) = expected.filter(|&expected| found < expected.min(range.end)) {
            return Err(Fault::TextLength { found, expected }.at(Place::Text));
        }
        text.drain(..text.len().min(range.start - start));
        Ok(text)
    }

    /// The part of [`raw_text`](Self::raw_text) that each page shows in one font size.
    ///
    /// The spaces and running headers between two pages belong to neither. For Unicode text, see
    /// [`page_texts`](Self::page_texts).
    ///
    /// # Errors
    ///
    /// If the pagination is damaged or goes past the decoded-size limit.
    pub fn pages(&self, zoom: Zoom) -> Result<Vec<Range<usize>>> {
        let kind = match zoom {
            Zoom::Small => Kind::SMALL_PAGES,
            Zoom::Large => Kind::LARGE_PAGES,
        };
        let mut pages = Vec::new();
        for resource in self.resources_of(kind) {
            let index = PageIndex::read(&mut Reader::new(&resource.data()?), resource.byte_order())
                .map_err(|fault| fault.at(resource.id()))?;
            let range = |[first, last]: [u32; 2]| first as usize..last.saturating_add(1) as usize;
            pages.extend(index.bounds.into_iter().map(range));
        }
        Ok(pages)
    }

    pub(crate) fn text_member(&self) -> Result<usize> {
        self.members
            .iter()
            .position(|member| member.is_text())
            .ok_or(Fault::Missing.at(Place::Text))
    }

    pub(crate) fn readable_text(&self) -> Result<&[u8]> {
        if self.is_encrypted() {
            return Err(Error::Encrypted);
        }
        Ok(&self.members[self.text_member()?].bytes)
    }

    /// Every known book has the usual widths, so they stand in for a damaged record.
    pub(crate) fn text_params(&self) -> Params {
        let declared = |record: Compression| {
            let offset_bits = record.offset_bits.try_into().ok()?;
            Params::new(offset_bits, record.length_bits.try_into().ok()?).ok()
        };
        self.compression_record(COMPRESSION_ID)
            .and_then(declared)
            .unwrap_or(Params::SOFTBOOK)
    }

    /// The seek points, and the length of the text that their last record gives.
    pub(crate) fn seek_points(&self) -> (Vec<SeekPoint>, Option<usize>) {
        let mut points: Vec<SeekPoint> =
            self.compression_record(SEEK_POINTS_ID).unwrap_or_default();
        let last = points.pop_if(|point| point.bit_mask == 0);
        (points, last.map(|last| last.offset as usize))
    }

    fn compression_record<T: Field>(&self, number: u16) -> Option<T> {
        let resource = self.resource(Kind::COMPRESSION.id(number))?;
        let data = resource.data().ok()?;
        T::read(&mut Reader::new(&data), resource.byte_order()).ok()
    }
}
