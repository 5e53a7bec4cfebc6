//! One reader for each input. They translate; what the bytes mean is known to the format crates.

pub(crate) mod amb;
mod detect;
pub(crate) mod ereader;
pub(crate) mod html;
pub(crate) mod imp;
pub(crate) mod mbp;
pub(crate) mod palmdoc;
mod plain;
mod pml;
pub(crate) mod rocketbook;
mod salvage;

pub(crate) use self::detect::{detect, res_folder};
use crate::{Error, Input, Result, files::Sources, model::Document};

/// Reads a source that is not in one of the old formats.
pub(crate) fn read(kind: Input, _sources: &mut Sources<'_>) -> Result<Document> {
    Err(Error::Refused(format!("{kind:?} cannot be read").into()))
}
