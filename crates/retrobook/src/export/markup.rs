//! Text, images and the language as they stand in markup.

use std::fmt;

use base64::{display::Base64Display, engine::general_purpose::STANDARD};

use crate::model::{Document, Image, ImageId, Inline, Placement};

/// Text that displays with the characters of markup escaped.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.0;
        while let Some(at) = rest
            .bytes()
            .position(|b| matches!(b, b'&' | b'<' | b'>' | b'"'))
        {
            f.write_str(&rest[..at])?;
            f.write_str(match rest.as_bytes()[at] {
                b'&' => "&amp;",
                b'<' => "&lt;",
                b'>' => "&gt;",
                _ => "&quot;",
            })?;
            rest = &rest[at + 1..];
        }
        f.write_str(rest)
    }
}

/// An image that displays as a `data:` address.
pub(super) struct DataUrl<'a>(pub(super) &'a Image);

impl fmt::Display for DataUrl<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let data = Base64Display::new(&self.0.data, &STANDARD);
        write!(f, "data:image/{};base64,{data}", self.0.kind.extension())
    }
}

/// The language of the document if it is a well-formed tag, else the tag for "undetermined".
pub(super) fn language(document: &Document) -> String {
    let tag = document
        .metadata
        .language
        .as_deref()
        .unwrap_or_default()
        .replace('_', "-");
    let mut subtags = tag.split('-');
    let letters = |text: &str, most: usize| {
        (2..=most).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphabetic())
    };
    let sound = subtags.next().is_some_and(|first| letters(first, 3))
        && subtags
            .next()
            .is_none_or(|second| letters(second, 4) && second.len() != 3)
        && subtags.next().is_none();
    if sound { tag } else { "und".to_owned() }
}

pub(super) fn image_file_name(id: ImageId, image: &Image) -> String {
    format!("image{}.{}", id.0, image.kind.extension())
}

/// The cover, unless the first section shows it.
pub(super) fn unshown_cover(document: &Document) -> Option<Placement> {
    let cover = document.cover?;
    let is_cover = |inline: &Inline| matches!(inline, Inline::Image(p) if p.image == cover);
    let mut shown = false;
    for block in document.sections.iter().take(1).flat_map(|s| &s.blocks) {
        block.for_each_paragraph(&mut |p| shown |= p.inlines.iter().any(is_cover));
    }
    (!shown).then(|| Placement {
        description: "Cover".to_owned(),
        ..Placement::of(cover)
    })
}
