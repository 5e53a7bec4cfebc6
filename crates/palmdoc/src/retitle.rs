//! A new title or author. A Mobipocket book has them in its text, so all that follows may move.

use alloc::{format, vec::Vec};
use core::{iter, ops::Range};

use bytes_util::palm::Database;

use crate::{
    Compression, Document, Error, PalmError, Record, Result, bookmark, compress, edit, header,
    html::{self, Element},
};

/// New bytes for a part of the text.
struct Splice {
    old: Range<usize>,
    new: Vec<u8>,
}

impl Splice {
    /// Spaces fill what `new` leaves of the old part, so that nothing moves unless it must.
    fn new(old: Range<usize>, mut new: Vec<u8>) -> Self {
        new.resize(new.len().max(old.len()), b' ');
        Self { old, new }
    }

    /// Gives `element` other content.
    fn content(head: &[u8], element: &Element<'_>, content: &[u8]) -> Self {
        let new = [content, &head[element.end.clone()]].concat();
        Self::new(element.content().start..element.end.end, new)
    }

    fn growth(&self) -> usize {
        self.new.len() - self.old.len()
    }

    /// Where an offset into the old text lies in the new.
    fn moved(&self, offset: usize) -> usize {
        if offset < self.old.end {
            return offset;
        }
        offset.saturating_add(self.growth())
    }
}

impl Document<'_> {
    /// Sets the name of the database, written in the document's [`encoding`](Self::encoding), and
    /// the `dc:Title` of a Mobipocket book that has one and is not encrypted.
    ///
    /// A longer `dc:Title` moves the text after it. Links, bookmarks and the reading position move
    /// along, but the positions in an annotation file cannot.
    ///
    /// # Errors
    ///
    /// If `title` is blank, takes more than 31 bytes or has a character that the encoding lacks;
    /// [`Error::FixedMetadata`]; or as [`raw_text`](Self::raw_text), if there is a `dc:Title`.
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.check_changeable()?;
        let mut header = self.database.header.clone();
        edit::set_name(&mut header, title, self.name_encoding())?;
        let head = self.whole_head();
        let elements = html::dublin_core(&head);
        if let Some(element) = elements.iter().find(|element| element.name == "title") {
            self.splice(&Splice::content(&head, element, &self.escape(title)), &[])?;
        }
        self.database.header = header;
        Ok(())
    }

    /// Makes `author` the only `dc:Creator` of a Mobipocket book. The text moves as it does for
    /// [`set_title`](Self::set_title).
    ///
    /// # Errors
    ///
    /// [`Error::NoAuthor`], [`Error::FixedMetadata`], or as [`raw_text`](Self::raw_text).
    pub fn set_author(&mut self, author: &str) -> Result<()> {
        self.header.readable()?;
        self.check_changeable()?;
        let (head, author) = (self.whole_head(), self.escape(author));
        let mut creators = html::dublin_core(&head);
        creators.retain(|element| element.name == "creator");
        match creators.split_first() {
            Some((first, others)) => self.splice(&Splice::content(&head, first, &author), others),
            None => self.splice(&new_creator(&head, &author).ok_or(Error::NoAuthor)?, &[]),
        }
    }

    fn check_changeable(&self) -> Result<()> {
        match self.header.mobi {
            Some(_) => Err(Error::FixedMetadata("its MOBI header repeats them")),
            None => Ok(()),
        }
    }

    /// `text` as HTML. The encoder writes a character that it lacks as a reference.
    fn escape(&self, text: &str) -> Vec<u8> {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        self.name_encoding()
            .encode(&text.replace('>', "&gt;"))
            .0
            .into()
    }

    /// Changes the text, blanks the elements of `dropped`, and moves all that points into it.
    fn splice(&mut self, splice: &Splice, dropped: &[Element<'_>]) -> Result<()> {
        if self.header.has_size_table {
            return Err(Error::FixedMetadata(
                "its header lists the size of each record",
            ));
        }
        let mut text = self.raw_text()?;
        for element in dropped {
            text[element.start.span.start..element.end.end].fill(b' ');
        }
        text.splice(splice.old.clone(), splice.new.iter().copied());
        move_links(&mut text, splice)?;
        self.limits.budget().spend(text.len())?;

        let mut database = self.database.clone();
        for (index, (_, offset)) in self.bookmark_records() {
            let field = bookmark::NAME_SIZE;
            patch(&mut database.records[index], field, splice.moved(offset));
        }
        let first = &mut database.records[0];
        // A length that was wrong stays so, since it may be the only sign of a cut.
        let len = self.header.declared_len.saturating_add(splice.growth());
        patch(first, header::TEXT_LEN, len);
        if let Some(offset) = self.reading_position() {
            patch(first, header::READING_POSITION, splice.moved(offset));
        }
        self.store_text(&mut database, &text)?;
        let chosen_encoding = self.chosen_encoding;
        *self = Self::from_database(database, self.limits)?;
        self.chosen_encoding = chosen_encoding;
        Ok(())
    }

    /// Puts `text` in place of this document's. A record whose text is the same keeps its bytes.
    fn store_text(&self, database: &mut Database<'_>, text: &[u8]) -> Result<()> {
        let pieces = text.chunks(self.header.record_size);
        let total = 1 + pieces.len() + self.trailing_records().len();
        u16::try_from(total).map_err(|_| PalmError::TooLarge)?;
        let count = (pieces.len() as u16).to_be_bytes();
        let records = &mut database.records;
        records[0].data.to_mut()[header::RECORD_COUNT..][..count.len()].copy_from_slice(&count);

        let mut new_ids = edit::new_ids(records);
        let trailing = records.split_off(self.first_trailing());
        let new_record = || Record::new(new_ids.next().unwrap_or(0), Vec::new());
        records.resize_with(1 + pieces.len(), new_record);
        let old = self.text_records().map(|record| record.data().ok());
        let old = old.chain(iter::repeat(None));
        for ((record, piece), old) in records[1..].iter_mut().zip(pieces).zip(old) {
            record.data = match self.compression() {
                _ if old.as_deref() == Some(piece) => continue,
                Compression::None => piece.to_vec().into(),
                Compression::PalmDoc => compress(piece).into(),
            };
        }
        records.extend(trailing);
        Ok(())
    }
}

/// Adds a `dc:Creator`, with as many of the elements around it as `head` lacks.
fn new_creator(head: &[u8], author: &[u8]) -> Option<Splice> {
    let mut new = [b"<dc:Creator>", author, b"</dc:Creator>"].concat();
    for parent in ["dc-metadata", "metadata", "head", "html"] {
        if let Some(tag) = html::tags(head).find(|tag| tag.is(parent)) {
            return Some(Splice::new(tag.span.end..tag.span.end, new));
        }
        let (start, end) = (format!("<{parent}>"), format!("</{parent}>"));
        new = [start.as_bytes(), &new, end.as_bytes()].concat();
    }
    None
}

/// Rewrites each `filepos` in its own digits, of which Mobipocket leaves ten.
fn move_links(text: &mut [u8], splice: &Splice) -> Result<()> {
    let links = html::tags(text).filter_map(|tag| tag.number("filepos"));
    for (target, digits) in links.collect::<Vec<_>>() {
        let new = format!("{:01$}", splice.moved(target), digits.len());
        if new.len() > digits.len() {
            return Err(Error::FixedMetadata(
                "a link has no room for its new target",
            ));
        }
        text[digits].copy_from_slice(new.as_bytes());
    }
    Ok(())
}

/// An offset too large for its field was past the end of the text, and stays there.
fn patch(record: &mut Record<'_>, field: usize, offset: usize) {
    let bytes = u32::try_from(offset).unwrap_or(u32::MAX).to_be_bytes();
    record.data.to_mut()[field..][..bytes.len()].copy_from_slice(&bytes);
}
