//! The Palm Markup Language, in which the text and the notes of a book are written.
//!
//! ```
//! use ereader_pdb::pml::{Event, Events, Style};
//!
//! let events: Vec<_> = Events::new(r"\iOh\i").collect();
//! assert_eq!(events, [
//!     (Event::Start(Style::Italic), 0..2),
//!     (Event::Text("Oh".into()), 2..4),
//!     (Event::End(Style::Italic), 4..6),
//! ]);
//! ```

pub(crate) mod comment;
pub(crate) mod escape;
mod event;
mod events;
pub(crate) mod lexer;
mod source;

pub use escape::{escape, escape_value};
pub use event::{Event, LinkKind, Style};
pub use events::Events;
pub use source::Source;
