//! Where the payloads of a container lie, so that a rewrite puts them back.
//!
//! A directory of offsets and lengths lets payloads lie in any order, with gaps between them or on
//! top of each other. [`survey`] records that in one [`Slot`] for each, and [`place`] replays it.

use alloc::{borrow::Cow, vec, vec::Vec};
use core::ops::Range;

use crate::Writer;

/// The position of a payload among the others. The default is directly after all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot<'a> {
    rank: usize,
    /// Bytes before the payload that belong to no payload.
    gap: Cow<'a, [u8]>,
    /// How far before the end of the earlier payloads this one starts.
    overlap: usize,
}

impl Default for Slot<'_> {
    fn default() -> Self {
        Self {
            rank: usize::MAX,
            gap: Cow::default(),
            overlap: 0,
        }
    }
}

impl Slot<'_> {
    /// Detaches the slot from the file that it was found in.
    pub fn into_owned(self) -> Slot<'static> {
        Slot {
            rank: self.rank,
            gap: Cow::Owned(self.gap.into_owned()),
            overlap: self.overlap,
        }
    }
}

/// Gives a slot for each of `spans` and the bytes after the last, for payloads due at `start`.
pub fn survey<'a>(
    file: &'a [u8],
    start: usize,
    spans: &[Range<usize>],
) -> (Vec<Slot<'a>>, &'a [u8]) {
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by_key(|&index| (spans[index].start, spans[index].end));

    let mut slots = vec![Slot::default(); spans.len()];
    let mut end = start;
    for (rank, index) in order.into_iter().enumerate() {
        let span = &spans[index];
        slots[index] = Slot {
            rank,
            gap: Cow::Borrowed(file.get(end..span.start).unwrap_or_default()),
            overlap: end.saturating_sub(span.start),
        };
        end = end.max(span.end);
    }
    (slots, file.get(end..).unwrap_or_default())
}

/// Writes each payload in its slot and gives their offsets, in the order of `parts`.
///
/// Payloads share bytes only for as long as they still agree on them.
pub fn place(out: &mut Writer, parts: &[(&Slot<'_>, &[u8])]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..parts.len()).collect();
    order.sort_by_key(|&index| parts[index].0.rank);

    let floor = out.position();
    let mut offsets = vec![0; parts.len()];
    for index in order {
        let (slot, payload) = parts[index];
        out.bytes(&slot.gap);
        let (shared, own) = payload.split_at(slot.overlap.min(payload.len()));
        // What lies below `floor` may yet be patched, so only an empty payload can point there.
        let shared_at = out
            .position()
            .checked_sub(slot.overlap)
            .filter(|&at| at >= floor || payload.is_empty())
            .filter(|&at| out.as_bytes()[at..].starts_with(shared));
        offsets[index] = shared_at.unwrap_or(out.position());
        out.bytes(if shared_at.is_some() { own } else { payload });
    }
    offsets
}
