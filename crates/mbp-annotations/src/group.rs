//! The `DATA` records of one annotation, in an order that calibre can read.
//!
//! calibre ignores pointers. It takes a text that follows a state record for a highlight, and one
//! that follows an empty record for a note, and it reads no `DATA` after the first `BKMK`.

use alloc::{vec, vec::Vec};

use crate::{
    Annotation, Error, Kind, Result, Tag,
    bkmk::{Bkmk, Slot},
    block::{self, NONE},
};

pub(crate) struct Member {
    /// The pointer that names the record. The empty record between a quote and a note has none.
    pub(crate) slot: Option<Slot>,
    /// Whether the record goes after the `BKMK` records, because calibre would misread it.
    pub(crate) is_late: bool,
    pub(crate) record: Vec<u8>,
}

/// The records that hold the content of `annotation`. Its state record goes before them.
pub(crate) fn members(annotation: &Annotation) -> Vec<Member> {
    let quote = annotation.quote.as_deref().unwrap_or_default();
    let note = annotation.note.as_deref().unwrap_or_default();
    let text = |slot, is_late, text| Member {
        slot,
        is_late,
        record: block::write_text(Tag::DATA, text),
    };

    let mut members = vec![];
    let is_note = matches!(annotation.kind, Kind::Note | Kind::Correction);
    if is_note || annotation.kind == Kind::Highlight {
        members.push(text(Some(Slot::Quote), false, quote));
    } else if !quote.is_empty() {
        members.push(text(Some(Slot::Quote), true, quote));
    }
    if is_note && !quote.is_empty() {
        members.push(text(None, false, ""));
    }
    if is_note || annotation.kind == Kind::Bookmark || !note.is_empty() {
        members.push(text(Some(Slot::Note), !is_note && !note.is_empty(), note));
    }
    if let Kind::Drawing(drawing) = &annotation.kind {
        members.push(Member {
            slot: Some(Slot::Drawing),
            is_late: true,
            record: drawing.write(),
        });
    }
    members
}

/// Refuses an annotation that would not read back as it is.
pub(crate) fn check(annotation: &Annotation) -> Result<()> {
    let start = annotation.start;
    match (&annotation.kind, annotation.end) {
        (_, end) if start.0 == NONE || end.is_some_and(|end| end.0 == NONE) => {
            Err(Error::ReservedValue)
        }
        (_, Some(end)) if end < start => Err(Error::Backwards { start, end }),
        (&Kind::Unknown(code), _) if Bkmk::new(annotation).kind() != annotation.kind => {
            Err(Error::KnownKind(code))
        }
        _ => Ok(()),
    }
}
