#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bookmark;
mod builder;
mod codec;
mod document;
mod edit;
mod error;
mod extent;
mod exth;
mod glance;
mod header;
mod html;
mod image;
mod metadata;
mod mobi;
mod plain;
mod problem;
mod retitle;
pub mod teal;
mod text_record;
mod validate;

pub use bookmark::Bookmark;
pub use builder::Builder;
pub use bytes_util::{
    Foreign, LimitExceeded, Limits, Severity, Truncated,
    palm::{Error as PalmError, Record},
    text::Unmappable,
};
pub use codec::{
    Compressor, DecodeError, Level, compress, decompress, decompress_into, decompressed_len,
};
pub use document::{Document, sniff};
pub use encoding_rs;
pub use error::{Error, Result};
pub use header::Compression;
pub use image::{Image, ImageFormat};
pub use metadata::Metadata;
pub use mobi::MobiBook;
pub use problem::{Fault, Place, Problem, Warning};
pub use text_record::TextRecord;
