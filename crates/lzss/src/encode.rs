use alloc::{collections::BTreeMap, vec::Vec};
use core::num::NonZeroUsize;

use crate::{Params, RestartPoint};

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
    let (mut out, mut points, mut bit) = (Vec::new(), Vec::new(), 0);
    let mut put = |value: usize, width: usize| {
        for shift in (0..width).rev() {
            if bit % 8 == 0 {
                out.push(0);
            }
            out[(bit / 8) as usize] |= ((value as u64 >> shift & 1) as u8) << (7 - bit % 8);
            bit += 1;
        }
        bit
    };
    for (number, block) in data.chunks(interval.get()).enumerate() {
        let start = number * interval.get();
        if start > 0 {
            points.push(RestartPoint::at_bit(start, put(0, 0)));
        }
        let mut seen = BTreeMap::new();
        let mut at = 0;
        while at < block.len() {
            let key = block.get(at..at + params.min_copy());
            let from = key.and_then(|key| seen.insert(key, at));
            match from.filter(|from| {
                at - from < params.window_len() && params.ring_index(start + from) != 0
            }) {
                Some(from) => {
                    let pairs = block[from..]
                        .iter()
                        .zip(&block[at..])
                        .take(params.max_copy());
                    let len = pairs.take_while(|(a, b)| a == b).count();
                    put(
                        params.ring_index(start + from),
                        1 + usize::from(params.offset_bits()),
                    );
                    put(len - params.min_copy(), params.length_bits().into());
                    at += len;
                }
                None => {
                    put(0x100 | usize::from(block[at]), 9);
                    at += 1;
                }
            }
        }
    }
    put(0, 1 + usize::from(params.offset_bits()));
    (out, points)
}
