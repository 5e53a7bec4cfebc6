//! Changes to a document. Each checks first and writes last, so a failed one changes nothing.

use alloc::vec::Vec;

use bytes_util::palm;
use encoding_rs::Encoding;

use crate::{
    Compression, Document, Error, Fault, ImageFormat, PalmError, Problem, Record, Result, Severity,
    bookmark, compress, decompress, extent::Extents, header, text_record::TextRecords,
};

/// A record id has 24 bits.
const MAX_ID: u32 = 0x00FF_FFFF;

impl Document<'_> {
    /// Sets where reading stopped.
    ///
    /// # Errors
    ///
    /// If `offset` is past the end of the text, or the header is Mobipocket's.
    pub fn set_reading_position(&mut self, offset: usize) -> Result<()> {
        self.reading_position().ok_or(Error::NoReadingPosition)?;
        let field = offset_field(offset, self.raw_text_len())?.to_be_bytes();
        let record = self.database.records[0].data.to_mut();
        record[header::READING_POSITION..][..field.len()].copy_from_slice(&field);
        self.header.reading_position = Some(offset);
        Ok(())
    }

    /// Stores a bookmark, after the others.
    ///
    /// # Errors
    ///
    /// If `name` is empty, takes more than 15 bytes or has a character that the encoding lacks,
    /// if `offset` is past the end of the text, or if the database is full.
    pub fn add_bookmark(&mut self, name: &str, offset: usize) -> Result<()> {
        let data = self.bookmark_record(name, offset)?;
        let (declared, actual) = (self.header.record_count, self.records().count());
        if declared > actual {
            // The new record would be taken for one of the missing ones.
            let fault = Fault::MissingRecords { declared, actual };
            return Err(Error::Damaged { record: 0, fault });
        }
        let records = &mut self.database.records;
        if records.len() >= usize::from(u16::MAX) {
            return Err(PalmError::TooLarge.into());
        }
        let id = new_ids(records).next().unwrap_or(0);
        records.push(Record::new(id, data));
        self.refresh();
        Ok(())
    }

    /// Puts a new bookmark in place of the one at `index` in [`bookmarks`](Self::bookmarks).
    ///
    /// # Errors
    ///
    /// If there is none at `index`, or `name` or `offset` is not as
    /// [`add_bookmark`](Self::add_bookmark) asks.
    pub fn replace_bookmark(&mut self, index: usize, name: &str, offset: usize) -> Result<()> {
        let record = self.find_bookmark(index)?;
        self.database.records[record].data = self.bookmark_record(name, offset)?.into();
        Ok(())
    }

    /// Takes out the bookmark at `index` in [`bookmarks`](Self::bookmarks).
    ///
    /// # Errors
    ///
    /// If there is none at `index`.
    pub fn remove_bookmark(&mut self, index: usize) -> Result<()> {
        let record = self.find_bookmark(index)?;
        let later = &self.database.records[record + 1..];
        // Images are named by their place, so an empty record stays where one would move.
        let is_image = |record: &Record<'_>| ImageFormat::of(&record.data).is_some();
        if later.iter().any(is_image) {
            self.database.records[record].data = Vec::new().into();
        } else {
            self.database.records.remove(record);
        }
        self.refresh();
        Ok(())
    }

    /// Makes the whole text readable, and gives a problem for each record that this changed.
    ///
    /// A damaged record keeps what comes before the damage. Unless it is the last, spaces fill it
    /// to its size, so that bookmarks and links into later records stay right.
    ///
    /// # Errors
    ///
    /// If the text is encrypted or goes past the [`Limits`](crate::Limits).
    pub fn repair(&mut self) -> Result<Vec<Problem>> {
        self.check_readable()?;
        let text = self.records();
        let extents = Extents::measure(text, false, &mut Vec::new());
        self.limits.budget().spend(extents.len())?;
        let (mut problems, mut mended) = (Vec::new(), Vec::new());
        for record in text.iter() {
            let Err(Error::Damaged {
                record: index,
                fault,
            }) = record.len()
            else {
                continue;
            };
            let sound = match &fault {
                Fault::Undecodable(error) => &record.stored()[..error.position()],
                _ => &[],
            };
            let size = if index < text.count() {
                extents.of(index - 1..index).len()
            } else {
                0
            };
            let mut kept = decompress(sound).unwrap_or_default();
            kept.resize(kept.len().max(size), b' ');
            mended.push((index, store(text, kept)));
            problems.push(fault.at(index, Severity::Error));
        }
        for (index, data) in mended {
            self.database.records[index].data = data.into();
        }
        self.refresh();
        Ok(problems)
    }

    fn find_bookmark(&self, index: usize) -> Result<usize> {
        let found = self.bookmark_records().nth(index);
        Ok(found.ok_or(Error::NoSuchBookmark(index))?.0)
    }

    fn bookmark_record(&self, name: &str, offset: usize) -> Result<Vec<u8>> {
        let offset = offset_field(offset, self.raw_text_len())?;
        bookmark::write(name, offset, self.name_encoding())
    }
}

/// A text record as this document stores them.
fn store(text: TextRecords<'_>, plain: Vec<u8>) -> Vec<u8> {
    let mut record = match text.header.compression() {
        Ok(Compression::PalmDoc) => compress(&plain),
        _ => plain,
    };
    // Every trailing entry must be there, so each is written empty: its size and nothing else.
    let entries = text.header.trailing_entries();
    record.extend((entries & 1 != 0).then_some(0));
    record.extend((0..(entries >> 1).count_ones()).map(|_| 0x81));
    record
}

/// Ids for records to be added to `records`.
pub(crate) fn new_ids(records: &[Record<'_>]) -> impl Iterator<Item = u32> + use<> {
    let highest = records.iter().map(|record| record.id).max().unwrap_or(0);
    (highest + 1..).map(|id| id & MAX_ID)
}

pub(crate) fn set_name(
    header: &mut palm::Header,
    title: &str,
    encoding: &'static Encoding,
) -> Result<()> {
    let name = palm::encode(title, encoding)?;
    if name.trim_ascii().is_empty() || header.set_name(&name).is_err() {
        let (title, len) = (title.into(), name.len());
        return Err(Error::BadTitle { title, len });
    }
    Ok(())
}

pub(crate) fn offset_field(offset: usize, len: usize) -> Result<u32> {
    let field = u32::try_from(offset).ok().filter(|_| offset <= len);
    field.ok_or(Error::BadOffset { offset, len })
}
