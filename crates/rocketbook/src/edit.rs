//! Changes to an opened book. Each prepares all that can fail before it touches anything.

use alloc::{format, vec::Vec};

use encoding_rs::UTF_8;

use crate::{
    Book, Date, Error, Info, MenuEntry, Page, PageKind, Result, Warning,
    compose::{self, Composed, Composer},
    menu::{self, MENU_NAME},
    page::{INFO, split_suffix},
};

/// The field has 32 bytes, and the device may need a NUL in it.
const MAX_NAME_LEN: usize = 31;

impl Book<'_> {
    /// Changes the title.
    ///
    /// # Errors
    ///
    /// As for [`set_info`](Self::set_info).
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_info("TITLE", title)
    }

    /// Changes the author.
    ///
    /// # Errors
    ///
    /// As for [`set_info`](Self::set_info).
    pub fn set_author(&mut self, author: &str) -> Result<()> {
        self.set_info("AUTHOR", author)
    }

    /// Changes the day on which the book was made.
    pub fn set_date(&mut self, date: Date) {
        self.container.header.set_date(date);
    }

    /// Changes or adds a pair of the info page.
    ///
    /// The page keeps its encoding if that can hold the text, and otherwise becomes UTF-8.
    ///
    /// # Errors
    ///
    /// If the pair does not fit on one line, or the info page cannot be read.
    pub fn set_info(&mut self, key: &str, value: &str) -> Result<()> {
        let change = self.prepare_info(|info| info.set(key, value))?;
        self.put_info(change);
        Ok(())
    }

    /// Rewrites the info page in UTF-8, the only encoding in which calibre reads accents, or else in
    /// the book's encoding, which a device is more likely to show. Later edits follow suit.
    ///
    /// # Errors
    ///
    /// If the info page cannot be read.
    pub fn set_utf8_info(&mut self, utf8_info: bool) -> Result<()> {
        let encoding = if utf8_info { UTF_8 } else { self.encoding() };
        let change = self.prepare_info(|info| {
            info.encoding = encoding;
            Ok(())
        })?;
        self.put_info(change);
        self.utf8_info = utf8_info;
        Ok(())
    }

    /// Removes every pair with this key from the info page.
    ///
    /// # Errors
    ///
    /// If the info page cannot be read.
    pub fn remove_info(&mut self, key: &str) -> Result<()> {
        let change = self.prepare_info(|info| info.set_or_remove(key, None))?;
        self.put_info(change);
        Ok(())
    }

    /// Adds an HTML page at the end of the reading order, with its indexes.
    ///
    /// Its links must use the names that pages have in the book. The rest is written as the
    /// [`Builder`](crate::Builder) writes it.
    ///
    /// # Errors
    ///
    /// If `name` is taken, or is not up to 31 ASCII letters, digits, `-`, `_` and `.` that end in
    /// `.html`; and as for [`replace_page`](Self::replace_page).
    pub fn add_page(&mut self, name: &str, html: &str) -> Result<()> {
        self.check_new_name(name, "html", "a name that ends in .html")?;
        let page = self.compose(name, html, self.info.is_dictionary())?;
        self.put_html(page, None);
        Ok(())
    }

    /// Replaces an HTML page, and makes its indexes anew.
    ///
    /// # Errors
    ///
    /// If there is no such page, the book is encrypted, its encoding is not a superset of ASCII, or
    /// the tags nest deeper than its limits allow.
    pub fn replace_page(&mut self, name: &str, html: &str) -> Result<()> {
        let old = self.find(name, PageKind::Html, "HTML page")?;
        let (at, old_keys) = (old.index(), self.index_of(old, "hkey"));
        let with_keys = old_keys.is_some() || self.info.is_dictionary();
        let page = self.compose(old.name(), html, with_keys)?;
        // Keys that the new page has no use for would point into it at random.
        let stale = Vec::from_iter(old_keys.filter(|_| page.hkey.is_none()));
        let change = self.prepare_removal(&stale)?;
        self.put_html(page, Some(at));
        self.put_info(change);
        self.remove(&stale);
        Ok(())
    }

    /// Adds a PNG image.
    ///
    /// # Errors
    ///
    /// If `png` is no PNG file, or `name` is taken or breaks the rule of
    /// [`add_page`](Self::add_page), here with `.png`.
    pub fn add_image(&mut self, name: &str, png: impl Into<Vec<u8>>) -> Result<()> {
        self.check_new_name(name, "png", "a name that ends in .png")?;
        self.put(compose::image(name, name, png.into())?, None);
        Ok(())
    }

    /// Replaces an image.
    ///
    /// # Errors
    ///
    /// If there is no such image, or `png` is no PNG file.
    pub fn replace_image(&mut self, name: &str, png: impl Into<Vec<u8>>) -> Result<()> {
        let at = self.find(name, PageKind::Image, "image")?.index();
        self.put(compose::image("", name, png.into())?, Some(at));
        Ok(())
    }

    /// Removes a page of any kind: an HTML page with its indexes, the menu or the last `.hkey` page
    /// with its line in the info page. Links to it are left, for [`validate`](Self::validate).
    ///
    /// # Errors
    ///
    /// If there is no such page, or the book cannot do without it. To remove the root, first
    /// [set](Self::set_info) `BODY` to another page.
    pub fn remove_page(&mut self, name: &str) -> Result<()> {
        let page = self
            .page(name)
            .ok_or_else(|| Error::no_such("page", name))?;
        let is = |other: Option<&Page<'_>>| other.map(Page::index) == Some(page.index());
        if is(self.root()) || is(self.info_page()) {
            return Err(Error::NoRoot);
        }
        let indexes = ["hidx", "hkey"].map(|suffix| self.index_of(page, suffix));
        let mut doomed = Vec::from([page.index()]);
        doomed.extend(indexes.into_iter().flatten());
        let change = self.prepare_removal(&doomed)?;
        self.put_info(change);
        self.remove(&doomed);
        Ok(())
    }

    /// Replaces the "Go To" menu, or adds one. Each `href` must use a page's name in the book.
    ///
    /// # Errors
    ///
    /// If the book is encrypted, or its info page cannot be read.
    pub fn set_menu(&mut self, entries: &[MenuEntry]) -> Result<()> {
        let old = self.menu_page();
        let (name, at) = (old.map_or(MENU_NAME, Page::name), old.map(Page::index));
        let page = self.compose(name, &menu::to_html(entries), false)?;
        let change = self.prepare_info(|info| info.set("MENUMARK", name))?;
        self.put_html(page, at);
        self.put_info(change);
        Ok(())
    }

    fn find(&self, name: &str, kind: PageKind, noun: &'static str) -> Result<&Page<'_>> {
        self.page(name)
            .filter(|page| page.kind() == kind)
            .ok_or_else(|| Error::no_such(noun, name))
    }

    /// The position of the index of `page` that has this suffix.
    fn index_of(&self, page: &Page<'_>, suffix: &str) -> Option<usize> {
        let index = self.page(&format!("{}.{suffix}", split_suffix(page.name()).0))?;
        (self.indexed_page(index)?.index() == page.index()).then_some(index.index())
    }

    fn check_new_name(&self, name: &str, suffix: &str, ending: &'static str) -> Result<()> {
        let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
        let expected = match split_suffix(name) {
            _ if self.page(name).is_some() => return Err(Error::DuplicatePage(name.into())),
            _ if name.len() > MAX_NAME_LEN => "at most 31 bytes",
            _ if !name.bytes().all(is_safe) => "only ASCII letters, digits, '-', '_' and '.'",
            (stem, found) if stem.is_empty() || found != suffix => ending,
            _ => return Ok(()),
        };
        let name = name.into();
        Err(Error::BadName { name, expected })
    }

    fn compose(&self, name: &str, html: &str, with_keys: bool) -> Result<Composed> {
        if self.is_encrypted() {
            return Err(Error::Encrypted);
        }
        Composer::new(self.encoding(), self.limits)?.html(name, html, with_keys, |_| None)
    }

    fn put_html(&mut self, page: Composed, at: Option<usize>) {
        let owner = at.unwrap_or(self.pages().len());
        self.put(page.html, at);
        for index in [Some(page.hidx), page.hkey].into_iter().flatten() {
            let at = self.index_of(&self.pages()[owner], split_suffix(index.name()).1);
            self.put(index, at);
        }
    }

    /// The new info page, or `None` if `edit` changes nothing.
    fn prepare_info(
        &self,
        edit: impl FnOnce(&mut Info) -> Result<()>,
    ) -> Result<Option<Page<'static>>> {
        let mut info = self.info.clone();
        if self.utf8_info {
            info.encoding = UTF_8;
        }
        edit(&mut info)?;
        let data = info.serialize();
        if data == self.info.serialize() {
            return Ok(None);
        }
        // The pairs of a page that cannot be read would be lost.
        self.info_page().map(Page::data).transpose()?;
        Page::create("info.info", INFO, data).map(Some)
    }

    /// The info page without what it says of the `doomed` pages.
    fn prepare_removal(&self, doomed: &[usize]) -> Result<Option<Page<'static>>> {
        let is_doomed = |page: &Page<'_>| doomed.contains(&page.index());
        self.prepare_info(|info| {
            if self.menu_page().is_some_and(is_doomed) {
                info.remove("MENUMARK");
            }
            let keys = || self.of_kind(PageKind::KeyIndex);
            if keys().any(is_doomed) && keys().all(is_doomed) {
                info.remove("HKEY");
            }
            Ok(())
        })
    }

    fn put_info(&mut self, change: Option<Page<'static>>) {
        if let Some(page) = change {
            self.info = Info::parse(page.stored(), self.encoding());
            self.put(page, self.info_page().map(Page::index));
            self.warnings.retain(|warning| *warning != Warning::NoInfo);
        }
    }

    fn remove(&mut self, doomed: &[usize]) {
        if !doomed.is_empty() {
            self.container
                .pages
                .retain(|page| !doomed.contains(&page.index()));
            self.container.length_error = 0;
            self.index_pages();
        }
    }
}
