#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod book;
mod builder;
mod chunks;
mod compose;
mod container;
mod dictionary;
mod edit;
mod error;
mod files;
mod head;
mod header;
mod href;
pub mod html;
pub mod index;
mod info;
mod link;
mod menu;
mod page;
mod png;
mod problem;
mod sources;
mod toc;
mod validate;

pub use book::Book;
pub use builder::Builder;
pub use bytes_util::{Foreign, LimitExceeded, Limits, Severity};
pub use dictionary::{Dictionary, Entry};
pub use encoding_rs;
pub use error::{Damage, Error, Result, Warning};
pub use header::{Date, sniff};
pub use html::Html;
pub use info::Info;
pub use link::Link;
pub use menu::MenuEntry;
pub use page::{Page, PageKind};
pub use problem::{Fault, Place, Problem};
