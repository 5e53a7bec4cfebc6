use alloc::{collections::BTreeSet, format, string::String, vec::Vec};

use crate::{
    Archive, CodePage, Entry, EntryKind, Error, Limits, Result, Warning, ama::without_boms,
    directory, edit, name, plain_text,
};

/// Makes a new book. Entries keep the order in which they are given.
///
/// What a reader cannot open is refused. What it merely shows badly, such as long lines, tabs and
/// dead links, is let through for [`Archive::validate`] to report. U+FEFF, the byte-order mark that
/// joined files carry along, is dropped from all text.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    parts: Vec<(String, Content)>,
    title: Option<String>,
    encoding: Option<CodePage>,
    compress: bool,
    word_index: bool,
}

#[derive(Clone, Debug)]
enum Content {
    Markup(String),
    PlainText(String),
    Bytes(Vec<u8>),
}

impl Archive<'static> {
    /// Starts a new book.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Builder {
    /// Sets the title, of at most 64 characters.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = Some(without_boms(title.into()));
        self
    }

    /// Adds an article, given as AMA markup. It is compressed if `name` ends in `.amc`.
    pub fn article(self, name: impl Into<String>, ama: impl Into<String>) -> Self {
        self.part(name.into(), Content::Markup(without_boms(ama.into())))
    }

    /// Adds plain text of any length, [wrapped](crate::wrap), as the article `name`.
    ///
    /// What does not fit goes on in further articles, which link to each other and are named after
    /// the first: `index.ama`, `ind00001.ama`, `ind00002.ama`.
    pub fn plain_text(self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.part(name.into(), Content::PlainText(without_boms(text.into())))
    }

    /// Adds an entry of any kind, given as the bytes that [`Entry::data`] is to give back.
    ///
    /// So an article is in the book's code page already, and is compressed here if it is named
    /// `.amc`. A `unicode.map` sets the code page. A `DICT.IDX` is made anew, whatever its data.
    pub fn entry(self, name: impl Into<String>, data: impl Into<Vec<u8>>) -> Self {
        self.part(name.into(), Content::Bytes(data.into()))
    }

    /// Sets the code page, whose map the book then carries.
    ///
    /// Without one, the first [named page](CodePage::for_label) that has every character is
    /// taken, DOS pages first, and a book whose text is all ASCII gets no map.
    ///
    /// The builder replaces no character, so a single typographic quote can lead it to a Windows
    /// page, which the DOS reader shows garbled. For that reader, set one of
    /// [`CodePage::dos_pages`] and keep to the characters that it [has](CodePage::contains).
    pub fn encoding(mut self, encoding: CodePage) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Whether to compress every article and name it `.amc`. Links to `.ama` still resolve.
    ///
    /// Readers from before 2025 cannot open such a book, so the default is not to.
    pub fn compress(mut self, compress: bool) -> Self {
        self.compress = compress;
        self
    }

    /// Whether to add a `DICT.IDX`. The default is not to.
    ///
    /// If the words do not fit, the build fails with [`Error::WordIndexTooLarge`]. To get the book
    /// either way, build it without and then try [`Archive::add_word_index`].
    pub fn word_index(mut self, word_index: bool) -> Self {
        self.word_index = word_index;
        self
    }

    fn part(mut self, name: String, content: Content) -> Self {
        self.parts.push((name, content));
        self
    }

    /// Makes the book.
    ///
    /// # Errors
    ///
    /// If there is no `index.ama` or `index.amc`, a name is bad or used twice, a character does not
    /// fit the code page, or the title, an entry, the directory or the word index is too large.
    pub fn build(self) -> Result<Archive<'static>> {
        let (encoding, new_map) = self.choose_encoding()?;
        let mut entries = Vec::with_capacity(self.parts.len() + 2);
        let mut add = |name: &str, data| {
            let name = stored_name(name, self.compress);
            Entry::new(&name, data).map(|entry| entries.push(entry))
        };
        let mut spare_names = SpareNames::new(&self.parts);
        for (name, content) in self.parts {
            let articles = match content {
                Content::Bytes(data) => {
                    add(&name, data)?;
                    continue;
                }
                Content::Markup(ama) => Vec::from([(name, ama)]),
                Content::PlainText(text) => {
                    name::check_article(&name)?;
                    plain_text::paginate(&name, &text, || spare_names.after(&name))
                }
            };
            for (name, ama) in articles {
                name::check_article(&name)?;
                add(&name, edit::encode_article(&name, &ama, &encoding)?)?;
            }
        }
        if let Some(title) = &self.title {
            add(name::TITLE, edit::encode_title(title, &encoding)?)?;
        }
        if new_map {
            let map = encoding.to_map().ok_or(Error::NotSingleByte)?;
            add(name::MAP, map.into())?;
        }
        directory::count(entries.len())?;

        let mut archive = Archive::new(entries, &[], Limits::default());
        match archive.warnings.pop() {
            Some(Warning::DuplicateName(name)) => return Err(Error::DuplicateEntry(name)),
            Some(_) => return Err(Error::NoStartArticle),
            None => {}
        }
        if self.word_index || archive.entry(name::WORD_INDEX).is_some() {
            archive.write_word_index()?;
        }
        Ok(archive)
    }

    /// The code page, and whether a map of it has to be added.
    fn choose_encoding(&self) -> Result<(CodePage, bool)> {
        let mut characters = BTreeSet::new();
        let mut note = |text: &str| {
            if !text.is_ascii() {
                characters.extend(text.chars().filter(|character| !character.is_ascii()));
            }
        };
        note(self.title.as_deref().unwrap_or_default());
        let (mut map, mut has_encoded_text) = (None, false);
        for (name, content) in &self.parts {
            match (content, EntryKind::of(name)) {
                (Content::Markup(text) | Content::PlainText(text), _) => note(text),
                (Content::Bytes(data), EntryKind::Map) => map = Some(CodePage::from_map(data)?),
                (Content::Bytes(data), EntryKind::Article | EntryKind::Title) => {
                    has_encoded_text |= !data.is_ascii();
                }
                (Content::Bytes(_), _) => {}
            }
        }
        match (map, self.encoding.clone()) {
            (Some(map), Some(chosen)) if map != chosen => Err(Error::ConflictingMap),
            (Some(map), _) => Ok((map, false)),
            (None, Some(chosen)) => Ok((chosen, true)),
            // Bytes that come without a map are CP437, and another page would change them.
            (None, None) if has_encoded_text || characters.is_empty() => {
                Ok((CodePage::default(), !characters.is_empty()))
            }
            (None, None) => Ok((CodePage::best_for(&characters), true)),
        }
    }
}

fn stored_name(name: &str, compress: bool) -> String {
    let is_renamed = compress && EntryKind::of(name) == EntryKind::Article;
    match (name.strip_suffix('a'), name.strip_suffix('A')) {
        (Some(start), _) if is_renamed => format!("{start}c"),
        (_, Some(start)) if is_renamed => format!("{start}C"),
        _ => name.into(),
    }
}

/// Names for the articles in which a long text goes on.
struct SpareNames {
    taken_stems: BTreeSet<Vec<u8>>,
    count: usize,
}

impl SpareNames {
    fn new(parts: &[(String, Content)]) -> Self {
        let stems = parts
            .iter()
            .filter_map(|(name, _)| name::article_stem(name.as_bytes()));
        Self {
            taken_stems: stems.map(<[u8]>::to_ascii_lowercase).collect(),
            count: 0,
        }
    }

    /// An unused name with the start and the extension of `first`, an article's checked name.
    fn after(&mut self, first: &str) -> String {
        let (start, extension) = first.split_at(first.len() - ".ama".len());
        loop {
            self.count += 1;
            let stem = format!("{start:.3}{:05}", self.count);
            let key = stem.to_ascii_lowercase().into_bytes();
            if self.taken_stems.insert(key) {
                return stem + extension;
            }
        }
    }
}
