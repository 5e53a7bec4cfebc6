//! PalmDoc: plain text with bookmarks and TealDoc's tags, or the HTML of an early Mobipocket book.

mod mobipocket;
mod places;
mod text;

use std::{borrow::Cow, collections::HashMap};

use palmdoc::Document;

use super::salvage::add_image;
use crate::{Result, compose::Composer, model::LossKind};

/// `kept` is the raw text, if that is at hand.
pub(crate) fn read(book: &Document<'_>, kept: Option<&[u8]>, out: &mut Composer) -> Result<()> {
    let raw: Cow<'_, [u8]> = match kept {
        Some(raw) => raw.into(),
        None => readable_text(book, out)?.into(),
    };
    out.spend_source(&raw)?;
    let mut images = HashMap::new();
    for image in book.images() {
        let id = add_image(&image.name(), image.data(), out)?;
        images.extend(id.map(|id| (image.recindex(), id)));
    }

    let (marker, marked) = book.text_bookmarks_in(&raw)?.unzip();
    let mut bookmarks = book.bookmarks();
    bookmarks.extend(marked.into_iter().flatten());
    bookmarks.sort_by_key(|bookmark| bookmark.offset);
    bookmarks.dedup_by_key(|bookmark| bookmark.offset);
    if book.is_html() {
        let cover = book.metadata().cover;
        out.set_cover(cover.and_then(|cover| images.get(&cover).copied()));
        mobipocket::read(book, &raw, &bookmarks, images, out)?;
    } else {
        text::read(book, raw, bookmarks, marker.as_deref(), out)?;
    }
    out.end_section("text")
}

fn readable_text(book: &Document<'_>, out: &mut Composer) -> palmdoc::Result<Vec<u8>> {
    book.raw_text().or_else(|_| {
        let mut repaired = book.clone();
        for problem in repaired.repair()? {
            let example = format_args!("{}: {}", problem.place, problem.fault);
            out.lose(LossKind::DamagedText, example);
        }
        repaired.raw_text()
    })
}
