#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod codec;

pub use codec::{
    Compressor, DecodeError, Level, compress, decompress, decompress_into, decompressed_len,
};
