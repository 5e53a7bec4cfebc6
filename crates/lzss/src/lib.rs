#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod bits;
mod decode;
mod encode;
mod error;
mod matches;
mod params;
mod restart;

pub use bytes_util::{LimitExceeded, Limits};
pub use decode::{decompress, decompress_from, decompress_with};
pub use encode::{compress, compress_with_restarts};
pub use error::{Error, Result};
pub use params::Params;
pub use restart::RestartPoint;
