//! The document model: what a book holds, in terms of no format.
//!
//! A [`Document`] is a list of [`Section`]s of [`Block`]s. Text is a flat list of [`Inline`] runs,
//! each with its whole style, because most of the old formats switch styles instead of nesting them.

mod block;
mod document;
mod ids;
mod image;
mod inline;
mod layout;
mod loss;
mod marker;
mod metadata;
mod text;
mod url;

pub use self::{
    block::{Block, Cell, Group, List, Paragraph, Role, Rule, Table},
    document::{ContentsEntry, Document, Note, Section},
    ids::{AnchorId, ImageId},
    image::{Image, ImageKind},
    inline::{Color, Family, Inline, Link, Placement, Run, Script, Style},
    layout::{Align, Layout, Length, VerticalAlign},
    loss::{Loss, LossKind},
    marker::Marker,
    metadata::Metadata,
    url::Url,
};
pub(crate) use self::{
    ids::{Stamp, checksum},
    image::decoder,
    loss::Losses,
    metadata::language_tag,
    text::{
        has_unprintable, is_note_mark, is_unprintable, may_start_unprintable, one_line,
        printable_lines, printable_pieces,
    },
};
