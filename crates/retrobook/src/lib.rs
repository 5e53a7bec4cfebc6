#![doc = include_str!("../README.md")]

mod book;
#[cfg(feature = "cli")]
mod cli;
mod compose;
mod encoding;
mod error;
mod export;
mod format;
mod import;
pub mod model;

pub use book::{Book, Part, Problem, open, open_with};
pub use bytes_util::{Foreign, LimitExceeded, Limits, Severity};
pub use error::{Error, Result};
pub use export::Output;
pub use format::Format;

/// The `main` of the `retrobook` binary. It is not part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
