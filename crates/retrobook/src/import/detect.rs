//! Tells the kinds of source apart.

use super::epub::CONTAINER;
use crate::{
    Error, Foreign, Format, Input, Result,
    files::{Sources, Zip, extension, stem},
    format::{ANY_FORMAT, describe},
};

pub(crate) fn detect(sources: &mut Sources<'_>) -> Result<Input> {
    if let Some(kind) = sources.options.from {
        return Ok(kind);
    }
    if let Some(bytes) = sources.main_bytes() {
        let kind = Format::detect(bytes)
            .map(Input::Book)
            .or_else(|| of_archive(bytes, sources))
            .or(by_extension(sources.name()));
        return Ok(kind.ok_or_else(|| Foreign::new(describe(bytes), ANY_FORMAT))?);
    }
    if res_folder(sources).is_some() {
        return Ok(Input::Book(Format::SoftbookImp));
    }
    if sources.find(CONTAINER).is_some() {
        return Ok(Input::Epub);
    }
    let files = sources.all()?;
    // calibre puts a `metadata.opf`, which lists no pages, beside books of every kind.
    let is_package = |file: &String| extension(file) == "opf" && stem(file) != "metadata";
    if files
        .iter()
        .any(|file| !file.contains('/') && is_package(file))
    {
        return Ok(Input::Epub);
    }
    let holds = |kind: &Input| files.iter().any(|file| by_extension(file) == Some(*kind));
    let likeliest_first = [
        Input::Ama,
        Input::Pml,
        Input::Html,
        Input::Markdown,
        Input::Text,
    ];
    likeliest_first.into_iter().find(holds).ok_or_else(|| {
        Error::Refused("holds no .ama, .pml, HTML, Markdown or text file and no RSRC.INF".into())
    })
}

/// Where the members of an IMP book are: in the folder itself, or where `extract` puts them.
pub(crate) fn res_folder(sources: &mut Sources<'_>) -> Option<String> {
    let info = sources
        .find("RSRC.INF")
        .or_else(|| sources.find("book.RES/RSRC.INF"))?;
    let (folder, _) = info.rsplit_once('/').unwrap_or_default();
    Some(folder.to_owned())
}

fn of_archive(bytes: &[u8], sources: &Sources<'_>) -> Option<Input> {
    let archive = Zip::sniff(bytes).then(|| Zip::new(bytes, sources.options.limits).ok())??;
    let is_epub = |path: &str| path.eq_ignore_ascii_case(CONTAINER);
    let is_pml = |path: &str| !path.contains('/') && extension(path) == "pml";
    let epub = archive.paths().any(is_epub).then_some(Input::Epub);
    epub.or_else(|| archive.paths().any(is_pml).then_some(Input::Pmlz))
}

fn by_extension(path: &str) -> Option<Input> {
    match &*extension(path) {
        "opf" => Some(Input::Epub),
        extension => extension.parse().ok(),
    }
}
