//! What parts of a document call each other.
//!
//! Beside its number, an id has a stamp made from the content that it belongs to. So it still means
//! the same after an edit, and means nothing in another document.

use std::{
    fmt,
    hash::{DefaultHasher, Hash, Hasher},
};

/// Names one of [`Document::images`](super::Document::images), wherever that stands in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ImageId {
    number: u32,
    pub(crate) stamp: Stamp,
}

/// Names a place that links can lead to. It displays as a valid HTML id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AnchorId {
    number: u32,
    pub(crate) stamp: Stamp,
}

/// A hash, so that reading the same book twice gives equal documents. It never reaches an output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Stamp(u32);

impl Stamp {
    pub(crate) fn with(self, content: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (self, content).hash(&mut hasher);
        Self(hasher.finish() as u32)
    }

    /// Takes in the length and the start of `text`, at a fraction of the cost of hashing it.
    pub(crate) fn with_start_of(self, text: &str) -> Self {
        let mix = |stamp: u32, value: u32| (stamp.rotate_left(5) ^ value).wrapping_mul(0x9E37_79B9);
        let start = text.bytes().take(16).map(u32::from);
        Self(start.fold(mix(self.0, text.len() as u32), mix))
    }
}

impl ImageId {
    pub(crate) fn new(index: usize, file: &[u8]) -> Self {
        Self {
            number: index as u32,
            stamp: Stamp(checksum(file)),
        }
    }

    /// Its place among the images of a well-formed document.
    pub(crate) fn index(self) -> usize {
        self.number as usize
    }
}

pub(crate) fn checksum(file: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(file);
    crc.sum()
}

impl AnchorId {
    pub(crate) fn new(index: usize) -> Self {
        Self {
            number: index as u32,
            stamp: Stamp::default(),
        }
    }

    /// No other anchor of a well-formed document has this number.
    pub(crate) fn index(self) -> usize {
        self.number as usize
    }
}

impl fmt::Display for AnchorId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a{}", self.number)
    }
}
