//! As much of PNG as it takes to tell whether the device can show an image.

use bytes_util::Reader;

use crate::Fault;

pub(crate) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// Walks the chunks of a PNG file. Its pixels are not decoded.
pub(crate) fn fault(data: &[u8]) -> Option<Fault> {
    let Some(chunks) = data.strip_prefix(SIGNATURE) else {
        return Some(Fault::NotPng);
    };
    let mut input = Reader::new(chunks);
    let mut chunks = core::iter::from_fn(|| {
        let len = input.u32_be().ok()? as usize;
        let chunk = (input.array::<4>().ok()?, input.bytes(len).ok()?);
        input.u32_be().ok().map(|_checksum| chunk)
    });
    let header = chunks.next().filter(|(kind, _)| kind == b"IHDR");
    match (header, chunks.any(|(kind, _)| kind == *b"IEND")) {
        // One bit a pixel, and not interlaced.
        (Some((_, [.., 1, _, _, _, 0])), true) => None,
        (Some(_), true) => Some(Fault::NotBlackAndWhite),
        _ => Some(Fault::BrokenPng),
    }
}
