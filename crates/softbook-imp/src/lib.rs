#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod book;
pub mod bookshelf;
mod catalog;
#[cfg(feature = "des")]
mod cipher;
mod content;
mod directory;
mod edit;
mod error;
mod header;
mod image;
mod key;
mod kind;
mod member;
mod pict;
mod problem;
mod properties;
pub mod records;
mod replace;
mod report;
mod resource;
mod resource_file;
mod size;
mod stored;
mod text;
mod typeset;
mod validate;

pub use book::Book;
pub use bytes_util::{Foreign, LimitExceeded, Limits, Severity, Truncated, text::Unmappable};
pub use content::{
    Align, Cell, Color, Event, Events, Family, ImageAlign, Length, ListKind, Paragraph, Placement,
    Rule, Script, Table, Tag, TagEnd, Target, TextStyle, VerticalAlign,
};
pub use encoding_rs;
pub use error::{Error, Result};
pub use header::{Device, Zoom, sniff};
pub use image::{Image, ImageFormat};
pub use key::KeyFile;
pub use kind::{Kind, ResourceId};
pub use lzss::Error as DecodeError;
pub use member::Member;
pub use pict::Bitmap;
pub use problem::{Fault, Place, Problem, Warning};
pub use properties::{Property, ServerBlock};
pub use resource::Resource;
pub use typeset::{Builder, CautiousMetrics, Font, Metrics};
