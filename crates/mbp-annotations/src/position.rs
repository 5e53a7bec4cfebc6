use core::fmt;

/// A byte offset into the book's decompressed text, markup included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(pub u32);

impl Position {
    const BYTES_PER_LOCATION: u32 = 150;

    /// The Kindle location, counted from 1.
    pub fn location(self) -> u32 {
        self.0 / Self::BYTES_PER_LOCATION + 1
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
