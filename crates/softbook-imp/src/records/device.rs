//! What a book says to the device, and what the device notes in it.

use alloc::vec::Vec;

use super::record;

record! {
    /// `!!sw`: for byte swapping, the fields of the type that is this resource's name.
    pub struct SwapLayout: Big {
        /// Always 1.
        version: u16,
        /// 1, 2 and 3 are fields of 8, 16 and 32 bits. Higher codes open and close repetitions.
        codes: Vec<u16>,
    }

    /// `Devm`: the devices that the book is for.
    pub struct DeviceMask {
        /// 1 in a book for the REB1200, 3 in one for the 1150.
        mask: u8,
    }

    /// `BPos`: where the reader stopped.
    pub struct ReadingPosition {
        /// The current page.
        page: u16,
        /// Usually 8 more bytes.
        unknown: Vec<u8>,
    }
}
