//! Articles, the links between them, and the order that those give.

use alloc::{borrow::Cow, string::String, vec, vec::Vec};
use core::iter;

use crate::{
    Archive, CodePage, Entry, EntryKind, Error, Lines, Result,
    ama::{self, Token, Tokens},
    name::{self, Key},
};

/// An entry, decompressed and ready to be read as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Article<'a> {
    entry: &'a Entry<'a>,
    data: Cow<'a, [u8]>,
    encoding: &'a CodePage,
}

impl<'a> Article<'a> {
    /// The name of its entry.
    pub fn name(&self) -> &'a str {
        self.entry.name()
    }

    /// The entry that holds it.
    pub fn entry(&self) -> &'a Entry<'a> {
        self.entry
    }

    /// Its lines, as spans of styled text.
    pub fn lines(&self) -> Lines<'_> {
        ama::lines(&self.data, self.encoding)
    }

    /// Its visible text, with LF after every line.
    pub fn text(&self) -> String {
        self.text_in(self.encoding)
    }

    /// Its markup, as [`Archive::replace_article`] takes it.
    pub fn source(&self) -> Cow<'_, str> {
        self.encoding.decode(ama::without_end_mark(&self.data))
    }

    pub(crate) fn text_in(&self, encoding: &CodePage) -> String {
        // Decoding the whole article at once is much faster than decoding each line.
        let mut visible = Vec::with_capacity(self.data.len());
        for token in Tokens::new(&self.data, encoding) {
            match token {
                Token::Text(bytes) => visible.extend_from_slice(bytes),
                Token::LineEnd => visible.push(b'\n'),
                _ => {}
            }
        }
        encoding.decode(&visible).into_owned()
    }

    pub(crate) fn data(&self) -> &[u8] {
        &self.data
    }

    pub(crate) fn tokens(&self) -> Tokens<'_> {
        Tokens::new(&self.data, self.encoding)
    }
}

impl<'a> Archive<'a> {
    /// The entry that a link to `target` opens.
    ///
    /// Case is ignored, and so is all after the twelfth character. If no entry has the exact name,
    /// `.ama` and then `.amc` are tried as the extension. The title, the map and the word index
    /// are never the target of a link.
    pub fn resolve(&self, target: &str) -> Option<&Entry<'a>> {
        Some(&self.entries[self.position_of_article(target)?])
    }

    /// The article that a link to `name` [opens](Self::resolve).
    ///
    /// # Errors
    ///
    /// If there is none, or its [data](Entry::data) cannot be read.
    pub fn article(&self, name: &str) -> Result<Article<'_>> {
        let entry = self.resolve(name);
        self.read_article(entry.ok_or_else(|| Error::NoSuchEntry(name.into()))?)
    }

    /// Reads any entry as an article in this book's [encoding](Self::encoding).
    ///
    /// # Errors
    ///
    /// If its [data](Entry::data) cannot be read.
    pub fn read_article<'b>(&'b self, entry: &'b Entry<'_>) -> Result<Article<'b>> {
        Ok(Article {
            entry,
            data: entry.data()?,
            encoding: self.encoding(),
        })
    }

    /// Every article once, in the order of a printed book.
    ///
    /// The index comes first. Each article is followed by those that it was the first to link to,
    /// so a part is followed by its chapters, while a cross-reference does not pull a chapter out
    /// of its place in the contents. What no link leads to comes last, in directory order.
    pub fn reading_order(&self) -> Vec<&Entry<'a>> {
        let entry = |(position, _)| &self.entries[position];
        self.walk().map(entry).collect()
    }

    /// Reads the articles one at a time, in [reading order](Self::reading_order).
    ///
    /// One that cannot be read gives an error, and the others still follow.
    pub fn articles(&self) -> impl Iterator<Item = Result<Article<'_>>> {
        self.walk().map(|(_, article)| article)
    }

    /// The visible text of all articles in reading order, with an empty line between them.
    ///
    /// # Errors
    ///
    /// If an article cannot be read, or the text is larger than the decoded-size limit.
    pub fn text(&self) -> Result<String> {
        let mut budget = self.limits.budget();
        let mut text = String::new();
        for article in self.articles() {
            let part = article?.text();
            budget.spend(part.len())?;
            if !text.is_empty() && !part.is_empty() {
                text.push('\n');
            }
            text.push_str(&part);
        }
        Ok(text)
    }

    /// The articles in reading order, each with its position in the directory.
    pub(crate) fn walk(&self) -> impl Iterator<Item = (usize, Result<Article<'_>>)> {
        let mut claimed = vec![false; self.entries.len()];
        let mut pending = Vec::new();
        let is_article = |&position: &usize| self.entries[position].kind() == EntryKind::Article;
        let start = self.position_of_article(name::START);
        let articles = (0..self.entries.len()).filter(is_article);
        let mut roots = start.into_iter().chain(articles);
        iter::from_fn(move || {
            let position = pending
                .pop()
                .or_else(|| roots.find(|&root| !claimed[root]))?;
            claimed[position] = true;
            let article = self.read_article(&self.entries[position]);
            let siblings = pending.len();
            let with_codes = article
                .iter()
                .filter(|article| article.data.contains(&b'%'));
            for token in with_codes.flat_map(Article::tokens) {
                if let Token::Link(target) = token
                    && let Some(linked) = self.position_of_target(&target)
                    && !claimed[linked]
                {
                    claimed[linked] = true;
                    pending.push(linked);
                }
            }
            pending[siblings..].reverse();
            Some((position, article))
        })
    }

    pub(crate) fn position_of_article(&self, name: &str) -> Option<usize> {
        self.position_of_target(&self.encoding().try_encode(name).ok()?)
    }

    pub(crate) fn position_of_target(&self, target: &[u8]) -> Option<usize> {
        let can_be_linked = |&position: &usize| {
            let kind = self.entries[position].kind();
            matches!(kind, EntryKind::Article | EntryKind::Other)
        };
        Key::candidates(target).find_map(|key| self.names.find(key).next().filter(can_be_linked))
    }
}
