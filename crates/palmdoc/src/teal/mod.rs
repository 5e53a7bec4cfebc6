//! The tags that the TealDoc reader adds to plain text.
//!
//! ```
//! use palmdoc::{Document, teal::Event};
//!
//! let source = "<HEADER TEXT=\"Tides\" FONT=2>\nAn <HRULE> in a sentence is only a word.\n";
//! let document = Document::builder().title("Tides").text(source).build()?;
//! let (first, range) = document.teal_events(source).next().unwrap();
//! assert!(matches!(first, Event::Header { text: "Tides", .. }));
//! assert_eq!(range, 0..28);
//! assert_eq!(document.text()?, "Tides\nAn <HRULE> in a sentence is only a word.\n");
//! # Ok::<(), palmdoc::Error>(())
//! ```

mod event;
mod events;
mod tag;

pub use event::{Align, Event, Font, Style};
pub(crate) use events::{events, to_plain};
pub(crate) use tag::is_tag;
