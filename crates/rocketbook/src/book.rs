use alloc::{string::String, vec::Vec};

use bytes_util::Limits;
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::{
    Date, Error, Info, Page, PageKind, Result, Warning,
    container::Container,
    href::Names,
    html::PlainText,
    page::{INFO, split_suffix},
};

/// A Rocket eBook.
///
/// Parsing reads the table of contents and the info page. Other pages are inflated on request.
///
/// Books are equal if they have the same date and the same [pages](Self::pages) in the same order.
#[derive(Clone, Debug)]
pub struct Book<'a> {
    pub(crate) container: Container<'a>,
    pub(crate) info: Info,
    pub(crate) limits: Limits,
    pub(crate) warnings: Vec<Warning>,
    /// Whether edits write the info page in UTF-8, whatever it was in.
    pub(crate) utf8_info: bool,
    names: Names,
    encoding: &'static Encoding,
}

impl PartialEq for Book<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.date() == other.date() && self.pages() == other.pages()
    }
}

impl Eq for Book<'_> {}

impl Book<'static> {
    /// Reads the book at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`parse`](Self::parse).
    #[cfg(feature = "std")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Self::open_with(path, Limits::default())
    }

    /// Reads the book at `path`, within `limits`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`parse`](Self::parse).
    #[cfg(feature = "std")]
    pub fn open_with(path: impl AsRef<std::path::Path>, limits: Limits) -> Result<Self> {
        let bytes = limits.read_file::<Error>(path.as_ref())?;
        Ok(Book::parse_with(&bytes, limits)?.into_owned())
    }
}

impl<'a> Book<'a> {
    /// Reads a book from `bytes`, which it borrows.
    ///
    /// # Errors
    ///
    /// If the file is of another format, is truncated or goes past the default [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads a book from `bytes`. The `limits` also hold for whatever is decoded later.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        let mut warnings = Vec::new();
        let container = Container::parse(bytes, limits, &mut warnings)?;
        Self::load(container, limits, warnings)
    }

    /// Reads the info page of `container`, and finds what is wrong with its pages.
    pub(crate) fn load(
        container: Container<'a>,
        limits: Limits,
        mut warnings: Vec<Warning>,
    ) -> Result<Self> {
        let mut book = Self {
            container,
            info: Info::empty(WINDOWS_1252),
            limits,
            warnings: Vec::new(),
            utf8_info: false,
            names: Names::default(),
            encoding: WINDOWS_1252,
        };
        warnings.extend(book.index_pages());

        let info_page = book.info_page().map(Page::index);
        match book.read_info() {
            Ok(info) => book.info = info,
            // A misplaced page is reported below.
            Err(Error::Damaged { name, damage }) => {
                let misplaced = info_page.is_some_and(|index| book.pages()[index].misplaced);
                warnings.extend((!misplaced).then_some(Warning::DamagedPage { name, damage }));
            }
            Err(Error::Encrypted) => {}
            Err(error) => return Err(error),
        }
        warnings.extend(info_page.is_none().then_some(Warning::NoInfo));
        for page in book.pages().iter().filter(|page| page.misplaced) {
            if let Err(Error::Damaged { name, damage }) = page.chunks() {
                warnings.push(Warning::DamagedPage { name, damage });
            }
        }

        if let Some(encoding) = book.info.page_encoding() {
            book.set_encoding(encoding);
        }

        // The device goes by `BODY`, whatever the suffix.
        if let Some(root) = book.info.root().and_then(|name| book.names.get(name))
            && book.pages()[root].kind == PageKind::Other
        {
            book.container.pages[root].kind = PageKind::Html;
        }
        book.warnings = warnings;
        Ok(book)
    }

    /// Detaches the book from the bytes that it was parsed from.
    pub fn into_owned(self) -> Book<'static> {
        Book {
            container: self.container.into_owned(),
            ..self
        }
    }

    /// Writes the book. Unless it was edited or repaired, these are the bytes that were parsed.
    ///
    /// # Errors
    ///
    /// If the file would be larger than 4 GiB.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        self.container.serialize()
    }

    /// What parsing tolerated or repaired.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The metadata. It is empty if the book has no info page.
    pub fn info(&self) -> &Info {
        &self.info
    }

    /// The title.
    pub fn title(&self) -> Option<String> {
        self.info.title().map(String::from)
    }

    /// The author.
    pub fn author(&self) -> Option<String> {
        self.info.author().map(String::from)
    }

    /// The day on which the book was made. calibre writes none.
    pub fn date(&self) -> Option<Date> {
        self.container.header.date()
    }

    /// Whether any page is encrypted.
    pub fn is_encrypted(&self) -> bool {
        self.pages().iter().any(Page::is_encrypted)
    }

    /// The encoding of the HTML pages: the one that was [set](Self::set_encoding), else the one
    /// that the info page [records](Info::page_encoding), else Windows-1252.
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }

    /// Changes how the bytes are read and how new text is written. Nothing is converted.
    ///
    /// An info page that is valid UTF-8 is still read as such.
    pub fn set_encoding(&mut self, encoding: &'static Encoding) {
        self.encoding = encoding;
        for page in &mut self.container.pages {
            page.encoding = encoding;
        }
        // An info page that cannot be read was reported by `parse`.
        self.info = self.read_info().unwrap_or(Info::empty(encoding));
    }

    /// Every page, in the order of the table of contents.
    pub fn pages(&self) -> &[Page<'a>] {
        &self.container.pages
    }

    /// The page of exactly this name or, failing that, the first whose name differs only in letter
    /// case, in percent escapes or as `.htm` does from `.html`.
    pub fn page(&self, name: &str) -> Option<&Page<'a>> {
        self.names.get(name).map(|index| &self.pages()[index])
    }

    /// The page at which reading starts: the one that the info page names, else the first of text.
    pub fn root(&self) -> Option<&Page<'a>> {
        let menu = self.menu_page().map(Page::index);
        let named = self.info.root().and_then(|name| self.page(name));
        let named = named.filter(|page| page.kind == PageKind::Html);
        named.or_else(|| {
            self.of_kind(PageKind::Html)
                .find(|page| Some(page.index) != menu)
        })
    }

    /// The HTML pages that make up the text: the root first, and without the menu.
    pub fn reading_order(&self) -> impl Iterator<Item = &Page<'a>> {
        let root = self.root();
        let apart = [root, self.menu_page()].map(|page| page.map(Page::index));
        let others = self
            .of_kind(PageKind::Html)
            .filter(move |page| !apart.contains(&Some(page.index)));
        root.into_iter().chain(others)
    }

    /// The images.
    pub fn images(&self) -> impl Iterator<Item = &Page<'a>> {
        self.of_kind(PageKind::Image)
    }

    /// The cover. The format marks none, so this is the image named `cover`, as rbmake names it.
    pub fn cover(&self) -> Option<&Page<'a>> {
        self.images().find(|image| {
            let stem = split_suffix(image.name()).0;
            // RocketWriter puts a number and a dash before every name.
            let is_numbered = |(number, _): &(&str, &str)| number.parse::<u32>().is_ok();
            let numbered = stem.split_once('-').filter(is_numbered);
            let stem = numbered.map_or(stem, |(_, stem)| stem);
            stem.eq_ignore_ascii_case("cover")
        })
    }

    /// The pages of the [reading order](Self::reading_order) as plain text.
    ///
    /// # Errors
    ///
    /// If one of them is encrypted or damaged, or the book decodes to more than its limit.
    pub fn text(&self) -> Result<String> {
        let mut text = PlainText::default();
        for page in self.reading_order() {
            text.push_page(&page.html()?);
        }
        Ok(text.finish())
    }

    pub(crate) fn of_kind(&self, kind: PageKind) -> impl Iterator<Item = &Page<'a>> {
        self.pages().iter().filter(move |page| page.kind == kind)
    }

    pub(crate) fn info_page(&self) -> Option<&Page<'a>> {
        self.of_kind(PageKind::Info)
            .min_by_key(|page| page.entry.flags & INFO == 0)
    }

    fn read_info(&self) -> Result<Info> {
        let data = self.info_page().map(Page::data).transpose()?;
        let data = data.unwrap_or_default();
        // A byte can take three in UTF-8.
        self.limits.budget().spend(data.len().saturating_mul(3))?;
        Ok(Info::parse(&data, self.encoding))
    }

    /// Numbers the pages and indexes their names afresh. Gives a warning for each that is taken.
    pub(crate) fn index_pages(&mut self) -> Vec<Warning> {
        self.names = Names::default();
        let mut duplicates = Vec::new();
        for (index, page) in self.container.pages.iter_mut().enumerate() {
            page.index = index;
            if !self.names.insert(page.name(), index) {
                duplicates.push(Warning::DuplicateName(page.name().into()));
            }
        }
        duplicates
    }

    /// Puts `page` in the place of the page `at`, under that one's name, or else after all others.
    pub(crate) fn put(&mut self, mut page: Page<'a>, at: Option<usize>) {
        page.encoding = self.encoding;
        self.container.length_error = 0;
        let pages = &mut self.container.pages;
        if let Some(old) = at.map(|index| &mut pages[index]) {
            old.replace_content(page);
        } else {
            page.index = pages.len();
            self.names.insert(page.name(), page.index);
            pages.push(page);
        }
    }
}
