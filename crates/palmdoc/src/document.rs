use alloc::{string::String, vec::Vec};
use core::ops::Range;

use bytes_util::palm::{self, Database, Kind};
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::{
    Compression, Error, Image, Limits, Record, Result, TextRecord, Warning, extent::Extents,
    glance::glance, header::Header, html, plain, teal, text_record::TextRecords,
};

pub(crate) const KIND: Kind = Kind(*b"TEXtREAd");
pub(crate) const TEALDOC: Kind = Kind(*b"TEXtTlDc");
/// How much of the text is searched for the signs of HTML.
const HEAD_SIZE: usize = 4096;

/// Whether `bytes` start as a PalmDoc or TealDoc document does. The first 68 bytes decide.
pub fn sniff(bytes: &[u8]) -> bool {
    KIND.marks(bytes) || TEALDOC.marks(bytes)
}

/// A PalmDoc (`TEXtREAd`) or TealDoc (`TEXtTlDc`) document: plain text, perhaps with TealDoc's tags,
/// or the HTML of an early Mobipocket book.
///
/// Every offset counts bytes of [`raw_text`](Self::raw_text), unless a method says otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document<'a> {
    pub(crate) database: Database<'a>,
    pub(crate) header: Header,
    compression: Compression,
    pub(crate) extents: Extents,
    pub(crate) chosen_encoding: Option<&'static Encoding>,
    pub(crate) limits: Limits,
    warnings: Vec<Warning>,
}

impl Document<'static> {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or as [`parse`](Self::parse).
    #[cfg(feature = "std")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Self::open_with(path, Limits::default())
    }

    /// Reads the file at `path`, within `limits`.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    #[cfg(feature = "std")]
    pub fn open_with(path: impl AsRef<std::path::Path>, limits: Limits) -> Result<Self> {
        let bytes = limits.read_file::<Error>(path.as_ref())?;
        Document::parse_with(&bytes, limits).map(Document::into_owned)
    }
}

impl<'a> Document<'a> {
    /// Reads a document from memory, without copying or decompressing its text.
    ///
    /// # Errors
    ///
    /// If the file is of another format, is cut short before its last record, has an unknown
    /// compression or goes past the default [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads a document from memory, within `limits`.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        let database = Database::parse_as::<Error>(bytes, &[KIND, TEALDOC], "TEXtREAd")?;
        Self::from_database(database, limits)
    }

    pub(crate) fn from_database(database: Database<'a>, limits: Limits) -> Result<Self> {
        let header = Header::of(&database)?;
        let compression = header.compression()?;
        let (extents, warnings) = glance(&database.records, &header, limits);
        Ok(Self {
            database,
            header,
            compression,
            extents,
            chosen_encoding: None,
            limits,
            warnings,
        })
    }

    /// Brings what was derived from the records up to date, after an edit.
    pub(crate) fn refresh(&mut self) {
        (self.extents, self.warnings) = glance(&self.database.records, &self.header, self.limits);
    }

    /// Detaches the document from the bytes that it was parsed from.
    pub fn into_owned(self) -> Document<'static> {
        Document {
            database: self.database.into_owned(),
            header: self.header,
            compression: self.compression,
            extents: self.extents,
            chosen_encoding: self.chosen_encoding,
            limits: self.limits,
            warnings: self.warnings,
        }
    }

    /// Writes the document. Unedited, it comes back byte for byte.
    ///
    /// # Errors
    ///
    /// If it is larger than 4 GiB.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        Ok(self.database.serialize()?)
    }

    /// What parsing tolerated. Damage in the midst of the text is left to [`validate`](Self::validate).
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The name of the database, or `None` if it is blank. A character that its 31 bytes cut is
    /// left out.
    pub fn title(&self) -> Option<String> {
        let name = self.database.header.name();
        // A name in printable ASCII needs no encoding, and so no look into the text for one.
        let encoding = if name.iter().all(|byte| matches!(byte, b' '..=b'~')) {
            WINDOWS_1252
        } else {
            self.name_encoding()
        };
        (!name.trim_ascii().is_empty()).then(|| palm::decode_name(name, encoding))
    }

    /// When the document was made, in seconds since 1970. Some writers store a placeholder.
    pub fn created(&self) -> Option<u32> {
        self.database.header.created.to_unix()
    }

    /// When the document was last changed, in seconds since 1970. Edits do not set it.
    pub fn modified(&self) -> Option<u32> {
        self.database.header.modified.to_unix()
    }

    /// How the text is stored.
    pub fn compression(&self) -> Compression {
        self.compression
    }

    /// Whether the text is under Mobipocket DRM. The title and the images can still be read.
    pub fn is_encrypted(&self) -> bool {
        self.header.is_encrypted
    }

    /// Whether the text is Mobipocket HTML. Its start decides; encrypted text is taken to be.
    pub fn is_html(&self) -> bool {
        self.is_encrypted() || self.html_head().is_some()
    }

    /// Whether the document has TealDoc's creator code. Others may have its tags too.
    pub fn is_tealdoc(&self) -> bool {
        self.database.header.kind == TEALDOC
    }

    /// Cuts `text` into TealDoc's tags and what lies between them, each with its bytes in `text`.
    ///
    /// `text` is the [`raw_text`](Self::raw_text) of a document that is not HTML, decoded, with line
    /// ends of any kind. Unless this [is a TealDoc](Self::is_tealdoc), tags count only in a line
    /// that has nothing else. The ranges leave no gaps: that of a label or bookmark on a line of
    /// its own takes in the line end.
    pub fn teal_events<'t>(
        &self,
        text: &'t str,
    ) -> impl Iterator<Item = (teal::Event<'t>, Range<usize>)> + use<'t> {
        teal::events(text, self.is_tealdoc())
    }

    /// The encoding that was set, or else the one that is stated, or else Windows-1252.
    pub fn encoding(&self) -> &'static Encoding {
        self.chosen_encoding
            .or_else(|| self.stated_encoding())
            .unwrap_or(WINDOWS_1252)
    }

    /// Sets how bytes are read and how new text is written. The file does not change.
    pub fn set_encoding(&mut self, encoding: &'static Encoding) {
        self.chosen_encoding = Some(encoding);
    }

    /// The encoding that a byte-order mark, a MOBI header or an HTML head names. Most name none.
    pub fn stated_encoding(&self) -> Option<&'static Encoding> {
        let by_mark = Encoding::for_bom(&self.head()).map(|(encoding, _)| encoding);
        by_mark
            .or_else(|| self.header.mobi?.encoding)
            .or_else(|| html::stated_encoding(&self.html_head()?))
    }

    /// The encoding of the title and of stored bookmarks. They end at a NUL, so are never UTF-16.
    pub(crate) fn name_encoding(&self) -> &'static Encoding {
        self.encoding().output_encoding()
    }

    /// Where reading stopped. Mobipocket headers have no such field.
    pub fn reading_position(&self) -> Option<usize> {
        self.header.reading_position
    }

    /// The text, decoded as [`encoding`](Self::encoding), with LF line ends.
    ///
    /// Windows-1252 includes the ellipsis, figure space and card suits of Palm OS. A vertical tab
    /// ends a line. Of TealDoc's tags, the words of headers and links remain.
    ///
    /// HTML loses its head and its tags, and has its common entities resolved. That is enough to
    /// read or search; to convert such a book, give [`raw_text`](Self::raw_text) to an HTML parser.
    ///
    /// # Errors
    ///
    /// As [`raw_text`](Self::raw_text).
    pub fn text(&self) -> Result<String> {
        let text = plain::decode(&self.raw_text()?, self.encoding(), self.limits)?;
        Ok(if self.is_html() {
            html::to_plain(&text)
        } else {
            teal::to_plain(text, self.is_tealdoc())
        })
    }

    /// The text, decompressed and otherwise untouched.
    ///
    /// # Errors
    ///
    /// If it is encrypted, goes past the [`Limits`], or has a damaged record: after
    /// [`repair`](Self::repair) the rest can be read.
    pub fn raw_text(&self) -> Result<Vec<u8>> {
        self.check_readable()?;
        self.records().join_all()
    }

    /// The size of [`raw_text`](Self::raw_text), known without decompressing it.
    pub fn raw_text_len(&self) -> usize {
        self.extents.len()
    }

    /// The part of [`raw_text`](Self::raw_text) within `range`, from only the records that hold it.
    ///
    /// # Errors
    ///
    /// If the text is encrypted, or one of those records is damaged or goes past the [`Limits`].
    pub fn read_range(&self, range: Range<usize>) -> Result<Vec<u8>> {
        self.header.readable()?;
        let range = range.start..range.end.min(self.raw_text_len());
        if range.is_empty() {
            return Ok(Vec::new());
        }
        let places = self.extents.holding(&range);
        let start = self.extents.of(places.clone()).start;
        let mut text = self.records().join(places)?;
        text.truncate(range.end - start);
        text.drain(..text.len().min(range.start - start));
        Ok(text)
    }

    /// The records of the text, each of which can be read without the others.
    pub fn text_records(&self) -> impl ExactSizeIterator<Item = TextRecord<'_>> {
        self.records().iter()
    }

    /// The records after the text: bookmarks, images, and whatever else a reader kept there.
    pub fn trailing_records(&self) -> &[Record<'a>] {
        &self.database.records[self.first_trailing()..]
    }

    /// The images, by rising [`recindex`](Image::recindex).
    pub fn images(&self) -> impl Iterator<Item = Image<'_>> {
        (1..self.database.records.len()).filter_map(|recindex| self.image(recindex))
    }

    /// The image that `<img recindex="...">` names.
    pub fn image(&self, recindex: usize) -> Option<Image<'_>> {
        let stated = self.header.mobi.and_then(|mobi| mobi.first_image);
        let first = stated.unwrap_or(0).max(self.first_trailing());
        let records = self.database.records.get(first..)?;
        Image::read(recindex, &records.get(recindex.checked_sub(1)?)?.data)
    }

    /// Refuses, before any work is done, a text that is encrypted or too large.
    pub(crate) fn check_readable(&self) -> Result<()> {
        self.header.readable()?;
        Ok(self.limits.budget().spend(self.raw_text_len())?)
    }

    pub(crate) fn records(&self) -> TextRecords<'_> {
        TextRecords::new(&self.database.records, &self.header, self.limits)
    }

    pub(crate) fn first_trailing(&self) -> usize {
        1 + self.records().count()
    }

    /// The start of the text, or nothing if it cannot be read.
    fn head(&self) -> Vec<u8> {
        self.read_range(0..HEAD_SIZE).unwrap_or_default()
    }

    pub(crate) fn html_head(&self) -> Option<Vec<u8>> {
        Some(self.head()).filter(|head| html::is_html(head, self.header.is_mobipocket()))
    }
}
