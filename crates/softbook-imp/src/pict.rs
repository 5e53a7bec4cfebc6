//! The device's own bitmap: a header, and rows of grey pixels packed with PackBits.

use alloc::vec::Vec;

use bytes_util::Reader;

use crate::{
    Fault, Limits, ResourceId, Result,
    records::{ByteOrder, Field, Padding, record},
};

record! {
    struct Header {
        version: u16,
        padding: Padding,
        unknown: u32,
        bits_per_pixel: u32,
        height: u32,
        width: u32,
        bytes_per_row: u32,
        unknown_2: u32,
        unknown_3: u16,
    }
}

/// The pixels of a `PICT` image.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bitmap {
    /// The pixels in a row.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// One byte for each pixel, row by row from the top: 0 is black and 255 is white.
    pub pixels: Vec<u8>,
}

impl Header {
    /// Reads a header that fits the bytes after it.
    fn parse(input: &mut Reader<'_>) -> core::result::Result<Self, Fault> {
        // The version is a small number, so its first byte tells the order.
        let order = match input.rest() {
            [0, ..] => ByteOrder::Big,
            _ => ByteOrder::Little,
        };
        let header = Self::read(input, order)?;
        if !matches!(header.bits_per_pixel, 1 | 2 | 4 | 8) {
            return Err(Fault::Malformed("the depth is not 1, 2, 4 or 8 bits"));
        }
        let row_bits = u64::from(header.width) * u64::from(header.bits_per_pixel);
        if row_bits == 0 || header.height == 0 || row_bits > u64::from(header.bytes_per_row) * 8 {
            return Err(Fault::Malformed("the size is zero or exceeds the rows"));
        }
        // Two bytes of PackBits give at most 128.
        if header.packed_len() / 64 > input.rest().len() {
            return Err(Fault::Malformed("truncated: too few bytes for its size"));
        }
        Ok(header)
    }

    fn packed_len(&self) -> usize {
        (self.height as usize).saturating_mul(self.bytes_per_row as usize)
    }

    fn decoded_len(&self) -> usize {
        let pixels = (self.height as usize).saturating_mul(self.width as usize);
        pixels.max(self.packed_len())
    }
}

impl Bitmap {
    /// The width and the height.
    pub(crate) fn size(bytes: &[u8]) -> Option<[u32; 2]> {
        let header = Header::parse(&mut Reader::new(bytes)).ok()?;
        Some([header.width, header.height])
    }

    /// The bytes that decoding takes.
    pub(crate) fn cost(bytes: &[u8]) -> usize {
        let header = Header::parse(&mut Reader::new(bytes));
        header
            .map_or(0, |header| header.decoded_len())
            .max(bytes.len())
    }

    pub(crate) fn decode(id: ResourceId, bytes: &[u8], limits: Limits) -> Result<Self> {
        let mut input = Reader::new(bytes);
        let header = Header::parse(&mut input).map_err(|fault| fault.at(id))?;
        limits.budget().spend(header.decoded_len())?;
        let body = input.rest();
        let rows = match unpack_bits(&mut input, header.packed_len()) {
            Ok(rows) if input.is_empty() || body.len() != header.packed_len() => rows,
            // Packing is a setting of the publisher's, and the header is not known to record it.
            _ if body.len() == header.packed_len() => body.to_vec(),
            other => other.map_err(|fault| fault.at(id))?,
        };

        let depth = header.bits_per_pixel as usize;
        let black = 0xFF >> (8 - depth);
        let grey = |row: &[u8], x: usize| {
            let per_byte = 8 / depth;
            let value = row[x / per_byte] >> (8 - depth - x % per_byte * depth) & black;
            0xFF - value * (0xFF / black)
        };
        let pixels = rows
            .chunks_exact(header.bytes_per_row as usize)
            .flat_map(|row| (0..header.width as usize).map(move |x| grey(row, x)))
            .collect();
        Ok(Self {
            width: header.width,
            height: header.height,
            pixels,
        })
    }
}

fn unpack_bits(input: &mut Reader<'_>, len: usize) -> core::result::Result<Vec<u8>, Fault> {
    let mut out = Vec::new();
    while out.len() < len {
        match usize::from(input.u8()?) {
            count @ ..128 => out.extend_from_slice(input.bytes(count + 1)?),
            128 => {}
            count => out.resize(out.len() + 257 - count, input.u8()?),
        }
    }
    out.truncate(len);
    Ok(out)
}
