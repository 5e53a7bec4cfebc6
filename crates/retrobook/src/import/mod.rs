//! One adapter for each format. They translate; what the bytes mean is known to the format crates.

mod amb;
mod ereader;
pub(crate) mod html;
mod imp;
mod mbp;
mod palmdoc;
mod plain;
mod pml;
mod rocketbook;

use std::{borrow::Cow, ops::Range};

use crate::{
    Error, Part, Result,
    compose::Composer,
    model::{ImageId, LossKind, Metadata},
};

/// Parts, each decompressed only when it is reached.
type Parts<'a> = Box<dyn Iterator<Item = Part<'a>> + 'a>;

/// What [`Book`](crate::Book) needs of a format. The methods of the same name are described there.
pub(crate) trait Adapter {
    fn metadata(&self) -> Metadata;

    fn is_encrypted(&self) -> bool {
        false
    }

    fn encoding(&self) -> &'static str;

    /// Gives `None` if the label will not do.
    fn set_encoding(&mut self, label: &str) -> Option<()>;

    fn guess_encoding(&mut self) {}

    /// Warnings that the format's crate leaves to `validate`, because they cost a pass over the book.
    fn more_warnings(&self) -> Vec<String> {
        Vec::new()
    }

    fn damage(&self) -> Option<String> {
        None
    }

    fn raw_text(&self) -> Option<Result<Vec<u8>>> {
        None
    }

    #[cfg(feature = "cli")]
    fn verbatim_text(&self) -> Option<String> {
        None
    }

    fn parts(&self) -> Parts<'_>;

    fn compose(&self, out: &mut Composer) -> Result<()>;
}

fn part<'a, D, E>(name: impl Into<String>, data: std::result::Result<D, E>) -> Part<'a>
where
    D: Into<Cow<'a, [u8]>>,
    E: Into<Error>,
{
    Part {
        folder: None,
        name: name.into(),
        data: data.map(Into::into).map_err(Into::into),
    }
}

/// Turns damage to one part into a loss. A limit or encryption still ends the conversion.
fn salvage<T, E: Into<Error>>(
    read: std::result::Result<T, E>,
    kind: LossKind,
    out: &mut Composer,
) -> Result<Option<T>> {
    match read.map_err(Into::into) {
        Err(Error::Damaged(damage)) => {
            out.lose(kind, damage);
            Ok(None)
        }
        read => read.map(Some),
    }
}

/// The text up to its first damaged record, given a way to read a range of it.
fn readable_start<E>(read: impl Fn(Range<usize>) -> std::result::Result<Vec<u8>, E>) -> Vec<u8> {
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

fn add_image<E: Into<Error>>(
    name: &str,
    file: std::result::Result<Cow<'_, [u8]>, E>,
    out: &mut Composer,
) -> Result<Option<ImageId>> {
    salvage(file, LossKind::Image, out)?.map_or(Ok(None), |file| out.add_image(name, &file))
}
