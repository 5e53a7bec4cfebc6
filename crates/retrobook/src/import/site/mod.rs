//! Pages of HTML or Markdown, with the pages, images and style sheets that they refer to.

mod address;
mod house_style;
mod images;
mod markup;
mod pages;
mod sheets;
mod tidy;

pub(super) use self::{
    address::{anchor, locate},
    images::{first_image, source},
    markup::markup_text,
    pages::{Markup, Site},
    tidy::tidy,
};
use super::{
    html::{Head, Syntax},
    markdown,
    salvage::salvage,
};
use crate::{
    Error, Result,
    compose::Composer,
    files::{Sources, extension},
    model::LossKind,
};

/// Reads the page that was named, or every page of a folder.
pub(super) fn read(markup: Markup, sources: &mut Sources<'_>, out: &mut Composer) -> Result<()> {
    let starts = sources.named_or_all(|path| Markup::of(path).is_some())?;
    let first = starts.first().cloned();
    let first = first.ok_or_else(|| Error::Refused("holds no HTML or Markdown file".into()))?;

    let (mut site, mut menu) = (Site::new(sources), Vec::new());
    for start in starts {
        let mut waiting = Vec::from_iter(site.claim(&start).then_some(start));
        while let Some(path) = waiting.pop() {
            let is_named = site.sources.main() == Some(&path);
            let markup = Markup::of(&path).filter(|_| !is_named).unwrap_or(markup);
            let head = read_page(&path, markup, &mut site, out);
            let head = if path == first {
                let head = head?;
                *out.metadata() = head.metadata.clone();
                head
            } else {
                salvage(head, LossKind::DamagedText, out)?.unwrap_or_default()
            };
            for (label, href) in head.menu {
                let page = site.page(&path, &href).unwrap_or_else(|| href.clone());
                menu.push((label, page, href));
            }
            // The pages that a part is first to link to are its chapters, and precede the next part.
            waiting.extend(site.found.drain(..).rev());
        }
    }
    let mut menu = menu.iter();
    menu.try_for_each(|(label, page, href)| site.list((label, 0), page, href, out))
}

fn read_page(
    path: &str,
    markup: Markup,
    site: &mut Site<'_, '_>,
    out: &mut Composer,
) -> Result<Head> {
    if markup == Markup::Html {
        let page = markup_text(path, site.sources, out)?;
        let is_xml = page.starts_with("<?xml") || extension(path).starts_with('x');
        let syntax = if is_xml { Syntax::Xml } else { Syntax::Html };
        return site.read(path, &page, syntax, out);
    }
    let bytes = site.sources.content(path)?;
    out.spend_source(&bytes)?;
    let (page, metadata) = markdown::to_html(&site.sources.decode(path, &bytes, None)?.0, out)?;
    let head = site.read(path, &page, Syntax::Html, out)?;
    Ok(Head { metadata, ..head })
}
