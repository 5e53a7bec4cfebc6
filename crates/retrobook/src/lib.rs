#![doc = include_str!("../README.md")]

mod archive;
mod book;
mod compose;
mod encoding;
mod error;
mod export;
mod files;
mod fit;
mod format;
mod import;
mod input;
pub mod model;
mod name;
mod notes;
mod options;
mod output;
mod pack;
mod parallel;
mod scan;
mod search;
mod source;
mod structure;
mod warning;

pub use bytes_util::{Foreign, LimitExceeded, Limits, Severity};
#[doc(no_inline)]
pub use {amb, ereader_pdb, mbp_annotations, palmdoc, rocketbook, softbook_imp};

pub use self::{
    archive::{Glance, Member},
    book::{Book, Native, Part, Problem, open, open_with},
    compose::Builder,
    error::{Error, Result},
    files::Files,
    format::Format,
    input::Input,
    name::UnknownName,
    notes::Notes,
    options::{ReadOptions, WriteOptions},
    output::Output,
    search::Match,
    source::Source,
    warning::Warning,
};
