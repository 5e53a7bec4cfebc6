//! The list of books (`text/x-booklist`) that the online bookshelf sends to a device.
//!
//! ```
//! use softbook_imp::bookshelf::{Entry, List};
//!
//! let mut list = List::default();
//! list.entries.push(Entry {
//!     id: "3:B:notes".into(),
//!     title: "Notes".into(),
//!     size: 4096,
//!     url: "http://example.com/notes.imp".into(),
//!     ..Entry::default()
//! });
//! assert_eq!(List::parse(&list.serialize()?)?, list);
//! # Ok::<(), softbook_imp::Error>(())
//! ```

use alloc::{format, string::String, vec::Vec};

use bytes_util::text;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::{Error, Fault, Limits, Place, Result};

const VERSION: &str = "1";

/// A bookshelf list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// The books.
    pub entries: Vec<Entry>,
    /// How the list is written. A parsed one is UTF-8 if it is valid as that, else Windows-1252.
    pub encoding: &'static Encoding,
}

/// One book of a [`List`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// `SOURCE_ID:SOURCE_TYPE:BOOK_ID`.
    pub id: String,
    /// The title.
    pub title: String,
    /// The author.
    pub author: String,
    /// The shelf on which the device shows it.
    pub category: String,
    /// The size of its `.imp` file in bytes.
    pub size: u64,
    /// Where the file is downloaded from.
    pub url: String,
    /// Always 1.
    pub unknown: u32,
    /// [`BOOK`](Self::BOOK) or [`PERIODICAL`](Self::PERIODICAL).
    pub file_type: u32,
}

impl Default for List {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            encoding: UTF_8,
        }
    }
}

impl Default for Entry {
    fn default() -> Self {
        Self {
            id: String::new(),
            title: String::new(),
            author: String::new(),
            category: String::new(),
            size: 0,
            url: String::new(),
            unknown: 1,
            file_type: Self::BOOK,
        }
    }
}

impl Entry {
    /// The [`file_type`](Self::file_type) of a book.
    pub const BOOK: u32 = 17;
    /// The [`file_type`](Self::file_type) of an issue of a periodical.
    pub const PERIODICAL: u32 = 21;

    fn parse(line: &str) -> core::result::Result<Self, &'static str> {
        const NUMBER: &str = "the size and the last two fields must be numbers";
        let fields: Vec<_> = line.splitn(9, '\t').collect();
        let [id, title, author, category, size, url, unknown, file_type] = fields[..] else {
            return Err("expected 8 fields with tabs between them");
        };
        Ok(Self {
            id: id.into(),
            title: title.into(),
            author: author.into(),
            category: category.into(),
            size: size.parse().map_err(|_| NUMBER)?,
            url: url.into(),
            unknown: unknown.parse().map_err(|_| NUMBER)?,
            file_type: file_type.parse().map_err(|_| NUMBER)?,
        })
    }

    fn line(&self) -> Result<String> {
        let Self {
            id,
            title,
            author,
            category,
            size,
            url,
            unknown,
            file_type,
        } = self;
        if [id, title, author, category, url]
            .iter()
            .any(|field| field.contains(['\t', '\n']))
        {
            return Err(Error::Unsupported(
                "a bookshelf field cannot hold a tab or line feed",
            ));
        }
        Ok(format!(
            "{id}\t{title}\t{author}\t{category}\t{size}\t{url}\t{unknown}\t{file_type}\n"
        ))
    }
}

impl List {
    /// Parses a list under the default [`Limits`]. Its lines may end in CR LF.
    ///
    /// # Errors
    ///
    /// If it is truncated, if a line is not an entry, or if it goes past a limit.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Parses a list under the given limits.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_with(bytes: &[u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        let encoding = str::from_utf8(bytes).map_or(WINDOWS_1252, |_| UTF_8);
        let text = text::decode(bytes, encoding);
        let mut budget = limits.budget();
        let mut entries = Vec::new();
        let mut rest = &*text;
        let mut number = 0;
        loop {
            number += 1;
            let malformed = |reason| Fault::Malformed(reason).at(Place::BookshelfLine(number));
            let (line, after) = rest
                .split_once('\n')
                .ok_or_else(|| malformed("truncated: the list must end in an empty line"))?;
            rest = after;
            match line.strip_suffix('\r').unwrap_or(line) {
                VERSION if number == 1 => {}
                _ if number == 1 => return Err(malformed("expected the version 1")),
                "" if rest.trim_ascii().is_empty() => return Ok(Self { entries, encoding }),
                "" => return Err(malformed("more follows the empty line that ends the list")),
                line => {
                    budget.spend(size_of::<Entry>() + line.len())?;
                    entries.push(Entry::parse(line).map_err(malformed)?);
                }
            }
        }
    }

    /// Writes the list.
    ///
    /// # Errors
    ///
    /// If a field holds a tab, a line feed or a character that the encoding lacks.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        let lines = self.entries.iter().map(Entry::line);
        let list = format!("{VERSION}\n{}\n", lines.collect::<Result<String>>()?);
        Ok(text::encode(&list, self.encoding)?.into_owned())
    }
}
