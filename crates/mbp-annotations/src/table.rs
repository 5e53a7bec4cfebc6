//! Recognising the file, and checking that its record table fits its records.

use alloc::vec::Vec;

use bytes_util::palm::{Database, Kind};

use crate::{
    Error, Result, Tag,
    bkmk::{Bkmk, MAX_ID},
    block::Block,
    bpar::Bpar,
    unlisted,
};

pub(crate) const KIND: Kind = Kind(*b"BPARMOBI");
/// What follows the name of the book in the name of the database.
pub(crate) const NAME_SUFFIX: &str = "_PAR";
const KIND_OFFSET: usize = 60;
const HEADER_SIZE: usize = 78;

pub(crate) fn read(file: &[u8]) -> Result<Database<'_>> {
    // Recoding as UTF-8 can make the header three times as long.
    let mut header = file.windows(KIND.0.len()).take(3 * KIND_OFFSET);
    if !KIND.marks(file)
        && let Some(offset) = header.position(|codes| codes == KIND.0)
    {
        let tag = Tag::BPAR;
        return Err(Error::Misaligned { tag, offset });
    }
    let mut database = Database::parse_as::<Error>(file, &[KIND], "an MBP file (BPARMOBI)")?;
    database.records = unlisted::split(database.records);
    check_alignment(file, &database)?;
    Ok(database)
}

pub(crate) fn write(database: &Database<'_>) -> Result<Vec<u8>> {
    let mut stored = database.clone();
    stored.records = unlisted::join(&database.records);
    Ok(stored.serialize()?)
}

/// Tells a damaged record from a damaged table.
///
/// A record that was overwritten leaves the others where the table puts them. Bytes that were added
/// or lost move every later tag, so a tag turns up where no record starts and no payload explains it.
fn check_alignment(file: &[u8], database: &Database<'_>) -> Result<()> {
    let records = || database.records.iter().map(|record| &*record.data);
    let mut start = file.len() - records().map(<[u8]>::len).sum::<usize>();
    // Entries that a damaged count leaves out of the table put their records before the first one.
    find_stray_tag(file, HEADER_SIZE, start)?;
    for record in records() {
        let end = start + record.len();
        if let Some(tag) = Tag::of(record).filter(|_| has_shifted_fields(record)) {
            return Err(Error::Misaligned { tag, offset: start });
        }
        let explained = match Block::read(record) {
            // When bytes are lost, the next tag slides into the end of this payload.
            Ok(block) if block.padding.is_empty() && !starts_soundly(&file[end..]) => Block::HEAD,
            Ok(block) => Block::HEAD + block.body.len(),
            Err(_) => 1,
        };
        find_stray_tag(file, start + explained, end)?;
        start = end;
    }
    Ok(())
}

/// A shift near the end of the file moves no tag, but it shows in the fields of its own record.
fn has_shifted_fields(record: &[u8]) -> bool {
    let (Ok(Block { padding, .. }), Some(mark)) = (Block::read(record), Bkmk::of(record)) else {
        return Bpar::has_shifted(record);
    };
    // A BKMK ends in words of ones. Part of one beyond its end was pushed there.
    let has_spilled = padding.starts_with(&[0xFF]) && !padding.len().is_multiple_of(4);
    has_spilled || (!padding.is_empty() && mark.pointers().any(|id| id > MAX_ID))
}

fn starts_soundly(rest: &[u8]) -> bool {
    rest.is_empty() || Tag::of(rest).is_some_and(Tag::is_known)
}

fn find_stray_tag(file: &[u8], start: usize, end: usize) -> Result<()> {
    for offset in start..end {
        // The zeros are the top of a length. They keep text from passing for a tag.
        if let [a, b, c, d, 0, 0, ..] = file[offset..]
            && let tag = Tag([a, b, c, d])
            && tag.is_known()
        {
            return Err(Error::Misaligned { tag, offset });
        }
    }
    Ok(())
}
