//! Builds well-formed documents, and keeps them so.

mod anchors;
mod builder;
mod check;
mod composer;
mod contents;
mod images;
mod join;
mod links;
mod mend;
mod overrides;
mod tree;

pub use self::builder::Builder;
pub(crate) use self::composer::{Composer, Pen};
