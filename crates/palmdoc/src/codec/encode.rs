use alloc::vec::Vec;
use core::{fmt, hint::select_unpredictable};

use super::{
    MAX_COPY, MAX_DISTANCE, MAX_RUN, MIN_COPY,
    level::Level,
    matches::{BLOCK, Chains, Match, Tables},
};

/// The candidates that the default level tries for each token. Trying all saves under 1% on prose.
const GREEDY_DEPTH: usize = 4;

/// Compresses one record after another, reusing its tables.
///
/// ```
/// use palmdoc::{Compressor, Level};
///
/// let text = "Row, row, row your boat. ".repeat(400);
/// let mut compressor = Compressor::new(Level::Best);
/// for chunk in text.as_bytes().chunks(4096) {
///     let mut record = Vec::new();
///     compressor.compress_into(chunk, &mut record);
///     assert_eq!(palmdoc::decompress(&record)?, chunk);
/// }
/// # Ok::<(), palmdoc::DecodeError>(())
/// ```
#[derive(Clone, Default)]
pub struct Compressor {
    level: Level,
    tables: Tables,
    /// For each position, the token that starts the shortest encoding of the rest.
    path: Vec<Step>,
}

/// Compresses `text` as one record, at the default level.
///
/// The text may have any length, though readers expect at most 4096 bytes in a record. It grows by
/// at most one byte in eight, rounded up.
pub fn compress(text: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    Compressor::default().compress_into(text, &mut out);
    out
}

impl Compressor {
    /// A compressor that works at `level`.
    pub fn new(level: Level) -> Self {
        Self {
            level,
            ..Self::default()
        }
    }

    /// Compresses `text` as one record, like [`compress`], and appends it to `out`.
    pub fn compress_into(&mut self, text: &[u8], out: &mut Vec<u8>) {
        out.reserve(text.len().min(BLOCK));
        match self.level {
            Level::Default => self.write_greedily(text, out),
            Level::Best => {
                self.find_shortest_path(text);
                self.write_path(text, out);
            }
        }
    }

    fn write_greedily(&mut self, text: &[u8], out: &mut Vec<u8>) {
        let mut at = 0;
        while at < text.len() {
            let end = text.len().min(at + BLOCK);
            let chains = self.tables.index(text, at..end, self.level);
            while at < end {
                let found = chains.longest(at, GREEDY_DEPTH);
                if found.len >= MIN_COPY {
                    out.extend_from_slice(&copy_token(found).to_be_bytes());
                    at += found.len;
                } else if is_literal(text[at]) {
                    let (token, len) = byte_token(text, at);
                    out.push(token);
                    at += len;
                } else {
                    let len = run_len(&chains, &text[..end], at);
                    write_run(&text[at..at + len], out);
                    at += len;
                }
            }
        }
    }

    /// Fills `path` from the end of the text to its start.
    fn find_shortest_path(&mut self, text: &[u8]) {
        self.path.clear();
        self.path.resize(text.len(), Step::default());
        // The size of the shortest encoding from each of the next few positions to the end.
        const RING: usize = (MAX_COPY + 1).next_power_of_two();
        let mut sizes = [0u64; RING];
        for start in (0..text.len()).step_by(BLOCK).rev() {
            let block = start..text.len().min(start + BLOCK);
            let chains = self.tables.index(text, block.clone(), self.level);
            for at in block.rev() {
                // The total size above the step, so that one branchless `min` keeps both.
                let offer = |size: usize, step: Step| {
                    (sizes[(at + step.len()) % RING] + size as u64) << 16 | u64::from(step.0)
                };
                let mut best = u64::MAX;
                if is_literal(text[at]) {
                    // A run gains nothing by starting here rather than one byte on.
                    let (_, len) = byte_token(text, at);
                    best = offer(1, Step::new(Step::BYTE, 1))
                        .min(offer(1, Step::new(Step::BYTE, len)));
                } else {
                    for len in 1..=MAX_RUN.min(text.len() - at) {
                        best = best.min(offer(1 + len, Step::new(Step::RUN, len)));
                    }
                }
                // All copies are the same size, and a token that loses its first bytes to a longer
                // one grows only if it was a copy and just two bytes are left of it. So no length
                // beats both the longest and the one before.
                let Match { len, distance } = chains.longest(at, MAX_DISTANCE);
                for len in [len, len.saturating_sub(1)] {
                    let copy = offer(2, Step::new(distance, len));
                    best = best.min(select_unpredictable(len >= MIN_COPY, copy, u64::MAX));
                }
                sizes[at % RING] = best >> 16;
                self.path[at] = Step(best as u16);
            }
        }
    }

    fn write_path(&self, text: &[u8], out: &mut Vec<u8>) {
        let mut at = 0;
        while let Some(step) = self.path.get(at) {
            let len = step.len();
            match step.kind() {
                Step::BYTE => out.push(byte_token(&text[..at + len], at).0),
                Step::RUN => write_run(&text[at..at + len], out),
                distance => {
                    out.extend_from_slice(&copy_token(Match { len, distance }).to_be_bytes())
                }
            }
            at += len;
        }
    }
}

impl fmt::Debug for Compressor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compressor")
            .field("level", &self.level)
            .finish_non_exhaustive()
    }
}

/// A token on the shortest path: 12 bits of kind, then 4 bits for the length of its text.
/// The kind of a copy is its distance.
#[derive(Clone, Copy, Default)]
struct Step(u16);

impl Step {
    const BYTE: usize = 0;
    const RUN: usize = 0xFFF;

    fn new(kind: usize, len: usize) -> Self {
        Self((kind << 4 | len) as u16)
    }

    fn kind(self) -> usize {
        usize::from(self.0 >> 4)
    }

    fn len(self) -> usize {
        usize::from(self.0 & 0xF)
    }
}

/// Whether a byte can stand for itself, outside a run.
fn is_literal(byte: u8) -> bool {
    matches!(byte, 0x00 | 0x09..=0x7F)
}

/// The one-byte token for a literal at `at`, and the length of its text: two for a space that can
/// join the next byte.
fn byte_token(text: &[u8], at: usize) -> (u8, usize) {
    let next = text.get(at + 1).copied().unwrap_or(0);
    let joins = (text[at] == b' ') & matches!(next, 0x40..=0x7F);
    (
        select_unpredictable(joins, next | 0x80, text[at]),
        1 + usize::from(joins),
    )
}

fn copy_token(Match { len, distance }: Match) -> u16 {
    (0x8000 | distance << 3 | (len - MIN_COPY)) as u16
}

/// How far a run from `start` goes before a token that saves space. Literals cost the same inside
/// a run as outside, and keeping them in may spare the next byte a run of its own.
fn run_len(chains: &Chains<'_>, text: &[u8], start: usize) -> usize {
    let max = MAX_RUN.min(text.len() - start);
    let saves_space =
        |at| byte_token(text, at).1 == 2 || chains.longest(at, GREEDY_DEPTH).len >= MIN_COPY;
    (1..max).find(|len| saves_space(start + len)).unwrap_or(max)
}

fn write_run(bytes: &[u8], out: &mut Vec<u8>) {
    out.push(bytes.len() as u8);
    out.extend_from_slice(bytes);
}
