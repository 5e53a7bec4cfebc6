//! EPUB 3.

mod package;
mod spine;

use std::io::{self, BufWriter, Cursor, Write};

use zip::{CompressionMethod, DateTime, ZipWriter, write::SimpleFileOptions};

use self::spine::{Content, Page};
use super::{
    css,
    markup::{Escaped, image_file_name, language},
    xhtml::{Site, Xhtml},
};
use crate::{Result, model::Document};

const CONTAINER: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles>
<rootfile full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/>
</rootfiles>
</container>
"#;

pub(super) fn write(document: &Document, out: &mut dyn Write) -> Result<()> {
    let pages = spine::pages(document);
    let files = spine::anchor_files(&pages);
    let mut xhtml = Xhtml::new(document, Site::Epub(&files));

    let mut zip = Container(ZipWriter::new(Cursor::new(Vec::new())));
    // Readers identify an EPUB by finding this file first and uncompressed.
    zip.store("mimetype", b"application/epub+zip")?;
    zip.store("META-INF/container.xml", CONTAINER.as_bytes())?;
    zip.store("EPUB/book.css", css::SHEET.as_bytes())?;
    zip.deflate("package.opf", |out| package::write(document, &pages, out))?;
    zip.deflate("nav.xhtml", |out| {
        content_document(document, out, |out| nav(document, &xhtml, &pages[0], out))
    })?;
    for page in &pages {
        xhtml.file = &page.file;
        zip.deflate(&page.file, |out| {
            content_document(document, out, |out| match page.content {
                Content::Cover => xhtml.cover(out),
                Content::Blocks(blocks) => xhtml.blocks(out, blocks),
                Content::Notes(notes) => notes.iter().try_for_each(|note| xhtml.note(out, note)),
            })
        })?;
    }
    for image in &document.images {
        let name = image_file_name(image.id.index(), image.kind);
        zip.store(&format!("EPUB/{name}"), &image.data)?;
    }
    Ok(out.write_all(zip.0.finish().map_err(io::Error::from)?.get_ref())?)
}

struct Container(ZipWriter<Cursor<Vec<u8>>>);

impl Container {
    fn start(&mut self, path: &str, method: CompressionMethod) -> io::Result<()> {
        let options = SimpleFileOptions::default()
            .compression_method(method)
            .last_modified_time(DateTime::DEFAULT);
        Ok(self.0.start_file(path, options)?)
    }

    fn store(&mut self, path: &str, data: &[u8]) -> io::Result<()> {
        self.start(path, CompressionMethod::Stored)?;
        self.0.write_all(data)
    }

    fn deflate(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        self.start(&format!("EPUB/{name}"), CompressionMethod::Deflated)?;
        let mut out = BufWriter::with_capacity(64 * 1024, &mut self.0);
        write(&mut out)?;
        // Unlike `flush`, this does not make the compressor end its block early.
        out.into_inner().map_err(io::Error::from)?;
        Ok(())
    }
}

fn content_document(
    document: &Document,
    out: &mut dyn Write,
    body: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    // The title is repeated in every file, so its length must not multiply.
    let title: String = document.title().chars().take(200).collect();
    let (title, language) = (Escaped(&title), language(document));
    writeln!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" lang="{language}" xml:lang="{language}">
<head><title>{title}</title><link rel="stylesheet" href="book.css"/></head>
<body>"#
    )?;
    body(out)?;
    Ok(writeln!(out, "</body>\n</html>")?)
}

fn nav(
    document: &Document,
    xhtml: &Xhtml<'_>,
    first: &Page<'_>,
    out: &mut dyn Write,
) -> Result<()> {
    writeln!(out, "<nav epub:type=\"toc\" role=\"doc-toc\">")?;
    if document.contents.is_empty() {
        // EPUB requires at least one entry.
        let (file, title) = (&first.file, Escaped(document.title()));
        writeln!(out, "<ol><li><a href=\"{file}\">{title}</a></li></ol>")?;
    } else {
        xhtml.contents(out)?;
    }
    Ok(writeln!(out, "</nav>")?)
}
