//! Reading on past a damaged part.

use std::{borrow::Cow, ops::Range};

use crate::{
    Error, Result,
    compose::Composer,
    model::{ImageId, LossKind},
};

/// Turns damage to one part into a loss. A limit or encryption still ends the conversion.
pub(super) fn salvage<T, E: Into<Error>>(
    read: std::result::Result<T, E>,
    kind: LossKind,
    out: &mut Composer,
) -> Result<Option<T>> {
    match read.map_err(Into::into) {
        Err(Error::Damaged(damage)) => {
            out.lose(kind, damage);
            Ok(None)
        }
        Err(error @ Error::BadFile { .. }) => {
            out.lose(kind, error);
            Ok(None)
        }
        read => read.map(Some),
    }
}

/// The text up to its first damaged record, given a way to read a range of it.
pub(super) fn readable_start<E>(
    read: impl Fn(Range<usize>) -> std::result::Result<Vec<u8>, E>,
) -> Vec<u8> {
    const MOST_SALVAGED: usize = 64 << 20;
    let (mut text, mut step) = (Vec::new(), MOST_SALVAGED / 4);
    while step > 0 {
        match read(text.len()..text.len().saturating_add(step)) {
            Ok(more) if more.is_empty() => break,
            Ok(more) if text.len() < MOST_SALVAGED => text.extend(more),
            _ => step /= 2,
        }
    }
    text
}

pub(super) fn add_image<E: Into<Error>>(
    name: &str,
    file: std::result::Result<Cow<'_, [u8]>, E>,
    out: &mut Composer,
) -> Result<Option<ImageId>> {
    salvage(file, LossKind::Image, out)?.map_or(Ok(None), |file| out.add_image(name, file))
}
