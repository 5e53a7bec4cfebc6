//! One reader for each input. They translate; what the bytes mean is known to the format crates.

pub(crate) mod amb;
mod detect;
mod epub;
pub(crate) mod ereader;
pub(crate) mod html;
pub(crate) mod imp;
mod markdown;
pub(crate) mod mbp;
pub(crate) mod palmdoc;
mod plain;
mod pml;
pub(crate) mod rocketbook;
mod salvage;
mod site;
pub(crate) mod text;

pub(crate) use self::detect::{detect, res_folder};
use crate::{
    Error, Input, Result,
    compose::Composer,
    files::Sources,
    model::{Document, Metadata},
};

/// Reads a source that is not in one of the old formats.
pub(crate) fn read(kind: Input, sources: &mut Sources<'_>) -> Result<Document> {
    let mut out = Composer::new(Metadata::default(), sources.options.limits);
    out.verbatim = sources.options.verbatim;
    match kind {
        Input::Epub => sources.unzipped(|sources| epub::read(sources, &mut out))?,
        Input::Html => site::read(site::Markup::Html, sources, &mut out)?,
        Input::Markdown => site::read(site::Markup::Markdown, sources, &mut out)?,
        Input::Text => text::read(sources, &mut out)?,
        Input::Pml | Input::Pmlz => sources.unzipped(|sources| pml::read(sources, &mut out))?,
        Input::Ama | Input::Book(_) => {
            let reason = "these sources are read by way of the book that they make";
            return Err(Error::Refused(reason.into()));
        }
    }
    let mut document = out.finish()?;
    if matches!(kind, Input::Epub | Input::Html | Input::Markdown) {
        site::tidy(&mut document);
    }
    let title = &mut document.metadata.title;
    *title = title
        .take()
        .or_else(|| Some(sources.default_title(usize::MAX)));
    document.metadata = document.metadata.tidied();
    Ok(document)
}
