#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod ama;
mod archive;
mod article;
mod builder;
mod code_page;
mod directory;
mod edit;
mod entry;
mod error;
pub mod mvcomp;
mod name;
mod plain_text;
mod row;
mod search;
mod validate;
mod word_index;

pub use ama::{LINE_WIDTH, Line, Lines, Span, Style, escape, lines};
pub use archive::Archive;
pub use article::Article;
pub use builder::Builder;
pub use bytes_util::{Foreign, LimitExceeded, Limits, Severity, Truncated};
pub use code_page::CodePage;
pub use directory::sniff;
pub use entry::{Entry, EntryKind};
pub use error::{Error, Result, Warning};
pub use plain_text::wrap;
pub use validate::{Fault, Place, Problem};
pub use word_index::WordIndex;
