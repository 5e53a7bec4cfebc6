#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod block;
mod book;
mod builder;
mod compression;
mod directory;
mod edit;
mod error;
mod header;
mod image;
mod index;
mod metadata;
mod name;
mod note;
pub mod pml;
mod png;
mod problem;
mod text;
mod validate;
mod warning;

pub use book::{Book, sniff};
pub use builder::Builder;
pub use bytes_util::{
    Foreign, LimitExceeded, Limits, Severity, Truncated, palm::Error as PalmError,
};
pub use compression::Compression;
pub use encoding_rs;
pub use error::{Damage, Error, Result};
pub use header::{Form, Section};
pub use image::Image;
pub use index::{Anchor, Chapter, Page, Zoom};
pub use metadata::Metadata;
pub use note::{Note, NoteKind};
pub use palmdoc::DecodeError;
pub use problem::{Fault, Place, Problem};
pub use warning::Warning;

/// The size of the largest record that can be copied to a Palm device.
const MAX_RECORD_LEN: usize = 65_504;
