//! The parts of a book that was unpacked, which go back in as they are.

use std::collections::{HashMap, HashSet};

use bytes_util::text::decode;
use encoding_rs::Encoding;
use rocketbook::{Book, Date, Link, Page, PageKind};
use serde_json::{Value, json};

use super::pages::start_tags;
use crate::{
    Error, Result, WriteOptions,
    book::Adapter,
    files::{Sources, extension, reading_order, unicode_form},
    fit::Screen,
    pack::{
        images,
        manifest::{self, Manifest},
    },
};

/// The longest name that the table of contents holds.
const LONGEST_NAME: usize = 32;

/// The name and content of a part.
type File = (String, Vec<u8>);

/// The manifest of `book`.
pub(in crate::pack) fn facts(book: &Book<'_>, files: &[(String, String)]) -> Value {
    json!({
        "encoding": book.encoding().name(),
        "date": book.date().map(|date| date.to_string()),
        "files": manifest::file_list(files),
    })
}

/// Gives `None` unless the source is such a folder.
pub(super) fn book(
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Option<Book<'static>>> {
    if sources.main().is_some() {
        return Ok(None);
    }
    let manifest = Manifest::read("", sources)?;
    let Some(mut files) = parts(&manifest, options, sources)? else {
        return Ok(None);
    };
    let assemble = |files: &[File]| {
        Book::from_files(files.iter().map(|(name, data)| (name, &**data))).map_err(Error::refused)
    };
    let mut book = assemble(&files)?;
    if manifest.is_empty() {
        let order: HashMap<&str, usize> = likely_order(&book).into_iter().zip(0..).collect();
        files.sort_by_key(|(name, _)| order.get(&**name).copied().unwrap_or(usize::MAX));
        book = assemble(&files)?;
    }
    if let Some(date) = manifest.get("date", date)? {
        book.set_date(date);
    }

    let found = sources
        .options
        .web_encoding()?
        .into_iter()
        .chain(manifest.encoding()?)
        .find(|encoding| encoding.is_ascii_compatible())
        .or_else(|| Some(Adapter::guess_encoding(&mut book, &mut None)?.encoding))
        .unwrap_or(book.encoding());
    let wanted = options.web_code_page()?.unwrap_or(found);
    let is_new_dictionary = options.index && !book.info().is_dictionary();
    recode(&mut book, found, wanted, is_new_dictionary).map_err(Error::refused)?;
    Ok(Some(book))
}

/// Gives `None` if the folder holds sources of another sort.
fn parts(
    manifest: &Manifest,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Option<Vec<File>>> {
    let (mut files, mut listed) = (Vec::new(), HashSet::new());
    let (mut names, mut all) = (HashSet::new(), sources.all()?);
    for (file, part) in manifest.files()? {
        if let Some(path) = sources
            .find(&file)
            .filter(|path| listed.insert(path.clone()))
        {
            let name = if names.insert(part.clone()) {
                part
            } else {
                file
            };
            files.push((name, sources.bytes(&path)?));
        }
    }
    let is_info = |path: &String| extension(path) == "info" && !path.contains('/');
    if files.is_empty() && !all.iter().any(is_info) {
        return Ok(None);
    }
    all.retain(|path| !listed.contains(path));
    all.sort_by_cached_key(|path| reading_order(path));

    let mut strangers = Vec::new();
    for path in all {
        let can_be_name = path.len() <= LONGEST_NAME && !path.contains('/');
        let data = match extension(&path).as_str() {
            "png" | "gif" | "jpg" | "jpeg" | "bmp" | "htm" | "html" | "xhtml" if !can_be_name => {
                return Ok(None);
            }
            "gif" | "jpg" | "jpeg" | "bmp" | "xhtml" => return Ok(None),
            "png" if !manifest.is_empty() => {
                images::fitted(&[&path], Screen::ROCKET, options, sources)?.remove(0)
            }
            "png" | "htm" | "html" | "hidx" | "hkey" | "info" | "wav" if can_be_name => {
                Some(sources.bytes(&path)?)
            }
            _ => {
                strangers.push(path);
                continue;
            }
        };
        files.extend(data.map(|data| (path, data)));
    }
    let is_info_page = |(name, data): &File| {
        let mut lines = data.split(|&byte| byte == b'\n');
        is_info(name) && lines.any(|line| line.starts_with(b"BODY=") || line.starts_with(b"TITLE="))
    };
    if listed.is_empty() && !files.iter().any(is_info_page) {
        return Ok(None);
    }
    for path in strangers.iter().filter(|path| *path != manifest::NAME) {
        sources.warn(path, "left out, since it is no part of a Rocket book");
    }
    Ok(Some(files))
}

/// The order of the pages where nothing records it: that of a menu that lists them all, or else that
/// in which links reach them.
fn likely_order<'a>(book: &'a Book<'_>) -> Vec<&'a str> {
    let page_at = |from: &'a Page<'_>, href: &str| match book.resolve(from, href) {
        Link::Page { page, .. } if page.kind() == PageKind::Html => Some(page),
        _ => None,
    };
    let links = |from: &'a Page<'_>| -> Vec<&'a Page<'_>> {
        let Ok(html) = from.html() else {
            return Vec::new();
        };
        let pages = start_tags(&html).filter_map(|tag| page_at(from, &tag.attribute("href")?));
        pages.collect()
    };
    let walk = |starts: Vec<&'a Page<'_>>, follows_links: bool| {
        let (mut order, mut seen, mut next) = (starts, HashSet::new(), 0);
        order.retain(|page| seen.insert(page.name()));
        while let Some(&page) = order.get(next).filter(|_| follows_links) {
            order.extend(
                links(page)
                    .into_iter()
                    .filter(|page| seen.insert(page.name())),
            );
            next += 1;
        }
        order
    };
    let root = Vec::from_iter(book.root());
    let menu = book.menu_page().map(links).unwrap_or_default();
    let mut order = walk([root.clone(), menu.clone()].concat(), false);
    if order.len() < book.reading_order().count() {
        order = walk([walk(root, true), menu].concat(), true);
    }
    order.into_iter().map(Page::name).collect()
}

/// Writes anew the pages that are not in the `wanted` code page, as after an edit that was saved as
/// UTF-8. A book that is to become a dictionary has them all written anew, which gives them keys.
fn recode(
    book: &mut Book<'_>,
    found: &'static Encoding,
    wanted: &'static Encoding,
    is_new_dictionary: bool,
) -> rocketbook::Result<()> {
    book.set_encoding(found);
    if found != wanted {
        book.set_utf8_info(true)?;
        book.set_encoding(wanted);
        book.set_utf8_info(false)?;
    }
    if is_new_dictionary {
        book.set_info("HKEY", "1")?;
    }
    let mut changed = Vec::new();
    for page in book.reading_order().chain(book.menu_page()) {
        let data = page.data()?;
        let encoding = unicode_form(&data).unwrap_or(found);
        let is_same = encoding == wanted || (data.is_ascii() && encoding == found);
        if !is_same || is_new_dictionary {
            changed.push((page.name().to_owned(), decode(&data, encoding).into_owned()));
        }
    }
    changed
        .iter()
        .try_for_each(|(name, html)| book.replace_page(name, html))
}

fn date(value: &Value) -> Option<Date> {
    let (year, rest) = value.as_str()?.split_once('-')?;
    let (month, day) = rest.split_once('-')?;
    Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)
}
