//! New books.

use alloc::{format, string::String, vec::Vec};
use core::iter;

use bytes_util::Limits;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::{
    Book, Date, Error, Html, Info, MenuEntry, Page, Result,
    compose::{self, Composer},
    head,
    href::Href,
    info::{CHARSET, UNKNOWN},
    menu::{self, MENU_NAME},
    page::{INFO, split_suffix},
    sources::Sources,
};

const COVER_NAME: &str = "cover.png";

/// Makes a book from HTML pages, PNG images and WAV sounds. It comes from [`Book::builder`].
///
/// Each file is given under its path among the others, such as `text/Chapter One.HTM`. It gets a
/// short, unique name, and relative links to it, in any letter case, are rewritten to match. Links
/// that lead to no file stay as they are, for [`Book::validate`] to report.
///
/// End tags that a page leaves out are added, rbmake's `<HR NEW-PAGE>` becomes `<HR SIZE="0">`, and
/// U+FEFF is dropped. Markup is otherwise kept, so pass a page that does not
/// [fit the device](Html::fits_device) through [`Html::simplify`] first. To change nothing at all,
/// use [`Book::from_files`].
///
/// The root page's `<TITLE>`, and its `<META>` tags named `author`, `publisher`, `isbn`, `genre`,
/// `copyright` and `language`, fill the pairs of the info page that are not set here.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pairs: Vec<(String, String)>,
    date: Option<Date>,
    pages: Vec<(String, String)>,
    images: Vec<(String, Vec<u8>)>,
    sounds: Vec<(String, Vec<u8>)>,
    cover: Option<String>,
    menu: Vec<MenuEntry>,
    dictionary: bool,
    encoding: &'static Encoding,
    utf8_info: bool,
}

impl Book<'static> {
    /// Starts a new book.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            pairs: Vec::new(),
            date: None,
            pages: Vec::new(),
            images: Vec::new(),
            sounds: Vec::new(),
            cover: None,
            menu: Vec::new(),
            dictionary: false,
            encoding: WINDOWS_1252,
            utf8_info: false,
        }
    }
}

impl Builder {
    /// Sets the title.
    pub fn title(self, title: impl Into<String>) -> Self {
        self.info("TITLE", title)
    }

    /// Sets the author.
    pub fn author(self, author: impl Into<String>) -> Self {
        self.info("AUTHOR", author)
    }

    /// Sets a pair of the info page. [`Info`] names the usual keys.
    ///
    /// `BODY`, `MENUMARK`, `HKEY` and `CHARSET` follow from the pages, whatever is set here.
    pub fn info(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.pairs.push((key.into(), value.into()));
        self
    }

    /// Sets the day on which the book was made. Without one the field is zero, as calibre has it.
    pub fn date(mut self, date: Date) -> Self {
        self.date = Some(date);
        self
    }

    /// Adds a page of text. The first is the root, and the others follow in this order.
    ///
    /// A later page with the path `menumark.html` is not text: its links are added to the menu.
    pub fn page(mut self, path: impl Into<String>, html: impl Into<String>) -> Self {
        self.pages.push((path.into(), html.into()));
        self
    }

    /// Adds a PNG image, whatever the suffix of `path`. The device shows black and white.
    pub fn image(mut self, path: impl Into<String>, png: impl Into<Vec<u8>>) -> Self {
        self.images.push((path.into(), png.into()));
        self
    }

    /// Adds a WAV sound, which is played through a link to it.
    pub fn audio(mut self, path: impl Into<String>, wav: impl Into<Vec<u8>>) -> Self {
        self.sounds.push((path.into(), wav.into()));
        self
    }

    /// Makes the image that was added under `path` the [cover](Book::cover).
    ///
    /// Like any image, the device shows it only where a page has it.
    pub fn cover(mut self, path: impl Into<String>) -> Self {
        self.cover = Some(path.into());
        self
    }

    /// Adds a line to the "Go To" menu. `href` is the path of a page, perhaps with a `#fragment`.
    ///
    /// If none is added, the menu holds the pages' `<META NAME="rocket-menu" CONTENT="label=href">`
    /// tags. Without those, a book of several pages lists each under its first heading or title.
    pub fn menu_entry(mut self, label: impl Into<String>, href: impl Into<String>) -> Self {
        self.menu.push(MenuEntry::new(label, href));
        self
    }

    /// Makes the book a dictionary: see [`KeyIndex::generate`](crate::index::KeyIndex::generate).
    pub fn dictionary(mut self, dictionary: bool) -> Self {
        self.dictionary = dictionary;
        self
    }

    /// Sets the encoding, for a device with other fonts. The default is Windows-1252.
    ///
    /// Characters that it lacks are written as `&#N;`. The info page
    /// [records](Info::page_encoding) the choice.
    pub fn encoding(mut self, encoding: &'static Encoding) -> Self {
        self.encoding = encoding;
        self
    }

    /// Writes the info page in UTF-8, which calibre expects, instead of the book's encoding.
    ///
    /// That also happens when the book's encoding cannot hold the page.
    pub fn utf8_info(mut self, utf8_info: bool) -> Self {
        self.utf8_info = utf8_info;
        self
    }

    /// Encodes, indexes and compresses the pages.
    ///
    /// # Errors
    ///
    /// If there is no page, a path was given twice, an image is no PNG, the cover or a menu entry
    /// names no file, an info value is not one line, a dictionary has no entry, the encoding is
    /// not a superset of ASCII, or tags nest deeper than the default [`Limits`] allow.
    pub fn build(mut self) -> Result<Book<'static>> {
        let mut composer = Composer::new(self.encoding, Limits::default())?;
        self.adopt_menu_page()?;
        let sources = self.name_sources()?;
        let mut names = (0..).map(|number| sources.name(number));

        let (mut pages, mut has_keys) = (Vec::new(), false);
        for ((path, html), name) in iter::zip(&self.pages, &mut names) {
            let page = composer.html(name, html, self.dictionary, |to| sources.relink(path, to))?;
            has_keys |= page.hkey.is_some();
            pages.extend(page);
        }
        if self.dictionary && !has_keys {
            return Err(Error::NoEntries);
        }
        for ((path, png), name) in iter::zip(self.images.drain(..), &mut names) {
            pages.push(compose::image(name, &path, png)?);
        }
        for ((_, wav), name) in iter::zip(&self.sounds, &mut names) {
            pages.push(composer.data(name, wav)?);
        }
        let entries = self.menu_entries(&sources)?;
        if !entries.is_empty() {
            pages.extend(composer.html(MENU_NAME, &menu::to_html(&entries), false, |_| None)?);
        }

        let root = sources.name(0);
        let info = self.info_page(root, &entries, &pages)?;
        let info_name = format!("{}.info", split_suffix(root).0);
        pages.insert(0, Page::create(&info_name, INFO, info.serialize())?);
        let mut book = Book::of_pages(pages)?;
        book.set_encoding(self.encoding);
        book.utf8_info = self.utf8_info;
        if let Some(date) = self.date {
            book.set_date(date);
        }
        Ok(book)
    }

    /// The pages of an unpacked book include its menu, which must not become text.
    fn adopt_menu_page(&mut self) -> Result<()> {
        let is_menu = |(path, _): &(String, String)| path.eq_ignore_ascii_case(MENU_NAME);
        if let Some(at @ 1..) = self.pages.iter().position(is_menu) {
            let (_, html) = self.pages.remove(at);
            let entries = menu::from_html(&Html::from(&*html), Limits::default())?;
            self.menu.extend(entries);
        }
        Ok(())
    }

    /// Names the pages, then the images, then the sounds.
    fn name_sources(&self) -> Result<Sources> {
        if self.pages.is_empty() {
            return Err(Error::NoRoot);
        }
        let mut sources = Sources::default();
        sources.reserve(MENU_NAME);
        if self.cover.is_some() {
            sources.reserve(COVER_NAME);
        }
        for (path, _) in &self.pages {
            sources.add(path, "html")?;
        }
        for (files, suffix) in [(&self.images, "png"), (&self.sounds, "wav")] {
            for (path, _) in files {
                sources.add(path, suffix)?;
            }
        }
        if let Some(path) = &self.cover {
            let is_image = |&number: &usize| sources.name(number).ends_with(".png");
            let number = sources.find(path).filter(is_image);
            let number = number.ok_or_else(|| Error::no_such("image", path))?;
            sources.rename(number, COVER_NAME);
        }
        Ok(sources)
    }

    fn menu_entries(&self, sources: &Sources) -> Result<Vec<MenuEntry>> {
        // The menu is a page of its own, so a bare fragment needs the name of the page it meant.
        let relink = |page: usize, from: &str, entry: &MenuEntry| {
            let href = sources
                .relink(from, &entry.href)
                .ok_or_else(|| Error::no_such("page for the menu", &entry.href))?;
            let is_bare = Href::parse(&href).is_some_and(|href| href.path.is_empty());
            let page = if is_bare { sources.name(page) } else { "" };
            Ok(MenuEntry::new(&entry.label, format!("{page}{href}")))
        };
        if !self.menu.is_empty() {
            return self.menu.iter().map(|entry| relink(0, "", entry)).collect();
        }
        let mut entries = Vec::new();
        for (number, (path, html)) in self.pages.iter().enumerate() {
            for entry in head::menu(html) {
                entries.push(relink(number, path, &entry)?);
            }
        }
        if entries.is_empty() && self.pages.len() > 1 {
            for (number, (_, html)) in self.pages.iter().enumerate() {
                let name = sources.name(number);
                let label = head::label(html).unwrap_or_else(|| split_suffix(name).0.into());
                entries.push(MenuEntry::new(label, name));
            }
        }
        Ok(entries)
    }

    fn info_page(&self, root: &str, menu: &[MenuEntry], pages: &[Page<'_>]) -> Result<Info> {
        let url = format!("ebook:rocketbook-{:016x}", self.fingerprint(pages));
        let defaults = [
            ("TYPE", "2"),
            ("TITLE", UNKNOWN),
            ("AUTHOR", UNKNOWN),
            ("URL", &url),
            ("GENERATOR", "rocketbook"),
            ("PARSE", "1"),
            ("OUTPUT", "1"),
        ];
        let declared = head::info(&self.pages[0].1);
        let declared = declared.iter().map(|(key, value)| (*key, &**value));
        let given = self.pairs.iter().map(|(key, value)| (&**key, &**value));
        let mut info = Info::empty(if self.utf8_info { UTF_8 } else { self.encoding });
        for (key, value) in defaults.into_iter().chain(declared).chain(given) {
            info.set(key, value)?;
        }
        info.set("BODY", root)?;
        info.set_or_remove("MENUMARK", (!menu.is_empty()).then_some(MENU_NAME))?;
        info.set_or_remove("HKEY", self.dictionary.then_some("1"))?;
        let is_ascii = self.pages.iter().all(|(_, html)| html.is_ascii())
            && menu.iter().all(|entry| entry.label.is_ascii())
            && info.pairs().all(|(_, value)| value.is_ascii());
        info.set_or_remove(CHARSET, (!is_ascii).then_some(self.encoding.name()))?;
        Ok(info)
    }

    /// Library software files books by their URL, so different books need different ones.
    /// This hashes the metadata and the pages, eight bytes at a time.
    fn fingerprint(&self, pages: &[Page<'_>]) -> u64 {
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let values = self.pairs.iter().map(|(_, value)| value.as_bytes());
        let parts = values.chain(pages.iter().map(Page::stored));
        parts.fold(1, |hash, bytes| {
            let (words, rest) = bytes.as_chunks();
            let words = words.iter().map(|word| u64::from_le_bytes(*word));
            let rest = rest.iter().map(|&byte| byte.into());
            words.chain(rest).fold(hash, mix)
        })
    }
}
