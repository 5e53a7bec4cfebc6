//! Options for reading and for writing. Messages call one ``the option `name` ``.

use encoding_rs::Encoding;

use crate::{Error, Limits, Result, encoding::ascii_superset};

/// How a [`Source`](crate::Source) is read. Start from the default and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the files may hold and decode to, all together.
    pub limits: Limits,
    /// The code page to read text in, such as `windows-1251`, or `cp850` for AMB. Without it, one
    /// that is not stated is guessed.
    pub encoding: Option<String>,
    /// A title in place of the source's own.
    pub title: Option<String>,
    /// An author in place of the source's own.
    pub author: Option<String>,
}

impl ReadOptions {
    pub(crate) fn within(limits: Limits) -> Self {
        Self {
            limits,
            ..Self::default()
        }
    }

    /// The chosen encoding, for text that is not in an AMB book.
    pub(crate) fn web_encoding(&self) -> Result<Option<&'static Encoding>> {
        let known = |label: &String| {
            Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| Error::BadOption(format!("{label} is for AMB books only")))
        };
        self.encoding.as_ref().map(known).transpose()
    }
}

/// How a book is written. Start from the default and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The code page of the book, such as `cp850` for AMB or `windows-1251` for the others.
    pub code_page: Option<String>,
    /// AMB: compress the articles, which readers from before 2025 cannot open.
    pub compress: bool,
    /// AMB: add a word index. Rocket: make the book a dictionary.
    pub index: bool,
    /// Rocket: write the title and author in UTF-8, as calibre expects them.
    pub utf8_info: bool,
}

impl WriteOptions {
    /// The chosen code page, for a book that is not AMB.
    pub(crate) fn web_code_page(&self) -> Result<Option<&'static Encoding>> {
        let usable = |label: &String| {
            ascii_superset(label).ok_or_else(|| {
                Error::BadOption(format!("this format cannot be written in {label}"))
            })
        };
        self.code_page.as_ref().map(usable).transpose()
    }
}
