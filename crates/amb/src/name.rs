//! Entry names, and finding an entry by one.

use alloc::{string::String, vec::Vec};

use bytes_util::{nul_padded, until_nul};

use crate::{Error, Result};

pub(crate) const NAME_LEN: usize = 12;
pub(crate) const START: &str = "index.ama";
pub(crate) const TITLE: &str = "title";
pub(crate) const MAP: &str = "unicode.map";
pub(crate) const WORD_INDEX: &str = "DICT.IDX";

/// A name as it is compared: in lower case, and without what follows a NUL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key([u8; NAME_LEN]);

impl Key {
    pub(crate) fn new(name: &[u8]) -> Option<Self> {
        nul_padded(name).as_ref().map(Self::of_field)
    }

    pub(crate) fn of_field(field: &[u8; NAME_LEN]) -> Self {
        let mut key = field.map(|byte| byte.to_ascii_lowercase());
        key[until_nul(field).len()..].fill(0);
        Self(key)
    }

    fn with_extension(stem: &[u8], extension: &[u8; 4]) -> Option<Self> {
        let mut key = Self::new(stem)?;
        let tail = key.0.get_mut(stem.len()..stem.len() + extension.len())?;
        tail.copy_from_slice(extension);
        Some(key)
    }

    /// The names that a link may mean, best first.
    ///
    /// Books are compressed after they are written, so their links keep `.ama` or have no
    /// extension while the entries end in `.amc`.
    pub(crate) fn candidates(target: &[u8]) -> impl Iterator<Item = Self> {
        // The reference reader looks no further into a target than a name is long.
        let target = &target[..target.len().min(NAME_LEN)];
        let stem = article_stem(target).unwrap_or(target);
        let others = [b".ama", b".amc"].into_iter();
        let others = others.filter_map(|extension| Self::with_extension(stem, extension));
        Self::new(target).into_iter().chain(others)
    }
}

/// What precedes `.ama` or `.amc`, if the name ends so.
pub(crate) fn article_stem(name: &[u8]) -> Option<&[u8]> {
    let (stem, extension) = name.split_last_chunk::<4>()?;
    let is = |other: &[u8]| extension.eq_ignore_ascii_case(other);
    (is(b".ama") || is(b".amc")).then_some(stem)
}

/// Checks that a name fits the directory, can be linked to and is safe to unpack.
pub(crate) fn check(name: &str) -> Result<[u8; NAME_LEN]> {
    let allowed = |byte| matches!(byte, b' '..=b'~') && !b"/\\:".contains(&byte);
    let expected = match nul_padded(name.as_bytes()) {
        _ if !name.bytes().all(allowed) => "printable ASCII without slash, backslash or colon",
        _ if matches!(name, "." | "..") => "the name of a file, not of a folder",
        Some(field) if !name.is_empty() => return Ok(field),
        _ => "1 to 12 characters",
    };
    Err(bad_name(name, expected))
}

pub(crate) fn check_article(name: &str) -> Result<()> {
    check(name)?;
    match article_stem(name.as_bytes()) {
        Some(_) => Ok(()),
        None => Err(bad_name(name, "an article to end in .ama or .amc")),
    }
}

fn bad_name(name: &str, expected: &'static str) -> Error {
    let name = String::from(name);
    Error::BadName { name, expected }
}

/// Every entry's key and position in the directory, sorted, which the directory itself is not.
#[derive(Clone, Debug)]
pub(crate) struct Names(Vec<(Key, usize)>);

impl Names {
    pub(crate) fn new(keys: impl Iterator<Item = Key>) -> Self {
        let mut sorted: Vec<_> = keys.zip(0..).collect();
        sorted.sort_unstable();
        Self(sorted)
    }

    /// The positions of the entries with this key, in the order of the directory.
    pub(crate) fn find(&self, key: Key) -> impl Iterator<Item = usize> {
        let from = &self.0[self.0.partition_point(|&(other, _)| other < key)..];
        from.iter()
            .map_while(move |&(other, position)| (other == key).then_some(position))
    }

    /// The positions of the entries that an earlier one hides.
    pub(crate) fn duplicates(&self) -> impl Iterator<Item = usize> {
        let pairs = self.0.windows(2);
        pairs.filter_map(|pair| (pair[0].0 == pair[1].0).then_some(pair[1].1))
    }

    pub(crate) fn push(&mut self, key: Key) {
        let at = self.0.partition_point(|&(other, _)| other <= key);
        self.0.insert(at, (key, self.0.len()));
    }

    pub(crate) fn remove(&mut self, removed: usize) {
        self.0.retain(|&(_, position)| position != removed);
        for (_, position) in &mut self.0 {
            *position -= usize::from(*position > removed);
        }
    }
}
