//! From an `HREF` or `SRC` to a page.

use alloc::string::String;

use crate::{
    Book, Page,
    href::{Href, file_name, percent_decode},
};

/// Where an `HREF` or `SRC` leads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link<'b> {
    /// To a page of the book.
    Page {
        /// The page, which may be of any kind.
        page: &'b Page<'b>,
        /// The anchor after `#`, with percent escapes decoded. The page may have no such anchor.
        fragment: Option<String>,
    },
    /// Out of the book, to an address with a scheme such as `http:` or `mailto:`.
    External,
    /// To a page that the book does not have.
    Dead,
}

impl Book<'_> {
    /// Follows an `HREF` or `SRC` on the page `from`. Character references must be decoded already.
    ///
    /// An exact name wins. Failing that, letter case, percent escapes, folders, a query and the
    /// difference between `.htm` and `.html` are passed over. No page is read or scanned for.
    pub fn resolve<'b>(&'b self, from: &'b Page<'_>, href: &str) -> Link<'b> {
        let Some(Href { path, fragment }) = Href::parse(href) else {
            return Link::External;
        };
        let page = match path {
            "" => Some(from),
            _ => self
                .page(path)
                .or_else(|| self.page(file_name(&percent_decode(path)))),
        };
        page.map_or(Link::Dead, |page| Link::Page {
            page,
            fragment: fragment.map(percent_decode),
        })
    }
}
