//! Finds where the data at a position has occurred before.

use alloc::{vec, vec::Vec};
use core::{hint::select_unpredictable, mem, ops::Range};

use crate::{Params, bits::word_at};

/// The candidates tried for one position. The bound is what keeps the encoder linear.
const DEPTH: usize = 32;

const MAX_HASH_BITS: u32 = 16;

/// A repeat of earlier data. It may be too short to be a copy.
#[derive(Clone, Copy, Default)]
pub(crate) struct Match {
    pub(crate) from: usize,
    pub(crate) len: usize,
}

/// Hash chains over the window.
///
/// The tables hold the low 32 bits of positions and are never cleared. A stale entry does no harm,
/// because every candidate is checked for reach and then compared.
pub(crate) struct Finder<'a> {
    data: &'a [u8],
    params: Params,
    /// The last position for each hash of a shortest copy. Any one of those will do.
    shortest: Vec<u32>,
    /// The last position for each hash of one byte more, which makes far shorter chains.
    heads: Vec<u32>,
    /// A ring: for each position, the one before it in its chain.
    links: Vec<u32>,
    /// The positions below this are in the tables.
    inserted: usize,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(data: &'a [u8], params: Params) -> Self {
        // A small input does not pay for a large window.
        let ring_len = data.len().min(params.window_len()).next_power_of_two();
        let table_len = (2 * ring_len).min(1 << MAX_HASH_BITS);
        Self {
            data,
            params,
            shortest: vec![0; table_len],
            heads: vec![0; table_len],
            links: vec![0; ring_len],
            inserted: 0,
        }
    }

    /// The longest match found for `at` that lies within `block`. Each call is for a later position.
    #[inline(always)]
    pub(crate) fn longest(&mut self, at: usize, block: &Range<usize>) -> Match {
        for skipped in self.inserted..at {
            self.insert(skipped);
        }
        self.inserted = at + 1;
        let (shortest, mut link) = self.insert(at);

        let reach = (at - block.start).min(self.params.window_len() - 1);
        let max_len = (block.end - at).min(self.params.max_copy());
        let distance_to = |link: u32| (at as u32).wrapping_sub(link) as usize;
        let mut best = Match::default();
        let mut nearer = 0;
        for _ in 0..DEPTH {
            let distance = distance_to(link);
            if distance <= nearer || distance > reach || best.len == max_len {
                break;
            }
            let found = self.measure(at - distance, at, max_len);
            best = select_unpredictable(found.len > best.len, found, best);
            link = self.links[found.from & (self.links.len() - 1)];
            nearer = distance;
        }
        if best.len < self.params.min_copy() && (1..=reach).contains(&distance_to(shortest)) {
            best = self.measure(at - distance_to(shortest), at, max_len);
        }
        best
    }

    /// Enters a position, and gives what it displaces from `shortest` and from `heads`.
    #[inline(always)]
    fn insert(&mut self, at: usize) -> (u32, u32) {
        let word = word_at(self.data, at);
        let replace = |table: &mut [u32], key_len: usize| {
            let key = word >> (64 - 8 * key_len);
            let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - MAX_HASH_BITS);
            mem::replace(&mut table[hash as usize & (table.len() - 1)], at as u32)
        };
        let shortest = replace(&mut self.shortest, self.params.min_copy());
        let link = replace(&mut self.heads, self.params.min_copy() + 1);
        let slot = at & (self.links.len() - 1);
        self.links[slot] = link;
        (shortest, link)
    }

    #[inline(always)]
    fn measure(&self, from: usize, at: usize, max_len: usize) -> Match {
        // That index is the end marker, so no copy can start there.
        if self.params.ring_index(from) == 0 {
            return Match { from, len: 0 };
        }
        let mut len = 0;
        loop {
            let difference = word_at(self.data, from + len) ^ word_at(self.data, at + len);
            len += difference.leading_zeros() as usize / 8;
            if difference != 0 || len >= max_len {
                return Match {
                    from,
                    len: len.min(max_len),
                };
            }
        }
    }
}
