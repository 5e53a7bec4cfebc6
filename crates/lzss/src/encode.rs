use alloc::vec::Vec;
use core::{num::NonZeroUsize, ops::Range};

use crate::{
    Params, RestartPoint,
    bits::BitWriter,
    matches::{Finder, Match},
    params::LITERAL_BITS,
};

/// Compresses `data` as one stream, end marker included.
pub fn compress(data: &[u8], params: Params) -> Vec<u8> {
    compress_with_restarts(data, params, NonZeroUsize::MAX).0
}

/// Compresses `data` as one stream that can also be entered after every `interval` decoded bytes.
///
/// The points are in order, and leave out [`RestartPoint::START`] and the end of the data.
/// A SoftBook's text has an interval of 16,384.
pub fn compress_with_restarts(
    data: &[u8],
    params: Params,
    interval: NonZeroUsize,
) -> (Vec<u8>, Vec<RestartPoint>) {
    let mut encoder = Encoder {
        data,
        params,
        finder: Finder::new(data, params),
        out: BitWriter::default(),
    };
    let mut points = Vec::new();
    for start in (0..data.len()).step_by(interval.get()) {
        if start > 0 {
            points.push(RestartPoint::at_bit(start, encoder.out.position()));
        }
        encoder.block(start..start + interval.get().min(data.len() - start));
    }
    (encoder.finish(), points)
}

struct Encoder<'a> {
    data: &'a [u8],
    params: Params,
    finder: Finder<'a>,
    out: BitWriter,
}

impl Encoder<'_> {
    /// Encodes a stretch of the data with no reference to the rest.
    fn block(&mut self, block: Range<usize>) {
        let min_copy = self.params.min_copy();
        let mut at = block.start;
        while at < block.end {
            let mut found = self.finder.longest(at, &block);
            if found.len < min_copy {
                self.literal(at);
                at += 1;
                continue;
            }
            // A short copy saves little, so it gives way to a much longer one a byte later.
            if (2..=min_copy + 1).contains(&found.len) {
                let next = self.finder.longest(at + 1, &block);
                if next.len > found.len + 1 {
                    self.literal(at);
                    at += 1;
                    found = next;
                }
            }
            self.copy(found);
            at += found.len;
        }
    }

    fn literal(&mut self, at: usize) {
        self.out.put(0x100 | u64::from(self.data[at]), LITERAL_BITS);
    }

    fn copy(&mut self, Match { from, len }: Match) {
        let index = self.params.ring_index(from) as u64;
        let length = (len - self.params.min_copy()) as u64;
        self.out.put(
            index << self.params.length_bits() | length,
            self.params.copy_bits(),
        );
    }

    fn finish(mut self) -> Vec<u8> {
        self.out.put(0, self.params.end_marker_bits());
        self.out.finish()
    }
}
