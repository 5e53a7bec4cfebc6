//! What each record holds: the header's claims, checked against the records that exist.

use alloc::vec::Vec;
use core::ops::Range;

use bytes_util::palm::Record;
use encoding_rs::Encoding;

use crate::{
    Compression, Form, Image, NoteKind, Page, Section, Warning, header::Header, metadata,
    name::Names, note_ids,
};

/// The record that ends a book.
pub(crate) const END_MARKER: &[u8] = b"MeTaInFo\0";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Directory {
    sections: Vec<(Section, Range<usize>)>,
    pub(crate) images: Names,
    footnotes: Names,
    sidebars: Names,
    pub(crate) text_sizes: Option<usize>,
    pub(crate) warnings: Vec<Warning>,
}

impl Directory {
    pub(crate) fn read(
        header: &Header,
        records: &[Record<'_>],
        encoding: &'static Encoding,
    ) -> Self {
        let mut directory = Self::default();
        // The fields of an encrypted book point at nothing that can be read.
        if !header.is_encrypted() {
            directory.check_header(header);
            directory.find_sections(header, records.len());
            if header.form() == Form::MakeBook {
                directory.find_makebook_pages(header, records);
            }
            directory.find_images(records, encoding);
            directory.sidebars = directory.find_notes(NoteKind::Sidebar, header, records, encoding);
            directory.footnotes =
                directory.find_notes(NoteKind::Footnote, header, records, encoding);
            directory.text_sizes = header
                .last_data()
                .filter(|&record| directory.is_spare(record, records));
            directory.check_ending(records);
        }
        directory
    }

    /// The records of `section`, all of which exist.
    pub(crate) fn section(&self, section: Section) -> Range<usize> {
        let found = self.sections.iter().find(|(other, _)| *other == section);
        found.map_or(0..0, |(_, records)| records.clone())
    }

    pub(crate) fn notes(&self, kind: NoteKind) -> &Names {
        match kind {
            NoteKind::Footnote => &self.footnotes,
            NoteKind::Sidebar => &self.sidebars,
        }
    }

    fn set_section(&mut self, section: Section, records: Range<usize>) {
        self.sections.retain(|(other, _)| *other != section);
        self.sections.push((section, records));
    }

    fn owner(&self, record: usize) -> Option<Section> {
        let mut sections = self.sections.iter();
        sections.find_map(|(section, records)| records.contains(&record).then_some(*section))
    }

    /// Whether `record` exists and has no other use.
    fn is_spare(&self, record: usize, records: &[Record<'_>]) -> bool {
        let is_data = |data: &[u8]| !END_MARKER.starts_with(data) && !Image::is_record(data);
        (1..records.len()).contains(&record)
            && self.owner(record).is_none()
            && is_data(&records[record].data)
    }

    fn check_header(&mut self, header: &Header) {
        if !header.has_usual_size() {
            let size = header.as_bytes().len();
            self.warnings.push(Warning::HeaderSize(size));
        }
        if Compression::from_version(header.version()).is_none() {
            let version = header.version();
            self.warnings.push(Warning::UnknownCompression(version));
        }
    }

    fn find_sections(&mut self, header: &Header, count: usize) {
        let claims = || {
            Header::sections()
                .map(|section| header.section(section))
                .zip(0..)
        };
        for (section, (claimed, rank)) in Header::sections().zip(claims()) {
            // A count that is too large must not take the records of the section that comes next.
            let later = claims().filter(|(other, other_rank)| {
                section != Section::Text
                    && !other.is_empty()
                    && (other.start, *other_rank) > (claimed.start, rank)
            });
            let end = later.map(|(other, _)| other.start).fold(count, usize::min);
            let earliest = self.section(Section::Text).end.max(1);
            let found = if (earliest..=count).contains(&claimed.start) {
                claimed.start..claimed.end.clamp(claimed.start, end)
            } else {
                count..count
            };
            if found.len() < claimed.len() {
                self.warnings.push(Warning::MissingRecords {
                    section,
                    claimed: claimed.len(),
                    found: found.len(),
                });
            }
            self.sections.push((section, found));
        }
    }

    /// Other writers leave junk in these fields, so they count only if the records bear them out.
    fn find_makebook_pages(&mut self, header: &Header, records: &[Record<'_>]) {
        let size = |records: &[Record<'_>]| records.iter().map(|record| record.data.len()).sum();
        let mut start = self.section(Section::Text).end;
        for (zoom, count, pages) in header.makebook_pages() {
            let index = start..start + count;
            if records.get(index.clone()).map(size) != Some(pages * Page::SIZE) {
                return;
            }
            start = index.end;
            self.set_section(Section::Pages(zoom), index);
        }
    }

    /// The older header does not say where the images are, so they are known by their first bytes.
    fn find_images(&mut self, records: &[Record<'_>], encoding: &'static Encoding) {
        let mut images = Vec::new();
        for (record, Record { data, .. }) in records.iter().enumerate().skip(1) {
            match (self.owner(record), Image::is_record(data)) {
                (None | Some(Section::Images), true) => images.push((Image::name_in(data), record)),
                (Some(Section::Images), false) => self.warnings.push(Warning::NotAnImage(record)),
                _ => {}
            }
        }
        self.images = Names::new(images, encoding);
    }

    fn find_notes(
        &mut self,
        kind: NoteKind,
        header: &Header,
        records: &[Record<'_>],
        encoding: &'static Encoding,
    ) -> Names {
        let mut bodies = self.section(Section::Notes(kind));
        let Some(id_record) = bodies.next() else {
            return Names::default();
        };
        let mut ids = note_ids::read(&records[id_record].data);
        let id_count = ids.clone().count();
        // DropBook counts the record of ids among the notes. The description can be read not to.
        if id_count == bodies.len() + 1
            && self.is_spare(bodies.end, records)
            && !(header.last_data() == Some(bodies.end) && self.has_sizes(&records[bodies.end]))
        {
            bodies.end += 1;
            self.set_section(Section::Notes(kind), id_record..bodies.end);
        }
        if id_count != bodies.len() {
            self.warnings.push(Warning::NoteCount {
                kind,
                ids: id_count,
                notes: bodies.len(),
            });
        }
        let notes = bodies.map(|record| (ids.next().unwrap_or_default(), record));
        Names::new(notes, encoding)
    }

    /// Tells the list of text sizes from a note, whose first two bytes would be far above 8192.
    fn has_sizes(&self, record: &Record<'_>) -> bool {
        record.data.len() == 2 * self.section(Section::Text).len()
            && matches!(*record.data, [..=0x20, ..])
    }

    /// The table stores no lengths, so only its content can show that the last record was cut.
    fn check_ending(&mut self, records: &[Record<'_>]) {
        let record = records.len() - 1;
        let data = &*records[record].data;
        let is_cut = match self.owner(record) {
            // MakeBook ends its books so.
            _ if data.is_empty() => false,
            Some(Section::Chapters | Section::Anchors) => !data.ends_with(&[0]),
            // The description has NULs between the fields, so the last one may lack its own.
            Some(Section::Metadata) => {
                !data.ends_with(&[0]) && data.split(|&byte| byte == 0).count() < metadata::FIELDS
            }
            None if END_MARKER.starts_with(data) => data != END_MARKER,
            Some(Section::Images) | None => Image::is_cut_record(data),
            Some(_) => false,
        };
        if is_cut {
            self.warnings.push(Warning::Truncated(record));
        }
    }
}
