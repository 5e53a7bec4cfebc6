//! A file of any old format: open, inspect, edit, serialize.

mod adapter;
mod amb;
pub(crate) mod ereader;
mod imp;
mod mbp;
mod native;
mod palmdoc;
mod rocketbook;

use std::{io::Write, path::Path};

pub(crate) use self::adapter::Adapter;
pub use self::{
    adapter::Part,
    native::{Native, Problem},
};
use crate::{
    Error, Foreign, Format, Limits, Output, ReadOptions, Result,
    compose::Composer,
    format::{OLD_FORMAT, describe},
    model::{Document, LossKind, Metadata, printable_pieces},
};

/// Opens a file of any [`Format`], or an unpacked IMP book, under the default [`Limits`].
///
/// # Errors
///
/// If it cannot be read, is too large, is in no known format, or its directory is damaged.
pub fn open(path: impl AsRef<Path>) -> Result<Book<'static>> {
    open_with(path, Limits::default())
}

/// Opens a book under `limits`, which also hold for all that is asked of it later.
///
/// # Errors
///
/// As for [`open`].
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<Book<'static>> {
    let path = path.as_ref();
    if !path.is_dir() {
        return Ok(Book::parse_with(&limits.read_file::<Error>(path)?, limits)?.into_owned());
    }
    if Format::detect_path(path)?.is_none() {
        return Err(Foreign::new("a folder with no RSRC.INF", OLD_FORMAT).into());
    }
    let native = Native::SoftbookImp(softbook_imp::Book::open_with(path, limits)?);
    Book::new(native, &ReadOptions::within(limits))
}

/// A file of any [`Format`]. For more than the formats share, there is [`into_native`](Self::into_native).
#[derive(Clone, Debug)]
pub struct Book<'a> {
    native: Native<'a>,
    limits: Limits,
    verbatim: bool,
    /// Whether the code page was guessed by a narrow margin.
    is_close_call: bool,
    /// The main text, if the guess has decompressed all of it and no edit has come since.
    kept_text: Option<Vec<u8>>,
}

impl<'a> Book<'a> {
    /// Reads a book from memory, under the default [`Limits`].
    ///
    /// If the book does not state its code page and Windows-1252 is implausible, one is guessed.
    ///
    /// # Errors
    ///
    /// If it is too large, is in no known format, or its directory is damaged.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads a book from memory, under `limits`.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        Self::from_bytes(bytes, &ReadOptions::within(limits))
    }

    pub(crate) fn from_bytes(bytes: &'a [u8], options: &ReadOptions) -> Result<Self> {
        let format =
            Format::detect(bytes).ok_or_else(|| Foreign::new(describe(bytes), OLD_FORMAT))?;
        Self::new(Native::parse(format, bytes, options.limits)?, options)
    }

    pub(crate) fn new(native: Native<'a>, options: &ReadOptions) -> Result<Self> {
        let mut book = Self {
            native,
            limits: options.limits,
            verbatim: options.verbatim,
            is_close_call: false,
            kept_text: None,
        };
        match &options.encoding {
            Some(label) => book.set_encoding(label)?,
            None => {
                let adapter = book.native.adapter_mut();
                let guess = adapter.guess_encoding(&mut book.kept_text);
                book.is_close_call = guess.is_some_and(|guess| guess.is_close);
            }
        }
        Ok(book)
    }

    /// Gives up the format's own type, with all that its crate can do.
    pub fn into_native(self) -> Native<'a> {
        self.native
    }

    pub(crate) fn native(&self) -> &Native<'a> {
        &self.native
    }

    /// Detaches the book from the bytes that it was parsed from.
    pub fn into_owned(self) -> Book<'static> {
        Book {
            native: self.native.into_owned(),
            limits: self.limits,
            verbatim: self.verbatim,
            is_close_call: self.is_close_call,
            kept_text: self.kept_text,
        }
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.native.format()
    }

    /// The title.
    pub fn title(&self) -> Option<String> {
        self.metadata().title
    }

    /// The author.
    pub fn author(&self) -> Option<String> {
        self.metadata().author
    }

    /// What the book says about itself, as it is stored.
    pub fn metadata(&self) -> Metadata {
        self.native.adapter().metadata()
    }

    /// Changes the title, and no more of the file than that needs.
    ///
    /// The metadata of a Rocket or IMP book keeps its encoding if that can hold the title, and
    /// otherwise becomes UTF-8, as after [`use_utf8_info`](Self::use_utf8_info).
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the format cannot hold it. The book is then as it was.
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.kept_text = None;
        self.native.adapter_mut().set_title(title)
    }

    /// Changes the author, and no more of the file than that needs.
    ///
    /// # Errors
    ///
    /// As for [`set_title`](Self::set_title), and [`Error::Unsupported`] if the format has no author.
    pub fn set_author(&mut self, author: &str) -> Result<()> {
        let unsupported = self.lacks("author");
        self.kept_text = None;
        let edit = self.native.adapter_mut().set_author(author);
        edit.unwrap_or(Err(unsupported))
    }

    /// Stores the title and the author of a Rocket or IMP book in UTF-8 from now on. Only so does
    /// calibre read their accents, though a device may then not.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for the other formats.
    pub fn use_utf8_info(&mut self) -> Result<()> {
        match &mut self.native {
            Native::Rocketbook(book) => book.set_utf8_info(true).map_err(Error::refused),
            Native::SoftbookImp(book) => book.set_utf8_properties(true).map_err(Error::refused),
            _ => Err(self.lacks("metadata in UTF-8")),
        }
    }

    /// The file. That of an unedited book is the one that it was read from.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the book has grown past what its format can hold.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        self.native.serialize()
    }

    /// Whether the text is encrypted.
    pub fn is_encrypted(&self) -> bool {
        self.native.adapter().is_encrypted()
    }

    /// The name of the code page in which the text is read.
    pub fn encoding(&self) -> &'static str {
        self.native.adapter().encoding()
    }

    /// Reads the text in the code page with this label, such as `koi8-r`, or `cp850` for AMB.
    ///
    /// # Errors
    ///
    /// If the label is unknown, or the format cannot be in that code page.
    pub fn set_encoding(&mut self, label: &str) -> Result<()> {
        let format = self.format();
        let unknown = || Error::UnknownEncoding {
            format,
            label: label.to_owned(),
        };
        self.native
            .adapter_mut()
            .set_encoding(label)
            .ok_or_else(unknown)?;
        self.is_close_call = false;
        Ok(())
    }

    /// What parsing tolerated or repaired, and a guess of the code page that was a close call.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.native.warnings();
        warnings.extend(self.native.adapter().more_warnings());
        if self.is_close_call {
            let name = self.encoding();
            warnings.push(format!(
                "read as {name}, which was a close call; the option `encoding` names another"
            ));
        }
        warnings
    }

    /// The first of the [`warnings`](Self::warnings) that says that content is cut off or damaged.
    pub fn damage(&self) -> Option<String> {
        self.native.adapter().damage()
    }

    /// Reads all of the book and gives every problem with its place.
    pub fn validate(&self) -> Vec<Problem> {
        self.native.validate()
    }

    /// The text without markup, as [`Output::Text`] writes it.
    ///
    /// # Errors
    ///
    /// If it is encrypted, passes the [`Limits`], or any part of it is damaged.
    pub fn text(&self) -> Result<String> {
        let document = self.to_document()?;
        if let Some(damage) = document.damage() {
            return Err(Error::Damaged(damage.into()));
        }
        let mut text = Vec::new();
        document.export(Output::Text, &mut text)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// The main text of an IMP, eReader or PalmDoc book, decompressed and otherwise untouched.
    ///
    /// # Errors
    ///
    /// For other formats, and if the text is encrypted, damaged or too large.
    pub fn raw_text(&self) -> Result<Vec<u8>> {
        let kept = self.kept_text.clone().map(Ok);
        let raw = kept.or_else(|| self.native.adapter().raw_text());
        raw.unwrap_or(Err(self.lacks("single main text")))
    }

    fn lacks(&self, wanted: &'static str) -> Error {
        let format = self.format();
        Error::Unsupported { format, wanted }
    }

    /// Writes the text with the lines that are stored, and with no control character but LF and tab.
    ///
    /// # Errors
    ///
    /// As for [`text`](Self::text), but all that can be read of a damaged book is written first.
    pub fn write_text(&self, mut out: impl Write) -> Result<()> {
        let damage = match self.native.adapter().verbatim_text() {
            Some(text) => {
                let is_ended = text.is_empty() || text.ends_with('\n');
                for piece in printable_pieces(&text).chain((!is_ended).then_some("\n")) {
                    out.write_all(piece.as_bytes())?;
                }
                self.damage()
            }
            None => {
                let document = self.import(true)?;
                document.export(Output::Text, out)?;
                document.damage().map(str::to_owned)
            }
        };
        damage.map_or(Ok(()), |damage| Err(Error::Damaged(damage.into())))
    }

    /// Every entry, page and image. One that is damaged does not keep the others from being read.
    ///
    /// # Errors
    ///
    /// If together they pass the decoded-size limit.
    pub fn parts(&self) -> Result<Vec<Part<'_>>> {
        let mut budget = self.limits.budget();
        let mut parts = Vec::new();
        for part in self.native.adapter().parts() {
            match &part.data {
                Ok(data) => budget.spend(data.len())?,
                Err(Error::Limit(limit)) => return Err((*limit).into()),
                Err(_) => {}
            }
            parts.push(part);
        }
        Ok(parts)
    }

    /// Reads the whole book into the document model.
    ///
    /// Damaged parts are left out and listed in [`Document::losses`].
    ///
    /// # Errors
    ///
    /// If the text is encrypted, passes the [`Limits`], or none of it can be read.
    pub fn to_document(&self) -> Result<Document> {
        self.import(self.verbatim)
    }

    fn import(&self, verbatim: bool) -> Result<Document> {
        if self.is_encrypted() {
            return Err(Error::Encrypted);
        }
        let mut out = Composer::new(self.metadata(), self.limits);
        out.verbatim = verbatim;
        if let Some(damage) = self.damage() {
            out.lose(LossKind::DamagedText, damage);
        }
        let kept = self.kept_text.as_deref();
        self.native.adapter().import(kept, &mut out)?;
        out.finish()
    }
}
