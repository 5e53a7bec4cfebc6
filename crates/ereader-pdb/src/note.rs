use alloc::{borrow::Cow, string::String, vec::Vec};
use core::{fmt, iter, ops::Range};

use bytes_util::{Budget, Reader, Writer, until_nul};
use encoding_rs::Encoding;

use crate::{Book, Error, Result, name, pml::Events};

/// The two kinds of note. They differ only in how a reader shows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NoteKind {
    /// The target of `\Fn`.
    Footnote,
    /// The target of `\Sd`.
    Sidebar,
}

impl NoteKind {
    pub(crate) const ALL: [Self; 2] = [Self::Footnote, Self::Sidebar];

    /// The name of its element in PML source.
    pub(crate) fn element(self) -> &'static str {
        match self {
            Self::Footnote => "footnote",
            Self::Sidebar => "sidebar",
        }
    }
}

impl fmt::Display for NoteKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.element())
    }
}

/// A footnote or a sidebar: PML in a record of its own.
///
/// Each call that reads it may decode up to [`Limits::max_decoded`](crate::Limits::max_decoded)
/// bytes. Whoever keeps the text of many notes should add up their sizes.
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
            self.directory
                .notes(kind)
                .iter()
                .map(move |entry| self.note_at(kind, entry))
        })
    }

    /// The note with this id in any letter case. An exact match is preferred.
    pub fn note(&self, kind: NoteKind, name: &str) -> Option<Note<'_>> {
        self.directory
            .notes(kind)
            .find(name)
            .map(|entry| self.note_at(kind, entry))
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

/// What precedes the length of each id since DropBook 1.5.2. Before that, NULs alone split them.
const ID_PREFIX: &[u8] = &[0, 1];

pub(crate) fn read_ids(record: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let has_lengths = record.starts_with(ID_PREFIX);
    let mut input = Reader::new(record);
    iter::from_fn(move || {
        let len = if has_lengths {
            input.bytes(ID_PREFIX.len()).ok()?;
            input.u8().ok()?.into()
        } else {
            until_nul(input.rest()).len()
        };
        let id = input.bytes(len).ok()?;
        let is_terminated = input.u8().is_ok();
        (is_terminated || !id.is_empty()).then_some(id)
    })
}

pub(crate) fn write_ids<'a>(
    ids: impl Iterator<Item = &'a str>,
    encoding: &'static Encoding,
) -> Result<Vec<u8>> {
    let mut out = Writer::new();
    for id in ids {
        let bytes = name::encode(id, encoding);
        Error::check_len(bytes.len(), u8::MAX.into(), format_args!("note id {id:?}"))?;
        out.bytes(ID_PREFIX);
        out.u8(bytes.len() as u8);
        out.c_string(&bytes);
    }
    Ok(out.into_bytes())
}
