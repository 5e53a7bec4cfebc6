//! PML, in an eReader book or as source files.

mod events;
mod source;

pub(super) use self::{
    events::{Context, Parts, note_name},
    source::read,
};
