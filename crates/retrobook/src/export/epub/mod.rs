//! EPUB 3, with what readers made for EPUB 2 need.

mod archive;
mod chapters;
mod navigation;
mod package;
mod pages;

use std::{io::Write, sync::LazyLock};

use self::{archive::Archive, chapters::Chapters, package::Package};
use super::{css, language::Language, markup::image_file_name};
use crate::{
    Result, WriteOptions,
    model::{Document, Losses},
};

const CONTAINER: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles>
<rootfile full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/>
</rootfiles>
</container>
"#;

/// EPUB requires a date of last change. A fixed one, the start of 2000, keeps the output reproducible.
const MODIFIED: i64 = 946_684_800;

pub(super) fn write<'a>(
    document: &'a Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    // It takes as long as compressing several chapters, and is not needed before the last file.
    let identifier = LazyLock::new(|| package::identifier(document));
    let fill = |archive: &mut Archive<'a>| {
        let (language, chapters) = (Language::of(document), Chapters::of(document));
        // Readers identify an EPUB by finding this file first and uncompressed.
        archive.store("mimetype", b"application/epub+zip");
        archive.deflate("META-INF/container.xml", CONTAINER.to_owned())?;
        archive.deflate("EPUB/book.css", css::SHEET.to_owned())?;
        let spine = pages::write(document, &language, &chapters, archive)?;
        let package = Package {
            document,
            language: &language,
            spine: &spine,
            identifier: &identifier,
        };
        let modified = options.date.unwrap_or(MODIFIED);
        archive.deflate("EPUB/package.opf", package.opf(modified, losses))?;
        archive.deflate("EPUB/nav.xhtml", navigation::nav(&package))?;
        archive.deflate("EPUB/toc.ncx", navigation::ncx(&package))?;
        for image in &document.images {
            let name = image_file_name(image.id.index(), image.kind);
            archive.store(&format!("EPUB/{name}"), &image.data);
        }
        Ok(())
    };
    let prepare = || _ = LazyLock::force(&identifier);
    Ok(out.write_all(&archive::build(options.threads(), prepare, fill)?)?)
}
