//! How the text is compressed, encrypted and hyphenated.

use alloc::vec::Vec;

use super::{number, record};

record! {
    /// `!!cm` 0x64: how the text is compressed.
    pub struct Compression: Big {
        /// Always 1, 0, 1.
        unknown: [u16; 3],
        /// The width of an LZSS position, usually 14.
        offset_bits: u16,
        /// The width of an LZSS length, usually 3.
        length_bits: u16,
    }

    /// `!!cm` 0x65: where decompression can begin. The last one holds only the text's length.
    pub struct SeekPoint: Big {
        /// The offset in the text.
        offset: u32,
        /// The offset in the compressed stream.
        compressed_offset: u32,
        /// The first bit within that byte, from `0x80` to `0x01`.
        bit_mask: u8,
        /// Always 0.
        unknown: u8,
    }

    /// `!!ky`: the book's key, itself encrypted for one device.
    pub struct KeyContainer: Big {
        /// Always 1, 0.
        unknown: [u32; 2],
        /// 2, or 3 if `device_key` is left empty.
        version: u32,
        /// The part that differs from device to device.
        device_key: [u8; 8],
        /// The part that differs from book to book.
        book_key: [u8; 16],
    }

    /// `Hyp2` 0x8001: how the [`Hyphen`]s are spread over the resources that follow.
    pub struct HyphenDirectory {
        /// Always 0.
        unknown: u32,
        /// The number of those resources.
        chunks: u32,
        /// The records in a full one.
        chunk_len: u32,
        /// The records in the last one.
        last_chunk_len: u32,
        /// Always 1 and five zeros.
        reserved: [u32; 6],
        /// The first text offset, and one past the last.
        bounds: Vec<u32>,
    }

    /// `Hyp2` 0x8002 and up: a place where a word may be broken.
    pub struct Hyphen {
        /// The offset of the character after it.
        offset: u32,
        /// What the source had there.
        kind: HyphenKind,
    }
}

number! {
    /// The character that a [`Hyphen`] stands for.
    pub struct HyphenKind(u32) {
        /// U+200C.
        NON_JOINER = 0,
        /// U+00AD.
        SOFT = 1,
    }
}
