//! The little that has to be known of a PNG file.

use bytes_util::Reader;

/// The signature, then the length and type of the chunk that always comes first.
const START: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR";
const END: &[u8] = b"IEND\xAE\x42\x60\x82";

pub(crate) struct Png {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) bits_per_pixel: u16,
}

impl Png {
    /// Gives `None` unless `file` begins and ends as a PNG file does.
    pub(crate) fn read(file: &[u8]) -> Option<Self> {
        let mut input = Reader::new(file.strip_prefix(START).filter(|rest| has_end(rest))?);
        let (width, height) = (input.u32_be().ok()?, input.u32_be().ok()?);
        let [depth, color_type] = input.array().ok()?;
        let channels = match color_type {
            2 => 3,
            4 => 2,
            6 => 4,
            _ => 1,
        };
        Some(Self {
            width,
            height,
            bits_per_pixel: channels * u16::from(depth),
        })
    }
}

/// Whether `bytes` begin as a PNG file does, as far as they go, and do not end as one.
pub(crate) fn is_cut(bytes: &[u8]) -> bool {
    (bytes.starts_with(START) || START.starts_with(bytes)) && !has_end(bytes)
}

/// Whether the closing chunk is there. Padding may follow it.
fn has_end(bytes: &[u8]) -> bool {
    bytes.windows(END.len()).rev().any(|window| window == END)
}
