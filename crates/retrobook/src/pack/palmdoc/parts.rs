//! The files that `extract` writes, or Mobipocket HTML with its numbered images.
//!
//! The text goes in byte for byte, because bookmarks and links are offsets into it.

use std::collections::BTreeMap;

use bytes_util::{
    nul_padded,
    palm::{self, Database},
};
use encoding_rs::Encoding;
use palmdoc::{Builder, Compression, Document};

use super::facts::{Facts, HEADER};
use crate::{
    Error, Input, Result, WriteOptions,
    encoding::guess_encoding,
    export::palmdoc::{builder, holds, name},
    files::{Sources, extension, folder_of, join, stem},
    fit::code_page,
    model::Losses,
    pack::{
        manifest::{Manifest, NAME},
        unkept,
    },
};

/// The paths of a document's parts.
pub(super) struct Found {
    text: String,
    manifest: Option<String>,
    header: Option<String>,
    /// By `recindex`.
    images: BTreeMap<u16, String>,
    /// The files of the folder that are none of these.
    others: Vec<String>,
}

pub(super) fn find(kind: Input, sources: &mut Sources<'_>) -> Result<Option<Found>> {
    let main = sources.main();
    let is_text = |path: &str| {
        let name = path.rsplit('/').next().unwrap_or(path);
        matches!(name, "text.txt" | "text.html")
    };
    let is_mobipocket = kind == Input::Html && sources.main_bytes().is_some_and(is_mobipocket);
    let mut paths = match main {
        Some(main) if is_text(main) || is_mobipocket => {
            let names = sources.list(folder_of(main))?;
            Vec::from_iter(names.iter().map(|name| join(folder_of(main), name)))
        }
        Some(_) => return Ok(None),
        None => sources.all()?,
    };
    let folder = main.map_or("", folder_of);
    let mut take = |name: &str| {
        let at = paths.iter().position(|path| *path == join(folder, name))?;
        Some(paths.remove(at))
    };
    let text = main.map(str::to_owned);
    let Some(text) = text.or_else(|| take("text.html").or_else(|| take("text.txt"))) else {
        return Ok(None);
    };
    let manifest = take(NAME).filter(|_| is_text(&text));
    let header = take(HEADER).filter(|_| manifest.is_some());
    let mut images = BTreeMap::new();
    paths.retain(|path| {
        let number = recindex(path).filter(|_| folder_of(path) == folder);
        images.extend(number.map(|number| (number, path.clone())));
        number.is_none() && main.is_none()
    });
    // Version 1.0 wrote no manifest, so only the lack of other files marks its folders.
    let is_extracted = manifest.is_some() || (main.is_none() && paths.is_empty());
    Ok((is_extracted || is_mobipocket).then_some(Found {
        text,
        manifest,
        header,
        images,
        others: paths,
    }))
}

/// Whether HTML has what only a Mobipocket reader understands.
fn is_mobipocket(html: &[u8]) -> bool {
    let html = String::from_utf8_lossy(html).to_ascii_lowercase();
    let signs = [" filepos=", " recindex=", "<mbp:", "<dc-metadata"];
    signs.iter().any(|sign| html.contains(sign))
}

/// The number in a name such as `00001.bmp`.
fn recindex(path: &str) -> Option<u16> {
    let is_image = matches!(&*extension(path), "bmp" | "gif" | "jpg" | "png");
    let number = Some(stem(path)).filter(|stem| is_image && stem.len() == 5)?;
    number.parse().ok().filter(|&number| number > 0)
}

pub(super) fn pack(
    found: &Found,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Vec<u8>> {
    let facts = Facts::of(&match &found.manifest {
        Some(path) => Manifest::read(folder_of(path), sources)?,
        None => Manifest::default(),
    })?;
    for path in &found.others {
        sources.warn(path, "left out, since it is no part of a PalmDoc document");
    }
    let raw = sources.bytes(&found.text)?;
    let stated = sources.options.web_encoding()?.or(facts.encoding);
    let (encoding, own_title) = examine(&raw, stated)?;
    if options
        .web_code_page()?
        .is_some_and(|page| page != encoding)
    {
        let name = encoding.name();
        let warning = "so that its offsets hold, in spite of the option `code_page`";
        sources.warn(&found.text, format_args!("stays in {name} {warning}"));
    }
    let mut losses = Losses::default();
    // An extracted document was in this code page all along, so only a new doubt is news.
    if found.manifest.is_none() || (!raw.is_ascii() && guess_encoding(&raw) != encoding) {
        code_page::report(&raw, encoding, &mut losses);
    }

    let names = encoding.output_encoding();
    let given = sources.options.title.clone();
    let title = given.or(facts.title.clone()).or(own_title);
    let title = title.unwrap_or_else(|| sources.default_title(usize::MAX));
    let title = name(&title, names, &mut losses);
    sources.warn_of_losses(&losses);
    let mut builder = builder(options)?
        .encoding(encoding)
        .title(title)
        .tealdoc(facts.is_tealdoc)
        .reading_position(facts.reading_position.min(raw.len()))
        .raw_text(raw);
    if facts.is_uncompressed {
        builder = builder.compression(Compression::None);
    }
    if let Some(date) = facts.created.filter(|_| options.date.is_none()) {
        builder = builder.created(date);
    }
    builder = add_images(builder, &found.images, sources)?;
    builder = add_bookmarks(builder, &facts, names)?;
    let mut document = builder.build().map_err(Error::refused)?;
    if let Some(path) = &found.header {
        match with_header(&document, &sources.bytes(path)?) {
            Some(whole) => document = whole,
            None => sources.warn(path, "left out, since it does not describe the new records"),
        }
    }
    take_over(&mut document, sources)?;
    document.serialize().map_err(Error::refused)
}

/// The encoding of a text, and the title in its head.
fn examine(
    raw: &[u8],
    stated: Option<&'static Encoding>,
) -> Result<(&'static Encoding, Option<String>)> {
    let builder = Document::builder().compression(Compression::None);
    let document = builder.title("Text").raw_text(raw).build();
    let mut document = document.map_err(Error::refused)?;
    let encoding = stated.or(document.stated_encoding());
    document.set_encoding(encoding.unwrap_or_else(|| guess_encoding(raw)));
    Ok((document.encoding(), document.metadata().title))
}

fn add_images(
    mut builder: Builder,
    images: &BTreeMap<u16, String>,
    sources: &mut Sources<'_>,
) -> Result<Builder> {
    for recindex in 1..=images.keys().next_back().copied().unwrap_or(0) {
        builder = match images.get(&recindex) {
            Some(path) => builder.image(sources.bytes(path)?),
            None => builder.trailing_record([]),
        };
    }
    Ok(builder)
}

/// As records, since the builder refuses some that documents have, such as a name with no NUL.
fn add_bookmarks(
    mut builder: Builder,
    facts: &Facts,
    encoding: &'static Encoding,
) -> Result<Builder> {
    for (name, offset) in &facts.bookmarks {
        let held = name.replace(|c: char| !holds(&c.to_string(), encoding), "?");
        let field = palm::encode(&held, encoding).ok();
        let Some(field) = field.and_then(|bytes| nul_padded::<16>(&bytes)) else {
            let cause = format_args!("the name {name:?} is too long for a bookmark");
            return Err(Error::bad_file(NAME, cause));
        };
        builder = builder.trailing_record([&field[..], &offset.to_be_bytes()].concat());
    }
    Ok(builder)
}

/// The document under Mobipocket's first record, if its text and images are still found then.
fn with_header(plain: &Document<'_>, header: &[u8]) -> Option<Document<'static>> {
    /// The fields that describe the text records, which every first record starts with.
    const SHARED: usize = 12;
    let file = plain.serialize().ok()?;
    let mut database = Database::parse(&file).ok()?;
    let first = &mut database.records.first_mut()?.data;
    *first = [first.get(..SHARED)?, header.get(SHARED..)?]
        .concat()
        .into();
    let file = database.serialize().ok()?;
    let mut whole = Document::parse(&file).ok()?.into_owned();
    whole.set_encoding(plain.encoding());
    let is_same =
        whole.raw_text().ok()? == plain.raw_text().ok()? && whole.images().eq(plain.images());
    is_same.then_some(whole)
}

/// Gives the document the title and the author of the options.
fn take_over(document: &mut Document<'_>, sources: &mut Sources<'_>) -> Result<()> {
    match sources
        .options
        .title
        .as_deref()
        .map(|title| document.set_title(title))
    {
        Some(Err(error)) if document.is_html() => {
            sources.warn_of_book(format_args!("only the database has the new title: {error}"));
        }
        Some(Err(error)) => return Err(Error::refused(error)),
        _ => {}
    }
    let author = sources.options.author.as_deref();
    let has_author = author.is_some_and(|author| document.set_author(author).is_ok());
    unkept::warn(sources, if has_author { &["author"] } else { &[] });
    Ok(())
}
