//! What [`Book`](super::Book) asks of each format's crate.

use std::{borrow::Cow, ops::Range};

use crate::{Error, Result, compose::Composer, encoding::Guess, model::Metadata};

/// One entry, page or image of a [`Book`](crate::Book).
#[derive(Debug)]
#[non_exhaustive]
pub struct Part<'a> {
    /// The folder that it belongs in, if the parts are of several sorts. It is untrusted.
    pub folder: Option<String>,
    /// Its name. It is untrusted, and may be shared by other parts: do not use it as a path.
    pub name: String,
    /// Its content, decompressed and otherwise untouched, or why that cannot be read.
    pub data: Result<Cow<'a, [u8]>>,
}

/// Parts, each decompressed only when it is reached.
pub(super) type Parts<'a> = Box<dyn Iterator<Item = Part<'a>> + 'a>;

/// The methods of the same name in [`Book`](super::Book) are described there.
pub(crate) trait Adapter {
    fn metadata(&self) -> Metadata;

    fn is_encrypted(&self) -> bool {
        false
    }

    fn encoding(&self) -> &'static str;

    /// Gives `None` if the label will not do.
    fn set_encoding(&mut self, label: &str) -> Option<()>;

    /// Sets the encoding of a book that states none, and gives the guess. If that took all of the
    /// [`raw_text`](Self::raw_text), it is `kept`, so that it is decompressed only once.
    fn guess_encoding(&mut self, _kept: &mut Option<Vec<u8>>) -> Option<Guess> {
        None
    }

    /// Warnings that the format's crate leaves to `validate`, because they cost a pass over the book.
    fn more_warnings(&self) -> Vec<String> {
        Vec::new()
    }

    fn damage(&self) -> Option<String> {
        None
    }

    fn raw_text(&self) -> Option<Result<Vec<u8>>> {
        None
    }

    fn verbatim_text(&self) -> Option<String> {
        None
    }

    fn parts(&self) -> Parts<'_>;

    fn set_title(&mut self, title: &str) -> Result<()>;

    /// Gives `None` if the format has no author.
    fn set_author(&mut self, _author: &str) -> Option<Result<()>> {
        None
    }

    /// `kept` is what the guess left.
    fn import(&self, kept: Option<&[u8]>, out: &mut Composer) -> Result<()>;
}

pub(super) fn part<'a, D, E>(name: impl Into<String>, data: std::result::Result<D, E>) -> Part<'a>
where
    D: Into<Cow<'a, [u8]>>,
    E: Into<Error>,
{
    Part {
        folder: None,
        name: name.into(),
        data: data.map(Into::into).map_err(Into::into),
    }
}

/// How much text a guess is made from: all of any ordinary book.
pub(super) const ENOUGH_TEXT: usize = 8 << 20;

/// The text to guess from. If that is damaged, a start of it that is not.
pub(super) fn sound_start<E>(
    most: usize,
    read: impl Fn(Range<usize>) -> std::result::Result<Vec<u8>, E>,
) -> Vec<u8> {
    let mut lengths = [most, 256 << 10, 32 << 10, 4 << 10]
        .into_iter()
        .filter(|&len| len <= most);
    lengths
        .find_map(|len| read(0..len).ok())
        .unwrap_or_default()
}
