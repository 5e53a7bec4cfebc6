//! The marked parts of a JPEG file.

use std::iter;

pub(super) const PROGRESSIVE: u8 = 0xC2;
pub(super) const HUFFMAN_TABLES: u8 = 0xC4;
pub(super) const END: u8 = 0xD9;
pub(super) const SCAN: u8 = 0xDA;
pub(super) const QUANTIZATION_TABLES: u8 = 0xDB;
pub(super) const RESTART_INTERVAL: u8 = 0xDD;

pub(super) struct Segment<'a> {
    pub(super) marker: u8,
    pub(super) header: &'a [u8],
    /// What follows up to the next segment, which after [`SCAN`] is coded data.
    pub(super) data: &'a [u8],
}

/// Stops after [`END`], or where the file does.
pub(super) fn segments(file: &[u8]) -> impl Iterator<Item = Segment<'_>> {
    let mut rest = &file[len_before_marker(file)..];
    iter::from_fn(move || {
        let (&[_, marker], after) = rest.split_first_chunk()?;
        let (header, after) = match marker {
            END => (&[][..], &[][..]),
            _ => {
                let (len, after) = after.split_first_chunk()?;
                after.split_at_checked(usize::from(u16::from_be_bytes(*len)).checked_sub(2)?)?
            }
        };
        let data;
        (data, rest) = after.split_at(len_before_marker(after));
        Some(Segment {
            marker,
            header,
            data,
        })
    })
}

/// Passes over stuffed and padding bytes, restarts and the start of the image.
fn len_before_marker(bytes: &[u8]) -> usize {
    let is_marker = |at: &usize| matches!(bytes.get(at + 1), Some(0xC0..=0xCF | 0xD9..=0xFE));
    let found = memchr::memchr_iter(0xFF, bytes).find(is_marker);
    found.unwrap_or(bytes.len())
}
