//! The images that pages show. Each is read once, and none is fetched.

use std::collections::HashMap;

use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use encoding_rs::UTF_8;
use percent_encoding::percent_decode_str;

use super::address::{absence, locate};
use crate::{
    Result,
    compose::Composer,
    files::{Sources, extension},
    import::{html, salvage::salvage},
    model::{ImageId, LossKind},
};

/// What each path or `data:` address gave.
#[derive(Default)]
pub(super) struct Images(HashMap<String, Option<ImageId>>);

impl Images {
    /// The image that the file `base` means by `src`. If there is none, that is reported.
    pub(super) fn get(
        &mut self,
        base: &str,
        src: &str,
        sources: &mut Sources<'_>,
        out: &mut Composer,
    ) -> Result<Option<ImageId>> {
        let data = src.strip_prefix("data:");
        let key = match data {
            Some(_) => Some(src.to_owned()),
            None => locate(base, src, sources).filter(|path| path != base),
        };
        let Some(key) = key else {
            out.lose(LossKind::Image, format_args!("{src:?} {}", absence(src)));
            return Ok(None);
        };
        if let Some(&known) = self.0.get(&key) {
            return Ok(known);
        }
        out.spend(2 * key.len())?;
        // Until it is read it is unusable, which ends a cycle of drawings that show each other.
        self.0.insert(key.clone(), None);
        let (name, file) = match data {
            Some(data) => (format!("embedded-{}", self.0.len()), Ok(embedded(data))),
            None => (key.clone(), sources.bytes(&key)),
        };
        let image = match salvage(file, LossKind::Image, out)? {
            Some(file) if is_svg(&file) => {
                let base = if data.is_some() { base } else { &key };
                self.wrapped_in(&name, base, &file, sources, out)?
            }
            Some(file) => out.add_image(&name, file)?,
            None => None,
        };
        self.0.insert(key, image);
        Ok(image)
    }

    /// The picture that an SVG file only wraps.
    fn wrapped_in(
        &mut self,
        name: &str,
        base: &str,
        svg: &[u8],
        sources: &mut Sources<'_>,
        out: &mut Composer,
    ) -> Result<Option<ImageId>> {
        out.spend_source(svg)?;
        let is_picture = |src: &&str| match src
            .strip_prefix("data:")
            .and_then(|data| data.split_once(','))
        {
            Some((kind, _)) => !kind.to_lowercase().contains("svg+xml"),
            None => extension(src) != "svg",
        };
        let image = first_image(&UTF_8.decode_without_bom_handling(svg).0);
        let Some(src) = image.as_ref().and_then(source).filter(is_picture) else {
            out.lose(LossKind::Image, format_args!("{name:?} is an SVG drawing"));
            return Ok(None);
        };
        match src.strip_prefix("data:") {
            Some(data) => out.add_image(name, embedded(data)),
            None => self.get(base, src, sources, out),
        }
    }
}

/// The tag of the first image in a page or a drawing.
pub(crate) fn first_image(markup: &str) -> Option<html::Tag> {
    html::start_tags(markup).find(|tag| matches!(&*tag.name, "img" | "image" | "svg:image"))
}

/// The address of the image that `tag` shows.
pub(crate) fn source(tag: &html::Tag) -> Option<&str> {
    let mut addresses = ["src", "xlink:href", "href"].into_iter();
    addresses.find_map(|name| tag.get(name).filter(|address| !address.is_empty()))
}

fn is_svg(file: &[u8]) -> bool {
    let text = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
    text.trim_ascii_start().starts_with(b"<") && text.windows(4).any(|tag| tag == b"<svg")
}

/// The content of a `data:` address, which is empty if that is damaged.
fn embedded(data: &str) -> Vec<u8> {
    let (kind, content) = data.split_once(',').unwrap_or_default();
    let is_base64 = kind.to_ascii_lowercase().ends_with("base64");
    // Most have neither escapes nor line ends, and to look for those is slower than to decode.
    if is_base64 && let Ok(bytes) = STANDARD_NO_PAD.decode(content.trim_end_matches('=')) {
        return bytes;
    }
    let mut bytes: Vec<u8> = percent_decode_str(content).collect();
    if !is_base64 {
        return bytes;
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace() && *byte != b'=');
    STANDARD_NO_PAD.decode(bytes).unwrap_or_default()
}
