//! The files that a book is read or made from.

mod folder;
mod origin;
mod path;
mod provider;
mod sources;
mod text;
mod zip;

pub use self::provider::Files;
pub(crate) use self::{
    origin::Origin,
    path::{composed, extension, folder_of, is_clutter, join, reading_order, stem},
    sources::Sources,
    text::{is_utf8, tidy, unicode_form},
    zip::Zip,
};
