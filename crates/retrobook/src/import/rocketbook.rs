//! Rocket eBook: pages of HTML, with the "Go To" menu as the table of contents.

use std::collections::HashMap;

use rocketbook::{Book, Html, Link, Page, PageKind};

use super::{
    html::{self, Dialect, Tag},
    salvage::{add_image, readable_start, salvage},
};
use crate::{
    Result,
    compose::Composer,
    model::{self, ImageId, LossKind},
};

pub(crate) fn read(book: &Book<'_>, out: &mut Composer) -> Result<()> {
    let mut images = HashMap::new();
    for page in book.pages() {
        match page.kind() {
            PageKind::Image => {
                let id = add_image(page.name(), page.data(), out)?;
                images.extend(id.map(|id| (page.index(), id)));
            }
            PageKind::Audio | PageKind::Other => {
                out.lose(LossKind::Other, format_args!("{:?}", page.name()));
            }
            _ => {}
        }
    }
    out.set_cover(
        book.cover()
            .and_then(|page| images.get(&page.index()).copied()),
    );

    let within = |page| Within {
        book,
        page,
        images: &images,
    };
    for page in book.reading_order() {
        let html = salvage(page.html(), LossKind::DamagedText, out)?.unwrap_or_else(|| {
            Html::new(
                readable_start(|range| page.read_range(range)),
                book.encoding(),
            )
        });
        out.spend_source(html.as_bytes())?;
        out.anchor(page.name())?;
        html::import(&html.decode(), &mut within(page), out)?;
        out.end_section(page.name())?;
    }
    if let Some(page) = book.menu_page() {
        for entry in salvage(book.menu(), LossKind::Other, out)?.unwrap_or_default() {
            let target = within(page).target(&entry.href).unwrap_or(entry.href);
            // The menu has no levels, but an indent can show them.
            let indent = entry.label.chars().take_while(|&c| c == '\u{A0}').count();
            out.contents_entry(&entry.label, indent, &target)?;
        }
    }
    Ok(())
}

/// The page that is being read, against which its links are resolved.
struct Within<'a> {
    book: &'a Book<'a>,
    page: &'a Page<'a>,
    images: &'a HashMap<usize, ImageId>,
}

impl Within<'_> {
    /// The anchor that `href` means, or `None` if it leads out of the book.
    fn target(&self, href: &str) -> Option<String> {
        match self.book.resolve(self.page, href) {
            Link::Page { page, fragment } => Some(match fragment {
                Some(fragment) => anchor(page, &fragment),
                None => page.name().to_owned(),
            }),
            Link::External => None,
            _ => Some(href.to_owned()),
        }
    }
}

fn anchor(page: &Page<'_>, name: &str) -> String {
    format!("{}#{name}", page.name())
}

impl Dialect for Within<'_> {
    fn link(&mut self, tag: &Tag, out: &mut Composer) -> Result<Option<model::Link>> {
        match tag.get("href").map(|href| (href, self.target(href))) {
            Some((_, Some(target))) => out.link_to(&target),
            Some((href, None)) => Ok(out.url(href)),
            None => Ok(None),
        }
    }

    fn image(&self, tag: &Tag) -> Option<ImageId> {
        match self.book.resolve(self.page, tag.get("src")?) {
            Link::Page { page, .. } => self.images.get(&page.index()).copied(),
            _ => None,
        }
    }

    fn anchor(&self, name: &str) -> String {
        anchor(self.page, name)
    }

    fn is_page_break(&self, tag: &Tag) -> bool {
        tag.name == "hr" && (tag.number("size") == Some(0) || tag.get("new-page").is_some())
    }
}
