//! Text and images as they stand in markup.

use std::fmt;

use base64::{display::Base64Display, engine::general_purpose::STANDARD};

use crate::{
    model::{Image, ImageKind},
    scan::{any_byte, is_among},
};

/// Text that displays with the characters of markup escaped.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut rest, is_markup) = (self.0, |byte| is_among(b"&<>\"", byte));
        while any_byte(rest, is_markup)
            && let Some(at) = rest.bytes().position(is_markup)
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

pub(super) fn image_file_name(index: usize, kind: ImageKind) -> String {
    format!("image{index}.{}", kind.extension())
}
