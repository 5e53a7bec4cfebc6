//! The package document: metadata, the list of files and their order.

use std::{
    fmt::{self, Write},
    io::Cursor,
};

use super::pages::{Spine, file_name};
use crate::{
    export::{
        about,
        language::Language,
        markup::{Escaped, image_file_name},
    },
    model::{Document, Image, ImageKind, Inline, Losses, Role},
};

pub(super) struct Package<'a> {
    pub(super) document: &'a Document,
    pub(super) language: &'a Language,
    pub(super) spine: &'a Spine,
    pub(super) identifier: &'a str,
}

/// A file that readers have a command to go to.
pub(super) struct Landmark {
    pub(super) kind: &'static str,
    /// What EPUB 2 calls that kind.
    old_kind: &'static str,
    pub(super) title: &'static str,
    pub(super) file: usize,
}

impl Package<'_> {
    pub(super) fn landmarks(&self) -> impl Iterator<Item = Landmark> {
        let cover = Landmark {
            kind: "cover",
            old_kind: "cover",
            title: "Cover",
            file: 0,
        };
        let start = Landmark {
            kind: "bodymatter",
            old_kind: "text",
            title: "Start",
            file: self.spine.start,
        };
        let cover = self.document.unshown_cover().map(|_| cover);
        cover.into_iter().chain([start])
    }

    pub(super) fn opf(&self, modified: i64, losses: &mut Losses) -> String {
        let mut out = format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id" xml:lang="{}">
"#,
            self.language.tag
        );
        let _ = self.metadata(modified, &mut out, losses);
        let _ = self.manifest(&mut out);
        let _ = self.reading_order(&mut out);
        out + "</package>\n"
    }

    fn metadata(&self, modified: i64, out: &mut String, losses: &mut Losses) -> fmt::Result {
        writeln!(
            out,
            r#"<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:identifier id="id">{}</dc:identifier>
<meta property="dcterms:modified">{}</meta>"#,
            self.identifier,
            about::timestamp(modified),
        )?;
        let metadata = &self.document.metadata;
        let identifier = about::identifier(metadata);
        let values = [
            ("title", Some(self.document.title())),
            ("language", Some(&*self.language.tag)),
            ("publisher", metadata.publisher.as_deref()),
            ("date", about::date(metadata, losses)),
            ("rights", metadata.rights.as_deref()),
            ("identifier", identifier.as_deref()),
            ("subject", metadata.subject.as_deref()),
            ("description", metadata.description.as_deref()),
        ];
        let authors = about::authors(metadata).map(|name| ("creator", Some(name)));
        for (name, value) in values.into_iter().chain(authors) {
            if let Some(value) = value {
                writeln!(out, "<dc:{name}>{}</dc:{name}>", Escaped(value))?;
            }
        }
        for (property, value) in accessibility(self.document) {
            writeln!(out, r#"<meta property="schema:{property}">{value}</meta>"#)?;
        }
        if let Some(index) = self.document.cover.map(|id| id.index()) {
            // Readers made for EPUB 2 look for the cover here.
            writeln!(out, r#"<meta name="cover" content="image{index}"/>"#)?;
        }
        writeln!(out, "</metadata>")
    }

    fn manifest(&self, out: &mut String) -> fmt::Result {
        writeln!(
            out,
            r#"<manifest>
<item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/>
<item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/>
<item id="css" href="book.css" media-type="text/css"/>"#
        )?;
        for index in 0..self.spine.len {
            let (file, kind) = (file_name(index), r#"media-type="application/xhtml+xml""#);
            writeln!(out, r#"<item id="text{index}" href="{file}" {kind}/>"#)?;
        }
        for (index, image) in self.document.images.iter().enumerate() {
            let (file, kind) = (image_file_name(index, image.kind), image.kind.extension());
            write!(
                out,
                r#"<item id="image{index}" href="{file}" media-type="image/{kind}""#
            )?;
            if self.document.cover == Some(image.id) {
                write!(out, r#" properties="cover-image""#)?;
            }
            writeln!(out, "/>")?;
        }
        writeln!(out, "</manifest>")
    }

    fn reading_order(&self, out: &mut String) -> fmt::Result {
        let direction = match self.language.right_to_left {
            true => r#" page-progression-direction="rtl""#,
            false => "",
        };
        writeln!(out, r#"<spine toc="ncx"{direction}>"#)?;
        for index in 0..self.spine.len {
            writeln!(out, r#"<itemref idref="text{index}"/>"#)?;
        }
        writeln!(out, "</spine>\n<guide>")?;
        for landmark in self.landmarks() {
            let (kind, title, file) = (landmark.old_kind, landmark.title, file_name(landmark.file));
            writeln!(
                out,
                r#"<reference type="{kind}" title="{title}" href="{file}"/>"#
            )?;
        }
        writeln!(out, "</guide>")
    }
}

/// The properties of schema.org that hold for this book.
fn accessibility(document: &Document) -> impl Iterator<Item = (&'static str, &'static str)> {
    let (mut has_text, mut has_headings) = (false, false);
    let (mut has_images, mut described) = (false, true);
    document.for_each_paragraph(|paragraph| {
        has_headings |= matches!(paragraph.role, Role::Heading(_));
        for inline in &paragraph.inlines {
            if let Inline::Image(shown) = inline {
                has_images = true;
                described &= !shown.description.is_empty();
            } else {
                has_text = has_text || !inline.text().trim().is_empty();
            }
        }
    });
    let is_textual = has_text || !has_images;
    let has_contents = !document.contents.is_empty();
    let is_still = document.images.iter().all(|image| !may_move(image));
    let summary = match (has_images, described) {
        (false, _) => "The text reflows and has no illustrations.",
        (true, true) => "The text reflows, and its images have descriptions.",
        (true, false) => "The text reflows. Some of its images have no description.",
    };
    let claims = [
        (is_textual, "accessMode", "textual"),
        (has_images, "accessMode", "visual"),
        (described, "accessModeSufficient", "textual"),
        (
            has_images && is_textual,
            "accessModeSufficient",
            "textual,visual",
        ),
        (!is_textual, "accessModeSufficient", "visual"),
        (true, "accessibilityFeature", "readingOrder"),
        (has_contents, "accessibilityFeature", "tableOfContents"),
        (has_headings, "accessibilityFeature", "structuralNavigation"),
        (
            has_images && described,
            "accessibilityFeature",
            "alternativeText",
        ),
        (is_still, "accessibilityHazard", "none"),
        (!is_still, "accessibilityHazard", "unknown"),
        (true, "accessibilitySummary", summary),
    ];
    let held = claims.into_iter().filter(|&(holds, ..)| holds);
    held.map(|(_, property, value)| (property, value))
}

/// Whether the image could be an animation, which might flash.
fn may_move(image: &Image) -> bool {
    let is_animated = |png: png::Reader<_>| png.info().animation_control.is_some();
    match image.kind {
        ImageKind::Gif => true,
        ImageKind::Jpeg => false,
        ImageKind::Png => {
            let header = png::Decoder::new(Cursor::new(&image.data)).read_info();
            header.is_ok_and(is_animated)
        }
    }
}

/// FNV-1a of the title and the text. Devices tell books apart by it, so it must never change for
/// the same book, which the standard library's hasher does not promise.
pub(super) fn identifier(document: &Document) -> String {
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
    format!("retrobook:{hash:016x}")
}
