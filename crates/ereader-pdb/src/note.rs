use alloc::{borrow::Cow, string::String, vec::Vec};
use core::{fmt, ops::Range};

use bytes_util::Budget;

use crate::{Book, NoteKind, Result, pml::Events};

/// A footnote or a sidebar: PML in a record of its own.
///
/// Each call that reads it may decode up to [`Limits::max_decoded`](crate::Limits::max_decoded)
/// bytes. Whoever keeps the text of many notes should add up their sizes.
///
/// Notes are equal if their kinds, ids and stored bytes are.
#[derive(Clone, Copy)]
pub struct Note<'a> {
    book: &'a Book<'a>,
    kind: NoteKind,
    name: &'a str,
    record: usize,
}

impl<'a> Note<'a> {
    /// Which kind it is.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// The id by which links name it. It is empty if the book lists too few ids.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The compressed record.
    pub fn stored(&self) -> &'a [u8] {
        self.book.record(self.record)
    }

    /// The PML, decompressed, in the book's encoding.
    ///
    /// # Errors
    ///
    /// If the record is damaged or decodes to more than the limit.
    pub fn data(&self) -> Result<Cow<'a, [u8]>> {
        let budget = &mut self.book.limits.budget();
        self.book.decompress(self.records(), budget).map(Cow::Owned)
    }

    /// The parsed PML. The ranges index [`data`](Self::data).
    ///
    /// # Errors
    ///
    /// As for [`data`](Self::data).
    pub fn events(&self) -> Result<Events<'static>> {
        let pml = self.pml(&mut self.book.limits.budget())?;
        Ok(Events::from_bytes(pml, self.book.encoding()))
    }

    /// The text without markup.
    ///
    /// # Errors
    ///
    /// As for [`data`](Self::data).
    pub fn text(&self) -> Result<String> {
        self.events().map(Events::text)
    }

    pub(crate) fn pml(&self, budget: &mut Budget) -> Result<Vec<u8>> {
        self.book.pml(self.records(), budget)
    }

    pub(crate) fn records(&self) -> Range<usize> {
        self.record..self.record + 1
    }
}

impl PartialEq for Note<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.name, self.stored()) == (other.kind, other.name, other.stored())
    }
}

impl Eq for Note<'_> {}

impl fmt::Debug for Note<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Note")
            .field("kind", &self.kind)
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

impl Book<'_> {
    /// The footnotes and then the sidebars, each in file order.
    pub fn notes(&self) -> impl Iterator<Item = Note<'_>> {
        NoteKind::ALL.into_iter().flat_map(move |kind| {
            let entries = self.directory.notes(kind).iter();
            entries.map(move |entry| self.note_at(kind, entry))
        })
    }

    /// The note with this id in any letter case. An exact match is preferred.
    pub fn note(&self, kind: NoteKind, name: &str) -> Option<Note<'_>> {
        let entry = self.directory.notes(kind).find(name)?;
        Some(self.note_at(kind, entry))
    }

    fn note_at<'b>(&'b self, kind: NoteKind, (name, record): (&'b str, usize)) -> Note<'b> {
        Note {
            book: self,
            kind,
            name,
            record,
        }
    }
}
