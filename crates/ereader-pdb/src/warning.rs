use crate::{NoteKind, Section};

/// Something that parsing tolerated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// Record 0 has this unusual size. It is read as a header of 132 bytes.
    #[error("the header record has {0} bytes, not 116, 132 or 202")]
    HeaderSize(usize),
    /// The header names a compression that is not known, so the text cannot be read.
    #[error("compression {0} is unknown, so the text cannot be read")]
    UnknownCompression(u16),
    /// The header claims records that are not where they could be.
    #[error("the header claims {claimed} {section} records, but {found} are there")]
    MissingRecords {
        /// What they should hold.
        section: Section,
        /// How many the header claims.
        claimed: usize,
        /// How many there are.
        found: usize,
    },
    /// This record lies among the images but is none.
    #[error("record {0} should be an image, but has no image header")]
    NotAnImage(usize),
    /// Ids and notes do not pair up.
    #[error("there are {ids} {kind} ids, but the header counts {notes} {kind}s")]
    NoteCount {
        /// The kind of note.
        kind: NoteKind,
        /// How many ids are listed.
        ids: usize,
        /// How many notes the header counts.
        notes: usize,
    },
    /// The file ends within this record.
    #[error("the file is truncated within its last record, number {0}")]
    Truncated(usize),
}
