#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod foreign;
pub mod layout;
mod limits;
pub mod palm;
mod problem;
mod reader;
#[cfg(feature = "text")]
pub mod text;
mod writer;

pub use foreign::Foreign;
pub use limits::{Budget, LimitExceeded, Limits};
pub use problem::{Problem, Severity};
pub use reader::{Reader, Truncated, until_nul};
pub use writer::{Writer, nul_padded};
