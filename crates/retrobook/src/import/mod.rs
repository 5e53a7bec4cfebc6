//! One reader for each input. They translate; what the bytes mean is known to the format crates.

pub(crate) mod amb;
pub(crate) mod ereader;
pub(crate) mod html;
pub(crate) mod imp;
pub(crate) mod mbp;
pub(crate) mod palmdoc;
mod plain;
mod pml;
pub(crate) mod rocketbook;
mod salvage;
