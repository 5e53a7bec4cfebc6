use alloc::{borrow::Cow, collections::BTreeMap, string::String, vec, vec::Vec};

use bytes_util::palm::{self, Database, Timestamp};
use encoding_rs::{CoderResult, Encoding, WINDOWS_1252};

use crate::{
    Compression, Compressor, Document, Error, ImageFormat, Level, Limits, PalmError, Record,
    Result, bookmark,
    document::{KIND, TEALDOC},
    edit,
    header::{Header, RECORD_SIZE},
};

/// Palm OS gives the first record of a new database this id, and writers follow it.
const FIRST_ID: u32 = 0x6F_8000;

#[derive(Clone, Debug)]
enum Source {
    Unicode(String),
    Raw(Vec<u8>),
}

/// A record after the text that is no bookmark.
#[derive(Clone, Debug)]
enum Trailing {
    Image(Vec<u8>),
    Other(Vec<u8>),
}

/// Makes a document. See [`Document::builder`].
///
/// An offset counts bytes of the text as it is given here: of the UTF-8 string for
/// [`text`](Self::text). Building turns it into an offset into the encoded text.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    title: String,
    source: Source,
    encoding: Option<&'static Encoding>,
    compression: Compression,
    level: Level,
    created: u32,
    reading_position: usize,
    bookmarks: Vec<(String, usize)>,
    trailing: Vec<Trailing>,
    is_tealdoc: bool,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            title: String::new(),
            source: Source::Raw(Vec::new()),
            encoding: None,
            compression: Compression::default(),
            level: Level::default(),
            created: 0,
            reading_position: 0,
            bookmarks: Vec::new(),
            trailing: Vec::new(),
            is_tealdoc: false,
        }
    }
}

impl Document<'static> {
    /// Starts a new document.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Builder {
    /// Sets the title, which every document needs. It may take 31 bytes when encoded.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets the text. Its line ends are stored as they are; Palm readers expect LF.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.source = Source::Unicode(text.into());
        self
    }

    /// Sets the text from bytes that are encoded already.
    pub fn raw_text(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.source = Source::Raw(bytes.into());
        self
    }

    /// Sets the encoding, in place of Windows-1252. The file does not record it.
    pub fn encoding(mut self, encoding: &'static Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Sets how the text is stored. It is compressed by default.
    pub fn compression(mut self, compression: Compression) -> Self {
        self.compression = compression;
        self
    }

    /// Sets how hard the compressor tries.
    pub fn level(mut self, level: Level) -> Self {
        self.level = level;
        self
    }

    /// Sets when the document was made and last changed, in seconds since 1970.
    ///
    /// The default, which also stands in for 0, is 1 January 2000.
    pub fn created(mut self, seconds: u32) -> Self {
        self.created = seconds;
        self
    }

    /// Sets where a reader opens the document.
    pub fn reading_position(mut self, offset: usize) -> Self {
        self.reading_position = offset;
        self
    }

    /// Adds a stored bookmark. Its name may take 15 bytes when encoded.
    pub fn bookmark(mut self, name: impl Into<String>, offset: usize) -> Self {
        self.bookmarks.push((name.into(), offset));
        self
    }

    /// Adds an image for an HTML text. The first has `recindex` 1.
    pub fn image(mut self, file: impl Into<Vec<u8>>) -> Self {
        self.trailing.push(Trailing::Image(file.into()));
        self
    }

    /// Adds one of the [`trailing_records`](Document::trailing_records) as it is, unchecked.
    ///
    /// It takes its turn among the images, and so a `recindex`: an empty one leaves a number out.
    pub fn trailing_record(mut self, data: impl Into<Vec<u8>>) -> Self {
        self.trailing.push(Trailing::Other(data.into()));
        self
    }

    /// Sets whether the document has TealDoc's creator code, which other readers may not open.
    pub fn tealdoc(mut self, is_tealdoc: bool) -> Self {
        self.is_tealdoc = is_tealdoc;
        self
    }

    /// Makes the document.
    ///
    /// # Errors
    ///
    /// If the title or a bookmark name is missing or too long, the encoding lacks a character, an
    /// offset misses the text, an image is of no known format, the date is too late for its field, or
    /// the document needs more than 65535 records.
    pub fn build(self) -> Result<Document<'static>> {
        let encoding = self.encoding.unwrap_or(WINDOWS_1252);
        let name_encoding = encoding.output_encoding();
        let mut database = Database::new(if self.is_tealdoc { TEALDOC } else { KIND });
        edit::set_name(&mut database.header, &self.title, name_encoding)?;
        let date = Timestamp::from_unix(self.created).ok_or(Error::BadDate(self.created))?;
        database.header.set_dates(date);

        let raw = match &self.source {
            Source::Unicode(text) => palm::encode(text, encoding)?,
            Source::Raw(bytes) => Cow::Borrowed(&bytes[..]),
        };
        let pieces = raw.chunks(usize::from(RECORD_SIZE));
        let total = 1 + pieces.len() + self.trailing.len() + self.bookmarks.len();
        u16::try_from(total).map_err(|_| PalmError::TooLarge)?;
        let offsets = self.encoded_offsets(encoding)?;
        let field = |offset| edit::offset_field(offsets[&offset], raw.len());

        // Both numbers fit their fields, because the records fit the table.
        let (len, count) = (raw.len() as u32, pieces.len() as u16);
        let position = field(self.reading_position)?;
        let mut records = vec![Header::write(self.compression, len, count, position)];
        let mut compressor = Compressor::new(self.level);
        for piece in pieces {
            let mut record = Vec::new();
            match self.compression {
                Compression::None => record.extend_from_slice(piece),
                Compression::PalmDoc => compressor.compress_into(piece, &mut record),
            }
            records.push(record);
        }
        for (recindex, record) in (1..).zip(self.trailing) {
            records.push(match record {
                Trailing::Image(file) if ImageFormat::of(&file).is_none() => {
                    return Err(Error::UnknownImage(recindex));
                }
                Trailing::Image(data) | Trailing::Other(data) => data,
            });
        }
        for (name, offset) in &self.bookmarks {
            records.push(bookmark::write(name, field(*offset)?, name_encoding)?);
        }

        let numbered = (FIRST_ID..).zip(records);
        database.records = numbered.map(|(id, data)| Record::new(id, data)).collect();
        let mut document = Document::from_database(database, Limits::default())?;
        document.chosen_encoding = self.encoding;
        Ok(document)
    }

    /// Where each offset that was given lies in the encoded text, found in one pass over it.
    fn encoded_offsets(&self, encoding: &'static Encoding) -> Result<BTreeMap<usize, usize>> {
        let given = self.bookmarks.iter().map(|&(_, offset)| offset);
        let given = given.chain([self.reading_position]);
        let mut offsets: BTreeMap<_, _> = given.map(|offset| (offset, offset)).collect();
        let Source::Unicode(text) = &self.source else {
            return Ok(offsets);
        };

        let mut encoder = encoding.new_encoder();
        let mut scratch = [0; 1024];
        let (mut read, mut written) = (0, 0);
        for (&offset, encoded) in &mut offsets {
            let len = text.len();
            let before = text.get(..offset).ok_or(Error::BadOffset { offset, len })?;
            // The encoder does not know the characters of Palm OS.
            if encoding.is_single_byte() {
                (read, written) = (offset, written + before[read..].chars().count());
            }
            let mut result = CoderResult::OutputFull;
            while result == CoderResult::OutputFull {
                let step = encoder.encode_from_utf8(&before[read..], &mut scratch, false);
                (result, read, written) = (step.0, read + step.1, written + step.2);
            }
            *encoded = written;
        }
        Ok(offsets)
    }
}
