//! eReader from PML, or from the parts of a book that was unpacked.

mod draft;
mod unpacked;

use std::collections::HashSet;

use encoding_rs::WINDOWS_1252;
use ereader_pdb::{
    Book,
    pml::{self, Event, Events},
};

use self::draft::Draft;
pub(super) use self::unpacked::facts;
use super::{images, unkept};
use crate::{
    Error, Result, WriteOptions,
    encoding::guess_encoding,
    files::{Sources, extension, folder_of, stem},
    fit::{Screen, characters::Census, code_page},
    model::Losses,
};

const COVER: &str = "cover.png";

/// Gives `None` for several files of PML, which have to be joined.
pub(super) fn pack(options: &WriteOptions, sources: &mut Sources<'_>) -> Result<Option<Vec<u8>>> {
    let (path, mut draft) = match unpacked::draft(sources)? {
        Some(found) => found,
        None => {
            let Some(path) = main_file(sources)? else {
                return Ok(None);
            };
            let (source, _) = sources.text(&path)?;
            (path, Draft::of(source))
        }
    };
    let source =
        pml::Source::parse(&draft.source).map_err(|error| Error::bad_file(&path, error))?;
    add_images(&mut draft, source.image_names(), &path, options, sources)?;

    let (given, metadata) = (sources.options, &mut draft.metadata);
    metadata.author = given.author.clone().or(metadata.author.take());
    metadata.title = given.title.clone().or(metadata.title.take());
    if metadata.title.is_none() && source.metadata().title.is_none() {
        metadata.title = Some(sources.default_title(usize::MAX));
    }
    unkept::warn(sources, &["author", "cover"]);
    if options.date.is_some() {
        draft.created = options.palm_date()?;
    }

    let book = match options.web_code_page()?.or(draft.encoding) {
        Some(encoding) => draft.build(encoding)?,
        None => in_best_code_page(&draft)?,
    };
    let mut losses = Losses::default();
    code_page::report(&book.raw_text()?, book.encoding(), &mut losses);
    sources.warn_of_losses(&losses);
    book.serialize().map(Some).map_err(Error::refused)
}

/// A code page that a later reading would not find is worse than Windows-1252 with escapes.
fn in_best_code_page(draft: &Draft) -> Result<Book<'static>> {
    let mut census = Census::default();
    census.add(&draft.source);
    let encoding = code_page::choose(&census);
    let book = draft.build(encoding)?;
    match encoding == WINDOWS_1252 || guess_encoding(&book.raw_text()?) == encoding {
        true => Ok(book),
        false => draft.build(WINDOWS_1252),
    }
}

/// Adds the images that the draft lacks, and takes the tags of those that cannot be had out of it.
fn add_images(
    draft: &mut Draft,
    mut names: Vec<String>,
    path: &str,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<()> {
    if let Some(cover) = images::cover(Screen::EREADER, options, sources)? {
        draft
            .images
            .retain(|(name, _)| !name.eq_ignore_ascii_case(COVER));
        draft.images.push((COVER.to_owned(), cover));
    }
    let (folder, own) = (folder_of(path), format!("{}_img", stem(path)));
    let has_cover = sources.find(&format!("{folder}/{own}/{COVER}")).is_some();
    if has_cover && !names.iter().any(|name| name.eq_ignore_ascii_case(COVER)) {
        names.push(COVER.to_owned());
    }
    let held: HashSet<_> = draft
        .images
        .iter()
        .map(|(name, _)| name.to_lowercase())
        .collect();
    names.retain(|name| !held.contains(&name.to_lowercase()));

    let (mut found, mut lost) = (Vec::new(), HashSet::new());
    for name in names {
        let mut places = [own.as_str(), "images", "."].into_iter();
        match places.find_map(|place| sources.find(&format!("{folder}/{place}/{name}"))) {
            Some(file) => found.push((name, file)),
            None => {
                let cause = format_args!("{name:?} is not beside it, in {own} or in images");
                sources.warn(path, format_args!("image left out: {cause}"));
                lost.insert(name);
            }
        }
    }
    let paths = Vec::from_iter(found.iter().map(|(_, file)| file.as_str()));
    let files = images::fitted(&paths, Screen::EREADER, options, sources)?;
    for ((name, _), png) in found.into_iter().zip(files) {
        match png {
            Some(png) => draft.images.push((name, png)),
            None => drop(lost.insert(name)),
        }
    }
    if !lost.is_empty() {
        let kept = Events::new(&draft.source)
            .filter(|(event, _)| !matches!(event, Event::Image(name) if lost.contains(&**name)));
        draft.source = kept.map(|(_, span)| &draft.source[span]).collect();
    }
    Ok(())
}

/// The file that was named, or the one `.pml` file in the folder.
fn main_file(sources: &mut Sources<'_>) -> Result<Option<String>> {
    if let Some(main) = sources.main() {
        return Ok(Some(main.to_owned()));
    }
    let mut files = sources.all()?;
    files.retain(|path| extension(path) == "pml");
    Ok(files.pop().filter(|_| files.is_empty()))
}
