#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod block;
mod book;
mod builder;
mod compression;
mod decompile;
mod directory;
mod edit;
mod error;
mod form;
mod header;
mod image;
mod index;
mod metadata;
mod name;
mod note;
mod note_ids;
mod outline;
mod page;
pub mod pml;
mod png;
mod problem;
mod section;
mod splice;
mod text;
mod validate;
mod warning;

pub use book::{Book, sniff};
pub use builder::Builder;
pub use bytes_util::{
    Foreign, LimitExceeded, Limits, Severity, Truncated, palm::Error as PalmError,
};
pub use encoding_rs;
pub use error::{Damage, Error, Result};
pub use form::{Compression, Form};
pub use image::Image;
pub use index::{Anchor, Chapter};
pub use metadata::Metadata;
pub use note::Note;
pub use page::Page;
pub use palmdoc::DecodeError;
pub use problem::{Fault, Place, Problem};
pub use section::{NoteKind, Section, Zoom};
pub use warning::Warning;

/// The size of the largest record that can be copied to a Palm device.
const MAX_RECORD_LEN: usize = 65_504;
