//! Bookmarks that the record table leaves out.
//!
//! The description of the format lists the `BKMK` of every kind in the table but that of a bookmark.
//! Such a one lies at the end of the record before it, and is given a record of its own here.

use alloc::{borrow::Cow, vec::Vec};

use crate::{
    Kind, Record,
    bkmk::Bkmk,
    block::{Block, NONE},
};

/// The id of a record that is not in the table. No stored id has so many bits.
pub(crate) const ID: u32 = NONE;

/// Gives each unlisted bookmark a record.
pub(crate) fn split(stored: Vec<Record<'_>>) -> Vec<Record<'_>> {
    let mut records = Vec::with_capacity(stored.len());
    for mut record in stored {
        while let Cow::Borrowed(data) = record.data
            && let Some(at) = next_bookmark(data)
        {
            record.data = data[..at].into();
            records.push(record);
            record = Record::new(ID, &data[at..]);
        }
        records.push(record);
    }
    records
}

/// Undoes [`split`].
pub(crate) fn join<'a>(records: &[Record<'a>]) -> Vec<Record<'a>> {
    let mut stored: Vec<Record<'a>> = Vec::with_capacity(records.len());
    for record in records {
        match stored.last_mut().filter(|_| record.id == ID) {
            Some(before) => before.data.to_mut().extend_from_slice(&record.data),
            None => stored.push(record.clone()),
        }
    }
    stored
}

/// Where a bookmark follows the block that starts `record` and its padding.
fn next_bookmark(record: &[u8]) -> Option<usize> {
    let end = record.len() - Block::read(record).ok()?.padding.len();
    let is_bookmark = |&at: &usize| {
        let mark = record.get(at..).and_then(Bkmk::of);
        mark.is_some_and(|mark| mark.kind() == Kind::Bookmark)
    };
    [end, end + 2, end + 4].into_iter().find(is_bookmark)
}
