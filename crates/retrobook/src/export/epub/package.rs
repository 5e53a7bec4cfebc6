//! The package document: metadata, the list of files and their order.

use std::io::Write;

use super::spine::Page;
use crate::{
    Result,
    export::markup::{Escaped, image_file_name, language},
    model::{Document, Inline},
};

/// EPUB requires a date of last change. A fixed one keeps the output reproducible.
const MODIFIED: &str = "2000-01-01T00:00:00Z";

pub(super) fn write(document: &Document, pages: &[Page<'_>], out: &mut dyn Write) -> Result<()> {
    writeln!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:identifier id="id">retrobook:{:016x}</dc:identifier>
<dc:title>{}</dc:title>
<dc:language>{}</dc:language>
<meta property="dcterms:modified">{MODIFIED}</meta>"#,
        fingerprint(document),
        Escaped(document.title()),
        language(document),
    )?;
    let metadata = &document.metadata;
    for (name, value) in [
        ("creator", &metadata.author),
        ("publisher", &metadata.publisher),
        ("rights", &metadata.rights),
        ("identifier", &metadata.identifier),
        ("subject", &metadata.subject),
        ("description", &metadata.description),
    ] {
        if let Some(value) = value {
            writeln!(out, "<dc:{name}>{}</dc:{name}>", Escaped(value))?;
        }
    }
    if let Some(index) = document.cover.map(|id| id.index()) {
        // Readers made for EPUB 2 look for the cover here.
        writeln!(out, r#"<meta name="cover" content="image{index}"/>"#)?;
    }

    writeln!(
        out,
        r#"</metadata>
<manifest>
<item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/>
<item id="css" href="book.css" media-type="text/css"/>"#
    )?;
    for (index, Page { file, .. }) in pages.iter().enumerate() {
        let kind = r#"media-type="application/xhtml+xml""#;
        writeln!(out, r#"<item id="text{index}" href="{file}" {kind}/>"#)?;
    }
    for (index, image) in document.images.iter().enumerate() {
        let (file, kind) = (
            image_file_name(image.id.index(), image.kind),
            image.kind.extension(),
        );
        write!(
            out,
            r#"<item id="image{index}" href="{file}" media-type="image/{kind}""#
        )?;
        if document.cover == Some(image.id) {
            write!(out, r#" properties="cover-image""#)?;
        }
        writeln!(out, "/>")?;
    }

    writeln!(out, "</manifest>\n<spine>")?;
    for index in 0..pages.len() {
        writeln!(out, r#"<itemref idref="text{index}"/>"#)?;
    }
    Ok(writeln!(out, "</spine>\n</package>")?)
}

/// FNV-1a of the title and the text. Devices tell books apart by it, so it must never change for
/// the same book, which the standard library's hasher does not promise.
fn fingerprint(document: &Document) -> u64 {
    let mut hash: u64 = 0xCBF2_9CE4_8422_2325;
    let mut feed = |bytes: &[u8]| {
        for &byte in bytes {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
        }
    };
    feed(document.title().as_bytes());
    for block in document.bodies().flatten() {
        block.for_each_paragraph(&mut |paragraph| {
            for inline in &paragraph.inlines {
                if let Inline::Text(run) = inline {
                    feed(run.text.as_bytes());
                }
            }
        });
    }
    hash
}
