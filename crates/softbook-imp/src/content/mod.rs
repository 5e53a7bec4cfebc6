//! The content of a book as events: the text and all the records that point into it, merged.

mod event;
mod frames;
mod heading;
mod links;
mod list;
mod loader;
mod markup;
mod plain;
mod runs;
mod style;
mod walk;

pub use event::{Cell, Event, ListKind, Placement, Rule, Table, Tag, TagEnd, Target};
pub(crate) use links::MAX_ADDRESS_LEN;
pub(crate) use list::MAX_MARKER_LEN;
pub(crate) use markup::Markup;
pub(crate) use style::Stored;
pub use style::{
    Align, Color, Family, ImageAlign, Length, Paragraph, Script, TextStyle, VerticalAlign,
};
pub use walk::Events;
