//! Just enough of Mobipocket's HTML to recognise it, read its head and leave out its tags.

mod detect;
mod head;
mod scan;
mod text;

pub(crate) use detect::is_html;
pub(crate) use head::{Element, dublin_core, stated_encoding};
pub(crate) use scan::{find, tags};
pub(crate) use text::to_plain;
