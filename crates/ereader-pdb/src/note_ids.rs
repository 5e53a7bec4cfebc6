//! The record that names the notes after it.

use alloc::vec::Vec;
use core::iter;

use bytes_util::{Reader, Writer, until_nul};
use encoding_rs::Encoding;

use crate::{Error, Result, name};

/// What precedes the length of each id since DropBook 1.5.2. Before that, NULs alone split them.
const ID_PREFIX: &[u8] = &[0, 1];

pub(crate) fn read(record: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let has_lengths = record.starts_with(ID_PREFIX);
    // Padding would read as empty ids.
    let padding = record
        .iter()
        .rev()
        .take_while(|&&byte| byte == 0 && !has_lengths);
    let mut input = Reader::new(&record[..record.len() - padding.count()]);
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

pub(crate) fn write<'a>(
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
