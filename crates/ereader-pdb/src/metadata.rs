use alloc::{string::String, vec::Vec};
use core::array;

use bytes_util::Writer;
use encoding_rs::{Encoding, UTF_8};

use crate::{Error, Result, name};

/// What a book says about itself. A field that is stored empty is `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// `TITLE` in PML source.
    pub title: Option<String>,
    /// `AUTHOR`.
    pub author: Option<String>,
    /// `COPYRIGHT`.
    pub copyright: Option<String>,
    /// `PUBLISHER`.
    pub publisher: Option<String>,
    /// `EISBN`.
    pub isbn: Option<String>,
}

pub(crate) const FIELDS: usize = 5;

impl Metadata {
    /// The names of the fields in PML source, in the order of the record.
    pub(crate) const KEYS: [&str; FIELDS] = ["TITLE", "AUTHOR", "COPYRIGHT", "PUBLISHER", "EISBN"];

    pub(crate) fn from_fields(fields: [Option<String>; FIELDS]) -> Self {
        let [title, author, copyright, publisher, isbn] =
            fields.map(|field| field.filter(|value| !value.is_empty()));
        Self {
            title,
            author,
            copyright,
            publisher,
            isbn,
        }
    }

    pub(crate) fn fields(&self) -> [Option<&str>; FIELDS] {
        let Self {
            title,
            author,
            copyright,
            publisher,
            isbn,
        } = self;
        [title, author, copyright, publisher, isbn].map(Option::as_deref)
    }

    /// The fields of `self`, and those of `other` where it has none.
    pub(crate) fn or(&self, other: &Self) -> Self {
        let (own, other) = (self.fields(), other.fields());
        Self::from_fields(array::from_fn(|at| own[at].or(other[at]).map(String::from)))
    }

    /// The fields of `self` for which `other` has a value too.
    pub(crate) fn limited_to(&self, other: &Self) -> Self {
        let (own, other) = (self.fields(), other.fields());
        Self::from_fields(array::from_fn(|at| {
            other[at].and(own[at]).map(String::from)
        }))
    }

    /// The name of the database for a book with this metadata, if a book can have it.
    pub(crate) fn label(&self, encoding: &'static Encoding) -> Result<Vec<u8>> {
        let title = self.title.as_deref().unwrap_or_default();
        if title.trim().is_empty() {
            return Err(Error::NoTitle);
        }
        self.fields()
            .into_iter()
            .flatten()
            .try_for_each(Error::check_no_nul)?;
        Ok(name::encode_label(title, encoding))
    }

    /// What a book without a metadata record needs in its comment, which now gives `old`.
    pub(crate) fn beyond_label(&self, old: &Self, encoding: &'static Encoding) -> Self {
        let fits = |title: &String| {
            name::decode_label(&name::encode_label(title, encoding), encoding) == *title
        };
        let mut rest = self.clone();
        rest.title
            .take_if(|title| old.title.is_none() && fits(title));
        rest
    }

    pub(crate) fn read(record: &[u8], encoding: &'static Encoding) -> Self {
        let mut stored = record.split(|&byte| byte == 0);
        Self::from_fields(Self::KEYS.map(|_| Some(name::decode(stored.next()?, encoding))))
    }

    /// Writes the record. What is unchanged keeps the bytes that it has in `old`.
    pub(crate) fn write(&self, old: &[u8], encoding: &'static Encoding) -> Vec<u8> {
        let values = self.fields().map(Option::unwrap_or_default);
        let needs_utf8 =
            |value: &&str| !value.is_ascii() && *name::encode(value, encoding) == *value.as_bytes();
        let was_utf8 = !old.is_ascii() && str::from_utf8(old).is_ok();
        let use_utf8 = was_utf8 || values.iter().any(needs_utf8);
        let new_encoding = if use_utf8 { UTF_8 } else { encoding };

        let mut old = old.splitn(FIELDS + 1, |&byte| byte == 0);
        let mut out = Writer::new();
        for value in values {
            match old.next() {
                Some(old) if name::decode(old, encoding) == value => out.c_string(old),
                _ => out.c_string(&name::encode(value, new_encoding)),
            }
        }
        out.bytes(old.next().unwrap_or_default());
        out.into_bytes()
    }
}
