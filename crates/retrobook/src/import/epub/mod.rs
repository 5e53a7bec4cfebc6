//! EPUB 2 and 3.

mod contents;
mod package;
mod repair;

use std::collections::VecDeque;

pub(super) use self::repair::CONTAINER;
use self::{
    contents::Contents,
    package::{Item, Package},
};
use super::{
    html::{self, Syntax},
    salvage::salvage,
    site::{Markup, Site, anchor, first_image, locate, markup_text, source},
};
use crate::{
    Error, Result,
    compose::Composer,
    files::{Sources, extension},
    model::{LossKind, Placement},
};

/// A navigation page with no more than this many bytes beside its lists has only a heading.
const LONGEST_HEADING: usize = 100;

pub(super) fn read(sources: &mut Sources<'_>, out: &mut Composer) -> Result<()> {
    let path = &package_path(sources, out)?;
    check_encryption(sources, out)?;
    let package = Package::parse(path, &markup_text(path, sources, out)?, out)?;
    *out.metadata() = package.metadata.clone();

    let mut site = Site::new(sources);
    let (base, contents) = find_contents(path, &package, site.sources, out)?.unwrap_or_default();
    set_cover(path, &package, &mut site, out)?;
    let mut pages = spine(path, &package, &mut site, out)?;
    // Looking them up also finds the chapters that the spine leaves out.
    let listed = contents.entries.iter().map(|entry| {
        let href = entry.href.as_deref().unwrap_or_default();
        let page = site.page(&base, href).or_else(|| site.page(path, href));
        (entry, href, page)
    });
    let listed: Vec<_> = listed.collect();

    while let Some((page, is_picture)) = pages.pop_front() {
        if page == base && contents.other_text <= LONGEST_HEADING {
            // Every writer shows the contents in its own way.
            pass_over(&page, site.sources, out)?;
            site.emptied.insert(page);
        } else if is_picture {
            out.anchor(&page)?;
            if let Some(image) = site.image("", &page, out)? {
                out.image(Placement::of(image))?;
            }
            out.end_section(&page)?;
        } else if let Some(text) = page_text(&page, site.sources, out)? {
            site.read(&page, &text, Syntax::Xml, out)?;
        }
        pages.extend(site.found.drain(..).map(|page| (page, false)));
    }

    if !contents.is_stopgap() {
        for (entry, href, page) in listed {
            let page = page.as_deref().unwrap_or(href);
            site.list((&entry.title, entry.depth), page, href, out)?;
        }
    }
    Ok(())
}

/// Lets the links to a page that is left out lead to the next.
fn pass_over(path: &str, sources: &mut Sources<'_>, out: &mut Composer) -> Result<()> {
    out.anchor(path)?;
    for tag in html::start_tags(&markup_text(path, sources, out)?) {
        out.anchor(&anchor(path, tag.get("id").unwrap_or_default()))?;
    }
    Ok(())
}

fn page_text(path: &str, sources: &mut Sources<'_>, out: &mut Composer) -> Result<Option<String>> {
    /// Some shops encrypt a book and say so only by a licence beside it.
    const LICENCES: [&str; 4] = [
        "META-INF/rights.xml",
        "META-INF/sinf.xml",
        "META-INF/license.lcpl",
        "rights.xml",
    ];
    let text = salvage(markup_text(path, sources, out), LossKind::DamagedText, out)?;
    let is_markup = |text: &String| text.trim_start().starts_with('<');
    let is_noise = !text.as_ref().is_some_and(is_markup);
    if is_noise && LICENCES.iter().any(|file| sources.find(file).is_some()) {
        return Err(Error::Encrypted);
    }
    Ok(text)
}

/// The package document that the container names, or else any that there is.
fn package_path(sources: &mut Sources<'_>, out: &mut Composer) -> Result<String> {
    if let Some(container) = sources.find(CONTAINER) {
        let container = markup_text(&container, sources, out)?;
        let mut named = html::start_tags(&container)
            .filter_map(|tag| locate("", tag.get("full-path")?, sources));
        if let Some(path) = named.next() {
            return Ok(path);
        }
    }
    let files = sources.named_or_all(|path| extension(path) == "opf")?;
    let fault = "not an EPUB: no ZIP archive or folder with a package document (.opf) in it";
    let first = files.into_iter().find(|path| extension(path) == "opf");
    first.ok_or_else(|| Error::Damaged(fault.into()))
}

/// Fonts are scrambled even in books that are free to read, and no font is needed.
fn check_encryption(sources: &mut Sources<'_>, out: &mut Composer) -> Result<()> {
    const OBFUSCATIONS: [&str; 2] = [
        "http://www.idpf.org/2008/embedding",
        "http://ns.adobe.com/pdf/enc#RC",
    ];
    let Some(path) = sources.find("META-INF/encryption.xml") else {
        return Ok(());
    };
    let mut is_cipher = false;
    for tag in html::start_tags(&markup_text(&path, sources, out)?) {
        if let Some(algorithm) = tag.get("algorithm") {
            is_cipher |= !OBFUSCATIONS.contains(&algorithm);
        } else if tag.name.ends_with("cipherreference") {
            let kind = extension(tag.get("uri").unwrap_or_default());
            if is_cipher && !matches!(&*kind, "otf" | "ttf" | "ttc" | "woff" | "woff2") {
                return Err(Error::Encrypted);
            }
            is_cipher = false;
        }
    }
    Ok(())
}

/// The path of each page once, and whether it is a picture.
fn spine(
    base: &str,
    package: &Package,
    site: &mut Site<'_, '_>,
    out: &mut Composer,
) -> Result<VecDeque<(String, bool)>> {
    let mut pages = VecDeque::new();
    for Item {
        href, is_picture, ..
    } in &package.spine
    {
        match locate(base, href, site.sources) {
            Some(path) => pages.extend(site.claim(&path).then_some((path, *is_picture))),
            None => {
                let example = format_args!("the page {href:?} is not in the book");
                out.lose(LossKind::Other, example);
            }
        }
    }
    if pages.is_empty() {
        let fault = format!("{base} lists no page that is in the book");
        return Err(Error::Damaged(fault.into()));
    }
    Ok(pages)
}

/// The first table of contents that has entries, with the path of its file.
fn find_contents(
    base: &str,
    package: &Package,
    sources: &mut Sources<'_>,
    out: &mut Composer,
) -> Result<Option<(String, Contents)>> {
    /// What an entry may take in memory, in bytes.
    const ENTRY: usize = 256;
    for href in [&package.nav, &package.ncx].into_iter().flatten() {
        let Some(path) = locate(base, href, sources) else {
            continue;
        };
        let markup = markup_text(&path, sources, out);
        let markup = salvage(markup, LossKind::Other, out)?.unwrap_or_default();
        out.spend(markup.matches('<').count().saturating_mul(ENTRY))?;
        let contents = Contents::parse(&markup);
        let deepest = contents.entries.iter().map(|entry| entry.depth).max();
        if let Some(depth) = deepest {
            sources.options.limits.check_depth(depth)?;
            return Ok(Some((path, contents)));
        }
    }
    Ok(None)
}

fn set_cover(
    base: &str,
    package: &Package,
    site: &mut Site<'_, '_>,
    out: &mut Composer,
) -> Result<()> {
    for href in &package.covers {
        let Some(path) = locate(base, href, site.sources) else {
            continue;
        };
        let cover = if Markup::of(&path).is_some() || extension(&path) == "xml" {
            let page = salvage(markup_text(&path, site.sources, out), LossKind::Image, out)?;
            let image = page.as_deref().and_then(first_image);
            let src = image.as_ref().and_then(source);
            src.map_or(Ok(None), |src| site.image(&path, src, out))?
        } else {
            site.image(base, href, out)?
        };
        if cover.is_some() {
            out.set_cover(cover);
            break;
        }
    }
    Ok(())
}
