//! `DICT.IDX`: 256 lists of words, then a hash table of their offsets.

use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::RangeInclusive;

use bytes_util::{Reader, Writer};

use crate::{Error, Result, entry::MAX_LEN};

const BUCKETS: usize = 256;
const TABLE_LEN: usize = 2 * BUCKETS;
const WORD_LENS: RangeInclusive<usize> = 2..=17;

/// The content of `DICT.IDX`: which articles hold each word.
///
/// A word is 2 to 17 bytes, in lower case and in the book's code page. An article is given as the
/// offset of its data in the archive.
/// [`Archive::search_word_index`](crate::Archive::search_word_index) takes care of both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordIndex {
    words: BTreeMap<Vec<u8>, Vec<u32>>,
}

impl WordIndex {
    /// Reads the data of a `DICT.IDX` entry.
    ///
    /// # Errors
    ///
    /// If it is larger than an entry, a list is cut short, or a word is in another hash's list.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        if bytes.len() > MAX_LEN {
            return Err(Error::WordIndexTooLarge);
        }
        let (lists, table) = bytes
            .split_last_chunk::<TABLE_LEN>()
            .ok_or(Error::BadWordIndex { offset: 0 })?;
        let mut index = Self {
            words: BTreeMap::new(),
        };
        for (hash, &offset) in (0..=u8::MAX).zip(table.as_chunks().0) {
            let offset = u16::from_le_bytes(offset).into();
            index
                .read_list(hash, Reader::at(lists, offset))
                .ok_or(Error::BadWordIndex { offset })?;
        }
        Ok(index.sorted())
    }

    fn read_list(&mut self, hash: u8, mut input: Reader<'_>) -> Option<()> {
        let word_len = usize::from(hash >> 4) + WORD_LENS.start();
        for _ in 0..input.u16_le().ok()? {
            let word = input.bytes(word_len).ok()?;
            if Self::hash(word) != Some(hash) {
                return None;
            }
            let articles = self.words.entry(word.to_vec()).or_default();
            for _ in 0..input.u8().ok()? {
                articles.push(input.u32_le().ok()?);
            }
        }
        Some(())
    }

    /// Gathers pairs of a word and an article, and gives up as soon as they cannot fit.
    pub(crate) fn collect(pairs: impl Iterator<Item = (Vec<u8>, u32)>) -> Result<Self> {
        let mut words = BTreeMap::<_, Vec<u32>>::new();
        let mut references = 0;
        for (word, article) in pairs.filter(|(word, _)| WORD_LENS.contains(&word.len())) {
            let articles = words.entry(word).or_default();
            if articles.last() != Some(&article) {
                articles.push(article);
                references += 1;
            }
            if references > MAX_LEN / size_of::<u32>() {
                return Err(Error::WordIndexTooLarge);
            }
        }
        Ok(Self { words }.sorted())
    }

    fn sorted(mut self) -> Self {
        for articles in self.words.values_mut() {
            articles.sort_unstable();
            articles.dedup();
        }
        self
    }

    /// Writes the data of a `DICT.IDX` entry, with words and articles in ascending order.
    ///
    /// # Errors
    ///
    /// If it takes more than 65,535 bytes, or a word is in more than 255 articles.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        let mut lists = [const { Vec::new() }; BUCKETS];
        for (word, articles) in self.words() {
            if let Some(hash) = Self::hash(word) {
                lists[usize::from(hash)].push((word, articles));
            }
        }
        let (mut out, mut table) = (Writer::new(), Writer::new());
        for list in lists {
            table.u16_le(narrow(out.position())?);
            out.u16_le(narrow(list.len())?);
            for (word, articles) in list {
                out.bytes(word);
                out.u8(narrow(articles.len())?);
                articles.iter().for_each(|&article| out.u32_le(article));
            }
        }
        out.bytes(table.as_bytes());
        narrow::<u16>(out.position())?;
        Ok(out.into_bytes())
    }

    /// The articles that hold `word`, in ascending order.
    pub fn lookup(&self, word: &[u8]) -> &[u32] {
        self.words.get(word).map_or(&[], Vec::as_slice)
    }

    /// Every word with its articles, in the order of their bytes.
    pub fn words(&self) -> impl Iterator<Item = (&[u8], &[u32])> {
        self.words
            .iter()
            .map(|(word, articles)| (word.as_slice(), articles.as_slice()))
    }

    /// The list that `word` belongs in, or `None` if it is too short or too long for any.
    ///
    /// ```
    /// assert_eq!(amb::WordIndex::hash(b"Disk"), Some(0x25));
    /// ```
    pub fn hash(word: &[u8]) -> Option<u8> {
        WORD_LENS.contains(&word.len()).then(|| {
            let len = (word.len() - WORD_LENS.start()) as u8;
            (len << 4) | word.iter().fold(0, |sum, byte| sum ^ (byte & 0x0F))
        })
    }
}

fn narrow<T: TryFrom<usize>>(value: usize) -> Result<T> {
    T::try_from(value).map_err(|_| Error::WordIndexTooLarge)
}
