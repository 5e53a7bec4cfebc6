use alloc::vec::Vec;

use crate::{Error, Limits, Params, RestartPoint, Result};

/// Decompresses a stream under the default [`Limits`]. Bytes after its end marker are ignored.
///
/// # Errors
///
/// If the stream has no end marker, copies from before its start, or goes past a limit.
pub fn decompress(stream: &[u8], params: Params) -> Result<Vec<u8>> {
    decompress_with(stream, params, Limits::default())
}

/// Decompresses a stream under the given limits.
///
/// # Errors
///
/// As [`decompress`].
pub fn decompress_with(stream: &[u8], params: Params, limits: Limits) -> Result<Vec<u8>> {
    limits.check_input(stream.len())?;
    let one_too_many = limits.max_decoded.saturating_add(1);
    let out = decompress_from(stream, params, RestartPoint::START, one_too_many)?;
    limits.budget().spend(out.len())?;
    Ok(out)
}

/// Decompresses the `len` bytes that follow `point`, or fewer if the end marker comes first.
///
/// `stream` is the whole stream. `len` is the only limit, and memory is taken only as bytes are
/// decoded.
///
/// # Errors
///
/// If, before `len` bytes are decoded, the stream stops or copies from before `point`.
pub fn decompress_from(
    stream: &[u8],
    params: Params,
    point: RestartPoint,
    len: usize,
) -> Result<Vec<u8>> {
    let mut bit = point.bit();
    let mut take = |width: u8| {
        (0..width).try_fold(0, |value, _| {
            let byte = usize::try_from(bit / 8).ok().and_then(|at| stream.get(at));
            let byte = byte.ok_or(Error::Truncated {
                position: stream.len(),
            })?;
            let value = value << 1 | usize::from(byte >> (7 - bit % 8) & 1);
            bit += 1;
            Ok::<_, Error>(value)
        })
    };
    let mut out = Vec::new();
    let mut read = 0;
    while out.len() < len {
        if take(1)? == 1 {
            out.push(take(8)? as u8);
            read += 9;
            continue;
        }
        let index = take(params.offset_bits())?;
        if index == 0 {
            break;
        }
        let count = take(params.length_bits())? + params.min_copy();
        let decoded = out.len();
        let here = point.decoded_offset().wrapping_add(decoded);
        let distance = (here.wrapping_sub(index) & (params.window_len() - 1)) + 1;
        if distance > decoded {
            let position = ((point.bit() + read) / 8) as usize;
            return Err(Error::Distance {
                position,
                distance,
                decoded,
            });
        }
        (0..count.min(len - decoded)).for_each(|_| out.push(out[out.len() - distance]));
        read += params.copy_bits() as u64;
    }
    Ok(out)
}
