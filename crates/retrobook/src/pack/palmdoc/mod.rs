//! PalmDoc from a text file, or from the parts of a document.

mod facts;
mod parts;
mod text;

pub(super) use self::facts::{facts, header};
use crate::{Input, Result, WriteOptions, files::Sources};

/// Gives `None` for an ordinary web page, whose tags most Palm readers would show as text.
pub(super) fn pack(
    kind: Input,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Option<Vec<u8>>> {
    let file = match (parts::find(kind, sources)?, sources.main()) {
        (Some(found), _) => parts::pack(&found, options, sources),
        (None, Some(path)) if kind == Input::Text => text::pack(path, options, sources),
        _ => return Ok(None),
    };
    file.map(Some)
}
