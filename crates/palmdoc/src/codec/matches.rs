//! Finds where the text at a position has occurred before.

use alloc::vec::Vec;
use core::{mem, ops::Range};

use super::{MAX_COPY, MAX_DISTANCE, level::Level};

/// A long text is indexed this much at a time, so that positions fit 16 bits and the tables stay
/// in the cache.
pub(super) const BLOCK: usize = 16 * 1024;

const HASH_BITS: u32 = 14;

/// Ends a chain, by being out of reach from every position.
const NOWHERE: i16 = i16::MIN;

/// Two places are compared by this many bytes at once.
const PROBE: usize = size_of::<u128>();

/// A repeat of earlier text. It may be too short to be a copy.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) len: usize,
    pub(super) distance: usize,
}

/// The memory behind [`Chains`], kept from one record to the next.
#[derive(Clone, Default)]
pub(super) struct Tables {
    window: Vec<u8>,
    /// For each hash, the last position that had it.
    heads: Vec<i16>,
    links: Vec<i16>,
}

/// Hash chains over one block of a text.
pub(super) struct Chains<'a> {
    /// The block and all that its copies can reach, with room for a probe at the end.
    window: &'a [u8],
    /// For each position in the window, the last one before it that has the same hash.
    links: &'a [i16],
    /// Where the window starts in the text.
    origin: usize,
}

impl Tables {
    /// Indexes a block before it is encoded. Passes that have no branch, the first of which the
    /// compiler vectorizes, cost less than inserting positions between tokens.
    pub(super) fn index(&mut self, text: &[u8], block: Range<usize>, level: Level) -> Chains<'_> {
        let origin = block.start.saturating_sub(MAX_DISTANCE);
        let text = &text[origin..text.len().min(block.end + MAX_COPY)];
        self.window.clear();
        self.window.reserve(text.len() + PROBE);
        self.window.extend_from_slice(text);
        self.window.extend_from_slice(&[0; PROBE]);

        let shifted = |by: usize| self.window[by..by + text.len()].iter().copied();
        let keys = shifted(0).zip(shifted(1)).zip(shifted(2)).zip(shifted(3));
        self.links.clear();
        self.links
            .extend(keys.map(|(((a, b), c), d)| hash([a, b, c, d], level)));

        self.heads.clear();
        self.heads.resize(1 << HASH_BITS, NOWHERE);
        let heads = &mut self.heads[..1 << HASH_BITS];
        for (at, link) in self.links.iter_mut().enumerate() {
            *link = mem::replace(&mut heads[*link as usize % heads.len()], at as i16);
        }

        Chains {
            window: &self.window,
            links: &self.links,
            origin,
        }
    }
}

/// Hashes the three bytes that the shortest copy needs.
///
/// Three ASCII bytes with a space among them tend to take two bytes anyway, as a space joins the
/// letter after it. They also make the longest chains, so the default level asks for a fourth.
fn hash([a, b, c, d]: [u8; 4], level: Level) -> i16 {
    let is_cheap = ((a == b' ') | (b == b' ') | (c == b' ')) & (a | b | c).is_ascii();
    let d = if is_cheap & (level == Level::Default) {
        d
    } else {
        0
    };
    let low = u16::from_le_bytes([a, b]).wrapping_mul(0x9E37);
    let high = u16::from_le_bytes([c, d]).wrapping_mul(0x6A0B);
    ((low ^ high) >> (u16::BITS - HASH_BITS)) as i16
}

impl Chains<'_> {
    /// The longest match for a position of the block, among the nearest `depth` candidates.
    #[inline(always)]
    pub(super) fn longest(&self, position: usize, depth: usize) -> Match {
        let at = position - self.origin;
        let here = self.probe(at);
        let oldest = at as isize - MAX_DISTANCE as isize;
        let mut link = isize::from(self.links[at]);
        // The length above the place, so that one branchless `max` keeps both.
        let mut best = 0;
        for _ in 0..depth {
            if link < oldest {
                break;
            }
            let from = link as usize;
            let difference = (here ^ self.probe(from)) | 1 << (8 * MAX_COPY);
            let len = difference.trailing_zeros() as usize / 8;
            best = best.max(len << 16 | from);
            if len == MAX_COPY {
                break;
            }
            link = isize::from(self.links[from]);
        }
        Match {
            len: (best >> 16).min(self.links.len() - at),
            distance: at - (best & 0xFFFF),
        }
    }

    fn probe(&self, at: usize) -> u128 {
        let mut bytes = [0; PROBE];
        bytes.copy_from_slice(&self.window[at..at + PROBE]);
        u128::from_le_bytes(bytes)
    }
}
