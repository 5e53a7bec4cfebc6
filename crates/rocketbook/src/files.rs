//! A book from the pages of one that was unpacked.

use alloc::{collections::BTreeMap, vec::Vec};

use bytes_util::Limits;

use crate::{
    Book, Error, Page, PageKind, Result, compose::Composer, container::Container, index::KeyIndex,
    page::INFO,
};

impl Book<'static> {
    /// Makes a book of the name and [data](Page::data) of each page of one that was unpacked.
    ///
    /// Unlike the [builder](Self::builder), it changes no name and no byte of a text, an image, the
    /// menu or the info page. Reading goes from the root through the other texts in the order given
    /// here. The [date](Self::set_date) is in no page.
    ///
    /// A text may have been edited, so each `.hidx` page is made anew, and so is each `.hkey` page
    /// that no longer fits its text.
    ///
    /// ```
    /// # use rocketbook::Book;
    /// let book = Book::builder().title("Kites").page("a.html", "<P>Up</P>").build()?;
    /// let files = book.pages().iter().map(|page| (page.name(), page.data().unwrap()));
    /// assert_eq!(Book::from_files(files)?, book);
    /// # Ok::<(), rocketbook::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no text, a name is given twice or is longer than 32 bytes, or tags nest deeper
    /// than the default [`Limits`] allow.
    pub fn from_files<N: AsRef<str>, D: Into<Vec<u8>>>(
        files: impl IntoIterator<Item = (N, D)>,
    ) -> Result<Self> {
        let loose = gather(files)?;
        let root = loose.root().ok_or(Error::NoRoot)?;
        let info = loose.info_page();
        let mut composer = Composer::new(loose.encoding(), loose.limits)?;

        let mut keys = BTreeMap::new();
        let mut others = Vec::new();
        for page in loose.pages() {
            match (page.kind(), loose.indexed_page(page)) {
                (PageKind::KeyIndex, Some(text)) => drop(keys.insert(text.index(), page)),
                (PageKind::HtmlIndex | PageKind::Html, _) => {}
                _ if Some(page.index()) == info.map(Page::index) => {}
                (PageKind::Image, _) => others.push(page.clone()),
                _ => others.push(composer.data(page.name(), page.stored())?),
            }
        }

        let mut pages = Vec::new();
        if let Some(info) = info {
            pages.push(Page::create(info.name(), INFO, info.stored().into())?);
        }
        for page in loose.reading_order() {
            let (html, given) = (page.html()?, keys.get(&page.index()));
            let fitting = given
                .filter(|keys| KeyIndex::parse(keys.stored()).is_ok_and(|keys| keys.fits(&html)));
            let wants_keys = given.is_some() && fitting.is_none();
            pages.extend(composer.verbatim(page.name(), &html, wants_keys)?);
            if let Some(keys) = fitting {
                pages.push(composer.data(keys.name(), keys.stored())?);
            }
        }
        pages.extend(others);
        if let Some(menu) = loose
            .menu_page()
            .filter(|menu| menu.index() != root.index())
        {
            pages.extend(composer.verbatim(menu.name(), &menu.html()?, false)?);
        }
        Self::of_pages(pages)
    }

    /// A new book of these pages, as it would be after writing and parsing it.
    pub(crate) fn of_pages(pages: Vec<Page<'static>>) -> Result<Self> {
        let mut container = Container::new();
        container.pages = pages;
        Self::load(container, Limits::default(), Vec::new())
    }
}

/// The files as the stored pages of a book, which can then tell what each is.
fn gather<N: AsRef<str>, D: Into<Vec<u8>>>(
    files: impl IntoIterator<Item = (N, D)>,
) -> Result<Book<'static>> {
    let page = |(name, data): (N, D)| Page::create(name.as_ref(), 0, data.into());
    let book = Book::of_pages(files.into_iter().map(page).collect::<Result<_>>()?)?;
    let is_shadowed =
        |page: &&Page<'_>| book.page(page.name()).map(Page::index) != Some(page.index());
    if let Some(page) = book.pages().iter().find(is_shadowed) {
        return Err(Error::DuplicatePage(page.name().into()));
    }
    Ok(book)
}
