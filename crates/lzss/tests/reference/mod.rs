//! The plainest decoder there can be: one bit at a time, through a ring.

use std::collections::HashMap;

use lzss::{Error, Params, RestartPoint};

struct Bits<'a> {
    stream: &'a [u8],
    next: usize,
}

impl Bits<'_> {
    fn take(&mut self, width: u8) -> Result<usize, Error> {
        let mut value = 0;
        for _ in 0..width {
            let position = self.stream.len();
            let byte = self
                .stream
                .get(self.next / 8)
                .ok_or(Error::Truncated { position })?;
            value = value * 2 + usize::from(byte >> (7 - self.next % 8) & 1);
            self.next += 1;
        }
        Ok(value)
    }
}

pub(crate) fn decompress_from(
    stream: &[u8],
    params: Params,
    point: RestartPoint,
    len: usize,
) -> Result<Vec<u8>, Error> {
    let (offset_bits, length_bits) = (params.offset_bits(), params.length_bits());
    let min_copy = usize::from(1 + offset_bits + length_bits) / 9 + 1;
    let size = 1 << offset_bits;
    let next = point.byte_offset() * 8 + point.bit_mask().leading_zeros() as usize;
    let mut bits = Bits { stream, next };
    let mut ring = HashMap::new();
    let mut head = (point.decoded_offset() + 1) % size;
    let mut out = Vec::new();
    while out.len() < len {
        let position = bits.next / 8;
        let (index, count) = if bits.take(1)? == 1 {
            ring.insert(head, bits.take(8)? as u8);
            (head, 1)
        } else {
            match bits.take(offset_bits)? {
                0 => break,
                index => (index, bits.take(length_bits)? + min_copy),
            }
        };
        for step in 0..count.min(len - out.len()) {
            let byte = *ring.get(&((index + step) % size)).ok_or(Error::Distance {
                position,
                distance: (head + size - index - 1) % size + 1,
                decoded: out.len(),
            })?;
            ring.insert(head, byte);
            head = (head + 1) % size;
            out.push(byte);
        }
    }
    Ok(out)
}
