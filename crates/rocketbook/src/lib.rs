#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod book;
mod chunks;
mod container;
mod edit;
mod error;
mod header;
pub mod html;
mod info;
mod link;
mod menu;
mod page;

pub use book::Book;
pub use bytes_util::{LimitExceeded, Limits, Severity};
pub use encoding_rs;
pub use error::{Damage, Error, Result, Warning};
pub use header::{Date, sniff};
pub use html::Html;
pub use info::Info;
pub use link::Link;
pub use menu::MenuEntry;
pub use page::{Page, PageKind};
