//! Looking words up in a reference title.

use alloc::{borrow::Cow, collections::BTreeMap, string::String, vec::Vec};

use bytes_util::text;
use encoding_rs::WINDOWS_1252;

use crate::{
    Book, Html, Page, PageKind, Result,
    chunks::clip,
    html::{Element, Event, unescape},
    index::{Headwords, KeyIndex, LINE_COST, fold, fold_as_rbmake},
};

/// The headwords of a book, ready to be looked up. It comes from [`Book::dictionary`].
#[derive(Clone, Debug)]
pub struct Dictionary<'b> {
    pages: &'b [Page<'b>],
    /// Sorted by word.
    keys: Vec<(String, Start)>,
    /// Sorted. Each entry ends no later than where the next starts.
    starts: Vec<Start>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Start {
    page: usize,
    offset: usize,
}

/// What a dictionary says about a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry<'b> {
    /// The page that holds it.
    pub page: &'b Page<'b>,
    /// Where it starts in the data of that page.
    pub offset: usize,
    /// Everything from its headword to the next entry, heading or rule.
    pub html: Html<'static>,
}

impl Book<'_> {
    /// Reads the `.hkey` pages. Gives `None` if the book has none.
    ///
    /// # Errors
    ///
    /// If one of them cannot be read or is malformed, or they go past the book's limits.
    pub fn dictionary(&self) -> Result<Option<Dictionary<'_>>> {
        let root = self.root();
        let mut indexes = BTreeMap::new();
        for index in self.of_kind(PageKind::KeyIndex) {
            if let Some(page) = self.indexed_page(index).or(root) {
                indexes.entry(page.index()).or_insert(index);
            }
        }

        let mut budget = self.limits.budget();
        let mut keys = Vec::new();
        for (&page, index) in &indexes {
            for key in KeyIndex::parse_with(&index.data()?, self.limits)?.keys() {
                // Folding a letter to `&#N;` can take eight bytes.
                budget.spend(key.word.len().saturating_mul(8).max(2 * LINE_COST))?;
                // Writers differ in how far they fold, so their keys are folded once more.
                let bytes = WINDOWS_1252.encode(&key.word).0;
                let word = fold(&unescape(text::decode(&bytes, self.encoding())));
                let offset = key.offset as usize;
                keys.push((word, Start { page, offset }));
            }
        }
        keys.sort_unstable();
        let mut starts: Vec<Start> = keys.iter().map(|&(_, start)| start).collect();
        starts.sort_unstable();
        starts.dedup();
        Ok((!indexes.is_empty()).then_some(Dictionary {
            pages: self.pages(),
            keys,
            starts,
        }))
    }
}

impl<'b> Dictionary<'b> {
    /// The entries for `word`, in the order of the book. Letter case and accents do not matter.
    ///
    /// Only the chunks from the first to the last of them are inflated.
    ///
    /// # Errors
    ///
    /// If one of those chunks cannot be read.
    pub fn lookup(&self, word: &str) -> Result<Vec<Entry<'b>>> {
        let (key, crude) = (fold(word), fold_as_rbmake(word));
        // A crude key can also be another word's, so such a hit must be borne out by its entry.
        let doubtful = self.find(&crude).map(|start| (start, false));
        let mut hits: BTreeMap<Start, bool> = doubtful.collect();
        hits.extend(self.find(&key).map(|start| (start, true)));
        let hits = Vec::from_iter(hits);

        let mut entries = Vec::new();
        for hits in hits.chunk_by(|(a, _), (b, _)| a.page == b.page) {
            let (first, last) = (hits[0].0, hits[hits.len() - 1].0);
            let page = &self.pages[first.page];
            let data = page.read_range(first.offset..self.end(last))?;
            let data = page.as_html(Cow::Owned(data))?;
            for &(start, certain) in hits {
                let span = start.offset - first.offset..self.end(start) - first.offset;
                let bytes = clip(data.as_bytes(), span);
                let len = entry_len(&Html::new(bytes, page.encoding));
                let html = Html::new(bytes[..len].to_vec(), page.encoding);
                let has_key = || Headwords::new(&html).any(|words| words.keys().any(|k| k == key));
                if len > 0 && (certain || has_key()) {
                    let offset = start.offset;
                    entries.push(Entry { page, offset, html });
                }
            }
        }
        Ok(entries)
    }

    fn find(&self, key: &str) -> impl Iterator<Item = Start> {
        let first = self.keys.partition_point(|(word, _)| word.as_str() < key);
        self.keys[first..]
            .iter()
            .take_while(move |(word, _)| word == key && !key.is_empty())
            .map(|&(_, start)| start)
    }

    fn end(&self, start: Start) -> usize {
        self.starts
            .get(self.starts.partition_point(|&other| other <= start))
            .filter(|next| next.page == start.page)
            .map_or(usize::MAX, |next| next.offset)
    }
}

/// The length of the entry with which `html` starts.
fn entry_len(html: &Html<'_>) -> usize {
    let end = html.events().skip(1).find_map(|event| match event {
        Event::Start(tag) if matches!(tag.element(), Element::Heading(_) | Element::Rule) => {
            Some(tag.span().start)
        }
        Event::End(tag) if tag.element() == Element::Body => Some(tag.span().start),
        _ => None,
    });
    end.unwrap_or(html.as_bytes().len())
}
