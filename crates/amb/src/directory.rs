//! The container: a signature, a count, one row for each entry, and the payloads.

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use bytes_util::{Foreign, Reader, Truncated, Writer, layout};

use crate::{Entry, Error, Result, entry::Location, row::Row};

const SIGNATURE: &[u8] = b"AMB1";
const HEADER_LEN: usize = 6;

/// Whether `bytes` start like an AMB archive.
pub fn sniff(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

/// Gives the entries and the bytes that follow the last of them.
pub(crate) fn read(file: &[u8]) -> Result<(Vec<Entry<'_>>, &[u8])> {
    if !sniff(file) && !SIGNATURE.starts_with(file) {
        let expected = "an AMB archive, which starts with \"AMB1\"";
        return Err(Foreign::new(describe_foreign(file), expected).into());
    }
    let rows = read_rows(file).map_err(Error::Truncated)?;
    let start = payloads_start(rows.len());

    // What remains of an entry that lies out of bounds is kept as a gap or as the trailer.
    let in_bounds = |span: &Range<usize>| start <= span.start && span.end <= file.len();
    let spans: Vec<_> = rows.iter().map(Row::span).filter(in_bounds).collect();
    let (slots, trailer) = layout::survey(file, start, &spans);
    let mut slots = slots.into_iter();
    let entry = |row: Row| match row.span() {
        span if in_bounds(&span) => {
            let slot = slots.next().unwrap_or_default();
            Entry::found(row, Location::Slot(slot), &file[span])
        }
        span if span.start < start => Entry::found(row, Location::InDirectory, &[]),
        span => Entry::found(row, Location::PastEnd, Reader::at(file, span.start).rest()),
    };
    Ok((rows.into_iter().map(entry).collect(), trailer))
}

fn read_rows(file: &[u8]) -> core::result::Result<Vec<Row>, Truncated> {
    let mut input = Reader::new(file);
    input.bytes(SIGNATURE.len())?;
    let count = input.u16_le()?;
    let mut table = input.table(count.into(), Row::LEN)?;
    (0..count).map(|_| Row::read(&mut table)).collect()
}

/// Gives the file and the offset of each entry in it.
pub(crate) fn write(entries: &[Entry<'_>], trailer: &[u8]) -> Result<(Vec<u8>, Vec<u32>)> {
    let mut directory = Writer::new();
    directory.bytes(SIGNATURE);
    directory.u16_le(count(entries.len())?);

    let parts: Vec<_> = entries
        .iter()
        .filter_map(|entry| match &entry.location {
            Location::Slot(slot) => Some((slot, entry.stored())),
            _ => None,
        })
        .collect();
    let start = payloads_start(entries.len());
    let lens = parts.iter().map(|(_, stored)| stored.len());
    let mut out = Writer::with_capacity(lens.fold(start, usize::saturating_add));
    out.zeros(start);
    let mut placed = layout::place(&mut out, &parts).into_iter();
    out.bytes(trailer);

    let mut offsets = Vec::with_capacity(entries.len());
    for entry in entries {
        let mut row = entry.row;
        if let Location::Slot(_) = entry.location
            && let Some(offset) = placed.next()
        {
            row.offset = u32::try_from(offset).map_err(|_| Error::ArchiveTooLarge(offset))?;
        }
        row.write(&mut directory);
        offsets.push(row.offset);
    }
    out.patch(0, directory.as_bytes());
    Ok((out.into_bytes(), offsets))
}

/// The count field for a directory of `len` entries.
pub(crate) fn count(len: usize) -> Result<u16> {
    u16::try_from(len).map_err(|_| Error::TooManyEntries(len))
}

fn payloads_start(count: usize) -> usize {
    HEADER_LEN + count * Row::LEN
}

fn describe_foreign(file: &[u8]) -> String {
    match file {
        [0xB0, 0x0C, 0xB0, 0x0C, ..] => "a Rocket eBook".into(),
        [_, _, rest @ ..] if rest.starts_with(b"BOOKDOUG") => "a SoftBook IMP book".into(),
        _ => Foreign::identify(file).unwrap_or_else(|| {
            let start = file.get(..SIGNATURE.len()).unwrap_or(file);
            format!("a file that starts with \"{}\"", start.escape_ascii())
        }),
    }
}
