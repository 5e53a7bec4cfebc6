//! `.hkey` pages: the headwords of a dictionary.

use alloc::{collections::BTreeSet, format, string::String, vec::Vec};
use core::{fmt, iter};

use bytes_util::Limits;

use super::{
    fold, fold_as_rbmake,
    lines::{self, Lines},
};
use crate::{
    Result,
    error::narrow,
    html::{Element, Event, Events, Html, unescape},
};

/// The headwords of an HTML page. It displays as the text of a `.hkey` page.
///
/// To look a word up, use [`Book::dictionary`](crate::Book::dictionary).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyIndex {
    keys: Vec<Key>,
}

/// A headword and its entry.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Key {
    /// The headword, reduced to ASCII.
    pub word: String,
    /// The offset of the `<P>` that starts its entry.
    pub offset: u32,
}

impl KeyIndex {
    /// Reads the data of a `.hkey` page.
    ///
    /// # Errors
    ///
    /// If a line is malformed, or the index goes past the default [`Limits`].
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads the data of a `.hkey` page, within `limits`.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn parse_with(bytes: &[u8], limits: Limits) -> Result<Self> {
        let mut lines = Lines::new(bytes, limits)?;
        let mut keys = Vec::new();
        while !lines.is_empty() {
            keys.push(lines.read("a word, a tab and an offset", |line| {
                let (word, offset) = line.rsplit_once('\t')?;
                Some(Key {
                    word: word.into(),
                    offset: offset.parse().ok()?,
                })
            })?);
        }
        Ok(Self { keys })
    }

    /// Indexes the entries of a page, each of which starts with exactly `<P><BIG><B>`.
    ///
    /// Every `<B>` within that `<BIG>` gives a key, or several if it holds `,` or `;`. Keys are in
    /// lower case and without accents. A letter that has no ASCII form is written as `&#N;`.
    ///
    /// # Errors
    ///
    /// If the page is larger than 4 GiB.
    pub fn generate(html: &Html<'_>) -> Result<Self> {
        let mut keys = Vec::new();
        for entry in Headwords::new(html) {
            let offset = narrow(entry.offset)?;
            keys.extend(entry.keys().map(|word| Key { word, offset }));
        }
        keys.sort_unstable();
        Ok(Self { keys })
    }

    /// Whether these are the keys of `html`, folded in our way or in rbmake's.
    pub(crate) fn fits(&self, html: &Html<'_>) -> bool {
        let own = |key: &Key| {
            (
                key.offset as usize,
                fold(&unescape(key.word.as_str().into())),
            )
        };
        let is_word = |(_, word): &(usize, String)| !word.is_empty();
        let own: BTreeSet<_> = self.keys.iter().map(own).filter(is_word).collect();
        let mut possible = BTreeSet::new();
        for entry in Headwords::new(html) {
            for word in entry.words() {
                let keys = [fold(word), fold_as_rbmake(word)].map(|key| (entry.offset, key));
                if keys.iter().all(|key| is_word(key) && !own.contains(key)) {
                    return false;
                }
                possible.extend(keys);
            }
        }
        own.is_subset(&possible)
    }

    /// Writes the data of a `.hkey` page.
    pub fn serialize(&self) -> Vec<u8> {
        lines::encode(&format!("{self}"))
    }

    /// The keys, which writers sort by their bytes.
    pub fn keys(&self) -> &[Key] {
        &self.keys
    }
}

impl fmt::Display for KeyIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.keys
            .iter()
            .try_for_each(|Key { word, offset }| writeln!(f, "{word}\t{offset}"))
    }
}

/// The start of one entry.
pub(crate) struct Heading {
    offset: usize,
    /// Its headwords, with `,` or `;` between them.
    words: String,
}

impl Heading {
    fn words(&self) -> impl Iterator<Item = &str> {
        self.words.split([',', ';'])
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        self.words().map(fold).filter(|key| !key.is_empty())
    }
}

/// Finds the entries of a page.
pub(crate) struct Headwords<'a> {
    bytes: &'a [u8],
    events: Events<'a>,
}

impl<'a> Headwords<'a> {
    const START: &'static [u8] = b"<P><BIG><B>";

    pub(crate) fn new(html: &'a Html<'_>) -> Self {
        Self {
            bytes: html.as_bytes(),
            events: html.events(),
        }
    }
}

impl Iterator for Headwords<'_> {
    type Item = Heading;

    fn next(&mut self) -> Option<Heading> {
        let offset = iter::from_fn(|| self.events.next_tag()).find_map(|tag| {
            let offset = tag.span().start;
            let start = self.bytes[offset..].get(..Self::START.len())?;
            start.eq_ignore_ascii_case(Self::START).then_some(offset)
        })?;

        let (mut words, mut bold) = (String::new(), false);
        let mut ahead = self.events.clone();
        while let Some(event) = ahead.next() {
            match event {
                Event::Start(tag) | Event::End(tag) if tag.element().is_block() => break,
                Event::End(tag) if tag.element() == Element::Big => break,
                Event::Start(tag) if tag.element() == Element::Bold => bold = true,
                Event::End(tag) if tag.element() == Element::Bold => {
                    bold = false;
                    words.push(',');
                }
                Event::Text(text) if bold => words.push_str(&text),
                _ => {}
            }
            // The tag that ends the headwords is left unread, for it may start the next entry.
            self.events = ahead.clone();
        }
        Some(Heading { offset, words })
    }
}
