//! What a word is, and the articles that hold one.

use alloc::{string::String, vec::Vec};

use crate::{Archive, CodePage, Entry, EntryKind, Result, WordIndex, name};

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

/// Whether `word` is in `text` with no letter or digit on either side.
fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(char::is_alphanumeric)
            && !text[at + word.len()..].starts_with(char::is_alphanumeric)
    })
}

/// Lower case, one character for one, so that neither the edges of a word nor its context matter.
fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let lower = |character: char| match character {
        'ς' => 'σ',
        _ => character.to_lowercase().next().unwrap_or(character),
    };
    text.chars().map(lower).collect()
}

/// A word as the index spells it. CP437 has capitals, such as Γ, whose small letters it lacks.
fn spell(word: &str, encoding: &CodePage) -> Option<Vec<u8>> {
    let encode = |word: String| Some(encoding.try_encode(&word).ok()?.into_owned());
    encode(word.to_lowercase()).or_else(|| encode(word.to_ascii_lowercase()))
}

impl<'a> Archive<'a> {
    /// The articles whose visible text holds `word`, whatever its case, in directory order.
    ///
    /// A word is a run of letters and digits. If `word` is several, an article must hold them all.
    /// The text itself is searched, so a `DICT.IDX` that is missing, stale or damaged makes no
    /// difference.
    ///
    /// # Errors
    ///
    /// If an article cannot be read.
    pub fn search(&self, word: &str) -> Result<Vec<&Entry<'a>>> {
        let query = fold(word);
        if words(&query).next().is_none() {
            return Ok(Vec::new());
        }
        let mut found = Vec::new();
        for (position, article) in self.walk() {
            let text = fold(&article?.text());
            if words(&query).all(|word| has_word(&text, word)) {
                found.push(position);
            }
        }
        found.sort_unstable();
        Ok(found.iter().map(|&at| &self.entries[at]).collect())
    }

    /// The book's `DICT.IDX`, if it has one.
    ///
    /// # Errors
    ///
    /// If that is damaged.
    pub fn word_index(&self) -> Result<Option<WordIndex>> {
        let parse = |entry: &Entry<'_>| WordIndex::parse(&entry.data()?);
        self.entry(name::WORD_INDEX).map(parse).transpose()
    }

    /// The articles that `DICT.IDX` lists for one word, in directory order, without reading any.
    ///
    /// Gives `None` if the index cannot tell: there is none, the word is too short or too long
    /// for it, or it lists an offset at which no article starts.
    ///
    /// # Errors
    ///
    /// If the index is damaged.
    pub fn search_word_index(&self, word: &str) -> Result<Option<Vec<&Entry<'a>>>> {
        let Some(index) = self.word_index()? else {
            return Ok(None);
        };
        let word = spell(word, &self.own_encoding).filter(|word| WordIndex::hash(word).is_some());
        Ok(word.and_then(|word| self.articles_at(index.lookup(&word))))
    }

    fn articles_at(&self, offsets: &[u32]) -> Option<Vec<&Entry<'a>>> {
        // An empty entry starts where the next one does.
        let is_listed = |entry: &&Entry<'_>| {
            matches!(entry.kind(), EntryKind::Article | EntryKind::Other)
                && !entry.stored().is_empty()
                && offsets.binary_search(&entry.row.offset).is_ok()
        };
        let articles: Vec<_> = self.entries.iter().filter(is_listed).collect();
        let mut starts: Vec<_> = articles.iter().map(|entry| entry.row.offset).collect();
        starts.sort_unstable();
        starts.dedup();
        (starts == offsets).then_some(articles)
    }

    /// Indexes the readable articles, in the code page that any other reader will use.
    pub(crate) fn index_words(&self) -> Result<WordIndex> {
        let encoding = &self.own_encoding;
        let articles = self.articles().flatten();
        WordIndex::collect(articles.flat_map(|article| {
            let text = article.text_in(encoding);
            let offset = article.entry().row.offset;
            let pairs = words(&text).filter_map(|word| Some((spell(word, encoding)?, offset)));
            pairs.collect::<Vec<_>>()
        }))
    }
}
