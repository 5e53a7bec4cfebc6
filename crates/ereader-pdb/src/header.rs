//! Record 0, which says how the text is stored and which records hold what.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use bytes_util::Reader;

use crate::{Error, Form, NoteKind, Result, Section, Zoom};

/// The offset of a 16-bit field.
#[derive(Clone, Copy)]
struct Field(usize);

const VERSION: Field = Field(0);
const CODE_PAGE: Field = Field(6);
const TEXT_END: Field = Field(12);
const MAGIC: Field = Field(34);
/// The start of a kind of record that has never been seen.
const UNKNOWN_START: Field = Field(46);
const LAST_DATA: Field = Field(52);
const SIZE_RECORDS: Field = Field(54);

const MAKEBOOK_TEXT_END: Field = Field(8);
const MAKEBOOK_IMAGES: Field = Field(116);
/// The page indexes that follow the text, with the fields that count their records and pages.
const MAKEBOOK_PAGES: [(Zoom, Field, Field); 2] = [
    (Zoom::Small, Field(10), Field(12)),
    (Zoom::Large, Field(24), Field(26)),
];

/// The sections after the text, in DropBook's order, with the fields for their start and count.
const SECTIONS: [(Section, Field, Field); 8] = [
    (Section::Pages(Zoom::Small), Field(36), Field(16)),
    (Section::Pages(Zoom::Large), Field(38), Field(18)),
    (Section::Chapters, Field(32), Field(14)),
    (Section::Anchors, Field(42), Field(22)),
    (Section::Images, Field(40), Field(20)),
    (Section::Metadata, Field(44), Field(24)),
    (Section::Notes(NoteKind::Sidebar), Field(50), Field(30)),
    (Section::Notes(NoteKind::Footnote), Field(48), Field(28)),
];

/// Most fields are unknown or random, so the bytes are kept and the known ones are read in place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    form: Form,
    bytes: Vec<u8>,
}

impl Header {
    pub(crate) fn new(form: Form, version: u16) -> Self {
        let size = if form == Form::DropBook { 132 } else { 202 };
        let bytes = vec![0; size];
        let mut header = Self { form, bytes };
        header.set_version(version);
        if form == Form::DropBook {
            header.set(CODE_PAGE, 25152);
            header.set(MAGIC, 2560);
        }
        header
    }

    pub(crate) fn read(record: &[u8]) -> Result<Self> {
        let form = match record.len() {
            116 | 202 => Form::MakeBook,
            _ => Form::DropBook,
        };
        let bytes = record.to_vec();
        let header = Self { form, bytes };
        if record.len() < SIZE_RECORDS.0 && !header.is_encrypted() {
            return Err(Error::ShortHeader(record.len()));
        }
        Ok(header)
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn form(&self) -> Form {
        self.form
    }

    pub(crate) fn has_usual_size(&self) -> bool {
        self.form == Form::MakeBook || self.bytes.len() == 132
    }

    /// The first field, which names the compression or the encryption.
    pub(crate) fn version(&self) -> u16 {
        self.get(VERSION)
    }

    pub(crate) fn set_version(&mut self, version: u16) {
        self.set(VERSION, version.into());
    }

    pub(crate) fn is_encrypted(&self) -> bool {
        self.version() > 255
    }

    /// The record that DropBook fills with the sizes of the text records.
    pub(crate) fn last_data(&self) -> Option<usize> {
        (self.form == Form::DropBook).then(|| self.get(LAST_DATA).into())
    }

    pub(crate) fn set_last_data(&mut self, record: usize) {
        self.set(LAST_DATA, record);
        self.set(SIZE_RECORDS, 1);
        self.set(UNKNOWN_START, self.section(Section::Metadata).start);
    }

    /// The page indexes of the older form, each with its number of records and of pages.
    pub(crate) fn makebook_pages(&self) -> [(Zoom, usize, usize); 2] {
        let get = |field| self.get(field).into();
        MAKEBOOK_PAGES.map(|(zoom, records, pages)| (zoom, get(records), get(pages)))
    }

    /// Keeps the older form's count of images true. One that was wrong may be junk, and stays.
    pub(crate) fn recount_images(&mut self, old: usize, new: usize) {
        let has_field = self.form == Form::MakeBook && self.bytes.len() > MAKEBOOK_IMAGES.0;
        if has_field && usize::from(self.get(MAKEBOOK_IMAGES)) == old {
            self.set(MAKEBOOK_IMAGES, new);
        }
    }

    /// Every section, in the order in which they are written.
    pub(crate) fn sections() -> impl Iterator<Item = Section> {
        let after_text = SECTIONS.into_iter().map(|(section, ..)| section);
        [Section::Text].into_iter().chain(after_text)
    }

    /// The records that the header claims for `section`, whether or not the file has them.
    pub(crate) fn section(&self, section: Section) -> Range<usize> {
        if section == Section::Text {
            return 1..self.get(self.text_end()).into();
        }
        self.fields(section).map_or(0..0, |(start, count)| {
            let start = usize::from(self.get(start));
            let count = usize::from(self.get(count));
            // For the metadata the field is a flag, not a count.
            let is_flag = section == Section::Metadata;
            start..start + if is_flag { count.min(1) } else { count }
        })
    }

    pub(crate) fn set_section(&mut self, section: Section, records: Range<usize>) {
        if section == Section::Text {
            self.set(self.text_end(), records.end);
        } else if let Some((start, count)) = self.fields(section) {
            self.set(start, records.start);
            self.set(count, records.len());
        }
    }

    /// Moves by `step` every start that points at record `first` or a later one.
    pub(crate) fn shift(&mut self, first: usize, step: isize) {
        if self.form == Form::MakeBook {
            return;
        }
        let starts = SECTIONS.into_iter().map(|(_, start, _)| start);
        for field in starts.chain([UNKNOWN_START, LAST_DATA]) {
            let record = usize::from(self.get(field));
            if record >= first {
                self.set(field, record.saturating_add_signed(step));
            }
        }
    }

    fn text_end(&self) -> Field {
        match self.form {
            Form::DropBook => TEXT_END,
            Form::MakeBook => MAKEBOOK_TEXT_END,
        }
    }

    fn fields(&self, section: Section) -> Option<(Field, Field)> {
        let (_, start, count) = SECTIONS.into_iter().find(|row| row.0 == section)?;
        (self.form == Form::DropBook).then_some((start, count))
    }

    fn get(&self, field: Field) -> u16 {
        Reader::at(&self.bytes, field.0).u16_be().unwrap_or(0)
    }

    /// Callers keep to 65535 records, so only a number that was junk before can be too large.
    fn set(&mut self, field: Field, value: usize) {
        let value = u16::try_from(value).unwrap_or(u16::MAX);
        self.bytes[field.0..][..2].copy_from_slice(&value.to_be_bytes());
    }
}
