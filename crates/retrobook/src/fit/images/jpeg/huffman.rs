//! The coded data of a scan.

use std::iter;

use bytes_util::Reader;

#[derive(Clone, Default)]
pub(super) struct Table<'a> {
    /// How many codes there are of each length from 1 to 16.
    counts: [u8; 16],
    symbols: &'a [u8],
    /// By the next eight bits, the length and symbol of a code within them. Most codes are so short.
    short: Vec<(u8, u8)>,
}

impl<'a> Table<'a> {
    pub(super) fn read(input: &mut Reader<'a>) -> Option<Self> {
        let counts: [u8; 16] = input.array().ok()?;
        let len = counts.iter().copied().map(usize::from).sum();
        let symbols = input.bytes(len).ok()?;
        let lens = (1..=8)
            .zip(counts)
            .flat_map(|(len, count)| iter::repeat_n(len, count.into()));
        let codes = lens.zip(symbols.iter().copied());
        let short = codes
            .flat_map(|code| iter::repeat_n(code, 256 >> code.0))
            .take(256)
            .collect();
        Some(Self {
            counts,
            symbols,
            short,
        })
    }
}

/// Each method gives `None` at the end of the data.
pub(super) struct Bits<'a> {
    bytes: &'a [u8],
    /// The next `len` bits, at the top.
    window: u64,
    len: u32,
}

impl<'a> Bits<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            window: 0,
            len: 0,
        }
    }

    /// The next 16 bits, with zeros for any that are missing.
    #[inline]
    fn peek(&mut self) -> u32 {
        // Four bytes at once, unless one of them is stuffed or starts a marker.
        if self.len < 16
            && let Some((word, rest)) = self.bytes.split_first_chunk::<4>()
            && word.iter().all(|&byte| byte != 0xFF)
        {
            self.window |= u64::from(u32::from_be_bytes(*word)) << (32 - self.len);
            (self.bytes, self.len) = (rest, self.len + 32);
        }
        while self.len < 16 {
            let (byte, rest) = match self.bytes {
                [0xFF, 0, rest @ ..] => (0xFF, rest),
                [byte @ ..=0xFE, rest @ ..] => (*byte, rest),
                _ => break,
            };
            self.window |= u64::from(byte) << (56 - self.len);
            (self.bytes, self.len) = (rest, self.len + 8);
        }
        (self.window >> 48) as u32
    }

    /// At most 16 bits, as a number.
    #[inline]
    pub(super) fn take(&mut self, count: u32) -> Option<u32> {
        let bits = self.peek() >> 16_u32.checked_sub(count)?;
        self.len = self.len.checked_sub(count)?;
        self.window <<= count;
        Some(bits)
    }

    /// A number of `count` bits, the lower half of which stand for negative ones.
    #[inline]
    pub(super) fn signed(&mut self, count: u32) -> Option<i32> {
        let bits = self.take(count)? as i32;
        let is_negative = 2 * bits < 1 << count;
        Some(bits - i32::from(is_negative) * ((1 << count) - 1))
    }

    #[inline]
    pub(super) fn symbol(&mut self, table: &Table<'_>) -> Option<u8> {
        let (window, mut first_code, mut first_symbol) = (self.peek(), 0, 0);
        if let Some(&(len, symbol)) = table.short.get(window as usize >> 8) {
            return self.take(len.into()).map(|_| symbol);
        }
        for (len, count) in (1..).zip(table.counts.map(u32::from)) {
            let rank = (window >> (16 - len)) - first_code;
            if rank < count {
                self.take(len)?;
                return table.symbols.get((first_symbol + rank) as usize).copied();
            }
            first_symbol += count;
            first_code = 2 * (first_code + count);
        }
        None
    }

    /// Drops the rest of the byte, and the marker that has to follow.
    pub(super) fn restart(&mut self) -> Option<()> {
        let [0xFF, 0xD0..=0xD7, rest @ ..] = self.bytes else {
            return None;
        };
        *self = Self::new(rest);
        Some(())
    }
}
