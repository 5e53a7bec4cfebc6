//! Pages in the device's HTML, with the images and sounds that they refer to.

use std::collections::{HashSet, VecDeque};

use encoding_rs::{Encoding, WINDOWS_1252};
use rocketbook::{
    Book, Html,
    html::{Element, Event, Tag},
};

use crate::{
    Error, Result, WriteOptions,
    encoding::ascii_superset,
    files::{Sources, composed, extension, folder_of, stem},
    fit::{Screen, characters::Census, code_page},
    model::{Losses, one_line},
    pack::images,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Page,
    Image,
    Audio,
}

impl Kind {
    fn of(path: &str) -> Option<Self> {
        match extension(path).as_str() {
            "htm" | "html" | "xhtml" => Some(Self::Page),
            "png" | "gif" | "jpg" | "jpeg" | "bmp" => Some(Self::Image),
            "wav" => Some(Self::Audio),
            _ => None,
        }
    }
}

/// The files of a book, by their paths.
#[derive(Default)]
struct Site {
    pages: Vec<(String, String)>,
    images: Vec<String>,
    sounds: Vec<String>,
}

/// Gives `None` for HTML beyond the device's.
pub(super) fn book(
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Option<Book<'static>>> {
    let Some(site) = Site::gather(sources)? else {
        return Ok(None);
    };
    let name = |path: &str| composed(path).replace('\\', "/");
    let mut builder = Book::builder()
        .dictionary(options.index)
        .utf8_info(options.utf8_info);
    for path in &site.sounds {
        builder = builder.audio(name(path), sources.bytes(path)?);
    }

    let paths = Vec::from_iter(site.images.iter().map(String::as_str));
    let files = images::fitted(&paths, Screen::ROCKET, options, sources)?;
    let mut shown = HashSet::new();
    for (path, png) in paths.into_iter().zip(files) {
        let Some(png) = png else { continue };
        if folder_of(path).is_empty() && stem(path).eq_ignore_ascii_case("cover") {
            builder = builder.cover(name(path));
        }
        builder = builder.image(name(path), png);
        shown.insert(path);
    }

    let mut census = Census::default();
    for (path, text) in &site.pages {
        let html = describe_lost_images(path, text, &shown, sources);
        let html = Html::from(&*html).simplify();
        census.add(&Html::from(&*html).text());
        builder = builder.page(name(path), html);
    }
    let encoding = options.web_code_page()?;
    let encoding = encoding.unwrap_or_else(|| code_page::choose(&census));
    let mut losses = Losses::default();
    code_page::report(&[], encoding, &mut losses);
    sources.warn_of_losses(&losses);

    // The builder makes the book's identifier of the title too.
    if let Some(title) = &sources.options.title {
        builder = builder.title(title);
    }
    let mut book = builder.encoding(encoding).build().map_err(Error::refused)?;
    if book.title().is_none() {
        let title = one_line(&sources.default_title(usize::MAX));
        book.set_title(&title).map_err(Error::refused)?;
    }
    Ok(Some(book))
}

impl Site {
    fn gather(sources: &mut Sources<'_>) -> Result<Option<Self>> {
        let mut unlinked = match sources.main() {
            Some(main) => vec![(Kind::Page, main.to_owned())],
            None => {
                let paths = sources.all()?.into_iter();
                paths
                    .filter_map(|path| Some((Kind::of(&path)?, path)))
                    .collect()
            }
        };
        // The index page opens the book. Then come the pages that links reach, and then the rest.
        unlinked.sort_by_key(|(kind, path)| {
            let is_index = stem(path).eq_ignore_ascii_case("index");
            (*kind != Kind::Page, path.matches('/').count(), !is_index)
        });
        let mut unlinked = unlinked.into_iter();

        let (mut site, mut linked, mut seen) = (Self::default(), VecDeque::new(), HashSet::new());
        while let Some((kind, path)) = linked.pop_front().or_else(|| unlinked.next()) {
            match kind {
                _ if !seen.insert(path.clone()) => {}
                Kind::Audio => site.sounds.push(path),
                Kind::Image => site.images.push(path),
                Kind::Page => {
                    let bytes = sources.bytes(&path)?;
                    let (text, _) = sources.decode(&path, &bytes, declared_encoding(&bytes))?;
                    let html = Html::from(&*text);
                    let is_embedded = |tag: Tag<'_>| {
                        tag.attribute("src")
                            .is_some_and(|src| src.starts_with("data:"))
                    };
                    if !html.fits_device() || start_tags(&html).any(is_embedded) {
                        return Ok(None);
                    }
                    linked.extend(start_tags(&html).filter_map(|tag| target(&path, &tag, sources)));
                    site.pages.push((path, text.into_owned()));
                }
            }
        }
        Ok(Some(site))
    }
}

pub(super) fn start_tags<'a>(html: &'a Html<'_>) -> impl Iterator<Item = Tag<'a>> {
    html.events().filter_map(|event| match event {
        Event::Start(tag) => Some(tag),
        _ => None,
    })
}

fn declared_encoding(page: &[u8]) -> Option<&'static Encoding> {
    let html = Html::new(page, WINDOWS_1252);
    let mut metas = start_tags(&html)
        .filter(|tag| tag.element() == Element::Meta && tag.attribute("name").is_none());
    metas.find_map(|tag| {
        let value = tag.attribute("content").or(tag.attribute("charset"))?;
        ascii_superset(value.rsplit('=').next()?)
    })
}

/// The file that a link, an image or an entry of the menu refers to from the page at `from`.
fn target(from: &str, tag: &Tag<'_>, sources: &mut Sources<'_>) -> Option<(Kind, String)> {
    let is_menu = |name: &str| name.eq_ignore_ascii_case("rocket-menu");
    let reference = match tag.element() {
        Element::Image => tag.attribute("src")?,
        Element::Meta if is_menu(&tag.attribute("name")?) => tag
            .attribute("content")?
            .rsplit('=')
            .next()?
            .to_owned()
            .into(),
        _ => tag.attribute("href")?,
    };
    let file = reference.split(['#', '?']).next()?.trim();
    let file = percent_encoding::percent_decode_str(file).decode_utf8_lossy();
    let folder = if file.starts_with('/') {
        ""
    } else {
        folder_of(from)
    };
    let path = sources.find(&format!("{folder}/{file}"))?;
    let kind = Kind::of(&path).or((tag.element() == Element::Image).then_some(Kind::Image))?;
    Some((kind, path))
}

/// Puts its description in place of each image that is not among those `shown`.
fn describe_lost_images(
    path: &str,
    page: &str,
    shown: &HashSet<&str>,
    sources: &mut Sources<'_>,
) -> String {
    let (html, mut described, mut copied) = (Html::from(page), String::new(), 0);
    for tag in start_tags(&html).filter(|tag| tag.element() == Element::Image) {
        match target(path, &tag, sources) {
            Some((_, image)) if shown.contains(&*image) => continue,
            Some((Kind::Image, _)) => {}
            _ => {
                let source = tag.attribute("src").unwrap_or_default();
                sources.warn(
                    path,
                    format_args!("image left out: {source:?} is not in the folder"),
                );
            }
        }
        described += &page[copied..tag.span().start];
        copied = tag.span().end;
        if let Some(words) = tag
            .attribute("alt")
            .filter(|words| !words.trim().is_empty())
        {
            described.extend(["[", &words.replace('&', "&amp;").replace('<', "&lt;"), "]"]);
        }
    }
    described + &page[copied..]
}
