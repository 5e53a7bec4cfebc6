//! eReader from PML, and PalmDoc from text.

use std::path::{Path, PathBuf};

use bytes_util::text::encode;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use ereader_pdb::pml;
use palmdoc::{Document, Level};

use super::{
    Args,
    source::{self, Sources},
};
use crate::cli::failure::{Context, Failure, Outcome};

/// The bytes that the name of a Palm database holds.
const LONGEST_NAME: usize = 31;

pub(super) fn pack_palmdoc(args: &Args, sources: &mut Sources<'_>) -> Outcome<Vec<u8>> {
    let path = &args.source;
    let (text, found) = sources.text(path)?;
    let mut title = args
        .title
        .clone()
        .unwrap_or(args.default_title(LONGEST_NAME));
    let encoding = args.web_code_page()?.unwrap_or_else(|| {
        let holds =
            |&page: &&'static Encoding| encode(&text, page).is_ok() && encode(&title, page).is_ok();
        let encoding = [WINDOWS_1252, found]
            .into_iter()
            .find(holds)
            .unwrap_or(UTF_8);
        if encoding != WINDOWS_1252 {
            let name = encoding.name();
            let warning = "which a Palm shows only with other fonts; --code-page names another";
            sources.warn(&args.output, format_args!("written in {name}, {warning}"));
        }
        encoding
    });
    while args.title.is_none() && encoding.encode(&title).0.len() > LONGEST_NAME {
        title.pop();
    }
    let builder = Document::builder().encoding(encoding).level(Level::Best);
    let document = builder.title(title).text(text).build();
    document
        .and_then(|document| document.serialize())
        .about(path)
}

pub(super) fn pack_ereader(args: &Args, sources: &mut Sources<'_>) -> Outcome<Vec<u8>> {
    let path = &main_file(&args.source)?;
    let (mut text, _) = sources.text(path)?;
    if source::extension(path) == "txt" {
        text = pml::escape(&text);
    }
    let source = pml::Source::parse(&text).about(path)?;

    let mut builder = ereader_pdb::Book::builder().source(text);
    match (&args.title, source.metadata().title) {
        (Some(title), _) => builder = builder.title(title),
        (None, None) => builder = builder.title(args.default_title(usize::MAX)),
        (None, Some(_)) => {}
    }
    if let Some(author) = &args.author {
        builder = builder.author(author);
    }
    if let Some(encoding) = args.web_code_page()? {
        builder = builder.encoding(encoding);
    }

    let folder = path.parent().unwrap_or(path);
    let own = format!(
        "{}_img",
        path.file_stem().unwrap_or_default().to_string_lossy()
    );
    let names = source.image_names();
    for name in &names {
        let mut places = [own.as_str(), "images", "."].into_iter();
        let Some(image) = places.find_map(|place| sources.find(folder, &format!("{place}/{name}")))
        else {
            let cause = format_args!("the image {name:?} is not beside it, in {own} or in images");
            return Err(Failure::file(path, cause));
        };
        builder = builder.image(name, sources.png(&image)?);
    }
    if !names
        .iter()
        .any(|name| name.eq_ignore_ascii_case("cover.png"))
        && let Some(cover) = sources.find(folder, &format!("{own}/cover.png"))
    {
        builder = builder.image("cover.png", sources.png(&cover)?);
    }
    builder
        .build()
        .and_then(|book| book.serialize())
        .about(path)
}

/// `source` itself, or the one `.pml` file in it.
fn main_file(source: &Path) -> Outcome<PathBuf> {
    if !source.is_dir() {
        return Ok(source.to_owned());
    }
    let mut files = source::files(source)?;
    files.retain(|path| source::extension(path) == "pml");
    let [file] = <[PathBuf; 1]>::try_from(files)
        .map_err(|_| Failure::file(source, "holds several .pml files; name the one to build"))?;
    Ok(file)
}
