//! One self-contained HTML page.

use std::io::Write;

use super::{
    css,
    markup::{Escaped, language},
    xhtml::{Site, Xhtml},
};
use crate::{Result, model::Document};

/// What an e-reader would provide by itself.
const PAGE_SHEET: &str = "\
body { max-width: 42em; margin: 2em auto; padding: 0 1em; font-family: serif; line-height: 1.4; }
header, body > section { display: flow-root; border-bottom: 1px solid #ccc; padding-bottom: 1em; }
nav { margin-top: 1em; }
nav ol { list-style: none; padding-left: 1.5em; }
";

/// A second line of defence: should markup ever slip through, it can neither run nor fetch.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

pub(super) fn write(document: &Document, out: &mut dyn Write) -> Result<()> {
    let (title, metadata) = (Escaped(document.title()), &document.metadata);
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\"/>\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\"/>\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n\
         <title>{title}</title>",
        language(document),
    )?;
    for (name, value) in [
        ("author", &metadata.author),
        ("description", &metadata.description),
        ("keywords", &metadata.subject),
        ("dcterms.publisher", &metadata.publisher),
        ("dcterms.rights", &metadata.rights),
        ("dcterms.identifier", &metadata.identifier),
    ] {
        if let Some(value) = value {
            writeln!(
                out,
                "<meta name=\"{name}\" content=\"{}\"/>",
                Escaped(value)
            )?;
        }
    }
    let sheet = css::SHEET;
    writeln!(out, "<style>\n{PAGE_SHEET}{sheet}</style>\n</head>\n<body>")?;

    let mut xhtml = Xhtml::new(document, Site::Page);
    writeln!(out, "<header>")?;
    xhtml.cover(out)?;
    writeln!(out, "<h1>{title}</h1>")?;
    if let Some(author) = &metadata.author {
        writeln!(out, "<p>{}</p>", Escaped(author))?;
    }
    if !document.contents.is_empty() {
        writeln!(out, "<nav><details><summary>Contents</summary>")?;
        xhtml.contents(out)?;
        writeln!(out, "</details></nav>")?;
    }
    writeln!(out, "</header>")?;

    for section in &document.sections {
        writeln!(out, "<section>")?;
        xhtml.blocks(out, &section.blocks)?;
        writeln!(out, "</section>")?;
    }
    for note in &document.notes {
        xhtml.note(out, note)?;
    }
    Ok(writeln!(out, "</body>\n</html>")?)
}
