//! Compiles PML source and images into a book.

use alloc::{collections::BTreeSet, string::String, vec, vec::Vec};
use core::ops::Range;

use bytes_util::{
    Limits,
    palm::{self, Database, Record, Timestamp},
};
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::{
    Book, Compression, Error, Form, Image, MAX_RECORD_LEN, Metadata, NoteKind, Result, Section,
    block::blocks,
    book::KIND,
    compression::Compressor,
    directory::END_MARKER,
    header::Header,
    index, note_ids,
    pml::{Event, Events, Source, comment, escape::store},
};

/// DropBook numbers its records from here.
const FIRST_ID: u32 = 0x6F_8000;
/// The database attribute that has HotSync keep a copy.
const BACKUP: u16 = 0x0008;

/// Compiles PML source and images into a [`Book`], as DropBook does.
///
/// Metadata comes from the `\v` comment unless it is set here, in which case the comment follows
/// suit. Notes move to records of their own, and the chapter and anchor indexes are made from the
/// tags. Faulty markup is stored as it is, for [`Book::validate`] to report.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Builder {
    source: String,
    images: Vec<(String, Vec<u8>)>,
    metadata: Metadata,
    form: Form,
    compression: Option<Compression>,
    encoding: &'static Encoding,
    created: u32,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            source: String::new(),
            images: Vec::new(),
            metadata: Metadata::default(),
            form: Form::default(),
            compression: None,
            encoding: WINDOWS_1252,
            created: 0,
        }
    }
}

impl Book<'static> {
    /// Starts a new book.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Builder {
    /// Sets the PML source, notes included. Its line ends may be LF, CRLF or CR.
    pub fn source(mut self, source: impl Into<String>) -> Self {
        self.source = source.into();
        self
    }

    /// Adds a PNG image. [`Source::image_names`] lists those that a source needs, and one named
    /// `cover.png` is the cover.
    pub fn image(mut self, name: impl Into<String>, png: impl Into<Vec<u8>>) -> Self {
        self.images.push((name.into(), png.into()));
        self
    }

    /// Sets the title, over any in the source.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.metadata.title = Some(title.into());
        self
    }

    /// Sets the author, over any in the source.
    pub fn author(mut self, author: impl Into<String>) -> Self {
        self.metadata.author = Some(author.into());
        self
    }

    /// Sets each field that `metadata` has, over any in the source.
    pub fn metadata(mut self, metadata: &Metadata) -> Self {
        self.metadata = metadata.or(&self.metadata);
        self
    }

    /// Sets the layout. The default is [`Form::DropBook`].
    pub fn form(mut self, form: Form) -> Self {
        self.form = form;
        self
    }

    /// Sets the compression. The default is zlib, and masked PalmDoc for [`Form::MakeBook`]; plain
    /// PalmDoc suits both.
    pub fn compression(mut self, compression: Compression) -> Self {
        self.compression = Some(compression);
        self
    }

    /// Sets the encoding of the text. What it lacks is written as `\U`.
    ///
    /// The file cannot record it, so readers must be told of any but the default, Windows-1252.
    pub fn encoding(mut self, encoding: &'static Encoding) -> Self {
        self.encoding = encoding;
        self
    }

    /// Sets when the book was made and last changed, in seconds since 1970.
    ///
    /// The default, and what zero gives, is 1 January 2000: a Palm may refuse a book without a
    /// date, and a fixed one keeps the output reproducible.
    pub fn created(mut self, seconds: u32) -> Self {
        self.created = seconds;
        self
    }

    /// Compiles the book.
    ///
    /// # Errors
    ///
    /// If there is no title, a note is malformed, an image is missing or no PNG file, something is
    /// too large for its record, or the form cannot hold what it was given.
    pub fn build(self) -> Result<Book<'static>> {
        if !self.encoding.is_ascii_compatible() {
            return Err(Error::BadEncoding(self.encoding));
        }
        let compression = self.compression.unwrap_or(match self.form {
            Form::DropBook => Compression::Zlib,
            Form::MakeBook => Compression::MaskedPalmDoc,
        });
        let mut source = Source::parse(&self.source)?;
        let metadata = self.settle_metadata(&mut source);
        let mut database = Database::new(KIND);
        database.header.set_name(&metadata.label(self.encoding)?)?;
        let date = Timestamp::from_unix(self.created).ok_or(Error::BadDate(self.created))?;
        database.header.set_dates(date);
        database.header.attributes = BACKUP;

        let header = Header::new(self.form, compression.version());
        let compressor = Compressor::new(self.form, compression)?;
        let records = self.records(header, compressor, &source, &metadata)?;
        database.records = (FIRST_ID..)
            .zip(records)
            .map(|(id, data)| Record::new(id, data))
            .collect();

        let book = Book::new(database, self.encoding, Limits::default())?;
        let mut shown = source.image_names().into_iter();
        match shown.find(|name| book.image(name).is_none()) {
            Some(missing) => Err(Error::NoSuchImage(missing)),
            None => Ok(book),
        }
    }

    /// Gives the book's metadata, and leaves the comment of `source` in agreement with it.
    fn settle_metadata(&self, source: &mut Source) -> Metadata {
        let in_source = source.metadata();
        let metadata = self.metadata.or(&in_source);
        let for_comment = match self.form {
            Form::DropBook => metadata.limited_to(&in_source),
            Form::MakeBook => metadata.beyond_label(&in_source, self.encoding),
        };
        if for_comment != in_source {
            comment::update(&mut source.text, &for_comment);
        }
        metadata
    }

    fn records(
        &self,
        mut header: Header,
        mut compressor: Compressor,
        source: &Source,
        metadata: &Metadata,
    ) -> Result<Vec<Vec<u8>>> {
        if self.form == Form::MakeBook && !source.notes.is_empty() {
            return Err(Error::NotInMakeBook("footnotes or sidebars"));
        }
        let text = store(&source.text, self.encoding);
        let blocks: Vec<&[u8]> = blocks(&text, self.form, self.encoding).collect();

        let mut records = vec![Vec::new()];
        for section in Header::sections() {
            let new = match section {
                Section::Text => blocks
                    .iter()
                    .map(|block| compressor.compress(block))
                    .collect(),
                Section::Images => self.image_records()?,
                _ if self.form == Form::MakeBook => continue,
                // Page breaks depend on the fonts of the device, which makes its own index.
                Section::Pages(_) => Vec::new(),
                Section::Chapters => self.chapter_records(&text)?,
                Section::Anchors => self.anchor_records(&text)?,
                Section::Metadata => vec![metadata.write(&[], self.encoding)],
                Section::Notes(kind) => self.note_records(source, kind, &mut compressor)?,
            };
            for (number, record) in (1..).zip(&new) {
                let what = format_args!("{section} record {number}");
                Error::check_len(record.len(), MAX_RECORD_LEN, what)?;
            }
            header.set_section(section, records.len()..records.len() + new.len());
            records.extend(new);
        }
        header.recount_images(0, self.images.len());
        if self.form == Form::DropBook {
            header.set_last_data(records.len());
            let sizes = blocks.iter().map(|block| block.len() as u16);
            let sizes: Vec<u8> = sizes.flat_map(u16::to_be_bytes).collect();
            Error::check_len(sizes.len(), MAX_RECORD_LEN, "the list of text sizes")?;
            records.push(sizes);
        }
        records.push(END_MARKER.into());
        if records.len() > u16::MAX.into() {
            return Err(palm::Error::TooLarge.into());
        }
        records[0] = header.as_bytes().into();
        Ok(records)
    }

    fn chapter_records(&self, text: &[u8]) -> Result<Vec<Vec<u8>>> {
        let events = Events::from_bytes(text, self.encoding);
        let chapters = events.outline(Limits::default())?;
        chapters
            .iter()
            .map(|chapter| chapter.write(self.encoding))
            .collect()
    }

    fn anchor_records(&self, text: &[u8]) -> Result<Vec<Vec<u8>>> {
        let record = |(event, range): (_, Range<usize>)| match event {
            Event::Anchor(name) => Some(index::write_entry(range.start, &name, self.encoding)),
            _ => None,
        };
        let tags = Events::from_bytes(text, self.encoding).tags();
        tags.filter_map(record).collect()
    }

    fn image_records(&self) -> Result<Vec<Vec<u8>>> {
        let mut names = BTreeSet::new();
        let mut records = Vec::new();
        for (name, png) in &self.images {
            if !names.insert(name) {
                return Err(Error::DuplicateImage(name.clone()));
            }
            records.push(Image::write(name, png, self.encoding)?);
        }
        Ok(records)
    }

    fn note_records(
        &self,
        source: &Source,
        kind: NoteKind,
        compressor: &mut Compressor,
    ) -> Result<Vec<Vec<u8>>> {
        let notes = || source.notes.iter().filter(|note| note.kind == kind);
        if notes().next().is_none() {
            return Ok(Vec::new());
        }
        let ids = notes().map(|note| &*note.id);
        let mut records = vec![note_ids::write(ids, self.encoding)?];
        for note in notes() {
            let record = compressor.compress(&store(&note.body, self.encoding));
            let what = format_args!("{kind} {:?}, compressed,", note.id);
            Error::check_len(record.len(), MAX_RECORD_LEN, what)?;
            records.push(record);
        }
        Ok(records)
    }
}
