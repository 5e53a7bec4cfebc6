//! A format's own sources to a book and back, with nothing lost.

pub(crate) mod amb;
mod ereader;
mod images;
pub(crate) mod imp;
mod manifest;
mod names;
mod palmdoc;
mod rocketbook;
mod unkept;
mod unpack;

use crate::{Format, Input, Result, WriteOptions, files::Sources};

/// Gives `None` if the sources are not the format's own.
pub(crate) fn build(
    kind: Input,
    format: Format,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Option<Vec<u8>>> {
    let bytes = match (format, kind, sources.main()) {
        (Format::Amb, Input::Ama, _) => amb::pack(options, sources),
        (Format::Amb, Input::Text, _) => return amb::pack_texts(options, sources),
        (Format::Rocketbook, Input::Html, _) => return rocketbook::pack(options, sources),
        (Format::Ereader, Input::Pml | Input::Pmlz, _) => {
            return sources.unzipped(|sources| ereader::pack(options, sources));
        }
        (Format::Palmdoc, Input::Text | Input::Html, _) => {
            return palmdoc::pack(kind, options, sources);
        }
        (Format::SoftbookImp, Input::Book(_), None) => imp::pack(options, sources),
        _ => return Ok(None),
    };
    bytes.map(Some)
}
