//! Changes to an opened book.

use alloc::{collections::BTreeSet, format, string::String, vec::Vec};

use crate::{
    Archive, Article, CodePage, Entry, EntryKind, Error, Result, Warning, ama, directory,
    name::{self, Key, Names},
};

/// The characters of a title that every reader shows.
pub(crate) const TITLE_WIDTH: usize = 64;

pub(crate) fn encode_title(title: &str, encoding: &CodePage) -> Result<Vec<u8>> {
    let len = title.chars().count();
    if len > TITLE_WIDTH {
        return Err(Error::TitleTooLong(len));
    }
    ama::forbid(title, "\r\n\0", "the title")?;
    Ok([&*encoding.encode_part(title, "the title")?, b"\n"].concat())
}

pub(crate) fn encode_article(name: &str, ama: &str, encoding: &CodePage) -> Result<Vec<u8>> {
    let place = format!("article {name:?}");
    ama::forbid(ama, "\0", &place)?;
    let mut data = encoding.encode_part(ama, &place)?.into_owned();
    // An arrow as the very last byte would be taken for the end of a DOS file.
    if ama.ends_with('→') && data.ends_with(&[ama::END_MARK]) {
        data.push(b'\n');
    }
    Ok(data)
}

/// # Editing
///
/// An edit that fails changes nothing. One that succeeds also keeps the book consistent:
///
/// - If the book has a `DICT.IDX`, that is made anew and becomes the last entry. If the words no
///   longer fit, it is removed with [`Warning::WordIndexDropped`].
/// - If new text is not ASCII and the book has no `unicode.map`, it gets that of its
///   [encoding](Self::encoding). If the book was all ASCII, no encoding was set and CP437 will not
///   do, a page is picked as a [`Builder`](crate::Builder) picks one.
impl Archive<'_> {
    /// Sets the title.
    ///
    /// # Errors
    ///
    /// If it has more than 64 characters, a line break, or a character that the code page lacks.
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        let title = ama::without_boms(title.into());
        let encoding = self.encoding_for(&title);
        let data = encode_title(&title, &encoding)?;
        self.store_text(self.position(name::TITLE), name::TITLE, data, &encoding)
    }

    /// Adds an article, given as AMA markup. It is compressed if `name` ends in `.amc`.
    ///
    /// # Errors
    ///
    /// If the name is bad or taken, or the text is too large or does not fit the code page.
    pub fn add_article(&mut self, name: &str, ama: &str) -> Result<()> {
        name::check_article(name)?;
        self.check_unused(name)?;
        self.store_article(None, name, ama)
    }

    /// Replaces the markup of the article that a link to `name` [opens](Self::resolve).
    ///
    /// # Errors
    ///
    /// If there is none, or the text is too large or does not fit the code page.
    pub fn replace_article(&mut self, name: &str, ama: &str) -> Result<()> {
        let position = found(self.position_of_article(name), name)?;
        self.store_article(Some(position), name, ama)
    }

    /// Adds an entry of any kind, given as the bytes that [`Entry::data`] is to give back.
    ///
    /// The data of a `DICT.IDX` is ignored, since it is made anew.
    ///
    /// # Errors
    ///
    /// If the name is bad or taken, the data is too large, or a map is not 256 bytes long.
    pub fn add_entry(&mut self, name: &str, data: impl Into<Vec<u8>>) -> Result<()> {
        self.check_unused(name)?;
        self.store(None, name, data.into())?;
        self.finish_edit();
        Ok(())
    }

    /// Replaces the data of an entry of any kind, as for [`add_entry`](Self::add_entry).
    ///
    /// # Errors
    ///
    /// If there is none, the data is too large, or a map is not 256 bytes long.
    pub fn replace_entry(&mut self, name: &str, data: impl Into<Vec<u8>>) -> Result<()> {
        let position = found(self.position(name), name)?;
        self.store(Some(position), name, data.into())?;
        self.finish_edit();
        Ok(())
    }

    /// Removes an entry of any kind. Links to it stay as they are.
    ///
    /// # Errors
    ///
    /// If there is none, or it is the only article that the book can start at.
    pub fn remove_entry(&mut self, name: &str) -> Result<()> {
        let position = found(self.position(name), name)?;
        let starts = Key::candidates(name::START.as_bytes()).flat_map(|key| self.names.find(key));
        if starts.collect::<BTreeSet<_>>() == [position].into() {
            return Err(Error::NoStartArticle);
        }
        self.remove(position);
        self.finish_edit();
        Ok(())
    }

    /// Adds a `DICT.IDX`, or brings the book's own up to date.
    ///
    /// # Errors
    ///
    /// [`Error::WordIndexTooLarge`] if the words do not fit, as those of a novel do not.
    pub fn add_word_index(&mut self) -> Result<()> {
        let mut indexed = self.clone();
        indexed.write_word_index()?;
        indexed.edited = true;
        indexed.warnings = indexed.irregularities();
        *self = indexed;
        Ok(())
    }

    fn check_unused(&self, name: &str) -> Result<()> {
        match self.position(name) {
            Some(_) => Err(Error::DuplicateEntry(name.into())),
            None => Ok(()),
        }
    }

    /// The book's encoding, unless nothing has settled that yet and `text` needs another.
    fn encoding_for(&self, text: &str) -> CodePage {
        let is_ascii = |article: Article<'_>| article.data().is_ascii();
        let is_free = || {
            self.forced_encoding.is_none()
                && self.position(name::MAP).is_none()
                && self.title().is_none_or(|title| title.is_ascii())
                && self.articles().flatten().all(is_ascii)
        };
        if self.encoding().try_encode(text).is_err() && is_free() {
            return CodePage::best_for(&text.chars().collect());
        }
        self.encoding().clone()
    }

    fn store_article(&mut self, position: Option<usize>, name: &str, ama: &str) -> Result<()> {
        let ama = ama::without_boms(ama.into());
        let encoding = self.encoding_for(&ama);
        let data = encode_article(name, &ama, &encoding)?;
        self.store_text(position, name, data, &encoding)
    }

    fn store_text(
        &mut self,
        position: Option<usize>,
        name: &str,
        data: Vec<u8>,
        encoding: &CodePage,
    ) -> Result<()> {
        let needs_map = !data.is_ascii() && self.position(name::MAP).is_none();
        let map = needs_map.then(|| encoding.to_map()).flatten();
        let added = usize::from(position.is_none()) + usize::from(map.is_some());
        directory::count(self.entries.len() + added)?;
        self.store(position, name, data)?;
        if let Some(map) = map {
            self.store(None, name::MAP, map.into())?;
        }
        self.finish_edit();
        Ok(())
    }

    /// Replaces the data of the entry at `position`, or else adds an entry called `name`.
    fn store(&mut self, position: Option<usize>, name: &str, data: Vec<u8>) -> Result<()> {
        if let Some(position) = position {
            self.entries[position].set_data(data)?;
        } else {
            directory::count(self.entries.len() + 1)?;
            let entry = Entry::new(name, data)?;
            self.names.push(entry.key());
            self.entries.push(entry);
        }
        self.reload_map(EntryKind::of(name));
        Ok(())
    }

    fn remove(&mut self, position: usize) {
        let entry = self.entries.remove(position);
        self.names.remove(position);
        self.reload_map(entry.kind());
    }

    fn reload_map(&mut self, changed: EntryKind) {
        if changed == EntryKind::Map {
            self.own_encoding = self.map().unwrap_or_default();
        }
    }

    fn finish_edit(&mut self) {
        self.edited = true;
        let mut dropped = self.warnings.last() == Some(&Warning::WordIndexDropped);
        if self.position(name::WORD_INDEX).is_some() {
            dropped = self.write_word_index().is_err();
        }
        // No edit makes the directory irregular, so a regular one needs no second look.
        if !self.warnings.is_empty() {
            self.warnings = self.irregularities();
        }
        if dropped {
            self.warnings.push(Warning::WordIndexDropped);
        }
    }

    /// Puts a fresh index last, where its size moves no article. A failure leaves no index.
    pub(crate) fn write_word_index(&mut self) -> Result<()> {
        let name = self.entry(name::WORD_INDEX).map(|old| old.name().into());
        let name: String = name.unwrap_or(name::WORD_INDEX.into());
        self.entries
            .retain(|entry| entry.kind() != EntryKind::WordIndex);
        self.names = Names::new(self.entries.iter().map(Entry::key));

        self.store(None, &name, Vec::new())?;
        let last = self.entries.len() - 1;
        let outcome = self.fill_word_index(last);
        if outcome.is_err() {
            self.remove(last);
        }
        outcome
    }

    fn fill_word_index(&mut self, position: usize) -> Result<()> {
        let (_, offsets) = directory::write(&self.entries, &[])?;
        for (entry, offset) in self.entries.iter_mut().zip(offsets) {
            entry.row.offset = offset;
        }
        let data = self.index_words()?.serialize()?;
        self.entries[position].set_data(data)
    }
}

fn found(position: Option<usize>, name: &str) -> Result<usize> {
    position.ok_or_else(|| Error::NoSuchEntry(name.into()))
}
