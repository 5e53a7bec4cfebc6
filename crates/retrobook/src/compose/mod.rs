//! Builds well-formed documents, and keeps them so.

mod anchors;
mod aside;
mod builder;
mod check;
mod composer;
mod contents;
mod images;
mod join;
mod likeness;
mod links;
mod mend;
mod overrides;
mod tree;

pub(crate) use self::aside::Interrupted;
pub use self::builder::Builder;
pub(crate) use self::composer::{Composer, Pen};
